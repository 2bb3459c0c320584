// SPDX-License-Identifier: GPL-2.0
/* A guest puts off an open, and answers an mmap itself. Neither may show, but in its requests. */
#include <poll.h>
#include <pthread.h>

#include "lib/rm_harness.h"

#define SIZE	(16 * KIB)

FIXTURE(fresh) {
	struct rm rm;
	int fd;
};

FIXTURE_SETUP(fresh)
{
	start_client(_metadata, &self->rm);
	self->fd = rm_open_ctl();
	ASSERT_GE(self->fd, 0);
}

FIXTURE_TEARDOWN(fresh)
{
}

static void *new_client(void *fd)
{
	NvHandle client = 0;

	return rm_new_client(*(int *)fd, &client) ? NULL : (void *)(uintptr_t)client;
}

/* A client works only through the file that made it. */
static int ping(int fd, void *client)
{
	return rm_ping(&(struct rm){ .ctl = fd, .client = (uintptr_t)client });
}

TEST_F(fresh, file_is_one_file_to_threads_that_use_it_at_once)
{
	pthread_t threads[8];
	void *client;

	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		pthread_create(&threads[i], NULL, new_client, &self->fd);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++) {
		pthread_join(threads[i], &client);
		EXPECT_OK(ping(self->fd, client));
	}
}

TEST_F(fresh, file_is_shared_with_a_child_that_uses_it_first)
{
	EXPECT_EQ(0, reap(spawn(!new_client(&self->fd))));
	EXPECT_OK(ping(self->fd, new_client(&self->fd)));
}

TEST_F(fresh, file_can_be_polled_and_not_mapped)
{
	EXPECT_EQ(0, poll(&(struct pollfd){ self->fd, POLLIN }, 1, 0));
	self->fd = rm_open_ctl();
	EXPECT_EQ(MAP_FAILED, mmap(NULL, PAGE, PROT_READ, MAP_SHARED, self->fd, 0));
	observe("mmap: errno %d", errno);
}

TEST_F(fresh, files_can_be_named_two_in_a_call)
{
	int other = rm_open_ctl();

	ASSERT_OK(rm_register_fd(self->fd, other));
	EXPECT_OK(ping(self->fd, new_client(&other)));
}

/* Opens a GPU, and registers it as NVIDIA's libraries do. @via then stands for @rm there. */
static void open_registered(struct __test_metadata *_metadata, const struct rm *rm, struct rm *via)
{
	REQUIRE(rm_has_gpu(), "there is no GPU");
	*via = *rm;
	via->ctl = rm_open_gpu(0);
	ASSERT_OK(rm_register_fd(via->ctl, rm->ctl));
}

static int allocate_through(struct rm *via)
{
	return rm_os_event(via->ctl, NV_ESC_ALLOC_OS_EVENT, via->client);
}

TEST_F(fresh, gpu_file_acts_as_its_control_file_and_keeps_it)
{
	struct rm via;

	open_registered(_metadata, &self->rm, &via);
	close(self->rm.ctl);
	EXPECT_OK(allocate_through(&via));
}

TEST_F(fresh, gpu_file_is_registered_though_it_is_polled_first)
{
	struct rm via;

	open_registered(_metadata, &self->rm, &via);
	EXPECT_EQ(0, poll(&(struct pollfd){ via.ctl, POLLIN }, 1, 0));
	EXPECT_OK(allocate_through(&via));
}

TEST_F(fresh, gpu_file_registers_once_and_with_a_free_control_file_only)
{
	struct rm via;

	open_registered(_metadata, &self->rm, &via);
	EXPECT_FAILS_ALIKE("twice", rm_register_fd(via.ctl, self->rm.ctl));
	EXPECT_FAILS_ALIKE("a GPU's", rm_register_fd(rm_open_gpu(0), via.ctl));
	EXPECT_FAILS_ALIKE("closed", rm_register_fd(rm_open_gpu(0), 999));
	EXPECT_FAILS_ALIKE("another kind", rm_register_fd(rm_open_gpu(0), STDERR_FILENO));
	ASSERT_OK(rm_register_fd(self->fd, self->rm.ctl));
	EXPECT_FAILS_ALIKE("a chain", rm_register_fd(rm_open_gpu(0), self->fd));
}

TEST_F(fresh, gpu_file_takes_one_request_with_its_first_call)
{
	struct rm via;
	long requests;

	REQUIRE_VM();
	open_registered(_metadata, &self->rm, &via);
	requests = host_read("vm/requests");
	via.ctl = rm_open_gpu(0);
	ASSERT_OK(rm_register_fd(via.ctl, self->rm.ctl));
	ASSERT_OK(allocate_through(&via));
	EXPECT_EQ(1, host_read("vm/requests") - requests);
}

TEST_F(fresh, worker_outlasts_its_last_file_for_a_moment_only)
{
	long requests;

	REQUIRE_VM();
	requests = host_read("vm/requests");
	close(self->fd);
	close(self->rm.ctl);
	ASSERT_OK(rm_open(&self->rm));
	close(self->rm.ctl);
	EXPECT_TRUE(eventually(host_read("vm/processes") == 0));
	/* Two closes, the new client, and the end of one worker. */
	EXPECT_EQ(4, host_read("vm/requests") - requests);
}

TEST_F(fresh, process_loses_a_gpu_with_its_last_file)
{
	NV0080_ALLOC_PARAMETERS device = {};
	struct rm *rm = &self->rm;

	REQUIRE(rm_has_gpu(), "there is no GPU");
	ASSERT_OK(rm_attach(rm));
	close(self->fd);
	rm_close(rm);
	ASSERT_OK(rm_open(rm));
	EXPECT_FAILS_ALIKE("a device", rm_alloc(rm, rm->client, 1, NV01_DEVICE_0, &device));
}

TEST_F(fresh, mapping_takes_one_request)
{
	struct buffer buffer = { &self->rm, BUFFER_DEVICELESS, SIZE, NVOS32_ATTR_COHERENCY_CACHED };
	struct view view;
	long requests;

	REQUIRE_VM();
	close(self->fd);
	ASSERT_OK(buffer_alloc(&buffer));
	requests = host_read("vm/requests");
	ASSERT_OK(view_open(&buffer, &view));
	EXPECT_EQ(1, host_read("vm/requests") - requests);
}

TEST_F(fresh, mapping_is_not_made_once_its_memory_is_freed)
{
	struct buffer buffer = { &self->rm, BUFFER_DEVICELESS, SIZE, NVOS32_ATTR_COHERENCY_CACHED };
	struct view view;

	REQUIRE_VM();
	ASSERT_OK(buffer_alloc(&buffer));
	ASSERT_OK(view_prepare(&buffer, &view, 0, SIZE, 0));
	ASSERT_OK(buffer_free(&buffer));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, SIZE, PROT_READ, MAP_SHARED, view.fd, 0));
}

TEST_HARNESS_MAIN
