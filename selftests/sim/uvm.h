/* SPDX-License-Identifier: GPL-2.0 */
/* /dev/nvidia-uvm. */
#ifndef NVSIM_UVM_H
#define NVSIM_UVM_H

#include "space.h"

/* A call on a file that has an address space. It touches no user memory. */
struct nvsim_uvm_call {
	u32 cmd;
	u16 size, status_offset;
	u32 (*handle)(struct nvsim_space *space, void *params);		/* gives an NV_STATUS */
	bool needs_rm;		/* it runs under nvsim_lock, and takes the space's lock itself */
};

#define NVSIM_UVM_CALL(name) \
	.cmd = UVM_##name, .size = sizeof(UVM_##name##_PARAMS), \
	.status_offset = offsetof(UVM_##name##_PARAMS, rmStatus)

const struct nvsim_uvm_call *nvsim_uvm_find_call(u32 cmd);

int nvsim_uvm_init(void);
void nvsim_uvm_exit(void);

#endif
