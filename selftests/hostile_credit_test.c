// SPDX-License-Identifier: GPL-2.0
/*
 * A guest's vsock driver that lies about what it has read, asks for packets that
 * it does not take, or forgets its connections. The test plays it through
 * vhost_vsock, for a VM of its own.
 */
#include <sys/stat.h>

#include "lib/stage_harness.h"

#include "lib/virtio.h"

#define CID		4242
#define PORT		600	/* a privileged one */
#define USER_PORT	5000

/* What Documentation/quotas.md allows a connection. */
#define BUDGET_REQUESTS	512
#define BACKLOG_BYTES	(2 * MIB)
#define FLOOD_PACKETS	4096
/* No packet takes less of the host's memory. */
#define LEAST_PACKET	512

static struct peer_vm vm;
static struct virtio device;

static bool connect_from(struct virtio_stream *stream, __u32 port)
{
	*stream = (struct virtio_stream){ &device, port };
	return virtio_send(stream, VIRTIO_VSOCK_OP_REQUEST, NULL, 0) &&
	       virtio_await(stream, VIRTIO_VSOCK_OP_RESPONSE);
}

static bool send_message(struct virtio_stream *stream, struct nvb_header header, const void *data)
{
	return virtio_send(stream, VIRTIO_VSOCK_OP_RW, &header, sizeof(header)) &&
	       virtio_send(stream, VIRTIO_VSOCK_OP_RW, data, header.size);
}

/* Keeps its header, and passes over its payload. */
static bool read_message(struct virtio_stream *stream, struct nvb_header *header)
{
	const struct virtio_packet *first = virtio_await(stream, VIRTIO_VSOCK_OP_RW);

	if (!first || first->header.len < sizeof(*header))
		return false;
	memcpy(header, first->payload, sizeof(*header));
	stream->taken += first->header.len;
	return virtio_read(stream, NULL, sizeof(*header) + header->size - first->header.len);
}

static bool greet_from(struct virtio_stream *stream, __u32 port)
{
	struct nvb_header header = { NVB_MSG_HELLO, .size = sizeof(struct nvb_hello) };
	struct nvb_hello hello = peer_hello();

	return connect_from(stream, port) && send_message(stream, header, &hello) &&
	       read_message(stream, &header) && !header.result;
}

FIXTURE(driver) { struct virtio_stream stream; };
FIXTURE_VARIANT(driver) {};
FIXTURE_VARIANT_ADD(driver, vsock) {};

FIXTURE_SETUP(driver)
{
	REQUIRE(vm.dir[0], "needs root, on a host with nvbroker and vhost_vsock loaded");
	ASSERT_TRUE(virtio_start(&device, CID));
	ASSERT_TRUE(greet_from(&self->stream, PORT));
}

/* The test's process has gone, and its device with it. */
FIXTURE_TEARDOWN_PARENT(driver)
{
	if (vm.dir[0])
		EXPECT_TRUE(eventually(!peer_vm_get(&vm, "connections")));
}

static bool comes_to_have_read(long requests, long ms)
{
	long deadline = now_ms() + ms;

	while (peer_vm_get(&vm, "requests") < requests && now_ms() < deadline)
		usleep(200);
	return peer_vm_get(&vm, "requests") >= requests;
}

/* Sends refused calls, whose replies have their @size, @batch at a time. It takes none. */
static void lie(struct __test_metadata *_metadata, struct virtio_stream *stream, size_t size,
		long batch)
{
	const long most = BUDGET_REQUESTS + BACKLOG_BYTES / (size + LEAST_PACKET) + 4 * batch;
	const long least = BUDGET_REQUESTS + BACKLOG_BYTES / 4 / (size + LEAST_PACKET);
	struct nvb_header header = { NVB_MSG_START, .size = sizeof(struct nvb_start) };
	struct nvb_header *call = anon_map(size);
	struct virtio_stream liar;
	long before, sent = 0;

	ASSERT_TRUE(send_message(stream, header, &(struct nvb_start){}));
	ASSERT_TRUE(read_message(stream, &header));
	*call = (struct nvb_header){ NVB_MSG_IOCTL, .size = size - sizeof(*call),
				     .process = header.target, .target = NVB_FOREIGN_FILE };
	before = peer_vm_get(&vm, "requests");
	liar = *stream;
	do {
		ASSERT_LE(sent, most);
		/* To claim more than was sent gives no credit. This much has left the budget. */
		if (sent > BUDGET_REQUESTS)
			liar.taken = stream->taken + (sent - BUDGET_REQUESTS) * size;
		ASSERT_EQ(batch, virtio_repeat(&liar, VIRTIO_VSOCK_OP_RW, call, size, batch,
					       PATIENCE_MS));
		sent += batch;
	} while (comes_to_have_read(before + sent, sent <= least ? PATIENCE_MS : QUIET_MS));

	TH_LOG("the broker stopped reading after %ld requests", sent);
	EXPECT_GT(sent, least);
	EXPECT_TRUE(virtio_read(stream, NULL, sent * size));
}

