// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm define and vm undefine: store a VM, and forget it. */
#include "change.h"
#include "disk.h"
#include "loan.h"
#include "start.h"
#include "stored.h"
#include "vm.h"

static enum status vm_define(const struct arguments *args)
{
	__autounlock int lock = -1;
	const char *name = args->operand;
	enum status status = change_check_new_vm(args) ?: stored_check_options(args) ?:
			     lock_config(&lock) ?: stored_define(name, args);

	if (!status && (!vm_is_gone(name) || vm_has_passthrough(name)))
		notice("%s: note: it is running; this applies from its next start", name);
	return status;
}

static enum status vm_undefine(const struct arguments *args)
{
	__autounlock int lock = -1;
	const char *name = args->operand;

	return stored_find(name) ?: lock_config(&lock) ?:
	       stored_check_stopped(name, "undefine it") ?: stored_undefine(name);
}

static const struct command vm_define_command = {
	.name = "vm define",
	.operand = "NAME",
	.synopsis = "(--cid N | --vsock-socket PATH) [OPTION]...",
	.summary = "Store a VM, to be started later and at boot",
	.details = "Defining it again replaces all of its options, and keeps its vGPUs. With no\n"
		   "vGPU and no --gpu, it gets every GPU.\n",
	.example = "nvbroker vm define web1 --cid 3 --ram /dev/shm/web1.ram\n"
		   "  nvbroker vm start web1",
	.options = { fixed_settings, live_settings, stored_settings },
	.uses_config_dir = true,
	.run = vm_define,
};
ADD_COMMAND(vm_define_command);

static const struct command vm_undefine_command = {
	.name = "vm undefine",
	.operand = "NAME",
	.summary = "Remove a stored VM, with its vGPUs",
	.details = "It must be stopped. The RAM file is kept.\n",
	.example = "nvbroker vm undefine web1",
	.uses_config_dir = true,
	.run = vm_undefine,
};
ADD_COMMAND(vm_undefine_command);
