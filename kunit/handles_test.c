// SPDX-License-Identifier: GPL-2.0
/* Tests the calls that make, use and free clients and objects, one at a time. */
#include "blob.h"
#include "calls.h"

static void the_driver_chooses_the_real_handle_and_the_guest_never_sees_it(struct kunit *test)
{
	struct op *op = op_new(first_guest(test), ESC_ALLOC, 32, PARAMS + 4, 28);
	struct client c;

	SENT(op, 0) = 0x77;
	SENT(op, 4) = 0x78;
	SENT(op, 8) = 0x79;
	SENT64(op, 16) = GUEST_POINTER;
	op_forward(op);
	KUNIT_EXPECT_NULL(test, memchr_inv(op->call.data, 0, 12));
	DATA(op, 0) = 0xc1e00001;
	DATA(op, PARAMS) = 0xc1e00001;
	c = finish_client(op, 0xc1e00001);
	KUNIT_EXPECT_EQ(test, c.handle, 0x77);
	KUNIT_EXPECT_EQ(test, DATA(op, 0), 0x77);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS), 0x77);
}

static void a_virtual_handle_is_unique_in_its_vm(struct kunit *test)
{
	struct guest *g = first_guest(test), *neighbour = guest_new(test, g->vm);
	u32 first = bare_client(g).handle;

	KUNIT_EXPECT_EQ(test, op_run(op_client(neighbour, first)), NV_ERR_INSERT_DUPLICATE_NAME);
	KUNIT_EXPECT_TRUE(test, has_object(g, first, first));
	finish_client(op_forward(op_client(g, first + 1)), 1);
	KUNIT_EXPECT_EQ(test, bare_client(g).handle, first + 2);
	g->vm->state.last_handle = U32_MAX;
	KUNIT_EXPECT_EQ(test, bare_client(g).handle, 1);
}

static void identity_keeps_the_numbers_and_still_checks_them(struct kunit *test)
{
	struct guest *a = guest_new(test, vm_new(test, true));
	struct guest *b = guest_new(test, vm_new(test, true));
	struct client mine = make_client(a), theirs = make_client(b);

	KUNIT_EXPECT_EQ(test, mine.handle, mine.real);
	KUNIT_EXPECT_EQ(test, op_run(op_free(a, theirs.real, theirs.real)), NV_ERR_INVALID_CLIENT);
	KUNIT_EXPECT_EQ(test, op_run(op_dup(a, mine.real, OTHER, theirs.real, DEVICE)),
			NV_ERR_INVALID_CLIENT);
	KUNIT_EXPECT_EQ(test, DATA(op_forward(op_client(a, theirs.real)), 0), 0);
}

static void a_call_that_fails_leaves_nothing(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *op = op_forward(op_client(g, 0x77));

	DATA(op, 8) = 0xc1e0dead;
	KUNIT_EXPECT_EQ(test, op_finish(op, NV_ERR_NO_MEMORY), NV_ERR_NO_MEMORY);
	KUNIT_EXPECT_EQ(test, DATA(op, 8), 0);
	op = op_alloc(g, c, DEVICE, OTHER, CLASS_SUBDEVICE);
	op_finish(op_forward(op), NV_ERR_NO_MEMORY);
	/* The guest's own NV_OK is no sign of success. */
	op_complete(op_forward(op));
	op_forward(op)->call.result = -EINVAL;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, held(g, CLIENTS), 1);
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 1);
}

static void a_handle_that_the_driver_chooses_is_recorded(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *op = op_forward(op_alloc(g, c, DEVICE, 0, CLASS_SUBDEVICE));

	DATA(op, 8) = 0xcaf00001;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_TRUE(test, has_object(g, c, 0xcaf00001));
}

static void freeing_an_object_frees_just_its_descendants(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;

	must_run(op_alloc(g, c, DEVICE, SUBDEVICE, CLASS_SUBDEVICE));
	must_run(op_alloc(g, c, SUBDEVICE, MEMORY, CLASS_VIDEO_MEMORY));
	must_run(op_alloc(g, c, DEVICE, OTHER, CLASS_VIDEO_MEMORY));
	must_run(op_free(g, c, SUBDEVICE));
	KUNIT_EXPECT_FALSE(test, has_object(g, c, MEMORY));
	KUNIT_EXPECT_TRUE(test, has_object(g, c, OTHER));
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 2);

	must_run(op_free(g, c, c));
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 0);
	KUNIT_EXPECT_EQ(test, held(g, CLIENTS), 0);
	KUNIT_EXPECT_EQ(test, op_run(op_free(g, c, c)), NV_ERR_INVALID_CLIENT);
}

