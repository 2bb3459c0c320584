/* SPDX-License-Identifier: GPL-2.0 */
/* What the host needs before it can have a VM. */
#ifndef NVBROKER_HOST_H
#define NVBROKER_HOST_H

#include "util.h"

/* Loads the modules, mounts configfs and makes the device nodes, each only if missing. */
enum status host_prepare(void);

#endif
