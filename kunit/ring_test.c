// SPDX-License-Identifier: GPL-2.0
/* Tests the ring's queues, against a peer that is honest and one that is not. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "../common/ring.h"

struct ends {
	struct nvb_queue *queue;
	struct nvb_queue_end producer, consumer;
};

static struct ends empty_at(struct kunit *test, u32 index)
{
	struct nvb_queue *queue = kunit_kzalloc(test, sizeof(*queue), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, queue);
	queue->head = index;
	queue->tail = index;
	return (struct ends){ queue, { queue, index }, { queue, index } };
}

static void an_empty_queue_gives_nothing(struct kunit *test)
{
	struct ends ends = empty_at(test, 0);
	u32 entry = 7;

	KUNIT_EXPECT_FALSE(test, nvb_queue_pending(&ends.consumer));
	KUNIT_EXPECT_EQ(test, nvb_queue_pop(&ends.consumer, &entry), -EAGAIN);
	KUNIT_EXPECT_EQ(test, entry, 7);
}

static void a_full_queue_keeps_its_entries(struct kunit *test)
{
	struct ends ends = empty_at(test, U32_MAX - 100);
	u32 i, entry;

	for (i = 0; i < NVB_MAX_IN_FLIGHT; i++)
		KUNIT_ASSERT_EQ(test, nvb_queue_push(&ends.producer, i), 0);
	KUNIT_EXPECT_EQ(test, nvb_queue_push(&ends.producer, 999), -ENOSPC);
	for (i = 0; i < NVB_MAX_IN_FLIGHT; i++) {
		KUNIT_ASSERT_EQ(test, nvb_queue_pop(&ends.consumer, &entry), 0);
		KUNIT_ASSERT_EQ(test, entry, i);
	}
	KUNIT_EXPECT_EQ(test, nvb_queue_pop(&ends.consumer, &entry), -EAGAIN);
	KUNIT_EXPECT_EQ(test, nvb_queue_push(&ends.producer, 999), 0);
}

static void entries_keep_their_order_as_the_indices_wrap(struct kunit *test)
{
	struct ends ends = empty_at(test, U32_MAX - 3000);
	u32 pushed = 0, popped = 0, entry, n;
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	while (popped < 10000) {
		for (n = prandom_u32_state(&random) % 300; n; n--) {
			bool full = pushed - popped == NVB_QUEUE_ENTRIES;

			KUNIT_ASSERT_EQ(test, nvb_queue_push(&ends.producer, pushed),
					full ? -ENOSPC : 0);
			pushed += !full;
		}
		for (n = prandom_u32_state(&random) % 300; n && popped != pushed; n--) {
			KUNIT_ASSERT_EQ(test, nvb_queue_pop(&ends.consumer, &entry), 0);
			KUNIT_ASSERT_EQ(test, entry, popped);
			popped++;
		}
		KUNIT_ASSERT_EQ(test, nvb_queue_pending(&ends.consumer), popped != pushed);
	}
}

static const u32 impossible[] = { NVB_QUEUE_ENTRIES + 1, BIT(31), U32_MAX };

static void an_impossible_head_is_an_error(struct kunit *test)
{
	struct ends ends = empty_at(test, 5);
	u32 i, entry;

	for (i = 0; i < ARRAY_SIZE(impossible); i++) {
		ends.queue->head = 5 + impossible[i];
		KUNIT_EXPECT_EQ(test, nvb_queue_pop(&ends.consumer, &entry), -EPROTO);
		KUNIT_EXPECT_EQ(test, ends.consumer.index, 5);
	}
}

static void an_impossible_tail_is_an_error(struct kunit *test)
{
	struct ends ends = empty_at(test, 5);
	u32 i;

	for (i = 0; i < ARRAY_SIZE(impossible); i++) {
		ends.queue->tail = 5 - impossible[i];
		KUNIT_EXPECT_EQ(test, nvb_queue_push(&ends.producer, 1), -EPROTO);
		KUNIT_EXPECT_EQ(test, ends.queue->head, 5);
		KUNIT_EXPECT_EQ(test, ends.queue->entries[5], 0);
	}
}

static void neither_side_reads_its_own_index_back(struct kunit *test)
{
	struct ends ends = empty_at(test, 0);
	u32 entry;

	ends.queue->head = 77;
	KUNIT_ASSERT_EQ(test, nvb_queue_push(&ends.producer, 42), 0);
	KUNIT_EXPECT_EQ(test, ends.queue->head, 1);
	ends.queue->tail = 77;
	KUNIT_ASSERT_EQ(test, nvb_queue_pop(&ends.consumer, &entry), 0);
	KUNIT_EXPECT_EQ(test, entry, 42);

	/* Winding the tail back replays nothing. */
	ends.queue->tail = 0;
	KUNIT_EXPECT_EQ(test, nvb_queue_pop(&ends.consumer, &entry), -EAGAIN);
}

