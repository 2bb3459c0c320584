// SPDX-License-Identifier: GPL-2.0
/* Tests when mappings are revoked, and how long pinned pages are held. */
#include "calls.h"

#define PHYSICAL	0x38012345000ULL
#define UVM_ADDRESS	0x7e0000200000ULL

/* DEVICE, with SUBDEVICE and MEMORY as its children. */
static u32 client_with_memory(struct guest *g)
{
	u32 c = make_client(g).handle;

	must_run(op_alloc(g, c, DEVICE, SUBDEVICE, CLASS_SUBDEVICE));
	must_run(op_alloc(g, c, DEVICE, MEMORY, CLASS_VIDEO_MEMORY));
	return c;
}

/* Returns the guest's key. */
static u64 map(struct guest *g, u32 client, u32 device, u32 memory, u64 physical)
{
	struct op *op = op_forward(op_map(g, client, device, memory, file_open(g, 0)));

	DATA64(op, 32) = physical;
	op_finish(op, NV_OK);
	return DATA64(op, 32);
}

static unsigned int nr_revoked(struct op *op)
{
	struct nvb_mapping *mapping;
	unsigned int count = 0;

	list_for_each_entry(mapping, &op->call.revoke, revoke_node)
		count++;
	return count;
}

static void the_guest_gets_a_token_for_a_physical_address(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_memory(g), file = file_open(g, 0);
	struct op *op = op_map(g, c, DEVICE, MEMORY, file);
	u64 token;

	SENT64(op, 32) = GUEST_POINTER;
	KUNIT_EXPECT_EQ(test, DATA64(op_forward(op), 32), 0);
	KUNIT_EXPECT_EQ(test, nvb_call_mapped(&op->call), 0);
	DATA64(op, 32) = PHYSICAL + 0x40;
	op_answer(op, NV_OK);
	KUNIT_EXPECT_EQ(test, nvb_call_mapped(&op->call), 0x2000);
	KUNIT_EXPECT_EQ(test, op->call.map_file->entry.key, file);
	op_complete(op);
	token = DATA64(op, 32);
	KUNIT_EXPECT_EQ(test, token & 0xfff, 0x40);
	KUNIT_EXPECT_EQ(test, token & PHYSICAL & ~0xffffULL, 0);
	KUNIT_EXPECT_NE(test, map(g, c, DEVICE, MEMORY, PHYSICAL + 0x40), token);

	op = op_forward(op_unmap(g, c, MEMORY, token));
	KUNIT_EXPECT_EQ(test, DATA64(op, 16), PHYSICAL + 0x40);
	KUNIT_EXPECT_EQ(test, nr_revoked(op), 1);
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, DATA64(op, 16), token);
	KUNIT_EXPECT_EQ(test, held(g, MAPPINGS), 1);
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_OBJECT_NOT_FOUND);
}

static void a_map_that_fails_shows_no_address(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_forward(op_map(g, client_with_memory(g), DEVICE, MEMORY, g->ctl));

	DATA64(op, 32) = PHYSICAL;
	op_answer(op, NV_ERR_INVALID_CLIENT);
	KUNIT_EXPECT_EQ(test, nvb_call_mapped(&op->call), 0);
	op_complete(op);
	KUNIT_EXPECT_EQ(test, DATA64(op, 32), 0);
	KUNIT_EXPECT_EQ(test, held(g, MAPPINGS), 0);
}

static void only_known_memory_is_mapped_and_only_up_to_the_limit(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_memory(g);

	KUNIT_EXPECT_EQ(test, op_run(op_map(g, c, DEVICE, UNKNOWN, -1)), NV_ERR_OBJECT_NOT_FOUND);
	KUNIT_EXPECT_EQ(test, op_run(op_map(g, c, UNKNOWN, MEMORY, -1)), NV_ERR_OBJECT_NOT_FOUND);
	KUNIT_EXPECT_EQ(test, op_run(op_map(g, c, DEVICE, SUBDEVICE, -1)), NV_ERR_NOT_SUPPORTED);
	set_limit(g, MAPPINGS, 1);
	map(g, c, DEVICE, MEMORY, PHYSICAL);
	KUNIT_EXPECT_EQ(test, op_run(op_map(g, c, DEVICE, MEMORY, -1)),
			NV_ERR_INSUFFICIENT_RESOURCES);
}

