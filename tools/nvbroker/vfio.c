// SPDX-License-Identifier: GPL-2.0
/* nvbroker vfio bind, unbind and status: a whole GPU for a VMM of the operator's own. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "disk.h"
#include "handover.h"
#include "holder.h"
#include "output.h"
#include "vm.h"

/* A GPU keeps its index while it is lent, or else binding GPU 0 twice would take two. */
static enum status choose_gpu(const struct pool *pool, const char *typed, const struct gpu **found)
{
	__autofree struct gpu *copies = must(calloc(pool->gpus.count + 1, sizeof(*copies)));
	const struct gpus view = { .gpu = copies, .count = pool->gpus.count };
	enum status status;

	for (size_t i = 0; i < view.count; i++) {
		copies[i] = pool->gpus.gpu[i];
		if (loans_get(&pool->loans, copies[i].address).had_index)
			copies[i].minor = INT_MAX;
	}
	status = gpus_choose(&view, typed, found);
	if (!status)
		*found = pool->gpus.gpu + (*found - copies);
	return status;
}

/* The GPU that it was bound with has been removed, or no longer answers. */
static bool is_orphan(const struct pool *pool, const char *address)
{
	for_each_gpu(gpu, &pool->gpus) {
		if (!strcmp(gpu->address, address))
			return false;
		for_each_in(function, gpu->functions, gpu->nr_functions)
			if (!strcmp(function->address, address))
				return false;
	}
	return loans_get(&pool->loans, address).state;
}

static bool goes_with_slot(const struct loans *loans, const char *address, const char *slot)
{
	int group = pci_iommu_group(address);

	for_each_loan(part, loans)
		if (in_same_slot(part->address, slot) && group >= 0 &&
		    pci_iommu_group(part->address) == group)
			return true;
	return in_same_slot(address, slot);
}

/* Returns false unless @name is the address of an orphan. */
static bool add_orphans(struct handover *handover, const char *name)
{
	const struct pool *pool = handover->pool;
	char address[PCI_ADDRESS_SIZE];

	if (!parse_pci_address(name, address) || !is_orphan(pool, address))
		return false;
	for_each_loan(loan, &pool->loans) {
		if (is_orphan(pool, loan->address) &&
		    goes_with_slot(&pool->loans, loan->address, address))
			handover_add(handover, loan->address);
	}
	return true;
}

static enum status add_gpus(struct handover *handover, const char *list, bool binding,
			    bool keep_ltr)
{
	__autofree char *copy = must(strdup(list));
	char *rest = copy, *name;

	while ((name = strsep(&rest, ","))) {
		const struct gpu *gpu;
		enum status status;

		if (!binding && add_orphans(handover, name)) {
			handover->name = handover->name ?: list;
			continue;
		}
		status = choose_gpu(handover->pool, name, &gpu);
		if (status)
			return status;
		if (binding && gpu->iommu_group < 0)
			return fail(STATUS_FAILED,
				    "%s: no IOMMU serves it, so it cannot be passed through; see 'nvbroker doctor'",
				    gpu->address);
		handover->name = handover->name ?: gpu->address;
		handover_add_gpu(handover, gpu, keep_ltr);
	}
	return STATUS_OK;
}

static void report(const struct handover *handover)
{
	for_each_move(move, handover) {
		const char *address = move->function.address;
		const char *was = *move->from.driver ? move->from.driver : "no driver";
		struct binding now;

		if (!binding_read(address, &now))
			printf("%s%s has gone\n", handover->dry_run ? "# " : "", address);
		else if (!strcmp(move->from.driver, move->to.driver))
			printf("%s%s already has %s\n", handover->dry_run ? "# " : "", address,
			       was);
		else if (!handover->dry_run)
			printf("%s had %s, and now has %s\n", address, was,
			       *now.driver ? now.driver : "no driver");
	}
}

static enum status hand_over(const struct arguments *args, bool binding)
{
	__cleanup(pool_free) struct pool pool = { };
	__cleanup(handover_free) struct handover handover = {
		.pool = &pool,
		.dry_run = argument(args, "dry-run"),
	};
	__autofree char *list = format("%s%s%s", args->operand, args->second_operand ? "," : "",
				       args->second_operand ?: "");
	__autounlock int lock = -1;
	enum status status;

	/* Anyone else would see neither the holders nor LTR, so even a dry run would mislead. */
	if (geteuid())
		return fail(STATUS_FAILED, "cannot change a GPU's driver: %s", explain(EPERM));
	status = lock_host(&lock) ?: pool_read_host(&pool) ?:
		 add_gpus(&handover, list, binding, keeps_ltr(args)) ?:
		 binding ? handover_bind(&handover) : handover_unbind(&handover);
	if (!status)
		report(&handover);
	return status;
}

static enum status vfio_bind(const struct arguments *args)
{
	return hand_over(args, true);
}

