/* SPDX-License-Identifier: GPL-2.0 */
/* Runs a command, and shows each ioctl of it and of its descendants to a watcher. */
#ifndef NVBROKER_CHECK_WATCH_H
#define NVBROKER_CHECK_WATCH_H

#include <sys/types.h>

#include "util.h"

struct watched_ioctl {
	pid_t thread;
	int fd;
	unsigned int cmd;
	uint64_t argument;
	void *note;		/* the watcher's; NULL at first */
};

enum watch_answer {
	WATCH_IGNORE,
	WATCH_FOLLOW,
	WATCH_HOLD,		/* keep the thread stopped, and ask again when a call has left */
};

/* The thread is stopped during the first two. */
struct watcher {
	enum watch_answer (*enter)(struct watcher *watcher, struct watched_ioctl *call);
	/* For a call that was followed or held. @result is -ESRCH if its thread has died. */
	void (*leave)(struct watcher *watcher, struct watched_ioctl *call, long result);
	/* A thread has exited, or a process has started another program. */
	void (*end)(struct watcher *watcher, pid_t id);
};

/*
 * Returns when all of them have exited, with the command's own end in @wait_status.
 * @output becomes its standard output.
 */
enum status watch_command(char *const *argv, int output, struct watcher *watcher,
			  int *wait_status);

#endif