static void a_key_works_for_one_object_and_one_process(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_memory(g), child = process_start(g, 2, 3);
	u64 token = map(g, c, DEVICE, MEMORY, PHYSICAL);

	KUNIT_EXPECT_EQ(test, op_run(op_unmap(g, c, MEMORY, PHYSICAL)), NV_ERR_OBJECT_NOT_FOUND);
	KUNIT_EXPECT_EQ(test, op_run(op_unmap(g, c, DEVICE, token)), NV_ERR_OBJECT_NOT_FOUND);
	KUNIT_EXPECT_EQ(test, op_run(op_unmap(g, c, UNKNOWN, token)), NV_ERR_OBJECT_NOT_FOUND);
	KUNIT_EXPECT_EQ(test, op_run(by_process(op_unmap(g, c, MEMORY, token), child)),
			NV_ERR_OBJECT_NOT_FOUND);
}

static void a_key_is_changed_without_the_driver(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_memory(g);
	u64 token = map(g, c, DEVICE, MEMORY, PHYSICAL);
	struct op *op = op_new(g, 0x5e, 40, 40, 32);

	SENT(op, 0) = c;
	SENT(op, 8) = MEMORY;
	SENT64(op, 16) = token;
	SENT64(op, 24) = GUEST_POINTER;
	SENT(op, 32) = 0xff;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_OK);
	KUNIT_EXPECT_EQ(test, op->call.verdict, NVB_ANSWER);
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_OBJECT_NOT_FOUND);
	KUNIT_EXPECT_EQ(test, DATA64(op_forward(op_unmap(g, c, MEMORY, GUEST_POINTER)), 16),
			PHYSICAL);
}

static void mappings_are_revoked_before_any_ancestor_is_freed(struct kunit *test)
{
	/* Handle 0 stands for the client. One mapping names SUBDEVICE as its device. */
	static const struct { u32 handle, revoked; } frees[] = {
		{ MEMORY, 2 }, { SUBDEVICE, 1 }, { OTHER, 1 }, { DEVICE, 3 }, { 0, 3 },
	};
	struct guest *g = first_guest(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(frees); i++) {
		u32 c = client_with_memory(g);
		struct op *op;

		must_run(op_dup(g, c, OTHER, c, MEMORY));
		map(g, c, DEVICE, MEMORY, PHYSICAL);
		map(g, c, SUBDEVICE, MEMORY, PHYSICAL);
		map(g, c, DEVICE, OTHER, PHYSICAL);
		op = op_forward(op_free(g, c, frees[i].handle ?: c));
		KUNIT_EXPECT_EQ_MSG(test, nr_revoked(op), frees[i].revoked, "row %u", i);
		op_finish(op, NV_OK);
		KUNIT_EXPECT_EQ(test, held(g, MAPPINGS), 3 - frees[i].revoked);
		op_run(op_free(g, c, c));
	}
}

static void the_heaps_own_free_revokes_too(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_new(g, 0x4a, 184, 184, 20);

	SENT(op, 0) = make_client(g).handle;
	SENT(op, 4) = DEVICE;
	SENT(op, 8) = 2;
	SENT(op, 44) = MEMORY;
	must_run(op);
	map(g, SENT(op, 0), DEVICE, MEMORY, PHYSICAL);
	SENT(op, 8) = 3;
	KUNIT_EXPECT_EQ(test, nr_revoked(op_forward(op)), 1);
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 1);
}

