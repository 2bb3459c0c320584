// SPDX-License-Identifier: GPL-2.0
/* Makes a GPU of each ivshmem device, starts and stops it, and hands out its video memory. */
#include <linux/genalloc.h>
#include <linux/io.h>
#include <linux/module.h>

#include "debugfs.h"
#include "event.h"
#include "gpu.h"
#include "object.h"

#define IVSHMEM_DEVICE	0x1110
#define IVSHMEM_BAR	2
#define MIN_BAR_SIZE	SZ_256M

struct nvsim_gpu nvsim_gpus[NVSIM_MAX_GPUS];
unsigned int nvsim_gpu_count;

static unsigned int max_gpus = NVSIM_MAX_GPUS;
module_param(max_gpus, uint, 0444);
MODULE_PARM_DESC(max_gpus, "Use no more devices than this, 0 to 8");

static unsigned int first_minor;
module_param(first_minor, uint, 0444);
MODULE_PARM_DESC(first_minor, "The minor of the first GPU, 0 to 24");

/* The rest of the module expects no GPU to come later. */
static bool probing_over;

struct nvsim_gpu *nvsim_gpu_by_minor(unsigned int minor)
{
	return minor - first_minor < nvsim_gpu_count ? &nvsim_gpus[minor - first_minor] : NULL;
}

struct nvsim_gpu *nvsim_gpu_by_id(u32 id)
{
	struct nvsim_gpu *gpu;

	nvsim_for_each_gpu(gpu)
		if (gpu->id == id)
			return gpu;
	return NULL;
}

struct nvsim_gpu *nvsim_gpu_by_uuid(const u8 *uuid)
{
	struct nvsim_gpu *gpu;

	nvsim_for_each_gpu(gpu)
		if (!memcmp(gpu->uuid, uuid, sizeof(gpu->uuid)))
			return gpu;
	return NULL;
}

struct nvsim_gpu *nvsim_running_gpu_by_id(u32 id)
{
	struct nvsim_gpu *gpu = nvsim_gpu_by_id(id);

	lockdep_assert_held(&nvsim_lock);
	return gpu && gpu->users ? gpu : NULL;
}

struct nvsim_gpu *nvsim_running_gpu_by_instance(u32 instance)
{
	struct nvsim_gpu *gpu;

	lockdep_assert_held(&nvsim_lock);
	nvsim_for_each_gpu(gpu)
		if (gpu->users && gpu->instance == instance)
			return gpu;
	return NULL;
}

/* Returns the length, which for text counts the terminator. */
u32 nvsim_gpu_format_uuid(const struct nvsim_gpu *gpu, bool binary, u8 *to, size_t size)
{
	if (!binary)
		return scnprintf(to, size, "GPU-%pUb", gpu->uuid) + 1;
	memcpy(to, gpu->uuid, sizeof(gpu->uuid));
	return sizeof(gpu->uuid);
}

/* The first user starts the GPU. Its instance number follows the order of starting. */
void nvsim_gpu_get(struct nvsim_gpu *gpu)
{
	lockdep_assert_held(&nvsim_lock);
	if (!gpu->users) {
		gpu->instance = 0;
		while (nvsim_running_gpu_by_instance(gpu->instance))
			gpu->instance++;
		nvsim_count(NVSIM_GPU_STARTS, 1);
		nvsim_count(NVSIM_GPUS_RUNNING, 1);
	}
	gpu->users++;
}

/* A device object does not keep its GPU running; it is lost when the GPU stops. */
void nvsim_gpu_put(struct nvsim_gpu *gpu)
{
	lockdep_assert_held(&nvsim_lock);
	if (--gpu->users)
		return;
	nvsim_free_devices(gpu);
	nvsim_count(NVSIM_GPUS_RUNNING, -1);
}

/* As in the real driver, the channels' owners are told before the nodes start to fail. */
void nvsim_gpu_set_presence(struct nvsim_gpu *gpu, enum nvsim_presence presence)
{
	if (presence != NVSIM_PRESENT && !nvsim_gpu_is_lost(gpu)) {
		WRITE_ONCE(gpu->presence, NVSIM_LOST);
		if (nvsim_engine_halt(gpu))
			nvsim_notify(gpu, NV2080_NOTIFIERS_RC_ERROR, 0);
	}
	WRITE_ONCE(gpu->presence, presence);
}

/* First fit, so that memory which was just freed is the next to be given out. */
bool nvsim_video_alloc(struct nvsim_gpu *gpu, u64 size, u64 alignment, u64 *offset)
{
	struct genpool_data_align align = { .align = alignment };
	unsigned long address;

	if (size > gpu->video_size || alignment > SZ_1G)
		return false;
	address = gen_pool_alloc_algo(gpu->heap, size, gen_pool_first_fit_align, &align);
	if (!address)
		return false;
	*offset = address - gpu->video_base;
	nvsim_count(NVSIM_VIDEO_BYTES, size);
	return true;
}

/*
 * Memory is scrubbed as it is freed. Most of what libcuda allocates is never written, and to
 * scrub that would make the VMM back it with RAM.
 */
