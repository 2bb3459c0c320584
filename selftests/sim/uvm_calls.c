// SPDX-License-Identifier: GPL-2.0
/*
 * The calls on a UVM address space. Like the real driver they never look at rmCtrlFd: an object is
 * taken from any client whose share policy admits the calling process.
 */
#include <linux/nodemask.h>

#include "channel.h"
#include "file.h"
#include "managed.h"
#include "uvm.h"

#include <uvm_linux_ioctl.h>

static bool bad_range(u64 start, u64 size)
{
	return !start || !size || !PAGE_ALIGNED(start | size) || start + size < start;
}

static bool is_cpu(const NvProcessorUuid *uuid)
{
	static const uuid_t cpu = UUID_INIT(0xa65e0f4e, 0xd7d4, 0x7ba2, 0x50, 0x47,
					    0x41, 0x2c, 0x14, 0x2a, 0x77, 0x73);

	return !memcmp(uuid, &cpu, sizeof(cpu));
}

/* Finds the GPU among those whose bits are set in @among. */
static struct nvsim_gpu *find_gpu(const NvProcessorUuid *uuid, unsigned long among)
{
	struct nvsim_gpu *gpu = nvsim_gpu_by_uuid(uuid->uuid);

	return gpu && among & BIT(gpu->index) ? gpu : NULL;
}

static NV_STATUS find_shared(NvHandle client, NvHandle handle, enum nvsim_kind kind,
			     struct nvsim_object **object)
{
	NV_STATUS status = nvsim_find(client, handle, object);

	if (status)
		return status;
	if ((*object)->class->kind != kind)
		return NV_ERR_INVALID_OBJECT_HANDLE;
	return nvsim_may_dup(*object, NULL) ? NV_OK : NV_ERR_INSUFFICIENT_PERMISSIONS;
}

/* The GPU masks change under both locks, so that either is enough to read them. */
static void set_gpu(struct nvsim_space *space, unsigned long *mask, struct nvsim_gpu *gpu, bool on)
{
	mutex_lock(&space->lock);
	__assign_bit(gpu->index, mask, on);
	mutex_unlock(&space->lock);
}

static NV_STATUS register_gpu(struct nvsim_space *space, void *params)
{
	UVM_REGISTER_GPU_PARAMS *p = params;
	struct nvsim_gpu *gpu = nvsim_gpu_by_uuid(p->gpu_uuid.uuid);

	if (!gpu)
		return NV_ERR_GPU_UUID_NOT_FOUND;
	if (!nvsim_gpu_is_accessible(gpu))
		return NV_ERR_INSUFFICIENT_PERMISSIONS;
	if (test_bit(gpu->index, &space->registered))
		return NV_ERR_INVALID_DEVICE;
	nvsim_gpu_get(gpu);
	set_gpu(space, &space->registered, gpu, true);
	p->numaEnabled = NV_FALSE;
	p->numaNodeId = NUMA_NO_NODE;
	return NV_OK;
}

static void detach_gpu(struct nvsim_space *space, struct nvsim_gpu *gpu)
{
	nvsim_channels_unbind(gpu, space);
	mutex_lock(&space->lock);
	__clear_bit(gpu->index, &space->attached);
	nvsim_ranges_remove(&space->mappings[gpu->index], 0, U64_MAX);
	mutex_unlock(&space->lock);
}

static NV_STATUS unregister_gpu(struct nvsim_space *space, void *params)
{
	UVM_UNREGISTER_GPU_PARAMS *p = params;
	struct nvsim_gpu *gpu = find_gpu(&p->gpu_uuid, space->registered);

	if (!gpu)
		return NV_ERR_INVALID_DEVICE;
	detach_gpu(space, gpu);
	set_gpu(space, &space->registered, gpu, false);
	nvsim_gpu_put(gpu);
	return NV_OK;
}

