/* SPDX-License-Identifier: GPL-2.0 */
/* The counters and switches that tests reach through debugfs. */
#ifndef NVSIM_DEBUGFS_H
#define NVSIM_DEBUGFS_H

#include <linux/atomic.h>
#include <linux/printk.h>

#include "nvidia.h"

enum nvsim_counter {
	/* What is held now; each must be zero when the module goes. */
	NVSIM_FILES,
	NVSIM_CLIENTS,
	NVSIM_OBJECTS,
	NVSIM_PINNED_PAGES,
	NVSIM_SYSTEM_PAGES,
	NVSIM_MANAGED_PAGES,
	NVSIM_VIDEO_BYTES,
	NVSIM_GPUS_RUNNING,
	NVSIM_OS_EVENTS,
	NVSIM_QUEUED_EVENTS,
	NVSIM_HELD,
	/* Totals since the module was loaded. */
	NVSIM_FIRST_TOTAL,
	NVSIM_IOCTLS = NVSIM_FIRST_TOTAL,
	NVSIM_GPU_STARTS,
	NVSIM_LAUNCHES,
	NVSIM_MIGRATIONS,
	NVSIM_GPU_FAULTS,
	NVSIM_HELD_TOTAL,
	NVSIM_WATCHDOG_DISABLES,
	/* What the last caller asked for. */
	NVSIM_TIMESLICE_US,
	NVSIM_BOOST_SECONDS,
	NVSIM_COUNTERS
};

/* Where a test can make callers sleep, and the key that picks them out. */
enum nvsim_hold {
	NVSIM_HOLD_CONTROL,	/* the control's number */
	NVSIM_HANG_CONTROL,	/* likewise */
	NVSIM_HANG_PIN,		/* the number of pages */
	NVSIM_HANG_FAULT,	/* the address of a managed page */
	NVSIM_HOLDS
};

extern atomic_long_t nvsim_counters[NVSIM_COUNTERS];
extern bool nvsim_tracing;
extern bool nvsim_paused;

static inline void nvsim_count(enum nvsim_counter counter, long change)
{
	atomic_long_add(change, &nvsim_counters[counter]);
}

static inline void nvsim_note(enum nvsim_counter counter, long value)
{
	atomic_long_set(&nvsim_counters[counter], value);
}

#define nvsim_trace(fmt, ...)					\
	do {							\
		if (READ_ONCE(nvsim_tracing))			\
			pr_info(fmt "\n", ##__VA_ARGS__);	\
	} while (0)

void nvsim_version(char version[NV_RM_API_VERSION_STRING_LENGTH]);
void nvsim_hold(enum nvsim_hold hold, u64 key);
void nvsim_check_leaks(void);
void nvsim_debugfs_init(void);
void nvsim_debugfs_exit(void);

#endif
