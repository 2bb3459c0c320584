// SPDX-License-Identifier: GPL-2.0
/* Chooses whole free GPUs for a VM, hands them to VFIO, and takes them back. */
#include "handover.h"
#include "passthrough.h"

bool passthrough_has_iommu(const struct pool *pool, const struct group *group)
{
	bool lacking = false;

	for_each_gpu(gpu, &pool->gpus) {
		if (group_has(group, gpu) && gpu->iommu_group >= 0)
			return true;
		lacking |= group_has(group, gpu);
	}
	return !lacking;
}

/* Returns NULL if the GPU is free, and all that goes with it. */
static char *why_taken(struct pool *pool, const struct stored_vm *vm, const struct gpu *gpu)
{
	__cleanup(handover_free) struct handover trial = { .pool = pool, .vm = vm->name };
	__autofree char *holders = NULL;

	if (gpu->iommu_group < 0)
		return format("is in no IOMMU group");
	handover_add_gpu(&trial, gpu, false);
	holders = handover_holders(&trial);
	return holders ? format("is held by %s", holders) : NULL;
}

/* How many other devices the host would lose with it. One that it loses anyway is best. */
static int cost(const struct handover *handover, const struct gpu *gpu)
{
	int others = 0;

	for_each_move(move, handover)
		if (!strcmp(move->function.address, gpu->address))
			return -1;
	for_each_in(function, gpu->functions, gpu->nr_functions)
		others += !in_same_slot(function->address, gpu->address);
	return others;
}

static enum status choose(struct handover *handover, const struct stored_vm *vm,
			  const struct vgpu *vgpu, struct placement *placement)
{
	struct pool *pool = handover->pool;
	const struct group *group = groups_find(&pool->groups, vgpu->group);
	__autofree char *reasons = NULL;
	const struct gpu *best = NULL;

	if (!passthrough_has_iommu(pool, group))
		return fail(STATUS_FAILED,
			    "%s: no IOMMU serves the GPUs of group %s, so none can be passed through; see 'nvbroker doctor'",
			    vm->name, group->name);
	for_each_gpu(gpu, &pool->gpus) {
		__autofree char *why = NULL;

		if (!group_has(group, gpu) || (best && cost(handover, gpu) >= cost(handover, best)))
			continue;
		why = placement_has(placement, gpu) ? format("is for another of its vGPUs") :
						      why_taken(pool, vm, gpu);
		if (why)
			append(&reasons, "%s%s %s", reasons ? "; " : "", gpu->address, why);
		else
			best = gpu;
	}
	if (!best)
		return fail(STATUS_NO_ROOM, "%s: no GPU of group %s is free to pass through: %s",
			    vm->name, group->name, reasons ?: "the group has none");
	placement->gpus[vgpu - vm->vgpus] = best;
	handover_add_gpu(handover, best, vgpu->keep_ltr);
	return STATUS_OK;
}

enum status passthrough_start(struct pool *pool, const struct stored_vm *vm)
{
	__cleanup(handover_free) struct handover handover = {
		.pool = pool,
		.name = vm->name,
		.vm = vm->name,
		.owner = argument(&vm->settings, "owner"),
	};
	enum status status = pool_check_groups(pool, vm);
	struct placement placement = { };

	for_each_vgpu(vgpu, vm)
		status = status ?: choose(&handover, vm, vgpu, &placement);
	if (status)
		return status;
	/* A group is named for what NVIDIA's driver calls its GPUs. */
	pool_remember(pool);
	return handover_bind(&handover);
}

enum status passthrough_stop(const char *name)
{
	__cleanup(pool_free) struct pool pool = { };
	__cleanup(handover_free) struct handover handover = {
		.pool = &pool,
		.name = name,
		.vm = name,
	};
	enum status status;

	if (!vm_has_passthrough(name))
		return STATUS_OK;
	status = pool_read_host(&pool);
	if (status)
		return status;
	for_each_loan(loan, &pool.loans)
		if (!strcmp(loan->vm, name))
			handover_add(&handover, loan->address);
	return handover_unbind(&handover);
}
