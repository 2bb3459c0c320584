// SPDX-License-Identifier: GPL-2.0
/* Makes, removes, writes and reads the VMs' folders in configfs. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
	{ "ram",		"ram",			FIELD_TEXT },
	{ "window_size",	"window_size",		FIELD_SIZE },
	{ "memory_window",	"memory_window",	FIELD_TEXT },
	{ "io_window",		"io_window",		FIELD_TEXT },
	{ "driver_version",	"driver_version",	FIELD_TEXT },
	{ "gpus",		"gpus",			FIELD_GPUS },
	{ "connections",	"connections",		FIELD_NUMBER },
	{ "processes",		"processes",		FIELD_NUMBER },
	{ "files",		"files",		FIELD_NUMBER },
	{ "clients",		"clients",		FIELD_NUMBER },
	{ "objects",		"objects",		FIELD_NUMBER },
	{ "mappings",		"mappings",		FIELD_NUMBER },
	{ "extents",		"extents",		FIELD_NUMBER },
	{ "pinned_pages",	"pinned_pages",		FIELD_NUMBER },
	{ "os_events",		"os_events",		FIELD_NUMBER },
	{ "requests",		"requests",		FIELD_NUMBER },
	{ "refusals",		"refusals",		FIELD_NUMBER },
	{ }
};

static char *vm_path(const char *name, const char *attribute)
{
	return format(VMS_DIR "/%s/%s", name, attribute);
}

static bool vm_is_gone(const char *name)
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

static enum status no_such_vm(const char *name)
{
	if (access(BROKER_MODULE, F_OK))
		return fail(STATUS_NOT_FOUND,
			    "%s: no such VM, and the module is not loaded; see 'nvbroker vm add --help'",
			    name);
	return check_configfs() ?:
	       fail(STATUS_NOT_FOUND, "%s: no such VM; see 'nvbroker vm list'", name);
}

/* The module checks names too, but only after the name has been used as a path. */
enum status vm_check_name(const char *name)
{
	size_t len = strlen(name);

	if (strspn(name, NAME_START) && strspn(name, NAME_START "_.-") == len && len <= MAX_NAME)
		return STATUS_OK;
	return fail(STATUS_USAGE,
		    "'%s' is not a VM name: use a letter or digit, then up to %d of those or _ . -",
		    name, MAX_NAME - 1);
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
		return fail(STATUS_FAILED, "%s: %s", name, why);
	return fail(STATUS_FAILED, "%s: cannot write '%s' to %s: %s", name, value, path,
		    explain(error));
}

static struct json_object *parse_gpus(char *text)
{
	struct json_object *gpus = must(json_object_new_array());
	char *line;

	while ((line = strsep(&text, "\n")) && *line) {
		struct json_object *gpu = must(json_object_new_object());
		unsigned long minor = strtoul(line, &line, 10);

		line += strspn(line, " ");
		json_object_object_add(gpu, "minor", must(json_object_new_uint64(minor)));
		json_object_object_add(gpu, "pci_address", must(json_object_new_string(line)));
		json_object_array_add(gpus, gpu);
	}
	return gpus;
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
		return parse_gpus(text);
	default:
		return must(json_object_new_uint64(number));
	}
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
		/* While a VM is being made or removed, its folder has no files. */
		if (error == ENOENT && (field == vm_fields || vm_is_gone(name)))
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

static int is_vm(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

enum status vm_read_all(struct json_object **vms)
{
	__autofree struct dirent **entries = NULL;
	int count = scandir(VMS_DIR, &entries, is_vm, versionsort);
	enum status status = STATUS_OK;

	if (count < 0 && errno != ENOENT)
		return fail(STATUS_FAILED, "cannot list %s: %s", VMS_DIR, explain(errno));
	if (count < 0)
		status = check_configfs();

	*vms = must(json_object_new_array());
	for (int i = 0; i < count; i++) {
		struct json_object *vm = NULL;

		status = status ?: read_if_there(entries[i]->d_name, &vm);
		if (vm)
			json_object_array_add(*vms, vm);
		free(entries[i]);
	}
	return status;
}

const char *vm_text(struct json_object *vm, const char *key)
{
	return json_object_get_string(json_object_object_get(vm, key));
}

uint64_t vm_number(struct json_object *vm, const char *key)
{
	return json_object_get_uint64(json_object_object_get(vm, key));
}
