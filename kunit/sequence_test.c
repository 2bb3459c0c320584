// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded random sequences of calls from several VMs, against model.h. Each call
 * is prepared, run by the driver and completed in separate steps, between which
 * anything else may happen. What must hold throughout:
 *
 * 1. No VM can name another's handle.
 * 2. A quota is never exceeded.
 * 3. When a VM goes, all that it held is freed.
 * 4. A virtual handle is unique in its VM.
 * 5. A real handle belongs to one VM.
 */
#include <linux/prandom.h>

#include "model.h"

#define NR_SEEDS	3
#define NR_STEPS	8000
#define NR_VMS		3
#define NR_GUESTS	(2 * NR_VMS)
#define NR_FLIGHTS	12
#define MAX_CLIENTS	4
#define MAX_OBJECTS	6

enum phase { IDLE, WAITING, PREPARED, RETURNED };

/* A call in flight. */
struct flight {
	enum phase phase;
	struct op *op;
	unsigned int nr_names;
	u32 names[2];		/* the offsets of its client handles */
	u32 serial;		/* of the client that it made */
};

struct seat {
	struct guest *guest;
	u32 second_ctl, uvm;
};

struct run {
	struct kunit *test;
	struct rnd_state random;
	struct model model;
	struct seat seats[NR_GUESTS];	/* two to a VM */
	struct flight flights[NR_FLIGHTS];
	u32 seed, step;
	/* To show that the sequences get somewhere. */
	unsigned int succeeded, foreign, over_limit, waited, not_ready;
};

#define CHECK(run, condition) \
	KUNIT_ASSERT_TRUE_MSG((run)->test, condition, "seed %u, step %u", (run)->seed, (run)->step)

static u32 below(struct run *run, u32 bound)
{
	return prandom_u32_state(&run->random) % bound;
}

/* Mostly one of the guest's own, and its file; else anybody's, by either handle. */
static u32 pick_client(struct run *run, const struct guest *guest, u32 *file)
{
	u32 i, start = below(run, NR_VMS * MAX_CLIENTS);
	bool own = below(run, 5);

	for (i = 0; i < MODEL_CLIENTS; i++) {
		u32 real = MODEL_FIRST_CLIENT + (start + i) % MODEL_CLIENTS;
		const struct model_client *client = model_find(&run->model, real);

		if (!client || (own && client->guest != guest))
			continue;
		if (own)
			*file = client->file;
		return own || below(run, 2) ? client->virtual : real;
	}
	return MODEL_FIRST_CLIENT + start;
}

static u32 pick_object(struct run *run, u32 client)
{
	return below(run, 3) ? below(run, 4) : client;
}

static void new_call(struct run *run, struct flight *flight, const struct seat *seat)
{
	struct guest *g = seat->guest;
	u32 file = below(run, 2) ? g->ctl : seat->second_ctl, unused;
	u32 c = pick_client(run, g, &file), second = pick_client(run, g, &unused);
	u32 object = pick_object(run, c), handle = below(run, 4);
	struct op *op;

	*flight = (struct flight){ .phase = WAITING, .nr_names = 1 };
	switch (below(run, 12)) {
	case 0 ... 1:
		op = op_client(g, below(run, 2) ? 0 : second);
		flight->nr_names = 0;
		break;
	case 2 ... 5:
		op = op_alloc(g, c, object, handle, CLASS_SUBDEVICE);
		break;
	case 6 ... 7:
		op = op_free(g, c, object);
		break;
	case 8:
		op = op_dup(g, c, handle, second, below(run, 4));
		flight->names[flight->nr_names++] = 12;
		break;
	case 9:
		op = op_use(g, c, second);
		flight->names[flight->nr_names++] = PARAMS + 4;
		break;
	case 10:
		op = op_import_many(g, c, g->ctl, 2);
		SENT(op, IMPORT_HANDLES) = object;
		SENT(op, IMPORT_HANDLES + 4) = below(run, 2) ? handle : MODEL_OBJECTS;
		break;
	default:
		file = seat->uvm;
		op = op_uvm(g, file, UVM_REGISTER_VASPACE, 32, 28);
		SENT(op, 20) = c;
		flight->names[0] = 20;
	}
	flight->op = on_file(op, file);
}

