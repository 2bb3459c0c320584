/* SPDX-License-Identifier: GPL-2.0 */
/* NVIDIA's own headers, from which every number, size and offset of the ABI comes. */
#ifndef NVSIM_NVIDIA_H
#define NVSIM_NVIDIA_H

#include <linux/stddef.h>
#include <linux/types.h>

#include <nvtypes.h>
#include <nvmisc.h>
#include <nvos.h>
#include <nv-ioctl.h>
#include <nv_escape.h>

/* Whether the headers are those of 550, and not of 535. */
#ifdef NV_ESC_WAIT_OPEN_COMPLETE
#define NVSIM_550	1
#else
#define NVSIM_550	0
#endif

/* NVIDIA's structures carry user addresses as plain pointers. */
static inline void __user *nvsim_user(NvP64 address)
{
	return (void __force __user *)address;
}

#endif
