// SPDX-License-Identifier: GPL-2.0
/* Calls to the driver's resource manager. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "rm.h"

#include <class/cl0071.h>

/* The driver wants some tag on each allocation. */
#define OWNER 0x74657374

int rm_escape(int fd, unsigned int number, void *params, size_t size)
{
	unsigned long request = _IOC(_IOC_READ | _IOC_WRITE, NV_IOCTL_MAGIC, number, size);

	return ioctl(fd, request, params) ? -errno : 0;
}

static int open_node(const char *path)
{
	int fd = open(path, O_RDWR | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

int rm_open_ctl(void)
{
	return open_node("/dev/nvidiactl");
}

int rm_open_gpu(unsigned int minor)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/nvidia%u", minor);
	return open_node(path);
}

int rm_cards(nv_ioctl_card_info_t cards[RM_MAX_GPUS])
{
	int fd = rm_open_ctl(), count = 0, error;

	if (fd < 0)
		return fd;
	memset(cards, 0, RM_MAX_GPUS * sizeof(*cards));
	error = rm_escape(fd, NV_ESC_CARD_INFO, cards, RM_MAX_GPUS * sizeof(*cards));
	close(fd);
	while (count < RM_MAX_GPUS && cards[count].valid)
		count++;
	return error ?: count;
}

bool rm_has_gpu(void)
{
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];

	/* An error is for the test to run into, and no reason to skip it. */
	return rm_cards(cards) != 0;
}

int rm_new_client(int fd, NvHandle *client)
{
	NVOS21_PARAMETERS args = { .hRoot = *client, .hClass = NV01_ROOT };
	int status = rm_escape(fd, NV_ESC_RM_ALLOC, &args, sizeof(args)) ?: args.status;

	*client = args.hObjectNew;
	return status;
}

int rm_open(struct rm *rm)
{
	*rm = (struct rm){ .ctl = rm_open_ctl(), .gpu = -1, .next_handle = 0x5c000001 };
	return rm->ctl < 0 ? rm->ctl : rm_new_client(rm->ctl, &rm->client);
}

int rm_attach(struct rm *rm)
{
	NV0000_CTRL_GPU_ATTACH_IDS_PARAMS attach = {};
	NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS info = {};
	NV0080_ALLOC_PARAMETERS device = { .hClientShare = rm->client };
	NV2080_ALLOC_PARAMETERS subdevice = {};
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];
	int status = rm_cards(cards);

	if (status <= 0)
		return status ?: -ENODEV;
	rm->minor = cards[0].minor_number;
	rm->gpu = rm_open_gpu(rm->minor);
	if (rm->gpu < 0)
		return rm->gpu;

	attach.gpuIds[0] = cards[0].gpu_id;
	attach.gpuIds[1] = NV0000_CTRL_GPU_INVALID_ID;
	info.gpuId = cards[0].gpu_id;
	status = rm_register_fd(rm->gpu, rm->ctl) ?:
		 rm_control(rm, rm->client, NV0000_CTRL_CMD_GPU_ATTACH_IDS, &attach,
			    sizeof(attach)) ?:
		 rm_control(rm, rm->client, NV0000_CTRL_CMD_GPU_GET_ID_INFO_V2, &info,
			    sizeof(info));
	if (status)
		return status;

	device.deviceId = info.deviceInstance;
	rm->device = rm_handle(rm);
	rm->subdevice = rm_handle(rm);
	return rm_alloc(rm, rm->client, rm->device, NV01_DEVICE_0, &device) ?:
	       rm_alloc(rm, rm->device, rm->subdevice, NV20_SUBDEVICE_0, &subdevice);
}

void rm_close(struct rm *rm)
{
	close(rm->gpu);
	close(rm->ctl);
	rm->gpu = -1;
	rm->ctl = -1;
}

int rm_alloc(const struct rm *rm, NvHandle parent, NvHandle object, NvU32 class, void *params)
{
	NVOS64_PARAMETERS args = {
		.hRoot = rm->client,
		.hObjectParent = parent,
		.hObjectNew = object,
		.hClass = class,
		.pAllocParms = params,
	};

	return rm_escape(rm->ctl, NV_ESC_RM_ALLOC, &args, sizeof(args)) ?: args.status;
}

int rm_free(const struct rm *rm, NvHandle object)
{
	NVOS00_PARAMETERS args = { .hRoot = rm->client, .hObjectOld = object };

	return rm_escape(rm->ctl, NV_ESC_RM_FREE, &args, sizeof(args)) ?: args.status;
}

int rm_control(const struct rm *rm, NvHandle object, NvU32 command, void *params, size_t size)
{
	NVOS54_PARAMETERS args = {
		.hClient = rm->client,
		.hObject = object,
		.cmd = command,
		.params = params,
		.paramsSize = size,
	};

	return rm_escape(rm->ctl, NV_ESC_RM_CONTROL, &args, sizeof(args)) ?: args.status;
}

int rm_dup(const struct rm *to, NvHandle parent, NvHandle object, NvHandle from_client,
	   NvHandle from_object)
{
	NVOS55_PARAMETERS args = {
		.hClient = to->client,
		.hParent = parent,
		.hObject = object,
		.hClientSrc = from_client,
		.hObjectSrc = from_object,
	};

	return rm_escape(to->ctl, NV_ESC_RM_DUP_OBJECT, &args, sizeof(args)) ?: args.status;
}

