/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the hostile tests play on: a VM to misbehave in, and a well-behaved
 * neighbour in another, which holds one of everything. Both last for the whole
 * program. In a guest the VM is its own, and the neighbour goes through the shim.
 */
#ifndef SELFTESTS_STAGE_H
#define SELFTESTS_STAGE_H

#include "rogue.h"

#define STAGE_EVENT_KEY	7
#define STAGE_SIZE	(16 * KIB)	/* of each of the neighbour's mappings */
#define STAGE_SEED	0x6e		/* of the pattern in them */

struct stage {
	const struct rogue_vm *vm;	/* NULL in a guest */
	bool has_gpu;
	struct rogue neighbour;
	NvHandle neighbours_real_client;
	struct extent system, managed;
	__u32 pin;
};

/* Shared with child processes. NULL where there is no broker to test. */
extern struct stage *stage;

/* These say what failed. */
bool stage_set_up(void);
void stage_tear_down(void);

/* Whether the neighbour's calls work, and all that it holds is untouched. */
bool stage_neighbour_is_well(void);

/* Whether the VM and the simulator come to hold no more than at the start. */
bool stage_is_clear(void);

#endif
