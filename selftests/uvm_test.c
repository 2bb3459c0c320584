// SPDX-License-Identifier: GPL-2.0
/* Unified memory: its address rules, its ranges, and pages that migrate. */
#include <fcntl.h>
#include <pthread.h>
#include <sys/socket.h>

#include "lib/rm_harness.h"

#define SIZE	(4 * MIB)
#define BASE	UVM_TEST_BASE

FIXTURE(uvm) {
	struct rm rm;
	int fd;
	NvProcessorUuid gpu;
};

FIXTURE_SETUP(uvm)
{
	start_client(_metadata, &self->rm);
	self->fd = uvm_open();
	ASSERT_GE(self->fd, 0);
}

FIXTURE_TEARDOWN_PARENT(uvm)
{
	EXPECT_TRUE(nothing_is_held());
}

static void add_gpu(struct __test_metadata *_metadata, FIXTURE_DATA(uvm) * self)
{
	REQUIRE(rm_has_gpu(), "there is no GPU");
	ASSERT_OK(rm_attach(&self->rm));
	ASSERT_OK(uvm_add_gpu(self->fd, &self->rm, &self->gpu));
}

static int map_error(int fd, size_t size, int protection, int sharing, off_t offset)
{
	void *at = mmap((void *)BASE, size, protection, sharing | MAP_FIXED, fd, offset);

	return at == MAP_FAILED ? -errno : 0;
}

TEST_F(uvm, maps_only_shared_and_at_its_own_offset)
{
	const int rw = PROT_READ | PROT_WRITE;
	int raw = open("/dev/nvidia-uvm", O_RDWR);

	EXPECT_FAILS_ALIKE("elsewhere", map_error(self->fd, SIZE, rw, MAP_SHARED, BASE + SIZE));
	EXPECT_FAILS_ALIKE("private", map_error(self->fd, SIZE, rw, MAP_PRIVATE, BASE));
	EXPECT_FAILS_ALIKE("read-only", map_error(self->fd, SIZE, PROT_READ, MAP_SHARED, BASE));
	EXPECT_FAILS_ALIKE("uninitialised", map_error(raw, SIZE, rw, MAP_SHARED, BASE));
	EXPECT_OK(map_error(self->fd, SIZE, rw, MAP_SHARED, BASE));
}

/* Such as those where a static program has its code, and any program its libraries. */
TEST_F(uvm, maps_at_any_address_that_the_process_has_free)
{
	uintptr_t addresses[] = {
		4 * MIB, 4 * GIB, 8 * GIB, 0x500000000000, (uintptr_t)anon_map(SIZE),
	};

	for (size_t i = 0; i < ARRAY_SIZE(addresses); i++) {
		char *at = uvm_map(self->fd, addresses[i], SIZE);

		ASSERT_NE(NULL, at)
			TH_LOG("at %#lx: %m", addresses[i]);
		pattern_fill(at + SIZE - PAGE, PAGE, i);
		EXPECT_TRUE(pattern_holds(at + SIZE - PAGE, PAGE, i));
	}
}

TEST_F(uvm, refuses_a_guest_the_addresses_that_the_worker_uses)
{
	REQUIRE_GUEST();
	EXPECT_EQ(NULL, uvm_map(self->fd, 48 * TIB - PAGE, 2 * PAGE));
	EXPECT_EQ(NULL, uvm_map(self->fd, 72 * TIB - PAGE, PAGE));
	EXPECT_NE(NULL, uvm_map(self->fd, 48 * TIB - PAGE, PAGE));
	EXPECT_NE(NULL, uvm_map(self->fd, 72 * TIB, PAGE));
	EXPECT_OK(rm_ping(&self->rm));
}

TEST_F(uvm, gives_fresh_memory_where_some_was_unmapped)
{
	char *at = uvm_map(self->fd, BASE, SIZE);

	ASSERT_NE(NULL, at);
	memset(at, 0x5a, SIZE);
	ASSERT_EQ(0, munmap(at + MIB, MIB));
	ASSERT_EQ(at + MIB, uvm_map(self->fd, BASE + MIB, MIB));
	EXPECT_TRUE(all_bytes_are(at, MIB, 0x5a));
	EXPECT_TRUE(all_bytes_are(at + MIB, MIB, 0));
	EXPECT_TRUE(all_bytes_are(at + 2 * MIB, 2 * MIB, 0x5a));

	ASSERT_EQ(at, uvm_map(self->fd, BASE, SIZE));
	EXPECT_TRUE(all_bytes_are(at, SIZE, 0));
}

