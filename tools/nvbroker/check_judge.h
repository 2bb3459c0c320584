/* SPDX-License-Identifier: GPL-2.0 */
/* Puts a native workload's driver calls to the policy core, and keeps its refusals. */
#ifndef NVBROKER_CHECK_JUDGE_H
#define NVBROKER_CHECK_JUDGE_H

#include <json.h>

#include "check_files.h"
#include "check_watch.h"

struct judge {
	struct watcher watcher;
	struct workload workload;	/* the caller sets the profile and the VM's settings */
	void *scratch;

	u64 calls, refusals;
	struct json_object *refused;	/* by call, in order; see Documentation/check.md */
	u64 unseen;			/* ioctls that could not be looked at */
	int unseen_error;
};

void judge_init(struct judge *judge);
void judge_destroy(struct judge *judge);

#endif
