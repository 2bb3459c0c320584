// SPDX-License-Identifier: GPL-2.0
/*
 * Holds a VM to its share of the host's CPU time and kernel memory.
 *
 * Its workers do most of its work. They join its cgroup if it has one, and
 * otherwise weigh less the more of them there are. The rest is done by work
 * items, which no cgroup can hold, so that is rationed.
 */
#include "module.h"

#include <linux/fs.h>
#include <linux/memcontrol.h>
#include <linux/timekeeping.h>

#include "driver.h"
#include "share.h"

/* How much of its ration a VM can save up. */
#define WORK_BURST	(2 * NSEC_PER_SEC)

void nvb_share_init(struct nvb_share *share, struct file *cgroup)
{
	spin_lock_init(&share->work.lock);
	share->cgroup = cgroup ? get_file(cgroup) : NULL;
}

void nvb_share_destroy(struct nvb_share *share)
{
	if (share->cgroup)
		nvb_fput(share->cgroup);
	mem_cgroup_put(share->memcg);
}

/* Moves the calling process, with the rights of the operator who named the cgroup. */
int nvb_share_join(struct nvb_share *share)
{
	loff_t position = 0;
	ssize_t written = share->cgroup ? kernel_write(share->cgroup, "0", 1, &position) : 0;

	return min_t(ssize_t, written, 0);
}

/* @mm is that of a worker that still runs. Work items charge their memory as it would. */
void nvb_share_note_memcg(struct nvb_share *share, struct mm_struct *mm)
{
	if (share->cgroup)
		share->memcg = get_mem_cgroup_from_mm(mm);
}

/* Spends @ns of a ration, and returns the jiffies to wait for that. */
long nvb_ration_spend(struct nvb_ration *ration, u64 ns, u64 burst)
{
	u64 now = ktime_get_ns(), until;

	spin_lock(&ration->lock);
	until = max(ration->paid, now) + ns;
	ration->paid = until;
	spin_unlock(&ration->lock);
	return until > now + burst ? nsecs_to_jiffies(until - now - burst) + 1 : 0;
}

/* Waits until the VM's ration covers @cost. Each waiter has one turn, so no wait is long. */
void nvb_share_pace(struct nvb_share *share, unsigned int cost)
{
	long wait = nvb_ration_spend(&share->work, cost * NSEC_PER_USEC, WORK_BURST);

	if (wait)
		schedule_timeout_idle(wait);
}

/*
 * For a worker's thread that is about to work. Three steps of niceness halve a
 * weight, so up to 256 of a VM's threads weigh about as much as three would.
 */
void nvb_share_weigh(struct nvb_share *share)
{
	int doublings = ilog2(atomic_read(&share->awake) | 2) - 1;

	if (!share->cgroup)
		set_user_nice(current, min(3 * doublings, MAX_NICE));
}
