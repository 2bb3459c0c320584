// SPDX-License-Identifier: GPL-2.0
/* Applies settings to a VM, and takes back what it made after a failure or a signal. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "change.h"
#include "owner.h"
#include "value.h"
#include "vm.h"
#include "vmm.h"

const struct cli_option fixed_settings[] = {
	{ "cid", "N", "the guest's vsock address, from 3", value_number, "cid" },
	{ "vsock-socket", "PATH", "the VMM's Unix socket for vsock",
	  value_path, "vsock_socket" },
	{ "gpu", "ID", "an index, UUID or PCI address; repeatable (default: all)",
	  value_list, "gpu" },
	{ "caps", "LIST", "compute, utility or both (default: both)", value_list, "caps" },
	{ "cgroup", "PATH", "the cgroup that pays for the VM's calls",
	  value_path, "cgroup" },
	{ "uid", "N", "the workers' uid (default: one of its own)", value_number, "uid" },
	{ "handles", "translate|identity", "the guest's client handles (default: translate)",
	  value_choice, "handles" },
	{ "opaque", "all|listed", "firmware controls that pass (default: all)",
	  value_choice, "opaque" },
	{ "window", "SIZE", "each window's size (default: fits the GPUs)",
	  value_size, "window_size" },
	{ "owner", "USER[:GROUP]", "who runs the VMM (default: root)", value_owner, NULL },
	{ }
};

#define SIZE_LIMIT(name, file, help)	{ name, "SIZE", help, value_size_limit, file }
#define COUNT_LIMIT(name, file, help)	{ name, "N", help, value_count_limit, file }

const struct cli_option live_settings[] = {
	{ "ram", "FILE", "the guest's RAM, on tmpfs or hugetlbfs", value_path, "ram" },
	SIZE_LIMIT("vram", "vram", "video memory on each GPU (default: max)"),
	SIZE_LIMIT("max-bar", "max_bar", "video memory mapped for the CPU, on each GPU"),
	SIZE_LIMIT("max-managed", "max_managed", "managed memory"),
	SIZE_LIMIT("max-system-memory", "max_system_memory", "host RAM that the driver allocates"),
	SIZE_LIMIT("max-pinned", "max_pinned", "guest RAM that is pinned"),
	COUNT_LIMIT("max-pins", "max_pins", "pinned ranges"),
	COUNT_LIMIT("max-connections", "max_connections", "connections"),
	COUNT_LIMIT("max-processes", "max_processes", "processes"),
	COUNT_LIMIT("max-threads", "max_threads", "workers' threads, beyond one for each process"),
	COUNT_LIMIT("max-files", "max_files", "open device files"),
	COUNT_LIMIT("max-clients", "max_clients", "the driver's clients"),
	COUNT_LIMIT("max-objects", "max_objects", "the driver's objects"),
	COUNT_LIMIT("max-channels", "max_channels", "channels, and groups of them"),
	COUNT_LIMIT("max-mappings", "max_mappings", "mappings for the CPU"),
	COUNT_LIMIT("max-extents", "max_extents", "extents of the windows"),
	COUNT_LIMIT("max-os-events", "max_os_events", "registered events"),
	COUNT_LIMIT("max-queued-events", "max_queued_events", "events that are not yet read"),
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

/* Fails if a signal is waiting. */
static enum status change_check_signals(struct change *change)
{
	sigset_t pending;

	sigpending(&pending);
	for (const int *sig = fatal_signals; *sig; sig++)
		if (sigismember(&pending, *sig) && sigismember(&change->held, *sig))
			return fail(STATUS_FAILED, "%s: interrupted; undoing the change",
				    change->name);
	return STATUS_OK;
}

static enum status change_create_vm(struct change *change)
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

char *setting_value(const struct arguments *args, const struct cli_option *option)
{
	char *value = NULL;

	for (size_t i = 0; i < args->count; i++) {
		__autofree char *before = NULL;

		if (args->given[i].option != option)
			continue;
		before = value;
		value = before && option->parse == value_list ?
			format("%s,%s", before, args->given[i].value) :
			format("%s", args->given[i].value);
	}
	return value;
}

static enum status write_settings(struct change *change, const struct arguments *args,
				  const struct cli_option *option)
{
	enum status status = STATUS_OK;

	for (; option->name && !status; option++) {
		__autofree char *value = setting_value(args, option);

		if (value && option->attribute)
			status = vm_write(change->name, option->attribute, value);
	}
	return status;
}

/* Of the live settings only the first, the RAM file, can be refused: so all or none change. */
enum status change_settings(struct change *change, const struct arguments *args)
{
	const char *ram = argument(args, "ram");

	return (ram ? create_ram(change, ram) : STATUS_OK) ?:
	       write_settings(change, args, fixed_settings) ?:
	       change_check_signals(change) ?:
	       write_settings(change, args, live_settings);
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

enum status change_check_new_vm(const struct arguments *args)
{
	enum status status = vm_check_name(args->operand);

	if (status || !argument(args, "cid") != !argument(args, "vsock-socket"))
		return status;
	return fail(STATUS_USAGE,
		    "%s: give either --cid N (QEMU) or --vsock-socket PATH (Firecracker, Cloud Hypervisor)",
		    args->operand);
}

/* 0 unless the RAM file is there. A descriptor is the VMM's own. */
static uid_t owner_of_ram(const char *path)
{
	struct stat st;

	return path && !is_descriptor(path) && !stat(path, &st) ? st.st_uid : 0;
}

enum status change_add_vm(const char *name, const struct arguments *settings,
			  enum status (*approve)(const char *name, void *data), void *data)
{
	const char *ram = argument(settings, "ram"), *owner = argument(settings, "owner");
	uid_t maker = owner_of_ram(ram);
	struct change change;
	enum status status;

	change_begin(&change, name);
	status = change_create_vm(&change) ?:
		 change_settings(&change, settings) ?:
		 vm_write(name, "enable", "1") ?:
		 (approve ? approve(name, data) : STATUS_OK) ?:
		 change_check_signals(&change) ?:
		 owner_apply(name, owner);
	/* Anyone can make a file in /dev/shm, and keep it open through a change of its owner. */
	if (!status && maker && (!owner || maker != owner_of_ram(ram)))
		notice("%s: note: %s belonged to user %u, who can read the guest's memory",
		       name, ram, maker);
	return change_end(&change, status);
}
