/* SPDX-License-Identifier: GPL-2.0 */
/* A guest's request, from its arrival to its reply. */
#ifndef NVB_REQUEST_H
#define NVB_REQUEST_H

#include "transport/connection.h"

struct nvb_call;
struct nvb_thread;

struct nvb_request {
	struct nvb_connection *connection;
	struct nvb_header header;	/* checked */
	u32 ring_offset;		/* 0 if it came by the socket */
	u32 room;			/* in @payload */
	struct nvb_thread *thread;	/* that serves it; NULL on the workqueue */
	const struct nvb_call *call;	/* that thread's, once the core has completed it */
	const char *reason;		/* if the broker refuses one that is no driver call */
	struct nvb_packet reply;
	struct nvb_garbage garbage;
	union {
		struct list_head node;	/* worker->lock, in its inbox */
		struct work_struct work;
	};
	/* The host's only copy. An ioctl has as much room again, for its reply. */
	u8 payload[] __aligned(8);
};

bool nvb_budget_take(struct nvb_connection *connection, bool ring, size_t size);
struct nvb_request *nvb_request_create(struct nvb_connection *connection,
				       const struct nvb_header *header, struct nvb_thread *thread,
				       u32 ring_offset);
void nvb_request_free(struct nvb_request *request);
void nvb_request_dispatch(struct nvb_request *request);
void nvb_request_orphan(struct nvb_request *request);
bool nvb_request_serve(struct nvb_request *request);
int nvb_request_serve_part(struct nvb_request *request, struct nvb_request *part,
			   const struct nvb_header *header);
void nvb_request_finish(struct nvb_request *request);
void nvb_dispose(struct nvb_garbage *garbage);

#endif /* NVB_REQUEST_H */
