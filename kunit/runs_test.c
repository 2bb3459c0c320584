// SPDX-License-Identifier: GPL-2.0
/* Tests lists of runs of pages. */
#include <kunit/test.h>

#include "../common/runs.h"

static u64 run(u64 first, u64 pages)
{
	return first + (pages - 1) * NVB_RUN_PAGE;
}

static void only_a_run_that_follows_the_last_is_merged(struct kunit *test)
{
	const u64 added[] = { run(7, 1), run(8, 3), run(12, 1), run(11, 1), run(11, 1) };
	const u64 merged[] = { run(7, 4), run(12, 1), run(11, 1), run(11, 1) };
	u64 runs[ARRAY_SIZE(added)];
	unsigned long i, count = 0;

	for (i = 0; i < ARRAY_SIZE(added); i++)
		count = nvb_runs_add(runs, count, added[i]);
	KUNIT_ASSERT_EQ(test, count, ARRAY_SIZE(merged));
	KUNIT_EXPECT_MEMEQ(test, runs, merged, sizeof(merged));
}

static void a_run_grows_no_longer_than_it_can_say(struct kunit *test)
{
	u64 runs[2] = { run(0, NVB_MAX_RUN - 1) };

	KUNIT_ASSERT_EQ(test, nvb_runs_add(runs, 1, NVB_MAX_RUN - 1), 1);
	KUNIT_ASSERT_EQ(test, nvb_runs_add(runs, 1, NVB_MAX_RUN), 2);
	KUNIT_EXPECT_EQ(test, NVB_RUN_PAGES(runs[0]), NVB_MAX_RUN);
	KUNIT_EXPECT_EQ(test, runs[1], NVB_MAX_RUN);
}

static struct kunit_case runs_cases[] = {
	KUNIT_CASE(only_a_run_that_follows_the_last_is_merged),
	KUNIT_CASE(a_run_grows_no_longer_than_it_can_say),
	{}
};

static struct kunit_suite runs_suite = {
	.name = "nvbroker-runs",
	.test_cases = runs_cases,
};

kunit_test_suite(runs_suite);
