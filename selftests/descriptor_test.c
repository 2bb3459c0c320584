// SPDX-License-Identifier: GPL-2.0
/* Descriptors: registered, inherited, passed, and carrying exported memory. */
#include <fcntl.h>
#include <sys/socket.h>

#include "lib/rm_harness.h"

#define SIZE (64 * KIB)

FIXTURE(descriptor) {
	struct rm rm;
	int pair[2];
};

FIXTURE_SETUP(descriptor)
{
	start_client(_metadata, &self->rm);
	ASSERT_EQ(0, socketpair(AF_UNIX, SOCK_STREAM, 0, self->pair));
}

FIXTURE_TEARDOWN_PARENT(descriptor)
{
	EXPECT_TRUE(nothing_is_held());
}

static void attach(struct __test_metadata *_metadata, struct rm *rm)
{
	REQUIRE(rm_has_gpu(), "there is no GPU");
	ASSERT_OK(rm_attach(rm));
}

TEST_F(descriptor, once_registered_acts_as_and_keeps_its_control_file)
{
	struct rm via = self->rm;

	via.ctl = rm_open_ctl();
	EXPECT_EQ(NV_ERR_INVALID_CLIENT, rm_ping(&via));
	ASSERT_OK(rm_register_fd(via.ctl, self->rm.ctl));
	EXPECT_OK(rm_ping(&via));
	rm_close(&self->rm);
	sleep_ms(QUIET_MS);
	EXPECT_OK(rm_ping(&via));
}

TEST_F(descriptor, registers_once_and_with_a_control_file_only)
{
	int fd = rm_open_ctl(), second = rm_open_ctl();

	EXPECT_FAILS_ALIKE("negative", rm_register_fd(fd, -1));
	EXPECT_FAILS_ALIKE("closed", rm_register_fd(fd, 999));
	EXPECT_FAILS_ALIKE("a socket", rm_register_fd(fd, self->pair[0]));
	EXPECT_FAILS_ALIKE("UVM's", rm_register_fd(fd, uvm_open()));
	EXPECT_FAILS_ALIKE("itself", rm_register_fd(fd, fd));
	ASSERT_OK(rm_register_fd(fd, self->rm.ctl));
	EXPECT_FAILS_ALIKE("twice", rm_register_fd(fd, self->rm.ctl));
	EXPECT_FAILS_ALIKE("a chain", rm_register_fd(second, fd));
}

TEST_F(descriptor, may_be_duplicated)
{
	struct rm copy = self->rm;

	copy.ctl = fcntl(self->rm.ctl, F_DUPFD, 500);
	rm_close(&self->rm);
	EXPECT_OK(rm_ping(&copy));
	EXPECT_OK(rm_register_fd(rm_open_ctl(), copy.ctl));
}

TEST_F(descriptor, is_inherited_with_its_clients)
{
	struct rm *rm = &self->rm;

	ASSERT_EQ(0, reap(spawn(rm_ping(rm) || rm_alloc_deviceless(rm, 1, PAGE, 0, 0))));
	sleep_ms(QUIET_MS);
	EXPECT_FAILS_ALIKE("the child's handle", rm_alloc_deviceless(rm, 1, PAGE, 0, 0));
	EXPECT_OK(rm_free(rm, 1));
}

/* The driver allows a device only to a process that has that GPU's node open. */
static int allocate_device(void)
{
	NV0080_ALLOC_PARAMETERS params = {};
	struct rm rm;
	int status = rm_open(&rm);

	params.hClientShare = rm.client;
	return status ?: rm_alloc(&rm, rm.client, 1, NV01_DEVICE_0, &params);
}

TEST_F(descriptor, of_a_gpu_is_inherited_with_the_right_to_use_it)
{
	attach(_metadata, &self->rm);
	EXPECT_EQ(0, reap(spawn(allocate_device())));
}

static int open_and_send(int socket)
{
	struct rm rm;

	return rm_open(&rm) || !send_fd(socket, rm.ctl) ||
	       write(socket, &rm.client, sizeof(rm.client)) != sizeof(rm.client);
}

