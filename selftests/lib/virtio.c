// SPDX-License-Identifier: GPL-2.0
/* A test's own VMM and virtio-vsock driver, on /dev/vhost-vsock. */
#include <fcntl.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <linux/vhost.h>
#include <linux/vm_sockets.h>

#include "peer.h"
#include "virtio.h"

/* Each queue has a ring in its first half, and its buffer in the second. */
#define QUEUE_SIZE	(256 * KIB)

static bool start_queue(int fd, struct virtio_queue *queue, unsigned int index, char *ram)
{
	struct vhost_vring_state size = { index, VIRTIO_ENTRIES };
	struct vhost_vring_file kick = { index, eventfd(0, EFD_CLOEXEC) };
	size_t buffer = index * QUEUE_SIZE + QUEUE_SIZE / 2;
	struct vring *ring = &queue->ring;
	struct vhost_vring_addr places;

	vring_init(ring, VIRTIO_ENTRIES, ram + index * QUEUE_SIZE, PAGE);
	ring->desc[0] = (struct vring_desc){ buffer, sizeof(struct virtio_packet),
					     index ? 0 : VRING_DESC_F_WRITE };
	queue->kick = kick.fd;
	queue->packet = (void *)(ram + buffer);
	places = (struct vhost_vring_addr){
		.index = index,
		.desc_user_addr = (uintptr_t)ring->desc,
		.used_user_addr = (uintptr_t)ring->used,
		.avail_user_addr = (uintptr_t)ring->avail,
	};
	return !ioctl(fd, VHOST_SET_VRING_NUM, &size) &&
	       !ioctl(fd, VHOST_SET_VRING_ADDR, &places) && !ioctl(fd, VHOST_SET_VRING_KICK, &kick);
}

bool virtio_start(struct virtio *device, __u32 cid)
{
	char *ram = anon_map(2 * QUEUE_SIZE);
	struct {
		struct vhost_memory table;
		struct vhost_memory_region region;
	} memory = { { .nregions = 1 }, { 0, 2 * QUEUE_SIZE, (uintptr_t)ram } };
	int fd = open("/dev/vhost-vsock", O_RDWR | O_CLOEXEC), on = 1;
	__u64 features = 1ULL << VIRTIO_F_VERSION_1, address = cid;

	*device = (struct virtio){ .cid = cid };
	return ram && !ioctl(fd, VHOST_SET_OWNER) && !ioctl(fd, VHOST_SET_FEATURES, &features) &&
	       !ioctl(fd, VHOST_SET_MEM_TABLE, &memory) && start_queue(fd, &device->in, 0, ram) &&
	       start_queue(fd, &device->out, 1, ram) &&
	       !ioctl(fd, VHOST_VSOCK_SET_GUEST_CID, &address) &&
	       !ioctl(fd, VHOST_VSOCK_SET_RUNNING, &on);
}

/* Every entry of a ring is 0, and so names the one buffer. */
static void offer(struct virtio_queue *queue, long times)
{
	poke(&queue->ring.avail->idx, queue->ring.avail->idx + times);
	eventfd_write(queue->kick, 1);
}

/* Waits until the host has used all that was offered. Returns how many it has not. */
static long unused_after(struct virtio_queue *queue, long ms)
{
	long deadline = now_ms() + ms;

	while (peek(&queue->ring.used->idx) != queue->ring.avail->idx && now_ms() < deadline)
		usleep(50);
	return (__u16)(queue->ring.avail->idx - peek(&queue->ring.used->idx));
}

long virtio_repeat(struct virtio_stream *stream, __u16 op, const void *payload, size_t size,
		   long times, long ms)
{
	struct virtio_queue *queue = &stream->device->out;
	static long port;
	long sent = 0;

	port = port ?: read_field("/sys/module/nvbroker/parameters/port", "");
	if (unused_after(queue, ms))
		return 0;
	queue->packet->header = (struct virtio_vsock_hdr){
		.src_cid = stream->device->cid,
		.dst_cid = VMADDR_CID_HOST,
		.src_port = stream->port,
		.dst_port = port,
		.len = size,
		.type = VIRTIO_VSOCK_TYPE_STREAM,
		.op = op,
		.flags = stream->flags,
		.buf_alloc = VIRTIO_BUFFER,
		.fwd_cnt = stream->taken,
	};
	if (size)
		memcpy(queue->packet->payload, payload, size);
	queue->ring.desc[0].len = sizeof(queue->packet->header) + size;
	while (sent < times) {
		long batch = times - sent < VIRTIO_ENTRIES ? times - sent : VIRTIO_ENTRIES, left;

		offer(queue, batch);
		left = unused_after(queue, ms);
		sent += batch - left;
		if (left)
			break;
	}
	return sent;
}

bool virtio_send(struct virtio_stream *stream, __u16 op, const void *payload, size_t size)
{
	return virtio_repeat(stream, op, payload, size, 1, peer_patience_ms());
}

const struct virtio_packet *virtio_take(struct virtio *device, long ms)
{
	if (!device->offered)
		offer(&device->in, 1);
	device->offered = unused_after(&device->in, ms);
	return device->offered ? NULL : device->in.packet;
}

const struct virtio_packet *virtio_await(struct virtio_stream *stream, __u16 op)
{
	const struct virtio_packet *packet;

	do
		packet = virtio_take(stream->device, peer_patience_ms());
	while (packet && (packet->header.dst_port != stream->port || packet->header.op != op));
	return packet;
}

bool virtio_read(struct virtio_stream *stream, void *data, size_t size)
{
	__u32 told = stream->taken - VIRTIO_BUFFER;

	for (size_t at = 0; at < size;) {
		const struct virtio_packet *packet;

		if (stream->taken - told >= VIRTIO_BUFFER / 2) {
			told = stream->taken;
			virtio_send(stream, VIRTIO_VSOCK_OP_CREDIT_UPDATE, NULL, 0);
		}
		packet = virtio_await(stream, VIRTIO_VSOCK_OP_RW);
		if (!packet || packet->header.len > size - at)
			return false;
		if (data)
			memcpy((char *)data + at, packet->payload, packet->header.len);
		at += packet->header.len;
		stream->taken += packet->header.len;
	}
	return true;
}
