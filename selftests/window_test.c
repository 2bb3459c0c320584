// SPDX-License-Identifier: GPL-2.0
/*
 * What the windows promise: the driver's own pages, with the right cache type,
 * for just as long as the guest may have them, in space that is reused.
 */
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>

#include "lib/rm_harness.h"

#define SIZE	MIB
#define PTEBITS	"/sys/kernel/debug/ptebits"

/* The cache type in the page table entry for @address. */
static const char *cache_type(const void *address)
{
	static char type[16];
	int fd = open(PTEBITS, O_RDONLY);
	ssize_t length;

	signal_on_read(address);
	length = pread(fd, type, sizeof(type) - 1, (off_t)address);
	close(fd);
	type[length < 0 ? 0 : length] = '\0';
	return type;
}

FIXTURE(pages) {
	struct rm rm;
	struct buffer buffer;
	struct view view;
};

FIXTURE_VARIANT(pages) {
	enum buffer_kind kind;
	const char *type;
	NvU32 coherency;
};

FIXTURE_VARIANT_ADD(pages, uncached) {
	BUFFER_DEVICELESS, "WB", NVOS32_ATTR_COHERENCY_UNCACHED
};

FIXTURE_VARIANT_ADD(pages, cached) {
	BUFFER_DEVICELESS, "WB", NVOS32_ATTR_COHERENCY_CACHED
};

FIXTURE_VARIANT_ADD(pages, write_combine) {
	BUFFER_DEVICELESS, "WB", NVOS32_ATTR_COHERENCY_WRITE_COMBINE
};

FIXTURE_VARIANT_ADD(pages, write_through) {
	BUFFER_DEVICELESS, "WB", NVOS32_ATTR_COHERENCY_WRITE_THROUGH
};

FIXTURE_VARIANT_ADD(pages, write_protect) {
	BUFFER_DEVICELESS, "WB", NVOS32_ATTR_COHERENCY_WRITE_PROTECT
};

FIXTURE_VARIANT_ADD(pages, write_back) {
	BUFFER_DEVICELESS, "WB", NVOS32_ATTR_COHERENCY_WRITE_BACK
};

FIXTURE_VARIANT_ADD(pages, system_uncached) {
	BUFFER_SYSTEM, "WB", NVOS32_ATTR_COHERENCY_UNCACHED
};

FIXTURE_VARIANT_ADD(pages, video) { BUFFER_VIDEO, "WC" };
FIXTURE_VARIANT_ADD(pages, managed) { BUFFER_MANAGED, "WB" };
FIXTURE_VARIANT_ADD(pages, pool) { BUFFER_POOL, "WB" };

FIXTURE_SETUP(pages)
{
	self->buffer = start_buffer(_metadata, &self->rm, variant->kind, SIZE);
	self->buffer.coherency = variant->coherency;
	ASSERT_OK(buffer_alloc(&self->buffer));
	ASSERT_OK(view_open(&self->buffer, &self->view));
}

FIXTURE_TEARDOWN(pages)
{
}

TEST_F(pages, have_the_right_cache_type)
{
	char *at = self->view.at;

	REQUIRE_GUEST();
	REQUIRE(!access(PTEBITS, R_OK), "needs the ptebits module");
	EXPECT_STREQ(variant->type, cache_type(at));
	EXPECT_STREQ(variant->type, cache_type(at + SIZE - PAGE));
	if (variant->kind == BUFFER_POOL)
		return;
	ASSERT_EQ(0, mprotect(at, SIZE, PROT_READ));
	EXPECT_STREQ(variant->type, cache_type(at + PAGE));
}

/* The host reads and writes through the worker's mapping, not through the window. */
TEST_F(pages, are_the_drivers_own_until_they_are_taken)
{
	char *at = self->view.at;

	REQUIRE_VM();
	pattern_fill(at, SIZE, getpid());
	ASSERT_TRUE(host_write("workers/exchange", "%lu %d", SIZE, getpid()));
	EXPECT_TRUE(pattern_holds(at, SIZE, getpid() + 1));

	/* Only munmap() frees UVM's memory. */
	if (buffer_is_uvm(variant->kind)) {
		ASSERT_OK(view_close(&self->buffer, &self->view));
	} else {
		ASSERT_OK(buffer_free(&self->buffer));
		EXPECT_FALSE(pattern_lingers(at, SIZE, getpid() + 1));
	}
	EXPECT_TRUE(eventually(host_read("workers/mapped") == 0));
}

