// SPDX-License-Identifier: GPL-2.0
/*
 * What rides with an ioctl: an open before it, and an unpin after it. A rider
 * can do nothing that the guest could not ask for in requests of their own.
 */
#include "module.h"

#include "core/call.h"
#include "file.h"
#include "request.h"

static bool is_valid(const struct nvb_rider *rider, u32 size)
{
	if (memchr_inv(&rider->opened, 0, sizeof(*rider) - offsetof(struct nvb_rider, opened)))
		return false;
	if (rider->flags != NVB_RIDER_OPEN)
		return !rider->flags && !rider->node && !rider->place;
	return rider->place == NVB_PLACE_TARGET || (u64)rider->place + sizeof(u32) <= size;
}

static int open_first(struct nvb_request *request, struct nvb_rider *rider)
{
	struct nvb_request open;

	nvb_request_init(&open, request->connection, &(struct nvb_header){
		.type = NVB_MSG_OPEN,
		.process = request->header.process,
		.arg = rider->node,
	}, request->thread);
	nvb_request_serve(&open);
	if (open.reply.header.result)
		return open.reply.header.result;

	rider->opened = open.reply.header.target;
	if (rider->place == NVB_PLACE_TARGET) {
		request->header.target = rider->opened;
		request->reply.header.target = rider->opened;
	} else {
		nvb_store32(request->payload + rider->place, rider->opened);
	}
	return 0;
}

/* If the reply has no payload, the rider has had no effect. */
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
