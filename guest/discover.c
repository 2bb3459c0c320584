// SPDX-License-Identifier: GPL-2.0
/* Finds the windows: behind ivshmem or virtio-pmem, or where the parameters say. */
#include "shim.h"

#include <linux/module.h>
#include <linux/pci.h>
#include <linux/virtio.h>
#include <linux/virtio_config.h>
#include <uapi/linux/virtio_pmem.h>

#include "window.h"

#define IVSHMEM_DEVICE	0x1110
#define IVSHMEM_BAR	2

static unsigned long shmem_phys[NVB_WINDOW_COUNT], shmem_size[NVB_WINDOW_COUNT];
static unsigned int nr_phys, nr_sizes;
module_param_array(shmem_phys, ulong, &nr_phys, 0444);
MODULE_PARM_DESC(shmem_phys, "The physical address of each window; by default they are looked for");
module_param_array(shmem_size, ulong, &nr_sizes, 0444);
MODULE_PARM_DESC(shmem_size, "The size of each window in shmem_phys");

/*
 * Only its header tells a window from any other ivshmem or virtio-pmem device. So
 * the module has no device table, and udev's rule offers it each such device.
 */
static bool need_window;
module_param(need_window, bool, 0444);
MODULE_PARM_DESC(need_window, "Do not load unless a window is found; for udev");

static bool found_window;

static int add_window(phys_addr_t address, u64 size, const char *name)
{
	int err = shim_window_add(address, size, name);

	if (!err)
		found_window = true;
	return err;
}

static int ivshmem_probe(struct pci_dev *device, const struct pci_device_id *id)
{
	int err = pcim_enable_device(device);

	if (err)
		return err;
	if (!pci_resource_start(device, IVSHMEM_BAR)) {
		pr_warn("%s has no address; does the VM have enough physical address bits?\n",
			pci_name(device));
		return -ENODEV;
	}
	return add_window(pci_resource_start(device, IVSHMEM_BAR),
			  pci_resource_len(device, IVSHMEM_BAR), pci_name(device));
}

static void ivshmem_remove(struct pci_dev *device)
{
	shim_window_remove(pci_resource_start(device, IVSHMEM_BAR));
}

static const struct pci_device_id ivshmem_ids[] = {
	{ PCI_DEVICE(PCI_VENDOR_ID_REDHAT_QUMRANET, IVSHMEM_DEVICE) },
	{}
};

static struct pci_driver ivshmem_driver = {
	.name = "nvidia-shim",
	.id_table = ivshmem_ids,
	.probe = ivshmem_probe,
	.remove = ivshmem_remove,
	.driver.probe_type = PROBE_FORCE_SYNCHRONOUS,
};

static struct nvb_range pmem_range(struct virtio_device *device)
{
	struct nvb_range range;

	virtio_cread_le(device, struct virtio_pmem_config, start, &range.address);
	virtio_cread_le(device, struct virtio_pmem_config, size, &range.size);
	return range;
}

static int pmem_probe(struct virtio_device *device)
{
	struct nvb_range range = pmem_range(device);

	return add_window(range.address, range.size, dev_name(&device->dev));
}

static void pmem_remove(struct virtio_device *device)
{
	shim_window_remove(pmem_range(device).address);
	virtio_reset_device(device);
}

/* It matches nothing by itself: to decline a disk in the probe would mark that failed. */
static const struct virtio_device_id pmem_ids[] = {
	{}
};

static struct virtio_driver pmem_driver = {
	.driver.name = "nvidia-shim",
	.driver.owner = THIS_MODULE,
	.id_table = pmem_ids,
	.probe = pmem_probe,
	.remove = pmem_remove,
};

/* virtio_pmem would offer a window as a disk, and spend RAM on a structure for each page. */
static int take_pmem_window(struct device *device, void *unused)
{
	struct virtio_device *virtio = dev_to_virtio(device);
	struct nvb_range range;

	if (virtio->id.device != VIRTIO_ID_PMEM)
		return 0;
	range = pmem_range(virtio);
	if (!shim_is_window(range.address, range.size))
		return 0;
	device_release_driver(device);
	if (device_driver_attach(&pmem_driver.driver, device))
		pr_err("cannot take over the window %s\n", dev_name(device));
	return 0;
}

static int register_drivers(void)
{
	int err = pci_register_driver(&ivshmem_driver);

	if (err)
		return err;
	err = register_virtio_driver(&pmem_driver);
	if (err) {
		pci_unregister_driver(&ivshmem_driver);
		return err;
	}
	bus_for_each_dev(pmem_driver.driver.bus, NULL, NULL, take_pmem_window);
	return 0;
}

static int add_from_parameters(void)
{
	unsigned int i;
	char name[32];
	int err = 0;

	for (i = 0; !err && i < nr_phys; i++) {
		snprintf(name, sizeof(name), "shmem_phys %#lx", shmem_phys[i]);
		err = add_window(shmem_phys[i], shmem_size[i], name);
	}
	return err;
}

/* On a host that lacks NVIDIA's driver, "modprobe nvidia" finds this module. */
static int check_for_guest(void)
{
	struct pci_dev *gpu;

	if (found_window)
		return 0;
	if (need_window)
		return -ENODEV;
	gpu = pci_get_device(PCI_VENDOR_ID_NVIDIA, PCI_ANY_ID, NULL);
	if (!gpu)
		return 0;
	pr_err("this module is for guests, but there is no window and %s is NVIDIA's; a host needs NVIDIA's own driver\n",
	       pci_name(gpu));
	pci_dev_put(gpu);
	return -ENODEV;
}

int shim_windows_init(void)
{
	int err;

	if (nr_phys != nr_sizes) {
		pr_err("shmem_phys has %u entries and shmem_size %u; give one of each for every window\n",
		       nr_phys, nr_sizes);
		return -EINVAL;
	}
	err = nr_phys ? add_from_parameters() : register_drivers();
	if (err) {
		shim_windows_free();
		return err;
	}
	err = check_for_guest();
	if (err)
		shim_windows_exit();
	return err;
}

void shim_windows_exit(void)
{
	if (!nr_phys) {
		unregister_virtio_driver(&pmem_driver);
		pci_unregister_driver(&ivshmem_driver);
	}
	shim_windows_free();
}
