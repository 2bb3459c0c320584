/* SPDX-License-Identifier: GPL-2.0 */
/* The VMMs that run on this host, and the files that they map. */
#ifndef NVBROKER_DOCTOR_VMM_H
#define NVBROKER_DOCTOR_VMM_H

#include <json.h>
#include <sys/stat.h>

#include "util.h"

struct vmm_mapping {
	char *path;
	struct stat file;
	uint64_t size;
	bool shared;
};

struct vmm {
	pid_t pid;
	uint64_t cid;		/* 0 if its command line names none */
	struct vmm_mapping *mappings;
	size_t nr_mappings;
};

struct vmms {
	struct vmm *vmm;
	size_t count;
	bool hidden;		/* we lack the rights to see them */
};

void vmms_scan(struct vmms *vmms);
void vmms_free(struct vmms *vmms);

/* The VMM that has the VM's windows, or else its RAM, or else its CID; or NULL. */
const struct vmm *vmm_of(const struct vmms *vmms, struct json_object *vm);
/* Its mapping of the file that is at @path now, or NULL. */
const struct vmm_mapping *vmm_maps(const struct vmm *vmm, const char *path);

#endif
