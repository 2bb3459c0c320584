// SPDX-License-Identifier: GPL-2.0
/* An open device file: its twin on the host, the processes that use it, its events. */
#include "shim.h"

#include <linux/mm.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "device.h"
#include "process.h"
#include "request.h"
#include "version.h"

/* A process that got the file by fork, or over a socket. */
struct borrower {
	struct list_head node;
	struct shim_process *process;
};

struct shim_file *shim_file_of(const struct file *file)
{
	return file->f_op == &shim_fops || file->f_op == &shim_uvm_fops ? file->private_data : NULL;
}

static void drop_borrower(struct borrower *borrower)
{
	list_del(&borrower->node);
	shim_process_put(borrower->process);
	kfree(borrower);
}

static struct shim_process *find_borrower(struct shim_file *file)
{
	struct borrower *borrower, *next;

	list_for_each_entry_safe(borrower, next, &file->borrowers, node) {
		if (borrower->process->tgid == task_tgid(current))
			return borrower->process;
		/* It closed the file first and exited later, so we never heard. */
		if (!pid_has_task(borrower->process->tgid, PIDTYPE_TGID))
			drop_borrower(borrower);
	}
	return NULL;
}

/* The calling process, which is about to use the file. */
static struct shim_process *get_user_of(const struct shim_file *file)
{
	struct shim_process *process = shim_process_get(file->link);

	if (!IS_ERR(process) && file->minor < NVB_MINOR_CTL)
		WRITE_ONCE(process->had_gpu, true);
	return process;
}

static struct shim_process *add_borrower(struct shim_file *file)
{
	struct borrower *borrower = kmalloc(sizeof(*borrower), GFP_KERNEL_ACCOUNT);
	struct shim_process *process;

	if (!borrower)
		return ERR_PTR(-ENOMEM);
	process = get_user_of(file);
	if (IS_ERR(process)) {
		kfree(borrower);
		return process;
	}
	borrower->process = process;
	list_add(&borrower->node, &file->borrowers);
	return process;
}

/* The calling process. The file keeps it for as long as it runs. */
struct shim_process *shim_file_process(struct shim_file *file)
{
	struct shim_process *process;

	if (file->opener->tgid == task_tgid(current))
		return file->opener;
	if (mutex_lock_killable(&file->borrow_lock))
		return ERR_PTR(-EINTR);
	process = find_borrower(file) ?: add_borrower(file);
	mutex_unlock(&file->borrow_lock);
	return process;
}

static void destroy(struct shim_file *file)
{
	struct shim_link *link = file->link;
	struct borrower *borrower, *next;

	if (file->id) {
		down_read(&link->map_lock);
		xa_erase(&link->files, file->id);
		up_read(&link->map_lock);
		shim_give_back(link, file->opener, &(struct nvb_header){ .type = NVB_MSG_CLOSE,
									 .target = file->id },
			       NULL, true);
	}
	list_for_each_entry_safe(borrower, next, &file->borrowers, node)
		drop_borrower(borrower);
	shim_open_forget(file);
	if (file->opener)
		shim_process_leave(file->opener);
	shim_link_put(link);
	kfree(file);
}

static int open_twin(struct shim_file *file)
{
	struct shim_process *process = get_user_of(file);

	if (IS_ERR(process))
		return PTR_ERR(process);
	file->opener = process;
	return shim_open_start(file);
}

static int shim_open(struct inode *inode, struct file *filp)
{
	struct shim_link *link = shim_link_get();
	struct shim_file *file;
	int err;

	if (IS_ERR(link))
		return PTR_ERR(link);
	file = kzalloc(sizeof(*file), GFP_KERNEL_ACCOUNT);
	if (!file) {
		shim_link_put(link);
		return -ENOMEM;
	}
	file->link = link;
	file->mapping = filp->f_mapping;
	file->minor = filp->f_op == &shim_uvm_fops ? NVB_MINOR_UVM : iminor(inode);
	mutex_init(&file->lock);
	mutex_init(&file->borrow_lock);
	INIT_LIST_HEAD(&file->borrowers);
	init_waitqueue_head(&file->wait);

	err = open_twin(file);
	if (err) {
		destroy(file);
		return err;
	}
	filp->private_data = file;
	if (!xchg(&file->opener->libcuda_checked, true))
		shim_version_check_libcuda(link);
	return 0;
}

