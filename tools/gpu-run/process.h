/* SPDX-License-Identifier: GPL-2.0 */
/* The programs that prepare a root, and the signals that cut that work short. */
#ifndef GPU_RUN_PROCESS_H
#define GPU_RUN_PROCESS_H

#include "words.h"

/*
 * After this, a signal that would end gpu-run ends the running tool instead, so that what
 * was half made can be removed. interruption() is then its number, and otherwise 0.
 */
void catch_interruptions(void);
int interruption(void);
/* Ends gpu-run as that signal would, but leaves no core file. */
__noreturn void die_of(int number);

struct tool {
	const char *const *argv;
	const char *output;	/* a new file for its output, or NULL for our standard error */
	bool as_owner;		/* it may read and write the user's files, whatever their modes */
};

/* If it fails, and not by an interruption, says that we cannot @verb @what. */
enum status run_tool(const struct tool *tool, const char *verb, const char *what);
/* Returns only after saying why not. */
void become_tool(const char *const *argv);

/* Makes the calling process root in a new user namespace, with mounts of its own. */
enum status enter_namespaces(void);

#endif
