/* SPDX-License-Identifier: GPL-2.0 */
/* Reads a recording step by step, and checks its form. */
#ifndef NVB_READER_H
#define NVB_READER_H

#include <stdio.h>

#include "../../common/profile.h"
#include "../../common/recording.h"

#define READER_TEXT	512

struct reader {
	FILE *file;
	u32 crc;
	u64 offset;			/* of the next step */
	struct nvb_profile profile;
	void *blob;			/* of the profile */

	/* The step that was read last. */
	u64 number;
	struct nvb_step step;
	void *payload;

	char error[READER_TEXT];	/* the first; empty while all is well */
};

/* These return false, with reader->error set, if they cannot go on. */

/* Reads step 1, the profile. Call reader_close() in any case; it leaves @file open. */
bool reader_open(struct reader *reader, FILE *file);
/* Not to be called after NVB_STEP_END. */
bool reader_next(struct reader *reader);
__printf(2, 3) bool reader_fail(struct reader *reader, const char *format, ...);

void reader_close(struct reader *reader);

#endif
