// SPDX-License-Identifier: GPL-2.0
/* Tests that memory is charged until its last reference goes, and what a VM is told of it. */
#include "calls.h"

#define MIB		(1L << 20)
#define QUOTA		(64 * MIB)

/* In the parameters of the classes of memory. */
#define FLAGS_AT	(PARAMS + 8)
#define ATTR2_AT	(PARAMS + 28)
#define SIZE_AT		(PARAMS + 64)

#define CLASS_GROUP	0xa06c
#define CLASS_CHANNEL	0xc56f
#define CLASS_SPACE	0x90f1
#define CLASS_VIRTUAL	0x50a0
#define UVM_ADDRESS	0x200000000ULL

/* The page tables of a mapping that touches @n aligned blocks of 2 MiB, within 512 MiB. */
#define TABLES(n)	((n) * (4096L + 256) + 4 * 4096)

static struct op *op_memory(struct guest *g, u32 c, u32 parent, u32 handle, u32 class, u64 size)
{
	struct op *op = op_alloc(g, c, parent, handle, class);

	SENT64(op, SIZE_AT) = size;
	return op;
}

static struct op *op_video(struct guest *g, u32 c, u32 handle, u64 size)
{
	return op_memory(g, c, DEVICE, handle, CLASS_VIDEO_MEMORY, size);
}

/* The client has a DEVICE, and 8 MiB of MEMORY on it. */
static u32 client_with_video(struct guest *g)
{
	u32 c = make_client(g).handle;

	set_limit(g, VIDEO, QUOTA);
	must_run(op_video(g, c, MEMORY, 8 * MIB));
	return c;
}

static void an_allocation_past_the_quota_is_out_of_memory(struct kunit *test)
{
	static const u64 too_much[] = { QUOTA - 8 * MIB + 1, BIT_ULL(63), U64_MAX - 4095, U64_MAX };
	struct guest *g = first_guest(test);
	u32 i, c = client_with_video(g);

	for (i = 0; i < ARRAY_SIZE(too_much); i++)
		KUNIT_EXPECT_EQ(test, op_run(op_video(g, c, OTHER, too_much[i])), NV_ERR_NO_MEMORY);
	must_run(op_video(g, c, OTHER, QUOTA - 8 * MIB));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), QUOTA);
	must_run(op_free(g, c, DEVICE));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 0);
}

static void the_most_is_reserved_and_the_rest_given_back(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *op = op_forward(op_video(g, c, MEMORY, 1));

	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 2 * MIB);
	DATA64(op, SIZE_AT) = 4096;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 65536);

	op = op_video(g, c, OTHER, 1);
	SENT(op, ATTR2_AT) = 2 << 20;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 65536 + 512 * MIB);
	op_finish(op, NV_ERR_NO_MEMORY);
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 65536);
}

static void calls_that_overlap_cannot_share_the_last_room(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 a = client_with_video(g), b = make_client(g).handle;
	struct op *first = op_forward(op_video(g, a, OTHER, 40 * MIB));

	KUNIT_EXPECT_EQ(test, op_run(op_video(g, b, OTHER, 40 * MIB)), NV_ERR_NO_MEMORY);
	op_finish(first, NV_OK);
}

static void each_gpu_has_the_whole_quota(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_video(g);
	struct op *device = op_alloc(g, c, c, UNKNOWN, CLASS_DEVICE);

	SENT(device, PARAMS) = 1;
	must_run(device);
	must_run(op_alloc(g, c, UNKNOWN, SUBDEVICE, CLASS_SUBDEVICE));
	must_run(op_memory(g, c, SUBDEVICE, OTHER, CLASS_VIDEO_MEMORY, QUOTA));
	KUNIT_EXPECT_EQ(test, g->vm->state.use[0].video, 8 * MIB);
	KUNIT_EXPECT_EQ(test, g->vm->state.use[1].video, QUOTA);
}

