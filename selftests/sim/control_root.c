// SPDX-License-Identifier: GPL-2.0
/* Controls on a client: the driver's version, the list of GPUs, and the client's own objects. */
#include "control.h"
#include "debugfs.h"
#include "gpu.h"
#include "memory.h"

#include <ctrl/ctrl0000/ctrl0000client.h>
#include <ctrl/ctrl0000/ctrl0000gpu.h>
#include <ctrl/ctrl0000/ctrl0000syncgpuboost.h>
#include <ctrl/ctrl0000/ctrl0000system.h>
#include <ctrl/ctrlcb33.h>
#include <nvBldVer.h>

static NV_STATUS build_version(struct nvsim_call *call)
{
	NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_V2_PARAMS *p = call->params;

	nvsim_version(p->driverVersionBuffer);
	strscpy(p->versionBuffer, NV_BUILD_BRANCH_VERSION, sizeof(p->versionBuffer));
	strscpy(p->titleBuffer, NV_DISPLAY_DRIVER_TITLE, sizeof(p->titleBuffer));
	p->changelistNumber = NV_BUILD_CHANGELIST_NUM;
	p->officialChangelistNumber = NV_LAST_OFFICIAL_CHANGELIST_NUM;
	return NV_OK;
}

static NV_STATUS fabric_status(struct nvsim_call *call)
{
	NV0000_CTRL_SYSTEM_GET_FABRIC_STATUS_PARAMS *p = call->params;

	p->fabricStatus = NV0000_CTRL_GET_SYSTEM_FABRIC_STATUS_SKIP;
	return NV_OK;
}

static NV_STATUS check_gpu_ids(const u32 *ids, u32 count, u32 room)
{
	if (!count || count > room)
		return NV_ERR_INVALID_ARGUMENT;
	while (count--)
		if (!nvsim_running_gpu_by_id(ids[count]))
			return NV_ERR_INVALID_ARGUMENT;
	return NV_OK;
}

/* Like GeForce boards on PCIe, these GPUs cannot reach each other's memory. */
static void no_peers(u8 *statuses, u32 *peer_ids, u32 gpu_count)
{
	memset(statuses, NV0000_P2P_CAPS_STATUS_NOT_SUPPORTED,
	       NV0000_CTRL_P2P_CAPS_INDEX_TABLE_SIZE);
	if (peer_ids)
		memset32(peer_ids, NV0000_CTRL_SYSTEM_GET_P2P_CAPS_INVALID_PEER,
			 gpu_count * gpu_count);
}

static NV_STATUS p2p_caps(struct nvsim_call *call)
{
	NV0000_CTRL_SYSTEM_GET_P2P_CAPS_PARAMS *p = call->params;
	NV_STATUS status = check_gpu_ids(p->gpuIds, p->gpuCount, ARRAY_SIZE(p->gpuIds));

	p->p2pCaps = 0;
	if (!status)
		no_peers(p->p2pCapsStatus, call->nested[0], p->gpuCount);
	if (!status && call->nested[1])
		no_peers(p->p2pCapsStatus, call->nested[1], p->gpuCount);
	return status;
}

static NV_STATUS p2p_caps_v2(struct nvsim_call *call)
{
	NV0000_CTRL_SYSTEM_GET_P2P_CAPS_V2_PARAMS *p = call->params;
	NV_STATUS status = check_gpu_ids(p->gpuIds, p->gpuCount, ARRAY_SIZE(p->gpuIds));

	p->p2pCaps = 0;
	if (!status)
		no_peers(p->p2pCapsStatus, p->busPeerIds, p->gpuCount);
	return status;
}

static NV_STATUS p2p_caps_matrix(struct nvsim_call *call)
{
	NV0000_CTRL_SYSTEM_GET_P2P_CAPS_MATRIX_PARAMS *p = call->params;
	NV_STATUS status = check_gpu_ids(p->gpuIdGrpA, p->grpACount, ARRAY_SIZE(p->gpuIdGrpA));

	memset(p->p2pCaps, 0, sizeof(p->p2pCaps));
	if (status || !p->grpBCount)
		return status;
	return check_gpu_ids(p->gpuIdGrpB, p->grpBCount, ARRAY_SIZE(p->gpuIdGrpB));
}

