// SPDX-License-Identifier: GPL-2.0
/*
 * Stops nvidia-persistenced and starts it again: through systemd if that runs it, and else as
 * the same user and with the same command line. That user can write the pid file and the command
 * line, so running them as root would hand over the host.
 */
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "child.h"
#include "host.h"
#include "output.h"
#include "persistenced.h"
#include "vm.h"

#define PID_FILE	"/var/run/" PERSISTENCED "/" PERSISTENCED ".pid"
#define NAME_LENGTH	15
/* It takes a second or so to shut each GPU down. */
#define PATIENCE_S	30
#define LOOKS_A_SECOND	20

bool is_persistenced(const char *name)
{
	return name && !strncmp(name, PERSISTENCED, NAME_LENGTH);
}

static bool runs_as(pid_t pid)
{
	__autofree char *name = process_name(pid);

	return is_persistenced(name);
}

static bool ask_systemd(const char *verb, bool dry_run)
{
	const char *const argv[] = { "systemctl", verb, PERSISTENCED, NULL };

	if (!dry_run)
		return child_run(argv, NULL);
	printf("systemctl %s %s\n", verb, PERSISTENCED);
	return true;
}

/* The program is named by its file, since its first word may be relative to anywhere. */
static void read_command(const char *process, struct json_object *words)
{
	__autofree char *link = format("%s/exe", process);
	__autofree char *path = format("%s/cmdline", process);
	__autofree char *word = NULL;
	char program[PATH_MAX] = "";
	FILE *file = fopen(path, "re");
	size_t room = 0;

	/* An upgrade may have replaced the file. */
	if (readlink(link, program, sizeof(program) - 1) < 0 || access(program, X_OK))
		SET_TEXT(program, PERSISTENCED);
	json_append_text(words, program);
	if (!file)
		return;
	for (int i = 0; getdelim(&word, &room, '\0', file) > 0; i++)
		if (i)
			json_append_text(words, word);
	fclose(file);
}

static struct json_object *describe(pid_t pid, const char *process)
{
	__autofree char *status = format("%s/status", process);
	long uid = labelled_number(status, "Uid:", -1), gid = labelled_number(status, "Gid:", -1);
	struct json_object *how;

	if (uid < 0 || gid < 0 || !runs_as(pid))
		return NULL;
	how = must(json_object_new_object());
	json_set_number(how, "pid", pid);
	json_set_number(how, "uid", uid);
	json_set_number(how, "gid", gid);
	read_command(process, json_set_array(how, "command"));
	return how;
}

struct json_object *persistenced_find(void)
{
	__autofree char *path = NULL;
	__autofree char *held = NULL;
	struct json_object *how;
	pid_t pid;
	int fd;

	if (ask_systemd("is-active", false))
		return must(json_object_new_object());
	pid = labelled_number(PID_FILE, "", 0);
	path = format("/proc/%d", pid);
	/* Through one descriptor, the user and the command cannot be of two that had this pid. */
	fd = open(path, O_PATH | O_CLOEXEC);
	if (fd < 0)
		return NULL;
	held = format("/proc/self/fd/%d", fd);
	how = describe(pid, held);
	close(fd);
	return how;
}

enum status persistenced_stop(struct json_object *how, bool dry_run)
{
	pid_t pid = vm_number(how, "pid");

	if (!pid)
		return ask_systemd("stop", dry_run) ? STATUS_OK :
		       fail(STATUS_FAILED, "cannot stop %s; see 'systemctl status %s'",
			    PERSISTENCED, PERSISTENCED);
	if (dry_run) {
		printf("kill %d  # %s\n", pid, PERSISTENCED);
		return STATUS_OK;
	}
	kill(pid, SIGTERM);
	for (int look = 0; look < PATIENCE_S * LOOKS_A_SECOND; look++) {
		if (!runs_as(pid))
			return STATUS_OK;
		usleep(1000000 / LOOKS_A_SECOND);
	}
	return fail(STATUS_FAILED, "%s, process %d, has not stopped in %d s", PERSISTENCED, pid,
		    PATIENCE_S);
}

static bool run_again(struct json_object *how, bool dry_run)
{
	const struct identity user = { vm_number(how, "uid"), vm_number(how, "gid") };
	struct json_object *word, *words = json_object_object_get(how, "command");
	__autofree const char **argv = NULL;
	size_t count = 0;

	if (dry_run) {
		print_shell_words(words);
		return true;
	}
	/* It has been told to stop, and will. */
	if (runs_as(vm_number(how, "pid")))
		return false;
	for_each_json(word, words)
		*(const char **)grow(&argv, &count, sizeof(*argv)) = json_object_get_string(word);
	grow(&argv, &count, sizeof(*argv));
	return child_run(argv, &user);
}

bool persistenced_start(struct json_object *how, bool dry_run)
{
	if (vm_number(how, "pid") ? run_again(how, dry_run) : ask_systemd("start", dry_run))
		return true;
	notice("note: %s did not start again; it is tried when a GPU next moves",
	       PERSISTENCED);
	return false;
}
