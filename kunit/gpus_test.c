// SPDX-License-Identifier: GPL-2.0
/* Tests that a VM sees its own GPUs alone, and what it may do to them. */
#include "calls.h"

#define STRANGER	0x300	/* a GPU's id */
#define NONE		0xffffffff

static struct op *op_root(struct guest *g, u32 number, u32 size)
{
	u32 c = bare_client(g).handle;

	return op_control(g, c, c, number, size);
}

static void a_list_of_ids_loses_its_strangers(struct kunit *test)
{
	static const u32 host[] = { 0x100, 0x200, STRANGER, 0x400, NONE };
	struct op *op = op_forward(op_root(first_guest(test), 0x214, 256));
	u32 i;

	memcpy(op->call.data + PARAMS, host, sizeof(host));
	DATA(op, PARAMS + 128) = 0x500;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS), 0x200);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 4), 0x400);
	for (i = 2; i < 64; i++)
		KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 4 * i), NONE);
}

static void the_driver_never_sees_a_strangers_id(struct kunit *test)
{
	static const u32 sent[] = { 0x400, STRANGER, 0, 0xffff, NONE };
	static const u32 seen[] = { 0x400, 0xfffffffe, 0, 0xffff, NONE };
	struct guest *g = first_guest(test);
	struct op *control = op_root(g, 0x215, 132), *escape = op_new(g, 0xd4, 20, 20, -1);

	memcpy(control->request + PARAMS, sent, sizeof(sent));
	memcpy(escape->request, sent, sizeof(sent));
	KUNIT_EXPECT_MEMEQ(test, op_forward(control)->call.data + PARAMS, seen, sizeof(seen));
	KUNIT_EXPECT_MEMEQ(test, op_forward(escape)->call.data, seen, sizeof(seen));
	op_finish(control, NV_ERR_INVALID_ARGUMENT);
	KUNIT_EXPECT_MEMEQ(test, control->call.data + PARAMS, sent, sizeof(sent));
}

static void instances_count_from_0(struct kunit *test)
{
	static const u32 real[] = { 3, 1, 32, 32 };
	struct guest *g = first_guest(test);
	u32 i, c = bare_client(g).handle;
	struct op *op;

	for (i = 0; i < ARRAY_SIZE(real); i++) {
		op = op_alloc(g, c, c, DEVICE + i, CLASS_DEVICE);
		SENT(op, PARAMS) = i;
		KUNIT_EXPECT_EQ(test, DATA(op_forward(op), PARAMS), real[i]);
		op_finish(op, NV_OK);
		KUNIT_EXPECT_EQ(test, DATA(op, PARAMS), i);
	}
	op = op_forward(op_root(g, 0x205, 32));
	DATA(op, PARAMS + 8) = 3;
	KUNIT_EXPECT_EQ(test, op_finish(op, NV_OK), NV_OK);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 8), 0);
	op = op_forward(op_root(g, 0x204, 4));
	DATA(op, PARAMS) = 0x7;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS), 0x2);
}

static void a_reply_about_a_stranger_says_that_there_is_none(struct kunit *test)
{
	struct op *op = op_forward(op_root(first_guest(test), 0x274, 272));

	DATA(op, PARAMS + 260) = STRANGER;
	DATA(op, PARAMS + 264) = 2;
	DATA(op, PARAMS + 268) = 7;
	KUNIT_EXPECT_EQ(test, op_finish(op, NV_OK), NV_ERR_OBJECT_NOT_FOUND);
	KUNIT_EXPECT_MEMEQ(test, op->call.data + PARAMS, op->request + PARAMS, 272);
}

static void uvm_never_sees_a_strangers_uuid(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *own = op_uvm(g, file_open(g, NVB_MINOR_UVM), 0x25, 40, 36);
	struct op *other = op_uvm(g, file_open(g, NVB_MINOR_UVM), 0x25, 40, 36);

	memcpy(own->request, fixture_gpus[1].uuid, NVB_UUID_SIZE);
	memcpy(other->request, fixture_gpus[1].uuid, NVB_UUID_SIZE - 1);
	KUNIT_EXPECT_MEMEQ(test, op_forward(own)->call.data, own->request, NVB_UUID_SIZE);
	KUNIT_EXPECT_NULL(test, memchr_inv(op_forward(other)->call.data, 0xff, NVB_UUID_SIZE));
}

static void the_cards_are_the_vms_own_with_its_minors_and_no_addresses(struct kunit *test)
{
	static const u32 ids[] = { 0x100, 0x200, STRANGER, 0x400 };
	struct op *op = op_forward(op_new(first_guest(test), NV_ESC_CARD_INFO, 288, 288, -1));
	u32 i;

	memset(op->call.data, 0xff, 288);
	for (i = 0; i < ARRAY_SIZE(ids); i++)
		DATA(op, 72 * i + 16) = ids[i];
	KUNIT_EXPECT_EQ(test, op_finish(op, NV_OK), 0);
	for (i = 0; i < 2; i++) {
		KUNIT_EXPECT_EQ(test, DATA(op, 72 * i + 16), fixture_gpus[i].id);
		KUNIT_EXPECT_EQ(test, DATA(op, 72 * i + 56), i);
		KUNIT_EXPECT_EQ(test, DATA64(op, 72 * i + 24) | DATA64(op, 72 * i + 40), 0);
		KUNIT_EXPECT_EQ(test, DATA64(op, 72 * i + 48), U64_MAX);
	}
	KUNIT_EXPECT_NULL(test, memchr_inv(op->call.data + 144, 0, 144));
}

