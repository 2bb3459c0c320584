/* SPDX-License-Identifier: GPL-2.0 */
/* The guest's processes that have a worker on the host. */
#ifndef SHIM_PROCESS_H
#define SHIM_PROCESS_H

#include "link.h"

/* The files that it has used refer to it, and so do its requests and extents. */
struct shim_process {
	struct kref kref;
	struct shim_link *link;
	bool libcuda_checked;
	bool had_gpu;				/* it has opened, inherited or used such a node */
	struct pid *tgid;
	u32 id;
	struct nvb_packet doorbell;
	struct nvb_spin spin;
	atomic_t deferred;			/* opens that the host has not yet heard of */
	/* A bit for each GPU node that it has opened so, and that its worker has been told of. */
	atomic_t gpus_opened, gpus_told;

	/* link->lock */
	struct nvb_queue_end requests, replies;	/* their queues are NULL without a ring */
	unsigned int sleepers;			/* requests that nobody polls for */
	bool gone;				/* its worker has died */
};

struct shim_process *shim_process_get(struct shim_link *link);
void shim_process_put(struct shim_process *process);
void shim_process_leave(struct shim_process *process);
void shim_processes_exit(void);
void shim_process_notice(struct shim_link *link, u32 id, bool gone);

#endif /* SHIM_PROCESS_H */
