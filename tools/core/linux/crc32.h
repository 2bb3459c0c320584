/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's CRC-32, by zlib's, which inverts the value on the way in and out. */
#ifndef NVB_USER_CRC32_H
#define NVB_USER_CRC32_H

#include <zlib.h>

#include <linux/types.h>

static inline u32 crc32_le(u32 crc, const void *data, size_t size)
{
	return size ? ~crc32_z(~crc, data, size) : crc;
}

#endif
