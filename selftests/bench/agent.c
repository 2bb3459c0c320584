// SPDX-License-Identifier: GPL-2.0
/*
 * The agent does the operations, natively or in a guest. It answers each line with one that starts
 * with "ok" or "error".
 *
 *   shim PARAMETERS   load nvidia-shim.ko afresh
 *   start MEASURE     fork a process that sets it up, and that serves these:
 *
 *   run MS            gives the time taken, the number of operations, and their times in ns
 *   count N           does up to N operations; gives how many, their allocations and ioctls
 *   begin, end        operate in the background; gives the number of operations
 *   await             operate once; gives the TSC at the end
 *   crowd N           start N processes that call the driver and then sleep
 *   idle MS           gives the shim's timers and work items in that time
 *   stop              end the process
 */
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <x86intrin.h>

#include "counter.h"
#include "measure.h"

#define MAX_THREADS	64
#define MAX_SAMPLES	4096
#define CROWD_CALLS	10
#define MOST_COUNT_MS	1500

static const struct measure *measure;
static long clock_cost;

static struct {
	pthread_barrier_t barrier;
	unsigned int nr_threads;
	long budget, start, most;
	bool stop;
} job;

static struct runner {
	_Alignas(64) pthread_t thread;	/* so that no two share a cache line */
	long *samples, room;
	long done, end;
	int status;
} runners[MAX_THREADS];

static void find_clock_cost(void)
{
	struct series costs = {};

	for (int i = 0; i < 200; i++) {
		long start = now_ns();

		series_add(&costs, now_ns() - start);
	}
	clock_cost = series_quantile(&costs, 0.25);
	series_clear(&costs);
}

static void *operate(void *argument)
{
	struct runner *runner = argument;
	long start;

	if (measure->threads)
		pthread_barrier_wait(&job.barrier);
	while (runner->done < job.most) {
		if (measure->pause_ms)
			sleep_ms(measure->pause_ms);
		start = now_ns();
		runner->status = measure->operate();
		runner->end = now_ns();
		if (runner->done < runner->room)
			runner->samples[runner->done] = runner->end - start - clock_cost;
		runner->done++;
		if (runner->status || runner->end - job.start > job.budget || peek(&job.stop))
			break;
	}
	return NULL;
}

/* Operates for @budget ns or @most times. With threads, it returns as they start. */
static void begin(long budget, long most)
{
	static long samples[MAX_SAMPLES];

	job.nr_threads = measure->threads ?: 1;
	job.budget = budget;
	job.most = most / job.nr_threads + !!(most % job.nr_threads);
	job.stop = false;
	/* So that the first touch of these pages is not timed. */
	memset(samples, 0, sizeof(samples));
	for (unsigned int i = 0; i < job.nr_threads; i++) {
		long room = MAX_SAMPLES / job.nr_threads;

		runners[i] = (struct runner){ .samples = samples + i * room, .room = room };
	}
	if (!measure->threads) {
		job.start = now_ns();
		operate(runners);
		return;
	}
	pthread_barrier_init(&job.barrier, NULL, job.nr_threads + 1);
	for (unsigned int i = 0; i < job.nr_threads; i++)
		if (pthread_create(&runners[i].thread, NULL, operate, &runners[i]))
			_exit(1);
	job.start = now_ns();
	pthread_barrier_wait(&job.barrier);
}

static int finish(long *done, long *end)
{
	int status = 0;

	*done = 0;
	*end = 0;
	for (struct runner *runner = runners; runner < runners + job.nr_threads; runner++) {
		if (measure->threads)
			pthread_join(runner->thread, NULL);
		status = status ?: runner->status;
		*done += runner->done;
		if (runner->end > *end)
			*end = runner->end;
	}
	if (measure->rest_ms && *done && in_guest())
		sleep_ms(measure->rest_ms * (*done + 1));
	return status;
}

/* Each command returns a status, and prints its answer only if that is 0. */
static int do_run(long ms)
{
	/* The other side has slept since the last round. */
	int status = measure->fresh ? 0 : measure->operate();
	long done, end;

	if (status)
		return status;
	begin(ms * MS, measure->most ?: LONG_MAX);
	status = finish(&done, &end);
	if (status)
		return status;
	printf("ok %ld %ld", end - job.start, done);
	for (struct runner *runner = runners; runner < runners + job.nr_threads; runner++)
		for (long i = 0; i < runner->done && i < runner->room; i++)
			printf(" %ld", runner->samples[i]);
	return 0;
}

