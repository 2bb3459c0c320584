// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the VMMs in /proc. A VMM is any process with a virtual CPU of KVM's, whatever
 * its name. Files are compared by what they are, since a VMM may have a /dev of its own.
 */
#include <glob.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "doctor_vmm.h"
#include "vm.h"

/* QEMU takes guest-cid=3, and from libvirt "guest-cid":3. */
static uint64_t named_cid(pid_t pid)
{
	__autofree char *path = format("/proc/%d/cmdline", pid);
	__autofree char *word = NULL;
	FILE *file = fopen(path, "re");
	uint64_t cid = 0;
	size_t room = 0;

	if (!file)
		return 0;
	while (!cid && getdelim(&word, &room, '\0', file) > 0) {
		const char *at = strstr(word, "guest-cid");

		if (at)
			cid = strtoull(at + strspn(at, "guest-cid\"=: "), NULL, 0);
	}
	fclose(file);
	return cid;
}

static void add_mapping(struct vmm *vmm, const char *line)
{
	__autofree char *link = NULL;
	struct vmm_mapping *mapping;
	uint64_t start, end;
	char access[5];
	struct stat st;
	int path = 0;

	if (sscanf(line, "%" SCNx64 "-%" SCNx64 " %4s %*s %*s %*s %n", &start, &end, access,
		   &path) != 3 || line[path] != '/' || access[1] != 'w' || end - start < MIB)
		return;
	link = format("/proc/%d/map_files/%" PRIx64 "-%" PRIx64, vmm->pid, start, end);
	if (stat(link, &st))
		return;
	mapping = grow(&vmm->mappings, &vmm->nr_mappings, sizeof(*mapping));
	*mapping = (struct vmm_mapping){ must(strdup(line + path)), st, end - start,
					 access[3] == 's' };
}

static void consider(struct vmms *vmms, const char *maps_path)
{
	__autofree char *maps = read_text(maps_path);
	char *rest = maps, *line;
	struct vmm *vmm;

	if (!maps || !strstr(maps, " anon_inode:kvm-vcpu"))
		return;
	vmm = grow(&vmms->vmm, &vmms->count, sizeof(*vmm));
	vmm->pid = atoi(maps_path + strlen("/proc/"));
	vmm->cid = named_cid(vmm->pid);
	while ((line = strsep(&rest, "\n")))
		add_mapping(vmm, line);
}

void vmms_scan(struct vmms *vmms)
{
	glob_t found;

	*vmms = (struct vmms){ .hidden = geteuid() };
	if (vmms->hidden || glob("/proc/[0-9]*/maps", GLOB_NOSORT, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		consider(vmms, found.gl_pathv[i]);
	globfree(&found);
}

void vmms_free(struct vmms *vmms)
{
	for_each_in(vmm, vmms->vmm, vmms->count) {
		for_each_in(mapping, vmm->mappings, vmm->nr_mappings)
			free(mapping->path);
		free(vmm->mappings);
	}
	free(vmms->vmm);
}

/* A removed VM's window keeps its number, which a later VM may get, but loses its name. */
static bool is_same_file(const struct stat *mapped, const struct stat *named)
{
	if (S_ISCHR(named->st_mode))
		return S_ISCHR(mapped->st_mode) && mapped->st_rdev == named->st_rdev &&
		       mapped->st_nlink;
	return mapped->st_dev == named->st_dev && mapped->st_ino == named->st_ino;
}

const struct vmm_mapping *vmm_maps(const struct vmm *vmm, const char *path)
{
	struct stat st;

	if (!path || stat(path, &st))
		return NULL;
	for_each_in(mapping, vmm->mappings, vmm->nr_mappings)
		if (is_same_file(&mapping->file, &st))
			return mapping;
	return NULL;
}

const struct vmm *vmm_of(const struct vmms *vmms, struct json_object *vm)
{
	static const char *const files[] = { "memory_window", "io_window", "ram" };

	for_each_in(key, files, ARRAY_SIZE(files))
		for_each_in(vmm, vmms->vmm, vmms->count)
			if (vmm_maps(vmm, vm_text(vm, *key)))
				return vmm;
	for_each_in(vmm, vmms->vmm, vmms->count)
		if (vmm->cid && vmm->cid == vm_number(vm, "cid"))
			return vmm;
	return NULL;
}
