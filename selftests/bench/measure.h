/* SPDX-License-Identifier: GPL-2.0 */
/* What the benchmark measures. An operation is the same code natively and in a guest. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include <time.h>

#include "../lib/util.h"

#define MS	1000000L

/* Longer than the longest spin that either module allows. */
#define ASLEEP_MS 15

enum method { METHOD_PLAIN, METHOD_EVENT, METHOD_FLOOD, METHOD_IDLE };

struct measure {
	const char *name;
	const char *what;
	enum method method;

	/* These return 0, the driver's status or a negative errno. */
	int (*set_up)(long argument);
	int (*operate)(void);
	long argument;

	unsigned int threads;		/* that operate at once; the figure is then throughput */
	unsigned int pause_ms;		/* before each operation, and not timed */
	unsigned int rest_ms;		/* for each operation, after a guest's round */
	unsigned int most;		/* operations in a round; 0 for as many as fit */
	unsigned int counted;		/* operations over which counts are taken */
	unsigned int most_rounds;

	bool needs_gpu;
	bool fresh;			/* each round has a new process, and no warm-up */
	bool handshakes;		/* it connects, which is a round trip but no request */
	bool no_native, no_vsock;

	double goal;			/* for the ratio; 0 if there is none */
	bool saves_requests;		/* its goal is fewer requests than native ioctls */
};

extern const struct measure measures[];

#define for_each_measure(measure) \
	for (const struct measure *measure = measures; measure->name; measure++)

const struct measure *measure_find(const char *name);

/* For a guest's agent. The parameters also serve each later load. */
int shim_reload(const char *parameters);

/* Raises the event that the "event" measure waits for. For the host. */
int event_prepare(void);
int event_fire(void);
void event_finish(void);

/* Serves the lines of standard input; see agent.c. */
int agent_main(void);

static inline long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 * MS + now.tv_nsec;
}

#endif
