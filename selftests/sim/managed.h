/* SPDX-License-Identifier: GPL-2.0 */
/* Managed memory. All of these need the lock of the space. */
#ifndef NVSIM_MANAGED_H
#define NVSIM_MANAGED_H

#include <linux/mm.h>

struct nvsim_gpu;
struct nvsim_space;

vm_fault_t nvsim_managed_fault(struct nvsim_space *space, struct vm_area_struct *vma, u64 address);
void *nvsim_managed_access(struct nvsim_space *space, struct nvsim_gpu *gpu, u64 address,
			   bool write);
int nvsim_managed_migrate(struct nvsim_space *space, u64 start, u64 size, struct nvsim_gpu *to);
int nvsim_managed_evict(struct nvsim_space *space, struct nvsim_gpu *to);
void nvsim_managed_free(struct nvsim_space *space, u64 start, u64 size);

#endif
