/* SPDX-License-Identifier: GPL-2.0 */
/* One module's lines of the kernel's log. Some mistakes leave no other trace. */
#ifndef NVBROKER_DOCTOR_LOG_H
#define NVBROKER_DOCTOR_LOG_H

#include "util.h"

struct log_line {
	double age;		/* in seconds, when it was read */
	char *text;		/* without the prefix */
};

struct kernel_log {
	int fd;			/* negative if we may not read it */
	const char *prefix;
	struct log_line *lines;	/* the oldest first */
	size_t count;
};

void log_open(struct kernel_log *log, const char *prefix);
/* Reads what has been logged since. */
void log_update(struct kernel_log *log);
void log_close(struct kernel_log *log);

/* The newest line that matches a pattern of fnmatch(), or NULL. */
const struct log_line *log_last(const struct kernel_log *log, const char *pattern);

#endif
