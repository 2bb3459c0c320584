// SPDX-License-Identifier: GPL-2.0
/* Channel groups, channels and engine objects, and the controls on them. */
#include <linux/slab.h>

#include "channel.h"
#include "control.h"
#include "debugfs.h"
#include "gpu.h"
#include "memory.h"

#include <class/cl2080.h>
#include <class/clb0b5sw.h>
#include <class/clc56f.h>
#include <ctrl/ctrl0080/ctrl0080fifo.h>
#include <ctrl/ctrl2080/ctrl2080gr.h>
#include <ctrl/ctrl83de/ctrl83dedebug.h>
#include <ctrl/ctrl906f.h>
#include <ctrl/ctrla06c.h>
#include <ctrl/ctrla06f.h>
#include <ctrl/ctrlc36f.h>

#define MAX_CHANNELS		2048
#define CONTEXT_BUFFER_SIZE	SZ_1M

NV_STATUS nvsim_group_construct(struct nvsim_object *object, void *params)
{
	NV_CHANNEL_GROUP_ALLOCATION_PARAMETERS *p = params;

	if (p->hVASpace && !nvsim_object_of_kind(object->client, p->hVASpace, NVSIM_VA_SPACE))
		return NV_ERR_INVALID_OBJECT_HANDLE;
	object->engine_type = p->engineType;
	return NV_OK;
}

static struct nvsim_memory *memory_of(struct nvsim_client *client, NvHandle handle)
{
	struct nvsim_object *object = nvsim_object(client, handle);

	return object ? object->memory : NULL;
}

NV_STATUS nvsim_channel_construct(struct nvsim_object *object, void *params)
{
	struct nvsim_engine *engine = &object->gpu->engine;
	NV_CHANNEL_ALLOC_PARAMS *p = params;
	struct nvsim_memory *userd = memory_of(object->client, p->hUserdMemory[0]);
	struct nvsim_channel *channel;
	int id;

	if (!is_power_of_2(p->gpFifoEntries))
		return NV_ERR_INVALID_ARGUMENT;
	if (!userd)
		return NV_ERR_OBJECT_NOT_FOUND;
	if (!IS_ALIGNED(p->userdOffset[0], sizeof(Nvc56fControl)) ||
	    !nvsim_memory_access(userd, p->userdOffset[0], true))
		return NV_ERR_INVALID_ADDRESS;

	channel = kvzalloc(sizeof(*channel), GFP_KERNEL);
	if (!channel)
		return NV_ERR_NO_MEMORY;
	id = ida_alloc_range(&engine->channel_ids, 1, MAX_CHANNELS - 1, GFP_KERNEL);
	if (id < 0) {
		kvfree(channel);
		return NV_ERR_NO_FREE_FIFOS;
	}

	channel->object = object;
	channel->gpu = object->gpu;
	channel->id = id;
	channel->engine_type = object->parent->class->kind == NVSIM_GROUP ?
			       object->parent->engine_type : p->engineType;
	channel->userd = nvsim_memory_get(userd);
	channel->userd_offset = p->userdOffset[0];
	channel->error_notifier = nvsim_memory_get(memory_of(object->client, p->hObjectError));
	channel->ring = p->gpFifoOffset;
	channel->ring_entries = p->gpFifoEntries;
	object->channel = channel;
	nvsim_engine_add(channel);
	return NV_OK;
}

void nvsim_channel_destruct(struct nvsim_object *object)
{
	struct nvsim_channel *channel = object->channel;

	nvsim_engine_remove(channel);
	ida_free(&channel->gpu->engine.channel_ids, channel->id);
	nvsim_memory_put(channel->error_notifier);
	nvsim_memory_put(channel->userd);
	kvfree(channel);
}

NV_STATUS nvsim_compute_construct(struct nvsim_object *object, void *params)
{
	object->engine_type = NV2080_ENGINE_TYPE_GRAPHICS;
	return NV_OK;
}

NV_STATUS nvsim_copy_construct(struct nvsim_object *object, void *params)
{
	NVB0B5_ALLOCATION_PARAMETERS *p = params;

	if (p && p->version == NVB0B5_ALLOCATION_PARAMETERS_VERSION_1)
		object->engine_type = p->engineType;
	else
		object->engine_type = NV2080_ENGINE_TYPE_COPY0 + (p ? p->engineType : 0);
	return NV2080_ENGINE_TYPE_IS_COPY(object->engine_type) ? NV_OK : NV_ERR_INVALID_ARGUMENT;
}

static bool rebind(struct nvsim_channel *channel, struct nvsim_space *from, struct nvsim_space *to)
{
	bool done;

	mutex_lock(&channel->gpu->engine.lock);
	done = channel->space == from;
	if (done)
		channel->space = to;
	mutex_unlock(&channel->gpu->engine.lock);
	return done;
}

NV_STATUS nvsim_channel_bind(struct nvsim_channel *channel, struct nvsim_space *space)
{
	return rebind(channel, NULL, space) ? NV_OK : NV_ERR_INVALID_CHANNEL;
}

NV_STATUS nvsim_channel_unbind(struct nvsim_channel *channel, struct nvsim_space *space)
{
	return rebind(channel, space, NULL) ? NV_OK : NV_ERR_INVALID_CHANNEL;
}

