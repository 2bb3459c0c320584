// SPDX-License-Identifier: GPL-2.0
/* The UVM character device: its files, their initialization, and their VMAs. */
#include <linux/file.h>
#include <linux/module.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "compat.h"
#include "debugfs.h"
#include "file.h"
#include "managed.h"
#include "uvm.h"

#include <uvm_linux_ioctl.h>

#define DEVICE_NAME	"nvidia-uvm"

/* Initialization gives a file one of two roles, for good. Both fields are set under nvsim_lock. */
struct uvm_file {
	struct address_space pages;
	struct nvsim_space *space;
	struct file *space_file;	/* this file only keeps that one's mm alive */
};

static const struct file_operations uvm_fops;
static int major;

static struct nvsim_space *space_of(struct file *filp)
{
	struct uvm_file *file = filp->private_data;

	/* Pairs with initialize(). */
	return smp_load_acquire(&file->space);
}

static NV_STATUS initialize(struct uvm_file *file, u64 flags)
{
	struct nvsim_space *space;

	if (file->space)
		return flags == file->space->flags ? NV_OK : NV_ERR_INVALID_ARGUMENT;
	if (file->space_file || flags & ~UVM_INIT_FLAGS_MASK)
		return NV_ERR_INVALID_ARGUMENT;
	space = nvsim_space_create(&file->pages, flags,
				   flags & UVM_INIT_FLAGS_MULTI_PROCESS_SHARING_MODE);
	if (!space)
		return NV_ERR_NO_MEMORY;
	/* Calls read the pointer without nvsim_lock. */
	smp_store_release(&file->space, space);
	return NV_OK;
}

static NV_STATUS claim_mm(struct uvm_file *file, struct file *target)
{
	struct nvsim_space *space = target->f_op == &uvm_fops ? space_of(target) : NULL;

	if (!space)
		return NV_ERR_INVALID_ARGUMENT;
	if (!space->mm)
		return NV_WARN_NOTHING_TO_DO;
	if (file->space || file->space_file)
		return NV_ERR_IN_USE;
	if (space->mm_claimed)
		return NV_ERR_INVALID_STATE;
	if (!mmget_not_zero(space->mm))
		return NV_ERR_PAGE_TABLE_NOT_AVAIL;
	space->mm_claimed = true;
	file->space_file = get_file(target);
	return NV_OK;
}

static NV_STATUS initialize_mm(struct uvm_file *file, int fd)
{
	struct file *target = fget(fd);
	NV_STATUS status;

	if (!target)
		return NV_ERR_INVALID_ARGUMENT;
	status = claim_mm(file, target);
	fput(target);
	return status;
}

static const struct nvsim_uvm_call initialize_call = { NVSIM_UVM_CALL(INITIALIZE) };
static const struct nvsim_uvm_call initialize_mm_call = { NVSIM_UVM_CALL(MM_INITIALIZE) };

static NV_STATUS execute(struct file *filp, const struct nvsim_uvm_call *call, void *params)
{
	struct nvsim_space *space = space_of(filp);
	struct mutex *lock;
	NV_STATUS status;

	if (call->handle && !space)
		return NV_ERR_ILLEGAL_ACTION;
	lock = call->handle && !call->needs_rm ? &space->lock : &nvsim_lock;

	mutex_lock(lock);
	if (call == &initialize_call)
		status = initialize(filp->private_data, ((UVM_INITIALIZE_PARAMS *)params)->flags);
	else if (call == &initialize_mm_call)
		status = initialize_mm(filp->private_data,
				       ((UVM_MM_INITIALIZE_PARAMS *)params)->uvmFd);
	else
		status = call->handle(space, params);
	mutex_unlock(lock);
	return status;
}

/* The number is a bare integer, so it alone says how much is copied. */
static long uvm_ioctl(struct file *filp, unsigned int cmd, unsigned long arg)
{
	void __user *user = (void __user *)arg;
	const struct nvsim_uvm_call *call;
	NV_STATUS status;
	void *params;
	long err;

	nvsim_count(NVSIM_IOCTLS, 1);
	if (cmd == UVM_DEINITIALIZE)
		return 0;
	call = cmd == UVM_INITIALIZE ? &initialize_call :
	       cmd == UVM_MM_INITIALIZE ? &initialize_mm_call : nvsim_uvm_find_call(cmd);
	if (!call) {
		nvsim_trace("UVM call %u: unknown", cmd);
		return -EINVAL;
	}

	params = memdup_user(user, call->size);
	if (IS_ERR(params))
		return PTR_ERR(params);
	status = execute(filp, call, params);
	nvsim_trace("UVM call %u: %#x %*phN", cmd, status, call->size, params);
	*(NV_STATUS *)(params + call->status_offset) = status;
	err = copy_to_user(user, params, call->size) ? -EFAULT : 0;
	kfree(params);
	return err;
}

static u64 vma_size(const struct vm_area_struct *vma)
{
	return vma->vm_end - vma->vm_start;
}

static vm_fault_t no_fault(struct vm_fault *vmf)
{
	return VM_FAULT_SIGBUS;
}

static const struct vm_operations_struct disabled_ops = {
	.fault = no_fault,
};

static void disable_vma(struct vm_area_struct *vma)
{
	unmap_mapping_range(vma->vm_file->f_mapping, PFN_PHYS(vma->vm_pgoff), vma_size(vma), 1);
	vma->vm_ops = &disabled_ops;
}

