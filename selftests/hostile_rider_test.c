// SPDX-License-Identifier: GPL-2.0
/* The host's short cuts, by hand: riders, runs of pages, and faults that fill ahead. */
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "lib/stage_harness.h"

#define NV_MAJOR	195
#define RAM_PAGES	(ROGUE_RAM_SIZE / PAGE)
#define HUGE		(2 * MIB)
#define RUN(first, pages)	((first) + ((pages) - 1) * NVB_RUN_PAGE)

ROGUE_FIXTURE(rider);
FIXTURE_VARIANT_ADD(rider, socket) { ROGUE_SOCKET };
FIXTURE_VARIANT_ADD(rider, ring) { ROGUE_RING };

ROGUE_FIXTURE(runs);
FIXTURE_VARIANT_ADD(runs, ring) { ROGUE_RING };

ROGUE_FIXTURE(fault);
FIXTURE_VARIANT_ADD(fault, ring) { ROGUE_RING };

static struct call call;

/* Makes the call with @rider, which the reply's then replaces. */
static int ride(struct rogue *rogue, struct nvb_rider *rider)
{
	struct nvb_rider *sent = call_append(&call, sizeof(*rider));
	struct nvb_header header = call_header(&call, rogue);
	int result;

	*sent = *rider;
	header.arg |= NVB_IOCTL_RIDER;
	result = peer_send(&rogue->peer, &header, call.data);
	call.id = header.id;
	result = result ?: rogue_take(rogue, &call, peer_receive(&rogue->peer));
	*rider = *sent;
	return result;
}

static NVOS21_PARAMETERS *call_new_client(__u32 file)
{
	return call_escape(&call, file, NV_ESC_RM_ALLOC, sizeof(NVOS21_PARAMETERS));
}

TEST_F(rider, opens_the_file_that_the_call_is_made_on)
{
	struct nvb_rider rider = { NVB_RIDER_OPEN, NVB_MINOR_CTL, NVB_PLACE_TARGET };
	NVOS21_PARAMETERS *args = call_new_client(0);

	ASSERT_OK(ride(me, &rider));
	EXPECT_NE(me->ctl, rider.opened);
	me->ctl = rider.opened;
	me->client = args->hObjectNew;
	EXPECT_OK(rogue_ping(me));
}

TEST_F(rider, opens_a_file_to_map_through_and_says_what_mmap_would)
{
	struct nvb_rider rider = { NVB_RIDER_OPEN, NVB_MINOR_CTL,
				   offsetof(nv_ioctl_nvos33_parameters_with_fd, fd) };
	struct nvb_mmap map = { .range.size = 4 * PAGE };
	struct extent extent;

	ASSERT_OK(rogue_alloc(me, &extent, false, 4 * PAGE));
	ASSERT_OK(call_map(&call, me, &extent));
	ASSERT_OK(ride(me, &rider));
	EXPECT_NE(extent.file, rider.opened);
	EXPECT_EQ(rider.opened, rider.mapped);
	ASSERT_EQ(0, rogue_ask(me, NVB_MSG_MMAP, rider.mapped, 0, &map, sizeof(map)));
	EXPECT_EQ(me->peer.reply.arg, rider.offset);
	EXPECT_EQ(0, memcmp(me->peer.payload, &rider.map, sizeof(map)));
}

TEST_F(rider, that_is_malformed_does_nothing)
{
	static const struct nvb_rider riders[] = {
		{ NVB_RIDER_OPEN << 1 },
		{ 0, NVB_MINOR_CTL },
		{ .place = 4 },
		{ .control = 1 },
		{ .opened = 1 },
		{ .map.flags = 1 },
		{ NVB_RIDER_OPEN, NVB_MINOR_CTL, sizeof(NVOS21_PARAMETERS) - 3 },
		{ NVB_RIDER_OPEN, NVB_MINOR_CTL, -4 },
	};
	long files = rogue_vm_get(stage->vm, "files");

	for (size_t i = 0; i < ARRAY_SIZE(riders); i++) {
		struct nvb_rider rider = riders[i];

		call_new_client(me->ctl);
		EXPECT_EQ(-EINVAL, ride(me, &rider))
			TH_LOG("rider %zu", i);
		EXPECT_EQ(0, me->peer.reply.size);
	}
	EXPECT_EQ(-EINVAL, rogue_ask(me, NVB_MSG_IOCTL, me->ctl, NVB_IOCTL_RIDER, call.data,
				     sizeof(struct nvb_rider) - 8));
	EXPECT_EQ(files, rogue_vm_get(stage->vm, "files"));
}

TEST_F(rider, opens_no_more_than_a_request_could)
{
	struct nvb_rider rider = { NVB_RIDER_OPEN, 200, NVB_PLACE_TARGET };

	call_new_client(0);
	EXPECT_EQ(-ENODEV, ride(me, &rider));
	ASSERT_TRUE(peer_vm_set(&stage->vm->vm, "max_files", "1"));
	rider.node = NVB_MINOR_CTL;
	call_new_client(0);
	EXPECT_EQ(-ENFILE, ride(me, &rider));
	ASSERT_TRUE(peer_vm_set(&stage->vm->vm, "max_files", "default"));
}

