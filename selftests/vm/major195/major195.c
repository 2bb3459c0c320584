// SPDX-License-Identifier: GPL-2.0
/* Holds major 195 as nvidia.ko does, for a guest in which the real one cannot load. */
#include <linux/fs.h>
#include <linux/module.h>

#define NVIDIA_DEVICES	MKDEV(195, 0)
#define NVIDIA_MINORS	256

static int __init major195_init(void)
{
	return register_chrdev_region(NVIDIA_DEVICES, NVIDIA_MINORS, "nvidia-frontend");
}
module_init(major195_init);

static void __exit major195_exit(void)
{
	unregister_chrdev_region(NVIDIA_DEVICES, NVIDIA_MINORS);
}
module_exit(major195_exit);

MODULE_DESCRIPTION("Holds NVIDIA's major number, for tests");
MODULE_LICENSE("GPL");
