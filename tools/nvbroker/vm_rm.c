// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm rm: disables a VM and removes it. */
#include "command.h"
#include "vm.h"

static enum status vm_rm(const struct arguments *args)
{
	return vm_find(args->operand) ?: vm_remove(args->operand);
}

static const struct command vm_rm_command = {
	.name = "vm rm",
	.operand = "NAME",
	.summary = "Disconnect a VM and free all that it holds",
	.details = "A guest that still runs loses the GPUs. The RAM file is kept.\n",
	.example = "nvbroker vm rm web1",
	.run = vm_rm,
};
ADD_COMMAND(vm_rm_command);
