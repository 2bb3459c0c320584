/* SPDX-License-Identifier: GPL-2.0 */
/* A UVM address space, in which a process and its GPUs use the same addresses. */
#ifndef NVSIM_SPACE_H
#define NVSIM_SPACE_H

#include <linux/fs.h>
#include <linux/interval_tree.h>

#include "gpu.h"
#include "memory.h"

enum nvsim_range_kind {
	NVSIM_MANAGED,
	NVSIM_ZOMBIE,		/* managed, but its process has exited */
	NVSIM_EXTERNAL,		/* reserved for mappings of memory objects */
	NVSIM_POOL,		/* semaphores */
	NVSIM_REFLECTED,	/* for launches from device code; nothing backs it */
	NVSIM_MAPPING,		/* only in @mappings */
	NVSIM_GROUPED,		/* only in @grouped */
};

struct nvsim_range {
	struct interval_tree_node node;
	enum nvsim_range_kind kind;
	struct nvsim_memory *memory;	/* NVSIM_POOL and NVSIM_MAPPING */
	u64 offset;			/* of the range's start in @memory */
	bool read_only;			/* NVSIM_MAPPING */
	bool mapped;			/* NVSIM_POOL: it has a VMA */
	u64 group;			/* NVSIM_GROUPED */
};

struct nvsim_space {
	struct list_head link;		/* spaces_lock */
	u64 flags;
	struct mm_struct *mm;		/* NULL in multi-process mode */
	bool mm_claimed;		/* nvsim_lock */
	struct address_space *pages;	/* its file's; an offset there is an address */

	struct mutex lock;		/* guards all that follows */
	unsigned long registered;	/* a bit for each GPU, by index */
	unsigned long attached;		/* those whose VA space is registered too */
	struct rb_root_cached ranges;
	struct rb_root_cached mappings[NVSIM_MAX_GPUS];
	struct rb_root_cached grouped;
	struct xarray groups;
	struct xarray managed;		/* where each managed page is, by address */
};

struct nvsim_space *nvsim_space_create(struct address_space *pages, u64 flags, bool shared);
void nvsim_space_destroy(struct nvsim_space *space);
int nvsim_spaces_evict(void);

struct nvsim_range *nvsim_range_first(struct rb_root_cached *tree, u64 start, u64 size);
struct nvsim_range *nvsim_range_add(struct rb_root_cached *tree, u64 start, u64 size,
				    enum nvsim_range_kind kind);
void nvsim_ranges_split(struct rb_root_cached *tree, u64 start, u64 size);
void nvsim_ranges_remove(struct rb_root_cached *tree, u64 start, u64 size);

static inline struct nvsim_range *nvsim_range_at(struct rb_root_cached *tree, u64 address)
{
	return nvsim_range_first(tree, address, 1);
}

static inline u64 nvsim_range_size(const struct nvsim_range *range)
{
	return range->node.last - range->node.start + 1;
}

struct nvsim_range *nvsim_space_exact(struct nvsim_space *space, u64 start, u64 size);
bool nvsim_space_is_managed(struct nvsim_space *space, u64 start, u64 size);
void nvsim_space_release(struct nvsim_space *space, u64 start, u64 size);
void *nvsim_space_access(struct nvsim_space *space, struct nvsim_gpu *gpu, u64 address, bool write);

#endif
