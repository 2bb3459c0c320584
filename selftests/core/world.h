/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Several VMs on the real core, a model of the driver, and guests that do at
 * random whatever a profile describes. Each call is prepared, run by the driver
 * and completed in separate steps, between which anything else may happen. The
 * program aborts unless these hold throughout:
 *
 * 1. No VM can name another's handle.
 * 2. A quota is never exceeded.
 * 3. When a VM goes, all that it held is freed.
 * 4. A virtual handle is unique in its VM.
 * 5. A real handle belongs to one VM.
 */
#ifndef SELFTESTS_WORLD_H
#define SELFTESTS_WORLD_H

#include "dice.h"
#include "tape.h"

#define MAX_VMS			8
#define NR_FLIGHTS		12
#define NR_HOST_GPUS		3
#define MODEL_CLIENTS		64
#define MODEL_OBJECTS		12
#define FIRST_CLIENT		0xc1d00001	/* so that real and virtual handles collide */
#define CALL_BASE		0x7f0000000000ULL
#define PHYSICAL_BASE		0x0de000000000ULL
#define HOST_PID(guest_pid)	((guest_pid) + 1000000)

/* A guest's files, by what it uses them for. */
enum slot { SLOT_CTL, SLOT_CTL2, SLOT_UVM, SLOT_GPU, SLOT_SPARE, NR_SLOTS };

/* The driver's view of an allocation. */
struct memory {
	unsigned int refs;
	long bytes, *total;
};

struct file {
	struct nvb_file core;
	struct file *control;		/* the model's own link */
	struct memory *exported;
};

/* One connection. Its ids may be stale. */
struct guest {
	struct nvb_peer peer;
	struct vm *vm;
	u32 processes[2], files[NR_SLOTS], pins[2];
	u32 first_pid;
	struct nvb_process *held_process;
	struct nvb_file *held_file;
	struct nvb_pin *held_pin;
	struct {
		u32 process, real, object;
		u64 token;
	} mapped;			/* its latest mapping */
};

struct vm {
	struct nvb_state state;
	struct guest guests[2];
	struct tape tape;
	long video, system;		/* what the model has allocated for it */
	long managed;
	long before[NVB_RES_COUNT];	/* held, at the check before */
	long video_before[NVB_NO_GPU + 1], bar_before[NVB_NO_GPU + 1];
};

struct model_client {
	struct guest *guest;		/* NULL while the handle is free */
	struct file *file;
	u32 virtual;			/* 0 until the guest has been told */
	u64 serial;
	const struct vm *last_vm;
	struct model_object {
		u32 parent;		/* 0 while the handle is free */
		struct memory *memory;
	} objects[MODEL_OBJECTS];
};

enum phase { IDLE, WAITING, PREPARED, RETURNED };

struct flight {
	enum phase phase;
	struct guest *guest;
	struct nvb_call call;
	u64 made;			/* the serial of the client that it made */
};

/* To show that a run has got somewhere. */
struct tally {
	u64 operations, calls, succeeded[NVB_HANDLER_COUNT];
	u64 foreign, over_limit, no_memory, waited, not_ready, reused, restarts;
	u64 recordings, replayed_calls;
};

struct world {
	/* Set before world_start(); the rest is zero. */
	struct dice dice;
	const struct nvb_profile *profile;
	unsigned int nr_vms;
	bool record;			/* each life of each VM, and replay it */
	FILE *keep;			/* if set, it gets the first recording */

	struct vm vms[MAX_VMS];
	struct flight flights[NR_FLIGHTS];
	struct model_client clients[MODEL_CLIENTS];
	u64 last_serial;
	struct nvb_garbage garbage;
	struct tally tally;
};

/* world.c */
void world_start(struct world *world);
void world_step(struct world *world);
void world_end(struct world *world);
struct nvb_gpu_names host_gpu(unsigned int index);

/* requests.c: sets up flight->call, with a request that the caller frees. */
void make_request(struct world *world, struct flight *flight);

/* model.c */
struct model_client *model_find(struct world *world, u32 real);
void model_call(struct world *world, struct flight *flight);
void model_close(struct world *world, struct file *file);

/* checks.c */
void check_driver_input(struct world *world, const struct flight *flight);
void check_reply(struct world *world, const struct flight *flight);
void check_vm(struct world *world, struct vm *vm, bool quiet);
void check_vm_is_empty(struct world *world, const struct vm *vm);

static inline u32 real_handle(const struct world *world, const struct model_client *client)
{
	return FIRST_CLIENT + (client - world->clients);
}

static inline struct file *file_of(struct nvb_file *core)
{
	return core ? container_of(core, struct file, core) : NULL;
}

static inline struct file *acting_file(const struct nvb_call *call)
{
	return file_of(call->file)->control ?: file_of(call->file);
}

#define for_each_client(client, world) \
	for (client = (world)->clients; client < (world)->clients + MODEL_CLIENTS; client++)

#endif
