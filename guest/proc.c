// SPDX-License-Identifier: GPL-2.0
/* The files in /proc/driver/nvidia that NVIDIA's programs and container tools read. */
#include "shim.h"

#include <linux/proc_fs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "device.h"
#include "proc.h"

static struct proc_dir_entry *root, *version_file, *gpus_directory;
/* Our copy of what the broker last said. The files that show it are removed first. */
static struct nvb_welcome *known;

/* devtmpfs has made the nodes, so the libraries are told to leave them alone. */
static int show_params(struct seq_file *file, void *unused)
{
	seq_puts(file, "ModifyDeviceFiles: 0\nDeviceFileUID: 0\nDeviceFileGID: 0\n");
	seq_printf(file, "DeviceFileMode: %d\n", 0666);
	return 0;
}

static int show_registry(struct seq_file *file, void *unused)
{
	seq_puts(file, "Binary: \"\"\n");
	return 0;
}

static int show_version(struct seq_file *file, void *unused)
{
	seq_printf(file, "NVRM version: NVIDIA UNIX x86_64 Kernel Module  %s  (through nvbroker)\n",
		   known->driver_version);
	return 0;
}

static int show_information(struct seq_file *file, void *unused)
{
	const struct nvb_gpu *gpu = file->private;

	seq_write(file, gpu->information, strnlen(gpu->information, sizeof(gpu->information)));
	return 0;
}

static void forget(void)
{
	proc_remove(version_file);
	proc_remove(gpus_directory);
	version_file = NULL;
	gpus_directory = NULL;
	kfree(known);
	known = NULL;
}

/* Nothing depends on these files, so one that cannot be made is left out. */
void shim_proc_update(const struct nvb_welcome *welcome)
{
	size_t size = welcome->size + welcome->nr_gpus * welcome->gpu_size;
	u32 i;

	forget();
	known = kmemdup(welcome, size, GFP_KERNEL);
	if (!known)
		return;
	version_file = proc_create_single("version", 0444, root, show_version);
	gpus_directory = proc_mkdir("gpus", root);
	for (i = 0; gpus_directory && i < known->nr_gpus; i++) {
		const struct nvb_gpu *gpu = shim_gpu(known, i);
		struct proc_dir_entry *directory;
		char name[sizeof(gpu->address)];

		strscpy(name, gpu->address, sizeof(name));
		directory = proc_mkdir(name, gpus_directory);
		if (directory)
			proc_create_single_data("information", 0444, directory, show_information,
						(void *)gpu);
	}
}

int shim_proc_init(void)
{
	root = proc_mkdir("driver/nvidia", NULL);
	if (root && proc_create_single("params", 0444, root, show_params) &&
	    proc_create_single("registry", 0444, root, show_registry))
		return 0;
	proc_remove(root);
	return -ENOMEM;
}

void shim_proc_exit(void)
{
	forget();
	proc_remove(root);
}
