// SPDX-License-Identifier: GPL-2.0
/*
 * Tells the guest's log when NVIDIA's user space is not of the host's driver version.
 * The programs themselves name at most one of the two. Nothing is refused here.
 */
#include "shim.h"

#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/uaccess.h>

#include "version.h"

#define LIBCUDA		"libcuda.so."
#define VERSION_SIZE	64

/* NV_ESC_CHECK_VERSION_STR's argument. */
struct nv_version {
	u32 mode;
	u32 reply;
	char text[VERSION_SIZE];
};

static void report(const struct shim_link *link, const char *what, const char *version)
{
	const char *driver = link->welcome->driver_version;
	char name[TASK_COMM_LEN];

	get_task_comm(name, current);
	pr_warn_ratelimited("version mismatch: %*pE has %s %*pE, but the host's driver is %s; install that version's user space here\n",
			    (int)strlen(name), name, what, (int)strnlen(version, VERSION_SIZE),
			    version, driver);
}

/* The host has failed the caller's version check, whose argument is still as it was sent. */
void shim_version_refused(const struct shim_link *link, const void __user *argument, u32 size)
{
	struct nv_version version;

	if (size == sizeof(version) && !copy_from_user(&version, argument, size))
		report(link, "NVIDIA's user space", version.text);
}

/* @version gets 535.261.03 for libcuda.so.535.261.03, and nothing for libcuda.so.1. */
static bool libcuda_version(struct file *file, char *version)
{
	struct name_snapshot snapshot;
	const char *name;
	bool found;

	take_dentry_name_snapshot(&snapshot, file->f_path.dentry);
	name = snapshot.name.name;
	found = str_has_prefix(name, LIBCUDA) && strspn(name + strlen(LIBCUDA), "0123456789") >= 3;
	if (found)
		strscpy(version, name + strlen(LIBCUDA), VERSION_SIZE);
	release_dentry_name_snapshot(&snapshot);
	return found;
}

/* libcuda compares the versions by itself and never sends its own, but its file's name tells. */
void shim_version_check_libcuda(const struct shim_link *link)
{
	VMA_ITERATOR(vmas, current->mm, 0);
	char version[VERSION_SIZE];
	struct vm_area_struct *vma;

	if (!current->mm || mmap_read_lock_killable(current->mm))
		return;
	for_each_vma(vmas, vma)
		if (vma->vm_file && libcuda_version(vma->vm_file, version))
			break;
	mmap_read_unlock(current->mm);
	if (vma && strcmp(version, link->welcome->driver_version))
		report(link, "libcuda", version);
}
