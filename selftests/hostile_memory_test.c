// SPDX-License-Identifier: GPL-2.0
/* A guest's kernel that reaches for windows, extents and pages that are not its own. */
#include <pthread.h>

#include "lib/stage_harness.h"

#include "lib/site.h"

#define RAM_PAGES	(ROGUE_RAM_SIZE / PAGE)
#define SIZE		(16 * KIB)

ROGUE_FIXTURE(key);
FIXTURE_VARIANT_ADD(key, socket) { ROGUE_SOCKET };

ROGUE_FIXTURE(extent);
FIXTURE_VARIANT_ADD(extent, socket) { ROGUE_SOCKET };
FIXTURE_VARIANT_ADD(extent, ring) { ROGUE_RING };

ROGUE_FIXTURE(pin);
FIXTURE_VARIANT_ADD(pin, socket) { ROGUE_SOCKET };
FIXTURE_VARIANT_ADD(pin, ring) { ROGUE_RING };

static struct call call;

static char *fill(struct __test_metadata *_metadata, struct rogue *rogue,
		  const struct extent *extent, uint64_t seed)
{
	char *at = rogue_view(rogue, extent);

	ASSERT_NE(NULL, at);
	pattern_fill(at, extent->size, seed);
	return at;
}

static void expect_no_windows(struct __test_metadata *_metadata, const struct nvb_hello *hello)
{
	struct nvb_start start = { .flags = NVB_START_RING };
	struct extent extent;
	struct rogue rogue;
	__u32 pin;

	ASSERT_OK(rogue_join_with(&rogue, stage->vm, hello, false));
	EXPECT_EQ(-ENODEV, rogue_map_new(&rogue, &extent, false, SIZE));
	EXPECT_EQ(-ENODEV, rogue_map_managed(&rogue, &extent, UVM_TEST_BASE, SIZE));
	EXPECT_EQ(-EPERM, rogue_pin(&rogue, &pin, 1, NULL, 0));
	EXPECT_EQ(-EPERM, rogue_ask(&rogue, NVB_MSG_RAM, 0, 0, NULL, 0));
	EXPECT_EQ(0, rogue_ask(&rogue, NVB_MSG_START, 0, 0, &start, sizeof(start)));
	EXPECT_EQ(0, rogue.peer.reply.arg);
}

TEST_F(key, that_is_wrong_gives_no_ring_mapping_or_pin_and_evicts_nobody)
{
	struct nvb_hello hello = rogue_hello(stage->neighbour.vm);

	expect_no_windows(_metadata, &hello);
	hello = rogue_hello(stage->vm);
	hello.key[sizeof(hello.key) - 1] ^= 0x80;
	expect_no_windows(_metadata, &hello);
	EXPECT_OK(rogue_ping(me));
}

TEST_F(key, and_the_pool_are_not_read_back_from_the_header)
{
	struct nvb_window_header *header = rogue_vm_map(stage->vm, NVB_WINDOW_MEMORY, 0, PAGE);
	struct nvb_window_header saved = *header;
	struct nvb_hello hello = rogue_hello(stage->vm);
	struct rogue rogue;

	memset(header, 0, sizeof(*header));
	memset(hello.key, 0, sizeof(hello.key));
	EXPECT_EQ(-ENODEV, rogue_join_with(&rogue, stage->vm, &hello, true));
	EXPECT_OK(rogue_join(&rogue, stage->vm, ROGUE_RING));
	*header = saved;
}

TEST_F(key, gives_only_the_windows_that_were_found)
{
	struct nvb_hello hello = rogue_hello(stage->vm);
	struct extent extent;

	hello.windows = ~(1U << NVB_WINDOW_MEMORY);
	ASSERT_OK(rogue_join_with(me, stage->vm, &hello, false));
	EXPECT_EQ(-ENODEV, rogue_map_new(me, &extent, false, SIZE));
	EXPECT_EQ(-ENODEV, peer_start_ring(&me->peer, NULL));
}

