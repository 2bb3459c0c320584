/* SPDX-License-Identifier: GPL-2.0 */
/* Calls to the unified memory driver. They return what those of rm.h do. */
#ifndef SELFTESTS_UVM_H
#define SELFTESTS_UVM_H

#include <errno.h>
#include <sys/ioctl.h>

#include "rm.h"

#include <uvm_linux_ioctl.h>

/* Free in every process, and aligned as external ranges must be. */
#define UVM_TEST_BASE 0x200000000000UL

#define uvm_call(fd, command, params) \
	(ioctl(fd, command, params) ? -errno : (int)(params)->rmStatus)

/* Returns an initialised descriptor, or a negative errno. */
int uvm_open(void);

/* Registers the GPU of @rm and a fresh address space on it, and fills in @uuid. */
int uvm_add_gpu(int fd, struct rm *rm, NvProcessorUuid *uuid);

/* Returns NULL, with errno set, on failure. */
void *uvm_map(int fd, uintptr_t address, size_t size);

int uvm_alloc_pool(int fd, uintptr_t address, size_t size);
int uvm_free(int fd, uintptr_t address, size_t size);

/* Makes an external range, and maps @memory there for the GPU. */
int uvm_map_external(int fd, const struct rm *rm, const NvProcessorUuid *uuid, NvHandle memory,
		     uintptr_t address, size_t size);

#endif
