// SPDX-License-Identifier: GPL-2.0
/* A test's own VMM and guest kernel, which builds each driver call by hand. */
#include <fcntl.h>
#include <sys/mman.h>

#include "host.h"
#include "rogue.h"

#include <class/cl0040.h>

/* Where a worker's threads keep their calls: see host/worker/worker.h. */
#define SCRATCH_START	(48 * TIB)
#define SCRATCH_SIZE	(2 * MIB)
#define SCRATCH_SLOTS	8

/* For the functions here that make one call and are done with it. */
static struct call own;

bool rogue_vm_add(struct rogue_vm *vm, const char *name, const char *setting, const char *value)
{
	struct nvb_window_header *header;
	char ram[64];

	vm->ram = memfd_create(name, MFD_CLOEXEC);
	snprintf(ram, sizeof(ram), "/proc/%d/fd/%d", getpid(), vm->ram);
	if (ftruncate(vm->ram, ROGUE_RAM_SIZE) || !peer_vm_define(&vm->vm, name) ||
	    !peer_vm_set(&vm->vm, "window_size", "64M") || !peer_vm_set(&vm->vm, "ram", ram) ||
	    (setting && !peer_vm_set(&vm->vm, setting, value)) ||
	    !peer_vm_set(&vm->vm, "enable", "1"))
		return false;
	vm->windows[NVB_WINDOW_MEMORY] = peer_vm_open_window(&vm->vm, "memory_window");
	vm->windows[NVB_WINDOW_IO] = peer_vm_open_window(&vm->vm, "io_window");
	header = rogue_vm_map(vm, NVB_WINDOW_MEMORY, 0, PAGE);
	if (!header)
		return false;
	memcpy(vm->key, header->key, sizeof(vm->key));
	return !munmap(header, PAGE);
}

bool rogue_vm_remove(struct rogue_vm *vm)
{
	return peer_vm_remove(&vm->vm);
}

long rogue_vm_get(const struct rogue_vm *vm, const char *file)
{
	char name[64];

	snprintf(name, sizeof(name), "vm/%s", file);
	return vm ? peer_vm_get(&vm->vm, file) : host_read(name);
}

void *rogue_vm_map(const struct rogue_vm *vm, int window, __u64 offset, size_t size)
{
	void *at = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, vm->windows[window],
			offset);

	return at == MAP_FAILED ? NULL : at;
}

struct nvb_hello rogue_hello(const struct rogue_vm *vm)
{
	struct nvb_hello hello = peer_hello();

	hello.windows = (1 << NVB_WINDOW_COUNT) - 1;
	memcpy(hello.key, vm->key, sizeof(hello.key));
	return hello;
}

static pid_t newest_worker(const struct rogue_vm *vm)
{
	long uid = rogue_vm_get(vm, "uid");
	pid_t pid = read_field("/proc/sys/kernel/ns_last_pid", "");
	char path[64];

	for (; pid > 0; pid--) {
		snprintf(path, sizeof(path), "/proc/%d/status", pid);
		if (read_field(path, "Uid:") == uid)
			return read_field(path, "Tgid:");
	}
	return 0;
}

static int make_client(struct rogue *rogue)
{
	static unsigned int count;

	rogue->next_handle = ROGUE_SUBDEVICE + 1;
	if (!rogue->native)
		rogue->client = 0x80000000 | (getpid() & 0xfffff) << 8 | (count++ & 0xff);
	return rogue_open(rogue, NVB_MINOR_CTL, &rogue->ctl) ?:
	       rogue_new_client(rogue, rogue->ctl, &rogue->client);
}

int rogue_join_with(struct rogue *rogue, const struct rogue_vm *vm, const struct nvb_hello *hello,
		    bool ring)
{
	struct peer *peer = &rogue->peer;
	int result;

	*rogue = (struct rogue){ .vm = vm };
	result = peer_connect(peer, vm ? &vm->vm : NULL) ?: peer_greet(peer, hello);
	if (result)
		return result;
	if (ring)
		result = peer_start_ring(peer,
					 rogue_vm_map(vm, NVB_WINDOW_MEMORY, 0, PEER_POOL_END));
	else
		result = peer_start(peer);
	if (!result && vm)
		rogue->worker = newest_worker(vm);
	return result ?: make_client(rogue);
}

