// SPDX-License-Identifier: GPL-2.0
/* The arguments of QEMU 7.2 and later, for an x86-64 guest under KVM. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "output.h"
#include "size.h"
#include "vmm.h"

/* QEMU keeps this much above RAM for 64-bit BARs, and refuses to start without room for it. */
#define PCI_HOLE64	(32 * GIB)
/* No two ports may have one chassis, and users count theirs from 0. */
#define FIRST_CHASSIS	200

/* In a QEMU option a comma ends the value, and two stand for one. */
static char *escape(const char *path)
{
	char *escaped = must(calloc(2, strlen(path) + 1));

	for (char *out = escaped; *path; path++) {
		*out++ = *path;
		if (*path == ',')
			*out++ = ',';
	}
	return escaped;
}

static void add_shared_file(struct json_object *words, const char *id, const char *path,
			    uint64_t size, bool align)
{
	__autofree char *escaped = escape(path);

	/* KVM maps a huge page only where the VMM's address is aligned as the guest's is. */
	vmm_add_option(words, "-object",
		       format("memory-backend-file,id=nvbroker-%s,mem-path=%s,size=%s,share=on%s",
			      id, escaped, size_format(size).text, align ? ",align=2M" : ""));
}

static void add_ram(const struct vmm_plan *plan, const struct ram_file *file,
		    struct json_object *words)
{
	struct size_text most = size_format(plan->memory + NR_WINDOWS * plan->window_size);
	struct size_text size = size_format(plan->memory);

	if (plan->window_device == WINDOW_PMEM)
		vmm_add_option(words, "-m", format("%s,maxmem=%s", size.text, most.text));
	else
		vmm_add_option(words, "-m", format("%s", size.text));

	if (plan->ram_file)
		add_shared_file(words, "ram", plan->ram_file, plan->memory,
				!file->hugetlbfs && plan->memory % (2 * MIB) == 0);
	else
		vmm_add_option(words, "-object",
			       format("memory-backend-memfd,id=nvbroker-ram,size=%s,share=on",
				      size.text));
	vmm_add_option(words, "-machine", format("memory-backend=nvbroker-ram"));
}

static void add_vsock(const struct vmm_plan *plan, struct json_object *words)
{
	__autofree char *path = NULL;

	if (plan->cid) {
		vmm_add_option(words, "-device",
			       format("vhost-vsock-pci,guest-cid=%" PRIu32, plan->cid));
		return;
	}
	path = escape(plan->vhost_user_socket);
	vmm_add_option(words, "-chardev", format("socket,id=nvbroker-vsock,path=%s", path));
	vmm_add_option(words, "-device", format("vhost-user-vsock-pci,chardev=nvbroker-vsock"));
}

static void add_windows(const struct vmm_plan *plan, struct json_object *words)
{
	bool pmem = plan->window_device == WINDOW_PMEM;

	for_each_in(window, plan->windows, NR_WINDOWS) {
		add_shared_file(words, window->kind, window->path, plan->window_size, true);
		vmm_add_option(words, "-device",
			       format("%s,memdev=nvbroker-%s",
				      pmem ? "virtio-pmem-pci" : "ivshmem-plain", window->kind));
	}
}

enum status qemu_check_addresses(const struct vmm_plan *plan, uint64_t reserved)
{
	uint64_t window = plan->window_size, end = plan->memory + PCI_HOLE32 + reserved;

	/* A BAR is aligned to its size. The other devices' BARs follow. */
	if (plan->window_device == WINDOW_PMEM)
		end += PCI_HOLE64;
	else
		end = (end + window - 1) / window * window + GIB;
	return vmm_check_addresses(plan, end + NR_WINDOWS * window);
}

static enum status check(const struct vmm_plan *plan)
{
	bool pmem = plan->window_device == WINDOW_PMEM;

	if (plan->cid && plan->vhost_user_socket)
		return fail(STATUS_USAGE, "%s: this VM has a CID; leave out --vhost-user-socket",
			    plan->name);
	if (!plan->cid && !plan->vhost_user_socket)
		return fail(STATUS_USAGE,
			    "%s: QEMU cannot use %s itself; add the VM with --cid, or run vhost-device-vsock with that --uds-path and give its --socket as --vhost-user-socket",
			    plan->name, plan->vsock_socket);
	if (!plan->memory && (pmem || plan->vhost_user_socket))
		return fail(STATUS_USAGE, "%s: %s needs the size of the guest's RAM; give --memory",
			    plan->name, pmem ? "virtio-pmem" : "vhost-user");
	return qemu_check_addresses(plan, 0);
}

/* QEMU's default is 40 bits. As a global, this holds for whichever -cpu is chosen. */
static void add_address_bits(struct json_object *words)
{
	vmm_add_option(words, "-global", format("x86_64-cpu.host-phys-bits=on"));
}

static enum status print_words(const struct vmm_plan *plan, struct json_object *words)
{
	if (!plan->json)
		print_shell_words(words);
	else if (is_utf8(json_object_get_string(words)))
		print_json(words);
	else
		return fail(STATUS_FAILED, "%s: JSON cannot hold a path that is not UTF-8; %s",
			    plan->name, "leave out --json");
	return STATUS_OK;
}

enum status qemu_print(struct vmm_plan *plan)
{
	__autoput struct json_object *words = must(json_object_new_array());
	struct ram_file file = { };
	enum status status;

	/* QEMU would create plain files where the windows belong. */
	if (!plan->running)
		return fail(STATUS_NOT_FOUND, "%s: the VM is stopped; run 'nvbroker vm start %s'",
			    plan->name, plan->name);
	status = (plan->ram_file ? vmm_use_ram_file(plan, &file) : STATUS_OK) ?: check(plan);
	if (status)
		return status;

	add_address_bits(words);
	if (plan->memory)
		add_ram(plan, &file, words);
	add_vsock(plan, words);
	if (plan->window_device != WINDOW_NONE)
		add_windows(plan, words);
	return print_words(plan, words);
}

/* Each card sits behind a port of its own, as on a real board, and keeps its functions' numbers. */
enum status qemu_print_passthrough(struct vmm_plan *plan)
{
	__autoput struct json_object *words = must(json_object_new_array());

	add_address_bits(words);
	if (plan->memory)
		vmm_add_option(words, "-m", format("%s", size_format(plan->memory).text));
	for_each_in(function, plan->functions, plan->nr_functions) {
		bool first = function == plan->functions || function[-1].card != function->card;

		if (first)
			vmm_add_option(words, "-device",
				       format("pcie-root-port,id=nvbroker-gpu%u,chassis=%u",
					      function->card, FIRST_CHASSIS + function->card));
		vmm_add_option(words, "-device",
			       format("vfio-pci,sysfsdev=%s/%s,bus=nvbroker-gpu%u,addr=0.%u%s",
				      PCI_DEVICES, function->address, function->card,
				      first ? 0 : function->number,
				      first ? ",multifunction=on" : ""));
	}
	return print_words(plan, words);
}
