// SPDX-License-Identifier: GPL-2.0
/* Tests the check of message headers against the rules in protocol.h. */
#include <kunit/test.h>

#include "../host/core/message.h"

enum use { NEVER, MAY, MUST };

static const struct expected {
	u16 type;
	enum use process;
	bool target, arg;
	u32 min_size, max_size;
} messages[] = {
	{ NVB_MSG_HELLO,	NEVER,	false,	false,	32, 4096 },
	{ NVB_MSG_START,	NEVER,	false,	false,	40, 40 },
	{ NVB_MSG_END,		NEVER,	true,	false },
	{ NVB_MSG_OPEN,		MUST,	false,	true },
	{ NVB_MSG_CLOSE,	MAY,	true,	false },
	{ NVB_MSG_IOCTL,	MUST,	true,	true,	0, NVB_MAX_PAYLOAD },
	{ NVB_MSG_MMAP,		MUST,	true,	false,	24, 24 },
	{ NVB_MSG_MUNMAP,	MAY,	true,	true,	16, 16 },
	{ NVB_MSG_RELEASE,	MAY,	true,	true },
	{ NVB_MSG_RAM,		MAY,	false,	false,	0, 24 },
	{ NVB_MSG_PIN,		MAY,	false,	true,	0, NVB_MAX_PAYLOAD },
	{ NVB_MSG_PIN_PAGES,	MAY,	true,	false,	8, NVB_MAX_PAYLOAD },
	{ NVB_MSG_UNPIN,	MAY,	true,	false },
	{ NVB_MSG_DOORBELL,	MUST,	false,	false },
	{ NVB_MSG_GOODBYE,	NEVER,	false,	false },
};

static struct nvb_header least(const struct expected *message)
{
	return (struct nvb_header){
		.type = message->type,
		.size = message->min_size,
		.process = message->process == MUST,
	};
}

/* Also checks that a header is copied whole if it passes, and not at all if not. */
static bool passes(struct kunit *test, struct nvb_header raw)
{
	struct nvb_unchecked unchecked = { raw };
	struct nvb_header header = {}, untouched = {};
	int err = nvb_message_check(&unchecked, &header);

	KUNIT_EXPECT_TRUE(test, !err || err == -EPROTO);
	KUNIT_EXPECT_EQ(test, memcmp(&header, err ? &untouched : &raw, sizeof(raw)), 0);
	return !err;
}

#define EXPECT_WITH(message, member, value, good) do {					\
	struct nvb_header raw = least(message);						\
											\
	raw.member = (value);								\
	KUNIT_EXPECT_EQ_MSG(test, passes(test, raw), (bool)(good), "type %u", raw.type);	\
} while (0)

#define for_each_message(m) for (m = messages; m < messages + ARRAY_SIZE(messages); m++)

static void members_without_a_meaning_must_be_zero(struct kunit *test)
{
	const struct expected *m;

	for_each_message(m) {
		EXPECT_WITH(m, flags, NVB_FLAG_REPLY, false);
		EXPECT_WITH(m, flags, 0x8000, false);
		EXPECT_WITH(m, result, -1, false);
		EXPECT_WITH(m, id, U32_MAX, m->type < NVB_MSG_REQUEST_END);
		EXPECT_WITH(m, target, 1, m->target);
		EXPECT_WITH(m, arg, BIT_ULL(63), m->arg);
	}
}

static void a_process_is_named_where_a_worker_is_needed(struct kunit *test)
{
	const struct expected *m;

	for_each_message(m) {
		struct nvb_header header = least(m);

		EXPECT_WITH(m, process, 0, m->process != MUST);
		EXPECT_WITH(m, process, 9, m->process != NEVER);
		KUNIT_EXPECT_EQ(test, nvb_message_needs_worker(&header), m->process == MUST);
	}
}

static void payloads_have_the_size_of_their_type(struct kunit *test)
{
	const struct expected *m;

	for_each_message(m) {
		EXPECT_WITH(m, size, m->min_size, true);
		EXPECT_WITH(m, size, m->max_size, true);
		EXPECT_WITH(m, size, m->min_size - 1, false);
		EXPECT_WITH(m, size, 0, !m->min_size);
		EXPECT_WITH(m, size, m->max_size + 1, false);
		EXPECT_WITH(m, size, m->max_size + 8, false);
		EXPECT_WITH(m, size, m->max_size + 24, false);
		/* Only a newer guest's hello may end anywhere. */
		EXPECT_WITH(m, size, m->min_size + 4, m->type == NVB_MSG_HELLO);
	}
}

static void unknown_types_and_the_hosts_notices_are_refused(struct kunit *test)
{
	static const u16 types[] = { 0, NVB_MSG_REQUEST_END, 0xff, NVB_MSG_GONE, NVB_MSG_EVENT,
				     NVB_MSG_UNPINNED, U16_MAX };
	unsigned int i;

	/* Every request, the doorbell and the goodbye. */
	KUNIT_EXPECT_EQ(test, ARRAY_SIZE(messages), NVB_MSG_REQUEST_END + 1);
	for (i = 0; i < ARRAY_SIZE(types); i++) {
		struct nvb_header raw = { .type = types[i] };

		KUNIT_EXPECT_FALSE(test, passes(test, raw));
		raw.process = 1;
		KUNIT_EXPECT_FALSE(test, passes(test, raw));
	}
}

static struct kunit_case message_cases[] = {
	KUNIT_CASE(members_without_a_meaning_must_be_zero),
	KUNIT_CASE(a_process_is_named_where_a_worker_is_needed),
	KUNIT_CASE(payloads_have_the_size_of_their_type),
	KUNIT_CASE(unknown_types_and_the_hosts_notices_are_refused),
	{}
};

static struct kunit_suite message_suite = {
	.name = "nvbroker-message",
	.test_cases = message_cases,
};

kunit_test_suite(message_suite);