TEST_F(key, that_is_right_finds_nothing_of_the_connection_before)
{
	struct nvb_hello hello = rogue_hello(stage->vm);
	struct extent extent;
	struct peer next;
	char *at;

	ASSERT_OK(rogue_map_new(me, &extent, false, SIZE));
	at = fill(_metadata, me, &extent, 1);
	ASSERT_EQ(0, peer_connect(&next, &stage->vm->vm));
	ASSERT_EQ(0, peer_greet(&next, &hello));
	EXPECT_FALSE(pattern_lingers(at, SIZE, 1));
	EXPECT_EQ(-ECONNRESET, rogue_ping(me));
}

TEST_F(extent, of_another_vm_is_not_in_this_window)
{
	const struct extent *theirs[] = { &stage->system, &stage->managed };

	ASSERT_OK(rogue_open_uvm(me, &me->uvm));
	for (size_t i = 0; i < ARRAY_SIZE(theirs); i++) {
		char *at = rogue_view(me, theirs[i]);

		ASSERT_NE(NULL, at);
		EXPECT_FALSE(pattern_lingers(at, STAGE_SIZE, STAGE_SEED));
		memset(at, 0, STAGE_SIZE);
		EXPECT_EQ(-EINVAL, rogue_ask(me, NVB_MSG_RELEASE, me->uvm, theirs[i]->offset,
					     NULL, 0));
	}
	EXPECT_EQ(NULL, rogue_vm_map(stage->vm, NVB_WINDOW_MEMORY, ROGUE_WINDOW_SIZE, PAGE));
	EXPECT_EQ(NULL, rogue_vm_map(stage->vm, NVB_WINDOW_IO, PAGE, ROGUE_WINDOW_SIZE));
}

TEST_F(extent, is_released_only_by_its_own_file_and_offset)
{
	struct extent managed, system;
	char *at, *system_at;
	__u32 other;

	ASSERT_OK(rogue_map_managed(me, &managed, UVM_TEST_BASE, SIZE));
	ASSERT_OK(rogue_map_new(me, &system, false, SIZE));
	ASSERT_OK(rogue_open_uvm(me, &other));
	at = fill(_metadata, me, &managed, 1);
	system_at = fill(_metadata, me, &system, 2);

	const struct { __u32 file; __u64 offset; } wrong[] = {
		{ other, managed.offset },
		{ managed.file, managed.offset + PAGE },
		{ managed.file, managed.offset + 1 },
		{ managed.file, system.offset },
		{ system.file, system.offset },
		{ managed.file, 0 },
		{ managed.file, -PAGE },
	};
	for_each_row(row, wrong) {
		ASSERT_EQ(-EINVAL, rogue_ask(me, NVB_MSG_RELEASE, row->file, row->offset, NULL, 0))
			TH_LOG("row %td", row - wrong);
	}
	EXPECT_TRUE(pattern_holds(at, SIZE, 1));
	EXPECT_TRUE(pattern_holds(system_at, SIZE, 2));

	EXPECT_EQ(0, rogue_ask(me, NVB_MSG_RELEASE, managed.file, managed.offset, NULL, 0));
	EXPECT_EQ(-EINVAL, rogue_ask(me, NVB_MSG_RELEASE, managed.file, managed.offset, NULL, 0));
}

TEST_F(extent, unmaps_nothing_of_the_workers_but_itself)
{
	static const struct nvb_range invalid[] = {
		{ UVM_TEST_BASE, 0 }, { UVM_TEST_BASE + 1, PAGE },
		{ UVM_TEST_BASE, -UVM_TEST_BASE }, { -PAGE, SIZE },
	};
	const struct nvb_range all = { 0, 127 * TIB };
	struct extent one, two;
	char *at;

	ASSERT_OK(rogue_map_managed(me, &one, UVM_TEST_BASE, SIZE));
	ASSERT_OK(rogue_map_managed(me, &two, UVM_TEST_BASE + GIB, SIZE));
	at = fill(_metadata, me, &two, 1);
	for_each_row(range, invalid)
		EXPECT_EQ(-EINVAL, rogue_ask(me, NVB_MSG_MUNMAP, one.file, one.offset, range,
					     sizeof(*range)));
	EXPECT_EQ(0, rogue_ask(me, NVB_MSG_MUNMAP, one.file, one.offset, &all, sizeof(all)));
	EXPECT_TRUE(pattern_holds(at, SIZE, 1));
	EXPECT_OK(rogue_ping(me));
}

