// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm list: one line for each VM. */
#include "catalog.h"
#include "loan.h"
#include "output.h"
#include "vm.h"

static char *state_cell(struct json_object *vm, const char *key)
{
	if (json_object_array_length(json_object_object_get(vm, "passthrough")))
		return format("passthrough");
	if (catalog_is_stopped(vm))
		return format("stopped");
	if (!vm_number(vm, key))
		return format("disabled");
	return format("%s", vm_number(vm, "connections") ? "connected" : "waiting");
}

static char *gpus_cell(struct json_object *vm, const char *key)
{
	struct json_object *stored = json_object_object_get(vm, "stored");

	if (stored && json_object_array_length(json_object_object_get(vm, "passthrough")))
		return count_cell(stored, "vgpus");
	return count_cell(vm, key);
}

static char *vsock_cell(struct json_object *vm, const char *key)
{
	return format("%s", vm_text(vm, key) ?: vm_text(vm, "vsock_socket") ?: "-");
}

static const struct listing_column columns[] = {
	{ "NAME",	"name",		NULL,		0 },
	{ "ID",		"id",		NULL,		SCOLS_FL_RIGHT },
	{ "STATE",	"enabled",	state_cell,	0 },
	{ "GPUS",	"gpus",		gpus_cell,	SCOLS_FL_RIGHT },
	{ "PROCESSES",	"processes",	NULL,		SCOLS_FL_RIGHT },
	{ "REFUSALS",	"refusals",	NULL,		SCOLS_FL_RIGHT },
	{ "VSOCK",	"cid",		vsock_cell,	0 },
	{ }
};

static enum status vm_list(const struct arguments *args)
{
	__cleanup(loans_free) struct loans loans = { };
	__autoput struct json_object *vms = NULL;
	enum status status = catalog_read_all(&vms);
	struct json_object *vm;

	if (!vms)
		return status;
	status = loans_read(&loans) ?: status;
	for_each_json(vm, vms)
		loans_describe(&loans, vm);
	return print_listing(args, columns, vms) ?: status;
}

static const struct command vm_list_command = {
	.name = "vm list",
	.synopsis = "[--json]",
	.summary = "List the VMs, running and stored",
	.details = "The JSON is an array of what 'nvbroker vm show --json' prints.\n",
	.example = "nvbroker vm list --json | jq -r '.[].name'",
	.options = { output_options },
	.uses_config_dir = true,
	.run = vm_list,
};
ADD_COMMAND(vm_list_command);
