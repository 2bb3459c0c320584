// SPDX-License-Identifier: GPL-2.0
/*
 * Maps extents of the windows into processes. The guest's page tables only
 * point at the window; what stands there at any moment is the host's business.
 */
#include "shim.h"

#include <linux/slab.h>

#include "../common/cache.h"
#include "../common/compat.h"
#include "device.h"
#include "process.h"
#include "request.h"
#include "window.h"

/* Each VMA that shows a part of it holds a reference, and the file. */
struct extent {
	struct kref kref;
	struct shim_file *file;
	struct shim_process *process;	/* whose worker has it */
	bool managed;			/* it is UVM's */
	u64 offset;			/* in its window */
	unsigned long pfn;		/* of its start, */
	pgoff_t pgoff;			/* which is this page of the file */
	enum nvb_cache cache;
};

static void release(struct kref *kref)
{
	struct extent *extent = container_of(kref, struct extent, kref);

	/* The others last until their file is closed. */
	if (extent->managed)
		shim_give_back(extent->file->link, extent->process, &(struct nvb_header){
			.type = NVB_MSG_RELEASE,
			.target = extent->file->id,
			.arg = extent->offset,
		}, NULL, true);
	shim_process_put(extent->process);
	kfree(extent);
}

static void extent_open(struct vm_area_struct *vma)
{
	kref_get(&((struct extent *)vma->vm_private_data)->kref);
}

static bool at_own_address(const struct vm_area_struct *vma)
{
	return vma->vm_start >> PAGE_SHIFT == vma->vm_pgoff;
}

/* To UVM an munmap() is a free, of a part too. Its VMAs are all in one process. */
static void extent_close(struct vm_area_struct *vma)
{
	struct extent *extent = vma->vm_private_data;

	if (extent->managed && at_own_address(vma) && kref_read(&extent->kref) > 1)
		shim_give_back(extent->file->link, extent->process, &(struct nvb_header){
			.type = NVB_MSG_MUNMAP,
			.size = sizeof(struct nvb_range),
			.target = extent->file->id,
			.arg = extent->offset,
		}, &(struct nvb_range){ vma->vm_start, vma->vm_end - vma->vm_start }, true);
	kref_put(&extent->kref, release);
}

static int extent_mremap(struct vm_area_struct *vma)
{
	return ((struct extent *)vma->vm_private_data)->managed ? -EINVAL : 0;
}

/*
 * remap_pfn_range() and vmf_insert_pfn() would make write-back memory uncached,
 * because it lies in a PCI BAR. So the entries are written by hand.
 */
static int set_entry(pte_t *pte, unsigned long address, void *argument)
{
	const struct vm_area_struct *vma = argument;
	const struct extent *extent = vma->vm_private_data;
	pgoff_t page = vma->vm_pgoff - extent->pgoff + ((address - vma->vm_start) >> PAGE_SHIFT);
	pte_t entry = pfn_pte(extent->pfn + page, nvb_with_cache(vma->vm_page_prot, extent->cache));

	if (pte_none(ptep_get(pte)))
		set_pte_at(vma->vm_mm, address, pte,
			   pte_mkspecial(pte_write(entry) ? pte_mkdirty(entry) : entry));
	return 0;
}

/* Fills a whole page table at a time. That costs the host nothing. */
static vm_fault_t extent_fault(struct vm_fault *vmf)
{
	struct vm_area_struct *vma = vmf->vma;
	const struct extent *extent = vma->vm_private_data;
	struct shim_link *link = extent->file->link;
	unsigned long start = max(vma->vm_start, vmf->address & PMD_MASK);
	unsigned long end = min(vma->vm_end, (vmf->address & PMD_MASK) + PMD_SIZE);
	int err = -ECONNRESET;

	down_read(&link->map_lock);
	if (!READ_ONCE(link->dead) && !READ_ONCE(extent->process->gone))
		err = apply_to_page_range(vma->vm_mm, start, end - start, set_entry, vma);
	up_read(&link->map_lock);
	return err ? vmf_error(err) : VM_FAULT_NOPAGE;
}

static const struct vm_operations_struct extent_ops = {
	.open = extent_open,
	.close = extent_close,
	.mremap = extent_mremap,
	.fault = extent_fault,
};

