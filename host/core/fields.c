// SPDX-License-Identifier: GPL-2.0
/*
 * Translates the fields of a call for the driver, and back for the guest.
 * Decisions are made on call->request, which never changes; only call->data is
 * written.
 */
#include "../../common/protocol.h"
#include "handler.h"

/* Above PID_MAX_LIMIT, so that it names nobody. */
#define NO_SUCH_PID	0x7fffffff

/* One field of one structure. */
struct site {
	struct nvb_call *call;
	const struct nvb_part *part;
	const struct nvb_field *field;
	const void *sent;	/* the structure in call->request */
	void *data;		/* and in call->data */
};

static struct nvb_client *named_client(const struct nvb_call *call, struct nvb_virtual handle)
{
	unsigned int i;

	for (i = 0; i < call->nr_clients; i++)
		if (nvb_client_handle(call->clients[i]).value == handle.value)
			return call->clients[i];
	return NULL;
}

/* Looks a client up, and keeps it and its file in place until the call ends. */
static struct nvb_client *take_client(struct nvb_call *call, struct nvb_virtual handle)
{
	struct nvb_client *client = named_client(call, handle);

	if (client || call->nr_clients == NVB_MAX_CALL_CLIENTS)
		return client;
	client = nvb_client_find(call->peer, handle);
	if (client) {
		WRITE_ONCE(client->users, client->users + 1);
		client->file->refs++;
		call->clients[call->nr_clients++] = client;
	}
	return client;
}

static struct nvb_virtual load_virtual(const void *at)
{
	return (struct nvb_virtual){ nvb_load32(at) };
}

static void store_real(void *at, struct nvb_real handle)
{
	nvb_store32(at, handle.value);
}

/* Several of the driver's paths never ask whose client it is, so we always do. */
enum nvb_verdict nvb_take_owner(struct nvb_call *call)
{
	const struct nvb_part *part = &call->walk.parts[NVB_PART_CALL];
	const struct nvb_field *field;

	if (!part->present)
		return NVB_FORWARD;
	field = nvb_field_by_type(call->walk.profile, part->rule, NVB_FIELD_OWNER);
	if (!field)
		return NVB_FORWARD;
	call->owner = take_client(call, load_virtual(call->request + field->offset));
	if (!call->owner || call->owner->file != nvb_acting_file(call->file))
		return nvb_refuse(call, NV_ERR_INVALID_CLIENT, "its client is not this file's");
	store_real(call->data + field->offset, call->owner->real);
	return NVB_FORWARD;
}

/* The client that an object field is scoped to, if the call has one. */
struct nvb_client *nvb_client_of(const struct nvb_call *call, const struct nvb_part *part,
				 const struct nvb_field *field)
{
	if (field->link == NVB_NO_LINK)
		return call->owner;
	return named_client(call, load_virtual(call->request + part->offset + field->link));
}

static enum nvb_verdict clients_in(const struct site *site)
{
	const struct nvb_field *field = site->field;
	u32 i, used = nvb_used_elements(field, site->sent);
	struct nvb_call *call = site->call;

	if (used > field->count)
		return nvb_refuse(call, NV_ERR_INVALID_ARGUMENT, "it counts too many clients");
	for (i = 0; i < field->count; i++) {
		struct nvb_virtual handle = load_virtual(site->sent + nvb_element(field, i));
		struct nvb_real real = {};

		if (i < used && (handle.value || !(field->flags & NVB_FIELD_OPTIONAL))) {
			struct nvb_client *client = take_client(call, handle);

			if (!client || ((field->flags & NVB_FIELD_SELF) && client != call->owner))
				return nvb_refuse(call, NV_ERR_INVALID_CLIENT,
						  "it names a client that it may not use");
			real = client->real;
		}
		store_real(site->data + nvb_element(field, i), real);
	}
	return NVB_FORWARD;
}

static void exchange_objects(const struct site *site)
{
	const struct nvb_client *client = nvb_client_of(site->call, site->part, site->field);
	u32 i;

	for (i = 0; client && i < site->field->count; i++) {
		void *at = site->data + nvb_element(site->field, i);

		nvb_store32(at, nvb_object_handle(client, nvb_load32(at)));
	}
}

static enum nvb_verdict objects_in(const struct site *site)
{
	exchange_objects(site);
	return NVB_FORWARD;
}

