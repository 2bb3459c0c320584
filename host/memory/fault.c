// SPDX-License-Identifier: GPL-2.0
/*
 * Faults in a window. They serve KVM the very pages that the driver gave to a
 * worker, and with each the neighbours that the worker has already, as far as
 * the VMM's page table reaches.
 */
#include "../module.h"

#include <linux/sched/mm.h>
#include <asm/memtype.h>

#include "../../common/cache.h"
#include "../../common/compat.h"
#include "extent.h"
#include "window.h"

struct fault {
	struct vm_fault *vmf;
	struct nvb_window *window;
	struct nvb_extent *extent;
	unsigned long sequence;		/* of the extent's notifier */
	struct vm_area_struct *source;	/* the worker's mapping of the page; locked */
};

/* What a window shows at one page. */
struct frame {
	unsigned long pfn;
	struct page *page;		/* with a reference, if it is the driver's memory */
	enum nvb_cache cache;
	bool writable;
};

static struct nvb_extent *extent_at(struct nvb_window *window, pgoff_t index)
{
	return window->closed ? NULL : mtree_load(&window->extents, index);
}

/* In the worker, for the page that is @distance pages from the one that faulted. */
static unsigned long source_address(const struct fault *fault, long distance)
{
	return fault->extent->address + ((fault->vmf->pgoff + distance) << PAGE_SHIFT) -
	       fault->extent->offset;
}

static void unlock_source(struct mm_struct *mm)
{
	up_read(&mm->mmap_lock);
	mmput_async(mm);
}

/* This runs under the VMM's mmap_lock. It finds no source if the worker's mapping has gone. */
static void begin(struct fault *fault)
{
	struct mm_struct *mm = fault->extent->notifier.mm;
	struct vm_area_struct *vma;

	fault->sequence = mmu_interval_read_begin(&fault->extent->notifier);
	if (!mmget_not_zero(mm))
		return;
	down_read_nested(&mm->mmap_lock, SINGLE_DEPTH_NESTING);
	vma = vma_lookup(mm, source_address(fault, 0));
	if (vma && vma->vm_file == fault->extent->file)
		fault->source = vma;
	else
		unlock_source(mm);
}

static void end(struct fault *fault)
{
	if (fault->source)
		unlock_source(fault->source->vm_mm);
	nvb_extent_put(fault->extent);
}

/*
 * Needs the window's lock. If this holds, the worker keeps all its pages of the
 * extent until that is dropped. If not, the access simply faults again.
 */
static bool is_current(const struct fault *fault)
{
	return !fault->window->closed && fault->extent->live && !fatal_signal_pending(current) &&
	       !mmu_interval_read_retry(&fault->extent->notifier, fault->sequence);
}

/* Is that page within the extent, both mappings, and the same page table of the VMM's? */
static bool is_neighbour(const struct fault *fault, long distance)
{
	unsigned long here = fault->vmf->address + distance * PAGE_SIZE;
	unsigned long there = source_address(fault, distance);

	return !((here ^ fault->vmf->address) & PMD_MASK) &&
	       there - fault->extent->address < fault->extent->size &&
	       range_in_vma(fault->vmf->vma, here, here + PAGE_SIZE) &&
	       range_in_vma(fault->source, there, there + PAGE_SIZE);
}

/* The driver marks its system memory VM_IO too, so get_user_pages() refuses it. */
static int follow_io(struct vm_area_struct *vma, unsigned long address, struct frame *frame)
{
	struct follow_pfnmap_args args = { .vma = vma, .address = address };

	if (follow_pfnmap_start(&args))
		return -EAGAIN;
	frame->pfn = args.pfn;
	if (!(vma->vm_flags & VM_PFNMAP)) {
		frame->page = pfn_to_page(args.pfn);
		get_page(frame->page);
	}
	follow_pfnmap_end(&args);
	return 0;
}

/*
 * Finds a page in the worker. Only the one that was touched is faulted in: to
 * fault in managed memory is to take it away from the GPU.
 */
static int follow(const struct fault *fault, long distance, struct frame *frame)
{
	unsigned long address = source_address(fault, distance);
	struct vm_area_struct *vma = fault->source;
	long err;

	*frame = (struct frame){ .cache = fault->extent->cache,
				 .writable = fault->extent->writable };
	if (!vma)
		return -ENOENT;
	if (vma->vm_flags & (VM_IO | VM_PFNMAP)) {
		err = follow_io(vma, address, frame);
		if (!err || distance)
			return err;
		/* After a revocation this wakes the GPU, which can take several faults. */
		return fixup_user_fault(vma->vm_mm, address, FAULT_FLAG_REMOTE, NULL) ?:
		       follow_io(vma, address, frame);
	}
	err = get_user_pages_remote(vma->vm_mm, address, 1,
				    (frame->writable ? FOLL_WRITE : 0) |
				    (distance ? FOLL_NOFAULT : 0), &frame->page, NULL);
	if (err != 1)
		return err ?: -EFAULT;
	frame->pfn = page_to_pfn(frame->page);
	return 0;
}

