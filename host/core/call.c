// SPDX-License-Identifier: GPL-2.0
/* The policy core's two steps around a driver call; see call.h. */
#include <linux/bitops.h>

#include "handler.h"

static const struct nvb_handler_ops plain_ops;

static const struct nvb_handler_ops *const handlers[NVB_HANDLER_COUNT] = {
	[NVB_HANDLER_NONE]		= &plain_ops,
	[NVB_HANDLER_VERSION]		= &nvb_version_ops,
	[NVB_HANDLER_IGNORE]		= &nvb_ignore_ops,
	[NVB_HANDLER_REGISTER_FD]	= &nvb_register_fd_ops,
	[NVB_HANDLER_ALLOC_CLIENT]	= &nvb_alloc_client_ops,
	[NVB_HANDLER_ALLOC]		= &nvb_alloc_ops,
	[NVB_HANDLER_FREE]		= &nvb_free_ops,
	[NVB_HANDLER_DUP]		= &nvb_dup_ops,
	[NVB_HANDLER_CONTROL]		= &nvb_control_ops,
	[NVB_HANDLER_MAP]		= &nvb_map_ops,
	[NVB_HANDLER_ALLOC_MAP]		= &nvb_alloc_map_ops,
	[NVB_HANDLER_UNMAP]		= &nvb_unmap_ops,
	[NVB_HANDLER_UPDATE_MAP]	= &nvb_update_map_ops,
	[NVB_HANDLER_OS_EVENT]		= &nvb_os_event_ops,
	[NVB_HANDLER_EVENT_DATA]	= &nvb_event_data_ops,
	[NVB_HANDLER_EXPORT]		= &nvb_export_ops,
	[NVB_HANDLER_IMPORT]		= &nvb_import_ops,
	[NVB_HANDLER_UVM_MAP]		= &nvb_uvm_map_ops,
	[NVB_HANDLER_UVM_FREE]		= &nvb_uvm_free_ops,
	[NVB_HANDLER_FREE_OS_EVENT]	= &nvb_free_os_event_ops,
	[NVB_HANDLER_FREE_OBJECT]	= &nvb_free_object_ops,
	[NVB_HANDLER_UVM_MAKE]		= &nvb_uvm_make_ops,
	[NVB_HANDLER_UVM_UNMAP]		= &nvb_uvm_unmap_ops,
	[NVB_HANDLER_CARD_INFO]		= &nvb_card_info_ops,
	[NVB_HANDLER_MEMORY_INFO]	= &nvb_memory_info_ops,
	[NVB_HANDLER_HEAP_INFO]		= &nvb_heap_info_ops,
};

/* What the driver says to the same fault in a control's or a class's parameters. */
static const struct {
	u32 status;
	const char *reason;
} faults[NVB_FAULT_COUNT] = {
	[NVB_FAULT_UNKNOWN]	= { NV_ERR_NOT_SUPPORTED, "it is not in the profile" },
	[NVB_FAULT_DENIED]	= { NV_ERR_NOT_SUPPORTED, "the profile denies it" },
	[NVB_FAULT_NODE]	= { NV_OK, "it was made on the wrong device file" },
	[NVB_FAULT_SIZE]	= { NV_ERR_INVALID_ARGUMENT, "its size is wrong" },
	[NVB_FAULT_ARGUMENT]	= { NV_ERR_INVALID_ARGUMENT, "a size or a count is out of range" },
	[NVB_FAULT_UNREADABLE]	= { NV_ERR_INVALID_ADDRESS, "a buffer is missing" },
};

static bool rule_acceptable(const struct nvb_profile *profile, const struct nvb_rule *rule)
{
	bool params = rule->table == NVB_TABLE_CONTROL || rule->table == NVB_TABLE_CLASS;
	const struct nvb_handler_ops *ops;
	const struct nvb_field *field;
	u16 words = 0, quads = 0;

	if (rule->table >= NVB_TABLE_COUNT || rule->handler >= NVB_HANDLER_COUNT)
		return false;
	nvb_for_each_field(field, profile, rule) {
		bool pointer = field->type >= NVB_FIELD_BUFFER && field->type <= NVB_FIELD_PIN;

		if (field->type >= NVB_FIELD_TYPE_COUNT || field->role >= NVB_ROLE_COUNT)
			return false;
		if (field->type == NVB_FIELD_OWNER && params)
			return false;
		if ((field->type == NVB_FIELD_CHARGE && field->value >= NVB_MEMORY_COUNT) ||
		    (field->type == NVB_FIELD_GPU && field->value >= NVB_GPU_COUNT))
			return false;
		if (!field->role || field != nvb_field_by_role(profile, rule, field->role))
			continue;
		if (!pointer && field->size < 4)
			return false;
		words |= BIT(field->role);
		if (pointer || field->size >= 8)
			quads |= BIT(field->role);
	}

	ops = handlers[rule->handler];
	if (ops->needs_owner && !params && !nvb_field_by_type(profile, rule, NVB_FIELD_OWNER))
		return false;
	return !(ops->words & ~words) && !(ops->quads & ~quads);
}

