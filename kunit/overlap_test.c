// SPDX-License-Identifier: GPL-2.0
/* Tests what may happen between a call's prepare and its complete. */
#include "calls.h"

static void a_clients_free_waits_for_the_calls_that_name_it(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = bare_client(g).handle, second = bare_client(g).handle;
	struct op *as_owner = op_forward(op_use(g, c, c));
	struct op *as_second = op_forward(op_use(g, second, c));
	struct op *free = op_forward(op_free(g, c, c));

	KUNIT_EXPECT_FALSE(test, nvb_call_ready(&free->call));
	KUNIT_EXPECT_EQ(test, op_run(op_use(g, c, c)), NV_ERR_INVALID_CLIENT);
	KUNIT_EXPECT_EQ(test, op_run(op_use(g, second, c)), NV_ERR_INVALID_CLIENT);
	op_finish(as_owner, NV_OK);
	KUNIT_EXPECT_FALSE(test, nvb_call_ready(&free->call));
	op_finish(as_second, NV_OK);
	KUNIT_EXPECT_EQ(test, op_finish(free, NV_OK), NV_OK);
	KUNIT_EXPECT_EQ(test, held(g, CLIENTS), 1);
}

static void a_real_handle_may_come_back_before_its_free_completes(struct kunit *test)
{
	struct guest *g = guest_new(test, vm_new(test, true));
	struct client old = make_client(g);
	struct op *free = op_forward(op_free(g, old.handle, old.handle));

	op_answer(free, NV_OK);
	finish_client(op_forward(op_client(g, 0)), old.real);
	op_complete(free);
	KUNIT_EXPECT_TRUE(test, has_object(g, old.real, old.real));
	KUNIT_EXPECT_FALSE(test, has_object(g, old.real, DEVICE));
}

static void a_virtual_handle_stays_taken_until_its_free_is_certain(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *free = op_forward(op_free(g, c, c));

	KUNIT_EXPECT_EQ(test, op_run(op_client(g, c)), NV_ERR_INSERT_DUPLICATE_NAME);
	op_finish(free, NV_ERR_INVALID_ARGUMENT);
	KUNIT_EXPECT_TRUE(test, has_object(g, c, DEVICE));
}

static void a_client_cannot_be_named_before_it_exists(struct kunit *test)
{
	struct guest *g = first_guest(test);

	op_forward(op_client(g, 0x77));
	KUNIT_EXPECT_EQ(test, op_run(op_use(g, 0x77, 0x77)), NV_ERR_INVALID_CLIENT);
}

static void changes_to_one_client_take_turns(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, second = make_client(g).handle;
	struct op *alloc = op_forward(op_alloc(g, c, DEVICE, SUBDEVICE, CLASS_SUBDEVICE));
	struct op *free = op_free(g, c, DEVICE);

	KUNIT_ASSERT_EQ(test, op_prepare(free), NVB_WAIT);
	KUNIT_EXPECT_EQ(test, op_prepare(op_dup(g, second, OTHER, c, DEVICE)), NVB_WAIT);
	KUNIT_EXPECT_EQ(test, op_run(op_use(g, c, c)), NV_OK);
	KUNIT_EXPECT_EQ(test, g->vm->state.generation, free->call.generation);
	op_finish(alloc, NV_OK);
	KUNIT_EXPECT_NE(test, g->vm->state.generation, free->call.generation);
	must_run(free);
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 1);
}

static void changes_to_different_clients_overlap(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, second = make_client(g).handle;

	op_forward(op_free(g, c, DEVICE));
	KUNIT_EXPECT_EQ(test, op_run(op_free(g, second, DEVICE)), NV_OK);
}

