// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm list: one line for each VM. */
#include "output.h"
#include "vm.h"

static char *plain_cell(struct json_object *vm, const char *key)
{
	return format("%s", vm_text(vm, key) ?: "-");
}

static char *state_cell(struct json_object *vm, const char *key)
{
	if (!vm_number(vm, key))
		return format("disabled");
	return format("%s", vm_number(vm, "connections") ? "connected" : "waiting");
}

static char *vsock_cell(struct json_object *vm, const char *key)
{
	return plain_cell(vm, vm_text(vm, key) ? key : "vsock_socket");
}

static char *count_cell(struct json_object *vm, const char *key)
{
	return format("%zu", json_object_array_length(json_object_object_get(vm, key)));
}

static const struct column {
	const char *heading;
	const char *key;
	char *(*cell)(struct json_object *vm, const char *key);
	int flags;
} columns[] = {
	{ "NAME",	"name",		plain_cell,	0 },
	{ "ID",		"id",		plain_cell,	SCOLS_FL_RIGHT },
	{ "STATE",	"enabled",	state_cell,	0 },
	{ "GPUS",	"gpus",		count_cell,	SCOLS_FL_RIGHT },
	{ "PROCESSES",	"processes",	plain_cell,	SCOLS_FL_RIGHT },
	{ "REFUSALS",	"refusals",	plain_cell,	SCOLS_FL_RIGHT },
	{ "VSOCK",	"cid",		vsock_cell,	0 },
	{ }
};

static enum status print_vms(struct json_object *vms)
{
	struct libscols_table *table = must(scols_new_table());
	const struct column *column;

	for (column = columns; column->heading; column++)
		must(scols_table_new_column(table, column->heading, 0, column->flags));

	for (size_t i = 0; i < json_object_array_length(vms); i++) {
		struct libscols_line *line = must(scols_table_new_line(table, NULL));
		struct json_object *vm = json_object_array_get_idx(vms, i);

		for (column = columns; column->heading; column++) {
			__autofree char *text = column->cell(vm, column->key);

			table_set(line, column - columns, text);
		}
	}
	return print_table(table);
}

static enum status vm_list(const struct arguments *args)
{
	__autoput struct json_object *vms = NULL;
	enum status status = vm_read_all(&vms);

	if (status)
		return status;
	if (!argument(args, "json"))
		return print_vms(vms);
	print_json(vms);
	return STATUS_OK;
}

static const struct command vm_list_command = {
	.name = "vm list",
	.synopsis = "[--json]",
	.summary = "List the VMs",
	.details = "The JSON is an array of what 'nvbroker vm show --json' prints.\n",
	.example = "nvbroker vm list --json | jq -r '.[].name'",
	.options = { output_options },
	.run = vm_list,
};
ADD_COMMAND(vm_list_command);
