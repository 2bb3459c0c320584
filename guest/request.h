/* SPDX-License-Identifier: GPL-2.0 */
/* Requests to the broker, over the ring or the socket. */
#ifndef SHIM_REQUEST_H
#define SHIM_REQUEST_H

#include <linux/completion.h>

#include "link.h"

struct shim_process;

/* The payload that fits one slot of the pool. */
#define SHIM_SLOT_CAPACITY	((u32)(PAGE_SIZE - sizeof(struct nvb_header)))

struct shim_request {
	/* A spare request keeps these three. */
	struct nvb_header *slot;	/* in the pool, or NULL */
	void *payload;			/* the request's, then the reply's */
	u32 capacity;

	struct kref kref;
	struct shim_link *link;
	struct shim_process *process;	/* NULL if the host itself serves it */
	struct nvb_packet packet;	/* its header is the request's */
	struct nvb_header reply;
	struct completion completion;
	struct work_struct work;

	/* link->lock */
	struct list_head node;		/* in the backlog, or among the spares */
	u32 ring_index;
	bool backlogged;		/* it had to wait for a slot */
	bool on_ring;
	bool behind;			/* an earlier one there had no reply yet */
	bool rung;			/* the host was given a doorbell for it */
	bool sleeping;			/* nobody polls for it */
	bool abandoned;			/* nobody waits for it */
	bool done;
};

struct shim_request *shim_request_create(struct shim_link *link, struct shim_process *process,
					 u32 capacity, gfp_t gfp);
int shim_request_run(struct shim_request *request);
const struct nvb_rider *shim_request_rider(const struct shim_request *request);
void shim_request_put(struct shim_request *request);
int shim_call(struct shim_link *link, struct shim_process *process, struct nvb_header *header,
	      void *payload);
void shim_give_back(struct shim_link *link, struct shim_process *process,
		    const struct nvb_header *header, const void *payload, bool wait);

int shim_request_receive(struct shim_link *link, const struct nvb_header *header);
void shim_requests_collect(struct shim_process *process, bool gone);
void shim_requests_fail(struct shim_link *link);
void shim_requests_free(struct shim_link *link);

/* An errno that is fit to return to user space, and restarts nothing. */
static inline int shim_errno(s32 result)
{
	return result > 0 || result <= -ERESTARTSYS ? -EPROTO : result;
}

#endif /* SHIM_REQUEST_H */
