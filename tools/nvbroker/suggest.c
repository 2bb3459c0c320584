// SPDX-License-Identifier: GPL-2.0
/* Judges how close two names are by the slips of the finger that lie between them. */
#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "suggest.h"

#define MAX_LENGTH	80

static int same_letter(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* A slip adds, drops or changes a letter, or swaps two neighbours. */
static size_t count_slips(const char *a, size_t a_len, const char *b, size_t b_len)
{
	unsigned char slips[MAX_LENGTH + 1][MAX_LENGTH + 1];

	for (size_t i = 0; i <= a_len; i++) {
		for (size_t j = 0; j <= b_len; j++) {
			size_t least = i + j;

			if (i && j) {
				least = MIN(slips[i - 1][j], slips[i][j - 1]) + 1u;
				least = MIN(least, slips[i - 1][j - 1] +
						   (same_letter(a[i - 1], b[j - 1]) ? 0u : 1u));
			}
			if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
			    same_letter(a[i - 2], b[j - 1]))
				least = MIN(least, slips[i - 2][j - 2] + 1u);
			slips[i][j] = least;
		}
	}
	return slips[a_len][b_len];
}

static bool is_part(const char *typed, const char *name)
{
	const char *found = strcasestr(name, typed);

	return found && strlen(typed) >= (found == name ? 2 : 3);
}

void suggest(struct suggestion *suggestion, const char *name)
{
	size_t typed_len = strlen(suggestion->typed), len = strlen(name), distance, allowed;

	if (typed_len > MAX_LENGTH || len > MAX_LENGTH)
		return;
	distance = count_slips(suggestion->typed, typed_len, name, len);
	allowed = MIN(MAX(typed_len, len) / 3, 2u);

	/* A part of a name, such as "a100" or "pinned", counts for less than any near miss. */
	if (distance > allowed && !is_part(suggestion->typed, name))
		return;
	if (*suggestion->text && distance >= suggestion->distance)
		return;
	suggestion->distance = distance;
	snprintf(suggestion->text, sizeof(suggestion->text), "; did you mean '%s%s'?",
		 suggestion->prefix ?: "", name);
}

const char *suggestion_or(const struct suggestion *suggestion, const char *otherwise)
{
	return *suggestion->text ? suggestion->text : otherwise;
}
