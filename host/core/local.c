// SPDX-License-Identifier: GPL-2.0
/* Handlers for the calls that the core answers itself, and for events. */
#include "handler.h"

static enum nvb_verdict answer(struct nvb_call *call)
{
	return NVB_ANSWER;
}

/* On a mismatch, the driver would print the guest's string in the host's log. */
static void complete_version(struct nvb_call *call)
{
	const char *ours = nvb_state_of(call)->driver_version;
	u32 mode = nvb_get32(call, NVB_ROLE_KEY);
	size_t compared = strlen(ours) + 1;
	u32 offset, size;
	char *theirs;

	size = nvb_role(call, NVB_ROLE_DATA, &offset)->size;
	theirs = call->data + offset;
	nvb_set32(call, NVB_ROLE_RESULT, NV_VERSION_RECOGNIZED);
	if (compared > size || size > call->size - offset) {
		call->result = -EINVAL;
		return;
	}
	if (mode == NV_VERSION_RELAXED)
		compared = strcspn(ours, ".") + 1;
	if (mode != NV_VERSION_QUERY) {
		if (!memcmp(theirs, ours, compared))
			return;
		call->result = -EINVAL;
	}
	memcpy(theirs, ours, strlen(ours) + 1);
}

const struct nvb_handler_ops nvb_version_ops = {
	.prepare	= answer,
	.complete	= complete_version,
	.words		= ROLE(KEY) | ROLE(RESULT) | ROLE(DATA),
};

static void complete_ignore(struct nvb_call *call)
{
	nvb_set_status(call, NV_OK);
}

const struct nvb_handler_ops nvb_ignore_ops = {
	.prepare	= answer,
	.complete	= complete_ignore,
};

static enum nvb_verdict prepare_os_event(struct nvb_call *call)
{
	struct nvb_file *file = call->file;

	call->new_os_event = nvb_os_event_create(nvb_state_of(call));
	if (!call->new_os_event)
		return nvb_refuse(call, NV_ERR_INSUFFICIENT_RESOURCES,
				  "the VM is at its max_os_events");
	if (!file->events)
		file->events = nvb_zalloc(nvb_state_of(call), NVB_EVENT_QUEUE * NVB_EVENT_SIZE);
	if (!file->events)
		return nvb_refuse(call, NV_ERR_NO_MEMORY, "there is no memory for its events");
	call->starts_events = true;
	return NVB_FORWARD;
}

static void complete_os_event(struct nvb_call *call)
{
	if (!nvb_call_succeeded(call))
		return;
	nvb_os_event_link(nvb_state_of(call), call->owner, nvb_get32(call, NVB_ROLE_KEY),
			  call->new_os_event, call->file);
	call->new_os_event = NULL;
}

const struct nvb_handler_ops nvb_os_event_ops = {
	.prepare	= prepare_os_event,
	.complete	= complete_os_event,
	.words		= ROLE(KEY),
	.needs_owner	= true,
	.exclusive	= true,
};

/* The driver would write a line in the host's log for each key that it does not know. */
static enum nvb_verdict prepare_free_os_event(struct nvb_call *call)
{
	if (nvb_entry_find(&call->owner->os_events, nvb_get32(call, NVB_ROLE_KEY)))
		return NVB_FORWARD;
	nvb_set_status(call, NV_ERR_INVALID_EVENT);
	return NVB_ANSWER;
}

/* The record is looked up again: its file may have closed during the call. */
static void complete_free_os_event(struct nvb_call *call)
{
	if (nvb_call_succeeded(call))
		nvb_os_event_forget(nvb_state_of(call), call->owner, nvb_get32(call, NVB_ROLE_KEY));
}

const struct nvb_handler_ops nvb_free_os_event_ops = {
	.prepare	= prepare_free_os_event,
	.complete	= complete_free_os_event,
	.words		= ROLE(KEY),
	.needs_owner	= true,
	.exclusive	= true,
};

/* The driver's queue has no bound, so it is drained into the file's. */
static enum nvb_verdict prepare_event_data(struct nvb_call *call)
{
	call->takes_event = true;
	return NVB_ANSWER;
}

static void complete_event_data(struct nvb_call *call)
{
	const struct nvb_buffer *record = &call->walk.buffers[1];
	struct nvb_file *file = call->file;

	if (file->events_queued == file->events_taken || call->walk.nr_buffers != 2 ||
	    record->size != NVB_EVENT_SIZE) {
		nvb_set_status(call, NV_ERR_OPERATING_SYSTEM);
		return;
	}
	memcpy(call->data + record->offset, file->events[file->events_taken++ % NVB_EVENT_QUEUE],
	       NVB_EVENT_SIZE);
	nvb_uncharge(nvb_state_of(call), NVB_RES_QUEUED_EVENTS, 1);
	nvb_set32(call, NVB_ROLE_RESULT, file->events_queued != file->events_taken);
	nvb_set_status(call, NV_OK);
	call->took_event = true;
}

const struct nvb_handler_ops nvb_event_data_ops = {
	.prepare	= prepare_event_data,
	.complete	= complete_event_data,
	.words		= ROLE(RESULT),
	.quads		= ROLE(DATA),
};
