// SPDX-License-Identifier: GPL-2.0
/* nvbroker vm start and vm stop: give a stored VM its GPUs, and take them back. */
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

#include "change.h"
#include "disk.h"
#include "host.h"
#include "output.h"
#include "passthrough.h"
#include "size.h"
#include "start.h"
#include "value.h"
#include "vm.h"

static bool same_text(const char *a, const char *b)
{
	return !strcmp(a ?: "", b ?: "");
}

static bool lists_gpu(const struct pool *pool, const char *list, const struct gpu *gpu)
{
	__autofree char *copy = must(strdup(list));
	char *rest = copy, *name;

	while ((name = strsep(&rest, GPU_SEPARATORS)))
		if (strcasecmp(name, "all") ? gpus_find(&pool->gpus, name) == gpu : gpu->minor >= 0)
			return true;
	return false;
}

/* The same words will do even if GPUs have come or gone since. */
static bool has_its_gpus(const struct pool *pool, const struct stored_vm *vm,
			 struct json_object *running)
{
	__autofree char *list = setting_value(&vm->settings, option_named(fixed_settings, "gpu"));
	bool same = true;

	for_each_gpu(gpu, &pool->gpus)
		same &= lists_gpu(pool, list ?: "all", gpu) == !!vm_gpu_at(running, gpu->address);
	return same || !strcasecmp(list ?: "all", vm_text(running, "gpu") ?: "all");
}

static enum status runs_otherwise(const char *name)
{
	return fail(STATUS_IN_USE,
		    "%s: it is running, with another address or other GPUs than are stored; run 'nvbroker vm stop %s' first",
		    name, name);
}

static bool is_placed(struct pool *pool, const struct stored_vm *vm)
{
	struct placement placement;

	place_find(pool, vm, &placement);
	for_each_in(gpu, placement.gpus, vm->nr_vgpus)
		if (!*gpu)
			return false;
	return true;
}

/* A caller goes on to run the VMM, so what runs must be what it asked for. */
static enum status check_running(struct pool *pool, const struct stored_vm *vm, const char *window)
{
	struct json_object *running = pool_running(pool, vm->name);
	size_t nr_gpus = json_object_array_length(json_object_object_get(running, "gpus"));
	bool same = same_text(vm_text(running, "cid"), argument(&vm->settings, "cid")) &&
		    same_text(vm_text(running, "vsock_socket"),
			      argument(&vm->settings, "vsock-socket")) &&
		    (vm->nr_vgpus ? vm->nr_vgpus == nr_gpus && vm_text(running, "vram") :
				    has_its_gpus(pool, vm, running));

	if (!same || !is_placed(pool, vm))
		return runs_otherwise(vm->name);
	if (window && strcmp(window, "0") && !same_text(window, vm_text(running, "window_size")))
		return fail(STATUS_IN_USE,
			    "%s: it is running, with windows of %s; run 'nvbroker vm stop %s' first",
			    vm->name, size_format(vm_number(running, "window_size")).text,
			    vm->name);
	return STATUS_OK;
}

static void override(struct stored_vm *vm, const char *key, const char *value)
{
	const struct cli_option *option = option_named(fixed_settings, key) ?:
					  option_named(live_settings, key);

	arguments_drop(&vm->settings, option);
	argument_add(&vm->settings, option, value);
}

static void take_placement(struct stored_vm *vm, const struct placement *placement)
{
	__autofree char *vram = format("%" PRIu64, placement->vram);
	__autofree char *gpus = NULL;

	for_each_in(gpu, placement->gpus, vm->nr_vgpus)
		append(&gpus, "%s%s", gpus ? "," : "", (*gpu)->address);
	override(vm, "gpu", gpus);
	override(vm, "vram", vram);
}

static enum status check_room(const char *name, void *pool)
{
	__autoput struct json_object *vm = NULL;

	return vm_read(name, &vm) ?: place_check(pool, vm);
}

