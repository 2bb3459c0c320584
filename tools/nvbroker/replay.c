// SPDX-License-Identifier: GPL-2.0
/* nvbroker replay: runs a recording through the policy core, or compares two. */
#include "../core/compare.h"
#include "../core/player.h"
#include "command.h"

#define __autoclose	__cleanup(input_close)

struct input {
	const char *path;
	struct reader reader;
};

static void input_close(struct input *input)
{
	if (input->reader.file)
		fclose(input->reader.file);
	reader_close(&input->reader);
}

static enum status input_error(const struct input *input)
{
	if (!input->reader.error[0])
		return STATUS_OK;
	return fail(STATUS_FAILED, "%s: %s", input->path, input->reader.error);
}

static enum status input_open(struct input *input, const char *path)
{
	FILE *file = fopen(path, "re");

	if (!file)
		return fail(STATUS_FAILED, "cannot open %s: %s", path, strerror(errno));
	input->path = path;
	reader_open(&input->reader, file);
	return input_error(input);
}

static void warn_if_partial(const struct input *input)
{
	if (input->reader.step.kind == NVB_END_OVERFLOW)
		fail(STATUS_OK, "%s: it ends early, because the recorder fell behind", input->path);
}

static enum status play_file(const char *path)
{
	__autoclose struct input input = {};
	enum status status = input_open(&input, path);
	struct playback playback;

	if (status)
		return status;
	if (!play(&input.reader, &playback)) {
		input_error(&input);
		return playback.diverged ? STATUS_DIFFERENT : STATUS_FAILED;
	}
	warn_if_partial(&input);
	printf("All %llu steps replay as recorded: %llu calls, of which %llu were refused.\n",
	       input.reader.number, playback.calls, playback.refusals);
	return STATUS_OK;
}

static enum status diff(const char *path_a, const char *path_b)
{
	__autoclose struct input a = {};
	__autoclose struct input b = {};
	enum status status = input_open(&a, path_a) ?: input_open(&b, path_b);
	struct comparison result;

	if (status)
		return status;
	if (!compare_recordings(&a.reader, &b.reader, &result))
		return input_error(&a) ?: input_error(&b);
	warn_if_partial(&a);
	warn_if_partial(&b);

	if (result.profile.text[0])
		printf("They have different profiles, in %s\n", result.profile.text);
	if (result.settings.text[0])
		printf("They start from different states, in %s\n", result.settings.text);
	if (!result.step.text[0]) {
		status = result.profile.text[0] || result.settings.text[0] ? STATUS_DIFFERENT : 0;
		printf("All %llu %ssteps are the same.\n", a.reader.number - (status ? 2 : 0),
		       status ? "later " : "");
		return status;
	}
	printf("They part at %s\n", result.step.text);
	if (result.call.text[0])
		printf("Their calls part after %llu, at %s\n", result.calls, result.call.text);
	else
		printf("All %llu calls have the same names, verdicts and statuses.\n",
		       result.calls);
	return STATUS_DIFFERENT;
}

static enum status run(const struct arguments *args)
{
	const char *other = argument(args, "diff");

	return other ? diff(other, args->operand) : play_file(args->operand);
}

static const struct cli_option options[] = {
	{ .name = "diff", .value = "FIRST", .help = "say where FIRST and FILE part" },
	{ }
};

static const struct command replay_command = {
	.name = "replay",
	.operand = "FILE",
	.synopsis = "[--diff FIRST]",
	.summary = "Check a recording against the policy core, or compare two",
	.details = "It needs no GPU, no module and no root. The exit status is 5 if a step\n"
		   "differs, and 1 if a file cannot be read or is cut short or corrupt.\n",
	.example = "nvbroker replay --diff good.rec bad.rec",
	.options = { options },
	.run = run,
};
ADD_COMMAND(replay_command);
