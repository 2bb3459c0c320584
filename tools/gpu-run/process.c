// SPDX-License-Identifier: GPL-2.0
/* Runs other programs, never through a shell, and never beyond gpu-run's own end. */
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "files.h"
#include "init.h"
#include "process.h"

static sig_atomic_t caught, running;

static void interrupt(int number)
{
	pid_t tool = __atomic_load_n(&running, __ATOMIC_SEQ_CST);
	int error = errno;

	__atomic_store_n(&caught, number, __ATOMIC_SEQ_CST);
	if (tool)
		kill(tool, SIGKILL);
	errno = error;
}

void catch_interruptions(void)
{
	static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };
	/* With no SA_RESTART, so that a wait for a lock ends too. */
	const struct sigaction action = { .sa_handler = interrupt };
	struct sigaction before;

	for_each_in(number, numbers, ARRAY_SIZE(numbers))
		if (!sigaction(*number, NULL, &before) && before.sa_handler != SIG_IGN)
			sigaction(*number, &action, NULL);
}

int interruption(void)
{
	return __atomic_load_n(&caught, __ATOMIC_SEQ_CST);
}

void die_of(int number)
{
	sigset_t set;

	prctl(PR_SET_DUMPABLE, 0);
	signal(number, SIG_DFL);
	sigemptyset(&set);
	sigaddset(&set, number);
	sigprocmask(SIG_UNBLOCK, &set, NULL);
	raise(number);
	exit(128 + number);
}

enum status enter_namespaces(void)
{
	__autofree char *users = format("0 %u 1", geteuid());
	__autofree char *groups = format("0 %u 1", getegid());

	if (unshare(CLONE_NEWUSER | CLONE_NEWNS) || write_file("/proc/self/setgroups", 0, "deny") ||
	    write_file("/proc/self/uid_map", 0, users) ||
	    write_file("/proc/self/gid_map", 0, groups))
		return fail(STATUS_FAILED,
			    "cannot make a user namespace: %s; see the sysctls user.max_user_namespaces, kernel.unprivileged_userns_clone and kernel.apparmor_restrict_unprivileged_userns",
			    strerror(errno));
	return STATUS_OK;
}

void become_tool(const char *const *argv)
{
	execvp(*argv, (char *const *)argv);
	fail(STATUS_FAILED, "cannot run %s: %s%s", *argv, strerror(errno),
	     errno == ENOENT ? "; gpu-run needs the packages skopeo, umoci and bubblewrap" : "");
}

static void start(const struct tool *tool, pid_t parent)
{
	/* Our input and output are the command's. */
	int input = open("/dev/null", O_RDONLY | O_CLOEXEC), output = STDERR_FILENO;

	if (tool->output)
		output = open(tool->output, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (dup2(output, STDOUT_FILENO) < 0 || dup2(input, STDIN_FILENO) < 0) {
		failed_to("redirect", *tool->argv);
		return;
	}
	if (tool->as_owner && enter_namespaces())
		return;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	if (getppid() == parent)
		become_tool(tool->argv);
}

enum status run_tool(const struct tool *tool, const char *verb, const char *what)
{
	pid_t parent = getpid(), pid = fork();
	int status = -1;

	if (pid < 0)
		return failed_to("start", *tool->argv);
	if (!pid) {
		start(tool, parent);
		_exit(EXIT_NOT_STARTED);
	}
	__atomic_store_n(&running, pid, __ATOMIC_SEQ_CST);
	if (interruption())
		kill(pid, SIGKILL);
	TEMP_FAILURE_RETRY(waitpid(pid, &status, 0));
	__atomic_store_n(&running, 0, __ATOMIC_SEQ_CST);

	if (interruption())
		return STATUS_FAILED;
	if (status)
		return fail(STATUS_FAILED, "cannot %s %s: %s failed", verb, what, *tool->argv);
	return STATUS_OK;
}
