// SPDX-License-Identifier: GPL-2.0
/* nvbroker profile list: the driver versions that have an ABI profile. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "driver.h"
#include "output.h"
#include "profile.h"
#include "vm.h"

static char *mark_cell(struct json_object *row, const char *key)
{
	return json_object_get_boolean(json_object_object_get(row, key)) ? format("yes") : NULL;
}

static const struct listing_column columns[] = {
	{ "VERSION",	"version",	NULL,		0 },
	{ "ORIGIN",	"origin",	NULL,		0 },
	{ "RUNNING",	"running",	mark_cell,	0 },
	{ }
};

/* A later origin of a version replaces an earlier one. */
static void add_row(struct json_object *rows, const char *version, const char *origin)
{
	struct json_object *row;

	for_each_json(row, rows) {
		if (!strcmp(vm_text(row, "version"), version)) {
			json_set_text(row, "origin", origin);
			return;
		}
	}
	row = json_append_object(rows);
	json_set_text(row, "version", version);
	json_set_text(row, "origin", origin);
}

static enum status add_files(struct json_object *rows, enum status (*list)(glob_t *files),
			     const char *origin)
{
	glob_t files;
	enum status status = list(&files);

	for (size_t i = 0; i < files.gl_pathc; i++) {
		struct nvb_compiled profile;
		const char *version;

		status = profile_compile_checked(files.gl_pathv[i], &profile) ?: status;
		for (unsigned int n = 0; (version = profile_version(&profile, n)); n++)
			add_row(rows, version, origin);
		free(profile.data);
	}
	globfree(&files);
	return status;
}

static enum status gather(struct json_object *rows)
{
	__autofree char *text = read_text(ORIGINS_FILE);
	char *rest = text, *line;

	if (!text && errno != ENOENT)
		return fail(STATUS_FAILED, "cannot read %s: %s", ORIGINS_FILE, explain(errno));
	if (!text)
		return add_files(rows, profile_shipped_files, "built-in") ?:
		       add_files(rows, profile_stored_files, "stored");
	while ((line = strsep(&rest, "\n"))) {
		const char *version = strsep(&line, " ");

		add_row(rows, version, line);
	}
	return STATUS_OK;
}

static int compare_rows(const void *left, const void *right)
{
	struct json_object *const *a = left, *const *b = right;

	return strverscmp(vm_text(*a, "version"), vm_text(*b, "version"));
}

static enum status profile_list(const struct arguments *args)
{
	__autoput struct json_object *rows = must(json_object_new_array());
	__autofree char *running = driver_version();
	enum status status = gather(rows);
	struct json_object *row;

	if (status && !json_object_array_length(rows))
		return status;
	json_object_array_sort(rows, compare_rows);
	for_each_json(row, rows)
		json_set_flag(row, "running", !strcmp(vm_text(row, "version"), running ?: ""));
	return print_listing(args, columns, rows) ?: status;
}

static const struct command profile_list_command = {
	.name = "profile list",
	.synopsis = "[--json]",
	.summary = "List the driver versions that have an ABI profile",
	.details = "A profile is built-in or loaded. RUNNING marks this host's driver. While the\n"
		   "module is not loaded, the list is of the built-in and the stored profiles.\n",
	.example = "nvbroker profile list --json | jq -r '.[].version'",
	.options = { output_options },
	.uses_config_dir = true,
	.run = profile_list,
};
ADD_COMMAND(profile_list_command);