/* UVM keeps the ranges of a process that has died. */
TEST_F(extent, of_a_dead_worker_stays_charged_until_its_file_is_closed)
{
	struct nvb_header request = { NVB_MSG_RELEASE };
	struct extent extent;
	long charged;

	ASSERT_OK(rogue_map_managed(me, &extent, UVM_TEST_BASE, SIZE));
	charged = rogue_vm_get(stage->vm, "managed");
	ASSERT_GE(charged, SIZE);
	ASSERT_EQ(0, kill(me->worker, SIGKILL));
	ASSERT_TRUE(eventually(kill(me->worker, 0)));

	request.target = extent.file;
	request.arg = extent.offset;
	ASSERT_EQ(0, peer_call(&me->peer, request, NULL));
	EXPECT_EQ(0, rogue_vm_get(stage->vm, "extents"));
	EXPECT_EQ(charged, rogue_vm_get(stage->vm, "managed"));
	request = (struct nvb_header){ NVB_MSG_CLOSE, .target = extent.file };
	ASSERT_EQ(0, peer_call(&me->peer, request, NULL));
	EXPECT_EQ(0, rogue_vm_get(stage->vm, "managed"));
}

TEST_F(extent, of_managed_memory_lies_only_where_a_guest_may_have_one)
{
	static const struct { struct nvb_mmap map; int result; } rows[] = {
		/* These are free in the worker now, but it maps pages to pin there. */
		{ { { 64 * TIB, SIZE } }, -ENOMEM },
		{ { { 72 * TIB - PAGE, SIZE } }, -ENOMEM },
		{ { { 48 * TIB - PAGE, SIZE } }, -ENOMEM },
		{ { { 0, SIZE } }, -EINVAL },
		{ { { 0, ROGUE_WINDOW_SIZE } }, -EINVAL },
		{ { { TIB, 0 } }, -EINVAL },
		{ { { TIB, SIZE + 1 } }, -EINVAL },
		{ { { -PAGE, SIZE } }, -EINVAL },
		{ { { TIB, -TIB } }, -EINVAL },
		{ { { TIB, ROGUE_WINDOW_SIZE } }, -ENOSPC },
		{ { { TIB, SIZE }, .window = NVB_WINDOW_IO }, -EINVAL },
		{ { { TIB, SIZE }, .flags = NVB_MMAP_WRITABLE }, -EINVAL },
		{ { { UVM_TEST_BASE + PAGE, SIZE } }, -EEXIST },
	};
	struct extent extent;

	ASSERT_OK(rogue_map_managed(me, &extent, UVM_TEST_BASE, SIZE));
	for_each_row(row, rows) {
		EXPECT_EQ(row->result, rogue_ask(me, NVB_MSG_MMAP, me->uvm, 0, &row->map,
						 sizeof(row->map)))
			TH_LOG("row %td", row - rows);
	}
	EXPECT_EQ(1, rogue_vm_get(stage->vm, "extents"));
}

TEST_F(extent, is_no_larger_than_what_the_driver_made_ready)
{
	struct extent extent = { .file = me->ctl, .size = SIZE };

	EXPECT_EQ(-EINVAL, rogue_mmap(me, &extent, 0));
	ASSERT_OK(rogue_map_new(me, &extent, false, SIZE));
	EXPECT_EQ(-EINVAL, rogue_mmap(me, &extent, UVM_TEST_BASE));
	extent.size += PAGE;
	EXPECT_EQ(-ERANGE, rogue_mmap(me, &extent, 0));
	if (!stage->has_gpu)
		return;
	ASSERT_OK(rogue_attach(me));
	ASSERT_OK(rogue_map_new(me, &extent, true, SIZE));
	extent.size += PAGE;
	EXPECT_EQ(-ENXIO, rogue_mmap(me, &extent, 0));
}

