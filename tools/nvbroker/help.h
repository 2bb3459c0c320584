/* SPDX-License-Identifier: GPL-2.0 */
/* What nvbroker says about itself. */
#ifndef NVBROKER_HELP_H
#define NVBROKER_HELP_H

#include <stdio.h>

#include "command.h"

/* Lists the commands whose first word is @family, or all if that is NULL. */
void help_overview(FILE *out, const char *family);
void help_command(const struct command *command);
/* Every command and exit status, for the makers of manual pages and shell completion. */
void help_json(void);

#endif
