/* SPDX-License-Identifier: GPL-2.0 */
/* The memory classes, and the two older escapes that allocate them. */
#ifndef NVSIM_MEMORY_CLASSES_H
#define NVSIM_MEMORY_CLASSES_H

#include "object.h"

NV_STATUS nvsim_video_construct(struct nvsim_object *object, void *params);
NV_STATUS nvsim_system_construct(struct nvsim_object *object, void *params);
NV_STATUS nvsim_deviceless_construct(struct nvsim_object *object, void *params);
NV_STATUS nvsim_virtual_construct(struct nvsim_object *object, void *params);
NV_STATUS nvsim_descriptor_construct(struct nvsim_object *object, void *params);
NV_STATUS nvsim_usermode_construct(struct nvsim_object *object, void *params);

NV_STATUS nvsim_heap_control(struct nvsim_file *file, NVOS32_PARAMETERS *args);
int nvsim_alloc_memory(struct nvsim_file *file, NVOS02_PARAMETERS *args, int fd);

#endif