static int use_the_base(int socket, int seed)
{
	char *at = uvm_map(uvm_open(), BASE, SIZE);

	if (!at)
		return 1;
	pattern_fill(at, SIZE, seed);
	return !tell(socket) || !hear(socket) || !pattern_holds(at, SIZE, seed) || !tell(socket) ||
	       !hear(socket);
}

TEST_F(uvm, lets_two_processes_use_one_address)
{
	int pair[2];
	pid_t child;

	ASSERT_EQ(0, socketpair(AF_UNIX, SOCK_STREAM, 0, pair));
	child = spawn(use_the_base(pair[1], 2));
	close(pair[1]);
	EXPECT_EQ(0, use_the_base(pair[0], 1));
	close(pair[0]);
	EXPECT_EQ(0, reap(child));
}

TEST_F(uvm, maps_a_semaphore_pool_whole_or_not_at_all)
{
	const int rw = PROT_READ | PROT_WRITE;
	char *at;

	ASSERT_OK(uvm_alloc_pool(self->fd, BASE, SIZE));
	EXPECT_FAILS_ALIKE("a second pool", uvm_alloc_pool(self->fd, BASE, SIZE));
	EXPECT_FAILS_ALIKE("a part", map_error(self->fd, PAGE, rw, MAP_SHARED, BASE));
	at = uvm_map(self->fd, BASE, SIZE);
	ASSERT_NE(NULL, at);
	pattern_fill(at, SIZE, 1);

	/* Unlike managed memory, a pool outlives its mapping. */
	ASSERT_EQ(0, munmap(at, SIZE));
	ASSERT_EQ(at, uvm_map(self->fd, BASE, SIZE));
	EXPECT_TRUE(pattern_holds(at, SIZE, 1));
	ASSERT_EQ(0, munmap(at, SIZE));
	EXPECT_OK(uvm_free(self->fd, BASE, SIZE));
	EXPECT_FAILS_ALIKE("a second free", uvm_free(self->fd, BASE, SIZE));
}

TEST_F(uvm, keeps_range_groups_and_policies)
{
	UVM_CREATE_RANGE_GROUP_PARAMS create = {};
	UVM_SET_RANGE_GROUP_PARAMS set = { .requestedBase = BASE, .length = MIB };
	UVM_DESTROY_RANGE_GROUP_PARAMS destroy = {};
	UVM_VALIDATE_VA_RANGE_PARAMS validate = { .base = BASE, .length = SIZE };
	UVM_ENABLE_READ_DUPLICATION_PARAMS duplicate = { .requestedBase = BASE, .length = SIZE };
	UVM_SET_PREFERRED_LOCATION_PARAMS prefer = {
		.requestedBase = BASE,
		.length = SIZE,
		.preferredLocation = NV_PROCESSOR_UUID_CPU_DEFAULT,
	};

	EXPECT_FAILS_ALIKE("nothing there", uvm_call(self->fd, UVM_VALIDATE_VA_RANGE, &validate));
	ASSERT_NE(NULL, uvm_map(self->fd, BASE, SIZE));
	EXPECT_OK(uvm_call(self->fd, UVM_VALIDATE_VA_RANGE, &validate));
	EXPECT_OK(uvm_call(self->fd, UVM_SET_PREFERRED_LOCATION, &prefer));
	EXPECT_OK(uvm_call(self->fd, UVM_ENABLE_READ_DUPLICATION, &duplicate));

	ASSERT_OK(uvm_call(self->fd, UVM_CREATE_RANGE_GROUP, &create));
	set.rangeGroupId = create.rangeGroupId;
	destroy.rangeGroupId = create.rangeGroupId;
	EXPECT_OK(uvm_call(self->fd, UVM_SET_RANGE_GROUP, &set));
	EXPECT_OK(uvm_call(self->fd, UVM_DESTROY_RANGE_GROUP, &destroy));
	EXPECT_FAILS_ALIKE("a group that is gone", uvm_call(self->fd, UVM_SET_RANGE_GROUP, &set));
}

