// SPDX-License-Identifier: GPL-2.0
/* Reads the command line. One table serves the parser and --help. */
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../nvbroker/size.h"
#include "options.h"
#include "reference.h"

#define SEE_HELP	"; see 'gpu-run --help'"
/* Docker's floors. The second is also the kernel's. */
#define MIN_MEMORY	(6 * MIB)
#define MIN_CPUS	0.01
#define MAX_CPUS	65536

enum key { GPUS = UCHAR_MAX + 1, NETWORK, CPUS, PULL, REMOVE, LIST, JSON, PRUNE };

static const struct flag {
	const char *name;
	int key;		/* its letter, if it has one */
	const char *value;
	const char *help;	/* NULL to leave it out of --help */
} flags[] = {
	{ "gpus", GPUS, "GPUS", "all (the default), none, a count, or device=GPU,..." },
	{ "volume", 'v', "FROM:TO[:ro]", "bind this machine's path FROM at TO" },
	{ "env", 'e', "NAME[=VALUE]", "set a variable, or pass on your own" },
	{ "workdir", 'w', "DIR", "start there, not in the image's directory" },
	{ "network", NETWORK, "host|none", "use this machine's (the default), or loopback alone" },
	{ "net", NETWORK, "host|none", NULL },
	{ "memory", 'm', "SIZE", "limit its RAM, as in 8g" },
	{ "cpus", CPUS, "NUMBER", "limit its CPU time, as in 1.5" },
	{ "pull", PULL, "missing|always|never", "when to ask the registry; default missing" },
	{ "quiet", 'q', NULL, "show no progress" },
	{ "list", LIST, NULL, "list the cached images" },
	{ "json", JSON, NULL, "with --list, print JSON" },
	{ "prune", PRUNE, NULL, "remove each IMAGE given, or all that are not in use" },
	{ "help", 'h', NULL, "print this help" },
	/* Docker's users type these, and they describe what happens anyway. */
	{ "interactive", 'i', NULL, NULL },
	{ "tty", 't', NULL, NULL },
	{ "rm", REMOVE, NULL, NULL },
};

#define for_each_flag(flag)	for_each_in(flag, flags, ARRAY_SIZE(flags))

void options_help(void)
{
	puts("Usage: gpu-run [OPTION]... COMMAND [ARG]... IMAGE\n\n"
	     "Run a command in an OCI image, with the GPU.\n"
	     "It needs no daemon and no root. IMAGE comes last. It is a registry's\n"
	     "NAME[:TAG] or NAME@DIGEST, or oci:DIR[:TAG], oci-archive:FILE or\n"
	     "docker-archive:FILE. A GPU is an index, a UUID or a PCI address.\n\n"
	     "Options:");
	for_each_flag(flag) {
		__autofree char *letter = flag->key < GPUS ? format("-%c, ", flag->key) : NULL;
		__autofree char *left = format("%s--%s %s", letter ?: "", flag->name,
					       flag->value ?: "");

		if (flag->help)
			printf("  %-27s  %s\n", left, flag->help);
	}
	puts("\nEnvironment:\n"
	     "  GPU_RUN_CACHE        the cache; default ~/.cache/gpu-run\n"
	     "  GPU_RUN_KEEP_ROOTFS  if 1, keep the root with its changes, and say where\n"
	     "  GPU_RUN_ROOTFS       use this directory as the root; if new, IMAGE fills it\n\n"
	     "Exit status:\n"
	     "  125  gpu-run itself failed\n"
	     "  126  COMMAND cannot be run\n"
	     "  127  COMMAND is not in the image\n\n"
	     "Any other is the command's own.\n\n"
	     "Example:\n"
	     "  gpu-run nvidia-smi ubuntu:22.04\n"
	     "  gpu-run --gpus device=1 -v .:/src -w /src python3 train.py oci:torch");
}

/* Docker's other modes are about SELinux's labels and macOS, and so change nothing here. */
static enum status set_modes(struct volume *volume, const char *text)
{
	__autowords struct words modes = { }, idle = { };

