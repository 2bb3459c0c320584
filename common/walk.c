// SPDX-License-Identifier: GPL-2.0
/*
 * The profile's interpreter: finds the buffers that make up one driver call.
 *
 * A payload is those buffers in the order of the walk, each padded to 8 bytes.
 * It needs no table of contents, because both sides make the same walk: the
 * guest to gather them from the caller, the host to find them in its own copy.
 */
#include <linux/kernel.h>

#include "protocol.h"
#include "walk.h"

static enum nvb_fault add_buffer(struct nvb_walk *walk, u32 pointer, u64 address, u32 size,
				 bool read_only)
{
	struct nvb_buffer *buffer = &walk->buffers[walk->nr_buffers];

	*buffer = (struct nvb_buffer){ address, pointer, walk->size, size, read_only };
	if (ALIGN(size, 8) > NVB_MAX_PAYLOAD - walk->size || !walk->fetch(walk, buffer))
		return NVB_FAULT_UNREADABLE;
	walk->nr_buffers++;
	walk->size += ALIGN(size, 8);
	return NVB_FAULT_NONE;
}

static bool size_suits(const struct nvb_rule *rule, u32 size)
{
	if (rule->flags & NVB_RULE_ARRAY)
		return size && size % rule->size == 0;
	return size == rule->size ||
	       (rule->table != NVB_TABLE_CLASS && (rule->flags & NVB_RULE_OPAQUE) &&
		!rule->nr_fields && !rule->when.mask);
}

/* Fetches a structure unless it is absent, and picks the variant that it is. */
static enum nvb_fault add_part(struct nvb_walk *walk, struct nvb_part *part, u32 pointer,
			       u64 address, bool absent, bool read_only)
{
	const struct nvb_rule *rule;
	enum nvb_fault fault;

	part->offset = walk->size;
	if (!absent) {
		fault = add_buffer(walk, pointer, address, part->size, read_only);
		if (fault)
			return fault;
		part->present = true;
	}
	if (part->rule->table == NVB_TABLE_OPAQUE)
		return part->rule->flags & NVB_RULE_DENIED ? NVB_FAULT_DENIED : NVB_FAULT_NONE;

	nvb_for_each_variant(rule, walk->profile, part->rule) {
		if (!size_suits(rule, part->size))
			continue;
		if (absent ? !rule->when.mask :
			     nvb_matches(&rule->when, walk->payload + part->offset)) {
			part->rule = rule;
			return rule->flags & NVB_RULE_DENIED ? NVB_FAULT_DENIED : NVB_FAULT_NONE;
		}
	}
	return NVB_FAULT_DENIED;
}

static enum nvb_fault add_nested(struct nvb_walk *walk, const struct nvb_part *part)
{
	const void *data = walk->payload + part->offset;
	const struct nvb_field *field;
	enum nvb_fault fault;

	nvb_for_each_field(field, walk->profile, part->rule) {
		u64 address, count = field->count;

		if (field->type != NVB_FIELD_BUFFER)
			continue;
		address = nvb_load64(data + field->offset);
		if (field->link != NVB_NO_LINK)
			count = nvb_load32(data + field->link);
		/* The driver may allocate for the count before it looks at the pointer. */
		if (count > field->count && (address || !(field->flags & NVB_FIELD_OPTIONAL)))
			return NVB_FAULT_ARGUMENT;
		if (!address)
			continue;
		if (field->flags & NVB_FIELD_SQUARED)
			count *= count;
		if (count > NVB_MAX_BUFFER_SIZE / field->size)
			return NVB_FAULT_ARGUMENT;
		fault = add_buffer(walk, part->offset + field->offset, address,
				   count * field->size, field->flags & NVB_FIELD_IN);
		if (fault)
			return fault;
	}
	return NVB_FAULT_NONE;
}

static u32 escape_value(const struct nvb_walk *walk, enum nvb_role role)
{
	const struct nvb_rule *rule = walk->parts[NVB_PART_CALL].rule;

	return nvb_load32(walk->payload + nvb_field_by_role(walk->profile, rule, role)->offset);
}

static bool forces_a_value(const struct nvb_profile *profile, const struct nvb_rule *first)
{
	const struct nvb_rule *rule;

	nvb_for_each_variant(rule, profile, first)
		if (nvb_field_by_type(profile, rule, NVB_FIELD_FORCE))
			return true;
	return false;
}

static enum nvb_fault walk_params(struct nvb_walk *walk, const struct nvb_field *field, u8 node)
{
	struct nvb_part *part = &walk->parts[walk->nr_parts++];
	u64 address = nvb_load64(walk->payload + field->offset);
	enum nvb_fault fault;
	bool absent;

