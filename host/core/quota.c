// SPDX-License-Identifier: GPL-2.0
/*
 * Quotas of memory: what an allocation is charged, and what a VM is told that
 * it has. The most that the driver could take is reserved before a call, and
 * the rest is given back when the driver has said what it took.
 */
#include <linux/log2.h>
#include <linux/slab.h>

#include "handler.h"

#define MIB		(1L << 20)
#define SMALL_PAGE	4096
/* The least that the driver takes of a GPU's memory, whatever size it reports. */
#define VIDEO_FRAME	(64 * 1024)
/* It takes contiguous system memory in a power of two of pages, up to this. */
#define LARGEST_BLOCK	(4 * MIB)
/*
 * No call states the size of a context's buffers, so these are allowances. They
 * come to 64 MiB for a CUDA context, which has 3 groups and 16 channels.
 */
#define CHANNEL_BYTES	(1 * MIB)
#define GROUP_BYTES	(16 * MIB)
/* An address space starts with a root and three more tables, and UVM adds a root of its own. */
#define SPACE_BYTES	VIDEO_FRAME

/* Each 2 MiB of addresses can have a table of 4 KiB pages, and one of 64 KiB pages. */
#define LEAF_SHIFT	21
#define SMALL_LEAF	4096
#define BIG_LEAF	256
#define DIRECTORY	4096

static long *on_gpu(struct nvb_state *state, enum nvb_resource resource, u8 gpu)
{
	if (resource == NVB_RES_VIDEO)
		return &state->use[gpu].video;
	return resource == NVB_RES_BAR ? &state->use[gpu].bar : NULL;
}

/* Managed memory may migrate to any GPU with no call, so it counts on all of them. */
long nvb_video_room(const struct nvb_state *state, u8 gpu)
{
	long room = state->limit[NVB_RES_VIDEO] - state->use[gpu].video;

	return max(max(room, 0L) - nvb_held(state, NVB_RES_MANAGED), 0L);
}

static long room_for(const struct nvb_state *state, enum nvb_resource resource, u8 gpu)
{
	long room;

	if (resource == NVB_RES_VIDEO)
		return nvb_video_room(state, gpu);
	if (resource == NVB_RES_BAR)
		return state->limit[resource] - state->use[gpu].bar;
	room = state->limit[resource] - nvb_held(state, resource);
	for (gpu = 0; resource == NVB_RES_MANAGED && gpu < state->nr_gpus; gpu++)
		room = min(room, nvb_video_room(state, gpu));
	return room;
}

static void add_bytes(struct nvb_state *state, enum nvb_resource resource, u8 gpu, long bytes)
{
	long *count = on_gpu(state, resource, gpu);

	if (count)
		*count += bytes;
	atomic_long_add(bytes, &state->held[resource]);
}

bool nvb_charge_bytes(struct nvb_state *state, enum nvb_resource resource, u8 gpu, u64 bytes)
{
	if (bytes > NVB_MAX_BYTES || (long)bytes > room_for(state, resource, gpu) ||
	    nvb_held(state, resource) > NVB_NO_LIMIT - NVB_MAX_BYTES)
		return false;
	add_bytes(state, resource, gpu, bytes);
	return true;
}

void nvb_uncharge_bytes(struct nvb_state *state, enum nvb_resource resource, u8 gpu, long bytes)
{
	add_bytes(state, resource, gpu, -bytes);
}

static u64 tables_touched(u64 first, u64 last, unsigned int shift)
{
	return (last >> shift) - (first >> shift) + 1;
}

/*
 * The most that one GPU's page tables take for the addresses from @first to @last.
 * A guest chooses the size of the pages, so the smallest is assumed; but a sparse
 * mapping always has big ones. No table is taken to be shared with a neighbour.
 */
u64 nvb_table_bytes(u64 first, u64 last, bool sparse)
{
	/* What a directory of each level covers. The last came with Hopper. */
	static const u8 shifts[] = { 29, 38, 47, 56 };
	u64 leaves = BIG_LEAF + (sparse ? 0 : SMALL_LEAF);
	u64 bytes = tables_touched(first, last, LEAF_SHIFT) * leaves;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(shifts); i++)
		bytes += tables_touched(first, last, shifts[i]) * DIRECTORY;
	return bytes;
}

void nvb_debit_put(struct nvb_state *state, struct nvb_debit *debit)
{
	if (!debit || --debit->refs)
		return;
	nvb_uncharge_bytes(state, debit->resource, debit->gpu, debit->bytes);
	if (debit->channel)
		nvb_uncharge(state, NVB_RES_CHANNELS, 1);
	kfree(debit);
}

