// SPDX-License-Identifier: GPL-2.0
/* OS events: poll(), epoll and event data. Only the simulator can be told to fire one. */
#include <poll.h>
#include <pthread.h>
#include <sys/epoll.h>

#include "lib/rm_harness.h"

#include <ctrl/ctrl2080/ctrl2080event.h>

#define NOTIFIER	NV2080_NOTIFIERS_PSTATE_CHANGE
#define QUEUE_LIMIT	256

static int poll_for(int fd, int timeout_ms)
{
	struct pollfd poller = { fd, POLLIN | POLLPRI };

	return poll(&poller, 1, timeout_ms) < 0 ? -errno : poller.revents;
}

static int take(int fd, NvUnixEvent *event, bool *more)
{
	NVOS41_PARAMETERS args = { .pEvent = event };
	int status = rm_escape(fd, NV_ESC_RM_GET_EVENT_DATA, &args, sizeof(args)) ?: args.status;

	*more = args.MoreEvents;
	return status;
}

TEST(an_os_event_is_made_once_and_starts_quiet)
{
	NvUnixEvent event;
	struct rm rm;
	bool more;
	int fd;

	start_client(_metadata, &rm);
	fd = rm_open_ctl();
	ASSERT_OK(rm_register_fd(fd, rm.ctl));
	ASSERT_OK(rm_os_event(fd, NV_ESC_ALLOC_OS_EVENT, rm.client));
	EXPECT_FAILS_ALIKE("twice", rm_os_event(fd, NV_ESC_ALLOC_OS_EVENT, rm.client));
	EXPECT_EQ(0, poll_for(fd, QUIET_MS));
	EXPECT_EQ(NV_ERR_OPERATING_SYSTEM, take(fd, &event, &more));
	EXPECT_OK(rm_os_event(fd, NV_ESC_FREE_OS_EVENT, rm.client));
	EXPECT_FAILS_ALIKE("a second free", rm_os_event(fd, NV_ESC_FREE_OS_EVENT, rm.client));
}

FIXTURE(event) {
	struct rm rm;
	NvHandle object;
	int fd;
};

FIXTURE_VARIANT(event) {
	bool has_data;
};

FIXTURE_VARIANT_ADD(event, with_data) { true };
FIXTURE_VARIANT_ADD(event, without_data) { false };

/* As libcuda does it: on a GPU descriptor of its own. Returns that. */
static int listen_for(struct __test_metadata *_metadata, struct rm *rm, NvHandle object,
		      NvU32 notifier, bool has_data)
{
	NV2080_CTRL_EVENT_SET_NOTIFICATION_PARAMS arm = {
		.event = notifier,
		.action = NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_REPEAT,
	};
	NV0005_ALLOC_PARAMETERS params = {
		.hParentClient = rm->client,
		.hSrcResource = rm->subdevice,
		.hClass = NV01_EVENT_OS_EVENT,
		.notifyIndex = notifier | (has_data ? 0 : NV01_EVENT_WITHOUT_EVENT_DATA),
	};
	struct rm via = *rm;

	via.ctl = rm_open_gpu(rm->minor);
	params.data = (NvP64)(uintptr_t)via.ctl;
	ASSERT_OK(rm_register_fd(via.ctl, rm->ctl));
	ASSERT_OK(rm_os_event(via.ctl, NV_ESC_ALLOC_OS_EVENT, rm->client));
	ASSERT_OK(rm_alloc(&via, rm->subdevice, object, NV01_EVENT_OS_EVENT, &params));
	ASSERT_OK(rm_control(rm, rm->subdevice, NV2080_CTRL_CMD_EVENT_SET_NOTIFICATION, &arm,
			     sizeof(arm)));

	/* The driver leaves a pointer into the host's kernel here. */
	if (in_guest())
		EXPECT_EQ(via.ctl, (uintptr_t)params.data);
	return via.ctl;
}

static bool fire(NvU32 notifier, int count)
{
	return host_write("sim/notify", "0 %u %d", notifier, count);
}

FIXTURE_SETUP(event)
{
	REQUIRE_SIM();
	start_device(_metadata, &self->rm);
	self->object = rm_handle(&self->rm);
	self->fd = listen_for(_metadata, &self->rm, self->object, NOTIFIER, variant->has_data);
}

FIXTURE_TEARDOWN_PARENT(event)
{
	EXPECT_TRUE(nothing_is_held());
}

/* After poll() has reported an event. One without data is gone by then. */
static bool consume(int fd, bool has_data)
{
	NvUnixEvent event;
	bool more;

	return !has_data || take(fd, &event, &more) == NV_OK;
}

TEST_F(event, wakes_poll_once)
{
	ASSERT_EQ(0, poll_for(self->fd, 0));
	ASSERT_TRUE(fire(NOTIFIER, 1));
	ASSERT_EQ(POLLIN | POLLPRI, poll_for(self->fd, PATIENCE_MS));
	EXPECT_EQ(variant->has_data ? POLLIN | POLLPRI : 0, poll_for(self->fd, 0));
	ASSERT_TRUE(consume(self->fd, variant->has_data));
	EXPECT_EQ(0, poll_for(self->fd, QUIET_MS));
}