TEST_F(rider, leaves_no_file_that_the_guest_was_not_told_of)
{
	struct nvb_rider rider = { NVB_RIDER_OPEN, NVB_MINOR_CTL, NVB_PLACE_TARGET };
	long files = rogue_vm_get(stage->vm, "files");

	call_new_client(0);
	call.size = 1 << 20;
	EXPECT_EQ(-EINVAL, ride(me, &rider));
	EXPECT_EQ(0, me->peer.reply.size);
	EXPECT_EQ(files, rogue_vm_get(stage->vm, "files"));
}

TEST_F(rider, registers_the_new_file_with_a_control_file_of_its_own)
{
	struct nvb_rider rider = { NVB_RIDER_OPEN, NVB_MINOR_CTL, NVB_PLACE_TARGET,
				   .control = me->ctl };
	long files = rogue_vm_get(stage->vm, "files");

	call_new_client(0);
	ASSERT_OK(ride(me, &rider));
	/* A client works only through the file that made it, or one registered with that. */
	me->ctl = rider.opened;
	EXPECT_OK(rogue_ping(me));

	rider = (struct nvb_rider){ NVB_RIDER_OPEN, NVB_MINOR_CTL, NVB_PLACE_TARGET,
				    .control = 999999 };
	call_new_client(0);
	EXPECT_EQ(-EINVAL, ride(me, &rider));
	EXPECT_EQ(0, me->peer.reply.size);
	EXPECT_EQ(files + 1, rogue_vm_get(stage->vm, "files"));
}

static int count_gpu_nodes(pid_t worker)
{
	char path[64];
	struct stat node;
	int count = 0;

	for (int fd = 0; fd < 64; fd++) {
		snprintf(path, sizeof(path), "/proc/%d/fd/%d", worker, fd);
		count += !stat(path, &node) && major(node.st_rdev) == NV_MAJOR;
	}
	return count;
}

TEST_F(rider, gives_its_worker_the_vms_gpus_once_and_no_others)
{
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];

	REQUIRE_GPU();
	EXPECT_EQ(0, count_gpu_nodes(me->worker));
	for (int i = 0; i < 2; i++) {
		call_new_client(me->ctl);
		ASSERT_OK(ride(me, &(struct nvb_rider){ .gpus = ~0U }));
		EXPECT_EQ(rm_cards(cards), count_gpu_nodes(me->worker));
	}
}

TEST_F(rider, unpins_its_own_pin_and_no_other_vms)
{
	const __u64 page = 1;
	struct nvb_rider rider = { .pin = stage->pin };

	call_new_client(me->ctl);
	EXPECT_OK(ride(me, &rider));
	EXPECT_EQ(1, rogue_vm_get(stage->neighbour.vm, "pins"));
	ASSERT_EQ(0, rogue_pin(me, &rider.pin, 1, &page, 1));
	call_new_client(me->ctl);
	EXPECT_OK(ride(me, &rider));
	EXPECT_TRUE(eventually(rogue_vm_get(stage->vm, "pins") == 0));
}

static int pin_runs(struct rogue *rogue, __u64 pages, const __u64 *runs, size_t count)
{
	return rogue_ask(rogue, NVB_MSG_PIN, 0, pages, runs, count * sizeof(*runs));
}

TEST_F(runs, lie_in_the_vms_ram_and_in_their_pin)
{
	static const __u64 wrong[] = {
		RUN(RAM_PAGES - 3, 4), RUN(RAM_PAGES, 1), RUN(0, 5), RUN(NVB_RUN_PAGE - 1, 2), -1,
	};

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		EXPECT_EQ(-EINVAL, pin_runs(me, 4, &wrong[i], 1))
			TH_LOG("run %zu", i);
	}
	EXPECT_EQ(0, rogue_vm_get(stage->vm, "pins"));
	EXPECT_EQ(0, pin_runs(me, 4, &(__u64){ RUN(RAM_PAGES - 4, 4) }, 1));
}

/*
 * The host maps few runs from the file, and lays many out by hand. Either way a
 * page of an empty file comes to exist when it is pinned.
 */