static struct op *op_heap(struct guest *g, u32 c, u32 handle, u32 flags, u32 location)
{
	struct op *op = op_new(g, 0x4a, 184, 184, 20);

	SENT(op, 0) = c;
	SENT(op, 4) = DEVICE;
	SENT(op, 8) = 2;
	SENT(op, 44) = handle;
	SENT(op, 52) = flags;
	SENT(op, 56) = location << 25;
	SENT64(op, 88) = 4 * MIB;
	return op;
}

static void every_way_to_allocate_is_charged_to_its_own_kind(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 location, c = make_client(g).handle;
	struct op *op;

	must_run(op_heap(g, c, 0x100, 0x80000, 0));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO) + held(g, SYSTEM), 0);
	for (location = 0; location < 4; location++)
		must_run(op_heap(g, c, 0x101 + location, 0, location));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 4 * MIB);
	KUNIT_EXPECT_EQ(test, held(g, SYSTEM), 12 * MIB);

	must_run(op_memory(g, c, DEVICE, MEMORY, CLASS_SYSTEM_MEMORY, MIB / 2 + 1));
	/* This call gives the offset of the last byte, which here begins a third page. */
	op = op_alloc_memory(g, c, OTHER, CLASS_SYSTEM_MEMORY, file_open(g, NVB_MINOR_CTL));
	SENT64(op, 32) = 8192;
	must_run(on_file(op, gpu_file(g)));
	KUNIT_EXPECT_EQ(test, held(g, SYSTEM), 13 * MIB + 16384);
	set_limit(g, SYSTEM, 14 * MIB);
	KUNIT_EXPECT_EQ(test, op_run(op_heap(g, c, 0x200, 0, 1)), NV_ERR_NO_MEMORY);
}

static void a_guest_cannot_choose_a_physical_address(struct kunit *test)
{
	const u32 placed = 0x10 | 0x20000;
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *op = op_video(g, c, MEMORY, MIB);

	SENT(op, FLAGS_AT) = placed;
	KUNIT_EXPECT_EQ(test, DATA(op_forward(op), FLAGS_AT), 0);
	op_finish(op, NV_OK);
	op = op_forward(op_heap(g, c, OTHER, placed, 0));
	KUNIT_EXPECT_EQ(test, DATA(op, 52), 0);
	op_finish(op, NV_OK);
	op = op_forward(op_heap(g, c, UNKNOWN, placed | 0x80000, 0));
	KUNIT_EXPECT_EQ(test, DATA(op, 52) & placed, placed);
}

static void a_duplicate_keeps_the_charge(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 a = client_with_video(g), b = bare_client(g).handle;

	must_run(op_dup(g, b, MEMORY, a, MEMORY));
	must_run(op_dup(g, b, OTHER, b, MEMORY));
	must_run(op_free(g, a, a));
	must_run(op_free(g, b, MEMORY));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 8 * MIB);
	must_run(op_free(g, b, OTHER));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 0);
}

static void an_export_and_its_import_keep_the_charge(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 a = client_with_video(g), b = make_client(g).handle, file = file_open(g, NVB_MINOR_CTL);

	must_run(op_export(g, a, MEMORY, file));
	must_run(op_free(g, a, a));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 8 * MIB);
	must_run(op_import(g, b, OTHER, file));
	file_close(g, file);
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 8 * MIB);
	must_run(op_free(g, b, OTHER));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 0);
}

/* Offsets and sizes are in MiB from UVM_ADDRESS. */
static struct op *at_range(struct op *op, u64 offset, u64 size)
{
	SENT64(op, 0) = UVM_ADDRESS + offset * MIB;
	SENT64(op, 8) = size * MIB;
	return op;
}

static struct op *op_uvm_map(struct guest *g, u32 uvm, u32 c, u32 memory, u64 offset, u64 size,
			     u32 gpus)
{
	struct op *op = at_range(op_uvm(g, uvm, 0x21, 1200, 1196), offset, size);
	u32 i;

	for (i = 0; i < gpus; i++)
		memcpy(op->request + 24 + 36 * i, fixture_gpus[i].uuid, NVB_UUID_SIZE);
	SENT(op, 1176) = gpus;
	SENT(op, 1188) = c;
	SENT(op, 1192) = memory;
	return op;
}

