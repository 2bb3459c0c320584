// SPDX-License-Identifier: GPL-2.0
/* Turns requests for memory, by RM_ALLOC, VID_HEAP_CONTROL or ALLOC_MEMORY, into objects. */
#include "control.h"
#include "debugfs.h"
#include "gpu.h"
#include "mapping.h"
#include "memory.h"
#include "memory_classes.h"

#include <class/cl003e.h>
#include <class/cl0040.h>
#include <class/cl0071.h>
#include <class/cl50a0.h>
#include <ctrl/ctrl0041.h>

/* What the real driver puts in for ALLOC_MEMORY, which has no such field: "shim". */
#define ALLOC_MEMORY_OWNER	0x7368696d

static NV_STATUS check_request(NV_MEMORY_ALLOCATION_PARAMS *p)
{
	nvsim_trace("  memory of %#llx flags %#x attr %#x %#x", p->size, p->flags, p->attr,
		    p->attr2);
	if (p->internalflags)
		return NV_ERR_INVALID_ARGUMENT;
	if (!p->owner || p->owner == U32_MAX)
		return NV_ERR_INVALID_OWNER;
	if (!(p->flags & NVOS32_ALLOC_FLAGS_USE_BEGIN_END) && (p->rangeLo || p->rangeHi))
		return NV_ERR_INVALID_ARGUMENT;
	if (!p->size)
		return NV_ERR_INVALID_ARGUMENT;
	p->flags |= NVOS32_ALLOC_FLAGS_MAP_NOT_REQUIRED;
	p->address = NULL;
	return NV_OK;
}

static enum nvsim_caching requested_caching(u32 attr)
{
	switch (DRF_VAL(OS32, _ATTR, _COHERENCY, attr)) {
	case NVOS32_ATTR_COHERENCY_UNCACHED:
		return NVSIM_UNCACHED;
	case NVOS32_ATTR_COHERENCY_CACHED:
	case NVOS32_ATTR_COHERENCY_WRITE_THROUGH:
	case NVOS32_ATTR_COHERENCY_WRITE_PROTECT:
	case NVOS32_ATTR_COHERENCY_WRITE_BACK:
		return NVSIM_CACHED;
	default:
		return NVSIM_WRITE_COMBINED;
	}
}

static bool is_read_only(u32 attr2)
{
	return FLD_TEST_DRF(OS32, _ATTR2, _PROTECTION_USER, _READ_ONLY, attr2);
}

/* Picks the GPU's page size, and says in the attributes which it was. */
static u64 choose_page_size(NV_MEMORY_ALLOCATION_PARAMS *p)
{
	u32 choice = DRF_VAL(OS32, _ATTR, _PAGE_SIZE, p->attr);

	if (choice == NVOS32_ATTR_PAGE_SIZE_DEFAULT) {
		choice = p->size >= SZ_2M ? NVOS32_ATTR_PAGE_SIZE_HUGE :
			 p->size >= SZ_64K ? NVOS32_ATTR_PAGE_SIZE_BIG : NVOS32_ATTR_PAGE_SIZE_4KB;
		p->attr = FLD_SET_DRF_NUM(OS32, _ATTR, _PAGE_SIZE, choice, p->attr);
	}
	return choice == NVOS32_ATTR_PAGE_SIZE_HUGE ? SZ_2M :
	       choice == NVOS32_ATTR_PAGE_SIZE_BIG ? SZ_64K : SZ_4K;
}

NV_STATUS nvsim_video_construct(struct nvsim_object *object, void *params)
{
	NV_MEMORY_ALLOCATION_PARAMS *p = params;
	NV_STATUS status = check_request(p);
	u64 page_size, alignment;

	if (status)
		return status;
	if (p->size > object->gpu->video_size)
		return NV_ERR_NO_MEMORY;
	page_size = choose_page_size(p);
	alignment = page_size;
	if (p->flags & NVOS32_ALLOC_FLAGS_ALIGNMENT_FORCE && is_power_of_2(p->alignment))
		alignment = max(alignment, p->alignment);

	object->memory = nvsim_memory_video(object->gpu, ALIGN(p->size, page_size), alignment);
	if (!object->memory)
		return NV_ERR_NO_MEMORY;
	object->memory->read_only = is_read_only(p->attr2);
	object->memory->attributes = p->attr;
	p->size = object->memory->size;
	p->limit = p->size - 1;
	p->offset = object->memory->offset;
	return NV_OK;
}