/* A child that exits must not keep its worker for as long as its parent has the file. */
static int shim_flush(struct file *filp, fl_owner_t owner)
{
	struct shim_file *file = filp->private_data;
	struct borrower *borrower, *next;

	if (!(current->flags & PF_EXITING) || atomic_read(&current->signal->live))
		return 0;
	mutex_lock(&file->borrow_lock);
	list_for_each_entry_safe(borrower, next, &file->borrowers, node)
		if (borrower->process->tgid == task_tgid(current))
			drop_borrower(borrower);
	mutex_unlock(&file->borrow_lock);
	return 0;
}

static int shim_release(struct inode *inode, struct file *filp)
{
	destroy(filp->private_data);
	return 0;
}

/* As in the driver: ready while events are queued, and once for one without data. */
static __poll_t shim_poll(struct file *filp, poll_table *table)
{
	struct shim_file *file = filp->private_data;
	__poll_t ready = 0;

	poll_wait(filp, &file->wait, table);
	/* Only a file that the host has is woken when the link dies. */
	if (!shim_file_id(file) && shim_open_now(file, file->opener))
		return EPOLLHUP;
	spin_lock_irq(&file->wait.lock);
	if (file->hung_up || READ_ONCE(file->link->dead))
		ready = EPOLLHUP;
	else if (file->pulses != file->pulses_seen || (s32)(file->queued - file->taken) > 0)
		ready = EPOLLIN | EPOLLPRI;
	file->pulses_seen = file->pulses;
	spin_unlock_irq(&file->wait.lock);
	return ready;
}

/* NVB_MSG_EVENT, or the reply of an ioctl that took an event. */
void shim_file_notice(struct shim_link *link, const struct nvb_header *header)
{
	struct shim_file *file;

	xa_lock(&link->files);
	file = xa_load(&link->files, header->target);
	if (file) {
		spin_lock_irq(&file->wait.lock);
		if (header->type == NVB_MSG_EVENT) {
			file->pulses = lower_32_bits(header->arg);
			file->queued = upper_32_bits(header->arg);
			file->hung_up = header->flags & NVB_FLAG_HANGUP;
			if (file->hung_up)
				set_bit(file->minor, link->hung_up);
		} else {
			file->taken++;
		}
		spin_unlock_irq(&file->wait.lock);
		if (header->type == NVB_MSG_EVENT)
			wake_up_all(&file->wait);
	}
	xa_unlock(&link->files);
}

/*
 * Makes every mapping fault again, which fails if its link or its worker is dead.
 * The next link will give the same extents to other processes.
 */
void shim_files_cut_off(struct shim_link *link)
{
	struct shim_file *file;
	struct xarray done;
	unsigned long id;

	xa_init(&done);
	down_write(&link->map_lock);
	xa_for_each(&link->files, id, file) {
		/* All files of one node share it. */
		if (xa_insert(&done, (unsigned long)file->mapping, file, GFP_KERNEL) != -EBUSY)
			unmap_mapping_range(file->mapping, 0, 0, 1);
		wake_up_all(&file->wait);
		cond_resched();
	}
	up_write(&link->map_lock);
	xa_destroy(&done);
}

const struct file_operations shim_fops = {
	.owner = THIS_MODULE,
	.open = shim_open,
	.flush = shim_flush,
	.release = shim_release,
	.unlocked_ioctl = shim_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.mmap = shim_mmap,
	.poll = shim_poll,
};

const struct file_operations shim_uvm_fops = {
	.owner = THIS_MODULE,
	.open = shim_open,
	.flush = shim_flush,
	.release = shim_release,
	.unlocked_ioctl = shim_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.mmap = shim_mmap,
};