int rogue_join(struct rogue *rogue, const struct rogue_vm *vm, enum rogue_way way)
{
	struct nvb_hello hello = vm && way != ROGUE_KEYLESS ? rogue_hello(vm) : peer_hello();

	return rogue_join_with(rogue, vm, &hello, way == ROGUE_RING);
}

int rogue_join_natively(struct rogue *rogue)
{
	*rogue = (struct rogue){ .native = true };
	return make_client(rogue);
}

void rogue_leave(struct rogue *rogue)
{
	close(rogue->native ? rogue->ctl : rogue->peer.fd);
	free(rogue->peer.payload);
}

int rogue_ask(struct rogue *rogue, __u16 type, __u32 target, __u64 arg, const void *payload,
	      size_t size)
{
	struct nvb_header request = {
		.type = type,
		.size = size,
		.process = type == NVB_MSG_START || type == NVB_MSG_END ? 0 : rogue->peer.process,
		.target = target,
		.arg = arg,
	};

	return peer_call(&rogue->peer, request, payload);
}

static int status_offset(__u32 number, size_t size)
{
	static const int offsets[256] = {
		[NV_ESC_RM_ALLOC_MEMORY] = offsetof(NVOS02_PARAMETERS, status),
		[NV_ESC_RM_FREE] = offsetof(NVOS00_PARAMETERS, status),
		[NV_ESC_RM_CONTROL] = offsetof(NVOS54_PARAMETERS, status),
		[NV_ESC_RM_ALLOC] = offsetof(NVOS21_PARAMETERS, status),
		[NV_ESC_RM_DUP_OBJECT] = offsetof(NVOS55_PARAMETERS, status),
		[NV_ESC_RM_SHARE] = offsetof(NVOS57_PARAMETERS, status),
		[NV_ESC_RM_IDLE_CHANNELS] = offsetof(NVOS30_PARAMETERS, status),
		[NV_ESC_RM_VID_HEAP_CONTROL] = offsetof(NVOS32_PARAMETERS, status),
		[NV_ESC_RM_ACCESS_REGISTRY] = offsetof(NVOS38_PARAMETERS, status),
		[NV_ESC_RM_MAP_MEMORY] = offsetof(NVOS33_PARAMETERS, status),
		[NV_ESC_RM_UNMAP_MEMORY] = offsetof(NVOS34_PARAMETERS, status),
		[NV_ESC_RM_GET_EVENT_DATA] = offsetof(NVOS41_PARAMETERS, status),
		[NV_ESC_RM_MAP_MEMORY_DMA] = offsetof(NVOS46_PARAMETERS, status),
		[NV_ESC_RM_UNMAP_MEMORY_DMA] = offsetof(NVOS47_PARAMETERS, status),
		[NV_ESC_RM_UPDATE_DEVICE_MAPPING_INFO] = offsetof(NVOS56_PARAMETERS, status),
		[NV_ESC_ALLOC_OS_EVENT] = offsetof(nv_ioctl_alloc_os_event_t, Status),
		[NV_ESC_FREE_OS_EVENT] = offsetof(nv_ioctl_free_os_event_t, Status),
	};

	if (number == NV_ESC_RM_ALLOC && size == sizeof(NVOS64_PARAMETERS))
		return offsetof(NVOS64_PARAMETERS, status);
	return offsets[number & 0xff] ?: -1;
}

void *call_append(struct call *call, size_t size)
{
	void *buffer = (char *)call->data + call->total;

	size = (size + 7) & -8UL;
	if (size > sizeof(call->data) - call->total)
		abort();
	call->total += size;
	return memset(buffer, 0, size);
}

void *call_uvm(struct call *call, __u32 file, __u32 number, size_t size, int status_at)
{
	call->file = file;
	call->number = number;
	call->size = 0;
	call->total = 0;
	call->status_at = status_at;
	return call_append(call, size);
}

void *call_escape(struct call *call, __u32 file, __u32 number, size_t size)
{
	void *argument = call_uvm(call, file, number, size, status_offset(number, size));

	call->size = size;
	return argument;
}

void *call_control(struct call *call, const struct rogue *rogue, NvHandle object, NvU32 command,
		   size_t size)
{
	NVOS54_PARAMETERS *args = call_escape(call, rogue->ctl, NV_ESC_RM_CONTROL, sizeof(*args));

	args->hClient = rogue->client;
	args->hObject = object;
	args->cmd = command;
	args->params = size ? call_append(call, size) : NULL;
	args->paramsSize = size;
	return args->params;
}