/* Can the core carry out all that an open profile asks for? */
bool nvb_core_accepts(const struct nvb_profile *profile)
{
	u32 i;

	for (i = 0; i < profile->header->nr_rules; i++)
		if (!rule_acceptable(profile, &profile->rules[i]))
			return false;
	return true;
}

/* Finds a handler's argument, and its offset in the payload. */
const struct nvb_field *nvb_role(const struct nvb_call *call, enum nvb_role role, u32 *offset)
{
	const struct nvb_part *parts[] = { call->handled, &call->walk.parts[NVB_PART_CALL],
					   &call->walk.parts[NVB_PART_PARAMS] };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		const struct nvb_field *field;

		if (!parts[i]->present)
			continue;
		field = nvb_field_by_role(call->walk.profile, parts[i]->rule, role);
		if (field) {
			*offset = parts[i]->offset + field->offset;
			return field;
		}
	}
	*offset = 0;
	return NULL;
}

/* These four work on the driver's view of the call. An absent role reads as 0. */
u32 nvb_get32(const struct nvb_call *call, enum nvb_role role)
{
	u32 offset;

	return nvb_role(call, role, &offset) ? nvb_load32(call->data + offset) : 0;
}

u64 nvb_get64(const struct nvb_call *call, enum nvb_role role)
{
	u32 offset;
	const struct nvb_field *field = nvb_role(call, role, &offset);

	return field && field->size >= 8 ? nvb_load64(call->data + offset) : 0;
}

void nvb_set32(struct nvb_call *call, enum nvb_role role, u32 value)
{
	u32 offset;

	if (nvb_role(call, role, &offset))
		nvb_store32(call->data + offset, value);
}

void nvb_set64(struct nvb_call *call, enum nvb_role role, u64 value)
{
	u32 offset;
	const struct nvb_field *field = nvb_role(call, role, &offset);

	if (field && field->size >= 8)
		nvb_store64(call->data + offset, value);
}

/* The file in role FILE; NULL if the guest named none of its own. */
struct nvb_file *nvb_named_file(const struct nvb_call *call)
{
	unsigned int i;
	u32 offset;

	if (nvb_role(call, NVB_ROLE_FILE, &offset))
		for (i = 0; i < call->nr_fds; i++)
			if (call->fds[i].offset == offset)
				return call->fds[i].file;
	return NULL;
}

static void *status_of(const struct nvb_call *call)
{
	const struct nvb_part *part = &call->walk.parts[NVB_PART_CALL];
	const struct nvb_field *field;

	if (!part->present)
		return NULL;
	field = nvb_field_by_type(call->walk.profile, part->rule, NVB_FIELD_STATUS);
	return field ? call->data + field->offset : NULL;
}

u32 nvb_get_status(const struct nvb_call *call)
{
	void *at = status_of(call);

	return at ? nvb_load32(at) : NV_OK;
}

/* A call with no place for a status fails as a whole. */
void nvb_set_status(struct nvb_call *call, u32 status)
{
	void *at = status_of(call);

	if (at)
		nvb_store32(at, status);
	else if (status)
		call->result = -EINVAL;
}

/* Refuses a call with one of the driver's statuses. */
enum nvb_verdict nvb_refuse(struct nvb_call *call, u32 status, const char *reason)
{
	call->status = status;
	call->reason = reason;
	return NVB_REFUSE;
}

/* Refuses a call with an errno. */
enum nvb_verdict nvb_fail(struct nvb_call *call, int error, const char *reason)
{
	call->result = error;
	call->reason = reason;
	return NVB_REFUSE;
}

enum nvb_verdict nvb_over_limit(struct nvb_call *call)
{
	return nvb_refuse(call, NV_ERR_INSUFFICIENT_RESOURCES,
			  "the VM is at its max_clients, max_objects or max_mappings");
}

static enum nvb_verdict refuse_fault(struct nvb_call *call, enum nvb_fault fault)
{
	const struct nvb_part *params = &call->walk.parts[NVB_PART_PARAMS];

