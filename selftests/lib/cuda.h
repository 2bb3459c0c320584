/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The part of the CUDA driver API that the tests use. libcuda is loaded at run
 * time, so that building them needs no CUDA toolkit.
 */
#ifndef SELFTESTS_CUDA_H
#define SELFTESTS_CUDA_H

#include <stddef.h>
#include <stdint.h>

enum {
	CUDA_SUCCESS = 0,
	CUDA_ERROR_OUT_OF_MEMORY = 2,
	CUDA_ERROR_NO_DEVICE = 100,
	CUDA_ERROR_NOT_READY = 600,
	/* Ours: libcuda or one of its functions is missing. */
	CUDA_ERROR_NO_LIBRARY = -1,
};

enum {
	CU_ATTRIBUTE_MULTIPROCESSOR_COUNT = 16,
	CU_ATTRIBUTE_PCI_BUS_ID = 33,
	CU_ATTRIBUTE_UNIFIED_ADDRESSING = 41,
	CU_ATTRIBUTE_CAPABILITY_MAJOR = 75,
	CU_ATTRIBUTE_CAPABILITY_MINOR = 76,
	CU_ATTRIBUTE_MANAGED_MEMORY = 83,
	CU_ATTRIBUTE_PAGEABLE_MEMORY_ACCESS = 88,
	CU_ATTRIBUTE_PAGEABLE_USES_HOST_TABLES = 100,
	CU_ATTRIBUTE_LAST = 130,
};

#define CU_CTX_SCHED_BLOCKING_SYNC	4
#define CU_EVENT_BLOCKING_SYNC		1
#define CU_STREAM_NON_BLOCKING		1
#define CU_MEM_ATTACH_GLOBAL		1
#define CU_MEM_ALLOCATION_PINNED	1
#define CU_MEM_LOCATION_DEVICE		1
#define CU_MEM_HANDLE_POSIX_FD		1
#define CU_MEM_ACCESS_READWRITE		3
#define CU_IPC_LAZY_PEER_ACCESS		1
#define CU_DEVICE_CPU			(-1)

struct cu_location {
	int type;
	int id;
};

struct cu_allocation_prop {
	int type;
	int handle_types;
	struct cu_location location;
	void *win32_metadata;
	uint8_t flags[8];
};

struct cu_access {
	struct cu_location location;
	int flags;
};

struct cu_ipc_handle {
	char opaque[64];
};

/* Device addresses are uint64_t; contexts, streams and the like are void *. */
struct cuda_api {
	int (*init)(unsigned int flags);
	int (*driver_version)(int *version);
	int (*device_count)(int *count);
	int (*device_get)(int *device, int ordinal);
	int (*device_name)(char *name, int size, int device);
	int (*device_uuid)(uint8_t *uuid, int device);
	int (*device_memory)(size_t *bytes, int device);
	int (*device_attribute)(int *value, int attribute, int device);

	int (*ctx_create)(void **ctx, unsigned int flags, int device);
	int (*ctx_destroy)(void *ctx);
	int (*ctx_set_current)(void *ctx);
	int (*ctx_synchronize)(void);
	int (*primary_retain)(void **ctx, int device);
	int (*primary_release)(int device);

	int (*mem_info)(size_t *free, size_t *total);
	int (*mem_alloc)(uint64_t *address, size_t size);
	int (*mem_free)(uint64_t address);
	int (*host_alloc)(void **buffer, size_t size, unsigned int flags);
	int (*host_free)(void *buffer);
	int (*host_register)(void *buffer, size_t size, unsigned int flags);
	int (*host_unregister)(void *buffer);
	int (*managed_alloc)(uint64_t *address, size_t size, unsigned int flags);
	int (*prefetch)(uint64_t address, size_t size, int device, void *stream);

	int (*granularity)(size_t *size, const struct cu_allocation_prop *prop, int option);
	int (*address_reserve)(uint64_t *address, size_t size, size_t align, uint64_t hint,
			       uint64_t flags);
	int (*address_free)(uint64_t address, size_t size);
	int (*mem_create)(uint64_t *handle, size_t size, const struct cu_allocation_prop *prop,
			  uint64_t flags);
	int (*mem_release)(uint64_t handle);
	int (*mem_map)(uint64_t address, size_t size, size_t offset, uint64_t handle,
		       uint64_t flags);
	int (*mem_unmap)(uint64_t address, size_t size);
	int (*mem_set_access)(uint64_t address, size_t size, const struct cu_access *access,
			      size_t count);
	int (*mem_export)(void *shareable, uint64_t handle, int type, uint64_t flags);
	int (*mem_import)(uint64_t *handle, intptr_t shareable, int type);

	int (*ipc_get)(struct cu_ipc_handle *handle, uint64_t address);
	int (*ipc_open)(uint64_t *address, struct cu_ipc_handle handle, unsigned int flags);
	int (*ipc_close)(uint64_t address);

	int (*to_device)(uint64_t to, const void *from, size_t size);
	int (*to_host)(void *to, uint64_t from, size_t size);
	int (*to_device_async)(uint64_t to, const void *from, size_t size, void *stream);
	int (*to_host_async)(void *to, uint64_t from, size_t size, void *stream);

	int (*stream_create)(void **stream, unsigned int flags);
	int (*stream_destroy)(void *stream);
	int (*stream_synchronize)(void *stream);
	int (*stream_wait_event)(void *stream, void *event, unsigned int flags);
	int (*event_create)(void **event, unsigned int flags);
	int (*event_destroy)(void *event);
	int (*event_record)(void *event, void *stream);
	int (*event_query)(void *event);
	int (*event_synchronize)(void *event);

	int (*module_load)(void **module, const void *image);
	int (*module_unload)(void *module);
	int (*module_function)(void **function, void *module, const char *name);
	int (*launch)(void *function, unsigned int grid_x, unsigned int grid_y,
		      unsigned int grid_z, unsigned int block_x, unsigned int block_y,
		      unsigned int block_z, unsigned int shared, void *stream, void **params,
		      void **extra);
};

extern struct cuda_api cu;

/* Loads libcuda, fills in @cu and returns the result of cuInit(). */
int cuda_start(void);

/* Makes a context on GPU @ordinal, and makes it current. */
int cuda_context(void **ctx, int ordinal, unsigned int flags);

/* Loads a kernel that computes c[i] = a[i] + b[i] on 32-bit integers. */
int cuda_load_add(void **module, void **function);
int cuda_launch_add(void *function, uint64_t a, uint64_t b, uint64_t c, uint32_t count);

#endif
