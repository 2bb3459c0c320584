/* SPDX-License-Identifier: GPL-2.0 */
/* Output for programs (JSON), for people (tables) and for a shell (quoted words). */
#ifndef NVBROKER_OUTPUT_H
#define NVBROKER_OUTPUT_H

#include <json.h>
#include <libsmartcols.h>

#include "command.h"

#define __autoput	__cleanup(json_put_indirect)

/* Just --json. */
extern const struct cli_option output_options[];

void json_put_indirect(struct json_object **json);
void print_json(struct json_object *json);
bool is_utf8(const char *text);

/* These set a field of @object. A text that is NULL or empty becomes null. */
void json_set_text(struct json_object *object, const char *key, const char *text);
void json_set_number(struct json_object *object, const char *key, uint64_t number);
void json_set_known(struct json_object *object, const char *key, bool known, uint64_t number);
void json_set_flag(struct json_object *object, const char *key, bool flag);
/* These return the new, empty value. */
struct json_object *json_set_array(struct json_object *object, const char *key);
struct json_object *json_append_object(struct json_object *array);
void json_append_text(struct json_object *array, const char *text);

#define for_each_json(item, array)						\
	for (size_t item##_at = 0; item##_at < json_object_array_length(array) &&	\
	     ((item) = json_object_array_get_idx(array, item##_at)); item##_at++)

/* One column of a listing. A table of these ends with an empty one. */
struct listing_column {
	const char *heading;
	const char *key;
	/* Returns an allocated text, or NULL for "-". Without it the field is shown as it is. */
	char *(*cell)(struct json_object *row, const char *key);
	int flags;
};

/* A number of bytes, the length of an array, and an array of strings. */
char *bytes_cell(struct json_object *row, const char *key);
char *count_cell(struct json_object *row, const char *key);
char *words_cell(struct json_object *row, const char *key);
/* Prints an array of objects: as it is if --json was given, and else as a table. */
enum status print_listing(const struct arguments *args, const struct listing_column *columns,
			  struct json_object *rows);

/* Prints an array of strings as one line that a shell splits back into them. */
void print_shell_words(struct json_object *words);

/* A cell whose text is NULL shows "-". */
void table_set(struct libscols_line *line, size_t column, const char *text);
/* Also frees the table. */
enum status print_table(struct libscols_table *table);

#endif