static bool acceptable(const struct shim_file *file, const struct vm_area_struct *vma)
{
	const vm_flags_t needed = VM_SHARED | VM_READ | VM_WRITE;

	if (file->minor == NVB_MINOR_UVM)
		return at_own_address(vma) && (vma->vm_flags & needed) == needed;
	return !vma->vm_pgoff && (vma->vm_flags & VM_MAYSHARE);
}

/* For the rider of a call that has made a file ready to map. */
void shim_mmap_prepare(struct shim_link *link, const struct nvb_rider *rider, u32 request_id)
{
	struct shim_file *file;

	xa_lock(&link->files);
	file = xa_load(&link->files, rider->mapped);
	if (file) {
		spin_lock_irq(&file->wait.lock);
		file->mapped = *rider;
		file->mapped_by = request_id;
		spin_unlock_irq(&file->wait.lock);
	}
	xa_unlock(&link->files);
}

/* What that rider said holds only until the next request, which could free the memory. */
static bool take_prepared(struct shim_file *file, const struct shim_process *process,
			  struct nvb_mmap *map, u64 *offset)
{
	bool known;

	if (READ_ONCE(file->link->dead) || READ_ONCE(process->gone))
		return false;
	spin_lock_irq(&file->wait.lock);
	known = file->mapped_by && file->mapped_by == READ_ONCE(file->link->last_id) &&
		file->mapped.map.range.size == map->range.size;
	if (known) {
		*map = file->mapped.map;
		*offset = file->mapped.offset;
	}
	file->mapped_by = 0;
	spin_unlock_irq(&file->wait.lock);
	return known;
}

static int ask_host(struct shim_file *file, struct shim_process *process, struct nvb_mmap *map,
		    u64 *offset)
{
	struct nvb_header header = { .type = NVB_MSG_MMAP, .size = sizeof(*map) };
	int err = shim_open_now(file, process);

	header.target = shim_file_id(file);
	err = err ?: shim_call(file->link, process, &header, map);
	if (err == -ENOSPC)
		pr_warn_ratelimited("the window has no room for %llu bytes; add the VM with a larger --window\n",
				    map->range.size);
	else if (err == -ENODEV)
		pr_warn_ratelimited("cannot map without the broker's windows; start the VMM with the output of nvbroker vm args\n");
	*offset = header.arg;
	return err;
}

int shim_mmap(struct file *filp, struct vm_area_struct *vma)
{
	struct shim_file *file = filp->private_data;
	const u64 size = vma->vm_end - vma->vm_start;
	bool managed = file->minor == NVB_MINOR_UVM;
	struct nvb_mmap map = { .range = { managed ? vma->vm_start : 0, size } };
	struct shim_process *process;
	struct extent *extent;
	int err;

	if (!acceptable(file, vma))
		return -EINVAL;
	process = shim_file_process(file);
	if (IS_ERR(process))
		return PTR_ERR(process);
	extent = kzalloc(sizeof(*extent), GFP_KERNEL_ACCOUNT);
	if (!extent)
		return -ENOMEM;
	kref_init(&extent->kref);
	extent->file = file;
	kref_get(&process->kref);
	extent->process = process;

	err = take_prepared(file, process, &map, &extent->offset) ?
	      0 : ask_host(file, process, &map, &extent->offset);
	extent->managed = managed && !err;
	err = err ?: shim_window_locate(map.window, extent->offset, size, &extent->pfn);
	if (err) {
		kref_put(&extent->kref, release);
		return err;
	}
	extent->pgoff = vma->vm_pgoff;
	extent->cache = map.cache;

	/* A write that reached a read-only page on the host would stop the whole VM. */
	vm_flags_mod(vma, VM_IO | VM_PFNMAP | VM_DONTEXPAND | VM_DONTDUMP |
			  (managed ? VM_DONTCOPY : 0),
		     map.flags & NVB_MMAP_WRITABLE ? 0 : VM_WRITE | VM_MAYWRITE);
	vma->vm_page_prot = nvb_with_cache(vm_get_page_prot(vma->vm_flags), extent->cache);
	vma->vm_private_data = extent;
	vma->vm_ops = &extent_ops;
	return 0;
}