static NV_STATUS register_va_space(struct nvsim_space *space, void *params)
{
	UVM_REGISTER_GPU_VASPACE_PARAMS *p = params;
	struct nvsim_gpu *gpu = find_gpu(&p->gpuUuid, space->registered & ~space->attached);
	struct nvsim_object *object;
	NV_STATUS status;

	if (!gpu)
		return NV_ERR_INVALID_DEVICE;
	status = find_shared(p->hClient, p->hVaSpace, NVSIM_VA_SPACE, &object);
	if (status)
		return status;
	if (object->gpu != gpu)
		return NV_ERR_OTHER_DEVICE_FOUND;
	set_gpu(space, &space->attached, gpu, true);
	return NV_OK;
}

static NV_STATUS unregister_va_space(struct nvsim_space *space, void *params)
{
	UVM_UNREGISTER_GPU_VASPACE_PARAMS *p = params;
	struct nvsim_gpu *gpu = find_gpu(&p->gpuUuid, space->attached);

	if (!gpu)
		return NV_ERR_INVALID_DEVICE;
	detach_gpu(space, gpu);
	return NV_OK;
}

static NV_STATUS register_channel(struct nvsim_space *space, void *params)
{
	UVM_REGISTER_CHANNEL_PARAMS *p = params;
	struct nvsim_gpu *gpu = find_gpu(&p->gpuUuid, space->attached);
	struct nvsim_object *object;
	NV_STATUS status;

	if (!gpu)
		return NV_ERR_INVALID_DEVICE;
	status = find_shared(p->hClient, p->hChannel, NVSIM_CHANNEL, &object);
	if (status)
		return status;
	if (object->gpu != gpu)
		return NV_ERR_INVALID_CHANNEL;
	return nvsim_channel_bind(object->channel, space);
}

static NV_STATUS unregister_channel(struct nvsim_space *space, void *params)
{
	UVM_UNREGISTER_CHANNEL_PARAMS *p = params;
	struct nvsim_object *object;

	if (nvsim_find(p->hClient, p->hChannel, &object) || object->class->kind != NVSIM_CHANNEL)
		return NV_ERR_INVALID_CHANNEL;
	return nvsim_channel_unbind(object->channel, space);
}

static NV_STATUS reserve(struct nvsim_space *space, u64 start, u64 size, enum nvsim_range_kind kind)
{
	if (bad_range(start, size))
		return NV_ERR_INVALID_ADDRESS;
	return nvsim_range_add(&space->ranges, start, size, kind) ? NV_OK :
								    NV_ERR_UVM_ADDRESS_IN_USE;
}

static NV_STATUS create_external(struct nvsim_space *space, void *params)
{
	UVM_CREATE_EXTERNAL_RANGE_PARAMS *p = params;

	return reserve(space, p->base, p->length, NVSIM_EXTERNAL);
}

static bool is_external(struct nvsim_space *space, u64 start, u64 size)
{
	struct nvsim_range *range = nvsim_range_at(&space->ranges, start);

	return !bad_range(start, size) && range && range->kind == NVSIM_EXTERNAL &&
	       start + size - 1 <= range->node.last;
}

static NV_STATUS check_external(struct nvsim_space *space,
				const UVM_MAP_EXTERNAL_ALLOCATION_PARAMS *p,
				struct nvsim_memory **memory)
{
	struct nvsim_object *object;
	struct nvsim_gpu *gpu;
	NV_STATUS status;
	u64 i, size;

