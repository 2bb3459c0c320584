/* SPDX-License-Identifier: GPL-2.0 */
/* The source of a test's choices: a fuzzer's input, or else a seed. */
#ifndef SELFTESTS_DICE_H
#define SELFTESTS_DICE_H

#include <stdio.h>
#include <stdlib.h>

#include <linux/kernel.h>

struct dice {
	const u8 *input;	/* NULL to use the seed */
	size_t left;
	unsigned int seed;
};

/* A number below @bound. An input that has run out gives zeroes. */
static inline u32 roll(struct dice *dice, u32 bound)
{
	u32 value = 0;

	if (!dice->input)
		return rand_r(&dice->seed) % bound;
	for (u32 range = bound - 1; range && dice->left; range >>= 8, dice->left--)
		value = value << 8 | *dice->input++;
	return value % bound;
}

/* Never true once an input has run out. */
static inline bool one_in(struct dice *dice, u32 n)
{
	return roll(dice, n) == n - 1;
}

static inline void check_that(bool holds, const char *condition, const char *file, int line)
{
	if (!holds) {
		fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
		abort();
	}
}

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)

#endif
