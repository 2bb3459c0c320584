// SPDX-License-Identifier: GPL-2.0
/* The files that say how a VM is doing. */
#include "../module.h"

#include "../memory/window.h"
#include "definition.h"

#define COUNTER(name, value)							\
	static int print_##name(const struct definition *def, char *page)	\
	{ return sprintf(page, "%lld\n", def->vm ? (s64)(value) : 0); }		\
	STATUS(name)

#define HELD(name, resource)	COUNTER(name, nvb_held(&def->vm->state, resource))

static int print_error(const struct definition *def, char *page)
{
	return nvb_print_line(page, def->error);
}
STATUS(error);

static int print_id(const struct definition *def, char *page)
{
	return sprintf(page, "%u\n", def->config.id);
}
STATUS(id);

static int print_window(const struct definition *def, char *page, enum nvb_window_kind kind)
{
	return def->vm ? sprintf(page, "/dev/nvbroker/%s\n",
				 dev_name(&def->vm->windows[kind]->device)) : 0;
}

static int print_memory_window(const struct definition *def, char *page)
{
	return print_window(def, page, NVB_WINDOW_MEMORY);
}
STATUS(memory_window);

static int print_io_window(const struct definition *def, char *page)
{
	return print_window(def, page, NVB_WINDOW_IO);
}
STATUS(io_window);

static int print_driver_version(const struct definition *def, char *page)
{
	return def->vm ? nvb_print_line(page, def->vm->driver.version) : 0;
}
STATUS(driver_version);

static int print_gpus(const struct definition *def, char *page)
{
	const struct nvb_vm *vm = def->vm;
	unsigned int i;
	int length = 0;

	for (i = 0; vm && i < vm->driver.nr_gpus; i++)
		length += sprintf(page + length, "%u %s GPU-%pUb %ld %ld\n",
				  iminor(file_inode(vm->driver.gpu_files[i])),
				  vm->driver.gpus[i].address, vm->state.gpus[i].uuid,
				  READ_ONCE(vm->state.use[i].video),
				  READ_ONCE(vm->state.use[i].bar));
	return length;
}
STATUS(gpus);

static int print_refused_calls(const struct definition *def, char *page)
{
	return def->vm ? nvb_refusals_print(&def->vm->refusals, page) : 0;
}
STATUS(refused_calls);

HELD(connections, NVB_RES_CONNECTIONS);
HELD(processes, NVB_RES_PROCESSES);
HELD(threads, NVB_RES_THREADS);
HELD(files, NVB_RES_FILES);
HELD(clients, NVB_RES_CLIENTS);
HELD(objects, NVB_RES_OBJECTS);
HELD(channels, NVB_RES_CHANNELS);
HELD(mappings, NVB_RES_MAPPINGS);
HELD(extents, NVB_RES_EXTENTS);
HELD(pins, NVB_RES_PINS);
HELD(pinned_pages, NVB_RES_PINNED_PAGES);
HELD(os_events, NVB_RES_OS_EVENTS);
HELD(queued_events, NVB_RES_QUEUED_EVENTS);
HELD(vram_used, NVB_RES_VIDEO);
HELD(bar_used, NVB_RES_BAR);
HELD(system_memory, NVB_RES_SYSTEM);
HELD(managed, NVB_RES_MANAGED);
COUNTER(requests, atomic64_read(&def->vm->requests));
COUNTER(calls, atomic64_read(&def->vm->calls));
COUNTER(call_ns, atomic64_read(&def->vm->call_ns));
COUNTER(doorbells, atomic64_read(&def->vm->doorbells));
COUNTER(window_faults, atomic64_read(&def->vm->windows[NVB_WINDOW_MEMORY]->faults) +
		       atomic64_read(&def->vm->windows[NVB_WINDOW_IO]->faults));
COUNTER(refusals, READ_ONCE(def->vm->refusals.total));

struct configfs_attribute *nvb_status_files[] = {
	&attr_error, &attr_id, &attr_memory_window, &attr_io_window, &attr_driver_version,
	&attr_gpus, &attr_connections, &attr_processes, &attr_threads, &attr_files, &attr_clients,
	&attr_objects, &attr_channels, &attr_mappings, &attr_extents, &attr_pins,
	&attr_pinned_pages, &attr_os_events, &attr_queued_events, &attr_vram_used, &attr_bar_used,
	&attr_system_memory, &attr_managed, &attr_requests, &attr_refusals, &attr_refused_calls,
	&attr_calls, &attr_call_ns, &attr_doorbells, &attr_window_faults,
	NULL
};
