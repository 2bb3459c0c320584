// SPDX-License-Identifier: GPL-2.0
/* The smallest whole CUDA program: copies a buffer to the first GPU and back, and compares. */
#include <err.h>
#include <stdio.h>

#include "lib/cuda.h"
#include "lib/util.h"

#define SIZE (4 * MIB)

static void must(int result, const char *call)
{
	if (result != CUDA_SUCCESS)
		errx(1, "%s failed with CUDA error %d", call, result);
}

int main(void)
{
	void *sent = anon_map(SIZE), *received = anon_map(SIZE), *ctx;
	uint64_t memory;
	char name[128];
	int version;

	if (!sent || !received)
		err(1, "mmap");
	pattern_fill(sent, SIZE, 1);

	must(cuda_start(), "cuInit");
	must(cu.driver_version(&version), "cuDriverGetVersion");
	must(cu.device_name(name, sizeof(name), 0), "cuDeviceGetName");
	must(cuda_context(&ctx, 0, 0), "cuCtxCreate");
	printf("CUDA %d.%d: made a context on %s\n", version / 1000, version % 1000 / 10, name);

	must(cu.mem_alloc(&memory, SIZE), "cuMemAlloc");
	must(cu.to_device(memory, sent, SIZE), "cuMemcpyHtoD");
	must(cu.to_host(received, memory, SIZE), "cuMemcpyDtoH");
	if (!pattern_holds(received, SIZE, 1))
		errx(1, "the data came back changed");
	printf("Copied %lu MiB to the GPU and back: every byte matches\n", SIZE / MIB);

	must(cu.mem_free(memory), "cuMemFree");
	must(cu.ctx_destroy(ctx), "cuCtxDestroy");
	return 0;
}
