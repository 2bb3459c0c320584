// SPDX-License-Identifier: GPL-2.0
/*
 * Puts a VM into a libvirt domain.
 *
 * The windows are declared as virtio-pmem, because libvirt then lets QEMU open them:
 * it puts them in the domain's own /dev, allows them in its cgroup and changes their
 * owner. It does none of that for <shmem>. But libvirt 9.0 kills a QEMU that reports
 * such a device, so an override has QEMU put ivshmem on the same memory.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "domain.h"
#include "output.h"

#define ALIAS_PREFIX	"ua-nvbroker-"
#define OUR_HOSTDEVS	"devices/hostdev[starts-with(alias/@name, '" ALIAS_PREFIX "')]"
#define NEW_DOMAIN \
	"<domain type='kvm'><name/><memory/><vcpu>1</vcpu>" \
	"<os><type arch='x86_64' machine='q35'>hvm</type></os>" \
	"<features><acpi/><apic/></features><cpu mode='host-passthrough'/></domain>"

struct memory_devices {
	unsigned int count;
	uint64_t size;
};

static enum status sum_memory_devices(xmlNode *domain, struct memory_devices *devices)
{
	enum status status = STATUS_OK;
	xmlNode *element;

	*devices = (struct memory_devices){ };
	while (!status && (element = xml_find(domain, "devices/memory[%u]/target/size",
					      devices->count + 1))) {
		uint64_t size = 0;

		status = xml_size(element, ".", &size);
		devices->size += size;
		devices->count++;
	}
	return status;
}

/* <memory> counts the memory devices too, and libvirt ignores it if there is a cell. */
static enum status read_ram(struct vmm_plan *plan, xmlNode *domain)
{
	xmlNode *cell = xml_find(domain, "cpu/numa/cell"), *total = xml_find(domain, "memory");
	struct memory_devices devices = { };
	enum status status = STATUS_OK;
	uint64_t size = 0;

	if (cell)
		status = xml_size(cell, "@memory", &size);
	else if (total)
		status = xml_size(total, ".", &size) ?: sum_memory_devices(domain, &devices);
	if (status)
		return status;
	if (size <= devices.size)
		return fail(STATUS_USAGE, "%s: the domain has no RAM; give --memory SIZE",
			    plan->name);
	plan->memory = size - devices.size;
	return STATUS_OK;
}

static enum status set_cpus(const struct vmm_plan *plan, xmlNode *domain, xmlNode *cell)
{
	__autofree char *count = xml_text(domain, "vcpu");
	unsigned long cpus = plan->cpus ?: *count ? strtoul(count, NULL, 10) : 1;

	if (!cpus)
		return fail(STATUS_FAILED, "%s: the domain's <vcpu> has '%s', which is no count",
			    plan->name, count);
	if (cell && !xml_find(cell, "@cpus"))
		xml_set(cell, "cpus", "0-%lu", cpus - 1);
	if (plan->cpus)
		xml_set(xml_child(domain, "vcpu"), NULL, "%u", plan->cpus);
	return STATUS_OK;
}

/* Room that the domain has for more devices is kept. */
static enum status make_room(xmlNode *domain, uint64_t total, unsigned int devices)
{
	__autofree char *slots = xml_text(domain, "maxMemory/@slots");
	xmlNode *most = xml_find(domain, "maxMemory");
	uint64_t size = 0;
	enum status status = most ? xml_size(most, ".", &size) : STATUS_OK;

	most = xml_child(domain, "maxMemory");
	if (size < total)
		xml_set_size(most, NULL, total);
	if (strtoul(slots, NULL, 10) < devices)
		xml_set(most, "slots", "%u", devices);
	return status;
}

static enum status set_sizes(const struct vmm_plan *plan, xmlNode *domain, xmlNode *cell)
{
	/* libvirt rounds the RAM up likewise. */
	uint64_t ram = (plan->memory + MIB - 1) / MIB * MIB;
	struct memory_devices devices;
	enum status status = sum_memory_devices(domain, &devices);

	if (status)
		return status;
	if (cell)
		xml_set_size(cell, "memory", ram);
	xml_set_size(xml_child(domain, "memory"), NULL, ram + devices.size);
	return devices.count ? make_room(domain, ram + devices.size, devices.count) : STATUS_OK;
}

