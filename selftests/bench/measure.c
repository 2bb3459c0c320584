// SPDX-License-Identifier: GPL-2.0
/* The measures: what each sets up, and the operation that is timed. */
#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include "../lib/buffer.h"
#include "../lib/cuda.h"
#include "../lib/host.h"
#include "measure.h"

#include <class/clcb33.h>
#include <ctrl/ctrl0000/ctrl0000client.h>
#include <ctrl/ctrl2080/ctrl2080event.h>

#define MAP_SIZE	(2 * MIB)
#define PIN_SIZE	(64 * MIB)
#define FIRST_OBJECT	0x10000000

/*
 * No control that succeeds takes any size. This firmware control goes to a client, which has no
 * firmware, so the driver copies its parameters and then turns it down.
 */
#define ANY_SIZE_CONTROL 0x8001

/* Each measure runs in a process of its own. */
static struct rm rm;
static struct buffer buffer;
static struct view view;
static void *bytes;
static size_t size;
static unsigned int nr_objects;
static int event_fd;
static char shim_parameters[256];

static int open_client(long unused)
{
	return rm_open(&rm);
}

static int open_device(long unused)
{
	return rm_open(&rm) ?: rm_attach(&rm);
}

static int first_call(void)
{
	return rm_open(&rm);
}

static int control(void)
{
	return rm_ping(&rm);
}

static int open_and_close(void)
{
	int fd = rm_open_ctl();

	if (fd < 0)
		return fd;
	return close(fd) ? -errno : 0;
}

/* A guest may put an open off until the file is used, so this is the one that has the goal. */
static int open_use_and_close(void)
{
	int fd = rm_open_ctl(), status;

	if (fd < 0)
		return fd;
	status = rm_register_fd(fd, rm.ctl);
	close(fd);
	return status;
}

static int open_client_and_close(void)
{
	struct rm other;
	int status = rm_open(&other);

	close(other.ctl);
	return status;
}

static int describe_buffer(long kind)
{
	buffer = (struct buffer){
		.rm = &rm,
		.kind = kind,
		.size = MAP_SIZE,
		.coherency = NVOS32_ATTR_COHERENCY_CACHED,
	};
	return buffer_needs_gpu(kind) ? open_device(0) : open_client(0);
}

static int describe_page(long kind)
{
	int status = describe_buffer(kind);

	buffer.size = PAGE;
	return status;
}

static int allocate_and_free(void)
{
	return buffer_alloc(&buffer) ?: buffer_free(&buffer);
}

static int make_buffer(long kind)
{
	return describe_buffer(kind) ?: buffer_alloc(&buffer);
}

static int map_touch_and_unmap(void)
{
	int status = view_open(&buffer, &view);

	if (status)
		return status;
	for (size_t at = 0; at < view.size; at += PAGE)
		__atomic_store_n(view.at + at, 1, __ATOMIC_RELAXED);
	return view_close(&buffer, &view);
}

static int make_bytes(long wanted)
{
	size = wanted;
	bytes = anon_map(size);
	if (!bytes)
		return -errno;
	memset(bytes, 1, size);
	return 0;
}

static int make_view(long kind)
{
	int status = make_buffer(kind) ?: view_open(&buffer, &view);

	if (status)
		return status;
	bytes = view.at;
	size = view.size;
	memset(bytes, 1, size);
	return 0;
}

static int read_all(void)
{
	const uint64_t *words = bytes;

	for (size_t i = 0, count = size / sizeof(*words); i < count; i++)
		__atomic_load_n(&words[i], __ATOMIC_RELAXED);
	return 0;
}

static int write_all(void)
{
	uint64_t *words = bytes;

	for (size_t i = 0, count = size / sizeof(*words); i < count; i++)
		__atomic_store_n(&words[i], i, __ATOMIC_RELAXED);
	return 0;
}

static int make_pinnable(long wanted)
{
	return open_device(0) ?: make_bytes(wanted);
}

static int pin_and_unpin(void)
{
	NvHandle memory = rm_handle(&rm);

	return rm_pin(&rm, memory, bytes, size, 0) ?: rm_free(&rm, memory);
}

static int make_payload(long wanted)
{
	return open_client(0) ?: make_bytes(wanted);
}

static int send_payload(void)
{
	int status = rm_control(&rm, rm.client, ANY_SIZE_CONTROL, bytes, size);

	return status == NV_ERR_NOT_SUPPORTED ? 0 : status ?: -EPROTO;
}

/* This class needs no GPU, holds no memory, and may have any number of objects. */
static int make_object(NvHandle object)
{
	NV_CONFIDENTIAL_COMPUTE_ALLOC_PARAMS params = { rm.client };

	return rm_alloc(&rm, rm.client, object, NV_CONFIDENTIAL_COMPUTE, &params);
}

