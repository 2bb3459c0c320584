// SPDX-License-Identifier: GPL-2.0
/* The invariants of world.h, by their numbers, and what may reach the driver or a guest. */
#include "../../host/core/handler.h"
#include "world.h"

static void check_clients(struct world *world, const struct flight *flight,
			  const struct nvb_field *field, const void *sent, const void *data)
{
	for (u32 i = 0; i < field->count; i++) {
		u32 at = nvb_element(field, i);
		const struct model_client *client = model_find(world, nvb_load32(data + at));

		if (field->type == NVB_FIELD_CLIENT && !nvb_load32(data + at))
			continue;
		/* 1: each handle that the driver sees is of the client that the guest meant. */
		CHECK(client && client->guest == flight->guest);
		CHECK(client->virtual == nvb_load32(sent + at));
		CHECK(field->type != NVB_FIELD_OWNER || client->file == acting_file(&flight->call));
	}
}

static bool is_stranger(const struct vm *vm, enum nvb_gpu_name kind, const void *at)
{
	for (unsigned int i = 0; i < NR_HOST_GPUS; i++) {
		struct nvb_gpu_names gpu = host_gpu(i);

		if (kind == NVB_GPU_UUID ? !memcmp(at, gpu.uuid, NVB_UUID_SIZE) :
		    nvb_load32(at) == (kind == NVB_GPU_ID ? gpu.id : gpu.instance))
			return nvb_gpu_by_uuid(&vm->state, gpu.uuid) == NVB_NO_GPU;
	}
	return false;
}

static void check_input(struct world *world, const struct flight *flight,
			const struct nvb_field *field, const void *sent, const void *data)
{
	const struct guest *guest = flight->guest;
	const void *at = data + field->offset;

	switch (field->type) {
	case NVB_FIELD_OWNER:
	case NVB_FIELD_CLIENT:
		check_clients(world, flight, field, sent, data);
		break;
	case NVB_FIELD_FD:
		CHECK((s32)nvb_load32(at) < 0 || nvb_load32(at) == NVB_FOREIGN_FILE);
		break;
	case NVB_FIELD_PID:
		CHECK(!nvb_load32(at) || nvb_load32(at) == INT32_MAX ||
		      nvb_load32(at) - HOST_PID(guest->first_pid) < 2);
		break;
	case NVB_FIELD_BUFFER:
	case NVB_FIELD_PARAMS:
	case NVB_FIELD_PIN:
		CHECK(!nvb_load64(at) || nvb_load64(at) - CALL_BASE <= flight->call.size);
		break;
	case NVB_FIELD_GPU:
		for (u32 i = 0; i < field->count && !(field->flags & NVB_FIELD_OUT); i++)
			CHECK(!is_stranger(guest->vm, field->value, data + nvb_element(field, i)));
		break;
	}
}

static void check_output(struct world *world, const struct flight *flight,
			 const struct nvb_field *field, const void *sent, const void *data)
{
	const struct guest *guest = flight->guest;
	const void *at = data + field->offset;
	bool filled = (field->flags & NVB_FIELD_OUT) && nvb_call_succeeded(&flight->call);

	switch (field->type) {
	case NVB_FIELD_OWNER:
	case NVB_FIELD_CLIENT:
	case NVB_FIELD_FD:
		CHECK(nvb_load32(at) == nvb_load32(sent + field->offset));
		break;
	case NVB_FIELD_BUFFER:
	case NVB_FIELD_PARAMS:
	case NVB_FIELD_PIN:
		CHECK(nvb_load64(at) == nvb_load64(sent + field->offset));
		break;
	case NVB_FIELD_SCRUB:
		CHECK(!memchr_inv(at, 0, field->size));
		break;
	case NVB_FIELD_PID:
		for (u32 i = 0; filled && i < field->count; i++)
			CHECK(!nvb_load32(data + nvb_element(field, i)) ||
			      nvb_load32(data + nvb_element(field, i)) - guest->first_pid < 2);
		break;
	case NVB_FIELD_GPU:
		for (u32 i = 0; filled && field->value == NVB_GPU_ID && i < field->count; i++)
			CHECK(!is_stranger(guest->vm, NVB_GPU_ID, data + nvb_element(field, i)));
		break;
	}
}

static void visit(struct world *world, const struct flight *flight, typeof(check_input) *check)
{
	const struct nvb_call *call = &flight->call;
	const struct nvb_field *field;
	const struct nvb_part *part;

	nvb_for_each_part(part, &call->walk)
		nvb_for_each_field(field, call->walk.profile, part->rule)
			if (nvb_matches(&field->when, call->request + part->offset))
				check(world, flight, field, call->request + part->offset,
				      call->data + part->offset);
}

void check_driver_input(struct world *world, const struct flight *flight)
{
	const struct nvb_call *call = &flight->call;

	for (unsigned int i = 0; i < call->walk.nr_parts; i++)
		CHECK(!(call->walk.parts[i].rule->flags & NVB_RULE_DENIED) &&
		      (call->walk.parts[i].rule->caps & flight->guest->vm->state.caps));
	for (unsigned int i = 0; i < call->nr_fds; i++)
		CHECK(call->fds[i].file->peer == &flight->guest->peer);
	visit(world, flight, check_input);
}

