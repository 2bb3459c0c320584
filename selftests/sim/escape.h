/* SPDX-License-Identifier: GPL-2.0 */
/* The ioctl entry of major 195. */
#ifndef NVSIM_ESCAPE_H
#define NVSIM_ESCAPE_H

struct file;

long nvsim_escape(struct file *filp, unsigned int cmd, unsigned long arg);

#endif
