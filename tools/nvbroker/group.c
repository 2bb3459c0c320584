// SPDX-License-Identifier: GPL-2.0
/* Sorts GPUs into groups, names each, and keeps groups.conf. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "group.h"
#include "suggest.h"
#include "value.h"
#include "vm.h"

#define HEADING		"group "
#define VENDOR_PREFIX	"NVIDIA "
#define MAX_MADE_NAME	40

static bool is_default(const char *value)
{
	return !strcasecmp(value, "default");
}

static enum status value_group_name(const struct cli_option *option, const char *text, char **value)
{
	*value = trimmed(text);
	if (is_name(*value))
		return STATUS_OK;
	return fail(STATUS_USAGE, "--%s: '%s' is not a name: " NAME_RULE, option->name, text);
}

static enum status value_group_memory(const struct cli_option *option, const char *text,
				      char **value)
{
	if (!is_default(text))
		return value_memory(option, text, value);
	*value = format("default");
	return STATUS_OK;
}

const struct cli_option group_settings[] = {
	{ "name", "NAME", "its name (default: from the model)", value_group_name, NULL },
	{ "policy", "spread|pack", "use the emptiest GPU, or the fullest (default: spread)",
	  value_choice, NULL },
	{ "memory", "SIZE", "how much of each GPU to promise (default: what it has)",
	  value_group_memory, NULL },
	{ }
};

static struct group *look_up(const struct groups *groups, const char *name)
{
	for_each_group(group, groups)
		if (!strcasecmp(group->name, name) || !strcasecmp(group->pci_id, name))
			return group;
	return NULL;
}

struct group *groups_find(struct groups *groups, const char *name)
{
	struct group *group = look_up(groups, name);
	char pci_id[PCI_ID_SIZE];

	if (group || !parse_pci_id(name, pci_id))
		return group;
	group = grow(&groups->group, &groups->count, sizeof(*group));
	SET_TEXT(group->pci_id, pci_id);
	SET_TEXT(group->name, pci_id);
	return group;
}

char *groups_say_unknown(const struct groups *groups, const char *name)
{
	struct suggestion guess = { .typed = name };

	for_each_group(group, groups)
		suggest(&guess, group->name);
	return format("there is no group '%s'%s", name,
		      suggestion_or(&guess, "; see 'nvbroker group list'"));
}

static enum status read_group(struct groups *groups, const struct conf_line *heading)
{
	__cleanup(arguments_free) struct arguments settings = { };
	static const struct cli_option *const keys[] = { group_settings, NULL };
	const struct given_option *name;
	char pci_id[PCI_ID_SIZE];
	struct group *group;

	if (!starts_with(heading->section, HEADING) ||
	    !parse_pci_id(heading->section + strlen(HEADING), pci_id))
		return conf_fail(&groups->conf, heading->number,
				 "[%s] is not a heading like [group 10de:2204]", heading->section);
	if (conf_settings(&groups->conf, heading->section, keys, &settings))
		return STATUS_FAILED;

	group = groups_find(groups, pci_id);
	group->pack = !strcmp(argument(&settings, "policy") ?: "", "pack");
	group->memory = strtoull(argument(&settings, "memory") ?: "0", NULL, 10);
	name = argument_given(&settings, "name");
	if (!name || is_default(name->value))
		return STATUS_OK;
	if (look_up(groups, name->value))
		return conf_fail(&groups->conf, name->line, "another group is named '%s'",
				 name->value);
	SET_TEXT(group->name, name->value);
	group->named = true;
	return STATUS_OK;
}

/* "NVIDIA GeForce RTX 3090" gives "geforce-rtx-3090". */
static void name_from_model(const char *model, char *name)
{
	size_t len = 0;

	if (starts_with(model, VENDOR_PREFIX))
		model += strlen(VENDOR_PREFIX);
	for (; *model && len < MAX_MADE_NAME; model++) {
		if (isascii(*model) && isalnum(*model))
			name[len++] = tolower(*model);
		else if (len && name[len - 1] != '-')
			name[len++] = '-';
	}
	name[len - (len && name[len - 1] == '-')] = '\0';
}

/* Cards of one name can differ, as an RTX 3060 with 8G does from one with 12G. */
static void make_name(const struct groups *groups, struct group *group)
{
	char name[MAX_MADE_NAME + 1], other_name[MAX_MADE_NAME + 1];
	bool taken = false;

	name_from_model(group->model, name);
	for_each_group(other, groups) {
		name_from_model(other->model, other_name);
		if (other != group)
			taken |= !strcasecmp(other->named ? other->name : other_name, name);
	}
	if (*name)
		snprintf(group->name, sizeof(group->name), "%s%s%.4s", name, taken ? "-" : "",
			 taken ? strchr(group->pci_id, ':') + 1 : "");
}

static void add_gpus(struct groups *groups, const struct gpus *gpus)
{
	for_each_gpu(gpu, gpus) {
		struct group *group = groups_find(groups, gpu->pci_id);

		if (!*group->model)
			SET_TEXT(group->model, gpu->model);
	}
}

static int compare_groups(const void *a, const void *b)
{
	return strverscmp(((const struct group *)a)->name, ((const struct group *)b)->name);
}

enum status groups_read(struct groups *groups, const struct gpus *present, const struct gpus *seen)
{
	if (conf_read(&groups->conf, "groups.conf") || conf_only_sections(&groups->conf))
		return STATUS_FAILED;
	for_each_conf_line(line, &groups->conf)
		if (line->heading && read_group(groups, line))
			return STATUS_FAILED;

	add_gpus(groups, present);
	add_gpus(groups, seen);
	for_each_group(group, groups)
		if (!group->named)
			make_name(groups, group);
	if (groups->group)
		qsort(groups->group, groups->count, sizeof(*groups->group), compare_groups);
	return STATUS_OK;
}

void groups_free(struct groups *groups)
{
	conf_free(&groups->conf);
	free(groups->group);
}

enum status groups_save(struct groups *groups, const struct group *group,
			const struct arguments *settings)
{
	__autofree char *section = format(HEADING "%s", group->pci_id);

	for_each_in(given, settings->given, settings->count) {
		bool is_policy = !strcmp(given->option->name, "policy");
		bool unset = is_policy ? !strcmp(given->value, "spread") : is_default(given->value);

		conf_set_option(&groups->conf, section, given->option, unset ? NULL : given->value);
	}
	if (!conf_has_keys(&groups->conf, section))
		conf_drop_section(&groups->conf, section);
	return conf_save(&groups->conf);
}
