// SPDX-License-Identifier: GPL-2.0
/* What libcuda makes of a quota of video memory. */
#include "lib/cuda_harness.h"

#define QUOTA (768 * MIB)

FIXTURE(quota) {
	void *ctx;
};

FIXTURE_SETUP(quota)
{
	REQUIRE_VM();
	ASSERT_TRUE(host_write("vm/vram", "%lu", QUOTA));
	start_context(_metadata, &self->ctx, 0);
}

FIXTURE_TEARDOWN(quota)
{
	EXPECT_EQ(CUDA_SUCCESS, cu.ctx_destroy(self->ctx));
	EXPECT_TRUE(host_write("vm/vram", "default"));
}

static size_t free_bytes(void)
{
	size_t free = 0, total;

	cu.mem_info(&free, &total);
	return free;
}

static void check_totals(struct __test_metadata *_metadata)
{
	size_t free, total;

	ASSERT_CUDA(cu.device_memory(&total, 0));
	EXPECT_EQ(QUOTA, total);
	ASSERT_CUDA(cu.mem_info(&free, &total));
	EXPECT_EQ(QUOTA, total);
	/* The driver counts in KiB. */
	EXPECT_EQ((QUOTA - host_read("vm/vram_used") - host_read("vm/managed")) & -KIB, free);
}

static void check_running_out(struct __test_metadata *_metadata)
{
	/* The page tables of 700 MiB take less than 2 MiB. */
	size_t room = (free_bytes() & ~(2 * MIB - 1)) - 2 * MIB;
	uint64_t all, more;

	ASSERT_GE(room, 64 * MIB);
	EXPECT_EQ(CUDA_ERROR_OUT_OF_MEMORY, cu.mem_alloc(&more, room + 4 * MIB));
	ASSERT_CUDA(cu.mem_alloc(&all, room));
	EXPECT_EQ(CUDA_ERROR_OUT_OF_MEMORY, cu.mem_alloc(&more, 16 * MIB));
	EXPECT_NE(CUDA_SUCCESS, cu.managed_alloc(&more, GIB, CU_MEM_ATTACH_GLOBAL));

	ASSERT_TRUE(host_write("vm/vram", "%lu", QUOTA + 16 * MIB));
	ASSERT_CUDA(cu.mem_alloc(&more, 16 * MIB));
	ASSERT_CUDA(cu.mem_free(more));
	ASSERT_TRUE(host_write("vm/vram", "%lu", QUOTA));
	ASSERT_CUDA(cu.mem_free(all));
	EXPECT_TRUE(context_works(64 * KIB, 1));
}

/* As PyTorch's allocator does it: the addresses stay reserved throughout. */
static void check_last_reference(struct __test_metadata *_metadata)
{
	const struct cu_allocation_prop prop = {
		.type = CU_MEM_ALLOCATION_PINNED,
		.handle_types = CU_MEM_HANDLE_POSIX_FD,
		.location.type = CU_MEM_LOCATION_DEVICE,
	};
	const struct cu_access access = { prop.location, CU_MEM_ACCESS_READWRITE };
	const size_t size = 32 * MIB, before = free_bytes();
	uint64_t base, handle;
	int fd;

	ASSERT_CUDA(cu.address_reserve(&base, TIB, 0, 0, 0));
	EXPECT_EQ(before, free_bytes());
	ASSERT_CUDA(cu.mem_create(&handle, size, &prop, 0));
	ASSERT_CUDA(cu.mem_map(base, size, 0, handle, 0));
	ASSERT_CUDA(cu.mem_set_access(base, size, &access, 1));
	ASSERT_CUDA(cu.mem_export(&fd, handle, CU_MEM_HANDLE_POSIX_FD, 0));
	ASSERT_CUDA(cu.mem_release(handle));
	/* Its page tables count too. */
	EXPECT_LT(free_bytes(), before - size);
	EXPECT_GT(free_bytes(), before - size - MIB);
	ASSERT_CUDA(cu.mem_unmap(base, size));
	EXPECT_EQ(before - size, free_bytes());
	close(fd);
	EXPECT_EQ(before, free_bytes());
	ASSERT_CUDA(cu.address_free(base, TIB));
}

/* One test, because making the context is what takes the time. */
TEST_F(quota, is_the_total_and_runs_out_with_the_context_alive)
{
	check_totals(_metadata);
	check_running_out(_metadata);
	check_last_reference(_metadata);
	check_totals(_metadata);
}

TEST_HARNESS_MAIN
