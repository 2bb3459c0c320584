/* SPDX-License-Identifier: GPL-2.0 */
/* The general macros that the policy core uses, for user space. */
#ifndef NVB_USER_KERNEL_H
#define NVB_USER_KERNEL_H

#include <errno.h>
#include <limits.h>
#include <stdint.h>

#include <linux/types.h>

#define U8_MAX			UINT8_MAX
#define U16_MAX			UINT16_MAX
#define U32_MAX			UINT32_MAX
#define U64_MAX			(~0ULL)

#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define ALIGN(x, to)		(((x) + (typeof(x))(to) - 1) & ~((typeof(x))(to) - 1))
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define lower_32_bits(x)	((u32)(x))
#define upper_32_bits(x)	((u32)((u64)(x) >> 32))

#define min(a, b)		({ __auto_type _a = (a); __auto_type _b = (b); _a < _b ? _a : _b; })
#define max(a, b)		({ __auto_type _c = (a); __auto_type _d = (b); _c > _d ? _c : _d; })

#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))

#define container_of(pointer, type, member) \
	((type *)((char *)(pointer) - offsetof(type, member)))
#define struct_group(name, ...) \
	union { struct { __VA_ARGS__ }; struct { __VA_ARGS__ } name; }

#define __aligned(n)		__attribute((aligned(n)))
#define __printf(f, a)		__attribute((format(printf, f, a)))
#define fallthrough		__attribute((__fallthrough__))
#define unlikely(condition)	__builtin_expect(!!(condition), 0)

#define READ_ONCE(x)		__atomic_load_n(&(x), __ATOMIC_RELAXED)
#define WRITE_ONCE(x, value)	__atomic_store_n(&(x), value, __ATOMIC_RELAXED)

#endif
