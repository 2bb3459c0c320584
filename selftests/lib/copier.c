// SPDX-License-Identifier: GPL-2.0
/* CUDA copies to the first GPU and back, round after round. */
#include <pthread.h>
#include <stdio.h>

#include "copier.h"
#include "cuda.h"
#include "util.h"

#define SIZE		(64 * KIB)
/* Large enough that libcuda asks the driver for it, so that each round makes calls. */
#define FRESH_SIZE	(2 * MIB)
/* An emulated machine has little time to spare. */
#define REST_MS		250

static void *context, *buffer;
static uint64_t kept;
static long rounds, longest_ms;
static const char *trouble;

static const char *describe(int result)
{
	static char text[32];

	if (result == CUDA_SUCCESS)
		return NULL;
	snprintf(text, sizeof(text), "CUDA error %d", result);
	return text;
}

static const char *put(uint64_t memory, uint64_t seed)
{
	pattern_fill(buffer, SIZE, seed);
	return describe(cu.to_device(memory, buffer, SIZE));
}

static const char *compare(uint64_t memory, uint64_t seed)
{
	memset(buffer, 0, SIZE);
	return describe(cu.to_host(buffer, memory, SIZE)) ?:
	       pattern_holds(buffer, SIZE, seed) ? NULL : "the data came back changed";
}

/* What one round leaves in @kept, the next must find there. */
static const char *do_round(uint64_t seed)
{
	uint64_t fresh;

	return compare(kept, seed) ?: put(kept, seed + 1) ?:
	       describe(cu.mem_alloc(&fresh, FRESH_SIZE)) ?: put(fresh, ~seed) ?:
	       compare(fresh, ~seed) ?: describe(cu.mem_free(fresh));
}

const char *copier_prepare(void)
{
	buffer = anon_map(SIZE);
	return describe(cuda_start() ?: cuda_context(&context, 0, 0) ?:
			cu.mem_alloc(&kept, SIZE)) ?:
	       put(kept, 0) ?: do_round(rounds++) ?: "ok";
}

static void *keep_copying(void *unused)
{
	const char *failure = describe(cu.ctx_set_current(context));

	while (!failure) {
		long start = now_ms(), took;

		failure = do_round(rounds);
		took = now_ms() - start;
		if (took > longest_ms)
			poke(&longest_ms, took);
		if (!failure) {
			poke(&rounds, rounds + 1);
			sleep_ms(REST_MS);
		}
	}
	poke(&trouble, failure);
	return NULL;
}

const char *copier_start(void)
{
	pthread_t thread;

	return pthread_create(&thread, NULL, keep_copying, NULL) ? "no thread" : "ok";
}

const char *copier_wait(void)
{
	long wanted = peek(&rounds) + 2;

	if (!eventually(peek(&trouble) || peek(&rounds) >= wanted) ||
	    peek(&longest_ms) > PATIENCE_MS)
		return "a round stalled";
	return peek(&trouble) ?: "ok";
}

const char *copier_progress(void)
{
	static char text[64];

	snprintf(text, sizeof(text), "%ld rounds, the longest of %ld ms", peek(&rounds),
		 peek(&longest_ms));
	return text;
}