static enum nvb_verdict open_debit(struct nvb_call *call, enum nvb_resource resource, u8 gpu,
				   u64 bytes)
{
	struct nvb_debit *debit = nvb_zalloc(nvb_state_of(call), sizeof(*debit));

	if (!debit)
		return nvb_refuse(call, NV_ERR_NO_MEMORY, "the host is out of memory");
	debit->refs = 1;
	debit->resource = resource;
	debit->gpu = gpu;
	call->debit = debit;
	if (!nvb_charge_bytes(nvb_state_of(call), resource, gpu, bytes))
		return nvb_refuse(call, NV_ERR_NO_MEMORY, resource == NVB_RES_VIDEO ?
				  "it does not fit in the VM's vram" :
				  "it does not fit in the VM's max_system_memory");
	debit->bytes = bytes;
	return NVB_FORWARD;
}

static enum nvb_verdict reserve_channel(struct nvb_call *call, u8 gpu, long bytes)
{
	if (open_debit(call, NVB_RES_VIDEO, gpu, bytes) != NVB_FORWARD)
		return NVB_REFUSE;
	call->debit->channel = nvb_charge(nvb_state_of(call), NVB_RES_CHANNELS, 1);
	if (call->debit->channel)
		return NVB_FORWARD;
	return nvb_refuse(call, NV_ERR_INSUFFICIENT_RESOURCES, "the VM is at its max_channels");
}

/* Finds the size that the call asks for, and its offset in the payload. */
static const struct nvb_field *size_field(const struct nvb_call *call, u32 *offset)
{
	const struct nvb_field *field;
	const struct nvb_part *part;

	nvb_for_each_part(part, &call->walk) {
		nvb_for_each_field(field, call->walk.profile, part->rule) {
			if (field->type == NVB_FIELD_CHARGE &&
			    nvb_matches(&field->when, call->request + part->offset)) {
				*offset = part->offset + field->offset;
				return field->value == NVB_MEMORY_VIRTUAL ? NULL : field;
			}
		}
	}
	return NULL;
}

/* A size beyond all reason stays so, and does not wrap around. */
static u64 rounded_size(const struct nvb_field *field, const void *at, u64 granule)
{
	u64 size = min_t(u64, nvb_load64(at), NVB_MAX_BYTES + 1);

	return ALIGN(size + !!(field->flags & NVB_FIELD_LAST), granule);
}

/* Sets call->debit, if the call allocates memory on @gpu or in the host's RAM. */
enum nvb_verdict nvb_reserve(struct nvb_call *call, u8 gpu, u16 class_flags)
{
	const struct nvb_field *field;
	u32 offset;

	if (class_flags & (NVB_RULE_CHANNEL | NVB_RULE_GROUP))
		return reserve_channel(call, gpu,
				       (class_flags & NVB_RULE_GROUP ? GROUP_BYTES : 0) +
				       (class_flags & NVB_RULE_CHANNEL ? CHANNEL_BYTES : 0));
	if (class_flags & NVB_RULE_TABLES)
		return open_debit(call, NVB_RES_VIDEO, gpu, SPACE_BYTES);
	field = size_field(call, &offset);
	if (!field)
		return NVB_FORWARD;
	return open_debit(call, field->value == NVB_MEMORY_VIDEO ? NVB_RES_VIDEO : NVB_RES_SYSTEM,
			  gpu, rounded_size(field, call->request + offset, field->mask));
}

static u64 bytes_taken(const struct nvb_debit *debit, const struct nvb_field *field, const void *at)
{
	u64 size = rounded_size(field, at, SMALL_PAGE);

	if (debit->resource == NVB_RES_VIDEO)
		return ALIGN(size, VIDEO_FRAME);
	return size > LARGEST_BLOCK ? size : roundup_pow_of_two(size ?: SMALL_PAGE);
}

/*
 * What a mapping takes of a BAR. The driver maps whole pages of the GPU's, and
 * only memory of at least 2 MiB has pages of that size. Registers take none.
 */
u64 nvb_bar_bytes(const struct nvb_object *object, u64 offset, u64 size)
{
	u64 page = 2 * MIB;

	if (!object->debit && list_empty(&object->holds))
		page = SMALL_PAGE;
	else if (object->debit && object->debit->bytes < page)
		page = VIDEO_FRAME;
	return ALIGN((offset & (page - 1)) + min_t(u64, size, NVB_MAX_BYTES + 1), page);
}

