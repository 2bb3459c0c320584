// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: sampler HERTZ FILE COMMAND [ARG]...
 *
 * Samples all CPUs while COMMAND runs, for bench/profile. Each line of FILE has the mode, the
 * address and the task. perf takes half a minute to start in a test host.
 */
#include <err.h>
#include <linux/perf_event.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "lib/util.h"

#define MAX_CPUS	256
#define BUFFER_SIZE	(2 * MIB)

struct sample {
	struct perf_event_header header;
	__u64 address;
	__u32 pid, tid;
};

static struct perf_event_mmap_page *start(int cpu, long hertz)
{
	struct perf_event_attr attr = {
		.type = PERF_TYPE_SOFTWARE,
		.size = sizeof(attr),
		.config = PERF_COUNT_SW_CPU_CLOCK,
		.sample_period = 1000000000 / hertz,
		.sample_type = PERF_SAMPLE_IP | PERF_SAMPLE_TID,
	};
	int fd = syscall(SYS_perf_event_open, &attr, -1, cpu, -1, PERF_FLAG_FD_CLOEXEC);
	void *page = mmap(NULL, PAGE + BUFFER_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (page == MAP_FAILED)
		err(1, "cannot sample CPU %d", cpu);
	return page;
}

static const char *name_of(__u32 pid)
{
	static char name[32];
	static __u32 last = -1;
	char path[32];

	snprintf(path, sizeof(path), "/proc/%u/comm", pid);
	if (pid != last && !read_text(path, name, sizeof(name)))
		snprintf(name, sizeof(name), "%s", pid ? "gone" : "idle");
	last = pid;
	name[strcspn(name, "\n")] = '\0';
	return name;
}

/* Nothing was taken from the buffer, so it has not wrapped. */
static void print(FILE *file, const struct perf_event_mmap_page *page, __u64 size)
{
	const void *at = (const void *)page + PAGE, *end = at + size;

	for (const struct sample *sample; (sample = at) < (const struct sample *)end;
	     at += sample->header.size)
		if (sample->header.type == PERF_RECORD_SAMPLE)
			fprintf(file, "%u %llx %s\n",
				sample->header.misc & PERF_RECORD_MISC_CPUMODE_MASK,
				sample->address, name_of(sample->pid));
}

int main(int argc, char **argv)
{
	long cpus = sysconf(_SC_NPROCESSORS_ONLN);
	struct perf_event_mmap_page *pages[MAX_CPUS];
	__u64 sizes[MAX_CPUS];
	FILE *file;
	int status;

	if (argc < 4 || atol(argv[1]) <= 0 || cpus > MAX_CPUS)
		errx(2, "usage: sampler HERTZ FILE COMMAND [ARG]..., on up to %d CPUs", MAX_CPUS);
	file = fopen(argv[2], "we");
	if (!file)
		err(1, "%s", argv[2]);
	for (int cpu = 0; cpu < cpus; cpu++)
		pages[cpu] = start(cpu, atol(argv[1]));
	status = reap(spawn(execvp(argv[3], argv + 3)));
	for (int cpu = 0; cpu < cpus; cpu++)
		sizes[cpu] = __atomic_load_n(&pages[cpu]->data_head, __ATOMIC_ACQUIRE);
	for (int cpu = 0; cpu < cpus; cpu++)
		print(file, pages[cpu], sizes[cpu]);
	return fclose(file) || status;
}