void *call_alloc(struct call *call, const struct rogue *rogue, NvHandle parent, NvHandle object,
		 NvU32 class, size_t size)
{
	NVOS21_PARAMETERS *args = call_escape(call, rogue->ctl, NV_ESC_RM_ALLOC, sizeof(*args));

	args->hRoot = rogue->client;
	args->hObjectParent = parent;
	args->hObjectNew = object;
	args->hClass = class;
	args->pAllocParms = size ? call_append(call, size) : NULL;
	return args->pAllocParms;
}

void call_free(struct call *call, const struct rogue *rogue, NvHandle object)
{
	NVOS00_PARAMETERS *args = call_escape(call, rogue->ctl, NV_ESC_RM_FREE, sizeof(*args));

	args->hRoot = rogue->client;
	args->hObjectOld = object;
}

void call_os_event(struct call *call, const struct rogue *rogue, __u32 escape, NvHandle client,
		   __u32 key)
{
	nv_ioctl_alloc_os_event_t *args = call_escape(call, rogue->ctl, escape, sizeof(*args));

	args->hClient = client;
	args->fd = key;
}

NVOS32_PARAMETERS *call_pinned(struct call *call, struct rogue *rogue, __u64 pin, size_t size)
{
	NVOS32_PARAMETERS *args = call_escape(call, rogue->ctl, NV_ESC_RM_VID_HEAP_CONTROL,
					      sizeof(*args));

	args->hRoot = rogue->client;
	args->hObjectParent = rogue->gpu ? ROGUE_DEVICE : rogue->client;
	args->function = NVOS32_FUNCTION_ALLOC_OS_DESCRIPTOR;
	args->data.AllocOsDesc.hMemory = rogue->next_handle++;
	args->data.AllocOsDesc.flags = NVOS32_ALLOC_FLAGS_MEMORY_HANDLE_PROVIDED;
	args->data.AllocOsDesc.attr = DRF_DEF(OS32, _ATTR, _LOCATION, _PCI);
	args->data.AllocOsDesc.descriptor = (NvP64)pin;
	args->data.AllocOsDesc.limit = size - 1;
	return args;
}

struct nvb_header call_header(const struct call *call, const struct rogue *rogue)
{
	return (struct nvb_header){
		.type = NVB_MSG_IOCTL,
		.size = call->total,
		.process = rogue->peer.process,
		.target = call->file,
		.arg = NVB_IOCTL_ARG(call->number, call->size),
	};
}

static int status_of(const struct call *call)
{
	return call->status_at < 0 ? NV_OK : *(int *)((char *)call->data + call->status_at);
}

int rogue_send(struct rogue *rogue, struct call *call)
{
	struct nvb_header request = call_header(call, rogue);
	int result = peer_send(&rogue->peer, &request, call->data);

	call->id = request.id;
	return result;
}

int rogue_take(struct rogue *rogue, struct call *call, int result)
{
	const struct nvb_header *reply = &rogue->peer.reply;

	if (result == -ECONNRESET || result == -ETIMEDOUT || result == -EBADMSG)
		return result;
	if (reply->id != call->id || reply->size > call->total)
		return -EBADMSG;
	memcpy(call->data, rogue->peer.payload, reply->size);
	return result ?: status_of(call);
}

int rogue_call(struct rogue *rogue, struct call *call)
{
	if (!rogue->native)
		return rogue_send(rogue, call) ?:
		       rogue_take(rogue, call, peer_receive(&rogue->peer));
	if (call->size)
		return rm_escape(call->file, call->number, call->data, call->size) ?:
		       status_of(call);
	return ioctl(call->file, call->number, call->data) ? -errno : status_of(call);
}

int rogue_refusal(struct rogue *rogue, struct call *call)
{
	long before = rogue_vm_get(rogue->vm, "refusals");
	int result = rogue_call(rogue, call);

	return rogue_vm_get(rogue->vm, "refusals") == before + 1 ? result : ROGUE_NOT_REFUSED;
}

