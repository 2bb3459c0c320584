// SPDX-License-Identifier: GPL-2.0
/*
 * NVIDIA's libcuda in one process: devices, contexts, each kind of memory,
 * copies, streams and launches. No test looks at what a GPU kernel computes.
 */
#include <pthread.h>

#include "lib/cuda_harness.h"

#define LARGEST (64 * MIB)

static const size_t copy_sizes[] = {
	64, 1000, 4 * KIB, 64 * KIB + 8, MIB, 16 * MIB, LARGEST,
};

static int start_devices(struct __test_metadata *_metadata)
{
	int count;

	REQUIRE_CUDA_GPU();
	ASSERT_CUDA(cuda_start());
	ASSERT_CUDA(cu.device_count(&count));
	ASSERT_GT(count, 0);
	observe("%d GPUs", count);
	return count;
}

static void observe_attributes(int device)
{
	for (int attribute = 1; attribute <= CU_ATTRIBUTE_LAST; attribute++) {
		int value = 0, result = cu.device_attribute(&value, attribute, device);

		/* A guest's GPU never reaches memory that was not given to it. */
		if (attribute != CU_ATTRIBUTE_PAGEABLE_MEMORY_ACCESS &&
		    attribute != CU_ATTRIBUTE_PAGEABLE_USES_HOST_TABLES)
			observe("GPU %d attribute %d: %d, result %d", device, attribute, value,
				result);
	}
}

TEST(each_gpu_answers_the_device_queries)
{
	int count = start_devices(_metadata);
	uint64_t uuid[2], previous[2] = {};

	for (int i = 0; i < count; i++) {
		int device, processors, unified;
		char name[128];
		size_t memory;

		ASSERT_CUDA(cu.device_get(&device, i));
		ASSERT_CUDA(cu.device_name(name, sizeof(name), device));
		ASSERT_CUDA(cu.device_uuid((uint8_t *)uuid, device));
		ASSERT_CUDA(cu.device_memory(&memory, device));
		ASSERT_CUDA(cu.device_attribute(&processors, CU_ATTRIBUTE_MULTIPROCESSOR_COUNT,
						device));
		ASSERT_CUDA(cu.device_attribute(&unified, CU_ATTRIBUTE_UNIFIED_ADDRESSING, device));
		EXPECT_STRNE("", name);
		EXPECT_GT(memory, LARGEST);
		EXPECT_GT(processors, 0);
		EXPECT_EQ(1, unified);
		EXPECT_NE(0, memcmp(uuid, previous, sizeof(uuid)));
		memcpy(previous, uuid, sizeof(uuid));

		observe("GPU %d: %s, %zu bytes, %016lx%016lx", i, name, memory, uuid[0], uuid[1]);
		observe_attributes(device);
	}
}

TEST(each_gpu_takes_a_context)
{
	int count = start_devices(_metadata);
	void *ctx[count];

	for (int i = 0; i < count; i++)
		ASSERT_CUDA(cuda_context(&ctx[i], i, 0));
	for (int i = 0; i < count; i++) {
		ASSERT_CUDA(cu.ctx_set_current(ctx[i]));
		EXPECT_TRUE(context_works(MIB, i));
		ASSERT_CUDA(cu.ctx_destroy(ctx[i]));
	}
}

TEST(each_gpu_has_a_primary_context)
{
	int count = start_devices(_metadata);

	for (int i = 0; i < count; i++) {
		void *ctx, *again;
		int device;

		ASSERT_CUDA(cu.device_get(&device, i));
		ASSERT_CUDA(cu.primary_retain(&ctx, device));
		ASSERT_CUDA(cu.primary_retain(&again, device));
		EXPECT_EQ(ctx, again);
		ASSERT_CUDA(cu.primary_release(device));
		ASSERT_CUDA(cu.ctx_set_current(ctx));
		EXPECT_TRUE(context_works(MIB, i));
		ASSERT_CUDA(cu.primary_release(device));
	}
}

