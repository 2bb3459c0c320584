/* SPDX-License-Identifier: GPL-2.0 */
/* A GPU: a PCI device whose one large BAR holds its registers and then its video memory. */
#ifndef NVSIM_GPU_H
#define NVSIM_GPU_H

#include <linux/pci.h>
#include <linux/sizes.h>
#include <linux/uuid.h>

#include "engine.h"

#define NVSIM_MAX_GPUS		8
#define NVSIM_GPU_NAME		"NVIDIA Simulated GPU"
#define NVSIM_PCI_DEVICE	0x2204	/* GA102 */
#define NVSIM_REGISTERS_SIZE	SZ_16M
#define NVSIM_USERMODE_OFFSET	0x810000

enum nvsim_presence {
	NVSIM_PRESENT,
	NVSIM_LOST,		/* it has fallen off the bus */
	NVSIM_UNPLUGGED,	/* likewise, and is external, so its nodes fail too */
};

struct nvsim_gpu {
	struct pci_dev *pdev;
	unsigned int index;		/* in nvsim_gpus */
	unsigned int minor;
	u32 id;
	u8 uuid[UUID_SIZE];

	phys_addr_t registers_base;
	void __iomem *registers;
	phys_addr_t video_base;
	void *video;
	u64 video_size;
	struct gen_pool *heap;
	unsigned long *dirty;		/* atomic; video pages that may not be zero */

	unsigned int users;		/* nvsim_lock; it runs while it has any */
	u32 instance;			/* nvsim_lock; valid while it runs */
	enum nvsim_presence presence;	/* written by debugfs alone */

	struct nvsim_engine engine;
};

/* Both are constant once the module has loaded. */
extern struct nvsim_gpu nvsim_gpus[NVSIM_MAX_GPUS];
extern unsigned int nvsim_gpu_count;

#define nvsim_for_each_gpu(gpu) \
	for ((gpu) = nvsim_gpus; (gpu) < nvsim_gpus + nvsim_gpu_count; (gpu)++)

/* For these two, @gpu may be NULL. */
static inline bool nvsim_gpu_is_lost(const struct nvsim_gpu *gpu)
{
	return gpu && READ_ONCE(gpu->presence) != NVSIM_PRESENT;
}

static inline bool nvsim_gpu_is_unplugged(const struct nvsim_gpu *gpu)
{
	return gpu && READ_ONCE(gpu->presence) == NVSIM_UNPLUGGED;
}

struct nvsim_gpu *nvsim_gpu_by_minor(unsigned int minor);
struct nvsim_gpu *nvsim_gpu_by_id(u32 id);
struct nvsim_gpu *nvsim_gpu_by_uuid(const u8 *uuid);
struct nvsim_gpu *nvsim_running_gpu_by_id(u32 id);
struct nvsim_gpu *nvsim_running_gpu_by_instance(u32 instance);
u32 nvsim_gpu_format_uuid(const struct nvsim_gpu *gpu, bool binary, u8 *to, size_t size);
void nvsim_gpu_get(struct nvsim_gpu *gpu);
void nvsim_gpu_put(struct nvsim_gpu *gpu);
void nvsim_gpu_set_presence(struct nvsim_gpu *gpu, enum nvsim_presence presence);

bool nvsim_video_alloc(struct nvsim_gpu *gpu, u64 size, u64 alignment, u64 *offset);
void nvsim_video_free(struct nvsim_gpu *gpu, u64 offset, u64 size);
void nvsim_video_dirty(struct nvsim_gpu *gpu, u64 offset, u64 size);
u64 nvsim_video_available(struct nvsim_gpu *gpu);

int nvsim_gpus_init(void);
void nvsim_gpus_exit(void);

#endif
