// SPDX-License-Identifier: GPL-2.0
/*
 * An extent: a part of a window that shows a mapping of the driver's in a
 * worker. No page is remembered. Each fault looks in the worker's page tables,
 * and an MMU notifier takes from the guest whatever the driver takes from the
 * worker.
 */
#include "../module.h"

#include <linux/mman.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "../../common/cache.h"
#include "../file.h"
#include "../request.h"
#include "../vm.h"
#include "../worker/worker.h"
#include "extent.h"
#include "window.h"

static_assert(NVB_AREA_EXTENTS + NVB_WINDOW_COUNT * NVB_MAX_WINDOW_SIZE <= NVB_AREA_RAM);

static bool invalidate(struct mmu_interval_notifier *notifier,
		       const struct mmu_notifier_range *range, unsigned long sequence)
{
	struct nvb_extent *extent = container_of(notifier, struct nvb_extent, notifier);
	unsigned long start = max(range->start, extent->address);
	unsigned long end = min_t(unsigned long, range->end, extent->address + extent->size);
	struct nvb_window *window = extent->window;

	if (!mmu_notifier_range_blockable(range))
		return false;

	/*
	 * This unmaps one file inside an unmap of another, and so runs KVM's
	 * notifier inside the worker's. lockdep gives all notifiers one class,
	 * with no way to nest it. There is no cycle: workers map no windows, and
	 * reclaim, which the lock's holders may enter, leaves the driver's pages
	 * alone.
	 */
	lockdep_off();
	mutex_lock(&window->lock);
	mmu_interval_set_seq(notifier, sequence);
	if (extent->live && start < end)
		nvb_window_unmap(window, extent->offset + start - extent->address, end - start);
	mutex_unlock(&window->lock);
	lockdep_on();
	return true;
}

static const struct mmu_interval_notifier_ops notifier_ops = {
	.invalidate = invalidate,
};

static void release(struct kref *kref)
{
	struct nvb_extent *extent = container_of(kref, struct nvb_extent, kref);

	if (extent->notifier.mm)
		mmu_interval_notifier_remove(&extent->notifier);
	mtree_destroy(&extent->mapped);
	if (extent->scratch)
		put_page(extent->scratch);
	kfree(extent);
}

void nvb_extent_put(struct nvb_extent *extent)
{
	kref_put(&extent->kref, release);
}

static long unmap_range(void *argument)
{
	const struct nvb_range *range = argument;

	return vm_munmap(range->address, range->size);
}

/* Unmaps from the worker what the extent still has between @first and @last. */
static int unmap_part(struct nvb_extent *extent, unsigned long first, unsigned long last)
{
	int err = 0;

	mutex_lock(&extent->lock);
	while (!err && first <= last) {
		MA_STATE(search, &extent->mapped, first, first);
		struct nvb_range range;
		void *found;

		rcu_read_lock();
		found = mas_find(&search, last);
		rcu_read_unlock();
		if (!found)
			break;
		range.address = max(search.index, first);
		first = min(search.last, last) + 1;
		range.size = first - range.address;
		err = nvb_borrow(extent->worker->vm, extent->worker->mm, unmap_range, &range);
		extent->orphaned |= err;
		if (!err || err == -ESRCH)
			err = mtree_store_range(&extent->mapped, range.address, first - 1, NULL,
						GFP_KERNEL | __GFP_NOFAIL);
	}
	mutex_unlock(&extent->lock);
	return err;
}

static void set_live(struct nvb_extent *extent, bool live)
{
	struct nvb_window *window = extent->window;

	mutex_lock(&window->lock);
	/* Before it is live, the guest may have touched it and got the scratch page. */
	if (extent->live != live)
		nvb_window_unmap(window, extent->offset, extent->size);
	extent->live = live;
	mutex_unlock(&window->lock);
}

/*
 * When this returns, the guest has lost the extent's pages for good. Its place
 * in the window stays taken, since guest processes may still point at it.
 */
void nvb_extent_revoke(struct nvb_extent *extent)
{
	set_live(extent, false);
	unmap_part(extent, 0, TASK_SIZE_MAX - 1);
}

static void destroy(struct nvb_open_file *file, struct nvb_extent *extent,
		    struct nvb_garbage *garbage)
{
	struct nvb_worker *worker = extent->worker;

	nvb_extent_revoke(extent);
	/* Whatever could not be unmapped goes with the worker. */
	mutex_lock(&extent->lock);
	mtree_destroy(&extent->mapped);
	extent->worker = NULL;
	mutex_unlock(&extent->lock);