static NV_STATUS probed_ids(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_GET_PROBED_IDS_PARAMS *p = call->params;
	struct nvsim_gpu *gpu;

	memset32(p->gpuIds, NV0000_CTRL_GPU_INVALID_ID, ARRAY_SIZE(p->gpuIds));
	memset32(p->excludedGpuIds, NV0000_CTRL_GPU_INVALID_ID, ARRAY_SIZE(p->excludedGpuIds));
	nvsim_for_each_gpu(gpu)
		p->gpuIds[gpu->index] = gpu->id;
	return NV_OK;
}

/* Every GPU that anyone has started, whether or not the caller may use it. */
static NV_STATUS attached_ids(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_GET_ATTACHED_IDS_PARAMS *p = call->params;
	u32 instance, count = 0;
	struct nvsim_gpu *gpu;

	memset32(p->gpuIds, NV0000_CTRL_GPU_INVALID_ID, ARRAY_SIZE(p->gpuIds));
	for (instance = 0; instance < nvsim_gpu_count; instance++) {
		gpu = nvsim_running_gpu_by_instance(instance);
		if (gpu)
			p->gpuIds[count++] = gpu->id;
	}
	return NV_OK;
}

static NV_STATUS device_ids(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_GET_DEVICE_IDS_PARAMS *p = call->params;
	struct nvsim_gpu *gpu;

	p->deviceIds = 0;
	nvsim_for_each_gpu(gpu)
		if (gpu->users)
			p->deviceIds |= BIT(gpu->instance);
	return NV_OK;
}

/* It only checks the ids. To open its node is what starts a GPU. */
static NV_STATUS attach_ids(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_ATTACH_IDS_PARAMS *p = call->params;
	size_t i;

	if (p->gpuIds[0] == NV0000_CTRL_GPU_ATTACH_ALL_PROBED_IDS)
		return NV_OK;
	for (i = 0; i < ARRAY_SIZE(p->gpuIds) && p->gpuIds[i] != NV0000_CTRL_GPU_INVALID_ID; i++)
		if (!nvsim_gpu_by_id(p->gpuIds[i]))
			return NV_ERR_INVALID_ARGUMENT;
	return NV_OK;
}

#if NVSIM_550
static NV_STATUS attach_id(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_ASYNC_ATTACH_ID_PARAMS *p = call->params;

	return nvsim_gpu_by_id(p->gpuId) ? NV_OK : NV_ERR_INVALID_ARGUMENT;
}
#endif

/* It stops nothing, and the real driver checks only the first id. */
static NV_STATUS detach_ids(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_DETACH_IDS_PARAMS *p = call->params;

	if (p->gpuIds[0] == NV0000_CTRL_GPU_DETACH_ALL_ATTACHED_IDS ||
	    p->gpuIds[0] == NV0000_CTRL_GPU_INVALID_ID)
		return NV_OK;
	return nvsim_running_gpu_by_id(p->gpuIds[0]) ? NV_OK : NV_ERR_INVALID_ARGUMENT;
}

static NV_STATUS describe_gpu(NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS *p)
{
	struct nvsim_gpu *gpu = nvsim_running_gpu_by_id(p->gpuId);

	if (!gpu)
		return NV_ERR_INVALID_ARGUMENT;
	*p = (NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS){
		.gpuId = gpu->id,
		.deviceInstance = gpu->instance,
		.sliStatus = NV0000_CTRL_SLI_STATUS_INVALID_GPU_COUNT |
			     NV0000_CTRL_SLI_STATUS_GPU_NOT_SUPPORTED,
		.boardId = gpu->id,
		.gpuInstance = gpu->instance,
		.numaId = NV0000_CTRL_NO_NUMA_NODE,
	};
	return NV_OK;
}

static NV_STATUS id_info_v2(struct nvsim_call *call)
{
	return describe_gpu(call->params);
}

static NV_STATUS id_info(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_GET_ID_INFO_PARAMS *p = call->params;
	NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS info = { .gpuId = p->gpuId };
	NV_STATUS status = describe_gpu(&info);

	p->gpuFlags = info.gpuFlags;
	p->deviceInstance = info.deviceInstance;
	p->subDeviceInstance = info.subDeviceInstance;
	p->sliStatus = info.sliStatus;
	p->boardId = info.boardId;
	p->gpuInstance = info.gpuInstance;
	p->numaId = info.numaId;
	return status;
}