TEST_F(event, wakes_epoll)
{
	int epoll = epoll_create1(0);

	for (int edge = 0; edge <= 1; edge++) {
		struct epoll_event wanted = { EPOLLIN | (edge ? EPOLLET : 0) }, seen;

		ASSERT_EQ(0, epoll_ctl(epoll, EPOLL_CTL_ADD, self->fd, &wanted));
		for (int i = 0; i < 3; i++) {
			ASSERT_EQ(0, epoll_wait(epoll, &seen, 1, 50));
			ASSERT_TRUE(fire(NOTIFIER, 1));
			ASSERT_EQ(1, epoll_wait(epoll, &seen, 1, PATIENCE_MS));
			EXPECT_EQ(EPOLLIN, seen.events);
			ASSERT_TRUE(consume(self->fd, variant->has_data));
		}
		ASSERT_EQ(0, epoll_ctl(epoll, EPOLL_CTL_DEL, self->fd, NULL));
	}
}

TEST_F(event, goes_to_its_own_descriptor_only)
{
	int other = listen_for(_metadata, &self->rm, rm_handle(&self->rm), NOTIFIER + 1,
			       variant->has_data);

	ASSERT_TRUE(fire(NOTIFIER + 1, 1));
	EXPECT_NE(0, poll_for(other, PATIENCE_MS));
	EXPECT_EQ(0, poll_for(self->fd, QUIET_MS));
	EXPECT_EQ(0, poll_for(self->rm.ctl, 0));
	EXPECT_EQ(0, poll_for(self->rm.gpu, 0));
}

TEST_F(event, ends_with_its_object)
{
	ASSERT_OK(rm_free(&self->rm, self->object));
	ASSERT_TRUE(fire(NOTIFIER, 1));
	EXPECT_EQ(0, poll_for(self->fd, QUIET_MS));
}

#define ROUNDS 200

/* Fires as soon as the last event is seen, so that it races with the next poll(). */
static int fire_when_told(int pipe)
{
	for (int i = 0; i < ROUNDS; i++)
		if (!hear(pipe) || !fire(NOTIFIER, 1))
			return 1;
	return 0;
}

TEST_F(event, is_never_lost)
{
	int turn[2];
	pid_t child;

	ASSERT_EQ(0, pipe(turn));
	child = spawn(close(turn[1]) ?: fire_when_told(turn[0]));
	ASSERT_TRUE(tell(turn[1]));
	for (int i = 0; i < ROUNDS; i++) {
		ASSERT_NE(0, poll_for(self->fd, PATIENCE_MS));
		ASSERT_TRUE(tell(turn[1]));
		sleep_ms(i % 8);
		ASSERT_TRUE(consume(self->fd, variant->has_data));
	}
	EXPECT_EQ(0, reap(child));
}

static void *wait_for_event(void *fd)
{
	return (void *)(intptr_t)poll_for(*(int *)fd, PATIENCE_MS);
}

TEST_F(event, is_awaited_at_no_cost_to_cpus_or_calls)
{
	pthread_t waiter;
	long here, there;
	void *seen;

	ASSERT_EQ(0, pthread_create(&waiter, NULL, wait_for_event, &self->fd));
	sleep_ms(QUIET_MS);
	there = host_read("workers/cpu_ms");
	ASSERT_TRUE(there >= 0 || !host_has_vm());
	here = cpu_ms();
	sleep_ms(2000);
	EXPECT_LT(cpu_ms() - here, 200);
	EXPECT_LT(host_read("workers/cpu_ms") - there, 200);

	EXPECT_OK(rm_ping(&self->rm));
	EXPECT_EQ(EBUSY, pthread_tryjoin_np(waiter, &seen));
	ASSERT_TRUE(fire(NOTIFIER, 1));
	pthread_join(waiter, &seen);
	EXPECT_EQ(POLLIN | POLLPRI, (intptr_t)seen);
}

TEST(event_data_comes_in_order)
{
	const int count = 100;
	NvUnixEvent event;
	NvHandle object;
	struct rm rm;
	bool more;
	int fd;

	REQUIRE_SIM();
	start_device(_metadata, &rm);
	object = rm_handle(&rm);
	fd = listen_for(_metadata, &rm, object, NOTIFIER, true);
	ASSERT_TRUE(fire(NOTIFIER, count));
	for (int i = 0; i < count; i++) {
		ASSERT_NE(0, poll_for(fd, PATIENCE_MS));
		ASSERT_OK(take(fd, &event, &more));
		EXPECT_EQ(object, event.hObject);
		EXPECT_EQ(NOTIFIER, event.NotifyIndex);
		ASSERT_EQ(i, event.info32);
		if (!i)
			sleep_ms(3 * QUIET_MS);
		else
			EXPECT_EQ(i < count - 1, more);
	}
	EXPECT_EQ(NV_ERR_OPERATING_SYSTEM, take(fd, &event, &more));
}

/* The driver's own queue has no limit, so a guest that never read could fill the host's RAM. */
TEST(unread_events_are_bounded)
{
	NvUnixEvent event;
	int fd, count = 0;
	struct rm rm;
	bool more;

	REQUIRE_GUEST();
	REQUIRE_SIM();
	start_device(_metadata, &rm);
	fd = listen_for(_metadata, &rm, rm_handle(&rm), NOTIFIER, true);
	ASSERT_TRUE(fire(NOTIFIER, 20 * QUEUE_LIMIT));
	ASSERT_TRUE(eventually(host_read("sim/queued_events") == 0));
	sleep_ms(QUIET_MS);
	while (take(fd, &event, &more) == NV_OK)
		count++;
	EXPECT_EQ(QUEUE_LIMIT, count);

	EXPECT_EQ(0, poll_for(fd, QUIET_MS));
	ASSERT_TRUE(fire(NOTIFIER, 1));
	EXPECT_NE(0, poll_for(fd, PATIENCE_MS));
}

TEST_HARNESS_MAIN
