/* SPDX-License-Identifier: GPL-2.0 */
/* The broker's windows, and the rings and the pool in the memory window. */
#ifndef SHIM_WINDOW_H
#define SHIM_WINDOW_H

#include "../common/ring.h"

struct shim_link;

/* window.c */
bool shim_is_window(phys_addr_t address, u64 size);
int shim_window_add(phys_addr_t address, u64 size, const char *name);
void shim_window_remove(phys_addr_t address);
void shim_windows_free(void);
void shim_windows_offer(struct nvb_hello *hello);
int shim_window_locate(u32 kind, u64 offset, u64 size, unsigned long *pfn);
u32 shim_window_hints(const struct shim_link *link);
struct nvb_ring *shim_window_ring(u64 offset);
void *shim_pool_alloc(size_t size);
void shim_pool_free(void *buffer, size_t size);
u32 shim_pool_offset(const void *buffer);

/* discover.c */
int shim_windows_init(void);
void shim_windows_exit(void);

#endif /* SHIM_WINDOW_H */
