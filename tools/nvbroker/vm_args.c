// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm args: works out what a VM's VMM needs, and prints it. */
#include <errno.h>
#include <inttypes.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include "output.h"
#include "size.h"
#include "value.h"
#include "vm.h"
#include "vmm.h"

static const struct cli_option options[] = {
	{ "for", "qemu", "the VMM", value_choice, NULL },
	{ "memory", "SIZE", "the guest's RAM (default: the RAM file's size)", value_size, NULL },
	{ "window-device", "ivshmem|pmem|none", "what carries the windows (default: ivshmem)",
	  value_choice, NULL },
	{ "vhost-user-socket", "PATH", "for a --vsock-socket VM: its vsock daemon",
	  value_path, NULL },
	{ }
};

/* Takes the size from the RAM file if none was given, and checks that the two agree. */
static enum status plan_ram_file(struct vmm_plan *plan)
{
	const char *name = plan->name, *path = plan->ram_file;
	uint64_t unit = MIB, size;
	struct statfs fs;
	struct stat st;

	/* The VMM would make a new file, which is not the one that the module holds. */
	if (stat(path, &st) || statfs(path, &fs))
		return fail(STATUS_FAILED,
			    "%s: cannot use the RAM file %s: %s; set it again with 'nvbroker vm set'",
			    name, path, strerror(errno));
	size = st.st_size;
	plan->hugetlbfs = fs.f_type == HUGETLBFS_MAGIC;
	if (plan->hugetlbfs)
		unit = fs.f_bsize;

	plan->memory = plan->memory ?: size;
	if (!plan->memory)
		return fail(STATUS_USAGE, "%s: the RAM file %s is empty; give --memory SIZE",
			    name, path);
	if (plan->memory % unit)
		return fail(STATUS_FAILED,
			    "%s: RAM in %s must be a multiple of %s, and %s is not; give such a --memory",
			    name, path, size_format(unit).text, size_format(plan->memory).text);
	/* A VMM grows only an empty file, and the guest takes the file's end for its RAM's. */
	if (size && size != plan->memory)
		return fail(STATUS_FAILED,
			    "%s: the RAM file %s has %s, not %s; stop the VMM and run 'truncate -s 0' on it",
			    name, path, size_format(size).text, size_format(plan->memory).text);
	return STATUS_OK;
}

static enum status plan_memory(struct vmm_plan *plan, const char *memory, const char *ram)
{
	if (memory) {
		plan->memory = strtoull(memory, NULL, 10);
		if (!plan->memory || plan->memory % MIB)
			return fail(STATUS_USAGE,
				    "--memory: %s bytes is not 1 or more whole MiB; write a size like 8G",
				    memory);
	}
	/* A descriptor is an earlier VMM's, and its pid may by now be anyone's. */
	if (!ram || is_descriptor(ram))
		return STATUS_OK;
	plan->ram_file = ram;
	return plan_ram_file(plan);
}

static enum window_device window_device(const char *name)
{
	if (!strcmp(name, "none"))
		return WINDOW_NONE;
	return strcmp(name, "pmem") ? WINDOW_IVSHMEM : WINDOW_PMEM;
}

static enum status make_plan(struct vmm_plan *plan, struct json_object *vm,
			     const struct arguments *args)
{
	*plan = (struct vmm_plan){
		.name = args->operand,
		.cid = vm_number(vm, "cid"),
		.vsock_socket = vm_text(vm, "vsock_socket"),
		.vhost_user_socket = argument(args, "vhost-user-socket"),
		.memory_window = vm_text(vm, "memory_window"),
		.io_window = vm_text(vm, "io_window"),
		.window_size = vm_number(vm, "window_size"),
		.window_device = window_device(argument(args, "window-device") ?: "ivshmem"),
	};

	if (!plan->memory_window || !plan->io_window)
		return fail(STATUS_FAILED, "%s: the VM is disabled; write 1 to %s/vms/%s/enable",
			    plan->name, BROKER_DIR, plan->name);
	return plan_memory(plan, argument(args, "memory"), vm_text(vm, "ram"));
}

static enum status vm_args(const struct arguments *args)
{
	__autoput struct json_object *words = must(json_object_new_array());
	__autoput struct json_object *vm = NULL;
	struct vmm_plan plan;
	enum status status;

	if (!argument(args, "for"))
		return fail(STATUS_USAGE, "%s: name the VMM, as in --for qemu", args->operand);
	status = vm_read(args->operand, &vm) ?:
		 make_plan(&plan, vm, args) ?:
		 qemu_arguments(&plan, words);
	if (status)
		return status;

	if (!argument(args, "json"))
		print_shell_words(words);
	else if (is_utf8(json_object_get_string(words)))
		print_json(words);
	else
		return fail(STATUS_FAILED, "%s: JSON cannot hold a path that is not UTF-8; %s",
			    plan.name, "leave out --json");
	return STATUS_OK;
}

static const struct command vm_args_command = {
	.name = "vm args",
	.operand = "NAME",
	.synopsis = "--for qemu [OPTION]...",
	.summary = "Print the arguments that a VM's VMM needs",
	.details = "They are quoted for a shell; --json gives an array of strings instead.\n"
		   "With --memory or a RAM file they set the guest's RAM, so add no -m.\n",
	.example = "args=$(nvbroker vm args web1 --for qemu --memory 8G) &&\n"
		   "    eval \"qemu-system-x86_64 -M q35 -accel kvm -cpu host $args disk.qcow2\"",
	.options = { options, output_options },
	.run = vm_args,
};
ADD_COMMAND(vm_args_command);