TEST_F(descriptor, passed_over_a_socket_outlives_its_sender)
{
	struct rm received = {};

	/* For a while only the socket holds the file. */
	ASSERT_EQ(0, reap(spawn(open_and_send(self->pair[1]))));
	sleep_ms(QUIET_MS);
	received.ctl = receive_fd(self->pair[0]);
	ASSERT_EQ(sizeof(NvHandle), read(self->pair[0], &received.client, sizeof(NvHandle)));
	EXPECT_OK(rm_ping(&received));
	EXPECT_OK(rm_alloc_deviceless(&received, 1, PAGE, 0, 0));
	EXPECT_OK(rm_free(&received, received.client));
}

static int export_and_send(int socket, enum buffer_kind kind)
{
	struct rm rm;
	struct buffer buffer = { &rm, kind, SIZE, NVOS32_ATTR_COHERENCY_CACHED };
	int fd = rm_open_ctl();
	struct view view;

	if (rm_open(&rm) || rm_attach(&rm) || buffer_alloc(&buffer) || view_open(&buffer, &view))
		return 1;
	pattern_fill(view.at, SIZE, kind);
	return rm_export(&rm, buffer.memory, fd) || !send_fd(socket, fd);
}

TEST_F(descriptor, carries_exported_memory_past_its_owners_exit)
{
	attach(_metadata, &self->rm);
	for (enum buffer_kind kind = BUFFER_SYSTEM; kind <= BUFFER_VIDEO; kind++) {
		struct buffer buffer = { &self->rm, kind, SIZE, .memory = rm_handle(&self->rm) };
		struct view view;
		int fd;

		ASSERT_EQ(0, reap(spawn(export_and_send(self->pair[1], kind))));
		sleep_ms(QUIET_MS);
		fd = receive_fd(self->pair[0]);
		ASSERT_OK(rm_import(&self->rm, buffer.memory, fd));
		close(fd);
		ASSERT_OK(view_open(&buffer, &view));
		EXPECT_TRUE(pattern_holds(view.at, SIZE, kind));

		/* An imported object is tracked like any other. */
		ASSERT_OK(buffer_free(&buffer));
		if (in_guest())
			EXPECT_FALSE(pattern_lingers(view.at, SIZE, kind));
	}
}

TEST_F(descriptor, of_the_wrong_kind_exports_and_imports_nothing)
{
	struct buffer buffer = { &self->rm, BUFFER_VIDEO, SIZE };
	struct rm *rm = &self->rm;
	int fd = rm_open_ctl();

	attach(_metadata, rm);
	ASSERT_OK(buffer_alloc(&buffer));
	EXPECT_FAILS_ALIKE("to a socket", rm_export(rm, buffer.memory, self->pair[0]));
	EXPECT_FAILS_ALIKE("to a GPU", rm_export(rm, buffer.memory, rm->gpu));
	EXPECT_FAILS_ALIKE("no object", rm_export(rm, RM_NO_HANDLE, fd));
	EXPECT_FAILS_ALIKE("from an empty file", rm_import(rm, rm_handle(rm), fd));
	EXPECT_FAILS_ALIKE("from a closed one", rm_import(rm, rm_handle(rm), 999));
	ASSERT_OK(rm_export(rm, buffer.memory, fd));
	EXPECT_FAILS_ALIKE("twice", rm_export(rm, buffer.memory, fd));
}

static int duplicate_from(NvHandle client, NvHandle memory)
{
	struct rm rm;

	return rm_open(&rm) ?: rm_attach(&rm) ?:
	       rm_dup(&rm, rm.device, rm_handle(&rm), client, memory);
}

TEST_F(descriptor, is_not_needed_for_memory_that_its_owner_shares)
{
	struct buffer buffer = { &self->rm, BUFFER_VIDEO, SIZE };
	struct rm *rm = &self->rm;

	attach(_metadata, rm);
	ASSERT_OK(buffer_alloc(&buffer));
	EXPECT_OK(duplicate_from(rm->client, buffer.memory));
	EXPECT_EQ(NV_ERR_INSUFFICIENT_PERMISSIONS,
		  reap(spawn(duplicate_from(rm->client, buffer.memory))));
	ASSERT_OK(rm_share(rm, buffer.memory, RS_SHARE_TYPE_OS_SECURITY_TOKEN, 0));
	EXPECT_OK(reap(spawn(duplicate_from(rm->client, buffer.memory))));
}

TEST_HARNESS_MAIN
