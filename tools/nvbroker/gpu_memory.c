// SPDX-License-Identifier: GPL-2.0
/*
 * Learns how much memory each GPU has. Only the driver knows, and NVML is the one way to ask
 * that every version keeps. It is loaded on demand, since a host need not have it.
 */
#include <dlfcn.h>
#include <stdio.h>

#include "gpu.h"

#define NVML_LIBRARY	"libnvidia-ml.so.1"

struct nvml_memory {
	unsigned int version;
	unsigned long long total, reserved, free, used;
};

/* Each returns 0, or a number that @describe explains. */
struct nvml {
	int (*start)(void);
	int (*stop)(void);
	int (*find)(const char *address, void **device);
	int (*memory)(void *device, struct nvml_memory *memory);
	int (*uuid)(void *device, char *uuid, unsigned int size);
	const char *(*describe)(int error);
};

static bool load(struct nvml *nvml)
{
	void *library = dlopen(NVML_LIBRARY, RTLD_LAZY);

	if (!library)
		return false;
	nvml->start = dlsym(library, "nvmlInit_v2");
	nvml->stop = dlsym(library, "nvmlShutdown");
	nvml->find = dlsym(library, "nvmlDeviceGetHandleByPciBusId_v2");
	nvml->memory = dlsym(library, "nvmlDeviceGetMemoryInfo_v2");
	nvml->uuid = dlsym(library, "nvmlDeviceGetUUID");
	nvml->describe = dlsym(library, "nvmlErrorString");
	return nvml->start && nvml->stop && nvml->find && nvml->memory && nvml->uuid &&
	       nvml->describe;
}

static bool needs_measuring(const struct gpu *gpu)
{
	return gpu->minor >= 0 && !gpu->memory;
}

static int measure(const struct nvml *nvml, struct gpu *gpu)
{
	struct nvml_memory memory = { .version = sizeof(memory) | 2 << 24 };
	char uuid[96];
	void *device;
	int error = nvml->find(gpu->address, &device) ?: nvml->memory(device, &memory);

	if (error)
		return error;
	gpu->memory = (memory.total - memory.reserved) / MIB * MIB;
	if (!*gpu->uuid && !nvml->uuid(device, uuid, sizeof(uuid)))
		SET_TEXT(gpu->uuid, uuid);
	return 0;
}

const char *gpus_measure(struct gpus *gpus)
{
	static char why[128];
	bool needed = false;
	struct nvml nvml;
	int error;

	for_each_gpu(gpu, gpus)
		needed |= needs_measuring(gpu);
	if (!needed)
		return NULL;
	if (!load(&nvml))
		return "NVIDIA's " NVML_LIBRARY " is not installed";

	error = nvml.start();
	if (!error) {
		for_each_gpu(gpu, gpus)
			if (needs_measuring(gpu))
				error = measure(&nvml, gpu) ?: error;
		nvml.stop();
	}
	if (!error)
		return NULL;
	snprintf(why, sizeof(why), "NVML says: %s", nvml.describe(error));
	return why;
}
