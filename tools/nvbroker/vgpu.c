// SPDX-License-Identifier: GPL-2.0
/* nvbroker vgpu create, list and destroy: the shares of GPUs that a stored VM asks for. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "disk.h"
#include "output.h"
#include "passthrough.h"
#include "size.h"
#include "start.h"
#include "vm.h"

static enum status choose_group(struct pool *pool, const char *name, struct group *group)
{
	__autofree char *text = NULL;
	const struct group *found = name ? groups_find(&pool->groups, name) : pool->groups.group;

	if (!name && pool->groups.count != 1) {
		for_each_group(other, &pool->groups)
			append(&text, "%s%s", text ? ", " : "", other->name);
		return fail(STATUS_USAGE, "vgpu create: give --group; this host has %s",
			    text ?: "no GPU, so name one by its PCI ID");
	}
	if (!found) {
		text = groups_say_unknown(&pool->groups, name);
		return fail(STATUS_NOT_FOUND, "%s", text);
	}
	*group = *found;
	return STATUS_OK;
}

/* It is stored all the same, since the GPUs may be yet to come. */
static void warn_if_it_cannot_fit(struct pool *pool, const struct stored_vm *vm,
				  const struct group *group, uint64_t vram)
{
	size_t needed = 1, large_enough = 0;

	for_each_vgpu(vgpu, vm)
		needed += !strcmp(groups_find(&pool->groups, vgpu->group)->pci_id, group->pci_id);
	for_each_gpu(gpu, &pool->gpus)
		large_enough += group_has(group, gpu) &&
				(pool_room(pool, gpu, NULL).memory ?: vram) >= vram;
	if (large_enough < needed)
		notice("%s: note: to start, it needs %zu of group %s's GPUs, and there are %zu%s%s",
		       vm->name, needed, group->name, large_enough, vram ? " that hold " : "",
		       vram ? size_format(vram).text : "");
}

static enum status check_options(const struct arguments *args)
{
	if (argument(args, "passthrough") && argument(args, "vram"))
		return fail(STATUS_USAGE, "--passthrough takes a whole GPU; leave out --vram");
	if (!argument(args, "passthrough") && argument(args, "ltr"))
		return fail(STATUS_USAGE, "--ltr needs --passthrough");
	return STATUS_OK;
}

static enum status vgpu_create(const struct arguments *args)
{
	__cleanup(stored_free) struct stored_vm vm = { };
	__cleanup(pool_free) struct pool pool = { };
	__autounlock int lock = -1;
	const char *name = args->operand;
	struct group group;
	struct vgpu vgpu = {
		.group = group.pci_id,
		.vram = strtoull(argument(args, "vram") ?: "0", NULL, 10),
		.passthrough = argument(args, "passthrough"),
		.keep_ltr = keeps_ltr(args),
	};
	enum status status = check_options(args) ?: stored_find(name) ?: lock_config(&lock) ?:
			     stored_read(name, &vm) ?:
			     stored_check_stopped(name, "add a vGPU") ?: pool_read(&pool) ?:
			     choose_group(&pool, argument(args, "group"), &group) ?:
			     pool_check_groups(&pool, &vm) ?:
			     stored_add_vgpu(&vm, &vgpu, group.model);

	if (status)
		return status;
	pool_measure(&pool);
	pool_remember(&pool);
	warn_if_it_cannot_fit(&pool, &vm, &group, vgpu.vram);
	if (vgpu.passthrough && !passthrough_has_iommu(&pool, &group))
		notice("%s: note: to start, it needs an IOMMU; see 'nvbroker doctor'", name);
	printf("%u\n", vgpu.id);
	return STATUS_OK;
}

static enum status choose_vgpu(const struct stored_vm *vm, const char *id,
			       const struct vgpu **found)
{
	__autofree char *ids = NULL;

	for_each_vgpu(vgpu, vm) {
		*found = vgpu;
		if (id ? is_digits(id) && strtoull(id, NULL, 10) == vgpu->id : vm->nr_vgpus == 1)
			return STATUS_OK;
		append(&ids, "%s%u", ids ? ", " : "", vgpu->id);
	}
	if (!ids)
		return fail(STATUS_NOT_FOUND, "%s: it has no vGPU", vm->name);
	if (!id)
		return fail(STATUS_USAGE, "%s: say which vGPU; it has %s", vm->name, ids);
	return fail(STATUS_NOT_FOUND, "%s: there is no vGPU '%s'; it has %s", vm->name, id, ids);
}

static enum status vgpu_destroy(const struct arguments *args)
{
	__cleanup(stored_free) struct stored_vm vm = { };
	const char *name = args->operand;
	const struct vgpu *vgpu = NULL;
	__autounlock int lock = -1;

	return stored_find(name) ?: lock_config(&lock) ?: stored_read(name, &vm) ?:
	       choose_vgpu(&vm, args->second_operand, &vgpu) ?:
	       stored_check_stopped(name, "destroy a vGPU that is in use") ?:
	       stored_remove_vgpu(&vm, vgpu);
}

