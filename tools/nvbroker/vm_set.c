// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm set: changes the settings that a running VM can take. */
#include "change.h"
#include "vm.h"

static enum status vm_set(const struct arguments *args)
{
	struct change change;
	enum status status;

	if (!args->count)
		return fail(STATUS_USAGE, "%s: nothing to set; see 'nvbroker vm set --help'",
			    args->operand);
	status = vm_find(args->operand);
	if (status)
		return status;

	change_begin(&change, args->operand);
	return change_end(&change, change_settings(&change, args));
}

static const struct command vm_set_command = {
	.name = "vm set",
	.operand = "NAME",
	.synopsis = "OPTION...",
	.summary = "Change the limits of a VM, even while it runs",
	.details = "A limit may also be max or default. A VM that is above a new limit keeps what\n"
		   "it has, and gets no more. --ram can name a memfd, which has a path only\n"
		   "once the VMM runs.\n",
	.example = "nvbroker vm set web1 --vram 8G",
	.options = { live_settings },
	.run = vm_set,
};
ADD_COMMAND(vm_set_command);
