/* SPDX-License-Identifier: GPL-2.0 */
/* Starting and stopping a stored VM. Each takes its own locks. */
#ifndef NVBROKER_START_H
#define NVBROKER_START_H

#include "util.h"

/* Both succeed if the VM is that way already. @window, in bytes, may be NULL. */
enum status stored_start(const char *name, const char *window);
enum status stored_stop(const char *name);
/* Fails, saying that it cannot be done, if the VM is running. */
enum status stored_check_stopped(const char *name, const char *action);

#endif
