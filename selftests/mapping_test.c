// SPDX-License-Identifier: GPL-2.0
/* Whatever a process may do to a mapping natively, it may do in a guest. */
#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/uio.h>

#include "lib/rm_harness.h"

#define SIZE	(64 * KIB)
#define RW	(PROT_READ | PROT_WRITE)

FIXTURE(mapping) {
	struct rm rm;
	struct buffer buffer;
	struct view view;
};

FIXTURE_VARIANT(mapping) {
	enum buffer_kind kind;
};

FIXTURE_VARIANT_ADD(mapping, deviceless) { BUFFER_DEVICELESS };
FIXTURE_VARIANT_ADD(mapping, system) { BUFFER_SYSTEM };
FIXTURE_VARIANT_ADD(mapping, video) { BUFFER_VIDEO };
FIXTURE_VARIANT_ADD(mapping, managed) { BUFFER_MANAGED };

FIXTURE_SETUP(mapping)
{
	self->buffer = start_buffer(_metadata, &self->rm, variant->kind, SIZE);
	ASSERT_OK(buffer_alloc(&self->buffer));
	ASSERT_OK(view_open(&self->buffer, &self->view));
	pattern_fill(self->view.at, SIZE, 1);
}

/* Each test exits with all still mapped, and the next process must find nothing held. */
FIXTURE_TEARDOWN_PARENT(mapping)
{
	EXPECT_TRUE(nothing_is_held());
}

TEST_F(mapping, goes_where_map_fixed_says)
{
	char *area = anon_map(3 * SIZE), *middle = area + SIZE;
	struct view view;

	memset(area, 0x5a, 3 * SIZE);
	if (variant->kind == BUFFER_MANAGED) {
		ASSERT_EQ(middle, uvm_map(self->buffer.uvm, (uintptr_t)middle, SIZE));
		pattern_fill(middle, SIZE, 1);
	} else {
		ASSERT_OK(view_prepare(&self->buffer, &view, 0, SIZE, 0));
		ASSERT_EQ(middle, mmap(middle, SIZE, RW, MAP_SHARED | MAP_FIXED, view.fd, 0));
	}
	EXPECT_TRUE(pattern_holds(middle, SIZE, 1));
	EXPECT_TRUE(all_bytes_are(area, SIZE, 0x5a));
	EXPECT_TRUE(all_bytes_are(middle + SIZE, SIZE, 0x5a));

	/* libcuda unmaps by mapping over. */
	ASSERT_EQ(middle, mmap(middle, SIZE, RW, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0));
	EXPECT_TRUE(all_bytes_are(middle, SIZE, 0));
	EXPECT_TRUE(pattern_holds(self->view.at, SIZE, 1));
}

TEST_F(mapping, keeps_the_rest_after_a_partial_munmap)
{
	char *at = self->view.at, *expected = anon_map(SIZE);

	pattern_fill(expected, SIZE, 1);
	ASSERT_EQ(0, munmap(at, PAGE));
	ASSERT_EQ(0, munmap(at + 4 * PAGE, 2 * PAGE));
	ASSERT_EQ(0, munmap(at + SIZE - PAGE, PAGE));
	for (size_t offset = 0; offset < SIZE; offset += PAGE) {
		bool gone = !offset || offset == 4 * PAGE || offset == 5 * PAGE ||
			    offset == SIZE - PAGE;

		ASSERT_EQ(gone ? SIGSEGV : 0, signal_on_read(at + offset));
		if (!gone)
			EXPECT_EQ(0, memcmp(at + offset, expected + offset, PAGE));
	}
}

TEST_F(mapping, obeys_mprotect)
{
	char *at = self->view.at;

	ASSERT_EQ(0, mprotect(at + PAGE, PAGE, PROT_READ));
	ASSERT_EQ(0, mprotect(at + 2 * PAGE, PAGE, PROT_NONE));
	EXPECT_EQ(0, signal_on_read(at + PAGE));
	EXPECT_EQ(SIGSEGV, signal_on_write(at + PAGE));
	EXPECT_EQ(SIGSEGV, signal_on_read(at + 2 * PAGE));

	ASSERT_EQ(0, mprotect(at, SIZE, RW));
	EXPECT_TRUE(pattern_holds(at, SIZE, 1));
	pattern_fill(at, SIZE, 2);
	EXPECT_TRUE(pattern_holds(at, SIZE, 2));
}