static void prepare(struct run *run, struct flight *flight)
{
	enum nvb_verdict verdict = op_prepare(flight->op);

	if (verdict == NVB_WAIT)
		run->waited++;
	else
		flight->phase = verdict == NVB_FORWARD ? PREPARED : RETURNED;
}

static void call_driver(struct run *run, struct flight *flight)
{
	struct op *op = flight->op;
	unsigned int i;

	flight->phase = RETURNED;
	/* Its worker has died. */
	if (!below(run, 30)) {
		op->call.result = -EINTR;
		return;
	}
	/* 1: each handle that the driver sees is of the client that the guest meant. */
	for (i = 0; i < flight->nr_names; i++) {
		const struct model_client *client = model_find(&run->model,
							       DATA(op, flight->names[i]));

		CHECK(run, client && client->guest == op->guest);
		CHECK(run, client->virtual == SENT(op, flight->names[i]));
		CHECK(run, flight->names[i] || client->file == op->call.file_id);
	}
	op_answer(op, below(run, 20) ? model_call(&run->model, op) : NV_ERR_NO_MEMORY);
	flight->serial = run->model.last_serial;
}

static void learn_client(struct run *run, const struct flight *flight, u32 virtual)
{
	const struct vm *vm = flight->op->guest->vm;
	struct model_client *client;

	CHECK(run, virtual);
	model_for_each_client(client, &run->model) {
		if (!client->guest || client->guest->vm != vm)
			continue;
		/* 4 */
		CHECK(run, client->virtual != virtual);
		if (client->serial == flight->serial)
			client->virtual = virtual;
	}
}

static void complete_call(struct run *run, struct flight *flight)
{
	int result = op_complete(flight->op);

	if (result == NV_OK && !flight->nr_names)
		learn_client(run, flight, DATA(flight->op, 8));
	run->succeeded += result == NV_OK;
	run->foreign += result == NV_ERR_INVALID_CLIENT;
	run->over_limit += result == NV_ERR_INSUFFICIENT_RESOURCES;
	op_delete(flight->op);
	flight->phase = IDLE;
}

/* Takes a call one step on, if the rules in call.h let it go on. */
static bool advance(struct run *run, struct flight *flight)
{
	const struct op *op = flight->op;

	switch (flight->phase) {
	case WAITING:
		if (op->guest->vm->state.generation == op->call.generation)
			return false;
		prepare(run, flight);
		return true;
	case PREPARED:
		if (!nvb_call_ready(&op->call)) {
			run->not_ready++;
			return false;
		}
		call_driver(run, flight);
		return true;
	case RETURNED:
		complete_call(run, flight);
		return true;
	default:
		return false;
	}
}

/* With no call in flight, the core's records must be just the driver's. */
static void check_vm(struct run *run, const struct guest *guest, bool quiet)
{
	struct model_client *client;
	long clients = 0, objects = 0;
	struct rb_node *node;

	model_for_each_client(client, &run->model) {
		if (client->guest && client->guest->vm == guest->vm) {
			clients++;
			objects += model_count_objects(client);
		}
	}
	/* 2 */
	CHECK(run, clients <= held(guest, CLIENTS) && held(guest, CLIENTS) <= MAX_CLIENTS);
	CHECK(run, objects <= held(guest, OBJECTS) && held(guest, OBJECTS) <= MAX_OBJECTS);
	CHECK(run, !quiet || (clients == held(guest, CLIENTS) && objects == held(guest, OBJECTS)));

	/* 5 */
	for (node = rb_first(&guest->vm->state.clients); node; node = rb_next(node)) {
		const struct nvb_client *record = rb_entry(node, struct nvb_client, entry.node);

		if (!record->live)
			continue;
		client = model_find(&run->model, record->real.value);
		CHECK(run, client && client->guest->vm == guest->vm);
		CHECK(run, client->virtual == nvb_client_handle(record).value);
		clients--;
	}
	CHECK(run, !quiet || !clients);
}

static void check(struct run *run, bool quiet)
{
	unsigned int i;

	for (i = 0; i < NR_GUESTS; i += 2)
		check_vm(run, run->seats[i].guest, quiet);
}

