/* SPDX-License-Identifier: GPL-2.0 */
/* Holds a VM to its share of the host's CPU time and kernel memory. */
#ifndef NVB_SHARE_H
#define NVB_SHARE_H

#include <linux/sched/mm.h>
#include <linux/spinlock.h>

/* What the work that no worker does is taken to cost, in microseconds. */
#define NVB_COST_NOTICE		20
#define NVB_COST_REQUEST	100
#define NVB_COST_PROCESS	5000
#define NVB_COST_CONNECTION	10000

struct nvb_ration {
	spinlock_t lock;		/* guards @paid */
	u64 paid;			/* the time up to which it is spent */
};

struct nvb_share {
	struct file *cgroup;		/* its cgroup.procs, or NULL */
	struct mem_cgroup *memcg;	/* of that cgroup, once a worker has joined it */
	atomic_t awake;			/* threads of its workers */
	struct nvb_ration work;
};

long nvb_ration_spend(struct nvb_ration *ration, u64 ns, u64 burst);
void nvb_share_init(struct nvb_share *share, struct file *cgroup);
void nvb_share_destroy(struct nvb_share *share);
int nvb_share_join(struct nvb_share *share);
void nvb_share_note_memcg(struct nvb_share *share, struct mm_struct *mm);
void nvb_share_pace(struct nvb_share *share, unsigned int cost);
void nvb_share_weigh(struct nvb_share *share);

#endif /* NVB_SHARE_H */
