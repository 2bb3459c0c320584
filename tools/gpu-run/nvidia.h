/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a container needs of this machine's NVIDIA driver, on a host or in a guest.
 * gpu-run and "nvbroker cdi" both start from it.
 */
#ifndef GPU_RUN_NVIDIA_H
#define GPU_RUN_NVIDIA_H

#include "words.h"

#define NVIDIA_PROC	"/proc/driver/nvidia"

struct nvidia_gpu {
	char *address;
	char *uuid;		/* NULL if the driver does not know it */
	char *node;
	struct words dri_nodes;
};

struct nvidia_library {
	char *path;
	char *stem;		/* "libcuda.so" */
	char *file;		/* "libcuda.so.535.261.03" */
	char *soname;		/* "libcuda.so.1"; it may equal @file */
};

/* It lasts as long as the process. */
struct nvidia {
	char *version;
	struct nvidia_gpu *gpus;	/* in nvidia-smi's order */
	size_t nr_gpus;
	struct words nodes;		/* those that serve all GPUs */
	struct nvidia_library *libraries;
	size_t nr_libraries;
	char *smi;			/* NULL if there is none */
};

/* It starts no GPU, runs none of NVIDIA's programs, and needs no root. */
enum status nvidia_discover(struct nvidia *nvidia);
/* Fails if the GPU has no node. That matters only for a GPU that is wanted. */
enum status nvidia_check_gpu(const struct nvidia_gpu *gpu);

/* The part of nvidia_discover() that fills @libraries and @smi. */
enum status nvidia_find_user_space(struct nvidia *nvidia);
/* The library of which a file named @name would be another copy, or NULL. */
const struct nvidia_library *nvidia_library_like(const struct nvidia *nvidia, const char *name);

#endif
