// SPDX-License-Identifier: GPL-2.0
/* nvbroker top: each VM's memory, calls, latency and refusals, interval by interval. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "output.h"
#include "value.h"
#include "vm.h"

#define LEAST_INTERVAL	0.1
#define MOST_INTERVAL	3600.0
#define CLEAR_SCREEN	"\033[H\033[J"
/* The summary, the headings, and the line that the cursor rests on. */
#define OTHER_LINES	3

struct sample {
	struct json_object *vms;
	double time;
};

struct screen {
	bool live;		/* each frame replaces the last */
	bool keys;		/* we take single keys, and must restore @before */
	struct termios before;
	int signals;
};

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static enum status take_sample(struct sample *sample, const char *name)
{
	enum status status = vm_read_all(&sample->vms);

	sample->time = now();
	for (size_t i = status || !name ? 0 : json_object_array_length(sample->vms); i--;)
		if (strcmp(vm_text(json_object_array_get_idx(sample->vms, i), "name"), name))
			json_object_array_del_idx(sample->vms, i, 1);
	return status;
}

/* NULL if the VM is new, or was enabled anew, so that its counters began at 0 since. */
static struct json_object *earlier(const struct sample *before, struct json_object *vm)
{
	static const char *const counters[] = { "requests", "calls", "call_ns", "refusals" };
	struct json_object *old;

	for_each_json(old, before->vms) {
		if (strcmp(vm_text(old, "name"), vm_text(vm, "name")))
			continue;
		for_each_in(counter, counters, ARRAY_SIZE(counters))
			if (vm_number(vm, *counter) < vm_number(old, *counter))
				return NULL;
		return old;
	}
	return NULL;
}

static uint64_t growth(struct json_object *old, struct json_object *vm, const char *key)
{
	return vm_number(vm, key) - vm_number(old, key);
}

/* The quota holds for each GPU, and managed memory counts on all of them. */
static uint64_t vram_against_quota(struct json_object *vm)
{
	struct json_object *gpu;
	uint64_t most = 0;

	for_each_json(gpu, json_object_object_get(vm, "gpus"))
		if (vm_number(gpu, "vram_used") > most)
			most = vm_number(gpu, "vram_used");
	return most + vm_number(vm, "managed");
}

static void set_rate(struct json_object *row, const char *key, double rate)
{
	__autofree char *text = format("%.1f", rate);

	json_object_object_add(row, key, must(json_object_new_double_s(rate, text)));
}

static void add_row(struct json_object *rows, struct json_object *old, struct json_object *vm,
		    double seconds)
{
	static const char *const copied[] = {
		"name", "processes", "vram", "system_memory", "max_system_memory", "refusals",
	};
	struct json_object *row = json_append_object(rows);
	uint64_t calls = growth(old, vm, "calls");

	for_each_in(key, copied, ARRAY_SIZE(copied))
		json_object_object_add(row, *key,
				       json_object_get(json_object_object_get(vm, *key)));
	json_set_text(row, "state", !vm_number(vm, "enabled") ? "disabled" :
				    vm_number(vm, "connections") ? "connected" : "waiting");
	json_set_number(row, "vram_counted", vram_against_quota(vm));
	set_rate(row, "calls_per_second", calls / seconds);
	json_set_known(row, "latency_ns", calls, calls ? growth(old, vm, "call_ns") / calls : 0);
	set_rate(row, "refusals_per_second", growth(old, vm, "refusals") / seconds);
}

/* Rounded, unlike other listings, so that a column keeps its width as the numbers move. */
static char *size_cell(struct json_object *row, const char *key)
{
	double bytes = vm_number(row, key);

	if (!vm_text(row, key))
		return NULL;
	return bytes < GIB ? format("%.0fM", bytes / MIB) : format("%.1fG", bytes / GIB);
}

static char *share_cell(struct json_object *row, const char *key)
{
	uint64_t quota = vm_number(row, "vram");

	return quota ? format("%.0f%%", 100.0 * vm_number(row, key) / quota) : NULL;
}

