// SPDX-License-Identifier: GPL-2.0
/* What must be true of each VM, and of the VMM that runs it, as the host sees them. */
#include <glob.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "doctor.h"
#include "host.h"
#include "output.h"
#include "vm.h"

#define RESTART_VMM \
	"start the VMM anew, with what this prints: nvbroker vm args %s --for qemu --memory SIZE"
#define ENABLE_ANEW \
	"echo 0 >" BROKER_DIR "/vms/%s/enable && rm -f /dev/nvbroker/%s-{memory,io} && " \
	"echo 1 >" BROKER_DIR "/vms/%s/enable  # then restart the VMM"
/* The log's clock starts a little apart from ours. */
#define CLOCK_SLACK	5

static const char *const window_keys[] = { "memory_window", "io_window" };

static const char *name_of(const struct patient *patient)
{
	return vm_text(patient->vm, "name");
}

static char *restart_vmm(const struct patient *patient)
{
	return format(RESTART_VMM, name_of(patient));
}

/* That makes its windows and its socket anew, once nothing is in their way. */
static char *enable_anew(const struct patient *patient)
{
	const char *name = name_of(patient);

	return format(ENABLE_ANEW, name, name, name);
}

/* nvidia-smi needs neither windows nor RAM. */
static bool is_for_cuda(const struct patient *patient)
{
	return strstr(vm_text(patient->vm, "caps") ?: "", "compute");
}

static struct finding examine_enabled(struct patient *patient)
{
	__autofree char *path = format(BROKER_DIR "/vms/%s/error", name_of(patient));
	__autofree char *error = read_text(path);

	if (vm_number(patient->vm, "enabled"))
		return is_well("as VM %s", vm_text(patient->vm, "id"));
	return is_wrong(format("echo 1 >" BROKER_DIR "/vms/%s/enable", name_of(patient)), "%s",
			error && *error ? error : "its guest cannot connect");
}

/* QEMU makes a regular file of a path that does not exist, and devtmpfs then leaves it be. */
static struct finding examine_window_files(struct patient *patient)
{
	for_each_in(key, window_keys, ARRAY_SIZE(window_keys)) {
		const char *path = vm_text(patient->vm, *key) ?: "";
		struct stat st;
		bool missing = stat(path, &st);

		if (!missing && S_ISCHR(st.st_mode))
			continue;
		return is_wrong(enable_anew(patient), "%s is %s", path, missing ? "missing" :
				"a regular file, which a VMM makes if it starts before its VM is added");
	}
	return is_well("/dev/nvbroker/%s-*", name_of(patient));
}

/* The module refuses a private mapping, and the VMM then exits, so only the log tells. */
static struct finding examine_sharing(struct patient *patient)
{
	if (patient->log.fd < 0)
		return cannot_tell("only root can read the kernel's log");
	for_each_in(key, window_keys, ARRAY_SIZE(window_keys)) {
		const char *path = vm_text(patient->vm, *key);
		__autofree char *pattern = format("%s: a window must be mapped shared*",
						  strrchr(path, '/') + 1);
		const struct log_line *line = log_last(&patient->log, pattern);
		struct stat st;

		/* Unless another VMM has followed it, or it was an earlier VM's of that name. */
		if (!line || patient->vmm || vm_number(patient->vm, "requests") ||
		    stat(path, &st) ||
		    line->age > difftime(time(NULL), st.st_mtime) + CLOCK_SLACK)
			continue;
		return is_wrong(restart_vmm(patient),
				"a VMM asked for a private mapping of %s; it needs share=on", path);
	}
	return is_well("no private mapping stands refused");
}

static struct finding examine_vmm(struct patient *patient)
{
	if (patient->vmm)
		return is_well("process %d", patient->vmm->pid);
	if (patient->vmms.hidden)
		return cannot_tell("only root can see what a VMM maps");
	if (vm_number(patient->vm, "connections"))
		return is_doubtful(restart_vmm(patient),
				   "a guest is connected, but no VMM in sight has its windows or its RAM");
	return cannot_tell("none has its windows, its RAM or its CID");
}

