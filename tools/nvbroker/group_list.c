// SPDX-License-Identifier: GPL-2.0
/* nvbroker group list: each group of identical GPUs, and the room in it. */
#include <sys/param.h>

#include "output.h"
#include "pool.h"

static void describe(struct pool *pool, const struct group *group, struct json_object *row)
{
	struct json_object *addresses;
	struct room sum = { };
	uint64_t largest = 0;
	bool known = true;

	json_set_text(row, "name", group->name);
	json_set_text(row, "pci_id", group->pci_id);
	json_set_text(row, "model", group->model);
	json_set_text(row, "policy", group->pack ? "pack" : "spread");
	addresses = json_set_array(row, "gpus");
	for_each_gpu(gpu, &pool->gpus) {
		struct room room = pool_room(pool, gpu, NULL);

		if (!group_has(group, gpu))
			continue;
		json_append_text(addresses, gpu->address);
		known &= room.memory || gpu->minor < 0;
		sum.memory += room.memory;
		sum.promised += room.promised;
		sum.free += room.free;
		largest = MAX(largest, room.free);
	}
	json_set_known(row, "memory", known, sum.memory);
	json_set_number(row, "promised", sum.promised);
	json_set_known(row, "free", known, sum.free);
	json_set_known(row, "largest_free", known, largest);
}

static const struct listing_column columns[] = {
	{ "NAME",	"name",		NULL,		0 },
	{ "PCI-ID",	"pci_id",	NULL,		0 },
	{ "GPUS",	"gpus",		count_cell,	SCOLS_FL_RIGHT },
	{ "POLICY",	"policy",	NULL,		0 },
	{ "MEMORY",	"memory",	bytes_cell,	SCOLS_FL_RIGHT },
	{ "PROMISED",	"promised",	bytes_cell,	SCOLS_FL_RIGHT },
	{ "FITS",	"largest_free",	bytes_cell,	SCOLS_FL_RIGHT },
	{ "MODEL",	"model",	NULL,		0 },
	{ }
};

static enum status group_list(const struct arguments *args)
{
	__cleanup(pool_free) struct pool pool = { };
	__autoput struct json_object *rows = must(json_object_new_array());
	enum status status = pool_read(&pool);

	if (status)
		return status;
	pool_measure(&pool);
	for_each_group(group, &pool.groups)
		describe(&pool, group, json_append_object(rows));
	pool_note_unmeasured(&pool);
	return print_listing(args, columns, rows);
}

static const struct command group_list_command = {
	.name = "group list",
	.synopsis = "[--json]",
	.summary = "List the groups of identical GPUs",
	.details = "GPUs with one PCI ID form a group. FITS is the largest vGPU that has room.\n",
	.example = "nvbroker group list",
	.options = { output_options },
	.uses_config_dir = true,
	.run = group_list,
};
ADD_COMMAND(group_list_command);
