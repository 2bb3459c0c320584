// SPDX-License-Identifier: GPL-2.0
/* The ranges of a UVM address space, and the GPU's translation of an address through them. */
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "channel.h"
#include "managed.h"
#include "space.h"

static DEFINE_MUTEX(spaces_lock);
static LIST_HEAD(spaces);

struct nvsim_range *nvsim_range_first(struct rb_root_cached *tree, u64 start, u64 size)
{
	struct interval_tree_node *node = interval_tree_iter_first(tree, start, start + size - 1);

	return node ? container_of(node, struct nvsim_range, node) : NULL;
}

/* Returns NULL if any of the addresses is taken. */
struct nvsim_range *nvsim_range_add(struct rb_root_cached *tree, u64 start, u64 size,
				    enum nvsim_range_kind kind)
{
	struct nvsim_range *range;

	if (nvsim_range_first(tree, start, size))
		return NULL;
	/* The split of a VMA needs one, and has no way to fail. */
	range = kzalloc(sizeof(*range), GFP_KERNEL | __GFP_NOFAIL);
	range->node.start = start;
	range->node.last = start + size - 1;
	range->kind = kind;
	interval_tree_insert(&range->node, tree);
	return range;
}

static void split_at(struct rb_root_cached *tree, u64 address)
{
	struct nvsim_range *low = nvsim_range_at(tree, address), *high;
	u64 size;

	if (!low || low->node.start == address)
		return;
	size = low->node.last - address + 1;
	interval_tree_remove(&low->node, tree);
	low->node.last = address - 1;
	interval_tree_insert(&low->node, tree);

	high = nvsim_range_add(tree, address, size, low->kind);
	high->memory = nvsim_memory_get(low->memory);
	high->offset = low->offset + nvsim_range_size(low);
	high->read_only = low->read_only;
	high->group = low->group;
}

/* After this no range lies partly inside the given addresses and partly outside. */
void nvsim_ranges_split(struct rb_root_cached *tree, u64 start, u64 size)
{
	split_at(tree, start);
	split_at(tree, start + size);
}

void nvsim_ranges_remove(struct rb_root_cached *tree, u64 start, u64 size)
{
	struct nvsim_range *range;

	nvsim_ranges_split(tree, start, size);
	while ((range = nvsim_range_first(tree, start, size))) {
		interval_tree_remove(&range->node, tree);
		nvsim_memory_put(range->memory);
		kfree(range);
	}
}

struct nvsim_range *nvsim_space_exact(struct nvsim_space *space, u64 start, u64 size)
{
	struct nvsim_range *range = nvsim_range_at(&space->ranges, start);

	if (!range || range->node.start != start || nvsim_range_size(range) != size)
		return NULL;
	return range;
}

bool nvsim_space_is_managed(struct nvsim_space *space, u64 start, u64 size)
{
	struct nvsim_range *range;
	u64 address;

	for (address = start; address < start + size; address = range->node.last + 1) {
		range = nvsim_range_at(&space->ranges, address);
		if (!range || range->kind != NVSIM_MANAGED)
			return false;
	}
	return true;
}

/* Frees the given addresses, and all that lies behind them. */
void nvsim_space_release(struct nvsim_space *space, u64 start, u64 size)
{
	unsigned int index;

	lockdep_assert_held(&space->lock);
	nvsim_managed_free(space, start, size);
	for (index = 0; index < nvsim_gpu_count; index++)
		nvsim_ranges_remove(&space->mappings[index], start, size);
	nvsim_ranges_remove(&space->grouped, start, size);
	nvsim_ranges_remove(&space->ranges, start, size);
}

/* Returns what @gpu finds at @address, good to the end of the page; NULL is a fault. */
void *nvsim_space_access(struct nvsim_space *space, struct nvsim_gpu *gpu, u64 address, bool write)
{
	struct nvsim_range *range = nvsim_range_at(&space->mappings[gpu->index], address) ?:
				    nvsim_range_at(&space->ranges, address);

	lockdep_assert_held(&space->lock);
	if (!range)
		return NULL;
	if (range->kind == NVSIM_MANAGED || range->kind == NVSIM_ZOMBIE)
		return nvsim_managed_access(space, gpu, address, write);
	if (!range->memory || (write && range->read_only))
		return NULL;
	return nvsim_memory_access(range->memory, range->offset + address - range->node.start,
				   write);
}

/* Unless it is @shared among processes, the space belongs to the caller's address space. */
struct nvsim_space *nvsim_space_create(struct address_space *pages, u64 flags, bool shared)
{
	struct nvsim_space *space = kzalloc(sizeof(*space), GFP_KERNEL);

	if (!space)
		return NULL;
	space->flags = flags;
	space->pages = pages;
	if (!shared) {
		space->mm = current->mm;
		mmgrab(space->mm);
	}
	mutex_init(&space->lock);
	xa_init_flags(&space->groups, XA_FLAGS_ALLOC1);
	xa_init(&space->managed);

	mutex_lock(&spaces_lock);
	list_add(&space->link, &spaces);
	mutex_unlock(&spaces_lock);
	return space;
}

void nvsim_space_destroy(struct nvsim_space *space)
{
	struct nvsim_gpu *gpu;

	mutex_lock(&spaces_lock);
	list_del(&space->link);
	mutex_unlock(&spaces_lock);

	nvsim_for_each_gpu(gpu)
		nvsim_channels_unbind(gpu, space);
	mutex_lock(&space->lock);
	nvsim_space_release(space, 0, U64_MAX);
	mutex_unlock(&space->lock);

	mutex_lock(&nvsim_lock);
	nvsim_for_each_gpu(gpu)
		if (test_bit(gpu->index, &space->registered))
			nvsim_gpu_put(gpu);
	mutex_unlock(&nvsim_lock);

	xa_destroy(&space->groups);
	xa_destroy(&space->managed);
	if (space->mm)
		mmdrop(space->mm);
	kfree(space);
}

/* Takes every managed page from the CPU, as if a kernel on the GPU had touched them all. */
int nvsim_spaces_evict(void)
{
	struct nvsim_space *space;
	int err = 0;

	if (!nvsim_gpu_count)
		return -ENODEV;
	mutex_lock(&spaces_lock);
	list_for_each_entry(space, &spaces, link) {
		mutex_lock(&space->lock);
		err = err ?: nvsim_managed_evict(space, &nvsim_gpus[space->registered ?
								    __ffs(space->registered) : 0]);
		mutex_unlock(&space->lock);
	}
	mutex_unlock(&spaces_lock);
	return err;
}
