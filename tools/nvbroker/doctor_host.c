// SPDX-License-Identifier: GPL-2.0
/* What must be true of a host. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "doctor.h"
#include "driver.h"
#include "host.h"
#include "inventory.h"
#include "output.h"
#include "pool.h"
#include "profile.h"
#include "rebind.h"
#include "vm.h"

#define INSTALL_DRIVER	"apt-get install linux-headers-$(uname -r) nvidia-open-kernel-dkms"
#define MAKE_PROFILE	"nvbroker profile generate DIR  # DIR has NVIDIA's open source of %s"
#define ADD_VM		"nvbroker vm add NAME --cid %lu --ram FILE"
#define STRANGER	"refused a connection from unknown CID %lu"
/* How long a refused guest is worth a word, if we cannot see its VMM. */
#define RECENT_SECONDS	600

static struct finding examine_kvm(struct patient *patient)
{
	__autofree char *cpus = read_text("/proc/cpuinfo");
	bool intel = cpus && strstr(cpus, " vmx");

	(void)patient;
	if (exists("/dev/kvm"))
		return is_well("/dev/kvm");
	if (!intel && !(cpus && strstr(cpus, " svm")))
		return is_wrong(format("turn on VT-x or AMD-V in the firmware, or nesting"),
				"there is no /dev/kvm, and the CPU offers no virtualization");
	return is_wrong(format("modprobe kvm_%s", intel ? "intel" : "amd"), "there is no /dev/kvm");
}

static bool has_only_socket_vms(const struct patient *patient)
{
	struct json_object *vm;

	for_each_json(vm, patient->vms)
		if (!vm_text(vm, "vsock_socket"))
			return false;
	return json_object_array_length(patient->vms);
}

static struct finding examine_vhost_vsock(struct patient *patient)
{
	bool loaded = exists("/sys/class/misc/vhost-vsock"), node = exists("/dev/vhost-vsock");
	struct finding found;

	if (node && loaded)
		return is_well("/dev/vhost-vsock");
	if (node && module_is_installed("vhost_vsock"))
		return is_well("it loads when a VMM opens /dev/vhost-vsock");
	if (loaded)
		found = is_wrong(format("mknod -m 600 /dev/vhost-vsock c 10 241"),
				 "/dev/vhost-vsock is missing");
	else
		found = examine_module("vhost_vsock", "boot a kernel with CONFIG_VHOST_VSOCK");
	if (has_only_socket_vms(patient))
		found.verdict = VERDICT_WARNING;
	return found;
}

static struct finding examine_driver(struct patient *patient)
{
	__autofree char *version = driver_version();

	(void)patient;
	if (exists(SHIM_MODULE))
		return is_wrong(format("rmmod nvidia_shim && modprobe nvidia-uvm"),
				"the guest's module, nvidia-shim, is loaded in its place");
	return version ? is_well("%s", version) : examine_module("nvidia", INSTALL_DRIVER);
}

static struct finding examine_uvm(struct patient *patient)
{
	(void)patient;
	return char_major("nvidia-uvm") < 0 ? examine_module("nvidia-uvm", INSTALL_DRIVER) :
					      is_well("nvidia-uvm");
}

static struct finding examine_gpus(struct patient *patient)
{
	__autofree char *others = NULL;
	size_t usable = 0, passed = 0;

	for_each_gpu(gpu, &patient->gpus) {
		passed += is_vfio_driver(gpu->driver);
		if (gpu->minor >= 0)
			usable++;
		else
			append(&others, "; %s has %s", gpu->address,
			       *gpu->driver ? gpu->driver : "no driver");
	}
	if (usable)
		return is_well("%zu%s", usable, others ?: "");
	if (passed && passed == patient->gpus.count)
		return is_doubtful(format("see 'nvbroker vfio status'"),
				   "all are passed through%s", others);
	return is_wrong(format("see 'nvbroker gpu list' and 'dmesg | grep NVRM'"), "it has none%s",
			others ?: "");
}

static struct finding examine_broker(struct patient *patient)
{
	(void)patient;
	return exists(BROKER_MODULE) ? is_well("nvbroker") :
				       examine_module("nvbroker", INSTALL_BROKER);
}

static struct finding examine_configfs(struct patient *patient)
{
	(void)patient;
	if (exists(BROKER_DIR))
		return is_well("%s", BROKER_DIR);
	return is_wrong(format("mount -t configfs none %s", CONFIGFS_DIR), "there is no %s",
			BROKER_DIR);
}

static struct finding examine_worker(struct patient *patient)
{
	__autofree char *path = module_parameter(BROKER_MODULE, "worker");
	struct stat st;

	(void)patient;
	if (!stat(path, &st) && S_ISREG(st.st_mode) && (st.st_mode & 0111))
		return is_well("%s", path);
	return is_wrong(format("%s", INSTALL_BROKER), "%s is %s", path,
			exists(path) ? "not a program" : "missing");
}

static bool lists_version(char *list, const char *version)
{
	char *line;

	while ((line = strsep(&list, "\n")))
		if (!strcmp(strsep(&line, " "), version))
			return true;
	return false;
}

