// SPDX-License-Identifier: GPL-2.0
/*
 * A container's first process. It starts the command, passes signals to it, and reports how
 * it ended. bubblewrap's own would pass no signal, and could not tell one from an exit status.
 */
#include <argz.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init.h"

#define NO_INTERPRETER	(-1)

static int supervisor;
static pid_t command;
static bool is_job;

/* Closes @fd. Returns NULL and errno on failure. */
static char **read_command(int fd)
{
	off_t size = lseek(fd, 0, SEEK_END);
	char *text = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0), **words;

	if (text == MAP_FAILED || close(fd))
		return NULL;
	words = calloc(argz_count(text, size) + 1, sizeof(*words));
	if (words)
		argz_extract(text, size, words);
	return words;
}

/* The kernel says ENOENT also of a file that is there, when its interpreter is not. */
static int execute_file(const char *path, char **argv)
{
	int error;

	execv(path, argv);
	error = errno;
	return error == ENOENT && !access(path, F_OK) ? NO_INTERPRETER : error;
}

/* Returns the error. execvp() would hand a file that is no program to a shell. */
static int execute(char **argv)
{
	const char *directory = getenv("PATH");
	char path[PATH_MAX];
	int error = ENOENT;

	if (strchr(*argv, '/'))
		return execute_file(*argv, argv);
	while (directory && *directory && **argv) {
		int len = strcspn(directory, ":");
		int size = snprintf(path, sizeof(path), "%.*s/%s", len, directory, *argv);

		if (len && size < PATH_MAX) {
			int result = execute_file(path, argv);

			if (result != ENOENT && result != ENOTDIR)
				error = result;
		}
		directory += len + !!directory[len];
	}
	return error;
}

static void become_command(char **argv)
{
	sigset_t none;
	int error;

	if (is_job && !setpgid(0, 0))
		tcsetpgrp(STDIN_FILENO, getpid());
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);

	error = execute(argv);
	fprintf(stderr, "gpu-run: cannot run '%s' in the image: %s\n", *argv,
		error == NO_INTERPRETER ? "the image lacks its interpreter or its loader" :
					  strerror(error));
	_exit(error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN);
}

/* Takes one of @set if it is pending. Returns its sender, which is 0 from outside; or -1. */
static pid_t take_pending(const sigset_t *set)
{
	siginfo_t info;

	return sigtimedwait(set, &info, &(struct timespec){ }) > 0 ? info.si_pid : -1;
}

/* A group outside our namespace has the number 0. */
static void signal_own_group(int signal)
{
	pid_t group = getpgid(command);

	if (group > 0)
		kill(-group, signal);
}

/*
 * We are in gpu-run's process group, and the kernel signals a group's youngest first. So if
 * the signal is pending here, it went to the whole group, and must not come to a member twice.
 * But one from inside may have been for us alone, unless gpu-run has it from the same sender.
 */
static void forward(int signal, pid_t sender)
{
	sigset_t set;
	pid_t ours;

	sigemptyset(&set);
	sigaddset(&set, signal);
	ours = take_pending(&set);
	if (!ours || ours == sender)
		signal_own_group(signal);
	else
		kill(command, signal);
}

static void obey(void)
{
	struct order order;

	/* Our end is the end of every process in the container. */
	if (read(supervisor, &order, sizeof(order)) != sizeof(order))
		exit(EXIT_NOT_STARTED);
	if (order.what == RESUME_IN_FOREGROUND)
		tcsetpgrp(STDIN_FILENO, getpgid(command));
	if (order.what > 0)
		forward(order.what, order.sender);
	else
		signal_own_group(SIGCONT);
}

static void reap(void)
{
	int status;
	pid_t pid;

	while ((pid = waitpid(-1, &status, WNOHANG | (is_job ? WUNTRACED : 0))) > 0) {
		if (pid != command)
			continue;
		send(supervisor, &status, sizeof(status), MSG_NOSIGNAL);
		if (!WIFSTOPPED(status))
			exit(EXIT_SUCCESS);
	}
}

int main(int argc, char **argv)
{
	struct pollfd events[] = { { .events = POLLIN }, { .events = POLLIN } };
	sigset_t all, children;
	char **words;

	if (argc != 5)
		return EXIT_NOT_STARTED;
	supervisor = atoi(argv[1]);
	fcntl(supervisor, F_SETFD, FD_CLOEXEC);
	close(atoi(argv[2]));
	is_job = !strcmp(argv[3], MODE_JOB);
	prctl(PR_SET_NAME, "init");

	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, NULL);
	sigemptyset(&children);
	sigaddset(&children, SIGCHLD);
	events[0].fd = supervisor;
	events[1].fd = signalfd(-1, &children, SFD_CLOEXEC);
	words = read_command(atoi(argv[4]));
	command = events[1].fd < 0 || !words ? -1 : fork();
	if (command < 0) {
		perror("gpu-run: cannot start the command");
		return EXIT_NOT_STARTED;
	}
	if (!command)
		become_command(words);

	/* What came to the group so far may have missed the command. */
	while (take_pending(&all) >= 0)
		;
	for (;;) {
		take_pending(&children);
		reap();
		if (poll(events, 2, -1) > 0 && events[0].revents)
			obey();
	}
}
