// SPDX-License-Identifier: GPL-2.0
/*
 * A window: a sparse file that a VMM maps as a device's memory. fault.c serves
 * KVM its pages.
 *
 * KVM takes BAR pages only from a VM_PFNMAP mapping, and before Linux 6.13 it
 * refuses the tails of compound pages there. Hence two kinds of window.
 */
#include "../module.h"

#include <linux/magic.h>
#include <linux/module.h>
#include <linux/pagemap.h>
#include <linux/pseudo_fs.h>
#include <linux/slab.h>

#include "../../common/compat.h"
#include "../vm.h"
#include "window.h"

#define NR_MINORS	((NVB_MAX_VMS + 1) * NVB_WINDOW_COUNT)
#define WINDOW_FS_MAGIC	0x6e766277

static dev_t first_device;
static struct vfsmount *window_mount;
static atomic_t nr_windows;

int nvb_windows_held(void)
{
	return atomic_read(&nr_windows);
}

/* A page of the reserved part. It stays until the window is released. */
struct page *nvb_window_page(struct nvb_window *window, pgoff_t index)
{
	struct page *page = READ_ONCE(window->pages[index]), *old;

	if (page)
		return page;
	page = alloc_page(GFP_KERNEL_ACCOUNT | __GFP_ZERO);
	if (!page)
		return NULL;
	old = cmpxchg(&window->pages[index], NULL, page);
	if (old)
		__free_page(page);
	return old ?: page;
}

static int copy(struct nvb_window *window, u32 offset, void *data, size_t size, bool write)
{
	while (size) {
		size_t step = min(size, PAGE_SIZE - offset_in_page(offset));
		struct page *page = nvb_window_page(window, offset >> PAGE_SHIFT);
		void *shared;

		if (!page)
			return -ENOMEM;
		shared = page_address(page) + offset_in_page(offset);
		memcpy(write ? shared : data, write ? data : shared, step);
		offset += step;
		data += step;
		size -= step;
	}
	/* The guest can change the page at any time, so it must not be read again. */
	barrier();
	return 0;
}

int nvb_window_read(struct nvb_window *window, u32 offset, void *data, size_t size)
{
	return copy(window, offset, data, size, false);
}

int nvb_window_write(struct nvb_window *window, u32 offset, const void *data, size_t size)
{
	return copy(window, offset, (void *)data, size, true);
}

/* Takes pages from the VMM, and so from the guest. The caller holds the lock. */
void nvb_window_unmap(struct nvb_window *window, u64 offset, u64 size)
{
	unmap_mapping_range(window->inode->i_mapping, offset, size, 1);
}

static int window_mmap(struct file *file, struct vm_area_struct *vma)
{
	struct nvb_window *window = file->private_data;
	pgoff_t pages = window->size >> PAGE_SHIFT;

	if (!(vma->vm_flags & VM_SHARED)) {
		pr_warn_ratelimited("%s: a window must be mapped shared; give the VMM share=on\n",
				    dev_name(&window->device));
		return -EINVAL;
	}
	if (vma->vm_pgoff > pages || vma_pages(vma) > pages - vma->vm_pgoff)
		return -EINVAL;
	vm_flags_mod(vma, VM_DONTEXPAND | VM_DONTDUMP | VM_DONTCOPY |
			  (window->kind == NVB_WINDOW_IO ? VM_PFNMAP | VM_IO : VM_MIXEDMAP), 0);
	vma->vm_ops = &nvb_window_vm_ops;
	return 0;
}

static int window_open(struct inode *inode, struct file *file)
{
	struct nvb_window *window = container_of(inode->i_cdev, struct nvb_window, cdev);
	unsigned long magic = inode->i_sb->s_magic;

	file->private_data = window;
	file->f_mapping = window->inode->i_mapping;
	/* Some VMMs ask fstat() for the size. A disk would store it, and fsck object. */
	if (magic == TMPFS_MAGIC || magic == RAMFS_MAGIC)
		i_size_write(inode, window->size);
	return 0;
}

static loff_t window_llseek(struct file *file, loff_t offset, int whence)
{
	const struct nvb_window *window = file->private_data;

	return fixed_size_llseek(file, offset, whence, window->size);
}

/* The inode's reference to the cdev keeps the window alive. */
static const struct file_operations window_fops = {
	.owner = THIS_MODULE,
	.open = window_open,
	.mmap = window_mmap,
	.llseek = window_llseek,
	.fsync = noop_fsync,
};

static void window_release(struct device *device)
{
	struct nvb_window *window = container_of(device, struct nvb_window, device);
	unsigned long index;

	for (index = 0; index < window->nr_reserved; index++)
		if (window->pages[index])
			put_page(window->pages[index]);
	mtree_destroy(&window->extents);
	if (window->scratch)
		put_page(window->scratch);
	iput(window->inode);
	kvfree(window);
	atomic_dec(&nr_windows);
}