static NV_STATUS pci_location(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_GET_PCI_INFO_PARAMS *p = call->params;
	struct nvsim_gpu *gpu = nvsim_gpu_by_id(p->gpuId);

	if (!gpu)
		return NV_ERR_OBJECT_NOT_FOUND;
	p->domain = pci_domain_nr(gpu->pdev->bus);
	p->bus = gpu->pdev->bus->number;
	p->slot = PCI_SLOT(gpu->pdev->devfn);
	return NV_OK;
}

static NV_STATUS uuid_info(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_GET_UUID_INFO_PARAMS *p = call->params;
	bool binary = FLD_TEST_DRF(0000_CTRL_CMD, _GPU_GET_UUID_INFO_FLAGS, _FORMAT, _BINARY,
				   p->flags);
	u8 uuid[sizeof(p->gpuUuid)];
	struct nvsim_gpu *gpu;

	nvsim_for_each_gpu(gpu) {
		u32 length = nvsim_gpu_format_uuid(gpu, binary, uuid, sizeof(uuid));

		if (!gpu->users || memcmp(uuid, p->gpuUuid, length))
			continue;
		p->gpuId = gpu->id;
		p->deviceInstance = gpu->instance;
		p->subdeviceInstance = 0;
		return NV_OK;
	}
	return NV_ERR_OBJECT_NOT_FOUND;
}

static NV_STATUS uuid_from_id(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_GET_UUID_FROM_GPU_ID_PARAMS *p = call->params;
	bool binary = FLD_TEST_DRF(0000_CTRL_CMD, _GPU_GET_UUID_FROM_GPU_ID_FLAGS, _FORMAT, _BINARY,
				   p->flags);
	struct nvsim_gpu *gpu = nvsim_gpu_by_id(p->gpuId);

	if (!gpu)
		return NV_ERR_OBJECT_NOT_FOUND;
	p->uuidStrLen = nvsim_gpu_format_uuid(gpu, binary, p->gpuUuid, sizeof(p->gpuUuid));
	return NV_OK;
}

static NV_STATUS drain_state(struct nvsim_call *call)
{
	NV0000_CTRL_GPU_QUERY_DRAIN_STATE_PARAMS *p = call->params;

	p->drainState = NV0000_CTRL_GPU_DRAIN_STATE_DISABLED;
	p->flags = 0;
	return nvsim_gpu_by_id(p->gpuId) ? NV_OK : NV_ERR_OBJECT_NOT_FOUND;
}

static NV_STATUS address_space_type(struct nvsim_call *call)
{
	NV0000_CTRL_CLIENT_GET_ADDR_SPACE_TYPE_PARAMS *p = call->params;
	struct nvsim_object *object = nvsim_object(call->object->client, p->hObject);

	/* The real driver logs an assertion here, as in many places, with no limit. */
	if (!object) {
		pr_info("an address space was asked of an object that does not exist\n");
		return NV_ERR_OBJECT_NOT_FOUND;
	}
	if (!object->memory)
		return NV_ERR_INVALID_OBJECT;
	p->addrSpaceType = nvsim_memory_address_space(object->memory);
	return NV_OK;
}

static NV_STATUS handle_info(struct nvsim_call *call)
{
	NV0000_CTRL_CLIENT_GET_HANDLE_INFO_PARAMS *p = call->params;
	struct nvsim_object *object = nvsim_object(call->object->client, p->hObject);

	if (!object)
		return NV_ERR_OBJECT_NOT_FOUND;
	if (p->index == NV0000_CTRL_CMD_CLIENT_GET_HANDLE_INFO_INDEX_PARENT)
		p->data.hResult = object->parent ? object->parent->handle : 0;
	else if (p->index == NV0000_CTRL_CMD_CLIENT_GET_HANDLE_INFO_INDEX_CLASSID)
		p->data.iResult = object->class->id;
	else
		return NV_ERR_INVALID_ARGUMENT;
	return NV_OK;
}

static NV_STATUS share_client(struct nvsim_call *call)
{
	NV0000_CTRL_CLIENT_SET_INHERITED_SHARE_POLICY_PARAMS *p = call->params;

	return nvsim_share(call->object, &p->sharePolicy);
}

