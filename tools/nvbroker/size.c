// SPDX-License-Identifier: GPL-2.0
/* Parses and prints sizes, in integers alone, so that none is ever rounded. */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "size.h"

/* Keeps the digits, shifted by the largest unit, within 128 bits. */
#define MAX_DIGITS	24

static const char units[] = "KMGT";

/* Returns the unit's power of two, or -1. */
static int unit_shift(const char *unit)
{
	const char *letter;

	if (!*unit || !strcasecmp(unit, "B"))
		return 0;
	letter = strchr(units, toupper((unsigned char)*unit++));
	if (!letter || (*unit && strcasecmp(unit, "B") && strcasecmp(unit, "iB")))
		return -1;
	return 10 * (letter - units + 1);
}

bool size_is_unit(const char *word)
{
	return *word && unit_shift(word) >= 0;
}

const char *size_parse(const char *text, uint64_t *bytes)
{
	unsigned __int128 value = 0, divisor = 1;
	const char *point = NULL;
	int digits = 0, shift;

	for (; isdigit((unsigned char)*text) || (*text == '.' && !point); text++) {
		if (*text == '.') {
			point = text;
			continue;
		}
		if (++digits > MAX_DIGITS)
			return "has too many digits";
		value = value * 10 + (*text - '0');
		if (point)
			divisor *= 10;
	}

	shift = unit_shift(text + strspn(text, " \t"));
	if (!digits || shift < 0)
		return "is not a size; write one like 8G, 8192M or 1.5G";
	value <<= shift;
	if (value % divisor)
		return "is not a whole number of bytes; use a smaller unit";
	if (value / divisor > INT64_MAX)
		return "is too large";
	*bytes = value / divisor;
	return NULL;
}

struct size_text size_format(uint64_t bytes)
{
	struct size_text size;
	const char *unit = "";

	for (const char *next = units; *next && bytes && bytes % 1024 == 0; next++) {
		bytes /= 1024;
		unit = next;
	}
	snprintf(size.text, sizeof(size.text), "%" PRIu64 "%.1s", bytes, unit);
	return size;
}
