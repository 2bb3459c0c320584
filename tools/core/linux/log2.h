/* SPDX-License-Identifier: GPL-2.0 */
/* Powers of two, for user space. */
#ifndef NVB_USER_LOG2_H
#define NVB_USER_LOG2_H

static inline unsigned long roundup_pow_of_two(unsigned long n)
{
	return n > 1 ? 2UL << (63 - __builtin_clzl(n - 1)) : 1;
}

#endif
