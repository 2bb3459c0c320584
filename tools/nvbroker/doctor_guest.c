// SPDX-License-Identifier: GPL-2.0
/* What must be true of a guest. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/virtio_ids.h>
#include <linux/vm_sockets.h>

#include "../../common/nvidia.h"
#include "../../common/protocol.h"
#include "doctor.h"
#include "driver.h"
#include "host.h"

#define INSTALL_SHIM	"apt-get install linux-headers-$(uname -r) nvbroker-guest-dkms  # or: make install"
#define RESTART_VMM	"on the host, 'nvbroker doctor' says more; start the VMM with what 'nvbroker vm args' prints"
#define UNLOAD_DRIVER	"modprobe -r nvidia_drm nvidia_uvm nvidia"
#define ADD_VM		"on the host: nvbroker vm add NAME --cid %s --ram FILE"
#define RELOAD_SHIM	"rmmod nvidia_shim && modprobe nvidia-shim"

#define IVSHMEM_ALIAS	"pci:v00001AF4d00001110"
/* The shim logs a failure at most ten times in five seconds. */
#define JUST_NOW	10

/* The few calls that pin a page. No driver has changed these parts of them. */
#define NV_ESC_RM_ALLOC_MEMORY	0x27
#define NV_ESC_REGISTER_FD	0xc9
#define NV_CLASS_CLIENT		0x41
#define NV_CLASS_OWN_PAGES	0x71
#define NV_CLASS_DEVICE		0x80
/* Scattered, cached, and not to be mapped. */
#define NV_OWN_PAGES_FLAGS	0x40001010

struct nv_alloc {
	uint32_t client, parent, object, class;
	uint64_t params;
	uint32_t size, status;
};

struct nv_alloc_memory {
	uint32_t client, parent, object, class, flags;
	uint64_t address, limit;
	uint32_t status, unused;
	int32_t fd;
};

/* The name of the first device of @bus whose modalias starts so, or NULL. */
static char *find_device(const char *bus, const char *alias, bool unbound)
{
	__autofree char *pattern = format("/sys/bus/%s/devices/*", bus);
	glob_t devices = {};
	char *found = NULL;

	glob(pattern, 0, NULL, &devices);
	for (size_t i = 0; i < devices.gl_pathc && !found; i++) {
		__autofree char *driver = format("%s/driver", devices.gl_pathv[i]);
		__autofree char *path = format("%s/modalias", devices.gl_pathv[i]);
		__autofree char *text = read_text(path);

		if (text && starts_with(text, alias) && !(unbound && exists(driver)))
			found = must(strdup(strrchr(devices.gl_pathv[i], '/') + 1));
	}
	globfree(&devices);
	return found;
}

static bool has_virtio_device(unsigned int id, bool unbound)
{
	__autofree char *alias = format("virtio:d%08X", id);
	__autofree char *name = find_device("virtio", alias, unbound);

	return name;
}

bool has_vsock_device(void)
{
	return has_virtio_device(VIRTIO_ID_VSOCK, false);
}

/* Returns "N" if it cannot be learnt, to stand in a command. */
static char *own_cid(void)
{
	int fd = open("/dev/vsock", O_RDONLY | O_CLOEXEC);
	unsigned int cid = VMADDR_CID_ANY;

	if (fd >= 0) {
		ioctl(fd, IOCTL_VM_SOCKETS_GET_LOCAL_CID, &cid);
		close(fd);
	}
	return cid == VMADDR_CID_ANY ? format("N") : format("%u", cid);
}

static struct finding examine_vsock(struct patient *patient)
{
	(void)patient;
	if (!has_vsock_device())
		return is_wrong(format(RESTART_VMM), "the VMM gives this guest none");
	if (has_virtio_device(VIRTIO_ID_VSOCK, true))
		return is_wrong(format("modprobe vmw_vsock_virtio_transport"),
				"the device has no driver");
	return is_well("virtio-vsock");
}