static void uvm_map(struct guest *g, u32 uvm, u32 c, u32 memory, u64 offset, u64 size, u32 gpus)
{
	must_run(op_uvm_map(g, uvm, c, memory, offset, size, gpus));
}

static struct op *op_uvm_unmap(struct guest *g, u32 uvm, u64 offset, u64 size, u32 gpu)
{
	struct op *op = at_range(op_uvm(g, uvm, 0x42, 40, 32), offset, size);

	memcpy(op->request + 16, fixture_gpus[gpu].uuid, NVB_UUID_SIZE);
	return op;
}

static void a_uvm_mapping_keeps_the_charge_until_every_gpu_has_lost_all_of_it(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_video(g), uvm = file_open(g, NVB_MINOR_UVM);

	uvm_map(g, uvm, c, MEMORY, 0, 8, 2);
	must_run(op_free(g, c, MEMORY));
	must_run(op_uvm_unmap(g, uvm, 0, 8, 1));
	op_finish(op_forward(op_uvm_unmap(g, uvm, 0, 8, 0)), NV_ERR_INVALID_ADDRESS);
	must_run(op_uvm_unmap(g, uvm, 0, 2, 0));
	must_run(op_uvm_unmap(g, uvm, 6, 4, 0));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 8 * MIB + TABLES(2));
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 3);
	must_run(op_uvm_unmap(g, uvm, 3, 1, 0));
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 4);
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 8 * MIB + TABLES(2));
	must_run(op_uvm_unmap(g, uvm, 2, 4, 0));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 0);
}

static void a_uvm_mapping_replaces_only_what_it_covers(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_video(g), uvm = file_open(g, NVB_MINOR_UVM);

	must_run(op_video(g, c, OTHER, 2 * MIB));
	must_run(op_video(g, c, UNKNOWN, 16 * MIB));
	uvm_map(g, uvm, c, MEMORY, 0, 8, 1);
	uvm_map(g, uvm, c, OTHER, 2, 2, 1);
	must_run(op_free(g, c, MEMORY));
	must_run(op_free(g, c, OTHER));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 26 * MIB + TABLES(4));
	uvm_map(g, uvm, c, UNKNOWN, 0, 16, 1);
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 16 * MIB + TABLES(8));
}

static void freeing_a_range_frees_what_is_mapped_in_it_and_no_more(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_video(g), uvm = file_open(g, NVB_MINOR_UVM);

	must_run(op_video(g, c, OTHER, 2 * MIB));
	must_run(at_range(op_uvm(g, uvm, 0x49, 24, 16), 0, 32));
	must_run(at_range(op_uvm(g, uvm, 0x49, 24, 16), 32, 32));
	uvm_map(g, uvm, c, MEMORY, 24, 8, 2);
	uvm_map(g, uvm, c, OTHER, 32, 2, 1);
	must_run(op_free(g, c, c));
	op_finish(op_forward(at_range(op_uvm(g, uvm, 0x22, 24, 16), 32, 32)), NV_ERR_NO_MEMORY);
	must_run(at_range(op_uvm(g, uvm, 0x22, 24, 16), 0, 64));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 2 * MIB + TABLES(1));
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 3);
}

static void one_buffer_cannot_be_mapped_without_end(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 i, c = client_with_video(g), uvm = file_open(g, NVB_MINOR_UVM);

	set_limit(g, VIDEO, 8 * MIB + 3 * TABLES(4));
	for (i = 0; i < 3; i++)
		uvm_map(g, uvm, c, MEMORY, 8 * i, 8, 2);
	KUNIT_EXPECT_EQ(test, op_run(op_uvm_map(g, uvm, c, MEMORY, 24, 8, 2)), NV_ERR_NO_MEMORY);
	KUNIT_EXPECT_EQ(test, g->vm->state.use[1].video, 3 * TABLES(4));
	must_run(op_uvm_unmap(g, uvm, 0, 8, 0));
	op_finish(op_forward(op_uvm_map(g, uvm, c, MEMORY, 24, 8, 1)), NV_ERR_INVALID_ADDRESS);
	uvm_map(g, uvm, c, MEMORY, 24, 8, 1);
}

