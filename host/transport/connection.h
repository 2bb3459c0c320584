/* SPDX-License-Identifier: GPL-2.0 */
/* One connection from a guest, and the two ways in which its requests arrive. */
#ifndef NVB_CONNECTION_H
#define NVB_CONNECTION_H

#include <linux/xarray.h>

#include "../../common/ring.h"
#include "../../common/spin.h"
#include "../../common/stream.h"
#include "../core/state.h"
#include "backlog.h"

struct nvb_request;
struct nvb_thread;
struct nvb_vm;
struct nvb_worker;

struct nvb_connection {
	struct nvb_vm *vm;
	struct list_head node;		/* vm->lock */
	struct nvb_stream stream;
	struct nvb_backlog backlog;
	struct nvb_peer peer;
	u32 windows;			/* 1 << kind for each that it may use */
	bool greeted;
	bool aborted;
	struct nvb_packet probe;
	u64 next_probe;			/* vm->lock; in jiffies */
	struct work_struct work;	/* reads the socket, then clears up */
	struct work_struct abort_work;
	struct xarray workers;		/* by process id, while they run */
	/* Its requests and running workers. The clean-up waits for them all. */
	atomic_t activity;
};

/* connection.c */
bool nvb_connection_start(struct nvb_vm *vm, struct socket *socket);
void nvb_connection_abort(struct nvb_connection *connection);
void nvb_connection_violated(struct nvb_connection *connection, const char *what);
void nvb_connection_enter(struct nvb_connection *connection);
void nvb_connection_leave(struct nvb_connection *connection);

/* hello.c */
int nvb_connection_greet(struct nvb_connection *connection);

/* The host's end of one process's ring. */
struct nvb_host_ring {
	u32 offset;			/* in the memory window; 0 if there is none */
	spinlock_t lock;		/* guards both ends */
	struct nvb_queue_end requests, replies;
	struct nvb_packet doorbell;
	struct nvb_spin spin;
};

/* ring.c */
int nvb_ring_open(struct nvb_worker *worker);
void nvb_ring_close(struct nvb_worker *worker);
struct nvb_request *nvb_ring_take(struct nvb_thread *thread);
void nvb_ring_reply(struct nvb_worker *worker, const struct nvb_request *request);

#endif /* NVB_CONNECTION_H */
