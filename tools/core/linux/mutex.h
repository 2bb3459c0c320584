/* SPDX-License-Identifier: GPL-2.0 */
/* A mutex for programs that have one thread. It only checks how it is used. */
#ifndef NVB_USER_MUTEX_H
#define NVB_USER_MUTEX_H

#include <assert.h>

#include <linux/kernel.h>

struct mutex {
	bool held;
};

static inline void mutex_init(struct mutex *lock)
{
	lock->held = false;
}

static inline void mutex_lock(struct mutex *lock)
{
	assert(!lock->held);
	lock->held = true;
}

static inline void mutex_unlock(struct mutex *lock)
{
	assert(lock->held);
	lock->held = false;
}

#endif