void nvsim_video_free(struct nvsim_gpu *gpu, u64 offset, u64 size)
{
	unsigned long page = PHYS_PFN(offset);

	for_each_set_bit_from(page, gpu->dirty, PHYS_PFN(offset + size)) {
		clear_bit(page, gpu->dirty);
		memset(gpu->video + PFN_PHYS(page), 0, PAGE_SIZE);
		cond_resched();
	}
	gen_pool_free(gpu->heap, gpu->video_base + offset, size);
	nvsim_count(NVSIM_VIDEO_BYTES, -size);
}

void nvsim_video_dirty(struct nvsim_gpu *gpu, u64 offset, u64 size)
{
	unsigned long page;

	for (page = PFN_DOWN(offset); page < PFN_UP(offset + size); page++)
		set_bit(page, gpu->dirty);
}

u64 nvsim_video_available(struct nvsim_gpu *gpu)
{
	return gen_pool_avail(gpu->heap);
}

static void free_dirty(void *dirty)
{
	kvfree(dirty);
}

static int map_bar(struct nvsim_gpu *gpu)
{
	struct device *dev = &gpu->pdev->dev;
	int err;

	gpu->registers_base = pci_resource_start(gpu->pdev, IVSHMEM_BAR);
	gpu->video_base = gpu->registers_base + NVSIM_REGISTERS_SIZE;
	gpu->video_size = pci_resource_len(gpu->pdev, IVSHMEM_BAR) - NVSIM_REGISTERS_SIZE;

	/* These two also fix the cache types that any other mapping of the BAR gets. */
	gpu->registers = devm_ioremap(dev, gpu->registers_base, NVSIM_REGISTERS_SIZE);
	if (!gpu->registers)
		return -ENOMEM;
	gpu->video = devm_memremap(dev, gpu->video_base, gpu->video_size, MEMREMAP_WC);
	if (IS_ERR(gpu->video))
		return PTR_ERR(gpu->video);

	gpu->dirty = kvcalloc(BITS_TO_LONGS(PHYS_PFN(gpu->video_size)), sizeof(long), GFP_KERNEL);
	if (!gpu->dirty)
		return -ENOMEM;
	err = devm_add_action_or_reset(dev, free_dirty, gpu->dirty);
	if (err)
		return err;

	gpu->heap = devm_gen_pool_create(dev, PAGE_SHIFT, NUMA_NO_NODE, NULL);
	if (IS_ERR(gpu->heap))
		return PTR_ERR(gpu->heap);
	return gen_pool_add(gpu->heap, gpu->video_base, gpu->video_size, NUMA_NO_NODE);
}

static int gpu_probe(struct pci_dev *pdev, const struct pci_device_id *match)
{
	static const uuid_t first_uuid = UUID_INIT(0x6e767369, 0x6d00, 0x4000, 0x80, 0x00,
						   0x00, 0x00, 0x00, 0x00, 0x00, 0x01);
	struct nvsim_gpu *gpu;
	int err;

	if (probing_over || nvsim_gpu_count == max_gpus)
		return -ENODEV;
	if (pci_resource_len(pdev, IVSHMEM_BAR) < MIN_BAR_SIZE)
		return dev_err_probe(&pdev->dev, -EINVAL, "a GPU needs %d MiB or more\n",
				     MIN_BAR_SIZE / SZ_1M);
	err = pcim_enable_device(pdev);
	if (err)
		return err;

	gpu = &nvsim_gpus[nvsim_gpu_count];
	gpu->pdev = pdev;
	gpu->index = nvsim_gpu_count;
	gpu->minor = first_minor + gpu->index;
	gpu->id = pci_domain_nr(pdev->bus) << 16 | pdev->bus->number << 8 | PCI_SLOT(pdev->devfn);
	export_uuid(gpu->uuid, &first_uuid);
	gpu->uuid[UUID_SIZE - 1] += gpu->index;

	err = map_bar(gpu) ?: nvsim_engine_start(gpu);
	if (err)
		return err;
	pci_set_drvdata(pdev, gpu);
	nvsim_gpu_count++;
	return 0;
}

static void gpu_remove(struct pci_dev *pdev)
{
	nvsim_engine_stop(pci_get_drvdata(pdev));
}

static const struct pci_device_id gpu_ids[] = {
	{ PCI_DEVICE(PCI_VENDOR_ID_REDHAT_QUMRANET, IVSHMEM_DEVICE) },
	{}
};

static struct pci_driver gpu_driver = {
	.name = KBUILD_MODNAME,
	.id_table = gpu_ids,
	.probe = gpu_probe,
	.remove = gpu_remove,
	.driver = {
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};

int nvsim_gpus_init(void)
{
	int err;

	if (max_gpus > NVSIM_MAX_GPUS || first_minor > NV_MAX_DEVICES - NVSIM_MAX_GPUS) {
		pr_err("max_gpus may be at most %d, and first_minor at most %d\n", NVSIM_MAX_GPUS,
		       NV_MAX_DEVICES - NVSIM_MAX_GPUS);
		return -EINVAL;
	}
	err = pci_register_driver(&gpu_driver);
	if (err)
		return err;
	probing_over = true;
	if (nvsim_gpu_count || !max_gpus)
		return 0;
	pr_err("no GPU: give this machine an ivshmem-plain device for each one\n");
	pci_unregister_driver(&gpu_driver);
	return -ENODEV;
}

void nvsim_gpus_exit(void)
{
	pci_unregister_driver(&gpu_driver);
}
