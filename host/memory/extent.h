/* SPDX-License-Identifier: GPL-2.0 */
/* An extent: a part of a window that shows a mapping of the driver's in a worker. */
#ifndef NVB_EXTENT_H
#define NVB_EXTENT_H

#include <linux/kref.h>
#include <linux/maple_tree.h>
#include <linux/mmu_notifier.h>

#include "../../common/protocol.h"

struct nvb_garbage;
struct nvb_open_file;
struct nvb_request;
struct nvb_worker;

/*
 * Its file owns it, with its place in the window. A mapping in the core and a
 * fault under way hold references too, which keep only this structure.
 */
struct nvb_extent {
	struct kref kref;
	struct list_head node;		/* its file's lock */
	struct nvb_worker *worker;	/* until its file lets go */
	struct nvb_window *window;
	const struct file *file;	/* to compare with, and no more */
	u64 offset, size;
	unsigned long address;		/* in the worker */
	enum nvb_cache cache;
	bool writable;
	u64 managed;			/* the bytes that it is charged as such */
	bool live;			/* window->lock; it is a hole otherwise */
	struct page *scratch;		/* window->lock; what its holes show */
	struct mmu_interval_notifier notifier;
	struct mutex lock;		/* guards the next two */
	bool orphaned;			/* its worker could not unmap all of it */
	struct maple_tree mapped;	/* the worker's addresses that are still its own */
};

struct nvb_extent *nvb_extent_map(struct nvb_worker *worker, struct nvb_open_file *file, u64 size);
u64 nvb_extent_describe(const struct nvb_extent *extent, struct nvb_mmap *map);
void nvb_extent_revoke(struct nvb_extent *extent);
void nvb_extent_put(struct nvb_extent *extent);
void nvb_extents_release(struct nvb_open_file *file, struct nvb_garbage *garbage);
int nvb_serve_mmap(struct nvb_request *request);
int nvb_serve_munmap(struct nvb_request *request);

#endif /* NVB_EXTENT_H */