static char *window_devnode(DEVNODE_CONST struct device *device, umode_t *mode)
{
	return kasprintf(GFP_KERNEL, "nvbroker/%s", dev_name(device));
}

static struct class window_class = {
	.name = "nvbroker",
	.devnode = window_devnode,
};

static int fill(struct nvb_window *window, const struct nvb_vm *vm)
{
	struct inode *inode = alloc_anon_inode(window_mount->mnt_sb);
	struct nvb_window_header header = {
		.magic = NVB_WINDOW_MAGIC,
		.version = 1,
		.kind = window->kind,
		.vm_id = vm->config.id,
		.size = window->size,
	};
	struct page *page;

	if (IS_ERR(inode))
		return PTR_ERR(inode);
	window->inode = inode;
	window->scratch = alloc_page(GFP_KERNEL | __GFP_ZERO);
	if (!window->scratch)
		return -ENOMEM;
	if (mtree_insert_range(&window->extents, 0, (NVB_WINDOW_RESERVED >> PAGE_SHIFT) - 1,
			       XA_ZERO_ENTRY, GFP_KERNEL))
		return -ENOMEM;
	memcpy(header.key, vm->key, sizeof(header.key));
	if (window->kind == NVB_WINDOW_MEMORY) {
		header.pool_offset = NVB_POOL_OFFSET;
		header.pool_size = NVB_WINDOW_RESERVED - NVB_POOL_OFFSET;
	}
	page = nvb_window_page(window, 0);
	if (!page)
		return -ENOMEM;
	window->header = page_address(page);
	*window->header = header;
	return 0;
}

struct nvb_window *nvb_window_create(struct nvb_vm *vm, enum nvb_window_kind kind)
{
	size_t reserved = kind == NVB_WINDOW_MEMORY ? NVB_WINDOW_RESERVED >> PAGE_SHIFT : 1;
	struct nvb_window *window = kvzalloc(struct_size(window, pages, reserved), GFP_KERNEL);
	int err;

	if (!window)
		return ERR_PTR(-ENOMEM);
	atomic_inc(&nr_windows);
	window->kind = kind;
	window->size = vm->config.window_size;
	window->nr_reserved = reserved;
	mutex_init(&window->lock);
	mt_init_flags(&window->extents, MT_FLAGS_ALLOC_RANGE);
	device_initialize(&window->device);
	window->device.class = &window_class;
	window->device.release = window_release;
	window->device.devt = first_device + vm->config.id * NVB_WINDOW_COUNT + kind;
	cdev_init(&window->cdev, &window_fops);
	window->cdev.owner = THIS_MODULE;

	err = fill(window, vm) ?:
	      dev_set_name(&window->device, "%s-%s", vm->name,
			   kind == NVB_WINDOW_IO ? "io" : "memory") ?:
	      cdev_device_add(&window->cdev, &window->device);
	if (err) {
		put_device(&window->device);
		return ERR_PTR(err);
	}
	return window;
}

/* From now on a VMM that still maps it sees only the scratch page. */
void nvb_window_close(struct nvb_window *window)
{
	cdev_device_del(&window->cdev, &window->device);
	mutex_lock(&window->lock);
	window->closed = true;
	nvb_window_unmap(window, 0, window->size);
	mutex_unlock(&window->lock);
}

void nvb_window_put(struct nvb_window *window)
{
	put_device(&window->device);
}

static int window_fs_init(struct fs_context *context)
{
	return init_pseudo(context, WINDOW_FS_MAGIC) ? 0 : -ENOMEM;
}

/* It has no owner, or our own mount would keep the module loaded. */
static struct file_system_type window_fs = {
	.name = "nvbroker",
	.init_fs_context = window_fs_init,
	.kill_sb = kill_anon_super,
};

int nvb_windows_init(void)
{
	int err;

	window_mount = kern_mount(&window_fs);
	if (IS_ERR(window_mount))
		return PTR_ERR(window_mount);
	err = alloc_chrdev_region(&first_device, 0, NR_MINORS, "nvbroker");
	if (err)
		goto out_mount;
	err = class_register(&window_class);
	if (err)
		goto out_region;
	return 0;

out_region:
	unregister_chrdev_region(first_device, NR_MINORS);
out_mount:
	kern_unmount(window_mount);
	return err;
}

void nvb_windows_exit(void)
{
	class_unregister(&window_class);
	unregister_chrdev_region(first_device, NR_MINORS);
	kern_unmount(window_mount);
}
