// SPDX-License-Identifier: GPL-2.0
/* Tests that a VM is charged for an OS event just as long as the driver lists it. */
#include "calls.h"

#define ESC_ALLOC_OS_EVENT	0xce
#define ESC_FREE_OS_EVENT	0xcf

static struct op *op_event(struct guest *g, u32 escape, u32 client, u32 key)
{
	struct op *op = op_new(g, escape, 16, 16, 12);

	SENT(op, 0) = client;
	SENT(op, 8) = key;
	return op;
}

static struct op *op_add(struct guest *g, u32 client, u32 key)
{
	return op_event(g, ESC_ALLOC_OS_EVENT, client, key);
}

static struct op *op_drop(struct guest *g, u32 client, u32 key)
{
	return op_event(g, ESC_FREE_OS_EVENT, client, key);
}

static void os_events_stop_at_the_vms_limit(struct kunit *test)
{
	struct guest *g = first_guest(test), *neighbour = guest_new(test, g->vm);
	struct guest *stranger = guest_new(test, vm_new(test, false));
	u32 c = bare_client(g).handle;
	struct op *extra = op_add(neighbour, bare_client(neighbour).handle, 1);

	KUNIT_EXPECT_EQ(test, g->vm->state.limit[NVB_RES_OS_EVENTS], 8192);
	set_limit(g, OS_EVENTS, 2);
	must_run(op_add(g, c, 1));
	must_run(op_add(g, c, 2));
	KUNIT_EXPECT_EQ(test, op_run(extra), 0x1a);
	KUNIT_EXPECT_FALSE(test, extra->call.called);
	must_run(op_add(stranger, bare_client(stranger).handle, 1));
	must_run(op_drop(g, c, 1));
	KUNIT_EXPECT_EQ(test, op_run(extra), NV_OK);
}

static void an_os_event_is_charged_first_and_kept_only_if_made(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_forward(op_add(g, bare_client(g).handle, 1));

	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 1);
	op_finish(op, NV_ERR_NO_MEMORY);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 0);
	op_complete(op_forward(op));
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 0);

	must_run(op);
	op_finish(op_forward(op), NV_ERR_INVALID_ARGUMENT);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 1);
}

static void a_free_releases_just_its_pair_and_only_if_it_succeeds(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 a = bare_client(g).handle, b = bare_client(g).handle;

	must_run(on_file(op_add(g, a, 1), gpu_file(g)));
	must_run(op_add(g, a, 2));
	must_run(op_add(g, b, 1));
	op_finish(op_forward(op_drop(g, a, 1)), NV_ERR_INVALID_ARGUMENT);
	op_complete(op_forward(op_drop(g, a, 1)));
	KUNIT_EXPECT_EQ(test, op_run(op_drop(g, b, 2)), NV_ERR_INVALID_EVENT);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 3);

	/* The driver does not ask which file receives it. */
	must_run(op_drop(g, a, 1));
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 2);
	KUNIT_EXPECT_EQ(test, op_run(op_drop(g, a, 1)), NV_ERR_INVALID_EVENT);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 2);
}

static void freeing_a_client_releases_its_os_events_on_every_file(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 a = make_client(g).handle, b = bare_client(g).handle, gpu = gpu_file(g);

	must_run(op_add(g, a, 1));
	must_run(on_file(op_add(g, a, 2), gpu));
	must_run(on_file(op_add(g, b, 2), gpu));
	must_run(op_free(g, a, DEVICE));
	op_finish(op_forward(op_free(g, a, a)), NV_ERR_INVALID_ARGUMENT);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 3);
	must_run(op_free(g, a, a));
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 1);
}

static void closing_a_file_releases_the_os_events_that_it_receives(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = bare_client(g).handle, first = gpu_file(g), second = gpu_file(g);

	must_run(op_add(g, c, 1));
	must_run(on_file(op_add(g, c, 2), first));
	must_run(on_file(op_add(g, c, 3), first));
	must_run(on_file(op_add(g, c, 4), second));
	file_close(g, first);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 2);
	/* The second file keeps this one open. */
	file_close(g, g->ctl);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 2);
	file_close(g, second);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 0);
}

static void a_file_may_close_during_a_call_on_its_os_event(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = bare_client(g).handle, gpu = gpu_file(g);
	struct op *op = op_forward(on_file(op_add(g, c, 1), gpu));

	file_close(g, gpu);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 1);
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 0);

	gpu = gpu_file(g);
	must_run(on_file(op_add(g, c, 1), gpu));
	op = op_forward(op_drop(g, c, 1));
	file_close(g, gpu);
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 0);
}

/* Or a free could complete after the next allocation, and release its record. */
static void a_clients_os_events_change_one_at_a_time(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = bare_client(g).handle;
	struct op *add = op_add(g, c, 1), *drop = op_drop(g, c, 1);

	op_forward(add);
	KUNIT_ASSERT_EQ(test, op_prepare(drop), NVB_WAIT);
	op_finish(add, NV_OK);
	op_forward(drop);
	KUNIT_ASSERT_EQ(test, op_prepare(add), NVB_WAIT);
	op_finish(drop, NV_OK);
	KUNIT_EXPECT_EQ(test, held(g, OS_EVENTS), 0);
}

static void the_heaps_free_never_frees_a_client(struct kunit *test)
{
	struct guest *guests[] = { first_guest(test), guest_new(test, vm_new(test, true)) };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(guests); i++) {
		struct guest *g = guests[i];
		struct op *op = op_new(g, 0x4a, 184, 184, 20);
		u32 c = make_client(g).handle;

		SENT(op, 0) = c;
		SENT(op, 8) = 3;
		SENT(op, 44) = c;
		KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_NOT_SUPPORTED);
		KUNIT_EXPECT_FALSE(test, op->call.called);
		KUNIT_EXPECT_TRUE(test, has_object(g, c, DEVICE));
		KUNIT_EXPECT_EQ(test, op_run(op_free(g, c, c)), NV_OK);
		KUNIT_EXPECT_EQ(test, held(g, CLIENTS), 0);
	}
}

static struct kunit_case os_event_cases[] = {
	KUNIT_CASE(os_events_stop_at_the_vms_limit),
	KUNIT_CASE(an_os_event_is_charged_first_and_kept_only_if_made),
	KUNIT_CASE(a_free_releases_just_its_pair_and_only_if_it_succeeds),
	KUNIT_CASE(freeing_a_client_releases_its_os_events_on_every_file),
	KUNIT_CASE(closing_a_file_releases_the_os_events_that_it_receives),
	KUNIT_CASE(a_file_may_close_during_a_call_on_its_os_event),
	KUNIT_CASE(a_clients_os_events_change_one_at_a_time),
	KUNIT_CASE(the_heaps_free_never_frees_a_client),
	{}
};

static struct kunit_suite os_event_suite = {
	.name = "nvbroker-os-event",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = os_event_cases,
};

kunit_test_suite(os_event_suite);
