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

const struct command vm_set_command = {
	.name = "vm set",
	.operand = "NAME",
	.synopsis = "--ram FILE",
	.summary = "Change a setting of a VM, even while it runs",
	.details = "Use it to name a memfd, which has a path only once the VMM runs.\n",
	.example = "nvbroker vm set web1 --ram /proc/4242/fd/11",
	.options = { live_settings },
	.run = vm_set,
};
