// SPDX-License-Identifier: GPL-2.0
/*
 * For a real GPU: adds two vectors with a kernel, checks every sum, and prints
 * a digest of them. "device" copies the vectors to video memory. "managed"
 * leaves it to the driver to move them, there and back, several times.
 */
#include <err.h>

#include "lib/cuda.h"
#include "lib/util.h"

#define COUNT	(4 * 1024 * 1024 + 3)
#define SIZE	(COUNT * sizeof(uint32_t))

static void *add;

static void must(int result, const char *call)
{
	if (result != CUDA_SUCCESS)
		errx(1, "%s failed with CUDA error %d", call, result);
}

static uint32_t term(uint32_t i, uint32_t which)
{
	return (i + 1) * 2654435761U * (2 * which + 1);
}

static void fill(uint32_t *vector, uint32_t which)
{
	for (uint32_t i = 0; i < COUNT; i++)
		vector[i] = term(i, which);
}

static void add_and_wait(uint64_t a, uint64_t b, uint64_t c)
{
	must(cuda_launch_add(add, a, b, c, COUNT), "cuLaunchKernel");
	must(cu.ctx_synchronize(), "cuCtxSynchronize");
}

static void check_sums(const uint32_t *sums, uint32_t a, uint32_t b)
{
	uint64_t digest = 0;

	for (uint32_t i = 0; i < COUNT; i++) {
		if (sums[i] != term(i, a) + term(i, b))
			errx(1, "sum %u is %u, not %u", i, sums[i], term(i, a) + term(i, b));
		digest = digest * 31 + sums[i];
	}
	printf("%d sums are right; digest %016lx\n", COUNT, digest);
}

static void in_device_memory(void)
{
	uint32_t *host = anon_map(SIZE);
	uint64_t vectors[3];

	if (!host)
		err(1, "mmap");
	for (int i = 0; i < 3; i++) {
		fill(host, i);
		must(cu.mem_alloc(&vectors[i], SIZE), "cuMemAlloc");
		must(cu.to_device(vectors[i], host, SIZE), "cuMemcpyHtoD");
	}
	add_and_wait(vectors[0], vectors[1], vectors[2]);
	must(cu.to_host(host, vectors[2], SIZE), "cuMemcpyDtoH");
	check_sums(host, 0, 1);
}

static void in_managed_memory(void)
{
	uint64_t vectors[3];

	for (int i = 0; i < 3; i++)
		must(cu.managed_alloc(&vectors[i], SIZE, CU_MEM_ATTACH_GLOBAL),
		     "cuMemAllocManaged");
	fill((uint32_t *)vectors[0], 0);
	for (int round = 1; round <= 3; round++) {
		fill((uint32_t *)vectors[1], round);
		add_and_wait(vectors[0], vectors[1], vectors[2]);
		check_sums((uint32_t *)vectors[2], 0, round);
	}
}

int main(int argc, char **argv)
{
	void *ctx, *module;

	if (argc != 2 || (strcmp(argv[1], "device") && strcmp(argv[1], "managed")))
		errx(2, "usage: cuda_compute device|managed");
	must(cuda_start(), "cuInit");
	must(cuda_context(&ctx, 0, 0), "cuCtxCreate");
	must(cuda_load_add(&module, &add), "cuModuleLoadData");
	if (!strcmp(argv[1], "device"))
		in_device_memory();
	else
		in_managed_memory();
	must(cu.ctx_destroy(ctx), "cuCtxDestroy");
	return 0;
}
