/* SPDX-License-Identifier: GPL-2.0 */
/* Recordings and profiles in memory. */
#ifndef SELFTESTS_TAPE_H
#define SELFTESTS_TAPE_H

#include "../../host/core/journal.h"
#include "../../tools/core/player.h"

struct tape {
	struct nvb_journal journal;
	FILE *file;		/* while it records */
	char *data;		/* the caller frees it */
	size_t size;
	u32 crc;
};

void tape_start(struct tape *tape, struct nvb_state *state);
void tape_stop(struct tape *tape, struct nvb_state *state);
/* Returns false, with READER_TEXT bytes of @error set, unless all of it replays. */
bool tape_play(const void *data, size_t size, struct playback *playback, char *error);
/* Makes the checksums of a recording right again, as far as it has whole steps. */
void tape_reseal(void *data, size_t size);

/* The module's newest profile, and small.profile. */
const struct nvb_profile *builtin_profile(void);
const struct nvb_profile *small_profile(void);

#endif
