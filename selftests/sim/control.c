// SPDX-License-Identifier: GPL-2.0
/* RM_CONTROL: finds the control, checks its caller, and copies its buffers in and out. */
#include <linux/capability.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "control.h"
#include "debugfs.h"
#include "gpu.h"

#include <ctrl/ctrl0000/ctrl0000system.h>
#include <ctrl/ctrlxxxx.h>

#define MAX_BUFFER_SIZE		SZ_1M
#define FIRMWARE_CONTROL	0x8000
#define FIRMWARE_PRIVILEGED	0xc000

struct buffer {
	void __user *user;
	void *copy;
	size_t size;
};

/* The cacheable controls that have been answered. */
static DEFINE_XARRAY(answered);

static const struct nvsim_control *const tables[] = {
	nvsim_root_controls, nvsim_export_controls, nvsim_gpu_controls, nvsim_process_controls,
	nvsim_memory_controls, nvsim_event_controls, nvsim_channel_controls,
	nvsim_firmware_controls,
};

/* Which objects take the controls of each interface. */
static const struct {
	u16 interface;
	enum nvsim_kind kind;
} interfaces[] = {
	{ 0x0000, NVSIM_ROOT },
	{ 0x0041, NVSIM_MEMORY },
	{ 0x0073, NVSIM_DISPLAY },
	{ 0x0080, NVSIM_DEVICE },
	{ 0x2080, NVSIM_SUBDEVICE },
	{ 0x83de, NVSIM_DEBUGGER },
	{ 0x906f, NVSIM_CHANNEL },
	{ 0xa06c, NVSIM_GROUP },
	{ 0xa06f, NVSIM_CHANNEL },
	{ 0xc36f, NVSIM_CHANNEL },
	{ 0xcb33, NVSIM_CONFIDENTIAL },
};

static const struct nvsim_control *find_control(u32 cmd)
{
	const struct nvsim_control *control;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(tables); i++)
		for (control = tables[i]; control->cmd; control++)
			if (control->cmd == cmd)
				return control;
	return NULL;
}

static bool takes(const struct nvsim_object *object, u32 cmd)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(interfaces); i++)
		if (interfaces[i].interface == DRF_VAL(XXXX, _CTRL_CMD, _CLASS, cmd))
			return interfaces[i].kind == object->class->kind;
	return false;
}

/* For a query to which zero means "none" or "the default" in every field. */
NV_STATUS nvsim_all_zero(struct nvsim_call *call)
{
	memset(call->params, 0, call->size);
	return NV_OK;
}

/* For a control that the driver knows, and so checks, but that this GPU lacks. */
NV_STATUS nvsim_not_supported(struct nvsim_call *call)
{
	return NV_ERR_NOT_SUPPORTED;
}

static NV_STATUS copy_in(struct buffer *buffer, NvP64 address, u64 size)
{
	void *copy;

	if (!address != !size || size > MAX_BUFFER_SIZE)
		return NV_ERR_INVALID_ARGUMENT;
	if (!size)
		return NV_OK;
	copy = vmemdup_user(nvsim_user(address), size);
	if (IS_ERR(copy))
		return NV_ERR_INVALID_ADDRESS;
	*buffer = (struct buffer){ nvsim_user(address), copy, size };
	return NV_OK;
}

static NV_STATUS copy_in_nested(struct buffer *buffer, const struct nvsim_nested *nested,
				const void *params)
{
	NvP64 address;
	u32 count;

	if (!nested->element_size)
		return NV_OK;
	address = *(const NvP64 *)(params + nested->pointer);
	count = *(const u32 *)(params + nested->count);
	if (nested->square)
		count = address ? count * count : 0;
	return copy_in(buffer, address, (u64)count * nested->element_size);
}

/* Nothing goes back from a control that failed. */
static NV_STATUS copy_out(struct buffer *buffer, NV_STATUS status)
{
	if (!status && copy_to_user(buffer->user, buffer->copy, buffer->size))
		status = NV_ERR_INVALID_ADDRESS;
	kvfree(buffer->copy);
	return status;
}

/* An answer about the whole machine is cached with no regard to the object either. */
static NV_STATUS find_for_cache(const NVOS54_PARAMETERS *args, u32 cmd,
				struct nvsim_object **object)
{
	return nvsim_find(args->hClient,
			  DRF_VAL(XXXX, _CTRL_CMD, _CLASS, cmd) ? args->hObject : args->hClient,
			  object);
}

static NV_STATUS execute(struct nvsim_file *file, const NVOS54_PARAMETERS *args,
			 const struct nvsim_control *control, struct nvsim_call *call)
{
	bool cacheable = control && control->flags & NVSIM_CACHEABLE;
	bool cached = cacheable && xa_load(&answered, control->cmd);
	NV_STATUS status;

	status = cached ? find_for_cache(args, control->cmd, &call->object) :
			  nvsim_find_owned(file, args->hClient, args->hObject, &call->object);
	if (status)
		return status;
	if (call->object->class->kind == NVSIM_MEMORY && !call->object->gpu)
		return NV_ERR_INVALID_OBJECT_PARENT;
	if (!control || !takes(call->object, control->cmd))
		return NV_ERR_NOT_SUPPORTED;
	if (control->flags & NVSIM_PRIVILEGED && !capable(CAP_SYS_ADMIN))
		return NV_ERR_INSUFFICIENT_PERMISSIONS;
	if (!cached && nvsim_gpu_is_lost(call->object->gpu))
		return NV_ERR_GPU_IS_LOST;

	if (cacheable)
		memset(call->params, 0, control->size);
	status = control->handle ? control->handle(call) : NV_OK;
	if (cacheable && !status)
		xa_store(&answered, control->cmd, xa_mk_value(1), GFP_KERNEL);
	return status;
}

