// SPDX-License-Identifier: GPL-2.0
/* The guest's processes that have a worker on the host. */
#include "shim.h"

#include <linux/fdtable.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "device.h"
#include "process.h"
#include "request.h"
#include "window.h"

#define LINGER	HZ

static void end_lingering(struct work_struct *work);

/* The last process to have closed all its files, with a reference. */
static struct shim_process *lingering;
static DECLARE_DELAYED_WORK(linger_work, end_lingering);

static void release(struct kref *kref)
{
	struct shim_process *process = container_of(kref, struct shim_process, kref);
	struct shim_link *link = process->link;

	if (process->id) {
		xa_erase(&link->processes, process->id);
		nvb_stream_cancel(&link->stream, &process->doorbell);
		shim_give_back(link, NULL, &(struct nvb_header){ .type = NVB_MSG_END,
								 .target = process->id },
			       NULL, false);
	}
	put_pid(process->tgid);
	kfree(process);
	shim_link_put(link);
}

void shim_process_put(struct shim_process *process)
{
	kref_put(&process->kref, release);
}

static void set_lingering(struct shim_process *process)
{
	process = xchg(&lingering, process);
	if (process)
		shim_process_put(process);
}

static void end_lingering(struct work_struct *work)
{
	set_lingering(NULL);
}

static bool may_linger(const struct shim_process *process)
{
	/* Its worker could use that GPU still, even if the process then drops its rights. */
	if (READ_ONCE(process->had_gpu) || READ_ONCE(process->gone))
		return false;
	return process->tgid == task_tgid(current) && !(current->flags & PF_EXITING) &&
	       (shim_window_hints(process->link) & NVB_HINT_PROCESSES);
}

/*
 * Drops a file's reference. libcuda closes its only file and opens another at
 * once, so a process that lives on keeps its worker for a moment.
 */
void shim_process_leave(struct shim_process *process)
{
	if (kref_read(&process->kref) > 1 || !may_linger(process)) {
		shim_process_put(process);
		return;
	}
	set_lingering(process);
	mod_delayed_work(shim_wq, &linger_work, LINGER);
}

void shim_processes_exit(void)
{
	flush_delayed_work(&linger_work);
}

static struct shim_process *find_current(struct shim_link *link)
{
	struct shim_process *process;
	unsigned long id;

	xa_lock(&link->processes);
	xa_for_each(&link->processes, id, process)
		if (process->tgid == task_tgid(current) && kref_get_unless_zero(&process->kref))
			break;
	xa_unlock(&link->processes);
	return process;
}

static int note_gpu(const void *start, struct file *file, unsigned int fd)
{
	const struct shim_file *ours = shim_file_of(file);

	if (ours && ours->minor < NVB_MINOR_CTL)
		((struct nvb_start *)start)->gpus[ours->minor / 64] |= BIT_ULL(ours->minor % 64);
	return 0;
}

static int attach_ring(struct shim_process *process, u64 offset)
{
	struct nvb_ring *ring;

	if (!offset)
		return 0;
	ring = shim_window_ring(offset);
	if (!ring)
		return -EPROTO;
	process->requests.queue = &ring->requests;
	process->replies.queue = &ring->replies;
	return 0;
}

static struct shim_process *start(struct shim_link *link)
{
	struct nvb_header header = { .type = NVB_MSG_START, .size = sizeof(struct nvb_start) };
	struct shim_process *process = kzalloc(sizeof(*process), GFP_KERNEL);
	struct nvb_start start = {
		.pid = task_tgid_nr(current),
		.flags = shim_use_ring ? NVB_START_RING : 0,
	};
	int err;

	if (!process)
		return ERR_PTR(-ENOMEM);
	kref_init(&process->kref);
	kref_get(&link->kref);
	process->link = link;
	process->tgid = get_pid(task_tgid(current));
	nvb_packet_init(&process->doorbell, NULL);
	iterate_fd(current->files, 0, note_gpu, &start);
	process->had_gpu = memchr_inv(start.gpus, 0, sizeof(start.gpus));

	err = shim_call(link, NULL, &header, &start);
	if (!err) {
		process->id = header.target;
		err = attach_ring(process, header.arg) ?:
		      xa_insert(&link->processes, process->id, process, GFP_KERNEL);
	}
	spin_lock(&link->lock);
	if (!err && link->last_gone == process->id)
		err = -ECONNRESET;
	spin_unlock(&link->lock);
	if (!err)
		return process;
	shim_process_put(process);
	return ERR_PTR(err);
}

/* The calling process. It gets a worker if it has none. */
struct shim_process *shim_process_get(struct shim_link *link)
{
	struct shim_process *process = find_current(link);

	if (process)
		return process;
	if (mutex_lock_killable(&link->start_lock))
		return ERR_PTR(-EINTR);
	process = find_current(link) ?: start(link);
	mutex_unlock(&link->start_lock);
	return process;
}

/* NVB_MSG_DOORBELL, or NVB_MSG_GONE. */
void shim_process_notice(struct shim_link *link, u32 id, bool gone)
{
	struct shim_process *process;

	if (gone) {
		spin_lock(&link->lock);
		link->last_gone = max(link->last_gone, id);
		spin_unlock(&link->lock);
	}
	xa_lock(&link->processes);
	process = xa_load(&link->processes, id);
	if (process && !kref_get_unless_zero(&process->kref))
		process = NULL;
	xa_unlock(&link->processes);
	if (!process)
		return;
	shim_requests_collect(process, gone);
	if (gone) {
		pr_warn_ratelimited("the worker of process %d has died on the host\n",
				    pid_nr(process->tgid));
		shim_files_cut_off(link);
	}
	shim_process_put(process);
}
