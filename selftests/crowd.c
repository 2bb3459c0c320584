// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: crowd COUNT SOCKET...
 *
 * COUNT clients of the wire protocol at once, spread over the sockets. Each has a
 * connection, a worker and a driver client of its own. It answers one line of
 * input with "ok" when all are there, and the next when all have made calls
 * together. Then they hang up.
 */
#include <err.h>
#include <pthread.h>

#include "lib/visit.h"

/* All use the same number, so that a call which reached another's client would fail. */
#define MEMORY	0x7e000001
#define ROUNDS	4

static pthread_barrier_t barrier;

static void must(int status, const char *what)
{
	if (status)
		errx(1, "%s: %s (%#x)", what, status < 0 ? strerror(-status) : "status", status);
}

static void *attend(void *address)
{
	struct visit visit;

	pthread_barrier_wait(&barrier);
	must(visit_begin(&visit, address), "connecting");
	pthread_barrier_wait(&barrier);

	pthread_barrier_wait(&barrier);
	for (int round = 0; round < ROUNDS; round++) {
		must(visit_alloc_page(&visit, MEMORY), "allocating");
		must(visit_ping(&visit), "a control");
		must(visit_free(&visit, MEMORY), "freeing");
	}
	pthread_barrier_wait(&barrier);
	return NULL;
}

int main(int argc, char **argv)
{
	int count = argc > 2 ? atoi(argv[1]) : 0;
	pthread_t thread;
	char line[64];

	if (count < 1)
		errx(2, "usage: crowd COUNT SOCKET...");
	pthread_barrier_init(&barrier, NULL, count + 1);
	for (int i = 0; i < count; i++)
		must(-pthread_create(&thread, NULL, attend, argv[2 + i % (argc - 2)]), "a thread");

	for (int step = 0; step < 2 && fgets(line, sizeof(line), stdin); step++) {
		pthread_barrier_wait(&barrier);
		pthread_barrier_wait(&barrier);
		puts("ok");
		fflush(stdout);
	}
	return 0;
}
