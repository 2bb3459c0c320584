// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzzes what first reads a guest's bytes: the ring, the check of a header, and
 * the walk that finds a call's buffers. The input is what the guest writes over
 * a queue's indices, then a header, then a payload.
 */
#include "../../common/ring.h"
#include "../../host/core/message.h"
#include "fuzz.h"
#include "tape.h"

#define RING_BYTES	32

struct request {
	struct nvb_walk walk;
	u32 size;
};

/* The peer moves its index to anywhere between the steps. Ours moves by one, or stays. */
static void use_ring(struct dice *dice)
{
	static struct nvb_queue queue;
	struct nvb_queue_end end = { &queue, -roll(dice, 256) };

	queue.wake = 0;
	while (dice->left) {
		u32 before = end.index, distance = roll(dice, 65536) - 1000, entry;
		int err;

		if (one_in(dice, 2)) {
			queue.head = before + distance;
			CHECK(nvb_queue_pending(&end) == !!distance);
			err = nvb_queue_pop(&end, &entry);
			CHECK((err == -EAGAIN) == !distance);
			CHECK((err == -EPROTO) == (distance > NVB_QUEUE_ENTRIES));
			CHECK(err || entry == queue.entries[before % NVB_QUEUE_ENTRIES]);
		} else {
			queue.tail = before - distance;
			err = nvb_queue_push(&end, before);
			CHECK(!err == (distance < NVB_QUEUE_ENTRIES));
			CHECK(err || (queue.head == end.index && !nvb_queue_taken(&end, before)));
		}
		CHECK(end.index == before + !err);
		if (err == -EAGAIN)
			nvb_queue_want_wake(&end);
		else
			nvb_queue_awake(&end);
		CHECK(nvb_queue_must_wake(&end) == (err == -EAGAIN));
	}
}

static bool in_request(struct nvb_walk *walk, const struct nvb_buffer *buffer)
{
	return buffer->offset + ALIGN(buffer->size, 8) <=
	       container_of(walk, struct request, walk)->size;
}

static void walk_payload(const struct nvb_header *header, const u8 *payload, u8 node)
{
	struct request request = {
		.walk = { builtin_profile(), copy_of(payload, header->size), in_request },
		.size = header->size,
	};
	struct nvb_walk *walk = &request.walk;
	u32 end = 0;

	nvb_walk(walk, node, lower_32_bits(header->arg), upper_32_bits(header->arg), 0);
	CHECK(walk->nr_buffers <= NVB_MAX_BUFFERS);
	/* The buffers follow each other, and each one's pointer lies in one before it. */
	for (unsigned int i = 0; i < walk->nr_buffers; i++) {
		CHECK(walk->buffers[i].offset == end);
		CHECK(!i || walk->buffers[i].pointer + 8 <= end);
		end += ALIGN(walk->buffers[i].size, 8);
	}
	CHECK(end == walk->size && end <= header->size);
	free((void *)walk->payload);
}

int LLVMFuzzerTestOneInput(const u8 *input, size_t size)
{
	struct nvb_unchecked unchecked;
	struct nvb_header header;

	if (size < RING_BYTES + sizeof(unchecked))
		return 0;
	use_ring(&(struct dice){ .input = input, .left = RING_BYTES });
	memcpy(&unchecked, input + RING_BYTES, sizeof(unchecked));
	input += RING_BYTES + sizeof(unchecked);
	size -= RING_BYTES + sizeof(unchecked);
	if (nvb_message_check(&unchecked, &header))
		return 0;

	CHECK(!memcmp(&header, &unchecked, sizeof(header)));
	CHECK(header.type - 1U < NVB_MSG_REQUEST_END - 1 || header.type == NVB_MSG_DOORBELL ||
	      header.type == NVB_MSG_GOODBYE);
	CHECK(header.size <= NVB_MAX_PAYLOAD && !header.flags && !header.result);
	CHECK(!nvb_message_needs_worker(&header) || header.process);
	if (header.type == NVB_MSG_IOCTL && header.size <= size) {
		CHECK(header.size % 8 == 0);
		walk_payload(&header, input, NVB_NODE_CTL);
		walk_payload(&header, input, NVB_NODE_GPU);
		walk_payload(&header, input, NVB_NODE_UVM);
	}
	return 0;
}
