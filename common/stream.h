/* SPDX-License-Identifier: GPL-2.0 */
/* Messages on a stream socket. */
#ifndef NVB_STREAM_H
#define NVB_STREAM_H

#include <linux/mutex.h>
#include <linux/net.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "protocol.h"

struct nvb_packet {
	struct list_head node;		/* stream->lock */
	struct nvb_header header;	/* stream->lock, while it is queued */
	const void *payload;
	/* Called once it is sent or dropped. May sleep. NULL for a notice. */
	void (*done)(struct nvb_packet *packet);
};

struct nvb_stream {
	struct socket *socket;
	struct workqueue_struct *wq;
	struct work_struct work;
	struct mutex send_lock;		/* guards the next two, and sending */
	struct nvb_header begun;	/* a notice of which the socket has not taken */
	unsigned int unsent;		/* this many bytes */
	spinlock_t lock;		/* innermost; guards @queue */
	struct list_head queue;
	/* These three may be replaced before the first message. The functions may sleep. */
	size_t piece_size;		/* a payload goes to the socket in such pieces */
	void (*before_send)(struct nvb_stream *stream, size_t size);	/* or NULL */
	void (*release)(struct socket *socket);
};

void nvb_stream_init(struct nvb_stream *stream, struct socket *socket,
		     struct workqueue_struct *wq);
void nvb_stream_destroy(struct nvb_stream *stream);
void nvb_stream_shutdown(struct nvb_stream *stream);
void nvb_stream_end(struct nvb_stream *stream);
void nvb_stream_flush(struct nvb_stream *stream);
void nvb_stream_set_timeout(struct nvb_stream *stream, long timeout);
int nvb_stream_read(struct nvb_stream *stream, void *data, size_t size);
int nvb_stream_write(struct nvb_stream *stream, const struct nvb_header *header,
		     const void *payload);
void nvb_stream_send(struct nvb_stream *stream, struct nvb_packet *packet);
void nvb_stream_notify(struct nvb_stream *stream, struct nvb_packet *notice,
		       const struct nvb_header *header);
void nvb_stream_notify_now(struct nvb_stream *stream, struct nvb_packet *notice,
			   const struct nvb_header *header);
void nvb_stream_cancel(struct nvb_stream *stream, struct nvb_packet *notice);

static inline void nvb_packet_init(struct nvb_packet *packet,
				   void (*done)(struct nvb_packet *packet))
{
	*packet = (struct nvb_packet){ .done = done };
	INIT_LIST_HEAD(&packet->node);
}

#endif /* NVB_STREAM_H */
