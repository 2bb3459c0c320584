// SPDX-License-Identifier: GPL-2.0
/*
 * Watches a command's ioctls. A seccomp filter stops it for those alone, so that all
 * else runs at full speed, and ptrace shows their results, which seccomp cannot.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/kernel.h>
#include <linux/list.h>
#include <linux/seccomp.h>

#include "check_watch.h"

/* With no tracer the filter would fail every ioctl, so the workload ends with us. */
#define OPTIONS		(PTRACE_O_TRACESECCOMP | PTRACE_O_TRACESYSGOOD | PTRACE_O_TRACEEXEC | \
			 PTRACE_O_TRACECLONE | PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK | \
			 PTRACE_O_EXITKILL)
#define SYSCALL_STOP	(SIGTRAP | 0x80)

/* A thread whose ioctl is followed or held. */
struct caller {
	struct list_head node;
	struct watched_ioctl call;
	bool held;
};

struct watch {
	struct watcher *watcher;
	struct list_head callers;
	pid_t command;		/* 0 once it has ended */
	int wait_status;
};

/* What the child tells us if it cannot become the command. */
struct mishap {
	bool filtered;
	int error;
};

static bool install_filter(void)
{
	struct sock_filter code[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, arch)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, AUDIT_ARCH_X86_64, 0, 3),
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_ioctl, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRACE),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog filter = { ARRAY_SIZE(code), code };

	if (!prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter))
		return true;
	/* All but root must give up set-user-ID programs first. */
	return !prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) &&
	       !prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter);
}

static void become_command(char *const *argv, int output, int parent)
{
	struct mishap mishap = {};
	char go;

	if (read(parent, &go, 1) != 1)
		_exit(STATUS_FAILED);
	if (output != STDOUT_FILENO)
		dup2(output, STDOUT_FILENO);
	mishap.filtered = install_filter();
	if (mishap.filtered)
		execvp(argv[0], argv);
	mishap.error = errno;
	send(parent, &mishap, sizeof(mishap), MSG_NOSIGNAL);
	_exit(STATUS_FAILED);
}

/* This fails only for a thread that has been killed, and wait() tells us of that. */
static void resume(pid_t thread, enum __ptrace_request how, long signal)
{
	ptrace(how, thread, NULL, signal);
}

static void forget(struct caller *caller)
{
	list_del(&caller->node);
	free(caller);
}

static void ask(struct watch *watch, struct caller *caller)
{
	enum watch_answer answer = watch->watcher->enter(watch->watcher, &caller->call);

	caller->held = answer == WATCH_HOLD;
	if (!caller->held)
		resume(caller->call.thread, answer == WATCH_FOLLOW ? PTRACE_SYSCALL : PTRACE_CONT,
		       0);
	if (answer == WATCH_IGNORE)
		forget(caller);
}

static void enter(struct watch *watch, pid_t thread)
{
	struct __ptrace_syscall_info info;
	struct caller *caller;

	/* A filter of the workload's own may have asked for this stop. */
	if (ptrace(PTRACE_GET_SYSCALL_INFO, thread, sizeof(info), &info) < 0 ||
	    info.arch != AUDIT_ARCH_X86_64 || info.seccomp.nr != SYS_ioctl) {
		resume(thread, PTRACE_CONT, 0);
		return;
	}
	caller = must(calloc(1, sizeof(*caller)));
	caller->call = (struct watched_ioctl){
		.thread = thread,
		.fd = info.seccomp.args[0],
		.cmd = info.seccomp.args[1],
		.argument = info.seccomp.args[2],
	};
	list_add_tail(&caller->node, &watch->callers);
	ask(watch, caller);
}

static void leave(struct watch *watch, pid_t thread, long result)
{
	struct caller *caller, *next;

	list_for_each_entry_safe(caller, next, &watch->callers, node) {
		if (caller->call.thread == thread) {
			watch->watcher->leave(watch->watcher, &caller->call, result);
			forget(caller);
		}
	}
	list_for_each_entry_safe(caller, next, &watch->callers, node)
		if (caller->held)
			ask(watch, caller);
}

