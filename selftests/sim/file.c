// SPDX-License-Identifier: GPL-2.0
/* The character devices of major 195: opening, releasing, and finding them by descriptor. */
#include <linux/fdtable.h>
#include <linux/file.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "debugfs.h"
#include "escape.h"
#include "export.h"
#include "file.h"
#include "gpu.h"
#include "object.h"

#define NVIDIA_MAJOR	195
#define CONTROL_MINOR	255
#define DEVICE_NAME	"nvidia-frontend"

LIST_HEAD(nvsim_files);

static const struct file_operations file_fops;

/* Returns the caller's descriptor @fd if it is the control node, or a GPU's, as asked. */
struct file *nvsim_fget(int fd, bool control)
{
	struct file *filp = fget(fd);
	struct nvsim_file *file;

	if (!filp)
		return NULL;
	file = filp->private_data;
	if (filp->f_op == &file_fops && control == !file->gpu)
		return filp;
	fput(filp);
	return NULL;
}

static int is_node_of(const void *gpu, struct file *filp, unsigned int fd)
{
	struct nvsim_file *file = filp->private_data;

	return filp->f_op == &file_fops && file->gpu == gpu;
}

/* Having the GPU's node in its descriptor table is the caller's proof that it may use the GPU. */
bool nvsim_gpu_is_accessible(struct nvsim_gpu *gpu)
{
	return iterate_fd(current->files, 0, is_node_of, gpu);
}

/* Gives @filp VMAs of its own to unmap, apart from those of other opens of its node. */
void nvsim_private_mapping(struct address_space *pages, struct inode *inode, struct file *filp)
{
	address_space_init_once(pages);
	pages->host = inode;
	pages->a_ops = inode->i_mapping->a_ops;
	filp->f_mapping = pages;
}

static int file_open(struct inode *inode, struct file *filp)
{
	struct nvsim_gpu *gpu = nvsim_gpu_by_minor(iminor(inode));
	struct nvsim_file *file;

	if ((!gpu && iminor(inode) != CONTROL_MINOR) || nvsim_gpu_is_unplugged(gpu))
		return -ENODEV;
	file = kzalloc(sizeof(*file), GFP_KERNEL);
	if (!file)
		return -ENOMEM;
	nvsim_event_queue_init(&file->events);
	filp->private_data = file;

	mutex_lock(&nvsim_lock);
	if (gpu) {
		file->gpu = gpu;
		nvsim_gpu_get(gpu);
		nvsim_private_mapping(&file->pages, inode, filp);
	}
	list_add(&file->link, &nvsim_files);
	mutex_unlock(&nvsim_lock);
	nvsim_count(NVSIM_FILES, 1);
	return 0;
}

/* Reads nothing from current: any thread may drop the last reference. */
static int file_release(struct inode *inode, struct file *filp)
{
	struct nvsim_file *file = filp->private_data;
	size_t i;

	mutex_lock(&nvsim_lock);
	list_del(&file->link);
	nvsim_export_free(file->export);
	nvsim_free_clients(file);
	nvsim_event_queue_destroy(&file->events);
	for (i = 0; i < file->attached_count; i++)
		if (file->attached_ids[i])
			nvsim_gpu_put(nvsim_gpu_by_id(file->attached_ids[i]));
	if (file->gpu)
		nvsim_gpu_put(file->gpu);
	mutex_unlock(&nvsim_lock);

	if (file->control)
		fput(file->control);
	filp->f_mapping = inode->i_mapping;
	kfree(file->attached_ids);
	kfree(file);
	nvsim_count(NVSIM_FILES, -1);
	return 0;
}

static __poll_t file_poll(struct file *filp, poll_table *wait)
{
	struct nvsim_file *file = filp->private_data;

	if (nvsim_gpu_is_unplugged(file->gpu))
		return EPOLLHUP;
	/* The real driver has this quirk: a non-blocking file never wakes its poller. */
	if (!(filp->f_flags & O_NONBLOCK))
		poll_wait(filp, &file->events.wait, wait);
	return nvsim_event_queue_poll(&file->events) ? EPOLLIN | EPOLLPRI : 0;
}

static const struct file_operations file_fops = {
	.owner = THIS_MODULE,
	.open = file_open,
	.release = file_release,
	.unlocked_ioctl = nvsim_escape,
	.compat_ioctl = nvsim_escape,
	.mmap = nvsim_mmap,
	.poll = file_poll,
};

int nvsim_files_init(void)
{
	int err = register_chrdev(NVIDIA_MAJOR, DEVICE_NAME, &file_fops);

	if (err)
		pr_err("cannot have major %d (error %d); is another NVIDIA driver loaded?\n",
		       NVIDIA_MAJOR, err);
	return err;
}

void nvsim_files_exit(void)
{
	unregister_chrdev(NVIDIA_MAJOR, DEVICE_NAME);
}
