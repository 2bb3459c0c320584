// SPDX-License-Identifier: GPL-2.0
/*
 * QEMU has no device that offers LTR. This stands between the kernel and the configuration
 * space of the first "edu" device, and shows it as an NVIDIA GPU on PCI Express that does. Its
 * BAR, DMA and interrupt stay QEMU's.
 */
#include <linux/module.h>
#include <linux/pci.h>

#include "../edu/edu.h"

#define MSI		0x40
#define EXPRESS		0x78
#define DWORD(pos)	((pos) / 4)
#define HEADER(id, next)	((id) | 1 << 16 | (next) << 20)

/* From EXPRESS on, this is all that there is. */
static u32 space[DWORD(PCI_CFG_SPACE_EXP_SIZE)] = {
	[DWORD(EXPRESS)] = PCI_CAP_ID_EXP | 2 << 16,
	[DWORD(EXPRESS + PCI_EXP_DEVCAP2)] = 0x70993,
	[DWORD(0x100)] = HEADER(PCI_EXT_CAP_ID_DSN, 0x250),
	[DWORD(0x250)] = HEADER(PCI_EXT_CAP_ID_LTR, 0x128),
	[DWORD(0x254)] = 0x10031003,
	[DWORD(0x128)] = HEADER(PCI_EXT_CAP_ID_PWR, 0),
};

static struct pci_ops *real;

static int card_read(struct pci_bus *bus, unsigned int devfn, int where, int size, u32 *value)
{
	int pos = round_down(where, 4), err = 0;
	u32 dword = space[DWORD(pos)];

	if (devfn)
		return real->read(bus, devfn, where, size, value);
	if (pos < EXPRESS)
		err = real->read(bus, devfn, pos, 4, &dword);
	if (pos == PCI_VENDOR_ID)
		dword = PCI_VENDOR_ID_NVIDIA | EDU_GPU_DEVICE << 16;
	else if (pos == PCI_CLASS_REVISION)
		dword = PCI_CLASS_DISPLAY_3D << 16;
	else if (pos == MSI)
		dword |= EXPRESS << 8;
	*value = dword >> (where - pos) * 8 & GENMASK(size * 8 - 1, 0);
	return err;
}

static int card_write(struct pci_bus *bus, unsigned int devfn, int where, int size, u32 value)
{
	if (devfn || where < EXPRESS)
		return real->write(bus, devfn, where, size, value);
	for (; size--; where++, value >>= 8)
		if (round_down(where, 2) == EXPRESS + PCI_EXP_DEVCTL ||
		    round_down(where, 2) == EXPRESS + PCI_EXP_DEVCTL2)
			((u8 *)space)[where] = value;
	return 0;
}

static struct pci_ops card_ops = {
	.read = card_read,
	.write = card_write,
};

static int __init educard_init(void)
{
	struct pci_bus *bus = NULL;
	struct pci_dev *dev;

	while ((dev = pci_get_device(EDU_VENDOR, EDU_DEVICE, NULL))) {
		bus = dev->bus;
		pci_stop_and_remove_bus_device_locked(dev);
		pci_dev_put(dev);
	}
	if (!bus)
		return -ENODEV;
	real = bus->ops;
	pci_bus_set_ops(bus, &card_ops);
	pci_lock_rescan_remove();
	pci_rescan_bus(bus);
	pci_unlock_rescan_remove();
	return 0;
}
module_init(educard_init);

MODULE_DESCRIPTION("Shows QEMU's edu device as a GPU that offers LTR");
MODULE_LICENSE("GPL");