static struct finding examine_profile(struct patient *patient)
{
	__autofree char *loaded = read_text(BROKER_DIR "/profiles");
	__autofree char *version = driver_version();
	struct nvb_compiled file = {};
	enum status status;
	bool has_file;

	(void)patient;
	if (lists_version(loaded, version))
		return is_well("the module has one for %s", version);
	status = profile_find(version, &file);
	has_file = file.data;
	free(file.data);
	if (status)
		return finding(has_file ? VERDICT_WARNING : VERDICT_FAILED,
			       format("mend or remove the file that standard error names"),
			       "a stored profile has a mistake");
	if (!has_file)
		return is_wrong(format(MAKE_PROFILE, version), "driver %s is unknown", version);
	if (loaded)
		return is_wrong(format("nvbroker profile load"),
				"the one for %s is not in the module", version);
	return is_well("there is one for %s", version);
}

/* Guests have their own, but 'gpu list' and 'check' use the host's. */
static struct finding examine_own_user_space(struct patient *patient)
{
	(void)patient;
	return examine_user_space(VERDICT_WARNING);
}

/* The readers say what is wrong with a file, and on which line, on standard error. */
static struct finding has_a_mistake(const char *what)
{
	return is_wrong(format("edit the line that standard error names"), "%s has a mistake",
			what);
}

static struct finding examine_stored(struct patient *patient)
{
	__cleanup(pool_free) struct pool pool = { };
	__autoput struct json_object *names = NULL;
	struct json_object *name;

	if (stored_names(&names))
		return cannot_tell("their folder cannot be read");
	if (inventory_read(&pool.seen))
		return has_a_mistake("gpus.conf");
	inventory_fill(&patient->gpus, &pool.seen);
	if (groups_read(&pool.groups, &patient->gpus, &pool.seen))
		return has_a_mistake("groups.conf");
	for_each_json(name, names) {
		__cleanup(stored_free) struct stored_vm vm = {};
		__autofree char *path = stored_path(json_object_get_string(name));

		if (access(path, R_OK) && errno == EACCES)
			return cannot_tell("only root can read %s", path);
		if (stored_read(json_object_get_string(name), &vm) || pool_check_groups(&pool, &vm))
			return has_a_mistake(path);
		if (stored_passes_through(&vm)) {
			patient->passes_through = true;
			patient->has_owned_vmm |= !!argument(&vm.settings, "owner");
		}
	}
	return is_well("all %zu", json_object_array_length(names));
}

static bool some_vm_has(const struct patient *patient, uint64_t cid)
{
	struct json_object *vm;

	for_each_json(vm, patient->vms)
		if (vm_number(vm, "cid") == cid)
			return true;
	return false;
}

static const struct vmm *vmm_with(const struct vmms *vmms, uint64_t cid)
{
	for_each_in(vmm, vmms->vmm, vmms->count)
		if (vmm->cid == cid)
			return vmm;
	return NULL;
}

static struct finding examine_strangers(struct patient *patient)
{
	const struct kernel_log *log = &patient->log;
	unsigned long cid, recent = 0;

	if (log->fd < 0)
		return cannot_tell("only root can read the kernel's log");
	for_each_in(line, log->lines, log->count) {
		const struct vmm *vmm;

		if (sscanf(line->text, STRANGER, &cid) != 1 || some_vm_has(patient, cid))
			continue;
		vmm = vmm_with(&patient->vmms, cid);
		if (vmm)
			return is_wrong(format(ADD_VM, cid),
					"the guest of process %d calls from CID %lu, which no VM has",
					vmm->pid, cid);
		if (line->age < RECENT_SECONDS)
			recent = cid;
	}
	if (recent)
		return is_doubtful(format(ADD_VM, recent),
				   "a guest has lately called from CID %lu, which no VM has",
				   recent);
	return is_well("the log names no other");
}

const struct doctor_check host_checks[] = {
	{ "kvm",	 "KVM is available",		examine_kvm,		NULL },
	{ "vhost-vsock", "vhost-vsock is available",	examine_vhost_vsock,	NULL },
	{ "driver",	 "NVIDIA's driver is loaded",	examine_driver,		NULL },
	{ "uvm",	 "Its UVM module is loaded",	examine_uvm,		"driver" },
	{ "gpus",	 "The driver has GPUs",		examine_gpus,		"driver" },
	{ "nodes",	 "Its device nodes are right",	examine_nodes,		"driver" },
	{ "profile",	 "It has an ABI profile",	examine_profile,	"driver" },
	{ "user-space",	 "Its libraries match it",	examine_own_user_space,	"driver" },
	{ "module",	 "The broker is loaded",	examine_broker,		NULL },
	{ "configfs",	 "configfs is mounted",		examine_configfs,	"module" },
	{ "worker",	 "The worker is installed",	examine_worker,		"module" },
	{ "stored",	 "Stored VMs can be read",	examine_stored,		NULL },
	{ "strangers",	 "Every guest has a VM's CID",	examine_strangers,	"configfs" },
	{ }
};