static void put_frame(const struct frame *frame)
{
	if (frame->page)
		put_page(frame->page);
}

struct protection {
	struct mm_struct *mm;
	pgprot_t prot;
};

static int set_protection(pte_t *pte, unsigned long address, void *argument)
{
	const struct protection *protection = argument;
	pte_t old = ptep_get(pte);

	if (pte_present(old))
		set_pte_at(protection->mm, address, pte, pfn_pte(pte_pfn(old), protection->prot));
	return 0;
}

/* Needs the window's lock. It leaves alone what is there already, and may say -EBUSY. */
static int insert(const struct fault *fault, long distance, const struct frame *frame)
{
	unsigned long address = fault->vmf->address + distance * PAGE_SIZE;
	struct vm_area_struct *vma = fault->vmf->vma;
	vm_flags_t flags = frame->writable ? vma->vm_flags : vma->vm_flags & ~VM_WRITE;
	pgprot_t prot = nvb_with_cache(vm_get_page_prot(flags), frame->cache);

	if (pmd_leaf(*fault->vmf->pmd))
		return -EBUSY;
	if (fault->window->kind == NVB_WINDOW_IO)
		return vm_fault_to_errno(vmf_insert_pfn_prot(vma, address, frame->pfn, prot), 0);

	/*
	 * This takes the VMA's protection, which is read-only because we ask to
	 * hear of writes. Left so, a page that is read first would trap twice.
	 */
	return vm_insert_page(vma, address, pfn_to_page(frame->pfn)) ?:
	       apply_to_page_range(vma->vm_mm, address, PAGE_SIZE, set_protection,
				   &(struct protection){ vma->vm_mm, prot });
}

static int insert_own(const struct fault *fault, struct page *page)
{
	if (!page)
		return -ENOMEM;
	return insert(fault, 0, &(struct frame){ .pfn = page_to_pfn(page), .writable = true });
}

/* Goes on by @step until the worker lacks a page, or one cannot be inserted. */
static void fill_ahead(const struct fault *fault, long step)
{
	struct frame frame;
	long distance;
	int err = 0;

	for (distance = step; !err && is_neighbour(fault, distance); distance += step) {
		err = follow(fault, distance, &frame) ?: insert(fault, distance, &frame);
		put_frame(&frame);
	}
}

/* Each has its own, so that one guest process cannot read what another writes there. */
static struct page *scratch_of(struct nvb_extent *extent)
{
	if (!extent->scratch)
		extent->scratch = alloc_page(GFP_KERNEL_ACCOUNT | __GFP_ZERO);
	return extent->scratch ?: extent->window->scratch;
}

static int serve_extent(struct fault *fault)
{
	struct nvb_window *window = fault->window;
	struct frame frame;
	int missing, err = 0;
	bool later;

	begin(fault);
	missing = follow(fault, 0, &frame);
	/* Scratch in its place would lose the guest's writes. */
	later = missing == -ENOMEM || missing == -EAGAIN;

	mutex_lock(&window->lock);
	if (!later && is_current(fault)) {
		err = missing ? insert_own(fault, scratch_of(fault->extent)) :
				insert(fault, 0, &frame);
		if (!missing && !err) {
			fill_ahead(fault, 1);
			fill_ahead(fault, -1);
		}
	}
	mutex_unlock(&window->lock);
	put_frame(&frame);
	end(fault);

	if (later)
		schedule_timeout_killable(1);
	else if (missing && missing != -ENOENT && !fatal_signal_pending(current))
		pr_warn_ratelimited("%s: the driver gives no page (%pe); the guest sees scratch\n",
				    dev_name(&window->device), ERR_PTR(missing));
	return err;
}

/*
 * After a fault in a VM_PFNMAP mapping KVM looks for the page once, and stops
 * the VM if it is not there: if the GPU is still waking, or the page was just
 * revoked. But it starts over if the fault has dropped the lock.
 */
static bool dropped_lock(struct vm_fault *vmf)
{
	if (!(vmf->vma->vm_flags & VM_PFNMAP) || !fault_flag_allow_retry_first(vmf->flags) ||
	    (vmf->flags & FAULT_FLAG_RETRY_NOWAIT))
		return false;
	release_fault_lock(vmf);
	return true;
}