static void a_mapping_survives_an_unmap_or_a_free_that_fails(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_memory(g);
	u64 token = map(g, c, DEVICE, MEMORY, PHYSICAL);
	struct op *op = op_forward(op_unmap(g, c, MEMORY, token));

	op_finish(op, NV_ERR_INVALID_ARGUMENT);
	KUNIT_EXPECT_EQ(test, DATA64(op, 16), token);
	op_delete(op);
	op = op_forward(op_free(g, c, MEMORY));
	op_finish(op, NV_ERR_INVALID_ARGUMENT);
	op_delete(op);
	KUNIT_EXPECT_EQ(test, held(g, MAPPINGS), 1);
	file_close(g, g->ctl);
	KUNIT_EXPECT_EQ(test, held(g, MAPPINGS), 0);
}

static struct op *op_alloc_mapped(struct guest *g, u32 client, u32 handle, s32 fd)
{
	return on_file(op_alloc_memory(g, client, handle, CLASS_SYSTEM_MEMORY, fd), gpu_file(g));
}

static void memory_is_allocated_and_mapped_through_a_fresh_file(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, file = file_open(g, NVB_MINOR_CTL);
	struct op *op = op_forward(op_alloc_mapped(g, c, MEMORY, file));

	DATA64(op, 24) = PHYSICAL;
	op_answer(op, NV_OK);
	KUNIT_EXPECT_EQ(test, nvb_call_mapped(&op->call), 0x2000);
	op_complete(op);
	KUNIT_EXPECT_NE(test, DATA64(op, 24), PHYSICAL);
	KUNIT_EXPECT_EQ(test, op_run(op_unmap(g, c, MEMORY, DATA64(op, 24))), NV_OK);

	KUNIT_EXPECT_EQ(test, op_run(op_alloc_mapped(g, c, OTHER, file)), -EINVAL);
	KUNIT_EXPECT_EQ(test, op_run(op_alloc_mapped(g, c, OTHER, file_open(g, 0))), -EINVAL);
	KUNIT_EXPECT_EQ(test, op_run(op_alloc_mapped(g, c, OTHER, -1)), -EINVAL);
	/* The driver would choose a handle, and not say which. */
	KUNIT_EXPECT_EQ(test, op_run(op_alloc_mapped(g, c, 0, file_open(g, NVB_MINOR_CTL))),
			NV_ERR_INVALID_ARGUMENT);
}

static void memory_stays_charged_if_only_its_mapping_fails(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *op = op_alloc_mapped(g, c, MEMORY, file_open(g, NVB_MINOR_CTL));

	/* The driver returns before it has written a status. */
	op_forward(op)->call.called = true;
	op->call.result = -EINVAL;
	op_complete(op);
	KUNIT_EXPECT_FALSE(test, has_object(g, c, MEMORY));

	op_forward(op)->call.result = -EINVAL;
	DATA64(op, 24) = PHYSICAL;
	KUNIT_EXPECT_EQ(test, op_finish(op, NV_OK), -EINVAL);
	KUNIT_EXPECT_EQ(test, DATA64(op, 24), 0);
	KUNIT_EXPECT_TRUE(test, has_object(g, c, MEMORY));
	KUNIT_EXPECT_EQ(test, held(g, MAPPINGS), 0);
}

/* Afterwards, only the object holds the pin. */
static void alloc_pinned(struct guest *g, u32 client, u32 handle)
{
	u32 pin = pin_make(g);

	must_run(op_alloc_pinned(g, client, handle, pin));
	pin_drop(g, pin);
}

static u32 client_with_pin(struct guest *g)
{
	u32 c = make_client(g).handle;

	alloc_pinned(g, c, MEMORY);
	return c;
}

