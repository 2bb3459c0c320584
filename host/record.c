// SPDX-License-Identifier: GPL-2.0
/*
 * The device through which root reads a recording of a VM; see
 * Documentation/recording.md. The core's steps go into a buffer of a fixed
 * size. The VM never waits for the reader: if a step does not fit, the
 * recording ends there, and says so.
 */
#include "module.h"

#include <linux/fs.h>
#include <linux/kfifo.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "core/journal.h"
#include "record.h"
#include "vm.h"

/* Waking the reader for each step would slow the guest's calls. */
#define READ_PERIOD	(HZ / 10)
#define WAKE_BYTES	(NVB_RECORDER_MIN_BUFFER / 8)

struct recorder {
	struct list_head node;		/* recorders_lock */
	struct nvb_vm *vm;		/* recorders_lock; no reference, see nvb_record_vm_gone() */
	struct mutex lock;		/* for the start, and the reading end of @fifo */
	void *buffer;
	struct kfifo fifo;
	wait_queue_head_t wait;

	/* The VM's state lock; or recorders_lock, once the journal has stopped. */
	struct nvb_journal journal;
	u32 crc;
	bool ended;
};

/* Those that have a VM. The lock nests inside a recorder's, and outside a state's. */
static LIST_HEAD(recorders);
static DEFINE_MUTEX(recorders_lock);

static void append(struct recorder *recorder, struct nvb_step *step, const void *payload)
{
	nvb_step_seal(step, payload, &recorder->crc);
	kfifo_in(&recorder->fifo, step, sizeof(*step));
	if (step->size)
		kfifo_in(&recorder->fifo, payload, step->size);
}

static void end(struct recorder *recorder, enum nvb_end reason)
{
	if (recorder->ended)
		return;
	append(recorder, &(struct nvb_step){ .type = NVB_STEP_END, .kind = reason }, NULL);
	/* Pairs with recorder_read(), which must see the last step before this. */
	smp_store_release(&recorder->ended, true);
	wake_up_interruptible(&recorder->wait);
}

static bool write_step(struct nvb_journal *journal, struct nvb_step *step, const void *payload)
{
	struct recorder *recorder = container_of(journal, struct recorder, journal);

	/* There is always room for the end. */
	if (kfifo_avail(&recorder->fifo) < 2 * sizeof(*step) + step->size) {
		end(recorder, NVB_END_OVERFLOW);
		return false;
	}
	append(recorder, step, payload);
	if (kfifo_len(&recorder->fifo) >= WAKE_BYTES && wq_has_sleeper(&recorder->wait))
		wake_up_interruptible(&recorder->wait);
	return true;
}

static void detach(struct recorder *recorder, enum nvb_end reason)
{
	lockdep_assert_held(&recorders_lock);
	if (!recorder->vm)
		return;
	nvb_journal_stop(&recorder->vm->state, &recorder->journal);
	recorder->vm = NULL;
	list_del(&recorder->node);
	end(recorder, reason);
}

static void stop(struct recorder *recorder)
{
	mutex_lock(&recorders_lock);
	detach(recorder, NVB_END_STOPPED);
	mutex_unlock(&recorders_lock);
}

/* For a VM whose last reference has gone. A recorder never holds its removal up. */
void nvb_record_vm_gone(struct nvb_vm *vm)
{
	struct recorder *recorder, *next;

	mutex_lock(&recorders_lock);
	list_for_each_entry_safe(recorder, next, &recorders, node)
		if (recorder->vm == vm)
			detach(recorder, NVB_END_VM_GONE);
	mutex_unlock(&recorders_lock);
}

static int attach(struct recorder *recorder, const char *name)
{
	struct nvb_vm *vm = nvb_vm_get_by_name(name);
	int err;

	if (!vm)
		return -ENOENT;
	mutex_lock(&recorders_lock);
	err = nvb_journal_start(&vm->state, &recorder->journal);
	if (!err) {
		recorder->vm = vm;
		list_add(&recorder->node, &recorders);
	}
	mutex_unlock(&recorders_lock);
	nvb_vm_put(vm);
	return err;
}

