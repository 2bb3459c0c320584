/* SPDX-License-Identifier: GPL-2.0 */
/* A change to one VM that happens whole or not at all, and the settings that it can make. */
#ifndef NVBROKER_CHANGE_H
#define NVBROKER_CHANGE_H

#include <signal.h>

#include "command.h"

/* Those that only a disabled VM can take, and those that any can. */
extern const struct cli_option fixed_settings[];
extern const struct cli_option live_settings[];

/* All the values of an option that is a list, or else its last; allocated, or NULL. */
char *setting_value(const struct arguments *args, const struct cli_option *option);

struct change {
	const char *name;
	bool made_vm;
	const char *made_file;
	sigset_t held;
};

/* From here to change_end(), a signal that would end the program waits. */
void change_begin(struct change *change, const char *name);
enum status change_settings(struct change *change, const struct arguments *args);
/* Undoes the change unless @status is STATUS_OK, and returns @status. */
enum status change_end(struct change *change, enum status status);

/* Checks the name, and that there is one vsock address. */
enum status change_check_new_vm(const struct arguments *args);
/* Makes and enables a VM, as one change. @approve, if given, can still refuse it then. */
enum status change_add_vm(const char *name, const struct arguments *settings,
			  enum status (*approve)(const char *name, void *data), void *data);

#endif