static char *latency_cell(struct json_object *row, const char *key)
{
	double us = vm_number(row, key) / 1e3;

	if (!vm_text(row, key))
		return NULL;
	return us < 1e3 ? format("%.1fus", us) : format("%.1fms", us / 1e3);
}

static const struct listing_column columns[] = {
	{ "NAME",	"name",			NULL,		0 },
	{ "STATE",	"state",		NULL,		0 },
	{ "PROCS",	"processes",		NULL,		SCOLS_FL_RIGHT },
	{ "VRAM",	"vram_counted",	size_cell,	SCOLS_FL_RIGHT },
	{ "QUOTA",	"vram",			size_cell,	SCOLS_FL_RIGHT },
	{ "USE",	"vram_counted",	share_cell,	SCOLS_FL_RIGHT },
	{ "SYSMEM",	"system_memory",	size_cell,	SCOLS_FL_RIGHT },
	{ "CALLS/S",	"calls_per_second",	NULL,		SCOLS_FL_RIGHT },
	{ "LATENCY",	"latency_ns",		latency_cell,	SCOLS_FL_RIGHT },
	{ "REFUSED/S",	"refusals_per_second",	NULL,		SCOLS_FL_RIGHT },
	{ "REFUSALS",	"refusals",		NULL,		SCOLS_FL_RIGHT },
	{ }
};

static int busiest_first(const void *left, const void *right)
{
	struct json_object *a = *(struct json_object **)left, *b = *(struct json_object **)right;
	double more = json_object_get_double(json_object_object_get(b, "calls_per_second")) -
		      json_object_get_double(json_object_object_get(a, "calls_per_second"));

	return more ? (more > 0) - (more < 0) : strverscmp(vm_text(a, "name"), vm_text(b, "name"));
}

static void print_summary(const struct screen *screen, struct json_object *rows)
{
	size_t count = json_object_array_length(rows);
	time_t wall = time(NULL);
	struct winsize size;
	char clock[16];

	strftime(clock, sizeof(clock), "%T", localtime(&wall));
	printf("%s%s  %zu VM%s", screen->live ? CLEAR_SCREEN : "", clock, count,
	       count == 1 ? "" : "s");
	if (screen->live && !ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) && size.ws_row > OTHER_LINES &&
	    count + OTHER_LINES > size.ws_row) {
		size_t room = size.ws_row - OTHER_LINES;

		json_object_array_sort(rows, busiest_first);
		json_object_array_del_idx(rows, room, count - room);
		printf(", of which the %zu busiest fit", room);
	}
	if (access(BROKER_MODULE, F_OK))
		printf("; the module is not loaded");
	puts(screen->keys ? "  (q quits)" : "");
}

static enum status print_frame(const struct arguments *args, const struct screen *screen,
			       const struct sample *before, const struct sample *after)
{
	__autoput struct json_object *frame = must(json_object_new_object());
	struct json_object *rows = json_set_array(frame, "vms"), *vm;
	enum status status = STATUS_OK;

	for_each_json(vm, after->vms)
		add_row(rows, earlier(before, vm), vm, after->time - before->time);
	if (argument(args, "json")) {
		json_set_number(frame, "time", time(NULL));
		json_set_number(frame, "interval_ns", (after->time - before->time) * 1e9);
		puts(json_object_to_json_string_ext(frame, JSON_C_TO_STRING_PLAIN));
	} else {
		print_summary(screen, rows);
		status = print_listing(args, columns, rows);
	}
	/* main() names the error. */
	return fflush(stdout) ? STATUS_FAILED : status;
}

static void take_keys(struct screen *screen)
{
	struct termios raw;

	screen->keys = screen->live && tcgetpgrp(STDIN_FILENO) == getpgrp() &&
		       !tcgetattr(STDIN_FILENO, &screen->before);
	if (!screen->keys)
		return;
	raw = screen->before;
	raw.c_lflag &= ~(ICANON | ECHO);
	raw.c_cc[VMIN] = 1;
	tcsetattr(STDIN_FILENO, TCSANOW, &raw);
}

static void give_keys_back(const struct screen *screen)
{
	if (screen->keys)
		tcsetattr(STDIN_FILENO, TCSANOW, &screen->before);
}