FIXTURE(context) {
	void *ctx;
};

FIXTURE_SETUP(context)
{
	start_context(_metadata, &self->ctx, 0);
}

FIXTURE_TEARDOWN(context)
{
	/* Work that a failed test left paused would hold up the rest. */
	host_write("sim/pause", "0");
	EXPECT_EQ(CUDA_SUCCESS, cu.ctx_destroy(self->ctx));
}

TEST_F(context, device_memory_is_accounted_and_runs_out)
{
	size_t before, during, after, total;
	uint64_t memory;

	ASSERT_CUDA(cu.mem_info(&before, &total));
	ASSERT_CUDA(cu.mem_alloc(&memory, LARGEST));
	ASSERT_CUDA(cu.mem_info(&during, &total));
	ASSERT_CUDA(cu.mem_free(memory));
	ASSERT_CUDA(cu.mem_info(&after, &total));
	EXPECT_GE(before, during + LARGEST);
	EXPECT_GE(after, during + LARGEST);

	EXPECT_EQ(CUDA_ERROR_OUT_OF_MEMORY, cu.mem_alloc(&memory, total + LARGEST));
	EXPECT_TRUE(context_works(PAGE, 1));
}

static void round_trips(struct __test_metadata *_metadata, char *out, char *in)
{
	uint64_t memory;

	ASSERT_NE(NULL, out);
	ASSERT_NE(NULL, in);
	ASSERT_CUDA(cu.mem_alloc(&memory, LARGEST));
	for (size_t i = 0; i < ARRAY_SIZE(copy_sizes); i++)
		EXPECT_TRUE(round_trip(memory, out, in, copy_sizes[i], i + 1));
	ASSERT_CUDA(cu.mem_free(memory));
}

TEST_F(context, pageable_memory_makes_round_trips)
{
	round_trips(_metadata, anon_map(LARGEST), anon_map(LARGEST));
}

TEST_F(context, allocated_pinned_memory_makes_round_trips)
{
	void *out, *in;

	ASSERT_CUDA(cu.host_alloc(&out, LARGEST, 0));
	ASSERT_CUDA(cu.host_alloc(&in, LARGEST, 0));
	round_trips(_metadata, out, in);
	ASSERT_CUDA(cu.host_free(out));
	ASSERT_CUDA(cu.host_free(in));
}

TEST_F(context, registered_memory_makes_round_trips)
{
	/* Neither buffer starts on a page boundary, as with most from malloc(). */
	char *out = anon_map(LARGEST + PAGE) + 64, *in = anon_map(LARGEST + PAGE) + 1024;

	ASSERT_CUDA(cu.host_register(out, LARGEST, 0));
	ASSERT_CUDA(cu.host_register(in, LARGEST, 0));
	round_trips(_metadata, out, in);
	ASSERT_CUDA(cu.host_unregister(out));
	ASSERT_CUDA(cu.host_unregister(in));
}

/* libcuda copies managed memory with kernels, so this moves it by prefetching alone. */
TEST_F(context, managed_memory_keeps_its_data_as_it_moves)
{
	const size_t size = 4 * MIB;
	uint64_t managed;

	ASSERT_CUDA(cu.managed_alloc(&managed, size, CU_MEM_ATTACH_GLOBAL));
	for (int round = 1; round <= 3; round++) {
		long migrations = host_read("sim/migrations");

		pattern_fill((void *)managed, size, round);
		ASSERT_CUDA(cu.prefetch(managed, size, 0, NULL));
		if (round == 2)
			ASSERT_CUDA(cu.prefetch(managed, size, CU_DEVICE_CPU, NULL));
		ASSERT_CUDA(cu.ctx_synchronize());
		if (migrations >= 0)
			EXPECT_EQ(size / PAGE, host_read("sim/migrations") - migrations);
		EXPECT_TRUE(pattern_holds((void *)managed, size, round));
	}
	ASSERT_CUDA(cu.mem_free(managed));
}

