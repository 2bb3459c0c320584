// SPDX-License-Identifier: GPL-2.0
/* Allocates, pins and releases what backs memory objects. */
#include <linux/mm.h>
#include <linux/set_memory.h>
#include <linux/slab.h>
#include <linux/xarray.h>

#include "debugfs.h"
#include "gpu.h"
#include "memory.h"

#include <class/clc361.h>
#include <ctrl/ctrl0000/ctrl0000client.h>

#define CHUNK_ORDER	get_order(SZ_2M)
#define PIN_BATCH	4096UL

static DEFINE_XARRAY_ALLOC1(system_memory);
static u32 next_id;

static struct nvsim_memory *create(enum nvsim_location location, u64 size)
{
	struct nvsim_memory *memory = kzalloc(sizeof(*memory), GFP_KERNEL);

	if (!memory)
		return NULL;
	kref_init(&memory->ref);
	memory->location = location;
	memory->size = size;
	return memory;
}

static struct nvsim_memory *create_paged(enum nvsim_location location, u64 size)
{
	struct nvsim_memory *memory;

	if (!size || size > PFN_PHYS(totalram_pages()))
		return NULL;
	memory = create(location, size);
	if (!memory)
		return NULL;
	memory->pages = kvcalloc(PFN_UP(size), sizeof(*memory->pages), GFP_KERNEL | __GFP_NOWARN);
	if (memory->pages)
		return memory;
	kfree(memory);
	return NULL;
}

/* Appends one compound page, of which the last may be used only in part. */
static bool add_chunk(struct nvsim_memory *memory, unsigned int order, gfp_t effort)
{
	unsigned long used = min(1UL << order, (unsigned long)PFN_UP(memory->size) -
					       memory->page_count);
	struct page *head;
	unsigned long i;

	head = alloc_pages(GFP_KERNEL | __GFP_ZERO | __GFP_COMP | __GFP_NOWARN | effort, order);
	if (!head)
		return false;
	/* Write-combined memory too is uncached in the kernel's own map. */
	if (memory->caching != NVSIM_CACHED &&
	    set_memory_uc((unsigned long)page_address(head), 1 << order)) {
		put_page(head);
		return false;
	}
	for (i = 0; i < used; i++)
		memory->pages[memory->page_count++] = nth_page(head, i);
	nvsim_count(NVSIM_SYSTEM_PAGES, used);
	return true;
}

static bool add_chunks(struct nvsim_memory *memory)
{
	unsigned long wanted = PFN_UP(memory->size);
	unsigned int order = CHUNK_ORDER;

	while (memory->page_count < wanted) {
		order = min_t(unsigned int, order, ilog2(wanted - memory->page_count));
		if (!add_chunk(memory, order, order ? __GFP_NORETRY : __GFP_RETRY_MAYFAIL) &&
		    !order--)
			return false;
		cond_resched();
	}
	return true;
}

static void free_chunks(struct nvsim_memory *memory)
{
	unsigned long i = 0;

	while (i < memory->page_count) {
		struct page *head = memory->pages[i];

		i += compound_nr(head);
		if (memory->caching != NVSIM_CACHED)
			set_memory_wb((unsigned long)page_address(head), compound_nr(head));
		put_page(head);
	}
	nvsim_count(NVSIM_SYSTEM_PAGES, -memory->page_count);
}

struct nvsim_memory *nvsim_memory_system(u64 size, enum nvsim_caching caching, bool contiguous)
{
	struct nvsim_memory *memory = create_paged(NVSIM_SYSTEM, size);
	bool filled;

	if (!memory)
		return NULL;
	memory->caching = caching;
	filled = contiguous ? add_chunk(memory, get_order(size), __GFP_RETRY_MAYFAIL) :
			      add_chunks(memory);
	if (filled && xa_alloc_cyclic(&system_memory, &memory->id, memory, xa_limit_32b, &next_id,
				      GFP_KERNEL) >= 0)
		return memory;
	nvsim_memory_put(memory);
	return NULL;
}

/* Pins all of the caller's range or none of it. As in the real driver, no limit is charged. */
struct nvsim_memory *nvsim_memory_pinned(unsigned long address, u64 size, bool writable)
{
	struct nvsim_memory *memory = create_paged(NVSIM_PINNED, size);
	unsigned long wanted = PFN_UP(size);
	int pinned;

	if (!memory)
		return NULL;
	memory->read_only = !writable;
	while (memory->page_count < wanted) {
		pinned = pin_user_pages_fast(address + PFN_PHYS(memory->page_count),
					     min(wanted - memory->page_count, PIN_BATCH),
					     FOLL_LONGTERM | (writable ? FOLL_WRITE : 0),
					     memory->pages + memory->page_count);
		if (pinned <= 0) {
			nvsim_memory_put(memory);
			return NULL;
		}
		memory->page_count += pinned;
		nvsim_count(NVSIM_PINNED_PAGES, pinned);
	}
	nvsim_hold(NVSIM_HANG_PIN, wanted);
	return memory;
}

