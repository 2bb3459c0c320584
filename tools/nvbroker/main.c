// SPDX-License-Identifier: GPL-2.0
/* nvbroker, the operator's command: the choice among its commands. */
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "command.h"
#include "help.h"
#include "suggest.h"
#include "version.h"

/* What other tools call our verbs. */
static const struct {
	const char *theirs, *ours;
} synonyms[] = {
	{ "ls", "list" }, { "info", "show" }, { "status", "show" }, { "scan", "rescan" },
	{ "create", "add" }, { "add", "create" }, { "remove", "rm" }, { "delete", "rm" },
	{ "remove", "destroy" }, { "delete", "destroy" }, { "rm", "destroy" },
	{ "destroy", "stop" }, { "shutdown", "stop" }, { "rename", "set" }, { "name", "set" },
};

static bool is_family(const char *word)
{
	for_each_command(command)
		if (command_in_family(*command, word))
			return true;
	return false;
}

static const struct command *find_command(const char *family, const char *verb)
{
	__autofree char *name = family ? format("%s %s", family, verb) : format("%s", verb);

	for_each_command(command)
		if (!strcmp((*command)->name, name))
			return *command;
	return NULL;
}

/* @second may be an argument, or the verb that follows a mistyped family. */
static enum status unknown_command(const char *first, const char *second)
{
	__autofree char *pair = format("%s %s", first, second ?: "list");
	__autofree char *of_vm = format("vm %s", first);
	const char *const readings[] = { pair, first, of_vm };
	struct suggestion guess = { };
	bool family = is_family(first);

	for (size_t i = 0; family && i < ARRAY_SIZE(synonyms); i++)
		if (!strcmp(second, synonyms[i].theirs) && find_command(first, synonyms[i].ours))
			return fail(STATUS_USAGE, "unknown command '%s'; did you mean '%s %s'?",
				    pair, first, synonyms[i].ours);

	for (size_t i = 0; i < (family ? 1 : ARRAY_SIZE(readings)); i++) {
		guess.typed = readings[i];
		for_each_command(command)
			suggest(&guess, (*command)->name);
	}
	return fail(STATUS_USAGE, "unknown command '%s'%s", family ? pair : first,
		    suggestion_or(&guess, "; see 'nvbroker --help'"));
}

static bool asks_for_help(const char *word)
{
	return word && (!strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help"));
}

static bool asks_for_version(const char *word)
{
	return word &&
	       (!strcmp(word, "--version") || !strcmp(word, "-V") || !strcmp(word, "version"));
}

/* Takes --config-dir from before the command's name. */
static enum status take_leading_option(char ***words)
{
	const char *word = **words;

	if (word && starts_with(word, "--config-dir="))
		return config_dir_set(strchr(*(*words)++, '=') + 1);
	if (!word || strcmp(word, "--config-dir"))
		return STATUS_OK;
	if (!(*words)[1])
		return fail(STATUS_USAGE, "no value for '%s'; see 'nvbroker --help'", word);
	*words += 2;
	return config_dir_set((*words)[-1]);
}

static enum status dispatch(char **words, char **end)
{
	enum status status = take_leading_option(&words);
	const struct command *command;
	const char *family = NULL;
	bool help = false;

	if (status)
		return status;
	if (asks_for_version(*words)) {
		puts("nvbroker " NVBROKER_VERSION);
		return STATUS_OK;
	}
	for (; asks_for_help(*words) || (*words && !family && is_family(*words)); words++) {
		if (asks_for_help(*words))
			help = true;
		else
			family = *words;
	}
	if (!*words) {
		help_overview(help ? stdout : stderr, family);
		return help ? STATUS_OK : STATUS_USAGE;
	}
	if (help && !strcmp(*words, "--json")) {
		help_json();
		return STATUS_OK;
	}

	command = find_command(family, *words);
	if (!command)
		return unknown_command(family ?: words[0], words[!family]);
	if (!help)
		return command_run(command, end - words, words);
	help_command(command);
	return STATUS_OK;
}

int main(int argc, char **argv)
{
	enum status status;

	/* Tables need the terminal's character set. */
	setlocale(LC_CTYPE, "");
	setlinebuf(stderr);

	status = dispatch(argv + !!argc, argv + argc);
	if (fflush(stdout) || ferror(stdout))
		return fail(STATUS_FAILED, "cannot write the output: %s", strerror(errno));
	return status;
}
