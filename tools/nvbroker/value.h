/* SPDX-License-Identifier: GPL-2.0 */
/* The kinds of value that an option can take. Each gives its value in one plain form. */
#ifndef NVBROKER_VALUE_H
#define NVBROKER_VALUE_H

#include "command.h"

/* One of the words in @option->value. */
enum status value_choice(const struct cli_option *option, const char *text, char **value);
/* From 1 to UINT32_MAX, in decimal. */
enum status value_number(const struct cli_option *option, const char *text, char **value);
/* Bytes, in decimal. */
enum status value_size(const struct cli_option *option, const char *text, char **value);
/* The same, from 1M to 256T: an amount of video memory. */
enum status value_memory(const struct cli_option *option, const char *text, char **value);
/* These two are "max", "default", or a number from 0 that the module takes. */
enum status value_size_limit(const struct cli_option *option, const char *text, char **value);
enum status value_count_limit(const struct cli_option *option, const char *text, char **value);
/* Anything that is not blank. The values of a repeated option are joined by commas. */
enum status value_list(const struct cli_option *option, const char *text, char **value);
/* An absolute path. */
enum status value_path(const struct cli_option *option, const char *text, char **value);

/* An allocated copy of a checked value, with a size as a person would write it. */
char *value_as_typed(const struct cli_option *option, const char *value);

#endif
