/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A test's own VMM and virtio-vsock driver, on /dev/vhost-vsock. Unlike a guest's
 * kernel, it takes a packet only when it is told to, and says what it is told to.
 */
#ifndef SELFTESTS_VIRTIO_H
#define SELFTESTS_VIRTIO_H

#include <linux/virtio_ring.h>
#include <linux/virtio_vsock.h>

#include "util.h"

#define VIRTIO_ENTRIES		128	/* as QEMU has */
#define VIRTIO_MAX_PAYLOAD	(64 * KIB)
#define VIRTIO_BUFFER		(256 * KIB)	/* that a stream says it has */

struct virtio_packet {
	struct virtio_vsock_hdr header;
	char payload[VIRTIO_MAX_PAYLOAD];
};

struct virtio_queue {
	struct vring ring;
	int kick;
	struct virtio_packet *packet;	/* its only buffer */
};

struct virtio {
	__u32 cid;
	struct virtio_queue in, out;
	bool offered;			/* the host has the buffer of @in */
};

/* A connection to the broker's port. */
struct virtio_stream {
	struct virtio *device;
	__u32 port;
	__u32 taken;			/* the bytes that it says it has read */
	__u32 flags;			/* of the packets that it sends */
};

/* The device lasts until the process ends. */
bool virtio_start(struct virtio *device, __u32 cid);

/* Sends a packet @times over. Returns how many the host took before it stopped for @ms. */
long virtio_repeat(struct virtio_stream *stream, __u16 op, const void *payload, size_t size,
		   long times, long ms);
bool virtio_send(struct virtio_stream *stream, __u16 op, const void *payload, size_t size);

/* The next packet, for whichever stream, or NULL after @ms. It lasts until the next call. */
const struct virtio_packet *virtio_take(struct virtio *device, long ms);

/* Passes over packets until @stream gets one with @op. */
const struct virtio_packet *virtio_await(struct virtio_stream *stream, __u16 op);

/* Reads honestly, into @data unless that is NULL. It must end where a packet does. */
bool virtio_read(struct virtio_stream *stream, void *data, size_t size);

#endif
