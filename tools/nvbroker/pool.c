// SPDX-License-Identifier: GPL-2.0
/* Gathers GPUs, groups and running VMs, and counts what is promised. */
#include <sys/param.h>
#include <unistd.h>

#include "inventory.h"
#include "output.h"
#include "pool.h"
#include "vm.h"

enum status pool_read_host(struct pool *pool)
{
	enum status status = gpus_scan(&pool->gpus) ?: loans_read(&pool->loans);

	for_each_gpu(gpu, &pool->gpus) {
		struct loan loan = loans_get(&pool->loans, gpu->address);

		if (!*gpu->uuid)
			SET_TEXT(gpu->uuid, loan.uuid);
	}
	return status ?: vm_read_all(&pool->vms);
}

enum status pool_read(struct pool *pool)
{
	enum status status = pool_read_host(pool) ?: inventory_read(&pool->seen);

	if (status)
		return status;
	inventory_fill(&pool->gpus, &pool->seen);
	return groups_read(&pool->groups, &pool->gpus, &pool->seen);
}

void pool_free(struct pool *pool)
{
	gpus_free(&pool->gpus);
	gpus_free(&pool->seen);
	groups_free(&pool->groups);
	json_object_put(pool->vms);
	loans_free(&pool->loans);
}

void pool_measure(struct pool *pool)
{
	pool->unmeasured = gpus_measure(&pool->gpus);
}

void pool_note_unmeasured(struct pool *pool)
{
	bool lacking = false;

	for_each_gpu(gpu, &pool->gpus)
		lacking |= gpu->minor >= 0 && !pool_room(pool, gpu, NULL).memory;
	if (lacking && pool->unmeasured)
		notice("note: a GPU's memory is not known: %s; see 'nvbroker group set --help'",
		       pool->unmeasured);
}

/* Only a rescan adds or drops a GPU, since only it reports that. No command fails for this. */
void pool_remember(struct pool *pool)
{
	if (!pool->gpus.count || access(config_dir(), W_OK))
		return;
	if (!pool->seen.count)
		inventory_save(&pool->gpus);
	else if (inventory_fill(&pool->seen, &pool->gpus))
		inventory_save(&pool->seen);
}

struct group *pool_group_of(struct pool *pool, const struct gpu *gpu)
{
	return groups_find(&pool->groups, gpu->pci_id);
}

enum status pool_check_groups(struct pool *pool, const struct stored_vm *vm)
{
	for_each_vgpu(vgpu, vm) {
		__autofree char *why = NULL;

		if (groups_find(&pool->groups, vgpu->group))
			continue;
		why = groups_say_unknown(&pool->groups, vgpu->group);
		return conf_fail(&vm->conf, vgpu->line, "%s", why);
	}
	return STATUS_OK;
}

struct json_object *pool_running(const struct pool *pool, const char *name)
{
	struct json_object *vm = vm_named(pool->vms, name);

	return vm && vm_number(vm, "enabled") ? vm : NULL;
}

struct json_object *vm_gpu_at(struct json_object *vm, const char *address)
{
	struct json_object *gpu, *gpus = json_object_object_get(vm, "gpus");

	for_each_json(gpu, gpus)
		if (!strcmp(vm_text(gpu, "pci_address"), address))
			return gpu;
	return NULL;
}

struct room pool_room(struct pool *pool, const struct gpu *gpu, struct json_object *names)
{
	struct room room = { .memory = pool_group_of(pool, gpu)->memory ?: gpu->memory };
	struct loan loan = loans_get(&pool->loans, gpu->address);
	struct json_object *vm;
	uint64_t taken = 0;

	for_each_json(vm, pool->vms) {
		struct json_object *use = vm_gpu_at(vm, gpu->address);

		if (!use)
			continue;
		room.nr_vms++;
		room.promised += MIN(vm_number(vm, "vram"),
				     MAX(gpu->memory, room.memory) ?: UINT64_MAX);
		taken += MAX(vm_number(vm, "vram"), roundup(vm_number(use, "vram_used"), MIB));
		if (!vm_text(vm, "vram"))
			room.unlimited = vm_text(vm, "name");
		if (names)
			json_append_text(names, vm_text(vm, "name"));
	}
	if (*loan.vm) {
		room.promised = room.memory;
		if (names)
			json_append_text(names, loan.vm);
	}
	/* NVIDIA's driver still lists a GPU for as long as its unbind hangs. */
	if (gpu->minor >= 0 && !*loan.vm && loan.state != LOAN_MOVING)
		room.free = room.memory - MIN(taken, room.memory);
	return room;
}