static int make_objects(long count)
{
	int status = open_client(0);

	while (!status && nr_objects < count)
		status = make_object(FIRST_OBJECT + nr_objects++);
	return status;
}

static int use_objects(void)
{
	NV0000_CTRL_CLIENT_GET_HANDLE_INFO_PARAMS info = {
		.hObject = FIRST_OBJECT + random() % nr_objects,
		.index = NV0000_CTRL_CMD_CLIENT_GET_HANDLE_INFO_INDEX_CLASSID,
	};
	NvHandle object = rm_handle(&rm);

	return rm_control(&rm, rm.client, NV0000_CTRL_CMD_CLIENT_GET_HANDLE_INFO, &info,
			  sizeof(info)) ?:
	       make_object(object) ?: rm_free(&rm, object);
}

static int load_libcuda(long unused)
{
	return dlopen("libcuda.so.1", RTLD_NOW) ? 0 : -ELIBACC;
}

static int start_cuda(void)
{
	void *context;

	return cuda_start() ?: cuda_context(&context, 0, 0);
}

/* As libcuda does it: without data, on a GPU descriptor of its own. */
static int listen_for_event(long unused)
{
	NV2080_CTRL_EVENT_SET_NOTIFICATION_PARAMS arm = {
		.event = NV2080_NOTIFIERS_SW,
		.action = NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_REPEAT,
	};
	NV0005_ALLOC_PARAMETERS params = {
		.hClass = NV01_EVENT_OS_EVENT,
		.notifyIndex = NV2080_NOTIFIERS_SW | NV01_EVENT_WITHOUT_EVENT_DATA,
	};
	int status = open_device(0);
	struct rm via = rm;

	if (status)
		return status;
	event_fd = rm_open_gpu(rm.minor);
	if (event_fd < 0)
		return event_fd;
	via.ctl = event_fd;
	params.hParentClient = rm.client;
	params.hSrcResource = rm.subdevice;
	params.data = (NvP64)(uintptr_t)event_fd;
	return rm_register_fd(event_fd, rm.ctl) ?:
	       rm_os_event(event_fd, NV_ESC_ALLOC_OS_EVENT, rm.client) ?:
	       rm_alloc(&via, rm.subdevice, rm_handle(&rm), NV01_EVENT_OS_EVENT, &params) ?:
	       rm_control(&rm, rm.subdevice, NV2080_CTRL_CMD_EVENT_SET_NOTIFICATION, &arm,
			  sizeof(arm));
}

static int await_event(void)
{
	struct pollfd poller = { event_fd, POLLIN };

	return poll(&poller, 1, PATIENCE_MS) == 1 && poller.revents == POLLIN ? 0 : -ETIMEDOUT;
}

/* The simulator fires when it is told to; the real driver has a control for it. */
int event_prepare(void)
{
	event_fd = open(HOST_SIM_DIR "/notify", O_WRONLY | O_CLOEXEC);
	return open_device(0);
}

int event_fire(void)
{
	char line[32];

	if (event_fd < 0)
		return rm_control(&rm, rm.subdevice, NV2080_CTRL_CMD_EVENT_SET_TRIGGER, NULL, 0);
	return write(event_fd, line, sprintf(line, "%u %u 1", rm.minor, NV2080_NOTIFIERS_SW)) < 0 ?
	       -errno : 0;
}

void event_finish(void)
{
	close(event_fd);
	rm_close(&rm);
}

/* Also reads the module, so that a load's time has no file system in it. */
static int unload_shim(long unused)
{
	char path[4096];
	struct stat file;
	int fd;

	if (!eventually(!syscall(SYS_delete_module, "nvidia_shim", O_NONBLOCK) || errno == ENOENT))
		return -EBUSY;
	snprintf(path, sizeof(path), "%s/nvidia-shim.ko", getenv("NVB_MODULES") ?: ".");
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0 || fstat(fd, &file))
		return -errno;
	size = file.st_size;
	bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, fd, 0);
	close(fd);
	return bytes == MAP_FAILED ? -ENOMEM : 0;
}

static int load_shim(void)
{
	return syscall(SYS_init_module, bytes, size, shim_parameters) ? -errno : 0;
}

static int load_and_call(void)
{
	return load_shim() ?: first_call();
}

int shim_reload(const char *parameters)
{
	snprintf(shim_parameters, sizeof(shim_parameters), "%s", parameters);
	return unload_shim(0) ?: load_shim();
}

#define BURST 2000

#define MAP(name, memory, kind, ...)							\
	{ name, "map, touch and unmap 2 MiB of " memory, .set_up = make_buffer,		\
	  .operate = map_touch_and_unmap, .argument = kind, .counted = 8, .goal = 2, __VA_ARGS__ }

#define WARM(name, what, set_up_, operate_, argument_, ...)				\
	{ name, what, .set_up = set_up_, .operate = operate_, .argument = argument_,	\
	  .counted = 20, .no_vsock = true, __VA_ARGS__ }

