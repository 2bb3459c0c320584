/* SPDX-License-Identifier: GPL-2.0 */
/* Exit statuses, error messages and the small helpers that every file uses. */
#ifndef NVBROKER_UTIL_H
#define NVBROKER_UTIL_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define __printf(f, a)	__attribute((format(printf, f, a)))
#define __cleanup(fn)	__attribute((cleanup(fn)))
#define __autofree	__cleanup(free_indirect)
#define __noreturn	__attribute((noreturn))

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#endif
#define for_each_in(item, array, count) \
	for (typeof(*(array)) *item = (array); item != (array) + (count); item++)
/* Cuts what does not fit. */
#define SET_TEXT(array, text)	set_text(array, sizeof(array), text)

#define MIB		(UINT64_C(1) << 20)
#define GIB		(UINT64_C(1) << 30)

/*
 * A function that returns one of these has already said why, unless it is
 * STATUS_OK. Scripts depend on the numbers.
 */
enum status {
	STATUS_OK = 0,
	STATUS_FAILED = 1,
	STATUS_USAGE = 2,
	STATUS_NOT_FOUND = 3,
	STATUS_EXISTS = 4,
	STATUS_DIFFERENT = 5,
	STATUS_NO_ROOM = 6,
	STATUS_IN_USE = 7,
	STATUS_REFUSED = 8,
};

/* Prints one line on standard error, and returns @status. */
__printf(2, 3) enum status fail(enum status status, const char *fmt, ...);
/* Until @path is NULL again, an error about "--key" is one about that line of that file. */
void fail_in_file(const char *path, unsigned int line);
/* Like fail(), for what the user should know of a command that succeeds. */
#define notice(...)	((void)fail(STATUS_OK, __VA_ARGS__))
const char *explain(int error);

/* These end the program when memory runs out. */
void *must(void *allocated);
__printf(1, 2) char *format(const char *fmt, ...);
__printf(1, 0) char *vformat(const char *fmt, va_list ap);
/* *@text is NULL, or allocated. */
__printf(2, 3) void append(char **text, const char *fmt, ...);
char *trimmed(const char *text);
/* Adds a zeroed element to the allocated array that @array points to, and returns it. */
void *grow(void *array, size_t *count, size_t size);

void free_indirect(void *pointer);
bool starts_with(const char *text, const char *prefix);
bool is_digits(const char *text);
void set_text(char *to, size_t size, const char *text);

/* Returns the file's text without its last newline, or NULL with errno set. */
char *read_text(const char *path);

#endif