static long result_of(pid_t thread)
{
	struct __ptrace_syscall_info info;

	if (ptrace(PTRACE_GET_SYSCALL_INFO, thread, sizeof(info), &info) < 0)
		return -ESRCH;
	return info.exit.rval;
}

static void take_report(struct watch *watch, pid_t thread, int status)
{
	int event = status >> 16, signal = WSTOPSIG(status);

	/* An exec ends the first thread with no report, if another thread makes it. */
	if (!WIFSTOPPED(status) || event == PTRACE_EVENT_EXEC) {
		leave(watch, thread, -ESRCH);
		watch->watcher->end(watch->watcher, thread);
	}
	if (!WIFSTOPPED(status)) {
		if (thread == watch->command) {
			watch->wait_status = status;
			watch->command = 0;
		}
	} else if (event == PTRACE_EVENT_SECCOMP) {
		enter(watch, thread);
	} else if (event == PTRACE_EVENT_STOP && signal != SIGTRAP) {
		/* Job control has stopped it. */
		resume(thread, PTRACE_LISTEN, 0);
	} else if (signal == SYSCALL_STOP) {
		leave(watch, thread, result_of(thread));
		resume(thread, PTRACE_CONT, 0);
	} else {
		resume(thread, PTRACE_CONT, event ? 0 : signal);
	}
}

/* Returns false when nobody is left. */
static bool take_reports(struct watch *watch)
{
	pid_t thread;
	int status;

	while ((thread = waitpid(-1, &status, __WALL | WNOHANG)) > 0)
		take_report(watch, thread, status);
	return !thread;
}

/* Once the command has ended, a signal ends the wait for what it has left running. */
static void follow(struct watch *watch, const sigset_t *signals)
{
	struct caller *caller, *next;
	siginfo_t info;

	while (take_reports(watch)) {
		if (sigwaitinfo(signals, &info) < 0 || info.si_signo == SIGCHLD)
			continue;
		if (!watch->command)
			break;
		/* The terminal's own have reached it already. */
		if (info.si_code != SI_KERNEL)
			kill(watch->command, info.si_signo);
	}
	list_for_each_entry_safe(caller, next, &watch->callers, node) {
		watch->watcher->leave(watch->watcher, &caller->call, -ESRCH);
		forget(caller);
	}
}

static enum status supervise(struct watch *watch, const char *name, int child,
			     const sigset_t *signals)
{
	struct mishap mishap;

	if (watch->command < 0)
		return fail(STATUS_FAILED, "cannot start a process: %s", strerror(errno));
	if (ptrace(PTRACE_SEIZE, watch->command, NULL, OPTIONS))
		return fail(STATUS_FAILED,
			    "cannot watch %s: ptrace: %s; run this outside any debugger, with kernel.yama.ptrace_scope at 0 or 1",
			    name, strerror(errno));
	send(child, "", 1, MSG_NOSIGNAL);
	follow(watch, signals);

	if (recv(child, &mishap, sizeof(mishap), MSG_DONTWAIT) != sizeof(mishap))
		return STATUS_OK;
	return fail(STATUS_FAILED, mishap.filtered ? "cannot run %s: %s" :
		    "cannot watch %s: seccomp: %s", name, strerror(mishap.error));
}

/* The signals stay blocked, so that a late one cannot cut the caller's report short. */
enum status watch_command(char *const *argv, int output, struct watcher *watcher,
			  int *wait_status)
{
	static const int taken[] = { SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2 };
	struct watch watch = { .watcher = watcher };
	sighandler_t on_child = signal(SIGCHLD, SIG_DFL);
	sigset_t signals, before;
	enum status status;
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
		return fail(STATUS_FAILED, "cannot make a socket: %s", strerror(errno));
	INIT_LIST_HEAD(&watch.callers);
	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(taken); i++)
		sigaddset(&signals, taken[i]);
	sigprocmask(SIG_BLOCK, &signals, &before);

	watch.command = fork();
	if (!watch.command) {
		close(ends[0]);
		signal(SIGCHLD, on_child);
		sigprocmask(SIG_SETMASK, &before, NULL);
		become_command(argv, output, ends[1]);
	}
	status = supervise(&watch, argv[0], ends[0], &signals);
	close(ends[0]);
	close(ends[1]);
	*wait_status = watch.wait_status;
	return status;
}
