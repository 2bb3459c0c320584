/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One way to allocate and map every kind of memory that the driver offers, so
 * that one test serves them all. Functions return what those of rm.h do.
 */
#ifndef SELFTESTS_BUFFER_H
#define SELFTESTS_BUFFER_H

#include "uvm.h"

enum buffer_kind {
	BUFFER_DEVICELESS,	/* system memory, physically contiguous; needs no GPU */
	BUFFER_SYSTEM,
	BUFFER_VIDEO,
	BUFFER_DOORBELL,
	BUFFER_MANAGED,		/* needs no GPU */
	BUFFER_POOL,		/* a UVM semaphore pool; needs no GPU */
};

#define DOORBELL_SIZE (64 * KIB)

struct buffer {
	/* The caller sets these. */
	struct rm *rm;
	enum buffer_kind kind;
	size_t size;
	NvU32 coherency;	/* NVOS32_ATTR_COHERENCY_*, of system memory */
	bool read_only;

	NvHandle memory;	/* RM's kinds */
	int uvm;		/* UVM's kinds */
	uintptr_t address;
};

struct view {
	char *at;
	size_t offset;
	size_t size;
	int fd;			/* of RM's kinds; otherwise -1 */
	NvP64 token;		/* by which the driver knows the mapping */
};

static inline bool buffer_is_uvm(enum buffer_kind kind)
{
	return kind == BUFFER_MANAGED || kind == BUFFER_POOL;
}

static inline bool buffer_needs_gpu(enum buffer_kind kind)
{
	return kind != BUFFER_DEVICELESS && !buffer_is_uvm(kind);
}

int buffer_alloc(struct buffer *buffer);
int buffer_free(struct buffer *buffer);

/* MAP_MEMORY alone, on a fresh descriptor. For RM's kinds. */
int view_prepare(const struct buffer *buffer, struct view *view, size_t offset, size_t size,
		 NvU32 flags);

/* UNMAP_MEMORY alone. For RM's kinds. */
int view_retire(const struct buffer *buffer, const struct view *view);

/* Maps all of @buffer. UVM's kinds have one address, and so one view at a time. */
int view_open(const struct buffer *buffer, struct view *view);
int view_open_part(const struct buffer *buffer, struct view *view, size_t offset, size_t size);
int view_close(const struct buffer *buffer, struct view *view);

#endif
