/* SPDX-License-Identifier: GPL-2.0 */
/* Counts of the kernel's tracepoints, through perf: the modules do not report on themselves. */
#ifndef BENCH_COUNTER_H
#define BENCH_COUNTER_H

#include "../lib/util.h"

/* A list of numbers that grows. Starts as zeroes. */
struct series {
	double *values;
	size_t count;
};

void series_add(struct series *series, double value);
void series_clear(struct series *series);

/* The value below which @share of them lie. Sorts them. */
double series_quantile(struct series *series, double share);

/* The sum of several perf events. Starts as zeroes. */
struct counter {
	struct series fds;
	bool broken;
};

/* In place of a tracepoint: nanoseconds on a CPU. */
#define CPU_TIME NULL

/* Adds @tracepoint, as "system/name", in @tasks and all that they start; or everywhere, if NULL. */
void counter_add(struct counter *counter, const struct series *tasks, const char *tracepoint,
		 const char *filter);
void counter_add_allocations(struct counter *counter, const struct series *tasks);

/* Adds the timers and work items that run @module's functions. */
void counter_add_module(struct counter *counter, const char *module);

/* NaN if nothing was added, or if the kernel cannot count some of it. */
double counter_read(const struct counter *counter);
void counter_close(struct counter *counter);

void tasks_of_process(struct series *tasks, pid_t pid);
void tasks_of_user(struct series *tasks, uid_t uid);

#endif
