// SPDX-License-Identifier: GPL-2.0
/*
 * Finds who holds a PCI function. Device files are compared by their numbers, since a process
 * may have a /dev of its own.
 */
#include <fcntl.h>
#include <fts.h>
#include <glob.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "../../common/nvidia.h"
#include "child.h"
#include "holder.h"
#include "output.h"
#include "persistenced.h"
#include "rebind.h"
#include "vm.h"

struct search {
	struct json_object *holders;
	dev_t *nodes;		/* the character devices through which it can be held */
	size_t nr_nodes;
	bool has_frame_buffer, has_drm;
};

static __printf(2, 3) void add(struct search *search, const char *fmt, ...)
{
	__autofree char *phrase = NULL;
	struct json_object *known;
	va_list ap;

	va_start(ap, fmt);
	phrase = vformat(fmt, ap);
	va_end(ap);
	for_each_json(known, search->holders)
		if (!strcmp(json_object_get_string(known), phrase))
			return;
	json_append_text(search->holders, phrase);
}

/* Allocated, and empty if there is no such file. */
static char *attribute(const char *directory, const char *name)
{
	__autofree char *path = format("%s/%s", directory, name);

	return read_text(path) ?: must(strdup(""));
}

static bool attribute_is(const char *directory, const char *name, const char *value)
{
	__autofree char *text = attribute(directory, name);

	return !strcmp(text, value);
}

static void add_node(struct search *search, unsigned int major, unsigned int minor)
{
	*(dev_t *)grow(&search->nodes, &search->nr_nodes, sizeof(dev_t)) = makedev(major, minor);
}

static void add_node_of(struct search *search, const char *directory)
{
	__autofree char *number = attribute(directory, "dev");
	unsigned int major, minor;

	if (sscanf(number, "%u:%u", &major, &minor) == 2)
		add_node(search, major, minor);
}

/* The rest of an IOMMU group can be anything, the host's own disk and network too. */
static void consider_child(struct search *search, const char *directory)
{
	__autofree char *link = format("%s/subsystem", directory);
	__autofree char *target = realpath(link, NULL);
	__autofree char *flags = NULL;
	const char *subsystem = basename(target ?: "");

	if (!strcmp(subsystem, "block")) {
		if (attribute_is(directory, "partition", ""))
			add(search, "the host's disk %s", basename(directory));
	} else if (!strcmp(subsystem, "net")) {
		flags = attribute(directory, "flags");
		if (strtoul(flags, NULL, 0) & IFF_UP)
			add(search, "the network interface %s", basename(directory));
	} else if (target) {
		add_node_of(search, directory);
	}
	search->has_frame_buffer |= !strcmp(subsystem, "graphics");
	search->has_drm |= !strcmp(subsystem, "drm");
}

static void find_children(struct search *search, char *directory)
{
	char *const roots[] = { directory, NULL };
	FTS *walk = must(fts_open(roots, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, NULL));
	FTSENT *entry;

	while ((entry = fts_read(walk)))
		if (entry->fts_info == FTS_D && entry->fts_level)
			consider_child(search, entry->fts_path);
	fts_close(walk);
}

static void add_vfio_group(struct search *search, const char *address)
{
	__autofree char *directory = format("/sys/class/vfio/%d", pci_iommu_group(address));

	add_node_of(search, directory);
}

/* The firmware's frame buffer, and VGA text, are on the device that the firmware chose. */
static void find_console(struct search *search, const char *directory)
{
	glob_t consoles = { };

	if (!search->has_frame_buffer && !attribute_is(directory, "boot_vga", "1"))
		return;
	glob("/sys/class/vtconsole/*", 0, NULL, &consoles);
	for_each_in(console, consoles.gl_pathv, consoles.gl_pathc) {
		__autofree char *name = attribute(*console, "name");

		if (attribute_is(*console, "bind", "1") && !strstr(name, "dummy"))
			add(search, "the console (%s)", *console);
	}
	globfree(&consoles);
}

