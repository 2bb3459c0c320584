// SPDX-License-Identifier: GPL-2.0
/*
 * Takes a VM through its life again and again, and each time fails another of
 * the broker's allocations, until none is left to fail. The broker must be the
 * copy that allocates through vm/failalloc, and the driver the simulator.
 *
 * A failure may give any error, but no hang and no wrong data. Then nothing may
 * be held, and the same step must work at the next try.
 */
#include <err.h>
#include <sys/mman.h>

#include "lib/host.h"
#include "lib/uvm.h"
#include "lib/visit.h"

#include <class/cl003e.h>
#include <class/cl0040.h>
#include <class/cl0071.h>
#include <ctrl/ctrl2080/ctrl2080event.h>

#define FAILALLOC	"/sys/kernel/debug/failalloc"
#define WINDOW_SIZE	(32 * MIB)
#define NOTIFIER	NV2080_NOTIFIERS_PSTATE_CHANGE

/* Fewer would mean that the broker does not allocate through the fixture. */
#define FEWEST		100

enum { DEVICE = 0x7e000001, SUBDEVICE, SYSTEM, VIDEO, PINNED, DUPLICATE, EVENT };

static struct peer_vm vm;
static char ram_path[64];
static struct visit visit;
static struct peer *const peer = &visit.peer;
static char *windows[NVB_WINDOW_COUNT];
static __u32 gpu;

/* For a call whose argument is all that it sends. */
#define ESCAPE(file, number, args) \
	peer_escape(peer, file, number, sizeof(*(args)), args, sizeof(*(args)))

static int request(__u16 type, __u32 target, __u64 arg, const void *payload, size_t size)
{
	return peer_call(peer, (struct nvb_header){ type, .size = size, .process = peer->process,
						    .target = target, .arg = arg }, payload);
}

static int greet(void)
{
	struct nvb_hello hello = peer_hello();

	hello.windows = (1 << NVB_WINDOW_COUNT) - 1;
	memcpy(hello.key, ((struct nvb_window_header *)windows[0])->key, sizeof(hello.key));
	return peer_greet(peer, &hello);
}

/*
 * One call uses the ring: each takes new pages, which would double the sweep. It
 * is not the first, since a worker that cannot start a thread exits, and then a
 * ring gets only a notice, which peer_receive() passes over.
 */
static int start(void)
{
	int result = peer_start_ring(peer, windows[NVB_WINDOW_MEMORY]);
	struct peer_ring *ring = peer->ring;

	peer->ring = NULL;
	result = result ?: visit_open(&visit);
	peer->ring = ring;
	result = result ?: visit_ping(&visit);
	peer->ring = NULL;
	return result;
}

static int attach(void)
{
	NV0080_ALLOC_PARAMETERS device = { .hClientShare = visit.client };
	NV2080_ALLOC_PARAMETERS subdevice = {};
	nv_ioctl_register_fd_t control[2] = { { .ctl_fd = visit.ctl } };

	return peer_open(peer, 0, &gpu) ?:
	       peer_escape(peer, gpu, NV_ESC_REGISTER_FD, sizeof(*control), control,
			   sizeof(control)) ?:
	       visit_alloc(&visit, visit.ctl, visit.client, DEVICE, NV01_DEVICE_0, &device,
			   sizeof(device)) ?:
	       visit_alloc(&visit, visit.ctl, DEVICE, SUBDEVICE, NV20_SUBDEVICE_0, &subdevice,
			   sizeof(subdevice));
}

/* Two pages, since scratch would be one page twice. */
static int map_and_use(__u32 file, __u64 address)
{
	struct nvb_mmap map = { .range = { address, 2 * PAGE } };
	int result = request(NVB_MSG_MMAP, file, 0, &map, sizeof(map));
	char *at;

	if (result)
		return result;
	memcpy(&map, peer->payload, sizeof(map));
	at = windows[map.window] + peer->reply.arg;
	pattern_fill(at, 2 * PAGE, file);
	return pattern_holds(at, 2 * PAGE, file) ? 0 : -EBADMSG;
}

static int map_memory(NvHandle memory, NvU32 class, NvU32 attr, unsigned int node)
{
	NV_MEMORY_ALLOCATION_PARAMS params = { .owner = 1, .size = 2 * PAGE, .attr = attr };
	nv_ioctl_nvos33_parameters_with_fd map = {
		.params = { visit.client, DEVICE, memory, .length = 2 * PAGE },
	};

	return visit_alloc(&visit, visit.ctl, DEVICE, memory, class, &params, sizeof(params)) ?:
	       peer_open(peer, node, (__u32 *)&map.fd) ?:
	       ESCAPE(visit.ctl, NV_ESC_RM_MAP_MEMORY, &map) ?: (int)map.params.status ?:
	       map_and_use(map.fd, 0);
}

