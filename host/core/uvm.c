// SPDX-License-Identifier: GPL-2.0
/*
 * What a UVM file keeps in use: ranges, the memory that is mapped in them on
 * each GPU, channels, and groups of ranges. All are spans in one tree. A span
 * that outlives what it stands for lasts until the file is closed, which is safe.
 *
 * A range that is only reserved has no page tables. What is mapped has.
 */
#include <linux/slab.h>

#include "handler.h"

/* Below these, a kind is the GPU on which memory is mapped. */
enum { KIND_RANGE = NVB_NO_GPU + 1, KIND_GROUP, KIND_CHANNEL };

/* Spans of one kind do not overlap. */
struct key {
	u8 kind;
	u64 first, last;
};

struct span {
	struct rb_node node;
	struct list_head new_node;	/* in its call, until it is in the tree */
	struct key key;
	struct list_head holds;
	struct nvb_debit *debit;
	long splits;			/* that the driver has made of it; each is charged */
	long tables;			/* bytes of page tables, on each of @gpus */
	u64 gpus;
};

static int compare_key(const void *wanted, const struct rb_node *node)
{
	const struct key *a = wanted, *b = &rb_entry(node, struct span, node)->key;

	if (a->kind != b->kind)
		return a->kind < b->kind ? -1 : 1;
	return a->last < b->first ? -1 : a->first > b->last;
}

static int compare_nodes(struct rb_node *a, const struct rb_node *b)
{
	return compare_key(&rb_entry(a, struct span, node)->key, b);
}

/* Any one that overlaps @key. */
static struct span *find(const struct nvb_file *file, const struct key *key)
{
	return rb_entry_safe(rb_find(key, &file->spans, compare_key), struct span, node);
}

static void trim_tables(struct nvb_state *state, struct span *span, u64 most)
{
	long excess = span->tables - min_t(u64, span->tables, most);
	u8 gpu;

	for (gpu = 0; excess && span->gpus >> gpu; gpu++)
		if (span->gpus & BIT_ULL(gpu))
			nvb_uncharge_bytes(state, NVB_RES_VIDEO, gpu, excess);
	span->tables -= excess;
}

/* However a span has been mapped again and cut up, its addresses need no more than this. */
static void fit_tables(struct nvb_state *state, struct span *span)
{
	trim_tables(state, span, nvb_table_bytes(span->key.first, span->key.last, false));
}

static void discard(struct nvb_state *state, struct span *span, struct nvb_garbage *garbage)
{
	trim_tables(state, span, 0);
	nvb_holds_drop(state, &span->holds, garbage);
	nvb_debit_put(state, span->debit);
	nvb_uncharge(state, NVB_RES_OBJECTS, 1 + span->splits);
	kfree(span);
}

static void erase(struct nvb_file *file, struct span *span, struct nvb_garbage *garbage)
{
	rb_erase(&span->node, &file->spans);
	discard(file->peer->state, span, garbage);
}

void nvb_spans_drop(struct nvb_file *file, struct nvb_garbage *garbage)
{
	while (!RB_EMPTY_ROOT(&file->spans))
		erase(file, rb_entry(file->spans.rb_node, struct span, node), garbage);
}

/* Those that were made for a call in vain. */
void nvb_spans_discard(struct nvb_call *call)
{
	struct span *span, *next;

	list_for_each_entry_safe(span, next, &call->new_spans, new_node)
		discard(nvb_state_of(call), span, call->garbage);
}

/* Takes @key out of the tree, unless it lies in the middle of a span. That is returned. */
static struct span *carve(struct nvb_call *call, const struct key *key)
{
	struct span *span;

	while ((span = find(call->file, key))) {
		bool head = span->key.first < key->first, tail = span->key.last > key->last;

		if (head && tail)
			break;
		if (!head && !tail) {
			erase(call->file, span, call->garbage);
			continue;
		}
		if (head)
			span->key.last = key->first - 1;
		else
			span->key.first = key->last + 1;
		fit_tables(nvb_state_of(call), span);
	}
	return span;
}

static struct key range_key(const struct nvb_call *call, u8 kind)
{
	u64 first = nvb_get64(call, NVB_ROLE_ADDRESS);
	u64 size = nvb_get64(call, NVB_ROLE_LENGTH) ?: 1;

