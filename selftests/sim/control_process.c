// SPDX-License-Identifier: GPL-2.0
/* The list of processes on a GPU. It has everyone's, as far as the caller's pid namespace shows. */
#include <linux/pid.h>

#include "control.h"
#include "memory.h"

#include <ctrl/ctrl2080/ctrl2080gpu.h>

static bool has_object(struct nvsim_client *client, struct nvsim_gpu *gpu, u32 class)
{
	struct nvsim_object *object;
	unsigned long handle;

	xa_for_each(&client->objects, handle, object)
		if (object->gpu == gpu && object->class->id == class &&
		    (object->class->kind == NVSIM_ENGINE || object->class->kind == NVSIM_SUBDEVICE))
			return true;
	return false;
}

static void add_pid(NV2080_CTRL_GPU_GET_PIDS_PARAMS *p, pid_t pid)
{
	u32 i;

	for (i = 0; i < p->pidTblCount; i++)
		if (p->pidTbl[i] == pid)
			return;
	if (pid && p->pidTblCount < ARRAY_SIZE(p->pidTbl))
		p->pidTbl[p->pidTblCount++] = pid;
}

static NV_STATUS pids(struct nvsim_call *call)
{
	NV2080_CTRL_GPU_GET_PIDS_PARAMS *p = call->params;
	struct nvsim_client *client;
	unsigned long handle;

	p->pidTblCount = 0;
	if (p->idType == NV2080_CTRL_GPU_GET_PIDS_ID_TYPE_VGPU_GUEST)
		return NV_OK;
	if (p->idType != NV2080_CTRL_GPU_GET_PIDS_ID_TYPE_CLASS)
		return NV_ERR_INVALID_ARGUMENT;
	xa_for_each(&nvsim_clients, handle, client)
		if (has_object(client, call->object->gpu, p->id))
			add_pid(p, pid_vnr(client->thread));
	return NV_OK;
}

static void add_usage(NV2080_CTRL_GPU_PID_INFO_VIDEO_MEMORY_USAGE_DATA *usage,
		      struct nvsim_client *client, struct nvsim_gpu *gpu)
{
	struct nvsim_object *object;
	unsigned long handle;

	xa_for_each(&client->objects, handle, object) {
		struct nvsim_memory *memory = object->memory;

		if (object->gpu != gpu || !memory || memory->location != NVSIM_VIDEO)
			continue;
		if (kref_read(&memory->ref) == 1)
			usage->memPrivate += memory->size;
		else if (object->duplicate)
			usage->memSharedDuped += memory->size;
		else
			usage->memSharedOwned += memory->size;
	}
}

static void describe_process(NV2080_CTRL_GPU_PID_INFO *info, struct nvsim_gpu *gpu)
{
	struct nvsim_client *client;
	unsigned long handle;

	info->smcSubscription.computeInstanceId = U32_MAX;
	info->smcSubscription.gpuInstanceId = U32_MAX;
	if (info->index != NV2080_CTRL_GPU_PID_INFO_INDEX_VIDEO_MEMORY_USAGE) {
		info->result = NV_ERR_INVALID_ARGUMENT;
		return;
	}
	info->result = NV_OK;
	memset(&info->data, 0, sizeof(info->data));
	xa_for_each(&nvsim_clients, handle, client)
		if (info->pid && pid_vnr(client->thread) == info->pid)
			add_usage(&info->data.vidMemUsage, client, gpu);
}

static NV_STATUS pid_info(struct nvsim_call *call)
{
	NV2080_CTRL_GPU_GET_PID_INFO_PARAMS *p = call->params;
	u32 i;

	if (!p->pidInfoListCount || p->pidInfoListCount > ARRAY_SIZE(p->pidInfoList))
		return NV_ERR_INVALID_ARGUMENT;
	for (i = 0; i < p->pidInfoListCount; i++)
		describe_process(&p->pidInfoList[i], call->object->gpu);
	return NV_OK;
}

const struct nvsim_control nvsim_process_controls[] = {
	{ NVSIM_CONTROL(2080, GPU_GET_PIDS), pids },
	{ NVSIM_CONTROL(2080, GPU_GET_PID_INFO), pid_info },
	{}
};