TEST_F(context, virtual_memory_is_mapped_exported_and_imported)
{
	const struct cu_allocation_prop prop = {
		.type = CU_MEM_ALLOCATION_PINNED,
		.handle_types = CU_MEM_HANDLE_POSIX_FD,
		.location.type = CU_MEM_LOCATION_DEVICE,
	};
	const struct cu_access access = { prop.location, CU_MEM_ACCESS_READWRITE };
	uint64_t base, created, imported;
	void *buffer;
	size_t size;
	int fd;

	ASSERT_CUDA(cu.granularity(&size, &prop, 0));
	observe("granularity %zu", size);
	buffer = anon_map(size);
	ASSERT_CUDA(cu.address_reserve(&base, 2 * size, 0, 0, 0));
	ASSERT_CUDA(cu.mem_create(&created, size, &prop, 0));
	ASSERT_CUDA(cu.mem_map(base, size, 0, created, 0));
	ASSERT_CUDA(cu.mem_set_access(base, size, &access, 1));
	pattern_fill(buffer, size, 1);
	ASSERT_CUDA(cu.to_device(base, buffer, size));
	ASSERT_CUDA(cu.ctx_synchronize());

	/* For a while the descriptor alone keeps the memory. */
	ASSERT_CUDA(cu.mem_export(&fd, created, CU_MEM_HANDLE_POSIX_FD, 0));
	ASSERT_CUDA(cu.mem_unmap(base, size));
	ASSERT_CUDA(cu.mem_release(created));
	ASSERT_CUDA(cu.mem_import(&imported, fd, CU_MEM_HANDLE_POSIX_FD));
	close(fd);

	ASSERT_CUDA(cu.mem_map(base + size, size, 0, imported, 0));
	ASSERT_CUDA(cu.mem_set_access(base + size, size, &access, 1));
	memset(buffer, 0, size);
	ASSERT_CUDA(cu.to_host(buffer, base + size, size));
	EXPECT_TRUE(pattern_holds(buffer, size, 1));

	ASSERT_CUDA(cu.mem_unmap(base + size, size));
	ASSERT_CUDA(cu.mem_release(imported));
	ASSERT_CUDA(cu.address_free(base, 2 * size));
}

TEST_F(context, an_event_orders_two_streams)
{
	const size_t size = 4 * MIB;
	void *out, *in, *up, *down, *sent;
	uint64_t memory;

	ASSERT_CUDA(cu.host_alloc(&out, size, 0));
	ASSERT_CUDA(cu.host_alloc(&in, size, 0));
	ASSERT_CUDA(cu.mem_alloc(&memory, size));
	ASSERT_CUDA(cu.stream_create(&up, CU_STREAM_NON_BLOCKING));
	ASSERT_CUDA(cu.stream_create(&down, CU_STREAM_NON_BLOCKING));
	ASSERT_CUDA(cu.event_create(&sent, 0));

	for (int round = 1; round <= 4; round++) {
		pattern_fill(out, size, round);
		ASSERT_CUDA(cu.to_device_async(memory, out, size, up));
		ASSERT_CUDA(cu.event_record(sent, up));
		ASSERT_CUDA(cu.stream_wait_event(down, sent, 0));
		ASSERT_CUDA(cu.to_host_async(in, memory, size, down));
		ASSERT_CUDA(cu.stream_synchronize(down));
		EXPECT_EQ(CUDA_SUCCESS, cu.event_query(sent));
		EXPECT_TRUE(pattern_holds(in, size, round));
	}

	ASSERT_CUDA(cu.event_destroy(sent));
	ASSERT_CUDA(cu.stream_destroy(up));
	ASSERT_CUDA(cu.stream_destroy(down));
}

#define PAUSE_MS 2000