static struct op *op_sparse(struct guest *g, u32 uvm, u64 offset, u64 size, u32 gpu)
{
	struct op *op = at_range(op_uvm(g, uvm, 0x4a, 40, 32), offset, size);

	memcpy(op->request + 16, fixture_gpus[gpu].uuid, NVB_UUID_SIZE);
	return op;
}

static void a_reservation_is_free_and_a_sparse_mapping_costs_its_tables(struct kunit *test)
{
	/* 64 GiB have 32,768 tables of big pages, and 128 directories below three others. */
	const long sparse = 32768 * 256 + (128 + 3) * 4096;
	struct guest *g = first_guest(test);
	u32 c = client_with_video(g), uvm = file_open(g, NVB_MINOR_UVM);

	must_run(at_range(op_uvm(g, uvm, 0x49, 24, 16), 0, 64 << 20));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 8 * MIB);
	KUNIT_EXPECT_EQ(test, op_run(op_sparse(g, uvm, 0, 1 << 20, 0)), NV_ERR_NO_MEMORY);
	KUNIT_EXPECT_EQ(test, op_run(op_sparse(g, uvm, 0, U64_MAX / MIB, 0)), NV_ERR_NO_MEMORY);
	must_run(op_sparse(g, uvm, 0, 64 << 10, 0));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 8 * MIB + sparse);
	uvm_map(g, uvm, c, MEMORY, 16, 8, 1);
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 8 * MIB + sparse + TABLES(4));
	must_run(at_range(op_uvm(g, uvm, 0x22, 24, 16), 0, 0));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 8 * MIB);
}

static void a_mapping_is_charged_every_directory_that_it_touches(struct kunit *test)
{
	static const u8 shifts[] = { 21, 29, 38, 47, 56 };
	u32 i;

	for (i = 0; i < ARRAY_SIZE(shifts); i++) {
		u64 edge = BIT_ULL(shifts[i]);

		KUNIT_EXPECT_EQ(test, nvb_table_bytes(edge - 1, edge, false), TABLES(2) + i * 4096);
	}
}

static void pools_and_regions_have_tables_on_every_gpu_or_are_refused(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 uvm = file_open(g, NVB_MINOR_UVM);

	must_run(at_range(op_uvm(g, uvm, 0x44, 1184, 1176), 0, 2));
	must_run(at_range(op_uvm(g, uvm, 0x41, 40, 32), 2, 2));
	KUNIT_EXPECT_EQ(test, g->vm->state.use[0].video, 2 * TABLES(1));
	KUNIT_EXPECT_EQ(test, g->vm->state.use[1].video, 2 * TABLES(1));

	/* The first GPU has room for one more, and the second has not. */
	must_run(op_sparse(g, uvm, 4, 2, 1));
	set_limit(g, VIDEO, 3 * TABLES(1));
	KUNIT_EXPECT_EQ(test, op_run(at_range(op_uvm(g, uvm, 0x41, 40, 32), 6, 2)),
			NV_ERR_NO_MEMORY);
	KUNIT_EXPECT_EQ(test, g->vm->state.use[0].video, 2 * TABLES(1));
}

