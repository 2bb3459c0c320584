// SPDX-License-Identifier: GPL-2.0
/* Loads libcuda, and holds the one GPU kernel that the tests launch. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#include "cuda.h"
#include "util.h"

#define ADD_BLOCK 256

struct cuda_api cu;

static const struct {
	const char *name;
	void *slot;
} symbols[] = {
	{ "cuInit", &cu.init },
	{ "cuDriverGetVersion", &cu.driver_version },
	{ "cuDeviceGetCount", &cu.device_count },
	{ "cuDeviceGet", &cu.device_get },
	{ "cuDeviceGetName", &cu.device_name },
	{ "cuDeviceGetUuid", &cu.device_uuid },
	{ "cuDeviceTotalMem_v2", &cu.device_memory },
	{ "cuDeviceGetAttribute", &cu.device_attribute },
	{ "cuCtxCreate_v2", &cu.ctx_create },
	{ "cuCtxDestroy_v2", &cu.ctx_destroy },
	{ "cuCtxSetCurrent", &cu.ctx_set_current },
	{ "cuCtxSynchronize", &cu.ctx_synchronize },
	{ "cuDevicePrimaryCtxRetain", &cu.primary_retain },
	{ "cuDevicePrimaryCtxRelease_v2", &cu.primary_release },
	{ "cuMemGetInfo_v2", &cu.mem_info },
	{ "cuMemAlloc_v2", &cu.mem_alloc },
	{ "cuMemFree_v2", &cu.mem_free },
	{ "cuMemHostAlloc", &cu.host_alloc },
	{ "cuMemFreeHost", &cu.host_free },
	{ "cuMemHostRegister_v2", &cu.host_register },
	{ "cuMemHostUnregister", &cu.host_unregister },
	{ "cuMemAllocManaged", &cu.managed_alloc },
	{ "cuMemPrefetchAsync", &cu.prefetch },
	{ "cuMemGetAllocationGranularity", &cu.granularity },
	{ "cuMemAddressReserve", &cu.address_reserve },
	{ "cuMemAddressFree", &cu.address_free },
	{ "cuMemCreate", &cu.mem_create },
	{ "cuMemRelease", &cu.mem_release },
	{ "cuMemMap", &cu.mem_map },
	{ "cuMemUnmap", &cu.mem_unmap },
	{ "cuMemSetAccess", &cu.mem_set_access },
	{ "cuMemExportToShareableHandle", &cu.mem_export },
	{ "cuMemImportFromShareableHandle", &cu.mem_import },
	{ "cuIpcGetMemHandle", &cu.ipc_get },
	{ "cuIpcOpenMemHandle_v2", &cu.ipc_open },
	{ "cuIpcCloseMemHandle", &cu.ipc_close },
	{ "cuMemcpyHtoD_v2", &cu.to_device },
	{ "cuMemcpyDtoH_v2", &cu.to_host },
	{ "cuMemcpyHtoDAsync_v2", &cu.to_device_async },
	{ "cuMemcpyDtoHAsync_v2", &cu.to_host_async },
	{ "cuStreamCreate", &cu.stream_create },
	{ "cuStreamDestroy_v2", &cu.stream_destroy },
	{ "cuStreamSynchronize", &cu.stream_synchronize },
	{ "cuStreamWaitEvent", &cu.stream_wait_event },
	{ "cuEventCreate", &cu.event_create },
	{ "cuEventDestroy_v2", &cu.event_destroy },
	{ "cuEventRecord", &cu.event_record },
	{ "cuEventQuery", &cu.event_query },
	{ "cuEventSynchronize", &cu.event_synchronize },
	{ "cuModuleLoadData", &cu.module_load },
	{ "cuModuleUnload", &cu.module_unload },
	{ "cuModuleGetFunction", &cu.module_function },
	{ "cuLaunchKernel", &cu.launch },
};

static const char add_ptx[] =
	".version 7.0\n"
	".target sm_52\n"
	".address_size 64\n"
	".visible .entry add(.param .u64 a, .param .u64 b, .param .u64 c, .param .u32 n)\n"
	"{\n"
	"	.reg .pred past;\n"
	"	.reg .u32 block, width, thread, i, count, x, y;\n"
	"	.reg .u64 at, p;\n"
	"	mov.u32 block, %ctaid.x;\n"
	"	mov.u32 width, %ntid.x;\n"
	"	mov.u32 thread, %tid.x;\n"
	"	mad.lo.u32 i, block, width, thread;\n"
	"	ld.param.u32 count, [n];\n"
	"	setp.ge.u32 past, i, count;\n"
	"	@past ret;\n"
	"	mul.wide.u32 at, i, 4;\n"
	"	ld.param.u64 p, [a];\n"
	"	add.u64 p, p, at;\n"
	"	ld.u32 x, [p];\n"
	"	ld.param.u64 p, [b];\n"
	"	add.u64 p, p, at;\n"
	"	ld.u32 y, [p];\n"
	"	add.u32 x, x, y;\n"
	"	ld.param.u64 p, [c];\n"
	"	add.u64 p, p, at;\n"
	"	st.u32 [p], x;\n"
	"	ret;\n"
	"}\n";

int cuda_start(void)
{
	void *library = dlopen("libcuda.so.1", RTLD_NOW);

	for (size_t i = 0; i < ARRAY_SIZE(symbols); i++) {
		void *function = library ? dlsym(library, symbols[i].name) : NULL;

		if (!function) {
			fprintf(stderr, "# %s\n", dlerror());
			return CUDA_ERROR_NO_LIBRARY;
		}
		memcpy(symbols[i].slot, &function, sizeof(function));
	}
	return cu.init(0);
}

int cuda_context(void **ctx, int ordinal, unsigned int flags)
{
	int device;

	return cu.device_get(&device, ordinal) ?: cu.ctx_create(ctx, flags, device);
}

int cuda_load_add(void **module, void **function)
{
	return cu.module_load(module, add_ptx) ?: cu.module_function(function, *module, "add");
}

int cuda_launch_add(void *function, uint64_t a, uint64_t b, uint64_t c, uint32_t count)
{
	void *params[] = { &a, &b, &c, &count };

	return cu.launch(function, (count + ADD_BLOCK - 1) / ADD_BLOCK, 1, 1, ADD_BLOCK, 1, 1,
			 0, NULL, params, NULL);
}
