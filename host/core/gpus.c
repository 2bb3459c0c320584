// SPDX-License-Identifier: GPL-2.0
/*
 * Shows a VM its own GPUs alone. Their minors and their instances count from 0;
 * their ids and UUIDs are the driver's.
 */
#include "handler.h"

/* The driver answers these as it does any name of a GPU that it does not have. */
#define NO_SUCH_ID		0xfffffffe
#define NO_SUCH_INSTANCE	NVB_MAX_GPUS
#define NO_SUCH_UUID_BYTE	0xff

/* NV2080_CTRL_NVLINK_DEVICE_INFO. */
struct far_end {
	u32 flags;
	struct {
		u32 domain;
		u16 bus, device, function;
	} address;
	u32 model, unused, type[2];
	u8 uuid[NVB_UUID_SIZE];
};

_Static_assert(sizeof(struct far_end) == NVB_PEER_SIZE, "an NVLink's peer");

/* These return the GPU's index in the VM, or NVB_NO_GPU. */
static u8 by_number(const struct nvb_state *state, enum nvb_gpu_name kind, u32 number)
{
	u8 i;

	for (i = 0; i < state->nr_gpus; i++)
		if (number == (kind == NVB_GPU_ID ? state->gpus[i].id : state->gpus[i].instance))
			return i;
	return NVB_NO_GPU;
}

u8 nvb_gpu_by_uuid(const struct nvb_state *state, const void *uuid)
{
	u8 i;

	for (i = 0; i < state->nr_gpus; i++)
		if (!memcmp(uuid, state->gpus[i].uuid, NVB_UUID_SIZE))
			return i;
	return NVB_NO_GPU;
}

static bool names_no_gpu(u32 id)
{
	return !id || id == NV_GPU_ID_INVALID || id == NV_GPU_ID_ALL;
}

/* Translates one name in place. */
static void name_in(struct nvb_call *call, enum nvb_gpu_name kind, void *at)
{
	const struct nvb_state *state = nvb_state_of(call);
	u32 number = nvb_load32(at);

	if (kind == NVB_GPU_UUID) {
		if (nvb_gpu_by_uuid(state, at) == NVB_NO_GPU)
			memset(at, NO_SUCH_UUID_BYTE, NVB_UUID_SIZE);
	} else if (kind == NVB_GPU_ID) {
		if (!names_no_gpu(number) && by_number(state, kind, number) == NVB_NO_GPU)
			nvb_store32(at, NO_SUCH_ID);
	} else if (number < state->nr_gpus) {
		call->gpu = number;
		nvb_store32(at, state->gpus[number].instance);
	} else {
		nvb_store32(at, NO_SUCH_INSTANCE);
	}
}

/* For a field that the driver reads. @data is the driver's copy of the structure. */
void nvb_gpus_in(struct nvb_call *call, const struct nvb_field *field, void *data)
{
	u32 i;

	for (i = 0; i < field->count; i++)
		name_in(call, field->value, data + nvb_element(field, i));
}

static u32 mask_out(const struct nvb_state *state, u32 real)
{
	u32 i, mask = 0;

	for (i = 0; i < state->nr_gpus; i++)
		if (state->gpus[i].instance < 32 && (real & BIT(state->gpus[i].instance)))
			mask |= BIT(i);
	return mask;
}

/* The driver makes a GPU's id of its PCI address. */
static void peer_out(const struct nvb_state *state, void *at)
{
	struct far_end peer;

	memcpy(&peer, at, sizeof(peer));
	if (by_number(state, NVB_GPU_ID, peer.address.domain << 16 | peer.address.bus << 8 |
					 peer.address.device) != NVB_NO_GPU)
		return;
	/* No device has this address. Zeroes would be the guest's own host bridge. */
	memset(&peer.address, 0xff, sizeof(peer.address));
	memset(peer.uuid, 0, sizeof(peer.uuid));
	memcpy(at, &peer, sizeof(peer));
}

/* For one that it has written. Returns false if the whole reply is about a stranger. */
bool nvb_gpus_out(const struct nvb_state *state, const struct nvb_field *field, void *data)
{
	u32 i, kept = 0;

	if (field->value == NVB_GPU_PEER) {
		for (i = 0; i < field->count; i++)
			peer_out(state, data + nvb_element(field, i));
		return true;
	}
	for (i = 0; i < field->count; i++) {
		u32 number = nvb_load32(data + nvb_element(field, i));
		u8 gpu = by_number(state, field->value, number);

		nvb_store32(data + nvb_element(field, i), NV_GPU_ID_INVALID);
		if (field->value == NVB_GPU_MASK)
			number = mask_out(state, number);
		else if (gpu == NVB_NO_GPU)
			continue;
		else if (field->value == NVB_GPU_INSTANCE)
			number = gpu;
		nvb_store32(data + nvb_element(field, kept++), number);
	}
	return kept || field->count > 1;
}

static void complete_card_info(struct nvb_call *call)
{
	const struct nvb_part *part = call->handled;
	void *end = call->data + part->offset + part->size;
	void *card, *kept = call->data + part->offset;
	u32 id_at, minor_at, size = part->rule->size;

	nvb_role(call, NVB_ROLE_KEY, &id_at);
	nvb_role(call, NVB_ROLE_RESULT, &minor_at);
	for (card = kept; card + size <= end && nvb_call_succeeded(call); card += size) {
		u8 gpu = by_number(nvb_state_of(call), NVB_GPU_ID,
				   nvb_load32(card + id_at - part->offset));

		if (gpu == NVB_NO_GPU)
			continue;
		memmove(kept, card, size);
		nvb_store32(kept + minor_at - part->offset, gpu);
		kept += size;
	}
	memset(kept, 0, end - kept);
}

const struct nvb_handler_ops nvb_card_info_ops = {
	.complete	= complete_card_info,
	.words		= ROLE(KEY) | ROLE(RESULT),
};
