// SPDX-License-Identifier: GPL-2.0
/*
 * NVIDIA's driver refuses to load unless it finds a device. This makes the
 * kernel's record of QEMU's PCI test device read as an NVSwitch, which is
 * enough for the driver, and which it does not try to start as a GPU.
 */
#include <linux/module.h>
#include <linux/pci.h>

#define PCI_DEVICE_ID_QEMU_TEST	0x0005

static int __init relabel_init(void)
{
	struct pci_dev *dev = pci_get_device(PCI_VENDOR_ID_REDHAT, PCI_DEVICE_ID_QEMU_TEST, NULL);

	if (!dev)
		return -ENODEV;
	dev->vendor = PCI_VENDOR_ID_NVIDIA;
	dev->class = PCI_CLASS_BRIDGE_OTHER << 8;
	pci_dev_put(dev);
	return 0;
}
module_init(relabel_init);

MODULE_DESCRIPTION("Lets NVIDIA's driver load in a test VM with no GPU");
MODULE_LICENSE("GPL");
