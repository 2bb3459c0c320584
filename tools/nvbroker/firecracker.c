// SPDX-License-Identifier: GPL-2.0
/* What Firecracker 1.14 and later needs, as a part of its configuration file. */
#include "output.h"
#include "size.h"
#include "vmm.h"

/* Where it puts virtio-pmem on x86-64. */
#define PMEM_START	(512 * GIB)
#define PMEM_ROOM	(512 * GIB)
#define MAX_CPUS	32

static enum status check(const struct vmm_plan *plan)
{
	uint64_t windows = NR_WINDOWS * plan->window_size;

	if (plan->ram_file)
		return fail(STATUS_USAGE,
			    "%s: Firecracker cannot keep RAM in %s; give the VM no --ram, and name its memfd with 'nvbroker vm set' once it runs",
			    plan->name, plan->ram_file);
	if (!plan->memory != !plan->cpus)
		return fail(STATUS_USAGE, "%s: Firecracker takes --memory and --cpus only together",
			    plan->name);
	if (plan->cpus > MAX_CPUS)
		return fail(STATUS_USAGE, "--cpus: Firecracker has at most %d", MAX_CPUS);
	if (plan->window_device != WINDOW_NONE && windows > PMEM_ROOM)
		return fail(STATUS_FAILED,
			    "%s: Firecracker has no room for two windows of %s; give the VM --window %s or less",
			    plan->name, size_format(plan->window_size).text,
			    size_format(PMEM_ROOM / NR_WINDOWS).text);
	return vmm_check_addresses(plan, PMEM_START + windows);
}

static void set_windows(const struct vmm_plan *plan, struct json_object *devices)
{
	for_each_in(window, plan->windows, NR_WINDOWS) {
		/* Its API takes no hyphen in an id. */
		__autofree char *id = format("nvbroker_%s", window->kind);
		struct json_object *pmem = json_append_object(devices);

		json_set_text(pmem, "id", id);
		json_set_text(pmem, "path_on_host", window->path);
	}
}

enum status firecracker_print(struct vmm_plan *plan)
{
	__autoput struct json_object *config = must(json_object_new_object());
	enum status status = vmm_check_socket_vm(plan, "Firecracker") ?: check(plan);
	struct json_object *machine, *vsock;

	if (status)
		return status;
	if (plan->memory) {
		machine = vmm_set_object(config, "machine-config");
		json_set_number(machine, "vcpu_count", plan->cpus);
		json_set_number(machine, "mem_size_mib", plan->memory / MIB);
	}
	vsock = vmm_set_object(config, "vsock");
	json_set_number(vsock, "guest_cid", SOCKET_GUEST_CID);
	json_set_text(vsock, "uds_path", plan->vsock_socket);
	if (plan->window_device != WINDOW_NONE)
		set_windows(plan, json_set_array(config, "pmem"));
	print_json(config);
	return STATUS_OK;
}
