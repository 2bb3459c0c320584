/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What all of nvbroker.ko shares: its parameters, and its lock order.
 *
 *	the lock of a VM's configfs directory, a recorder's lock
 *	  the lock of the list of VMs, that of the list of recorders
 *	nvb_worker.pin_lock, nvb_open_file.lock, nvb_driver.lock
 *	  nvb_extent.lock
 *	    a VMM's mmap_lock
 *	      a worker's mmap_lock
 *	        nvb_window.lock
 *	nvb_state.lock, and every spinlock, are innermost.
 */
#ifndef NVB_MODULE_H
#define NVB_MODULE_H

#undef pr_fmt
#define pr_fmt(fmt) "nvbroker: " fmt

#include <linux/printk.h>
#include <linux/workqueue.h>

extern unsigned int nvb_port;
extern unsigned int nvb_uid_base;
extern unsigned int nvb_spin_us;
extern char *nvb_worker_path;

/* For short work that belongs to no VM. */
extern struct workqueue_struct *nvb_wq;

#endif /* NVB_MODULE_H */