	mutex_lock(&extent->window->lock);
	if (extent->offset)
		mtree_erase(&extent->window->extents, extent->offset >> PAGE_SHIFT);
	if (extent->scratch)
		nvb_window_unmap(extent->window, extent->offset, extent->size);
	mutex_unlock(&extent->window->lock);
	list_del(&extent->node);
	/* UVM keeps the ranges of a process that has died, until its file is closed. */
	if (extent->orphaned)
		file->zombie_bytes += extent->managed;
	else if (extent->managed)
		nvb_managed_uncharge(&worker->vm->state, extent->managed);
	nvb_uncharge(&worker->vm->state, NVB_RES_EXTENTS, 1);
	nvb_process_put(&worker->connection->peer, &worker->process, garbage);
	nvb_extent_put(extent);
}

/* For a file that is garbage. */
void nvb_extents_release(struct nvb_open_file *file, struct nvb_garbage *garbage)
{
	struct nvb_extent *extent, *next;

	list_for_each_entry_safe(extent, next, &file->extents, node)
		destroy(file, extent, garbage);
	if (file->zombie_bytes)
		nvb_managed_uncharge(&file->connection->vm->state, file->zombie_bytes);
}

/* mtree_alloc_range() is broken before Linux 6.4. */
static int find_place(struct nvb_window *window, unsigned long pages, unsigned long *index)
{
	unsigned long last = (window->size >> PAGE_SHIFT) - 1;
	int err = -EBUSY;

	MA_STATE(search, &window->extents, 0, 0);

	rcu_read_lock();
	/*
	 * A large extent is aligned if there is room, for huge pages. It comes from
	 * the top, since the VMM keeps the page tables that small ones have used.
	 */
	if (pages >= PTRS_PER_PTE)
		err = mas_empty_area_rev(&search, 0, last, pages + PTRS_PER_PTE - 1);
	if (!err) {
		*index = ALIGN(search.index, PTRS_PER_PTE);
	} else {
		mas_set(&search, 0);
		err = mas_empty_area(&search, 0, last, pages);
		*index = search.index;
	}
	rcu_read_unlock();
	return err;
}

static int take_place(struct nvb_extent *extent, const char **reason)
{
	struct nvb_window *window = extent->window;
	unsigned long index, pages = extent->size >> PAGE_SHIFT;
	int err = -EBUSY;

	mutex_lock(&window->lock);
	if (extent->size <= window->size - NVB_WINDOW_RESERVED)
		err = find_place(window, pages, &index) ?:
		      mtree_insert_range(&window->extents, index, index + pages - 1, extent,
					 GFP_KERNEL_ACCOUNT);
	if (!err)
		extent->offset = (u64)index << PAGE_SHIFT;
	mutex_unlock(&window->lock);

	if (err != -EBUSY)
		return err;
	*reason = "the window is full";
	nvb_vm_warn(extent->worker->vm,
		    "window %s has no room for %llu bytes; add the VM with a larger --window\n",
		    dev_name(&window->device), extent->size);
	return -ENOSPC;
}

/* The driver, not the caller, decides how a mapping is cached and protected. */
static int inspect(struct nvb_extent *extent)
{
	const struct vm_area_struct *vma;
	int err = -ENXIO;

	mmap_read_lock(current->mm);
	vma = vma_lookup(current->mm, extent->address);
	if (vma && !!(vma->vm_flags & VM_PFNMAP) == (extent->window->kind == NVB_WINDOW_IO)) {
		extent->cache = nvb_cache_of(vma->vm_page_prot);
		extent->writable = vma->vm_flags & VM_WRITE;
		err = 0;
	}
	mmap_read_unlock(current->mm);
	return err;
}

static int map_in_worker(struct nvb_extent *extent, struct file *file, unsigned long offset)
{
	unsigned long address;
	int err;

	address = vm_mmap(file, extent->address, extent->size, PROT_READ | PROT_WRITE,
			  MAP_SHARED | MAP_FIXED_NOREPLACE, offset);
	if (IS_ERR_VALUE(address))
		return address;
	err = mtree_store_range(&extent->mapped, address, address + extent->size - 1, extent,
				GFP_KERNEL_ACCOUNT);
	if (err) {
		vm_munmap(address, extent->size);
		return err;
	}
	return inspect(extent) ?:
	       mmu_interval_notifier_insert(&extent->notifier, current->mm, address, extent->size,
					    &notifier_ops);
}

