// SPDX-License-Identifier: GPL-2.0
/* Reads and changes the files of stored VMs, and keeps out of them what could never start. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "change.h"
#include "disk.h"
#include "gpu.h"
#include "output.h"
#include "size.h"
#include "stored.h"
#include "value.h"
#include "vm.h"
#include "vmm.h"

#define MAX_SOCKET_PATH		96
#define MIN_WINDOW_SIZE		(32 * MIB)
#define MAX_WINDOW_SIZE		(2048 * GIB)

const struct cli_option stored_settings[] = {
	{ "autostart", "yes|no", "whether 'vm start --all' starts it (default: yes)",
	  value_choice, NULL },
	{ }
};

const struct cli_option vgpu_settings[] = {
	{ "group", "GROUP", "where it is placed (default: the only group)", NULL, NULL },
	{ "vram", "SIZE", "its video memory (default: all of a GPU's)", value_memory, NULL },
	{ }
};

const struct cli_option ltr_settings[] = {
	{ "ltr", "hide|keep", "keep leaves a passed-through GPU to vfio-pci (default: hide)",
	  value_choice, NULL },
	{ }
};

/* On the command line it takes no value. */
static const struct cli_option passthrough_settings[] = {
	{ .name = "passthrough", .value = "yes|no", .parse = value_choice },
	{ }
};

static const struct cli_option *const vm_keys[] = {
	fixed_settings, live_settings, stored_settings, NULL
};

static const struct cli_option *const vgpu_keys[] = {
	vgpu_settings, passthrough_settings, ltr_settings, NULL
};

bool keeps_ltr(const struct arguments *settings)
{
	return !strcmp(argument(settings, "ltr") ?: "", "keep");
}

static char *file_name(const char *name)
{
	return format("vms/%s.conf", name);
}

char *stored_path(const char *name)
{
	__autofree char *file = file_name(name);

	return format("%s/%s", config_dir(), file);
}

bool stored_exists(const char *name)
{
	__autofree char *path = stored_path(name);
	struct stat st;

	return !lstat(path, &st);
}

enum status stored_names(struct json_object **names)
{
	__autofree char *directory = format("%s/vms", config_dir());
	int error = names_in(directory, ".conf", names);

	if (error && error != ENOENT)
		return fail(STATUS_FAILED, "cannot list %s: %s", directory, explain(error));
	return STATUS_OK;
}

enum status stored_find(const char *name)
{
	struct suggestion guess = { .typed = name };
	enum status status = vm_check_name(name);

	if (status || stored_exists(name))
		return status;
	if (errno != ENOENT)
		return fail(STATUS_FAILED, "%s: cannot look in %s: %s", name, config_dir(),
			    explain(errno));
	if (!vm_is_gone(name))
		return fail(STATUS_NOT_FOUND,
			    "%s: this VM is not stored in %s; see 'nvbroker vm define' and 'nvbroker vm rm'",
			    name, config_dir());
	vm_suggest(&guess);
	return fail(STATUS_NOT_FOUND, "%s: no such VM in %s%s", name, config_dir(),
		    suggestion_or(&guess, "; see 'nvbroker vm list'"));
}

static bool is_capability(const char *word)
{
	return !strcasecmp(word, "compute") || !strcasecmp(word, "utility") ||
	       !strcasecmp(word, "all");
}

static bool each_word(const char *list, bool (*is_good)(const char *word))
{
	__autofree char *copy = must(strdup(list));
	char *rest, *word = strtok_r(copy, GPU_SEPARATORS, &rest);
	bool good = word;

	for (; word; word = strtok_r(NULL, GPU_SEPARATORS, &rest))
		good &= is_good(word);
	return good;
}

/*
 * The module has the last word, but hears of a stored VM only when it starts, which may be at
 * the next boot. Returns NULL, or what is wrong with the value.
 */
static const char *objection(const char *key, const char *value)
{
	uint64_t number = strtoull(value, NULL, 10);

	if (strpbrk(value, "\r\n"))
		return "has a line break";
	/* Saved in a legacy code page, a path would name another file than it seems to. */
	if (!is_utf8(value))
		return "is not UTF-8";
	if (!strcmp(key, "cid") && (number < 3 || number == UINT32_MAX))
		return "is not from 3 to 4294967294";
	if (!strcmp(key, "uid") && number == UINT32_MAX)
		return "is not from 1 to 4294967294";
	if (!strcmp(key, "vsock-socket") && strlen(value) > MAX_SOCKET_PATH)
		return "is longer than 96 bytes";
	if (!strcmp(key, "window") && number &&
	    ((number & (number - 1)) || number < MIN_WINDOW_SIZE || number > MAX_WINDOW_SIZE))
		return "bytes is not a power of two from 32M to 2T";
	if (!strcmp(key, "ram") && is_descriptor(value))
		return "lasts only as long as one process; name it with 'nvbroker vm set'";
	if (!strcmp(key, "caps") && !each_word(value, is_capability))
		return "is not compute, utility or both";
	if (!strcmp(key, "gpu") && strcasecmp(value, "all") && strcasecmp(value, "none") &&
	    !each_word(value, is_gpu_name))
		return "is not all, none, or GPUs by index, UUID or PCI address";
	return NULL;
}