/* A file system whose server has gone must not be asked. */
static bool is_node(const struct search *search, const char *path)
{
	struct statx st;

	if (statx(AT_FDCWD, path, AT_STATX_DONT_SYNC, STATX_TYPE, &st) || !S_ISCHR(st.stx_mode))
		return false;
	for_each_in(node, search->nodes, search->nr_nodes)
		if (*node == makedev(st.stx_rdev_major, st.stx_rdev_minor))
			return true;
	return false;
}

/* A mapping holds its file after the descriptor is closed. */
static bool has_node(const struct search *search, pid_t thread)
{
	__autofree char *pattern = format("/proc/%d/{fd,map_files}/*", thread);
	glob_t files = { };
	bool found = false;

	glob(pattern, GLOB_BRACE | GLOB_NOSORT, NULL, &files);
	for_each_in(file, files.gl_pathv, files.gl_pathc)
		found = found || is_node(search, *file);
	globfree(&files);
	return found;
}

/* Once its first thread has ended, a process shows its files only through the others. */
static char *name_if_holder(const struct search *search, pid_t pid)
{
	__autofree char *pattern = format("/proc/%d/task/*", pid);
	char *name = process_name(pid);
	glob_t threads = { };

	if (!name)
		glob(pattern, GLOB_NOSORT, NULL, &threads);
	for (size_t i = 0; !name && i < threads.gl_pathc; i++) {
		pid = atoi(basename(threads.gl_pathv[i]));
		name = process_name(pid);
	}
	globfree(&threads);
	if (name && has_node(search, pid))
		return name;
	free(name);
	return NULL;
}

static void find_processes(struct search *search, bool but_persistenced)
{
	glob_t processes = { };

	if (!search->nr_nodes)
		return;
	glob("/proc/[0-9]*", 0, NULL, &processes);
	for_each_in(process, processes.gl_pathv, processes.gl_pathc) {
		pid_t pid = atoi(basename(*process));
		__autofree char *name = name_if_holder(search, pid);

		if (name && !(but_persistenced && is_persistenced(name)))
			add(search, "process %d (%s)", pid, name);
	}
	globfree(&processes);
}

static void find_vms(struct search *search, const struct pool *pool, const char *address)
{
	struct json_object *vm;

	for_each_json(vm, pool->vms)
		if (vm_gpu_at(vm, address))
			add(search, "VM %s", vm_text(vm, "name"));
}

static void find_mender(struct search *search, const struct pool *pool, const char *address)
{
	pid_t pid = loans_get(&pool->loans, address).mender;
	__autofree char *name = process_name(pid);
	__autofree char *own = process_name(getpid());

	if (name && own && !strcmp(name, own))
		add(search, "an earlier command that the kernel has not answered (process %d)",
		    pid);
}

void holders_add(struct json_object *holders, const struct pool *pool, const char *address,
		 bool but_persistenced)
{
	__autofree char *directory = format(PCI_DEVICES "/%s", address);
	const struct gpu *gpu = gpus_find(&pool->gpus, address);
	struct search search = { .holders = holders };
	struct binding now;

	find_mender(&search, pool, address);
	find_vms(&search, pool, address);
	find_children(&search, directory);
	binding_read(address, &now);
	if (is_vfio_driver(now.driver))
		add_vfio_group(&search, address);
	else
		find_console(&search, directory);
	if (gpu && gpu->minor >= 0) {
		add_node(&search, NV_MAJOR, gpu->minor);
		/* It opens each GPU from inside the kernel. */
		if (search.has_drm &&
		    attribute_is("/sys/module/nvidia_drm/parameters", "modeset", "Y"))
			add(&search, "the module nvidia-drm (modeset=1)");
	}
	find_processes(&search, but_persistenced);
	free(search.nodes);
}

char *holders_text(struct json_object *holders)
{
	struct json_object *phrase;
	char *text = NULL;

	for_each_json(phrase, holders)
		append(&text, "%s%s", text ? ", " : "", json_object_get_string(phrase));
	return text;
}
