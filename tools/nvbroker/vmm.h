/* SPDX-License-Identifier: GPL-2.0 */
/* What a VMM must be told about a VM, in terms that suit any VMM. */
#ifndef NVBROKER_VMM_H
#define NVBROKER_VMM_H

#include <json.h>

#include "util.h"

enum window_device {
	WINDOW_IVSHMEM,
	WINDOW_PMEM,
	WINDOW_NONE,
};

struct vmm_plan {
	const char *name;
	uint32_t cid;			/* 0 if vsock is a Unix socket */
	const char *vsock_socket;
	const char *vhost_user_socket;
	const char *memory_window;
	const char *io_window;
	uint64_t window_size;
	enum window_device window_device;
	uint64_t memory;		/* 0 leaves the guest's RAM to the caller */
	const char *ram_file;		/* NULL for a memfd */
	bool hugetlbfs;			/* holds the RAM file */
};

/* Whether @path names a file by a descriptor of some process, as a memfd's must. */
static inline bool is_descriptor(const char *path)
{
	return starts_with(path, "/proc/") || starts_with(path, "/dev/fd/");
}

/* Appends QEMU's arguments to the array @words. */
enum status qemu_arguments(const struct vmm_plan *plan, struct json_object *words);

#endif