bool rogue_watch(struct rogue *rogue, struct call *call, void *seen, int *result)
{
	bool found = false;
	char path[64];
	int memory, i;

	snprintf(path, sizeof(path), "/proc/%d/mem", rogue->worker);
	memory = open(path, O_RDWR | O_CLOEXEC);
	memset(seen, 0, call->total);
	/* Any of its threads may take the call. Those that do not exist have no slot. */
	for (i = 0; i < SCRATCH_SLOTS; i++)
		pwrite(memory, seen, call->total, SCRATCH_START + i * SCRATCH_SIZE);
	*result = rogue_call(rogue, call);
	for (i = 0; i < SCRATCH_SLOTS && !found; i++)
		found = pread(memory, seen, call->total, SCRATCH_START + i * SCRATCH_SIZE) ==
			call->total && !all_bytes_are(seen, call->total, 0);
	close(memory);
	return found;
}

static void call_ping(struct call *call, const struct rogue *rogue)
{
	call_control(call, rogue, rogue->client, NV0000_CTRL_CMD_SYSTEM_GET_FEATURES,
		     sizeof(NV0000_CTRL_SYSTEM_GET_FEATURES_PARAMS));
}

NvHandle rogue_real_client(struct rogue *rogue)
{
	NVOS54_PARAMETERS seen[2];
	int result;

	if (rogue->native)
		return rogue->client;
	call_ping(&own, rogue);
	return rogue_watch(rogue, &own, seen, &result) && !result ? seen->hClient : 0;
}

int rogue_ping(struct rogue *rogue)
{
	call_ping(&own, rogue);
	return rogue_call(rogue, &own);
}

int rogue_open(struct rogue *rogue, unsigned int node, __u32 *file)
{
	int fd;

	if (!rogue->native)
		return peer_open(&rogue->peer, node, file);
	fd = node == NVB_MINOR_CTL ? rm_open_ctl() : rm_open_gpu(node);
	*file = fd;
	return fd < 0 ? fd : 0;
}

int rogue_close(struct rogue *rogue, __u32 file)
{
	if (rogue->native)
		return close(file) ? -errno : 0;
	return rogue_ask(rogue, NVB_MSG_CLOSE, file, 0, NULL, 0);
}

int rogue_open_uvm(struct rogue *rogue, __u32 *file)
{
	int result = peer_open(&rogue->peer, NVB_MINOR_UVM, file);

	call_uvm(&own, *file, UVM_INITIALIZE, sizeof(UVM_INITIALIZE_PARAMS),
		 offsetof(UVM_INITIALIZE_PARAMS, rmStatus));
	return result ?: rogue_call(rogue, &own);
}

int rogue_new_client(struct rogue *rogue, __u32 file, NvHandle *client)
{
	NVOS21_PARAMETERS *args = call_escape(&own, file, NV_ESC_RM_ALLOC, sizeof(*args));
	int result;

	args->hRoot = *client;
	result = rogue_call(rogue, &own);
	*client = args->hObjectNew;
	return result;
}

static int first_card(struct rogue *rogue, nv_ioctl_card_info_t *card)
{
	void *cards = call_escape(&own, rogue->ctl, NV_ESC_CARD_INFO, RM_MAX_GPUS * sizeof(*card));
	int result = rogue_call(rogue, &own);

	memcpy(card, cards, sizeof(*card));
	return result ?: card->valid ? 0 : -ENODEV;
}

int rogue_attach(struct rogue *rogue)
{
	NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS *info;
	nv_ioctl_register_fd_t *link;
	NV0080_ALLOC_PARAMETERS *device;
	nv_ioctl_card_info_t card;
	NvU32 instance;
	int result;

	result = first_card(rogue, &card) ?: rogue_open(rogue, card.minor_number, &rogue->gpu);
	link = call_escape(&own, rogue->gpu, NV_ESC_REGISTER_FD, sizeof(*link));
	link->ctl_fd = rogue->ctl;
	result = result ?: rogue_call(rogue, &own);

	info = call_control(&own, rogue, rogue->client, NV0000_CTRL_CMD_GPU_GET_ID_INFO_V2,
			    sizeof(*info));
	info->gpuId = card.gpu_id;
	result = result ?: rogue_call(rogue, &own);
	instance = info->deviceInstance;

	device = call_alloc(&own, rogue, rogue->client, ROGUE_DEVICE, NV01_DEVICE_0,
			    sizeof(*device));
	device->deviceId = instance;
	device->hClientShare = rogue->client;
	result = result ?: rogue_call(rogue, &own);

	call_alloc(&own, rogue, ROGUE_DEVICE, ROGUE_SUBDEVICE, NV20_SUBDEVICE_0,
		   sizeof(NV2080_ALLOC_PARAMETERS));
	return result ?: rogue_call(rogue, &own);
}

