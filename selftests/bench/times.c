// SPDX-License-Identifier: GPL-2.0
/*
 * Times a measure in rounds that alternate between the places. Each round gives a ratio, so that
 * a machine whose speed drifts widens the spread and does not move the median.
 */
#include <glob.h>
#include <stdlib.h>
#include <x86intrin.h>

#include "result.h"

/* With many threads on few CPUs, each needs time to have its turn. */
#define THREADED_ROUND	3
#define FLOODERS	"threads-16"

struct timing {
	struct series samples;
	struct series rounds;	/* the figure of each */
};

/* What KVM adds to the host's TSC for this guest. */
static uint64_t tsc_offset(const struct place *place)
{
	char pattern[96], text[32] = "";
	glob_t found;

	if (!place->vmm)
		return 0;
	snprintf(pattern, sizeof(pattern), "/sys/kernel/debug/kvm/%d-*/vcpu0/tsc-offset",
		 place->vmm);
	if (glob(pattern, 0, NULL, &found) || !read_text(found.gl_pathv[0], text, sizeof(text)))
		fail("cannot read %s; is debugfs mounted?", pattern);
	globfree(&found);
	return strtoll(text, NULL, 10);
}

/* The event is fired in one kernel and awaited in another, and the TSC is the clock of both. */
void time_events(struct place *place, unsigned int count, struct series *samples)
{
	uint64_t offset = tsc_offset(place), first = __rdtsc(), fired, woken, last;
	long start = now_ns();

	while (count-- && !*failure) {
		int status;

		place_tell(place, "await");
		sleep_ms(ASLEEP_MS);
		fired = __rdtsc();
		status = event_fire();
		/* To read at once would be to compete with the wake-up for a CPU. */
		sleep_ms(ASLEEP_MS / 3);
		woken = strtoull(place_hear(place), NULL, 10) - offset;
		last = __rdtsc();
		if (status)
			fail("cannot fire an event: status %#x", status);
		else if (woken < fired || woken > last)
			fail("a wake-up is not after its event; do the CPUs' TSCs agree?");
		series_add(samples, (double)(woken - fired) * (now_ns() - start) / (last - first));
	}
}

static void run_round(const struct measure *measure, struct place *place, struct timing *timing)
{
	struct series samples = {};
	double elapsed = 0, done = 0;
	char *at;

	if (measure->fresh)
		place_ask(place, "start %s", measure->name);
	if (measure->method == METHOD_EVENT) {
		time_events(place, measure->most, &samples);
	} else {
		at = place_ask(place, "run %ld",
			       options.round_ms * (measure->threads ? THREADED_ROUND : 1));
		elapsed = strtol(at, &at, 10);
		done = strtol(at, &at, 10);
		while (*at == ' ')
			series_add(&samples, strtol(at, &at, 10));
	}
	if (measure->fresh)
		place_stop(place);
	for (size_t i = 0; timing && i < samples.count; i++)
		series_add(&timing->samples, samples.values[i]);
	if (timing)
		series_add(&timing->rounds,
			   measure->threads ? elapsed / done : series_quantile(&samples, 0.5));
	series_clear(&samples);
}

static void put_ratio(json_object *column, const struct timing *timing, const struct timing *base)
{
	json_object *json = put_object(column, "ratio");
	struct series ratios = {};

	for (size_t i = 0; i < timing->rounds.count; i++)
		series_add(&ratios, timing->rounds.values[i] / base->rounds.values[i]);
	put_number(json, "min", series_quantile(&ratios, 0));
	put_number(json, "q1", series_quantile(&ratios, 0.25));
	put_number(json, "median", series_quantile(&ratios, 0.5));
	put_number(json, "q3", series_quantile(&ratios, 0.75));
	put_number(json, "max", series_quantile(&ratios, 1));
	series_clear(&ratios);
}

/* This sorts the rounds, so the ratios come first. */
static void put_timing(json_object *column, struct timing *timing)
{
	put_number(column, "rounds", timing->rounds.count);
	put_number(column, "samples", timing->samples.count);
	put_number(column, "median_ns", series_quantile(&timing->rounds, 0.5));
	put_number(column, "p99_ns", series_quantile(&timing->samples, 0.99));
	series_clear(&timing->rounds);
	series_clear(&timing->samples);
}

void take_times(const struct measure *measure, struct column *columns, unsigned int count)
{
	struct timing timings[MAX_COLUMNS] = {};
	long rounds = options.rounds;

	if (measure->most_rounds && rounds > measure->most_rounds)
		rounds = measure->most_rounds;
	for (unsigned int i = 0; i < count; i++)
		run_round(measure, columns[i].place, NULL);
	/* The order turns, so that no place always follows the same one. */
	for (long round = 0; round < rounds && !*failure; round++) {
		for (unsigned int turn = 0; turn < count; turn++) {
			unsigned int i = (round + turn) % count;

			run_round(measure, columns[i].place, &timings[i]);
		}
	}
	for (unsigned int i = 1; i < count && !measure->no_native; i++)
		put_ratio(columns[i].json, &timings[i], &timings[0]);
	for (unsigned int i = 0; i < count; i++)
		put_timing(columns[i].json, &timings[i]);
}

void take_flood(const struct measure *measure, json_object *row)
{
	struct place *place = place_ring(), *neighbour = place_neighbour();
	json_object *column = put_object(row, "ring");
	struct timing alone = {}, beside = {};
	double requests = 0, elapsed = 0;

	place_ask(place, "start %s", measure->name);
	place_ask(neighbour, "start " FLOODERS);
	run_round(measure, place, NULL);
	for (long round = 0; round < options.rounds && !*failure; round++) {
		run_round(measure, place, &alone);
		place_ask(neighbour, "begin");
		requests -= place_read(neighbour, "requests");
		elapsed -= now_ns();
		run_round(measure, place, &beside);
		requests += place_read(neighbour, "requests");
		elapsed += now_ns();
		place_ask(neighbour, "end");
		sleep_ms(ASLEEP_MS);
	}
	if (!requests)
		fail("the neighbour sent nothing while the call was timed");
	place_stop(neighbour);
	place_stop(place);
	put_number(put_object(row, "figures"), "neighbour_requests_per_s",
		   requests / elapsed * 1000 * MS);
	put_ratio(column, &beside, &alone);
	put_timing(column, &beside);
	put_timing(put_object(row, "alone"), &alone);
}
