// SPDX-License-Identifier: GPL-2.0
/* nvbroker gpu rescan: the GPUs that came or went, and the VMs that this touches. */
#include <stdio.h>
#include <strings.h>

#include "change.h"
#include "disk.h"
#include "inventory.h"
#include "output.h"
#include "pool.h"
#include "vm.h"

static bool names_gpu(const struct stored_vm *vm, struct gpu *gpu)
{
	__autofree char *list = setting_value(&vm->settings, option_named(fixed_settings, "gpu"));
	const struct gpus just_it = { .gpu = gpu, .count = 1 };
	char *rest = list, *name;

	/* Any GPU's coming or going can change what an index means. */
	while ((name = strsep(&rest, GPU_SEPARATORS)))
		if (is_digits(name) || !strcasecmp(name, "all") || gpus_find(&just_it, name))
			return true;
	return !list;
}

static bool may_get(struct pool *pool, const struct stored_vm *vm, struct gpu *gpu)
{
	for_each_vgpu(vgpu, vm) {
		const struct group *group = groups_find(&pool->groups, vgpu->group);

		if (group && group_has(group, gpu))
			return true;
	}
	return !vm->nr_vgpus && names_gpu(vm, gpu);
}

static void add_change(struct pool *pool, struct gpus *changed, struct json_object *rows,
		       const char *change, const struct gpu *gpu)
{
	struct json_object *row = json_append_object(rows), *vm, *running;
	struct gpu *copy = grow(&changed->gpu, &changed->count, sizeof(*copy));

	*copy = *gpu;
	copy->functions = NULL;
	json_set_text(row, "change", change);
	json_set_text(row, "pci_address", gpu->address);
	json_set_text(row, "name", gpu->model);
	json_set_text(row, "uuid", gpu->uuid);
	json_set_text(row, "group", *gpu->pci_id ? pool_group_of(pool, gpu)->name : NULL);
	running = json_set_array(row, "running_vms");
	json_set_array(row, "stopped_vms");
	for_each_json(vm, pool->vms)
		if (vm_gpu_at(vm, gpu->address) && !strcmp(change, "went"))
			json_append_text(running, vm_text(vm, "name"));
}

/* One that no rescan saw, or that an earlier one reported, counts for as long as a VM has it. */
static void add_held(struct pool *pool, struct gpus *changed, struct json_object *rows)
{
	struct json_object *vm, *held;

	for_each_json(vm, pool->vms) {
		for_each_json(held, json_object_object_get(vm, "gpus")) {
			struct gpu gpu = { .minor = -1 };

			SET_TEXT(gpu.address, vm_text(held, "pci_address"));
			SET_TEXT(gpu.uuid, vm_text(held, "uuid"));
			if (!gpus_find(&pool->gpus, gpu.address) &&
			    !gpus_find(changed, gpu.address))
				add_change(pool, changed, rows, "went", &gpu);
		}
	}
}

static enum status add_stopped_vms(struct pool *pool, const struct gpus *changed,
				   struct json_object *rows)
{
	__autoput struct json_object *names = NULL;
	enum status status = stored_names(&names);
	struct json_object *name;

	for_each_json(name, names) {
		__cleanup(stored_free) struct stored_vm vm = { };

		if (stored_read(json_object_get_string(name), &vm))
			return STATUS_FAILED;
		for (size_t i = 0; i < changed->count && !pool_running(pool, vm.name); i++) {
			struct json_object *row = json_object_array_get_idx(rows, i);

			if (may_get(pool, &vm, &changed->gpu[i]))
				json_append_text(json_object_object_get(row, "stopped_vms"),
						 vm.name);
		}
	}
	return status;
}

/* Turning ECC on or off changes a GPU's memory. */
static void measure_anew(struct pool *pool)
{
	for_each_gpu(gpu, &pool->gpus)
		gpu->memory = 0;
	pool_measure(pool);
	inventory_fill(&pool->gpus, &pool->seen);
}

static const struct listing_column columns[] = {
	{ "CHANGE",	"change",	NULL,		0 },
	{ "ADDRESS",	"pci_address",	NULL,		0 },
	{ "NAME",	"name",		NULL,		0 },
	{ "GROUP",	"group",	NULL,		0 },
	{ "RUNNING-VMS", "running_vms",	words_cell,	0 },
	{ "STOPPED-VMS", "stopped_vms",	words_cell,	0 },
	{ }
};

static enum status gpu_rescan(const struct arguments *args)
{
	__cleanup(gpus_free) struct gpus changed = { };
	__cleanup(pool_free) struct pool pool = { };
	__autounlock int lock = -1;
	__autoput struct json_object *rows = must(json_object_new_array());
	enum status status = lock_config(&lock) ?: pool_read(&pool);

	if (status)
		return status;
	measure_anew(&pool);
	for_each_gpu(gpu, &pool.seen)
		if (!inventory_match(&pool.gpus, gpu))
			add_change(&pool, &changed, rows, "went", gpu);
	add_held(&pool, &changed, rows);
	for_each_gpu(gpu, &pool.gpus)
		if (!inventory_match(&pool.seen, gpu))
			add_change(&pool, &changed, rows, "came", gpu);

	status = add_stopped_vms(&pool, &changed, rows) ?: inventory_save(&pool.gpus);
	if (status)
		return status;
	pool_note_unmeasured(&pool);
	if (changed.count || argument(args, "json"))
		return print_listing(args, columns, rows);
	puts("No GPU came or went.");
	return STATUS_OK;
}

static const struct command gpu_rescan_command = {
	.name = "gpu rescan",
	.synopsis = "[--json]",
	.summary = "Say which GPUs came or went, and which VMs that affects",
	.details = "It compares the GPUs with those that it saw last, and measures them anew.\n"
		   "Running VMs are those that have lost the GPU; stopped ones could be given it.\n",
	.example = "nvbroker gpu rescan",
	.options = { output_options },
	.uses_config_dir = true,
	.run = gpu_rescan,
};
ADD_COMMAND(gpu_rescan_command);