	if (bad_range(p->base, p->length))
		return NV_ERR_INVALID_ADDRESS;
	if (!p->gpuAttributesCount || p->gpuAttributesCount > ARRAY_SIZE(p->perGpuAttributes))
		return NV_ERR_INVALID_ARGUMENT;
	if (!is_external(space, p->base, p->length))
		return NV_ERR_INVALID_ADDRESS;
	for (i = 0; i < p->gpuAttributesCount; i++) {
		gpu = find_gpu(&p->perGpuAttributes[i].gpuUuid, space->attached);
		if (!gpu)
			return NV_ERR_INVALID_DEVICE;
		status = find_shared(p->hClient, p->hMemory, NVSIM_MEMORY, &object);
		if (status)
			return status;
		*memory = object->memory;
		if (!*memory || !(object->class->flags & NVSIM_CAN_DUP))
			return NV_ERR_INVALID_ARGUMENT;
		if ((*memory)->location == NVSIM_VIDEO && (*memory)->gpu != gpu)
			return NV_ERR_NOT_SUPPORTED;
	}
	size = PAGE_ALIGN((*memory)->size);
	if (!PAGE_ALIGNED(p->offset) || p->offset > size || p->length > size - p->offset)
		return NV_ERR_INVALID_OFFSET;
	return NV_OK;
}

/* Each mapping keeps the memory, whatever becomes of its object. */
static NV_STATUS map_external(struct nvsim_space *space, void *params)
{
	UVM_MAP_EXTERNAL_ALLOCATION_PARAMS *p = params;
	struct nvsim_memory *memory;
	NV_STATUS status;
	u64 i;

	mutex_lock(&space->lock);
	status = check_external(space, p, &memory);
	for (i = 0; !status && i < p->gpuAttributesCount; i++) {
		const UvmGpuMappingAttributes *attributes = &p->perGpuAttributes[i];
		struct nvsim_gpu *gpu = find_gpu(&attributes->gpuUuid, space->attached);
		struct rb_root_cached *tree = &space->mappings[gpu->index];
		struct nvsim_range *mapping;

		nvsim_ranges_remove(tree, p->base, p->length);
		mapping = nvsim_range_add(tree, p->base, p->length, NVSIM_MAPPING);
		mapping->memory = nvsim_memory_get(memory);
		mapping->offset = p->offset;
		mapping->read_only = attributes->gpuMappingType == UvmGpuMappingTypeReadOnly;
	}
	mutex_unlock(&space->lock);
	return status;
}

static NV_STATUS unmap_external(struct nvsim_space *space, void *params)
{
	UVM_UNMAP_EXTERNAL_PARAMS *p = params;
	struct nvsim_gpu *gpu = find_gpu(&p->gpuUuid, space->registered);

	if (!is_external(space, p->base, p->length))
		return NV_ERR_INVALID_ADDRESS;
	if (!gpu)
		return NV_ERR_INVALID_DEVICE;
	nvsim_ranges_remove(&space->mappings[gpu->index], p->base, p->length);
	return NV_OK;
}

static NV_STATUS map_reflected(struct nvsim_space *space, void *params)
{
	UVM_MAP_DYNAMIC_PARALLELISM_REGION_PARAMS *p = params;

	if (bad_range(p->base, p->length))
		return NV_ERR_INVALID_ADDRESS;
	if (!find_gpu(&p->gpuUuid, space->attached))
		return NV_ERR_INVALID_DEVICE;
	return reserve(space, p->base, p->length, NVSIM_REFLECTED);
}

static NV_STATUS alloc_pool(struct nvsim_space *space, void *params)
{
	UVM_ALLOC_SEMAPHORE_POOL_PARAMS *p = params;
	struct nvsim_range *pool;
	NV_STATUS status;

	if (p->gpuAttributesCount > ARRAY_SIZE(p->perGpuAttributes))
		return NV_ERR_INVALID_ARGUMENT;
	status = reserve(space, p->base, p->length, NVSIM_POOL);
	if (status)
		return status;
	pool = nvsim_range_at(&space->ranges, p->base);
	pool->memory = nvsim_memory_system(p->length, NVSIM_CACHED, false);
	if (pool->memory)
		return NV_OK;
	nvsim_space_release(space, p->base, p->length);
	return NV_ERR_NO_MEMORY;
}