static void learn_client(struct world *world, const struct flight *flight)
{
	u32 virtual = nvb_get32(&flight->call, NVB_ROLE_OBJECT);
	struct model_client *client;

	CHECK(virtual);
	for_each_client(client, world) {
		if (!client->guest || client->guest->vm != flight->guest->vm)
			continue;
		/* 4 */
		CHECK(client->virtual != virtual);
		if (client->serial == flight->made)
			client->virtual = virtual;
	}
}

static void learn_mapping(const struct flight *flight, enum nvb_role role)
{
	const struct nvb_call *call = &flight->call;
	struct guest *guest = flight->guest;

	guest->mapped.process = call->process_id;
	guest->mapped.real = call->real.value;
	guest->mapped.object = nvb_get32(call, NVB_ROLE_OBJECT);
	guest->mapped.token = nvb_get64(call, role);
	CHECK(role == NVB_ROLE_RESULT || guest->mapped.token >> 40 != PHYSICAL_BASE >> 40);
}

void check_reply(struct world *world, const struct flight *flight)
{
	const struct nvb_call *call = &flight->call;
	enum nvb_handler handler;

	if (call->verdict == NVB_REFUSE) {
		CHECK(call->reason && (call->result < 0 || nvb_get_status(call) != NV_OK));
		return;
	}
	if (!call->names_stranger)
		visit(world, flight, check_output);
	if (flight->made)
		learn_client(world, flight);
	handler = call->handled->rule->handler;
	if (nvb_call_succeeded(call) &&
	    (handler == NVB_HANDLER_MAP || handler == NVB_HANDLER_ALLOC_MAP))
		learn_mapping(flight, NVB_ROLE_ADDRESS);
	else if (handler == NVB_HANDLER_UPDATE_MAP)
		learn_mapping(flight, NVB_ROLE_RESULT);
}

/* A VM whose limit was lowered keeps what it has, but gets no more. */
static void check_limit(long held, long limit, long *before)
{
	/* 2 */
	CHECK(held >= 0 && (held <= limit || held <= *before));
	*before = held;
}

static void check_limits(struct vm *vm)
{
	const struct nvb_state *state = &vm->state;

	for (unsigned int i = 0; i < NVB_RES_COUNT; i++)
		if (i != NVB_RES_VIDEO && i != NVB_RES_BAR)
			check_limit(nvb_held(state, i), state->limit[i], &vm->before[i]);
	for (unsigned int i = 0; i <= state->nr_gpus; i++) {
		u8 gpu = i < state->nr_gpus ? i : NVB_NO_GPU;

		check_limit(state->use[gpu].video + (gpu == NVB_NO_GPU ? 0 : vm->managed),
			    state->limit[NVB_RES_VIDEO], &vm->video_before[gpu]);
		check_limit(state->use[gpu].bar, state->limit[NVB_RES_BAR], &vm->bar_before[gpu]);
	}
}

/* @quiet says that no call is in flight, so that the core must know all that the driver has. */
void check_vm(struct world *world, struct vm *vm, bool quiet)
{
	const struct nvb_state *state = &vm->state;
	struct model_client *client;
	long clients = 0, objects = 0;

	check_limits(vm);
	for_each_client(client, world) {
		if (!client->guest || client->guest->vm != vm)
			continue;
		clients++;
		for (u32 handle = 1; handle < MODEL_OBJECTS; handle++)
			objects += !!client->objects[handle].parent;
	}
	/* 2: whatever the driver has is counted. */
	CHECK(clients <= nvb_held(state, NVB_RES_CLIENTS));
	CHECK(objects <= nvb_held(state, NVB_RES_OBJECTS));
	CHECK(vm->video >= 0 && vm->video <= nvb_held(state, NVB_RES_VIDEO));
	CHECK(vm->system >= 0 && vm->system <= nvb_held(state, NVB_RES_SYSTEM));
	CHECK(vm->managed == nvb_held(state, NVB_RES_MANAGED));
	CHECK(!quiet || clients == nvb_held(state, NVB_RES_CLIENTS));

	for (struct rb_node *node = rb_first(&state->clients); node; node = rb_next(node)) {
		struct nvb_client *record = rb_entry(node, struct nvb_client, entry.node);

		if (!record->live)
			continue;
		/* 5 */
		client = model_find(world, record->real.value);
		CHECK(client && client->guest->vm == vm);
		CHECK(client->virtual == nvb_client_handle(record).value);
		for (u32 handle = 1; quiet && handle < MODEL_OBJECTS; handle++)
			CHECK(!client->objects[handle].parent || nvb_object_find(record, handle));
		clients--;
	}
	CHECK(!quiet || !clients);
}

/* 3 */
void check_vm_is_empty(struct world *world, const struct vm *vm)
{
	const struct model_client *client;

	for (unsigned int i = 0; i < NVB_RES_COUNT; i++)
		CHECK(!nvb_held(&vm->state, i));
	CHECK(!memchr_inv(vm->state.use, 0, sizeof(vm->state.use)));
	CHECK(RB_EMPTY_ROOT(&vm->state.clients) && !vm->video && !vm->system);
	for_each_client(client, world)
		CHECK(!client->guest || client->guest->vm != vm);
	/* All that went into the state's hash has come out of it. */
	CHECK(!vm->tape.journal.digest);
}