static int map_system(void)
{
	return map_memory(SYSTEM, NV01_MEMORY_SYSTEM, DRF_DEF(OS32, _ATTR, _LOCATION, _PCI),
			  NVB_MINOR_CTL);
}

static int map_video(void)
{
	return map_memory(VIDEO, NV01_MEMORY_LOCAL_USER, 0, 0);
}

static int map_managed(void)
{
	struct nvb_range half = { UVM_TEST_BASE, PAGE };
	UVM_INITIALIZE_PARAMS init = {};
	__u32 uvm;

	return peer_open(peer, NVB_MINOR_UVM, &uvm) ?:
	       peer_escape(peer, uvm, UVM_INITIALIZE, 0, &init, sizeof(init)) ?:
	       (int)init.rmStatus ?: map_and_use(uvm, UVM_TEST_BASE) ?:
	       request(NVB_MSG_MUNMAP, uvm, peer->reply.arg, &half, sizeof(half));
}

static int pin(void)
{
	const __u64 pages[] = { 3, 1 };
	nv_ioctl_nvos02_parameters_with_fd args = {
		.params = {
			visit.client, DEVICE, PINNED, NV01_MEMORY_SYSTEM_OS_DESCRIPTOR,
			.flags = DRF_DEF(OS02, _FLAGS, _PHYSICALITY, _NONCONTIGUOUS) |
				 DRF_DEF(OS02, _FLAGS, _LOCATION, _PCI) |
				 DRF_DEF(OS02, _FLAGS, _COHERENCY, _CACHED) |
				 DRF_DEF(OS02, _FLAGS, _MAPPING, _NO_MAP),
			.limit = ARRAY_SIZE(pages) * PAGE - 1,
		},
		.fd = -1,
	};
	int result = request(NVB_MSG_PIN, 0, ARRAY_SIZE(pages), NULL, 0);
	__u32 id = peer->reply.target;

	args.params.pMemory = (NvP64)(uintptr_t)id;
	return result ?: request(NVB_MSG_PIN_PAGES, id, 0, pages, sizeof(pages)) ?:
	       ESCAPE(gpu, NV_ESC_RM_ALLOC_MEMORY, &args) ?: args.params.status;
}

static int share(void)
{
	NVOS55_PARAMETERS dup[2] = { { visit.client, DEVICE, DUPLICATE, visit.client, PINNED } };
	NV0000_CTRL_OS_UNIX_EXPORT_OBJECT_TO_FD_PARAMS export = {
		.object = {
			.type = NV0000_CTRL_OS_UNIX_EXPORT_OBJECT_TYPE_RM,
			.data.rmObject = { DEVICE, DEVICE, PINNED },
		},
	};

	return peer_escape(peer, visit.ctl, NV_ESC_RM_DUP_OBJECT, sizeof(*dup), dup,
			   NV_ALIGN_UP(sizeof(*dup), 8)) ?: (int)dup->status ?:
	       peer_open(peer, NVB_MINOR_CTL, (__u32 *)&export.fd) ?:
	       visit_control(&visit, visit.client, NV0000_CTRL_CMD_OS_UNIX_EXPORT_OBJECT_TO_FD,
			     &export, sizeof(export));
}

static int take_event(void)
{
	nv_ioctl_alloc_os_event_t os_event = { .hClient = visit.client, .fd = gpu };
	NV0005_ALLOC_PARAMETERS event = {
		.hParentClient = visit.client,
		.hSrcResource = SUBDEVICE,
		.hClass = NV01_EVENT_OS_EVENT,
		.notifyIndex = NOTIFIER,
		.data = (NvP64)(uintptr_t)gpu,
	};
	NV2080_CTRL_EVENT_SET_NOTIFICATION_PARAMS arm = {
		.event = NOTIFIER,
		.action = NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_REPEAT,
	};
	struct {
		NVOS41_PARAMETERS args;
		NvUnixEvent record;
	} take = { .args.pEvent = VISIT_PRESENT };

	return ESCAPE(gpu, NV_ESC_ALLOC_OS_EVENT, &os_event) ?: (int)os_event.Status ?:
	       visit_alloc(&visit, gpu, SUBDEVICE, EVENT, NV01_EVENT_OS_EVENT, &event,
			   sizeof(event)) ?:
	       visit_control(&visit, SUBDEVICE, NV2080_CTRL_CMD_EVENT_SET_NOTIFICATION, &arm,
			     sizeof(arm)) ?:
	       (host_write("sim/notify", "0 %u 1", NOTIFIER) ? 0 : -EIO) ?:
	       peer_escape(peer, gpu, NV_ESC_RM_GET_EVENT_DATA, sizeof(take.args), &take,
			   sizeof(take)) ?: (int)take.args.status ?:
	       take.record.hObject == EVENT ? 0 : -EBADMSG;
}

/* The rest is left for the end of the connection. */
static int leave(void)
{
	return visit_free(&visit, VIDEO) ?: request(NVB_MSG_CLOSE, visit.ctl, 0, NULL, 0) ?:
	       peer_call(peer, (struct nvb_header){ NVB_MSG_END, .target = peer->process }, NULL);
}