TEST_F(extent, that_is_read_only_cannot_be_written_by_the_vmm_either)
{
	struct extent extent = { .device = me->client, .memory = me->next_handle++, .size = PAGE };
	NV_MEMORY_ALLOCATION_PARAMS *params;
	char *at;

	params = call_alloc(&call, me, me->client, extent.memory, NV01_MEMORY_DEVICELESS,
			    sizeof(*params));
	params->size = PAGE;
	params->attr2 = DRF_DEF(OS32, _ATTR2, _PROTECTION_USER, _READ_ONLY);
	ASSERT_OK(rogue_call(me, &call));
	ASSERT_OK(call_map(&call, me, &extent));
	((NVOS33_PARAMETERS *)call.data)->flags = DRF_DEF(OS33, _FLAGS, _ACCESS, _READ_ONLY);
	ASSERT_OK(rogue_call(me, &call));
	ASSERT_OK(rogue_mmap(me, &extent, 0));
	at = rogue_view(me, &extent);
	EXPECT_EQ(0, signal_on_read(at));
	EXPECT_EQ(SIGBUS, signal_on_write(at));
}

enum ending { FREE, FREE_DEVICE, FREE_CLIENT, UNMAP, CLOSE, HANG_UP, NR_ENDINGS };

static int end_mapping(struct rogue *rogue, const struct extent *extent, enum ending ending)
{
	NVOS34_PARAMETERS *unmap;

	switch (ending) {
	case FREE:
		return rogue_free(rogue, extent->memory);
	case FREE_DEVICE:
		return rogue_free(rogue, extent->device);
	case FREE_CLIENT:
		return rogue_free(rogue, rogue->client);
	case UNMAP:
		unmap = call_escape(&call, rogue->ctl, NV_ESC_RM_UNMAP_MEMORY, sizeof(*unmap));
		*unmap = (NVOS34_PARAMETERS){ rogue->client, extent->device, extent->memory,
					      extent->token };
		return rogue_call(rogue, &call) ?: rogue_free(rogue, extent->memory);
	case CLOSE:
		return rogue_close(rogue, rogue->gpu) ?: rogue_close(rogue, rogue->ctl);
	default:
		rogue_leave(rogue);
		return !stage_is_clear();
	}
}

/* Whether a mapping that @rogue has ended shows the neighbour's next video memory. */
static bool shows_the_next_owners(struct __test_metadata *_metadata, struct rogue *rogue,
				  enum ending ending)
{
	struct rogue *neighbour = &stage->neighbour;
	struct extent mine, theirs;
	bool shows;
	char *at;

	ASSERT_OK(rogue_attach(rogue));
	ASSERT_OK(rogue_map_new(rogue, &mine, true, SIZE));
	at = fill(_metadata, rogue, &mine, 1);
	ASSERT_OK(end_mapping(rogue, &mine, ending));

	ASSERT_OK(rogue_map_new(neighbour, &theirs, true, SIZE));
	munmap(fill(_metadata, neighbour, &theirs, 2), SIZE);
	shows = pattern_lingers(at, SIZE, 2);
	EXPECT_OK(rogue_free(neighbour, theirs.memory));
	EXPECT_OK(rogue_close(neighbour, theirs.file));
	return shows;
}

