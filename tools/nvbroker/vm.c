// SPDX-License-Identifier: GPL-2.0
/* Makes, removes, writes and reads the VMs' folders in configfs. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "loan.h"
#include "output.h"
#include "stored.h"
#include "vm.h"

#define VMS_DIR		BROKER_DIR "/vms"
#define MAX_NAME	48
#define NAME_START	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

const struct vm_field vm_fields[] = {
	{ "id",			"id",			FIELD_NUMBER },
	{ "enable",		"enabled",		FIELD_FLAG },
	{ "cid",		"cid",			FIELD_ADDRESS },
	{ "vsock_socket",	"vsock_socket",		FIELD_TEXT },
	{ "uid",		"uid",			FIELD_NUMBER },
	{ "handles",		"handles",		FIELD_TEXT },
	{ "opaque",		"opaque",		FIELD_TEXT },
	{ "gpu",		"gpu",			FIELD_TEXT },
	{ "caps",		"caps",			FIELD_TEXT },
	{ "cgroup",		"cgroup",		FIELD_TEXT },
	{ "ram",		"ram",			FIELD_TEXT },
	{ "window_size",	"window_size",		FIELD_SIZE },
	{ "memory_window",	"memory_window",	FIELD_TEXT },
	{ "io_window",		"io_window",		FIELD_TEXT },
	{ "driver_version",	"driver_version",	FIELD_TEXT },
	{ "gpus",		"gpus",			FIELD_GPUS },
	{ "vram_used",		"vram_used",		FIELD_SIZE },
	{ "vram",		"vram",			FIELD_SIZE_LIMIT },
	{ "bar_used",		"bar_used",		FIELD_SIZE },
	{ "max_bar",		"max_bar",		FIELD_SIZE_LIMIT },
	{ "managed",		"managed",		FIELD_SIZE },
	{ "max_managed",	"max_managed",		FIELD_SIZE_LIMIT },
	{ "system_memory",	"system_memory",	FIELD_SIZE },
	{ "max_system_memory",	"max_system_memory",	FIELD_SIZE_LIMIT },
	{ "pinned_pages",	"pinned_pages",		FIELD_NUMBER },
	{ "max_pinned",		"max_pinned",		FIELD_SIZE_LIMIT },
	{ "pins",		"pins",			FIELD_NUMBER },
	{ "max_pins",		"max_pins",		FIELD_LIMIT },
	{ "connections",	"connections",		FIELD_NUMBER },
	{ "max_connections",	"max_connections",	FIELD_LIMIT },
	{ "processes",		"processes",		FIELD_NUMBER },
	{ "max_processes",	"max_processes",	FIELD_LIMIT },
	{ "threads",		"threads",		FIELD_NUMBER },
	{ "max_threads",	"max_threads",		FIELD_LIMIT },
	{ "files",		"files",		FIELD_NUMBER },
	{ "max_files",		"max_files",		FIELD_LIMIT },
	{ "clients",		"clients",		FIELD_NUMBER },
	{ "max_clients",	"max_clients",		FIELD_LIMIT },
	{ "objects",		"objects",		FIELD_NUMBER },
	{ "max_objects",	"max_objects",		FIELD_LIMIT },
	{ "channels",		"channels",		FIELD_NUMBER },
	{ "max_channels",	"max_channels",		FIELD_LIMIT },
	{ "mappings",		"mappings",		FIELD_NUMBER },
	{ "max_mappings",	"max_mappings",		FIELD_LIMIT },
	{ "extents",		"extents",		FIELD_NUMBER },
	{ "max_extents",	"max_extents",		FIELD_LIMIT },
	{ "os_events",		"os_events",		FIELD_NUMBER },
	{ "max_os_events",	"max_os_events",	FIELD_LIMIT },
	{ "queued_events",	"queued_events",	FIELD_NUMBER },
	{ "max_queued_events",	"max_queued_events",	FIELD_LIMIT },
	{ "requests",		"requests",		FIELD_NUMBER },
	{ "calls",		"calls",		FIELD_NUMBER },
	{ "call_ns",		"call_ns",		FIELD_NUMBER },
	{ "doorbells",		"doorbells",		FIELD_NUMBER },
	{ "window_faults",	"window_faults",	FIELD_NUMBER },
	{ "refusals",		"refusals",		FIELD_NUMBER },
	{ "refused_calls",	"refused_calls",	FIELD_CALLS },
	{ }
};

static char *vm_path(const char *name, const char *attribute)
{
	return format(VMS_DIR "/%s/%s", name, attribute);
}

bool vm_is_gone(const char *name)
{
	__autofree char *path = vm_path(name, "");

	return access(path, F_OK) && errno == ENOENT;
}

/* Without the module there are no VMs, but without configfs there may be hidden ones. */
static enum status check_configfs(void)
{
	if (access(BROKER_DIR, F_OK) && errno == ENOENT && !access(BROKER_MODULE, F_OK))
		return fail(STATUS_FAILED, "%s is missing; run 'mount -t configfs none %s'",
			    BROKER_DIR, CONFIGFS_DIR);
	return STATUS_OK;
}