static void an_address_space_is_charged_and_virtual_memory_gets_no_tables(struct kunit *test)
{
	const u32 is_virtual = 0x80000, lazy = 0x400, sparse = 0x4000000;
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *op = op_memory(g, c, DEVICE, MEMORY, CLASS_VIRTUAL, BIT_ULL(46));

	set_limit(g, VIDEO, 65536);
	must_run(op_alloc(g, c, DEVICE, OTHER, CLASS_SPACE));
	KUNIT_EXPECT_EQ(test, op_run(op_alloc(g, c, DEVICE, UNKNOWN, CLASS_SPACE)),
			NV_ERR_NO_MEMORY);

	SENT(op, FLAGS_AT) = is_virtual | sparse;
	KUNIT_EXPECT_EQ(test, DATA(op_forward(op), FLAGS_AT), is_virtual | lazy);
	op_finish(op, NV_OK);
	op = op_forward(op_heap(g, c, UNKNOWN, is_virtual | sparse, 0));
	KUNIT_EXPECT_EQ(test, DATA(op, 52), is_virtual | lazy);
}

static void semaphore_pools_and_range_groups_are_charged(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 uvm = file_open(g, NVB_MINOR_UVM);
	struct op *op;

	set_limit(g, SYSTEM, 3 * MIB);
	set_limit(g, OBJECTS, 2);
	must_run(at_range(op_uvm(g, uvm, 0x44, 1184, 1176), 0, 2));
	KUNIT_EXPECT_EQ(test, op_run(at_range(op_uvm(g, uvm, 0x44, 1184, 1176), 2, 2)),
			NV_ERR_NO_MEMORY);
	op = op_forward(op_uvm(g, uvm, 0x17, 16, 8));
	DATA64(op, 0) = UVM_ADDRESS;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, op_run(op_uvm(g, uvm, 0x17, 16, 8)), NV_ERR_INSUFFICIENT_RESOURCES);

	/* A group's id is not an address. */
	op = op_uvm(g, uvm, 0x18, 16, 8);
	SENT64(op, 0) = UVM_ADDRESS;
	must_run(op);
	KUNIT_EXPECT_EQ(test, held(g, SYSTEM), 2 * MIB);
	must_run(at_range(op_uvm(g, uvm, 0x22, 24, 16), 0, 2));
	KUNIT_EXPECT_EQ(test, held(g, SYSTEM) + held(g, OBJECTS), 0);
}

static void channels_are_counted_and_charged_for_as_long_as_uvm_has_them(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, uvm = file_open(g, NVB_MINOR_UVM);
	struct op *op = op_uvm(g, uvm, 0x1b, 56, 48);

	set_limit(g, CHANNELS, 2);
	must_run(op_alloc(g, c, DEVICE, OTHER, CLASS_GROUP));
	must_run(op_alloc(g, c, OTHER, MEMORY, CLASS_CHANNEL));
	KUNIT_EXPECT_EQ(test, op_run(op_alloc(g, c, OTHER, UNKNOWN, CLASS_CHANNEL)),
			NV_ERR_INSUFFICIENT_RESOURCES);
	KUNIT_EXPECT_EQ(test, g->vm->state.use[0].video, 17 * MIB);

	SENT(op, 20) = c;
	SENT(op, 24) = MEMORY;
	must_run(op);
	must_run(op_free(g, c, OTHER));
	KUNIT_EXPECT_EQ(test, held(g, CHANNELS), 1);
	op = op_uvm(g, uvm, 0x1c, 28, 24);
	SENT(op, 16) = c;
	SENT(op, 20) = MEMORY;
	must_run(op);
	KUNIT_EXPECT_EQ(test, held(g, CHANNELS) + held(g, VIDEO), 0);

	must_run(op_alloc(g, c, DEVICE, MEMORY, CLASS_CHANNEL));
	KUNIT_EXPECT_EQ(test, held(g, VIDEO), 17 * MIB);
}