/* @words are "NAME [BYTES]". */
static int start(struct recorder *recorder, char *words)
{
	struct nvb_recording_header header = NVB_RECORDING_HEADER;
	const char *name = strsep(&words, " ");
	u32 size = NVB_RECORDER_DEFAULT_BUFFER;
	int err;

	if (recorder->buffer || (words && kstrtou32(skip_spaces(words), 10, &size)) ||
	    size < NVB_RECORDER_MIN_BUFFER || size > NVB_RECORDER_MAX_BUFFER ||
	    !is_power_of_2(size))
		return -EINVAL;
	recorder->buffer = __vmalloc(size, GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (!recorder->buffer)
		return -ENOMEM;
	err = kfifo_init(&recorder->fifo, recorder->buffer, size);
	if (!err) {
		kfifo_in(&recorder->fifo, &header, sizeof(header));
		err = attach(recorder, name);
	}
	if (err) {
		vfree(recorder->buffer);
		recorder->buffer = NULL;
	}
	return err;
}

static ssize_t recorder_write(struct file *file, const char __user *from, size_t count,
			      loff_t *position)
{
	struct recorder *recorder = file->private_data;
	char line[NVB_NAME_SIZE + 32] = "", *command;
	int err;

	if (count >= sizeof(line))
		return -EINVAL;
	if (copy_from_user(line, from, count))
		return -EFAULT;
	command = strim(line);
	if (!strcmp(command, "stop")) {
		stop(recorder);
		return count;
	}
	if (!str_has_prefix(command, "start "))
		return -EINVAL;
	if (mutex_lock_interruptible(&recorder->lock))
		return -ERESTARTSYS;
	err = start(recorder, skip_spaces(command + strlen("start ")));
	mutex_unlock(&recorder->lock);
	return err ?: count;
}

static ssize_t recorder_read(struct file *file, char __user *to, size_t count, loff_t *position)
{
	struct recorder *recorder = file->private_data;

	for (;;) {
		/* Pairs with end(). */
		bool ended = smp_load_acquire(&recorder->ended);
		unsigned int copied = 0;
		int err = -EINVAL;

		if (mutex_lock_interruptible(&recorder->lock))
			return -ERESTARTSYS;
		if (recorder->buffer)
			err = kfifo_to_user(&recorder->fifo, to, count, &copied);
		mutex_unlock(&recorder->lock);
		if (copied || err || ended || !count)
			return copied ? (ssize_t)copied : err;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (wait_event_interruptible_timeout(recorder->wait, READ_ONCE(recorder->ended) ||
						     kfifo_len(&recorder->fifo) >= WAKE_BYTES,
						     READ_PERIOD) < 0)
			return -ERESTARTSYS;
	}
}

static int recorder_open(struct inode *inode, struct file *file)
{
	struct recorder *recorder;

	/* A recording holds a tenant's data and the host's physical addresses. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	recorder = kzalloc(sizeof(*recorder), GFP_KERNEL_ACCOUNT);
	if (!recorder)
		return -ENOMEM;
	mutex_init(&recorder->lock);
	init_waitqueue_head(&recorder->wait);
	recorder->journal.write = write_step;
	file->private_data = recorder;
	return stream_open(inode, file);
}

static int recorder_release(struct inode *inode, struct file *file)
{
	struct recorder *recorder = file->private_data;

	stop(recorder);
	vfree(recorder->buffer);
	kfree(recorder);
	return 0;
}

static const struct file_operations recorder_operations = {
	.owner		= THIS_MODULE,
	.open		= recorder_open,
	.release	= recorder_release,
	.read		= recorder_read,
	.write		= recorder_write,
};

static struct miscdevice recorder_device = {
	.minor	= MISC_DYNAMIC_MINOR,
	.name	= NVB_RECORDER_NAME,
	.fops	= &recorder_operations,
	.mode	= 0600,
};

int nvb_record_init(void)
{
	return misc_register(&recorder_device);
}

void nvb_record_exit(void)
{
	misc_deregister(&recorder_device);
}
