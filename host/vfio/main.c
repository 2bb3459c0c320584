// SPDX-License-Identifier: GPL-2.0
/*
 * nvbroker-vfio-pci: vfio-pci, but for a mask over the configuration space. NVIDIA's driver
 * can wait 30 s for LTR in a guest whose root complex has none, unless the GPU has none either.
 */
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/vfio_pci_core.h>

#include "features.h"
#include "mask.h"

#define DRIVER_NAME	"nvbroker-vfio-pci"
#define CONFIG_REGION	VFIO_PCI_INDEX_TO_OFFSET(VFIO_PCI_CONFIG_REGION_INDEX)

struct nvb_vfio {
	struct vfio_pci_core_device core;
	struct nvb_mask mask;
};

static struct nvb_mask *mask_of(struct vfio_device *vdev)
{
	return &container_of(vdev, struct nvb_vfio, core.vdev)->mask;
}

static struct vfio_pci_core_device *core_of(struct nvb_mask *mask)
{
	return &container_of(mask, struct nvb_vfio, mask)->core;
}

static int config_read(struct nvb_mask *mask, u64 pos, char __user *buf, size_t count)
{
	loff_t offset = CONFIG_REGION + pos;

	return min_t(ssize_t, vfio_pci_core_read(&core_of(mask)->vdev, buf, count, &offset), 0);
}

static int config_write(struct nvb_mask *mask, u64 pos, const char __user *buf, size_t count)
{
	loff_t offset = CONFIG_REGION + pos;

	return min_t(ssize_t, vfio_pci_core_write(&core_of(mask)->vdev, buf, count, &offset), 0);
}

/* The core takes only user memory. It would hand all of this byte to the device too. */
static int config_write_byte(struct nvb_mask *mask, u64 pos, u8 value)
{
	struct pci_dev *pdev = core_of(mask)->pdev;
	int err;

	if (pm_runtime_resume_and_get(&pdev->dev))
		return -EIO;
	err = pci_user_write_config_byte(pdev, pos, value);
	pm_runtime_put(&pdev->dev);
	return err;
}

static const struct nvb_mask_ops config_ops = {
	.read = config_read,
	.write = config_write,
	.write_byte = config_write_byte,
};

static int nvb_vfio_open(struct vfio_device *vdev)
{
	struct vfio_pci_core_device *core = core_of(mask_of(vdev));
	int err = vfio_pci_core_enable(core);

	if (err)
		return err;
	/* The core leaves out capabilities that it does not know, so we start from its chain. */
	nvb_mask_init(mask_of(vdev), &config_ops, core->vconfig, core->pdev->cfg_size,
		      core->pdev->pcie_cap, core->extended_caps);
	vfio_pci_core_finish_enable(core);
	return 0;
}

static bool is_config(const loff_t *ppos, size_t count)
{
	return count && VFIO_PCI_OFFSET_TO_INDEX(*ppos) == VFIO_PCI_CONFIG_REGION_INDEX;
}

static ssize_t advance(loff_t *ppos, size_t count)
{
	*ppos += count;
	return count;
}

static ssize_t nvb_vfio_read(struct vfio_device *vdev, char __user *buf, size_t count, loff_t *ppos)
{
	if (!is_config(ppos, count))
		return vfio_pci_core_read(vdev, buf, count, ppos);
	return nvb_mask_read(mask_of(vdev), *ppos - CONFIG_REGION, buf, count) ?:
	       advance(ppos, count);
}

static ssize_t nvb_vfio_write(struct vfio_device *vdev, const char __user *buf, size_t count,
			      loff_t *ppos)
{
	if (!is_config(ppos, count))
		return vfio_pci_core_write(vdev, buf, count, ppos);
	return nvb_mask_write(mask_of(vdev), *ppos - CONFIG_REGION, buf, count) ?:
	       advance(ppos, count);
}

static const struct vfio_device_ops nvb_vfio_ops = {
	.name = DRIVER_NAME,
	.init = vfio_pci_core_init_dev,
	.release = vfio_pci_core_release_dev,
	.open_device = nvb_vfio_open,
	.close_device = vfio_pci_core_close_device,
	.read = nvb_vfio_read,
	.write = nvb_vfio_write,
	.ioctl = vfio_pci_core_ioctl,
	.device_feature = vfio_pci_core_ioctl_feature,
	.mmap = vfio_pci_core_mmap,
	.request = vfio_pci_core_request,
	.match = vfio_pci_core_match,
#ifdef NVB_HAVE_VFIO_TOKEN_UUID
	.match_token_uuid = vfio_pci_core_match_token_uuid,
#endif
#ifdef NVB_HAVE_VFIO_REGION_INFO
	.get_region_info_caps = vfio_pci_ioctl_get_region_info,
#endif
#ifdef NVB_HAVE_VFIO_IOMMUFD
	.bind_iommufd = vfio_iommufd_physical_bind,
	.unbind_iommufd = vfio_iommufd_physical_unbind,
	.attach_ioas = vfio_iommufd_physical_attach_ioas,
#endif
#ifdef NVB_HAVE_VFIO_DETACH_IOAS
	.detach_ioas = vfio_iommufd_physical_detach_ioas,
#endif
#ifdef NVB_HAVE_VFIO_PASID
	.pasid_attach_ioas = vfio_iommufd_physical_pasid_attach_ioas,
	.pasid_detach_ioas = vfio_iommufd_physical_pasid_detach_ioas,
#endif
};

#ifdef NVB_HAVE_VFIO_DMABUF
static const struct vfio_pci_device_ops nvb_vfio_pci_ops = {
	.get_dmabuf_phys = vfio_pci_core_get_dmabuf_phys,
};
#endif

static int nvb_vfio_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct nvb_vfio *device = vfio_alloc_device(nvb_vfio, core.vdev, &pdev->dev, &nvb_vfio_ops);
	int err;

	if (IS_ERR(device))
		return PTR_ERR(device);
#ifdef NVB_HAVE_VFIO_DMABUF
	device->core.pci_ops = &nvb_vfio_pci_ops;
#endif
	pci_set_drvdata(pdev, &device->core);
	err = vfio_pci_core_register_device(&device->core);
	if (err)
		vfio_put_device(&device->core.vdev);
	return err;
}

static void nvb_vfio_remove(struct pci_dev *pdev)
{
	struct vfio_pci_core_device *core = pci_get_drvdata(pdev);

	vfio_pci_core_unregister_device(core);
	vfio_put_device(&core->vdev);
}

/*
 * It takes a device only through driver_override. With a table of ids, tools that choose
 * a VFIO driver by its alias would take it for every GPU, whether asked to or not.
 */
static struct pci_driver nvb_vfio_driver = {
	.name = DRIVER_NAME,
	.probe = nvb_vfio_probe,
	.remove = nvb_vfio_remove,
	.err_handler = &vfio_pci_core_err_handlers,
	.driver_managed_dma = true,
};
module_pci_driver(nvb_vfio_driver);

MODULE_DESCRIPTION("VFIO driver for PCI devices that hides LTR and OBFF");
MODULE_LICENSE("GPL");