static void a_pin_stands_for_the_address_of_the_pages(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, pin = pin_make(g);
	struct op *op = op_alloc_memory(g, c, MEMORY, CLASS_PINNED_MEMORY, -1);

	on_file(op, gpu_file(g));
	SENT64(op, 24) = pin;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA64(op, 24), 0);
	KUNIT_EXPECT_EQ(test, op->call.pin->entry.key, pin);
	KUNIT_EXPECT_EQ(test, op->call.pin_offset, 24);
	KUNIT_EXPECT_EQ(test, op->call.pin_size, 0x2000);
	DATA64(op, 24) = DATA_BASE;
	op_finish(op, NV_ERR_NO_MEMORY);
	KUNIT_EXPECT_EQ(test, DATA64(op, 24), pin);

	KUNIT_EXPECT_EQ(test, op_run(op_alloc_pinned(g, c, OTHER, BIT_ULL(32) + pin)),
			NV_ERR_INVALID_ADDRESS);
	pin_drop(g, pin);
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 0);
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INVALID_ADDRESS);
}

static void a_pin_is_held_through_a_copy(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 from = client_with_pin(g), to = bare_client(g).handle;

	must_run(op_dup(g, to, OTHER, from, MEMORY));
	must_run(op_free(g, from, from));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 1);
	must_run(op_free(g, to, OTHER));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 0);
}

static void a_pin_is_held_by_an_object_that_is_made_from_it(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_pin(g);
	struct op *channel = op_alloc(g, c, DEVICE, OTHER, 0xc46f);

	SENT(channel, PARAMS + 36) = MEMORY;
	must_run(channel);
	must_run(op_free(g, c, MEMORY));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 1);
	must_run(op_free(g, c, OTHER));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 0);
}

static void a_pin_is_held_through_an_export_and_an_import(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 from = client_with_pin(g), to = make_client(g).handle;
	u32 file = file_open(g, NVB_MINOR_CTL);

	must_run(op_export(g, from, MEMORY, file));
	must_run(op_free(g, from, from));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 1);
	KUNIT_EXPECT_EQ(test, op_run(op_alloc_mapped(g, to, MEMORY, file)), -EINVAL);
	must_run(op_import(g, to, OTHER, file));
	file_close(g, file);
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 1);
	must_run(op_free(g, to, DEVICE));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 0);
}

static void an_export_that_fails_half_way_still_holds(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_pin(g), file = file_open(g, NVB_MINOR_CTL);
	struct op *op = op_control(g, c, c, 0x3d0b, 2128);

	SENT(op, PARAMS) = file;
	SENT(op, PARAMS + 76 + 4 * 511) = MEMORY;
	op_finish(op_forward(op), NV_ERR_NO_MEMORY);
	must_run(op_free(g, c, c));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 1);
	file_close(g, file);
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 0);
}

static struct op *op_uvm_map(struct guest *g, u32 uvm, u64 address, u32 client, u32 memory)
{
	struct op *op = op_uvm(g, uvm, 0x21, 1200, 1196);

	SENT64(op, 0) = address;
	SENT64(op, 8) = 0x1000;
	SENT(op, 1188) = client;
	SENT(op, 1192) = memory;
	return op;
}

static struct op *op_uvm_free(struct guest *g, u32 uvm, u64 address, u64 size)
{
	struct op *op = op_uvm(g, uvm, 0x22, 24, 16);

	SENT64(op, 0) = address;
	SENT64(op, 8) = size;
	return op;
}

static void a_pin_is_held_until_its_uvm_range_is_freed(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_pin(g), uvm = file_open(g, NVB_MINOR_UVM);

	alloc_pinned(g, c, OTHER);
	op_finish(op_forward(op_uvm_map(g, uvm, 0, c, MEMORY)), NV_ERR_NO_MEMORY);
	must_run(op_uvm_map(g, uvm, UVM_ADDRESS + 0x1000, c, MEMORY));
	must_run(op_uvm_map(g, uvm, UVM_ADDRESS + 0x2000, c, OTHER));
	must_run(op_free(g, c, c));

	op_finish(op_forward(op_uvm_free(g, uvm, UVM_ADDRESS, 0x2000)), NV_ERR_INVALID_ADDRESS);
	must_run(op_uvm_free(g, uvm, UVM_ADDRESS + 0x3000, 0x1000));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 2);
	must_run(op_uvm_free(g, uvm, UVM_ADDRESS, 0x2000));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 1);
	file_close(g, uvm);
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 0);
}

