// SPDX-License-Identifier: GPL-2.0
/* Panics when it is loaded, for "guest panic". The rig's verdict knows the message. */
#include <linux/module.h>
#include <linux/panic.h>

static int __init crash_init(void)
{
	panic("a test asked for this");
}
module_init(crash_init);

MODULE_DESCRIPTION("Makes the kernel panic, for tests");
MODULE_LICENSE("GPL");
