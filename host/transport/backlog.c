// SPDX-License-Identifier: GPL-2.0
/*
 * Bounds what a vsock connection has queued in the host for its guest.
 *
 * vsock has no send buffer. It sends as much as the guest says that it has room
 * for, and vhost_vsock queues without limit what the guest then does not take.
 * So the sender looks at that queue itself, and waits.
 *
 * The kernel also queues packets of its own: one for each request for credit.
 * They cannot be held back, so a watch ends a connection that has too many. The
 * socket is told of no such request, but vsock has a tracepoint for the packets
 * that it receives. That starts the watch, so an idle VM needs no timer.
 */
#include "../module.h"

#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/tracepoint.h>
#include <linux/virtio_vsock.h>
#include <net/af_vsock.h>

#include "connection.h"

/* The sender waits above this. */
#define SEND_BYTES	SZ_2M
#define LONGEST_NAP	(HZ / 10)
#define LARGEST_PACKET	VIRTIO_VSOCK_MAX_PKT_BUF_SIZE

/* More than the sender can have queued, even with the largest message on top. */
#define FLOOD_BYTES	(3 * SZ_2M)
#define FLOOD_PACKETS	4096
/* On Linux 6.1, empty packets from the guest are queued too, and never wake the reader. */
#define FLOOD_UNREAD	16384
/* What a socket may leave behind, uncharged, for a guest that is slow to take its last words. */
#define LEFT_BYTES	SZ_32K
#define LEFT_PACKETS	32
#define DRAIN_NAPS	10
#define WATCH_DELAY	(HZ / 4)

/* The tracepoint is probed while there are connections to watch. */
static struct tracepoint *probed;
static DEFINE_MUTEX(probe_lock);
static LIST_HEAD(watched);
static DEFINE_MUTEX(watched_lock);	/* inside probe_lock; a change needs both */

/* Packets that vhost_vsock has not yet delivered. Each counts in one of the two. */
struct queued {
	size_t bytes;	/* in Linux 6.12 it is charged to the socket */
	long packets;	/* in 6.1 it holds a reference, as a few other things do */
	u32 unread;	/* and these are packets from the guest */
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
	queued.unread = skb_queue_len(&virtio->rx_queue);
	/* Each of those holds a reference too. */
	queued.packets = max((long)refcount_read(&sk->sk_refcnt) - queued.unread, 0L);
	release_sock(sk);
	return queued;
}

static bool is_flooded(struct sock *sk)
{
	struct queued queued = measure(sk);

	return queued.bytes > FLOOD_BYTES || queued.packets > FLOOD_PACKETS ||
	       queued.unread > FLOOD_UNREAD;
}

static bool is_drained(struct sock *sk)
{
	struct queued queued = measure(sk);

	return queued.bytes <= LEFT_BYTES && queued.packets <= LEFT_PACKETS;
}

/* The kernel then answers the guest's packets with resets, for which vhost_vsock has a limit. */
static void stop_receiving(struct sock *sk)
{
	lock_sock(sk);
	sock_set_flag(sk, SOCK_DONE);
	release_sock(sk);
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
		size_t most = queued.bytes + queued.packets * cost_of(LARGEST_PACKET);

		backlog->bound = min(backlog->bound, most);
		if (backlog->bound > SEND_BYTES) {
			schedule_timeout_idle(nap);
			nap = min_t(long, 2 * nap, LONGEST_NAP);
		}
	}
	backlog->bound += cost_of(size);
}

/* An ended connection stays listed, because a hung driver call can keep its socket open. */
static void look_at_all(struct work_struct *work)
{
	struct nvb_connection *connection;

	mutex_lock(&watched_lock);
	list_for_each_entry(connection, &watched, backlog.node) {
		struct sock *sk = connection->stream.socket->sk;

		if (is_flooded(sk)) {
			/* Only once, because the shutdown that follows undoes stop_receiving(). */
			if (!connection->backlog.flooded)
				nvb_connection_violated(connection, "it piles up vsock packets");
			connection->backlog.flooded = true;
			stop_receiving(sk);
			drop_queued(sk);
		}
	}
	mutex_unlock(&watched_lock);
}

