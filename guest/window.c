// SPDX-License-Identifier: GPL-2.0
/* The broker's windows, and the rings and the pool in the memory window. */
#include "shim.h"

#include <linux/genalloc.h>
#include <linux/io.h>
#include <linux/mm.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "link.h"
#include "window.h"

#define MAX_RESERVED	SZ_256M

/* Once found, it keeps its address and its mapping until the module unloads. */
struct window {
	phys_addr_t address;
	struct nvb_window_header header;	/* as it was found */
	void *reserved;				/* its header, rings and pool */
	bool present;
};

static struct window windows[NVB_WINDOW_COUNT];
static struct gen_pool *pool;
static DEFINE_MUTEX(windows_lock);

/*
 * memremap() would quietly give an uncached mapping of a PCI BAR, through which
 * every call would be copied.
 */
static void *map_write_back(phys_addr_t address, size_t size)
{
	unsigned long i, count = size >> PAGE_SHIFT, *pfns;
	void *mapping;

	if (!IS_ENABLED(CONFIG_VMAP_PFN) || pfn_valid(PHYS_PFN(address)))
		return memremap(address, size, MEMREMAP_WB);
	pfns = kvmalloc_array(count, sizeof(*pfns), GFP_KERNEL);
	if (!pfns)
		return NULL;
	for (i = 0; i < count; i++)
		pfns[i] = PHYS_PFN(address) + i;
	mapping = vmap_pfn(pfns, count, PAGE_KERNEL);
	kvfree(pfns);
	return mapping;
}

static void unmap(struct window *window)
{
	if (!IS_ENABLED(CONFIG_VMAP_PFN) || pfn_valid(PHYS_PFN(window->address)))
		memunmap(window->reserved);
	else
		vunmap(window->reserved);
	window->reserved = NULL;
}

static bool read_header(phys_addr_t address, u64 size, struct nvb_window_header *header)
{
	void *page;

	if (!PAGE_ALIGNED(address) || size < PAGE_SIZE)
		return false;
	page = memremap(address, PAGE_SIZE, MEMREMAP_WB);
	if (!page)
		return false;
	memcpy(header, page, sizeof(*header));
	memunmap(page);
	return header->magic == NVB_WINDOW_MAGIC;
}

static size_t reserved_size(const struct nvb_window_header *header)
{
	return max_t(size_t, (size_t)header->pool_offset + header->pool_size, PAGE_SIZE);
}

static int make_pool(const struct window *window)
{
	int err;

	pool = gen_pool_create(PAGE_SHIFT, NUMA_NO_NODE);
	if (!pool)
		return -ENOMEM;
	err = gen_pool_add(pool, (unsigned long)window->reserved + window->header.pool_offset,
			   window->header.pool_size, NUMA_NO_NODE);
	if (err) {
		gen_pool_destroy(pool);
		pool = NULL;
	}
	return err;
}

static int install(struct window *window, phys_addr_t address,
		   const struct nvb_window_header *header)
{
	int err = 0;

	if (window->reserved) {
		if (window->present || window->address != address ||
		    window->header.size != header->size)
			return -EEXIST;
	} else {
		window->address = address;
		window->header = *header;
		window->reserved = map_write_back(address, reserved_size(header));
		if (!window->reserved)
			return -ENOMEM;
		if (header->kind == NVB_WINDOW_MEMORY)
			err = make_pool(window);
		if (err)
			unmap(window);
	}
	window->present = !err;
	return err;
}

static bool header_sound(const struct nvb_window_header *header)
{
	return header->kind < NVB_WINDOW_COUNT && header->version &&
	       PAGE_ALIGNED(header->pool_offset | header->pool_size) &&
	       reserved_size(header) <= min_t(u64, header->size, MAX_RESERVED);
}

bool shim_is_window(phys_addr_t address, u64 size)
{
	struct nvb_window_header header;

	return read_header(address, size, &header);
}

