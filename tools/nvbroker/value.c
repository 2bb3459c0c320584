// SPDX-License-Identifier: GPL-2.0
/* Checks the form of an option's value. What a VM may be set to is the module's decision. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "size.h"
#include "suggest.h"
#include "value.h"

#define MAX_SIZE_LIMIT	(UINT64_C(1) << 48)
#define MAX_LIST_SIZE	1300

static enum status bad_value(const struct cli_option *option, const char *text, const char *why)
{
	return fail(STATUS_USAGE, "--%s: '%s' %s", option->name, text, why);
}

enum status value_choice(const struct cli_option *option, const char *text, char **value)
{
	__autofree char *choices = must(strdup(option->value));
	__autofree char *word = trimmed(text);
	struct suggestion guess = { .typed = word };
	char *rest = choices, *choice;

	while ((choice = strsep(&rest, "|"))) {
		if (!strcasecmp(word, choice)) {
			*value = must(strdup(choice));
			return STATUS_OK;
		}
		suggest(&guess, choice);
	}
	return fail(STATUS_USAGE, "--%s: '%s' is not one of: %s%s", option->name, text,
		    option->value, guess.text);
}

enum status value_number(const struct cli_option *option, const char *text, char **value)
{
	__autofree char *word = trimmed(text);
	char *end;
	unsigned long long number = strtoull(word, &end, 10);

	if (!isdigit((unsigned char)*word) || *end || !number || number > UINT32_MAX)
		return bad_value(option, text, "is not a whole number from 1 to 4294967295");
	*value = format("%llu", number);
	return STATUS_OK;
}

enum status value_size(const struct cli_option *option, const char *text, char **value)
{
	__autofree char *word = trimmed(text);
	uint64_t bytes;
	const char *why = size_parse(word, &bytes);

	if (why)
		return bad_value(option, text, why);
	*value = format("%" PRIu64, bytes);
	return STATUS_OK;
}

enum status value_memory(const struct cli_option *option, const char *text, char **value)
{
	enum status status = value_size(option, text, value);
	uint64_t bytes = status ? 0 : strtoull(*value, NULL, 10);

	if (!status && (bytes < MIB || bytes > MAX_SIZE_LIMIT))
		return bad_value(option, text, "is not from 1M to 256T; write a size like 8G");
	return status;
}

char *value_as_typed(const struct cli_option *option, const char *value)
{
	if (strcmp(option->value, "SIZE") || !is_digits(value))
		return format("%s", value);
	return format("%s", size_format(strtoull(value, NULL, 10)).text);
}

/* The words of a limit that are not numbers, and 0, which other numbers may not be. */
static char *limit_word(const char *text)
{
	__autofree char *word = trimmed(text);

	if (!strcasecmp(word, "max") || !strcasecmp(word, "none") || !strcasecmp(word, "unlimited"))
		return format("max");
	if (!strcasecmp(word, "default"))
		return format("default");
	return strcmp(word, "0") ? NULL : format("0");
}

enum status value_size_limit(const struct cli_option *option, const char *text, char **value)
{
	enum status status;
	uint64_t bytes;

	*value = limit_word(text);
	status = *value ? STATUS_OK : value_size(option, text, value);
	bytes = status ? 0 : strtoull(*value, NULL, 10);
	if (bytes > MAX_SIZE_LIMIT)
		return bad_value(option, text, "is more than 256T; for no limit, give max");
	/* nvidia-smi and QEMU count in MiB. */
	if (bytes && bytes < MIB && is_digits(text))
		notice("--%s: note: %s is in bytes; if you meant MiB, write %sM", option->name,
		       text, text);
	return status;
}

enum status value_count_limit(const struct cli_option *option, const char *text, char **value)
{
	*value = limit_word(text);
	return *value ? STATUS_OK : value_number(option, text, value);
}

enum status value_list(const struct cli_option *option, const char *text, char **value)
{
	*value = trimmed(text);
	if (!**value || strlen(*value) > MAX_LIST_SIZE)
		return bad_value(option, text, "is empty or too long");
	return STATUS_OK;
}

/* Links are not resolved: /proc/PID/fd/N is a memfd's only name. */
enum status value_path(const struct cli_option *option, const char *text, char **value)
{
	__autofree char *cwd = NULL;

	if (!*text)
		return bad_value(option, text, "is not a path");
	/* The module would drop the blank, and so use another file. */
	if (isspace((unsigned char)text[strlen(text) - 1]) || strchr(text, '\n'))
		return bad_value(option, text,
				 "ends in a blank or has a line break; use another name");

	if (*text == '/') {
		*value = must(strdup(text));
	} else {
		cwd = getcwd(NULL, 0);
		if (!cwd)
			return fail(STATUS_FAILED,
				    "--%s: no current directory: %s; give an absolute path",
				    option->name, explain(errno));
		*value = format("%s/%s", strcmp(cwd, "/") ? cwd : "", text);
	}

	/* A configfs file holds one page, with the newline and a NUL. */
	if (strlen(*value) > PATH_MAX - 2)
		return fail(STATUS_USAGE, "--%s: the path is longer than %d bytes", option->name,
			    PATH_MAX - 2);
	return STATUS_OK;
}
