// SPDX-License-Identifier: GPL-2.0
/* Finds what a VMM must know of a VM: from the module if it runs, and else from its file. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "loan.h"
#include "output.h"
#include "stored.h"
#include "vm.h"
#include "vmm.h"

/* The bounds of the module's own choice, and the part of a window that it keeps. */
#define LEAST_WINDOW	(16 * GIB)
#define MOST_WINDOW	(2048 * GIB)
#define WINDOW_RESERVED	(16 * MIB)
#define NR_BARS		6

static void set_files(struct vmm_plan *plan, const char *socket, const char *ram)
{
	static const char *const kinds[NR_WINDOWS] = { "memory", "io" };

	plan->vsock_socket = socket ? must(strdup(socket)) : NULL;
	/* A descriptor is an earlier VMM's, and its pid may by now be anyone's. */
	plan->ram_file = ram && !is_descriptor(ram) ? must(strdup(ram)) : NULL;
	for (int i = 0; i < NR_WINDOWS; i++) {
		plan->windows[i].kind = kinds[i];
		plan->windows[i].path = format(WINDOW_DIR "%s-%s", plan->name, kinds[i]);
	}
}

static enum status read_running(struct vmm_plan *plan)
{
	__autoput struct json_object *vm = NULL;
	enum status status = vm_read(plan->name, &vm);

	if (status)
		return status;
	if (!vm_text(vm, "memory_window"))
		return fail(STATUS_FAILED, "%s: the VM is disabled; write 1 to %s/vms/%s/enable",
			    plan->name, BROKER_DIR, plan->name);
	plan->running = true;
	plan->cid = vm_number(vm, "cid");
	plan->window_size = vm_number(vm, "window_size");
	set_files(plan, vm_text(vm, "vsock_socket"), vm_text(vm, "ram"));
	return STATUS_OK;
}

static uint64_t size_of_bars(const struct gpu *gpu)
{
	__autofree char *path = format(PCI_DEVICES "/%s/resource", gpu->address);
	__autofree char *text = read_text(path);
	char *rest = text, *line;
	uint64_t sum = 0, start, end;

	for (int bar = 0; bar < NR_BARS && (line = strsep(&rest, "\n")); bar++)
		if (sscanf(line, "%" SCNx64 " %" SCNx64, &start, &end) == 2 && end)
			sum += end - start + 1;
	return sum;
}

/* How many GPUs the VM will have, of the host's @total. */
static size_t count_gpus(const struct stored_vm *vm, size_t total)
{
	size_t count = 0;

	if (vm->nr_vgpus)
		return vm->nr_vgpus;
	for_each_in(given, vm->settings.given, vm->settings.count) {
		__autofree char *list = must(strdup(given->value));
		char *rest = list, *word;

		if (strcmp(given->option->name, "gpu"))
			continue;
		while ((word = strsep(&rest, GPU_SEPARATORS)))
			count += strcasecmp(word, "all") ? !!*word : total;
	}
	return count && count < total ? count : total;
}

/* The module chooses only once the VM has its GPUs. This is enough whichever those are. */
static enum status choose_window_size(struct vmm_plan *plan, const struct stored_vm *vm)
{
	__cleanup(gpus_free) struct gpus gpus = { };
	enum status status = gpus_scan(&gpus);
	uint64_t largest = 0, needed;

	for_each_gpu(gpu, &gpus) {
		uint64_t size = size_of_bars(gpu);

		if (size > largest)
			largest = size;
	}
	needed = count_gpus(vm, gpus.count) * largest + WINDOW_RESERVED;

	plan->window_size_is_open = true;
	plan->window_size = LEAST_WINDOW;
	while (plan->window_size < needed && plan->window_size < MOST_WINDOW)
		plan->window_size *= 2;
	return status;
}

static enum status read_passthrough(struct vmm_plan *plan)
{
	__cleanup(loans_free) struct loans loans = { };
	enum status status = loans_read(&loans);
	const char *name = plan->name;

	for_each_loan(loan, &loans) {
		struct vmm_function *function;

		if (strcmp(loan->vm, name))
			continue;
		if (loan->state != LOAN_BOUND)
			return fail(STATUS_FAILED,
				    "%s: %s is between drivers; run 'nvbroker vm stop %s'",
				    name, loan->address, name);
		if (!loan->given)
			continue;
		function = grow(&plan->functions, &plan->nr_functions, sizeof(*function));
		SET_TEXT(function->address, loan->address);
		function->number = atoi(strchr(loan->address, '.') + 1);
		if (function != plan->functions)
			function->card = function[-1].card +
					 !in_same_slot(function[-1].address, loan->address);
	}
	plan->running = plan->nr_functions;
	if (status || plan->running)
		return status;
	return fail(STATUS_NOT_FOUND,
		    "%s: the VM is stopped, and its GPUs are chosen when it starts; run 'nvbroker vm start %s'",
		    name, name);
}

static enum status read_stored(struct vmm_plan *plan)
{
	__cleanup(stored_free) struct stored_vm vm = { };
	enum status status = stored_read(plan->name, &vm);

	if (status)
		return status;
	if (stored_passes_through(&vm))
		return read_passthrough(plan);
	plan->cid = strtoul(argument(&vm.settings, "cid") ?: "0", NULL, 10);
	plan->window_size = strtoull(argument(&vm.settings, "window") ?: "0", NULL, 10);
	set_files(plan, argument(&vm.settings, "vsock-socket"), argument(&vm.settings, "ram"));
	return plan->window_size ? STATUS_OK : choose_window_size(plan, &vm);
}

enum status vmm_plan_read(struct vmm_plan *plan, const char *name)
{
	plan->name = name;
	return vm_check_name(name) ?:
	       vm_is_gone(name) && stored_exists(name) ? read_stored(plan) : read_running(plan);
}

void vmm_plan_free(struct vmm_plan *plan)
{
	free(plan->vsock_socket);
	free(plan->ram_file);
	free(plan->functions);
	for_each_in(window, plan->windows, NR_WINDOWS)
		free(window->path);
}
