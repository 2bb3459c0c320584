// SPDX-License-Identifier: GPL-2.0
/* Lists of strings: arguments, paths and variables. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "words.h"

void words_add_all(struct words *words, const char *const *more)
{
	for (; *more; more++) {
		words->word = must(reallocarray(words->word, words->count + 2, sizeof(char *)));
		words->word[words->count++] = must(strdup(*more));
		words->word[words->count] = NULL;
	}
}

void words_split(struct words *words, const char *text, const char *separators)
{
	__autofree char *copy = must(strdup(text ?: ""));
	char *rest = copy, *part;

	while ((part = strsep(&rest, separators)))
		if (*part && !words_have(words, part))
			words_add(words, part);
}

void words_glob(struct words *words, const char *pattern)
{
	glob_t found = { };

	if (!glob(pattern, 0, NULL, &found))
		words_add_all(words, (const char *const *)found.gl_pathv);
	globfree(&found);
}

bool words_have(const struct words *words, const char *word)
{
	for_each_word(known, words)
		if (!strcmp(*known, word))
			return true;
	return false;
}

char *words_join(const struct words *words, const char *separator)
{
	char *text = must(strdup(""));

	for_each_word(word, words)
		append(&text, "%s%s", word == words->word ? "" : separator, *word);
	return text;
}

void words_free(struct words *words)
{
	for_each_word(word, words)
		free(*word);
	free(words->word);
	*words = (struct words){ };
}
