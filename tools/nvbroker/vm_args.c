// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm args: checks what is asked against the chosen VMM, which prints what it needs. */
#include <stdlib.h>
#include <string.h>

#include "output.h"
#include "value.h"
#include "vmm.h"

/* The address space of an x86-64 CPU ends here, at the most. */
#define MAX_MEMORY	(UINT64_C(1) << 52)

static const struct cli_option options[] = {
	{ "for", "qemu|libvirt|cloud-hypervisor|firecracker", "the VMM", value_choice, NULL },
	{ "memory", "SIZE", "the guest's RAM (default: the RAM file's, or the domain's)",
	  value_size, NULL },
	{ "cpus", "N", "libvirt, firecracker: the guest's CPUs", value_number, NULL },
	{ "window-device", "ivshmem|pmem|none",
	  "what carries the windows (default: ivshmem, if the VMM has it)", value_choice, NULL },
	{ "vhost-user-socket", "PATH", "qemu, for a --vsock-socket VM: its vsock daemon",
	  value_path, NULL },
	{ "domain", "FILE", "libvirt: the domain's XML to amend, or - for standard input",
	  NULL, NULL },
	{ }
};

/* The options that not every VMM takes. */
enum {
	TAKES_CPUS = 1 << 0,
	TAKES_DAEMON = 1 << 1,
	TAKES_DOMAIN = 1 << 2,
	TAKES_JSON = 1 << 3,
};

static const char *const particular[] = { "cpus", "vhost-user-socket", "domain", "json" };

static const struct vmm {
	const char *name;
	const char *window_devices;	/* the first is the default */
	unsigned int takes;
	enum status (*print)(struct vmm_plan *plan);
	enum status (*print_passthrough)(struct vmm_plan *plan);
} vmms[] = {
	{ "qemu", "ivshmem, pmem or none", TAKES_DAEMON | TAKES_JSON,
	  qemu_print, qemu_print_passthrough },
	{ "libvirt", "ivshmem or none", TAKES_CPUS | TAKES_DOMAIN,
	  libvirt_print, libvirt_print_passthrough },
	{ "cloud-hypervisor", "pmem or none", TAKES_JSON,
	  cloud_hypervisor_print, cloud_hypervisor_print_passthrough },
	{ "firecracker", "pmem or none", TAKES_CPUS | TAKES_JSON, firecracker_print, NULL },
};

static const struct vmm *find_vmm(const char *name)
{
	for_each_in(vmm, vmms, ARRAY_SIZE(vmms))
		if (name && !strcmp(vmm->name, name))
			return vmm;
	return NULL;
}

static enum window_device window_device(const char *name)
{
	if (starts_with(name, "none"))
		return WINDOW_NONE;
	return starts_with(name, "pmem") ? WINDOW_PMEM : WINDOW_IVSHMEM;
}

static enum status take_options(struct vmm_plan *plan, const struct vmm *vmm,
				const struct arguments *args)
{
	const char *device = argument(args, "window-device") ?: vmm->window_devices;
	const char *memory = argument(args, "memory");

	for (size_t i = 0; i < ARRAY_SIZE(particular); i++)
		if (argument(args, particular[i]) && !(vmm->takes & 1 << i))
			return fail(STATUS_USAGE, "--%s does not go with --for %s; leave it out",
				    particular[i], vmm->name);

	plan->window_device = window_device(device);
	plan->memory = strtoull(memory ?: "0", NULL, 10);
	plan->cpus = strtoul(argument(args, "cpus") ?: "0", NULL, 10);
	plan->vhost_user_socket = argument(args, "vhost-user-socket");
	plan->domain_file = argument(args, "domain");
	plan->json = argument(args, "json");

	if (!strstr(vmm->window_devices, device))
		return fail(STATUS_USAGE, "--window-device: with %s, choose %s", vmm->name,
			    vmm->window_devices);
	if (memory && (!plan->memory || plan->memory % MIB))
		return fail(STATUS_USAGE,
			    "--memory: %s bytes is not 1 or more whole MiB; write a size like 8G",
			    memory);
	if (plan->memory > MAX_MEMORY)
		return fail(STATUS_USAGE, "--memory: no CPU can address %s bytes", memory);
	return STATUS_OK;
}

static enum status print_passthrough(struct vmm_plan *plan, const struct vmm *vmm,
				     const struct arguments *args)
{
	if (!vmm->print_passthrough)
		return fail(STATUS_USAGE, "%s: %s cannot pass a GPU through; choose another VMM",
			    plan->name, vmm->name);
	if (plan->vhost_user_socket ||
	    (argument(args, "window-device") && plan->window_device != WINDOW_NONE))
		return fail(STATUS_USAGE, "%s: passthrough needs no %s; leave it out", plan->name,
			    plan->vhost_user_socket ? "--vhost-user-socket" : "--window-device");
	return vmm->print_passthrough(plan);
}

static enum status vm_args(const struct arguments *args)
{
	__cleanup(vmm_plan_free) struct vmm_plan plan = { };
	const struct vmm *vmm = find_vmm(argument(args, "for"));

	if (!vmm)
		return fail(STATUS_USAGE, "%s: name the VMM, as in --for qemu", args->operand);
	return take_options(&plan, vmm, args) ?:
	       vmm_plan_read(&plan, args->operand) ?:
	       plan.functions ? print_passthrough(&plan, vmm, args) : vmm->print(&plan);
}

static const struct command vm_args_command = {
	.name = "vm args",
	.operand = "NAME",
	.synopsis = "--for VMM [OPTION]...",
	.summary = "Print what a VM's VMM needs",
	.details = "qemu: arguments, quoted for a shell; with --json, an array of strings.\n"
		   "  With --memory or a RAM file they set the guest's RAM, so add no -m.\n"
		   "libvirt: the XML of --domain with the VM's devices in it, or of a new domain.\n"
		   "cloud-hypervisor: arguments; with --json, a part of the body of vm.create.\n"
		   "firecracker: a part of the JSON of --config-file.\n"
		   "For a VMM that is not root, give the VM an --owner.\n"
		   "cloud-hypervisor and firecracker have not been run with those VMMs.\n",
	.example = "args=$(nvbroker vm args web1 --for qemu --memory 8G) &&\n"
		   "    eval \"qemu-system-x86_64 -M q35 -accel kvm -cpu host $args disk.qcow2\"",
	.options = { options, output_options },
	.uses_config_dir = true,
	.run = vm_args,
};
ADD_COMMAND(vm_args_command);
