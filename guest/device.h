/* SPDX-License-Identifier: GPL-2.0 */
/* The device files, and what is open of them. */
#ifndef SHIM_DEVICE_H
#define SHIM_DEVICE_H

#include <linux/fs.h>
#include <linux/wait.h>

#include "link.h"

struct shim_file {
	struct shim_link *link;
	struct address_space *mapping;
	u32 id;				/* 0 while its open is deferred; set under @lock */
	u32 minor;			/* or NVB_MINOR_UVM */
	struct shim_process *opener;
	bool registered;		/* a call has tried to give it a control file */
	struct mutex borrow_lock;	/* guards @borrowers */
	struct list_head borrowers;	/* the other processes that have used it */
	struct mutex lock;		/* guards the next two; held while its open is sent */
	bool deferred;			/* counted in opener->deferred */
	struct file *control;		/* to register it with, when it is opened */

	/* The lock of @wait guards the rest: the extent that a call has made, and events. */
	wait_queue_head_t wait;
	struct nvb_rider mapped;
	u32 mapped_by;			/* that request's id, or 0 */
	u32 pulses, pulses_seen;
	u32 queued, taken;
	bool hung_up;
};

static inline const struct nvb_gpu *shim_gpu(const struct nvb_welcome *welcome, u32 index)
{
	return (const void *)welcome + welcome->size + index * welcome->gpu_size;
}

static inline u32 shim_file_id(const struct shim_file *file)
{
	/* Pairs with shim_open_finish(). */
	return smp_load_acquire(&file->id);
}

/* device.c */
int shim_devices_init(void);
int shim_devices_publish(void);
void shim_devices_exit(void);
void shim_devices_update(const struct nvb_welcome *welcome);

/* file.c */
extern const struct file_operations shim_fops, shim_uvm_fops;
struct shim_file *shim_file_of(const struct file *file);
struct shim_process *shim_file_process(struct shim_file *file);
void shim_file_notice(struct shim_link *link, const struct nvb_header *header);
void shim_files_cut_off(struct shim_link *link);

/* open.c */
int shim_open_start(struct shim_file *file);
bool shim_open_take_registration(struct shim_file *file, int fd);
void shim_open_ride(const struct shim_file *file, struct nvb_rider *rider);
int shim_open_finish(struct shim_file *file, u32 id);
int shim_open_now(struct shim_file *file, struct shim_process *process);
void shim_open_forget(struct shim_file *file);

/* ioctl.c */
long shim_ioctl(struct file *file, unsigned int cmd, unsigned long argument);

/* mmap.c */
void shim_mmap_prepare(struct shim_link *link, const struct nvb_rider *rider, u32 request_id);
int shim_mmap(struct file *file, struct vm_area_struct *vma);

#endif /* SHIM_DEVICE_H */
