// SPDX-License-Identifier: GPL-2.0
/* The VMs and their guests: all that the module does around the core. See world.h. */
#include <linux/slab.h>

#include "../../host/core/handler.h"
#include "world.h"

#define MIB	(1L << 20)

/* Low enough to be met often. */
static const long limits[NVB_RES_COUNT] = {
	[NVB_RES_CLIENTS]	= 4,
	[NVB_RES_OBJECTS]	= 32,
	[NVB_RES_CHANNELS]	= 2,
	[NVB_RES_MAPPINGS]	= 4,
	[NVB_RES_OS_EVENTS]	= 3,
	[NVB_RES_QUEUED_EVENTS]	= NVB_EVENT_QUEUE + 8,
	[NVB_RES_VIDEO]		= 24 * MIB,
	[NVB_RES_BAR]		= MIB / 2,
	[NVB_RES_SYSTEM]	= 8 * MIB,
	[NVB_RES_MANAGED]	= 8 * MIB,
};

struct nvb_gpu_names host_gpu(unsigned int index)
{
	return (struct nvb_gpu_names){ 0x100 * (index + 1), NR_HOST_GPUS - 1 - index,
				       { index + 1 } };
}

static void *allocate(size_t size)
{
	void *memory = calloc(1, size);

	CHECK(memory);
	return memory;
}

static void dispose(struct world *world, struct vm *vm)
{
	struct nvb_garbage *garbage = &world->garbage;
	struct nvb_mapping *mapping, *next_mapping;
	struct nvb_process *process, *next_process;
	struct nvb_pin *pin, *next_pin;
	struct file *file, *next_file;

	list_for_each_entry_safe(mapping, next_mapping, &garbage->mappings, object_node)
		nvb_mapping_free(mapping);
	list_for_each_entry_safe(file, next_file, &garbage->files, core.garbage) {
		/* The driver may have an event for it until it is closed. */
		CHECK(!nvb_file_post_event(&file->core, (u8[NVB_EVENT_SIZE]) {}));
		model_close(world, file);
		nvb_file_destroy(&file->core);
		nvb_uncharge(&vm->state, NVB_RES_FILES, 1);
		free(file);
	}
	list_for_each_entry_safe(pin, next_pin, &garbage->pins, garbage) {
		nvb_uncharge(&vm->state, NVB_RES_PINS, 1);
		free(pin);
	}
	list_for_each_entry_safe(process, next_process, &garbage->processes, garbage) {
		nvb_uncharge(&vm->state, NVB_RES_PROCESSES, 1);
		free(process);
	}
	nvb_garbage_init(garbage);
}

static void start_process(struct guest *guest, unsigned int index)
{
	struct nvb_process *process = allocate(sizeof(*process));

	CHECK(nvb_charge(&guest->vm->state, NVB_RES_PROCESSES, 1));
	process->guest_pid = guest->first_pid + index;
	process->host_pid = HOST_PID(process->guest_pid);
	guest->processes[index] = nvb_process_add(&guest->peer, process);
}

static void open_file(struct guest *guest, enum slot slot)
{
	struct file *file = allocate(sizeof(*file));
	u32 minor = slot == SLOT_UVM ? NVB_MINOR_UVM : slot == SLOT_GPU ? 0 : NVB_MINOR_CTL;

	CHECK(nvb_charge(&guest->vm->state, NVB_RES_FILES, 1));
	guest->files[slot] = nvb_file_add(&guest->peer, &file->core, minor);
}

static void add_pin(struct guest *guest, unsigned int index)
{
	CHECK(nvb_charge(&guest->vm->state, NVB_RES_PINS, 1));
	guest->pins[index] = nvb_pin_add(&guest->peer, allocate(sizeof(struct nvb_pin)));
}

static void prepare(struct world *world, struct flight *flight)
{
	enum nvb_verdict verdict;

	slab.fail_in = one_in(&world->dice, 24) ? 1 + roll(&world->dice, 3) : 0;
	verdict = nvb_prepare(&flight->call);
	slab.fail_in = 0;
	world->tally.waited += verdict == NVB_WAIT;
	if (verdict == NVB_WAIT)
		flight->phase = WAITING;
	else
		flight->phase = verdict == NVB_FORWARD ? PREPARED : RETURNED;
}

static void call_driver(struct world *world, struct flight *flight)
{
	struct nvb_call *call = &flight->call;

	check_driver_input(world, flight);
	for (unsigned int i = 0; i < call->nr_fds; i++)
		nvb_store32(call->data + call->fds[i].offset, 3 + i);
	if (call->pin)
		nvb_store64(call->data + call->pin_offset, CALL_BASE / 2);
	model_call(world, flight);
	CHECK(nvb_call_mapped(call) % 4096 == 0);
}

