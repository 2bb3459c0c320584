// SPDX-License-Identifier: GPL-2.0
/*
 * Runs random operations from a seed, and replays their recordings; see world.h.
 *
 *	random SEED OPERATIONS		over 8 VMs, with the module's profile
 *	random SEED OPERATIONS FILE	on one VM, with small.profile, and saves a recording
 */
#include <err.h>

#include "world.h"

/* A run that met none of these would show little. */
static void check_tally(const struct tally *tally)
{
	for (unsigned int i = 0; i < NVB_HANDLER_COUNT; i++)
		if (!tally->succeeded[i])
			errx(1, "no call of handler %u succeeded", i);
	CHECK(tally->foreign && tally->over_limit && tally->no_memory);
	CHECK(tally->waited && tally->not_ready && tally->reused && tally->restarts);
}

int main(int argc, char **argv)
{
	static struct world world = { .record = true };
	const struct tally *tally = &world.tally;
	u64 operations, succeeded = 0;

	if (argc != 3 && argc != 4)
		errx(2, "usage: random SEED OPERATIONS [FILE]");
	world.dice.seed = strtoul(argv[1], NULL, 10);
	operations = strtoull(argv[2], NULL, 10);
	world.profile = argv[3] ? small_profile() : builtin_profile();
	world.nr_vms = argv[3] ? 1 : MAX_VMS;
	world.keep = argv[3] ? fopen(argv[3], "w") : NULL;
	if (argv[3] && !world.keep)
		err(1, "%s", argv[3]);

	world_start(&world);
	while (tally->operations < operations)
		world_step(&world);
	world_end(&world);

	CHECK(tally->replayed_calls == tally->calls);
	if (world.keep)
		CHECK(!fclose(world.keep));
	else
		check_tally(tally);
	for (unsigned int i = 0; i < NVB_HANDLER_COUNT; i++)
		succeeded += tally->succeeded[i];
	printf("%llu operations, %llu calls, %llu succeeded, %llu waits, %llu recordings\n",
	       tally->operations, tally->calls, succeeded, tally->waited, tally->recordings);
	return 0;
}
