/* SPDX-License-Identifier: GPL-2.0 */
/* The ids of QEMU's "edu" device, and the one that educard gives it. */
#ifndef EDU_H
#define EDU_H

#define EDU_VENDOR	0x1234
#define EDU_DEVICE	0x11e8
#define EDU_GPU_DEVICE	0xed00U

#endif /* EDU_H */
