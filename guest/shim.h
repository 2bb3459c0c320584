/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What all of nvidia-shim.ko shares: its parameters, and its lock order.
 *
 *	mmap_lock
 *	  shim_file.lock
 *	    shim_link.start_lock
 *	  shim_link.map_lock
 *	shim_link.lock
 *	  nvb_stream.lock
 */
#ifndef SHIM_H
#define SHIM_H

#undef pr_fmt
#define pr_fmt(fmt) "nvidia-shim: " fmt

#include <linux/printk.h>
#include <linux/workqueue.h>

extern unsigned int shim_broker_cid;
extern unsigned int shim_broker_port;
extern unsigned int shim_client_id;
extern unsigned int shim_spin_us;
extern bool shim_use_ring;

extern struct workqueue_struct *shim_wq;

#endif /* SHIM_H */
