/* SPDX-License-Identifier: GPL-2.0 */
/* The places where operations run, each with an agent: the host itself, and two guests. */
#ifndef BENCH_PLACE_H
#define BENCH_PLACE_H

#include "counter.h"

struct place {
	char vm[32];		/* empty for the host */
	unsigned long cid;
	pid_t vmm, agent;
	FILE *to, *from;
	const char *transport;	/* the shim's parameter for that, once it is loaded */
	char *answer;
	size_t room;
};

struct options {
	long rounds, round_ms;
	long spin_us;		/* negative to leave it */
	const char *vm, *shim;
	bool times, counts, vsock;
};

extern struct options options;

/* The first failure since it was last emptied. Later steps then do nothing. */
extern char failure[256];
__printf(1, 2) void fail(const char *format, ...);

/* Each starts its place if need be. Guests stop when the program ends. */
struct place *place_native(void);
struct place *place_without_shim(void);
struct place *place_ring(void);
struct place *place_vsock(void);

/* The guest of place_vsock(), over the ring. */
struct place *place_neighbour(void);

/* A CID that no guest has, for each small @index. */
unsigned long spare_cid(unsigned int index);

/* Runs a command of the shell's, with its output on standard error. */
__printf(1, 2) void shell(const char *format, ...);

/* place_hear() returns what follows "ok", or "" after a failure. */
__printf(2, 3) void place_tell(struct place *place, const char *format, ...);
char *place_hear(struct place *place);
#define place_ask(place, ...) (place_tell(place, __VA_ARGS__), place_hear(place))

/* Ends the measure's process, even after a failure, and waits for the host to clear up. */
void place_stop(struct place *place);

/* The sum of the numbers in a configfs file of its VM, or NaN. */
double place_read(const struct place *place, const char *file);

#endif