TEST_F(driver, that_lies_about_large_replies_is_held_back_and_loses_none)
{
	lie(_metadata, &self->stream, 16 * KIB, 2);
}

TEST_F(driver, that_takes_no_small_replies_is_held_back_and_loses_none)
{
	lie(_metadata, &self->stream, sizeof(struct nvb_header) + 8, 64);
}

static long ask_for_credit(struct virtio_stream *stream, long times)
{
	return virtio_repeat(stream, VIRTIO_VSOCK_OP_CREDIT_REQUEST, NULL, 0, times, QUIET_MS);
}

TEST_F(driver, that_keeps_asking_for_credit_is_disconnected_and_leaves_nothing_queued)
{
	long queued = 0;

	ask_for_credit(&self->stream, 4 * FLOOD_PACKETS);
	ASSERT_TRUE(eventually(!peer_vm_get(&vm, "connections")));
	EXPECT_LT(ask_for_credit(&self->stream, FLOOD_PACKETS), FLOOD_PACKETS);
	while (virtio_take(&device, QUIET_MS))
		queued++;
	EXPECT_LT(queued, FLOOD_PACKETS);
}

TEST_F(driver, that_hangs_up_just_short_of_a_flood_leaves_nothing_queued)
{
	long queued = 0;

	ASSERT_EQ(FLOOD_PACKETS / 2, ask_for_credit(&self->stream, FLOOD_PACKETS / 2));
	ASSERT_TRUE(virtio_send(&self->stream, VIRTIO_VSOCK_OP_RST, NULL, 0));
	ASSERT_TRUE(eventually(!peer_vm_get(&vm, "connections")));
	while (virtio_take(&device, QUIET_MS))
		queued++;
	EXPECT_LT(queued, 100);
}

/* Newer kernels reset the connection themselves. */
TEST_F(driver, that_sends_empty_messages_without_end_is_disconnected)
{
	self->stream.flags = VIRTIO_VSOCK_SEQ_EOM;
	virtio_repeat(&self->stream, VIRTIO_VSOCK_OP_RW, NULL, 0, 5 * FLOOD_PACKETS, QUIET_MS);
	EXPECT_TRUE(eventually(!peer_vm_get(&vm, "connections")));
}

TEST_F(driver, cannot_ask_for_credit_on_a_connection_that_was_refused)
{
	struct virtio_stream refused;

	ASSERT_TRUE(connect_from(&refused, USER_PORT));
	ASSERT_NE(NULL, virtio_await(&refused, VIRTIO_VSOCK_OP_SHUTDOWN));
	EXPECT_LT(ask_for_credit(&refused, FLOOD_PACKETS), FLOOD_PACKETS);
}

/* As after a reboot: a kernel resets a connection that it does not know, if it hears of it. */
TEST_F(driver, that_connects_anew_hears_of_its_old_connection)
{
	struct virtio_stream next;
	struct nvb_header probe = {};

	/* The new one is refused, which must not leave the VM shut out for good. */
	ASSERT_TRUE(peer_vm_set(&vm, "max_connections", "1"));
	sleep_ms(QUIET_MS);
	EXPECT_TRUE(connect_from(&next, PORT + 1) && read_message(&self->stream, &probe));
	EXPECT_EQ(NVB_MSG_DOORBELL, probe.type);
	EXPECT_EQ(0, probe.process);
	EXPECT_TRUE(virtio_send(&self->stream, VIRTIO_VSOCK_OP_RST, NULL, 0));
	EXPECT_TRUE(eventually(!peer_vm_get(&vm, "connections")));
	EXPECT_TRUE(greet_from(&next, PORT + 2));
	EXPECT_TRUE(peer_vm_set(&vm, "max_connections", "default"));
}

static void remove_vm(void)
{
	peer_vm_remove(&vm);
}

int main(int argc, char **argv)
{
	char cid[16];

	sprintf(cid, "%d", CID);
	if (!access(PEER_VMS, W_OK) && !access("/dev/vhost-vsock", W_OK)) {
		sprintf(vm.dir, PEER_VMS "/selftest-credit-%d", getpid());
		atexit(remove_vm);
		if (mkdir(vm.dir, 0755) || !peer_vm_set(&vm, "cid", cid) ||
		    !peer_vm_set(&vm, "enable", "1"))
			ksft_exit_fail_msg("the VM cannot be set up\n");
	}
	return test_harness_run(argc, argv);
}