/* Returns false if the user has had enough. */
static bool wait_until(struct screen *screen, double deadline)
{
	double left;

	while ((left = deadline - now()) > 0) {
		struct pollfd fds[] = {
			{ .fd = screen->signals, .events = POLLIN },
			{ .fd = screen->keys ? STDIN_FILENO : -1, .events = POLLIN },
		};
		struct signalfd_siginfo signal;
		char key;

		poll(fds, ARRAY_SIZE(fds), left * 1000 + 1);
		if (fds[1].revents && (read(STDIN_FILENO, &key, 1) != 1 || tolower(key) == 'q'))
			return false;
		if (!fds[0].revents)
			continue;
		if (read(screen->signals, &signal, sizeof(signal)) < 0 ||
		    signal.ssi_signo != SIGTSTP)
			return false;
		give_keys_back(screen);
		raise(SIGSTOP);
		take_keys(screen);
	}
	return true;
}

static enum status show(const struct arguments *args, struct screen *screen)
{
	uint64_t frames = strtoull(argument(args, "count") ?: "0", NULL, 10) ?: UINT64_MAX;
	double interval = strtod(argument(args, "interval") ?: "1", NULL);
	struct sample before = {}, after = {};
	enum status status = take_sample(&after, args->operand);

	while (!status && frames-- && wait_until(screen, after.time + interval)) {
		json_object_put(before.vms);
		before = after;
		after.vms = NULL;
		status = take_sample(&after, args->operand) ?:
			 print_frame(args, screen, &before, &after);
	}
	json_object_put(before.vms);
	json_object_put(after.vms);
	return status;
}

static enum status top(const struct arguments *args)
{
	static const int taken[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP };
	enum status status = args->operand ? vm_find(args->operand) : STATUS_OK;
	struct screen screen = {
		.live = isatty(STDOUT_FILENO) && !argument(args, "json") &&
			!argument(args, "count") && strcmp(getenv("TERM") ?: "dumb", "dumb"),
	};
	sigset_t signals;

	if (status)
		return status;
	sigemptyset(&signals);
	for_each_in(signal, taken, ARRAY_SIZE(taken))
		sigaddset(&signals, *signal);
	screen.signals = signalfd(-1, &signals, SFD_CLOEXEC);
	if (screen.signals < 0)
		return fail(STATUS_FAILED, "cannot wait for signals: %s", strerror(errno));
	/* Only a terminal has to be put right. A pipe may block us, and then a signal must kill. */
	if (screen.live)
		sigprocmask(SIG_BLOCK, &signals, NULL);
	take_keys(&screen);
	status = show(args, &screen);
	give_keys_back(&screen);
	close(screen.signals);
	return status;
}

static enum status value_interval(const struct cli_option *option, const char *text, char **value)
{
	double seconds;
	char *unit;

	*value = trimmed(text);
	seconds = strtod(*value, &unit);
	if ((!*unit || !strcmp(unit, "s")) && seconds >= LEAST_INTERVAL && seconds <= MOST_INTERVAL)
		return STATUS_OK;
	return fail(STATUS_USAGE, "--%s: '%s' is not a number of seconds from %g to %g",
		    option->name, text, LEAST_INTERVAL, MOST_INTERVAL);
}

static const struct cli_option options[] = {
	{ .name = "interval", .value = "SECONDS", .parse = value_interval,
	  .help = "the time between frames (1)" },
	{ .name = "count", .value = "N", .parse = value_number,
	  .help = "print N frames, one below the other, and exit" },
	{ }
};

static const struct command top_command = {
	.name = "top",
	.operand = "[NAME]",
	.synopsis = "[OPTION]...",
	.summary = "Show each VM's memory, calls, latency and refusals, live",
	.details = "VRAM is what counts against the quota on the VM's fullest GPU. LATENCY is the\n"
		   "mean time that a call of the interval took on the host. With --json each\n"
		   "frame is one line.\n",
	.example = "nvbroker top --count 1 --json",
	.options = { options, output_options },
	.run = top,
};
ADD_COMMAND(top_command);
