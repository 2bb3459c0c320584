// SPDX-License-Identifier: GPL-2.0
/* Fuzzes the policy core. The input makes the choices of the guests and the driver in world.h. */
#include "fuzz.h"
#include "world.h"

int LLVMFuzzerTestOneInput(const u8 *input, size_t size)
{
	static struct world world;

	if (!size)
		return 0;
	memset(&world, 0, sizeof(world));
	world.dice = (struct dice){ .input = input, .left = size };
	world.profile = builtin_profile();
	world.nr_vms = 1 + roll(&world.dice, 2);
	/* A replay costs more than the run. */
	world.record = one_in(&world.dice, 16);
	world_start(&world);
	while (world.dice.left)
		world_step(&world);
	world_end(&world);
	return 0;
}
