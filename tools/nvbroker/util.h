/* SPDX-License-Identifier: GPL-2.0 */
/* Exit statuses, error messages and the small helpers that every file uses. */
#ifndef NVBROKER_UTIL_H
#define NVBROKER_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define __printf(f, a)	__attribute((format(printf, f, a)))
#define __cleanup(fn)	__attribute((cleanup(fn)))
#define __autofree	__cleanup(free_indirect)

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
};

/* Prints one line on standard error, and returns @status. */
__printf(2, 3) enum status fail(enum status status, const char *fmt, ...);
const char *explain(int error);

/* These end the program when memory runs out. */
void *must(void *allocated);
__printf(1, 2) char *format(const char *fmt, ...);
char *trimmed(const char *text);

void free_indirect(void *pointer);
bool starts_with(const char *text, const char *prefix);

/* Returns the file's text without its last newline, or NULL with errno set. */
char *read_text(const char *path);

#endif