/* @given is from the file if it has a line, and else from the command line. */
static enum status refuse(const struct stored_vm *vm, const struct given_option *given,
			  const char *value, const char *why)
{
	if (given->line)
		return conf_fail(&vm->conf, given->line, "%s: '%s' %s", given->option->name, value,
				 why);
	return fail(STATUS_USAGE, "--%s: '%s' %s", given->option->name, value, why);
}

/* The setting that leaves no choice to vGPUs, or NULL. */
static const struct given_option *rival_of_vgpus(const struct arguments *settings)
{
	const struct given_option *gpu = argument_given(settings, "gpu");

	return gpu && strcasecmp(gpu->value, "none") ? gpu : argument_given(settings, "vram");
}

static enum status check_settings(const struct stored_vm *vm, const struct arguments *settings)
{
	const struct given_option *rival = rival_of_vgpus(settings);

	for_each_in(given, settings->given, settings->count) {
		__autofree char *value = setting_value(settings, given->option);
		const char *why = objection(given->option->name, value);

		if (why)
			return refuse(vm, argument_given(settings, given->option->name), value,
				      why);
	}
	if (vm->nr_vgpus && rival)
		return refuse(vm, rival, rival->value,
			      "cannot be set for a VM that has vGPUs, since they decide it");
	return STATUS_OK;
}

/* The module has one figure for the video memory on all of a VM's GPUs. */
static bool sizes_differ(const struct stored_vm *vm, const struct vgpu *vgpu)
{
	return vm->nr_vgpus && vm->vgpus[0].vram != vgpu->vram;
}

/* A guest has either NVIDIA's driver or ours, since they answer to the same names. */
static bool kinds_differ(const struct stored_vm *vm, const struct vgpu *vgpu)
{
	return vm->nr_vgpus && stored_passes_through(vm) != vgpu->passthrough;
}

static char *vgpu_section(unsigned int id)
{
	return format("vgpu %u", id);
}

static enum status read_vgpu(struct stored_vm *vm, const struct conf_line *heading)
{
	__cleanup(arguments_free) struct arguments settings = { };
	const char *number = strchr(heading->section, ' ') ?: "";
	struct vgpu vgpu = { .id = strtoul(number, NULL, 10) };
	__autofree char *section = vgpu_section(vgpu.id);
	const struct given_option *group, *stray;

	if (strcmp(section, heading->section) || vgpu.id >= MAX_VGPUS)
		return conf_fail(&vm->conf, heading->number,
				 "[%s] is not a heading from [vgpu 0] to [vgpu %d]",
				 heading->section, MAX_VGPUS - 1);
	if (conf_settings(&vm->conf, section, vgpu_keys, &settings))
		return STATUS_FAILED;
	group = argument_given(&settings, "group");
	if (!group || !*group->value)
		return conf_fail(&vm->conf, heading->number, "[%s] names no group", section);
	vgpu.vram = strtoull(argument(&settings, "vram") ?: "0", NULL, 10);
	vgpu.passthrough = !strcmp(argument(&settings, "passthrough") ?: "", "yes");
	vgpu.keep_ltr = keeps_ltr(&settings);
	stray = argument_given(&settings, vgpu.passthrough ? "vram" : "ltr");
	if (stray)
		return conf_fail(&vm->conf, stray->line, "%s %s 'passthrough = yes'",
				 stray->option->name,
				 vgpu.passthrough ? "does not go with" : "needs");
	if (kinds_differ(vm, &vgpu))
		return conf_fail(&vm->conf, heading->number,
				 "all of a VM's vGPUs are passed through or none, and [%s] differs",
				 section);
	if (sizes_differ(vm, &vgpu))
		return conf_fail(&vm->conf, heading->number,
				 "a VM's vGPUs must have the same vram, and [%s] differs", section);

	vgpu.group = must(strdup(group->value));
	vgpu.line = group->line;
	vm->vgpus[vm->nr_vgpus++] = vgpu;
	return STATUS_OK;
}

static enum status read_vgpus(const char *name, struct stored_vm *vm)
{
	__autofree char *file = file_name(name);

	*vm = (struct stored_vm){ .name = must(strdup(name)) };
	if (conf_read(&vm->conf, file))
		return STATUS_FAILED;
	for_each_conf_line(line, &vm->conf)
		if (line->heading && read_vgpu(vm, line))
			return STATUS_FAILED;
	return STATUS_OK;
}

