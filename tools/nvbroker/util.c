// SPDX-License-Identifier: GPL-2.0
/* Error messages, strings and small text files. */
#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util.h"

/* gpu-run shares this file. */
#ifndef PROGRAM
#define PROGRAM	"nvbroker"
#endif

void *must(void *allocated)
{
	if (!allocated) {
		fputs(PROGRAM ": out of memory\n", stderr);
		exit(STATUS_FAILED);
	}
	return allocated;
}

char *vformat(const char *fmt, va_list ap)
{
	char *text;

	return must(vasprintf(&text, fmt, ap) < 0 ? NULL : text);
}

char *format(const char *fmt, ...)
{
	va_list ap;
	char *text;

	va_start(ap, fmt);
	text = vformat(fmt, ap);
	va_end(ap);
	return text;
}

void append(char **text, const char *fmt, ...)
{
	__autofree char *before = *text;
	__autofree char *more = NULL;
	va_list ap;

	va_start(ap, fmt);
	more = vformat(fmt, ap);
	va_end(ap);
	*text = format("%s%s", before ?: "", more);
}

void *grow(void *array, size_t *count, size_t size)
{
	char *elements = must(reallocarray(*(void **)array, *count + 1, size));

	*(void **)array = elements;
	return memset(elements + (*count)++ * size, 0, size);
}

static const char *failing_path;
static unsigned int failing_line;

void fail_in_file(const char *path, unsigned int line)
{
	failing_path = path;
	failing_line = line;
}

enum status fail(enum status status, const char *fmt, ...)
{
	__autofree char *text = NULL;
	va_list ap;

	va_start(ap, fmt);
	text = vformat(fmt, ap);
	va_end(ap);

	if (failing_path) {
		__autofree char *cause = text;

		text = format("%s:%u: %s", failing_path, failing_line, cause + strspn(cause, "-"));
	}

	/* A name or a path must not be able to forge a line or steer the terminal. */
	fputs(PROGRAM ": ", stderr);
	for (const unsigned char *c = (unsigned char *)text; *c; c++) {
		if (*c < ' ' || *c == 0x7f)
			fprintf(stderr, "\\x%02x", *c);
		else
			fputc(*c, stderr);
	}
	fputc('\n', stderr);
	return status;
}

/* Like strerror(), with the remedy for the commonest mistake. */
const char *explain(int error)
{
	if ((error == EACCES || error == EPERM) && geteuid())
		return "Permission denied; run this command as root";
	return strerror(error);
}

char *trimmed(const char *text)
{
	size_t len;

	while (isspace((unsigned char)*text))
		text++;
	len = strlen(text);
	while (len && isspace((unsigned char)text[len - 1]))
		len--;
	return must(strndup(text, len));
}

void free_indirect(void *pointer)
{
	free(*(void **)pointer);
}

bool starts_with(const char *text, const char *prefix)
{
	return !strncmp(text, prefix, strlen(prefix));
}

bool is_digits(const char *text)
{
	return *text && !text[strspn(text, "0123456789")];
}

void set_text(char *to, size_t size, const char *text)
{
	snprintf(to, size, "%s", text);
}

char *read_text(const char *path)
{
	FILE *file = fopen(path, "re");
	char *text = NULL;
	size_t room = 0;
	ssize_t len;
	int error;

	if (!file)
		return NULL;
	len = getdelim(&text, &room, '\0', file);
	error = ferror(file) ? errno : 0;
	fclose(file);

	if (len <= 0 || error) {
		free(text);
		errno = error;
		return error ? NULL : must(strdup(""));
	}
	if (text[len - 1] == '\n')
		text[len - 1] = '\0';
	return text;
}
