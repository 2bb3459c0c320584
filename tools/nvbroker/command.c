// SPDX-License-Identifier: GPL-2.0
/* Checks a command line against a command's description, and prints its help. */
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"

#define HELP_COLUMN	26

/* What getopt_long() returns, besides ':' and '?'. */
enum {
	FOUND_OPERAND = 1,
	FOUND_HELP = 'h',
	FOUND_OPTION = 256,
};

static const struct cli_option *nth_option(const struct command *command, size_t n)
{
	for (size_t i = 0; i < MAX_OPTION_TABLES && command->options[i]; i++)
		for (const struct cli_option *option = command->options[i]; option->name; option++)
			if (!n--)
				return option;
	return NULL;
}

static const struct cli_option *lettered_option(const struct command *command, int letter)
{
	const struct cli_option *option;

	if (!command->letters || !strchr(command->letters, letter))
		return NULL;
	for (size_t i = 0; (option = nth_option(command, i)); i++)
		if (option->name[0] == letter)
			return option;
	return NULL;
}

static void print_help(const struct command *command)
{
	const struct cli_option *option;

	printf("Usage: nvbroker %s", command->name);
	if (command->operand)
		printf(" %s", command->operand);
	if (command->synopsis)
		printf(" %s", command->synopsis);
	printf("\n\n%s.\n%s\nOptions:\n", command->summary, command->details);

	for (size_t i = 0; (option = nth_option(command, i)); i++) {
		__autofree char *letter = lettered_option(command, option->name[0]) == option ?
					  format("-%c, ", option->name[0]) : NULL;
		__autofree char *left = format("%s--%s %s", letter ?: "", option->name,
					       option->value ?: "");

		if (strlen(left) < HELP_COLUMN)
			printf("  %-*s%s\n", HELP_COLUMN, left, option->help);
		else
			printf("  %s\n  %*s%s\n", left, HELP_COLUMN, "", option->help);
	}
	printf("  %-*s%s\n", HELP_COLUMN, "-h, --help", "print this help");
	printf("\nExample:\n  %s\n", command->example);
}

static struct option *getopt_table(const struct command *command)
{
	struct option *table;
	size_t count = 0;

	while (nth_option(command, count))
		count++;
	table = must(calloc(count + 2, sizeof(*table)));
	for (size_t i = 0; i < count; i++) {
		const struct cli_option *option = nth_option(command, i);

		table[i].name = option->name;
		table[i].has_arg = option->value ? required_argument : no_argument;
		table[i].val = FOUND_OPTION + i;
	}
	table[count].name = "help";
	table[count].val = FOUND_HELP;
	return table;
}

static enum status misuse(const struct command *command, const char *problem, const char *word)
{
	return fail(STATUS_USAGE, "%s: %s '%s'; see 'nvbroker %s --help'",
		    command->name, problem, word, command->name);
}

static enum status take_operand(const struct command *command, struct arguments *args,
				const char *word)
{
	if (!command->operand || args->operand)
		return misuse(command, "unexpected argument", word);
	args->operand = word;
	return STATUS_OK;
}

static enum status take_option(const struct command *command, struct arguments *args,
			       const struct cli_option *option, const char *word)
{
	struct given_option *given = &args->given[args->count++];

	/* A script that abbreviated an option would break when a similar one is added. */
	if (starts_with(word, "--") && !starts_with(word + strlen("--"), option->name))
		return misuse(command, "unknown option", word);
	/* As when an empty shell variable leaves "--ram --cid". */
	if (optarg && starts_with(optarg, "--"))
		return misuse(command, "no value for", word);

	given->option = option;
	if (option->parse)
		return option->parse(option, optarg, &given->value);
	given->value = must(strdup(optarg ?: ""));
	return STATUS_OK;
}

static enum status parse(const struct command *command, int argc, char **argv,
			 struct arguments *args, bool *help)
{
	__autofree struct option *table = getopt_table(command);
	__autofree char *letters = format("-:h%s", command->letters ?: "");
	enum status status = STATUS_OK;

	while (!status) {
		const char *word = argv[optind];
		int found = getopt_long(argc, argv, letters, table, NULL);

		if (found == -1)
			break;
		if (found == FOUND_HELP) {
			*help = true;
			return STATUS_OK;
		}

		if (found == FOUND_OPERAND)
			status = take_operand(command, args, word);
		else if (found >= FOUND_OPTION)
			status = take_option(command, args,
					     nth_option(command, found - FOUND_OPTION), word);
		else if (lettered_option(command, found))
			status = take_option(command, args, lettered_option(command, found), word);
		else if (found == ':')
			status = misuse(command, "no value for", word);
		else if (optopt >= FOUND_OPTION)
			status = misuse(command, "unexpected value in", word);
		else
			status = misuse(command, "unknown option", word);
	}

	/* What follows "--". */
	while (!status && optind < argc)
		status = take_operand(command, args, argv[optind++]);
	if (!status && command->operand && *command->operand != '[' && !args->operand)
		status = misuse(command, "missing", command->operand);
	return status;
}

enum status command_run(const struct command *command, int argc, char **argv)
{
	struct arguments args = { .given = must(calloc(argc, sizeof(*args.given))) };
	bool help = false;
	enum status status = parse(command, argc, argv, &args, &help);

	if (help)
		print_help(command);
	else if (!status)
		status = command->run(&args);

	while (args.count)
		free(args.given[--args.count].value);
	free(args.given);
	return status;
}

const char *argument(const struct arguments *args, const char *name)
{
	for (size_t i = args->count; i--;)
		if (!strcmp(args->given[i].option->name, name))
			return args->given[i].value;
	return NULL;
}