static NV_STATUS add_system_memory(struct nvsim_object *object, NV_MEMORY_ALLOCATION_PARAMS *p,
				   u64 size, bool contiguous)
{
	object->memory = nvsim_memory_system(size, requested_caching(p->attr), contiguous);
	if (!object->memory)
		return NV_ERR_NO_MEMORY;
	object->memory->read_only = is_read_only(p->attr2);
	object->memory->attributes = p->attr;
	return NV_OK;
}

NV_STATUS nvsim_system_construct(struct nvsim_object *object, void *params)
{
	NV_MEMORY_ALLOCATION_PARAMS *p = params;
	bool contiguous = FLD_TEST_DRF(OS32, _ATTR, _PHYSICALITY, _CONTIGUOUS, p->attr);
	NV_STATUS status;

	status = check_request(p) ?: add_system_memory(object, p, PAGE_ALIGN(p->size), contiguous);
	if (status)
		return status;
	p->size = object->memory->size;
	p->limit = p->size - 1;
	/* A host physical address, which the real driver gives away too. */
	p->offset = nvsim_memory_physical(object->memory, 0);
	return NV_OK;
}

/* Always one contiguous allocation, and nothing is written back. */
NV_STATUS nvsim_deviceless_construct(struct nvsim_object *object, void *params)
{
	NV_MEMORY_ALLOCATION_PARAMS *p = params;

	if (!p->size)
		return NV_ERR_INVALID_ARGUMENT;
	return add_system_memory(object, p, p->size, true);
}

/* Only a reservation: channels take all of their addresses from UVM. */
NV_STATUS nvsim_virtual_construct(struct nvsim_object *object, void *params)
{
	NV_MEMORY_ALLOCATION_PARAMS *p = params;

	p->limit = p->size - 1;
	return check_request(p);
}

/*
 * Only the escapes that pin make this class, and they pass no parameters. From RM_ALLOC the real
 * driver fails a virtual address so, and takes the other types on trust as kernel addresses.
 */
NV_STATUS nvsim_descriptor_construct(struct nvsim_object *object, void *params)
{
	NV_OS_DESC_MEMORY_ALLOCATION_PARAMS *p = params;

	if (!p)
		return NV_OK;
	WARN_ONCE(p->descriptorType == NVOS32_DESCRIPTOR_TYPE_OS_PAGE_ARRAY ||
		  p->descriptorType == NVOS32_DESCRIPTOR_TYPE_OS_IO_MEMORY,
		  "nvsim: the real driver would follow a caller's kernel pointer here\n");
	return NV_ERR_NOT_SUPPORTED;
}

NV_STATUS nvsim_usermode_construct(struct nvsim_object *object, void *params)
{
	object->memory = nvsim_memory_usermode(object->gpu);
	return object->memory ? NV_OK : NV_ERR_NO_MEMORY;
}

/* The pages are pinned first, before the client is even looked at. */
static NV_STATUS heap_alloc_descriptor(struct nvsim_file *file, NVOS32_PARAMETERS *args)
{
	typeof(args->data.AllocOsDesc) *p = &args->data.AllocOsDesc;
	unsigned long address = (unsigned long)p->descriptor;
	struct nvsim_object *object;
	struct nvsim_memory *memory;
	NV_STATUS status;

	if (!PAGE_ALIGNED(address))
		return NV_ERR_NOT_SUPPORTED;
	if (p->limit == U64_MAX)
		return NV_ERR_INVALID_LIMIT;
	memory = nvsim_memory_pinned(address, p->limit + 1, !is_read_only(p->attr2));
	if (!memory)
		return NV_ERR_INVALID_ADDRESS;

	/* A kernel address, which the real driver gives away too. */
	p->descriptor = memory->pages;
	p->descriptorType = NVOS32_DESCRIPTOR_TYPE_OS_PAGE_ARRAY;
	if (!(p->flags & NVOS32_ALLOC_FLAGS_MEMORY_HANDLE_PROVIDED))
		p->hMemory = 0;

	mutex_lock(&nvsim_lock);
	status = nvsim_alloc(file, args->hRoot, args->hObjectParent, &p->hMemory,
			     NV01_MEMORY_SYSTEM_OS_DESCRIPTOR, NULL, &object);
	if (!status)
		object->memory = nvsim_memory_get(memory);
	mutex_unlock(&nvsim_lock);
	nvsim_memory_put(memory);
	return status;
}