/*
 * Maps @file in the calling worker: at @address if it is UVM's. The caller holds
 * the file's lock, and a reference to the worker's process.
 */
static struct nvb_extent *create(struct nvb_worker *worker, struct nvb_open_file *file,
				 unsigned long address, u64 size, const char **reason)
{
	enum nvb_window_kind kind = file->core.minor < NVB_MINOR_CTL ? NVB_WINDOW_IO :
								       NVB_WINDOW_MEMORY;
	struct nvb_vm *vm = worker->vm;
	struct nvb_garbage none;
	struct nvb_extent *extent;
	int err;

	if (!(file->connection->windows & BIT(kind)))
		return ERR_PTR(-ENODEV);
	if (!nvb_charge(&vm->state, NVB_RES_EXTENTS, 1)) {
		*reason = "the VM is at its max_extents";
		nvb_vm_warn(vm, "refused a mapping: %s\n", *reason);
		return ERR_PTR(-ENOMEM);
	}
	extent = kzalloc(sizeof(*extent), GFP_KERNEL_ACCOUNT);
	if (!extent) {
		nvb_uncharge(&vm->state, NVB_RES_EXTENTS, 1);
		return ERR_PTR(-ENOMEM);
	}
	kref_init(&extent->kref);
	mutex_init(&extent->lock);
	mt_init(&extent->mapped);
	extent->worker = worker;
	extent->window = vm->windows[kind];
	extent->file = file->file;
	extent->size = size;
	list_add(&extent->node, &file->extents);
	nvb_process_hold(&file->connection->peer, &worker->process);

	err = take_place(extent, reason);
	if (!err) {
		extent->address = address ?:
				  NVB_AREA_EXTENTS + kind * NVB_MAX_WINDOW_SIZE + extent->offset;
		err = map_in_worker(extent, file->file, address);
	}
	if (err) {
		nvb_garbage_init(&none);
		destroy(file, extent, &none);
		return ERR_PTR(err);
	}
	set_live(extent, true);
	return extent;
}

/*
 * Maps what the driver has just made ready in @file. The driver's note of it
 * holds no reference on the memory, so this is done now, while the call keeps
 * frees out, and never again. A failure is kept for the guest's mmap().
 *
 * Returns a reference for the core's mapping, or NULL.
 */
struct nvb_extent *nvb_extent_map(struct nvb_worker *worker, struct nvb_open_file *file, u64 size)
{
	struct nvb_extent *extent;

	if (file->core.minor == NVB_MINOR_UVM)
		return NULL;
	mutex_lock(&file->lock);
	file->map_reason = NULL;
	extent = create(worker, file, 0, size, &file->map_reason);
	file->map_error = PTR_ERR_OR_ZERO(extent);
	if (IS_ERR(extent))
		extent = NULL;
	else
		kref_get(&extent->kref);
	mutex_unlock(&file->lock);
	return extent;
}

static bool range_valid(const struct nvb_range *range)
{
	return range->size && PAGE_ALIGNED(range->address | range->size) &&
	       range->size <= TASK_SIZE_MAX && range->address <= TASK_SIZE_MAX - range->size;
}

/* Nothing but its length bounds what the driver may allocate for a UVM mapping. */
static struct nvb_extent *create_managed(struct nvb_worker *worker, struct nvb_open_file *file,
					 const struct nvb_range *range, const char **reason)
{
	u64 last = range->address + range->size - 1;
	u64 bytes = range->size + nvb_table_bytes(range->address, last, false);
	struct nvb_state *state = &worker->vm->state;
	struct nvb_extent *extent;

	if (!nvb_managed_charge(state, bytes)) {
		*reason = "it does not fit in the VM's max_managed or vram";
		nvb_vm_warn(worker->vm, "refused %llu bytes of managed memory: %s\n", range->size,
			    *reason);
		return ERR_PTR(-ENOMEM);
	}
	extent = create(worker, file, range->address, range->size, reason);
	if (IS_ERR(extent))
		nvb_managed_uncharge(state, bytes);
	else
		extent->managed = bytes;
	return extent;
}