static void warn_of_unlimited(struct pool *pool, const struct stored_vm *vm,
			      const struct placement *placement)
{
	for_each_in(gpu, placement->gpus, vm->nr_vgpus) {
		const char *other = pool_room(pool, *gpu, NULL).unlimited;

		if (other)
			notice("%s: note: it shares %s with %s, which has no --vram limit",
			       vm->name, (*gpu)->address, other);
	}
}

static enum status start(struct pool *pool, struct stored_vm *vm, const char *window)
{
	struct placement placement;
	enum status status;

	if (vm->nr_vgpus || is_digits(argument(&vm->settings, "vram") ?: ""))
		pool_measure(pool);
	status = place_vgpus(pool, vm, &placement);
	if (status)
		return status;
	if (vm->nr_vgpus)
		take_placement(vm, &placement);
	if (window)
		override(vm, "window", window);
	pool_remember(pool);

	status = change_add_vm(vm->name, &vm->settings, check_room, pool);
	if (!status)
		warn_of_unlimited(pool, vm, &placement);
	return status;
}

enum status stored_start(const char *name, const char *window)
{
	__cleanup(stored_free) struct stored_vm vm = { };
	__cleanup(pool_free) struct pool pool = { };
	__autounlock int config_lock = -1;
	__autounlock int host_lock = -1;
	enum status status = stored_find(name) ?: lock_config(&config_lock) ?:
			     stored_read(name, &vm) ?: lock_host(&host_lock) ?:
			     (stored_passes_through(&vm) ? STATUS_OK : host_prepare()) ?:
			     pool_read(&pool);

	if (status)
		return status;
	if (pool_running(&pool, name))
		return check_running(&pool, &vm, window);
	if (loans_has_vm(&pool.loans, name))
		return stored_passes_through(&vm) && is_placed(&pool, &vm) ? STATUS_OK :
									     runs_otherwise(name);
	/* A start that was killed leaves a disabled VM, which holds nothing. */
	if (!vm_is_gone(name) && vm_remove(name))
		return STATUS_FAILED;
	if (stored_passes_through(&vm))
		return passthrough_start(&pool, &vm);
	return start(&pool, &vm, window);
}

enum status stored_stop(const char *name)
{
	__autoput struct json_object *vm = NULL;
	__autounlock int lock = -1;
	/* Nothing else would give its GPUs back if its file has been deleted. */
	bool passed = is_name(name) && vm_has_passthrough(name);
	enum status status = (passed ? STATUS_OK : stored_find(name)) ?: lock_host(&lock) ?:
			     vm_look_up(name, &vm);

	return status ?: (vm ? vm_remove(name) : STATUS_OK) ?: passthrough_stop(name);
}

enum status stored_check_stopped(const char *name, const char *action)
{
	__autoput struct json_object *vm = NULL;
	enum status status = vm_look_up(name, &vm);

	if (status || !(vm_number(vm, "enabled") || vm_has_passthrough(name)))
		return status;
	return fail(STATUS_IN_USE,
		    "%s: cannot %s while the VM runs; run 'nvbroker vm stop %s' first",
		    name, action, name);
}

/*
 * VMs that name their GPUs go first, then passthrough, then VMs that take whichever GPUs are
 * left, and then the largest vGPUs: each has fewer places to go than those that follow it.
 */
struct turn {
	const char *name;
	uint64_t rank;
};

static uint64_t rank_of(const struct stored_vm *vm)
{
	if (stored_passes_through(vm))
		return UINT64_MAX - 1;
	if (vm->nr_vgpus)
		return vm->vgpus[0].vram ?: INT64_MAX;
	return UINT64_MAX - (strcasecmp(argument(&vm->settings, "gpu") ?: "all", "all") ? 0 : 2);
}

static int compare_turns(const void *left, const void *right)
{
	const struct turn *a = left, *b = right;

	return a->rank == b->rank ? strverscmp(a->name, b->name) : a->rank > b->rank ? -1 : 1;
}

