/* SPDX-License-Identifier: GPL-2.0 */
/* Which GPU each vGPU of a VM is on. */
#ifndef NVBROKER_PLACE_H
#define NVBROKER_PLACE_H

#include "pool.h"

struct placement {
	/* In the order of the VM's vGPUs. No GPU comes twice: a guest can have it only once. */
	const struct gpu *gpus[MAX_VGPUS];
	uint64_t vram;		/* the VM's limit on each */
};

bool placement_has(const struct placement *placement, const struct gpu *gpu);
/* Finds room for every vGPU of a VM that is not running, or says what is needed and free. */
enum status place_vgpus(struct pool *pool, const struct stored_vm *vm, struct placement *placement);
/* Where they are now. One that is on no GPU, or on one that has gone, gets NULL. */
void place_find(struct pool *pool, const struct stored_vm *vm, struct placement *placement);
/* For a VM that chose its own GPUs, and that @pool does not count yet: does its limit fit? */
enum status place_check(struct pool *pool, struct json_object *vm);

#endif