static struct nvb_extent *mmap_uvm(struct nvb_request *request, struct nvb_open_file *file,
				   const struct nvb_range *range)
{
	struct nvb_peer *peer = &request->connection->peer;
	struct nvb_vm *vm = request->connection->vm;
	struct nvb_process *process;
	struct nvb_extent *extent;

	if (range->address < NVB_AREA_END && range->address + range->size > NVB_AREA_START) {
		request->reason = "48 to 72 TiB are the broker's";
		nvb_vm_warn(vm, "refused a UVM mapping at %#llx: %s\n", range->address,
			    request->reason);
		return ERR_PTR(-ENOMEM);
	}
	if (!range->address)
		return ERR_PTR(-EINVAL);
	if (!(vm->config.caps & NVB_CAP_COMPUTE)) {
		request->reason = "the VM's caps do not allow it";
		nvb_vm_warn(vm, "refused a UVM mapping: %s\n", request->reason);
		return ERR_PTR(-EPERM);
	}
	process = nvb_process_get(peer, request->header.process);
	if (!process)
		return ERR_PTR(-ESRCH);
	extent = create_managed(request->thread->worker, file, range, &request->reason);
	nvb_process_put(peer, process, &request->garbage);
	return extent;
}

/* As in the driver, system memory may be mapped in part, and a BAR may not. */
static struct nvb_extent *mmap_prepared(struct nvb_request *request, struct nvb_open_file *file,
					const struct nvb_range *range)
{
	struct nvb_extent *extent = list_first_entry_or_null(&file->extents, struct nvb_extent,
							     node);

	if (!extent) {
		request->reason = file->map_reason;
		return ERR_PTR(file->map_error ?: -EINVAL);
	}
	if (range->address || !READ_ONCE(extent->live))
		return ERR_PTR(-EINVAL);
	if (file->core.minor == NVB_MINOR_CTL)
		return range->size <= extent->size ? extent : ERR_PTR(-ERANGE);
	return range->size == extent->size ? extent : ERR_PTR(-ENXIO);
}

/* Fills in what a reply adds to @map, and returns the extent's offset. */
u64 nvb_extent_describe(const struct nvb_extent *extent, struct nvb_mmap *map)
{
	map->window = extent->window->kind;
	map->cache = extent->cache;
	map->flags = extent->writable ? NVB_MMAP_WRITABLE : 0;
	return extent->offset;
}

int nvb_serve_mmap(struct nvb_request *request)
{
	struct nvb_mmap *map = (void *)request->payload;
	struct nvb_open_file *file;
	struct nvb_extent *extent;
	struct nvb_file *core;

	if (!range_valid(&map->range) || map->window || map->cache || map->flags)
		return -EINVAL;
	core = nvb_file_get(&request->connection->peer, request->header.target);
	if (!core)
		return -EBADF;
	file = nvb_open_file(core);

	mutex_lock(&file->lock);
	extent = core->minor == NVB_MINOR_UVM ? mmap_uvm(request, file, &map->range) :
						mmap_prepared(request, file, &map->range);
	if (!IS_ERR(extent)) {
		request->reply.header.arg = nvb_extent_describe(extent, map);
		request->reply.header.size = sizeof(*map);
		request->reply.payload = map;
	}
	mutex_unlock(&file->lock);
	nvb_file_put(core, &request->garbage);
	return PTR_ERR_OR_ZERO(extent);
}

/* An extent of UVM's @file, whose lock keeps it in place. */
static struct nvb_extent *find_managed(struct nvb_open_file *file, u64 offset)
{
	struct nvb_window *window = file->connection->vm->windows[NVB_WINDOW_MEMORY];
	struct nvb_extent *extent;

	if (file->core.minor != NVB_MINOR_UVM)
		return NULL;
	mutex_lock(&window->lock);
	extent = mtree_load(&window->extents, offset >> PAGE_SHIFT);
	if (extent && (extent->file != file->file || extent->offset != offset))
		extent = NULL;
	mutex_unlock(&window->lock);
	return extent;
}

/* NVB_MSG_MUNMAP and NVB_MSG_RELEASE. Other files' extents last until they are closed. */
int nvb_serve_munmap(struct nvb_request *request)
{
	const struct nvb_range *range = (const void *)request->payload;
	bool whole = request->header.type == NVB_MSG_RELEASE;
	struct nvb_open_file *file;
	struct nvb_extent *extent;
	struct nvb_file *core;
	int err = 0;

	if (!whole && !range_valid(range))
		return -EINVAL;
	core = nvb_file_get(&request->connection->peer, request->header.target);
	if (!core)
		return -EBADF;
	file = nvb_open_file(core);

	mutex_lock(&file->lock);
	extent = find_managed(file, request->header.arg);
	if (!extent)
		err = -EINVAL;
	else if (whole)
		destroy(file, extent, &request->garbage);
	else
		err = unmap_part(extent, range->address, range->address + range->size - 1);
	mutex_unlock(&file->lock);
	nvb_file_put(core, &request->garbage);
	return err;
}
