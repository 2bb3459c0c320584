// SPDX-License-Identifier: GPL-2.0
/* The files under /proc/driver/nvidia that NVIDIA's user space and container tools read. */
#include <linux/proc_fs.h>
#include <linux/seq_file.h>

#include "debugfs.h"
#include "gpu.h"
#include "proc.h"

static struct proc_dir_entry *root;

static int version_show(struct seq_file *seq, void *unused)
{
	char version[NV_RM_API_VERSION_STRING_LENGTH];

	nvsim_version(version);
	seq_printf(seq, "NVRM version: NVIDIA UNIX Open Kernel Module for x86_64  %s  %s\n",
		   version, "Release Build  (nvsim)");
	seq_puts(seq, "GCC version:  " CONFIG_CC_VERSION_TEXT "\n");
	return 0;
}

static int params_show(struct seq_file *seq, void *unused)
{
	seq_puts(seq, "ModifyDeviceFiles: 1\n");
	seq_puts(seq, "DeviceFileUID: 0\n");
	seq_puts(seq, "DeviceFileGID: 0\n");
	seq_printf(seq, "DeviceFileMode: %u\n", 0666);
	return 0;
}

static int information_show(struct seq_file *seq, void *unused)
{
	char version[NV_RM_API_VERSION_STRING_LENGTH];
	struct nvsim_gpu *gpu = seq->private;

	seq_puts(seq, "Model: \t\t " NVSIM_GPU_NAME "\n");
	seq_printf(seq, "IRQ:   \t\t %d\n", gpu->pdev->irq);
	seq_printf(seq, "GPU UUID: \t GPU-%pUb\n", gpu->uuid);
	seq_puts(seq, "Video BIOS: \t 94.02.00.00.01\n");
	seq_puts(seq, "Bus Type: \t PCIe\n");
	seq_puts(seq, "DMA Size: \t 47 bits\n");
	seq_printf(seq, "DMA Mask: \t %#llx\n", DMA_BIT_MASK(47));
	seq_printf(seq, "Bus Location: \t %s\n", pci_name(gpu->pdev));
	seq_printf(seq, "Device Minor: \t %u\n", gpu->minor);
	nvsim_version(version);
	seq_printf(seq, "GPU Firmware: \t %s\n", version);
	seq_puts(seq, "GPU Excluded:\t No\n");
	return 0;
}

static bool populate(void)
{
	struct proc_dir_entry *gpus = proc_mkdir("gpus", root), *directory;
	struct nvsim_gpu *gpu;

	if (!gpus || !proc_create_single("version", 0444, root, version_show) ||
	    !proc_create_single("params", 0444, root, params_show))
		return false;
	nvsim_for_each_gpu(gpu) {
		directory = proc_mkdir(pci_name(gpu->pdev), gpus);
		if (!directory ||
		    !proc_create_single_data("information", 0444, directory, information_show, gpu))
			return false;
	}
	return true;
}

int nvsim_proc_init(void)
{
	root = proc_mkdir("driver/nvidia", NULL);
	if (root && populate())
		return 0;
	proc_remove(root);
	return -ENOMEM;
}

void nvsim_proc_exit(void)
{
	proc_remove(root);
}
