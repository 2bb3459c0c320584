/* SPDX-License-Identifier: GPL-2.0 */
/* Holds a VM to a ration of the lines that the driver writes in the host's log. */
#ifndef NVB_LOG_H
#define NVB_LOG_H

#include <linux/uidgid.h>

#include "share.h"

struct nvb_vm;

struct nvb_log {
	struct hlist_node node;		/* the lock of the table of logs, and RCU */
	kuid_t uid;			/* of its workers */
	atomic_t lines;			/* that are not yet taken from the ration */
	pid_t last_writer;		/* the worker that wrote the last of them */
	bool overdrawn;			/* when the ration was last looked at */
	int warned;
	struct nvb_ration ration;
};

void nvb_log_init(struct nvb_vm *vm);
void nvb_log_destroy(struct nvb_vm *vm);
int nvb_log_pace(struct nvb_vm *vm);

/* If so, a worker calls nvb_log_pace() before it calls the driver. */
static inline bool nvb_log_owes(const struct nvb_log *log)
{
	return unlikely(atomic_read(&log->lines) || READ_ONCE(log->overdrawn));
}

#endif /* NVB_LOG_H */
