/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A command is a description and a function, in a file of its own. The parser
 * and --help both work from the description, so they cannot disagree.
 */
#ifndef NVBROKER_COMMAND_H
#define NVBROKER_COMMAND_H

#include "util.h"

#define MAX_OPTION_TABLES	4

/* A table of these ends with an empty one. */
struct cli_option {
	const char *name;
	/* What --help calls its value, or the choices as "a|b". NULL if it takes none. */
	const char *value;
	const char *help;
	/* One of the value_*() functions, or NULL to take the text as it is. */
	enum status (*parse)(const struct cli_option *option, const char *text, char **value);
	/* For a setting of a VM: the module's file that takes the value. */
	const char *attribute;
};

struct given_option {
	const struct cli_option *option;
	char *value;
	unsigned int line;	/* of a stored file; 0 if it was typed */
};

/* A command line that has been checked. The options are in the order typed. */
struct arguments {
	const char *operand;
	const char *second_operand;
	char **rest;		/* ends with NULL; set only if the command has a @rest */
	struct given_option *given;
	size_t count;
};

struct command {
	const char *name;	/* one or two words */
	const char *operand;	/* NULL if it takes none; in brackets if it is optional */
	const char *second_operand;	/* likewise */
	/* If it runs another program, as "COMMAND [ARG]...". Its own options end there. */
	const char *rest;
	const char *synopsis;	/* the options, for the usage line */
	const char *summary;
	const char *details;
	const char *example;
	const struct cli_option *options[MAX_OPTION_TABLES];
	/* As for getopt(). Each stands for the first option that starts with it. */
	const char *letters;
	bool uses_config_dir;
	enum status (*run)(const struct arguments *args);
};

/* @argv[0] is the last word of the command's name. */
enum status command_run(const struct command *command, int argc, char **argv);

/* Whether @family is the first of the command's two words. */
bool command_in_family(const struct command *command, const char *family);
/* Its options from 0, then config_dir_option, then NULL. */
const struct cli_option *command_option(const struct command *command, size_t n);
const struct cli_option *command_lettered_option(const struct command *command, int letter);

/* Where VMs and groups are stored. */
extern const struct cli_option config_dir_option;
const char *config_dir(void);
enum status config_dir_set(const char *path);

/* The option's last value, "" if it takes none, or NULL if it was not given. */
const char *argument(const struct arguments *args, const char *name);
const struct given_option *argument_given(const struct arguments *args, const char *name);
/* Copies @value. */
struct given_option *argument_add(struct arguments *args, const struct cli_option *option,
				  const char *value);
void arguments_drop(struct arguments *args, const struct cli_option *option);
void arguments_free(struct arguments *args);
/* The option of that name in @table, or NULL. */
const struct cli_option *option_named(const struct cli_option *table, const char *name);

/* Makes @name one of the program's commands. The linker gathers them. */
#define ADD_COMMAND(name)						\
	static const struct command *const name##_entry __in_command_table = &name
#define __in_command_table __attribute((used, section("commands")))

/* The bounds of what ADD_COMMAND() has gathered, in the order of the files' names. */
extern const struct command *const __start_commands[], *const __stop_commands[];

#define for_each_command(c) \
	for (const struct command *const *c = __start_commands; c < __stop_commands; c++)

#endif
