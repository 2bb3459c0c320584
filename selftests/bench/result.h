/* SPDX-License-Identifier: GPL-2.0 */
/* The steps that fill in a measure's row of the results, and the table that is made of those. */
#ifndef BENCH_RESULT_H
#define BENCH_RESULT_H

#include <json-c/json.h>

#include "measure.h"
#include "place.h"

#define RESULT_FORMAT 1

/* A place, and its member of the row. The first is the baseline, if there is one. */
struct column {
	struct place *place;
	json_object *json;
};

#define MAX_COLUMNS 3

/* times.c */
void take_times(const struct measure *measure, struct column *columns, unsigned int count);
void take_flood(const struct measure *measure, json_object *row);

/* Fires @count events at a place that listens, and adds the time that each took to wake it. */
void time_events(struct place *place, unsigned int count, struct series *samples);

/* counts.c */
void take_counts(const struct measure *measure, struct column *columns, unsigned int count);
void take_idle(const struct measure *measure, json_object *row);

/* report.c. A NaN is left out. */
void put_number(json_object *object, const char *key, double value);
void put_text(json_object *object, const char *key, const char *text);
json_object *put_object(json_object *object, const char *key);
json_object *results_create(void);
void results_merge(json_object *results, const char *path);
void results_print(json_object *results, bool json);

#endif
