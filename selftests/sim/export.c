// SPDX-License-Identifier: GPL-2.0
/*
 * Export to a descriptor, and import from one. The file keeps the memory after its client has
 * gone, and to hold the file is all the permission that an importer needs.
 */
#include <linux/file.h>
#include <linux/slab.h>

#include "control.h"
#include "export.h"
#include "file.h"
#include "gpu.h"

#include <ctrl/ctrl0000/ctrl0000unix.h>

struct exported_object {
	const struct nvsim_class *class;	/* NULL in an empty slot */
	struct nvsim_memory *memory;
};

struct nvsim_export {
	u32 device_instance;
	u8 metadata[NV0000_OS_UNIX_EXPORT_OBJECT_FD_BUFFER_SIZE];
	u16 count;
	struct exported_object slots[];
};

void nvsim_export_free(struct nvsim_export *export)
{
	unsigned int i;

	for (i = 0; export && i < export->count; i++)
		nvsim_memory_put(export->slots[i].memory);
	kvfree(export);
}

static NV_STATUS create(struct nvsim_file *file, struct nvsim_client *client, NvHandle device,
			u16 count, const u8 *metadata)
{
	struct nvsim_object *object = device ? nvsim_object(client, device) : NULL;
	struct nvsim_export *export;

	if (!count)
		return NV_ERR_INVALID_PARAMETER;
	if (file->export)
		return NV_ERR_STATE_IN_USE;
	if (device && !object)
		return NV_ERR_OBJECT_NOT_FOUND;
	if (object && object->class->kind != NVSIM_DEVICE)
		return NV_ERR_INVALID_PARAMETER;

	export = kvzalloc(struct_size(export, slots, count), GFP_KERNEL);
	if (!export)
		return NV_ERR_NO_MEMORY;
	export->device_instance = object ? object->gpu->instance : NV_MAX_DEVICES;
	export->count = count;
	if (metadata)
		memcpy(export->metadata, metadata, sizeof(export->metadata));
	file->export = export;
	return NV_OK;
}

static NV_STATUS check_exportable(const struct nvsim_object *object)
{
	if (!object)
		return NV_ERR_OBJECT_NOT_FOUND;
	return object->class->flags & NVSIM_CAN_DUP ? NV_OK : NV_ERR_INVALID_ARGUMENT;
}

/* With @object NULL this empties the slot. */
static void fill(struct exported_object *slot, struct nvsim_object *object)
{
	nvsim_memory_put(slot->memory);
	slot->class = object ? object->class : NULL;
	slot->memory = object ? nvsim_memory_get(object->memory) : NULL;
}

/* Runs @work on the control file that the caller has as @fd. */
static NV_STATUS with_file(int fd, struct nvsim_call *call,
			   NV_STATUS (*work)(struct nvsim_file *file, struct nvsim_client *client,
					     void *params))
{
	struct file *filp = nvsim_fget(fd, true);
	NV_STATUS status;

	if (!filp)
		return NV_ERR_INVALID_PARAMETER;
	status = work(filp->private_data, call->object->client, call->params);
	fput(filp);
	return status;
}

static NV_STATUS export_one(struct nvsim_file *file, struct nvsim_client *client, void *params)
{
	NV0000_CTRL_OS_UNIX_EXPORT_OBJECT_TO_FD_PARAMS *p = params;
	NV_STATUS status = create(file, client, p->object.data.rmObject.hDevice, 1, NULL);

	if (!status)
		fill(file->export->slots, nvsim_object(client, p->object.data.rmObject.hObject));
	return status;
}

/* This one alone looks at its object before its descriptor. */
static NV_STATUS export_one_control(struct nvsim_call *call)
{
	NV0000_CTRL_OS_UNIX_EXPORT_OBJECT_TO_FD_PARAMS *p = call->params;
	NvHandle handle = p->object.data.rmObject.hObject;

	if (p->object.type != NV0000_CTRL_OS_UNIX_EXPORT_OBJECT_TYPE_RM || p->fd == -1 ||
	    FLD_TEST_DRF(0000_CTRL, _OS_UNIX_EXPORT_OBJECT_TO_FD_FLAGS, _EMPTY_FD, _TRUE, p->flags))
		return NV_ERR_INVALID_PARAMETER;
	return check_exportable(nvsim_object(call->object->client, handle)) ?:
	       with_file(p->fd, call, export_one);
}

static NV_STATUS import_one(struct nvsim_file *file, struct nvsim_client *client, void *params)
{
	NV0000_CTRL_OS_UNIX_IMPORT_OBJECT_FROM_FD_PARAMS *p = params;
	struct nvsim_export *export = file->export;

	if (p->object.type != NV0000_CTRL_OS_UNIX_EXPORT_OBJECT_TYPE_RM || !export ||
	    export->count > 1 || !export->slots[0].class)
		return NV_ERR_INVALID_PARAMETER;
	return nvsim_copy_object(client, p->object.data.rmObject.hParent,
				 &p->object.data.rmObject.hObject, export->slots[0].class,
				 export->slots[0].memory);
}

static NV_STATUS describe(struct nvsim_file *file, struct nvsim_client *client, void *params)
{
	NV0000_CTRL_OS_UNIX_GET_EXPORT_OBJECT_INFO_PARAMS *p = params;

	if (!file->export)
		return NV_ERR_INVALID_PARAMETER;
	p->deviceInstance = file->export->device_instance;
#if NVSIM_550
	p->gpuInstanceId = U32_MAX;	/* of MIG */
#endif
	p->maxObjects = file->export->count;
	memcpy(p->metadata, file->export->metadata, sizeof(p->metadata));
	return NV_OK;
}

