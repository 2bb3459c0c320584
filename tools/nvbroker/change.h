/* SPDX-License-Identifier: GPL-2.0 */
/* A change to one VM that happens whole or not at all, and the settings that it can make. */
#ifndef NVBROKER_CHANGE_H
#define NVBROKER_CHANGE_H

#include <signal.h>

#include "command.h"

/* Those that only a disabled VM can take, and those that any can. */
extern const struct cli_option fixed_settings[];
extern const struct cli_option live_settings[];

struct change {
	const char *name;
	bool made_vm;
	const char *made_file;
	sigset_t held;
};

/* From here to change_end(), a signal that would end the program waits. */
void change_begin(struct change *change, const char *name);
enum status change_create_vm(struct change *change);
enum status change_settings(struct change *change, const struct arguments *args);
/* Fails if a signal is waiting. */
enum status change_check_signals(struct change *change);
/* Undoes the change unless @status is STATUS_OK, and returns @status. */
enum status change_end(struct change *change, enum status status);

#endif
