// SPDX-License-Identifier: GPL-2.0
/* Joins what the module and the stored files say of VMs. */
#include <string.h>

#include "catalog.h"
#include "change.h"
#include "output.h"
#include "stored.h"
#include "value.h"
#include "vm.h"

static struct json_object *describe_stored(const struct stored_vm *vm)
{
	struct json_object *stored = must(json_object_new_object()), *vgpus;
	struct json_object *options = must(json_object_new_object());

	json_set_text(stored, "file", vm->conf.path);
	json_set_flag(stored, "autostart", stored_autostarts(vm));
	json_object_object_add(stored, "options", options);
	for_each_in(given, vm->settings.given, vm->settings.count) {
		__autofree char *value = setting_value(&vm->settings, given->option);
		__autofree char *text = value_as_typed(given->option, value);

		if (given->option != option_named(stored_settings, "autostart"))
			json_set_text(options, given->option->name, text);
	}
	vgpus = json_set_array(stored, "vgpus");
	for_each_vgpu(vgpu, vm) {
		struct json_object *entry = json_append_object(vgpus);

		json_set_number(entry, "id", vgpu->id);
		json_set_text(entry, "group", vgpu->group);
		json_set_known(entry, "vram", vgpu->vram, vgpu->vram);
		json_set_flag(entry, "passthrough", vgpu->passthrough);
	}
	return stored;
}

/* Every field is there, so that what reads a list need not ask which kind of VM it has. */
static struct json_object *describe_stopped(const struct stored_vm *stored)
{
	struct json_object *vm = vm_blank(stored->name);

	for_each_in(given, stored->settings.given, stored->settings.count) {
		__autofree char *value = setting_value(&stored->settings, given->option);

		if (given->option->attribute && strcmp(value, "default"))
			vm_fill(vm, given->option->attribute, value);
	}
	return vm;
}

/* *@vm is the module's VM, or NULL if it has none of that name. */
static enum status add_stored(const char *name, struct json_object **vm)
{
	__cleanup(stored_free) struct stored_vm stored = { };

	if (stored_read(name, &stored))
		return STATUS_FAILED;
	*vm = *vm ?: describe_stopped(&stored);
	json_object_object_add(*vm, "stored", describe_stored(&stored));
	return STATUS_OK;
}

enum status catalog_read(const char *name, struct json_object **vm)
{
	if (!is_name(name) || !stored_exists(name))
		return vm_read(name, vm);
	return vm_look_up(name, vm) ?: add_stored(name, vm);
}

static int compare_vms(const void *a, const void *b)
{
	return strverscmp(vm_text(*(struct json_object *const *)a, "name"),
			  vm_text(*(struct json_object *const *)b, "name"));
}

enum status catalog_read_all(struct json_object **vms)
{
	__autoput struct json_object *names = NULL;
	enum status status = vm_read_all(vms);
	struct json_object *entry;

	if (status) {
		json_object_put(*vms);
		*vms = NULL;
		return status;
	}
	status = stored_names(&names);
	for_each_json(entry, names) {
		const char *name = json_object_get_string(entry);
		struct json_object *known = vm_named(*vms, name), *vm = known;

		if (add_stored(name, &vm))
			status = STATUS_FAILED;
		if (vm != known)
			json_object_array_add(*vms, vm);
	}
	json_object_array_sort(*vms, compare_vms);
	return status;
}

bool catalog_is_stopped(struct json_object *vm)
{
	return !vm_text(vm, "id");
}
