/* SPDX-License-Identifier: GPL-2.0 */
/* Giving a set of PCI functions to VFIO, or taking them back: all of them, or none. */
#ifndef NVBROKER_HANDOVER_H
#define NVBROKER_HANDOVER_H

#include <sys/stat.h>

#include "pool.h"
#include "rebind.h"

struct move {
	struct function function;
	struct binding from, to;
	struct loan before, after;
	struct stat node;	/* its group's in /dev/vfio, as it was; zeros if there was none */
	bool given;		/* to the guest */
	bool keep_ltr;
};

/* The caller sets the first few, and holds lock_host() from before it reads @pool. */
struct handover {
	struct pool *pool;
	const char *name;	/* for messages */
	const char *vm;		/* that starts or stops; NULL for the operator's own */
	const char *owner;	/* who is to open the groups, or NULL */
	bool dry_run;

	struct move *moves;
	size_t count;
};

#define for_each_move(m, handover)	for_each_in(m, (handover)->moves, (handover)->count)

/* These add a function only once. The second adds a GPU and all that goes with it. */
struct move *handover_add(struct handover *handover, const char *address);
void handover_add_gpu(struct handover *handover, const struct gpu *gpu, bool keep_ltr);
void handover_free(struct handover *handover);

/* All that stands in the way, allocated; or NULL. A running nvidia-persistenced does not. */
char *handover_holders(const struct handover *handover);

/* After a success, signals that would end the program stay held. */
enum status handover_bind(struct handover *handover);
enum status handover_unbind(struct handover *handover);

#endif
