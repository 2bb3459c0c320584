// SPDX-License-Identifier: GPL-2.0
/* The table of classes, with the constructors of those that are too small for a file. */
#include <linux/slab.h>

#include "channel.h"
#include "file.h"
#include "gpu.h"
#include "memory_classes.h"
#include "object.h"

#include <class/cl0005.h>
#include <class/cl003e.h>
#include <class/cl0040.h>
#include <class/cl0071.h>
#include <class/cl0073.h>
#include <class/cl0080.h>
#include <class/cl2080.h>
#include <class/cl2081.h>
#include <class/cl208f.h>
#include <class/cl50a0.h>
#include <class/cl83de.h>
#include <class/cl9067.h>
#include <class/cl90ce.h>
#include <class/cl90f1.h>
#include <class/cla06c.h>
#include <class/clb0b5sw.h>
#include <class/clc361.h>
#include <class/clc461.h>
#include <class/clc561.h>
#include <class/clc56f.h>
#include <class/clc7b5.h>
#include <class/clc7c0.h>
#include <class/clcb33.h>

#define VA_SPACE_START	SZ_64M
#define VA_SPACE_END	BIT_ULL(49)

/* hClientShare and hTargetClient go unchecked, as in the real driver. */
static NV_STATUS device_construct(struct nvsim_object *device, void *params)
{
	NV0080_ALLOC_PARAMETERS *p = params;

	device->gpu = nvsim_running_gpu_by_instance(p ? p->deviceId : 0);
	if (!device->gpu)
		return NV_ERR_INVALID_CLASS;
	if (!nvsim_gpu_is_accessible(device->gpu))
		return NV_ERR_INSUFFICIENT_PERMISSIONS;
	return nvsim_gpu_is_lost(device->gpu) ? NV_ERR_GPU_IS_LOST : NV_OK;
}

static NV_STATUS subdevice_construct(struct nvsim_object *subdevice, void *params)
{
	NV2080_ALLOC_PARAMETERS *p = params;
	struct nvsim_object *other;

	if (p && p->subDeviceId)
		return NV_ERR_INVALID_CLASS;
	list_for_each_entry(other, &subdevice->parent->children, sibling)
		if (other != subdevice && other->class == subdevice->class)
			return NV_ERR_INSUFFICIENT_RESOURCES;
	subdevice->notifier_actions = kzalloc(NV2080_NOTIFIERS_MAXCOUNT, GFP_KERNEL);
	return subdevice->notifier_actions ? NV_OK : NV_ERR_NO_MEMORY;
}

static void subdevice_destruct(struct nvsim_object *subdevice)
{
	kfree(subdevice->notifier_actions);
}

static NV_STATUS va_space_construct(struct nvsim_object *space, void *params)
{
	NV_VASPACE_ALLOCATION_PARAMETERS *p = params;

	if (!p->vaBase)
		p->vaBase = VA_SPACE_START;
	if (!p->vaSize)
		p->vaSize = VA_SPACE_END - p->vaBase;
	return NV_OK;
}

static NV_STATUS debugger_construct(struct nvsim_object *debugger, void *params)
{
	NV83DE_ALLOC_PARAMETERS *p = params;
	struct nvsim_object *target;
	NV_STATUS status;

	status = nvsim_find(p->hAppClient, p->hClass3dObject, &target);
	if (status)
		return status;
	if (target->class->kind != NVSIM_ENGINE)
		return NV_ERR_INVALID_OBJECT;
	return target->client == debugger->client ? NV_OK : NV_ERR_INSUFFICIENT_PERMISSIONS;
}

#define UNDER(kind)	BIT(NVSIM_##kind)
#define ANYWHERE	UINT_MAX
#define REQUIRED	NVSIM_PARAMS_REQUIRED

#define MEMORY_CLASS(id, parents, flags, constructor) \
	{ id, NVSIM_MEMORY, parents, REQUIRED | (flags), sizeof(NV_MEMORY_ALLOCATION_PARAMS), \
	  constructor }
#define USERMODE_CLASS(id) \
	{ id, NVSIM_MEMORY, UNDER(SUBDEVICE), NVSIM_CAN_DUP, 0, nvsim_usermode_construct }
#define EVENT_CLASS(id) \
	{ id, NVSIM_EVENT, ANYWHERE, REQUIRED, sizeof(NV0005_ALLOC_PARAMETERS), \
	  nvsim_event_construct, nvsim_event_destruct }

