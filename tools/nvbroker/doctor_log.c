// SPDX-License-Identifier: GPL-2.0
/* Reads /dev/kmsg, whose records are "PRIORITY,SEQUENCE,MICROSECONDS,FLAGS;TEXT". */
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "doctor_log.h"

#define MAX_RECORD	8192

void log_update(struct kernel_log *log)
{
	char record[MAX_RECORD + 1];
	struct timespec now;
	ssize_t len;

	/* Like the log's own clock, this one is never adjusted. */
	clock_gettime(CLOCK_MONOTONIC_RAW, &now);
	/* EPIPE says that records were overwritten while we read. */
	while ((len = read(log->fd, record, MAX_RECORD)) > 0 || (len < 0 && errno == EPIPE)) {
		unsigned long long us;
		struct log_line *line;
		char *text;

		record[len > 0 ? len : 0] = '\0';
		text = strchr(record, ';');
		if (!text || !starts_with(++text, log->prefix) ||
		    sscanf(record, "%*u,%*u,%llu", &us) != 1)
			continue;
		text += strlen(log->prefix);
		line = grow(&log->lines, &log->count, sizeof(*line));
		line->age = now.tv_sec + now.tv_nsec / 1e9 - us / 1e6;
		line->text = must(strndup(text, strcspn(text, "\n")));
	}
}

void log_open(struct kernel_log *log, const char *prefix)
{
	*log = (struct kernel_log){
		.fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC),
		.prefix = prefix,
	};
	log_update(log);
}

void log_close(struct kernel_log *log)
{
	while (log->count)
		free(log->lines[--log->count].text);
	free(log->lines);
	if (log->fd >= 0)
		close(log->fd);
}

const struct log_line *log_last(const struct kernel_log *log, const char *pattern)
{
	for (size_t i = log->count; i--;)
		if (!fnmatch(pattern, log->lines[i].text, 0))
			return &log->lines[i];
	return NULL;
}
