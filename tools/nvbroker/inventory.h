/* SPDX-License-Identifier: GPL-2.0 */
/* The GPUs that the last rescan saw, which tell the next what came and went. */
#ifndef NVBROKER_INVENTORY_H
#define NVBROKER_INVENTORY_H

#include "gpu.h"

/* Gives each GPU's address, PCI ID, model, UUID and memory. With no file there are none. */
enum status inventory_read(struct gpus *gpus);
/* The caller holds lock_config(). */
enum status inventory_save(const struct gpus *gpus);

/* The same card at the same address among @gpus, or NULL. */
struct gpu *inventory_match(const struct gpus *gpus, const struct gpu *gpu);
/* Fills in what @to lacks and @from knows. Returns whether there was any such thing. */
bool inventory_fill(struct gpus *to, const struct gpus *from);

#endif