static NV_STATUS free_range(struct nvsim_space *space, void *params)
{
	UVM_FREE_PARAMS *p = params;
	struct nvsim_range *range = nvsim_space_exact(space, p->base, p->length);

	if (!range || range->kind == NVSIM_MANAGED || range->kind == NVSIM_ZOMBIE)
		return NV_ERR_INVALID_ADDRESS;
	if (range->mapped)
		return NV_ERR_INVALID_ARGUMENT;
	nvsim_space_release(space, p->base, p->length);
	return NV_OK;
}

static NV_STATUS validate_range(struct nvsim_space *space, void *params)
{
	UVM_VALIDATE_VA_RANGE_PARAMS *p = params;

	return nvsim_space_exact(space, p->base, p->length) ? NV_OK : NV_ERR_INVALID_ADDRESS;
}

/* Visits the ranges of @tree in order. The body may remove the one that it is given. */
#define for_each_range(range, tree, next)						\
	for ((next) = 0; ((range) = nvsim_range_first(tree, next, U64_MAX - (next))) &&	\
			 ((next) = (range)->node.last + 1);)

static NV_STATUS free_zombies(struct nvsim_space *space, void *params)
{
	struct nvsim_range *range;
	u64 next;

	for_each_range(range, &space->ranges, next)
		if (range->kind == NVSIM_ZOMBIE)
			nvsim_space_release(space, range->node.start, nvsim_range_size(range));
	return NV_OK;
}

static NV_STATUS check_managed(struct nvsim_space *space, u64 start, u64 size)
{
	return bad_range(start, size) || !nvsim_space_is_managed(space, start, size) ?
	       NV_ERR_INVALID_ADDRESS : NV_OK;
}

/* Sets *@gpu to NULL for the CPU. */
static NV_STATUS find_processor(const NvProcessorUuid *uuid, unsigned long among,
				struct nvsim_gpu **gpu)
{
	*gpu = find_gpu(uuid, among);
	return *gpu || is_cpu(uuid) ? NV_OK : NV_ERR_INVALID_DEVICE;
}

/* From 550, a NUMA node that is named along with the CPU must have memory. */
static NV_STATUS check_node(const NvProcessorUuid *uuid, int node)
{
	if (!NVSIM_550 || !is_cpu(uuid) || node == NUMA_NO_NODE)
		return NV_OK;
	return node >= 0 && node < MAX_NUMNODES && node_state(node, N_MEMORY) ?
	       NV_OK : NV_ERR_INVALID_ARGUMENT;
}

static NV_STATUS find_semaphore(struct nvsim_space *space, const UVM_MIGRATE_PARAMS *p,
				u32 **semaphore)
{
	struct nvsim_range *pool = nvsim_range_at(&space->ranges, p->semaphoreAddress);
	bool async = p->flags & UVM_MIGRATE_FLAG_ASYNC;

	*semaphore = NULL;
	if (!p->semaphoreAddress)
		return async && p->semaphorePayload ? NV_ERR_INVALID_ARGUMENT : NV_OK;
	if (!async)
		return NV_ERR_INVALID_ARGUMENT;
	if (!pool || pool->kind != NVSIM_POOL || !IS_ALIGNED(p->semaphoreAddress, sizeof(u32)))
		return NV_ERR_INVALID_ADDRESS;
	*semaphore = nvsim_memory_access(pool->memory, p->semaphoreAddress - pool->node.start,
					 true);
	return NV_OK;
}

/* An asynchronous migration too is over when the call returns. */
static NV_STATUS migrate(struct nvsim_space *space, void *params)
{
	UVM_MIGRATE_PARAMS *p = params;
	struct nvsim_gpu *gpu;
	NV_STATUS status;
	u32 *semaphore;

	if (p->flags & ~UVM_MIGRATE_FLAG_ASYNC)
		return NV_ERR_INVALID_ARGUMENT;
	status = find_semaphore(space, p, &semaphore) ?:
		 find_processor(&p->destinationUuid, space->attached, &gpu) ?:
		 check_node(&p->destinationUuid, p->cpuNumaNode);
	if (!status && (p->length || !semaphore))
		status = check_managed(space, p->base, p->length);
	if (status)
		return status;
	if (nvsim_managed_migrate(space, p->base, p->length, gpu))
		return NV_ERR_NO_MEMORY;
	if (semaphore)
		WRITE_ONCE(*semaphore, p->semaphorePayload);
	return NV_OK;
}