TEST(registers_are_uncached)
{
	struct rm rm;
	struct buffer buffer = start_buffer(_metadata, &rm, BUFFER_DOORBELL, DOORBELL_SIZE);
	struct view view;

	REQUIRE(!access(PTEBITS, R_OK), "needs the ptebits module");
	ASSERT_OK(buffer_alloc(&buffer));
	ASSERT_OK(view_open(&buffer, &view));
	EXPECT_EQ(0, strncmp("UC", cache_type(view.at), 2));
}

/* Natively these mappings would stay, and video memory would show its next owner's data. */
FIXTURE(revoked) {
	struct rm rm;
	struct buffer buffer;
	struct view view;
	int seed;
};

FIXTURE_VARIANT(revoked) {
	enum buffer_kind kind;
};

FIXTURE_VARIANT_ADD(revoked, deviceless) { BUFFER_DEVICELESS };
FIXTURE_VARIANT_ADD(revoked, system) { BUFFER_SYSTEM };
FIXTURE_VARIANT_ADD(revoked, video) { BUFFER_VIDEO };

FIXTURE_SETUP(revoked)
{
	REQUIRE_GUEST();
	self->buffer = start_buffer(_metadata, &self->rm, variant->kind, SIZE);
	self->seed = getpid();
	ASSERT_OK(buffer_alloc(&self->buffer));
	ASSERT_OK(view_open(&self->buffer, &self->view));
	pattern_fill(self->view.at, SIZE, self->seed);
}

FIXTURE_TEARDOWN(revoked)
{
}

/* The old mapping shows neither the old data nor the next buffer's, and reaches neither. */
static void expect_cut_off(struct __test_metadata *_metadata, FIXTURE_DATA(revoked) * self)
{
	struct rm rm;
	struct buffer next = start_buffer(_metadata, &rm, self->buffer.kind, SIZE);
	struct view view;

	EXPECT_FALSE(pattern_lingers(self->view.at, SIZE, self->seed));
	ASSERT_OK(buffer_alloc(&next));
	ASSERT_OK(view_open(&next, &view));
	pattern_fill(view.at, SIZE, self->seed + 1);
	EXPECT_FALSE(pattern_lingers(self->view.at, SIZE, self->seed + 1));
	memset(self->view.at, 0, SIZE);
	EXPECT_TRUE(pattern_holds(view.at, SIZE, self->seed + 1));
}

TEST_F(revoked, by_an_unmap)
{
	struct view other;

	ASSERT_OK(view_open(&self->buffer, &other));
	ASSERT_OK(view_retire(&self->buffer, &self->view));
	expect_cut_off(_metadata, self);
	EXPECT_TRUE(pattern_holds(other.at, SIZE, self->seed));
}

TEST_F(revoked, by_a_free)
{
	ASSERT_OK(buffer_free(&self->buffer));
	expect_cut_off(_metadata, self);
}

TEST_F(revoked, by_a_free_of_the_parent)
{
	ASSERT_OK(rm_free(&self->rm, self->rm.device ?: self->rm.client));
	expect_cut_off(_metadata, self);
}

TEST_F(revoked, by_a_free_of_the_client)
{
	ASSERT_OK(rm_free(&self->rm, self->rm.client));
	expect_cut_off(_metadata, self);
}

TEST_F(revoked, by_closing_the_clients_file)
{
	rm_close(&self->rm);
	EXPECT_TRUE(eventually(!pattern_lingers(self->view.at, SIZE, self->seed)));
	expect_cut_off(_metadata, self);
}

TEST_F(revoked, before_it_is_mapped)
{
	struct view late;

	ASSERT_OK(view_prepare(&self->buffer, &late, 0, SIZE, 0));
	ASSERT_OK(buffer_free(&self->buffer));
	late.at = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, late.fd, 0);
	if (late.at != MAP_FAILED)
		self->view = late;
	expect_cut_off(_metadata, self);
}

