/* SPDX-License-Identifier: GPL-2.0 */
/* Whatever would hang an unbind, or be hurt by one. */
#ifndef NVBROKER_HOLDER_H
#define NVBROKER_HOLDER_H

#include "pool.h"

/*
 * Adds to the array @holders a phrase for each holder of the function that it lacks. Only root
 * sees other users' processes.
 */
void holders_add(struct json_object *holders, const struct pool *pool, const char *address,
		 bool but_persistenced);
/* Joins them with commas. Returns NULL if there are none. */
char *holders_text(struct json_object *holders);

#endif
