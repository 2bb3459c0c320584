// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm add: defines a VM and enables it. */
#include "change.h"
#include "host.h"
#include "owner.h"
#include "vm.h"

static enum status vm_add(const struct arguments *args)
{
	const char *name = args->operand;
	enum status status = vm_check_name(name);
	struct change change;

	if (status)
		return status;
	if (!argument(args, "cid") == !argument(args, "vsock-socket"))
		return fail(STATUS_USAGE,
			    "%s: give either --cid N (QEMU) or --vsock-socket PATH (Firecracker, Cloud Hypervisor)",
			    name);
	status = host_prepare();
	if (status)
		return status;

	change_begin(&change, name);
	status = change_create_vm(&change) ?:
		 change_settings(&change, args) ?:
		 vm_write(name, "enable", "1") ?:
		 change_check_signals(&change) ?:
		 owner_apply(name, argument(args, "owner"));
	return change_end(&change, status);
}

static const struct command vm_add_command = {
	.name = "vm add",
	.operand = "NAME",
	.synopsis = "(--cid N | --vsock-socket PATH) [OPTION]...",
	.summary = "Let a VM use the GPUs",
	.details = "Modules, device nodes and the RAM file are loaded or made if missing.\n"
		   "CUDA needs --ram. If any step fails, the VM is not added.\n",
	.example = "nvbroker vm add web1 --cid 3 --ram /dev/shm/web1.ram",
	.options = { fixed_settings, live_settings },
	.run = vm_add,
};
ADD_COMMAND(vm_add_command);
