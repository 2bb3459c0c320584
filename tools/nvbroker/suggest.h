/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the name that a mistyped one was meant to be. */
#ifndef NVBROKER_SUGGEST_H
#define NVBROKER_SUGGEST_H

#include <stddef.h>

/* Set @typed and, if the names are shown with one, @prefix; then offer each name. */
struct suggestion {
	const char *typed;
	const char *prefix;
	size_t distance;
	/* "; did you mean 'NAME'?", to end a message with. Empty while no name is close. */
	char text[112];
};

void suggest(struct suggestion *suggestion, const char *name);
/* The suggestion's text, or @otherwise if it has none. */
const char *suggestion_or(const struct suggestion *suggestion, const char *otherwise);

#endif
