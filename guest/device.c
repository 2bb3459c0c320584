// SPDX-License-Identifier: GPL-2.0
/* The device numbers, and the nodes that devtmpfs makes for them. */
#include "shim.h"

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/module.h>

#include "../common/compat.h"
#include "../common/nvidia.h"
#include "device.h"

#define FIRST_NUMBER	MKDEV(NV_MAJOR, 0)
#define CTL_NUMBER	MKDEV(NV_MAJOR, NVB_MINOR_CTL)

static dev_t uvm_number;
static struct cdev nvidia_cdev, uvm_cdev;
static bool published;
/* Only the link's connecting work changes it while the module runs. */
static DECLARE_BITMAP(gpu_nodes, NVB_MINOR_CTL);

static char *devnode(DEVNODE_CONST struct device *device, umode_t *mode)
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
		} else if (IS_ERR(device_create(&shim_class, NULL, number, NULL, "nvidia%u",
						minor))) {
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

/* Only reserves the numbers. */
int shim_devices_init(void)
{
	int err = register_chrdev_region(FIRST_NUMBER, NVB_MINOR_CTL, "nvidia");

	if (err)
		goto out;
	err = register_chrdev_region(CTL_NUMBER, 1, "nvidiactl");
	if (err)
		goto out_gpus;
	err = alloc_chrdev_region(&uvm_number, 0, 1, "nvidia-uvm");
	if (err)
		goto out_ctl;
	err = class_register(&shim_class);
	if (!err)
		return 0;

	unregister_chrdev_region(uvm_number, 1);
out_ctl:
	unregister_chrdev_region(CTL_NUMBER, 1);
out_gpus:
	unregister_chrdev_region(FIRST_NUMBER, NVB_MINOR_CTL);
out:
	if (err == -EBUSY)
		pr_err("major %d is taken, most likely by nvidia.ko; unload that, since a guest needs no NVIDIA kernel driver\n",
		       NV_MAJOR);
	return err;
}

static int add_cdev(struct cdev *cdev, const struct file_operations *fops, dev_t first,
		    unsigned int count)
{
	cdev_init(cdev, fops);
	cdev->owner = THIS_MODULE;
	return cdev_add(cdev, first, count);
}

/* Makes the nodes, and lets them be opened. */
int shim_devices_publish(void)
{
	int err;

	err = PTR_ERR_OR_ZERO(device_create(&shim_class, NULL, CTL_NUMBER, NULL, "nvidiactl")) ?:
	      PTR_ERR_OR_ZERO(device_create(&shim_class, NULL, uvm_number, NULL, "nvidia-uvm")) ?:
	      add_cdev(&uvm_cdev, &shim_uvm_fops, uvm_number, 1);
	if (err)
		return err;
	err = add_cdev(&nvidia_cdev, &shim_fops, FIRST_NUMBER, NVB_MINOR_CTL + 1);
	if (err)
		cdev_del(&uvm_cdev);
	published = !err;
	return err;
}

void shim_devices_exit(void)
{
	if (published) {
		cdev_del(&nvidia_cdev);
		cdev_del(&uvm_cdev);
	}
	set_gpu_nodes(NULL);
	device_destroy(&shim_class, uvm_number);
	device_destroy(&shim_class, CTL_NUMBER);
	class_unregister(&shim_class);
	unregister_chrdev_region(uvm_number, 1);
	unregister_chrdev_region(CTL_NUMBER, 1);
	unregister_chrdev_region(FIRST_NUMBER, NVB_MINOR_CTL);
}
