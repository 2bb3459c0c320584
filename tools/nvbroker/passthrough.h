/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A stored VM whose vGPUs are whole GPUs, passed through. The module never hears of it, so it
 * needs neither the broker nor NVIDIA's driver on the host.
 */
#ifndef NVBROKER_PASSTHROUGH_H
#define NVBROKER_PASSTHROUGH_H

#include "place.h"

/* False if the group has GPUs, and no IOMMU serves any of them. */
bool passthrough_has_iommu(const struct pool *pool, const struct group *group);
/* For both, the caller holds lock_host(). The second succeeds if the VM has no such GPU. */
enum status passthrough_start(struct pool *pool, const struct stored_vm *vm);
enum status passthrough_stop(const char *name);

#endif
