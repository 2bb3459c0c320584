/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's allocator, on the C library's. Any one allocation can be made to fail. */
#ifndef NVB_USER_SLAB_H
#define NVB_USER_SLAB_H

#include <linux/string.h>

#define GFP_KERNEL_ACCOUNT	0

struct slab {
	unsigned int fail_in;	/* if not 0, counts down to the allocation that fails */
	size_t live;		/* allocations that are not freed */
	size_t asked;		/* bytes, in all that were ever made */
};

extern struct slab slab;

void *kcalloc(size_t count, size_t size, int flags);
void kfree(void *memory);

#define kzalloc(size, flags)	kcalloc(1, size, flags)

#endif
