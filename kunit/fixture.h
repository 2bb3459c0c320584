/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Stands where the rest of nvbroker.ko does: it makes VMs and connections, takes
 * calls through the core, and disposes of the garbage. When a test ends, all is
 * closed, and the test fails if anything is still held.
 */
#ifndef NVB_KUNIT_FIXTURE_H
#define NVB_KUNIT_FIXTURE_H

#include <kunit/test.h>

#include "../common/nvidia.h"
#include "../common/protocol.h"
#include "../host/core/call.h"

#define DRIVER_VERSION	"535.261.03"
#define DATA_BASE	0x7f0000000000ULL	/* nvb_call.base */
#define GUEST_PID	100			/* of a guest's first process */
#define HOST_PID	7000

struct vm {
	struct nvb_state state;
	struct list_head node;
};

/* A connection, with one process and one control file to begin with. */
struct guest {
	struct kunit *test;
	struct vm *vm;
	struct nvb_peer peer;
	u32 process, ctl;
	struct list_head node;
};

/* A call. Its buffers have their exact size, so that KASAN sees any overrun. */
struct op {
	struct nvb_call call;
	struct nvb_garbage garbage;
	struct guest *guest;
	void *request;
	int status_at;		/* or -1 */
	struct list_head node;	/* from its prepare until it completes */
};

struct fixture {
	struct nvb_profile profile;	/* the built-in one for DRIVER_VERSION */
	struct list_head vms, guests, ops;
	struct guest *guest;		/* of a VM that translates handles */
	u32 last_real;
	/* Optional: told of each file that the driver would see closed. */
	void (*closed)(struct kunit *test, const struct nvb_file *file);
	void *context;
};

/* The word at a byte offset: as the guest sends it, and as it stands now. */
#define SENT(op, at)	(*(u32 *)((op)->request + (at)))
#define SENT64(op, at)	(*(u64 *)((op)->request + (at)))
#define DATA(op, at)	(*(u32 *)((op)->call.data + (at)))
#define DATA64(op, at)	(*(u64 *)((op)->call.data + (at)))

#define held(guest, what)	nvb_held(&(guest)->vm->state, NVB_RES_##what)
#define set_limit(guest, what, n) ((guest)->vm->state.limit[NVB_RES_##what] = (n))

#define for_each_rule(rule, profile) \
	for (rule = (profile)->rules; rule < (profile)->rules + (profile)->header->nr_rules; rule++)

extern const struct nvb_gpu_names fixture_gpus[2];

int fixture_init(struct kunit *test);
void fixture_exit(struct kunit *test);
void *test_alloc(struct kunit *test, size_t size);

static inline struct fixture *fixture_of(struct kunit *test)
{
	return test->priv;
}

static inline struct guest *first_guest(struct kunit *test)
{
	return fixture_of(test)->guest;
}

struct vm *vm_new(struct kunit *test, bool identity);
struct guest *guest_new(struct kunit *test, struct vm *vm);
void guest_close(struct guest *guest);
void guest_dispose(struct guest *guest, struct nvb_garbage *garbage);

u32 process_start(struct guest *guest, u32 guest_pid, u32 host_pid);
int process_end(struct guest *guest, u32 id);
u32 file_open(struct guest *guest, u32 minor);
int file_close(struct guest *guest, u32 id);
u32 pin_make(struct guest *guest);
int pin_drop(struct guest *guest, u32 id);

struct op *op_new(struct guest *guest, u32 number, u32 argument_size, u32 size, int status_at);
void op_delete(struct op *op);
struct op *on_file(struct op *op, u32 file);
struct op *by_process(struct op *op, u32 process);

enum nvb_verdict op_prepare(struct op *op);
struct op *op_forward(struct op *op);
void op_answer(struct op *op, u32 status);
int op_complete(struct op *op);
int op_finish(struct op *op, u32 status);
int op_run(struct op *op);

#endif /* NVB_KUNIT_FIXTURE_H */