/* The driver gives its own error for a number that is not a descriptor. */
static enum nvb_verdict fd_in(const struct site *site)
{
	s32 id = nvb_load32(site->sent + site->field->offset);
	struct nvb_call *call = site->call;
	struct nvb_file *file;

	if (id < 0)
		return NVB_FORWARD;
	nvb_store32(site->data + site->field->offset, NVB_FOREIGN_FILE);
	file = nvb_find(&call->peer->files, id, struct nvb_file);
	if (file) {
		file->refs++;
		call->fds[call->nr_fds].file = file;
		call->fds[call->nr_fds++].offset = site->part->offset + site->field->offset;
	}
	return NVB_FORWARD;
}

static u32 translate_pid(struct nvb_peer *peer, u32 pid, bool to_host)
{
	struct rb_node *node;

	for (node = rb_first(&peer->processes); node && pid; node = rb_next(node)) {
		const struct nvb_process *process = rb_entry(node, struct nvb_process, entry.node);

		if (pid == (to_host ? process->guest_pid : process->host_pid))
			return to_host ? process->host_pid : process->guest_pid;
	}
	return 0;
}

static u32 guest_pid(void *peer, u32 pid)
{
	return translate_pid(peer, pid, false);
}

static enum nvb_verdict pids_in(const struct site *site)
{
	const struct nvb_field *field = site->field;
	u32 i;

	for (i = 0; i < field->count; i++) {
		u32 pid = nvb_load32(site->sent + nvb_element(field, i));

		if (field->flags & NVB_FIELD_OUT)
			pid = 0;
		else
			pid = translate_pid(site->call->peer, pid, true) ?: NO_SUCH_PID;
		nvb_store32(site->data + nvb_element(field, i), pid);
	}
	return NVB_FORWARD;
}

/* Those that lead to a buffer are set afterwards. */
static enum nvb_verdict pointer_in(const struct site *site)
{
	nvb_store64(site->data + site->field->offset, 0);
	return NVB_FORWARD;
}

static enum nvb_verdict pin_in(const struct site *site)
{
	u64 id = nvb_load64(site->sent + site->field->offset);
	struct nvb_call *call = site->call;

	if (id <= U32_MAX)
		call->pin = nvb_find(&call->peer->pins, id, struct nvb_pin);
	if (!call->pin)
		return nvb_refuse(call, NV_ERR_INVALID_ADDRESS, "the guest pinned no pages for it");
	call->pin->refs++;
	call->pin_offset = site->part->offset + site->field->offset;
	call->pin_size = nvb_load64(site->sent + site->field->link) + 1;
	return pointer_in(site);
}

static enum nvb_verdict null_in(const struct site *site)
{
	const struct nvb_field *field = site->field;
	u32 i;

	for (i = 0; i < field->count; i++) {
		const void *at = site->sent + nvb_element(field, i);

		if (field->mask ? (nvb_load32(at) & field->mask) != field->value :
				  !!memchr_inv(at, 0, field->size))
			return nvb_refuse(site->call, NV_ERR_NOT_SUPPORTED,
					  "it gives a field a value that is not allowed");
	}
	return NVB_FORWARD;
}

static void clear(const struct site *site)
{
	u32 i;

	for (i = 0; i < site->field->count; i++)
		memset(site->data + nvb_element(site->field, i), 0, site->field->size);
}

static enum nvb_verdict hide_in(const struct site *site)
{
	clear(site);
	return NVB_FORWARD;
}

static void set_bits_from(const struct site *site, bool sent)
{
	const struct nvb_field *field = site->field;
	u32 i;

	for (i = 0; i < field->count; i++) {
		u32 at = nvb_element(field, i);
		u32 bits = sent ? nvb_load32(site->sent + at) : field->value;

		nvb_store32(site->data + at,
			    (nvb_load32(site->data + at) & ~field->mask) | (bits & field->mask));
	}
}

static enum nvb_verdict force_in(const struct site *site)
{
	set_bits_from(site, false);
	return NVB_FORWARD;
}

static void force_out(const struct site *site)
{
	set_bits_from(site, true);
}

static void restore(const struct site *site)
{
	u32 i;

	for (i = 0; i < site->field->count; i++)
		memcpy(site->data + nvb_element(site->field, i),
		       site->sent + nvb_element(site->field, i), site->field->size);
}

static void restore_pointer(const struct site *site)
{
	memcpy(site->data + site->field->offset, site->sent + site->field->offset, 8);
}

