// SPDX-License-Identifier: GPL-2.0
/* The device numbers, and the nodes that devtmpfs makes for them. */
#include "shim.h"

#include <linux/device.h>

#include "../common/compat.h"
#include "../common/nvidia.h"
#include "device.h"

static int uvm_major;
/* Only the link's connecting work changes it while the module runs. */
static DECLARE_BITMAP(gpu_nodes, NVB_MINOR_CTL);

static char *devnode(devnode_device *device, umode_t *mode)
{
	if (mode)
		*mode = 0666;
	return NULL;
}

static struct class shim_class = {
	.name = "nvidia-shim",
	.devnode = devnode,
};

static void set_gpu_nodes(const unsigned long *wanted)
{
	unsigned int minor;

	for (minor = 0; minor < NVB_MINOR_CTL; minor++) {
		bool want = wanted && test_bit(minor, wanted);
		dev_t number = MKDEV(NV_MAJOR, minor);

		if (want == test_bit(minor, gpu_nodes))
			continue;
		if (!want) {
			device_destroy(&shim_class, number);
		} else if (IS_ERR(device_create(&shim_class, NULL, number, NULL, "nvidia%u", minor))) {
			pr_err("cannot make /dev/nvidia%u\n", minor);
			continue;
		}
		__change_bit(minor, gpu_nodes);
	}
}

void shim_devices_update(const struct nvb_welcome *welcome)
{
	DECLARE_BITMAP(wanted, NVB_MINOR_CTL) = {};
	u32 i;

	for (i = 0; i < welcome->nr_gpus; i++)
		if (shim_gpu(welcome, i)->minor < NVB_MINOR_CTL)
			__set_bit(shim_gpu(welcome, i)->minor, wanted);
	set_gpu_nodes(wanted);
}

static int register_numbers(void)
{
	int err = __register_chrdev(NV_MAJOR, 0, NVB_MINOR_CTL, "nvidia", &shim_fops);

	if (!err) {
		err = __register_chrdev(NV_MAJOR, NVB_MINOR_CTL, 1, "nvidiactl", &shim_fops);
		if (err)
			__unregister_chrdev(NV_MAJOR, 0, NVB_MINOR_CTL, "nvidia");
	}
	if (err == -EBUSY)
		pr_err("major %d is taken, most likely by nvidia.ko; unload that, since a guest needs no NVIDIA kernel driver\n",
		       NV_MAJOR);
	return err;
}

static void unregister_numbers(void)
{
	__unregister_chrdev(NV_MAJOR, NVB_MINOR_CTL, 1, "nvidiactl");
	__unregister_chrdev(NV_MAJOR, 0, NVB_MINOR_CTL, "nvidia");
}

int shim_devices_init(void)
{
	int err = register_numbers();

	if (err)
		return err;
	uvm_major = __register_chrdev(0, 0, 1, "nvidia-uvm", &shim_uvm_fops);
	if (uvm_major < 0) {
		err = uvm_major;
		goto out_numbers;
	}
	err = class_register(&shim_class);
	if (err)
		goto out_uvm;
	err = PTR_ERR_OR_ZERO(device_create(&shim_class, NULL, MKDEV(NV_MAJOR, NVB_MINOR_CTL),
					    NULL, "nvidiactl")) ?:
	      PTR_ERR_OR_ZERO(device_create(&shim_class, NULL, MKDEV(uvm_major, 0), NULL,
					    "nvidia-uvm"));
	if (err)
		shim_devices_exit();
	return err;

out_uvm:
	__unregister_chrdev(uvm_major, 0, 1, "nvidia-uvm");
out_numbers:
	unregister_numbers();
	return err;
}

void shim_devices_exit(void)
{
	set_gpu_nodes(NULL);
	device_destroy(&shim_class, MKDEV(uvm_major, 0));
	device_destroy(&shim_class, MKDEV(NV_MAJOR, NVB_MINOR_CTL));
	class_unregister(&shim_class);
	__unregister_chrdev(uvm_major, 0, 1, "nvidia-uvm");
	unregister_numbers();
}