	part->table = field->value;
	part->number = escape_value(walk, NVB_ROLE_KEY);
	part->rule = nvb_rule_first(walk->profile, part->table, part->number);
	if (!part->rule && part->table == NVB_TABLE_CONTROL)
		part->rule = nvb_rule_opaque(walk->profile, part->number);
	if (!part->rule)
		return NVB_FAULT_UNKNOWN;
	if ((part->rule->flags & NVB_RULE_DENIED) && !nvb_rule_next(walk->profile, part->rule))
		return NVB_FAULT_DENIED;

	if (part->table == NVB_TABLE_CONTROL) {
		part->size = escape_value(walk, NVB_ROLE_LENGTH);
		if (!address != !part->size || part->size > NVB_MAX_BUFFER_SIZE)
			return NVB_FAULT_ARGUMENT;
		if (part->rule->table != NVB_TABLE_OPAQUE && !size_suits(part->rule, part->size))
			return NVB_FAULT_SIZE;
	} else {
		if (!(part->rule->nodes & node))
			return NVB_FAULT_NODE;
		part->size = part->rule->size;
	}

	/* Leaving parameters out must not escape a forced value, so zeroes stand in. */
	absent = !part->size || (!address && !forces_a_value(walk->profile, part->rule));
	fault = add_part(walk, part, field->offset, address, absent, !address);
	if (fault || !part->present)
		return fault;
	return add_nested(walk, part);
}

/**
 * nvb_walk() - Find the rules and the buffers of a call.
 * @walk: with its first three members set
 * @node: the NVB_NODE_* of the file that it is made on
 * @number: the escape's or the UVM call's
 * @size: of an escape's argument
 * @address: the caller's pointer to the argument, for @walk->fetch
 *
 * Return: why the walk stopped, or NVB_FAULT_NONE if it found the whole call.
 */
enum nvb_fault nvb_walk(struct nvb_walk *walk, u8 node, u32 number, u32 size, u64 address)
{
	struct nvb_part *part = &walk->parts[NVB_PART_CALL];
	const struct nvb_field *params;
	const struct nvb_rule *rule;
	enum nvb_fault fault;

	memset(walk->parts, 0, sizeof(walk->parts));
	walk->nr_parts = 1;
	walk->nr_buffers = 0;
	walk->size = 0;

	part->table = node == NVB_NODE_UVM ? NVB_TABLE_UVM : NVB_TABLE_ESCAPE;
	part->number = number;
	part->rule = nvb_rule_first(walk->profile, part->table, number);
	if (!part->rule)
		return NVB_FAULT_UNKNOWN;
	if ((part->rule->flags & NVB_RULE_DENIED) && !part->rule->size)
		return NVB_FAULT_DENIED;

	part->size = part->table == NVB_TABLE_UVM ? part->rule->size : size;
	nvb_for_each_variant(rule, walk->profile, part->rule)
		if (size_suits(rule, part->size))
			break;
	if (!rule || part->size > NVB_MAX_BUFFER_SIZE)
		return NVB_FAULT_SIZE;
	part->rule = rule;

	fault = add_part(walk, part, 0, address, !part->size, false);
	if (fault)
		return fault;
	if (!(part->rule->nodes & node))
		return NVB_FAULT_NODE;

	params = nvb_field_by_type(walk->profile, part->rule, NVB_FIELD_PARAMS);
	fault = params ? walk_params(walk, params, node) : NVB_FAULT_NONE;
	return fault ?: add_nested(walk, part);
}

/* How many elements of an array of clients or pids @data says are in use. */
u32 nvb_used_elements(const struct nvb_field *field, const void *data)
{
	return field->link == NVB_NO_LINK ? field->count : nvb_load32(data + field->link);
}

/* Translates a list of pids in place, and drops those that translate to 0. */
void nvb_pids_filter(void *data, const struct nvb_field *field,
		     u32 (*translate)(void *context, u32 pid), void *context)
{
	u32 used = min(nvb_used_elements(field, data), field->count);
	u32 size = max(field->stride, field->size);
	u32 i, kept = 0;

	for (i = 0; i < used; i++) {
		void *from = data + nvb_element(field, i);
		void *to = data + nvb_element(field, kept);
		u32 pid = translate(context, nvb_load32(from));

		if (!pid)
			continue;
		memmove(to, from, size);
		nvb_store32(to, pid);
		kept++;
	}
	memset(data + field->offset + kept * size, 0, (field->count - kept) * size);
	if (field->link != NVB_NO_LINK)
		nvb_store32(data + field->link, kept);
}

u8 nvb_node_of(u32 minor)
{
	if (minor == NVB_MINOR_UVM)
		return NVB_NODE_UVM;
	return minor == NVB_MINOR_CTL ? NVB_NODE_CTL : NVB_NODE_GPU;
}
