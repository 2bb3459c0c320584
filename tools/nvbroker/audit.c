// SPDX-License-Identifier: GPL-2.0
/* nvbroker audit: follows the module's tracepoint, in a trace buffer of its own. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "output.h"
#include "vm.h"

#define TRACING_DIR	"/sys/kernel/tracing"
#define INSTANCES	TRACING_DIR "/instances/nvbroker-"
#define EVENT		"events/nvbroker/nvbroker_call"
#define MARKER		": nvbroker_call: "
#define BUFFER_KIB	"1024"	/* for each CPU: about 8,000 records */

/* The tracepoint's fields, in its order. */
static const struct {
	const char *key;
	bool number;
} fields[] = {
	{ "vm", false }, { "pid", true }, { "kind", false }, { "number", true },
	{ "name", false }, { "client", true }, { "real_client", true }, { "object", true },
	{ "verdict", false }, { "status", true }, { "result", true }, { "ns", true },
	{ "reason", false }, { }
};

struct audit {
	char *directory;
	bool json;
	uint64_t lost;
	char text[16384];	/* read, and not yet a whole line */
	size_t length;
};

static enum status set(const struct audit *audit, const char *file, const char *value)
{
	__autofree char *path = format("%s/%s", audit->directory, file);
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int error = fd < 0 || write(fd, value, strlen(value)) < 0 ? errno : 0;

	if (fd >= 0)
		close(fd);
	return error ? fail(STATUS_FAILED, "cannot write %s: %s", path, explain(error)) : STATUS_OK;
}