static void a_deep_tree_needs_no_deep_stack(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, i;
	struct op *op = op_alloc(g, c, 0, 0, CLASS_SUBDEVICE);

	for (i = DEVICE; i < DEVICE + 5000; i++) {
		SENT(op, 4) = i;
		SENT(op, 8) = i + 1;
		must_run(op);
	}
	must_run(op_free(g, c, DEVICE));
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 0);
}

static void an_unknown_object_never_reaches_the_driver(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *ops[] = {
		op_alloc(g, c, UNKNOWN, OTHER, CLASS_SUBDEVICE),
		op_control(g, c, UNKNOWN, 0xd01, 12),
		op_dup(g, c, OTHER, c, UNKNOWN),
		op_dup(g, c, OTHER, c, DEVICE),
		op_import_many(g, c, -1, 1),
	};
	struct op *op = op_free(g, c, UNKNOWN);
	unsigned int i;

	SENT(ops[3], 4) = UNKNOWN;
	SENT(ops[4], PARAMS + 4) = UNKNOWN;
	for (i = 0; i < ARRAY_SIZE(ops); i++)
		KUNIT_EXPECT_EQ_MSG(test, op_run(ops[i]), NV_ERR_OBJECT_NOT_FOUND, "call %u", i);

	/* To the driver, freeing one is a success. */
	SENT(op, op->status_at) = 0xff;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_OK);
	KUNIT_EXPECT_EQ(test, op->call.verdict, NVB_ANSWER);
}

static void a_free_that_fails_changes_nothing(struct kunit *test)
{
	int identity;

	for (identity = 0; identity < 2; identity++) {
		struct guest *g = guest_new(test, vm_new(test, identity));
		u32 c = make_client(g).handle;

		op_finish(op_forward(op_free(g, c, DEVICE)), NV_ERR_INVALID_ARGUMENT);
		op_finish(op_forward(op_free(g, c, c)), NV_ERR_INVALID_ARGUMENT);
		op_complete(op_forward(op_free(g, c, c)));
		KUNIT_EXPECT_TRUE(test, has_object(g, c, DEVICE));
	}
}

static void a_free_whose_answer_is_lost_counts_as_done(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *op = op_forward(op_free(g, c, c));

	op->call.result = -EFAULT;
	op_finish(op, NV_ERR_INVALID_ARGUMENT);
	KUNIT_EXPECT_EQ(test, held(g, CLIENTS), 0);
}

static void a_handle_that_the_driver_freed_itself_can_be_reused(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;

	must_run(op_alloc(g, c, DEVICE, SUBDEVICE, CLASS_SUBDEVICE));
	must_run(op_alloc(g, c, SUBDEVICE, MEMORY, CLASS_VIDEO_MEMORY));
	must_run(op_alloc(g, c, c, SUBDEVICE, CLASS_SUBDEVICE));
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 2);
	must_run(op_free(g, c, DEVICE));
	KUNIT_EXPECT_TRUE(test, has_object(g, c, SUBDEVICE));
}

static void an_event_for_another_client_outlives_its_named_parent(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, i;
	const u32 sources[] = { c, make_client(g).handle, 0 };

	for (i = 0; i < ARRAY_SIZE(sources); i++) {
		struct op *op = op_alloc(g, c, UNKNOWN, 0x100 + i, CLASS_EVENT);

		SENT(op, PARAMS) = sources[i];
		KUNIT_EXPECT_EQ(test, op_run(op), i ? NV_OK : NV_ERR_OBJECT_NOT_FOUND);
		SENT(op, 4) = DEVICE;
		SENT(op, 8) = 0x200 + i;
		must_run(op);
	}
	must_run(op_free(g, c, DEVICE));
	for (i = 0; i < ARRAY_SIZE(sources); i++)
		KUNIT_EXPECT_EQ(test, has_object(g, c, 0x200 + i), i != 0);
}

static void a_copy_outlives_its_source(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client from = make_client(g), to = bare_client(g);
	struct op *op = op_forward(op_dup(g, to.handle, OTHER, from.handle, DEVICE));

	KUNIT_EXPECT_EQ(test, DATA(op, 4), to.real);
	KUNIT_EXPECT_EQ(test, DATA(op, 12), from.real);
	op_finish(op, NV_OK);
	must_run(op_free(g, from.handle, from.handle));
	KUNIT_EXPECT_TRUE(test, has_object(g, to.handle, OTHER));
}

