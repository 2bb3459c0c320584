// SPDX-License-Identifier: GPL-2.0
/*
 * Messages on a stream socket. One work item does the sending that can block, so
 * that nobody else waits for a peer that does not read, and no signal cuts a
 * message short.
 */
#include <net/sock.h>

#include "stream.h"

/* Makes the reader and the sender give up. It may be called more than once. */
void nvb_stream_shutdown(struct nvb_stream *stream)
{
	kernel_sock_shutdown(stream->socket, SHUT_RDWR);
}

/* Tells the peer that no more will come. It can still be heard. */
void nvb_stream_end(struct nvb_stream *stream)
{
	kernel_sock_shutdown(stream->socket, SHUT_WR);
}

/* Waits until all that is queued has been sent or dropped. */
void nvb_stream_flush(struct nvb_stream *stream)
{
	flush_work(&stream->work);
}

void nvb_stream_set_timeout(struct nvb_stream *stream, long timeout)
{
	WRITE_ONCE(stream->socket->sk->sk_rcvtimeo, timeout);
	WRITE_ONCE(stream->socket->sk->sk_sndtimeo, timeout);
}

static int stream_error(int result)
{
	return result == -EAGAIN ? -ETIMEDOUT : -ECONNRESET;
}

int nvb_stream_read(struct nvb_stream *stream, void *data, size_t size)
{
	while (size) {
		struct kvec vec = { data, size };
		struct msghdr msg = {};
		int n = kernel_recvmsg(stream->socket, &msg, &vec, 1, size, 0);

		if (n <= 0)
			return stream_error(n);
		data += n;
		size -= n;
	}
	return 0;
}

/* Sends at once. Only for the handshake, before anything can be queued. */
int nvb_stream_write(struct nvb_stream *stream, const struct nvb_header *header,
		     const void *payload)
{
	struct kvec vec[] = {
		{ (void *)header, sizeof(*header) },
		{ (void *)payload },
	};
	size_t left = header->size;

	if (stream->before_send)
		stream->before_send(stream, sizeof(*header) + left);
	do {
		struct msghdr msg = { .msg_flags = MSG_NOSIGNAL };
		size_t piece = min(left, stream->piece_size);
		int n, size = vec[0].iov_len + piece;

		vec[1].iov_len = piece;
		n = kernel_sendmsg(stream->socket, &msg, vec, piece ? 2 : 1, size);
		/* A blocking send is short only if the socket has failed. */
		if (n != size)
			return stream_error(n);
		vec[0].iov_len = 0;
		vec[1].iov_base += piece;
		left -= piece;
	} while (left);
	return 0;
}

/* Sends more of @stream->begun. Needs the send lock. */
static int go_on(struct nvb_stream *stream, unsigned int flags)
{
	struct kvec vec = { (void *)(&stream->begun + 1) - stream->unsent, stream->unsent };
	struct msghdr msg = { .msg_flags = MSG_NOSIGNAL | flags };
	int n = kernel_sendmsg(stream->socket, &msg, &vec, 1, stream->unsent);

	stream->unsent -= max(n, 0);
	return stream->unsent ? stream_error(n) : 0;
}

static void send_queued(struct work_struct *work)
{
	struct nvb_stream *stream = container_of(work, struct nvb_stream, work);

	mutex_lock(&stream->send_lock);
	if (stream->unsent && go_on(stream, 0))
		nvb_stream_end(stream);
	spin_lock(&stream->lock);
	while (!list_empty(&stream->queue)) {
		struct nvb_packet *next = list_first_entry(&stream->queue, struct nvb_packet, node);
		/* A notice can be changed or freed as soon as the lock is dropped. */
		struct nvb_packet packet = *next;

		list_del_init(&next->node);
		spin_unlock(&stream->lock);

		if (nvb_stream_write(stream, &packet.header, packet.payload))
			nvb_stream_end(stream);
		if (packet.done)
			packet.done(next);
		cond_resched();
		spin_lock(&stream->lock);
	}
	spin_unlock(&stream->lock);
	mutex_unlock(&stream->send_lock);
}

static void enqueue(struct nvb_stream *stream, struct nvb_packet *packet)
{
	if (list_empty(&packet->node))
		list_add_tail(&packet->node, &stream->queue);
	queue_work(stream->wq, &stream->work);
}

void nvb_stream_send(struct nvb_stream *stream, struct nvb_packet *packet)
{
	spin_lock(&stream->lock);
	enqueue(stream, packet);
	spin_unlock(&stream->lock);
}

/* Replaces @notice if it is still queued, so that notices cannot pile up. */
void nvb_stream_notify(struct nvb_stream *stream, struct nvb_packet *notice,
		       const struct nvb_header *header)
{
	spin_lock(&stream->lock);
	notice->header = *header;
	enqueue(stream, notice);
	spin_unlock(&stream->lock);
}

/* The same, but sends it on the spot if that takes no waiting for the peer. May sleep. */
void nvb_stream_notify_now(struct nvb_stream *stream, struct nvb_packet *notice,
			   const struct nvb_header *header)
{
	bool taken = false;

	if (mutex_trylock(&stream->send_lock)) {
		taken = !stream->unsent;
		if (taken) {
			stream->begun = *header;
			stream->unsent = sizeof(*header);
			if (go_on(stream, MSG_DONTWAIT))
				queue_work(stream->wq, &stream->work);
		}
		mutex_unlock(&stream->send_lock);
	}
	if (!taken)
		nvb_stream_notify(stream, notice, header);
}

void nvb_stream_cancel(struct nvb_stream *stream, struct nvb_packet *notice)
{
	spin_lock(&stream->lock);
	list_del_init(&notice->node);
	spin_unlock(&stream->lock);
}

/* Takes over @socket. */
void nvb_stream_init(struct nvb_stream *stream, struct socket *socket,
		     struct workqueue_struct *wq)
{
	stream->socket = socket;
	stream->wq = wq;
	stream->piece_size = SIZE_MAX;
	stream->before_send = NULL;
	stream->release = sock_release;
	INIT_WORK(&stream->work, send_queued);
	mutex_init(&stream->send_lock);
	stream->unsent = 0;
	spin_lock_init(&stream->lock);
	INIT_LIST_HEAD(&stream->queue);
}

/* Drops what is still queued. Nobody may send any more. */
void nvb_stream_destroy(struct nvb_stream *stream)
{
	nvb_stream_shutdown(stream);
	nvb_stream_flush(stream);
	stream->release(stream->socket);
}