	words_add(&idle, "z", "Z", "cached", "delegated", "consistent");
	words_split(&modes, text, ",");
	for_each_word(mode, &modes)
		if (strcmp(*mode, "ro") && strcmp(*mode, "rw") && !words_have(&idle, *mode))
			return fail(STATUS_USAGE, "--volume: '%s' is neither ro nor rw", *mode);
	volume->read_only = words_have(&modes, "ro");
	if (volume->read_only && words_have(&modes, "rw"))
		return fail(STATUS_USAGE, "--volume: give either ro or rw");
	return STATUS_OK;
}

static enum status add_volume(struct options *options, const char *text)
{
	__autofree char *copy = must(strdup(text));
	char *rest = copy, *source = strsep(&rest, ":"), *target = strsep(&rest, ":");
	struct volume *volume = grow(&options->volumes, &options->nr_volumes, sizeof(*volume));

	if (!*source || !target || *target != '/')
		return fail(STATUS_USAGE, "--volume: '%s' is not FROM:TO with an absolute TO",
			    text);
	if (*source != '.' && !strchr(source, '/'))
		return fail(STATUS_USAGE,
			    "--volume: there are no named volumes; for a path, write ./%s",
			    text);
	volume->source = realpath(source, NULL);
	if (!volume->source)
		return fail(STATUS_USAGE, "--volume: %s: %s", source, strerror(errno));
	volume->target = must(strdup(target));
	return set_modes(volume, rest);
}

static enum status add_variable(struct options *options, const char *text)
{
	const char *own = strchr(text, '=') ? NULL : getenv(text);
	__autofree char *passed = own ? format("%s=%s", text, own) : NULL;

	if (!*text || *text == '=')
		return fail(STATUS_USAGE, "--env: '%s' has no name", text);
	words_add(&options->variables, passed ?: text);
	return STATUS_OK;
}

/* Docker rounds a size like 1.2g down to whole bytes, where size_parse() would refuse it. */
static enum status set_memory(struct limits *limits, const char *text)
{
	const char *suffix = text + strspn(text, "0123456789.");
	__autofree char *one = format("1%s", suffix);
	char *end;
	double size = strtod(text, &end);
	uint64_t unit;

	if (end == text || end != suffix || size_parse(one, &unit) || size * unit >= INT64_MAX)
		return fail(STATUS_USAGE, "--memory: '%s' is not a size like 512m or 1.5g", text);
	if (size && size * unit < MIN_MEMORY)
		return fail(STATUS_USAGE,
			    "--memory: '%s' is less than 6m; a number with no unit is bytes", text);
	limits->memory = size * unit;
	return STATUS_OK;
}

static enum status set_cpus(struct limits *limits, const char *text)
{
	char *end;
	double cpus = strtod(text, &end);

	if (end == text || *end || !(cpus == 0 || (cpus >= MIN_CPUS && cpus <= MAX_CPUS)))
		return fail(STATUS_USAGE, "--cpus: '%s' is not a number from %g to %d", text,
			    MIN_CPUS, MAX_CPUS);
	limits->cpu_usec = cpus * 1e6 + 0.5;
	return STATUS_OK;
}

/* The place of @text among the flag's choices, or -1 after saying that it has none. */
static int choose(const struct flag *flag, const char *text)
{
	__autowords struct words choices = { };

	words_split(&choices, flag->value, "|");
	for_each_word(choice, &choices)
		if (!strcmp(*choice, text))
			return choice - choices.word;
	fail(STATUS_USAGE, "--%s: '%s' is not one of %s", flag->name, text, flag->value);
	return -1;
}

static enum status take(struct options *options, const struct flag *flag, const char *text)
{
	__autofree char *value = trimmed(text ?: "");
	int chosen = flag->key == NETWORK || flag->key == PULL ? choose(flag, value) : 0;

