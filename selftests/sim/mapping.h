/* SPDX-License-Identifier: GPL-2.0 */
/* CPU mappings of memory objects. */
#ifndef NVSIM_MAPPING_H
#define NVSIM_MAPPING_H

#include "memory.h"

struct file;
struct nvsim_file;
struct nvsim_object;
struct vm_area_struct;

/*
 * What MAP_MEMORY leaves in a file for mmap() to find. It is set once and never cleared, and it
 * holds no reference on the memory.
 */
struct nvsim_mmap_context {
	bool valid;
	bool read_only;
	enum nvsim_caching caching;
	phys_addr_t start;	/* in the BAR, or in the system memory @memory_id */
	u64 size;
	u32 memory_id;
};

NV_STATUS nvsim_map(struct nvsim_file *file, NVOS33_PARAMETERS *args, int fd);
NV_STATUS nvsim_unmap(struct nvsim_file *file, NVOS34_PARAMETERS *args);
NV_STATUS nvsim_update_mapping(NVOS56_PARAMETERS *args);
void nvsim_forget_mappings(struct nvsim_object *object);
int nvsim_mmap(struct file *filp, struct vm_area_struct *vma);
void nvsim_revoke_mappings(void);

#endif
