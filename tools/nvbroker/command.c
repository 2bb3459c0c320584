// SPDX-License-Identifier: GPL-2.0
/* Checks a command line against a command's description. */
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "help.h"
#include "size.h"
#include "suggest.h"
#include "value.h"

#define DEFAULT_CONFIG_DIR	"/etc/nvbroker"

/* What getopt_long() returns, besides ':' and '?'. */
enum {
	FOUND_OPERAND = 1,
	FOUND_HELP = 'h',
	FOUND_OPTION = 256,
};

const struct cli_option config_dir_option = {
	"config-dir", "DIR", "where VMs are stored (default: " DEFAULT_CONFIG_DIR ")", NULL, NULL
};

static char *given_config_dir;

const char *config_dir(void)
{
	const char *inherited = getenv("NVBROKER_CONFIG_DIR");

	if (given_config_dir || !inherited || !*inherited)
		return given_config_dir ?: DEFAULT_CONFIG_DIR;
	/* It goes into a domain's XML, which libvirt's hook reads in another directory. */
	if (*inherited != '/') {
		__autofree char *cwd = getcwd(NULL, 0);

		if (cwd)
			given_config_dir = format("%s/%s", cwd, inherited);
	}
	return given_config_dir ?: inherited;
}

enum status config_dir_set(const char *path)
{
	return value_path(&config_dir_option, path, &given_config_dir);
}

bool command_in_family(const struct command *command, const char *family)
{
	return starts_with(command->name, family) && command->name[strlen(family)] == ' ';
}

const struct cli_option *command_option(const struct command *command, size_t n)
{
	for (size_t i = 0; i < MAX_OPTION_TABLES && command->options[i]; i++)
		for (const struct cli_option *option = command->options[i]; option->name; option++)
			if (!n--)
				return option;
	return n ? NULL : &config_dir_option;
}

const struct cli_option *command_lettered_option(const struct command *command, int letter)
{
	const struct cli_option *option;

	if (!command->letters || !strchr(command->letters, letter))
		return NULL;
	for (size_t i = 0; (option = command_option(command, i)); i++)
		if (option->name[0] == letter)
			return option;
	return NULL;
}

static struct option *getopt_table(const struct command *command)
{
	struct option *table;
	size_t count = 0;

	while (command_option(command, count))
		count++;
	table = must(calloc(count + 2, sizeof(*table)));
	for (size_t i = 0; i < count; i++) {
		const struct cli_option *option = command_option(command, i);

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

static enum status unknown_option(const struct command *command, const char *word)
{
	__autofree char *typed = must(strndup(word, strcspn(word, "=")));
	struct suggestion guess = { .typed = typed + strspn(typed, "-"), .prefix = "--" };
	const struct cli_option *option;

	for (size_t i = 0; (option = command_option(command, i)); i++)
		suggest(&guess, option->name);
	suggest(&guess, "help");
	if (!*guess.text)
		return misuse(command, "unknown option", word);
	return fail(STATUS_USAGE, "%s: unknown option '%s'%s", command->name, word, guess.text);
}

static enum status take_operand(const struct command *command, struct arguments *args,
				const char *word)
{
	if (command->operand && !args->operand)
		args->operand = word;
	else if (command->second_operand && !args->second_operand)
		args->second_operand = word;
	else
		return misuse(command, "unexpected argument", word);
	return STATUS_OK;
}

static enum status require(const struct command *command, const char *operand, const char *given)
{
	if (operand && *operand != '[' && !given)
		return misuse(command, "missing", operand);
	return STATUS_OK;
}

static enum status take_option(const struct command *command, struct arguments *args,
			       const struct cli_option *option, const char *word)
{
	struct given_option *given;

	/* A script that abbreviated an option would break when a similar one is added. */
	if (starts_with(word, "--") && !starts_with(word + strlen("--"), option->name))
		return unknown_option(command, word);
	/* As when an empty shell variable leaves "--ram --cid". */
	if (optarg && starts_with(optarg, "--"))
		return misuse(command, "no value for", word);

	if (option == &config_dir_option)
		return config_dir_set(optarg);
	given = &args->given[args->count++];
	given->option = option;
	if (option->parse)
		return option->parse(option, optarg, &given->value);
	given->value = must(strdup(optarg ?: ""));
	return STATUS_OK;
}

/*
 * The shell makes two words of "8 GB". The second is taken for the unit only where it
 * cannot be the operand, since a VM may be named "g".
 */
static enum status take_long_option(const struct command *command, struct arguments *args,
				    const struct cli_option *option, const char *word, char **next)
{
	__autofree char *size = NULL;

	if (option->value && !strcmp(option->value, "SIZE") && *next && size_is_unit(*next) &&
	    *optarg && !optarg[strspn(optarg, "0123456789.")] &&
	    (args->operand || (next[1] && *next[1] != '-'))) {
		size = format("%s %s", optarg, *next);
		optarg = size;
		optind++;
	}
	return take_option(command, args, option, word);
}

static enum status parse(const struct command *command, int argc, char **argv,
			 struct arguments *args, bool *help)
{
	__autofree struct option *table = getopt_table(command);
	__autofree char *letters = format("%c:h%s", command->rest ? '+' : '-',
					  command->letters ?: "");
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
			status = take_long_option(command, args,
						  command_option(command, found - FOUND_OPTION),
						  word, argv + optind);
		else if (command_lettered_option(command, found))
			status = take_option(command, args,
					     command_lettered_option(command, found), word);
		else if (found == ':')
			status = misuse(command, "no value for", word);
		else if (optopt >= FOUND_OPTION)
			status = misuse(command, "unexpected value in", word);
		else
			status = unknown_option(command, word);
	}

	if (!status && command->rest) {
		args->rest = argv + optind;
		return require(command, command->rest, *args->rest);
	}
	/* What follows "--". */
	while (!status && optind < argc)
		status = take_operand(command, args, argv[optind++]);
	return status ?: require(command, command->operand, args->operand) ?:
	       require(command, command->second_operand, args->second_operand);
}

enum status command_run(const struct command *command, int argc, char **argv)
{
	struct arguments args = { .given = must(calloc(argc, sizeof(*args.given))) };
	bool help = false;
	enum status status = parse(command, argc, argv, &args, &help);

	if (help)
		help_command(command);
	else if (!status)
		status = command->run(&args);

	arguments_free(&args);
	return status;
}

const struct given_option *argument_given(const struct arguments *args, const char *name)
{
	for (size_t i = args->count; i--;)
		if (!strcmp(args->given[i].option->name, name))
			return &args->given[i];
	return NULL;
}

const char *argument(const struct arguments *args, const char *name)
{
	const struct given_option *given = argument_given(args, name);

	return given ? given->value : NULL;
}

struct given_option *argument_add(struct arguments *args, const struct cli_option *option,
				  const char *value)
{
	struct given_option *given = grow(&args->given, &args->count, sizeof(*given));

	given->option = option;
	given->value = must(strdup(value));
	return given;
}

void arguments_drop(struct arguments *args, const struct cli_option *option)
{
	size_t kept = 0;

	for_each_in(given, args->given, args->count) {
		if (given->option == option)
			free(given->value);
		else
			args->given[kept++] = *given;
	}
	args->count = kept;
}

void arguments_free(struct arguments *args)
{
	while (args->count)
		free(args->given[--args->count].value);
	free(args->given);
	args->given = NULL;
}

const struct cli_option *option_named(const struct cli_option *table, const char *name)
{
	for (; table->name; table++)
		if (!strcmp(table->name, name))
			return table;
	return NULL;
}