static void complete(struct world *world, struct flight *flight)
{
	struct nvb_call *call = &flight->call;
	struct tally *tally = &world->tally;

	nvb_complete(call);
	check_reply(world, flight);
	tally->calls++;
	if (call->verdict == NVB_REFUSE) {
		tally->foreign += call->status == NV_ERR_INVALID_CLIENT;
		tally->over_limit += call->status == NV_ERR_INSUFFICIENT_RESOURCES;
		tally->no_memory += call->status == NV_ERR_NO_MEMORY;
	} else if (!call->result && nvb_get_status(call) == NV_OK) {
		tally->succeeded[call->handled->rule->handler]++;
	}
}

static void land(struct flight *flight)
{
	free((void *)flight->call.request);
	free(flight->call.data);
	flight->phase = IDLE;
}

/* Takes a call one step on, if the rules in call.h let it go on. */
static bool advance(struct world *world, struct flight *flight)
{
	struct nvb_call *call = &flight->call;

	if (flight->phase == IDLE)
		return false;
	if (flight->phase == WAITING) {
		if (flight->guest->vm->state.generation == call->generation)
			return false;
		prepare(world, flight);
	} else if (flight->phase == RETURNED) {
		complete(world, flight);
		land(flight);
	} else if (one_in(&world->dice, 64)) {
		/* Its worker has been killed. */
		call->result = -EINTR;
		flight->phase = RETURNED;
	} else if (nvb_call_ready(call)) {
		call_driver(world, flight);
		flight->phase = RETURNED;
	} else {
		world->tally.not_ready++;
		return false;
	}
	dispose(world, flight->guest->vm);
	check_vm(world, flight->guest->vm, false);
	return true;
}

/* Completes every call. None may be left waiting for ever. */
static void drain(struct world *world)
{
	bool moved;

	do {
		moved = false;
		for (unsigned int i = 0; i < NR_FLIGHTS; i++)
			moved |= advance(world, &world->flights[i]);
	} while (moved);
	for (unsigned int i = 0; i < NR_FLIGHTS; i++)
		CHECK(world->flights[i].phase == IDLE);
	for (unsigned int i = 0; i < world->nr_vms; i++)
		check_vm(world, &world->vms[i], true);
}

static void start_call(struct world *world, struct guest *guest, struct flight *flight)
{
	flight->guest = guest;
	flight->made = 0;
	make_request(world, flight);
	prepare(world, flight);
	/* Most calls overlap with no other. */
	if (!one_in(&world->dice, 3))
		while (advance(world, flight))
			;
}

static void let_go(struct world *world, struct guest *guest)
{
	if (guest->held_process)
		nvb_process_put(&guest->peer, guest->held_process, &world->garbage);
	if (guest->held_file)
		nvb_file_put(guest->held_file, &world->garbage);
	if (guest->held_pin)
		nvb_pin_put(&guest->peer, guest->held_pin, &world->garbage);
	guest->held_process = NULL;
	guest->held_file = NULL;
	guest->held_pin = NULL;
}

/* As an mmap or a pin does, across any number of other steps. */
static void take_hold(struct world *world, struct guest *guest)
{
	struct dice *dice = &world->dice;

	let_go(world, guest);
	guest->held_process = nvb_process_get(&guest->peer, guest->processes[0] + roll(dice, 3));
	guest->held_file = nvb_file_get(&guest->peer, guest->files[0] + roll(dice, 6));
	guest->held_pin = nvb_pin_get(&guest->peer, guest->pins[0] + roll(dice, 3));
	if (guest->held_process) {
		nvb_process_hold(&guest->peer, guest->held_process);
		nvb_process_put(&guest->peer, guest->held_process, &world->garbage);
	}
}

static void post_events(struct world *world, struct guest *guest)
{
	u32 count = one_in(&world->dice, 128) ? NVB_EVENT_QUEUE + 1 : 2;
	struct nvb_file *file = nvb_file_get(&guest->peer, guest->files[roll(&world->dice, 2)]);

	CHECK(file);
	while (count--)
		nvb_file_post_event(file, (u8[NVB_EVENT_SIZE]) { count });
	nvb_file_put(file, &world->garbage);
}

static void change_managed(struct world *world, struct vm *vm)
{
	long bytes = (long)roll(&world->dice, 6) * MIB;

	if (one_in(&world->dice, 2)) {
		nvb_managed_uncharge(&vm->state, vm->managed);
		vm->managed = 0;
	} else if (nvb_managed_charge(&vm->state, bytes)) {
		vm->managed += bytes;
	}
}

static void change_limit(struct world *world, struct vm *vm)
{
	u32 resource = NVB_RES_CLIENTS + roll(&world->dice, NVB_RES_COUNT - NVB_RES_CLIENTS);
	u32 halves = roll(&world->dice, 5);

	nvb_set_limit(&vm->state, resource,
		      resource >= NVB_RES_VIDEO && halves == 4 ? NVB_NO_LIMIT :
								 limits[resource] * halves / 2);
}

