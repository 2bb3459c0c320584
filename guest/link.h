/* SPDX-License-Identifier: GPL-2.0 */
/* The connection to the broker. */
#ifndef SHIM_LINK_H
#define SHIM_LINK_H

#include <linux/completion.h>
#include <linux/kref.h>
#include <linux/rwsem.h>
#include <linux/xarray.h>

#include "../common/profile.h"
#include "../common/ring.h"
#include "../common/spin.h"
#include "../common/stream.h"

/* Once dead it stays so. Its files keep it, and a later open makes a new one. */
struct shim_link {
	struct kref kref;
	struct nvb_stream stream;
	struct nvb_packet goodbye;
	struct work_struct receive_work, abort_work, release_work;
	struct completion ended;	/* it is dead, and nothing is mapped through it */
	struct nvb_welcome *welcome;	/* with the GPUs and the profile behind it */
	struct nvb_profile profile;
	struct xarray processes, files, pins;	/* by the host's ids */
	struct mutex start_lock;	/* one process starts at a time */
	struct rw_semaphore map_lock;	/* read to map a page or drop a file */
	DECLARE_BITMAP(hung_up, NVB_MINOR_UVM + 1);	/* nodes, until they open again; atomic */

	struct mutex ram_lock;		/* guards the next three */
	bool low_ram_known, high_ram_known;
	u64 ram_hole;			/* from a high address to its place in the file */

	spinlock_t lock;		/* guards the rest, and the processes' rings */
	bool dead;
	u32 last_gone;			/* a process that died before we knew it */
	u32 sequence;
	u32 last_id;			/* of the request that was sent last */
	DECLARE_BITMAP(used, NVB_MAX_IN_FLIGHT);
	struct shim_request *slots[NVB_MAX_IN_FLIGHT];
	struct list_head backlog;	/* requests that wait for a slot */
	struct list_head spares;	/* requests to use again */
	unsigned int nr_spares;
};

void shim_link_init(void);
void shim_link_exit(void);
struct shim_link *shim_link_get(void);
void shim_link_put(struct shim_link *link);
void shim_link_drop(void);

#endif /* SHIM_LINK_H */
