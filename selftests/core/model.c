// SPDX-License-Identifier: GPL-2.0
/*
 * A model of the driver's clients, objects and memory. Like the driver, it gives
 * a freed client handle to the next caller, and asks nobody whose a handle is.
 */
#include "../../host/core/handler.h"
#include "world.h"

#define UNDER_CLIENT	U32_MAX

struct model_client *model_find(struct world *world, u32 real)
{
	u32 i = real - FIRST_CLIENT;

	return i < MODEL_CLIENTS && world->clients[i].guest ? &world->clients[i] : NULL;
}

static struct memory *memory_get(struct memory *memory)
{
	if (memory)
		memory->refs++;
	return memory;
}

static void memory_put(struct memory *memory)
{
	if (memory && !--memory->refs) {
		*memory->total -= memory->bytes;
		free(memory);
	}
}

static struct model_object *find_object(struct model_client *client, u32 handle)
{
	return client && handle < MODEL_OBJECTS && client->objects[handle].parent ?
	       &client->objects[handle] : NULL;
}

static void free_children(struct model_client *client, u32 parent);

static void free_object(struct model_client *client, u32 handle)
{
	memory_put(client->objects[handle].memory);
	client->objects[handle] = (struct model_object){};
	free_children(client, handle);
}

static void free_children(struct model_client *client, u32 parent)
{
	for (u32 handle = 1; handle < MODEL_OBJECTS; handle++)
		if (client->objects[handle].parent == parent)
			free_object(client, handle);
}

static void free_client(struct model_client *client)
{
	free_children(client, UNDER_CLIENT);
	*client = (struct model_client){ .last_vm = client->guest->vm };
}

void model_close(struct world *world, struct file *file)
{
	struct model_client *client;

	for_each_client(client, world)
		if (client->file == file)
			free_client(client);
	memory_put(file->exported);
}

static u32 alloc_client(struct world *world, struct flight *flight)
{
	struct model_client *client;

	for_each_client(client, world) {
		if (client->guest)
			continue;
		world->tally.reused += client->last_vm && client->last_vm != flight->guest->vm;
		client->guest = flight->guest;
		client->file = acting_file(&flight->call);
		client->serial = ++world->last_serial;
		flight->made = client->serial;
		nvb_set32(&flight->call, NVB_ROLE_OBJECT, real_handle(world, client));
		return NV_OK;
	}
	return NV_ERR_NO_MEMORY;
}

/* Makes the object whose handle is at @at. A handle of 0 leaves the choice to the driver. */
static u32 add_object(struct world *world, struct nvb_call *call, void *at, struct memory *memory)
{
	struct model_client *client = model_find(world, call->owner->real.value);
	u32 parent = nvb_get32(call, NVB_ROLE_PARENT), handle = nvb_load32(at);

	if (!parent || parent == call->owner->real.value)
		parent = UNDER_CLIENT;
	else if (!find_object(client, parent))
		return NV_ERR_OBJECT_NOT_FOUND;
	if (!handle)
		while (find_object(client, ++handle))
			;
	if (handle >= MODEL_OBJECTS || find_object(client, handle))
		return NV_ERR_INSERT_DUPLICATE_NAME;
	client->objects[handle] = (struct model_object){ parent, memory_get(memory) };
	nvb_store32(at, handle);
	return NV_OK;
}

static void *role_at(struct nvb_call *call, enum nvb_role role)
{
	u32 offset;

	return nvb_role(call, role, &offset) ? call->data + offset : NULL;
}

/* The memory that a call asks for, with one reference; NULL if it asks for none. */
static struct memory *new_memory(struct flight *flight)
{
	struct nvb_call *call = &flight->call;
	struct vm *vm = flight->guest->vm;
	const struct nvb_field *field;
	const struct nvb_part *part;
	struct memory *memory;

	nvb_for_each_part(part, &call->walk) {
		nvb_for_each_field(field, call->walk.profile, part->rule) {
			if (field->type != NVB_FIELD_CHARGE ||
			    !nvb_matches(&field->when, call->request + part->offset))
				continue;
			if (field->value == NVB_MEMORY_VIRTUAL)
				return NULL;
			memory = malloc(sizeof(*memory));
			CHECK(memory);
			memory->refs = 1;
			memory->bytes = nvb_load64(call->data + part->offset + field->offset) +
					!!(field->flags & NVB_FIELD_LAST);
			memory->total = field->value == NVB_MEMORY_VIDEO ? &vm->video : &vm->system;
			*memory->total += memory->bytes;
			return memory;
		}
	}
	return NULL;
}

static u32 alloc(struct world *world, struct flight *flight)
{
	struct memory *memory = new_memory(flight);
	u32 status = add_object(world, &flight->call, role_at(&flight->call, NVB_ROLE_OBJECT),
				memory);

	memory_put(memory);
	return status;
}

static u32 duplicate(struct world *world, struct nvb_call *call)
{
	struct model_object *source;

	source = find_object(model_find(world, nvb_get32(call, NVB_ROLE_SOURCE_CLIENT)),
			     nvb_get32(call, NVB_ROLE_SOURCE));
	if (!source)
		return NV_ERR_OBJECT_NOT_FOUND;
	return add_object(world, call, role_at(call, NVB_ROLE_OBJECT), source->memory);
}

