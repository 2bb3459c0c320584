// SPDX-License-Identifier: GPL-2.0
/*
 * Bounds what a vsock connection has queued in the host for its guest.
 *
 * vsock has no send buffer. It sends as much as the guest says that it has room
 * for, and vhost_vsock queues without limit what the guest then does not take.
 * So the sender looks at that queue itself, and waits.
 *
 * The kernel also queues packets of its own: one for each request for credit.
 * They cannot be held back, so a timer ends a connection that has too many.
 */
#include "../module.h"

#include <linux/sizes.h>
#include <linux/virtio_vsock.h>
#include <net/af_vsock.h>

#include "connection.h"

/* The sender waits above this. */
#define SEND_BYTES	SZ_2M
#define LONGEST_NAP	(HZ / 10)

/* More than the sender can have queued, even with the largest message on top. */
#define FLOOD_BYTES	(3 * SZ_2M)
#define FLOOD_PACKETS	4096
#define WATCH_PERIOD	(HZ / 4)

/* Packets that vhost_vsock has not yet delivered. Each counts in one of the two. */
struct queued {
	size_t bytes;	/* from Linux 6.7 on, it is charged to the socket */
	long packets;	/* before, it holds a reference; a few other things do too */
};

/* The memory that sending @size bytes can take: kmalloc() may double it. */
static size_t cost_of(size_t size)
{
	return 2 * size + SZ_1K;
}

/* Of vsock's transports, just those of virtio have a queue from which to cancel packets. */
static bool has_queue(struct sock *sk)
{
	return sk->sk_family == AF_VSOCK && vsock_sk(sk)->transport &&
	       vsock_sk(sk)->transport->cancel_pkt;
}

static struct queued measure(struct sock *sk)
{
	struct virtio_vsock_sock *virtio = vsock_sk(sk)->trans;
	struct queued queued;

	lock_sock(sk);
	queued.bytes = sk_wmem_alloc_get(sk);
	/* A packet that we have not read holds a reference too. */
	queued.packets = max((long)refcount_read(&sk->sk_refcnt) -
			     skb_queue_len(&virtio->rx_queue), 0L);
	release_sock(sk);
	return queued;
}

static bool is_flooded(struct sock *sk)
{
	struct queued queued = measure(sk);

	return queued.bytes > FLOOD_BYTES || queued.packets > FLOOD_PACKETS;
}

static void drop_queued(struct sock *sk)
{
	vsock_sk(sk)->transport->cancel_pkt(vsock_sk(sk));
}

static bool can_send(struct sock *sk)
{
	return !(READ_ONCE(sk->sk_shutdown) & SEND_SHUTDOWN) &&
	       !(READ_ONCE(vsock_sk(sk)->peer_shutdown) & RCV_SHUTDOWN);
}

/* Nothing tells when the queue shrinks. It is measured only when it could be full. */
static void wait_for_room(struct nvb_stream *stream, size_t size)
{
	struct nvb_backlog *backlog = &container_of(stream, struct nvb_connection, stream)->backlog;
	struct sock *sk = stream->socket->sk;
	long nap = 1;

	while (backlog->bound > SEND_BYTES && can_send(sk)) {
		struct queued queued = measure(sk);
		size_t most = queued.bytes + queued.packets * cost_of(VIRTIO_VSOCK_MAX_PKT_BUF_SIZE);

		backlog->bound = min(backlog->bound, most);
		if (backlog->bound > SEND_BYTES) {
			schedule_timeout_idle(nap);
			nap = min_t(long, 2 * nap, LONGEST_NAP);
		}
	}
	backlog->bound += cost_of(size);
}

/* It goes on afterwards, because a hung driver call can keep the socket open. */
static void watch(struct work_struct *work)
{
	struct nvb_connection *connection = container_of(work, struct nvb_connection,
							 backlog.watch.work);
	struct sock *sk = connection->stream.socket->sk;

	if (is_flooded(sk)) {
		nvb_connection_violated(connection, "it asks for vsock packets, and takes none");
		drop_queued(sk);
	}
	queue_delayed_work(nvb_wq, &connection->backlog.watch, WATCH_PERIOD);
}

/* Before anything is sent. */
void nvb_backlog_start(struct nvb_connection *connection)
{
	INIT_DELAYED_WORK(&connection->backlog.watch, watch);
	if (!has_queue(connection->stream.socket->sk))
		return;
	connection->stream.before_send = wait_for_room;
	connection->stream.release = nvb_socket_release;
	queue_delayed_work(nvb_wq, &connection->backlog.watch, WATCH_PERIOD);
}

void nvb_backlog_stop(struct nvb_connection *connection)
{
	cancel_delayed_work_sync(&connection->backlog.watch);
}

/*
 * For any socket that was accepted. A closed vsock socket would answer requests
 * for credit for eight more seconds, with nobody to watch it. One that is done
 * answers with resets, and vhost_vsock has a limit for those.
 */
void nvb_socket_release(struct socket *socket)
{
	struct sock *sk = socket->sk;
	bool flooded;

	if (!has_queue(sk)) {
		sock_release(socket);
		return;
	}
	lock_sock(sk);
	sock_set_flag(sk, SOCK_DONE);
	release_sock(sk);
	flooded = is_flooded(sk);
	sock_hold(sk);
	sock_release(socket);
	if (flooded)
		drop_queued(sk);
	sock_put(sk);
}
