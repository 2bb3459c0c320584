// SPDX-License-Identifier: GPL-2.0
/*
 * MAP_MEMORY and mmap(). The two hardly know of each other: UNMAP_MEMORY and a free drop only a
 * record, and leave every VMA alone. One of system memory keeps its pages. One of the BAR keeps
 * its addresses, and shows whatever is put there next.
 */
#include <linux/file.h>
#include <linux/slab.h>

#include "compat.h"
#include "file.h"
#include "gpu.h"
#include "object.h"

struct mapping_record {
	struct list_head link;
	NvP64 address;		/* only ever a key */
	pid_t tgid;
};

static struct mapping_record *find_record(struct nvsim_object *object, NvP64 address)
{
	struct mapping_record *record;

	list_for_each_entry(record, &object->mappings, link)
		if (record->address == address && record->tgid == current->tgid)
			return record;
	return NULL;
}

static void free_record(struct mapping_record *record)
{
	list_del(&record->link);
	kfree(record);
}

void nvsim_forget_mappings(struct nvsim_object *object)
{
	struct mapping_record *record, *next;

	list_for_each_entry_safe(record, next, &object->mappings, link)
		free_record(record);
}

static bool is_device(const struct nvsim_object *object)
{
	return object->class->kind == NVSIM_DEVICE || object->class->kind == NVSIM_SUBDEVICE;
}

/* Memory directly under a client is mapped with the client in the place of a device. */
static NV_STATUS check_device(struct nvsim_object *object, NvHandle handle)
{
	struct nvsim_object *root = &object->client->root, *device;
	bool deviceless = !object->parent || object->parent == root;

	if (deviceless != (handle == root->handle))
		return NV_ERR_INVALID_OBJECT_PARENT;
	if (deviceless)
		return NV_OK;
	device = nvsim_object(object->client, handle);
	if (!device)
		return NV_ERR_OBJECT_NOT_FOUND;
	return is_device(device) ? NV_OK : NV_ERR_INVALID_OBJECT_PARENT;
}

static NV_STATUS check_map(const struct nvsim_memory *memory, const NVOS33_PARAMETERS *args)
{
	u32 access = DRF_VAL(OS33, _FLAGS, _ACCESS, args->flags);

	if (access > NVOS33_FLAGS_ACCESS_WRITE_ONLY ||
	    FLD_TEST_DRF(OS33, _FLAGS, _PERSISTENT, _ENABLE, args->flags))
		return NV_ERR_INVALID_FLAGS;
	if (!memory || memory->location == NVSIM_PINNED)
		return NV_ERR_NOT_SUPPORTED;
	if (memory->read_only && access != NVOS33_FLAGS_ACCESS_READ_ONLY)
		return NV_ERR_INVALID_ARGUMENT;
	if (args->offset >= memory->size)
		return NV_ERR_INVALID_BASE;
	if (!args->length)
		return NV_ERR_INVALID_LIMIT;
	if (FLD_TEST_DRF(OS33, _FLAGS, _SKIP_SIZE_CHECK, _ENABLE, args->flags))
		return NV_ERR_INSUFFICIENT_PERMISSIONS;
	return args->length > memory->size - args->offset ? NV_ERR_INVALID_LIMIT : NV_OK;
}

/* Only system memory is ever mapped read-only, and only if the object is. */
static NV_STATUS set_context(int fd, struct nvsim_memory *memory, u64 offset, u64 length)
{
	struct nvsim_mmap_context context = { .valid = true, .caching = memory->caching };
	struct file *filp = nvsim_fget(fd, !memory->gpu);
	NV_STATUS status = NV_OK;
	struct nvsim_file *file;

	if (!filp)
		return NV_ERR_INVALID_ARGUMENT;
	if (memory->gpu) {
		context.start = nvsim_memory_physical(memory, offset) & PAGE_MASK;
		context.size = PAGE_ALIGN(offset_in_page(offset) + length);
	} else {
		context.start = offset & PAGE_MASK;
		context.memory_id = memory->id;
		context.read_only = memory->read_only;
	}

	file = filp->private_data;
	if (file->context.valid)
		status = NV_ERR_STATE_IN_USE;
	else if (file->gpu != memory->gpu)
		status = NV_ERR_INVALID_ARGUMENT;
	else
		file->context = context;
	fput(filp);
	return status;
}

