/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests that use libcuda have in common. */
#ifndef SELFTESTS_CUDA_HARNESS_H
#define SELFTESTS_CUDA_HARNESS_H

#include "cuda.h"
#include "harness.h"

#define ASSERT_CUDA(call) ASSERT_EQ(CUDA_SUCCESS, call)

/* Without a node to open, libcuda would try to load the driver and make one. */
#define REQUIRE_CUDA_GPU() REQUIRE(!access("/dev/nvidia0", F_OK), "there is no GPU")

static inline void start_context(struct __test_metadata *_metadata, void **ctx, unsigned int flags)
{
	REQUIRE_CUDA_GPU();
	ASSERT_CUDA(cuda_start());
	ASSERT_CUDA(cuda_context(ctx, 0, flags));
}

/* Sends a pattern from @out to @device, and fetches it into @in. */
static inline bool round_trip(uint64_t device, void *out, void *in, size_t size, uint64_t seed)
{
	int result;

	pattern_fill(out, size, seed);
	result = cu.to_device(device, out, size) ?: cu.to_host(in, device, size);
	if (result)
		fprintf(stderr, "# copying %zu bytes gave CUDA error %d\n", size, result);
	return !result && pattern_holds(in, size, seed);
}

/* A round trip of @size bytes through memory of its own, in the current context. */
static inline bool context_works(size_t size, uint64_t seed)
{
	char *buffer = anon_map(2 * size);
	uint64_t device;
	bool works;

	if (!buffer)
		return false;
	works = !cu.mem_alloc(&device, size) &&
		round_trip(device, buffer, buffer + size, size, seed) && !cu.mem_free(device);
	munmap(buffer, 2 * size);
	return works;
}

#endif