int rogue_free(struct rogue *rogue, NvHandle object)
{
	call_free(&own, rogue, object);
	return rogue_call(rogue, &own);
}

int rogue_os_event(struct rogue *rogue, __u32 escape, NvHandle client, __u32 key)
{
	call_os_event(&own, rogue, escape, client, key);
	return rogue_call(rogue, &own);
}

int rogue_alloc(struct rogue *rogue, struct extent *extent, bool video, size_t size)
{
	NV_MEMORY_ALLOCATION_PARAMS *params;

	*extent = (struct extent){
		.device = video ? ROGUE_DEVICE : rogue->client,
		.memory = rogue->next_handle++,
		.size = size,
	};
	params = call_alloc(&own, rogue, extent->device, extent->memory,
			    video ? NV01_MEMORY_LOCAL_USER : NV01_MEMORY_DEVICELESS,
			    sizeof(*params));
	params->owner = 1;
	params->size = size;
	params->attr = DRF_DEF(OS32, _ATTR, _COHERENCY, _WRITE_BACK);
	return rogue_call(rogue, &own);
}

int call_map(struct call *call, struct rogue *rogue, struct extent *extent)
{
	nv_ioctl_nvos33_parameters_with_fd *args;
	nv_ioctl_card_info_t card = { .minor_number = NVB_MINOR_CTL };
	int result = extent->device == ROGUE_DEVICE ? first_card(rogue, &card) : 0;

	result = result ?: rogue_open(rogue, card.minor_number, &extent->file);
	args = call_escape(call, rogue->ctl, NV_ESC_RM_MAP_MEMORY, sizeof(*args));
	args->params.hClient = rogue->client;
	args->params.hDevice = extent->device;
	args->params.hMemory = extent->memory;
	args->params.length = extent->size;
	args->fd = extent->file;
	return result;
}

int rogue_mmap(struct rogue *rogue, struct extent *extent, __u64 address)
{
	struct nvb_mmap map = { .range = { address, extent->size } };
	int result;

	if (rogue->native)
		return 0;
	result = rogue_ask(rogue, NVB_MSG_MMAP, extent->file, 0, &map, sizeof(map));
	if (!result) {
		extent->window = ((struct nvb_mmap *)rogue->peer.payload)->window;
		extent->offset = rogue->peer.reply.arg;
	}
	return result;
}

int rogue_map_new(struct rogue *rogue, struct extent *extent, bool video, size_t size)
{
	int result = rogue_alloc(rogue, extent, video, size) ?: call_map(&own, rogue, extent) ?:
		     rogue_call(rogue, &own);

	extent->token = ((NVOS33_PARAMETERS *)own.data)->pLinearAddress;
	return result ?: rogue_mmap(rogue, extent, 0);
}

int rogue_map_managed(struct rogue *rogue, struct extent *extent, __u64 address, size_t size)
{
	int result = rogue->uvm ? 0 : rogue_open_uvm(rogue, &rogue->uvm);

	*extent = (struct extent){ .file = rogue->uvm, .size = size };
	return result ?: rogue_mmap(rogue, extent, address);
}

void *rogue_view(const struct rogue *rogue, const struct extent *extent)
{
	void *at;

	if (!rogue->native)
		return rogue_vm_map(rogue->vm, extent->window, extent->offset, extent->size);
	at = mmap(NULL, extent->size, PROT_READ | PROT_WRITE, MAP_SHARED, extent->file, 0);
	return at == MAP_FAILED ? NULL : at;
}

int rogue_pin(struct rogue *rogue, __u32 *pin, __u64 declared, const __u64 *pages, size_t count)
{
	int result = rogue_ask(rogue, NVB_MSG_PIN, 0, declared, NULL, 0);

	*pin = rogue->peer.reply.target;
	if (result || !count)
		return result;
	return rogue_ask(rogue, NVB_MSG_PIN_PAGES, *pin, 0, pages, count * sizeof(*pages));
}
