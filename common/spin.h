/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How long a side polls its ring before it sleeps.
 *
 * Polling is in vain if the other side is idle, or is waiting for this very CPU.
 * So after polls have run out, most are short. But two sides that both sleep at
 * once would each keep the other's polls in vain, so whole ones are still tried,
 * at intervals that double.
 */
#ifndef NVB_SPIN_H
#define NVB_SPIN_H

#include <linux/compiler.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#define NVB_DEFAULT_SPIN_US	2000
#define NVB_MAX_SPIN_US		10000U
#define NVB_SHORT_SPIN		16	/* of these make a whole one */
#define NVB_SPIN_INTERVAL	32	/* the longest between whole ones */

/* It needs no lock: a lost update costs one poll of the wrong length. */
struct nvb_spin {
	unsigned int misses;	/* in a row */
};

static inline u64 nvb_spin_ns(const struct nvb_spin *spin, unsigned int most_us)
{
	u64 most = (u64)min(most_us, NVB_MAX_SPIN_US) * NSEC_PER_USEC;
	unsigned int misses = READ_ONCE(spin->misses);

	return !misses || is_power_of_2(misses) ? most : most / NVB_SHORT_SPIN;
}

static inline void nvb_spin_hit(struct nvb_spin *spin)
{
	if (READ_ONCE(spin->misses))
		WRITE_ONCE(spin->misses, 0);
}

static inline void nvb_spin_miss(struct nvb_spin *spin)
{
	unsigned int misses = READ_ONCE(spin->misses) + 1;

	WRITE_ONCE(spin->misses, misses < 2 * NVB_SPIN_INTERVAL ? misses : NVB_SPIN_INTERVAL);
}

#endif /* NVB_SPIN_H */
