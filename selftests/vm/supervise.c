// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: supervise PROGRAM
 *
 * The test host's first process: starts PROGRAM and reaps orphans. It also keeps
 * the test host clear of two races in QEMU's emulation of AMD-V.
 *
 * Whenever any CPU restores its FPU, cpu_clear_ignne() rewrites a word of CPU 0's
 * with no lock. That word also says whether CPU 0 is in a guest. So nothing that
 * we start may run on CPU 0.
 *
 * Leaving a guest, do_vmexit() rewrites the CPU's pending interrupts with no lock.
 * If that loses its timer's, the CPU sleeps until another interrupt comes. So each
 * CPU visits the next once a second.
 */
#define _GNU_SOURCE
#include <err.h>
#include <pthread.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

static long last_cpu;

static void run_on(long first, long last)
{
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	while (first <= last)
		CPU_SET(first++, &cpus);
	if (sched_setaffinity(0, sizeof(cpus), &cpus))
		err(1, "sched_setaffinity");
}

static void *visit(void *argument)
{
	long home = (long)argument, next = home % last_cpu + 1;

	for (;;) {
		run_on(home, home);
		sleep(1);
		run_on(next, next);
	}
	return NULL;
}

int main(int argc, char **argv)
{
	pthread_t thread;
	pid_t child;

	if (argc < 2)
		errx(2, "usage: supervise PROGRAM");
	last_cpu = sysconf(_SC_NPROCESSORS_CONF) - 1;
	run_on(1, last_cpu);
	child = fork();
	if (!child)
		execv(argv[1], argv + 1);
	if (child <= 0)
		err(1, "%s", argv[1]);
	for (long cpu = 1; cpu <= last_cpu; cpu++)
		if (pthread_create(&thread, NULL, visit, (void *)cpu))
			errx(1, "cannot start a thread");
	while (wait(NULL) > 0)
		;
	return 1;
}