/* libvirt cannot keep RAM in a file of our choice, so the hook names QEMU's memfd. */
static void share_ram(xmlNode *domain)
{
	xmlNode *backing = xml_child(domain, "memoryBacking");
	xmlNode *numa = xml_child(xml_child(domain, "cpu"), "numa");

	xml_set(xml_child(backing, "source"), "type", "memfd");
	xml_set(xml_child(backing, "access"), "mode", "shared");
	/* It takes no memory device without a cell. */
	xml_set(xml_child(numa, "cell"), "id", "0");
	xml_remove(numa, "cell/@memAccess");
}

static void pass_address_bits(xmlNode *domain)
{
	if (!xml_find(domain, "cpu/maxphysaddr"))
		xml_set(xml_add(xml_child(domain, "cpu"), "maxphysaddr"), "mode", "passthrough");
}

static void add_windows(const struct vmm_plan *plan, xmlNode *domain)
{
	for_each_in(window, plan->windows, NR_WINDOWS) {
		xmlNode *device = xml_add(xml_child(domain, "devices"), "memory");

		xml_set(device, "model", "virtio-pmem");
		xml_set(device, "access", "shared");
		xml_set(xml_add(xml_add(device, "source"), "path"), NULL, "%s", window->path);
		xml_set_size(xml_add(xml_add(device, "target"), "size"), NULL, plan->window_size);
		xml_set(xml_add(device, "alias"), "name", ALIAS_PREFIX "%s", window->kind);
	}
	pass_address_bits(domain);
}

static void add_overrides(const struct vmm_plan *plan, xmlNode *domain)
{
	xmlNode *override = xml_find(domain, QEMU_PREFIX ":override");

	if (!override) {
		override = xml_add(domain, "override");
		xml_set_namespace(override, QEMU_NAMESPACE, QEMU_PREFIX);
	}
	for_each_in(window, plan->windows, NR_WINDOWS) {
		xmlNode *device = xml_add(override, "device");
		xmlNode *property = xml_add(xml_add(device, "frontend"), "property");

		xml_set(device, "alias", ALIAS_PREFIX "%s", window->kind);
		xml_set(property, "name", "driver");
		xml_set(property, "type", "string");
		xml_set(property, "value", "ivshmem-plain");
	}
}

static void remove_windows(xmlNode *domain)
{
	xml_remove(domain, DOMAIN_WINDOWS);
	xml_remove(domain, QEMU_PREFIX ":override/*[starts-with(@alias, '" ALIAS_PREFIX "')]");
	xml_remove(domain, QEMU_PREFIX ":override[not(*)]");
}

static void set_vsock(const struct vmm_plan *plan, xmlNode *domain)
{
	xmlNode *vsock = xml_child(xml_child(domain, "devices"), "vsock");
	xmlNode *cid = xml_child(vsock, "cid");

	if (!xml_find(vsock, "@model"))
		xml_set(vsock, "model", "virtio");
	xml_set(cid, "auto", "no");
	xml_set(cid, "address", "%" PRIu32, plan->cid);
}

static void set_mark(const struct vmm_plan *plan, xmlNode *domain)
{
	xmlNode *mark;

	xml_remove(domain, DOMAIN_MARK);
	mark = xml_add(xml_child(domain, "metadata"), "vm");
	xml_set_namespace(mark, MARK_NAMESPACE, MARK_PREFIX);
	xml_set(mark, "version", MARK_VERSION);
	xml_set(mark, "name", "%s", plan->name);
	xml_set(mark, "config-dir", "%s", config_dir());
}

/* What an earlier run has put there is replaced. */
static enum status amend(struct vmm_plan *plan, xmlNode *domain)
{
	bool windows = plan->window_device != WINDOW_NONE, resized = plan->memory;
	/* QEMU still keeps room for the memory devices, and up to 1 GiB to align each. */
	uint64_t reserved = NR_WINDOWS * (plan->window_size + GIB);
	enum status status = domain_check_ram(domain, plan->name) ?:
			     (resized ? STATUS_OK : read_ram(plan, domain)) ?:
			     qemu_check_addresses(plan, reserved);
	xmlNode *cell;

