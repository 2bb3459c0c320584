/* SPDX-License-Identifier: GPL-2.0 */
/* The kselftest harness, with a longer time-out and a way to say what a test needs. */
#ifndef SELFTESTS_HARNESS_H
#define SELFTESTS_HARNESS_H

#include <kselftest_harness.h>

#include "host.h"
#include "util.h"

/* Above PATIENCE_MS, so that a wait that fails can say which it was. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 180

/* Skips the rest of the test, its teardown too, unless @condition holds. */
#define REQUIRE(condition, why) do {					\
	if (!(condition))						\
		SKIP(_exit(KSFT_SKIP), "%s", why);			\
} while (0)

#define REQUIRE_SIM()	REQUIRE(host_has_sim(), "needs the simulated driver's controls")
#define REQUIRE_GUEST()	REQUIRE(in_guest(), "only a guest behaves so")
#define REQUIRE_VM()	REQUIRE(host_has_vm(), "needs a guest, and host_agent on its host")

#endif
