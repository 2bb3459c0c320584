/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The host's GPUs, their groups, and the room that is left on each. Room is never written
 * down: it follows from the module's VMs, so that no crash or "vm rm" can leave it wrong.
 */
#ifndef NVBROKER_POOL_H
#define NVBROKER_POOL_H

#include "group.h"
#include "loan.h"
#include "stored.h"

struct pool {
	struct gpus gpus;
	struct gpus seen;		/* at the last rescan */
	struct groups groups;
	struct json_object *vms;	/* the module's, as vm_read_all() gives them */
	struct loans loans;
	const char *unmeasured;		/* why a GPU's memory is not known */
};

struct room {
	uint64_t memory;	/* 0 if it is not known */
	uint64_t promised;	/* the sum of the VMs' limits */
	uint64_t free;		/* less, too, what VMs hold beyond a limit or with none */
	size_t nr_vms;
	const char *unlimited;	/* a VM that has the GPU with no limit, or NULL */
};

/* Whether it fails or not, pool_free() follows. */
enum status pool_read(struct pool *pool);
/* Only the GPUs, VMs and loans, so that a mistake in a stored file does not matter. */
enum status pool_read_host(struct pool *pool);
void pool_free(struct pool *pool);
/* Learns the memory of the GPUs that need it. */
void pool_measure(struct pool *pool);
/* Tells the user why, if a listing lacks one. */
void pool_note_unmeasured(struct pool *pool);
/* Gives a later rescan something to compare with. The caller holds lock_config(). */
void pool_remember(struct pool *pool);

struct group *pool_group_of(struct pool *pool, const struct gpu *gpu);
/* Fails, naming the line, if one of the VM's vGPUs names no group. */
enum status pool_check_groups(struct pool *pool, const struct stored_vm *vm);
/* The module's VM of that name, if it is enabled, or NULL. */
struct json_object *pool_running(const struct pool *pool, const char *name);
/* @vm's entry for the GPU at @address, or NULL. */
struct json_object *vm_gpu_at(struct json_object *vm, const char *address);
/* Adds to the array @names, unless that is NULL, each VM that has the GPU. */
struct room pool_room(struct pool *pool, const struct gpu *gpu, struct json_object *names);

#endif
