// SPDX-License-Identifier: GPL-2.0
/* Reads a recording step by step, and checks its form. */
#include <stdarg.h>
#include <stdlib.h>

#include "reader.h"

bool reader_fail(struct reader *reader, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!reader->error[0])
		vsnprintf(reader->error, sizeof(reader->error), format, args);
	va_end(args);
	return false;
}

static bool take(struct reader *reader, void *to, size_t size)
{
	if (fread(to, 1, size, reader->file) == size)
		return true;
	if (ferror(reader->file))
		return reader_fail(reader, "cannot read it: %s", strerror(errno));
	return reader_fail(reader, "it is cut short at step %llu, which starts at byte %llu",
			   reader->number, reader->offset);
}

static bool damaged(struct reader *reader, const char *why)
{
	return reader_fail(reader, "it is corrupt at step %llu, which starts at byte %llu: %s",
			   reader->number, reader->offset, why);
}

bool reader_next(struct reader *reader)
{
	struct nvb_step *step = &reader->step;
	void *payload;

	reader->number++;
	if (!take(reader, step, sizeof(*step)))
		return false;
	if (step->crc != nvb_step_crc(step, reader->crc))
		return damaged(reader, "the step's checksum is wrong");
	if (!step->type || step->type >= NVB_STEP_TYPE_COUNT)
		return damaged(reader, "its type is unknown");
	if (step->size > NVB_MAX_PAYLOAD)
		return damaged(reader, "its payload is too long");
	if ((step->type == NVB_STEP_PROFILE) != (reader->number == 1) ||
	    (step->type == NVB_STEP_SETTINGS) != (reader->number == 2))
		return damaged(reader, "a recording starts with one profile, then its settings");

	payload = realloc(reader->payload, step->size ?: 1);
	if (!payload)
		return reader_fail(reader, "out of memory");
	reader->payload = payload;
	if (!take(reader, payload, step->size))
		return false;
	if (step->payload_crc != nvb_crc(0, payload, step->size))
		return damaged(reader, "the payload's checksum is wrong");
	if (step->type == NVB_STEP_END && step->kind >= NVB_END_COUNT)
		return damaged(reader, "it ends for an unknown reason");
	if (step->type == NVB_STEP_END && getc(reader->file) != EOF)
		return damaged(reader, "something follows the end");
	reader->crc = step->crc;
	reader->offset += sizeof(*step) + step->size;
	return true;
}

static bool read_header(struct reader *reader)
{
	struct nvb_recording_header header, ours = NVB_RECORDING_HEADER;
	size_t size = fread(&header, 1, sizeof(header), reader->file);

	if (ferror(reader->file))
		return reader_fail(reader, "cannot read it: %s", strerror(errno));
	if (!size)
		return reader_fail(reader, "it is empty");
	if (memcmp(header.magic, ours.magic, min(size, sizeof(header.magic))))
		return reader_fail(reader, "it is not a recording made by 'nvbroker record'");
	if (size < sizeof(header))
		return reader_fail(reader, "it is cut short in its header");
	if (header.format != NVB_RECORDING_FORMAT)
		return reader_fail(reader, "it has format %u, and this nvbroker reads format %u",
				   header.format, NVB_RECORDING_FORMAT);
	if (header.reserved)
		return reader_fail(reader, "it is corrupt in its header");
	reader->offset = sizeof(header);
	return true;
}

bool reader_open(struct reader *reader, FILE *file)
{
	int err;

	*reader = (struct reader){ .file = file };
	if (!read_header(reader) || !reader_next(reader))
		return false;
	reader->blob = malloc(reader->step.size ?: 1);
	if (!reader->blob)
		return reader_fail(reader, "out of memory");
	memcpy(reader->blob, reader->payload, reader->step.size);
	err = nvb_profile_open(&reader->profile, reader->blob, reader->step.size);
	if (err == -EPROTONOSUPPORT)
		return reader_fail(reader, "its profile has a format that this nvbroker lacks");
	return !err || reader_fail(reader, "its profile is malformed");
}

void reader_close(struct reader *reader)
{
	free(reader->blob);
	free(reader->payload);
}