static void boot(struct world *world, struct vm *vm)
{
	if (world->record)
		tape_start(&vm->tape, &vm->state);
	for (unsigned int i = NVB_RES_CLIENTS; i < NVB_RES_COUNT; i++)
		if (limits[i])
			nvb_set_limit(&vm->state, i, limits[i]);
	for (struct guest *guest = vm->guests; guest < vm->guests + 2; guest++) {
		/* A connection may be older than the recording. */
		if (!guest->vm || one_in(&world->dice, 2))
			nvb_peer_init(&guest->peer, &vm->state);
		guest->vm = vm;
		guest->first_pid = 100 * (vm - world->vms + 1) + 10 * (guest - vm->guests);
		for (unsigned int i = 0; i < 2; i++) {
			start_process(guest, i);
			add_pin(guest, i);
		}
		for (enum slot slot = 0; slot < NR_SLOTS; slot++)
			open_file(guest, slot);
	}
}

static void replay(struct world *world, struct vm *vm)
{
	struct playback playback;
	char error[READER_TEXT];

	tape_stop(&vm->tape, &vm->state);
	if (!tape_play(vm->tape.data, vm->tape.size, &playback, error))
		fprintf(stderr, "%s\n", error);
	CHECK(!error[0]);
	if (world->keep && !world->tally.recordings)
		CHECK(fwrite(vm->tape.data, vm->tape.size, 1, world->keep));
	world->tally.recordings++;
	world->tally.replayed_calls += playback.calls;
	free(vm->tape.data);
}

/* The VM goes with its calls in flight. */
static void halt(struct world *world, struct vm *vm)
{
	for (struct guest *guest = vm->guests; guest < vm->guests + 2; guest++) {
		nvb_peer_close(&guest->peer, &world->garbage);
		let_go(world, guest);
	}
	nvb_managed_uncharge(&vm->state, vm->managed);
	vm->managed = 0;
	dispose(world, vm);
	drain(world);
	check_vm_is_empty(world, vm);
	if (world->record)
		replay(world, vm);
}

static void other_operation(struct world *world, struct guest *guest)
{
	u32 choice = roll(&world->dice, 256), index = roll(&world->dice, 2);
	struct nvb_garbage *garbage = &world->garbage;
	struct vm *vm = guest->vm;

	if (choice < 80) {
		enum slot slot = choice < 60 ? SLOT_SPARE : choice % NR_SLOTS;

		CHECK(!nvb_file_remove(&guest->peer, guest->files[slot], garbage));
		CHECK(nvb_file_remove(&guest->peer, guest->files[slot], garbage) == -EBADF);
		open_file(guest, slot);
	} else if (choice < 90) {
		CHECK(!nvb_process_remove(&guest->peer, guest->processes[index], garbage));
		start_process(guest, index);
	} else if (choice < 110) {
		CHECK(!nvb_pin_remove(&guest->peer, guest->pins[index], garbage));
		add_pin(guest, index);
	} else if (choice < 130) {
		take_hold(world, guest);
	} else if (choice < 180) {
		post_events(world, guest);
	} else if (choice < 210) {
		change_managed(world, vm);
	} else if (choice < 230) {
		change_limit(world, vm);
	} else if (choice < 255) {
		drain(world);
	} else {
		halt(world, vm);
		boot(world, vm);
		world->tally.restarts++;
	}
}

/* Starts one operation, or takes a call that is in flight one step on. */
void world_step(struct world *world)
{
	u32 choice = roll(&world->dice, 2 * world->nr_vms);
	struct guest *guest = &world->vms[choice / 2].guests[choice % 2];
	struct flight *flight = &world->flights[roll(&world->dice, NR_FLIGHTS)];

	if (flight->phase != IDLE) {
		advance(world, flight);
		return;
	}
	world->tally.operations++;
	if (one_in(&world->dice, 10))
		other_operation(world, guest);
	else
		start_call(world, guest, flight);
	dispose(world, guest->vm);
	check_vm(world, guest->vm, false);
}

void world_start(struct world *world)
{
	nvb_garbage_init(&world->garbage);
	for (unsigned int i = 0; i < world->nr_vms; i++) {
		struct nvb_state *state = &world->vms[i].state;

		nvb_state_init(state);
		state->profile = world->profile;
		memcpy(state->driver_version, world->profile->versions, sizeof(struct nvb_version));
		state->identity = one_in(&world->dice, 3);
		state->listed_only = one_in(&world->dice, 3);
		if (one_in(&world->dice, 8))
			state->caps = NVB_CAP_COMPUTE;
		state->nr_gpus = 1 + roll(&world->dice, 2);
		for (unsigned int gpu = 0; gpu < state->nr_gpus; gpu++)
			state->gpus[gpu] = host_gpu((i + gpu) % NR_HOST_GPUS);
		boot(world, &world->vms[i]);
	}
}

void world_end(struct world *world)
{
	for (unsigned int i = 0; i < world->nr_vms; i++)
		halt(world, &world->vms[i]);
	/* 3 */
	CHECK(!slab.live);
}
