// SPDX-License-Identifier: GPL-2.0
/* Each of a VM's limits refuses one thing more, until it is raised. */
#include <pthread.h>
#include <sys/param.h>

#include "lib/rm_harness.h"

#define SIZE		(2 * MIB)
#define TOO_MANY	NV_ERR_INSUFFICIENT_RESOURCES
#define TOO_MUCH	NV_ERR_NO_MEMORY

static int new_file(struct rm *rm)
{
	return MIN(rm_open_ctl(), 0);
}

static int new_client(struct rm *rm)
{
	NvHandle client = 0;

	return rm_new_client(rm->ctl, &client);
}

static int new_process(struct rm *rm)
{
	return -reap(spawn(-MIN(rm_open_ctl(), 0)));
}

static int new_event(struct rm *rm)
{
	return rm_os_event(rm->ctl, NV_ESC_ALLOC_OS_EVENT, rm->client);
}

static int new_pin(struct rm *rm)
{
	return rm_pin(rm, rm_handle(rm), anon_map(SIZE), SIZE, 0);
}

static int new_buffer(struct rm *rm, enum buffer_kind kind)
{
	struct buffer buffer = { rm, kind, SIZE, NVOS32_ATTR_COHERENCY_CACHED };
	struct view view;

	return buffer_alloc(&buffer) ?: view_open(&buffer, &view);
}

static int new_video(struct rm *rm)
{
	return new_buffer(rm, BUFFER_VIDEO);
}

static int new_system(struct rm *rm)
{
	return new_buffer(rm, BUFFER_SYSTEM);
}

static int new_managed(struct rm *rm)
{
	return new_buffer(rm, BUFFER_MANAGED);
}

static int new_pool(struct rm *rm)
{
	return new_buffer(rm, BUFFER_POOL);
}

FIXTURE(limit) {
	struct rm rm;
};

FIXTURE_VARIANT(limit) {
	const char *file;
	int (*take)(struct rm *rm);
	int refusal;
};

FIXTURE_VARIANT_ADD(limit, processes) { "vm/max_processes", new_process, -EAGAIN };
FIXTURE_VARIANT_ADD(limit, files) { "vm/max_files", new_file, -ENFILE };
FIXTURE_VARIANT_ADD(limit, clients) { "vm/max_clients", new_client, TOO_MANY };
FIXTURE_VARIANT_ADD(limit, objects) { "vm/max_objects", new_system, TOO_MANY };
FIXTURE_VARIANT_ADD(limit, mappings) { "vm/max_mappings", new_system, TOO_MANY };
FIXTURE_VARIANT_ADD(limit, os_events) { "vm/max_os_events", new_event, TOO_MANY };
FIXTURE_VARIANT_ADD(limit, extents) { "vm/max_extents", new_system, -ENOMEM };
FIXTURE_VARIANT_ADD(limit, pins) { "vm/max_pins", new_pin, TOO_MUCH };
FIXTURE_VARIANT_ADD(limit, pinned) { "vm/max_pinned", new_pin, TOO_MUCH };
FIXTURE_VARIANT_ADD(limit, vram) { "vm/vram", new_video, TOO_MUCH };
FIXTURE_VARIANT_ADD(limit, bar) { "vm/max_bar", new_video, TOO_MUCH };
FIXTURE_VARIANT_ADD(limit, system_memory) { "vm/max_system_memory", new_system, TOO_MUCH };
FIXTURE_VARIANT_ADD(limit, semaphore_pools) { "vm/max_system_memory", new_pool, TOO_MUCH };
FIXTURE_VARIANT_ADD(limit, managed) { "vm/max_managed", new_managed, -ENOMEM };
FIXTURE_VARIANT_ADD(limit, managed_in_vram) { "vm/vram", new_managed, -ENOMEM };

FIXTURE_SETUP(limit)
{
	REQUIRE_VM();
	start_device(_metadata, &self->rm);
}

FIXTURE_TEARDOWN(limit)
{
	EXPECT_TRUE(host_write(variant->file, "default"));
}

TEST_F(limit, refuses_until_it_is_raised)
{
	ASSERT_TRUE(host_write(variant->file, "0"));
	EXPECT_EQ(variant->refusal, variant->take(&self->rm));
	EXPECT_OK(rm_ping(&self->rm));
	ASSERT_TRUE(host_write(variant->file, "max"));
	EXPECT_OK(variant->take(&self->rm));
}

static void *call_slowly(void *rm)
{
	return (void *)(long)rm_slow(rm);
}

TEST(calls_past_the_limit_of_threads_wait_for_one)
{
	pthread_t threads[6];
	struct rm rm;
	void *status;

	REQUIRE_VM();
	REQUIRE_SIM();
	ASSERT_TRUE(eventually(!host_read("vm/threads")));
	ASSERT_TRUE(host_write("vm/max_threads", "2"));
	start_client(_metadata, &rm);
	host_write("sim/hold_control", "%#x", RM_SLOW);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		pthread_create(&threads[i], NULL, call_slowly, &rm);
	EXPECT_TRUE(eventually(host_read("sim/held") >= 3));
	sleep_ms(500);
	EXPECT_EQ(3, host_read("sim/held"));
	EXPECT_EQ(2, host_read("vm/threads"));

	host_write("sim/hold_control", "0");
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++) {
		pthread_join(threads[i], &status);
		EXPECT_EQ(NULL, status);
	}
	EXPECT_TRUE(host_write("vm/max_threads", "default"));
}

TEST(the_more_threads_a_vm_keeps_busy_the_less_each_weighs)
{
	pthread_t threads[16];
	struct rm rm;

	REQUIRE_VM();
	REQUIRE_SIM();
	start_client(_metadata, &rm);
	EXPECT_EQ(0, host_read("workers/nice"));
	host_write("sim/hold_control", "%#x", RM_SLOW);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		pthread_create(&threads[i], NULL, call_slowly, &rm);
	EXPECT_TRUE(eventually(host_read("sim/held") == ARRAY_SIZE(threads)));
	EXPECT_GE(host_read("workers/nice"), 9);
	host_write("sim/hold_control", "0");
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		pthread_join(threads[i], NULL);
}

TEST_HARNESS_MAIN