	if (!call->walk.parts[NVB_PART_CALL].present || !faults[fault].status)
		return nvb_fail(call, -EINVAL, faults[fault].reason);
	if (fault == NVB_FAULT_UNKNOWN && params->table == NVB_TABLE_CLASS)
		return nvb_refuse(call, NV_ERR_INVALID_CLASS, faults[fault].reason);
	return nvb_refuse(call, faults[fault].status, faults[fault].reason);
}

static bool in_request(struct nvb_walk *walk, const struct nvb_buffer *buffer)
{
	const struct nvb_call *call = container_of(walk, struct nvb_call, walk);

	return buffer->offset + ALIGN(buffer->size, 8) <= call->size;
}

static bool must_wait(const struct nvb_call *call)
{
	unsigned int i;

	for (i = 0; i < call->nr_clients; i++)
		if (call->clients[i]->busy)
			return true;
	for (i = 0; i < call->nr_fds; i++)
		if (call->fds[i].file->busy)
			return true;
	return call->handler->exclusive_file && call->file->busy;
}

static void set_exclusive(struct nvb_call *call, bool on)
{
	unsigned int i;

	for (i = 0; i < call->nr_clients; i++)
		call->clients[i]->busy = on;
	for (i = 0; i < call->nr_fds; i++)
		call->fds[i].file->busy = on;
	if (call->handler->exclusive_file)
		call->file->busy = on;
	call->exclusive = on;
}

/* A class that takes no parameters is not present, but has a rule all the same. */
static enum nvb_verdict check_rights(struct nvb_call *call)
{
	const struct nvb_state *state = nvb_state_of(call);
	unsigned int i;

	for (i = 0; i < call->walk.nr_parts; i++) {
		const struct nvb_rule *rule = call->walk.parts[i].rule;

		if (!(rule->caps & state->caps))
			return nvb_refuse(call, NV_ERR_NOT_SUPPORTED,
					  "the VM's caps do not allow it");
		if ((rule->flags & NVB_RULE_UNMETERED) &&
		    state->limit[NVB_RES_VIDEO] != NVB_NO_LIMIT)
			return nvb_refuse(call, NV_ERR_NOT_SUPPORTED,
					  "it would keep memory outside the VM's vram");
	}
	return NVB_FORWARD;
}

static enum nvb_verdict decide(struct nvb_call *call)
{
	const struct nvb_part *params = &call->walk.parts[NVB_PART_PARAMS];
	enum nvb_verdict verdict;
	enum nvb_fault fault;

	call->process = nvb_find(&call->peer->processes, call->process_id, struct nvb_process);
	if (!call->process)
		return nvb_fail(call, -ESRCH, "its process has ended");
	call->process->refs++;
	call->file = nvb_find(&call->peer->files, call->file_id, struct nvb_file);
	if (!call->file)
		return nvb_fail(call, -EBADF, "its file is not open");
	call->file->refs++;

	fault = nvb_walk(&call->walk, nvb_node_of(call->file->minor), call->number,
			 call->argument_size, 0);
	if (fault == NVB_FAULT_NODE)
		return refuse_fault(call, fault);
	/* Like the driver, look at the client before what it asks for. */
	verdict = nvb_take_owner(call);
	if (verdict != NVB_FORWARD)
		return verdict;
	if (fault)
		return refuse_fault(call, fault);
	if (call->walk.size != call->size)
		return nvb_fail(call, -EINVAL, "its payload is too long");
	verdict = check_rights(call);
	if (verdict == NVB_FORWARD)
		verdict = nvb_translate_in(call);
	if (verdict != NVB_FORWARD)
		return verdict;

	call->handled = call->walk.parts;
	if (call->handled->rule->handler == NVB_HANDLER_CONTROL) {
		verdict = nvb_check_control(call);
		if (verdict != NVB_FORWARD)
			return verdict;
	}
	/* A handler needs roles only of a rule that has a structure. */
	if (params->rule && params->rule->handler && (params->present || !params->rule->size))
		call->handled = params;
	call->handler = handlers[call->handled->rule->handler];
	if (call->handler->needs_owner && !call->owner)
		return nvb_refuse(call, NV_ERR_INVALID_CLIENT, "it names no client");
	if (call->handler->exclusive) {
		if (must_wait(call))
			return NVB_WAIT;
		set_exclusive(call, true);
	}
	return call->handler->prepare ? call->handler->prepare(call) : NVB_FORWARD;
}