static NV_STATUS heap_alloc_size(struct nvsim_file *file, NVOS32_PARAMETERS *args)
{
	typeof(args->data.AllocSize) *p = &args->data.AllocSize;
	NV_MEMORY_ALLOCATION_PARAMS request = {
		.owner = p->owner,
		.type = p->type,
		.flags = p->flags,
		.attr = p->attr,
		.attr2 = p->attr2,
		.size = p->size,
		.alignment = p->alignment,
		.offset = p->offset,
		.limit = p->limit,
	};
	struct nvsim_object *object;
	NV_STATUS status;
	u32 class;

	if (p->flags & NVOS32_ALLOC_FLAGS_VIRTUAL)
		class = NV50_MEMORY_VIRTUAL;
	else if (FLD_TEST_DRF(OS32, _ATTR, _LOCATION, _VIDMEM, p->attr))
		class = NV01_MEMORY_LOCAL_USER;
	else
		class = NV01_MEMORY_SYSTEM;
	if (!(p->flags & NVOS32_ALLOC_FLAGS_MEMORY_HANDLE_PROVIDED))
		p->hMemory = 0;

	status = nvsim_alloc(file, args->hRoot, args->hObjectParent, &p->hMemory, class, &request,
			     &object);
	p->partitionStride = 256;
	p->attr = request.attr;
	p->size = request.size;
	p->offset = request.offset;
	p->limit = request.limit;
	p->address = request.address;
	args->total = 0;
	args->free = 0;
	return status;
}

static NV_STATUS heap_info(struct nvsim_file *file, NVOS32_PARAMETERS *args)
{
	struct nvsim_object *device;
	NV_STATUS status = nvsim_find_owned(file, args->hRoot, args->hObjectParent, &device);

	if (status)
		return status;
	if (!device->gpu)
		return NV_ERR_INVALID_ARGUMENT;
	args->total = device->gpu->video_size;
	args->free = nvsim_video_available(device->gpu);
	args->data.Info.base = 0;
	args->data.Info.offset = 0;
	args->data.Info.size = args->free;
	return NV_OK;
}

NV_STATUS nvsim_heap_control(struct nvsim_file *file, NVOS32_PARAMETERS *args)
{
	NV_STATUS status = NV_ERR_INVALID_ARGUMENT;

	if (args->function == NVOS32_FUNCTION_ALLOC_OS_DESCRIPTOR)
		return heap_alloc_descriptor(file, args);

	mutex_lock(&nvsim_lock);
	if (args->function == NVOS32_FUNCTION_ALLOC_SIZE)
		status = heap_alloc_size(file, args);
	else if (args->function == NVOS32_FUNCTION_INFO)
		status = heap_info(file, args);
	else if (args->function == NVOS32_FUNCTION_FREE &&
		 args->data.Free.flags & NVOS32_FREE_FLAGS_MEMORY_HANDLE_PROVIDED)
		status = nvsim_free(file, args->hRoot, args->data.Free.hMemory);
	mutex_unlock(&nvsim_lock);
	return status;
}

static u32 protection_of(u32 flags)
{
	return DRF_VAL(OS02, _FLAGS, _ALLOC_USER_READ_ONLY, flags) ?
	       DRF_DEF(OS32, _ATTR2, _PROTECTION_USER, _READ_ONLY) : 0;
}

static NV_STATUS alloc_descriptor(struct nvsim_file *file, NVOS02_PARAMETERS *args)
{
	u32 coherency = DRF_VAL(OS02, _FLAGS, _COHERENCY, args->flags);
	NVOS32_PARAMETERS request = {
		.hRoot = args->hRoot,
		.hObjectParent = args->hObjectParent,
		.data.AllocOsDesc = {
			.hMemory = args->hObjectNew,
			.flags = NVOS32_ALLOC_FLAGS_MEMORY_HANDLE_PROVIDED,
			.attr2 = protection_of(args->flags),
			.descriptor = args->pMemory,
			.limit = args->limit,
		},
	};

	if (!FLD_TEST_DRF(OS02, _FLAGS, _LOCATION, _PCI, args->flags) ||
	    !FLD_TEST_DRF(OS02, _FLAGS, _MAPPING, _NO_MAP, args->flags))
		return NV_ERR_INVALID_FLAGS;
	if (coherency != NVOS02_FLAGS_COHERENCY_UNCACHED &&
	    coherency != NVOS02_FLAGS_COHERENCY_CACHED &&
	    coherency != NVOS02_FLAGS_COHERENCY_WRITE_BACK)
		return NV_ERR_INVALID_FLAGS;
	return heap_alloc_descriptor(file, &request);
}

