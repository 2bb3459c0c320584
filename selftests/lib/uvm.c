// SPDX-License-Identifier: GPL-2.0
/* Calls to the unified memory driver. */
#include <fcntl.h>
#include <sys/mman.h>

#include "uvm.h"

#include <class/cl90f1.h>

int uvm_open(void)
{
	UVM_INITIALIZE_PARAMS params = {
		.flags = UVM_INIT_FLAGS_DISABLE_HMM | UVM_INIT_FLAGS_MULTI_PROCESS_SHARING_MODE,
	};
	int fd = open("/dev/nvidia-uvm", O_RDWR | O_CLOEXEC);

	if (fd < 0)
		return -errno;
	if (uvm_call(fd, UVM_INITIALIZE, &params)) {
		close(fd);
		return -EIO;
	}
	return fd;
}

int uvm_add_gpu(int fd, struct rm *rm, NvProcessorUuid *uuid)
{
	NV2080_CTRL_GPU_GET_GID_INFO_PARAMS gid = {
		.flags = DRF_DEF(2080_GPU_CMD, _GPU_GET_GID_FLAGS, _FORMAT, _BINARY),
	};
	NV_VASPACE_ALLOCATION_PARAMETERS space = {
		.flags = NV_VASPACE_ALLOCATION_FLAGS_ENABLE_PAGE_FAULTING |
			 NV_VASPACE_ALLOCATION_FLAGS_IS_EXTERNALLY_OWNED,
	};
	UVM_REGISTER_GPU_PARAMS add_gpu = { .rmCtrlFd = -1 };
	UVM_REGISTER_GPU_VASPACE_PARAMS add_space = {
		.rmCtrlFd = rm->ctl,
		.hClient = rm->client,
		.hVaSpace = rm_handle(rm),
	};
	int status;

	status = rm_control(rm, rm->subdevice, NV2080_CTRL_CMD_GPU_GET_GID_INFO, &gid,
			    sizeof(gid)) ?:
		 rm_alloc(rm, rm->device, add_space.hVaSpace, FERMI_VASPACE_A, &space);
	if (status)
		return status;

	memcpy(uuid, gid.data, sizeof(*uuid));
	add_gpu.gpu_uuid = *uuid;
	add_space.gpuUuid = *uuid;
	return uvm_call(fd, UVM_REGISTER_GPU, &add_gpu) ?:
	       uvm_call(fd, UVM_REGISTER_GPU_VASPACE, &add_space);
}

void *uvm_map(int fd, uintptr_t address, size_t size)
{
	void *at = mmap((void *)address, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, fd,
			address);

	return at == MAP_FAILED ? NULL : at;
}

int uvm_alloc_pool(int fd, uintptr_t address, size_t size)
{
	UVM_ALLOC_SEMAPHORE_POOL_PARAMS params = { .base = address, .length = size };

	return uvm_call(fd, UVM_ALLOC_SEMAPHORE_POOL, &params);
}

int uvm_free(int fd, uintptr_t address, size_t size)
{
	UVM_FREE_PARAMS params = { .base = address, .length = size };

	return uvm_call(fd, UVM_FREE, &params);
}

int uvm_map_external(int fd, const struct rm *rm, const NvProcessorUuid *uuid, NvHandle memory,
		     uintptr_t address, size_t size)
{
	UVM_CREATE_EXTERNAL_RANGE_PARAMS range = { .base = address, .length = size };
	UVM_MAP_EXTERNAL_ALLOCATION_PARAMS map = {
		.base = address,
		.length = size,
		.perGpuAttributes[0].gpuUuid = *uuid,
		.gpuAttributesCount = 1,
		.rmCtrlFd = rm->ctl,
		.hClient = rm->client,
		.hMemory = memory,
	};

	return uvm_call(fd, UVM_CREATE_EXTERNAL_RANGE, &range) ?:
	       uvm_call(fd, UVM_MAP_EXTERNAL_ALLOCATION, &map);
}
