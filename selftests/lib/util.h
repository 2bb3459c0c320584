/* SPDX-License-Identifier: GPL-2.0 */
/* Small things that all the test programs need: patterns, waits and child processes. */
#ifndef SELFTESTS_UTIL_H
#define SELFTESTS_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include <kselftest.h>

#define KIB	1024UL
#define MIB	(1024 * KIB)
#define GIB	(1024 * MIB)
#define TIB	(1024 * GIB)
#define PAGE	(4 * KIB)

/* How long to wait for something that must happen. Emulated machines are slow. */
#define PATIENCE_MS 30000

/* How long to watch for something that must not happen. */
#define QUIET_MS 300

/* Evaluates to true as soon as @condition does, or to false after PATIENCE_MS. */
#define eventually(condition) ({					\
	long __deadline = now_ms() + PATIENCE_MS;			\
	bool __met;							\
									\
	for (;;) {							\
		__met = (condition);					\
		if (__met || now_ms() > __deadline)			\
			break;						\
		sleep_ms(10);						\
	}								\
	__met;								\
})

/* Runs @expression in a child, which exits with its value. Evaluates to the child's pid. */
#define spawn(expression) ({						\
	pid_t __pid = fork();						\
									\
	if (!__pid)							\
		_exit(expression);					\
	__pid;								\
})

/* Single accesses that the compiler may neither drop nor merge. */
#define peek(pointer)		__atomic_load_n(pointer, __ATOMIC_SEQ_CST)
#define poke(pointer, value)	__atomic_store_n(pointer, value, __ATOMIC_SEQ_CST)

long now_ms(void);
void sleep_ms(long ms);

/* The CPU time that this process has used. */
long cpu_ms(void);

bool in_guest(void);

/* Prints something that must be the same natively and in a guest; the suites compare. */
__printf(1, 2) void observe(const char *format, ...);

/* In a pattern every 8 bytes differ, and depend on @seed. Sizes are multiples of 8. */
void pattern_fill(void *buffer, size_t size, uint64_t seed);
bool pattern_holds(const void *buffer, size_t size, uint64_t seed);

/* Whether any page of @buffer still starts as pattern_fill() left it. */
bool pattern_lingers(const void *buffer, size_t size, uint64_t seed);

bool all_bytes_are(const void *buffer, size_t size, uint8_t value);

/* Private anonymous memory in small pages, or NULL. */
void *anon_map(size_t size);

/* The signal that one access raises, or 0. */
int signal_on_read(const void *address);
int signal_on_write(void *address);

/* Waits for a child. Returns its exit status, or 128 plus the signal that killed it. */
int reap(pid_t pid);

/* One byte over a pipe or socket, by which two processes take turns. */
bool tell(int fd);
bool hear(int fd);

bool send_fd(int socket, int fd);
int receive_fd(int socket);

/* Reads a small file as a string. Returns false if it cannot. */
bool read_text(const char *path, char *text, size_t size);

/* The number after @key at the start of a line of a file such as /proc/vmstat, or -1. */
long read_field(const char *path, const char *key);

#endif