NV_STATUS nvsim_map(struct nvsim_file *file, NVOS33_PARAMETERS *args, int fd)
{
	struct mapping_record *record;
	struct nvsim_memory *memory;
	struct nvsim_object *object;
	NV_STATUS status;

	args->flags = FLD_SET_DRF(OS33, _FLAGS, _CACHING_TYPE, _DEFAULT, args->flags);
	status = nvsim_find_owned(file, args->hClient, args->hMemory, &object) ?:
		 check_device(object, args->hDevice) ?:
		 check_map(object->memory, args);
	if (status)
		return status;
	memory = object->memory;

	/* A host physical address, which the real driver gives away too. */
	args->pLinearAddress = (NvP64)nvsim_memory_physical(memory, args->offset);
	if (memory->location == NVSIM_VIDEO) {
		args->flags = FLD_SET_DRF(OS33, _FLAGS, _MAPPING, _REFLECTED, args->flags);
		args->flags = FLD_SET_DRF(OS33, _FLAGS, _CACHING_TYPE, _WRITECOMBINED, args->flags);
		nvsim_video_dirty(memory->gpu, memory->offset + args->offset, args->length);
	} else if (memory->location == NVSIM_SYSTEM) {
		args->flags = FLD_SET_DRF(OS33, _FLAGS, _MAPPING, _DIRECT, args->flags);
	}

	/* Holding the client's file is not enough here: it must be the process that made it. */
	if (object->client->owner.tgid != current->tgid)
		return NV_ERR_INVALID_CLIENT;

	record = kmalloc(sizeof(*record), GFP_KERNEL);
	if (!record)
		return NV_ERR_NO_MEMORY;
	status = set_context(fd, memory, args->offset, args->length);
	if (status) {
		kfree(record);
		return status;
	}
	record->address = args->pLinearAddress;
	record->tgid = current->tgid;
	list_add_tail(&record->link, &object->mappings);
	return NV_OK;
}

NV_STATUS nvsim_unmap(struct nvsim_file *file, NVOS34_PARAMETERS *args)
{
	struct mapping_record *record;
	struct nvsim_object *object;
	NV_STATUS status;

	status = nvsim_find_owned(file, args->hClient, args->hMemory, &object) ?:
		 check_device(object, args->hDevice);
	if (status)
		return status;
	record = find_record(object, args->pLinearAddress);
	if (!record)
		return NV_ERR_OBJECT_NOT_FOUND;
	free_record(record);
	return NV_OK;
}

/* The real driver does not ask whose client this is. */
NV_STATUS nvsim_update_mapping(NVOS56_PARAMETERS *args)
{
	struct nvsim_object *device, *object;
	struct mapping_record *record;
	NV_STATUS status;

	status = nvsim_find(args->hClient, args->hDevice, &device);
	if (status)
		return status;
	if (!is_device(device))
		return NV_ERR_INVALID_OBJECT_HANDLE;
	object = nvsim_object(device->client, args->hMemory);
	record = object ? find_record(object, args->pOldCpuAddress) : NULL;
	if (!record)
		return NV_ERR_OBJECT_NOT_FOUND;
	record->address = args->pNewCpuAddress;
	return NV_OK;
}

static void vma_open(struct vm_area_struct *vma)
{
	nvsim_memory_get(vma->vm_private_data);
}

static void vma_close(struct vm_area_struct *vma)
{
	nvsim_memory_put(vma->vm_private_data);
}

/* Refills a whole VMA after a revocation. The far part of a split one cannot be refilled. */
static vm_fault_t vma_fault(struct vm_fault *vmf)
{
	struct vm_area_struct *vma = vmf->vma;
	struct nvsim_file *file = vma->vm_file->private_data;
	unsigned long pfn = PHYS_PFN(file->context.start);
	vm_fault_t result = VM_FAULT_NOPAGE;
	unsigned long address;

	if (vma->vm_pgoff || !file->gpu)
		return VM_FAULT_SIGBUS;
	for (address = vma->vm_start; address < vma->vm_end && result == VM_FAULT_NOPAGE;
	     address += PAGE_SIZE)
		result = vmf_insert_pfn(vma, address, pfn++);
	return result;
}

