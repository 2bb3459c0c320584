// SPDX-License-Identifier: GPL-2.0
/* Tests how long a side polls its ring. */
#include <kunit/test.h>

#include "../common/spin.h"

static void a_poll_is_bounded_and_can_be_turned_off(struct kunit *test)
{
	struct nvb_spin spin = {};

	KUNIT_EXPECT_EQ(test, nvb_spin_ns(&spin, 0), 0);
	KUNIT_EXPECT_EQ(test, nvb_spin_ns(&spin, 50), 50000);
	KUNIT_EXPECT_EQ(test, nvb_spin_ns(&spin, UINT_MAX), 10000000);
}

static void polls_in_vain_cost_a_tenth_but_some_stay_whole(struct kunit *test)
{
	unsigned int i, since_whole = 0;
	struct nvb_spin spin = {};
	u64 spent = 0;

	for (i = 0; i < 1000; i++) {
		u64 ns = nvb_spin_ns(&spin, 1000);

		since_whole = ns == NSEC_PER_MSEC ? 0 : since_whole + 1;
		KUNIT_ASSERT_LT(test, since_whole, 32);
		spent += ns;
		nvb_spin_miss(&spin);
	}
	KUNIT_EXPECT_LT(test, spent, 100 * NSEC_PER_MSEC);
}

static void one_hit_makes_polls_whole_again(struct kunit *test)
{
	struct nvb_spin spin = {};
	int i;

	for (i = 0; i < 5; i++)
		nvb_spin_miss(&spin);
	KUNIT_EXPECT_LT(test, nvb_spin_ns(&spin, 1000), NSEC_PER_MSEC);
	nvb_spin_hit(&spin);
	KUNIT_EXPECT_EQ(test, nvb_spin_ns(&spin, 1000), NSEC_PER_MSEC);
}

static struct kunit_case spin_cases[] = {
	KUNIT_CASE(a_poll_is_bounded_and_can_be_turned_off),
	KUNIT_CASE(polls_in_vain_cost_a_tenth_but_some_stay_whole),
	KUNIT_CASE(one_hit_makes_polls_whole_again),
	{}
};

static struct kunit_suite spin_suite = {
	.name = "nvbroker-spin",
	.test_cases = spin_cases,
};

kunit_test_suite(spin_suite);