static void an_opaque_object_takes_only_its_own_controls(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, handle;

	must_run(op_alloc(g, c, DEVICE, MEMORY, CLASS_BINARY_API));
	must_run(op_dup(g, c, OTHER, c, MEMORY));
	for (handle = MEMORY; handle <= OTHER; handle++) {
		struct op *import = op_import(g, c, UNKNOWN, -1);

		KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, handle, 0x20810101, 4)), NV_OK);
		KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, handle, 0xd01, 12)),
				NV_ERR_NOT_SUPPORTED);
		SENT(import, 4) = handle;
		KUNIT_EXPECT_EQ(test, op_run(import), NV_ERR_NOT_SUPPORTED);
	}
}

static void an_import_may_not_name_a_handle_in_use(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *op = op_import_many(g, c, -1, 2);

	SENT(op, IMPORT_HANDLES) = OTHER;
	SENT(op, IMPORT_HANDLES + 4) = c;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INSERT_DUPLICATE_NAME);
	SENT(op, IMPORT_HANDLES + 4) = DEVICE;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INSERT_DUPLICATE_NAME);
	/* One slot; the high half is an index. */
	SENT(op, PARAMS + 648) = 0x50001;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_OK);
}

static void an_import_records_what_the_driver_made(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = bare_client(g).handle;
	struct op *op = op_import_many(g, c, -1, 3);

	SENT(op, IMPORT_HANDLES) = MEMORY;
	SENT(op, IMPORT_HANDLES + 4) = OTHER;
	op_forward(op);
	/* The first slot is empty, and the driver chooses the third's handle. */
	DATA(op, IMPORT_TYPES) = 0x010100;
	DATA(op, IMPORT_HANDLES + 8) = 0xcaf00001;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_FALSE(test, has_object(g, c, MEMORY));
	KUNIT_EXPECT_TRUE(test, has_object(g, c, OTHER));
	KUNIT_EXPECT_TRUE(test, has_object(g, c, 0xcaf00001));
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 2);
}

static void a_registered_file_acts_as_its_control_file_and_keeps_it(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, gpu = file_open(g, 0);
	struct op *event = on_file(op_alloc(g, c, DEVICE, OTHER, CLASS_EVENT), gpu);
	struct op *op = op_forward(op_register(g, gpu, g->ctl));

	op->call.result = -EINVAL;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, op_run(event), NV_ERR_INVALID_CLIENT);
	must_run(op);
	file_close(g, g->ctl);
	KUNIT_EXPECT_EQ(test, op_run(event), NV_OK);
	file_close(g, gpu);
	KUNIT_EXPECT_EQ(test, held(g, CLIENTS), 0);
	KUNIT_EXPECT_EQ(test, held(g, FILES), 0);
}

static void files_make_no_loop_even_if_the_driver_lets_them(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 a = g->ctl, b = file_open(g, NVB_MINOR_CTL), c = file_open(g, NVB_MINOR_CTL);

	must_run(op_register(g, c, c));
	must_run(op_register(g, a, b));
	must_run(op_register(g, b, a));
	must_run(op_register(g, a, c));
	must_run(op_register(g, c, 999));
	guest_close(g);
	KUNIT_EXPECT_EQ(test, held(g, FILES), 0);
}

static void a_client_keeps_its_process_and_goes_with_its_file(struct kunit *test)
{
	struct guest *g = first_guest(test);

	make_client(g);
	KUNIT_EXPECT_EQ(test, process_end(g, g->process), 0);
	KUNIT_EXPECT_EQ(test, held(g, PROCESSES), 1);
	KUNIT_EXPECT_EQ(test, file_close(g, g->ctl), 0);
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 0);
	KUNIT_EXPECT_EQ(test, held(g, PROCESSES), 0);
}

