// SPDX-License-Identifier: GPL-2.0
/* The command's variables: defaults, then the image's, then the user's, then the driver's paths. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "container.h"

#define DEFAULT_PATH	"/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
#define CUDA		"/usr/local/cuda"

static char **find(const struct words *variables, const char *name, size_t len)
{
	for_each_word(variable, variables)
		if (!strncmp(*variable, name, len) && strchr("=", (*variable)[len]))
			return variable;
	return NULL;
}

/* @text is NAME=VALUE, or NAME for one that is not set. */
static void put(struct words *variables, const char *text)
{
	char **known = find(variables, text, strcspn(text, "="));

	if (known) {
		free(*known);
		*known = must(strdup(text));
	} else {
		words_add(variables, text);
	}
}

static void set(struct words *variables, const char *name, const char *value)
{
	__autofree char *text = format("%s=%s", name, value);

	put(variables, text);
}

static void extend_path(struct words *variables, const char *name, const char *first,
			const char *last)
{
	__autowords struct words directories = { };
	__autofree char *value = NULL;
	char **known = find(variables, name, strlen(name));
	const char *equals = known ? strchr(*known, '=') : NULL;

	words_split(&directories, first, ":");
	words_split(&directories, equals ? equals + 1 : NULL, ":");
	words_split(&directories, last, ":");
	value = words_join(&directories, ":");
	set(variables, name, value);
}

void add_environment(struct words *arguments, const struct container *container)
{
	const struct words *capabilities = &container->options.gpus.capabilities;
	__autofree char *wanted = words_join(capabilities, ",");
	const char *visible = container->grant.visible;
	__autowords struct words variables = { };

	words_add(&variables, "PATH=" DEFAULT_PATH, "HOME=/root",
		  "NVIDIA_DRIVER_CAPABILITIES=compute,utility");
	for_each_word(variable, &container->root.image.variables)
		put(&variables, *variable);
	if (getenv("TERM") && (isatty(STDIN_FILENO) || isatty(STDOUT_FILENO)))
		set(&variables, "TERM", getenv("TERM"));
	if (*wanted)
		set(&variables, "NVIDIA_DRIVER_CAPABILITIES", wanted);
	for_each_word(variable, &container->options.variables)
		put(&variables, *variable);

	set(&variables, "NVIDIA_VISIBLE_DEVICES", visible ?: "void");
	extend_path(&variables, "PATH", visible ? DRIVER_PROGRAMS : NULL, CUDA "/bin");
	extend_path(&variables, "LD_LIBRARY_PATH", visible ? DRIVER_LIBRARIES : NULL,
		    CUDA "/lib64");

	words_add(arguments, "--clearenv");
	for_each_word(variable, &variables) {
		char *value = *variable, *name = strsep(&value, "=");

		if (*name && value)
			words_add(arguments, "--setenv", name, value);
	}
}