	return (struct key){ kind, first, first + min(size - 1, U64_MAX - first) };
}

/* What a call makes or frees. The driver knows a channel by its real handles. */
static struct key subject_key(const struct nvb_call *call)
{
	u64 number;
	u32 offset;

	if (nvb_role(call, NVB_ROLE_ADDRESS, &offset))
		return range_key(call, KIND_RANGE);
	if (nvb_role(call, NVB_ROLE_SOURCE, &offset)) {
		number = nvb_pair(nvb_get32(call, NVB_ROLE_SOURCE_CLIENT),
				  nvb_get32(call, NVB_ROLE_SOURCE));
		return (struct key){ KIND_CHANNEL, number, number };
	}
	number = nvb_get64(call, NVB_ROLE_KEY);
	return (struct key){ KIND_GROUP, number, number };
}

/* The new span holds the objects that the call names. */
static bool add_new_span(struct nvb_call *call, struct key key)
{
	struct span *span = nvb_record_create(nvb_state_of(call), NVB_RES_OBJECTS, sizeof(*span));

	if (!span)
		return false;
	span->key = key;
	INIT_LIST_HEAD(&span->holds);
	list_add_tail(&span->new_node, &call->new_spans);
	return nvb_hold_named_objects(call, &span->holds);
}

/* Charges the newest span for its page tables on each of @gpus, if the call makes any. */
static enum nvb_verdict charge_tables(struct nvb_call *call, u64 gpus, bool sparse)
{
	struct span *span = list_last_entry(&call->new_spans, struct span, new_node);
	u8 gpu;

	if (!(call->handled->rule->flags & NVB_RULE_TABLES))
		return NVB_FORWARD;
	span->tables = nvb_table_bytes(span->key.first, span->key.last, sparse);
	for (gpu = 0; gpus >> gpu; gpu++) {
		if (!(gpus & BIT_ULL(gpu)))
			continue;
		if (!nvb_charge_bytes(nvb_state_of(call), NVB_RES_VIDEO, gpu, span->tables))
			return nvb_refuse(call, NV_ERR_NO_MEMORY,
					  "its page tables do not fit in the VM's vram");
		span->gpus |= BIT_ULL(gpu);
	}
	return NVB_FORWARD;
}

/* UVM maps a semaphore pool on every GPU that it has, or is given later. */
static enum nvb_verdict prepare_make(struct nvb_call *call)
{
	if (!add_new_span(call, subject_key(call)))
		return nvb_over_limit(call);
	if (charge_tables(call, BIT_ULL(nvb_state_of(call)->nr_gpus) - 1, false) != NVB_FORWARD)
		return NVB_REFUSE;
	return nvb_reserve(call, NVB_NO_GPU, 0);
}

/* The driver refuses to make what it has, so a span that is in the way is stale. */
static void complete_make(struct nvb_call *call)
{
	struct span *stale, *span = list_first_entry(&call->new_spans, struct span, new_node);

	if (!nvb_call_succeeded(call))
		return;
	list_del(&span->new_node);
	span->key = subject_key(call);
	span->debit = nvb_settle(call);
	while ((stale = find(call->file, &span->key)))
		erase(call->file, stale, call->garbage);
	rb_find_add(&span->node, &call->file->spans, compare_nodes);
}

const struct nvb_handler_ops nvb_uvm_make_ops = {
	.prepare	= prepare_make,
	.complete	= complete_make,
	.exclusive	= true,
	.exclusive_file	= true,
};

/* Only a range's first address counts: later drivers take no length. */
static void complete_free(struct nvb_call *call)
{
	struct key key = subject_key(call), start = { key.kind, key.first, key.first };
	struct span *span = find(call->file, &start);

	if (!nvb_call_succeeded(call))
		return;
	if (span) {
		key = span->key;
		erase(call->file, span, call->garbage);
	}
	if (key.kind == KIND_RANGE)
		for (key.kind = 0; key.kind <= NVB_NO_GPU; key.kind++)
			carve(call, &key);
}

const struct nvb_handler_ops nvb_uvm_free_ops = {
	.complete	= complete_free,
	.exclusive	= true,
	.exclusive_file	= true,
};

