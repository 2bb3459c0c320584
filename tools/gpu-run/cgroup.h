/* SPDX-License-Identifier: GPL-2.0 */
/* --memory and --cpus, through cgroup v2. */
#ifndef GPU_RUN_CGROUP_H
#define GPU_RUN_CGROUP_H

#include <sys/types.h>

#include "options.h"

#define CGROUP_ROOT	"/sys/fs/cgroup"

/* The directory of the process's cgroup, allocated; NULL if there is no cgroup v2. */
char *cgroup_of(pid_t pid);

/* Succeeds only if every limit is in force on @pid. */
enum status cgroup_limit(pid_t pid, const struct limits *limits);
/* After the process has ended, or if that failed. */
void cgroup_release(void);

#endif