static void clients_and_objects_stop_at_their_limits(struct kunit *test)
{
	struct guest *g = first_guest(test), *neighbour = guest_new(test, g->vm);
	u32 c = make_client(g).handle;

	set_limit(g, CLIENTS, 1);
	set_limit(g, OBJECTS, 2);
	KUNIT_EXPECT_EQ(test, op_run(op_client(neighbour, 0)), NV_ERR_INSUFFICIENT_RESOURCES);
	KUNIT_EXPECT_EQ(test, op_run(op_import_many(g, c, -1, 2)), NV_ERR_INSUFFICIENT_RESOURCES);
	must_run(op_alloc(g, c, DEVICE, SUBDEVICE, CLASS_SUBDEVICE));
	KUNIT_EXPECT_EQ(test, op_run(op_alloc(g, c, DEVICE, OTHER, CLASS_SUBDEVICE)),
			NV_ERR_INSUFFICIENT_RESOURCES);
	KUNIT_EXPECT_EQ(test, op_run(op_dup(g, c, OTHER, c, DEVICE)),
			NV_ERR_INSUFFICIENT_RESOURCES);
	must_run(op_free(g, c, c));
	make_client(neighbour);
}

static void a_handler_refuses_a_call_that_lacks_what_it_needs(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *ownerless = op_new(g, 1, 32, PARAMS + 4, -1), *bare = op_new(g, 2, 16, 16, -1);
	struct draft *draft = draft_new(test);

	SENT(bare, 0) = bare_client(g).handle;
	SENT(bare, 4) = SENT(bare, 0);
	SENT(ownerless, 4) = 4;
	SENT64(ownerless, 8) = GUEST_POINTER;

	add_params_escape(draft, 1, NVB_TABLE_CONTROL);
	add_rule(draft, NVB_TABLE_ESCAPE, 2, 16)->handler = NVB_HANDLER_CONTROL;
	add_field(draft, NVB_FIELD_OWNER, 0, 4);
	add_field(draft, NVB_FIELD_OBJECT, 4, 4)->role = NVB_ROLE_OBJECT;
	add_field(draft, NVB_FIELD_VALUE, 8, 4)->role = NVB_ROLE_KEY;
	add_field(draft, NVB_FIELD_VALUE, 12, 4)->role = NVB_ROLE_LENGTH;
	add_rule(draft, NVB_TABLE_CONTROL, 0, 4)->handler = NVB_HANDLER_FREE;
	add_field(draft, NVB_FIELD_OBJECT, 0, 4)->role = NVB_ROLE_OBJECT;
	g->vm->state.profile = draft_open(test, draft);
	KUNIT_ASSERT_TRUE(test, nvb_core_accepts(g->vm->state.profile));

	op_run(ownerless);
	KUNIT_EXPECT_EQ(test, ownerless->call.status, NV_ERR_INVALID_CLIENT);
	op_run(bare);
	KUNIT_EXPECT_EQ(test, bare->call.status, NV_ERR_NOT_SUPPORTED);
}

static struct kunit_case handles_cases[] = {
	KUNIT_CASE(the_driver_chooses_the_real_handle_and_the_guest_never_sees_it),
	KUNIT_CASE(a_virtual_handle_is_unique_in_its_vm),
	KUNIT_CASE(identity_keeps_the_numbers_and_still_checks_them),
	KUNIT_CASE(a_call_that_fails_leaves_nothing),
	KUNIT_CASE(a_handle_that_the_driver_chooses_is_recorded),
	KUNIT_CASE(freeing_an_object_frees_just_its_descendants),
	KUNIT_CASE(a_deep_tree_needs_no_deep_stack),
	KUNIT_CASE(an_unknown_object_never_reaches_the_driver),
	KUNIT_CASE(a_free_that_fails_changes_nothing),
	KUNIT_CASE(a_free_whose_answer_is_lost_counts_as_done),
	KUNIT_CASE(a_handle_that_the_driver_freed_itself_can_be_reused),
	KUNIT_CASE(an_event_for_another_client_outlives_its_named_parent),
	KUNIT_CASE(a_copy_outlives_its_source),
	KUNIT_CASE(an_opaque_object_takes_only_its_own_controls),
	KUNIT_CASE(an_import_may_not_name_a_handle_in_use),
	KUNIT_CASE(an_import_records_what_the_driver_made),
	KUNIT_CASE(a_registered_file_acts_as_its_control_file_and_keeps_it),
	KUNIT_CASE(files_make_no_loop_even_if_the_driver_lets_them),
	KUNIT_CASE(a_client_keeps_its_process_and_goes_with_its_file),
	KUNIT_CASE(clients_and_objects_stop_at_their_limits),
	KUNIT_CASE(a_handler_refuses_a_call_that_lacks_what_it_needs),
	{}
};

static struct kunit_suite handles_suite = {
	.name = "nvbroker-handles",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = handles_cases,
};

kunit_test_suite(handles_suite);
