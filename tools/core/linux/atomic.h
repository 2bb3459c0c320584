/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's atomic operations and barriers, by the compiler's. */
#ifndef NVB_USER_ATOMIC_H
#define NVB_USER_ATOMIC_H

#include <linux/kernel.h>

/* Orders all accesses before it against all after it. */
#define virt_mb()			__atomic_thread_fence(__ATOMIC_SEQ_CST)
/* Pairs with virt_store_release(). */
#define virt_load_acquire(at)		__atomic_load_n(at, __ATOMIC_ACQUIRE)
/* Pairs with virt_load_acquire(). */
#define virt_store_release(at, value)	__atomic_store_n(at, value, __ATOMIC_RELEASE)

#define atomic_long_t			long
#define atomic_long_read(at)		__atomic_load_n(at, __ATOMIC_RELAXED)
#define atomic_long_add(amount, at)	__atomic_fetch_add(at, amount, __ATOMIC_RELAXED)
#define atomic_long_sub(amount, at)	__atomic_fetch_sub(at, amount, __ATOMIC_RELAXED)
#define atomic_long_try_cmpxchg(at, old, new) \
	__atomic_compare_exchange_n(at, old, new, false, __ATOMIC_SEQ_CST, __ATOMIC_RELAXED)

#endif
