// SPDX-License-Identifier: GPL-2.0
/*
 * Places vGPUs. Those of one VM are of one size and each needs a GPU of its own, so taking
 * the best GPU for each in turn finds room whenever there is any.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "output.h"
#include "place.h"
#include "rebind.h"
#include "size.h"
#include "vm.h"

bool placement_has(const struct placement *placement, const struct gpu *gpu)
{
	for_each_in(chosen, placement->gpus, MAX_VGPUS)
		if (*chosen == gpu)
			return true;
	return false;
}

static bool is_better(const struct group *group, const struct room *room, const struct room *best)
{
	if (room->free == best->free)
		return !group->pack && room->nr_vms < best->nr_vms;
	return group->pack == (room->free < best->free);
}

static const struct gpu *choose(struct pool *pool, const struct vgpu *vgpu,
				struct placement *placement)
{
	const struct group *group = groups_find(&pool->groups, vgpu->group);
	const struct gpu *best = NULL;
	struct room best_room = { };

	for_each_gpu(gpu, &pool->gpus) {
		struct room room = pool_room(pool, gpu, NULL);

		if (!group_has(group, gpu) || placement_has(placement, gpu) || !room.free ||
		    room.free < (vgpu->vram ?: room.memory))
			continue;
		if (!best || is_better(group, &room, &best_room)) {
			best = gpu;
			best_room = room;
		}
	}
	placement->vram = MAX(placement->vram, vgpu->vram ?: best_room.memory);
	return best;
}

static void append_room(char **text, struct pool *pool, const struct gpu *gpu)
{
	__autoput struct json_object *names = must(json_object_new_array());
	struct room room = pool_room(pool, gpu, names);
	size_t count = json_object_array_length(names);

	append(text, "%s%s ", *text ? ", " : "", gpu->address);
	if (gpu->minor < 0)
		append(text, "is not offered by NVIDIA's driver (its driver: %s)",
		       *gpu->driver ? gpu->driver : "none");
	else if (!room.memory)
		append(text, "is of unknown size");
	else
		append(text, "has %s of %s free", size_format(room.free).text,
		       size_format(room.memory).text);
	for (size_t i = 0; i < count; i++)
		append(text, "%s%s%s", i ? "," : " (used by ",
		       json_object_get_string(json_object_array_get_idx(names, i)),
		       i + 1 == count ? ")" : "");
}

static enum status no_room(struct pool *pool, const struct stored_vm *vm, const struct vgpu *vgpu)
{
	__autofree char *text = NULL;
	const struct group *group = groups_find(&pool->groups, vgpu->group);
	bool unknown = false;
	size_t needed = 0;

	for_each_vgpu(other, vm)
		needed += groups_find(&pool->groups, other->group) == group;
	for_each_gpu(gpu, &pool->gpus) {
		if (group_has(group, gpu)) {
			append_room(&text, pool, gpu);
			unknown |= gpu->minor >= 0 && !pool_room(pool, gpu, NULL).memory;
		}
	}
	if (unknown)
		append(&text, "; %s; mend that, or run 'nvbroker group set %s --memory SIZE'",
		       pool->unmeasured ?: "NVML gives no size", group->name);
	return fail(STATUS_NO_ROOM, "%s: no room: it needs %zu GPU%s of group %s with %s free; %s",
		    vm->name, needed, needed == 1 ? "" : "s", group->name,
		    vgpu->vram ? size_format(vgpu->vram).text : "all memory",
		    text ?: "the group has no GPU");
}

enum status place_vgpus(struct pool *pool, const struct stored_vm *vm, struct placement *placement)
{
	*placement = (struct placement){ };
	if (pool_check_groups(pool, vm))
		return STATUS_FAILED;
	for_each_vgpu(vgpu, vm) {
		const struct gpu *gpu = choose(pool, vgpu, placement);

		if (!gpu)
			return no_room(pool, vm, vgpu);
		placement->gpus[vgpu - vm->vgpus] = gpu;
	}

	/* Whole GPUs can differ in size, and the VM has one limit for them all. */
	for_each_in(gpu, placement->gpus, vm->nr_vgpus) {
		struct room room = pool_room(pool, *gpu, NULL);

		if (placement->vram > room.memory && room.memory != (*gpu)->memory)
			return fail(STATUS_FAILED,
				    "%s: whole GPUs must be of one size if a group sets it; give its vGPUs a --vram",
				    vm->name);
	}
	return STATUS_OK;
}

static bool has_gpu(struct pool *pool, const struct stored_vm *vm, const struct gpu *gpu)
{
	struct json_object *running = pool_running(pool, vm->name);
	struct loan loan = loans_get(&pool->loans, gpu->address);

	if (!stored_passes_through(vm))
		return running && vm_gpu_at(running, gpu->address);
	return loan.given && loan.state == LOAN_BOUND && !strcmp(loan.vm, vm->name) &&
	       is_vfio_driver(gpu->driver);
}

void place_find(struct pool *pool, const struct stored_vm *vm, struct placement *placement)
{
	struct json_object *running = pool_running(pool, vm->name);

	*placement = (struct placement){ .vram = running ? vm_number(running, "vram") : 0 };
	for (size_t i = 0; i < vm->nr_vgpus; i++) {
		const struct group *group = groups_find(&pool->groups, vm->vgpus[i].group);

		for_each_gpu(gpu, &pool->gpus)
			if (group && !placement->gpus[i] && group_has(group, gpu) &&
			    has_gpu(pool, vm, gpu) && !placement_has(placement, gpu))
				placement->gpus[i] = gpu;
	}
}

enum status place_check(struct pool *pool, struct json_object *vm)
{
	uint64_t vram = vm_number(vm, "vram");
	__autofree char *text = NULL;

	for_each_gpu(gpu, &pool->gpus) {
		struct room room = pool_room(pool, gpu, NULL);

		if (vm_gpu_at(vm, gpu->address) && room.free < MIN(vram, room.memory))
			append_room(&text, pool, gpu);
	}
	if (!text)
		return STATUS_OK;
	return fail(STATUS_NO_ROOM, "%s: no room: it needs %s free on each of its GPUs; %s",
		    vm_text(vm, "name"), size_format(vram).text, text);
}