/* A bit for each GPU that the call names, and at least one. */
static u64 named_gpus(const struct nvb_call *call)
{
	u32 i, offset, unused;
	const struct nvb_field *field = nvb_role(call, NVB_ROLE_DATA, &offset);
	u64 count = field->count, gpus = 0;

	if (nvb_role(call, NVB_ROLE_LIMIT, &unused))
		count = min_t(u64, count, nvb_get32(call, NVB_ROLE_LIMIT));
	if (field->type != NVB_FIELD_VALUE || field->size != NVB_UUID_SIZE)
		count = 0;
	for (i = 0; i < count; i++)
		gpus |= BIT_ULL(nvb_gpu_by_uuid(nvb_state_of(call),
						call->request + offset + i * field->stride));
	return gpus ?: BIT_ULL(NVB_NO_GPU);
}

static enum nvb_verdict prepare_map(struct nvb_call *call)
{
	u64 gpus = named_gpus(call);
	u32 unused;
	bool sparse = !nvb_role(call, NVB_ROLE_SOURCE, &unused);
	u8 gpu;

	for (gpu = 0; gpu <= NVB_NO_GPU; gpu++) {
		if (!(gpus & BIT_ULL(gpu)))
			continue;
		if (!add_new_span(call, range_key(call, gpu)))
			return nvb_over_limit(call);
		if (charge_tables(call, BIT_ULL(gpu), sparse) != NVB_FORWARD)
			return NVB_REFUSE;
	}
	return NVB_FORWARD;
}

/* For a new span in the middle of @around, which takes over its holds and its charges. */
static void absorb(struct nvb_state *state, struct span *around, struct span *span)
{
	list_splice_init(&span->holds, &around->holds);
	around->splits++;
	around->tables += span->tables;
	around->gpus |= span->gpus;
	fit_tables(state, around);
	list_del(&span->new_node);
	kfree(span);
}

/* A mapping replaces what was there. One in the middle of another becomes part of it. */
static void complete_map(struct nvb_call *call)
{
	struct span *span, *next, *around;

	if (!nvb_call_succeeded(call))
		return;
	list_for_each_entry_safe(span, next, &call->new_spans, new_node) {
		around = carve(call, &span->key);
		if (around) {
			absorb(nvb_state_of(call), around, span);
		} else {
			list_del(&span->new_node);
			rb_find_add(&span->node, &call->file->spans, compare_nodes);
		}
	}
}

const struct nvb_handler_ops nvb_uvm_map_ops = {
	.prepare	= prepare_map,
	.complete	= complete_map,
	.words		= ROLE(DATA),
	.quads		= ROLE(ADDRESS) | ROLE(LENGTH),
	.exclusive	= true,
	.exclusive_file	= true,
};

static struct key unmapped_key(const struct nvb_call *call)
{
	u64 gpus = named_gpus(call);
	u8 gpu = 0;

	while (!(gpus & BIT_ULL(gpu)))
		gpu++;
	return range_key(call, gpu);
}

/* Only an unmap that splits a mapping can be refused. */
static enum nvb_verdict prepare_unmap(struct nvb_call *call)
{
	struct key key = unmapped_key(call);
	const struct span *span = find(call->file, &key);

	if (span && span->key.first < key.first && span->key.last > key.last &&
	    !add_new_span(call, key))
		return nvb_over_limit(call);
	return NVB_FORWARD;
}

static void complete_unmap(struct nvb_call *call)
{
	struct key key = unmapped_key(call);
	struct span *around;

	if (!nvb_call_succeeded(call) || key.kind == NVB_NO_GPU)
		return;
	around = carve(call, &key);
	if (around && !list_empty(&call->new_spans))
		absorb(nvb_state_of(call), around,
		       list_first_entry(&call->new_spans, struct span, new_node));
}

const struct nvb_handler_ops nvb_uvm_unmap_ops = {
	.prepare	= prepare_unmap,
	.complete	= complete_unmap,
	.words		= ROLE(DATA),
	.quads		= ROLE(ADDRESS) | ROLE(LENGTH),
	.exclusive	= true,
	.exclusive_file	= true,
};