TEST_F(extent, of_video_memory_never_shows_its_next_owners_data)
{
	struct rogue native;

	REQUIRE_SIM();
	REQUIRE_GPU();
	for (enum ending ending = FREE; ending < NR_ENDINGS; ending++) {
		if (ending) {
			me->client = 0;
			ASSERT_OK(rogue_open(me, NVB_MINOR_CTL, &me->ctl));
			ASSERT_OK(rogue_new_client(me, me->ctl, &me->client));
		}
		EXPECT_FALSE(shows_the_next_owners(_metadata, me, ending))
			TH_LOG("ending %d", ending);
	}
	ASSERT_OK(rogue_join_natively(&native));
	EXPECT_TRUE(shows_the_next_owners(_metadata, &native, FREE));
}

static uint64_t *touched;

static void *keep_touching(void *unused)
{
	for (size_t i = 0;; i++)
		peek(peek(&touched) + i % (SIZE / PAGE) * (PAGE / 8));
	return NULL;
}

/* A fault that found the page before the free must not put it in the window after. */
TEST_F(extent, that_is_touched_during_its_free_keeps_no_page)
{
	pthread_t thread;

	for (int i = 0; i < 10; i++) {
		struct extent extent;
		uint64_t *at;

		ASSERT_OK(rogue_map_new(me, &extent, false, SIZE));
		munmap(fill(_metadata, me, &extent, 1), SIZE);
		at = rogue_view(me, &extent);
		call_free(&call, me, extent.memory);
		ASSERT_EQ(0, rogue_send(me, &call));
		poke(&touched, at);
		if (!i)
			ASSERT_EQ(0, pthread_create(&thread, NULL, keep_touching, NULL));
		ASSERT_OK(rogue_take(me, &call, peer_receive(&me->peer)));
		ASSERT_FALSE(pattern_lingers(at, SIZE, 1));
	}
}

static int give(struct rogue *rogue, __u64 pin, size_t size)
{
	call_pinned(&call, rogue, pin, size);
	return rogue_call(rogue, &call);
}

TEST_F(pin, names_only_pages_of_the_vms_ram)
{
	static const __u64 outside[] = { RAM_PAGES, 1ULL << 32, 1ULL << 52, -1 };
	__u32 pin;

	for_each_row(page, outside) {
		const __u64 pages[] = { 0, *page, 1 };

		EXPECT_EQ(-EINVAL, rogue_pin(me, &pin, 3, pages, 3));
		EXPECT_EQ(-EINVAL, give(me, pin, 3 * PAGE));
	}
}

TEST_F(pin, has_just_the_pages_that_it_declared)
{
	const __u64 pages[] = { 3, 1, RAM_PAGES - 1 };
	__u32 pin;

	EXPECT_EQ(-EINVAL, rogue_pin(me, &pin, 0, NULL, 0));
	EXPECT_EQ(-EINVAL, rogue_pin(me, &pin, 2, pages, 3));
	ASSERT_EQ(0, rogue_pin(me, &pin, 3, pages, 2));
	EXPECT_EQ(-EINVAL, rogue_ask(me, NVB_MSG_PIN_PAGES, pin, 0, pages, 2 * sizeof(*pages)));
	EXPECT_EQ(-EINVAL, give(me, pin, 3 * PAGE));

	ASSERT_EQ(0, rogue_pin(me, &pin, 3, pages, 3));
	EXPECT_EQ(-EINVAL, give(me, pin, 3 * PAGE + 1));
	ASSERT_EQ(0, rogue_pin(me, &pin, 3, pages, 3));
	EXPECT_EQ(-EINVAL, give(me, pin, 0));
}

/* A status, good or bad, is the driver's: with no GPU it pins the pages and then fails. */
TEST_F(pin, serves_one_call)
{
	const __u64 page = 1;
	__u32 pin;

	ASSERT_EQ(0, rogue_pin(me, &pin, 1, &page, 1));
	ASSERT_GE(give(me, pin, PAGE), 0);
	EXPECT_EQ(-EINVAL, give(me, pin, PAGE));
}

