/* SPDX-License-Identifier: GPL-2.0 */
/* A VM's hold on the NVIDIA driver: its device files, its GPUs and its profile. */
#ifndef NVB_DRIVER_H
#define NVB_DRIVER_H

#include <linux/fs.h>
#include <linux/mutex.h>

#include "../common/protocol.h"
#include "core/state.h"

struct nvb_vm;

struct nvb_driver {
	/* All are open for as long as the VM exists, which keeps its GPUs started. */
	struct file *control;
	struct file *gpu_files[NVB_MAX_GPUS];	/* by the guest's minor */
	struct file *uvm;		/* NULL if nvidia-uvm is not loaded */
	struct nvb_gpu *gpus;
	unsigned int nr_gpus;
	u64 bar_size;			/* of all of them */
	u64 least_bar;			/* the smallest of their BARs of video memory */

	char version[sizeof(struct nvb_version)];
	const struct nvb_profile *profile;

	/* For our own calls: the address space of a worker that has exited. */
	struct mm_struct *mm;
	struct mutex lock;		/* guards its scratch page */
};

int nvb_driver_open(struct nvb_vm *vm, char *error);
void nvb_driver_close(struct nvb_driver *driver);
int nvb_driver_check_version(struct nvb_driver *driver, char *error);
struct file *nvb_driver_node(const struct nvb_driver *driver, u32 minor);
int nvb_driver_call(struct nvb_driver *driver, struct file *file, unsigned int cmd, void *data,
		    size_t size);
int nvb_driver_read(struct nvb_driver *driver, const char *path, char *text, size_t size);
int nvb_open_node(const char *path, dev_t device, struct file **result, char *error);
void nvb_fput(struct file *file);

#endif /* NVB_DRIVER_H */
