// SPDX-License-Identifier: GPL-2.0
/* Counts of the kernel's tracepoints, through perf, and the lists of numbers that they go into. */
#include <err.h>
#include <errno.h>
#include <glob.h>
#include <math.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <linux/perf_event.h>

#include "counter.h"

void series_add(struct series *series, double value)
{
	/* It is full whenever its length is a power of two. */
	if (!(series->count & (series->count - 1)))
		series->values = reallocarray(series->values, 2 * series->count + 1, sizeof(value));
	if (!series->values)
		err(1, "cannot hold the samples");
	series->values[series->count++] = value;
}

void series_clear(struct series *series)
{
	free(series->values);
	*series = (struct series){};
}

static int compare(const void *a, const void *b)
{
	double left = *(const double *)a, right = *(const double *)b;

	return (left > right) - (left < right);
}

double series_quantile(struct series *series, double share)
{
	double place = share * (series->count - 1.0), *below;

	if (!series->count)
		return NAN;
	qsort(series->values, series->count, sizeof(double), compare);
	below = &series->values[(size_t)place];
	place -= (size_t)place;
	return place ? below[0] + place * (below[1] - below[0]) : below[0];
}

static void add_event(struct counter *counter, struct perf_event_attr *event, pid_t task, int cpu,
		      const char *filter)
{
	int fd = syscall(SYS_perf_event_open, event, task, cpu, -1, PERF_FLAG_FD_CLOEXEC);

	if (fd < 0) {
		/* A task that has gone and a CPU that is offline do nothing. */
		counter->broken |= errno != ESRCH && errno != ENODEV;
		return;
	}
	series_add(&counter->fds, fd);
	counter->broken |= filter && ioctl(fd, PERF_EVENT_IOC_SET_FILTER, filter);
	counter->broken |= !!ioctl(fd, PERF_EVENT_IOC_ENABLE, 0);
}

void counter_add(struct counter *counter, const struct series *tasks, const char *tracepoint,
		 const char *filter)
{
	struct perf_event_attr event = {
		.size = sizeof(event),
		.type = PERF_TYPE_SOFTWARE,
		.config = PERF_COUNT_SW_TASK_CLOCK,
		.disabled = true,
		.inherit = !!tasks,
	};
	char path[128];

	if (tracepoint) {
		snprintf(path, sizeof(path), "/sys/kernel/tracing/events/%s/id", tracepoint);
		event.type = PERF_TYPE_TRACEPOINT;
		event.config = read_field(path, "");
	}
	for (size_t i = 0; tasks && i < tasks->count; i++)
		add_event(counter, &event, tasks->values[i], -1, filter);
	for (int cpu = tasks ? 0 : sysconf(_SC_NPROCESSORS_CONF); cpu--;)
		add_event(counter, &event, -1, cpu, filter);
	if (counter->broken)
		warnx("cannot count %s; that needs root, perf events and tracefs",
		      tracepoint ?: "CPU time");
}

void counter_add_allocations(struct counter *counter, const struct series *tasks)
{
	counter_add(counter, tasks, "kmem/kmalloc", NULL);
	counter_add(counter, tasks, "kmem/kmem_cache_alloc", NULL);
}

/* A module's size is of all its parts, which may lie apart. Its code ends before the next's. */
static bool find_code(const char *module, unsigned long *start, unsigned long *end)
{
	FILE *file = fopen("/proc/modules", "re");
	unsigned long size, address;
	char line[1024], name[64];

	*start = 0;
	for (int pass = 0; file && pass < 2; pass++, rewind(file)) {
		while (fgets(line, sizeof(line), file)) {
			if (sscanf(line, "%63s %lu %*s %*s %*s %lx", name, &size, &address) != 3)
				continue;
			if (!pass && !strcmp(name, module)) {
				*start = address;
				*end = address + size;
			} else if (pass && *start && address > *start && address < *end) {
				*end = address;
			}
		}
	}
	if (file)
		fclose(file);
	return *start;
}

void counter_add_module(struct counter *counter, const char *module)
{
	unsigned long start, end = 0;
	char filter[96];

	if (!find_code(module, &start, &end)) {
		warnx("/proc/modules gives no address for %s", module);
		counter->broken = true;
		return;
	}
	snprintf(filter, sizeof(filter), "function >= %#lx && function < %#lx", start, end);
	counter_add(counter, NULL, "timer/timer_expire_entry", filter);
	counter_add(counter, NULL, "timer/hrtimer_expire_entry", filter);
	counter_add(counter, NULL, "workqueue/workqueue_execute_start", filter);
}

double counter_read(const struct counter *counter)
{
	double sum = 0;
	uint64_t count;

	if (counter->broken || !counter->fds.count)
		return NAN;
	for (size_t i = 0; i < counter->fds.count; i++) {
		if (read(counter->fds.values[i], &count, sizeof(count)) != sizeof(count))
			return NAN;
		sum += count;
	}
	return sum;
}

void counter_close(struct counter *counter)
{
	for (size_t i = 0; i < counter->fds.count; i++)
		close(counter->fds.values[i]);
	series_clear(&counter->fds);
	counter->broken = false;
}

void tasks_of_process(struct series *tasks, pid_t pid)
{
	char pattern[64];
	glob_t found;

	snprintf(pattern, sizeof(pattern), "/proc/%d/task/*", pid);
	if (glob(pattern, GLOB_NOSORT, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		series_add(tasks, atoi(strrchr(found.gl_pathv[i], '/') + 1));
	globfree(&found);
}

void tasks_of_user(struct series *tasks, uid_t uid)
{
	struct stat process;
	glob_t found;

	if (glob("/proc/[0-9]*", GLOB_NOSORT, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (!stat(found.gl_pathv[i], &process) && process.st_uid == uid)
			tasks_of_process(tasks, atoi(strrchr(found.gl_pathv[i], '/') + 1));
	globfree(&found);
}
