// SPDX-License-Identifier: GPL-2.0
/* The core's caller in the tests; see fixture.h. */
#include <linux/slab.h>

#include "../host/profiles.h"
#include "fixture.h"

/* The host's second and fourth, which it started in the other order. */
const struct nvb_gpu_names fixture_gpus[2] = {
	{ .id = 0x200, .instance = 3, .uuid = { 0xa0, [15] = 2 } },
	{ .id = 0x400, .instance = 1, .uuid = { 0xa0, [15] = 4 } },
};

void *test_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	return memory;
}

struct vm *vm_new(struct kunit *test, bool identity)
{
	struct vm *vm = test_alloc(test, sizeof(*vm));

	nvb_state_init(&vm->state);
	vm->state.profile = &fixture_of(test)->profile;
	vm->state.identity = identity;
	vm->state.limit[NVB_RES_PINNED_PAGES] = 1024;
	vm->state.nr_gpus = ARRAY_SIZE(fixture_gpus);
	memcpy(vm->state.gpus, fixture_gpus, sizeof(fixture_gpus));
	strscpy(vm->state.driver_version, DRIVER_VERSION, sizeof(vm->state.driver_version));
	list_add(&vm->node, &fixture_of(test)->vms);
	return vm;
}

struct guest *guest_new(struct kunit *test, struct vm *vm)
{
	struct guest *guest = test_alloc(test, sizeof(*guest));

	guest->test = test;
	guest->vm = vm;
	nvb_peer_init(&guest->peer, &vm->state);
	list_add(&guest->node, &fixture_of(test)->guests);
	guest->process = process_start(guest, GUEST_PID, HOST_PID);
	guest->ctl = file_open(guest, NVB_MINOR_CTL);
	return guest;
}