static enum status check_address(const struct stored_vm *vm)
{
	const struct given_option *socket = argument_given(&vm->settings, "vsock-socket");

	if (!argument(&vm->settings, "cid") != !socket)
		return STATUS_OK;
	return conf_fail(&vm->conf, socket ? socket->line : 1,
			 "a VM needs either cid or vsock-socket%s", socket ? ", not both" : "");
}

enum status stored_read(const char *name, struct stored_vm *vm)
{
	*vm = (struct stored_vm){ };
	if (!is_name(name) && !strchr(name, '/') && stored_exists(name))
		return fail(STATUS_FAILED, "%s/vms/%s.conf: rename this file: " NAME_RULE,
			    config_dir(), name);
	return stored_find(name) ?: read_vgpus(name, vm) ?:
	       conf_settings(&vm->conf, "", vm_keys, &vm->settings) ?:
	       check_settings(vm, &vm->settings) ?: check_address(vm);
}

void stored_free(struct stored_vm *vm)
{
	for_each_vgpu(vgpu, vm)
		free(vgpu->group);
	arguments_free(&vm->settings);
	conf_free(&vm->conf);
	free(vm->name);
}

bool stored_autostarts(const struct stored_vm *vm)
{
	return strcmp(argument(&vm->settings, "autostart") ?: "yes", "no");
}

enum status stored_check_options(const struct arguments *settings)
{
	static const struct stored_vm no_file;

	return check_settings(&no_file, settings);
}

enum status stored_define(const char *name, const struct arguments *settings)
{
	__cleanup(stored_free) struct stored_vm vm = { };
	enum status status = stored_exists(name) ? stored_read(name, &vm) : read_vgpus(name, &vm);

	status = status ?: check_settings(&vm, settings);
	if (status)
		return status;

	for (const struct cli_option *const *keys = vm_keys; *keys; keys++) {
		for (const struct cli_option *option = *keys; option->name; option++) {
			__autofree char *value = setting_value(settings, option);

			conf_set_option(&vm.conf, "", option, value);
		}
	}
	return conf_save(&vm.conf);
}

enum status stored_undefine(const char *name)
{
	__autofree char *path = stored_path(name);

	return disk_remove(path);
}

static bool has_vgpu(const struct stored_vm *vm, unsigned int id)
{
	for_each_vgpu(vgpu, vm)
		if (vgpu->id == id)
			return true;
	return false;
}

enum status stored_add_vgpu(struct stored_vm *vm, struct vgpu *vgpu, const char *model)
{
	const struct given_option *rival = rival_of_vgpus(&vm->settings);
	uint64_t size = vm->vgpus[0].vram;
	__autofree char *section = NULL;

	if (rival)
		return fail(STATUS_FAILED,
			    "%s: it was defined with --%s, which vGPUs decide; define it again without that",
			    vm->name, rival->option->name);
	if (kinds_differ(vm, vgpu))
		return fail(STATUS_FAILED,
			    "%s: all of a VM's vGPUs are passed through or none; %s --passthrough",
			    vm->name, vgpu->passthrough ? "leave out" : "give");
	if (sizes_differ(vm, vgpu))
		return fail(STATUS_FAILED, "%s: a VM's vGPUs must be of one size; %s %s", vm->name,
			    size ? "give --vram" : "leave out",
			    size ? size_format(size).text : "--vram");
	if (vm->nr_vgpus == MAX_VGPUS)
		return fail(STATUS_FAILED, "%s: a VM can have %d vGPUs", vm->name, MAX_VGPUS);

	for (vgpu->id = 0; has_vgpu(vm, vgpu->id);)
		vgpu->id++;
	section = vgpu_section(vgpu->id);
	conf_set(&vm->conf, "", "gpu", NULL, NULL);
	conf_set(&vm->conf, section, "group", vgpu->group, model);
	conf_set(&vm->conf, section, "vram", vgpu->vram ? size_format(vgpu->vram).text : NULL,
		 NULL);
	conf_set(&vm->conf, section, "passthrough", vgpu->passthrough ? "yes" : NULL, NULL);
	conf_set(&vm->conf, section, "ltr", vgpu->keep_ltr ? "keep" : NULL, NULL);
	return conf_save(&vm->conf);
}

enum status stored_remove_vgpu(struct stored_vm *vm, const struct vgpu *vgpu)
{
	__autofree char *section = vgpu_section(vgpu->id);

	conf_drop_section(&vm->conf, section);
	/* The default would be every GPU, with no limit. */
	if (vm->nr_vgpus == 1)
		conf_set(&vm->conf, "", "gpu", "none", NULL);
	return conf_save(&vm->conf);
}