static DECLARE_DELAYED_WORK(watch, look_at_all);

static void note_packet(void *unused, u32 src_cid, u32 src_port, u32 dst_cid, u32 dst_port, u32 len,
			u16 type, u16 op, u32 flags, u32 buf_alloc, u32 fwd_cnt)
{
	if (dst_port == nvb_port && !delayed_work_pending(&watch))
		queue_delayed_work(nvb_wq, &watch, WATCH_DELAY);
}

#ifdef CONFIG_TRACEPOINTS
static void try_tracepoint(struct tracepoint *tracepoint, void *unused)
{
	if (!probed && !strcmp(tracepoint->name, "virtio_transport_recv_pkt") &&
	    !tracepoint_probe_register(tracepoint, note_packet, NULL))
		probed = tracepoint;
}

static int try_module(struct notifier_block *block, unsigned long state, void *data)
{
	struct module *module = ((struct tp_module *)data)->mod;
	unsigned int i;

	for (i = 0; state == MODULE_STATE_COMING && i < module->num_tracepoints; i++)
		try_tracepoint(tracepoint_ptr_deref(&module->tracepoints_ptrs[i]), NULL);
	return NOTIFY_DONE;
}

/* It is not exported. A new notifier hears of the modules that are loaded already. */
static void start_probe(void)
{
	struct notifier_block block = { .notifier_call = try_module };

	for_each_kernel_tracepoint(try_tracepoint, NULL);
	if (!register_tracepoint_module_notifier(&block))
		unregister_tracepoint_module_notifier(&block);
}

static void stop_probe(void)
{
	tracepoint_probe_unregister(probed, note_packet, NULL);
	probed = NULL;
	tracepoint_synchronize_unregister();
}
#else
static void start_probe(void) {}
static void stop_probe(void) {}
#endif

/* Before anything is sent. */
void nvb_backlog_start(struct nvb_connection *connection)
{
	if (!has_queue(connection->stream.socket->sk))
		return;
	connection->stream.before_send = wait_for_room;
	connection->stream.release = nvb_socket_release;

	mutex_lock(&probe_lock);
	if (!probed)
		start_probe();
	if (!probed)
		pr_warn_once("vsock cannot be traced, so a guest's requests for credit have no limit\n");
	mutex_lock(&watched_lock);
	list_add(&connection->backlog.node, &watched);
	mutex_unlock(&watched_lock);
	mutex_unlock(&probe_lock);
}

/* Before its socket is released, since that holds the module that has the tracepoint. */
void nvb_backlog_stop(struct nvb_connection *connection)
{
	int naps = DRAIN_NAPS;

	if (!connection->stream.before_send)
		return;
	while (naps-- && !is_drained(connection->stream.socket->sk))
		schedule_timeout_idle(LONGEST_NAP);
	mutex_lock(&probe_lock);
	mutex_lock(&watched_lock);
	list_del(&connection->backlog.node);
	mutex_unlock(&watched_lock);
	if (probed && list_empty(&watched)) {
		stop_probe();
		cancel_delayed_work_sync(&watch);
	}
	mutex_unlock(&probe_lock);
}

/*
 * For any socket that was accepted. A closed vsock socket would answer requests
 * for credit for eight more seconds, with nobody to watch it.
 */
void nvb_socket_release(struct socket *socket)
{
	struct sock *sk = socket->sk;
	bool drained;

	if (!has_queue(sk)) {
		sock_release(socket);
		return;
	}
	stop_receiving(sk);
	drained = is_drained(sk);
	sock_hold(sk);
	sock_release(socket);
	if (!drained)
		drop_queued(sk);
	sock_put(sk);
}
