// SPDX-License-Identifier: GPL-2.0
/* Handlers for the calls that make, use and free clients and objects. */
#include "handler.h"

static void complete_register_fd(struct nvb_call *call)
{
	struct nvb_file *control = nvb_named_file(call);

	/* The driver refuses a second link and a loop. Ours cannot rest on that. */
	if (!nvb_call_succeeded(call) || !control || control == call->file || control->control ||
	    call->file->control)
		return;
	control->refs++;
	call->file->control = control;
}

const struct nvb_handler_ops nvb_register_fd_ops = {
	.complete	= complete_register_fd,
	.words		= ROLE(FILE),
	.exclusive	= true,
	.exclusive_file	= true,
};

static enum nvb_verdict prepare_alloc_client(struct nvb_call *call)
{
	struct nvb_state *state = nvb_state_of(call);
	struct nvb_client *client;
	u32 offset;

	client = nvb_client_create(state, nvb_acting_file(call->file), call->process);
	if (!client)
		return nvb_over_limit(call);
	call->new_client = client;
	/* The driver always chooses the real handle. */
	nvb_set32(call, NVB_ROLE_OBJECT, 0);
	nvb_set32(call, NVB_ROLE_SOURCE, 0);
	if (state->identity)
		return NVB_FORWARD;

	if (nvb_role(call, NVB_ROLE_SOURCE, &offset))
		client->entry.key = nvb_load32(call->request + offset);
	if (client->entry.key) {
		if (!nvb_entry_insert(&state->clients, &client->entry))
			return nvb_refuse(call, NV_ERR_INSERT_DUPLICATE_NAME,
					  "the client handle is in use");
		return NVB_FORWARD;
	}
	do {
		client->entry.key = ++state->last_handle;
	} while (!client->entry.key || !nvb_entry_insert(&state->clients, &client->entry));
	return NVB_FORWARD;
}

static void complete_alloc_client(struct nvb_call *call)
{
	struct nvb_state *state = nvb_state_of(call);
	struct nvb_client *client = call->new_client;
	struct nvb_virtual handle = {};

	if (nvb_call_succeeded(call)) {
		client->real.value = nvb_get32(call, NVB_ROLE_OBJECT);
		client->live = true;
		if (state->identity) {
			client->entry.key = client->real.value;
			nvb_entry_insert(&state->clients, &client->entry);
		}
		handle = nvb_client_handle(client);
		call->handle = handle;
		call->real = client->real;
		nvb_digest(state, NVB_RECORD_CLIENT, handle.value, client->real.value);
		call->new_client = NULL;
	}
	nvb_set32(call, NVB_ROLE_OBJECT, handle.value);
	nvb_set32(call, NVB_ROLE_RESULT, handle.value);
}

const struct nvb_handler_ops nvb_alloc_client_ops = {
	.prepare	= prepare_alloc_client,
	.complete	= complete_alloc_client,
	.words		= ROLE(OBJECT),
	.exclusive	= true,
	.exclusive_file	= true,
};

static enum nvb_verdict no_such_object(struct nvb_call *call)
{
	return nvb_refuse(call, NV_ERR_OBJECT_NOT_FOUND, "it names an object that does not exist");
}

/* A parent of 0 is the client. */
static bool parent_exists(const struct nvb_call *call)
{
	u32 parent = nvb_get32(call, NVB_ROLE_PARENT);

	return !parent || nvb_object_find(call->owner, parent);
}

static struct nvb_object *add_new_object(struct nvb_call *call, u32 class, u16 flags)
{
	struct nvb_object *object = nvb_object_create(nvb_state_of(call), class, flags);

	if (object)
		list_add_tail(&object->sibling, &call->new_objects);
	return object;
}

static void link_new_object(struct nvb_call *call, u32 parent, u32 handle)
{
	nvb_object_link(nvb_state_of(call), call->owner, parent,
			list_first_entry(&call->new_objects, struct nvb_object, sibling), handle,
			call->garbage);
}

