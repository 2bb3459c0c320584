// SPDX-License-Identifier: GPL-2.0
/* Prints the commands' descriptions, for people and for programs. */
#include <string.h>

#include "help.h"
#include "output.h"

#define HELP_COLUMN	26

static const char *const statuses[] = {
	[STATUS_OK]		= "done",
	[STATUS_FAILED]		= "failed",
	[STATUS_USAGE]		= "the command line is wrong",
	[STATUS_NOT_FOUND]	= "there is no such VM, GPU, group or vGPU",
	[STATUS_EXISTS]		= "there is already a VM or group of that name",
	[STATUS_DIFFERENT]	= "a recording differs from its replay, or from another",
	[STATUS_NO_ROOM]	= "no GPU has room for the VM",
	[STATUS_IN_USE]		= "the VM is running, and must be stopped first",
	[STATUS_REFUSED]	= "check found a call that the broker would refuse",
};

/* The command whose name follows @previous's, or the first if that is NULL. */
static const struct command *next_by_name(const struct command *previous)
{
	const struct command *next = NULL;

	for_each_command(command)
		if ((!previous || strcmp((*command)->name, previous->name) > 0) &&
		    (!next || strcmp((*command)->name, next->name) < 0))
			next = *command;
	return next;
}

void help_overview(FILE *out, const char *family)
{
	fputs("Usage: nvbroker [--config-dir DIR] COMMAND [ARGUMENT]...\n\n"
	      "Share this host's NVIDIA GPUs among virtual machines.\n\n"
	      "Commands:\n", out);
	for (const struct command *command = NULL; (command = next_by_name(command));)
		if (!family || command_in_family(command, family))
			fprintf(out, "  %-18s%s\n", command->name, command->summary);
	fputs("\n'nvbroker COMMAND --help' describes one command.\n"
	      "'nvbroker --version' prints the release.\n\nExit status:\n", out);
	for (size_t i = 0; i < ARRAY_SIZE(statuses); i++)
		fprintf(out, "  %zu  %s\n", i, statuses[i]);
	fputs("\nExample:\n"
	      "  nvbroker vm add web1 --cid 3 --ram /dev/shm/web1.ram\n"
	      "  nvbroker vm args web1 --for qemu --memory 8G\n", out);
}

static char *usage_line(const struct command *command)
{
	const char *const parts[] = {
		command->operand, command->second_operand, command->synopsis, command->rest
	};
	char *line = format("nvbroker %s", command->name);

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		if (parts[i])
			append(&line, " %s", parts[i]);
	return line;
}

/* Every command takes --config-dir, but most have no use for it. */
static const struct cli_option *nth_shown(const struct command *command, size_t n)
{
	const struct cli_option *option = command_option(command, n);

	return option == &config_dir_option && !command->uses_config_dir ? NULL : option;
}

static char *letter_of(const struct command *command, const struct cli_option *option)
{
	return command_lettered_option(command, option->name[0]) == option ?
	       format("-%c", option->name[0]) : NULL;
}

void help_command(const struct command *command)
{
	__autofree char *usage = usage_line(command);
	const struct cli_option *option;

	printf("Usage: %s\n\n%s.\n%s\nOptions:\n", usage, command->summary, command->details);
	for (size_t i = 0; (option = nth_shown(command, i)); i++) {
		__autofree char *letter = letter_of(command, option);
		__autofree char *left = format("%s%s--%s %s", letter ?: "", letter ? ", " : "",
					       option->name, option->value ?: "");

		if (strlen(left) < HELP_COLUMN)
			printf("  %-*s%s\n", HELP_COLUMN, left, option->help);
		else
			printf("  %s\n  %*s%s\n", left, HELP_COLUMN, "", option->help);
	}
	printf("  %-*s%s\n", HELP_COLUMN, "-h, --help", "print this help");
	printf("\nExample:\n  %s\n", command->example);
}

static void describe_command(struct json_object *json, const struct command *command)
{
	__autofree char *usage = usage_line(command);
	const struct cli_option *option;
	struct json_object *options;

	json_set_text(json, "name", command->name);
	json_set_text(json, "usage", usage);
	json_set_text(json, "operand", command->operand);
	json_set_text(json, "summary", command->summary);
	json_set_text(json, "details", command->details);
	json_set_text(json, "example", command->example);
	options = json_set_array(json, "options");
	for (size_t i = 0; (option = nth_shown(command, i)); i++) {
		struct json_object *entry = json_append_object(options);
		__autofree char *letter = letter_of(command, option);

		json_set_text(entry, "name", option->name);
		json_set_text(entry, "letter", letter);
		json_set_text(entry, "value", option->value);
		json_set_text(entry, "help", option->help);
	}
}

void help_json(void)
{
	__autoput struct json_object *json = must(json_object_new_object());
	struct json_object *list = json_set_array(json, "commands");

	for (const struct command *command = NULL; (command = next_by_name(command));)
		describe_command(json_append_object(list), command);
	list = json_set_array(json, "statuses");
	for (size_t i = 0; i < ARRAY_SIZE(statuses); i++) {
		struct json_object *entry = json_append_object(list);

		json_set_number(entry, "status", i);
		json_set_text(entry, "meaning", statuses[i]);
	}
	print_json(json);
}