static int is_visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

int names_in(const char *directory, const char *suffix, struct json_object **names)
{
	__autofree struct dirent **entries = NULL;
	int count = scandir(directory, &entries, is_visible, versionsort);
	int error = count < 0 ? errno : 0;

	*names = must(json_object_new_array());
	for (int i = 0; i < count; i++) {
		char *name = entries[i]->d_name;
		size_t len = strlen(name);

		if (len > strlen(suffix) && !strcmp(name + len - strlen(suffix), suffix)) {
			name[len - strlen(suffix)] = '\0';
			json_append_text(*names, name);
		}
		free(entries[i]);
	}
	return error;
}

static void suggest_from(struct suggestion *suggestion, const char *directory, const char *suffix)
{
	__autoput struct json_object *names = NULL;
	struct json_object *name;

	names_in(directory, suffix, &names);
	for_each_json(name, names)
		suggest(suggestion, json_object_get_string(name));
}

void vm_suggest(struct suggestion *suggestion)
{
	__autofree char *stored = format("%s/vms", config_dir());

	suggest_from(suggestion, VMS_DIR, "");
	suggest_from(suggestion, stored, ".conf");
}

static enum status no_such_vm(const char *name)
{
	struct suggestion guess = { .typed = name };

	if (check_configfs())
		return STATUS_FAILED;
	if (vm_has_passthrough(name))
		return fail(STATUS_NOT_FOUND,
			    "%s: this VM's GPUs are passed through, so the broker has no part in it; see 'nvbroker vm stop'",
			    name);
	if (stored_exists(name))
		return fail(STATUS_NOT_FOUND,
			    "%s: this VM is stopped; run 'nvbroker vm start %s', or see 'nvbroker vm define' and 'nvbroker vm undefine'",
			    name, name);
	vm_suggest(&guess);
	if (!*guess.text && access(BROKER_MODULE, F_OK))
		return fail(STATUS_NOT_FOUND,
			    "%s: no such VM, and the module is not loaded; see 'nvbroker vm add --help'",
			    name);
	return fail(STATUS_NOT_FOUND, "%s: no such VM%s", name,
		    suggestion_or(&guess, "; see 'nvbroker vm list'"));
}

bool is_name(const char *name)
{
	size_t len = strlen(name);

	return strspn(name, NAME_START) && strspn(name, NAME_START "_.-") == len && len <= MAX_NAME;
}

/* The module checks names too, but only after the name has been used as a path. */
enum status vm_check_name(const char *name)
{
	if (is_name(name))
		return STATUS_OK;
	return fail(STATUS_USAGE, "'%s' is not a VM name: " NAME_RULE, name);
}

enum status vm_find(const char *name)
{
	return vm_check_name(name) ?: vm_is_gone(name) ? no_such_vm(name) : STATUS_OK;
}

enum status vm_create(const char *name)
{
	__autofree char *path = vm_path(name, "");

	if (!mkdir(path, 0755))
		return STATUS_OK;
	if (errno == EEXIST)
		return fail(STATUS_EXISTS,
			    "%s: this VM exists; choose another name, or run 'nvbroker vm rm %s'",
			    name, name);
	if (errno == ENOSPC)
		return fail(STATUS_FAILED, "%s: the module has no room for another VM; remove one",
			    name);
	return fail(STATUS_FAILED, "%s: cannot make %s: %s", name, path, explain(errno));
}

enum status vm_remove(const char *name)
{
	__autofree char *path = vm_path(name, "");

	if (!rmdir(path))
		return STATUS_OK;
	if (errno == ENOENT)
		return no_such_vm(name);
	return fail(STATUS_FAILED, "%s: cannot remove %s: %s", name, path, explain(errno));
}

enum status vm_write(const char *name, const char *attribute, const char *value)
{
	__autofree char *error_path = vm_path(name, "error");
	__autofree char *path = vm_path(name, attribute);
	__autofree char *line = format("%s\n", value);
	__autofree char *why = NULL;
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int error;

	if (fd < 0)
		return fail(STATUS_FAILED, "%s: cannot open %s: %s", name, path, explain(errno));
	error = write(fd, line, strlen(line)) < 0 ? errno : 0;
	close(fd);
	if (!error)
		return STATUS_OK;

	why = read_text(error_path);
	if (why && *why)
		return fail(starts_with(why, "there is no GPU ") ? STATUS_NOT_FOUND : STATUS_FAILED,
			    "%s: %s", name, why);
	return fail(STATUS_FAILED, "%s: cannot write '%s' to %s: %s", name, value, path,
		    explain(error));
}

/* The words of each line of a table. A key that starts with # is a number's. */
static const char *const gpu_keys[] = {
	"#minor", "pci_address", "uuid", "#vram_used", "#bar_used", NULL
};

