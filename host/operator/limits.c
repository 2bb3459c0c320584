// SPDX-License-Identifier: GPL-2.0
/* The files that set a VM's limits, which can change while it runs. */
#include "../module.h"

#include "definition.h"

static bool is_size(enum nvb_resource resource)
{
	return resource == NVB_RES_PINNED_PAGES || resource >= NVB_RES_VIDEO;
}

static unsigned int shift_of(enum nvb_resource resource)
{
	return resource == NVB_RES_PINNED_PAGES ? PAGE_SHIFT : 0;
}

static int print_limit(const struct definition *def, char *page, enum nvb_resource resource)
{
	long limit = def->limits[resource];

	if (limit == NVB_DEFAULT_LIMIT)
		limit = nvb_vm_default_limit(def->vm, resource);
	if (limit == NVB_NO_LIMIT)
		return sprintf(page, "max\n");
	return sprintf(page, "%ld\n", limit << shift_of(resource));
}

static int parse_limit(struct definition *def, const char *text, enum nvb_resource resource)
{
	long limit;
	u64 number;

	if (!strcasecmp(text, "max"))
		limit = NVB_NO_LIMIT;
	else if (!strcasecmp(text, "default"))
		limit = NVB_DEFAULT_LIMIT;
	else if (is_size(resource) && nvb_parse_size(text, &number) && number <= NVB_MAX_BYTES)
		limit = number >> shift_of(resource);
	else if (!is_size(resource) && !kstrtou64(text, 10, &number) && number <= U32_MAX)
		limit = number;
	else
		return nvb_error(def->error, -EINVAL, "this limit is %s, max or default",
				 is_size(resource) ? "a size of up to 256T" :
						     "a number of up to 4294967295");
	def->limits[resource] = limit;
	if (def->vm)
		nvb_vm_set_limit(def->vm, resource, limit);
	return 0;
}

#define LIMIT(name, resource)							\
	static int print_##name(const struct definition *def, char *page)	\
	{ return print_limit(def, page, resource); }				\
	static int parse_##name(struct definition *def, const char *text)	\
	{ return parse_limit(def, text, resource); }				\
	SETTING(name, true)

LIMIT(vram, NVB_RES_VIDEO);
LIMIT(max_bar, NVB_RES_BAR);
LIMIT(max_system_memory, NVB_RES_SYSTEM);
LIMIT(max_managed, NVB_RES_MANAGED);
LIMIT(max_pinned, NVB_RES_PINNED_PAGES);
LIMIT(max_pins, NVB_RES_PINS);
LIMIT(max_connections, NVB_RES_CONNECTIONS);
LIMIT(max_processes, NVB_RES_PROCESSES);
LIMIT(max_threads, NVB_RES_THREADS);
LIMIT(max_files, NVB_RES_FILES);
LIMIT(max_clients, NVB_RES_CLIENTS);
LIMIT(max_objects, NVB_RES_OBJECTS);
LIMIT(max_channels, NVB_RES_CHANNELS);
LIMIT(max_mappings, NVB_RES_MAPPINGS);
LIMIT(max_extents, NVB_RES_EXTENTS);
LIMIT(max_os_events, NVB_RES_OS_EVENTS);
LIMIT(max_queued_events, NVB_RES_QUEUED_EVENTS);

struct configfs_attribute *nvb_limit_files[] = {
	&attr_vram, &attr_max_bar, &attr_max_system_memory, &attr_max_managed, &attr_max_pinned,
	&attr_max_pins, &attr_max_connections, &attr_max_processes, &attr_max_threads,
	&attr_max_files, &attr_max_clients, &attr_max_objects, &attr_max_channels,
	&attr_max_mappings, &attr_max_extents, &attr_max_os_events, &attr_max_queued_events, NULL
};
