// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm show: every setting and counter of one VM. */
#include <inttypes.h>
#include <string.h>

#include "catalog.h"
#include "loan.h"
#include "output.h"
#include "size.h"
#include "vm.h"

static void add_row(struct libscols_table *table, const char *key, const char *text)
{
	struct libscols_line *line = must(scols_table_new_line(table, NULL));

	table_set(line, 0, key);
	table_set(line, 1, text);
}

static char *describe_gpu(struct json_object *gpu)
{
	return format("%s /dev/nvidia%s %s", vm_text(gpu, "pci_address"), vm_text(gpu, "minor"),
		      vm_text(gpu, "uuid"));
}

static char *describe_call(struct json_object *call)
{
	if (!strcmp(vm_text(call, "kind"), "other"))
		return format("%s of other calls", vm_text(call, "count"));
	return format("%s of %s %#" PRIx64 " (%s)", vm_text(call, "count"), vm_text(call, "kind"),
		      vm_number(call, "number"), vm_text(call, "name"));
}

static char *describe_vgpu(struct json_object *vgpu)
{
	__autofree char *vram = bytes_cell(vgpu, "vram");

	return format("%s: %s of a GPU of group %s%s", vm_text(vgpu, "id"), vram ?: "all",
		      vm_text(vgpu, "group"),
		      vm_number(vgpu, "passthrough") ? ", passed through" : "");
}

static void add_list(struct libscols_table *table, const char *key, struct json_object *list,
		     char *(*describe)(struct json_object *item))
{
	size_t count = json_object_array_length(list);

	if (!count)
		add_row(table, key, NULL);
	for (size_t i = 0; i < count; i++) {
		__autofree char *text = describe(json_object_array_get_idx(list, i));

		add_row(table, i ? "" : key, text);
	}
}

static void add_fields(struct libscols_table *table, struct json_object *vm)
{
	for (const struct vm_field *field = vm_fields; field->key; field++) {
		const char *key = field->key;
		struct json_object *value = json_object_object_get(vm, key);

		if (field->type == FIELD_GPUS)
			add_list(table, key, value, describe_gpu);
		else if (field->type == FIELD_CALLS)
			add_list(table, key, value, describe_call);
		else if (!value && (field->type == FIELD_LIMIT || field->type == FIELD_SIZE_LIMIT))
			add_row(table, key, "max");
		else if (field->type == FIELD_SIZE || field->type == FIELD_SIZE_LIMIT)
			add_row(table, key, size_format(vm_number(vm, key)).text);
		else
			add_row(table, key, vm_text(vm, key));
	}
}

static void add_options(struct libscols_table *table, struct json_object *vm)
{
	struct json_object *options = json_object_object_get(json_object_object_get(vm, "stored"),
							     "options");
	__autofree char *functions = words_cell(vm, "passthrough");

	add_row(table, "state", functions ? "passthrough" : "stopped");
	if (functions)
		add_row(table, "passthrough", functions);
	json_object_object_foreach(options, key, value)
		add_row(table, key, json_object_get_string(value));
}

static enum status print_vm(struct json_object *vm)
{
	struct json_object *stored = json_object_object_get(vm, "stored");
	struct libscols_table *table = must(scols_new_table());

	scols_table_enable_noheadings(table, true);
	must(scols_table_new_column(table, "FIELD", 0, 0));
	must(scols_table_new_column(table, "VALUE", 0, SCOLS_FL_WRAP));

	add_row(table, "name", vm_text(vm, "name"));
	if (catalog_is_stopped(vm))
		add_options(table, vm);
	else
		add_fields(table, vm);
	if (stored) {
		add_row(table, "file", vm_text(stored, "file"));
		add_row(table, "autostart", vm_number(stored, "autostart") ? "yes" : "no");
		add_list(table, "vgpus", json_object_object_get(stored, "vgpus"), describe_vgpu);
	}
	return print_table(table);
}

static enum status vm_show(const struct arguments *args)
{
	__cleanup(loans_free) struct loans loans = { };
	__autoput struct json_object *vm = NULL;
	enum status status = catalog_read(args->operand, &vm);

	if (!vm)
		return status;
	status = loans_read(&loans) ?: status;
	loans_describe(&loans, vm);
	if (!argument(args, "json"))
		return print_vm(vm) ?: status;
	print_json(vm);
	return status;
}

static const struct command vm_show_command = {
	.name = "vm show",
	.operand = "NAME",
	.synopsis = "[--json]",
	.summary = "Show a VM's settings and what it holds",
	.details = "In the JSON, sizes are in bytes and what is not set is null.\n",
	.example = "nvbroker vm show web1 --json | jq .refusals",
	.options = { output_options },
	.uses_config_dir = true,
	.run = vm_show,
};
ADD_COMMAND(vm_show_command);
