// SPDX-License-Identifier: GPL-2.0
/* The checks and the output that several VMMs have in common. */
#include <errno.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include "output.h"
#include "size.h"
#include "vmm.h"

enum status vmm_use_ram_file(struct vmm_plan *plan, struct ram_file *file)
{
	const char *name = plan->name, *path = plan->ram_file;
	uint64_t unit = MIB;
	struct statfs fs;
	struct stat st;

	/* The VMM would make a new file, which is not the one that the module holds. */
	if (stat(path, &st) || statfs(path, &fs))
		return fail(STATUS_FAILED, "%s: cannot use the RAM file %s: %s; %s", name, path,
			    strerror(errno), plan->running ? "set it again with 'nvbroker vm set'" :
							     "'nvbroker vm start' makes it");
	file->size = st.st_size;
	file->hugetlbfs = fs.f_type == HUGETLBFS_MAGIC;
	if (file->hugetlbfs)
		unit = fs.f_bsize;

	plan->memory = plan->memory ?: file->size;
	if (!plan->memory)
		return fail(STATUS_USAGE, "%s: the RAM file %s is empty; give --memory SIZE",
			    name, path);
	if (plan->memory % unit)
		return fail(STATUS_FAILED,
			    "%s: RAM in %s must be a multiple of %s, and %s is not; give such a --memory",
			    name, path, size_format(unit).text, size_format(plan->memory).text);
	/* QEMU grows only an empty file, and the guest takes the file's end for its RAM's. */
	if (file->size && file->size != plan->memory)
		return fail(STATUS_FAILED,
			    "%s: the RAM file %s has %s, not %s; stop the VMM and run 'truncate -s 0' on it",
			    name, path, size_format(file->size).text,
			    size_format(plan->memory).text);
	return STATUS_OK;
}

/* Returns 0 if the kernel does not say. */
static unsigned int host_address_bits(void)
{
	__autofree char *text = read_text("/proc/cpuinfo");
	const char *line = text ? strstr(text, "\naddress sizes") : NULL;
	const char *colon = line ? strchr(line, ':') : NULL;

	return colon ? strtoul(colon + 1, NULL, 10) : 0;
}

enum status vmm_check_addresses(const struct vmm_plan *plan, uint64_t end)
{
	unsigned int needed = 64 - __builtin_clzll(end - 1), bits = host_address_bits();

	if (plan->window_device == WINDOW_NONE || !bits || needed <= bits)
		return STATUS_OK;
	return fail(STATUS_FAILED,
		    "%s: the RAM and two windows of %s need %u address bits, and this CPU has %u; add the VM with a smaller --window",
		    plan->name, size_format(plan->window_size).text, needed, bits);
}

enum status vmm_check_socket_vm(const struct vmm_plan *plan, const char *vmm)
{
	if (plan->cid)
		return fail(STATUS_USAGE,
			    "%s: %s has no vhost-vsock; give the VM --vsock-socket PATH in place of --cid",
			    plan->name, vmm);
	if (!is_utf8(plan->vsock_socket) || !is_utf8(plan->ram_file ?: ""))
		return fail(STATUS_FAILED, "%s: %s takes no path that is not UTF-8; choose another",
			    plan->name, vmm);
	return STATUS_OK;
}

void vmm_add_option(struct json_object *words, const char *flag, char *value)
{
	json_append_text(words, flag);
	json_append_text(words, value);
	free(value);
}

struct json_object *vmm_set_object(struct json_object *object, const char *key)
{
	struct json_object *value = must(json_object_new_object());

	json_object_object_add(object, key, value);
	return value;
}
