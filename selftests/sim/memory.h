/* SPDX-License-Identifier: GPL-2.0 */
/* The bytes behind a memory object. Duplicates, exports, VMAs and UVM mappings share them. */
#ifndef NVSIM_MEMORY_H
#define NVSIM_MEMORY_H

#include <linux/kref.h>

#include "nvidia.h"

struct nvsim_gpu;

enum nvsim_location {
	NVSIM_SYSTEM,		/* pages that the driver allocated */
	NVSIM_PINNED,		/* pages of a process */
	NVSIM_VIDEO,
	NVSIM_REGISTERS,
};

enum nvsim_caching { NVSIM_CACHED, NVSIM_UNCACHED, NVSIM_WRITE_COMBINED };

struct nvsim_memory {
	struct kref ref;
	enum nvsim_location location;
	enum nvsim_caching caching;
	bool read_only;
	u32 attributes;		/* NVOS32_ATTR_*, as granted */
	u64 size;

	/* NVSIM_SYSTEM and NVSIM_PINNED */
	struct page **pages;
	unsigned long page_count;
	u32 id;			/* NVSIM_SYSTEM: a name that holds no reference */

	/* NVSIM_VIDEO and NVSIM_REGISTERS */
	struct nvsim_gpu *gpu;
	u64 offset;
};

struct nvsim_memory *nvsim_memory_system(u64 size, enum nvsim_caching caching, bool contiguous);
struct nvsim_memory *nvsim_memory_pinned(unsigned long address, u64 size, bool writable);
struct nvsim_memory *nvsim_memory_video(struct nvsim_gpu *gpu, u64 size, u64 alignment);
struct nvsim_memory *nvsim_memory_usermode(struct nvsim_gpu *gpu);
struct nvsim_memory *nvsim_memory_by_id(u32 id);
struct nvsim_memory *nvsim_memory_get(struct nvsim_memory *memory);
void nvsim_memory_put(struct nvsim_memory *memory);

u32 nvsim_memory_address_space(const struct nvsim_memory *memory);
phys_addr_t nvsim_memory_physical(const struct nvsim_memory *memory, u64 offset);
void *nvsim_memory_access(const struct nvsim_memory *memory, u64 offset, bool write);

#endif