	if (status)
		return status;
	if (resized)
		xml_remove(domain, "currentMemory");
	if (plan->cpus)
		xml_remove(domain, "cpu/numa/cell/@cpus");
	remove_windows(domain);
	xml_remove(domain, OUR_HOSTDEVS);

	set_mark(plan, domain);
	if (windows)
		share_ram(domain);
	set_vsock(plan, domain);
	if (windows)
		add_windows(plan, domain);
	cell = xml_find(domain, "cpu/numa/cell");
	status = set_cpus(plan, domain, cell) ?: set_sizes(plan, domain, cell);
	if (windows)
		add_overrides(plan, domain);
	return status;
}

static bool fits_in_xml(const char *text)
{
	for (const char *c = text; *c; c++)
		if ((unsigned char)*c < ' ')
			return false;
	return is_utf8(text);
}

/* It is not managed, since 'vm start' has bound it. */
static void add_hostdev(const struct vmm_function *function, xmlNode *domain)
{
	static const char *const parts[] = { "domain", "bus", "slot", "function" };
	xmlNode *device = xml_add(xml_child(domain, "devices"), "hostdev");
	xmlNode *address = xml_add(xml_add(device, "source"), "address");
	const char *text = function->address;

	xml_set(device, "mode", "subsystem");
	xml_set(device, "type", "pci");
	xml_set(device, "managed", "no");
	for_each_in(part, parts, ARRAY_SIZE(parts)) {
		int len = strcspn(text, ":.");

		xml_set(address, *part, "0x%.*s", len, text);
		text += len + 1;
	}
	xml_set(xml_add(device, "alias"), "name", ALIAS_PREFIX "gpu%u-%u", function->card,
		function->number);
}

/* It gets no mark, so the hook leaves it alone: a start could choose other GPUs than it names. */
static enum status amend_passthrough(struct vmm_plan *plan, xmlNode *domain)
{
	xmlNode *cell = xml_find(domain, "cpu/numa/cell");

	/* It may have any RAM, unless we are to change that. */
	if ((plan->memory || plan->cpus) && domain_check_ram(domain, plan->name))
		return STATUS_FAILED;
	if (plan->memory)
		xml_remove(domain, "currentMemory");
	else if (xml_find(domain, DOMAIN_WINDOWS) && read_ram(plan, domain))
		return STATUS_FAILED;
	if (plan->cpus)
		xml_remove(domain, "cpu/numa/cell/@cpus");
	remove_windows(domain);
	xml_remove(domain, DOMAIN_MARK);
	xml_remove(domain, OUR_HOSTDEVS);

	for_each_in(function, plan->functions, plan->nr_functions)
		add_hostdev(function, domain);
	pass_address_bits(domain);
	return set_cpus(plan, domain, cell) ?:
	       plan->memory ? set_sizes(plan, domain, cell) : STATUS_OK;
}

static enum status print_amended(struct vmm_plan *plan,
				 enum status (*change)(struct vmm_plan *plan, xmlNode *domain))
{
	__autodomain xmlNode *domain = NULL;
	enum status status = STATUS_OK;

	if (!plan->domain_file && !plan->memory)
		return fail(STATUS_USAGE,
			    "%s: give --domain FILE to amend a domain, or --memory SIZE for a new one",
			    plan->name);

	if (plan->domain_file) {
		status = domain_read(plan->domain_file, &domain);
	} else {
		domain = domain_parse(NEW_DOMAIN);
		xml_set(xml_child(domain, "name"), NULL, "%s", plan->name);
	}
	status = status ?: change(plan, domain);
	if (!status)
		domain_print(domain);
	return status;
}

enum status libvirt_print(struct vmm_plan *plan)
{
	if (!plan->cid)
		return fail(STATUS_USAGE,
			    "%s: libvirt cannot use %s; give the VM --cid N in place of --vsock-socket",
			    plan->name, plan->vsock_socket);
	if (!fits_in_xml(config_dir()))
		return fail(STATUS_USAGE, "--config-dir: XML cannot hold the path %s",
			    config_dir());
	return print_amended(plan, amend);
}

enum status libvirt_print_passthrough(struct vmm_plan *plan)
{
	return print_amended(plan, amend_passthrough);
}
