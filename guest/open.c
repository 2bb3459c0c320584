// SPDX-License-Identifier: GPL-2.0
/*
 * Opens a file's twin on the host. If nothing suggests that this would fail, it
 * is deferred, and rides with the first call that names the file. So does the
 * NV_ESC_REGISTER_FD with which NVIDIA's libraries follow each open of a GPU.
 */
#include "shim.h"

#include <linux/file.h>

#include "../common/nvidia.h"
#include "device.h"
#include "process.h"
#include "request.h"
#include "window.h"

/* For each process. The host's hint promises room for only so many. */
#define MAX_DEFERRED	8

static bool would_open(const struct shim_file *file)
{
	u32 hints = shim_window_hints(file->link);

	if (!(hints & NVB_HINT_FILES) || READ_ONCE(file->opener->gone) ||
	    test_bit(file->minor, file->link->hung_up))
		return false;
	if (file->minor == NVB_MINOR_UVM)
		return hints & NVB_HINT_UVM;
	return file->minor == NVB_MINOR_CTL ||
	       file->minor < min_t(u32, file->link->welcome->nr_gpus, BITS_PER_TYPE(u32));
}

/* For a file that nobody else can see yet. */
int shim_open_start(struct shim_file *file)
{
	struct shim_process *process = file->opener;

	file->deferred = would_open(file) && atomic_add_unless(&process->deferred, 1, MAX_DEFERRED);
	if (!file->deferred)
		return shim_open_now(file, process);
	/* To have a GPU's node open is what lets a process use that GPU, through any file. */
	if (file->minor < NVB_MINOR_CTL)
		atomic_or(BIT(file->minor), &process->gpus_opened);
	return 0;
}

/* The driver wants a control file that is not itself registered with another. */
static bool can_control(const struct shim_file *control, const struct shim_file *file)
{
	return control && control->link == file->link && control->minor == NVB_MINOR_CTL &&
	       shim_file_id(control) && !READ_ONCE(control->registered);
}

/* For NV_ESC_REGISTER_FD. Returns true if that would succeed, and now waits with the open. */
bool shim_open_take_registration(struct shim_file *file, int fd)
{
	struct file *control;
	bool taken;

	WRITE_ONCE(file->registered, true);
	if (file->minor >= NVB_MINOR_CTL || shim_file_id(file) || READ_ONCE(file->opener->gone))
		return false;
	control = fget(fd);
	if (!control)
		return false;
	taken = can_control(shim_file_of(control), file) && mutex_trylock(&file->lock);
	if (taken) {
		taken = !file->id && !file->control;
		if (taken)
			file->control = get_file(control);
		mutex_unlock(&file->lock);
	}
	fput(control);
	return taken;
}

static u32 control_id(const struct shim_file *file)
{
	return file->control ? shim_file_id(shim_file_of(file->control)) : 0;
}

/* Needs the file's lock, from here until shim_open_finish() or the call's failure. */
void shim_open_ride(const struct shim_file *file, struct nvb_rider *rider)
{
	rider->flags = NVB_RIDER_OPEN;
	rider->node = file->minor;
	rider->control = control_id(file);
}

/* The open waits no longer: it has been made, or the file is going. */
void shim_open_forget(struct shim_file *file)
{
	if (file->deferred)
		atomic_dec(&file->opener->deferred);
	if (file->control)
		fput(file->control);
	file->deferred = false;
	file->control = NULL;
}

/* The host has opened the twin. Needs the file's lock; the id is kept in any case. */
int shim_open_finish(struct shim_file *file, u32 id)
{
	int err = xa_insert(&file->link->files, id, file, GFP_KERNEL | __GFP_NOFAIL);

	/* Pairs with shim_file_id(). */
	smp_store_release(&file->id, id);
	shim_open_forget(file);
	return err;
}

static int send_registration(struct shim_file *file, struct shim_process *process, u32 id)
{
	u32 payload[2] = { control_id(file) };
	int err = shim_call(file->link, process, &(struct nvb_header){
		.type = NVB_MSG_IOCTL,
		.size = sizeof(payload),
		.target = id,
		.arg = NVB_IOCTL_ARG(NV_ESC_REGISTER_FD, sizeof(*payload)),
	}, payload);

	if (err)
		shim_give_back(file->link, process,
			       &(struct nvb_header){ .type = NVB_MSG_CLOSE, .target = id }, NULL,
			       false);
	return err;
}

static int send_open(struct shim_file *file, struct shim_process *process)
{
	struct nvb_header header = { .type = NVB_MSG_OPEN, .arg = file->minor };
	int err = shim_call(file->link, process, &header, NULL);

	if (err)
		return err;
	clear_bit(file->minor, file->link->hung_up);
	if (file->control)
		err = send_registration(file, process, header.target);
	return err ?: shim_open_finish(file, header.target);
}

/* Opens the twin in requests of its own, unless it is open. */
int shim_open_now(struct shim_file *file, struct shim_process *process)
{
	int err;

	if (shim_file_id(file))
		return 0;
	if (mutex_lock_killable(&file->lock))
		return -EINTR;
	err = file->id ? 0 : send_open(file, process);
	mutex_unlock(&file->lock);
	return err;
}
