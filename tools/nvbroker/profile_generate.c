// SPDX-License-Identifier: GPL-2.0
/* nvbroker profile generate: runs tools/abi/adopt.py, which makes a profile and reports on it. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "output.h"
#include "profile.h"

static const struct cli_option generate_options[] = {
	{ .name = "output", .value = "FILE", .help = "where to write it; default VERSION.profile" },
	{ .name = "reviewed", .value = "CALL,...",
	  .help = "allow these calls, whose new members and flags you have read" },
	{ .name = "overlay", .value = "FILE", .help = "your own copy of the policy" },
	{ }
};

static enum status profile_generate(const struct arguments *args)
{
	__autofree char *script = profile_generator();
	__autofree const char **argv = must(calloc(args->count + 7, sizeof(*argv)));
	size_t count = 0, first_option;
	int error;

	if (!script)
		return fail(STATUS_FAILED,
			    "share/nvbroker/abi/adopt.py is missing from this installation; install nvbroker again");
	argv[count++] = "python3";
	argv[count++] = "-BEs";
	argv[count++] = script;
	first_option = count;
	for_each_in(given, args->given, args->count)
		argv[count++] = format("--%s%s%s", given->option->name,
				       given->option->value ? "=" : "", given->value);
	argv[count] = "--";
	argv[count + 1] = args->operand;

	execvp(argv[0], (char **)argv);
	error = errno;
	while (count > first_option)
		free((char *)argv[--count]);
	return fail(STATUS_FAILED,
		    "cannot run python3: %s; this command needs Python 3.11, gcc and binutils",
		    strerror(error));
}

static const struct command profile_generate_command = {
	.name = "profile generate",
	.operand = "DIR",
	.synopsis = "[OPTION]...",
	.summary = "Make an ABI profile from NVIDIA's source",
	.details = "DIR is the source of NVIDIA's open kernel modules, at your driver's version.\n"
		   "The report says what has changed since the nearest known version. A call with\n"
		   "a new member or flag stays denied until a person has reviewed it.\n",
	.example = "nvbroker profile generate ~/open-gpu-kernel-modules -o new.profile",
	.options = { generate_options, output_options },
	.letters = "o:",
	.run = profile_generate,
};
ADD_COMMAND(profile_generate_command);