static enum status list_vgpus(struct pool *pool, const char *name, struct json_object *rows)
{
	__cleanup(stored_free) struct stored_vm vm = { };
	struct json_object *running = pool_running(pool, name);
	bool runs = running || loans_has_vm(&pool->loans, name);
	enum status status = stored_read(name, &vm) ?: pool_check_groups(pool, &vm);
	struct placement placement;

	if (status)
		return status;
	place_find(pool, &vm, &placement);
	for_each_vgpu(vgpu, &vm) {
		const struct gpu *gpu = placement.gpus[vgpu - vm.vgpus];
		struct json_object *use = gpu && running ? vm_gpu_at(running, gpu->address) : NULL;
		struct json_object *row = json_append_object(rows);

		json_set_text(row, "vm", name);
		json_set_number(row, "id", vgpu->id);
		json_set_text(row, "group", groups_find(&pool->groups, vgpu->group)->name);
		json_set_known(row, "vram", vgpu->vram, vgpu->vram);
		json_set_flag(row, "passthrough", vgpu->passthrough);
		json_set_text(row, "state", gpu ? "placed" : runs ? "lost" : "stopped");
		json_set_text(row, "pci_address", gpu ? gpu->address : NULL);
		json_set_known(row, "vram_used", use, use ? vm_number(use, "vram_used") : 0);
	}
	return STATUS_OK;
}

static char *vram_cell(struct json_object *row, const char *key)
{
	if (vm_number(row, "passthrough"))
		return format("passthrough");
	return bytes_cell(row, key) ?: format("all");
}

static char *used_cell(struct json_object *row, const char *key)
{
	if (!vm_text(row, key))
		return NULL;
	return format("%s", size_format(roundup(vm_number(row, key), MIB)).text);
}

static const struct listing_column columns[] = {
	{ "VM",		"vm",		NULL,		0 },
	{ "ID",		"id",		NULL,		SCOLS_FL_RIGHT },
	{ "GROUP",	"group",	NULL,		0 },
	{ "VRAM",	"vram",		vram_cell,	SCOLS_FL_RIGHT },
	{ "USED",	"vram_used",	used_cell,	SCOLS_FL_RIGHT },
	{ "STATE",	"state",	NULL,		0 },
	{ "GPU",	"pci_address",	NULL,		0 },
	{ }
};

static enum status vgpu_list(const struct arguments *args)
{
	__cleanup(pool_free) struct pool pool = { };
	__autoput struct json_object *rows = must(json_object_new_array());
	__autoput struct json_object *names = NULL;
	enum status status = pool_read(&pool);
	struct json_object *name;

	if (args->operand)
		return status ?: list_vgpus(&pool, args->operand, rows) ?:
		       print_listing(args, columns, rows);
	status = status ?: stored_names(&names);
	if (status)
		return status;
	for_each_json(name, names)
		if (list_vgpus(&pool, json_object_get_string(name), rows))
			status = STATUS_FAILED;
	return print_listing(args, columns, rows) ?: status;
}

static const struct cli_option create_options[] = {
	{ .name = "passthrough", .help = "a whole GPU through VFIO, for NVIDIA's own driver" },
	{ }
};

static const struct command vgpu_create_command = {
	.name = "vgpu create",
	.operand = "VM",
	.synopsis = "[--group GROUP] [--vram SIZE | --passthrough]",
	.summary = "Give a stored VM a share of one GPU of a group",
	.details = "It prints the vGPU's id. The GPU is chosen by 'vm start'. A VM's vGPUs are of\n"
		   "one size, and each goes on another GPU. All are passed through, or none.\n"
		   "The VM must be stopped.\n",
	.example = "nvbroker vgpu create web1 --group a100 --vram 8G",
	.options = { vgpu_settings, create_options, ltr_settings },
	.uses_config_dir = true,
	.run = vgpu_create,
};
ADD_COMMAND(vgpu_create_command);

static const struct command vgpu_destroy_command = {
	.name = "vgpu destroy",
	.operand = "VM",
	.second_operand = "[ID]",
	.summary = "Take a vGPU from a stored VM",
	.details = "The VM must be stopped. ID is needed if it has several. Without its last vGPU\n"
		   "a VM has no GPU at all.\n",
	.example = "nvbroker vgpu destroy web1 0",
	.uses_config_dir = true,
	.run = vgpu_destroy,
};
ADD_COMMAND(vgpu_destroy_command);

static const struct command vgpu_list_command = {
	.name = "vgpu list",
	.operand = "[VM]",
	.synopsis = "[--json]",
	.summary = "List the vGPUs of one VM, or of all, and where they are",
	.details = "A vGPU is stopped, placed, or lost if its VM runs and its GPU has gone.\n",
	.example = "nvbroker vgpu list --json | jq -r '.[] | select(.state == \"placed\").vm'",
	.options = { output_options },
	.uses_config_dir = true,
	.run = vgpu_list,
};
ADD_COMMAND(vgpu_list_command);