/* After this the GPU touches nothing more in @space. */
void nvsim_channels_unbind(struct nvsim_gpu *gpu, struct nvsim_space *space)
{
	struct nvsim_channel *channel;

	mutex_lock(&gpu->engine.lock);
	list_for_each_entry(channel, &gpu->engine.channels, link)
		if (channel->space == space)
			channel->space = NULL;
	mutex_unlock(&gpu->engine.lock);
}

/* Works on one channel, or on all of a group. */
static NV_STATUS schedule_channels(struct nvsim_call *call)
{
	struct nvsim_engine *engine = &call->object->gpu->engine;
	NVA06F_CTRL_GPFIFO_SCHEDULE_PARAMS *p = call->params;
	struct nvsim_channel *channel;

	mutex_lock(&engine->lock);
	list_for_each_entry(channel, &engine->channels, link)
		if (channel->object == call->object || channel->object->parent == call->object)
			channel->scheduled = p->bEnable;
	mutex_unlock(&engine->lock);
	return NV_OK;
}

static NV_STATUS channel_list(struct nvsim_call *call)
{
	NV0080_CTRL_FIFO_GET_CHANNELLIST_PARAMS *p = call->params;
	const NvHandle *handles = call->nested[0];
	u32 *ids = call->nested[1], i;
	struct nvsim_object *object;

	if (!p->numChannels)
		return NV_ERR_INVALID_ARGUMENT;
	for (i = 0; i < p->numChannels; i++) {
		object = nvsim_object_of_kind(call->object->client, handles[i], NVSIM_CHANNEL);
		ids[i] = object ? object->channel->id :
				  NV0080_CTRL_FIFO_GET_CHANNELLIST_INVALID_CHANNEL;
	}
	return NV_OK;
}

static NV_STATUS engine_id(struct nvsim_call *call)
{
	NV906F_CTRL_GET_CLASS_ENGINEID_PARAMS *p = call->params;
	struct nvsim_object *engine = nvsim_object_of_kind(call->object->client, p->hObject,
							   NVSIM_ENGINE);

	if (!engine)
		return NV_ERR_OBJECT_NOT_FOUND;
	p->classEngineID = engine->class->id;
	p->classID = engine->class->id;
	p->engineID = engine->engine_type;
	return NV_OK;
}

static NV_STATUS submit_token(struct nvsim_call *call)
{
	NVC36F_CTRL_CMD_GPFIFO_GET_WORK_SUBMIT_TOKEN_PARAMS *p = call->params;

	p->workSubmitToken = call->object->channel->id;
	return NV_OK;
}

static NV_STATUS context_buffer_size(struct nvsim_call *call)
{
	NV2080_CTRL_GR_GET_CTX_BUFFER_SIZE_PARAMS *p = call->params;

	p->totalBufferSize = CONTEXT_BUFFER_SIZE;
	return nvsim_object_of_kind(call->object->client, p->hChannel, NVSIM_CHANNEL) ?
	       NV_OK : NV_ERR_OBJECT_NOT_FOUND;
}

static NV_STATUS set_timeslice(struct nvsim_call *call)
{
	NVA06C_CTRL_TIMESLICE_PARAMS *p = call->params;

	nvsim_note(NVSIM_TIMESLICE_US, p->timesliceUs);
	return NV_OK;
}

/* Those with no handler tune a scheduler or a debugger, and the engine has neither. */
const struct nvsim_control nvsim_channel_controls[] = {
	{ NVSIM_CONTROL(0080, FIFO_GET_CHANNELLIST), channel_list, 0, {
		NVSIM_NESTED(NV0080_CTRL_FIFO_GET_CHANNELLIST_PARAMS, pChannelHandleList,
			     numChannels, NvHandle),
		NVSIM_NESTED(NV0080_CTRL_FIFO_GET_CHANNELLIST_PARAMS, pChannelList, numChannels,
			     NvU32),
	} },
	{ NVSIM_CONTROL(2080, GR_GET_CTX_BUFFER_SIZE), context_buffer_size },
	{ NVSIM_CONTROL(2080, GR_SET_CTXSW_PREEMPTION_MODE) },
	{ NVSIM_CONTROL(83DE, DEBUG_SET_EXCEPTION_MASK) },
	{ NVSIM_CONTROL(A06C, GPFIFO_SCHEDULE), schedule_channels },
	{ NVSIM_CONTROL(A06C, PREEMPT) },
	{ NVA06C_CTRL_CMD_SET_TIMESLICE, sizeof(NVA06C_CTRL_TIMESLICE_PARAMS), set_timeslice },
	{ NVSIM_CONTROL(A06F, GPFIFO_SCHEDULE), schedule_channels },
	{ NV906F_CTRL_CMD_RESET_CHANNEL, sizeof(NV906F_CTRL_CMD_RESET_CHANNEL_PARAMS) },
	{ NV906F_CTRL_GET_CLASS_ENGINEID, sizeof(NV906F_CTRL_GET_CLASS_ENGINEID_PARAMS),
	  engine_id },
	{ NVC36F_CTRL_GET_CLASS_ENGINEID, sizeof(NVC36F_CTRL_GET_CLASS_ENGINEID_PARAMS),
	  engine_id },
	{ NVC36F_CTRL_CMD_GPFIFO_GET_WORK_SUBMIT_TOKEN,
	  sizeof(NVC36F_CTRL_CMD_GPFIFO_GET_WORK_SUBMIT_TOKEN_PARAMS), submit_token },
	{}
};