TEST_F(mapping, outlives_its_descriptor)
{
	ASSERT_EQ(0, close(variant->kind == BUFFER_MANAGED ? self->buffer.uvm : self->view.fd));
	sleep_ms(QUIET_MS);
	EXPECT_TRUE(pattern_holds(self->view.at, SIZE, 1));
	pattern_fill(self->view.at, SIZE, 2);
	EXPECT_TRUE(pattern_holds(self->view.at, SIZE, 2));
}

TEST_F(mapping, serves_read_and_write)
{
	int file = memfd_create("mapping", 0);
	char *copy = anon_map(SIZE);
	struct buffer fresh = self->buffer;
	struct view untouched;

	ASSERT_EQ(SIZE, write(file, self->view.at, SIZE));
	ASSERT_EQ(SIZE, pread(file, copy, SIZE, 0));
	EXPECT_TRUE(pattern_holds(copy, SIZE, 1));

	/* Here the kernel is the first to touch each page. */
	ASSERT_OK(buffer_alloc(&fresh));
	ASSERT_OK(view_open(&fresh, &untouched));
	ASSERT_EQ(SIZE, pread(file, untouched.at, SIZE, 0));
	EXPECT_TRUE(pattern_holds(untouched.at, SIZE, 1));
}

TEST_F(mapping, holds_the_parameters_of_a_driver_call)
{
	NV0000_CTRL_GPU_GET_ATTACHED_IDS_PARAMS ids;
	char *straddling = self->view.at + PAGE - 16;

	ASSERT_OK(rm_control(&self->rm, self->rm.client, RM_PING, &ids, sizeof(ids)));
	ASSERT_OK(rm_control(&self->rm, self->rm.client, RM_PING, straddling, sizeof(ids)));
	EXPECT_EQ(0, memcmp(&ids, straddling, sizeof(ids)));
}

static int overwrite(char *at)
{
	if (signal_on_read(at))
		return SIGSEGV;
	if (!pattern_holds(at, SIZE, 1))
		return 1;
	pattern_fill(at, SIZE, 2);
	return 0;
}

/* But for managed memory, which a child does not get. */
TEST_F(mapping, is_shared_with_a_child)
{
	bool managed = variant->kind == BUFFER_MANAGED;

	EXPECT_EQ(managed ? SIGSEGV : 0, reap(spawn(overwrite(self->view.at))));
	EXPECT_TRUE(pattern_holds(self->view.at, SIZE, managed ? 1 : 2));
}

static int use_as_orphan(struct buffer *buffer, struct view *view, pid_t parent)
{
	if (!eventually(getppid() != parent))
		return 1;
	sleep_ms(QUIET_MS);
	if (rm_ping(buffer->rm))
		return 2;
	if (buffer->kind == BUFFER_MANAGED) {
		view->at = uvm_map(buffer->uvm, buffer->address + SIZE, SIZE);
		if (!view->at)
			return 3;
	} else if (!pattern_holds(view->at, SIZE / 2, 3)) {
		return 4;
	}
	pattern_fill(view->at, SIZE, 4);
	return pattern_holds(view->at, SIZE, 4) ? 0 : 5;
}

static int map_fork_and_exit(enum buffer_kind kind)
{
	struct rm rm;
	struct buffer buffer = { &rm, kind, SIZE, NVOS32_ATTR_COHERENCY_CACHED };
	pid_t parent = getpid();
	struct view view;

	if (rm_open(&rm) || (buffer_needs_gpu(kind) && rm_attach(&rm)) || buffer_alloc(&buffer) ||
	    view_open(&buffer, &view))
		return 1;

	/* The child is the first to touch the second half. */
	pattern_fill(view.at, SIZE / 2, 3);
	return spawn(use_as_orphan(&buffer, &view, parent)) < 0;
}