static enum status vfio_unbind(const struct arguments *args)
{
	return hand_over(args, false);
}

static void describe(const struct pool *pool, const struct gpu *gpu, const char *address,
		     struct json_object *row)
{
	struct loan loan = loans_get(&pool->loans, address);
	int group = pci_iommu_group(address);
	struct binding now;

	binding_read(address, &now);
	json_set_text(row, "pci_address", address);
	json_set_text(row, "gpu", gpu ? gpu->address : NULL);
	json_set_known(row, "iommu_group", group >= 0, group);
	json_set_text(row, "state", loan.state == LOAN_MOVING ? "moving" :
				    is_vfio_driver(now.driver) ? "vfio" : "host");
	json_set_text(row, "driver", now.driver);
	json_set_text(row, "returns_to", strcmp(loan.driver, ANY_DRIVER) ? loan.driver : NULL);
	json_set_text(row, "vm", loan.vm);
	json_set_text(row, "ltr", geteuid() ? NULL : !pci_offers_ltr(address) ? "none" :
				  strcmp(now.driver, VARIANT_DRIVER) ? "offered" : "hidden");
	holders_add(json_set_array(row, "holders"), pool, address, false);
}

static bool has_row(struct json_object *rows, const char *address)
{
	struct json_object *row;

	for_each_json(row, rows)
		if (!strcmp(vm_text(row, "pci_address"), address))
			return true;
	return false;
}

static char *holders_cell(struct json_object *row, const char *key)
{
	return holders_text(json_object_object_get(row, key));
}

static const struct listing_column columns[] = {
	{ "ADDRESS",	"pci_address",	NULL,		0 },
	{ "IOMMU",	"iommu_group",	NULL,		SCOLS_FL_RIGHT },
	{ "STATE",	"state",	NULL,		0 },
	{ "DRIVER",	"driver",	NULL,		0 },
	{ "RETURNS-TO",	"returns_to",	NULL,		0 },
	{ "LTR",	"ltr",		NULL,		0 },
	{ "VM",		"vm",		NULL,		0 },
	{ "HOLDERS",	"holders",	holders_cell,	SCOLS_FL_WRAP },
	{ }
};

static enum status vfio_status(const struct arguments *args)
{
	__cleanup(pool_free) struct pool pool = { };
	__autoput struct json_object *rows = must(json_object_new_array());
	const struct gpu *only = NULL;
	enum status status = pool_read_host(&pool) ?:
			     args->operand ? choose_gpu(&pool, args->operand, &only) : STATUS_OK;

	if (status)
		return status;
	for_each_gpu(gpu, &pool.gpus) {
		for (size_t i = 0; (!only || gpu == only) && i <= gpu->nr_functions; i++) {
			const char *address = i ? gpu->functions[i - 1].address : gpu->address;

			if (!has_row(rows, address))
				describe(&pool, gpu, address, json_append_object(rows));
		}
	}
	for_each_loan(loan, &pool.loans)
		if (!only && is_orphan(&pool, loan->address))
			describe(&pool, NULL, loan->address, json_append_object(rows));
	return print_listing(args, columns, rows);
}

static const struct cli_option options[] = {
	{ .name = "dry-run", .help = "print the steps, and take none" },
	{ }
};

static const struct command vfio_bind_command = {
	.name = "vfio bind",
	.operand = "GPU",
	.second_operand = "[GPU]",
	.synopsis = "[OPTION]...",
	.summary = "Give a GPU and the rest of its IOMMU group to VFIO",
	.details = "GPU is an index, a UUID or a PCI address, or several with commas. If anything\n"
		   "holds one of the devices, it refuses and names that. After a failure or a\n"
		   "Ctrl-C each device has the driver that it had before.\n",
	.example = "nvbroker vfio bind 01:00.0",
	.options = { options, ltr_settings },
	.run = vfio_bind,
};
ADD_COMMAND(vfio_bind_command);

static const struct command vfio_unbind_command = {
	.name = "vfio unbind",
	.operand = "GPU",
	.second_operand = "[GPU]",
	.synopsis = "[--dry-run]",
	.summary = "Give a GPU and the rest of its IOMMU group back to the host",
	.details = "Each device gets the driver that it had before 'vfio bind'. If something else\n"
		   "bound it, the kernel chooses. The VMM must have ended.\n",
	.example = "nvbroker vfio unbind 01:00.0",
	.options = { options },
	.run = vfio_unbind,
};
ADD_COMMAND(vfio_unbind_command);

static const struct command vfio_status_command = {
	.name = "vfio status",
	.operand = "[GPU]",
	.synopsis = "[--json]",
	.summary = "List what goes with each GPU, its driver and who holds it",
	.details = "Only root sees LTR, and other users' processes.\n",
	.example = "nvbroker vfio status",
	.options = { output_options },
	.run = vfio_status,
};
ADD_COMMAND(vfio_status_command);
