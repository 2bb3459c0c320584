/* SPDX-License-Identifier: GPL-2.0 */
/* The fixtures and the main() of the hostile test programs. */
#ifndef SELFTESTS_STAGE_HARNESS_H
#define SELFTESTS_STAGE_HARNESS_H

#include "rm_harness.h"

#include "stage.h"

#undef PATIENCE_MS
#define PATIENCE_MS peer_patience_ms()

#define REQUIRE_GPU()	REQUIRE(stage->has_gpu, "there is no GPU")
#define REQUIRE_HOST()	REQUIRE(stage->vm, "needs the windows, which are the shim's here")

/* In a fixture's test: its rogue, which has a client. */
#define me		(&self->rogue)

static inline void enter_stage(struct __test_metadata *_metadata, struct rogue *rogue,
			       enum rogue_way way)
{
	REQUIRE(stage, "needs root, on a host with nvbroker loaded or in a guest with host_agent");
	if (way != ROGUE_KEYLESS)
		REQUIRE_HOST();
	ASSERT_OK(rogue_join(rogue, stage->vm, way));
}

/* The test's process has gone, and its connections with it. */
static inline void leave_stage(struct __test_metadata *_metadata)
{
	if (_metadata->exit_code == KSFT_SKIP)
		return;
	host_write("sim/hold_control", "0");
	EXPECT_TRUE(stage_is_clear());
	EXPECT_TRUE(stage_neighbour_is_well());
}

/* Each variant gives a way to come in. The last line takes the semicolon. */
#define ROGUE_FIXTURE(name)							\
	FIXTURE(name) { struct rogue rogue; };					\
	FIXTURE_VARIANT(name) { enum rogue_way way; };				\
	FIXTURE_SETUP(name) { enter_stage(_metadata, me, variant->way); }	\
	FIXTURE_TEARDOWN_PARENT(name) { leave_stage(_metadata); }		\
	struct rogue

static inline int run_on_stage(int argc, char **argv)
{
	int status = test_harness_argv_check(argc, argv);

	if (status != KSFT_PASS)
		return status;
	if (!stage_set_up()) {
		stage_tear_down();
		ksft_exit_fail_msg("the VMs cannot be set up\n");
	}
	/* The harness ends with exit(). The suite finds a VM that could not be removed. */
	atexit(stage_tear_down);
	optind = 1;
	return test_harness_run(argc, argv);
}

#endif
