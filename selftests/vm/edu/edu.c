// SPDX-License-Identifier: GPL-2.0
/*
 * Drives QEMU's "edu" device, on the test host and in a guest. Reading a device's file "exercise"
 * uses its BAR, DMA and interrupt, and says what came of it. On demand it leaves a device badly.
 */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/random.h>

#include "edu.h"

#define REG_INVERSE	0x04
#define REG_IRQ_STATUS	0x24
#define REG_IRQ_ACK	0x64
#define REG_DMA_FROM	0x80
#define REG_DMA_TO	0x88
#define REG_DMA_COUNT	0x90
#define REG_DMA_COMMAND	0x98
#define DMA_RUN		BIT(0)
#define DMA_TO_RAM	BIT(1)
#define DMA_IRQ		BIT(2)
#define DEVICE_BUFFER	0x40000
#define LENGTH		2048

static int hang = -1;
module_param(hang, int, 0644);
MODULE_PARM_DESC(hang, "Do not let go of this function until that is changed");

static int spoil = -1;
module_param(spoil, int, 0644);
MODULE_PARM_DESC(spoil, "Leave this function so that VFIO's probe refuses it");

struct edu {
	void __iomem *registers;
	struct completion done;
	u8 *buffer;
	dma_addr_t address;
};

static irqreturn_t edu_interrupt(int irq, void *data)
{
	struct edu *edu = data;

	writel(readl(edu->registers + REG_IRQ_STATUS), edu->registers + REG_IRQ_ACK);
	complete(&edu->done);
	return IRQ_HANDLED;
}

/* Returns whether an interrupt came. */
static bool transfer(struct edu *edu, u32 from, u32 to, u32 direction)
{
	reinit_completion(&edu->done);
	writel(from, edu->registers + REG_DMA_FROM);
	writel(to, edu->registers + REG_DMA_TO);
	writel(LENGTH, edu->registers + REG_DMA_COUNT);
	writel(DMA_RUN | DMA_IRQ | direction, edu->registers + REG_DMA_COMMAND);
	return wait_for_completion_timeout(&edu->done, 5 * HZ);
}

static ssize_t exercise_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct edu *edu = dev_get_drvdata(dev);
	int interrupts;

	writel(0x12345678, edu->registers + REG_INVERSE);
	get_random_bytes(edu->buffer, 2 * LENGTH);
	interrupts = transfer(edu, edu->address, DEVICE_BUFFER, 0);
	interrupts += transfer(edu, DEVICE_BUFFER, edu->address + LENGTH, DMA_TO_RAM);
	return sysfs_emit(text, "inverse %08x, copy %s, %d interrupts\n",
			  readl(edu->registers + REG_INVERSE),
			  memcmp(edu->buffer, edu->buffer + LENGTH, LENGTH) ? "differs" : "equal",
			  interrupts);
}
static DEVICE_ATTR_ADMIN_RO(exercise);

static struct attribute *edu_attrs[] = { &dev_attr_exercise.attr, NULL };
ATTRIBUTE_GROUPS(edu);

static int edu_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct edu *edu = devm_kzalloc(&pdev->dev, sizeof(*edu), GFP_KERNEL);
	int err = edu ? pcim_enable_device(pdev) : -ENOMEM;

	pdev->hdr_type = PCI_HEADER_TYPE_NORMAL;
	if (err)
		return err;
	edu->registers = pcim_iomap(pdev, 0, 0);
	edu->buffer = dmam_alloc_coherent(&pdev->dev, 2 * LENGTH, &edu->address, GFP_KERNEL);
	if (!edu->registers || !edu->buffer)
		return -ENOMEM;
	init_completion(&edu->done);
	pci_set_drvdata(pdev, edu);
	pci_set_master(pdev);
	err = pci_alloc_irq_vectors(pdev, 1, 1, PCI_IRQ_MSI);
	if (err < 0)
		return err;
	return devm_request_irq(&pdev->dev, pci_irq_vector(pdev, 0), edu_interrupt, 0, "edu", edu);
}

static void edu_remove(struct pci_dev *pdev)
{
	while (READ_ONCE(hang) == PCI_FUNC(pdev->devfn))
		msleep(50);
	if (spoil == PCI_FUNC(pdev->devfn))
		pdev->hdr_type = PCI_HEADER_TYPE_CARDBUS;
}

static const struct pci_device_id edu_ids[] = {
	{ PCI_DEVICE(EDU_VENDOR, EDU_DEVICE) },
	{ PCI_DEVICE(PCI_VENDOR_ID_NVIDIA, EDU_GPU_DEVICE) },
	{}
};

static struct pci_driver edu_driver = {
	.name = "edu",
	.id_table = edu_ids,
	.probe = edu_probe,
	.remove = edu_remove,
	.dev_groups = edu_groups,
};
module_pci_driver(edu_driver);

MODULE_DESCRIPTION("Uses the BAR, DMA and interrupt of QEMU's edu device");
MODULE_LICENSE("GPL");
