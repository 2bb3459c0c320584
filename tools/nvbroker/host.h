/* SPDX-License-Identifier: GPL-2.0 */
/* What the host needs before it can have a VM. */
#ifndef NVBROKER_HOST_H
#define NVBROKER_HOST_H

#include "util.h"

/* Loads the modules, mounts configfs and makes the device nodes, each only if missing. */
enum status host_prepare(void);

/* Returns -1 if no character device has that name. */
long char_major(const char *name);
/* The number on the line of @path that starts with @label. */
long labelled_number(const char *path, const char *label, long fallback);
/* The guest's module counts only under its own name, and not under the driver's. */
bool module_is_installed(const char *name);

#endif
