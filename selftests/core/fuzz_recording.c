// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzzes the reader, the replay and the comparison of recordings. Each input is
 * tried as it is, and with its checksums made right.
 */
#include <linux/slab.h>

#include "../../tools/core/compare.h"
#include "fuzz.h"
#include "tape.h"

static void compare(void *first, void *second, size_t size)
{
	FILE *a = fmemopen(first, size, "r"), *b = fmemopen(second, size, "r");
	struct reader reader_a, reader_b;
	struct comparison result;
	bool opened;

	CHECK(a && b);
	opened = reader_open(&reader_a, a);
	if (reader_open(&reader_b, b) && opened &&
	    compare_recordings(&reader_a, &reader_b, &result))
		CHECK(!memcmp(first, second, size) == (!result.profile.text[0] &&
						       !result.settings.text[0] &&
						       !result.step.text[0]));
	reader_close(&reader_a);
	reader_close(&reader_b);
	fclose(a);
	fclose(b);
}

int LLVMFuzzerTestOneInput(const u8 *input, size_t size)
{
	struct playback playback;
	char error[READER_TEXT];
	u8 *sealed, *other;

	if (!size)
		return 0;
	sealed = copy_of(input, size);
	tape_reseal(sealed, size);
	tape_play(input, size, &playback, error);
	tape_play(sealed, size, &playback, error);
	CHECK(!slab.live);

	other = copy_of(sealed, size);
	other[nvb_crc(0, input, size) % size]++;
	tape_reseal(other, size);
	compare(sealed, other, size);
	free(other);
	free(sealed);
	return 0;
}