TEST_F(mapping, stays_with_a_child_when_the_parent_exits)
{
	int status;

	ASSERT_EQ(0, prctl(PR_SET_CHILD_SUBREAPER, 1));
	ASSERT_EQ(0, reap(spawn(map_fork_and_exit(variant->kind))));
	ASSERT_GT(wait(&status), 0);
	EXPECT_EQ(0, status);
}

TEST_F(mapping, moves_with_mremap)
{
	char *to = anon_map(SIZE);
	char *at = mremap(self->view.at, SIZE, SIZE, MREMAP_MAYMOVE | MREMAP_FIXED, to);

	/* Managed memory has one address. Moved, it must not take the process or the VM down. */
	if (variant->kind == BUFFER_MANAGED) {
		EXPECT_NE(0, signal_on_read(to));
		return;
	}
	ASSERT_EQ(to, at);
	EXPECT_TRUE(pattern_holds(at, SIZE, 1));
	EXPECT_EQ(MAP_FAILED, mremap(at, SIZE, 2 * SIZE, MREMAP_MAYMOVE));
}

FIXTURE(rm_mapping) {
	struct rm rm;
	struct buffer buffer;
};

FIXTURE_VARIANT(rm_mapping) {
	enum buffer_kind kind;
};

FIXTURE_VARIANT_ADD(rm_mapping, deviceless) { BUFFER_DEVICELESS };
FIXTURE_VARIANT_ADD(rm_mapping, system) { BUFFER_SYSTEM };
FIXTURE_VARIANT_ADD(rm_mapping, video) { BUFFER_VIDEO };

FIXTURE_SETUP(rm_mapping)
{
	self->buffer = start_buffer(_metadata, &self->rm, variant->kind, SIZE);
	ASSERT_OK(buffer_alloc(&self->buffer));
}

FIXTURE_TEARDOWN_PARENT(rm_mapping)
{
	EXPECT_TRUE(nothing_is_held());
}

TEST_F(rm_mapping, may_cover_part_of_a_buffer)
{
	struct view whole, part;
	char *at;

	ASSERT_OK(view_open(&self->buffer, &whole));
	pattern_fill(whole.at, SIZE, 1);
	ASSERT_OK(view_open_part(&self->buffer, &part, 3 * PAGE, 2 * PAGE));
	EXPECT_EQ(0, memcmp(whole.at + 3 * PAGE, part.at, 2 * PAGE));
	EXPECT_OK(view_close(&self->buffer, &part));

	/* The caller learns from the token where in the page its bytes start. */
	ASSERT_OK(view_prepare(&self->buffer, &part, PAGE + 256, 512, 0));
	EXPECT_EQ(256, (uintptr_t)part.token % PAGE);
	at = mmap(NULL, PAGE, RW, MAP_SHARED, part.fd, 0);
	ASSERT_NE(MAP_FAILED, at);
	EXPECT_EQ(0, memcmp(whole.at + PAGE + 256, at + 256, 512));
	EXPECT_OK(view_retire(&self->buffer, &part));
}

TEST(a_mapping_may_be_renamed)
{
	struct rm rm;
	struct buffer buffer = start_buffer(_metadata, &rm, BUFFER_SYSTEM, SIZE);
	NVOS56_PARAMETERS args;
	struct view view;

	ASSERT_OK(buffer_alloc(&buffer));
	ASSERT_OK(view_open(&buffer, &view));
	args = (NVOS56_PARAMETERS){ rm.client, rm.device, buffer.memory, view.token, view.at };
	ASSERT_OK(rm_escape(rm.ctl, NV_ESC_RM_UPDATE_DEVICE_MAPPING_INFO, &args, sizeof(args)));
	ASSERT_OK(args.status);
	EXPECT_FAILS_ALIKE("the old name", view_retire(&buffer, &view));
	view.token = view.at;
	EXPECT_OK(view_retire(&buffer, &view));
}

static int mmap_error(int fd, size_t size, off_t offset)
{
	return mmap(NULL, size, RW, MAP_SHARED, fd, offset) == MAP_FAILED ? -errno : 0;
}

