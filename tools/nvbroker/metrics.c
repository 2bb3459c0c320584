// SPDX-License-Identifier: GPL-2.0
/* nvbroker metrics: the VMs' counters and limits, in Prometheus's text format. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "output.h"
#include "vm.h"

#define NS_PER_SECOND	1000000000

/* A sample for each VM, or for each row of its field @rows. */
struct family {
	const char *name;	/* a counter's ends in "_total" */
	const char *key;	/* the field with the value; without one, that is 1 */
	const char *help;
	const char *rows;
	const char *labels[6];	/* fields, besides the VM's name */
	void (*print)(uint64_t value);
};

static void print_seconds(uint64_t ns)
{
	printf("%" PRIu64 ".%09" PRIu64, ns / NS_PER_SECOND, ns % NS_PER_SECOND);
}

static void print_pages(uint64_t pages)
{
	printf("%" PRIu64, pages * sysconf(_SC_PAGESIZE));
}

#define VALUE(metric, field, text)	{ .name = metric, .key = field, .help = text }
/* What a VM holds of something, and its limit. */
#define HELD(field, what)	VALUE(field, field, what " that the VM holds")
#define LIMIT(field, what)	VALUE(field "_limit", "max_" field, what " that the VM may hold")

static const struct family families[] = {
	{ .name = "info", .help = "The VM's settings",
	  .labels = { "driver_version", "caps", "opaque", "handles", "cid" } },
	VALUE("enabled", "enabled", "Whether the guest may connect"),
	VALUE("requests_total", "requests", "Requests of every kind received"),
	VALUE("calls_total", "calls", "Driver calls served"),
	{ .name = "call_seconds_total", .key = "call_ns", .print = print_seconds,
	  .help = "Time that the host spent on driver calls" },
	VALUE("refusals_total", "refusals", "Calls refused"),
	{ .name = "refused_calls_total", .key = "count", .help = "Calls refused, by call",
	  .rows = "refused_calls", .labels = { "kind", "number", "name" } },
	{ .name = "gpu_vram_bytes", .key = "vram_used", .help = "Video memory charged on one GPU",
	  .rows = "gpus", .labels = { "uuid", "pci_address" } },
	{ .name = "gpu_bar_bytes", .key = "bar_used", .help = "BAR space charged on one GPU",
	  .rows = "gpus", .labels = { "uuid", "pci_address" } },
	VALUE("vram_bytes", "vram_used", "Video memory charged on all GPUs"),
	VALUE("vram_limit_bytes", "vram", "Video memory allowed on each GPU"),
	VALUE("bar_bytes", "bar_used", "BAR space charged on all GPUs"),
	VALUE("bar_limit_bytes", "max_bar", "BAR space allowed on each GPU"),
	VALUE("managed_bytes", "managed", "Managed memory charged"),
	VALUE("managed_limit_bytes", "max_managed", "Managed memory allowed"),
	VALUE("system_memory_bytes", "system_memory", "The driver's system memory charged"),
	VALUE("system_memory_limit_bytes", "max_system_memory", "System memory allowed"),
	{ .name = "pinned_bytes", .key = "pinned_pages", .print = print_pages,
	  .help = "Guest RAM that is pinned" },
	VALUE("pinned_limit_bytes", "max_pinned", "Guest RAM that may be pinned"),
	HELD("connections", "Connections"),
	LIMIT("connections", "Connections"),
	HELD("processes", "Processes"),
	LIMIT("processes", "Processes"),
	HELD("threads", "Further threads of workers"),
	LIMIT("threads", "Further threads of workers"),
	HELD("files", "Open files"),
	LIMIT("files", "Open files"),
	HELD("clients", "Clients"),
	LIMIT("clients", "Clients"),
	HELD("objects", "Objects"),
	LIMIT("objects", "Objects"),
	HELD("channels", "Channels"),
	LIMIT("channels", "Channels"),
	HELD("mappings", "Mappings"),
	LIMIT("mappings", "Mappings"),
	HELD("extents", "Extents"),
	LIMIT("extents", "Extents"),
	HELD("pins", "Pins"),
	LIMIT("pins", "Pins"),
	HELD("os_events", "OS events"),
	LIMIT("os_events", "OS events"),
	HELD("queued_events", "Queued events"),
	LIMIT("queued_events", "Queued events"),
};

static void print_label(const char *name, struct json_object *row, const char *key)
{
	printf("%s=\"", name);
	/* A call's number is hexadecimal wherever people read it. */
	if (!strcmp(key, "number")) {
		printf("0x%" PRIx64 "\"", vm_number(row, key));
		return;
	}
	for (const char *c = vm_text(row, key) ?: ""; *c; c++) {
		if (strchr("\"\\\n", *c))
			putchar('\\');
		putchar(*c == '\n' ? 'n' : *c);
	}
	putchar('"');
}

static void print_sample(const struct family *family, struct json_object *vm,
			 struct json_object *row)
{
	uint64_t value = family->key ? vm_number(row, family->key) : 1;

	/* A limit that is not set has no sample. */
	if (family->key && !json_object_object_get(row, family->key))
		return;
	printf("nvbroker_vm_%s{", family->name);
	print_label("vm", vm, "name");
	for (const char *const *label = family->labels; *label; label++) {
		putchar(',');
		print_label(*label, row, *label);
	}
	printf("} ");
	if (family->print)
		family->print(value);
	else
		printf("%" PRIu64, value);
	putchar('\n');
}

static void print_heading(const char *prefix, const char *name, const char *help)
{
	printf("# HELP %s%s %s.\n# TYPE %s%s %s\n", prefix, name, help, prefix, name,
	       strstr(name, "_total") ? "counter" : "gauge");
}

static void print_family(const struct family *family, struct json_object *vms)
{
	struct json_object *vm, *row;

	print_heading("nvbroker_vm_", family->name, family->help);
	for_each_json(vm, vms) {
		if (!family->rows) {
			print_sample(family, vm, vm);
			continue;
		}
		for_each_json(row, json_object_object_get(vm, family->rows))
			print_sample(family, vm, row);
	}
}

static enum status metrics(const struct arguments *args)
{
	__autoput struct json_object *vms = NULL;
	enum status status = vm_read_all(&vms);

	(void)args;
	if (status)
		return status;
	print_heading("nvbroker_", "loaded", "Whether the host's module is loaded");
	printf("nvbroker_loaded %d\n", !access(BROKER_MODULE, F_OK));
	print_heading("nvbroker_", "vms", "VMs that the module has");
	printf("nvbroker_vms %zu\n", json_object_array_length(vms));
	for_each_in(family, families, ARRAY_SIZE(families))
		if (json_object_array_length(vms))
			print_family(family, vms);
	return STATUS_OK;
}

static const struct command metrics_command = {
	.name = "metrics",
	.summary = "Print the VMs' counters and limits for Prometheus",
	.details = "This is the text format, once. Write it under another name and rename it, so\n"
		   "that the node exporter never reads half a file.\n",
	.example = "nvbroker metrics >nvbroker.new && mv nvbroker.new nvbroker.prom",
	.run = metrics,
};
ADD_COMMAND(metrics_command);
