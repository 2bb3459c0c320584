// SPDX-License-Identifier: GPL-2.0
/* Starts child processes, and looks at others. */
#include <fcntl.h>
#include <grp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "child.h"

#define KEPT_FD		3
/* Neither cron nor a hook has the last two. */
#define SYSTEM_PATH	"/usr/bin:/bin:/usr/sbin:/sbin"

/* A child that kept standard output would hang whoever reads it to its end. */
int child_detach(int keep)
{
	int null;

	setsid();
	if (keep >= 0)
		dup2(keep, KEPT_FD);
	closefrom(KEPT_FD + (keep >= 0));
	null = open("/dev/null", O_RDWR);
	for (int fd = 0; fd < KEPT_FD; fd++)
		dup2(null, fd);
	if (null >= KEPT_FD)
		close(null);
	return KEPT_FD;
}

static __noreturn void execute(const char *const *argv, const struct identity *user)
{
	const char *path = getenv("PATH");
	sigset_t none;

	child_detach(-1);
	/* One that came before setsid() was meant for our parent. Ignoring it drops it. */
	for (int number = 1; number < NSIG; number++) {
		signal(number, SIG_IGN);
		signal(number, SIG_DFL);
	}
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	if (user && (clearenv() || setgroups(0, NULL) || setgid(user->gid) || setuid(user->uid)))
		_exit(EXIT_FAILURE);
	setenv("PATH", path && !user ? format("%s:" SYSTEM_PATH, path) : SYSTEM_PATH, true);
	execvp(*argv, (char *const *)argv);
	_exit(EXIT_FAILURE);
}

bool child_run(const char *const *argv, const struct identity *user)
{
	int status;
	pid_t pid;

	/* If our caller ignores it, there would be no status to wait for. */
	signal(SIGCHLD, SIG_DFL);
	pid = fork();
	if (!pid)
		execute(argv, user);
	return pid > 0 && waitpid(pid, &status, 0) == pid && !status;
}

char *process_name(pid_t pid)
{
	__autofree char *path = format("/proc/%d/stat", pid);
	__autofree char *text = read_text(path);
	char *start = text ? strchr(text, '(') : NULL, *end = text ? strrchr(text, ')') : NULL;

	if (!start || !end || starts_with(end, ") Z"))
		return NULL;
	return must(strndup(start + 1, end - start - 1));
}
