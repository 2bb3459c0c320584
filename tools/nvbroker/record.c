// SPDX-License-Identifier: GPL-2.0
/* nvbroker record: copies the module's recording of a VM to a file. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../common/recording.h"
#include "value.h"
#include "vm.h"

#define RECORDER	"/dev/" NVB_RECORDER_NAME

/* For the signal handler. */
static int recorder = -1;

/* The module then ends the stream, so the copy needs no other way out. */
static void stop(int number)
{
	int saved = errno;

	(void)number;
	if (write(recorder, "stop", strlen("stop")) < 0)
		_exit(STATUS_FAILED);
	errno = saved;
}

static void stop_on_signals(void)
{
	struct sigaction action = { .sa_handler = stop, .sa_flags = SA_RESTART }, before;

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	/* Under nohup it is ignored, and stays so. */
	if (!sigaction(SIGHUP, NULL, &before) && before.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
	/* So that a write fails, and we can say why. */
	signal(SIGXFSZ, SIG_IGN);
}

static enum status open_recorder(const char *name, uint64_t buffer)
{
	__autofree char *command = format("start %s %" PRIu64, name, buffer);

	recorder = open(RECORDER, O_RDWR | O_CLOEXEC);
	if (recorder < 0)
		return fail(STATUS_FAILED, "%s: cannot open %s: %s", name, RECORDER,
			    explain(errno));
	if (write(recorder, command, strlen(command)) >= 0)
		return STATUS_OK;
	if (errno == EBUSY)
		return fail(STATUS_FAILED,
			    "%s: a recording can start only while no process in the guest uses a GPU; end them, and try again",
			    name);
	if (errno == EALREADY)
		return fail(STATUS_FAILED, "%s: it is being recorded already", name);
	if (errno == ENOENT)
		return fail(STATUS_FAILED, "%s: it is not enabled", name);
	return fail(STATUS_FAILED, "%s: cannot start a recording: %s", name, explain(errno));
}

/* Copies the stream, and leaves its last step in @last. */
static enum status copy(FILE *out, const char *path, struct nvb_step *last)
{
	/* Each read lands after the last bytes of those before it. */
	static char buffer[sizeof(*last) + MIB];
	char *fresh = buffer + sizeof(*last);
	ssize_t size;

	while ((size = read(recorder, fresh, MIB)) > 0) {
		if (fwrite(fresh, size, 1, out) != 1 || fflush(out))
			return fail(STATUS_FAILED, "cannot write %s, so it is cut short: %s", path,
				    strerror(errno));
		memmove(buffer, buffer + size, sizeof(*last));
	}
	if (size < 0)
		return fail(STATUS_FAILED, "cannot read %s, so %s is cut short: %s", RECORDER, path,
			    strerror(errno));
	memcpy(last, buffer, sizeof(*last));
	return STATUS_OK;
}

static enum status run(const struct arguments *args)
{
	const char *name = args->operand, *path = argument(args, "output");
	const char *size = argument(args, "buffer");
	uint64_t buffer = size ? strtoull(size, NULL, 10) : NVB_RECORDER_DEFAULT_BUFFER;
	struct nvb_step last = {};
	enum status status;
	FILE *out;

	if (!path)
		return fail(STATUS_USAGE, "record: name the file to write with -o FILE");
	if (buffer < NVB_RECORDER_MIN_BUFFER || buffer > NVB_RECORDER_MAX_BUFFER ||
	    (buffer & (buffer - 1)))
		return fail(STATUS_USAGE, "--buffer: the size is a power of two from %uM to %uG",
			    NVB_RECORDER_MIN_BUFFER >> 20, NVB_RECORDER_MAX_BUFFER >> 30);
	status = vm_find(name) ?: open_recorder(name, buffer);
	if (status)
		return status;
	stop_on_signals();

	/* It will hold the guest's data and the host's addresses. */
	umask(0077);
	out = fopen(path, "wxe");
	if (!out)
		return fail(STATUS_FAILED, "cannot make %s: %s", path, strerror(errno));
	fprintf(stderr, "Recording %s. Stop with Ctrl-C.\n", name);
	status = copy(out, path, &last);
	if (fclose(out) && !status)
		status = fail(STATUS_FAILED, "cannot write %s: %s", path, strerror(errno));
	if (status)
		return status;

	if (last.kind == NVB_END_OVERFLOW)
		return fail(STATUS_FAILED,
			    "%s: the recorder fell behind, so %s holds only the steps until then; use a larger --buffer or a faster disk",
			    name, path);
	if (last.kind == NVB_END_VM_GONE)
		fprintf(stderr, "The VM was disabled or removed. The recording is complete.\n");
	return STATUS_OK;
}

static const struct cli_option options[] = {
	{ .name = "output", .value = "FILE", .parse = value_path,
	  .help = "the file to write, which must not exist" },
	{ .name = "buffer", .value = "SIZE", .parse = value_size,
	  .help = "how far the file may lag behind the VM (default 16M)" },
	{ }
};

static const struct command record_command = {
	.name = "record",
	.operand = "NAME",
	.synopsis = "-o FILE [--buffer SIZE]",
	.summary = "Save a VM's calls, for 'nvbroker replay'",
	.details = "Start it while no process in the guest uses a GPU. It runs until it is\n"
		   "interrupted or the VM is removed. The file holds all that the guest and\n"
		   "the driver say to each other, with host addresses and other tenants' pids.\n",
	.example = "nvbroker record web1 -o web1.rec",
	.options = { options },
	.letters = "o:",
	.run = run,
};
ADD_COMMAND(record_command);