TEST_F(uvm, keeps_memory_in_an_external_range)
{
	UVM_UNMAP_EXTERNAL_PARAMS unmap = { .base = BASE, .length = SIZE };
	struct buffer buffer = { &self->rm, BUFFER_VIDEO, SIZE };
	long bytes;

	add_gpu(_metadata, self);
	ASSERT_OK(buffer_alloc(&buffer));
	ASSERT_OK(uvm_map_external(self->fd, &self->rm, &self->gpu, buffer.memory, BASE, SIZE));
	EXPECT_FAILS_ALIKE("a range in use", uvm_map_external(self->fd, &self->rm, &self->gpu,
							      buffer.memory, BASE, SIZE));
	EXPECT_FAILS_ALIKE("no memory", uvm_map_external(self->fd, &self->rm, &self->gpu,
							 RM_NO_HANDLE, BASE + SIZE, SIZE));

	bytes = host_read("sim/video_bytes");
	ASSERT_OK(buffer_free(&buffer));
	EXPECT_EQ(bytes, host_read("sim/video_bytes"));
	unmap.gpuUuid = self->gpu;
	EXPECT_OK(uvm_call(self->fd, UVM_UNMAP_EXTERNAL, &unmap));
	EXPECT_OK(uvm_free(self->fd, BASE, SIZE));
	if (host_has_sim())
		EXPECT_EQ(bytes - SIZE, host_read("sim/video_bytes"));
}

static int migrate(int fd, NvProcessorUuid to)
{
	UVM_MIGRATE_PARAMS params = { .base = BASE, .length = SIZE, .destinationUuid = to };

	return uvm_call(fd, UVM_MIGRATE, &params);
}

/* A guest that kept its old pages would write where the driver no longer looks. */
TEST_F(uvm, follows_pages_to_the_gpu_and_back)
{
	char *at = uvm_map(self->fd, BASE, SIZE);

	ASSERT_NE(NULL, at);
	add_gpu(_metadata, self);
	for (int round = 1; round <= 3; round++) {
		long migrations = host_read("sim/migrations");

		pattern_fill(at, SIZE, round);
		ASSERT_OK(migrate(self->fd, self->gpu));
		if (migrations >= 0)
			EXPECT_EQ(SIZE / PAGE, host_read("sim/migrations") - migrations);
		if (round == 2)
			ASSERT_OK(migrate(self->fd, NV_PROCESSOR_UUID_CPU_DEFAULT));
		ASSERT_TRUE(pattern_holds(at, SIZE, round));
	}
}

#define COUNTERS 8

static bool stop_counting;

static void *count(void *at)
{
	uintptr_t rounds;

	for (rounds = 0; !peek(&stop_counting); rounds++)
		for (int i = 0; i < COUNTERS; i++)
			__atomic_add_fetch((uintptr_t *)(at + i * PAGE), 1, __ATOMIC_RELAXED);
	return (void *)rounds;
}

TEST_F(uvm, loses_no_write_to_a_migration)
{
	char *at = uvm_map(self->fd, BASE, SIZE);
	long migrations = host_read("sim/migrations");
	pthread_t counter;
	void *rounds;

	ASSERT_NE(NULL, at);
	add_gpu(_metadata, self);
	ASSERT_EQ(0, pthread_create(&counter, NULL, count, at));
	for (int i = 0; i < 100; i++) {
		sleep_ms(5);
		if (i % 2 || !host_write("sim/migrate", "1"))
			ASSERT_OK(migrate(self->fd, self->gpu));
	}
	poke(&stop_counting, true);
	pthread_join(counter, &rounds);

	for (int i = 0; i < COUNTERS; i++)
		EXPECT_EQ((uintptr_t)rounds, peek((uintptr_t *)(at + i * PAGE)));
	if (migrations >= 0)
		EXPECT_GT(host_read("sim/migrations") - migrations, 10 * COUNTERS);
}

TEST_HARNESS_MAIN