	if (chosen < 0)
		return STATUS_USAGE;
	switch (flag->key) {
	case GPUS:
		return choice_parse(&options->gpus, value);
	case 'v':
		return add_volume(options, text);
	case 'e':
		return add_variable(options, text);
	case 'm':
		return set_memory(&options->limits, value);
	case CPUS:
		return set_cpus(&options->limits, value);
	case 'w':
		if (*text != '/')
			return fail(STATUS_USAGE, "--workdir: '%s' is not an absolute path", text);
		options->directory = text;
		break;
	case NETWORK:
		options->no_network = chosen;
		break;
	case PULL:
		options->pull = chosen;
		break;
	case 'q':
		options->quiet = true;
		break;
	case JSON:
		options->json = true;
		break;
	case LIST:
	case PRUNE:
		if (options->action == (flag->key == LIST ? ACTION_PRUNE : ACTION_LIST))
			return fail(STATUS_USAGE, "give either --list or --prune");
		options->action = flag->key == LIST ? ACTION_LIST : ACTION_PRUNE;
		break;
	case 'h':
		options->action = ACTION_HELP;
		break;
	}
	return STATUS_OK;
}

static enum status take_options(struct options *options, int argc, char **argv)
{
	struct option table[ARRAY_SIZE(flags) + 1] = { };
	__autofree char *letters = must(strdup("+:"));

	for_each_flag(flag) {
		table[flag - flags] = (struct option){ flag->name, !!flag->value, NULL, flag->key };
		if (flag->key < GPUS)
			append(&letters, "%c%s", flag->key, flag->value ? ":" : "");
	}
	while (options->action != ACTION_HELP) {
		const char *typed = argv[optind];
		int key = getopt_long(argc, argv, letters, table, NULL);
		const struct flag *flag = flags;

		if (key < 0)
			break;
		if (key == ':' || key == '?')
			return fail(STATUS_USAGE, "%s '%s'" SEE_HELP,
				    key == ':' ? "no value for" : "unknown option", typed);
		while (flag->key != key)
			flag++;
		/* Docker takes -m=1g as it does --memory=1g. */
		if (flag->value && typed[1] != '-' && optarg != argv[optind - 1] && *optarg == '=')
			optarg++;
		if (take(options, flag, optarg))
			return STATUS_USAGE;
	}
	return STATUS_OK;
}

static enum status take_environment(struct options *options)
{
	__autofree char *keep = trimmed(getenv("GPU_RUN_KEEP_ROOTFS") ?: "");
	__autowords struct words yes = { }, no = { };
	const char *root = getenv("GPU_RUN_ROOTFS");

	words_add(&yes, "1", "yes", "true");
	words_add(&no, "", "0", "no", "false");
	options->root = root && *root ? root : NULL;
	options->keep_root = words_have(&yes, keep);
	if (!options->keep_root && !words_have(&no, keep))
		return fail(STATUS_USAGE, "GPU_RUN_KEEP_ROOTFS: '%s' is neither 1 nor 0", keep);
	return STATUS_OK;
}

enum status options_parse(struct options *options, int argc, char **argv)
{
	if (!argc || take_options(options, argc, argv))
		return STATUS_USAGE;
	if (options->action == ACTION_HELP)
		return STATUS_OK;
	if (options->json && options->action != ACTION_LIST)
		return fail(STATUS_USAGE, "--json goes with --list");
	if (options->action == ACTION_LIST && optind < argc)
		return fail(STATUS_USAGE, "unexpected argument '%s'" SEE_HELP, argv[optind]);
	if (options->action == ACTION_RUN) {
		if (argc - optind < 2)
			return fail(STATUS_USAGE, "give a COMMAND, and then an IMAGE" SEE_HELP);
		/* Docker's order would send the command's last argument to a registry. */
		if (looks_like_reference(argv[optind]))
			return fail(STATUS_USAGE,
				    "'%s' looks like an image, but IMAGE comes last" SEE_HELP,
				    argv[optind]);
		options->image = argv[--argc];
	}
	while (optind < argc)
		words_add(&options->operands, argv[optind++]);
	return take_environment(options) ?: choice_infer(&options->gpus, &options->variables);
}
