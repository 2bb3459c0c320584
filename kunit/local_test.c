// SPDX-License-Identifier: GPL-2.0
/* Tests the calls that the core answers itself, and the queue of events. */
#include "blob.h"
#include "calls.h"

static void the_version_is_checked_without_the_driver(struct kunit *test)
{
	static const struct {
		u32 mode;
		const char *sent, *reply;
		int result;
	} rows[] = {
		{ 0, DRIVER_VERSION, DRIVER_VERSION, 0 },
		{ 0, "535.261", DRIVER_VERSION, -EINVAL },
		{ 0, DRIVER_VERSION "1", DRIVER_VERSION, -EINVAL },
		{ NV_VERSION_RELAXED, "535.1", "535.1", 0 },
		{ NV_VERSION_RELAXED, "5350.1", DRIVER_VERSION, -EINVAL },
		{ NV_VERSION_QUERY, "", DRIVER_VERSION, 0 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct op *op = op_new(first_guest(test), NV_ESC_CHECK_VERSION_STR, 72, 72, -1);

		SENT(op, 0) = rows[i].mode;
		strscpy(op->request + 8, rows[i].sent, 64);
		KUNIT_EXPECT_EQ_MSG(test, op_run(op), rows[i].result, "row %u", i);
		KUNIT_EXPECT_EQ(test, op->call.verdict, NVB_ANSWER);
		KUNIT_EXPECT_EQ(test, DATA(op, 4), NV_VERSION_RECOGNIZED);
		KUNIT_EXPECT_STREQ(test, (char *)op->call.data + 8, rows[i].reply);
	}
}

static void the_version_is_never_written_past_its_field(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct draft *draft = draft_new(test);
	struct nvb_field *text;

	add_rule(draft, NVB_TABLE_ESCAPE, 1, 16)->handler = NVB_HANDLER_VERSION;
	add_field(draft, NVB_FIELD_VALUE, 0, 4)->role = NVB_ROLE_KEY;
	add_field(draft, NVB_FIELD_VALUE, 4, 4)->role = NVB_ROLE_RESULT;
	text = add_field(draft, NVB_FIELD_VALUE, 8, 8);
	text->role = NVB_ROLE_DATA;
	g->vm->state.profile = draft_open(test, draft);
	KUNIT_EXPECT_EQ(test, op_run(op_new(g, 1, 16, 16, -1)), -EINVAL);

	/* The size of a buffer's elements says nothing about the structure. */
	text->type = NVB_FIELD_BUFFER;
	text->size = U32_MAX;
	g->vm->state.profile = draft_open(test, draft);
	KUNIT_EXPECT_EQ(test, op_run(op_new(g, 1, 16, 16, -1)), -EINVAL);
}

static void no_guest_sets_the_hosts_memory_block_size(struct kunit *test)
{
	struct op *op = op_new(first_guest(test), 0xd6, 8, 8, -1);

	KUNIT_EXPECT_EQ(test, op_run(op), 0);
	KUNIT_EXPECT_EQ(test, op->call.verdict, NVB_ANSWER);
}

static struct nvb_file *ctl_of(struct guest *g)
{
	return nvb_find(&g->peer.files, g->ctl, struct nvb_file);
}

static struct op *op_os_event(struct guest *g, u32 client)
{
	struct op *op = op_new(g, 0xce, 16, 16, 12);

	SENT(op, 0) = client;
	return op;
}

static struct op *op_event_data(struct guest *g)
{
	struct op *op = op_new(g, 0x52, 16, 16 + NVB_EVENT_SIZE, 12);

	SENT64(op, 0) = GUEST_POINTER;
	SENT(op, 12) = 0xff;
	return op;
}

static bool post(struct guest *g, u32 number)
{
	const u32 event[] = { number, 0, 0, ~number };

	return nvb_file_post_event(ctl_of(g), event);
}

static void events_start_only_for_the_files_own_client(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_os_event(g, bare_client(g).handle);

	KUNIT_EXPECT_EQ(test, op_run(op_os_event(g, 0xbad)), NV_ERR_INVALID_CLIENT);
	KUNIT_EXPECT_FALSE(test, post(g, 1));
	KUNIT_EXPECT_EQ(test, op_run(op_event_data(g)), NV_ERR_OPERATING_SYSTEM);
	must_run(op);
	KUNIT_EXPECT_TRUE(test, op->call.starts_events);
	KUNIT_EXPECT_TRUE(test, post(g, 1));

	/* A second start loses nothing. */
	must_run(op);
	op = op_event_data(g);
	KUNIT_EXPECT_EQ(test, op_run(op), NV_OK);
	KUNIT_EXPECT_EQ(test, DATA(op, 16), 1);
}

static void the_queue_is_bounded_and_keeps_its_order(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_event_data(g);
	u32 i;

	must_run(op_os_event(g, bare_client(g).handle));
	ctl_of(g)->events_queued = U32_MAX - 10;
	ctl_of(g)->events_taken = U32_MAX - 10;
	for (i = 0; i < NVB_EVENT_QUEUE; i++)
		KUNIT_ASSERT_TRUE(test, post(g, i));
	KUNIT_EXPECT_FALSE(test, post(g, i));

	for (i = 0; i < NVB_EVENT_QUEUE; i++) {
		must_run(op);
		KUNIT_ASSERT_TRUE(test, op->call.takes_event && op->call.took_event);
		KUNIT_ASSERT_EQ(test, DATA64(op, 0), GUEST_POINTER);
		KUNIT_ASSERT_EQ(test, DATA(op, 8), i + 1 < NVB_EVENT_QUEUE);
		KUNIT_ASSERT_EQ(test, DATA(op, 16), i);
		KUNIT_ASSERT_EQ(test, DATA(op, 28), ~i);
	}
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_OPERATING_SYSTEM);
	KUNIT_EXPECT_FALSE(test, op->call.took_event);
	KUNIT_EXPECT_TRUE(test, post(g, 0));
}