static void a_gpus_numa_node_has_no_addresses(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_forward(on_file(op_new(g, 0xd7, 560, 560, -1), file_open(g, 0)));

	memset(op->call.data, 0xff, 560);
	KUNIT_EXPECT_EQ(test, op_finish(op, NV_OK), 0);
	KUNIT_EXPECT_EQ(test, DATA64(op, 16), 0);
	KUNIT_EXPECT_EQ(test, DATA64(op, 24), U64_MAX);
	KUNIT_EXPECT_NULL(test, memchr_inv(op->call.data + 40, 0, 520));
}

static void a_link_to_a_stranger_has_no_address_or_uuid(struct kunit *test)
{
	/* The domain, bus and device at the far end of four links. Only the first is the VM's. */
	static const u32 far[][2] = { { 0, 4 }, { 0, 3 }, { 1, 4 }, { 0, 4 | 1 << 16 } };
	struct guest *g = first_guest(test);
	struct op *op = op_forward(op_control(g, make_client(g).handle, DEVICE, 0x20803002, 5896));
	u32 i, at;

	memset(op->call.data + PARAMS, 0x11, 5896);
	for (i = 0; i < ARRAY_SIZE(far); i++)
		memcpy(&DATA(op, PARAMS + 100 + 184 * i), far[i], sizeof(far[i]));
	KUNIT_EXPECT_EQ(test, op_finish(op, NV_OK), NV_OK);
	for (i = 0; i < 32; i++) {
		at = PARAMS + 96 + 184 * i;
		KUNIT_EXPECT_EQ(test, DATA(op, at + 4) | DATA(op, at + 8), i ? U32_MAX : 4);
		/* The serial number of the chip there. */
		KUNIT_EXPECT_EQ(test, DATA(op, at - 24), 0);
		KUNIT_EXPECT_NULL(test, memchr_inv(&DATA(op, at + 32), i ? 0 : 0x11, 16));
		KUNIT_EXPECT_EQ(test, DATA(op, at + 24), 0x11111111);
	}
}

static void a_call_needs_a_capability_for_both_its_escape_and_its_parameters(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;

	g->vm->state.caps = NVB_CAP_UTILITY;
	KUNIT_EXPECT_EQ(test, op_run(op_alloc(g, c, DEVICE, MEMORY, CLASS_VIDEO_MEMORY)), 0x56);
	KUNIT_EXPECT_EQ(test, op_run(op_alloc(g, c, DEVICE, MEMORY, 0xc461)), 0x56);
	KUNIT_EXPECT_EQ(test, op_run(op_dup(g, c, OTHER, c, DEVICE)), 0x56);
	must_run(op_control(g, c, DEVICE, 0x20802609, 8));
	g->vm->state.caps = NVB_CAP_COMPUTE;
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, DEVICE, 0x20802609, 8)), 0x56);
	must_run(op_alloc(g, c, DEVICE, MEMORY, CLASS_VIDEO_MEMORY));
}

static void what_other_tenants_feel_is_bounded(struct kunit *test)
{
	static const u64 slices[][2] = {
		{ 0, 1024 }, { 1500, 1500 }, { BIT_ULL(32) + 1500, 2048 },
	};
	struct guest *g = first_guest(test);
	u32 i, c = make_client(g).handle;
	struct op *op;

	for (i = 0; i < ARRAY_SIZE(slices); i++) {
		op = op_control(g, c, DEVICE, 0xa06c0103, 8);
		SENT64(op, PARAMS) = slices[i][0];
		KUNIT_EXPECT_EQ(test, DATA64(op_forward(op), PARAMS), slices[i][1]);
		op_finish(op, NV_OK);
		KUNIT_EXPECT_EQ(test, DATA64(op, PARAMS), slices[i][0]);
	}
	op = op_control(g, c, DEVICE, 0x2080200a, 8);
	SENT(op, PARAMS + 4) = U32_MAX;
	KUNIT_EXPECT_EQ(test, DATA(op_forward(op), PARAMS + 4), 3600);

	op = op_control(g, c, DEVICE, 0x20802210, 0);
	SENT(op, 28) = NV_ERR_NO_MEMORY;
	KUNIT_EXPECT_EQ(test, op_prepare(op), NVB_ANSWER);
	KUNIT_EXPECT_EQ(test, op_complete(op), NV_OK);
}

static struct kunit_case gpus_cases[] = {
	KUNIT_CASE(a_list_of_ids_loses_its_strangers),
	KUNIT_CASE(the_driver_never_sees_a_strangers_id),
	KUNIT_CASE(instances_count_from_0),
	KUNIT_CASE(a_reply_about_a_stranger_says_that_there_is_none),
	KUNIT_CASE(uvm_never_sees_a_strangers_uuid),
	KUNIT_CASE(the_cards_are_the_vms_own_with_its_minors_and_no_addresses),
	KUNIT_CASE(a_gpus_numa_node_has_no_addresses),
	KUNIT_CASE(a_link_to_a_stranger_has_no_address_or_uuid),
	KUNIT_CASE(a_call_needs_a_capability_for_both_its_escape_and_its_parameters),
	KUNIT_CASE(what_other_tenants_feel_is_bounded),
	{}
};

static struct kunit_suite gpus_suite = {
	.name = "nvbroker-gpus",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = gpus_cases,
};

kunit_test_suite(gpus_suite);