/* Two processes must not be able to talk through what they have lost. */
TEST_F(revoked, twice_shows_two_scratch_pages)
{
	struct view other;

	ASSERT_OK(view_open(&self->buffer, &other));
	ASSERT_OK(buffer_free(&self->buffer));
	pattern_fill(self->view.at, PAGE, self->seed + 1);
	EXPECT_FALSE(pattern_lingers(other.at, PAGE, self->seed + 1));
}

struct toucher {
	pthread_t thread;
	char *at;
	bool stop;
};

static void *touch(void *data)
{
	struct toucher *toucher = data;

	for (size_t i = 0; !peek(&toucher->stop); i += PAGE)
		poke(toucher->at + i % SIZE + PAGE - 1, 0);
	return NULL;
}

TEST_F(revoked, while_a_thread_touches_it)
{
	/* KVM is quick to give up on a page of the I/O window, so that gets the most rounds. */
	for (int round = 0; round < (variant->kind == BUFFER_VIDEO ? 200 : 20); round++) {
		struct toucher toucher = {};
		struct view view;

		ASSERT_OK(view_open(&self->buffer, &view));
		toucher.at = view.at;
		ASSERT_EQ(0, pthread_create(&toucher.thread, NULL, touch, &toucher));
		sleep_ms(round % 4);
		ASSERT_OK(view_retire(&self->buffer, &view));
		poke(&toucher.stop, true);
		pthread_join(toucher.thread, NULL);
		EXPECT_FALSE(pattern_lingers(view.at, 8 * PAGE, self->seed));
		munmap(view.at, SIZE);
		close(view.fd);
	}
}

TEST(video_memory_comes_back_after_the_driver_revokes_it)
{
	struct rm rm;
	struct buffer buffer = start_buffer(_metadata, &rm, BUFFER_VIDEO, SIZE);
	struct view one, two;

	REQUIRE_SIM();
	ASSERT_OK(buffer_alloc(&buffer));
	ASSERT_OK(view_open(&buffer, &one));
	ASSERT_OK(view_open(&buffer, &two));
	for (int round = 1; round <= 3; round++) {
		pattern_fill(one.at, SIZE, round);
		ASSERT_TRUE(host_write("sim/revoke", "1"));
		ASSERT_TRUE(pattern_holds(two.at, SIZE, round));
	}
}

TEST(a_private_mapping_is_refused)
{
	struct rm rm;
	struct buffer buffer = start_buffer(_metadata, &rm, BUFFER_DEVICELESS, PAGE);
	struct view view;

	REQUIRE_GUEST();
	ASSERT_OK(buffer_alloc(&buffer));
	ASSERT_OK(view_prepare(&buffer, &view, 0, PAGE, 0));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE, view.fd, 0));
	EXPECT_EQ(EINVAL, errno);
}

/* These want a VM with the least window, 32 MiB. */
FIXTURE(small_window) {
	struct rm rm;
};

FIXTURE_SETUP(small_window)
{
	REQUIRE_VM();
	REQUIRE(host_read("vm/window_size") == 32 * MIB, "needs a window of 32 MiB");
}

FIXTURE_TEARDOWN_PARENT(small_window)
{
	EXPECT_TRUE(nothing_is_held());
}

static void fill_window(struct __test_metadata *_metadata, struct rm *rm, enum buffer_kind kind,
			int least)
{
	struct buffer buffer = start_buffer(_metadata, rm, kind, SIZE);
	struct view views[33];
	int count = 0, status;

	ASSERT_OK(buffer_alloc(&buffer));
	do {
		status = view_open(&buffer, &views[count]);
	} while (!status && ++count < ARRAY_SIZE(views));
	ASSERT_EQ(-ENOSPC, status);
	ASSERT_GE(count, least);

	pattern_fill(views[0].at, SIZE, 1);
	EXPECT_TRUE(pattern_holds(views[count - 1].at, SIZE, 1));
	ASSERT_OK(view_close(&buffer, &views[0]));
	ASSERT_TRUE(eventually(view_open(&buffer, &views[0]) == NV_OK));
	EXPECT_TRUE(pattern_holds(views[0].at, SIZE, 1));
}