static const struct nvsim_class classes[] = {
	{ NV01_ROOT_CLIENT, NVSIM_ROOT, 0, 0, sizeof(NvHandle) },
	{ NV01_DEVICE_0, NVSIM_DEVICE, UNDER(ROOT), 0, sizeof(NV0080_ALLOC_PARAMETERS),
	  device_construct },
	{ NV20_SUBDEVICE_0, NVSIM_SUBDEVICE, UNDER(DEVICE), 0, sizeof(NV2080_ALLOC_PARAMETERS),
	  subdevice_construct, subdevice_destruct },
	{ NV2081_BINAPI, NVSIM_OTHER, UNDER(SUBDEVICE), 0, sizeof(NV2081_ALLOC_PARAMETERS) },
	{ NV20_SUBDEVICE_DIAG, NVSIM_OTHER, UNDER(SUBDEVICE), NVSIM_ONE_PER_PARENT },
	{ NV04_DISPLAY_COMMON, NVSIM_DISPLAY, UNDER(DEVICE), NVSIM_ONE_PER_PARENT },
	{ NV_CONFIDENTIAL_COMPUTE, NVSIM_CONFIDENTIAL, UNDER(ROOT), 0,
	  sizeof(NV_CONFIDENTIAL_COMPUTE_ALLOC_PARAMS) },

	MEMORY_CLASS(NV01_MEMORY_LOCAL_USER, UNDER(DEVICE) | UNDER(SUBDEVICE), NVSIM_CAN_DUP,
		     nvsim_video_construct),
	MEMORY_CLASS(NV01_MEMORY_SYSTEM, UNDER(DEVICE), NVSIM_CAN_DUP, nvsim_system_construct),
	MEMORY_CLASS(NV01_MEMORY_DEVICELESS, UNDER(ROOT), 0, nvsim_deviceless_construct),
	MEMORY_CLASS(NV50_MEMORY_VIRTUAL, UNDER(DEVICE), NVSIM_CAN_DUP, nvsim_virtual_construct),
	{ NV01_MEMORY_SYSTEM_OS_DESCRIPTOR, NVSIM_MEMORY, UNDER(DEVICE), REQUIRED | NVSIM_CAN_DUP,
	  sizeof(NV_OS_DESC_MEMORY_ALLOCATION_PARAMS), nvsim_descriptor_construct },
	USERMODE_CLASS(VOLTA_USERMODE_A),
	USERMODE_CLASS(TURING_USERMODE_A),
	USERMODE_CLASS(AMPERE_USERMODE_A),

	EVENT_CLASS(NV01_EVENT),
	EVENT_CLASS(NV01_EVENT_OS_EVENT),
	EVENT_CLASS(NV01_EVENT_KERNEL_CALLBACK),
	EVENT_CLASS(NV01_EVENT_KERNEL_CALLBACK_EX),

	{ FERMI_VASPACE_A, NVSIM_VA_SPACE, UNDER(DEVICE) | UNDER(SUBDEVICE),
	  REQUIRED | NVSIM_CAN_DUP, sizeof(NV_VASPACE_ALLOCATION_PARAMETERS), va_space_construct },
	{ KEPLER_CHANNEL_GROUP_A, NVSIM_GROUP, UNDER(DEVICE), REQUIRED,
	  sizeof(NV_CHANNEL_GROUP_ALLOCATION_PARAMETERS), nvsim_group_construct },
	{ FERMI_CONTEXT_SHARE_A, NVSIM_OTHER, UNDER(GROUP), REQUIRED,
	  sizeof(NV_CTXSHARE_ALLOCATION_PARAMETERS) },
	{ AMPERE_CHANNEL_GPFIFO_A, NVSIM_CHANNEL, UNDER(DEVICE) | UNDER(GROUP), REQUIRED,
	  sizeof(NV_CHANNEL_ALLOC_PARAMS), nvsim_channel_construct, nvsim_channel_destruct },
	{ AMPERE_COMPUTE_B, NVSIM_ENGINE, UNDER(CHANNEL), 0, sizeof(NV_GR_ALLOCATION_PARAMETERS),
	  nvsim_compute_construct },
	{ AMPERE_DMA_COPY_B, NVSIM_ENGINE, UNDER(CHANNEL), 0, sizeof(NVB0B5_ALLOCATION_PARAMETERS),
	  nvsim_copy_construct },
	{ GT200_DEBUGGER, NVSIM_DEBUGGER, UNDER(DEVICE), REQUIRED, sizeof(NV83DE_ALLOC_PARAMETERS),
	  debugger_construct },
};

const struct nvsim_class *nvsim_class(u32 id)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(classes); i++)
		if (classes[i].id == id)
			return &classes[i];
	return NULL;
}

/* Returns how many classes there are, and stores as many as fit. */
u32 nvsim_list_classes(u32 *ids, u32 room)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(classes) && i < room; i++)
		ids[i] = classes[i].id;
	return ARRAY_SIZE(classes);
}
