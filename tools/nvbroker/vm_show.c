// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm show: every setting and counter of one VM. */
#include <stdlib.h>

#include "output.h"
#include "size.h"
#include "vm.h"

static void add_row(struct libscols_table *table, const char *key, const char *text)
{
	struct libscols_line *line = must(scols_table_new_line(table, NULL));

	table_set(line, 0, key);
	table_set(line, 1, text);
}

static void add_gpus(struct libscols_table *table, const char *key, struct json_object *gpus)
{
	size_t count = json_object_array_length(gpus);

	if (!count)
		add_row(table, key, NULL);
	for (size_t i = 0; i < count; i++) {
		struct json_object *gpu = json_object_array_get_idx(gpus, i);
		char *text = format("%s /dev/nvidia%s", vm_text(gpu, "pci_address"),
				    vm_text(gpu, "minor"));

		add_row(table, i ? "" : key, text);
		free(text);
	}
}

static enum status print_vm(struct json_object *vm)
{
	struct libscols_table *table = must(scols_new_table());

	scols_table_enable_noheadings(table, true);
	must(scols_table_new_column(table, "FIELD", 0, 0));
	must(scols_table_new_column(table, "VALUE", 0, SCOLS_FL_WRAP));

	add_row(table, "name", vm_text(vm, "name"));
	for (const struct vm_field *field = vm_fields; field->key; field++) {
		const char *key = field->key;

		if (field->type == FIELD_GPUS)
			add_gpus(table, key, json_object_object_get(vm, key));
		else if (field->type == FIELD_SIZE)
			add_row(table, key, size_format(vm_number(vm, key)).text);
		else
			add_row(table, key, vm_text(vm, key));
	}
	return print_table(table);
}

static enum status vm_show(const struct arguments *args)
{
	__autoput struct json_object *vm = NULL;
	enum status status = vm_read(args->operand, &vm);

	if (status)
		return status;
	if (!argument(args, "json"))
		return print_vm(vm);
	print_json(vm);
	return STATUS_OK;
}

const struct command vm_show_command = {
	.name = "vm show",
	.operand = "NAME",
	.synopsis = "[--json]",
	.summary = "Show a VM's settings and what it holds",
	.details = "In the JSON, sizes are in bytes and what is not set is null.\n",
	.example = "nvbroker vm show web1 --json | jq .refusals",
	.options = { output_options },
	.run = vm_show,
};