static void pids_out(const struct site *site)
{
	if (site->field->flags & NVB_FIELD_OUT)
		nvb_pids_filter(site->data, site->field, guest_pid, site->call->peer);
	else
		restore(site);
}

static enum nvb_verdict clamp_in(const struct site *site)
{
	const struct nvb_field *field = site->field;
	u32 i;

	for (i = 0; i < field->count; i++) {
		u64 value = 0;

		/* The driver's numbers are little-endian, like ours. */
		memcpy(&value, site->sent + nvb_element(field, i), field->size);
		value = min_t(u64, max_t(u64, value, field->mask), field->value);
		memcpy(site->data + nvb_element(field, i), &value, field->size);
	}
	return NVB_FORWARD;
}

static enum nvb_verdict gpus_in(const struct site *site)
{
	if (!(site->field->flags & NVB_FIELD_OUT))
		nvb_gpus_in(site->call, site->field, site->data);
	return NVB_FORWARD;
}

static void gpus_out(const struct site *site)
{
	if (!(site->field->flags & NVB_FIELD_OUT) || !nvb_call_succeeded(site->call))
		restore(site);
	else if (!nvb_gpus_out(nvb_state_of(site->call), site->field, site->data))
		site->call->names_stranger = true;
}

static const struct {
	enum nvb_verdict (*in)(const struct site *site);
	void (*out)(const struct site *site);
} types[NVB_FIELD_TYPE_COUNT] = {
	[NVB_FIELD_OWNER]	= { NULL, restore },
	[NVB_FIELD_CLIENT]	= { clients_in, restore },
	[NVB_FIELD_OBJECT]	= { objects_in, exchange_objects },
	[NVB_FIELD_FD]		= { fd_in, restore },
	[NVB_FIELD_PID]		= { pids_in, pids_out },
	[NVB_FIELD_BUFFER]	= { pointer_in, restore_pointer },
	[NVB_FIELD_PARAMS]	= { pointer_in, restore_pointer },
	[NVB_FIELD_PIN]		= { pin_in, restore_pointer },
	[NVB_FIELD_NULL]	= { null_in, restore },
	[NVB_FIELD_HIDE]	= { hide_in, restore },
	[NVB_FIELD_RESTORE]	= { NULL, restore },
	[NVB_FIELD_SCRUB]	= { NULL, clear },
	[NVB_FIELD_FORCE]	= { force_in, force_out },
	[NVB_FIELD_CLAMP]	= { clamp_in, restore },
	[NVB_FIELD_GPU]		= { gpus_in, gpus_out },
};

/* Objects are scoped to clients, which may come later in a structure. */
enum pass { CLIENTS_IN, OTHERS_IN, ALL_OUT };

static enum nvb_verdict visit(const struct site *site, enum pass pass)
{
	const struct nvb_field *field = site->field;

	if (!nvb_matches(&field->when, site->sent))
		return NVB_FORWARD;
	if (pass == ALL_OUT) {
		if (types[field->type].out)
			types[field->type].out(site);
		return NVB_FORWARD;
	}
	if ((field->type == NVB_FIELD_CLIENT) != (pass == CLIENTS_IN) || !types[field->type].in)
		return NVB_FORWARD;
	return types[field->type].in(site);
}

static enum nvb_verdict visit_all(struct nvb_call *call, enum pass pass)
{
	struct site site = { .call = call };

	nvb_for_each_part(site.part, &call->walk) {
		const struct nvb_rule *rule = site.part->rule;
		u32 at, end = site.part->offset + site.part->size;

		/* More than once only for an array of structures. */
		for (at = site.part->offset; rule->nr_fields && at < end; at += rule->size) {
			site.sent = call->request + at;
			site.data = call->data + at;
			nvb_for_each_field(site.field, call->walk.profile, rule)
				if (visit(&site, pass) != NVB_FORWARD)
					return NVB_REFUSE;
		}
	}
	return NVB_FORWARD;
}

enum nvb_verdict nvb_translate_in(struct nvb_call *call)
{
	unsigned int i;

	if (visit_all(call, CLIENTS_IN) != NVB_FORWARD || visit_all(call, OTHERS_IN) != NVB_FORWARD)
		return NVB_REFUSE;
	for (i = 1; i < call->walk.nr_buffers; i++)
		nvb_store64(call->data + call->walk.buffers[i].pointer,
			    call->base + call->walk.buffers[i].offset);
	return NVB_FORWARD;
}

void nvb_translate_out(struct nvb_call *call)
{
	visit_all(call, ALL_OUT);
}
