// SPDX-License-Identifier: GPL-2.0
/* nvbroker group set: names a group, and says how it is filled. */
#include <strings.h>

#include "disk.h"
#include "output.h"
#include "pool.h"

/* "vgpu create" stores the PCI ID, which a new name leaves true. An operator may not have. */
static enum status check_unused(const struct group *group)
{
	__autoput struct json_object *names = NULL;
	enum status status = stored_names(&names);
	struct json_object *name;

	for_each_json(name, names) {
		__cleanup(stored_free) struct stored_vm vm = { };

		if (stored_read(json_object_get_string(name), &vm))
			return STATUS_FAILED;
		for_each_vgpu(vgpu, &vm)
			if (!strcasecmp(vgpu->group, group->name))
				return conf_fail(&vm.conf, vgpu->line,
						 "this uses the name '%s'; write %s there first",
						 group->name, group->pci_id);
	}
	return status;
}

static enum status check_name(struct pool *pool, const struct group *group, const char *name)
{
	const struct group *other = name ? groups_find(&pool->groups, name) : group;

	if (other == group)
		return STATUS_OK;
	if (other)
		return fail(STATUS_EXISTS, "group %s is already named '%s'", other->pci_id,
			    other->name);
	return strcmp(group->name, group->pci_id) ? check_unused(group) : STATUS_OK;
}

static enum status group_set(const struct arguments *args)
{
	__cleanup(pool_free) struct pool pool = { };
	__autounlock int lock = -1;
	const struct group *group;
	enum status status;

	if (!args->count)
		return fail(STATUS_USAGE, "%s: nothing to set; see 'nvbroker group set --help'",
			    args->operand);
	status = lock_config(&lock) ?: pool_read(&pool);
	if (status)
		return status;
	group = groups_find(&pool.groups, args->operand);
	if (!group) {
		__autofree char *why = groups_say_unknown(&pool.groups, args->operand);

		return fail(STATUS_NOT_FOUND, "%s", why);
	}

	status = check_name(&pool, group, argument(args, "name")) ?:
		 groups_save(&pool.groups, group, args);
	if (status)
		return status;
	pool_remember(&pool);
	if (!*group->model)
		notice("note: this host has no GPU with the PCI ID %s", group->pci_id);
	return STATUS_OK;
}

static const struct command group_set_command = {
	.name = "group set",
	.operand = "GROUP",
	.synopsis = "OPTION...",
	.summary = "Name a group, or choose how its GPUs are filled",
	.details = "GROUP is its name or its PCI ID. --name and --memory also take default. VMs\n"
		   "that are running stay where they are.\n",
	.example = "nvbroker group set a100-sxm4-80gb --name a100 --policy pack",
	.options = { group_settings },
	.uses_config_dir = true,
	.run = group_set,
};
ADD_COMMAND(group_set_command);