static struct finding examine_cid(struct patient *patient)
{
	uint64_t ours = vm_number(patient->vm, "cid"), theirs = patient->vmm->cid;

	if (!ours)
		return IRRELEVANT;
	if (theirs && theirs != ours)
		return is_wrong(restart_vmm(patient),
				"the VMM gives its guest CID %" PRIu64 ", and not %" PRIu64,
				theirs, ours);
	if (theirs || vm_number(patient->vm, "connections"))
		return is_well("%" PRIu64, ours);
	return is_doubtful(restart_vmm(patient),
			   "its command line has no guest-cid=%" PRIu64, ours);
}

static struct finding examine_socket(struct patient *patient)
{
	__autofree char *port = module_parameter(BROKER_MODULE, "port");
	const char *prefix = vm_text(patient->vm, "vsock_socket");
	__autofree char *path = format("%s_%s", prefix ?: "", port);
	struct stat st;

	if (!prefix)
		return IRRELEVANT;
	if (!stat(path, &st) && S_ISSOCK(st.st_mode))
		return is_well("%s", path);
	if (patient->vmms.hidden)
		return cannot_tell("%s is missing, or hidden from all but root", path);
	return is_wrong(enable_anew(patient), "%s has been removed", path);
}

/* What the VMM has in a window's place: a file of that size, which is not one of the VM's. */
static const struct vmm_mapping *impostor(const struct patient *patient)
{
	const struct vmm *vmm = patient->vmm;

	/* RAM can have that size too. */
	if (vmm_maps(vmm, vm_text(patient->vm, "memory_window")) &&
	    vmm_maps(vmm, vm_text(patient->vm, "io_window")))
		return NULL;
	for_each_in(mapping, vmm->mappings, vmm->nr_mappings)
		if (mapping->size == vm_number(patient->vm, "window_size") &&
		    !starts_with(mapping->path, "/memfd:") &&
		    mapping != vmm_maps(vmm, vm_text(patient->vm, "ram")) &&
		    mapping != vmm_maps(vmm, vm_text(patient->vm, "memory_window")) &&
		    mapping != vmm_maps(vmm, vm_text(patient->vm, "io_window")))
			return mapping;
	return NULL;
}

static struct finding examine_windows(struct patient *patient)
{
	for_each_in(key, window_keys, ARRAY_SIZE(window_keys)) {
		const char *path = vm_text(patient->vm, *key);
		const struct vmm_mapping *other;

		if (vmm_maps(patient->vmm, path))
			continue;
		other = impostor(patient);
		if (other)
			return is_wrong(restart_vmm(patient), "in a window's place it maps %s, %s",
					other->path,
					!S_ISCHR(other->file.st_mode) ? "a regular file" :
					other->file.st_nlink ? "another device" :
					"the window of a VM that has been removed since");
		if (!is_for_cuda(patient))
			return IRRELEVANT;
		return is_wrong(restart_vmm(patient),
				"the window %s is missing from it, so CUDA cannot work", path);
	}
	return is_well("both");
}

/* A memfd has no path but its descriptor's. */
static char *name_the_ram(const struct patient *patient)
{
	__autofree char *pattern = format("/proc/%d/fd/*", patient->vmm->pid);
	const struct vmm_mapping *largest = NULL;
	char *remedy = NULL;
	glob_t fds = {};

	glob(pattern, 0, NULL, &fds);
	for (size_t i = 0; i < fds.gl_pathc; i++) {
		const struct vmm_mapping *mapping = vmm_maps(patient->vmm, fds.gl_pathv[i]);

		if (!mapping || !mapping->shared || !S_ISREG(mapping->file.st_mode) ||
		    mapping == impostor(patient) || starts_with(mapping->path, "/dev/nvbroker/") ||
		    (largest && largest->size >= mapping->size))
			continue;
		largest = mapping;
		free(remedy);
		remedy = format("nvbroker vm set %s --ram %s", name_of(patient), fds.gl_pathv[i]);
	}
	globfree(&fds);
	return remedy;
}