/* Advice is checked and then ignored. All such calls start with the range. */
static NV_STATUS advise(struct nvsim_space *space, void *params)
{
	UVM_UNSET_PREFERRED_LOCATION_PARAMS *p = params;

	return check_managed(space, p->requestedBase, p->length);
}

static NV_STATUS advise_processor(struct nvsim_space *space, void *params)
{
	UVM_SET_ACCESSED_BY_PARAMS *p = params;
	struct nvsim_gpu *gpu;

	static_assert(offsetof(UVM_SET_ACCESSED_BY_PARAMS, accessedByUuid) ==
		      offsetof(UVM_SET_PREFERRED_LOCATION_PARAMS, preferredLocation));
	return advise(space, params) ?: find_processor(&p->accessedByUuid, space->registered, &gpu);
}

static NV_STATUS advise_location(struct nvsim_space *space, void *params)
{
	NV_STATUS status = advise_processor(space, params);
#if NVSIM_550
	UVM_SET_PREFERRED_LOCATION_PARAMS *p = params;

	status = status ?: check_node(&p->preferredLocation, p->preferredCpuNumaNode);
#endif
	return status;
}

static NV_STATUS create_group(struct nvsim_space *space, void *params)
{
	UVM_CREATE_RANGE_GROUP_PARAMS *p = params;
	u32 id;

	if (xa_alloc(&space->groups, &id, xa_mk_value(0), xa_limit_31b, GFP_KERNEL))
		return NV_ERR_NO_MEMORY;
	p->rangeGroupId = id;
	return NV_OK;
}

static NV_STATUS destroy_group(struct nvsim_space *space, void *params)
{
	UVM_DESTROY_RANGE_GROUP_PARAMS *p = params;
	struct nvsim_range *range;
	u64 next;

	if (!xa_erase(&space->groups, p->rangeGroupId))
		return NV_ERR_OBJECT_NOT_FOUND;
	for_each_range(range, &space->grouped, next)
		if (range->group == p->rangeGroupId)
			nvsim_ranges_remove(&space->grouped, range->node.start,
					    nvsim_range_size(range));
	return NV_OK;
}

static NV_STATUS set_group(struct nvsim_space *space, void *params)
{
	UVM_SET_RANGE_GROUP_PARAMS *p = params;
	NV_STATUS status = check_managed(space, p->requestedBase, p->length);

	if (p->rangeGroupId != UVM_RANGE_GROUP_ID_NONE && !xa_load(&space->groups, p->rangeGroupId))
		return NV_ERR_OBJECT_NOT_FOUND;
	if (status)
		return status;
	nvsim_ranges_remove(&space->grouped, p->requestedBase, p->length);
	nvsim_range_add(&space->grouped, p->requestedBase, p->length, NVSIM_GROUPED)->group =
		p->rangeGroupId;
	return NV_OK;
}

static NV_STATUS migrate_group(struct nvsim_space *space, void *params)
{
	UVM_MIGRATE_RANGE_GROUP_PARAMS *p = params;
	struct nvsim_range *range;
	struct nvsim_gpu *gpu;
	u64 next;

	if (find_processor(&p->destinationUuid, space->attached, &gpu))
		return NV_ERR_INVALID_DEVICE;
	if (!xa_load(&space->groups, p->rangeGroupId))
		return NV_ERR_OBJECT_NOT_FOUND;
	for_each_range(range, &space->grouped, next)
		if (range->group == p->rangeGroupId &&
		    nvsim_managed_migrate(space, range->node.start, nvsim_range_size(range), gpu))
			return NV_ERR_NO_MEMORY;
	return NV_OK;
}

