/* SPDX-License-Identifier: GPL-2.0 */
/* The C library's strings, and what the kernel adds to them. */
#ifndef NVB_USER_STRING_H
#define NVB_USER_STRING_H

#include <string.h>

#include <linux/kernel.h>

static inline const void *memchr_inv(const void *start, int value, size_t size)
{
	for (const u8 *at = start; size--; at++)
		if (*at != (u8)value)
			return at;
	return NULL;
}

#endif
