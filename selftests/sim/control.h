/* SPDX-License-Identifier: GPL-2.0 */
/* Controls, and the tables that describe them. */
#ifndef NVSIM_CONTROL_H
#define NVSIM_CONTROL_H

#include "object.h"

#define NVSIM_MAX_NESTED	2

/* A handler runs under nvsim_lock, on kernel copies of all of its buffers. */
struct nvsim_call {
	struct nvsim_object *object;
	void *params;
	size_t size;
	void *nested[NVSIM_MAX_NESTED];		/* NULL where the caller gave none */
};

/* A pointer in the parameters, to as many elements as a 32-bit field there says. */
struct nvsim_nested {
	u16 pointer, count;	/* offsets */
	u16 element_size;
	bool square;		/* optional, and has count * count elements */
};

#define NVSIM_NESTED(type, pointer, count, element) \
	{ offsetof(type, pointer), offsetof(type, count), sizeof(element) }

/* Once anyone has had an answer, it is given with no look at whose client is named. */
#define NVSIM_CACHEABLE		BIT(0)
#define NVSIM_PRIVILEGED	BIT(1)

struct nvsim_control {
	u32 cmd;
	u32 size;
	/* Gives an NV_STATUS. A control with no handler succeeds, and changes nothing. */
	u32 (*handle)(struct nvsim_call *call);
	unsigned int flags;
	struct nvsim_nested nested[NVSIM_MAX_NESTED];
};

/* The number and the size of a control that has the usual names. */
#define NVSIM_CONTROL(class, name) \
	.cmd = NV##class##_CTRL_CMD_##name, .size = sizeof(NV##class##_CTRL_##name##_PARAMS)

/* Each table ends with an empty entry. */
extern const struct nvsim_control nvsim_root_controls[];
extern const struct nvsim_control nvsim_export_controls[];
extern const struct nvsim_control nvsim_gpu_controls[];
extern const struct nvsim_control nvsim_process_controls[];
extern const struct nvsim_control nvsim_memory_controls[];
extern const struct nvsim_control nvsim_event_controls[];
extern const struct nvsim_control nvsim_channel_controls[];
extern const struct nvsim_control nvsim_firmware_controls[];

NV_STATUS nvsim_all_zero(struct nvsim_call *call);
NV_STATUS nvsim_not_supported(struct nvsim_call *call);
NV_STATUS nvsim_control(struct nvsim_file *file, const NVOS54_PARAMETERS *args);
void nvsim_controls_exit(void);

#endif