/* A fault that failed would stop the VM, so a hole shows a scratch page. */
static vm_fault_t window_fault(struct vm_fault *vmf)
{
	struct nvb_window *window = vmf->vma->vm_file->private_data;
	struct fault fault = { .vmf = vmf, .window = window };
	int err;

	if (dropped_lock(vmf))
		return VM_FAULT_RETRY;
	atomic64_inc(&window->faults);

	mutex_lock(&window->lock);
	fault.extent = extent_at(window, vmf->pgoff);
	if (fault.extent && fault.extent->live) {
		kref_get(&fault.extent->kref);
		mutex_unlock(&window->lock);
		err = serve_extent(&fault);
	} else {
		struct page *page = window->scratch;

		if (fault.extent)
			page = scratch_of(fault.extent);
		else if (!window->closed && vmf->pgoff < window->nr_reserved)
			page = nvb_window_page(window, vmf->pgoff);
		err = insert_own(&fault, page);
		mutex_unlock(&window->lock);
	}
	return err && err != -EBUSY ? vmf_error(err) : VM_FAULT_NOPAGE;
}

#ifdef CONFIG_ARCH_SUPPORTS_PMD_PFNMAP
/* Does the worker have one aligned run of BAR pages for all of the VMM's page table? */
static bool find_huge_frame(const struct fault *fault, unsigned long *pfn)
{
	long first = -(long)pte_index(fault->vmf->address), i;
	struct frame frame;

	if (!fault->source || !is_neighbour(fault, first) ||
	    !is_neighbour(fault, first + PTRS_PER_PTE - 1))
		return false;
	for (i = 0; i < PTRS_PER_PTE; i++) {
		if (follow_io(fault->source, source_address(fault, first + i), &frame))
			return false;
		if (!i)
			*pfn = ALIGN_DOWN(frame.pfn, PTRS_PER_PTE);
		if (frame.pfn != *pfn + i)
			return false;
	}
	return true;
}

/* KVM gives the guest pages no larger than the VMM's, and leaves the guest once for each. */
static vm_fault_t window_huge_fault(struct vm_fault *vmf, unsigned int order)
{
	struct nvb_window *window = vmf->vma->vm_file->private_data;
	struct fault fault = { .vmf = vmf, .window = window };
	vm_fault_t result = VM_FAULT_FALLBACK;
	unsigned long pfn;
	bool usable;

	/* A huge page can get the driver's cache type only through PAT's records. */
	if (order != PMD_ORDER || window->kind != NVB_WINDOW_IO || !pat_enabled())
		return result;
	if (dropped_lock(vmf))
		return VM_FAULT_RETRY;

	mutex_lock(&window->lock);
	fault.extent = extent_at(window, vmf->pgoff);
	usable = fault.extent && fault.extent->live && fault.extent->writable;
	if (usable)
		kref_get(&fault.extent->kref);
	mutex_unlock(&window->lock);
	if (!usable)
		return result;

	begin(&fault);
	mutex_lock(&window->lock);
	if (is_current(&fault) && pmd_none(*vmf->pmd) && find_huge_frame(&fault, &pfn)) {
		atomic64_inc(&window->faults);
		result = vmf_insert_pfn_pmd(vmf, pfn, true);
	}
	mutex_unlock(&window->lock);
	end(&fault);
	return result;
}
#endif

/*
 * A write to a page that is mapped read-only. Only a guest's kernel can let one
 * reach a read-only extent, and it stops its own VM by it. Otherwise fault
 * anew, so that only insert() ever makes a page writable.
 */
static vm_fault_t window_mkwrite(struct vm_fault *vmf)
{
	struct nvb_window *window = vmf->vma->vm_file->private_data;
	vm_fault_t result = VM_FAULT_NOPAGE;
	const struct nvb_extent *extent;

	mutex_lock(&window->lock);
	extent = extent_at(window, vmf->pgoff);
	if (extent && extent->live && !extent->writable)
		result = VM_FAULT_SIGBUS;
	else
		nvb_window_unmap(window, (u64)vmf->pgoff << PAGE_SHIFT, PAGE_SIZE);
	mutex_unlock(&window->lock);
	return result;
}

const struct vm_operations_struct nvb_window_vm_ops = {
	.fault = window_fault,
#ifdef CONFIG_ARCH_SUPPORTS_PMD_PFNMAP
	.huge_fault = window_huge_fault,
#endif
	.page_mkwrite = window_mkwrite,
	.pfn_mkwrite = window_mkwrite,
};
