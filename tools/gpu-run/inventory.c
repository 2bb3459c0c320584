// SPDX-License-Identifier: GPL-2.0
/* gpu-run --list and --prune. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#include "cache.h"

#define SHORT_DIGEST	12
#define LEAST_DIGITS	4

struct entry {
	char *digest;
	struct words names;
	struct words records;	/* the file of each name */
	bool doomed;
};

struct inventory {
	struct entry *entries;
	size_t count;
};

#define for_each_entry(e, inventory)	for_each_in(e, (inventory)->entries, (inventory)->count)

static void take_inventory(struct inventory *inventory)
{
	__autowords struct words images = { }, records = { };

	cache_entries("images", &images);
	for_each_word(image, &images) {
		__autofree char *digest = format(DIGEST_PREFIX "%s", basename(*image));
		struct entry *entry;

		if (!is_digest(digest))
			continue;
		entry = grow(&inventory->entries, &inventory->count, sizeof(*entry));
		entry->digest = must(strdup(digest));
	}
	cache_entries("names", &records);
	for_each_word(path, &records) {
		__autoput struct json_object *record = json_load(*path);

		for_each_entry(entry, inventory) {
			if (strcmp(json_text(record, "digest") ?: "", entry->digest))
				continue;
			words_add(&entry->names, json_text(record, "name") ?: "");
			words_add(&entry->records, *path);
		}
	}
}

static const char *digits_of(const char *digest)
{
	return digest + (starts_with(digest, DIGEST_PREFIX) ? strlen(DIGEST_PREFIX) : 0);
}

static uint64_t number(struct json_object *object, const char *key)
{
	return json_object_get_uint64(json_field(object, key, json_type_int));
}

static void describe(const struct entry *entry, struct json_object *row)
{
	__autofree char *path = cache_image_path(entry->digest, "/image.json");
	__autoput struct json_object *settings = json_load(path);

	json_set_text(row, "digest", entry->digest);
	json_set_words(row, "names", &entry->names);
	json_set_known(row, "size", settings, number(settings, "size"));
	json_set_known(row, "pulled", settings, number(settings, "pulled"));
}

static void add_line(struct libscols_table *table, struct json_object *row)
{
	struct libscols_line *line = must(scols_table_new_line(table, NULL));
	__autofree char *digest = format("%.*s", SHORT_DIGEST, digits_of(json_text(row, "digest")));
	__autofree char *size = format("%.1fM", (double)number(row, "size") / MIB);
	__autofree char *names = words_cell(row, "names");
	time_t pulled = number(row, "pulled");
	char date[32] = "damaged";
	struct tm tm;

	if (pulled && localtime_r(&pulled, &tm))
		strftime(date, sizeof(date), "%F %R", &tm);
	table_set(line, 0, digest);
	table_set(line, 1, size);
	table_set(line, 2, date);
	table_set(line, 3, names);
}

enum status cache_list(bool json)
{
	static const char *const headings[] = { "DIGEST", "SIZE", "PULLED", "NAMES" };
	__autoput struct json_object *rows = must(json_object_new_array());
	static struct inventory inventory;
	struct libscols_table *table;
	struct json_object *row;

	take_inventory(&inventory);
	for_each_entry(entry, &inventory)
		describe(entry, json_append_object(rows));
	if (json) {
		print_json(rows);
		return STATUS_OK;
	}
	table = must(scols_new_table());
	for (size_t i = 0; i < ARRAY_SIZE(headings); i++)
		must(scols_table_new_column(table, headings[i], 0, i == 1 ? SCOLS_FL_RIGHT : 0));
	for_each_json(row, rows)
		add_line(table, row);
	return print_table(table);
}

static enum status doom(struct inventory *inventory, const char *typed)
{
	struct reference reference;
	struct entry *found = NULL;
	const char *digits;

	if (reference_parse(&reference, typed))
		return STATUS_USAGE;
	for_each_entry(entry, inventory) {
		if (words_have(&entry->names, reference.name)) {
			entry->doomed = true;
			return STATUS_OK;
		}
	}
	digits = digits_of(reference.digest ?: typed);
	for_each_entry(entry, inventory) {
		if (strlen(digits) < LEAST_DIGITS || !starts_with(digits_of(entry->digest), digits))
			continue;
		if (found)
			return fail(STATUS_USAGE, "several digests start with %s", digits);
		found = entry;
	}
	if (!found)
		return fail(STATUS_NOT_FOUND, "%s is not in the cache; see 'gpu-run --list'",
			    typed);
	found->doomed = true;
	return STATUS_OK;
}

/* Returns STATUS_IN_USE, with no message, if a run holds it. */
static enum status evict(const struct entry *entry)
{
	__cleanup(scratch_drop) struct scratch bin = { };
	__autofree char *settings = cache_image_path(entry->digest, "/image.json");
	__autofree char *path = cache_image_path(entry->digest, "");
	enum status status = scratch_take(&bin, entry->digest, true);
	int lock;

	if (status)
		return status;
	lock = lock_file(settings, O_CREAT, LOCK_EX | LOCK_NB);
	if (lock < 0 && errno == EWOULDBLOCK)
		return STATUS_IN_USE;
	if (lock < 0)
		return errno == ENOENT ? STATUS_OK : failed_to("lock", settings);
	if (rename(path, bin.path))
		status = failed_to("remove", path);
	close(lock);
	if (status)
		return status;
	for_each_word(record, &entry->records)
		unlink(*record);
	return remove_tree(bin.path);
}

enum status cache_prune(const struct words *images, bool quiet)
{
	static struct inventory inventory;
	enum status result = STATUS_OK;

	take_inventory(&inventory);
	for_each_word(image, images)
		if (doom(&inventory, *image))
			return STATUS_FAILED;
	scratch_sweep();
	for_each_entry(entry, &inventory) {
		enum status status;

		if (images->count && !entry->doomed)
			continue;
		status = evict(entry);
		if (!status && !quiet)
			puts(entry->digest);
		if (status == STATUS_IN_USE)
			notice("%.*s is in use, and stays", SHORT_DIGEST, digits_of(entry->digest));
		if (status != STATUS_IN_USE || entry->doomed)
			result = result ?: status;
	}
	return result;
}
