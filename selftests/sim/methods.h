/* SPDX-License-Identifier: GPL-2.0 */
/* The methods of a pushbuffer. They run with the locks of the engine and of the space held. */
#ifndef NVSIM_METHODS_H
#define NVSIM_METHODS_H

#include <linux/types.h>

struct nvsim_channel;

/* The last argument of each method, by unit, as far up as any is needed. */
struct nvsim_registers {
	u32 host[0x100 / sizeof(u32)];
	u32 copy[0x800 / sizeof(u32)];
	u32 compute[0x1c00 / sizeof(u32)];
	u32 inline_line, inline_offset;		/* where the next inline word goes */
};

/*
 * These return -EFAULT for an address that is not mapped, -EINVAL for what the GPU cannot do, and
 * -EAGAIN for a semaphore that is not ready.
 */
int nvsim_gpu_read(struct nvsim_channel *channel, u64 address, void *to, size_t size);
int nvsim_method(struct nvsim_channel *channel, u32 subchannel, u32 method, u32 value);

#endif
