/* SPDX-License-Identifier: GPL-2.0 */
/* Sizes as people type and read them. Every unit is a power of 1024. */
#ifndef NVBROKER_SIZE_H
#define NVBROKER_SIZE_H

#include <stdbool.h>
#include <stdint.h>

struct size_text {
	char text[24];
};

/* Returns NULL, or what is wrong with @text as the end of a sentence about it. */
const char *size_parse(const char *text, uint64_t *bytes);
bool size_is_unit(const char *word);

/* Exact, in the largest unit that divides it: "16G", "1536M". QEMU reads this form too. */
struct size_text size_format(uint64_t bytes);

#endif
