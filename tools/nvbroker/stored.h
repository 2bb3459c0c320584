/* SPDX-License-Identifier: GPL-2.0 */
/* A stored VM: its settings and its vGPUs, in a file of its own. */
#ifndef NVBROKER_STORED_H
#define NVBROKER_STORED_H

#include <json.h>

#include "conf.h"

#define MAX_VGPUS	32	/* the driver's limit of GPUs */
#define GPU_SEPARATORS	", \t"

struct vgpu {
	unsigned int id;
	char *group;		/* its PCI ID, or a name that the operator wrote */
	unsigned int line;	/* of @group */
	uint64_t vram;		/* 0 for all of a GPU's memory */
	bool passthrough;
	bool keep_ltr;
};

struct stored_vm {
	char *name;
	struct conf conf;
	/* As if they had been typed after "vm define". */
	struct arguments settings;
	struct vgpu vgpus[MAX_VGPUS];
	size_t nr_vgpus;
};

#define for_each_vgpu(vgpu, vm)	for_each_in(vgpu, (vm)->vgpus, (vm)->nr_vgpus)

/* What only a stored VM can be given, and what a vGPU can. */
extern const struct cli_option stored_settings[];
extern const struct cli_option vgpu_settings[];
/* For whatever gives a GPU to VFIO. */
extern const struct cli_option ltr_settings[];
bool keeps_ltr(const struct arguments *settings);

char *stored_path(const char *name);
bool stored_exists(const char *name);
/* Succeeds if @name is well formed and has a file, even a broken one. */
enum status stored_find(const char *name);
/* Gives an array of every stored VM's name, in order. */
enum status stored_names(struct json_object **names);

/* Whether it fails or not, stored_free() follows. */
enum status stored_read(const char *name, struct stored_vm *vm);
void stored_free(struct stored_vm *vm);
bool stored_autostarts(const struct stored_vm *vm);

/* Either all of a VM's vGPUs are passed through, or none. */
static inline bool stored_passes_through(const struct stored_vm *vm)
{
	return vm->nr_vgpus && vm->vgpus[0].passthrough;
}

/* Fails if a VM could never start with these options of "vm define". */
enum status stored_check_options(const struct arguments *settings);
/* These check the change, and save it. The caller holds lock_config(). */
enum status stored_define(const char *name, const struct arguments *settings);
enum status stored_undefine(const char *name);
enum status stored_add_vgpu(struct stored_vm *vm, struct vgpu *vgpu, const char *model);
enum status stored_remove_vgpu(struct stored_vm *vm, const struct vgpu *vgpu);

#endif
