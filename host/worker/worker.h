/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Workers. The NVIDIA driver takes its caller's address space, descriptors,
 * pid, uid and capabilities from current, so each guest process gets a host
 * process of its own to be called from.
 */
#ifndef NVB_WORKER_H
#define NVB_WORKER_H

#include <linux/completion.h>
#include <linux/idr.h>
#include <linux/kref.h>
#include <linux/sizes.h>

#include "../core/call.h"
#include "../transport/connection.h"

/*
 * A guest's UVM addresses cannot be moved, so all of our own mappings lie from
 * 48 to 72 TiB, where Linux puts nothing unasked.
 */
#define NVB_TIB			(1UL << 40)
#define NVB_AREA_START		(48 * NVB_TIB)
#define NVB_AREA_SCRATCH	NVB_AREA_START		/* for each thread */
#define NVB_AREA_PROGRAM	(51 * NVB_TIB)		/* set in the worker's Makefile */
#define NVB_AREA_EXTENTS	(52 * NVB_TIB)		/* mirrors both windows */
#define NVB_AREA_RAM		(56 * NVB_TIB)		/* while pages are pinned */
#define NVB_AREA_PINNED		(64 * NVB_TIB)		/* likewise */
#define NVB_AREA_END		(72 * NVB_TIB)

/* Threads' scratch memory has gaps between, so that none gets a huge page. */
#define NVB_SCRATCH_SIZE	NVB_MAX_PAYLOAD
#define NVB_SCRATCH_STRIDE	SZ_2M
/* Of its scratch memory and of its spare request, what a thread keeps for small calls. */
#define NVB_KEPT_SIZE		((u32)SZ_32K)

/* The step at which a worker's start fails, if it does. */
enum nvb_start_step {
	NVB_START_CHARGE,
	NVB_START_CGROUP,
	NVB_START_PROGRAM,
};

struct nvb_worker {
	struct kref kref;
	struct nvb_vm *vm;
	struct nvb_connection *connection;	/* NULL if it is to serve nothing */
	struct nvb_process process;
	struct pid *pid;
	struct mm_struct *mm;			/* grabbed, once it is ready */
	enum nvb_start_step step;
	struct completion ready, exited;
	struct work_struct exit_work;
	struct nvb_host_ring ring;
	struct nvb_packet gone;

	DECLARE_BITMAP(gpus, NVB_MINOR_CTL);	/* nodes in its descriptor table */
	u64 inherited_gpus[4];
	struct mutex pin_lock;			/* for NVB_AREA_RAM and _PINNED */

	wait_queue_head_t wait;			/* of the threads that serve */
	wait_queue_head_t leader_wait;
	unsigned long polling;			/* bit 0: a thread spins on the ring */
	struct ida slots;			/* of scratch memory */

	spinlock_t lock;			/* guards the rest */
	bool open;				/* it takes requests */
	bool dead;
	bool starting;				/* a thread is on its way */
	bool ended;				/* its process has become garbage */
	struct list_head inbox;			/* requests from the socket */
	struct list_head errands;		/* for the leader */
	struct list_head threads;
	unsigned int nr_threads, nr_busy;
	unsigned int nr_charged;		/* all but the first, and one that starts */
};

/* A thread that serves requests. */
struct nvb_thread {
	struct nvb_worker *worker;
	struct list_head node;
	struct task_struct *task;
	unsigned long scratch;		/* NVB_SCRATCH_SIZE bytes of user memory */
	bool scratch_grown;		/* beyond NVB_KEPT_SIZE */
	struct nvb_request *spare;	/* its last from the ring */
	struct nvb_request *unfinished;	/* while it passes through user mode */
	struct nvb_call call;
};

/* worker.c */
struct nvb_worker *nvb_worker_start(struct nvb_vm *vm, struct nvb_connection *connection,
				    enum nvb_start_step *failed);
struct nvb_worker *nvb_worker_find(struct nvb_connection *connection, u32 process);
void nvb_worker_put(struct nvb_worker *worker);
void nvb_worker_kill(struct nvb_worker *worker);
void nvb_worker_end(struct nvb_process *process);
void nvb_worker_allow_gpu(struct nvb_worker *worker, u32 minor);
int nvb_serve_start(struct nvb_request *request);
int nvb_serve_end(struct nvb_request *request);

/* thread.c */
long nvb_thread_enter(struct nvb_worker *worker, long argument);
void nvb_thread_trim(struct nvb_thread *thread);
void nvb_threads_release(struct nvb_worker *worker);
bool nvb_worker_post(struct nvb_worker *worker, struct nvb_request *request);
long nvb_on_leader(struct nvb_worker *worker, long (*function)(void *), void *argument);
int nvb_map_scratch(unsigned long address, size_t size);

/* borrow.c */
long nvb_borrow(struct nvb_vm *vm, struct mm_struct *mm, long (*function)(void *), void *argument);

#endif /* NVB_WORKER_H */