/* An audit that was killed has left its buffer, and the tracepoint on. */
static void remove_leftovers(void)
{
	glob_t found;

	if (glob(INSTANCES "[1-9]*", 0, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (kill(atoi(found.gl_pathv[i] + strlen(INSTANCES)), 0) && errno == ESRCH)
			rmdir(found.gl_pathv[i]);
	globfree(&found);
}

static enum status make_buffer(const struct audit *audit)
{
	if (access(BROKER_MODULE, F_OK))
		return fail(STATUS_FAILED,
			    "the module is not loaded; see 'nvbroker vm add --help'");
	remove_leftovers();
	rmdir(audit->directory);
	if (!mkdir(audit->directory, 0700))
		return STATUS_OK;
	if (errno == ENOENT)
		return fail(STATUS_FAILED, "%s is empty; run 'mount -t tracefs none %s'",
			    TRACING_DIR, TRACING_DIR);
	return fail(STATUS_FAILED, "cannot make %s: %s", audit->directory, explain(errno));
}

static enum status start(const struct audit *audit, const char *name)
{
	__autofree char *filter = name ? format("vm == \"%s\"", name) : format("0");

	return set(audit, "buffer_size_kb", BUFFER_KIB) ?: set(audit, "buffer_percent", "0") ?:
	       set(audit, "trace_clock", "boot") ?: set(audit, "trace_options", "context-info") ?:
	       set(audit, "trace_options", "nolatency-format") ?:
	       set(audit, EVENT "/filter", filter) ?: set(audit, EVENT "/enable", "1");
}

static int64_t microseconds(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * INT64_C(1000000) + now.tv_nsec / 1000;
}

/* @stamp is in seconds since the boot, with six decimals. */
static char *format_time(char *stamp)
{
	int64_t us = strtoll(stamp, &stamp, 10) * 1000000;
	char text[32];
	time_t seconds;

	us += strtoll(stamp + 1, NULL, 10);
	us += microseconds(CLOCK_REALTIME) - microseconds(CLOCK_BOOTTIME);
	seconds = us / 1000000;
	strftime(text, sizeof(text), "%FT%T", gmtime(&seconds));
	return format("%s.%06" PRId64 "Z", text, us % 1000000);
}

/* Only the last field has blanks in it. */
static struct json_object *parse_record(char *text, const char *time)
{
	struct json_object *record = must(json_object_new_object());

	json_object_object_add(record, "time", must(json_object_new_string(time)));
	for (size_t i = 0; fields[i].key && text && (text = strchr(text, '=')); i++) {
		const char *value = strsep(&text, fields[i + 1].key ? " " : "") + 1;
		struct json_object *json = NULL;

		if (fields[i].number)
			json = must(json_object_new_int64(strtoll(value, NULL, 0)));
		else if (*value)
			json = must(json_object_new_string(value));
		json_object_object_add(record, fields[i].key, json);
	}
	return record;
}

static void print_record(struct json_object *record)
{
	int result = json_object_get_int(json_object_object_get(record, "result"));

	printf("%s %s[%s] %s %#" PRIx64 " %s", vm_text(record, "time"), vm_text(record, "vm"),
	       vm_text(record, "pid"), vm_text(record, "kind"), vm_number(record, "number"),
	       vm_text(record, "name"));
	if (vm_number(record, "client"))
		printf(" client %#" PRIx64 " (real %#" PRIx64 ") object %#" PRIx64,
		       vm_number(record, "client"), vm_number(record, "real_client"),
		       vm_number(record, "object"));
	printf(": %s, ", vm_text(record, "verdict"));
	if (result)
		printf("%s", strerrorname_np(-result) ?: "error");
	else
		printf("status %#" PRIx64, vm_number(record, "status"));
	printf(", %.1f us", vm_number(record, "ns") / 1000.0);
	if (vm_text(record, "reason"))
		printf(": %s", vm_text(record, "reason"));
	putchar('\n');
}

static void take_line(struct audit *audit, char *line)
{
	__autoput struct json_object *record = NULL;
	__autofree char *time = NULL;
	char *marker = strstr(line, MARKER);
	const char *lost = strstr(line, "[LOST ");

	if (!marker && lost) {
		/* The kernel cannot always tell how many. */
		uint64_t count = strtoull(lost + strlen("[LOST "), NULL, 10) ?: 1;

		audit->lost += count;
		printf(audit->json ? "{\"lost\":%" PRIu64 "}\n" : "lost %" PRIu64 " records\n",
		       count);
	} else if (marker) {
		*marker = '\0';
		time = format_time(strrchr(line, ' ') ?: line);
		record = parse_record(marker + strlen(MARKER), time);
		if (audit->json)
			puts(json_object_to_json_string_ext(record, JSON_C_TO_STRING_PLAIN));
		else
			print_record(record);
	}
}

/* Returns how many bytes it read, or -1. */
static ssize_t read_some(struct audit *audit, int fd)
{
	ssize_t count = read(fd, audit->text + audit->length, sizeof(audit->text) - audit->length);
	char *line = audit->text, *end;

	if (count <= 0)
		return count && errno != EAGAIN ? -1 : 0;
	audit->length += count;
	while ((end = memchr(line, '\n', audit->text + audit->length - line))) {
		*end = '\0';
		take_line(audit, line);
		line = end + 1;
	}
	audit->length -= line - audit->text;
	memmove(audit->text, line, audit->length);
	return count;
}

/* Until a signal comes. Then it prints what is still in the buffer. */
static enum status follow(struct audit *audit, int signals)
{
	__autofree char *path = format("%s/trace_pipe", audit->directory);
	struct pollfd fds[] = {
		{ .fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC), .events = POLLIN },
		{ .fd = signals, .events = POLLIN },
	};
	enum status status = STATUS_OK;
	ssize_t count = 0;

	if (fds[0].fd < 0)
		return fail(STATUS_FAILED, "cannot open %s: %s", path, explain(errno));
	fputs("nvbroker: following calls; end with Ctrl-C\n", stderr);
	while (count >= 0 && !fds[1].revents && !fflush(stdout) && !ferror(stdout)) {
		poll(fds, 2, -1);
		count = read_some(audit, fds[0].fd);
	}
	if (count >= 0)
		status = set(audit, "tracing_on", "0");
	while (!status && count >= 0 && (count = read_some(audit, fds[0].fd)))
		;
	if (count < 0)
		status = fail(STATUS_FAILED, "cannot read %s: %s", path, explain(errno));
	fflush(stdout);
	close(fds[0].fd);
	return status;
}

static enum status audit(const struct arguments *args)
{
	__autofree char *directory = format(INSTANCES "%d", getpid());
	struct audit state = { .directory = directory, .json = argument(args, "json") };
	enum status status = args->operand ? vm_find(args->operand) : STATUS_OK;
	sigset_t ending;
	int signals;

	if (status)
		return status;
	sigemptyset(&ending);
	sigaddset(&ending, SIGHUP);
	sigaddset(&ending, SIGINT);
	sigaddset(&ending, SIGTERM);
	sigaddset(&ending, SIGPIPE);
	sigprocmask(SIG_BLOCK, &ending, NULL);
	signals = signalfd(-1, &ending, SFD_CLOEXEC);
	if (signals < 0)
		return fail(STATUS_FAILED, "cannot wait for signals: %s", explain(errno));

	status = make_buffer(&state);
	if (!status) {
		status = start(&state, args->operand) ?: follow(&state, signals);
		rmdir(directory);
	}
	close(signals);
	/* A reader that has had enough, like head, ends us as it would any filter. */
	sigdelset(&ending, SIGPIPE);
	sigprocmask(SIG_SETMASK, &ending, NULL);
	if (!status && state.lost)
		return fail(STATUS_FAILED,
			    "lost %" PRIu64 " records: calls came faster than they were read",
			    state.lost);
	return status;
}

static const struct command audit_command = {
	.name = "audit",
	.operand = "[NAME]",
	.synopsis = "[--json]",
	.summary = "Follow the calls of one VM, or of all",
	.details = "With --json each line is one object. If records were lost, a line says\n"
		   "how many, and the exit status is 1.\n",
	.example = "nvbroker audit web1 --json | jq 'select(.verdict == \"refused\")'",
	.options = { output_options },
	.run = audit,
};
ADD_COMMAND(audit_command);
