// SPDX-License-Identifier: GPL-2.0
/*
 * Stands in for the command while it runs: passes signals to it, stops when it stops, and
 * learns how it ended. bubblewrap inherits our blocked signals, so none of them ends it early.
 */
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cgroup.h"
#include "container.h"
#include "init.h"
#include "process.h"

#define NOT_STARTED	W_EXITCODE(EXIT_NOT_STARTED, 0)

static bool in_foreground(int terminal)
{
	return tcgetpgrp(terminal) == getpgrp();
}

/*
 * A shell in the container cannot name a process group outside it, so it needs one of its own.
 * The terminal is ours to hand on if it is no script's and no pipeline's as well, or if the
 * command is a shell with no arguments, which would take it anyway.
 */
static bool runs_as_job(const struct words *command)
{
	bool shell = command->count == 1 &&
		     !fnmatch("?(a|ba|da|z)sh", basename(*command->word), FNM_EXTMATCH);

	return (shell || getpgrp() == getpid()) && in_foreground(STDIN_FILENO) &&
	       isatty(STDOUT_FILENO);
}

static void tell(int init, int what, pid_t sender)
{
	const struct order order = { what, sender };

	send(init, &order, sizeof(order), MSG_NOSIGNAL | MSG_DONTWAIT);
}

static void resume(int init)
{
	tell(init, in_foreground(STDIN_FILENO) ? RESUME_IN_FOREGROUND : RESUME_IN_BACKGROUND, 0);
}

static void stop_too(int init, int number)
{
	sigset_t set;

	number = number == SIGSTOP ? SIGTSTP : number;
	sigemptyset(&set);
	sigaddset(&set, number);
	/* After "fg" of a running job, the command lacks only the terminal that we were given. */
	if (number == SIGTSTP || !in_foreground(STDIN_FILENO)) {
		raise(number);
		sigprocmask(SIG_UNBLOCK, &set, NULL);
		sigprocmask(SIG_BLOCK, &set, NULL);
	}
	resume(init);
}

/* Returns the command's status, or -1 if the container ended without giving one. */
static int watch(int init, int signals)
{
	struct pollfd events[] = { { init, POLLIN, 0 }, { signals, POLLIN, 0 } };
	struct signalfd_siginfo info;
	ssize_t len;
	int status;

	for (;;) {
		if (poll(events, ARRAY_SIZE(events), -1) < 0)
			continue;
		if (events[1].revents && read(signals, &info, sizeof(info)) > 0)
			tell(init, info.ssi_signo, info.ssi_pid);
		if (!events[0].revents)
			continue;
		len = read(init, &status, sizeof(status));
		/* That error says only that init left an order unread. Its last word follows. */
		if (len < 0 && errno == ECONNRESET)
			continue;
		if (len != sizeof(status))
			return -1;
		if (!WIFSTOPPED(status))
			return status;
		stop_too(init, WSTOPSIG(status));
	}
}

/* A group of the container's may have had it last, and whoever called us expects it back. */
static void reclaim_terminal(int terminal)
{
	pid_t group = tcgetpgrp(terminal);
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGTTOU);
	sigprocmask(SIG_BLOCK, &set, NULL);
	if (group > 0 && kill(-group, 0) && errno == ESRCH)
		tcsetpgrp(terminal, getpgrp());
}

static int block_signals(bool job)
{
	sigset_t set;

	sigfillset(&set);
	sigdelset(&set, SIGCHLD);
	sigdelset(&set, SIGCONT);
	/* In our own group, the command stops and goes on together with us. */
	if (!job) {
		sigdelset(&set, SIGTSTP);
		sigdelset(&set, SIGTTIN);
		sigdelset(&set, SIGTTOU);
	}
	sigprocmask(SIG_BLOCK, &set, NULL);
	return signalfd(-1, &set, SFD_CLOEXEC);
}

int container_supervise(const struct container *container)
{
	int terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	bool job = runs_as_job(&container->options.operands);
	int signals = block_signals(job), sockets[2], status = NOT_STARTED, ended = 0;
	struct order go;
	pid_t child = -1;

	if (interruption())
		return NOT_STARTED;
	if (signals >= 0 && !socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, sockets))
		child = fork();
	if (child < 0) {
		failed_to("start", "the container");
		return NOT_STARTED;
	}
	if (!child) {
		close(sockets[0]);
		/* Nothing may start before the limits hold. */
		if (read(sockets[1], &go, sizeof(go)) > 0)
			container_start(container, sockets[1], job ? MODE_JOB : MODE_PLAIN);
		_exit(EXIT_NOT_STARTED);
	}

	close(sockets[1]);
	if (!cgroup_limit(child, &container->options.limits)) {
		tell(sockets[0], 0, 0);
		status = watch(sockets[0], signals);
	}
	close(sockets[0]);
	waitpid(child, &ended, 0);
	reclaim_terminal(terminal);
	cgroup_release();

	if (status != -1)
		return status;
	/* The kernel may pick init or bubblewrap when memory runs out. */
	if (WIFSIGNALED(ended) || WEXITSTATUS(ended) == 128 + SIGKILL)
		return W_EXITCODE(0, SIGKILL);
	if (WEXITSTATUS(ended) != EXIT_NOT_STARTED)
		fail(STATUS_FAILED, "bwrap could not make the container");
	return NOT_STARTED;
}
