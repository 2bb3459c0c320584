/* SPDX-License-Identifier: GPL-2.0 */
/* A channel: a ring of pushbuffers, and the state of the engines that run them. */
#ifndef NVSIM_CHANNEL_H
#define NVSIM_CHANNEL_H

#include "methods.h"
#include "object.h"

/* All but the constant fields are under the lock of the GPU's engine. */
struct nvsim_channel {
	struct list_head link;
	struct nvsim_object *object;
	struct nvsim_gpu *gpu;
	u32 id;
	u32 engine_type;
	struct nvsim_memory *userd;		/* holds GPGet and GPPut */
	u64 userd_offset;
	struct nvsim_memory *error_notifier;	/* may be NULL */
	u64 ring;
	u32 ring_entries;

	struct nvsim_space *space;		/* NULL unless registered with UVM */
	bool scheduled;
	bool faulted;

	u32 get, put;				/* @put is GPPut as of the last doorbell */
	u64 pushbuffer;				/* what is left of the current one */
	u32 words_left;
	u32 header;				/* the command that the next words belong to */
	u32 method, arguments_left;

	struct nvsim_registers registers;
};

NV_STATUS nvsim_group_construct(struct nvsim_object *object, void *params);
NV_STATUS nvsim_channel_construct(struct nvsim_object *object, void *params);
void nvsim_channel_destruct(struct nvsim_object *object);
NV_STATUS nvsim_compute_construct(struct nvsim_object *object, void *params);
NV_STATUS nvsim_copy_construct(struct nvsim_object *object, void *params);

NV_STATUS nvsim_channel_bind(struct nvsim_channel *channel, struct nvsim_space *space);
NV_STATUS nvsim_channel_unbind(struct nvsim_channel *channel, struct nvsim_space *space);
void nvsim_channels_unbind(struct nvsim_gpu *gpu, struct nvsim_space *space);

#endif
