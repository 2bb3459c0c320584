/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A loan is a PCI function that we have given to VFIO. The kernel forgets which driver it had,
 * so that is written down before anything moves, and lasts until the next boot, as the loan does.
 */
#ifndef NVBROKER_LOAN_H
#define NVBROKER_LOAN_H

#include <json.h>
#include <sys/types.h>

#include "gpu.h"

enum loan_state {
	LOAN_NONE,
	LOAN_MOVING,	/* a command is at work, was killed, or could not undo its work */
	LOAN_BOUND,
	LOAN_RETURNED,	/* to a VFIO driver that it had before, which it is to keep */
};

/* A text that does not apply is empty. */
struct loan {
	char address[PCI_ADDRESS_SIZE];
	enum loan_state state;
	char driver[DRIVER_NAME_SIZE];	/* the one that it had */
	char module[DRIVER_NAME_SIZE];	/* that driver's */
	char vm[64];			/* whose start took it */
	bool given;			/* to that VM's guest; the rest of its IOMMU group is not */
	bool owned;			/* that VM's --owner was given its group */
	/* For a GPU: what NVIDIA's driver knew it by. */
	char uuid[GPU_UUID_SIZE];
	bool had_index;
	pid_t mender;			/* waits for the kernel to let go of it, and puts it back */
};

struct loans {
	struct loan *loan;
	size_t count;
	/* How to start the nvidia-persistenced that we have stopped, or NULL. */
	struct json_object *persistenced;
};

#define for_each_loan(l, loans)	for_each_in(l, (loans)->loan, (loans)->count)

/* Whether it fails or not, loans_free() follows. */
enum status loans_read(struct loans *loans);
/* The caller holds lock_host(). */
enum status loans_save(const struct loans *loans);
void loans_free(struct loans *loans);

/* A copy, whose state is LOAN_NONE if there is none. */
struct loan loans_get(const struct loans *loans, const char *address);
/* Keeps them in the order of their addresses. */
void loans_put(struct loans *loans, const struct loan *loan);
/* A VM with passthrough runs for as long as it has a loan. */
bool loans_has_vm(const struct loans *loans, const char *name);
/* The same, from the file. A file that cannot be read counts as yes. */
bool vm_has_passthrough(const char *name);
/* Adds the field "passthrough", an array of the addresses that its guest is given, to @vm. */
void loans_describe(const struct loans *loans, struct json_object *vm);

#endif
