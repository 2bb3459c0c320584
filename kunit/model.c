// SPDX-License-Identifier: GPL-2.0
/* A model of the driver's clients and objects; see model.h. */
#include "model.h"

#define UNDER_CLIENT	U32_MAX

struct model_client *model_find(struct model *model, u32 real)
{
	u32 i = real - MODEL_FIRST_CLIENT;

	return i < MODEL_CLIENTS && model->clients[i].guest ? &model->clients[i] : NULL;
}

unsigned int model_count_objects(const struct model_client *client)
{
	unsigned int i, count = 0;

	for (i = 1; i < MODEL_OBJECTS; i++)
		count += !!client->parents[i];
	return count;
}

static bool exists(const struct model_client *client, u32 handle)
{
	return handle < MODEL_OBJECTS && client->parents[handle];
}

static u32 alloc_client(struct model *model, struct op *op)
{
	unsigned int i = 0;

	while (model->clients[i].guest)
		if (++i == MODEL_CLIENTS)
			return NV_ERR_NO_MEMORY;
	model->clients[i] = (struct model_client){
		.guest = op->guest, .file = op->call.file_id, .serial = ++model->last_serial,
	};
	model->reused += model->last_vm[i] && model->last_vm[i] != op->guest->vm;
	model->last_vm[i] = op->guest->vm;
	DATA(op, 8) = MODEL_FIRST_CLIENT + i;
	return NV_OK;
}

/* A *@handle of 0 leaves the choice to the driver. */
static u32 alloc_object(struct model_client *client, u32 real, u32 parent, u32 *handle)
{
	if (parent != real && !exists(client, parent))
		return NV_ERR_OBJECT_NOT_FOUND;
	if (!*handle)
		while (exists(client, ++*handle))
			;
	if (*handle >= MODEL_OBJECTS || exists(client, *handle))
		return NV_ERR_INSERT_DUPLICATE_NAME;
	client->parents[*handle] = parent == real ? UNDER_CLIENT : parent;
	return NV_OK;
}

static void free_object(struct model_client *client, u32 real, u32 handle)
{
	u32 child;

	if (handle == real) {
		*client = (struct model_client){};
	} else if (exists(client, handle)) {
		client->parents[handle] = 0;
		for (child = 1; child < MODEL_OBJECTS; child++)
			if (client->parents[child] == handle)
				free_object(client, real, child);
	}
}

/*
 * The first of the two slots is empty. If the second fails, the driver frees the
 * first's handle all the same, as cliresCtrlCmdOsUnixImportObjectsFromFd() does.
 */
static u32 import(struct model_client *client, u32 real, struct op *op)
{
	u32 *handles = &DATA(op, IMPORT_HANDLES);
	u32 status = alloc_object(client, real, DATA(op, PARAMS + 4), &handles[1]);

	DATA(op, IMPORT_TYPES) = 0x0100;
	if (status)
		free_object(client, real, handles[0]);
	return status;
}

/* Runs a call that was forwarded, and returns its status. */
u32 model_call(struct model *model, struct op *op)
{
	struct model_client *client, *source;
	u32 real = DATA(op, 0);

	if (op->call.number == UVM_REGISTER_VASPACE)
		return NV_OK;
	if (op->call.number == ESC_ALLOC && DATA(op, 12) == CLASS_CLIENT)
		return alloc_client(model, op);
	client = model_find(model, real);
	if (!client)
		return NV_ERR_INVALID_CLIENT;

	switch (op->call.number) {
	case ESC_DUP:
		source = model_find(model, DATA(op, 12));
		if (!source || !exists(source, DATA(op, 16)))
			return NV_ERR_OBJECT_NOT_FOUND;
		fallthrough;
	case ESC_ALLOC:
		return alloc_object(client, real, DATA(op, 4), &DATA(op, 8));
	case ESC_FREE:
		free_object(client, real, DATA(op, 8));
		return NV_OK;
	default:
		return DATA(op, 8) == CTRL_IMPORT_MANY ? import(client, real, op) : NV_OK;
	}
}

void model_close(struct model *model, const struct nvb_file *file)
{
	struct model_client *client;

	model_for_each_client(client, model)
		if (client->guest && &client->guest->peer == file->peer &&
		    client->file == file->entry.key)
			*client = (struct model_client){};
}