static u32 release(struct world *world, struct nvb_call *call)
{
	struct model_client *client = model_find(world, call->owner->real.value);
	u32 handle = nvb_get32(call, NVB_ROLE_OBJECT);

	if (handle == call->owner->real.value)
		free_client(client);
	else if (find_object(client, handle))
		free_object(client, handle);
	/* Its answer may be lost on the way. */
	if (one_in(&world->dice, 32))
		call->result = -EFAULT;
	return NV_OK;
}

/* Of several objects, only the first is kept. */
static u32 export(struct world *world, struct nvb_call *call)
{
	struct file *file = file_of(nvb_named_file(call));
	struct model_object *source;

	source = find_object(model_find(world, call->owner->real.value),
			     nvb_get32(call, NVB_ROLE_SOURCE));
	if (!file || !source)
		return NV_ERR_OBJECT_NOT_FOUND;
	memory_put(file->exported);
	file->exported = memory_get(source->memory);
	return NV_OK;
}

/* All slots but the first are empty. */
static u32 import(struct world *world, struct nvb_call *call)
{
	const struct nvb_rule *rule = call->handled->rule;
	struct file *file = file_of(nvb_named_file(call));
	const struct nvb_field *slots = nvb_field_by_role(call->walk.profile, rule, NVB_ROLE_DATA);

	if (!file || (slots && !(nvb_get32(call, NVB_ROLE_LENGTH) & 0xffff)))
		return NV_ERR_INVALID_ARGUMENT;
	if (slots) {
		memset(role_at(call, NVB_ROLE_DATA), 0, slots->size);
		*(u8 *)role_at(call, NVB_ROLE_DATA) = 1;
	}
	return add_object(world, call, role_at(call, NVB_ROLE_RESULT), file->exported);
}

static u32 register_fd(struct nvb_call *call)
{
	struct file *file = file_of(call->file), *control = file_of(nvb_named_file(call));

	if (!control || control == file || control->control || file->control ||
	    control->core.minor != NVB_MINOR_CTL || file->core.minor == NVB_MINOR_CTL)
		return NV_ERR_INVALID_ARGUMENT;
	file->control = control;
	return NV_OK;
}

static u32 map(struct world *world, struct nvb_call *call)
{
	nvb_set64(call, NVB_ROLE_ADDRESS, PHYSICAL_BASE + (++world->last_serial << 11));
	return NV_OK;
}

static void list_cards(struct nvb_call *call)
{
	u32 size = call->handled->rule->size;

	for (u32 i = 0; i < call->handled->size / size; i++)
		nvb_store32(role_at(call, NVB_ROLE_KEY) + i * size, host_gpu(i).id);
}

/* The lists that the driver fills name every tenant's processes and GPUs. */
static void fill_list(struct world *world, const struct nvb_field *field, void *data)
{
	u32 first = roll(&world->dice, NR_HOST_GPUS), count = min(field->count, 3U);

	for (u32 i = 0; i < count; i++) {
		struct nvb_gpu_names gpu = host_gpu((first + i) % NR_HOST_GPUS);
		u32 value = field->value == NVB_GPU_ID ? gpu.id : gpu.instance;

		if (field->type == NVB_FIELD_PID)
			value = HOST_PID(100 * (1 + (first + i) % world->nr_vms));
		nvb_store32(data + nvb_element(field, i), value);
	}
	if (field->type == NVB_FIELD_PID && field->link != NVB_NO_LINK)
		nvb_store32(data + field->link, count);
}

static void fill_outputs(struct world *world, struct nvb_call *call)
{
	const struct nvb_field *field;
	const struct nvb_part *part;

	nvb_for_each_part(part, &call->walk) {
		nvb_for_each_field(field, call->walk.profile, part->rule) {
			void *data = call->data + part->offset;

			if (field->type == NVB_FIELD_SCRUB && nvb_matches(&field->when, data))
				memset(data + field->offset, 0xde, field->size);
			else if ((field->type == NVB_FIELD_PID || field->type == NVB_FIELD_GPU) &&
				 (field->flags & NVB_FIELD_OUT))
				fill_list(world, field, data);
		}
	}
}

static u32 carry_out(struct world *world, struct flight *flight)
{
	struct nvb_call *call = &flight->call;

	switch (call->handled->rule->handler) {
	case NVB_HANDLER_ALLOC_CLIENT:
		return alloc_client(world, flight);
	case NVB_HANDLER_ALLOC:
		return alloc(world, flight);
	case NVB_HANDLER_ALLOC_MAP:
		return alloc(world, flight) ?: map(world, call);
	case NVB_HANDLER_MAP:
		return map(world, call);
	case NVB_HANDLER_DUP:
		return duplicate(world, call);
	case NVB_HANDLER_FREE:
	case NVB_HANDLER_FREE_OBJECT:
		return release(world, call);
	case NVB_HANDLER_EXPORT:
		return export(world, call);
	case NVB_HANDLER_IMPORT:
		return import(world, call);
	case NVB_HANDLER_REGISTER_FD:
		return register_fd(call);
	case NVB_HANDLER_CARD_INFO:
		list_cards(call);
		return NV_OK;
	default:
		return NV_OK;
	}
}

/* Runs a call that was forwarded. It may fail for no reason. */
void model_call(struct world *world, struct flight *flight)
{
	struct nvb_call *call = &flight->call;
	u32 status = one_in(&world->dice, 24) ? NV_ERR_NO_MEMORY : carry_out(world, flight);

	call->called = true;
	if (status == NV_OK)
		fill_outputs(world, call);
	nvb_set_status(call, status);
}