/* Takes a range of physical addresses as a window. If it is none, the log says why. */
int shim_window_add(phys_addr_t address, u64 size, const char *name)
{
	struct nvb_window_header header;
	int err;

	if (!read_header(address, size, &header) || !header_sound(&header)) {
		pr_warn("%s is not a window of the broker's; if it should be, add the VM before the VMM starts\n",
			name);
		return -ENODEV;
	}
	if (size < header.size) {
		pr_err("%s shows %llu bytes of a window of %llu\n", name, size, header.size);
		return -ENODEV;
	}
	mutex_lock(&windows_lock);
	err = install(&windows[header.kind], address, &header);
	mutex_unlock(&windows_lock);
	if (err)
		pr_err("cannot use %s as a window: %pe\n", name, ERR_PTR(err));
	else
		pr_info("%s is the %s window, of %llu MiB\n", name,
			header.kind == NVB_WINDOW_IO ? "I/O" : "memory", header.size >> 20);
	return err;
}

/* Its device is being unplugged, so all that is mapped through it must go. */
void shim_window_remove(phys_addr_t address)
{
	int kind;

	mutex_lock(&windows_lock);
	for (kind = 0; kind < NVB_WINDOW_COUNT; kind++)
		if (windows[kind].address == address)
			windows[kind].present = false;
	mutex_unlock(&windows_lock);
	shim_link_drop();
}

void shim_windows_free(void)
{
	int kind;

	if (pool)
		gen_pool_destroy(pool);
	for (kind = 0; kind < NVB_WINDOW_COUNT; kind++)
		if (windows[kind].reserved)
			unmap(&windows[kind]);
}

/* The headers are read anew, because a removed VM's windows show only scratch. */
void shim_windows_offer(struct nvb_hello *hello)
{
	int kind;

	mutex_lock(&windows_lock);
	for (kind = 0; kind < NVB_WINDOW_COUNT; kind++) {
		const struct nvb_window_header *header = windows[kind].reserved;

		if (!windows[kind].present)
			continue;
		if (header->magic != NVB_WINDOW_MAGIC ||
		    (hello->windows && memcmp(hello->key, header->key, sizeof(hello->key)))) {
			pr_warn_ratelimited("a window is no longer this VM's; restart the VMM to get mappings back\n");
			continue;
		}
		memcpy(hello->key, header->key, sizeof(hello->key));
		hello->windows |= BIT(kind);
	}
	mutex_unlock(&windows_lock);
}

/* Finds the first page of an extent that the host has named. */
int shim_window_locate(u32 kind, u64 offset, u64 size, unsigned long *pfn)
{
	const struct window *window;

	if (kind >= NVB_WINDOW_COUNT)
		return -EPROTO;
	window = &windows[kind];
	if (!window->reserved || offset < reserved_size(&window->header) ||
	    offset > window->header.size || size > window->header.size - offset)
		return -EPROTO;
	*pfn = PHYS_PFN(window->address + offset);
	return 0;
}

u32 shim_window_hints(const struct shim_link *link)
{
	const struct nvb_window_header *header = windows[NVB_WINDOW_MEMORY].reserved;

	return link->welcome->windows & BIT(NVB_WINDOW_MEMORY) ? READ_ONCE(header->hints) : 0;
}

struct nvb_ring *shim_window_ring(u64 offset)
{
	const struct window *window = &windows[NVB_WINDOW_MEMORY];

	if (!window->reserved || !PAGE_ALIGNED(offset) || offset >= window->header.pool_offset)
		return NULL;
	return window->reserved + offset;
}

/* These are for processes that have a ring, and so a pool. */
void *shim_pool_alloc(size_t size)
{
	return (void *)gen_pool_alloc(pool, size);
}

void shim_pool_free(void *buffer, size_t size)
{
	gen_pool_free(pool, (unsigned long)buffer, size);
}

u32 shim_pool_offset(const void *buffer)
{
	return buffer - windows[NVB_WINDOW_MEMORY].reserved;
}