/* For a call that the driver has carried out. Returns call->debit, with its reference. */
struct nvb_debit *nvb_settle(struct nvb_call *call)
{
	struct nvb_debit *debit = call->debit;
	const struct nvb_field *field;
	u32 offset;

	call->debit = NULL;
	field = debit && !debit->channel ? size_field(call, &offset) : NULL;
	if (field) {
		long taken = min_t(u64, bytes_taken(debit, field, call->data + offset),
				   debit->bytes);

		nvb_uncharge_bytes(nvb_state_of(call), debit->resource, debit->gpu,
				   debit->bytes - taken);
		debit->bytes = taken;
	}
	return debit;
}

/* The GPU of the object in @role, if the driver has answered and the VM has a quota. */
static int gpu_to_report(struct nvb_call *call, enum nvb_role role)
{
	const struct nvb_object *object = nvb_object_find(call->owner, nvb_get32(call, role));

	if (!object || !nvb_call_succeeded(call) ||
	    nvb_state_of(call)->limit[NVB_RES_VIDEO] == NVB_NO_LIMIT)
		return -1;
	return object->gpu;
}

/* What is free is never more than the GPU really has left. */
static u32 shown_kib(const struct nvb_state *state, u8 gpu, u32 index, u32 real)
{
	switch (index) {
	case NV_FB_RAM_SIZE:
	case NV_FB_TOTAL_RAM_SIZE:
	case NV_FB_HEAP_SIZE:
	case NV_FB_MAPPABLE_HEAP_SIZE:
	case NV_FB_USABLE_RAM_SIZE:
	case NV_FB_PROTECTED_TOTAL:
		return min_t(long, real, state->limit[NVB_RES_VIDEO] >> 10);
	case NV_FB_HEAP_FREE:
	case NV_FB_LARGEST_FREE_SIZE:
	case NV_FB_PROTECTED_FREE:
		return min_t(long, real, nvb_video_room(state, gpu) >> 10);
	case NV_FB_TAX_SIZE:
	case NV_FB_RESERVED_HEAP_SIZE:
	case NV_FB_OFFLINE_SIZE:
		return 0;
	default:
		return real;
	}
}

/* The part of the payload that holds role DATA's elements. */
static u32 find_list(const struct nvb_call *call, u32 *offset)
{
	const struct nvb_field *field = nvb_role(call, NVB_ROLE_DATA, offset);
	unsigned int i;

	if (field->type == NVB_FIELD_VALUE)
		return field->size;
	for (i = 1; i < call->walk.nr_buffers; i++) {
		if (call->walk.buffers[i].pointer == *offset) {
			*offset = call->walk.buffers[i].offset;
			return call->walk.buffers[i].size;
		}
	}
	return 0;
}

static void complete_memory_info(struct nvb_call *call)
{
	int gpu = gpu_to_report(call, NVB_ROLE_OBJECT);
	u32 offset, count = min(find_list(call, &offset) / 8, nvb_get32(call, NVB_ROLE_LENGTH));
	void *pair;

	for (pair = call->data + offset; count--; pair += 8) {
		u32 index = nvb_load32(pair);

		/* A physical address, which moves as others allocate. */
		if (index == NV_FB_LARGEST_FREE_BASE)
			nvb_store32(pair + 4, 0);
		else if (gpu >= 0)
			nvb_store32(pair + 4, shown_kib(nvb_state_of(call), gpu, index,
							nvb_load32(pair + 4)));
	}
}

const struct nvb_handler_ops nvb_memory_info_ops = {
	.prepare	= nvb_prepare_control,
	.complete	= complete_memory_info,
	.words		= ROLE(DATA) | ROLE(LENGTH),
	.needs_owner	= true,
};

static void show_at_most(struct nvb_call *call, enum nvb_role role, u64 bytes)
{
	nvb_set64(call, role, min(nvb_get64(call, role), bytes));
}

static void complete_heap_info(struct nvb_call *call)
{
	const struct nvb_state *state = nvb_state_of(call);
	int gpu = gpu_to_report(call, NVB_ROLE_PARENT);

	if (gpu < 0)
		return;
	show_at_most(call, NVB_ROLE_LIMIT, state->limit[NVB_RES_VIDEO]);
	show_at_most(call, NVB_ROLE_RESULT, nvb_video_room(state, gpu));
	show_at_most(call, NVB_ROLE_LENGTH, nvb_video_room(state, gpu));
}

const struct nvb_handler_ops nvb_heap_info_ops = {
	.complete	= complete_heap_info,
	.words		= ROLE(PARENT),
	.quads		= ROLE(LIMIT) | ROLE(RESULT) | ROLE(LENGTH),
	.needs_owner	= true,
};
