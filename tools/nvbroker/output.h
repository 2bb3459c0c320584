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

/* Prints an array of strings as one line that a shell splits back into them. */
void print_shell_words(struct json_object *words);

/* A cell whose text is NULL shows "-". */
void table_set(struct libscols_line *line, size_t column, const char *text);
/* Also frees the table. */
enum status print_table(struct libscols_table *table);

#endif
