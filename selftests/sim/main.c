// SPDX-License-Identifier: GPL-2.0
/*
 * nvsim: a stand-in for nvidia.ko and nvidia-uvm.ko on a machine with no GPU. This file only
 * starts and stops the parts.
 *
 * Locks, outermost first:
 *
 *   mmap_lock
 *     nvsim_lock			clients, objects, files, which GPUs run
 *       nvsim_engine.lock		one GPU's channels
 *         spaces_lock			the list of UVM address spaces
 *           nvsim_space.lock		one of them
 *             event_lock		event registrations and queues
 *
 * Fault handlers take these, so nothing touches user memory while it holds one.
 */
#include <linux/module.h>
#include <linux/sysfs.h>

#include "control.h"
#include "debugfs.h"
#include "file.h"
#include "gpu.h"
#include "proc.h"
#include "uvm.h"

#include <nvUnixVersion.h>

/* NVIDIA's user space and modprobe both take /sys/module/NAME to mean that NAME is loaded. */
static int link_module(const char *name)
{
	struct kobject *self = &THIS_MODULE->mkobj.kobj;

	return sysfs_create_link(self->parent, self, name);
}

static void unlink_module(const char *name)
{
	sysfs_remove_link(THIS_MODULE->mkobj.kobj.parent, name);
}

static int __init nvsim_init(void)
{
	int err;

	err = nvsim_gpus_init();
	if (err)
		return err;
	err = nvsim_files_init();
	if (err)
		goto err_gpus;
	err = nvsim_uvm_init();
	if (err)
		goto err_files;
	err = nvsim_proc_init();
	if (err)
		goto err_uvm;
	err = link_module("nvidia");
	if (err)
		goto err_proc;
	err = link_module("nvidia_uvm");
	if (err)
		goto err_link;
	nvsim_debugfs_init();
	return 0;

err_link:
	unlink_module("nvidia");
err_proc:
	nvsim_proc_exit();
err_uvm:
	nvsim_uvm_exit();
err_files:
	nvsim_files_exit();
err_gpus:
	nvsim_gpus_exit();
	return err;
}

static void __exit nvsim_exit(void)
{
	nvsim_debugfs_exit();
	unlink_module("nvidia_uvm");
	unlink_module("nvidia");
	nvsim_proc_exit();
	nvsim_uvm_exit();
	nvsim_files_exit();
	nvsim_controls_exit();
	nvsim_check_leaks();
	nvsim_gpus_exit();
}

module_init(nvsim_init);
module_exit(nvsim_exit);
MODULE_DESCRIPTION("Simulated NVIDIA driver, for tests");
MODULE_LICENSE("GPL");
MODULE_VERSION(NV_VERSION_STRING);
MODULE_ALIAS("nvidia");
MODULE_ALIAS("nvidia-uvm");
