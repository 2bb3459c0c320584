/* SPDX-License-Identifier: GPL-2.0 */
/* Runs a recording through the policy core, and checks every step. */
#ifndef NVB_PLAYER_H
#define NVB_PLAYER_H

#include "reader.h"

struct playback {
	u64 calls, refusals;
	bool diverged;		/* the error is a step that the core took otherwise */
};

/* Plays an open recording to its end, or returns false with reader->error set. */
bool play(struct reader *reader, struct playback *playback);

#endif
