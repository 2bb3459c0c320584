// SPDX-License-Identifier: GPL-2.0
/* What Cloud Hypervisor needs: as arguments, or as a part of its API's VmConfig. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "output.h"
#include "size.h"
#include "vmm.h"

#define ID_PREFIX	"nvbroker-"

/* Commas and brackets are syntax except between quotes, where two quotes stand for one. */
static char *quote(const char *path)
{
	char *quoted = NULL;

	if (!strpbrk(path, ",[]\""))
		return must(strdup(path));
	append(&quoted, "\"");
	for (; *path; path++)
		append(&quoted, "%c%s", *path, *path == '"' ? "\"" : "");
	append(&quoted, "\"");
	return quoted;
}

static void add_memory(const struct vmm_plan *plan, struct json_object *words)
{
	__autofree char *ram = quote(plan->ram_file ?: "");
	uint64_t mib = plan->memory / MIB;

	if (plan->ram_file) {
		vmm_add_option(words, "--memory", format("size=0"));
		vmm_add_option(words, "--memory-zone",
			       format("id=" ID_PREFIX "ram,size=%" PRIu64 "M,file=%s,shared=on",
				      mib, ram));
	} else if (plan->memory) {
		vmm_add_option(words, "--memory", format("size=%" PRIu64 "M", mib));
	}
}

static void print_arguments(const struct vmm_plan *plan)
{
	__autofree char *socket = quote(plan->vsock_socket);
	struct json_object *words = must(json_object_new_array());

	add_memory(plan, words);
	vmm_add_option(words, "--vsock", format("cid=%d,socket=%s", SOCKET_GUEST_CID, socket));

	/* Older releases take the flag only once. A window's size comes from its file. */
	if (plan->window_device != WINDOW_NONE) {
		json_append_text(words, "--pmem");
		for_each_in(window, plan->windows, NR_WINDOWS) {
			__autofree char *value = format("id=" ID_PREFIX "%s,file=%s", window->kind,
							window->path);

			json_append_text(words, value);
		}
	}
	print_shell_words(words);
	json_object_put(words);
}

static void set_memory(const struct vmm_plan *plan, struct json_object *memory)
{
	struct json_object *zone;

	json_set_number(memory, "size", plan->ram_file ? 0 : plan->memory);
	if (!plan->ram_file)
		return;
	zone = json_append_object(json_set_array(memory, "zones"));
	json_set_text(zone, "id", ID_PREFIX "ram");
	json_set_number(zone, "size", plan->memory);
	json_set_text(zone, "file", plan->ram_file);
	json_set_flag(zone, "shared", true);
}

static void set_windows(const struct vmm_plan *plan, struct json_object *devices)
{
	for_each_in(window, plan->windows, NR_WINDOWS) {
		__autofree char *id = format(ID_PREFIX "%s", window->kind);
		struct json_object *pmem = json_append_object(devices);

		json_set_text(pmem, "id", id);
		json_set_text(pmem, "file", window->path);
	}
}

static void print_config(const struct vmm_plan *plan)
{
	__autoput struct json_object *config = must(json_object_new_object());
	struct json_object *vsock;

	if (plan->memory)
		set_memory(plan, vmm_set_object(config, "memory"));
	vsock = vmm_set_object(config, "vsock");
	json_set_number(vsock, "cid", SOCKET_GUEST_CID);
	json_set_text(vsock, "socket", plan->vsock_socket);
	if (plan->window_device != WINDOW_NONE)
		set_windows(plan, json_set_array(config, "pmem"));
	print_json(config);
}

/* It maps the file as it finds it, and the guest would die on its first page. */
static enum status use_ram_file(struct vmm_plan *plan)
{
	struct ram_file file;
	enum status status = vmm_use_ram_file(plan, &file);

	if (status || file.size)
		return status;
	return fail(STATUS_FAILED,
		    "%s: Cloud Hypervisor does not grow the empty RAM file %s; run 'truncate -s %s' on it",
		    plan->name, plan->ram_file, size_format(plan->memory).text);
}

enum status cloud_hypervisor_print(struct vmm_plan *plan)
{
	/* Its devices follow RAM at the next 4 GiB, and it keeps the top for itself. */
	uint64_t devices = 3 * PCI_HOLE32 + NR_WINDOWS * plan->window_size;
	enum status status = vmm_check_socket_vm(plan, "Cloud Hypervisor") ?:
			     (plan->ram_file ? use_ram_file(plan) : STATUS_OK) ?:
			     vmm_check_addresses(plan, plan->memory + devices);

	if (status)
		return status;
	if (plan->json)
		print_config(plan);
	else
		print_arguments(plan);
	return STATUS_OK;
}

enum status cloud_hypervisor_print_passthrough(struct vmm_plan *plan)
{
	__autoput struct json_object *config = must(json_object_new_object());
	__autoput struct json_object *words = must(json_object_new_array());
	struct json_object *devices;

	add_memory(plan, words);
	if (plan->memory)
		set_memory(plan, vmm_set_object(config, "memory"));
	devices = json_set_array(config, "devices");
	json_append_text(words, "--device");
	for_each_in(function, plan->functions, plan->nr_functions) {
		__autofree char *value = format("path=" PCI_DEVICES "/%s/", function->address);

		json_append_text(words, value);
		json_set_text(json_append_object(devices), "path", strchr(value, '/'));
	}
	if (plan->json)
		print_json(config);
	else
		print_shell_words(words);
	return STATUS_OK;
}
