/* SPDX-License-Identifier: GPL-2.0 */
/* Bounds what a vsock connection has queued in the host for its guest. */
#ifndef NVB_BACKLOG_H
#define NVB_BACKLOG_H

#include <linux/types.h>

struct nvb_connection;
struct socket;

struct nvb_backlog {
	size_t bound;			/* the sender's: no more memory than this is queued */
	struct list_head node;		/* the lock of the watched list */
	bool flooded;			/* likewise */
};

void nvb_backlog_start(struct nvb_connection *connection);
void nvb_backlog_stop(struct nvb_connection *connection);
void nvb_socket_release(struct socket *socket);

#endif /* NVB_BACKLOG_H */