static void managed_memory_counts_on_every_gpu(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct nvb_state *state = &g->vm->state;
	u32 c = client_with_video(g);

	KUNIT_EXPECT_FALSE(test, nvb_managed_charge(state, U64_MAX));
	KUNIT_EXPECT_FALSE(test, nvb_managed_charge(state, QUOTA - 8 * MIB + 1));
	KUNIT_ASSERT_TRUE(test, nvb_managed_charge(state, QUOTA - 8 * MIB));
	KUNIT_EXPECT_EQ(test, op_run(op_video(g, c, OTHER, 1)), NV_ERR_NO_MEMORY);
	nvb_set_limit(state, NVB_RES_VIDEO, NVB_NO_LIMIT);
	nvb_set_limit(state, NVB_RES_MANAGED, QUOTA);
	KUNIT_EXPECT_FALSE(test, nvb_managed_charge(state, 9 * MIB));
	nvb_managed_uncharge(state, QUOTA - 8 * MIB);
}

static void a_lowered_quota_takes_nothing_away_and_gives_no_more(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_video(g);

	nvb_set_limit(&g->vm->state, NVB_RES_VIDEO, 4 * MIB);
	KUNIT_EXPECT_EQ(test, op_run(op_video(g, c, OTHER, 1)), NV_ERR_NO_MEMORY);
	must_run(op_free(g, c, MEMORY));
	must_run(op_video(g, c, OTHER, 4 * MIB));
}

static void bar_space_is_charged_in_the_gpus_pages(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_video(g);
	struct op *straddling = op_map(g, c, DEVICE, OTHER, file_open(g, 1));

	must_run(op_video(g, c, OTHER, MIB));
	SENT64(straddling, 16) = 0xf800;
	set_limit(g, BAR, 2 * MIB);
	must_run(op_map(g, c, DEVICE, MEMORY, file_open(g, 0)));
	KUNIT_EXPECT_EQ(test, op_run(op_map(g, c, DEVICE, MEMORY, file_open(g, 0))),
			NV_ERR_NO_MEMORY);
	must_run(straddling);
	must_run(op_map(g, c, DEVICE, MEMORY, file_open(g, NVB_MINOR_CTL)));
	KUNIT_EXPECT_EQ(test, held(g, BAR), 2 * MIB + 2 * 65536);
	must_run(op_free(g, c, DEVICE));
	KUNIT_EXPECT_EQ(test, held(g, BAR), 0);
}

/* What the guest is told in KiB, by both forms of the control, if the driver says @real. */
static u32 shown(struct guest *g, u32 c, u32 index, u32 real)
{
	struct op *array = op_control(g, c, DEVICE, 0x20801303, 436);
	struct op *buffer = op_control_with(g, c, DEVICE, 0x20801301, 16, 16);

	SENT(array, PARAMS) = 2;
	SENT(array, PARAMS + 12) = index;
	DATA(op_forward(array), PARAMS + 16) = real;
	op_finish(array, NV_OK);
	SENT(buffer, PARAMS) = 2;
	SENT64(buffer, PARAMS + 8) = GUEST_POINTER;
	SENT(buffer, PARAMS + 24) = index;
	DATA(op_forward(buffer), PARAMS + 28) = real;
	op_finish(buffer, NV_OK);
	KUNIT_EXPECT_EQ(g->test, DATA(array, PARAMS + 16), DATA(buffer, PARAMS + 28));
	return DATA(array, PARAMS + 16);
}

static void the_quota_is_shown_as_the_total(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_video(g);
	struct op *op = op_heap(g, c, 0, 0, 0);

	KUNIT_EXPECT_EQ(test, shown(g, c, 0x08, 1 << 24), 65536);
	KUNIT_EXPECT_EQ(test, shown(g, c, 0x09, 1000), 1000);
	KUNIT_EXPECT_EQ(test, shown(g, c, 0x16, 1 << 24), 65536 - 8192);
	KUNIT_EXPECT_EQ(test, shown(g, c, 0x16, 1000), 1000);
	KUNIT_EXPECT_EQ(test, shown(g, c, 0x10, 1000), 0);
	KUNIT_EXPECT_EQ(test, shown(g, c, 0x0b, 1 << 24), 1 << 24);

	SENT(op, 8) = 5;
	op_forward(op);
	memset(op->call.data + 24, 0x7f, 40);
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, DATA64(op, 24), QUOTA);
	KUNIT_EXPECT_EQ(test, DATA64(op, 32), QUOTA - 8 * MIB);
	KUNIT_EXPECT_EQ(test, DATA64(op, 56), QUOTA - 8 * MIB);

	set_limit(g, VIDEO, NVB_NO_LIMIT);
	KUNIT_EXPECT_EQ(test, shown(g, c, 0x10, 1000), 1000);
	KUNIT_EXPECT_EQ(test, shown(g, c, 0x13, 1000), 0);
}

