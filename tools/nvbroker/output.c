// SPDX-License-Identifier: GPL-2.0
/* Prints JSON, tables and shell words, so that a path stays text in each. */
#include <stdio.h>
#include <string.h>

#include "output.h"

#define SHELL_SAFE "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=,./:@%"

const struct cli_option output_options[] = {
	{ .name = "json", .help = "print JSON" },
	{ }
};

void json_put_indirect(struct json_object **json)
{
	json_object_put(*json);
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
