/* SPDX-License-Identifier: GPL-2.0 */
/* Says what a step is, and how steps and recordings differ. */
#ifndef NVB_COMPARE_H
#define NVB_COMPARE_H

#include "reader.h"

struct text {
	char text[READER_TEXT];
};

/* Such as "step 7 (the reply to NV_ESC_RM_FREE)", for the step that was read last. */
struct text step_name(const struct reader *reader);

/* The first difference, such as "the result is 0 against -22". Empty if there is none. */
struct text step_difference(const struct nvb_step *a, const void *payload_a,
			    const struct nvb_step *b, const void *payload_b);

/* Each text is empty if there is no such difference. */
struct comparison {
	struct text profile, settings;
	struct text step;	/* the first later step that differs in any way */
	struct text call;	/* the first call that is another, or ends otherwise */
	u64 calls;		/* how many were alike before it */
};

/* Reads two open recordings to their ends. Returns false if either has an error. */
bool compare_recordings(struct reader *a, struct reader *b, struct comparison *result);

#endif
