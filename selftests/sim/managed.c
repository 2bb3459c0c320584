// SPDX-License-Identifier: GPL-2.0
/*
 * Managed memory, whose pages move to whoever touches them. A page is in one place only, so a
 * mapping that misses a migration shows stale data.
 *
 * An entry of space->managed is absent for a page that was never touched, a struct page for one in
 * system memory, and a value for one in video memory. System pages are parts of compound pages,
 * and each entry holds a reference of its own.
 */
#include "debugfs.h"
#include "managed.h"
#include "space.h"

/* What a fault moves. */
#define BLOCK_BYTES	SZ_64K

static void *video_entry(struct nvsim_gpu *gpu, u64 offset)
{
	return xa_mk_value(offset | gpu->index);
}

/* NULL for system memory. */
static struct nvsim_gpu *entry_gpu(void *entry)
{
	return xa_is_value(entry) ? &nvsim_gpus[offset_in_page(xa_to_value(entry))] : NULL;
}

static u64 entry_offset(void *entry)
{
	return xa_to_value(entry) & PAGE_MASK;
}

static void *entry_bytes(void *entry, bool write)
{
	struct nvsim_gpu *gpu = entry_gpu(entry);

	if (!gpu)
		return page_address((struct page *)entry);
	if (write)
		nvsim_video_dirty(gpu, entry_offset(entry), PAGE_SIZE);
	return gpu->video + entry_offset(entry);
}

static void free_entry(void *entry)
{
	if (entry_gpu(entry))
		nvsim_video_free(entry_gpu(entry), entry_offset(entry), PAGE_SIZE);
	else
		put_page(entry);
	nvsim_count(NVSIM_MANAGED_PAGES, -1);
}

/* Moves the page at @address into @entry, which is consumed. No CPU may have it mapped. */
static int move(struct nvsim_space *space, u64 address, void *entry)
{
	void *old = xa_store(&space->managed, PHYS_PFN(address), entry, GFP_KERNEL);

	nvsim_count(NVSIM_MANAGED_PAGES, 1);
	if (xa_is_err(old)) {
		free_entry(entry);
		return -ENOMEM;
	}
	if (!old)
		return 0;
	memcpy(entry_bytes(entry, true), entry_bytes(old, false), PAGE_SIZE);
	if (!entry_gpu(old))
		nvsim_count(NVSIM_MIGRATIONS, 1);
	free_entry(old);
	return 0;
}

static bool is_on(struct nvsim_space *space, u64 address, struct nvsim_gpu *gpu)
{
	void *entry = xa_load(&space->managed, PHYS_PFN(address));

	return entry && entry_gpu(entry) == gpu;
}

/* The addresses lie in one block. */
static int move_to_cpu(struct nvsim_space *space, u64 start, u64 end)
{
	struct page *head = NULL, *page;
	u64 address;
	int err = 0;

	for (address = start; !err && address < end; address += PAGE_SIZE) {
		if (is_on(space, address, NULL))
			continue;
		if (!head)
			head = alloc_pages(GFP_KERNEL | __GFP_ZERO | __GFP_COMP | __GFP_NOWARN |
					   __GFP_RETRY_MAYFAIL, get_order(BLOCK_BYTES));
		if (!head)
			return -ENOMEM;
		page = nth_page(head, PHYS_PFN(address % BLOCK_BYTES));
		get_page(page);
		err = move(space, address, page);
	}
	if (head)
		put_page(head);
	return err;
}

static int move_to_gpu(struct nvsim_space *space, u64 start, u64 end, struct nvsim_gpu *gpu)
{
	u64 address, offset;
	int err = 0;

	unmap_mapping_range(space->pages, start, end - start, 1);
	for (address = start; !err && address < end; address += PAGE_SIZE) {
		if (is_on(space, address, gpu))
			continue;
		if (!nvsim_video_alloc(gpu, PAGE_SIZE, PAGE_SIZE, &offset))
			return -ENOMEM;
		err = move(space, address, video_entry(gpu, offset));
	}
	return err;
}

/* With @to NULL the pages go to system memory. */
int nvsim_managed_migrate(struct nvsim_space *space, u64 start, u64 size, struct nvsim_gpu *to)
{
	u64 end = start + size, next;
	int err = 0;

	for (; !err && start < end; start = next) {
		next = min(end, ALIGN(start + 1, BLOCK_BYTES));
		err = to ? move_to_gpu(space, start, next, to) : move_to_cpu(space, start, next);
		cond_resched();
	}
	return err;
}

/* Finds the part of the block around @address that lies in the same range. */
static bool find_block(struct nvsim_space *space, u64 address, u64 *start, u64 *end)
{
	struct nvsim_range *range = nvsim_range_at(&space->ranges, address);

	if (!range)
		return false;
	*start = max_t(u64, range->node.start, ALIGN_DOWN(address, BLOCK_BYTES));
	*end = min_t(u64, range->node.last + 1, ALIGN(address + 1, BLOCK_BYTES));
	return true;
}

vm_fault_t nvsim_managed_fault(struct nvsim_space *space, struct vm_area_struct *vma, u64 address)
{
	u64 start, end;
	int err;

	if (!find_block(space, address, &start, &end))
		return VM_FAULT_SIGBUS;
	if (move_to_cpu(space, start, end))
		return VM_FAULT_OOM;
	for (address = max_t(u64, start, vma->vm_start); address < min_t(u64, end, vma->vm_end);
	     address += PAGE_SIZE) {
		err = vm_insert_page(vma, address, xa_load(&space->managed, PHYS_PFN(address)));
		if (err && err != -EBUSY)
			return vmf_error(err);
	}
	return VM_FAULT_NOPAGE;
}

/* If video memory is full, the GPU uses the page where it is. */
void *nvsim_managed_access(struct nvsim_space *space, struct nvsim_gpu *gpu, u64 address,
			   bool write)
{
	u64 start, end;
	void *entry;

	if (!is_on(space, address, gpu) && find_block(space, address, &start, &end))
		move_to_gpu(space, start, end, gpu);
	entry = xa_load(&space->managed, PHYS_PFN(address));
	return entry ? entry_bytes(entry, write) + offset_in_page(address) : NULL;
}

int nvsim_managed_evict(struct nvsim_space *space, struct nvsim_gpu *to)
{
	unsigned long index;
	u64 start, end;
	void *entry;
	int err;

	xa_for_each(&space->managed, index, entry) {
		if (entry_gpu(entry) || !find_block(space, PFN_PHYS(index), &start, &end))
			continue;
		err = move_to_gpu(space, start, end, to);
		if (err)
			return err;
		cond_resched();
	}
	return 0;
}

/* The VMA has gone, so no CPU has these mapped. */
void nvsim_managed_free(struct nvsim_space *space, u64 start, u64 size)
{
	unsigned long index;
	void *entry;

	xa_for_each_range(&space->managed, index, entry, start >> PAGE_SHIFT,
			  (start + size - 1) >> PAGE_SHIFT) {
		xa_erase(&space->managed, index);
		free_entry(entry);
		cond_resched();
	}
}