/* Lets go of all that the call names, and of what was made for it in vain. */
static void let_go(struct nvb_call *call)
{
	struct nvb_state *state = nvb_state_of(call);
	struct nvb_mapping *mapping, *next_mapping;
	struct nvb_object *object, *next_object;
	unsigned int i;

	list_for_each_entry_safe(mapping, next_mapping, &call->revoke, revoke_node)
		list_del_init(&mapping->revoke_node);
	list_for_each_entry_safe(object, next_object, &call->new_objects, sibling)
		nvb_object_discard(state, object, call->garbage);
	if (!list_empty(&call->new_holds))
		nvb_holds_drop(state, &call->new_holds, call->garbage);
	if (!list_empty(&call->new_spans))
		nvb_spans_discard(call);
	if (call->debit)
		nvb_debit_put(state, call->debit);
	if (call->new_mapping)
		nvb_mapping_destroy(state, call->new_mapping, call->garbage);
	if (call->new_os_event)
		nvb_os_event_destroy(state, call->new_os_event);
	if (call->new_client)
		nvb_client_destroy(state, call->new_client, call->garbage);

	if (call->is_control)
		WRITE_ONCE(call->owner->controls, call->owner->controls - 1);
	if (call->seals_owner)
		call->owner->sealed = false;
	if (call->exclusive) {
		set_exclusive(call, false);
		WRITE_ONCE(state->generation, state->generation + 1);
	}
	for (i = 0; i < call->nr_clients; i++) {
		struct nvb_client *client = call->clients[i];
		struct nvb_file *file = client->file;

		WRITE_ONCE(client->users, client->users - 1);
		if (client == call->owner && call->frees_owner)
			nvb_client_destroy(state, client, call->garbage);
		__nvb_file_put(file, call->garbage);
	}
	for (i = 0; i < call->nr_fds; i++)
		__nvb_file_put(call->fds[i].file, call->garbage);
	if (call->pin)
		__nvb_pin_put(call->pin, call->garbage);
	__nvb_file_put(call->file, call->garbage);
	if (call->process)
		__nvb_process_put(call->process, call->garbage);
}

/* Checks, translates and charges a call. */
enum nvb_verdict nvb_prepare(struct nvb_call *call)
{
	struct nvb_state *state = nvb_state_of(call);

	memset(&call->prepared, 0, sizeof(call->prepared));
	INIT_LIST_HEAD(&call->revoke);
	INIT_LIST_HEAD(&call->new_objects);
	INIT_LIST_HEAD(&call->new_holds);
	INIT_LIST_HEAD(&call->new_spans);
	call->gpu = NVB_NO_GPU;
	call->walk.profile = state->profile;
	call->walk.payload = call->request;
	call->walk.fetch = in_request;
	memcpy(call->data, call->request, call->size);

	mutex_lock(&state->lock);
	call->verdict = decide(call);
	call->generation = state->generation;
	if (call->verdict == NVB_WAIT)
		let_go(call);
	if (nvb_journaling(state))
		nvb_journal_prepared(call);
	mutex_unlock(&state->lock);
	return call->verdict;
}

/*
 * A client may be freed only when no other call names it: the driver could give
 * its handle to another VM before that call arrives. Likewise, a control that was
 * checked against one object must not find an opaque one under the same handle.
 */
bool nvb_call_ready(const struct nvb_call *call)
{
	if (call->seals_owner)
		return !READ_ONCE(call->owner->controls);
	return !call->frees_owner || READ_ONCE(call->owner->users) == 1;
}

/* Did the driver carry the call out? */
bool nvb_call_succeeded(const struct nvb_call *call)
{
	return call->called && !call->result && nvb_get_status(call) == NV_OK;
}

/* Records what the driver did, and turns call->data into the reply. */
void nvb_complete(struct nvb_call *call)
{
	struct nvb_state *state = nvb_state_of(call);

	mutex_lock(&state->lock);
	if (nvb_journaling(state))
		nvb_journal_returned(call);
	if (call->nr_clients) {
		call->handle = nvb_client_handle(call->clients[0]);
		call->real = call->clients[0]->real;
	}
	if (call->verdict != NVB_REFUSE) {
		if (call->handler->complete)
			call->handler->complete(call);
		nvb_translate_out(call);
	}
	if (call->names_stranger)
		call->status = NV_ERR_OBJECT_NOT_FOUND;
	if (call->verdict == NVB_REFUSE || call->names_stranger) {
		memcpy(call->data, call->request, call->size);
		if (call->status)
			nvb_set_status(call, call->status);
	}
	let_go(call);
	if (nvb_journaling(state))
		nvb_journal_completed(call);
	mutex_unlock(&state->lock);
}