/* Completes every call. None may be left waiting for ever. */
static void drain(struct run *run)
{
	unsigned int i;
	bool moved;

	do {
		moved = false;
		for (i = 0; i < NR_FLIGHTS; i++)
			moved |= advance(run, &run->flights[i]);
	} while (moved);
	for (i = 0; i < NR_FLIGHTS; i++)
		CHECK(run, run->flights[i].phase == IDLE);
	check(run, true);
}

static void take_seat(struct run *run, struct seat *seat, struct vm *vm)
{
	seat->guest = guest_new(run->test, vm);
	seat->second_ctl = file_open(seat->guest, NVB_MINOR_CTL);
	seat->uvm = file_open(seat->guest, NVB_MINOR_UVM);
}

/* The VM goes with its calls in flight, and starts again. */
static void restart_vm(struct run *run, struct seat *seats)
{
	struct vm *vm = seats->guest->vm;
	int resource;

	guest_close(seats[0].guest);
	guest_close(seats[1].guest);
	drain(run);
	/* 3; drain() has compared the driver's count with these. */
	for (resource = 0; resource < NVB_RES_COUNT; resource++)
		CHECK(run, !nvb_held(&vm->state, resource));
	take_seat(run, &seats[0], vm);
	take_seat(run, &seats[1], vm);
}

static void step(struct run *run)
{
	struct flight *flight = &run->flights[below(run, NR_FLIGHTS)];
	u32 guest = below(run, NR_GUESTS), dice = below(run, 1000);
	struct seat *seat = &run->seats[guest];

	if (dice < 2) {
		restart_vm(run, &run->seats[guest & ~1]);
	} else if (dice < 5) {
		drain(run);
	} else if (dice < 12) {
		file_close(seat->guest, seat->second_ctl);
		seat->second_ctl = file_open(seat->guest, NVB_MINOR_CTL);
	} else if (flight->phase == IDLE) {
		new_call(run, flight, seat);
		prepare(run, flight);
	} else {
		advance(run, flight);
	}
	check(run, false);
}

static void closed(struct kunit *test, const struct nvb_file *file)
{
	model_close(fixture_of(test)->context, file);
}

/* @identity has a bit for each VM that keeps the driver's handles. */
static void run_seed(struct kunit *test, u32 seed, u32 identity)
{
	struct run *run = test_alloc(test, sizeof(*run));
	struct vm *vm = NULL;
	unsigned int i;

	run->test = test;
	run->seed = seed;
	prandom_seed_state(&run->random, seed);
	fixture_of(test)->closed = closed;
	fixture_of(test)->context = &run->model;
	for (i = 0; i < NR_GUESTS; i++) {
		if (i % 2 == 0)
			vm = vm_new(test, identity & BIT(i / 2));
		vm->state.limit[NVB_RES_CLIENTS] = MAX_CLIENTS;
		vm->state.limit[NVB_RES_OBJECTS] = MAX_OBJECTS;
		take_seat(run, &run->seats[i], vm);
	}

	for (; run->step < NR_STEPS; run->step++)
		step(run);
	for (i = 0; i < NR_GUESTS; i += 2)
		restart_vm(run, &run->seats[i]);

	CHECK(run, run->succeeded > NR_STEPS / 20);
	CHECK(run, run->foreign && run->over_limit && run->waited && run->not_ready);
	CHECK(run, run->model.reused);
}

static void run_seeds(struct kunit *test, u32 identity)
{
	u32 i;

	for (i = 0; i < NR_SEEDS; i++)
		run_seed(test, 100 * identity + i, identity);
}

static void the_invariants_hold_with_translated_handles(struct kunit *test)
{
	run_seeds(test, 0);
}

static void the_invariants_hold_with_the_drivers_handles(struct kunit *test)
{
	run_seeds(test, BIT(NR_VMS) - 1);
}

static void the_invariants_hold_among_vms_of_both_kinds(struct kunit *test)
{
	run_seeds(test, 1);
}

static struct kunit_case sequence_cases[] = {
	KUNIT_CASE(the_invariants_hold_with_translated_handles),
	KUNIT_CASE(the_invariants_hold_with_the_drivers_handles),
	KUNIT_CASE(the_invariants_hold_among_vms_of_both_kinds),
	{}
};

static struct kunit_suite sequence_suite = {
	.name = "nvbroker-sequence",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = sequence_cases,
};

kunit_test_suite(sequence_suite);
