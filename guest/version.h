/* SPDX-License-Identifier: GPL-2.0 */
/* Reports of user space that does not match the host's driver. */
#ifndef SHIM_VERSION_H
#define SHIM_VERSION_H

#include "link.h"

void shim_version_refused(const struct shim_link *link, const void __user *argument, u32 size);
/* It takes mmap_lock, so the caller holds no lock. */
void shim_version_check_libcuda(const struct shim_link *link);

#endif /* SHIM_VERSION_H */
