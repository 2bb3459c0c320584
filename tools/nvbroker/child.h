/* SPDX-License-Identifier: GPL-2.0 */
/* Child processes that a Ctrl-C does not reach, and that hold none of our locks. */
#ifndef NVBROKER_CHILD_H
#define NVBROKER_CHILD_H

#include <sys/types.h>

#include "util.h"

struct identity {
	uid_t uid;
	gid_t gid;
};

/* For a new child: gives up the terminal and every descriptor but @keep, and returns its number. */
int child_detach(int keep);
/* Runs a program silently, as @user unless that is NULL, and says whether it succeeded. */
bool child_run(const char *const *argv, const struct identity *user);
/* A living process's name as the kernel cuts it, allocated; or NULL. */
char *process_name(pid_t pid);

#endif
