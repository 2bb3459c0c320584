// SPDX-License-Identifier: GPL-2.0
/* nvbroker, the operator's command: the choice among its commands. */
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "command.h"

/* Whether @group is the first of the command's two words. */
static bool in_group(const struct command *command, const char *group)
{
	return starts_with(command->name, group) && command->name[strlen(group)] == ' ';
}

static bool is_group(const char *word)
{
	for_each_command(command)
		if (in_group(*command, word))
			return true;
	return false;
}

static void print_overview(FILE *out, const char *group)
{
	fputs("Usage: nvbroker COMMAND [ARGUMENT]...\n\n"
	      "Share this host's NVIDIA GPUs among virtual machines.\n\n"
	      "Commands:\n", out);
	for_each_command(command)
		if (!group || in_group(*command, group))
			fprintf(out, "  %-12s%s\n", (*command)->name, (*command)->summary);
	fputs("\n'nvbroker COMMAND --help' describes one command.\n\n"
	      "Exit status:\n"
	      "  0  done\n"
	      "  1  failed\n"
	      "  2  the command line is wrong\n"
	      "  3  there is no VM of that name\n"
	      "  4  there is already a VM of that name\n"
	      "  5  a recording differs from its replay, or from another\n\n"
	      "Example:\n"
	      "  nvbroker vm add web1 --cid 3 --ram /dev/shm/web1.ram\n"
	      "  nvbroker vm args web1 --for qemu --memory 8G\n", out);
}

static enum status dispatch(int argc, char **argv)
{
	__autofree char *name = NULL;
	const char *group = argc > 0 && is_group(argv[0]) ? argv[0] : NULL;

	if (group) {
		argc--;
		argv++;
	}
	if (argc <= 0) {
		print_overview(stderr, group);
		return STATUS_USAGE;
	}
	if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") || !strcmp(argv[0], "help")) {
		print_overview(stdout, group);
		return STATUS_OK;
	}

	name = group ? format("%s %s", group, argv[0]) : format("%s", argv[0]);
	for_each_command(command)
		if (!strcmp((*command)->name, name))
			return command_run(*command, argc, argv);
	return fail(STATUS_USAGE, "unknown command '%s'; see 'nvbroker --help'", name);
}

int main(int argc, char **argv)
{
	enum status status;

	/* Tables need the terminal's character set. */
	setlocale(LC_CTYPE, "");
	setlinebuf(stderr);

	status = dispatch(argc - 1, argv + 1);
	if (fflush(stdout) || ferror(stdout))
		return fail(STATUS_FAILED, "cannot write the output: %s", strerror(errno));
	return status;
}