/* The driver would pin whatever the worker has at such an address. */
TEST_F(pin, cannot_be_an_address_or_another_vms)
{
	const __u64 page = 1;
	__u32 pin;

	ASSERT_EQ(0, rogue_pin(me, &pin, 1, &page, 1));
	ASSERT_NE(stage->pin, pin);

	const __u64 wrong[] = { 0, stage->pin, 48 * TIB, 1ULL << 32 | pin };

	for_each_row(id, wrong) {
		call_pinned(&call, me, *id, PAGE);
		EXPECT_EQ(NV_ERR_INVALID_ADDRESS, rogue_refusal(me, &call));
	}
}

TEST_F(pin, stops_at_twice_the_vms_ram)
{
	__u32 pin;

	EXPECT_EQ(-ENOMEM, rogue_pin(me, &pin, -1, NULL, 0));
	EXPECT_EQ(-ENOMEM, rogue_pin(me, &pin, 1ULL << 61, NULL, 0));
	ASSERT_EQ(0, rogue_pin(me, &pin, 2 * RAM_PAGES, NULL, 0));
	EXPECT_EQ(-ENOMEM, rogue_pin(me, &pin, 1, NULL, 0));
}

TEST_F(pin, fails_if_the_ram_file_has_shrunk_since)
{
	const __u64 pages[] = { RAM_PAGES - 2, RAM_PAGES - 1 };
	__u32 pin;

	ASSERT_EQ(0, rogue_pin(me, &pin, 2, pages, 2));
	ASSERT_EQ(0, ftruncate(stage->vm->ram, ROGUE_RAM_SIZE - PAGE));
	EXPECT_EQ(-EFAULT, give(me, pin, 2 * PAGE));
	ASSERT_EQ(0, ftruncate(stage->vm->ram, ROGUE_RAM_SIZE));
}

TEST_F(pin, probes_only_the_vms_own_ram)
{
	static const __u64 outside[] = { ROGUE_RAM_SIZE - 8, ROGUE_RAM_SIZE, 1ULL << 63, -8 };
	struct nvb_ram_probe probe = { .token = "the neighbour's" };

	ASSERT_EQ(16, pwrite(stage->neighbour.vm->ram, probe.token, 16, 0));
	EXPECT_EQ(-ENODEV, rogue_ask(me, NVB_MSG_RAM, 0, 0, &probe, sizeof(probe)));
	memset(probe.token, 0, sizeof(probe.token));
	EXPECT_EQ(0, rogue_ask(me, NVB_MSG_RAM, 0, 0, &probe, sizeof(probe)));
	for_each_row(offset, outside) {
		probe.offset = *offset;
		EXPECT_EQ(-ENODEV, rogue_ask(me, NVB_MSG_RAM, 0, 0, &probe, sizeof(probe)));
	}
}

/* Otherwise a guest could pin without limit, by giving each pin back at once. */
TEST_F(pin, stays_charged_while_the_driver_has_its_pages)
{
	const __u64 page = 1;
	NvHandle memory;
	__u32 pin;

	REQUIRE_GPU();
	ASSERT_OK(rogue_attach(me));
	ASSERT_EQ(0, rogue_pin(me, &pin, 1, &page, 1));
	memory = call_pinned(&call, me, pin, PAGE)->data.AllocOsDesc.hMemory;
	ASSERT_OK(rogue_call(me, &call));
	ASSERT_EQ(0, rogue_ask(me, NVB_MSG_UNPIN, pin, 0, NULL, 0));

	/* This reply comes by the socket, behind any notice. */
	EXPECT_EQ(-EBADF, rogue_ask(me, NVB_MSG_END, pin, 0, NULL, 0));
	EXPECT_EQ(0, me->peer.unpinned);
	EXPECT_EQ(1, rogue_vm_get(stage->vm, "pinned_pages"));
	ASSERT_OK(rogue_free(me, memory));
	EXPECT_TRUE(eventually(rogue_vm_get(stage->vm, "pinned_pages") == 0));
}

int main(int argc, char **argv)
{
	return run_on_stage(argc, argv);
}
