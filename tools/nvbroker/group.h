/* SPDX-License-Identifier: GPL-2.0 */
/* Groups: the GPUs that have one PCI ID, and what the operator has said of them. */
#ifndef NVBROKER_GROUP_H
#define NVBROKER_GROUP_H

#include <string.h>

#include "conf.h"
#include "gpu.h"

struct group {
	char pci_id[PCI_ID_SIZE];
	char name[64];		/* the operator's, or else made from the model */
	bool named;
	char model[96];		/* empty if no such GPU is known */
	bool pack;
	uint64_t memory;	/* to promise of each GPU; 0 for what it has */
};

struct groups {
	struct conf conf;
	struct group *group;
	size_t count;
};

#define for_each_group(g, groups)	for_each_in(g, (groups)->group, (groups)->count)

extern const struct cli_option group_settings[];

/* Those that are stored, and those of the GPUs that are @present or were @seen; by name. */
enum status groups_read(struct groups *groups, const struct gpus *present, const struct gpus *seen);
void groups_free(struct groups *groups);

/*
 * By name or PCI ID, in either case, or NULL. Any PCI ID is a group, though it may have no GPU.
 * Finding such a one adds it, which moves the others.
 */
struct group *groups_find(struct groups *groups, const char *name);
/* An allocated sentence that says that there is no group @name, and what to try. */
char *groups_say_unknown(const struct groups *groups, const char *name);
/* Saves those of group_settings that were given. The caller holds lock_config(). */
enum status groups_save(struct groups *groups, const struct group *group,
			const struct arguments *settings);

static inline bool group_has(const struct group *group, const struct gpu *gpu)
{
	return !strcmp(group->pci_id, gpu->pci_id);
}

#endif
