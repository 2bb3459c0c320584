// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm add: defines a VM and enables it. */
#include "change.h"
#include "disk.h"
#include "host.h"
#include "loan.h"

/* The module does not know of such a VM, so it would not refuse the name. */
static enum status check_passthrough(const char *name)
{
	__cleanup(loans_free) struct loans loans = { };
	enum status status = loans_read(&loans);

	if (status || !loans_has_vm(&loans, name))
		return status;
	return fail(STATUS_EXISTS,
		    "%s: this VM runs with passthrough; choose another name, or run 'nvbroker vm stop %s'",
		    name, name);
}

static enum status vm_add(const struct arguments *args)
{
	__autounlock int lock = -1;

	/* A start would take a VM that is half made for the remains of a killed one. */
	return change_check_new_vm(args) ?: lock_host(&lock) ?: check_passthrough(args->operand) ?:
	       host_prepare() ?: change_add_vm(args->operand, args, NULL, NULL);
}

static const struct command vm_add_command = {
	.name = "vm add",
	.operand = "NAME",
	.synopsis = "(--cid N | --vsock-socket PATH) [OPTION]...",
	.summary = "Let a VM use the GPUs",
	.details = "Modules, device nodes and the RAM file are loaded or made if missing.\n"
		   "CUDA needs --ram. If any step fails, the VM is not added. It lasts until the\n"
		   "host's next boot; 'vm define' stores one.\n",
	.example = "nvbroker vm add web1 --cid 3 --ram /dev/shm/web1.ram",
	.options = { fixed_settings, live_settings },
	.run = vm_add,
};
ADD_COMMAND(vm_add_command);