static void the_producer_sees_what_was_taken(struct kunit *test)
{
	struct ends ends = empty_at(test, U32_MAX);
	u32 entry;

	nvb_queue_push(&ends.producer, 1);
	nvb_queue_push(&ends.producer, 2);
	KUNIT_EXPECT_FALSE(test, nvb_queue_taken(&ends.producer, U32_MAX));
	KUNIT_EXPECT_FALSE(test, nvb_queue_taken(&ends.producer, 0));
	nvb_queue_pop(&ends.consumer, &entry);
	KUNIT_EXPECT_TRUE(test, nvb_queue_taken(&ends.producer, U32_MAX));
	KUNIT_EXPECT_FALSE(test, nvb_queue_taken(&ends.producer, 0));
}

/*
 * Tries each order of the two steps of either side: a set bit is the producer's
 * turn. This checks the logic. One CPU cannot check the barriers.
 */
static void no_order_of_steps_loses_a_wake_up(struct kunit *test)
{
	static const u8 orders[] = { 0x3, 0x5, 0x6, 0x9, 0xa, 0xc };
	unsigned int i, step;

	for (i = 0; i < ARRAY_SIZE(orders); i++) {
		bool pushed = false, asked = false, noticed = false;
		struct ends ends = empty_at(test, 0);

		for (step = 0; step < 4; step++) {
			bool producer = orders[i] & BIT(step);

			if (producer && !pushed) {
				pushed = !nvb_queue_push(&ends.producer, 1);
			} else if (producer) {
				noticed |= nvb_queue_must_wake(&ends.producer);
			} else if (!asked) {
				nvb_queue_want_wake(&ends.consumer);
				asked = true;
			} else {
				noticed |= nvb_queue_pending(&ends.consumer);
			}
		}
		KUNIT_EXPECT_TRUE_MSG(test, noticed, "order %#x", orders[i]);
	}
}

static void a_consumer_that_is_awake_needs_no_doorbell(struct kunit *test)
{
	struct ends ends = empty_at(test, 0);

	KUNIT_EXPECT_FALSE(test, nvb_queue_must_wake(&ends.producer));
	nvb_queue_want_wake(&ends.consumer);
	KUNIT_EXPECT_TRUE(test, nvb_queue_must_wake(&ends.producer));
	nvb_queue_awake(&ends.consumer);
	KUNIT_EXPECT_FALSE(test, nvb_queue_must_wake(&ends.producer));
}

static struct kunit_case ring_cases[] = {
	KUNIT_CASE(an_empty_queue_gives_nothing),
	KUNIT_CASE(a_full_queue_keeps_its_entries),
	KUNIT_CASE(entries_keep_their_order_as_the_indices_wrap),
	KUNIT_CASE(an_impossible_head_is_an_error),
	KUNIT_CASE(an_impossible_tail_is_an_error),
	KUNIT_CASE(neither_side_reads_its_own_index_back),
	KUNIT_CASE(the_producer_sees_what_was_taken),
	KUNIT_CASE(no_order_of_steps_loses_a_wake_up),
	KUNIT_CASE(a_consumer_that_is_awake_needs_no_doorbell),
	{}
};

static struct kunit_suite ring_suite = {
	.name = "nvbroker-ring",
	.test_cases = ring_cases,
};

kunit_test_suite(ring_suite);