/* Unless told not to, this also does the work of MAP_MEMORY on @fd. */
static int alloc_system(struct nvsim_file *file, NVOS02_PARAMETERS *args, int fd)
{
	u32 coherency = DRF_VAL(OS02, _FLAGS, _COHERENCY, args->flags);
	NV_MEMORY_ALLOCATION_PARAMS request = {
		.owner = ALLOC_MEMORY_OWNER,
		.size = args->limit + 1,
		/* The two escapes number their coherency modes alike. */
		.attr = DRF_NUM(OS32, _ATTR, _COHERENCY, coherency),
		.attr2 = protection_of(args->flags),
	};
	NVOS33_PARAMETERS map = {
		.hClient = args->hRoot,
		.hDevice = args->hObjectParent,
		.hMemory = args->hObjectNew,
		.length = request.size,
	};
	struct nvsim_object *object;

	args->status = NV_ERR_INVALID_FLAGS;
	if (!FLD_TEST_DRF(OS02, _FLAGS, _LOCATION, _PCI, args->flags) ||
	    FLD_TEST_DRF(OS02, _FLAGS, _ALLOC, _NONE, args->flags) ||
	    coherency > NVOS02_FLAGS_COHERENCY_WRITE_BACK)
		return 0;
	if (FLD_TEST_DRF(OS02, _FLAGS, _PHYSICALITY, _CONTIGUOUS, args->flags))
		request.attr |= DRF_DEF(OS32, _ATTR, _PHYSICALITY, _CONTIGUOUS);

	args->pMemory = NULL;
	args->status = nvsim_alloc(file, args->hRoot, args->hObjectParent, &map.hMemory,
				   NV01_MEMORY_SYSTEM, &request, &object);
	if (args->status || FLD_TEST_DRF(OS02, _FLAGS, _MAPPING, _NO_MAP, args->flags))
		return 0;
	if (object->memory->read_only) {
		nvsim_destroy(object);
		args->status = NV_ERR_INVALID_ARGUMENT;
		return 0;
	}
	/* The real driver keeps the object when only the descriptor is wrong. */
	if (nvsim_map(file, &map, fd))
		return -EINVAL;
	args->pMemory = map.pLinearAddress;
	return 0;
}

int nvsim_alloc_memory(struct nvsim_file *file, NVOS02_PARAMETERS *args, int fd)
{
	int err = 0;

	if (args->hClass == NV01_MEMORY_SYSTEM_OS_DESCRIPTOR) {
		args->status = alloc_descriptor(file, args);
	} else if (args->hClass == NV01_MEMORY_SYSTEM) {
		mutex_lock(&nvsim_lock);
		err = alloc_system(file, args, fd);
		mutex_unlock(&nvsim_lock);
	} else {
		args->status = NV_ERR_INVALID_CLASS;
	}
	return err;
}

static NV_STATUS describe_surface(const struct nvsim_memory *memory, NV0041_CTRL_SURFACE_INFO *info)
{
	switch (info->index) {
	case NV0041_CTRL_SURFACE_INFO_INDEX_ATTRS:
	case NV0041_CTRL_SURFACE_INFO_INDEX_COMPR_COVERAGE:
		info->data = 0;
		return NV_OK;
	case NV0041_CTRL_SURFACE_INFO_INDEX_PHYS_SIZE:
		info->data = memory->size / NV0041_CTRL_SURFACE_INFO_PHYS_SIZE_SCALE_FACTOR;
		return NV_OK;
	case NV0041_CTRL_SURFACE_INFO_INDEX_PHYS_ATTR:
		info->data = memory->attributes & (DRF_SHIFTMASK(NVOS32_ATTR_PAGE_SIZE) |
						   DRF_SHIFTMASK(NVOS32_ATTR_COHERENCY));
		return NV_OK;
	case NV0041_CTRL_SURFACE_INFO_INDEX_ADDR_SPACE_TYPE:
		info->data = nvsim_memory_address_space(memory);
		return NV_OK;
	default:
		return NV_ERR_INVALID_ARGUMENT;
	}
}

static NV_STATUS surface_info(struct nvsim_call *call)
{
	NV0041_CTRL_GET_SURFACE_INFO_PARAMS *p = call->params;
	NV0041_CTRL_SURFACE_INFO *list = call->nested[0];
	struct nvsim_memory *memory = call->object->memory;
	NV_STATUS status = NV_OK;
	u32 i;

	if (!memory || memory->location == NVSIM_PINNED)
		return NV_ERR_NOT_SUPPORTED;
	for (i = 0; !status && i < p->surfaceInfoListSize; i++)
		status = describe_surface(memory, &list[i]);
	return status;
}

const struct nvsim_control nvsim_memory_controls[] = {
	{ NVSIM_CONTROL(0041, GET_SURFACE_INFO), surface_info, 0,
	  { NVSIM_NESTED(NV0041_CTRL_GET_SURFACE_INFO_PARAMS, surfaceInfoList, surfaceInfoListSize,
			 NV0041_CTRL_SURFACE_INFO) } },
	{}
};