static void what_a_quota_cannot_follow_is_refused_under_one(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;

	must_run(op_control(g, c, DEVICE, 0xf80103, 2064));
	set_limit(g, VIDEO, QUOTA);
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, DEVICE, 0xf80103, 2064)),
			NV_ERR_NOT_SUPPORTED);
}

static void queued_events_are_bounded_over_all_files(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 i, c = bare_client(g).handle;
	u8 event[NVB_EVENT_SIZE] = {};
	struct nvb_garbage garbage;

	set_limit(g, QUEUED_EVENTS, 1);
	nvb_garbage_init(&garbage);
	for (i = 0; i < 2; i++) {
		struct op *op = on_file(op_new(g, 0xce, 16, 16, 12), gpu_file(g));
		struct nvb_file *file = nvb_file_get(&g->peer, op->call.file_id);

		SENT(op, 0) = c;
		SENT(op, 8) = i;
		must_run(op);
		KUNIT_EXPECT_EQ(test, nvb_file_post_event(file, event), i == 0);
		nvb_file_put(file, &garbage);
	}
}

static struct kunit_case quota_cases[] = {
	KUNIT_CASE(an_allocation_past_the_quota_is_out_of_memory),
	KUNIT_CASE(the_most_is_reserved_and_the_rest_given_back),
	KUNIT_CASE(calls_that_overlap_cannot_share_the_last_room),
	KUNIT_CASE(each_gpu_has_the_whole_quota),
	KUNIT_CASE(every_way_to_allocate_is_charged_to_its_own_kind),
	KUNIT_CASE(a_guest_cannot_choose_a_physical_address),
	KUNIT_CASE(a_duplicate_keeps_the_charge),
	KUNIT_CASE(an_export_and_its_import_keep_the_charge),
	KUNIT_CASE(a_uvm_mapping_keeps_the_charge_until_every_gpu_has_lost_all_of_it),
	KUNIT_CASE(a_uvm_mapping_replaces_only_what_it_covers),
	KUNIT_CASE(freeing_a_range_frees_what_is_mapped_in_it_and_no_more),
	KUNIT_CASE(one_buffer_cannot_be_mapped_without_end),
	KUNIT_CASE(a_reservation_is_free_and_a_sparse_mapping_costs_its_tables),
	KUNIT_CASE(a_mapping_is_charged_every_directory_that_it_touches),
	KUNIT_CASE(pools_and_regions_have_tables_on_every_gpu_or_are_refused),
	KUNIT_CASE(an_address_space_is_charged_and_virtual_memory_gets_no_tables),
	KUNIT_CASE(semaphore_pools_and_range_groups_are_charged),
	KUNIT_CASE(channels_are_counted_and_charged_for_as_long_as_uvm_has_them),
	KUNIT_CASE(managed_memory_counts_on_every_gpu),
	KUNIT_CASE(a_lowered_quota_takes_nothing_away_and_gives_no_more),
	KUNIT_CASE(bar_space_is_charged_in_the_gpus_pages),
	KUNIT_CASE(the_quota_is_shown_as_the_total),
	KUNIT_CASE(what_a_quota_cannot_follow_is_refused_under_one),
	KUNIT_CASE(queued_events_are_bounded_over_all_files),
	{}
};

static struct kunit_suite quota_suite = {
	.name = "nvbroker-quota",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = quota_cases,
};

kunit_test_suite(quota_suite);