/* The ring has the first half of the memory window, and each window has a header. */
TEST_F(small_window, of_memory_fills_up_and_recovers)
{
	fill_window(_metadata, &self->rm, BUFFER_DEVICELESS, 15);
}

TEST_F(small_window, of_io_fills_up_and_recovers)
{
	fill_window(_metadata, &self->rm, BUFFER_VIDEO, 15);
}

static void map_and_unmap(struct __test_metadata *_metadata, FIXTURE_DATA(small_window) * self,
			  int rounds, size_t size)
{
	struct buffer buffers[2];
	long slab = 0, host_slab = 0;

	buffers[0] = start_buffer(_metadata, &self->rm, BUFFER_VIDEO, size);
	buffers[1] = buffers[0];
	buffers[1].kind = BUFFER_SYSTEM;
	ASSERT_OK(buffer_alloc(&buffers[0]));
	ASSERT_OK(buffer_alloc(&buffers[1]));

	for (int round = 0; round < rounds; round++) {
		struct buffer *buffer = &buffers[round % 2];
		struct view view;

		if (round == rounds / 100) {
			slab = read_field("/proc/meminfo", "SUnreclaim:");
			host_slab = host_read("memory/SUnreclaim:");
		}
		ASSERT_OK(view_open(buffer, &view));
		if (round >= 2)
			ASSERT_EQ(round - 2, peek((int *)view.at));
		poke((int *)view.at, round);
		ASSERT_OK(view_close(buffer, &view));
	}

	EXPECT_TRUE(eventually(host_read("vm/extents") == 0));
	EXPECT_EQ(0, host_read("vm/mappings"));
	EXPECT_EQ(0, host_read("workers/mapped"));
	ASSERT_GT(host_slab, 0);
	EXPECT_TRUE(eventually(read_field("/proc/meminfo", "SUnreclaim:") - slab < 4096));
	EXPECT_TRUE(eventually(host_read("memory/SUnreclaim:") - host_slab < 4096));
}

/* That is more than the window has room for, so each kind's extents must be reused. */
TEST_F_TIMEOUT(small_window, lasts_1000_rounds_of_map_and_unmap, 600)
{
	map_and_unmap(_metadata, self, 1000, 128 * KIB);
}

/* A leak of even 64 bytes a round would show. */
TEST_F_TIMEOUT(small_window, lasts_100000_rounds_of_map_and_unmap, 3600)
{
	map_and_unmap(_metadata, self, 100000, PAGE);
}

TEST(a_large_window_is_usable_to_its_end_and_costs_little)
{
	const size_t size = 256 * MIB, count = 120 * GIB / size;
	struct rm rm;
	struct buffer buffer = start_buffer(_metadata, &rm, BUFFER_MANAGED, size);
	long guest_free, host_free;

	REQUIRE_VM();
	REQUIRE(host_read("vm/window_size") >= 128 * GIB, "needs a window of 128 GiB");
	guest_free = read_field("/proc/meminfo", "MemAvailable:");
	host_free = host_read("memory/MemAvailable:");

	/* Managed memory has no pages until they are touched. */
	ASSERT_OK(buffer_alloc(&buffer));
	for (size_t i = 0; i < count; i++) {
		char *at = uvm_map(buffer.uvm, buffer.address + i * size, size);

		ASSERT_NE(NULL, at);
		if (i % 32 == 31)
			poke((size_t *)(at + size - PAGE), i);
	}
	for (size_t i = 31; i < count; i += 32)
		EXPECT_EQ(i, peek((size_t *)(buffer.address + (i + 1) * size - PAGE)));

	/* In KiB, and signed: other programs may free memory meanwhile. */
	EXPECT_LT(guest_free - read_field("/proc/meminfo", "MemAvailable:"), 32L << 10);
	EXPECT_LT(host_free - host_read("memory/MemAvailable:"), 128L << 10);
}

TEST_HARNESS_MAIN