static enum nvb_verdict prepare_object(struct nvb_call *call, u32 class, u16 flags)
{
	call->object = add_new_object(call, class, flags);
	if (!call->object || !nvb_hold_named_objects(call, &call->object->holds))
		return nvb_over_limit(call);
	if (!nvb_hold_add(nvb_state_of(call), &call->object->holds, call->pin, NULL))
		return nvb_over_limit(call);
	if (flags & NVB_RULE_OPAQUE) {
		call->owner->sealed = true;
		call->seals_owner = true;
	}
	return NVB_FORWARD;
}

/*
 * An event looks its "parent" up in a client that its parameters name. Unless
 * that is its own, it becomes a child of its own client, and outlives the other.
 * Any class of that form is recorded so: at worst it stays charged for too long.
 */
static bool parent_is_elsewhere(const struct nvb_call *call)
{
	const struct nvb_part *params = &call->walk.parts[NVB_PART_PARAMS];
	const struct nvb_field *field;

	if (!params->present || (params->rule->flags & NVB_RULE_MAPPABLE))
		return false;
	field = nvb_field_by_type(call->walk.profile, params->rule, NVB_FIELD_CLIENT);
	return field && !(field->flags & NVB_FIELD_SELF) &&
	       nvb_load32(call->request + params->offset + field->offset) !=
	       nvb_client_handle(call->owner).value;
}

enum nvb_verdict nvb_prepare_alloc(struct nvb_call *call)
{
	const struct nvb_rule *class = call->walk.parts[NVB_PART_PARAMS].rule;
	u16 flags = class ? class->flags : NVB_RULE_MAPPABLE;
	const struct nvb_object *parent;
	u32 offset;

	if (!parent_exists(call) && !parent_is_elsewhere(call))
		return no_such_object(call);
	/* The escape that takes a class but no parameters never says which handle it chose. */
	if (!class && nvb_role(call, NVB_ROLE_KEY, &offset) && !nvb_get32(call, NVB_ROLE_OBJECT))
		return nvb_refuse(call, NV_ERR_INVALID_ARGUMENT,
				  "it gives the new object no handle");
	if (prepare_object(call, nvb_get32(call, NVB_ROLE_KEY), flags) != NVB_FORWARD)
		return NVB_REFUSE;
	call->object->gpu = call->gpu;
	parent = nvb_object_find(call->owner, nvb_get32(call, NVB_ROLE_PARENT));
	/* The driver gives a channel that is in no group one of its own. */
	if ((flags & NVB_RULE_CHANNEL) && !(parent && (parent->flags & NVB_RULE_GROUP)))
		flags |= NVB_RULE_GROUP;
	return nvb_reserve(call, parent ? parent->gpu : NVB_NO_GPU, flags);
}

/* For a call whose object the driver has made. */
void nvb_record_alloc(struct nvb_call *call)
{
	call->object->debit = nvb_settle(call);
	link_new_object(call, parent_is_elsewhere(call) ? 0 : nvb_get32(call, NVB_ROLE_PARENT),
			nvb_get32(call, NVB_ROLE_OBJECT));
}

static void complete_alloc(struct nvb_call *call)
{
	if (nvb_call_succeeded(call))
		nvb_record_alloc(call);
}

const struct nvb_handler_ops nvb_alloc_ops = {
	.prepare	= nvb_prepare_alloc,
	.complete	= complete_alloc,
	.words		= ROLE(PARENT) | ROLE(OBJECT),
	.needs_owner	= true,
	.exclusive	= true,
};

static enum nvb_verdict prepare_dup(struct nvb_call *call)
{
	const struct nvb_object *source;
	struct nvb_client *client;
	u32 offset;

