/* SPDX-License-Identifier: GPL-2.0 */
/* A check of doctor's is a line in one of four tables, and a function that changes nothing. */
#ifndef NVBROKER_DOCTOR_H
#define NVBROKER_DOCTOR_H

#include <json.h>

#include "doctor_log.h"
#include "doctor_vmm.h"
#include "gpu.h"

#define SHIM_MODULE	"/sys/module/nvidia_shim"
#define INSTALL_BROKER	"apt-get install linux-headers-$(uname -r) nvbroker-host-dkms  # or: make install"

enum verdict {
	VERDICT_IRRELEVANT,	/* it is left out */
	VERDICT_OK,
	VERDICT_WARNING,
	VERDICT_FAILED,
	VERDICT_SKIPPED,	/* it could not be told */
	VERDICT_COUNT
};

struct finding {
	enum verdict verdict;
	char *detail;
	char *remedy;
};

/* What the checks look at. */
struct patient {
	struct kernel_log log;
	/* On a host: */
	struct json_object *vms;
	struct vmms vmms;
	struct gpus gpus;
	bool passes_through;	/* a GPU is with VFIO, or a stored VM asks for that */
	bool has_owned_vmm;	/* such a VM has an --owner */
	/* For a check of one VM: */
	struct json_object *vm;
	const struct vmm *vmm;	/* NULL if none runs it, or we cannot tell */
};

/* A table of these ends with an empty one. */
struct doctor_check {
	const char *name;	/* scripts depend on it */
	const char *requirement;
	struct finding (*run)(struct patient *patient);
	const char *needs;	/* an earlier check of the table, which must have found all well */
};

extern const struct doctor_check host_checks[], vfio_checks[], vm_checks[], guest_checks[];

/* @remedy is allocated, and is taken. It is a command wherever one command can mend the fault. */
__printf(3, 4) struct finding finding(enum verdict verdict, char *remedy, const char *fmt, ...);

#define is_well(...)		finding(VERDICT_OK, NULL, __VA_ARGS__)
#define is_doubtful(...)	finding(VERDICT_WARNING, __VA_ARGS__)
#define is_wrong(...)		finding(VERDICT_FAILED, __VA_ARGS__)
#define cannot_tell(...)	finding(VERDICT_SKIPPED, NULL, __VA_ARGS__)
#define IRRELEVANT		((struct finding){})

bool exists(const char *path);
size_t count_matches(const char *pattern);
/* One of a module's parameters, allocated; empty if it cannot be read. */
char *module_parameter(const char *module, const char *name);

/* doctor_both.c */
struct finding examine_module(const char *name, const char *install);
struct finding examine_nodes(struct patient *patient);
/* @verdict is for a mismatch. */
struct finding examine_user_space(enum verdict verdict);

/* For a guest: whether it has the device through which it would reach a host. */
bool has_vsock_device(void);

#endif
