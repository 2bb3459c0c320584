/* SPDX-License-Identifier: GPL-2.0 */
/* Changing the driver of one PCI function, in a kernel that may never answer. */
#ifndef NVBROKER_REBIND_H
#define NVBROKER_REBIND_H

#include "gpu.h"

#define PLAIN_DRIVER	"vfio-pci"
#define VARIANT_DRIVER	"nvbroker-vfio-pci"
/* For struct binding: whichever driver the kernel chooses. */
#define ANY_DRIVER	"*"

/* A text is empty if there is no such thing. */
struct binding {
	char driver[DRIVER_NAME_SIZE];
	char module[DRIVER_NAME_SIZE];	/* loaded if the driver is missing */
	char override[DRIVER_NAME_SIZE];
};

struct function {
	char address[PCI_ADDRESS_SIZE];
	bool dry_run;		/* print each step, and take none */
	/* Each access to sysfs is a process of its own, which answers through this pipe. */
	int answers[2];
	unsigned int asked, answered;	/* the number of the last of each, from 1 */
};

void function_init(struct function *function, const char *address, bool dry_run);
void function_close(struct function *function);

bool is_vfio_driver(const char *driver);
/* Loads its module if need be. A dry run says whether that could be done. */
bool driver_load(const char *driver, const char *module, bool dry_run);
/* All but the override, so that it never waits. Returns false if there is no such function. */
bool binding_read(const char *address, struct binding *binding);
enum status binding_read_override(struct function *function, struct binding *binding);

enum status rebind(struct function *function, const struct binding *to);
/* Whether the last access ran out of time, and is still in the kernel. */
bool function_is_stuck(struct function *function);
/*
 * Like fork(), but the child has no part in the caller's terminal, files or locks, and gets its 0
 * only when the function is stuck no more.
 */
pid_t function_fork_when_free(struct function *function);

#endif