static struct finding examine_ram(struct patient *patient)
{
	const char *path = vm_text(patient->vm, "ram");
	const struct vmm_mapping *mapping = vmm_maps(patient->vmm, path);
	char *remedy;

	if (!is_for_cuda(patient))
		return IRRELEVANT;
	if (mapping && mapping->shared)
		return is_well("%s", path);
	if (mapping)
		return is_wrong(restart_vmm(patient),
				"the VMM maps %s privately, so CUDA cannot work; it needs share=on",
				path);
	remedy = name_the_ram(patient);
	if (remedy)
		return is_wrong(remedy,
				"the VMM shares it, but the VM names %s, so CUDA cannot work",
				path ? "another file" : "no --ram file");
	return is_wrong(restart_vmm(patient),
			"the VMM keeps it in memory that is not shared, so CUDA cannot work");
}

static struct finding examine_connection(struct patient *patient)
{
	__autofree char *pattern = format("%s: refused a connection*", name_of(patient));
	const struct log_line *line = log_last(&patient->log, pattern);

	if (vm_number(patient->vm, "connections"))
		return is_well("processes that use a GPU: %s", vm_text(patient->vm, "processes"));
	if (!patient->vmm)
		return cannot_tell("it is not, and no VMM is in sight");
	return is_doubtful(format("in the guest: nvbroker doctor"), "not yet, or no longer%s%s",
			   line ? "; the log last said: " : "", line ? line->text : "");
}

static struct finding examine_firmware(struct patient *patient)
{
	struct json_object *gpu;

	if (!strcmp(vm_text(patient->vm, "opaque") ?: "", "listed"))
		return is_well("only listed ones pass");
	for_each_json(gpu, json_object_object_get(patient->vm, "gpus")) {
		__autofree char *path = format("/proc/driver/nvidia/gpus/%s/information",
					       vm_text(gpu, "pci_address"));

		if (labelled_number(path, "GPU Firmware:", 0) <= 0)
			return is_doubtful(format("add the VM with --opaque listed"),
					   "GPU %s seems not to run GSP firmware, so they run in the host's kernel",
					   vm_text(gpu, "pci_address"));
	}
	return is_well("its GPUs run GSP firmware");
}

static struct finding examine_refusals(struct patient *patient)
{
	struct json_object *call, *most = NULL;

	for_each_json(call, json_object_object_get(patient->vm, "refused_calls"))
		if (vm_number(call, "count") > vm_number(most, "count"))
			most = call;
	if (!most)
		return is_well("none of %s requests", vm_text(patient->vm, "requests"));
	return is_doubtful(format("nvbroker audit %s  # says why, from now on", name_of(patient)),
			   "%s were, most often %s %#" PRIx64 " (%s)",
			   vm_text(patient->vm, "refusals"), vm_text(most, "kind"),
			   vm_number(most, "number"), vm_text(most, "name"));
}

const struct doctor_check vm_checks[] = {
	{ "enabled",	  "It is enabled",		  examine_enabled,	NULL },
	{ "window-files", "Its windows are devices",	  examine_window_files,	"enabled" },
	{ "window-sharing", "They are mapped shared",	  examine_sharing,	"window-files" },
	{ "socket",	  "Its socket is there",	  examine_socket,	"enabled" },
	{ "vmm",	  "A VMM runs it",		  examine_vmm,		"enabled" },
	{ "cid",	  "The VMM has its CID",	  examine_cid,		"vmm" },
	{ "windows",	  "The VMM maps its windows",	  examine_windows,	"vmm" },
	{ "ram",	  "Its RAM is shared",		  examine_ram,		"vmm" },
	{ "connection",	  "Its guest is connected",	  examine_connection,	"enabled" },
	{ "firmware",	  "Opaque controls are safe",	  examine_firmware,	"enabled" },
	{ "refusals",	  "No call was refused",	  examine_refusals,	"enabled" },
	{ }
};
