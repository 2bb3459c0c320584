// SPDX-License-Identifier: GPL-2.0
/* nvbroker gpu list: each physical GPU, and what is promised of it. */
#include "output.h"
#include "pool.h"
#include "vm.h"

static void describe(struct pool *pool, const struct gpu *gpu, struct json_object *row)
{
	struct json_object *vms = must(json_object_new_array()), *functions;
	struct room room = pool_room(pool, gpu, vms);

	json_set_text(row, "name", gpu->model);
	json_set_text(row, "pci_address", gpu->address);
	json_set_text(row, "pci_id", gpu->pci_id);
	json_set_text(row, "uuid", gpu->uuid);
	json_set_known(row, "minor", gpu->minor >= 0, gpu->minor);
	json_set_known(row, "iommu_group", gpu->iommu_group >= 0, gpu->iommu_group);
	functions = json_set_array(row, "functions");
	for_each_in(function, gpu->functions, gpu->nr_functions) {
		struct json_object *entry = json_append_object(functions);

		json_set_text(entry, "pci_address", function->address);
		json_set_text(entry, "class", function->kind);
		json_set_text(entry, "driver", function->driver);
	}
	json_set_text(row, "driver", gpu->driver);
	json_set_text(row, "group", pool_group_of(pool, gpu)->name);
	json_set_known(row, "memory", room.memory, room.memory);
	json_set_number(row, "promised", room.promised);
	json_set_known(row, "free", room.memory, room.free);
	json_object_object_add(row, "vms", vms);
}

static char *functions_cell(struct json_object *row, const char *key)
{
	struct json_object *function, *functions = json_object_object_get(row, key);
	char *text = NULL;

	for_each_json(function, functions)
		append(&text, "%s%s", text ? "," : "", vm_text(function, "pci_address"));
	return text;
}

static const struct listing_column columns[] = {
	{ "ADDRESS",	"pci_address",	NULL,		0 },
	{ "NAME",	"name",		NULL,		0 },
	{ "GROUP",	"group",	NULL,		0 },
	{ "MEMORY",	"memory",	bytes_cell,	SCOLS_FL_RIGHT },
	{ "PROMISED",	"promised",	bytes_cell,	SCOLS_FL_RIGHT },
	{ "VMS",	"vms",		words_cell,	0 },
	{ "DRIVER",	"driver",	NULL,		0 },
	{ "IOMMU",	"iommu_group",	NULL,		SCOLS_FL_RIGHT },
	{ "FUNCTIONS",	"functions",	functions_cell,	0 },
	{ "UUID",	"uuid",		NULL,		0 },
	{ }
};

static enum status gpu_list(const struct arguments *args)
{
	__cleanup(pool_free) struct pool pool = { };
	__autoput struct json_object *rows = must(json_object_new_array());
	enum status status = pool_read(&pool);
	const struct gpu *only = NULL;

	if (status)
		return status;
	pool_measure(&pool);
	status = args->operand ? gpus_choose(&pool.gpus, args->operand, &only) : STATUS_OK;
	if (status)
		return status;
	for_each_gpu(gpu, &pool.gpus)
		if (!only || gpu == only)
			describe(&pool, gpu, json_append_object(rows));
	pool_note_unmeasured(&pool);
	return print_listing(args, columns, rows);
}

static const struct command gpu_list_command = {
	.name = "gpu list",
	.operand = "[GPU]",
	.synopsis = "[--json]",
	.summary = "List the physical GPUs, and what is promised of each",
	.details = "GPU picks one, by its index, UUID or PCI address. FUNCTIONS are the other\n"
		   "devices of its card and of its IOMMU group.\n",
	.example = "nvbroker gpu list 01:00.0 --json | jq '.[0].free'",
	.options = { output_options },
	.uses_config_dir = true,
	.run = gpu_list,
};
ADD_COMMAND(gpu_list_command);
