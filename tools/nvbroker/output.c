// SPDX-License-Identifier: GPL-2.0
/* Prints JSON, tables and shell words, so that a path stays text in each. */
#include <stdio.h>
#include <string.h>

#include "output.h"
#include "size.h"

#define SHELL_SAFE "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=,./:@%"

const struct cli_option output_options[] = {
	{ .name = "json", .help = "print JSON" },
	{ }
};

void json_put_indirect(struct json_object **json)
{
	json_object_put(*json);
}

void json_set_text(struct json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key,
			       text && *text ? must(json_object_new_string(text)) : NULL);
}

void json_set_known(struct json_object *object, const char *key, bool known, uint64_t number)
{
	json_object_object_add(object, key, known ? must(json_object_new_uint64(number)) : NULL);
}

void json_set_number(struct json_object *object, const char *key, uint64_t number)
{
	json_set_known(object, key, true, number);
}

void json_set_flag(struct json_object *object, const char *key, bool flag)
{
	json_object_object_add(object, key, must(json_object_new_boolean(flag)));
}

struct json_object *json_set_array(struct json_object *object, const char *key)
{
	struct json_object *array = must(json_object_new_array());

	json_object_object_add(object, key, array);
	return array;
}

struct json_object *json_append_object(struct json_object *array)
{
	struct json_object *object = must(json_object_new_object());

	json_object_array_add(array, object);
	return object;
}

void json_append_text(struct json_object *array, const char *text)
{
	json_object_array_add(array, must(json_object_new_string(text)));
}

/* The length of the character at @text, or 0 if it is not UTF-8. */
static size_t utf8_length(const char *text)
{
	static const uint32_t least[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	const unsigned char *c = (const unsigned char *)text;
	size_t len = *c >= 0xf0 ? 4 : *c >= 0xe0 ? 3 : 2;
	uint32_t code = *c & (0xff >> len);

	if (*c < 0xc0)
		return *c < 0x80;
	for (size_t i = 1; i < len; i++) {
		if ((c[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (c[i] & 0x3f);
	}
	if (code < least[len] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return 0;
	return len;
}

bool is_utf8(const char *text)
{
	while (*text && utf8_length(text))
		text += utf8_length(text);
	return !*text;
}

void print_json(struct json_object *json)
{
	int flags = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED |
		    JSON_C_TO_STRING_NOSLASHESCAPE;
	const char *text = must((char *)json_object_to_json_string_ext(json, flags));

	/* json-c passes any byte through, and one odd path would spoil the whole document. */
	while (*text) {
		size_t len = utf8_length(text);

		if (len)
			fwrite(text, 1, len, stdout);
		else
			fputs("\\ufffd", stdout);
		text += len ?: 1;
	}
	putchar('\n');
}

static void print_shell_word(const char *word)
{
	if (*word && !word[strspn(word, SHELL_SAFE)]) {
		fputs(word, stdout);
		return;
	}
	putchar('\'');
	for (; *word; word++) {
		if (*word == '\'')
			fputs("'\\''", stdout);
		else
			putchar(*word);
	}
	putchar('\'');
}

void print_shell_words(struct json_object *words)
{
	for (size_t i = 0; i < json_object_array_length(words); i++) {
		if (i)
			putchar(' ');
		print_shell_word(json_object_get_string(json_object_array_get_idx(words, i)));
	}
	putchar('\n');
}

void table_set(struct libscols_line *line, size_t column, const char *text)
{
	must(scols_line_set_data(line, column, text ?: "-") ? NULL : line);
}

enum status print_table(struct libscols_table *table)
{
	int error = scols_print_table(table);

	scols_unref_table(table);
	if (error)
		return fail(STATUS_FAILED, "cannot print the table: %s", strerror(-error));
	return STATUS_OK;
}

static char *plain_cell(struct json_object *row, const char *key)
{
	struct json_object *field = json_object_object_get(row, key);

	return field ? format("%s", json_object_get_string(field)) : NULL;
}

char *bytes_cell(struct json_object *row, const char *key)
{
	struct json_object *bytes = json_object_object_get(row, key);

	return bytes ? format("%s", size_format(json_object_get_uint64(bytes)).text) : NULL;
}

char *count_cell(struct json_object *row, const char *key)
{
	return format("%zu", json_object_array_length(json_object_object_get(row, key)));
}

char *words_cell(struct json_object *row, const char *key)
{
	struct json_object *word, *words = json_object_object_get(row, key);
	char *text = NULL;

	for_each_json(word, words)
		append(&text, "%s%s", text ? "," : "", json_object_get_string(word));
	return text;
}

enum status print_listing(const struct arguments *args, const struct listing_column *columns,
			  struct json_object *rows)
{
	const struct listing_column *column;
	struct libscols_table *table;
	struct json_object *row;

	if (argument(args, "json")) {
		print_json(rows);
		return STATUS_OK;
	}

	table = must(scols_new_table());
	for (column = columns; column->heading; column++)
		must(scols_table_new_column(table, column->heading, 0, column->flags));
	for_each_json(row, rows) {
		struct libscols_line *line = must(scols_table_new_line(table, NULL));

		for (column = columns; column->heading; column++) {
			__autofree char *text = (column->cell ?: plain_cell)(row, column->key);

			table_set(line, column - columns, text);
		}
	}
	return print_table(table);
}
