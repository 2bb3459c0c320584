/* SPDX-License-Identifier: GPL-2.0 */
/* What a VMM must be told about a VM, in terms that suit any VMM. */
#ifndef NVBROKER_VMM_H
#define NVBROKER_VMM_H

#include <json.h>

#include "gpu.h"

#define WINDOW_DIR	"/dev/nvbroker/"
#define NR_WINDOWS	2
/* RAM that would fall in the hole under 4 GiB moves above it. The hole is smaller than this. */
#define PCI_HOLE32	(4 * GIB)
/* Behind a Unix socket the CID means nothing to the host, so every guest can have the first. */
#define SOCKET_GUEST_CID	3

enum window_device {
	WINDOW_IVSHMEM,
	WINDOW_PMEM,
	WINDOW_NONE,
};

struct vmm_window {
	const char *kind;		/* "memory" or "io" */
	char *path;
};

/* A PCI function for the guest. Those of one slot follow one another, from function 0. */
struct vmm_function {
	char address[PCI_ADDRESS_SIZE];
	unsigned int card;		/* counts from 0 */
	unsigned int number;		/* in its slot */
};

struct vmm_plan {
	/* What the VM is, whether it runs or is only stored. */
	const char *name;
	bool running;
	uint32_t cid;			/* 0 if vsock is a Unix socket */
	char *vsock_socket;
	char *ram_file;			/* NULL for a memfd */
	struct vmm_window windows[NR_WINDOWS];
	uint64_t window_size;
	bool window_size_is_open;	/* nothing has fixed it; that one would suit any GPU */
	/* With any of these, it has none of the above but its name. */
	struct vmm_function *functions;
	size_t nr_functions;

	/* What the caller asks for. */
	enum window_device window_device;
	uint64_t memory;		/* 0 leaves the guest's RAM to the caller */
	unsigned int cpus;		/* likewise */
	const char *vhost_user_socket;
	const char *domain_file;
	bool json;
};

/* Fills in what the VM is. Even after a failure the plan must be freed. */
enum status vmm_plan_read(struct vmm_plan *plan, const char *name);
void vmm_plan_free(struct vmm_plan *plan);

struct ram_file {
	uint64_t size;			/* 0 until a VMM has grown it */
	bool hugetlbfs;
};

/* Takes the size of the RAM from its file if none was given, and checks that the two agree. */
enum status vmm_use_ram_file(struct vmm_plan *plan, struct ram_file *file);
/* Fails unless this CPU can address a guest's memory up to @end. */
enum status vmm_check_addresses(const struct vmm_plan *plan, uint64_t end);
/* For @vmm, which has vsock only as Unix sockets and windows only as virtio-pmem. */
enum status vmm_check_socket_vm(const struct vmm_plan *plan, const char *vmm);

/* Appends to the array @words, and frees @value. */
void vmm_add_option(struct json_object *words, const char *flag, char *value);
/* Sets a field of @object to a new, empty object, and returns that. */
struct json_object *vmm_set_object(struct json_object *object, const char *key);

/* Whether @path names a file by a descriptor of some process, as a memfd's must. */
static inline bool is_descriptor(const char *path)
{
	return starts_with(path, "/proc/") || starts_with(path, "/dev/fd/");
}

/* Each prints all that its VMM needs, or nothing. */
enum status qemu_print(struct vmm_plan *plan);
enum status libvirt_print(struct vmm_plan *plan);
enum status cloud_hypervisor_print(struct vmm_plan *plan);
enum status firecracker_print(struct vmm_plan *plan);
/* The same for a VM whose GPUs are passed through. */
enum status qemu_print_passthrough(struct vmm_plan *plan);
enum status libvirt_print_passthrough(struct vmm_plan *plan);
enum status cloud_hypervisor_print_passthrough(struct vmm_plan *plan);

/* For libvirt too. @reserved is what else lies between the RAM and the windows. */
enum status qemu_check_addresses(const struct vmm_plan *plan, uint64_t reserved);

#endif
