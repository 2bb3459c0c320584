// SPDX-License-Identifier: GPL-2.0
/* Raises a kernel warning, so that a test can see the rig notice one. */
#include <linux/module.h>

static int __init warn_init(void)
{
	WARN(1, "this warning is on purpose\n");
	return 0;
}
module_init(warn_init);

MODULE_DESCRIPTION("Raises a kernel warning in a test VM");
MODULE_LICENSE("GPL");
