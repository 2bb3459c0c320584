// SPDX-License-Identifier: GPL-2.0
/* The allocator of linux/slab.h. */
#include <stdlib.h>

#include <linux/slab.h>

struct slab slab;

void *kcalloc(size_t count, size_t size, int flags)
{
	void *memory;

	if (slab.fail_in && !--slab.fail_in)
		return NULL;
	memory = calloc(count, size);
	if (memory) {
		slab.live++;
		slab.asked += count * size;
	}
	return memory;
}

void kfree(void *memory)
{
	if (memory)
		slab.live--;
	free(memory);
}
