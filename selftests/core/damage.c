// SPDX-License-Identifier: GPL-2.0
/*
 * Damages a recording in every way of one kind, and requires that no copy replays.
 *
 *	damage cut FILE		each shorter length
 *	damage flip FILE	each byte
 *	damage forge FILE	each result, hash and payload that the core gave, with the
 *				checksums made right
 *	damage forge FILE OUT	only the first reply's status, and saves the copy
 */
#include <err.h>

#include "dice.h"
#include "tape.h"

static u8 data[1 << 20];
static size_t size;

static void expect(size_t length, const char *words, bool diverged, size_t at)
{
	struct playback playback;
	char error[READER_TEXT];

	if (tape_play(data, length, &playback, error) || !strstr(error, words) ||
	    playback.diverged != diverged)
		errx(1, "byte %zu: wanted '%s', got '%s'", at, words, error);
}

static void forge_byte(size_t at, u64 number)
{
	char words[64];

	snprintf(words, sizeof(words), "part at step %llu (", number);
	data[at] ^= 1;
	tape_reseal(data, size);
	expect(size, words, true, at);
	data[at] ^= 1;
}

static void save_forged(size_t at, const char *path)
{
	FILE *file = fopen(path, "w");

	data[at + offsetof(struct nvb_step, id)] ^= 1;
	tape_reseal(data, size);
	if (!file || !fwrite(data, size, 1, file) || fclose(file))
		err(1, "%s", path);
}

static void forge(const char *path)
{
	size_t at = sizeof(struct nvb_recording_header);
	unsigned int seen = 0;
	struct nvb_step step;

	for (u64 number = 1; at < size; number++, at += sizeof(step) + step.size) {
		memcpy(&step, data + at, sizeof(step));
		if (path && step.type == NVB_STEP_REPLY)
			return save_forged(at, path);
		if (path || !step.hash)
			continue;
		seen |= BIT(step.type);
		forge_byte(at + offsetof(struct nvb_step, hash), number);
		forge_byte(at + offsetof(struct nvb_step, result), number);
		if (step.type != NVB_STEP_VERDICT && step.type != NVB_STEP_REPLY)
			continue;
		forge_byte(at + offsetof(struct nvb_step, kind), number);
		if (step.size)
			forge_byte(at + sizeof(step) + number % step.size, number);
	}
	CHECK((seen & BIT(NVB_STEP_VERDICT)) && (seen & BIT(NVB_STEP_REPLY)));
}

int main(int argc, char **argv)
{
	FILE *file = argc >= 3 ? fopen(argv[2], "r") : NULL;

	if (!file)
		errx(2, "usage: damage cut|flip|forge FILE [OUT]");
	size = fread(data, 1, sizeof(data), file);
	CHECK(size > sizeof(struct nvb_recording_header) && feof(file));

	if (!strcmp(argv[1], "cut")) {
		for (size_t at = 1; at < size; at++)
			expect(at, "cut short", false, at);
	} else if (!strcmp(argv[1], "flip")) {
		for (size_t at = 0; at < size; at++) {
			const char *words = at < 12 ? "has format" : "corrupt";

			data[at] ^= 1 << at % 8;
			expect(size, at < 8 ? "not a recording" : words, false, at);
			data[at] ^= 1 << at % 8;
		}
	} else {
		forge(argv[3]);
	}
	return 0;
}
