/* SPDX-License-Identifier: GPL-2.0 */
/* An open /dev/nvidiactl or /dev/nvidiaN. */
#ifndef NVSIM_FILE_H
#define NVSIM_FILE_H

#include <linux/fs.h>

#include "event.h"
#include "mapping.h"

struct nvsim_file {
	struct nvsim_gpu *gpu;			/* NULL for the control node */
	struct address_space pages;		/* its own, so that a revocation finds its VMAs */
	struct nvsim_event_queue events;

	/* nvsim_lock */
	struct list_head link;
	struct file *control;			/* from REGISTER_FD */
	struct nvsim_mmap_context context;
	struct nvsim_export *export;
	u32 *attached_ids;
	size_t attached_count;
};

extern struct list_head nvsim_files;		/* nvsim_lock */

/* The file whose clients a call on @file may use. */
static inline struct nvsim_file *nvsim_acting_file(struct nvsim_file *file)
{
	return file->control ? file->control->private_data : file;
}

struct file *nvsim_fget(int fd, bool control);
bool nvsim_gpu_is_accessible(struct nvsim_gpu *gpu);
void nvsim_private_mapping(struct address_space *pages, struct inode *inode, struct file *filp);
int nvsim_files_init(void);
void nvsim_files_exit(void);

#endif