	client = nvb_client_of(call, call->handled, nvb_role(call, NVB_ROLE_SOURCE, &offset));
	source = client ? nvb_object_find(client, nvb_get32(call, NVB_ROLE_SOURCE)) : NULL;
	if (!source || !parent_exists(call))
		return no_such_object(call);
	if (prepare_object(call, source->class, source->flags) != NVB_FORWARD)
		return NVB_REFUSE;
	/* A device's copy lies under a client, and only the original knows its GPU. */
	call->object->gpu = source->gpu;
	return NVB_FORWARD;
}

const struct nvb_handler_ops nvb_dup_ops = {
	.prepare	= prepare_dup,
	.complete	= complete_alloc,
	.words		= ROLE(PARENT) | ROLE(OBJECT) | ROLE(SOURCE_CLIENT) | ROLE(SOURCE),
	.needs_owner	= true,
	.exclusive	= true,
};

/* The handle of an import's @i-th object; 0 asks the driver to choose one. */
static u32 imported_handle(const struct nvb_call *call, u32 i)
{
	u32 offset;
	const struct nvb_field *field = nvb_role(call, NVB_ROLE_RESULT, &offset);

	return nvb_load32(call->data + offset + i * field->stride);
}

/* Role DATA, if there is one, has a byte for each slot: 0 if it was empty. */
static bool was_imported(const struct nvb_call *call, u32 i)
{
	u32 offset;
	const struct nvb_field *field = nvb_role(call, NVB_ROLE_DATA, &offset);

	return !field || field->type != NVB_FIELD_VALUE || i >= field->size ||
	       ((const u8 *)call->data)[offset + i];
}

static u32 nr_imported(const struct nvb_call *call)
{
	u32 offset;
	const struct nvb_field *field = nvb_role(call, NVB_ROLE_RESULT, &offset);

	if (field->type != NVB_FIELD_OBJECT)
		return 0;
	/* The count has 16 bits. The escape's LENGTH is another matter. */
	if (!nvb_field_by_role(call->walk.profile, call->handled->rule, NVB_ROLE_LENGTH))
		return field->count;
	nvb_role(call, NVB_ROLE_LENGTH, &offset);
	return min(field->count, nvb_load32(call->request + offset) & 0xffff);
}

/* We do not know which exported memory each object is, so each holds all of it. */
static enum nvb_verdict prepare_import(struct nvb_call *call)
{
	const struct nvb_file *file = nvb_named_file(call);
	u32 i;

	if (!parent_exists(call))
		return no_such_object(call);
	for (i = 0; i < nr_imported(call); i++) {
		struct nvb_object *object;

		/*
		 * An import that fails frees the handles of the slots before,
		 * even of empty ones: any object, or the client, unknown to us.
		 */
		if (nvb_object_find(call->owner, imported_handle(call, i)))
			return nvb_refuse(call, NV_ERR_INSERT_DUPLICATE_NAME,
					  "it imports to a handle that is in use");
		object = add_new_object(call, 0, NVB_RULE_MAPPABLE);
		if (!object ||
		    (file && !nvb_holds_copy(nvb_state_of(call), &object->holds, &file->holds)))
			return nvb_over_limit(call);
	}
	return NVB_FORWARD;
}

static void complete_import(struct nvb_call *call)
{
	u32 i;

	if (!nvb_call_succeeded(call))
		return;
	for (i = 0; i < nr_imported(call); i++)
		if (was_imported(call, i))
			link_new_object(call, nvb_get32(call, NVB_ROLE_PARENT),
					imported_handle(call, i));
}

const struct nvb_handler_ops nvb_import_ops = {
	.prepare	= prepare_import,
	.complete	= complete_import,
	.words		= ROLE(FILE) | ROLE(PARENT) | ROLE(RESULT),
	.needs_owner	= true,
	.exclusive	= true,
};

static enum nvb_verdict prepare_free(struct nvb_call *call)
{
	struct nvb_state *state = nvb_state_of(call);

