/* SPDX-License-Identifier: GPL-2.0 */
/* Chooses a VM's GPUs, and opens them. */
#ifndef NVB_GPUS_H
#define NVB_GPUS_H

#include "core/state.h"

/* Room for every GPU by its longest name, "GPU-" and a UUID. */
#define NVB_GPU_CHOICE_SIZE	(NVB_MAX_GPUS * 42)

struct nvb_vm;

int nvb_gpus_check_choice(const char *text, char *error);
int nvb_gpus_open(struct nvb_vm *vm, char *error);

#endif /* NVB_GPUS_H */