TEST_F(rm_mapping, fails_when_asked_wrongly)
{
	struct buffer missing = self->buffer;
	struct view view;

	missing.memory = RM_NO_HANDLE;
	EXPECT_FAILS_ALIKE("no object", view_prepare(&missing, &view, 0, PAGE, 0));
	EXPECT_FAILS_ALIKE("no length", view_prepare(&self->buffer, &view, 0, 0, 0));
	EXPECT_FAILS_ALIKE("past the end", view_prepare(&self->buffer, &view, 0, GIB, 0));
	EXPECT_FAILS_ALIKE("wrapping", view_prepare(&self->buffer, &view, -PAGE, 2 * PAGE, 0));
	EXPECT_FAILS_ALIKE("mmap unprepared", mmap_error(rm_open_ctl(), PAGE, 0));

	ASSERT_OK(view_prepare(&self->buffer, &view, 0, SIZE, 0));
	EXPECT_FAILS_ALIKE("mmap at an offset", mmap_error(view.fd, PAGE, PAGE));
	EXPECT_FAILS_ALIKE("mmap too much", mmap_error(view.fd, 64 * SIZE, 0));
	EXPECT_OK(mmap_error(view.fd, SIZE, 0));
	EXPECT_OK(view_retire(&self->buffer, &view));
	EXPECT_FAILS_ALIKE("unmap twice", view_retire(&self->buffer, &view));
}

/* In a guest, a write that got through to a read-only page would stop the VM. */
static void check_read_only(struct __test_metadata *_metadata, char *at)
{
	struct iovec from = { "x", 1 }, to = { at, 1 };
	int zero = open("/dev/zero", O_RDONLY), mem = open("/proc/self/mem", O_RDWR);

	EXPECT_EQ(0, signal_on_read(at));
	EXPECT_EQ(SIGSEGV, signal_on_write(at));
	EXPECT_EQ(SIGSEGV, signal_on_write(at + SIZE - PAGE));
	EXPECT_EQ(-1, mprotect(at, SIZE, RW));
	EXPECT_EQ(EACCES, errno);
	EXPECT_EQ(-1, read(zero, at, 1));
	EXPECT_EQ(-1, process_vm_writev(getpid(), &from, 1, &to, 1, 0));
	EXPECT_EQ(-1, pwrite(mem, "x", 1, (off_t)at));
}

TEST(read_only_memory_cannot_be_written)
{
	struct rm rm;
	struct buffer buffer = start_buffer(_metadata, &rm, BUFFER_DEVICELESS, SIZE);
	struct view view;

	buffer.read_only = true;
	ASSERT_OK(buffer_alloc(&buffer));
	EXPECT_FAILS_ALIKE("for writing", view_prepare(&buffer, &view, 0, SIZE, 0));
	ASSERT_OK(view_prepare(&buffer, &view, 0, SIZE,
			       DRF_DEF(OS33, _FLAGS, _ACCESS, _READ_ONLY)));

	/*
	 * Asked for more, the driver silently takes the right to write away. But it
	 * has filled the page tables by then, so only a guest enforces that.
	 */
	view.at = mmap(NULL, SIZE, in_guest() ? RW : PROT_READ, MAP_SHARED, view.fd, 0);
	ASSERT_NE(MAP_FAILED, view.at);
	check_read_only(_metadata, view.at);
}

TEST(the_doorbell_page_is_mapped_write_only)
{
	struct rm rm;
	struct buffer buffer = start_buffer(_metadata, &rm, BUFFER_DOORBELL, DOORBELL_SIZE);
	struct view view;

	ASSERT_OK(buffer_alloc(&buffer));
	ASSERT_OK(view_prepare(&buffer, &view, 0, DOORBELL_SIZE,
			       DRF_DEF(OS33, _FLAGS, _ACCESS, _WRITE_ONLY)));
	view.at = mmap(NULL, DOORBELL_SIZE, PROT_WRITE, MAP_SHARED, view.fd, 0);
	ASSERT_NE(MAP_FAILED, view.at);

	/* A stray ring only makes the GPU look at a channel that has no new work. */
	EXPECT_EQ(0, signal_on_write(view.at + 0x90));
	EXPECT_OK(view_close(&buffer, &view));
}

TEST_HARNESS_MAIN
