/* SPDX-License-Identifier: GPL-2.0 */
/* The user that runs a VM's VMM, and so must be able to open the VM's files. */
#ifndef NVBROKER_OWNER_H
#define NVBROKER_OWNER_H

#include "command.h"

/* USER[:GROUP], by name or number. Names stay names, and are looked up by owner_apply(). */
enum status value_owner(const struct cli_option *option, const char *text, char **value);

/* Gives an enabled VM's windows, socket and RAM file to @owner, unless that is NULL. */
enum status owner_apply(const char *name, const char *owner);

/* Gives one device node to @owner, likewise. */
enum status owner_give_node(const char *name, const char *path, const char *owner);

#endif
