// SPDX-License-Identifier: GPL-2.0
/* Applies settings to a VM, and takes back what it made after a failure or a signal. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "change.h"
#include "value.h"
#include "vm.h"

const struct cli_option fixed_settings[] = {
	{ "cid", "N", "the guest's vsock address, from 3", value_number, "cid" },
	{ "vsock-socket", "PATH", "the VMM's Unix socket for vsock", value_path, "vsock_socket" },
	{ "uid", "N", "the workers' uid (default: one of its own)", value_number, "uid" },
	{ "handles", "translate|identity", "the guest's client handles (default: translate)",
	  value_choice, "handles" },
	{ "opaque", "all|listed", "firmware controls that pass (default: all)",
	  value_choice, "opaque" },
	{ "window", "SIZE", "each window's size (default: fits the GPUs)",
	  value_size, "window_size" },
	{ }
};

const struct cli_option live_settings[] = {
	{ "ram", "FILE", "the guest's RAM, on tmpfs or hugetlbfs", value_path, "ram" },
	{ }
};

/* SIGPIPE can come from printing the error that precedes an undo. */
static const int fatal_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, 0 };

void change_begin(struct change *change, const char *name)
{
	sigset_t blocked;

	*change = (struct change){ .name = name };
	sigemptyset(&change->held);
	sigprocmask(SIG_BLOCK, NULL, &blocked);

	for (const int *sig = fatal_signals; *sig; sig++) {
		struct sigaction action;

		/* One that the caller has turned off, as nohup does, stays off. */
		sigaction(*sig, NULL, &action);
		if (action.sa_handler != SIG_IGN && !sigismember(&blocked, *sig))
			sigaddset(&change->held, *sig);
	}
	sigprocmask(SIG_BLOCK, &change->held, NULL);
}

enum status change_check_signals(struct change *change)
{
	sigset_t pending;

	sigpending(&pending);
	for (const int *sig = fatal_signals; *sig; sig++)
		if (sigismember(&pending, *sig) && sigismember(&change->held, *sig))
			return fail(STATUS_FAILED, "%s: interrupted; undoing the change",
				    change->name);
	return STATUS_OK;
}

enum status change_create_vm(struct change *change)
{
	enum status status = vm_create(change->name);

	change->made_vm = !status;
	return status;
}

/* The module opens the file at once, which is usually before the VMM has made it. */
static enum status create_ram(struct change *change, const char *path)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

	if (fd >= 0) {
		change->made_file = path;
		close(fd);
	} else if (errno == ENOENT && starts_with(path, "/proc/")) {
		return fail(STATUS_FAILED,
			    "%s: there is no %s; name a memfd with 'nvbroker vm set' once the VMM runs",
			    change->name, path);
	} else if (errno != EEXIST) {
		return fail(STATUS_FAILED, "%s: cannot create the RAM file %s: %s", change->name,
			    path, explain(errno));
	}
	return STATUS_OK;
}

enum status change_settings(struct change *change, const struct arguments *args)
{
	const char *ram = argument(args, "ram");
	enum status status = ram ? create_ram(change, ram) : STATUS_OK;

	for (size_t i = 0; i < args->count && !status; i++) {
		const struct cli_option *option = args->given[i].option;
		const char *value = args->given[i].value;

		/* Of a repeated option, only the last counts. */
		if (option->attribute && value == argument(args, option->name))
			status = change_check_signals(change) ?:
				 vm_write(change->name, option->attribute, value);
	}
	return status;
}

enum status change_end(struct change *change, enum status status)
{
	/* Signals stay held: dying of one now would report a finished change as a failure. */
	if (!status)
		return STATUS_OK;

	if (change->made_vm)
		vm_remove(change->name);
	if (change->made_file && unlink(change->made_file))
		fail(status, "%s: cannot remove %s: %s", change->name, change->made_file,
		     explain(errno));
	sigprocmask(SIG_UNBLOCK, &change->held, NULL);
	return status;
}