TEST_F(runs, are_pinned_and_no_other_pages_whether_long_or_short)
{
	static const size_t lengths[] = { 700, 3 };
	const int ram = stage->vm->ram;

	REQUIRE_GPU();
	ASSERT_OK(rogue_attach(me));
	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		const size_t pages = lengths[i];
		const __u64 runs[] = { RUN(2001, pages), RUN(5, pages) };
		unsigned char present[RAM_PAGES];
		NvHandle memory;

		ASSERT_EQ(0, ftruncate(ram, 0) ?: ftruncate(ram, ROGUE_RAM_SIZE));
		ASSERT_EQ(0, pin_runs(me, 2 * pages, runs, 2));
		memory = call_pinned(&call, me, me->peer.reply.target,
				     2 * pages * PAGE)->data.AllocOsDesc.hMemory;
		ASSERT_OK(rogue_call(me, &call));
		ASSERT_EQ(0, mincore(mmap(NULL, ROGUE_RAM_SIZE, PROT_READ, MAP_SHARED, ram, 0),
				     ROGUE_RAM_SIZE, present));
		for (size_t page = 0; page < RAM_PAGES; page++)
			ASSERT_EQ(page - 2001 < pages || page - 5 < pages, present[page] & 1);
		ASSERT_OK(rogue_free(me, memory));
	}
}

/* As a VMM that is told to align the window maps it. It takes in what lies after the extent. */
static char *view_aligned(const struct extent *extent, size_t size)
{
	char *at = anon_map(size + HUGE);

	at = mmap(at + (-(uintptr_t)at & (HUGE - 1)), size, PROT_READ | PROT_WRITE,
		  MAP_SHARED | MAP_FIXED, stage->vm->windows[extent->window], extent->offset);
	return at == MAP_FAILED ? NULL : at;
}

static void fill_and_revoke(struct __test_metadata *_metadata, struct rogue *rogue, bool video)
{
	const size_t size = HUGE + 64 * KIB;
	struct extent extent;
	long faults;
	char *at;

	ASSERT_OK(rogue_map_new(rogue, &extent, video, size));
	at = view_aligned(&extent, size + PAGE);
	ASSERT_NE(NULL, at);
	faults = rogue_vm_get(stage->vm, "window_faults");
	poke((int *)(at + HUGE / 2), 1);
	pattern_fill(at, size, 1);
	EXPECT_EQ(2, rogue_vm_get(stage->vm, "window_faults") - faults);
	/* The page after it was not filled. */
	peek((int *)(at + size));
	EXPECT_EQ(3, rogue_vm_get(stage->vm, "window_faults") - faults);
	EXPECT_TRUE(pattern_holds(rogue_view(rogue, &extent), size, 1));

	ASSERT_OK(rogue_free(rogue, extent.memory));
	EXPECT_FALSE(pattern_lingers(at, size, 1));
}

TEST_F(fault, brings_2_mib_of_system_memory_until_it_is_freed)
{
	REQUIRE_GPU();
	fill_and_revoke(_metadata, me, false);
}

TEST_F(fault, brings_2_mib_of_video_memory_until_it_is_freed)
{
	REQUIRE_GPU();
	ASSERT_OK(rogue_attach(me));
	fill_and_revoke(_metadata, me, true);
}

TEST_F(fault, takes_no_managed_page_from_the_gpu_but_the_one_that_was_touched)
{
	struct extent extent;
	long pages;

	REQUIRE_GPU();
	ASSERT_OK(rogue_map_managed(me, &extent, UVM_TEST_BASE, HUGE));
	pages = host_read("sim/managed_pages");
	poke((int *)view_aligned(&extent, HUGE), 1);
	EXPECT_LT(host_read("sim/managed_pages") - pages, (long)(HUGE / PAGE));
}

TEST_F(rider, is_advised_against_when_files_or_processes_are_scarce)
{
	struct nvb_window_header *header = rogue_vm_map(stage->vm, NVB_WINDOW_MEMORY, 0, PAGE);
	const __u32 all = NVB_HINT_FILES | NVB_HINT_UVM | NVB_HINT_PROCESSES;

	EXPECT_EQ(all, peek(&header->hints));
	ASSERT_TRUE(peer_vm_set(&stage->vm->vm, "max_files", "1000"));
	EXPECT_EQ(all & ~NVB_HINT_FILES, peek(&header->hints));
	ASSERT_TRUE(peer_vm_set(&stage->vm->vm, "max_processes", "8"));
	EXPECT_EQ(NVB_HINT_UVM, peek(&header->hints));
	ASSERT_TRUE(peer_vm_set(&stage->vm->vm, "max_files", "default"));
	ASSERT_TRUE(peer_vm_set(&stage->vm->vm, "max_processes", "default"));
	EXPECT_EQ(all, peek(&header->hints));
}

TEST_F(rider, is_not_needed_by_a_guest_of_the_first_version)
{
	struct nvb_hello hello = peer_hello();
	struct rogue old;
	struct peer peer;

	hello.min_version = 1;
	hello.max_version = 1;
	ASSERT_EQ(0, peer_connect(&peer, &stage->vm->vm));
	ASSERT_EQ(0, peer_greet(&peer, &hello));
	EXPECT_EQ(1, ((struct nvb_welcome *)peer.payload)->version);
	ASSERT_OK(rogue_join_with(&old, stage->vm, &hello, false));
	EXPECT_OK(rogue_ping(&old));
}

int main(int argc, char **argv)
{
	return run_on_stage(argc, argv);
}