	call->object = nvb_object_find(call->owner, nvb_get32(call, NVB_ROLE_OBJECT));
	/* The driver calls that a success. */
	if (!call->object)
		return NVB_ANSWER;
	nvb_object_list_mappings(call->object, &call->revoke);

	/*
	 * The driver may give the real handle to anyone as soon as it has freed
	 * it. A handle of our own stays taken, in case the free fails.
	 */
	if (call->object == &call->owner->root) {
		call->owner->live = false;
		if (state->identity)
			nvb_entry_erase(&state->clients, &call->owner->entry);
		call->frees_owner = true;
	}
	return NVB_FORWARD;
}

static void complete_free(struct nvb_call *call)
{
	struct nvb_state *state = nvb_state_of(call);
	u32 status = nvb_get_status(call);

	if (!call->object) {
		nvb_set_status(call, NV_OK);
		return;
	}
	/* If its answer was lost, assume the worst: that the handle is gone. */
	if (call->called &&
	    (call->result || status == NV_OK || status == NV_ERR_OBJECT_NOT_FOUND)) {
		nvb_object_destroy(state, call->owner, call->object, call->garbage);
	} else if (call->frees_owner) {
		call->frees_owner = false;
		call->owner->live = true;
		if (state->identity)
			nvb_entry_insert(&state->clients, &call->owner->entry);
	}
}

const struct nvb_handler_ops nvb_free_ops = {
	.prepare	= prepare_free,
	.complete	= complete_free,
	.words		= ROLE(OBJECT),
	.needs_owner	= true,
	.exclusive	= true,
};

/* For a call that would free a client, but leave its OS events in the driver. */
static enum nvb_verdict prepare_free_object(struct nvb_call *call)
{
	if (nvb_get32(call, NVB_ROLE_OBJECT) == call->owner->real.value)
		return nvb_refuse(call, NV_ERR_NOT_SUPPORTED, "it may not free a client");
	return prepare_free(call);
}

const struct nvb_handler_ops nvb_free_object_ops = {
	.prepare	= prepare_free_object,
	.complete	= complete_free,
	.words		= ROLE(OBJECT),
	.needs_owner	= true,
	.exclusive	= true,
};

/* For every control, even one with a handler of its own. */
enum nvb_verdict nvb_check_control(struct nvb_call *call)
{
	const struct nvb_part *params = &call->walk.parts[NVB_PART_PARAMS];
	const struct nvb_object *object;

	if (call->owner->sealed)
		return NVB_WAIT;
	object = nvb_object_find(call->owner, nvb_get32(call, NVB_ROLE_OBJECT));
	if (!object)
		return no_such_object(call);
	if (!params->rule)
		return nvb_refuse(call, NV_ERR_NOT_SUPPORTED, "the profile gives it no parameters");
	/* Such an object would send any control to the firmware, unchecked. */
	if ((object->flags & NVB_RULE_OPAQUE) && params->number >> 16 != object->class)
		return nvb_refuse(call, NV_ERR_NOT_SUPPORTED, "it is not for this class of object");
	if (nvb_state_of(call)->listed_only && (params->rule->flags & NVB_RULE_OPAQUE) &&
	    (params->rule->table == NVB_TABLE_OPAQUE || params->size != params->rule->size))
		return nvb_refuse(call, NV_ERR_NOT_SUPPORTED,
				  "it is a firmware control that is not listed at this size");
	return NVB_FORWARD;
}

enum nvb_verdict nvb_prepare_control(struct nvb_call *call)
{
	WRITE_ONCE(call->owner->controls, call->owner->controls + 1);
	call->is_control = true;
	return NVB_FORWARD;
}

const struct nvb_handler_ops nvb_control_ops = {
	.prepare	= nvb_prepare_control,
	.words		= ROLE(OBJECT) | ROLE(KEY) | ROLE(LENGTH),
	.needs_owner	= true,
};
