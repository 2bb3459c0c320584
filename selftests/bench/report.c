// SPDX-License-Identifier: GPL-2.0
/* The results, as JSON and as tables. */
#include <err.h>
#include <math.h>

#include "result.h"

static const struct {
	const char *key, *title;
} count_columns[] = {
	{ "exits", "exits" }, { "wakeups", "wake-ups" }, { "broker_allocations", "host allocs" },
	{ "allocations", "guest allocs" }, { "window_faults", "faults" },
	{ "round_trips", "round trips" }, { "packets_to_host", "vsock in" },
	{ "packets_to_guest", "vsock out" },
};

void put_number(json_object *object, const char *key, double value)
{
	char text[64];

	if (!isfinite(value))
		return;
	snprintf(text, sizeof(text), value > -1000 && value < 1000 ? "%.4g" : "%.0f", value);
	json_object_object_add(object, key, json_object_new_double_s(value, text));
}

void put_text(json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key, json_object_new_string(text));
}

json_object *put_object(json_object *object, const char *key)
{
	json_object *member = json_object_new_object();

	json_object_object_add(object, key, member);
	return member;
}

static json_object *get(json_object *object, const char *key)
{
	return json_object_object_get(object, key);
}

static double number(json_object *object, const char *key)
{
	return get(object, key) ? json_object_get_double(get(object, key)) : NAN;
}

static const char *text(json_object *object, const char *key)
{
	return json_object_get_string(get(object, key)) ?: "";
}

#define for_each_item(item, array)						\
	for (size_t __i = 0; (item = json_object_array_get_idx(array, __i)); __i++)

json_object *results_create(void)
{
	json_object *results = json_object_new_object();

	put_number(results, "format", RESULT_FORMAT);
	json_object_object_add(results, "machines", json_object_new_array());
	json_object_object_add(results, "measures", json_object_new_array());
	return results;
}

static size_t rank(json_object *row)
{
	const struct measure *measure = measure_find(text(row, "name"));

	return measure ? measure - measures : SIZE_MAX;
}

static int compare_rows(const void *a, const void *b)
{
	size_t left = rank(*(json_object **)a), right = rank(*(json_object **)b);

	return (left > right) - (left < right);
}

void results_merge(json_object *results, const char *path)
{
	static const char *const lists[] = { "machines", "measures" };
	json_object *other, *item;

	if (access(path, R_OK))
		err(1, "%s", path);
	other = json_object_from_file(path);
	if (number(other, "format") != RESULT_FORMAT)
		errx(1, "%s does not hold the benchmark's JSON in format %d", path, RESULT_FORMAT);
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		if (!json_object_is_type(get(other, lists[i]), json_type_array))
			errx(1, "%s has no list of %s", path, lists[i]);
		for_each_item(item, get(other, lists[i]))
			json_object_array_add(get(results, lists[i]), json_object_get(item));
	}
	json_object_put(other);
	json_object_array_sort(get(results, "measures"), compare_rows);
}

static int decimals(double value)
{
	return value >= 100 || !value ? 0 : value >= 10 ? 1 : 2;
}

static void print_number(int width, double value)
{
	if (isnan(value))
		printf(" %*s", width, "-");
	else
		printf(" %*.*f", width, decimals(value), value);
}

static void print_timing(json_object *column, bool has_ratio)
{
	json_object *ratio = get(column, "ratio");
	double low = number(ratio, "q1"), high = number(ratio, "q3");
	char spread[64] = "";

	printf(" |");
	print_number(8, number(column, "median_ns") / 1000);
	print_number(8, number(column, "p99_ns") / 1000);
	if (!has_ratio)
		return;
	print_number(6, number(ratio, "median"));
	if (ratio)
		snprintf(spread, sizeof(spread), "%.*f-%.*f", decimals(low), low, decimals(high),
			 high);
	printf(" %9s", spread);
}

static void print_times(json_object *rows)
{
	bool first = true;
	json_object *row;

	for_each_item(row, rows) {
		double ratio = number(get(get(row, "ring"), "ratio"), "median");
		double goal = number(row, "goal");

		if (!get(get(row, "ring"), "median_ns"))
			continue;
		if (first) {
			printf("\nTimes in microseconds; a spread is the ratio's quartiles\n");
			printf("%-21s | %-17s | %-34s | %-34s |\n", "", "native", "ring", "vsock");
			printf("%-14s %-6s | %8s %8s", "measure", "driver", "median", "p99");
			for (int i = 0; i < 2; i++)
				printf(" | %8s %8s %6s %9s", "median", "p99", "ratio", "spread");
			printf(" | goal\n");
		}
		first = false;
		printf("%-14s %-6s", text(row, "name"), text(row, "driver"));
		print_timing(get(row, "native") ?: get(row, "alone"), false);
		print_timing(get(row, "ring"), true);
		print_timing(get(row, "vsock"), true);
		printf(" |");
		if (!isnan(goal))
			printf(" %g %s", goal, ratio <= goal ? "met" : "missed");
		putchar('\n');
	}
}

static void print_counts(json_object *rows, const char *transport)
{
	bool first = true;
	json_object *row;

	for_each_item(row, rows) {
		double ioctls = number(get(get(row, "native"), "counts"), "ioctls");
		const struct measure *measure = measure_find(text(row, "name"));
		json_object *counts = get(get(row, transport), "counts");

		if (!counts)
			continue;
		if (first) {
			printf("\nCounts for each operation: %s\n%-14s %-6s", transport, "measure",
			       "driver");
			for (size_t i = 0; i < ARRAY_SIZE(count_columns); i++)
				printf(" %12s", count_columns[i].title);
			printf(" native ioctls\n");
		}
		first = false;
		printf("%-14s %-6s", text(row, "name"), text(row, "driver"));
		for (size_t i = 0; i < ARRAY_SIZE(count_columns); i++)
			print_number(12, number(counts, count_columns[i].key));
		print_number(13, ioctls);
		if (measure && measure->saves_requests && !isnan(ioctls))
			printf("  goal, fewer requests than that: %s",
			       number(counts, "requests") < ioctls ? "met" : "missed");
		putchar('\n');
	}
}

static void print_notes(json_object *rows)
{
	json_object *row;

	putchar('\n');
	for_each_item(row, rows) {
		printf("%-14s %s\n", text(row, "name"), text(row, "what"));
		if (json_object_is_type(get(row, "figures"), json_type_object)) {
			json_object_object_foreach(get(row, "figures"), key, value)
				printf("%16s %s: %s (%s)\n", "", key, json_object_get_string(value),
				       text(row, "driver"));
		}
		if (get(row, "skipped"))
			printf("%16s SKIPPED: %s\n", "", text(row, "skipped"));
		if (get(row, "error"))
			printf("%16s FAILED: %s\n", "", text(row, "error"));
	}
}

void results_print(json_object *results, bool json)
{
	json_object *rows = get(results, "measures"), *machine;

	if (json) {
		puts(json_object_to_json_string_ext(results, JSON_C_TO_STRING_PRETTY |
							     JSON_C_TO_STRING_SPACED |
							     JSON_C_TO_STRING_NOSLASHESCAPE));
		return;
	}
	for_each_item(machine, get(results, "machines"))
		printf("%s: %s; Linux %s on %s CPUs (%s); the broker's spin_us is %s\n",
		       text(machine, "driver"), text(machine, "driver_is"), text(machine, "kernel"),
		       text(machine, "cpus"), text(machine, "platform"), text(machine, "spin_us"));
	print_times(rows);
	print_counts(rows, "ring");
	print_counts(rows, "vsock");
	print_notes(rows);
}
