// SPDX-License-Identifier: GPL-2.0
/* The arguments of QEMU 7.2 and later, for an x86-64 guest under KVM. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "size.h"
#include "vmm.h"

/* QEMU keeps this much above RAM for 64-bit BARs, and refuses to start without room for it. */
#define PCI_HOLE64	(32 * GIB)
/* RAM that would fall in the hole under 4 GiB moves above it. The hole is smaller than this. */
#define PCI_HOLE32	(4 * GIB)

/* Frees @value. */
static void add(struct json_object *words, const char *flag, char *value)
{
	json_object_array_add(words, must(json_object_new_string(flag)));
	json_object_array_add(words, must(json_object_new_string(value)));
	free(value);
}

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
			    uint64_t size, const char *more)
{
	__autofree char *escaped = escape(path);

	add(words, "-object", format("memory-backend-file,id=%s,mem-path=%s,size=%s,share=on%s",
				     id, escaped, size_format(size).text, more));
}

static void add_ram(const struct vmm_plan *plan, struct json_object *words)
{
	/* KVM can use tmpfs's huge pages only if the mapping is aligned to them. */
	bool align = !plan->hugetlbfs && plan->memory % (2 * MIB) == 0;
	struct size_text size = size_format(plan->memory);

	if (plan->window_device == WINDOW_PMEM)
		add(words, "-m", format("%s,maxmem=%s", size.text,
					size_format(plan->memory + 2 * plan->window_size).text));
	else
		add(words, "-m", format("%s", size.text));

	if (plan->ram_file)
		add_shared_file(words, "nvbroker-ram", plan->ram_file, plan->memory,
				align ? ",align=2M" : "");
	else
		add(words, "-object",
		    format("memory-backend-memfd,id=nvbroker-ram,size=%s,share=on", size.text));
	add(words, "-machine", format("memory-backend=nvbroker-ram"));
}

static void add_vsock(const struct vmm_plan *plan, struct json_object *words)
{
	__autofree char *path = NULL;

	if (plan->cid) {
		add(words, "-device", format("vhost-vsock-pci,guest-cid=%" PRIu32, plan->cid));
		return;
	}
	path = escape(plan->vhost_user_socket);
	add(words, "-chardev", format("socket,id=nvbroker-vsock,path=%s", path));
	add(words, "-device", format("vhost-user-vsock-pci,chardev=nvbroker-vsock"));
}

static void add_window(const struct vmm_plan *plan, struct json_object *words, const char *id,
		       const char *path)
{
	bool pmem = plan->window_device == WINDOW_PMEM;

	/* KVM maps a huge page only where the VMM's address is aligned as the guest's is. */
	add_shared_file(words, id, path, plan->window_size, ",align=2M");
	add(words, "-device", format("%s,memdev=%s",
				     pmem ? "virtio-pmem-pci" : "ivshmem-plain", id));
}

/* The end of the guest's physical address space, once the windows are placed in it. */
static uint64_t address_space_end(const struct vmm_plan *plan)
{
	uint64_t window = plan->window_size, end = plan->memory + PCI_HOLE32;

	if (plan->window_device == WINDOW_PMEM)
		return end + 2 * window + PCI_HOLE64;
	/* A BAR is aligned to its size. The other devices' BARs follow. */
	return (end + window - 1) / window * window + 2 * window + GIB;
}

/* Returns 0 if the kernel does not say. */
static unsigned int host_address_bits(void)
{
	__autofree char *text = read_text("/proc/cpuinfo");
	const char *line = text ? strstr(text, "\naddress sizes") : NULL;
	const char *colon = line ? strchr(line, ':') : NULL;

	return colon ? strtoul(colon + 1, NULL, 10) : 0;
}

static enum status check(const struct vmm_plan *plan)
{
	unsigned int needed = 64 - __builtin_clzll(address_space_end(plan) - 1);
	bool pmem = plan->window_device == WINDOW_PMEM;
	unsigned int bits = host_address_bits();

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
	if (plan->window_device != WINDOW_NONE && bits && needed > bits)
		return fail(STATUS_FAILED,
			    "%s: the RAM and two windows of %s need %u address bits, and this CPU has %u; add the VM with a smaller --window",
			    plan->name, size_format(plan->window_size).text, needed, bits);
	return STATUS_OK;
}

enum status qemu_arguments(const struct vmm_plan *plan, struct json_object *words)
{
	enum status status = check(plan);

	if (status)
		return status;

	/* QEMU's default is 40 bits. As a global, this holds for whichever -cpu is chosen. */
	add(words, "-global", format("x86_64-cpu.host-phys-bits=on"));
	if (plan->memory)
		add_ram(plan, words);
	add_vsock(plan, words);
	if (plan->window_device == WINDOW_NONE)
		return STATUS_OK;

	add_window(plan, words, "nvbroker-memory", plan->memory_window);
	add_window(plan, words, "nvbroker-io", plan->io_window);
	return STATUS_OK;
}
