// SPDX-License-Identifier: GPL-2.0
/*
 * What rides with an ioctl: opens before it, and an unpin after it. A rider can
 * do nothing that the guest could not ask for in requests of their own.
 */
#include "module.h"

#include "../common/nvidia.h"
#include "core/call.h"
#include "file.h"
#include "request.h"
#include "worker/worker.h"

static bool is_valid(const struct nvb_rider *rider, u32 size)
{
	if (memchr_inv(&rider->opened, 0, sizeof(*rider) - offsetof(struct nvb_rider, opened)))
		return false;
	if (rider->flags != NVB_RIDER_OPEN)
		return !rider->flags && !rider->node && !rider->place && !rider->control;
	return rider->place == NVB_PLACE_TARGET || (u64)rider->place + sizeof(u32) <= size;
}

static void allow_gpus(struct nvb_worker *worker, unsigned long gpus)
{
	unsigned int minor;

	for_each_set_bit(minor, &gpus, BITS_PER_TYPE(u32))
		nvb_worker_allow_gpu(worker, minor);
}

static int register_file(struct nvb_request *request, const struct nvb_rider *rider)
{
	/* Room for the argument and for its reply. */
	union {
		struct nvb_request part;
		u8 bytes[sizeof(struct nvb_request) + 2 * sizeof(u64)];
	} room = {};

	nvb_store32(room.part.payload, rider->control);
	return nvb_request_serve_part(request, &room.part, &(struct nvb_header){
		.type = NVB_MSG_IOCTL,
		.size = sizeof(u64),
		.target = rider->opened,
		.arg = NVB_IOCTL_ARG(NV_ESC_REGISTER_FD, sizeof(u32)),
	});
}

static int open_first(struct nvb_request *request, struct nvb_rider *rider)
{
	struct nvb_request open;
	int err;

	err = nvb_request_serve_part(request, &open, &(struct nvb_header){ .type = NVB_MSG_OPEN,
									   .arg = rider->node });
	if (err)
		return err;
	rider->opened = open.reply.header.target;
	if (rider->control)
		err = register_file(request, rider);
	if (rider->place == NVB_PLACE_TARGET) {
		request->header.target = rider->opened;
		request->reply.header.target = rider->opened;
	} else {
		nvb_store32(request->payload + rider->place, rider->opened);
	}
	return err;
}

/* If the reply has no payload, the rider has opened no file and unpinned nothing. */
int nvb_serve_ioctl(struct nvb_request *request)
{
	struct nvb_peer *peer = &request->connection->peer;
	struct nvb_rider rider;
	int result;
	u32 size;

	if (!(request->header.arg & NVB_IOCTL_RIDER))
		return nvb_serve_call(request, NULL);
	if (check_sub_overflow(request->header.size, (u32)sizeof(rider), &size))
		return -EINVAL;
	memcpy(&rider, request->payload + size, sizeof(rider));
	if (!is_valid(&rider, size))
		return -EINVAL;

	allow_gpus(request->thread->worker, rider.gpus);
	result = rider.flags & NVB_RIDER_OPEN ? open_first(request, &rider) : 0;
	result = result ?: nvb_serve_call(request, &rider);
	if (!request->call) {
		if (rider.opened)
			nvb_file_remove(peer, rider.opened, &request->garbage);
		return result;
	}
	if (rider.pin)
		nvb_pin_remove(peer, rider.pin, &request->garbage);
	memcpy(request->call->data + size, &rider, sizeof(rider));
	request->reply.header.size += sizeof(rider);
	return result;
}