static enum status start_all(struct json_object *names)
{
	__autofree struct turn *turns = NULL;
	struct json_object *entry;
	size_t count = 0, failed = 0;
	sigset_t mask;

	for_each_json(entry, names) {
		__cleanup(stored_free) struct stored_vm vm = { };
		const char *name = json_object_get_string(entry);
		struct turn *turn;

		if (stored_read(name, &vm)) {
			failed++;
		} else if (stored_autostarts(&vm)) {
			turn = grow(&turns, &count, sizeof(*turns));
			turn->name = name;
			turn->rank = rank_of(&vm);
		}
	}
	if (turns)
		qsort(turns, count, sizeof(*turns), compare_turns);

	sigprocmask(SIG_SETMASK, NULL, &mask);
	for_each_in(turn, turns, count) {
		/* A start that succeeds leaves signals held. */
		sigprocmask(SIG_SETMASK, &mask, NULL);
		failed += !!stored_start(turn->name, NULL);
	}
	return failed ? STATUS_FAILED : STATUS_OK;
}

static enum status stop_all(struct json_object *names)
{
	struct json_object *entry;
	bool failed = false;
	sigset_t mask;

	sigprocmask(SIG_SETMASK, NULL, &mask);
	for_each_json(entry, names) {
		sigprocmask(SIG_SETMASK, &mask, NULL);
		failed |= !!stored_stop(json_object_get_string(entry));
	}
	return failed ? STATUS_FAILED : STATUS_OK;
}

static enum status check_target(const struct arguments *args, const char *command)
{
	if (!args->operand != !argument(args, "all"))
		return STATUS_OK;
	return fail(STATUS_USAGE, "%s: give either a VM's name or --all", command);
}

static enum status vm_start(const struct arguments *args)
{
	__autoput struct json_object *names = NULL;
	enum status status = check_target(args, "vm start");

	if (status || args->operand)
		return status ?: stored_start(args->operand, argument(args, "window"));
	if (argument(args, "window"))
		return fail(STATUS_USAGE, "vm start: --window is for one VM, not for --all");
	return stored_names(&names) ?: start_all(names);
}

static enum status vm_stop(const struct arguments *args)
{
	__autoput struct json_object *names = NULL;
	enum status status = check_target(args, "vm stop");

	if (status || args->operand)
		return status ?: stored_stop(args->operand);
	return stored_names(&names) ?: stop_all(names);
}

static const struct cli_option start_options[] = {
	{ .name = "all", .help = "every stored VM but those with --autostart no" },
	{ "window", "SIZE", "each window's size, for this start alone", value_size, NULL },
	{ }
};

static const struct command vm_start_command = {
	.name = "vm start",
	.operand = "[NAME]",
	.synopsis = "[OPTION]...",
	.summary = "Place a stored VM's vGPUs, and let it use them",
	.details = "It does what 'vm add' would with the stored options, and runs no VMM. If one\n"
		   "vGPU has no room, nothing is taken. A VM that runs already is left as it is.\n"
		   "A passthrough vGPU takes a whole free GPU, as 'vfio bind' would.\n",
	.example = "nvbroker vm start web1",
	.options = { start_options },
	.uses_config_dir = true,
	.run = vm_start,
};
ADD_COMMAND(vm_start_command);

static const struct cli_option stop_options[] = {
	{ .name = "all", .help = "every stored VM" },
	{ }
};

static const struct command vm_stop_command = {
	.name = "vm stop",
	.operand = "[NAME]",
	.synopsis = "[--all]",
	.summary = "Disconnect a stored VM, and give its vGPUs' room back",
	.details = "A guest that still runs loses the GPUs. The VM stays stored, and its RAM file\n"
		   "is kept. A GPU that is passed through comes back only once its VMM has ended.\n",
	.example = "nvbroker vm stop web1",
	.options = { stop_options },
	.uses_config_dir = true,
	.run = vm_stop,
};
ADD_COMMAND(vm_stop_command);