static struct finding examine_shim(struct patient *patient)
{
	(void)patient;
	if (exists(SHIM_MODULE))
		return is_well("nvidia-shim");
	if (char_major("nvidia-frontend") == NV_MAJOR || char_major("nvidia") == NV_MAJOR)
		return is_wrong(format(UNLOAD_DRIVER " && modprobe nvidia-shim"),
				"NVIDIA's own kernel driver holds major %d; a guest needs none",
				NV_MAJOR);
	return examine_module("nvidia-shim", INSTALL_SHIM);
}

static struct finding explain_no_broker(struct patient *patient, int error)
{
	__autofree char *port = module_parameter(SHIM_MODULE, "broker_port");
	__autofree char *host = module_parameter(SHIM_MODULE, "broker_cid");
	__autofree char *id = module_parameter(SHIM_MODULE, "client_id");
	const struct log_line *line = log_last(&patient->log, "*");
	const char *said = line && line->age < JUST_NOW ? line->text : strerror(error);
	__autofree char *cid = own_cid();

	if (error == EACCES && atoi(id))
		return is_wrong(format(RELOAD_SHIM " client_id=0"),
				"client_id=%s is not this VM's id: %s", id, said);
	if (error == ENXIO && (atoi(host) != VMADDR_CID_HOST || atoi(port) != NVB_DEFAULT_PORT))
		return is_wrong(format(RELOAD_SHIM " broker_cid=%d broker_port=%d", VMADDR_CID_HOST,
				       NVB_DEFAULT_PORT),
				"nothing answers at broker_cid=%s broker_port=%s, which are not the defaults",
				host, port);
	if (error == ENXIO)
		return is_wrong(format(ADD_VM, cid),
				"the host has no VM with this guest's CID, %s, or no broker: %s",
				cid, said);
	return is_wrong(format(error == ENOENT ? RELOAD_SHIM : "on the host: nvbroker doctor"),
			"cannot open /dev/nvidiactl: %s", said);
}

/* An open makes the shim connect, if it has not. */
static struct finding examine_connection(struct patient *patient)
{
	int fd = open("/dev/nvidiactl", O_RDWR | O_CLOEXEC), error = errno;
	__autofree char *version = driver_version();

	log_update(&patient->log);
	if (fd < 0)
		return explain_no_broker(patient, error);
	close(fd);
	return is_well("the host has driver %s", version ?: "unknown");
}

static struct finding examine_gpus(struct patient *patient)
{
	size_t count = count_matches("/proc/driver/nvidia/gpus/*");

	(void)patient;
	return count ? is_well("%zu", count) :
		       is_wrong(format("on the host: nvbroker doctor"), "it has none");
}

static size_t windows_found(void)
{
	__autofree char *given = module_parameter(SHIM_MODULE, "shmem_phys");

	if (*given)
		return strchr(given, ',') ? 2 : 1;
	return count_matches("/sys/bus/pci/drivers/nvidia-shim/*:*") +
	       count_matches("/sys/bus/virtio/drivers/nvidia-shim/virtio*");
}

/* The shim says so just before it says that it has connected. */
static bool windows_are_disowned(const struct kernel_log *log)
{
	bool said = false, disowned = false;

	for_each_in(line, log->lines, log->count) {
		said |= strstr(line->text, "window") && strstr(line->text, "this VM's");
		if (starts_with(line->text, "connected as ")) {
			disowned = said;
			said = false;
		}
	}
	return disowned;
}

static struct finding examine_windows(struct patient *patient)
{
	__autofree char *spare = find_device("pci", IVSHMEM_ALIAS, true);
	__autofree char *pattern = format("*%s *", spare ?: "");
	const struct log_line *line = spare ? log_last(&patient->log, pattern) : NULL;
	size_t found = windows_found();