/* The driver may log a call that it fails, and the broker rations that, so these rest. */
#define PAYLOAD(name, text, bytes)							\
	{ "payload-" name, "a control with " text " of parameters", .set_up = make_payload, \
	  .operate = send_payload, .argument = bytes, .most = 20, .counted = 20, .rest_ms = 10 }

#define THREADS(count)									\
	{ "threads-" #count, "control calls from " #count " at once: time for each call", \
	  .set_up = open_client, .operate = control, .threads = count, .counted = BURST }

#define OBJECTS(count)									\
	{ "objects-" #count, "query, allocate and free an object among " #count,	\
	  .set_up = make_objects, .operate = use_objects, .argument = count, .counted = 500, \
	  .no_vsock = true }

/* "idle" needs a guest that has done nothing yet, so it is first. */
const struct measure measures[] = {
	{ "idle", "what an idle VM costs its host", METHOD_IDLE, open_client, control },
	{ "control", "a control call in a burst", .set_up = open_client, .operate = control,
	  .counted = BURST, .goal = 1.5 },
	{ "cold", "a control call with both sides asleep", .set_up = open_client,
	  .operate = control, .pause_ms = ASLEEP_MS, .counted = 20 },
	{ "open", "open /dev/nvidiactl, make one cheap ioctl and close it", .set_up = open_client,
	  .operate = open_use_and_close, .counted = 200, .goal = 3 },
	{ "open-unused", "open it and close it", .set_up = open_client, .operate = open_and_close,
	  .counted = 200 },
	{ "open-client", "open it, allocate a client and close it", .set_up = open_client,
	  .operate = open_client_and_close, .counted = 200 },
	{ "process", "a new process's first open and call", .operate = first_call, .most = 1,
	  .counted = 1, .fresh = true },
	{ "alloc", "allocate and free a page of system memory", .set_up = describe_page,
	  .operate = allocate_and_free, .argument = BUFFER_DEVICELESS, .counted = 500,
	  .goal = 1.25 },
	{ "alloc-video", "allocate and free 2 MiB of video memory", .set_up = describe_buffer,
	  .operate = allocate_and_free, .argument = BUFFER_VIDEO, .counted = 200,
	  .needs_gpu = true, .goal = 1.25 },
	MAP("map", "contiguous system memory", BUFFER_DEVICELESS),
	MAP("map-managed", "managed memory", BUFFER_MANAGED),
	MAP("map-system", "scattered system memory", BUFFER_SYSTEM, .needs_gpu = true),
	MAP("map-video", "video memory", BUFFER_VIDEO, .needs_gpu = true),
	{ "pin", "pin and unpin 64 MiB", .set_up = make_pinnable, .operate = pin_and_unpin,
	  .argument = PIN_SIZE, .counted = 2, .needs_gpu = true, .goal = 2 },
	WARM("read", "read 2 MiB of mapped system memory, warm", make_view, read_all,
	     BUFFER_DEVICELESS, .goal = 1.03),
	WARM("write", "write 2 MiB of mapped system memory, warm", make_view, write_all,
	     BUFFER_DEVICELESS, .goal = 1.03),
	WARM("read-own", "read 2 MiB of the process's own memory: no broker", make_bytes, read_all,
	     MAP_SIZE),
	WARM("write-own", "write 2 MiB of the process's own memory: no broker", make_bytes,
	     write_all, MAP_SIZE),
	{ "cuda", "cuInit and cuCtxCreate", .set_up = load_libcuda, .operate = start_cuda,
	  .most = 1, .counted = 1, .most_rounds = 3, .needs_gpu = true, .fresh = true,
	  .saves_requests = true },
	{ "event", "from an event to the end of poll()", METHOD_EVENT, listen_for_event,
	  await_event, .most = 10, .counted = 20, .needs_gpu = true, .fresh = true,
	  .no_vsock = true, .goal = 2 },
	{ "load", "from loading the shim to its first answered call", .set_up = unload_shim,
	  .operate = load_and_call, .most = 1, .counted = 1, .fresh = true, .handshakes = true,
	  .no_native = true },
	PAYLOAD("16", "16 B", 16),
	PAYLOAD("256", "256 B", 256),
	PAYLOAD("4k", "4 KiB", 4 * KIB),
	PAYLOAD("64k", "64 KiB", 64 * KIB),
	PAYLOAD("1m", "1 MiB", MIB),
	THREADS(1),
	THREADS(4),
	THREADS(16),
	THREADS(64),
	OBJECTS(10),
	OBJECTS(1000),
	OBJECTS(100000),
	{ "flood", "a control call beside a VM that floods, against the call alone", METHOD_FLOOD,
	  open_client, control, .goal = 2 },
	{}
};

const struct measure *measure_find(const char *name)
{
	for_each_measure(measure)
		if (!strcmp(measure->name, name))
			return measure;
	return NULL;
}