static void changes_to_one_file_take_turns(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, second = make_client(g).handle;
	u32 file = file_open(g, NVB_MINOR_CTL);
	struct op *export = op_forward(op_export(g, c, DEVICE, file));

	KUNIT_EXPECT_EQ(test, op_prepare(op_import(g, second, OTHER, file)), NVB_WAIT);
	KUNIT_EXPECT_EQ(test, op_prepare(op_register(g, file, g->ctl)), NVB_WAIT);
	op_finish(export, NV_OK);
	op_forward(op_register(g, file, g->ctl));
	KUNIT_EXPECT_EQ(test, op_prepare(on_file(op_client(g, 0), file)), NVB_WAIT);
}

static void no_control_overlaps_the_making_of_an_opaque_object(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;
	struct op *early = op_forward(op_control(g, c, DEVICE, 0xd01, 12));
	struct op *late = op_control(g, c, c, 0xd01, 12), *alloc;

	must_run(op_free(g, c, DEVICE));
	alloc = op_forward(op_alloc(g, c, c, DEVICE, CLASS_BINARY_API));
	KUNIT_EXPECT_FALSE(test, nvb_call_ready(&alloc->call));
	KUNIT_ASSERT_EQ(test, op_prepare(late), NVB_WAIT);
	op_finish(early, NV_ERR_OBJECT_NOT_FOUND);
	op_finish(alloc, NV_OK);
	KUNIT_EXPECT_NE(test, g->vm->state.generation, late->call.generation);
	KUNIT_EXPECT_EQ(test, op_run(late), NV_OK);
}

static void closing_a_file_spares_a_client_that_a_call_names(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = bare_client(g).handle, file = file_open(g, NVB_MINOR_CTL);
	struct client second = finish_client(op_forward(on_file(op_client(g, 0), file)), 1);
	struct op *op = op_forward(op_use(g, c, second.handle));

	file_close(g, file);
	KUNIT_EXPECT_EQ(test, held(g, FILES), 2);
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, held(g, FILES), 1);
	KUNIT_EXPECT_EQ(test, held(g, CLIENTS), 1);
}

static void a_connection_may_close_under_its_calls(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *alloc = op_alloc_pinned(g, make_client(g).handle, MEMORY, pin_make(g));
	struct op *client = op_forward(op_client(g, 0));

	op_forward(alloc);
	guest_close(g);
	finish_client(client, 1);
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 1);
	KUNIT_EXPECT_EQ(test, op_finish(alloc, NV_OK), NV_OK);
	KUNIT_EXPECT_EQ(test, held(g, PINNED_PAGES), 0);
	KUNIT_EXPECT_EQ(test, held(g, PROCESSES), 0);
}

static void calls_in_flight_count_against_the_limit(struct kunit *test)
{
	struct guest *g = first_guest(test), *neighbour = guest_new(test, g->vm);

	set_limit(g, CLIENTS, 1);
	op_forward(op_client(g, 0));
	KUNIT_EXPECT_EQ(test, op_run(op_client(neighbour, 0)), NV_ERR_INSUFFICIENT_RESOURCES);
}

static struct kunit_case overlap_cases[] = {
	KUNIT_CASE(a_clients_free_waits_for_the_calls_that_name_it),
	KUNIT_CASE(a_real_handle_may_come_back_before_its_free_completes),
	KUNIT_CASE(a_virtual_handle_stays_taken_until_its_free_is_certain),
	KUNIT_CASE(a_client_cannot_be_named_before_it_exists),
	KUNIT_CASE(changes_to_one_client_take_turns),
	KUNIT_CASE(changes_to_different_clients_overlap),
	KUNIT_CASE(changes_to_one_file_take_turns),
	KUNIT_CASE(no_control_overlaps_the_making_of_an_opaque_object),
	KUNIT_CASE(closing_a_file_spares_a_client_that_a_call_names),
	KUNIT_CASE(a_connection_may_close_under_its_calls),
	KUNIT_CASE(calls_in_flight_count_against_the_limit),
	{}
};

static struct kunit_suite overlap_suite = {
	.name = "nvbroker-overlap",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = overlap_cases,
};

kunit_test_suite(overlap_suite);
