/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A well-behaved guest process, spoken for over the wire protocol: a connection
 * with a worker, a file and a client. Functions return what those of rm.h do.
 */
#ifndef SELFTESTS_VISIT_H
#define SELFTESTS_VISIT_H

#include "peer.h"
#include "rm.h"

/* The broker uses a guest's pointer only to see whether there is a buffer. */
#define VISIT_PRESENT ((void *)1)

struct visit {
	struct peer peer;
	__u32 ctl;
	NvHandle client;
};

/* @address is a Unix socket's path, or "vsock" for root in a guest. */
int visit_connect(struct visit *visit, const char *address);

/* Opens nvidiactl and allocates a client, once the connection has a process. */
int visit_open(struct visit *visit);

/* Connects, greets, starts a process and does visit_open(). */
int visit_begin(struct visit *visit, const char *address);

/* Hangs up. It follows every visit_connect(), even one that failed. */
void visit_end(struct visit *visit);

/* @params are sent, and overwritten by the reply's. */
int visit_alloc(struct visit *visit, __u32 file, NvHandle parent, NvHandle object, NvU32 class,
		void *params, size_t size);
int visit_control(struct visit *visit, NvHandle object, NvU32 command, void *params, size_t size);

/* These are like rm_alloc_deviceless(), rm_free() and rm_ping(). */
int visit_alloc_page(struct visit *visit, NvHandle memory);
int visit_free(struct visit *visit, NvHandle object);
int visit_ping(struct visit *visit);

#endif
