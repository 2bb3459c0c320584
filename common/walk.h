/* SPDX-License-Identifier: GPL-2.0 */
/* The profile's interpreter: finds the buffers that make up one driver call. */
#ifndef NVB_WALK_H
#define NVB_WALK_H

#include "profile.h"

#define NVB_MAX_BUFFERS		(1 + 2 * NVB_MAX_NESTED)
#define NVB_MAX_FDS		(NVB_PART_COUNT * NVB_MAX_RULE_FDS)

/* Why a walk stopped. The buffers that it had found by then stay valid. */
enum nvb_fault {
	NVB_FAULT_NONE,
	NVB_FAULT_UNKNOWN,	/* not in the profile */
	NVB_FAULT_DENIED,	/* in it, but denied or in no allowed form */
	NVB_FAULT_NODE,		/* made on the wrong device file */
	NVB_FAULT_SIZE,		/* not the size of its structure */
	NVB_FAULT_ARGUMENT,	/* a count or a size out of range */
	NVB_FAULT_UNREADABLE,	/* @fetch failed, or the payload is full */
	NVB_FAULT_COUNT
};

/* The structures of a call that have fields. */
enum nvb_part_index {
	NVB_PART_CALL,		/* the ioctl's own argument */
	NVB_PART_PARAMS,	/* the parameters of its control or class */
	NVB_PART_COUNT
};

/* Offsets are from the start of the payload. */
struct nvb_part {
	enum nvb_table table;
	u32 number;
	const struct nvb_rule *rule;	/* the best guess, after a fault */
	bool present;			/* it is in the payload */
	u32 offset;
	u32 size;
};

struct nvb_buffer {
	u64 address;		/* the caller's pointer; 0 stands for zeroes */
	u32 pointer;		/* the offset of that pointer; not in buffer 0 */
	u32 offset;
	u32 size;
	bool read_only;
};

struct nvb_walk {
	/* Set by the caller: */
	const struct nvb_profile *profile;
	const void *payload;
	/* Makes @buffer's bytes stand at its offset in the payload. */
	bool (*fetch)(struct nvb_walk *walk, const struct nvb_buffer *buffer);

	/* Results: */
	struct nvb_part parts[NVB_PART_COUNT];
	unsigned int nr_parts;		/* how many were looked up */
	struct nvb_buffer buffers[NVB_MAX_BUFFERS];
	unsigned int nr_buffers;
	u32 size;			/* of the payload */
};

enum nvb_fault nvb_walk(struct nvb_walk *walk, u8 node, u32 number, u32 size, u64 address);
void nvb_pids_filter(void *data, const struct nvb_field *field,
		     u32 (*translate)(void *context, u32 pid), void *context);
u32 nvb_used_elements(const struct nvb_field *field, const void *data);
u8 nvb_node_of(u32 minor);

#define nvb_for_each_part(part, walk)							\
	for (part = (walk)->parts; part < (walk)->parts + NVB_PART_COUNT && part->present; \
	     part++)

#endif /* NVB_WALK_H */