static NV_STATUS create_empty(struct nvsim_file *file, struct nvsim_client *client, void *params)
{
	NV0000_CTRL_OS_UNIX_CREATE_EXPORT_OBJECT_FD_PARAMS *p = params;

	return create(file, client, p->hDevice, p->maxObjects, p->metadata);
}

static NV_STATUS check_batch(const struct nvsim_export *export, struct nvsim_client *client,
			     const NV0000_CTRL_OS_UNIX_EXPORT_OBJECTS_TO_FD_PARAMS *p)
{
	struct nvsim_object *object;
	NV_STATUS status;
	unsigned int i;

	if (p->numObjects > ARRAY_SIZE(p->objects))
		return NV_ERR_INVALID_PARAMETER;
	if (p->index + p->numObjects > export->count)
		return NV_ERR_OUT_OF_RANGE;
	for (i = 0; i < p->numObjects; i++) {
		if (!p->objects[i])
			continue;
		object = nvsim_object(client, p->objects[i]);
		status = check_exportable(object);
		if (status)
			return status;
		if (object->gpu->instance != export->device_instance)
			return NV_ERR_INVALID_PARAMETER;
	}
	return NV_OK;
}

static NV_STATUS export_many(struct nvsim_file *file, struct nvsim_client *client, void *params)
{
	NV0000_CTRL_OS_UNIX_EXPORT_OBJECTS_TO_FD_PARAMS *p = params;
	bool fresh = !file->export;
	NV_STATUS status;
	unsigned int i;

	status = fresh ? create(file, client, p->hDevice, p->maxObjects, p->metadata) : NV_OK;
	if (status)
		return status;
	status = check_batch(file->export, client, p);
	if (status && fresh) {
		nvsim_export_free(file->export);
		file->export = NULL;
	}
	for (i = 0; !status && i < p->numObjects; i++)
		fill(&file->export->slots[p->index + i], nvsim_object(client, p->objects[i]));
	return status;
}

static NV_STATUS import_slot(const struct exported_object *slot, struct nvsim_client *client,
			     NvHandle parent, NvHandle *handle, u8 *type)
{
	*type = NV0000_CTRL_CMD_OS_UNIX_IMPORT_OBJECT_TYPE_NONE;
	if (!slot->class)
		return NV_OK;
	if (!slot->memory || slot->memory->location == NVSIM_REGISTERS)
		return NV_ERR_INVALID_ARGUMENT;
	*type = slot->memory->location == NVSIM_VIDEO ?
		NV0000_CTRL_CMD_OS_UNIX_IMPORT_OBJECT_TYPE_VIDMEM :
		NV0000_CTRL_CMD_OS_UNIX_IMPORT_OBJECT_TYPE_SYSMEM;
	return nvsim_copy_object(client, parent, handle, slot->class, slot->memory);
}

static NV_STATUS import_many(struct nvsim_file *file, struct nvsim_client *client, void *params)
{
	NV0000_CTRL_OS_UNIX_IMPORT_OBJECTS_FROM_FD_PARAMS *p = params;
	const struct exported_object *slots;
	NV_STATUS status = NV_OK;
	unsigned int i;

	if (!file->export || p->numObjects > ARRAY_SIZE(p->objects))
		return NV_ERR_INVALID_PARAMETER;
	if (p->index + p->numObjects > file->export->count)
		return NV_ERR_OUT_OF_RANGE;

	slots = file->export->slots + p->index;
	for (i = 0; i < p->numObjects; i++) {
		status = import_slot(&slots[i], client, p->hParent, &p->objects[i],
				     &p->objectTypes[i]);
		if (status)
			break;
	}
	while (status && i--)
		if (slots[i].class)
			nvsim_destroy(nvsim_object(client, p->objects[i]));
	return status;
}

#define DEFINE_FD_CONTROL(work, name)							\
static NV_STATUS work##_control(struct nvsim_call *call)				\
{											\
	return with_file(((NV0000_CTRL_OS_UNIX_##name##_PARAMS *)call->params)->fd,	\
			 call, work);							\
}

DEFINE_FD_CONTROL(import_one, IMPORT_OBJECT_FROM_FD)
DEFINE_FD_CONTROL(describe, GET_EXPORT_OBJECT_INFO)
DEFINE_FD_CONTROL(create_empty, CREATE_EXPORT_OBJECT_FD)
DEFINE_FD_CONTROL(export_many, EXPORT_OBJECTS_TO_FD)
DEFINE_FD_CONTROL(import_many, IMPORT_OBJECTS_FROM_FD)

const struct nvsim_control nvsim_export_controls[] = {
	{ NVSIM_CONTROL(0000, OS_UNIX_EXPORT_OBJECT_TO_FD), export_one_control },
	{ NVSIM_CONTROL(0000, OS_UNIX_IMPORT_OBJECT_FROM_FD), import_one_control },
	{ NVSIM_CONTROL(0000, OS_UNIX_GET_EXPORT_OBJECT_INFO), describe_control },
	{ NVSIM_CONTROL(0000, OS_UNIX_CREATE_EXPORT_OBJECT_FD), create_empty_control },
	{ NVSIM_CONTROL(0000, OS_UNIX_EXPORT_OBJECTS_TO_FD), export_many_control },
	{ NVSIM_CONTROL(0000, OS_UNIX_IMPORT_OBJECTS_FROM_FD), import_many_control },
	{}
};