static int do_count(long count)
{
	static struct counter allocations, ioctls;
	static struct series self;
	double allocated, called;
	long done, end;
	int status;

	if (!self.count) {
		series_add(&self, getpid());
		counter_add_allocations(&allocations, &self);
		/* It slows every system call, so only the measures that have a use for it pay. */
		if (measure->fresh)
			counter_add(&ioctls, &self, "syscalls/sys_enter_ioctl", NULL);
	}
	allocated = counter_read(&allocations);
	called = counter_read(&ioctls);
	begin(MOST_COUNT_MS * MS, count);
	status = finish(&done, &end);
	if (!status)
		printf("ok %ld %.0f %.0f", done, counter_read(&allocations) - allocated,
		       counter_read(&ioctls) - called);
	return status;
}

static int do_begin(long unused)
{
	if (!measure->threads)
		return -EINVAL;
	begin(LONG_MAX, LONG_MAX);
	printf("ok");
	return 0;
}

static int do_end(long unused)
{
	long done, end;
	int status;

	poke(&job.stop, true);
	status = finish(&done, &end);
	if (!status)
		printf("ok %ld", done);
	return status;
}

static int do_await(long unused)
{
	int status = measure->operate();
	unsigned long long woken = __rdtsc();

	if (!status)
		printf("ok %llu", woken);
	return status;
}

static int call_and_sleep(int ready, int leave[2])
{
	int status = measure->set_up(measure->argument);

	close(leave[1]);
	for (int i = 0; !status && i < CROWD_CALLS; i++)
		status = measure->operate();
	return status || !tell(ready) || close(ready) || hear(leave[0]);
}

/* They leave when this process ends, and with it their pipe. */
static int do_crowd(long count)
{
	int ready[2], leave[2];
	bool heard;

	if (pipe(leave))
		return -errno;
	while (count--) {
		if (pipe(ready) || spawn(call_and_sleep(ready[1], leave)) < 0)
			return -errno;
		close(ready[1]);
		heard = hear(ready[0]);
		close(ready[0]);
		if (!heard)
			return -ECHILD;
	}
	printf("ok");
	return 0;
}

static int do_idle(long ms)
{
	struct counter timers = {};

	counter_add_module(&timers, "nvidia_shim");
	sleep_ms(ms);
	printf("ok %.0f", counter_read(&timers));
	counter_close(&timers);
	return 0;
}

static const struct {
	const char *name;
	int (*run)(long argument);
} commands[] = {
	{ "run", do_run }, { "count", do_count }, { "begin", do_begin }, { "end", do_end },
	{ "await", do_await }, { "crowd", do_crowd }, { "idle", do_idle },
};

/* Lines come one at a time, so no process's buffer holds one that is meant for another. */
static bool next_line(char **command, char **argument)
{
	static char line[512];

	if (!fgets(line, sizeof(line), stdin))
		return false;
	line[strcspn(line, "\n")] = '\0';
	*argument = line;
	*command = strsep(argument, " ");
	*argument = *argument ?: "";
	return true;
}

static void end_answer(int status)
{
	if (status < 0)
		printf("error %s", strerror(-status));
	else if (status)
		printf("error status %#x", status);
	putchar('\n');
	fflush(stdout);
}

static void answer(int status)
{
	if (!status)
		printf("ok");
	end_answer(status);
}

static int serve_measure(void)
{
	char *command, *argument;

	answer(measure->set_up ? measure->set_up(measure->argument) : 0);
	while (next_line(&command, &argument) && strcmp(command, "stop")) {
		int status = -EINVAL;

		for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
			if (!strcmp(command, commands[i].name))
				status = commands[i].run(atol(argument));
		end_answer(status);
	}
	return 0;
}

int agent_main(void)
{
	static char output[64 * KIB];
	char *command, *argument;

	setvbuf(stdout, output, _IOFBF, sizeof(output));
	find_clock_cost();
	answer(0);
	while (next_line(&command, &argument)) {
		measure = measure_find(argument);
		if (!strcmp(command, "shim"))
			answer(shim_reload(argument));
		else if (!strcmp(command, "start") && measure)
			answer(reap(spawn(serve_measure())) ? -ECHILD : 0);
		else
			answer(strcmp(command, "stop") ? -EINVAL : 0);
	}
	return 0;
}