/* A split divides the range. A copy in another process, or at another address, is dead. */
static void managed_open(struct vm_area_struct *vma)
{
	struct nvsim_space *space = space_of(vma->vm_file);

	if (vma->vm_mm != vma->vm_private_data || vma->vm_start != PFN_PHYS(vma->vm_pgoff)) {
		disable_vma(vma);
		return;
	}
	mutex_lock(&space->lock);
	nvsim_ranges_split(&space->ranges, vma->vm_start, vma_size(vma));
	mutex_unlock(&space->lock);
}

/* A task with no mm is taken to be exiting. In multi-process mode its ranges then outlive it. */
static void managed_close(struct vm_area_struct *vma)
{
	struct nvsim_space *space = space_of(vma->vm_file);
	struct nvsim_range *range;

	mutex_lock(&space->lock);
	range = nvsim_space_exact(space, vma->vm_start, vma_size(vma));
	if (range && !current->mm && !space->mm)
		range->kind = NVSIM_ZOMBIE;
	else
		nvsim_space_release(space, vma->vm_start, vma_size(vma));
	mutex_unlock(&space->lock);
}

static vm_fault_t managed_fault(struct vm_fault *vmf)
{
	struct nvsim_space *space = space_of(vmf->vma->vm_file);
	vm_fault_t result;

	nvsim_hold(NVSIM_HANG_FAULT, vmf->address);
	mutex_lock(&space->lock);
	result = nvsim_managed_fault(space, vmf->vma, vmf->address);
	mutex_unlock(&space->lock);
	return result;
}

static const struct vm_operations_struct managed_ops = {
	.open = managed_open,
	.close = managed_close,
	.fault = managed_fault,
};

static void pool_close(struct vm_area_struct *vma)
{
	struct nvsim_space *space = space_of(vma->vm_file);

	mutex_lock(&space->lock);
	nvsim_range_at(&space->ranges, vma->vm_start)->mapped = false;
	mutex_unlock(&space->lock);
}

/* A pool cannot be split or moved: both VMAs die. In a child, only the child's does. */
static void pool_open(struct vm_area_struct *vma)
{
	struct vm_area_struct *original = vma->vm_private_data;

	vma->vm_ops = &disabled_ops;
	if (vma->vm_mm == original->vm_mm) {
		disable_vma(original);
		pool_close(original);
	}
}

static const struct vm_operations_struct pool_ops = {
	.open = pool_open,
	.close = pool_close,
	.fault = no_fault,
};

static int map_pool(struct nvsim_range *pool, struct vm_area_struct *vma)
{
	unsigned long i;
	int err;

	if (!pool || pool->kind != NVSIM_POOL || pool->mapped)
		return -EADDRINUSE;
	for (i = 0; i < vma_pages(vma); i++) {
		err = vm_insert_page(vma, vma->vm_start + PFN_PHYS(i), pool->memory->pages[i]);
		if (err)
			return err;
	}
	pool->mapped = true;
	vma->vm_ops = &pool_ops;
	vma->vm_private_data = vma;
	return 0;
}

/* Over unused addresses this makes managed memory, with no ioctl. */
static int uvm_mmap(struct file *filp, struct vm_area_struct *vma)
{
	const vm_flags_t needed = VM_SHARED | VM_READ | VM_WRITE;
	struct nvsim_space *space = space_of(filp);
	int err = 0;

	if (!space)
		return -EBADFD;
	if (space->mm && space->mm != current->mm)
		return -EOPNOTSUPP;
	if (vma->vm_start != PFN_PHYS(vma->vm_pgoff) || (vma->vm_flags & needed) != needed)
		return -EINVAL;
	vm_flags_set(vma, VM_MIXEDMAP | VM_DONTEXPAND | VM_DONTCOPY);

	mutex_lock(&space->lock);
	if (nvsim_range_add(&space->ranges, vma->vm_start, vma_size(vma), NVSIM_MANAGED)) {
		vma->vm_ops = &managed_ops;
		vma->vm_private_data = vma->vm_mm;
	} else {
		err = map_pool(nvsim_space_exact(space, vma->vm_start, vma_size(vma)), vma);
	}
	mutex_unlock(&space->lock);
	nvsim_trace("UVM mmap of %#llx at %#lx: %d", vma_size(vma), vma->vm_start, err);
	return err;
}

static int uvm_open(struct inode *inode, struct file *filp)
{
	struct uvm_file *file = kzalloc(sizeof(*file), GFP_KERNEL);

	if (!file)
		return -ENOMEM;
	nvsim_private_mapping(&file->pages, inode, filp);
	filp->private_data = file;
	nvsim_count(NVSIM_FILES, 1);
	return 0;
}

static int uvm_release(struct inode *inode, struct file *filp)
{
	struct uvm_file *file = filp->private_data;

	if (file->space)
		nvsim_space_destroy(file->space);
	if (file->space_file) {
		mmput(space_of(file->space_file)->mm);
		fput(file->space_file);
	}
	filp->f_mapping = inode->i_mapping;
	kfree(file);
	nvsim_count(NVSIM_FILES, -1);
	return 0;
}

static const struct file_operations uvm_fops = {
	.owner = THIS_MODULE,
	.open = uvm_open,
	.release = uvm_release,
	.unlocked_ioctl = uvm_ioctl,
	.compat_ioctl = uvm_ioctl,
	.mmap = uvm_mmap,
};

int nvsim_uvm_init(void)
{
	major = __register_chrdev(0, 0, 1, DEVICE_NAME, &uvm_fops);
	return min(major, 0);
}

void nvsim_uvm_exit(void)
{
	__unregister_chrdev(major, 0, 1, DEVICE_NAME);
}