int rm_register_fd(int fd, int ctl)
{
	nv_ioctl_register_fd_t args = { .ctl_fd = ctl };

	return rm_escape(fd, NV_ESC_REGISTER_FD, &args, sizeof(args));
}

int rm_os_event(int fd, unsigned int escape, NvHandle client)
{
	nv_ioctl_alloc_os_event_t args = { .hClient = client, .fd = fd };

	return rm_escape(fd, escape, &args, sizeof(args)) ?: args.Status;
}

int rm_ping(const struct rm *rm)
{
	NV0000_CTRL_GPU_GET_ATTACHED_IDS_PARAMS ids = {};

	return rm_control(rm, rm->client, RM_PING, &ids, sizeof(ids));
}

int rm_slow(const struct rm *rm)
{
	NV0000_CTRL_GPU_GET_PROBED_IDS_PARAMS ids = {};

	return rm_control(rm, rm->client, RM_SLOW, &ids, sizeof(ids));
}

int rm_share(const struct rm *rm, NvHandle object, NvU16 type, NvHandle target)
{
	NVOS57_PARAMETERS args = {
		.hClient = rm->client,
		.hObject = object,
		.sharePolicy = {
			.target = target,
			.accessMask.limbs[0] = 1U << RS_ACCESS_DUP_OBJECT,
			.type = type,
			.action = RS_SHARE_ACTION_FLAG_COMPOSE,
		},
	};

	return rm_escape(rm->ctl, NV_ESC_RM_SHARE, &args, sizeof(args)) ?: args.status;
}

int rm_alloc_deviceless(const struct rm *rm, NvHandle memory, size_t size, NvU32 attr, NvU32 attr2)
{
	NV_MEMORY_ALLOCATION_PARAMS params = {
		.owner = OWNER,
		.size = size,
		.attr = attr,
		.attr2 = attr2,
	};

	return rm_alloc(rm, rm->client, memory, NV01_MEMORY_DEVICELESS, &params);
}

int rm_alloc_heap(const struct rm *rm, NvHandle memory, size_t size, NvU32 attr, NvU32 attr2)
{
	NVOS32_PARAMETERS args = {
		.hRoot = rm->client,
		.hObjectParent = rm->device,
		.function = NVOS32_FUNCTION_ALLOC_SIZE,
		.data.AllocSize = {
			.owner = OWNER,
			.hMemory = memory,
			.flags = NVOS32_ALLOC_FLAGS_MEMORY_HANDLE_PROVIDED,
			.attr = attr,
			.attr2 = attr2,
			.size = size,
		},
	};

	return rm_escape(rm->ctl, NV_ESC_RM_VID_HEAP_CONTROL, &args, sizeof(args)) ?: args.status;
}

int rm_pin(const struct rm *rm, NvHandle memory, void *buffer, size_t size, NvU32 flags)
{
	nv_ioctl_nvos02_parameters_with_fd args = {
		.params = {
			.hRoot = rm->client,
			.hObjectParent = rm->device,
			.hObjectNew = memory,
			.hClass = NV01_MEMORY_SYSTEM_OS_DESCRIPTOR,
			.flags = flags | DRF_DEF(OS02, _FLAGS, _PHYSICALITY, _NONCONTIGUOUS) |
				 DRF_DEF(OS02, _FLAGS, _LOCATION, _PCI) |
				 DRF_DEF(OS02, _FLAGS, _COHERENCY, _CACHED) |
				 DRF_DEF(OS02, _FLAGS, _MAPPING, _NO_MAP),
			.pMemory = buffer,
			.limit = size - 1,
		},
		.fd = -1,
	};

	return rm_escape(rm->gpu, NV_ESC_RM_ALLOC_MEMORY, &args, sizeof(args)) ?:
	       args.params.status;
}

static NV0000_CTRL_OS_UNIX_EXPORT_OBJECT exported(const struct rm *rm, NvHandle memory)
{
	return (NV0000_CTRL_OS_UNIX_EXPORT_OBJECT){
		.type = NV0000_CTRL_OS_UNIX_EXPORT_OBJECT_TYPE_RM,
		.data.rmObject = { rm->device, rm->device, memory },
	};
}

int rm_export(const struct rm *rm, NvHandle memory, int fd)
{
	NV0000_CTRL_OS_UNIX_EXPORT_OBJECT_TO_FD_PARAMS params = { exported(rm, memory), fd };

	return rm_control(rm, rm->client, NV0000_CTRL_CMD_OS_UNIX_EXPORT_OBJECT_TO_FD, &params,
			  sizeof(params));
}

int rm_import(const struct rm *rm, NvHandle memory, int fd)
{
	NV0000_CTRL_OS_UNIX_IMPORT_OBJECT_FROM_FD_PARAMS params = { fd, exported(rm, memory) };

	return rm_control(rm, rm->client, NV0000_CTRL_CMD_OS_UNIX_IMPORT_OBJECT_FROM_FD, &params,
			  sizeof(params));
}
