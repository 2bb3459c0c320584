/* SPDX-License-Identifier: GPL-2.0 */
/* The version of the NVIDIA driver that serves this machine. */
#ifndef NVBROKER_DRIVER_H
#define NVBROKER_DRIVER_H

#define DRIVER_VERSION_FILE	"/proc/driver/nvidia/version"

/* As "535.261.03", allocated; in a guest it is the host's. NULL if there is no driver. */
char *driver_version(void);

#endif