static void a_call_with_no_buffer_takes_no_event(struct kunit *test)
{
	struct guest *g = first_guest(test);

	must_run(op_os_event(g, bare_client(g).handle));
	post(g, 1);
	KUNIT_EXPECT_EQ(test, op_run(op_new(g, 0x52, 16, 16, 12)), NV_ERR_OPERATING_SYSTEM);
	KUNIT_EXPECT_EQ(test, op_run(op_event_data(g)), NV_OK);
}

static void an_event_is_never_written_past_its_buffer(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_new(g, 1, 16, 16 + 8, -1);
	struct draft *draft = draft_new(test);

	must_run(op_os_event(g, bare_client(g).handle));
	post(g, 1);
	add_rule(draft, NVB_TABLE_ESCAPE, 1, 16)->handler = NVB_HANDLER_EVENT_DATA;
	add_field(draft, NVB_FIELD_BUFFER, 0, 8)->role = NVB_ROLE_DATA;
	add_field(draft, NVB_FIELD_VALUE, 8, 4)->role = NVB_ROLE_RESULT;
	g->vm->state.profile = draft_open(test, draft);
	SENT64(op, 0) = GUEST_POINTER;
	KUNIT_EXPECT_EQ(test, op_run(op), -EINVAL);
}

static struct kunit_case local_cases[] = {
	KUNIT_CASE(the_version_is_checked_without_the_driver),
	KUNIT_CASE(the_version_is_never_written_past_its_field),
	KUNIT_CASE(no_guest_sets_the_hosts_memory_block_size),
	KUNIT_CASE(events_start_only_for_the_files_own_client),
	KUNIT_CASE(the_queue_is_bounded_and_keeps_its_order),
	KUNIT_CASE(a_call_with_no_buffer_takes_no_event),
	KUNIT_CASE(an_event_is_never_written_past_its_buffer),
	{}
};

static struct kunit_suite local_suite = {
	.name = "nvbroker-local",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = local_cases,
};

kunit_test_suite(local_suite);