static const char *const call_keys[] = { "#count", "kind", "#number", "name", NULL };

static struct json_object *parse_table(char *text, const char *const *keys)
{
	struct json_object *rows = must(json_object_new_array());
	char *line, *word;

	while ((line = strsep(&text, "\n")) && *line) {
		struct json_object *row = must(json_object_new_object());

		for (const char *const *key = keys; *key && (word = strsep(&line, " ")); key++) {
			struct json_object *value;

			value = **key == '#' ? json_object_new_uint64(strtoull(word, NULL, 0)) :
					       json_object_new_string(word);
			json_object_object_add(row, *key + (**key == '#'), must(value));
		}
		json_object_array_add(rows, row);
	}
	return rows;
}

static struct json_object *parse_field(enum field_type type, char *text)
{
	uint64_t number = strtoull(text, NULL, 10);

	switch (type) {
	case FIELD_TEXT:
		return *text ? must(json_object_new_string(text)) : NULL;
	case FIELD_ADDRESS:
		return number ? must(json_object_new_uint64(number)) : NULL;
	case FIELD_FLAG:
		return must(json_object_new_boolean(number != 0));
	case FIELD_GPUS:
		return parse_table(text, gpu_keys);
	case FIELD_CALLS:
		return parse_table(text, call_keys);
	case FIELD_LIMIT:
	case FIELD_SIZE_LIMIT:
		return strcmp(text, "max") ? must(json_object_new_uint64(number)) : NULL;
	default:
		return must(json_object_new_uint64(number));
	}
}

/* While a VM is being made or removed, its folder has no files. */
static bool has_no_files(const char *name)
{
	__autofree char *path = vm_path(name, vm_fields->attribute);
	__autofree char *text = read_text(path);

	return !text && errno == ENOENT;
}

/* Leaves @vm NULL, and succeeds, if there is no such VM: it may go at any time. */
static enum status read_if_there(const char *name, struct json_object **vm)
{
	*vm = must(json_object_new_object());
	json_object_object_add(*vm, "name", must(json_object_new_string(name)));

	for (const struct vm_field *field = vm_fields; field->key; field++) {
		__autofree char *path = vm_path(name, field->attribute);
		__autofree char *text = read_text(path);
		int error = errno;

		if (text) {
			json_object_object_add(*vm, field->key, parse_field(field->type, text));
			continue;
		}
		json_object_put(*vm);
		*vm = NULL;
		if (error == ENOENT && (field == vm_fields || has_no_files(name)))
			return STATUS_OK;
		return fail(STATUS_FAILED, "%s: cannot read %s: %s", name, path, explain(error));
	}
	return STATUS_OK;
}

enum status vm_read(const char *name, struct json_object **vm)
{
	enum status status = vm_check_name(name) ?: read_if_there(name, vm);

	return status ?: *vm ? STATUS_OK : no_such_vm(name);
}

enum status vm_look_up(const char *name, struct json_object **vm)
{
	return check_configfs() ?: read_if_there(name, vm);
}

enum status vm_read_all(struct json_object **vms)
{
	__autoput struct json_object *names = NULL;
	int error = names_in(VMS_DIR, "", &names);
	enum status status = STATUS_OK;
	struct json_object *name;

	if (error && error != ENOENT)
		return fail(STATUS_FAILED, "cannot list %s: %s", VMS_DIR, explain(error));
	if (error)
		status = check_configfs();

	*vms = must(json_object_new_array());
	for_each_json(name, names) {
		struct json_object *vm = NULL;

		status = status ?: read_if_there(json_object_get_string(name), &vm);
		if (vm)
			json_object_array_add(*vms, vm);
	}
	return status;
}

struct json_object *vm_named(struct json_object *vms, const char *name)
{
	struct json_object *vm;

	for_each_json(vm, vms)
		if (!strcmp(vm_text(vm, "name"), name))
			return vm;
	return NULL;
}

struct json_object *vm_blank(const char *name)
{
	struct json_object *vm = must(json_object_new_object());

	json_set_text(vm, "name", name);
	for (const struct vm_field *field = vm_fields; field->key; field++) {
		bool unknown = field->type == FIELD_LIMIT || field->type == FIELD_SIZE_LIMIT ||
			       !strcmp(field->key, "id") || !strcmp(field->key, "uid");
		char empty[] = "";

		json_object_object_add(vm, field->key,
				       unknown ? NULL : parse_field(field->type, empty));
	}
	return vm;
}

void vm_fill(struct json_object *vm, const char *attribute, char *text)
{
	for (const struct vm_field *field = vm_fields; field->key; field++)
		if (!strcmp(field->attribute, attribute))
			json_object_object_add(vm, field->key, parse_field(field->type, text));
}

const char *vm_text(struct json_object *vm, const char *key)
{
	return json_object_get_string(json_object_object_get(vm, key));
}

uint64_t vm_number(struct json_object *vm, const char *key)
{
	return json_object_get_uint64(json_object_object_get(vm, key));
}
