// SPDX-License-Identifier: GPL-2.0
/* Reads and writes the file of loans. */
#include <stdlib.h>
#include <string.h>

#include "disk.h"
#include "loan.h"
#include "output.h"
#include "vm.h"

#define LOANS_FILE	"/run/nvbroker/vfio.json"
#define LOANS_VERSION	1

static const char *const states[] = {
	[LOAN_NONE] = "none",
	[LOAN_MOVING] = "moving",
	[LOAN_BOUND] = "bound",
	[LOAN_RETURNED] = "returned",
};

static bool parse_loan(struct json_object *entry, struct loan *loan)
{
	for (size_t i = 0; i < ARRAY_SIZE(states); i++)
		if (!strcmp(vm_text(entry, "state") ?: "", states[i]))
			loan->state = i;
	SET_TEXT(loan->driver, vm_text(entry, "driver") ?: "");
	SET_TEXT(loan->module, vm_text(entry, "module") ?: "");
	SET_TEXT(loan->vm, vm_text(entry, "vm") ?: "");
	SET_TEXT(loan->uuid, vm_text(entry, "uuid") ?: "");
	loan->given = vm_number(entry, "given");
	loan->owned = vm_number(entry, "owned");
	loan->had_index = vm_number(entry, "had_index");
	loan->mender = vm_number(entry, "mender");
	return loan->state && parse_pci_address(vm_text(entry, "pci_address") ?: "", loan->address);
}

static bool parse_loans(const char *text, struct loans *loans)
{
	__autoput struct json_object *file = json_tokener_parse(text);
	struct json_object *entry, *functions = json_object_object_get(file, "functions");

	if (vm_number(file, "version") != LOANS_VERSION ||
	    !json_object_is_type(functions, json_type_array))
		return false;
	for_each_json(entry, functions)
		if (!parse_loan(entry, grow(&loans->loan, &loans->count, sizeof(*loans->loan))))
			return false;
	loans->persistenced = json_object_get(json_object_object_get(file, "persistenced"));
	return true;
}

enum status loans_read(struct loans *loans)
{
	__autofree char *text = NULL;
	enum status status;
	size_t len;

	*loans = (struct loans){ };
	status = disk_read(LOANS_FILE, &text, &len);
	if (status || !text || parse_loans(text, loans))
		return status;
	return fail(STATUS_FAILED,
		    "%s is damaged, or of another release; remove it, and run 'nvbroker vfio status'",
		    LOANS_FILE);
}

enum status loans_save(const struct loans *loans)
{
	__autoput struct json_object *file = must(json_object_new_object());
	struct json_object *functions;

	json_set_number(file, "version", LOANS_VERSION);
	json_object_object_add(file, "persistenced", json_object_get(loans->persistenced));
	functions = json_set_array(file, "functions");
	for_each_loan(loan, loans) {
		struct json_object *entry;

		if (loan->state == LOAN_NONE)
			continue;
		entry = json_append_object(functions);
		json_set_text(entry, "pci_address", loan->address);
		json_set_text(entry, "state", states[loan->state]);
		json_set_text(entry, "driver", loan->driver);
		json_set_text(entry, "module", loan->module);
		json_set_text(entry, "vm", loan->vm);
		json_set_flag(entry, "given", loan->given);
		json_set_flag(entry, "owned", loan->owned);
		json_set_text(entry, "uuid", loan->uuid);
		json_set_flag(entry, "had_index", loan->had_index);
		json_set_known(entry, "mender", loan->mender, loan->mender);
	}
	return disk_replace(LOANS_FILE, json_object_to_json_string(file));
}

void loans_free(struct loans *loans)
{
	free(loans->loan);
	json_object_put(loans->persistenced);
}

struct loan loans_get(const struct loans *loans, const char *address)
{
	struct loan none = { };

	for_each_loan(loan, loans)
		if (!strcmp(loan->address, address))
			return *loan;
	SET_TEXT(none.address, address);
	return none;
}

void loans_put(struct loans *loans, const struct loan *loan)
{
	for_each_loan(old, loans) {
		if (!strcmp(old->address, loan->address)) {
			*old = *loan;
			return;
		}
	}
	*(struct loan *)grow(&loans->loan, &loans->count, sizeof(*loan)) = *loan;
	qsort(loans->loan, loans->count, sizeof(*loan), compare_pci_addresses);
}

bool loans_has_vm(const struct loans *loans, const char *name)
{
	for_each_loan(loan, loans)
		if (!strcmp(loan->vm, name))
			return true;
	return false;
}

bool vm_has_passthrough(const char *name)
{
	__cleanup(loans_free) struct loans loans = { };

	return loans_read(&loans) || loans_has_vm(&loans, name);
}

void loans_describe(const struct loans *loans, struct json_object *vm)
{
	struct json_object *addresses = json_set_array(vm, "passthrough");

	for_each_loan(loan, loans)
		if (loan->given && !strcmp(loan->vm, vm_text(vm, "name")))
			json_append_text(addresses, loan->address);
}