	if (found >= NVB_WINDOW_COUNT && windows_are_disowned(&patient->log))
		return is_wrong(format(RESTART_VMM),
				"they are another VM's, or this VM was added anew while its VMM ran");
	if (found >= NVB_WINDOW_COUNT)
		return is_well("both");
	if (line && !strstr(line->text, "is not a window"))
		return is_wrong(format(RESTART_VMM), "%s", line->text);
	if (spare)
		return is_wrong(format(RESTART_VMM),
				"the device %s shows no window; the VMM may map a regular file in its place",
				spare);
	return is_wrong(format(RESTART_VMM), "%s missing, so CUDA cannot work",
			found ? "one is" : "both are");
}

/* Returns the driver's status for the pin, or -1 if it did not come to that. */
static long pin_page(int control, int gpu, void *page, size_t size)
{
	enum { DEVICE = 1, MEMORY };
	struct nv_alloc client = { .class = NV_CLASS_CLIENT };
	/* The zeroes stand for the first GPU's parameters. */
	struct nv_alloc device = { .object = DEVICE, .class = NV_CLASS_DEVICE,
				   .params = (uintptr_t)page };
	struct nv_alloc_memory memory = {
		.parent = DEVICE, .object = MEMORY, .class = NV_CLASS_OWN_PAGES,
		.flags = NV_OWN_PAGES_FLAGS, .address = (uintptr_t)page, .limit = size - 1,
		.fd = -1,
	};

	if (ioctl(control, NV_ESCAPE(NV_ESC_RM_ALLOC, sizeof(client)), &client) || client.status ||
	    ioctl(gpu, NV_ESCAPE(NV_ESC_REGISTER_FD, sizeof(control)), &control))
		return -1;
	device.client = client.object;
	device.parent = client.object;
	memory.client = client.object;
	if (ioctl(control, NV_ESCAPE(NV_ESC_RM_ALLOC, sizeof(device)), &device) || device.status ||
	    ioctl(gpu, NV_ESCAPE(NV_ESC_RM_ALLOC_MEMORY, sizeof(memory)), &memory))
		return -1;
	return memory.status;
}

/* Nothing shows whether the host can reach our RAM until a page is pinned, as CUDA does first. */
static struct finding examine_ram(struct patient *patient)
{
	int control = open("/dev/nvidiactl", O_RDWR | O_CLOEXEC);
	int gpu = open("/dev/nvidia0", O_RDWR | O_CLOEXEC);
	size_t size = sysconf(_SC_PAGESIZE);
	void *page = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	long status = page == MAP_FAILED ? -1 : pin_page(control, gpu, page, size);
	const struct log_line *line;

	close(gpu);
	close(control);
	munmap(page, size);
	if (status == NV_OK)
		return is_well("the driver pinned a page of it");
	if (status < 0)
		return cannot_tell("the first GPU cannot be used");
	if (status != NV_ERR_NOT_SUPPORTED)
		return is_doubtful(format("on the host: nvbroker doctor"),
				   "pinning a page gave status %#lx", status);
	log_update(&patient->log);
	line = log_last(&patient->log, "cannot pin memory*");
	if (patient->log.fd >= 0 && (!line || line->age > JUST_NOW))
		return is_doubtful(format("on the host, add the VM with --caps compute,utility"),
				   "it is, but this VM may not use CUDA");
	return is_wrong(format(RESTART_VMM), "the host cannot reach it%s, so CUDA cannot work",
			line ? "" : ", or the VM's caps lack compute");
}

static struct finding examine_own_user_space(struct patient *patient)
{
	(void)patient;
	return examine_user_space(VERDICT_FAILED);
}

const struct doctor_check guest_checks[] = {
	{ "vsock",	"It has a vsock device",	examine_vsock,		NULL },
	{ "module",	"The shim is loaded",		examine_shim,		NULL },
	{ "connection",	"The broker answers",		examine_connection,	"module" },
	{ "gpus",	"The VM has GPUs",		examine_gpus,		"connection" },
	{ "nodes",	"The device nodes are right",	examine_nodes,		"connection" },
	{ "windows",	"It has its windows",		examine_windows,	"connection" },
	{ "ram",	"Its RAM is shared",		examine_ram,		"windows" },
	{ "user-space",	"Its libraries match the driver", examine_own_user_space, "connection" },
	{ }
};
