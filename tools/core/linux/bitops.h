/* SPDX-License-Identifier: GPL-2.0 */
/* BIT() is with the other macros. */
#ifndef NVB_USER_BITOPS_H
#define NVB_USER_BITOPS_H

#include <linux/kernel.h>

#endif