static void *record_new(struct guest *guest, enum nvb_resource resource, size_t size)
{
	void *record;

	KUNIT_ASSERT_TRUE(guest->test, nvb_charge(&guest->vm->state, resource, 1));
	record = kzalloc(size, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(guest->test, record);
	return record;
}

static void record_free(struct guest *guest, enum nvb_resource resource, void *record)
{
	kfree(record);
	nvb_uncharge(&guest->vm->state, resource, 1);
}

void guest_dispose(struct guest *guest, struct nvb_garbage *garbage)
{
	struct fixture *fixture = fixture_of(guest->test);
	struct nvb_mapping *mapping, *next_mapping;
	struct nvb_process *process, *next_process;
	struct nvb_file *file, *next_file;
	struct nvb_pin *pin, *next_pin;

	list_for_each_entry_safe(mapping, next_mapping, &garbage->mappings, object_node)
		nvb_mapping_free(mapping);
	list_for_each_entry_safe(file, next_file, &garbage->files, garbage) {
		if (fixture->closed)
			fixture->closed(guest->test, file);
		nvb_file_destroy(file);
		record_free(guest, NVB_RES_FILES, file);
	}
	list_for_each_entry_safe(pin, next_pin, &garbage->pins, garbage)
		record_free(guest, NVB_RES_PINNED_PAGES, pin);
	list_for_each_entry_safe(process, next_process, &garbage->processes, garbage)
		record_free(guest, NVB_RES_PROCESSES, process);
	nvb_garbage_init(garbage);
}

void guest_close(struct guest *guest)
{
	struct nvb_garbage garbage;

	nvb_garbage_init(&garbage);
	nvb_peer_close(&guest->peer, &garbage);
	guest_dispose(guest, &garbage);
}

static int remove_id(struct guest *guest, u32 id,
		     int (*remove)(struct nvb_peer *peer, u32 id, struct nvb_garbage *garbage))
{
	struct nvb_garbage garbage;
	int err;

	nvb_garbage_init(&garbage);
	err = remove(&guest->peer, id, &garbage);
	guest_dispose(guest, &garbage);
	return err;
}

u32 process_start(struct guest *guest, u32 guest_pid, u32 host_pid)
{
	struct nvb_process *process = record_new(guest, NVB_RES_PROCESSES, sizeof(*process));

	process->guest_pid = guest_pid;
	process->host_pid = host_pid;
	return nvb_process_add(&guest->peer, process);
}

int process_end(struct guest *guest, u32 id)
{
	return remove_id(guest, id, nvb_process_remove);
}

u32 file_open(struct guest *guest, u32 minor)
{
	return nvb_file_add(&guest->peer,
			    record_new(guest, NVB_RES_FILES, sizeof(struct nvb_file)), minor);
}

int file_close(struct guest *guest, u32 id)
{
	return remove_id(guest, id, nvb_file_remove);
}

/* Each pin is of one page, so held(guest, PINNED_PAGES) counts them. */
u32 pin_make(struct guest *guest)
{
	return nvb_pin_add(&guest->peer,
			   record_new(guest, NVB_RES_PINNED_PAGES, sizeof(struct nvb_pin)));
}

int pin_drop(struct guest *guest, u32 id)
{
	return remove_id(guest, id, nvb_pin_remove);
}

/* A call of @size zero bytes, by the guest's first process on its control file. */
struct op *op_new(struct guest *guest, u32 number, u32 argument_size, u32 size, int status_at)
{
	struct op *op = test_alloc(guest->test, sizeof(*op));

	size = ALIGN(size, 8);
	op->guest = guest;
	op->request = test_alloc(guest->test, size);
	op->status_at = status_at;
	INIT_LIST_HEAD(&op->node);
	nvb_garbage_init(&op->garbage);
	op->call.peer = &guest->peer;
	op->call.garbage = &op->garbage;
	op->call.process_id = guest->process;
	op->call.file_id = guest->ctl;
	op->call.number = number;
	op->call.argument_size = argument_size;
	op->call.request = op->request;
	op->call.size = size;
	op->call.data = test_alloc(guest->test, size);
	op->call.base = DATA_BASE;
	return op;
}

/* Only tests that make many calls need this. */
void op_delete(struct op *op)
{
	struct kunit *test = op->guest->test;

	kunit_kfree(test, op->call.data);
	kunit_kfree(test, op->request);
	kunit_kfree(test, op);
}

struct op *on_file(struct op *op, u32 file)
{
	op->call.file_id = file;
	return op;
}

struct op *by_process(struct op *op, u32 process)
{
	op->call.process_id = process;
	return op;
}

enum nvb_verdict op_prepare(struct op *op)
{
	struct kunit *test = op->guest->test;
	enum nvb_verdict verdict = nvb_prepare(&op->call);

	if (verdict != NVB_WAIT)
		list_add(&op->node, &fixture_of(test)->ops);
	if (verdict == NVB_REFUSE) {
		KUNIT_EXPECT_NOT_NULL(test, op->call.reason);
		KUNIT_EXPECT_TRUE(test, op->call.status || op->call.result);
	}
	return verdict;
}

/* Prepares a call that must reach the driver. DATA() is then the driver's view. */
struct op *op_forward(struct op *op)
{
	enum nvb_verdict verdict = op_prepare(op);

	KUNIT_ASSERT_EQ_MSG(op->guest->test, verdict, NVB_FORWARD, "call %#x: %s",
			    op->call.number, op->call.reason);
	return op;
}

/* The driver returns with @status. */
void op_answer(struct op *op, u32 status)
{
	KUNIT_EXPECT_TRUE(op->guest->test, nvb_call_ready(&op->call));
	op->call.called = true;
	if (op->status_at >= 0)
		DATA(op, op->status_at) = status;
}

/* Returns what the guest gets: a negative errno, or else the status. */
int op_complete(struct op *op)
{
	list_del_init(&op->node);
	nvb_complete(&op->call);
	guest_dispose(op->guest, &op->garbage);
	if (op->call.result || op->status_at < 0)
		return op->call.result;
	return DATA(op, op->status_at);
}

int op_finish(struct op *op, u32 status)
{
	op_answer(op, status);
	return op_complete(op);
}

/* The driver agrees to everything here, so any other result is the core's. */
int op_run(struct op *op)
{
	enum nvb_verdict verdict = op_prepare(op);

	KUNIT_ASSERT_NE(op->guest->test, verdict, NVB_WAIT);
	return verdict == NVB_FORWARD ? op_finish(op, NV_OK) : op_complete(op);
}

int fixture_init(struct kunit *test)
{
	struct fixture *fixture = kunit_kzalloc(test, sizeof(*fixture), GFP_KERNEL);
	unsigned int i;

	if (!fixture)
		return -ENOMEM;
	test->priv = fixture;
	INIT_LIST_HEAD(&fixture->vms);
	INIT_LIST_HEAD(&fixture->guests);
	INIT_LIST_HEAD(&fixture->ops);
	fixture->last_real = 0xc1e00000;

	for (i = 0; i < nvb_nr_builtin_profiles; i++) {
		const struct nvb_profile_blob *blob = &nvb_builtin_profiles[i];

		if (!nvb_profile_open(&fixture->profile, blob->data, blob->size) &&
		    nvb_profile_covers(&fixture->profile, DRIVER_VERSION)) {
			fixture->guest = guest_new(test, vm_new(test, false));
			return 0;
		}
	}
	return -ENOENT;
}

void fixture_exit(struct kunit *test)
{
	struct fixture *fixture = fixture_of(test);
	struct guest *guest;
	struct op *op, *next;
	struct vm *vm;
	int resource;

	if (!fixture)
		return;
	list_for_each_entry_safe(op, next, &fixture->ops, node)
		op_complete(op);
	list_for_each_entry(guest, &fixture->guests, node)
		guest_close(guest);
	list_for_each_entry(vm, &fixture->vms, node) {
		KUNIT_EXPECT_TRUE(test, RB_EMPTY_ROOT(&vm->state.clients));
		for (resource = 0; resource < NVB_RES_COUNT; resource++)
			KUNIT_EXPECT_EQ_MSG(test, nvb_held(&vm->state, resource), 0,
					    "resource %d is still held", resource);
	}
	/* Lockdep turns itself off at its first report. */
	if (IS_ENABLED(CONFIG_LOCKDEP))
		KUNIT_EXPECT_TRUE(test, debug_locks);
}