static void *resume_later(void *unused)
{
	sleep_ms(PAUSE_MS);
	host_write("sim/pause", "0");
	return NULL;
}

TEST_F(context, a_blocking_wait_sleeps_until_the_work_is_done)
{
	bool paused = host_has_sim();
	void *out, *in, *done;
	pthread_t resumer;
	uint64_t memory;
	long used;

	ASSERT_CUDA(cu.host_alloc(&out, MIB, 0));
	ASSERT_CUDA(cu.host_alloc(&in, MIB, 0));
	ASSERT_CUDA(cu.mem_alloc(&memory, MIB));
	ASSERT_CUDA(cu.event_create(&done, CU_EVENT_BLOCKING_SYNC));
	ASSERT_TRUE(round_trip(memory, out, in, MIB, 1));
	pattern_fill(out, MIB, 2);

	if (paused)
		ASSERT_TRUE(host_write("sim/pause", "1"));
	ASSERT_CUDA(cu.to_device_async(memory, out, MIB, NULL));
	ASSERT_CUDA(cu.to_host_async(in, memory, MIB, NULL));
	ASSERT_CUDA(cu.event_record(done, NULL));
	if (paused) {
		EXPECT_EQ(CUDA_ERROR_NOT_READY, cu.event_query(done));
		ASSERT_EQ(0, pthread_create(&resumer, NULL, resume_later, NULL));
	}

	used = cpu_ms();
	ASSERT_CUDA(cu.event_synchronize(done));
	EXPECT_LT(cpu_ms() - used, PAUSE_MS / 2);
	EXPECT_TRUE(pattern_holds(in, MIB, 2));
	if (paused)
		pthread_join(resumer, NULL);
}

TEST_F(context, a_kernel_is_compiled_loaded_and_launched)
{
	long launches = host_read("sim/launches");
	void *module, *add;
	uint64_t memory;

	ASSERT_CUDA(cuda_load_add(&module, &add));
	ASSERT_CUDA(cu.mem_alloc(&memory, PAGE));
	ASSERT_CUDA(cuda_launch_add(add, memory, memory, memory, PAGE / 4));
	ASSERT_CUDA(cu.ctx_synchronize());
	if (launches >= 0)
		EXPECT_GT(host_read("sim/launches"), launches);
	ASSERT_CUDA(cu.module_unload(module));
}

static void launch_and_copy(struct __test_metadata *_metadata, void *add, uint64_t memory,
			    char *pinned, int rounds)
{
	for (int i = 0; i < rounds; i++) {
		ASSERT_CUDA(cuda_launch_add(add, memory + PAGE, memory + PAGE, memory + PAGE, 32));
		ASSERT_TRUE(round_trip(memory, pinned, pinned + PAGE, PAGE, i));
	}
	ASSERT_CUDA(cu.ctx_synchronize());
}

TEST_F(context, warm_launches_and_copies_bypass_the_broker)
{
	long calls, requests, launches;
	void *module, *add, *pinned;
	uint64_t memory;

	REQUIRE_SIM();
	ASSERT_CUDA(cuda_load_add(&module, &add));
	ASSERT_CUDA(cu.mem_alloc(&memory, 2 * PAGE));
	ASSERT_CUDA(cu.host_alloc(&pinned, 2 * PAGE, 0));
	launch_and_copy(_metadata, add, memory, pinned, 10);

	launches = host_read("sim/launches");
	calls = host_read("sim/ioctls");
	requests = host_read("vm/requests");
	ASSERT_GT(calls, 0);
	launch_and_copy(_metadata, add, memory, pinned, 1000);
	calls = host_read("sim/ioctls") - calls;
	EXPECT_GE(host_read("sim/launches") - launches, 1000);

	observe("1000 launches and copies make %ld driver calls", calls);
	if (in_guest()) {
		ASSERT_GT(requests, 0);
		EXPECT_EQ(calls, host_read("vm/requests") - requests);
	}
}

TEST_HARNESS_MAIN
