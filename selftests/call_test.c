// SPDX-License-Identifier: GPL-2.0
/* How calls travel: many at once, large, blocked in the driver, and under signals. */
#include <pthread.h>
#include <signal.h>
#include <sys/time.h>

#include "lib/rm_harness.h"

#define IN_FLIGHT 256

struct caller {
	pthread_t thread;
	struct rm *rm;
	int status;
	bool done;
};

static void *call_slowly(void *data)
{
	struct caller *caller = data;

	caller->status = rm_slow(caller->rm);
	poke(&caller->done, true);
	return NULL;
}

static int start_caller(struct caller *caller, struct rm *rm, void *(*body)(void *))
{
	pthread_attr_t small;

	*caller = (struct caller){ .rm = rm };
	pthread_attr_init(&small);
	pthread_attr_setstacksize(&small, 128 * KIB);
	return pthread_create(&caller->thread, &small, body, caller);
}

static int finish_caller(struct caller *caller)
{
	pthread_join(caller->thread, NULL);
	return caller->status;
}

/* The simulator holds each caller of RM_SLOW until release(). */
FIXTURE(blocked) {
	struct rm rm;
	long entered;
};

static bool release(void)
{
	return host_write("sim/hold_control", "0");
}

FIXTURE_SETUP(blocked)
{
	REQUIRE_SIM();
	start_client(_metadata, &self->rm);
	self->entered = host_read("sim/held_total");
	ASSERT_TRUE(host_write("sim/hold_control", "%u", RM_SLOW));
}

FIXTURE_TEARDOWN_PARENT(blocked)
{
	release();
	EXPECT_TRUE(nothing_is_held());
}

static int ping_afresh(void)
{
	struct rm rm;

	return rm_open(&rm) || rm_ping(&rm);
}

TEST_F(blocked, call_holds_up_nobody)
{
	struct caller caller;

	ASSERT_EQ(0, start_caller(&caller, &self->rm, call_slowly));
	ASSERT_TRUE(eventually(host_read("sim/held") == 1));
	for (int i = 0; i < 100; i++)
		ASSERT_OK(rm_ping(&self->rm));
	EXPECT_EQ(0, reap(spawn(ping_afresh())));
	EXPECT_FALSE(peek(&caller.done));
	ASSERT_TRUE(release());
	EXPECT_OK(finish_caller(&caller));
}

TEST_F(blocked, calls_number_256_and_more_wait_their_turn)
{
	static struct caller callers[IN_FLIGHT + 16];
	long threads = host_read("workers/threads");

	for (size_t i = 0; i < ARRAY_SIZE(callers); i++)
		ASSERT_EQ(0, start_caller(&callers[i], &self->rm, call_slowly));
	EXPECT_TRUE(eventually(host_read("sim/held") >= IN_FLIGHT))
		TH_LOG("%ld calls reached the driver", host_read("sim/held"));
	if (in_guest()) {
		EXPECT_LT(threads, 16);
		EXPECT_GE(host_read("workers/threads"), IN_FLIGHT);
	}

	ASSERT_TRUE(release());
	for (size_t i = 0; i < ARRAY_SIZE(callers); i++)
		EXPECT_OK(finish_caller(&callers[i]));
}

TEST_F(blocked, call_burns_no_cpu)
{
	struct caller caller;
	long here, there;

	ASSERT_EQ(0, start_caller(&caller, &self->rm, call_slowly));
	ASSERT_TRUE(eventually(host_read("sim/held") == 1));
	there = host_read("workers/cpu_ms");
	ASSERT_TRUE(there >= 0 || !host_has_vm());
	here = cpu_ms();
	sleep_ms(2000);
	EXPECT_LT(cpu_ms() - here, 200);
	EXPECT_LT(host_read("workers/cpu_ms") - there, 200);
	ASSERT_TRUE(release());
	EXPECT_OK(finish_caller(&caller));
}

static int signals;

static void count_signal(int signal)
{
	__atomic_add_fetch(&signals, 1, __ATOMIC_RELAXED);
}

TEST_F(blocked, call_runs_once_whatever_signals_come)
{
	struct sigaction restarting = { .sa_handler = count_signal, .sa_flags = SA_RESTART };
	struct sigaction interrupting = { .sa_handler = count_signal };
	struct caller caller;

	ASSERT_EQ(0, sigaction(SIGUSR1, &restarting, NULL));
	ASSERT_EQ(0, sigaction(SIGUSR2, &interrupting, NULL));
	ASSERT_EQ(0, start_caller(&caller, &self->rm, call_slowly));
	ASSERT_TRUE(eventually(host_read("sim/held") == 1));
	pthread_kill(caller.thread, SIGUSR1);
	sleep_ms(QUIET_MS);
	pthread_kill(caller.thread, SIGUSR2);
	sleep_ms(QUIET_MS);
	EXPECT_FALSE(peek(&caller.done));
	EXPECT_EQ(1, host_read("sim/held_total") - self->entered);

	ASSERT_TRUE(release());
	EXPECT_OK(finish_caller(&caller));
	EXPECT_EQ(2, peek(&signals));
}

static int call_slowly_afresh(void)
{
	struct rm rm;

	return rm_open(&rm) || rm_slow(&rm);
}