#define STEP(function) { #function, function }

static const struct {
	const char *name;
	int (*run)(void);
} steps[] = {
	STEP(greet), STEP(start), STEP(attach), STEP(map_system), STEP(map_video),
	STEP(map_managed), STEP(pin), STEP(share), STEP(take_event), STEP(leave),
};

/* The last that was begun. */
static const char *step;

static int enable(void)
{
	static const char *const files[] = { "memory_window", "io_window" };

	step = "enable";
	if (!peer_vm_define(&vm, "starved") || !peer_vm_set(&vm, "window_size", "32M") ||
	    !peer_vm_set(&vm, "ram", ram_path) || !peer_vm_set(&vm, "enable", "1")) {
		peer_vm_remove(&vm);
		return -ENOMEM;
	}
	for (int kind = 0; kind < NVB_WINDOW_COUNT; kind++) {
		int fd = peer_vm_open_window(&vm, files[kind]);

		windows[kind] = mmap(NULL, WINDOW_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
		if (windows[kind] == MAP_FAILED)
			err(1, "%s", files[kind]);
		close(fd);
	}
	return 0;
}

static void remove_vm(void)
{
	for (int kind = 0; kind < NVB_WINDOW_COUNT; kind++)
		munmap(windows[kind], WINDOW_SIZE);
	if (!peer_vm_remove(&vm))
		err(1, "%s", vm.dir);
}

static int use(void)
{
	int result = visit_connect(&visit, vm.socket);

	for (size_t i = 0; !result && i < ARRAY_SIZE(steps); i++) {
		step = steps[i].name;
		result = steps[i].run();
	}
	visit_end(&visit);
	return result;
}

/* These return the name of a count that is too high, or NULL. */
static const char *held_by_vm(void)
{
	static const char *const files[] = {
		"connections", "processes", "files", "clients", "objects", "mappings", "extents",
		"pinned_pages", "os_events",
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		if (peer_vm_get(&vm, files[i]))
			return files[i];
	return NULL;
}

/* Other VMs may hold some, so these are compared with what they were at first. */
static const char *const host_files[] = {
	FAILALLOC "/live", HOST_SIM_DIR "/files", HOST_SIM_DIR "/clients",
	HOST_SIM_DIR "/pinned_pages", HOST_SIM_DIR "/system_pages", HOST_SIM_DIR "/os_events",
};

static long host_counts[ARRAY_SIZE(host_files)];

static const char *held_by_host(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(host_files); i++)
		if (read_field(host_files[i], "") > host_counts[i])
			return host_files[i];
	return NULL;
}

static void set_countdown(long count)
{
	struct host_request request = { "/countdown" };

	snprintf(request.value, sizeof(request.value), "%ld", count);
	if (host_access(FAILALLOC, &request))
		err(1, FAILALLOC "/countdown");
}

static int complaints;

static void complain(long number, const char *what, const char *detail)
{
	char site[128] = "";

	read_text(FAILALLOC "/failed_at", site, sizeof(site));
	warnx("allocation %ld, at %.*s: %s %s", number, (int)strcspn(site, "\n"), site, what,
	      detail);
	complaints++;
}

/* Returns false if there were fewer allocations than @number. */
static bool fail_one(long number)
{
	bool enabled, failed;
	int result;

	set_countdown(number);
	result = enable();
	enabled = !result;
	result = result ?: use();
	if (enabled && !eventually(!held_by_vm()))
		complain(number, "the VM still has", held_by_vm());
	failed = !read_field(FAILALLOC "/countdown", "");
	set_countdown(0);

	if (result && !failed)
		errx(1, "%s gave %d with no allocation failed", step, result);
	if (result == -ETIMEDOUT || result == -EBADMSG)
		complain(number, result == -EBADMSG ? "wrong data in" : "no answer in", step);
	if (!enabled && enable())
		errx(1, "after allocation %ld failed, the VM cannot be enabled", number);
	if (enabled && result && use())
		complain(number, "the next try failed in", step);
	remove_vm();
	if (!eventually(!held_by_host())) {
		complain(number, "more is held:", held_by_host());
		exit(1);
	}
	return failed;
}

int main(void)
{
	int ram = memfd_create("ram", 0);
	long number = 1;

	if (ram < 0 || ftruncate(ram, MIB))
		err(1, "memfd");
	snprintf(ram_path, sizeof(ram_path), "/proc/%d/fd/%d", getpid(), ram);
	for (size_t i = 0; i < ARRAY_SIZE(host_files); i++) {
		host_counts[i] = read_field(host_files[i], "");
		if (host_counts[i] < 0)
			err(1, "%s", host_files[i]);
	}

	while (fail_one(number))
		number++;
	printf("failed each of %ld allocations\n", number - 1);
	return complaints || number <= FEWEST;
}
