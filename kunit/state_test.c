// SPDX-License-Identifier: GPL-2.0
/* Tests a VM's limits, and the ids of a connection's processes, files and pins. */
#include "fixture.h"

static void a_charge_is_all_or_nothing(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct nvb_state *state = &g->vm->state;

	set_limit(g, EXTENTS, 10);
	KUNIT_EXPECT_TRUE(test, nvb_charge(state, NVB_RES_EXTENTS, 7));
	KUNIT_EXPECT_FALSE(test, nvb_charge(state, NVB_RES_EXTENTS, 4));
	KUNIT_EXPECT_FALSE(test, nvb_charge(state, NVB_RES_EXTENTS, LONG_MAX));
	KUNIT_EXPECT_FALSE(test, nvb_charge(state, NVB_RES_EXTENTS, -1));
	KUNIT_EXPECT_TRUE(test, nvb_charge(state, NVB_RES_EXTENTS, 3));
	set_limit(g, EXTENTS, 5);
	KUNIT_EXPECT_FALSE(test, nvb_charge(state, NVB_RES_EXTENTS, 1));
	KUNIT_EXPECT_EQ(test, held(g, EXTENTS), 10);
	nvb_uncharge(state, NVB_RES_EXTENTS, 10);
}

static void an_id_names_one_thing_of_one_connection(struct kunit *test)
{
	struct guest *g = first_guest(test), *neighbour = guest_new(test, g->vm);
	u32 pin = pin_make(g);

	KUNIT_EXPECT_NULL(test, nvb_pin_get(&neighbour->peer, pin));
	KUNIT_EXPECT_NULL(test, nvb_file_get(&g->peer, pin));
	KUNIT_EXPECT_NULL(test, nvb_process_get(&g->peer, pin));
	KUNIT_EXPECT_EQ(test, pin_drop(neighbour, pin), -EBADF);
	KUNIT_EXPECT_EQ(test, file_close(g, pin), -EBADF);
	KUNIT_EXPECT_EQ(test, pin_drop(g, pin), 0);
	KUNIT_EXPECT_EQ(test, pin_drop(g, pin), -EBADF);
	KUNIT_EXPECT_NE(test, pin_make(g), pin);
}

static void ids_wrap_around_those_in_use(struct kunit *test)
{
	struct guest *g = first_guest(test);

	KUNIT_ASSERT_EQ(test, g->ctl, 2);
	g->peer.last_id = NVB_FOREIGN_FILE - 2;
	KUNIT_EXPECT_EQ(test, file_open(g, 0), NVB_FOREIGN_FILE - 1);
	KUNIT_EXPECT_EQ(test, file_open(g, 0), 1);
	KUNIT_EXPECT_EQ(test, file_open(g, 0), 3);
}

static void a_reference_outlives_the_connection(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct nvb_process *process = nvb_process_get(&g->peer, g->process);
	struct nvb_file *file = nvb_file_get(&g->peer, g->ctl);
	struct nvb_pin *pin = nvb_pin_get(&g->peer, pin_make(g));
	struct nvb_garbage garbage;

	KUNIT_ASSERT_TRUE(test, process && file && pin);
	nvb_garbage_init(&garbage);
	nvb_process_hold(&g->peer, process);
	guest_close(g);
	nvb_process_put(&g->peer, process, &garbage);
	guest_dispose(g, &garbage);
	KUNIT_EXPECT_NULL(test, nvb_file_get(&g->peer, g->ctl));
	KUNIT_ASSERT_EQ(test, held(g, PROCESSES) + held(g, FILES) + held(g, PINNED_PAGES), 3);

	nvb_process_put(&g->peer, process, &garbage);
	nvb_file_put(file, &garbage);
	nvb_pin_put(&g->peer, pin, &garbage);
	guest_dispose(g, &garbage);
}

static struct kunit_case state_cases[] = {
	KUNIT_CASE(a_charge_is_all_or_nothing),
	KUNIT_CASE(an_id_names_one_thing_of_one_connection),
	KUNIT_CASE(ids_wrap_around_those_in_use),
	KUNIT_CASE(a_reference_outlives_the_connection),
	{}
};

static struct kunit_suite state_suite = {
	.name = "nvbroker-state",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = state_cases,
};

kunit_test_suite(state_suite);
