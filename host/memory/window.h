/* SPDX-License-Identifier: GPL-2.0 */
/* A window: a sparse file that a VMM maps as a device's memory. */
#ifndef NVB_WINDOW_H
#define NVB_WINDOW_H

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/maple_tree.h>
#include <linux/sizes.h>

#include "../../common/protocol.h"

#define NVB_MIN_WINDOW_SIZE	(32ULL << 20)
#define NVB_DEFAULT_WINDOW_SIZE	(16ULL << 30)
#define NVB_MAX_WINDOW_SIZE	(2ULL << 40)

/* The header, and in the memory window the rings and the pool. Extents follow. */
#define NVB_POOL_OFFSET		(5 * SZ_1M)
#define NVB_WINDOW_RESERVED	SZ_16M

struct nvb_vm;

/* It outlives its VM for as long as a VMM has it open or mapped. */
struct nvb_window {
	struct device device;
	struct cdev cdev;
	struct inode *inode;		/* for an address space that all its files share */
	enum nvb_window_kind kind;
	u64 size;
	struct page *scratch;		/* what it shows between extents */
	unsigned long nr_reserved;
	struct nvb_window_header *header;	/* in the first of @pages */
	atomic64_t faults;

	/* Guards the next two, and is held wherever a page enters or leaves the VMM. */
	struct mutex lock;
	bool closed;
	struct maple_tree extents;	/* by page */

	/* Of the reserved part. Each is set once, when it is touched, with no lock. */
	struct page *pages[];
};

extern const struct vm_operations_struct nvb_window_vm_ops;

int nvb_windows_init(void);
void nvb_windows_exit(void);
int nvb_windows_held(void);

struct nvb_window *nvb_window_create(struct nvb_vm *vm, enum nvb_window_kind kind);
void nvb_window_close(struct nvb_window *window);
void nvb_window_put(struct nvb_window *window);
void nvb_window_unmap(struct nvb_window *window, u64 offset, u64 size);
struct page *nvb_window_page(struct nvb_window *window, pgoff_t index);
int nvb_window_read(struct nvb_window *window, u32 offset, void *data, size_t size);
int nvb_window_write(struct nvb_window *window, u32 offset, const void *data, size_t size);

#endif /* NVB_WINDOW_H */