static void a_hold_that_cannot_be_charged_refuses_the_call(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_pin(g), file = file_open(g, NVB_MINOR_CTL);
	struct op *with_object[] = {
		op_alloc_pinned(g, c, OTHER, pin_make(g)),
		op_dup(g, c, OTHER, c, MEMORY),
		op_import(g, c, OTHER, file),
	};
	unsigned int i;
	long before;

	must_run(op_export(g, c, MEMORY, file));
	before = held(g, OBJECTS);
	set_limit(g, OBJECTS, before + 1);
	for (i = 0; i < ARRAY_SIZE(with_object); i++)
		KUNIT_EXPECT_EQ(test, op_run(with_object[i]), NV_ERR_INSUFFICIENT_RESOURCES);
	set_limit(g, OBJECTS, before);
	KUNIT_EXPECT_EQ(test, op_run(op_export(g, c, MEMORY, file)), NV_ERR_INSUFFICIENT_RESOURCES);
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), before);
}

static void only_the_objects_that_a_call_takes_in_are_held(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = client_with_pin(g), file = file_open(g, NVB_MINOR_CTL);
	struct op *op = op_export(g, c, DEVICE, file);

	/* Neither the control's target, nor a size that looks like a handle. */
	alloc_pinned(g, c, SENT(op, 24));
	SENT(op, 4) = MEMORY;
	must_run(op);
	must_run(op_free(g, c, DEVICE));
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 0);
}

static void nothing_is_mapped_through_a_file_that_is_not_the_guests(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_forward(op_map(g, client_with_memory(g), DEVICE, MEMORY, -1));

	op_answer(op, NV_OK);
	KUNIT_EXPECT_EQ(test, nvb_call_mapped(&op->call), 0);
}

static struct kunit_case memory_cases[] = {
	KUNIT_CASE(the_guest_gets_a_token_for_a_physical_address),
	KUNIT_CASE(a_map_that_fails_shows_no_address),
	KUNIT_CASE(only_known_memory_is_mapped_and_only_up_to_the_limit),
	KUNIT_CASE(a_key_works_for_one_object_and_one_process),
	KUNIT_CASE(a_key_is_changed_without_the_driver),
	KUNIT_CASE(mappings_are_revoked_before_any_ancestor_is_freed),
	KUNIT_CASE(the_heaps_own_free_revokes_too),
	KUNIT_CASE(a_mapping_survives_an_unmap_or_a_free_that_fails),
	KUNIT_CASE(memory_is_allocated_and_mapped_through_a_fresh_file),
	KUNIT_CASE(memory_stays_charged_if_only_its_mapping_fails),
	KUNIT_CASE(a_pin_stands_for_the_address_of_the_pages),
	KUNIT_CASE(a_pin_is_held_through_a_copy),
	KUNIT_CASE(a_pin_is_held_by_an_object_that_is_made_from_it),
	KUNIT_CASE(a_pin_is_held_through_an_export_and_an_import),
	KUNIT_CASE(an_export_that_fails_half_way_still_holds),
	KUNIT_CASE(a_pin_is_held_until_its_uvm_range_is_freed),
	KUNIT_CASE(a_hold_that_cannot_be_charged_refuses_the_call),
	KUNIT_CASE(only_the_objects_that_a_call_takes_in_are_held),
	KUNIT_CASE(nothing_is_mapped_through_a_file_that_is_not_the_guests),
	{}
};

static struct kunit_suite memory_suite = {
	.name = "nvbroker-memory",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = memory_cases,
};

kunit_test_suite(memory_suite);