TEST_F(blocked, process_can_be_killed)
{
	pid_t child;

	REQUIRE_GUEST();
	child = spawn(call_slowly_afresh());
	ASSERT_TRUE(eventually(host_read("sim/held") == 1));
	kill(child, SIGKILL);
	EXPECT_EQ(128 + SIGKILL, reap(child));

	/* The reply that nobody waits for must not reach another caller. */
	ASSERT_TRUE(release());
	for (int i = 0; i < 2 * IN_FLIGHT; i++)
		ASSERT_OK(rm_ping(&self->rm));
	EXPECT_EQ(1, host_read("sim/held_total") - self->entered);
}

FIXTURE(calls) {
	struct rm rm;
};

FIXTURE_SETUP(calls)
{
	start_client(_metadata, &self->rm);
}

FIXTURE_TEARDOWN_PARENT(calls)
{
	EXPECT_TRUE(nothing_is_held());
}

/* Allocating a handle twice fails, and so does a reply that carries another's handle. */
static void *allocate_and_free(void *data)
{
	struct caller *caller = data;

	for (int i = 0; i < 100 && !caller->status; i++) {
		NV_MEMORY_ALLOCATION_PARAMS params = { .size = PAGE };
		NvHandle handle = gettid() << 8 | i;
		NVOS21_PARAMETERS args = {
			.hRoot = caller->rm->client,
			.hObjectParent = caller->rm->client,
			.hObjectNew = handle,
			.hClass = NV01_MEMORY_DEVICELESS,
			.pAllocParms = &params,
		};

		caller->status = rm_escape(caller->rm->ctl, NV_ESC_RM_ALLOC, &args, sizeof(args)) ?:
				 args.status ?: rm_free(caller->rm, handle);
		if (args.hObjectNew != handle)
			caller->status = -EBADMSG;
	}
	return NULL;
}

TEST_F(calls, of_many_threads_get_their_own_replies)
{
	struct caller callers[16];

	for (size_t i = 0; i < ARRAY_SIZE(callers); i++)
		ASSERT_EQ(0, start_caller(&callers[i], &self->rm, allocate_and_free));
	for (size_t i = 0; i < ARRAY_SIZE(callers); i++)
		EXPECT_OK(finish_caller(&callers[i]));
}

TEST_F(calls, run_once_in_a_storm_of_signals)
{
	struct sigaction restarting = { .sa_handler = count_signal, .sa_flags = SA_RESTART };
	struct itimerval often = { { 0, 2000 }, { 0, 2000 } };
	struct caller caller = { .rm = &self->rm };

	ASSERT_EQ(0, sigaction(SIGALRM, &restarting, NULL));
	ASSERT_EQ(0, setitimer(ITIMER_REAL, &often, NULL));
	while (peek(&signals) < 200 && !caller.status)
		allocate_and_free(&caller);
	EXPECT_OK(caller.status);
}

/* The driver hands a firmware control to the GPU whole, whatever its size. */
TEST_F(calls, carry_up_to_1_mib)
{
	static const size_t sizes[] = { 4000, PAGE, 64 * KIB, MIB - 8, MIB };
	char *params = anon_map(2 * MIB);
	struct rm *rm = &self->rm;

	REQUIRE_SIM();
	ASSERT_OK(rm_attach(rm));
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		long calls = host_read("sim/ioctls");

		pattern_fill(params, sizes[i], i);
		observe("%zu bytes: status %#x", sizes[i],
			rm_control(rm, rm->subdevice, RM_FIRMWARE, params, sizes[i]));
		EXPECT_EQ(calls + 1, host_read("sim/ioctls"));
		EXPECT_TRUE(pattern_holds(params, sizes[i], i));
	}
	if (in_guest())
		EXPECT_GT(rm_control(rm, rm->subdevice, RM_FIRMWARE, params, 2 * MIB), 0);
}

static int hold_until_heard(int pipe)
{
	struct rm rm;

	return rm_open(&rm) || !hear(pipe);
}

TEST_F(calls, of_each_process_have_a_worker)
{
	pid_t children[3];
	int turn[2];

	REQUIRE_VM();
	ASSERT_EQ(0, pipe(turn));
	ASSERT_TRUE(eventually(host_read("workers/count") == 1));
	for (size_t i = 0; i < ARRAY_SIZE(children); i++)
		children[i] = spawn(hold_until_heard(turn[0]));
	EXPECT_TRUE(eventually(host_read("vm/clients") == 4));
	EXPECT_EQ(4, host_read("workers/count"));

	for (size_t i = 0; i < ARRAY_SIZE(children); i++)
		ASSERT_TRUE(tell(turn[1]));
	for (size_t i = 0; i < ARRAY_SIZE(children); i++)
		EXPECT_EQ(0, reap(children[i]));
	EXPECT_TRUE(eventually(host_read("workers/count") == 1));
}

static int churn(void)
{
	for (;;) {
		struct rm rm;
		struct buffer buffer = { &rm, BUFFER_DEVICELESS, PAGE };
		struct view view;

		if (rm_open(&rm) || buffer_alloc(&buffer) || view_open(&buffer, &view))
			return 1;
		poke(view.at, 1);
		if (view_close(&buffer, &view))
			return 1;
		rm_close(&rm);
	}
}

TEST_F(calls, of_a_process_killed_at_any_moment_leave_nothing)
{
	for (int i = 0; i < 40; i++) {
		pid_t child = spawn(churn());

		sleep_ms(i * 3);
		kill(child, SIGKILL);
		ASSERT_EQ(128 + SIGKILL, reap(child));
	}
}

TEST_HARNESS_MAIN