struct nvsim_memory *nvsim_memory_video(struct nvsim_gpu *gpu, u64 size, u64 alignment)
{
	struct nvsim_memory *memory = create(NVSIM_VIDEO, size);

	if (!memory)
		return NULL;
	if (!nvsim_video_alloc(gpu, size, alignment, &memory->offset)) {
		kfree(memory);
		return NULL;
	}
	memory->gpu = gpu;
	memory->caching = NVSIM_WRITE_COMBINED;
	return memory;
}

/* The registers that hold the doorbell, which all users of a GPU share. */
struct nvsim_memory *nvsim_memory_usermode(struct nvsim_gpu *gpu)
{
	struct nvsim_memory *memory = create(NVSIM_REGISTERS, NVC361_NV_USERMODE__SIZE);

	if (!memory)
		return NULL;
	memory->gpu = gpu;
	memory->offset = NVSIM_USERMODE_OFFSET;
	memory->caching = NVSIM_UNCACHED;
	return memory;
}

/* Returns a reference to the system memory called @id, or NULL if that has been freed. */
struct nvsim_memory *nvsim_memory_by_id(u32 id)
{
	struct nvsim_memory *memory;

	xa_lock(&system_memory);
	memory = xa_load(&system_memory, id);
	if (memory && !kref_get_unless_zero(&memory->ref))
		memory = NULL;
	xa_unlock(&system_memory);
	return memory;
}

struct nvsim_memory *nvsim_memory_get(struct nvsim_memory *memory)
{
	if (memory)
		kref_get(&memory->ref);
	return memory;
}

static void release(struct kref *ref)
{
	struct nvsim_memory *memory = container_of(ref, struct nvsim_memory, ref);

	switch (memory->location) {
	case NVSIM_SYSTEM:
		if (memory->id)
			xa_erase(&system_memory, memory->id);
		free_chunks(memory);
		break;
	case NVSIM_PINNED:
		unpin_user_pages_dirty_lock(memory->pages, memory->page_count, !memory->read_only);
		nvsim_count(NVSIM_PINNED_PAGES, -memory->page_count);
		break;
	case NVSIM_VIDEO:
		nvsim_video_free(memory->gpu, memory->offset, memory->size);
		break;
	case NVSIM_REGISTERS:
		break;
	}
	kvfree(memory->pages);
	kfree(memory);
}

void nvsim_memory_put(struct nvsim_memory *memory)
{
	might_sleep();
	if (memory)
		kref_put(&memory->ref, release);
}

u32 nvsim_memory_address_space(const struct nvsim_memory *memory)
{
	static const u32 types[] = {
		[NVSIM_SYSTEM] = NV0000_CTRL_CMD_CLIENT_GET_ADDR_SPACE_TYPE_SYSMEM,
		[NVSIM_PINNED] = NV0000_CTRL_CMD_CLIENT_GET_ADDR_SPACE_TYPE_SYSMEM,
		[NVSIM_VIDEO] = NV0000_CTRL_CMD_CLIENT_GET_ADDR_SPACE_TYPE_VIDMEM,
		[NVSIM_REGISTERS] = NV0000_CTRL_CMD_CLIENT_GET_ADDR_SPACE_TYPE_REGMEM,
	};

	return types[memory->location];
}

phys_addr_t nvsim_memory_physical(const struct nvsim_memory *memory, u64 offset)
{
	if (memory->location == NVSIM_VIDEO)
		return memory->gpu->video_base + memory->offset + offset;
	if (memory->location == NVSIM_REGISTERS)
		return memory->gpu->registers_base + memory->offset + offset;
	return page_to_phys(memory->pages[PHYS_PFN(offset)]) + offset_in_page(offset);
}

/* The GPU's view of @offset, good to the end of its page; NULL if the GPU would fault. */
void *nvsim_memory_access(const struct nvsim_memory *memory, u64 offset, bool write)
{
	if (offset >= PAGE_ALIGN(memory->size))
		return NULL;

	switch (memory->location) {
	case NVSIM_PINNED:
		if (write && memory->read_only)
			return NULL;
		fallthrough;
	case NVSIM_SYSTEM:
		return page_address(memory->pages[PHYS_PFN(offset)]) + offset_in_page(offset);
	case NVSIM_VIDEO:
		if (write)
			nvsim_video_dirty(memory->gpu, memory->offset + offset, 1);
		return memory->gpu->video + memory->offset + offset;
	case NVSIM_REGISTERS:
		return (void __force *)memory->gpu->registers + memory->offset + offset;
	}
	return NULL;
}
