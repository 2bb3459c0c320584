// SPDX-License-Identifier: GPL-2.0
/* Reads --gpus as Docker spells it, and picks those GPUs. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "choice.h"

#define VISIBLE		"NVIDIA_VISIBLE_DEVICES"

static bool take_count(struct choice *choice, const char *text)
{
	choice->none = !strcmp(text, "none");
	choice->count = is_digits(text) ? strtoul(text, NULL, 10) : 0;
	return choice->none || choice->count || !strcmp(text, "all");
}

/*
 * Docker needs quotes around a list, as in '"device=0,1"'. Here they may be left out, since
 * a field with no key goes on with the list before it.
 */
static bool take_fields(struct choice *choice, char *rest)
{
	struct words *list = NULL;
	unsigned int counts = 0;
	char *field;

	while ((field = strsep(&rest, ","))) {
		__autofree char *copy = trimmed(field + strspn(field, " \t\""));
		char *value = copy, *key = strchr(copy, '=') ? strsep(&value, "=") : NULL;
		bool closed = strchr(value, '"');

		value = strsep(&value, "\"");
		if (key && !strcmp(key, "device"))
			list = &choice->devices;
		else if (key && !strcmp(key, "capabilities"))
			list = &choice->capabilities;
		else if (key)
			list = NULL;

		if (!*value)
			return false;
		if (list)
			words_split(list, value, " \t");
		else if (!key || !strcmp(key, "count"))
			counts += take_count(choice, value) ? 1 : 2;
		else if (strcmp(key, "driver") || strcmp(value, "nvidia"))
			return false;
		if (closed)
			list = NULL;
	}
	return counts + !!choice->devices.count <= 1;
}

static bool take(struct choice *choice, const char *given, const char *text)
{
	__autofree char *copy = must(strdup(text));

	choice->given = given;
	if (!take_fields(choice, copy))
		return false;
	if (choice->devices.count == 1 && words_have(&choice->devices, "all"))
		words_free(&choice->devices);
	return true;
}

enum status choice_parse(struct choice *choice, const char *text)
{
	if (choice->given)
		return fail(STATUS_USAGE, "--gpus is given twice; name several as device=0,1");
	if (!take(choice, "--gpus", text))
		return fail(STATUS_USAGE,
			    "--gpus: '%s' is not all, none, a count from 1, or a list like device=0,1",
			    text);
	return STATUS_OK;
}

enum status choice_infer(struct choice *choice, const struct words *variables)
{
	__autofree char *text = NULL;
	const char *value = NULL;

	for_each_word(variable, variables)
		if (starts_with(*variable, VISIBLE "="))
			value = *variable + strlen(VISIBLE "=");
	if (choice->given || !value)
		return STATUS_OK;
	if (!*value || !strcmp(value, "void") || !strcmp(value, "none"))
		return choice_parse(choice, "none");
	text = format("device=%s", value);
	if (!take(choice, VISIBLE, text))
		return fail(STATUS_USAGE, VISIBLE ": '%s' is not all, none, or a list like 0,1",
			    value);
	return STATUS_OK;
}

/* nvidia-smi prints eight digits of a PCI domain, the kernel four, and lspci none. */
static const char *short_address(const char *address)
{
	return address + strspn(address, "0:");
}

static bool is_called(const struct nvidia_gpu *gpu, size_t index, const char *name)
{
	if (is_digits(name))
		return strtoul(name, NULL, 10) == index;
	if (strchr(name, ':'))
		return !strcasecmp(short_address(name), short_address(gpu->address));
	return gpu->uuid && !strcasecmp(name, gpu->uuid);
}

static enum status mark_chosen(const struct choice *choice, const struct nvidia *nvidia,
			       bool *chosen)
{
	size_t i;

	if (choice->count > nvidia->nr_gpus)
		return fail(STATUS_NOT_FOUND, "--gpus: %zu are wanted, but this machine has %zu",
			    choice->count, nvidia->nr_gpus);
	for (i = 0; !choice->devices.count && i < (choice->count ?: nvidia->nr_gpus); i++)
		chosen[i] = true;
	for_each_word(name, &choice->devices) {
		for (i = 0; i < nvidia->nr_gpus && !is_called(&nvidia->gpus[i], i, *name); i++)
			;
		if (i == nvidia->nr_gpus)
			return fail(STATUS_NOT_FOUND,
				    "%s: there is no GPU '%s'; see 'nvidia-smi -L'",
				    choice->given, *name);
		chosen[i] = true;
	}
	return STATUS_OK;
}

enum status choice_grant(const struct choice *choice, struct grant *grant)
{
	__autowords struct words names = { };
	__autofree bool *chosen = NULL;
	struct nvidia *nvidia = &grant->nvidia;

	if (choice->none)
		return STATUS_OK;
	if (nvidia_discover(nvidia))
		return STATUS_FAILED;
	chosen = must(calloc(nvidia->nr_gpus, sizeof(*chosen)));
	if (mark_chosen(choice, nvidia, chosen))
		return STATUS_FAILED;

	for (size_t i = 0; i < nvidia->nr_gpus; i++) {
		__autofree char *index = format("%zu", i);
		struct nvidia_gpu gpu = nvidia->gpus[i];

		if (!chosen[i])
			continue;
		if (nvidia_check_gpu(&gpu))
			return STATUS_FAILED;
		nvidia->gpus[names.count] = gpu;
		words_add(&names, gpu.uuid ?: index);
	}
	grant->partial = names.count < nvidia->nr_gpus;
	grant->visible = grant->partial ? words_join(&names, ",") : must(strdup("all"));
	nvidia->nr_gpus = names.count;
	return STATUS_OK;
}
