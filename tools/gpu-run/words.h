/* SPDX-License-Identifier: GPL-2.0 */
/* A growing list of strings. */
#ifndef GPU_RUN_WORDS_H
#define GPU_RUN_WORDS_H

#include "../nvbroker/util.h"

/* Once it has a word, @word ends with NULL, as execv() wants. */
struct words {
	char **word;
	size_t count;
};

#define __autowords		__cleanup(words_free)
#define for_each_word(w, words)	for_each_in(w, (words)->word, (words)->count)
#define WORDS(...)		((const char *const []){ __VA_ARGS__, NULL })

/* These add copies. */
#define words_add(words, ...)	words_add_all(words, WORDS(__VA_ARGS__))
void words_add_all(struct words *words, const char *const *more);
/* Leaves out empty parts, and those that are there already. @text may be NULL. */
void words_split(struct words *words, const char *text, const char *separators);
void words_glob(struct words *words, const char *pattern);

bool words_have(const struct words *words, const char *word);
char *words_join(const struct words *words, const char *separator);
void words_free(struct words *words);

#endif
