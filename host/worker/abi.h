/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* Between nvbroker.ko and its worker program. */
#ifndef NVB_WORKER_ABI_H
#define NVB_WORKER_ABI_H

#include <linux/ioctl.h>

#define NVB_WORKER_FD		0

/* The numbers of these ioctls change if this interface does. */

/* Gives the user and group id that the worker must take before it serves. */
#define NVB_WORKER_GET_ID	_IOR('N', 0xb0, unsigned int)

/*
 * Its argument is 0 in a new thread, the error if a thread could not be
 * started, and otherwise anything positive.
 */
#define NVB_WORKER_SERVE	_IO('N', 0xb1)
#define NVB_WORKER_BACK		1

/* What it returns. On anything else the worker exits. */
#define NVB_WORKER_AGAIN	1
#define NVB_WORKER_SPAWN	2	/* start a thread, and come back */
#define NVB_WORKER_RETIRE	3	/* end this thread */

#endif /* NVB_WORKER_ABI_H */