/* The GPU reaches only what has been given to the driver: there is no HMM and no ATS. */
static NV_STATUS pageable_access(struct nvsim_space *space, void *params)
{
	UVM_PAGEABLE_MEM_ACCESS_PARAMS *p = params;

	p->pageableMemAccess = NV_FALSE;
	return NV_OK;
}

static NV_STATUS pageable_access_on_gpu(struct nvsim_space *space, void *params)
{
	UVM_PAGEABLE_MEM_ACCESS_ON_GPU_PARAMS *p = params;

	p->pageableMemAccess = NV_FALSE;
	return find_gpu(&p->gpu_uuid, space->registered) ? NV_OK : NV_ERR_INVALID_DEVICE;
}

static NV_STATUS no_peer_access(struct nvsim_space *space, void *params)
{
	return NV_ERR_INVALID_DEVICE;
}

static const struct nvsim_uvm_call calls[] = {
	{ NVSIM_UVM_CALL(REGISTER_GPU), register_gpu, true },
	{ NVSIM_UVM_CALL(UNREGISTER_GPU), unregister_gpu, true },
	{ NVSIM_UVM_CALL(REGISTER_GPU_VASPACE), register_va_space, true },
	{ NVSIM_UVM_CALL(UNREGISTER_GPU_VASPACE), unregister_va_space, true },
	{ NVSIM_UVM_CALL(REGISTER_CHANNEL), register_channel, true },
	{ NVSIM_UVM_CALL(UNREGISTER_CHANNEL), unregister_channel, true },
	{ NVSIM_UVM_CALL(MAP_EXTERNAL_ALLOCATION), map_external, true },
	{ NVSIM_UVM_CALL(CREATE_EXTERNAL_RANGE), create_external },
	{ NVSIM_UVM_CALL(UNMAP_EXTERNAL), unmap_external },
	{ NVSIM_UVM_CALL(MAP_DYNAMIC_PARALLELISM_REGION), map_reflected },
	{ NVSIM_UVM_CALL(ALLOC_SEMAPHORE_POOL), alloc_pool },
	{ NVSIM_UVM_CALL(FREE), free_range },
	{ NVSIM_UVM_CALL(VALIDATE_VA_RANGE), validate_range },
	{ NVSIM_UVM_CALL(CLEAN_UP_ZOMBIE_RESOURCES), free_zombies },
	{ NVSIM_UVM_CALL(MIGRATE), migrate },
	{ NVSIM_UVM_CALL(SET_PREFERRED_LOCATION), advise_location },
	{ NVSIM_UVM_CALL(UNSET_PREFERRED_LOCATION), advise },
	{ NVSIM_UVM_CALL(SET_ACCESSED_BY), advise_processor },
	{ NVSIM_UVM_CALL(UNSET_ACCESSED_BY), advise_processor },
	{ NVSIM_UVM_CALL(ENABLE_READ_DUPLICATION), advise },
	{ NVSIM_UVM_CALL(DISABLE_READ_DUPLICATION), advise },
	{ NVSIM_UVM_CALL(CREATE_RANGE_GROUP), create_group },
	{ NVSIM_UVM_CALL(DESTROY_RANGE_GROUP), destroy_group },
	{ NVSIM_UVM_CALL(SET_RANGE_GROUP), set_group },
	{ NVSIM_UVM_CALL(MIGRATE_RANGE_GROUP), migrate_group },
	{ NVSIM_UVM_CALL(PAGEABLE_MEM_ACCESS), pageable_access },
	{ NVSIM_UVM_CALL(PAGEABLE_MEM_ACCESS_ON_GPU), pageable_access_on_gpu },
	{ NVSIM_UVM_CALL(ENABLE_PEER_ACCESS), no_peer_access },
	{ NVSIM_UVM_CALL(DISABLE_PEER_ACCESS), no_peer_access },
};

const struct nvsim_uvm_call *nvsim_uvm_find_call(u32 cmd)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(calls); i++)
		if (calls[i].cmd == cmd)
			return &calls[i];
	return NULL;
}
