// SPDX-License-Identifier: GPL-2.0
/* Recordings and profiles in memory. */
#include "../../host/profiles.h"
#include "dice.h"
#include "tape.h"

static bool write_step(struct nvb_journal *journal, struct nvb_step *step, const void *payload)
{
	struct tape *tape = container_of(journal, struct tape, journal);

	nvb_step_seal(step, payload, &tape->crc);
	CHECK(fwrite(step, sizeof(*step), 1, tape->file));
	CHECK(!step->size || fwrite(payload, step->size, 1, tape->file));
	return true;
}

void tape_start(struct tape *tape, struct nvb_state *state)
{
	struct nvb_recording_header header = NVB_RECORDING_HEADER;

	*tape = (struct tape){ .journal.write = write_step };
	tape->file = open_memstream(&tape->data, &tape->size);
	CHECK(tape->file && fwrite(&header, sizeof(header), 1, tape->file));
	CHECK(!nvb_journal_start(state, &tape->journal));
}

void tape_stop(struct tape *tape, struct nvb_state *state)
{
	nvb_journal_stop(state, &tape->journal);
	write_step(&tape->journal, &(struct nvb_step){ .type = NVB_STEP_END }, NULL);
	CHECK(!fclose(tape->file));
	tape->file = NULL;
}

bool tape_play(const void *data, size_t size, struct playback *playback, char *error)
{
	FILE *file = fmemopen((void *)data, size, "r");
	struct reader reader;
	bool played;

	CHECK(file);
	*playback = (struct playback){};
	played = reader_open(&reader, file) && play(&reader, playback);
	CHECK(played == !reader.error[0]);
	memcpy(error, reader.error, READER_TEXT);
	reader_close(&reader);
	fclose(file);
	return played;
}

void tape_reseal(void *data, size_t size)
{
	size_t at = sizeof(struct nvb_recording_header);
	struct nvb_step step;
	u32 crc = 0;

	for (; at + sizeof(step) <= size; at += sizeof(step) + step.size) {
		memcpy(&step, data + at, sizeof(step));
		if (step.size > size - at - sizeof(step))
			break;
		nvb_step_seal(&step, data + at + sizeof(step), &crc);
		memcpy(data + at, &step, sizeof(step));
	}
}

/* The Makefile compiles the module's own in order, 535 first, and then small.profile. */
static const struct nvb_profile *open_once(struct nvb_profile *profile, unsigned int index)
{
	const struct nvb_profile_blob *blob = &nvb_builtin_profiles[index];

	if (!profile->header)
		CHECK(!nvb_profile_open(profile, blob->data, blob->size) &&
		      nvb_core_accepts(profile));
	return profile;
}

const struct nvb_profile *builtin_profile(void)
{
	static struct nvb_profile profile;

	return open_once(&profile, 0);
}

const struct nvb_profile *small_profile(void)
{
	static struct nvb_profile profile;

	return open_once(&profile, nvb_nr_builtin_profiles - 1);
}