/* The driver passes these on as opaque bytes, and does not ask whose client is named. */
static NV_STATUS execute_in_firmware(struct nvsim_file *file, const NVOS54_PARAMETERS *args,
				     const struct nvsim_control *control, struct nvsim_call *call)
{
	NV_STATUS status = nvsim_find(args->hClient, args->hObject, &call->object);

	if (status)
		return status;
	if (!call->object->gpu)
		return execute(file, args, NULL, call);
	if ((args->cmd & FIRMWARE_PRIVILEGED) == FIRMWARE_PRIVILEGED && !capable(CAP_SYS_ADMIN))
		return NV_ERR_INSUFFICIENT_PERMISSIONS;
	if (nvsim_gpu_is_lost(call->object->gpu))
		return NV_ERR_GPU_IS_LOST;
	if (!control || !takes(call->object, control->cmd))
		return NV_ERR_NOT_SUPPORTED;
	if (control->size != call->size)
		return NV_ERR_INVALID_ARGUMENT;
	return control->handle ? control->handle(call) : NV_OK;
}

static NV_STATUS copy_and_execute(struct nvsim_file *file, const NVOS54_PARAMETERS *args)
{
	const struct nvsim_control *control = find_control(args->cmd);
	struct buffer params = {}, nested[NVSIM_MAX_NESTED] = {};
	struct nvsim_call call = {};
	NV_STATUS status;
	int i;

	if (control && control->size != args->paramsSize && !(args->cmd & FIRMWARE_CONTROL))
		return NV_ERR_INVALID_ARGUMENT;
	status = copy_in(&params, args->params, args->paramsSize);
	call.params = params.copy;
	call.size = params.size;
	for (i = 0; !status && control && i < NVSIM_MAX_NESTED; i++) {
		status = copy_in_nested(&nested[i], &control->nested[i], call.params);
		call.nested[i] = nested[i].copy;
	}

	if (!status) {
		nvsim_trace("  with %*phN", (int)params.size, params.copy);
		mutex_lock(&nvsim_lock);
		if (args->cmd & FIRMWARE_CONTROL)
			status = execute_in_firmware(file, args, control, &call);
		else
			status = execute(file, args, control, &call);
		mutex_unlock(&nvsim_lock);
	}

	for (i = 0; i < NVSIM_MAX_NESTED; i++)
		status = copy_out(&nested[i], status);
	return copy_out(&params, status);
}

static bool put_string(NvP64 to, const char *string)
{
	return !copy_to_user(nvsim_user(to), string, strlen(string) + 1);
}

static NV_STATUS put_build_version(NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS *p,
				   const NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_V2_PARAMS *build)
{
	size_t longest = 1 + max3(strlen(build->driverVersionBuffer), strlen(build->versionBuffer),
				  strlen(build->titleBuffer));

	if (!p->pDriverVersionBuffer || !p->pVersionBuffer || !p->pTitleBuffer) {
		p->sizeOfStrings = longest;
		return NV_OK;
	}
	if (p->sizeOfStrings < longest ||
	    !put_string(p->pDriverVersionBuffer, build->driverVersionBuffer) ||
	    !put_string(p->pVersionBuffer, build->versionBuffer) ||
	    !put_string(p->pTitleBuffer, build->titleBuffer))
		return NV_ERR_INVALID_PARAM_STRUCT;
	p->changelistNumber = build->changelistNumber;
	p->officialChangelistNumber = build->officialChangelistNumber;
	return NV_OK;
}

/* An old control that is a wrapper around its successor. It never reads paramsSize. */
static NV_STATUS get_build_version(struct nvsim_file *file, const NVOS54_PARAMETERS *args)
{
	const struct nvsim_control *successor =
		find_control(NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION_V2);
	struct nvsim_call call = { .params = kzalloc(successor->size, GFP_KERNEL) };
	struct buffer params = {};
	NV_STATUS status;

	if (!call.params)
		return NV_ERR_NO_MEMORY;
	mutex_lock(&nvsim_lock);
	status = execute(file, args, successor, &call);
	mutex_unlock(&nvsim_lock);

	status = status ?:
		 copy_in(&params, args->params,
			 sizeof(NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS)) ?:
		 put_build_version(params.copy, call.params);
	kfree(call.params);
	return copy_out(&params, status);
}

NV_STATUS nvsim_control(struct nvsim_file *file, const NVOS54_PARAMETERS *args)
{
	if (!(u16)args->cmd)
		return NV_OK;
	if (args->flags & (NVOS54_FLAGS_IRQL_RAISED | NVOS54_FLAGS_LOCK_BYPASS))
		return NV_ERR_INVALID_ARGUMENT;
	if (!xa_load(&nvsim_clients, args->hClient))
		return NV_ERR_INVALID_CLIENT;

	nvsim_hold(NVSIM_HOLD_CONTROL, args->cmd);
	nvsim_hold(NVSIM_HANG_CONTROL, args->cmd);
	if (args->cmd == NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION)
		return get_build_version(file, args);
	return copy_and_execute(file, args);
}

void nvsim_controls_exit(void)
{
	xa_destroy(&answered);
}