/* For debuggers. Registers cannot be reached this way. */
static int vma_access(struct vm_area_struct *vma, unsigned long address, void *buffer, int length,
		      int write)
{
	struct nvsim_file *file = vma->vm_file->private_data;
	u64 at = file->context.start + PFN_PHYS(vma->vm_pgoff) + address - vma->vm_start;
	void *bytes = NULL;

	if (write && file->context.read_only)
		return -EACCES;
	if (!file->gpu)
		bytes = nvsim_memory_access(vma->vm_private_data, at, write);
	else if (at - file->gpu->video_base < file->gpu->video_size)
		bytes = file->gpu->video + (at - file->gpu->video_base);
	if (!bytes)
		return -EINVAL;

	length = min_t(int, length, PAGE_SIZE - offset_in_page(address));
	memcpy(write ? bytes : buffer, write ? buffer : bytes, length);
	return length;
}

static const struct vm_operations_struct vma_ops = {
	.open = vma_open,
	.close = vma_close,
	.fault = vma_fault,
	.access = vma_access,
};

static int map_bar(struct vm_area_struct *vma, const struct nvsim_mmap_context *context)
{
	if (vma->vm_end - vma->vm_start != context->size)
		return -ENXIO;
	if (io_remap_pfn_range(vma, vma->vm_start, PHYS_PFN(context->start), context->size,
			       vma->vm_page_prot))
		return -EAGAIN;
	return 0;
}

/* The length is bounded by the end of the memory, not by what MAP_MEMORY was asked for. */
static int map_pages(struct vm_area_struct *vma, const struct nvsim_mmap_context *context)
{
	struct nvsim_memory *memory = nvsim_memory_by_id(context->memory_id);
	unsigned long first = PHYS_PFN(context->start), i;
	int err = 0;

	if (WARN_ONCE(!memory, "nvsim: the real driver would map freed memory here\n"))
		return -EINVAL;
	if (vma_pages(vma) > memory->page_count - first)
		err = -ERANGE;
	for (i = 0; !err && i < vma_pages(vma); i++)
		if (vm_insert_page(vma, vma->vm_start + PFN_PHYS(i), memory->pages[first + i]))
			err = -EAGAIN;
	if (err) {
		nvsim_memory_put(memory);
		return err;
	}
	vma->vm_private_data = memory;
	vm_flags_set(vma, VM_IO | VM_LOCKED | VM_DONTEXPAND | VM_DONTDUMP);
	return 0;
}

int nvsim_mmap(struct file *filp, struct vm_area_struct *vma)
{
	struct nvsim_file *file = filp->private_data;
	struct nvsim_mmap_context context;
	bool exported;
	int err;

	mutex_lock(&nvsim_lock);
	context = file->context;
	exported = file->export;
	mutex_unlock(&nvsim_lock);
	if (exported || !context.valid || vma->vm_pgoff)
		return -EINVAL;
	/* Not an errno. The real driver does this too, and mmap() gives it as an address. */
	if (nvsim_gpu_is_unplugged(file->gpu))
		return NV_ERR_GPU_IS_LOST;

	if (context.caching == NVSIM_UNCACHED)
		vma->vm_page_prot = pgprot_noncached(vma->vm_page_prot);
	else if (context.caching == NVSIM_WRITE_COMBINED)
		vma->vm_page_prot = pgprot_writecombine(vma->vm_page_prot);
	err = file->gpu ? map_bar(vma, &context) : map_pages(vma, &context);
	if (err)
		return err;

	/* Silently, and after the pages went in: as in the real driver, those stay writable. */
	if (context.read_only) {
		vma->vm_page_prot = __pgprot(pgprot_val(vma->vm_page_prot) & ~_PAGE_RW);
		vm_flags_clear(vma, VM_WRITE | VM_MAYWRITE);
	}
	vma->vm_ops = &vma_ops;
	return 0;
}

/* What the real driver does before it powers an idle GPU down. */
void nvsim_revoke_mappings(void)
{
	struct nvsim_file *file;

	mutex_lock(&nvsim_lock);
	list_for_each_entry(file, &nvsim_files, link)
		if (file->gpu)
			unmap_mapping_range(&file->pages, 0, 0, 1);
	mutex_unlock(&nvsim_lock);
}