static NV_STATUS share_object(struct nvsim_call *call)
{
	NV0000_CTRL_CLIENT_SHARE_OBJECT_PARAMS *p = call->params;
	struct nvsim_object *object = nvsim_object(call->object->client, p->hObject);

	return object ? nvsim_share(object, &p->sharePolicy) : NV_ERR_OBJECT_NOT_FOUND;
}

const struct nvsim_control nvsim_root_controls[] = {
	{ NVSIM_CONTROL(0000, SYSTEM_GET_BUILD_VERSION_V2), build_version, NVSIM_CACHEABLE },
	{ NVSIM_CONTROL(0000, SYSTEM_GET_FEATURES), nvsim_all_zero },
	{ NVSIM_CONTROL(0000, SYSTEM_GET_FABRIC_STATUS), fabric_status },
	{ NVSIM_CONTROL(0000, SYSTEM_GET_P2P_CAPS), p2p_caps, 0, { {
		.pointer = offsetof(NV0000_CTRL_SYSTEM_GET_P2P_CAPS_PARAMS, busPeerIds),
		.count = offsetof(NV0000_CTRL_SYSTEM_GET_P2P_CAPS_PARAMS, gpuCount),
		.element_size = sizeof(NvU32),
		.square = true,
#if NVSIM_550
	}, {
		.pointer = offsetof(NV0000_CTRL_SYSTEM_GET_P2P_CAPS_PARAMS, busEgmPeerIds),
		.count = offsetof(NV0000_CTRL_SYSTEM_GET_P2P_CAPS_PARAMS, gpuCount),
		.element_size = sizeof(NvU32),
		.square = true,
#endif
	} } },
	{ NVSIM_CONTROL(0000, SYSTEM_GET_P2P_CAPS_V2), p2p_caps_v2 },
	{ NVSIM_CONTROL(0000, SYSTEM_GET_P2P_CAPS_MATRIX), p2p_caps_matrix },
	{ NVSIM_CONTROL(0000, GPU_GET_PROBED_IDS), probed_ids },
	{ NVSIM_CONTROL(0000, GPU_GET_ATTACHED_IDS), attached_ids },
	{ NVSIM_CONTROL(0000, GPU_GET_DEVICE_IDS), device_ids },
	{ NVSIM_CONTROL(0000, GPU_ATTACH_IDS), attach_ids },
#if NVSIM_550
	{ NVSIM_CONTROL(0000, GPU_ASYNC_ATTACH_ID), attach_id },
	{ NVSIM_CONTROL(0000, GPU_WAIT_ATTACH_ID) },
#endif
	{ NVSIM_CONTROL(0000, GPU_DETACH_IDS), detach_ids },
	{ NVSIM_CONTROL(0000, GPU_GET_ID_INFO), id_info },
	{ NVSIM_CONTROL(0000, GPU_GET_ID_INFO_V2), id_info_v2 },
	{ NVSIM_CONTROL(0000, GPU_GET_PCI_INFO), pci_location },
	{ NVSIM_CONTROL(0000, GPU_GET_UUID_INFO), uuid_info },
	{ NVSIM_CONTROL(0000, GPU_GET_UUID_FROM_GPU_ID), uuid_from_id },
	{ NVSIM_CONTROL(0000, GPU_QUERY_DRAIN_STATE), drain_state },
	{ NVSIM_CONTROL(0000, GPU_MODIFY_DRAIN_STATE), nvsim_not_supported, NVSIM_PRIVILEGED },
	{ NVSIM_CONTROL(0000, GPU_GET_MEMOP_ENABLE), nvsim_all_zero, NVSIM_CACHEABLE },
	{ NVSIM_CONTROL(0000, CLIENT_GET_ADDR_SPACE_TYPE), address_space_type },
	{ NVSIM_CONTROL(0000, CLIENT_GET_HANDLE_INFO), handle_info },
	{ NVSIM_CONTROL(0000, CLIENT_SET_INHERITED_SHARE_POLICY), share_client },
	{ NVSIM_CONTROL(0000, CLIENT_SHARE_OBJECT), share_object },
	{ NV0000_CTRL_CMD_SYNC_GPU_BOOST_GROUP_INFO,
	  sizeof(NV0000_SYNC_GPU_BOOST_GROUP_INFO_PARAMS), nvsim_all_zero },
	{ NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_GET_CAPABILITIES,
	  sizeof(NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_GET_CAPABILITIES_PARAMS),
	  nvsim_all_zero },
	{}
};
