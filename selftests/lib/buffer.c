// SPDX-License-Identifier: GPL-2.0
/* Allocates and maps every kind of memory that the driver offers. */
#include <sys/mman.h>

#include "buffer.h"

#include <class/clc461.h>

static int alloc_uvm(struct buffer *buffer)
{
	static uintptr_t next = UVM_TEST_BASE;

	buffer->address = next;
	next += GIB;
	buffer->uvm = uvm_open();
	if (buffer->uvm < 0)
		return buffer->uvm;
	if (buffer->kind == BUFFER_POOL)
		return uvm_alloc_pool(buffer->uvm, buffer->address, buffer->size);
	return 0;
}

int buffer_alloc(struct buffer *buffer)
{
	NvU32 attr = DRF_NUM(OS32, _ATTR, _COHERENCY, buffer->coherency);
	NvU32 attr2 = buffer->read_only ? DRF_DEF(OS32, _ATTR2, _PROTECTION_USER, _READ_ONLY) : 0;
	struct rm *rm = buffer->rm;

	if (buffer_is_uvm(buffer->kind))
		return alloc_uvm(buffer);

	buffer->memory = rm_handle(rm);
	switch (buffer->kind) {
	case BUFFER_DEVICELESS:
		return rm_alloc_deviceless(rm, buffer->memory, buffer->size, attr, attr2);
	case BUFFER_SYSTEM:
		attr |= DRF_DEF(OS32, _ATTR, _LOCATION, _PCI) |
			DRF_DEF(OS32, _ATTR, _PHYSICALITY, _NONCONTIGUOUS);
		return rm_alloc_heap(rm, buffer->memory, buffer->size, attr, attr2);
	case BUFFER_VIDEO:
		attr = DRF_DEF(OS32, _ATTR, _LOCATION, _VIDMEM) |
		       DRF_DEF(OS32, _ATTR, _COHERENCY, _WRITE_COMBINE);
		return rm_alloc_heap(rm, buffer->memory, buffer->size, attr, attr2);
	default:
		return rm_alloc(rm, rm->subdevice, buffer->memory, TURING_USERMODE_A, NULL);
	}
}

int buffer_free(struct buffer *buffer)
{
	int status = 0;

	if (!buffer_is_uvm(buffer->kind))
		return rm_free(buffer->rm, buffer->memory);
	if (buffer->kind == BUFFER_POOL)
		status = uvm_free(buffer->uvm, buffer->address, buffer->size);
	close(buffer->uvm);
	return status;
}

static NvHandle mapping_device(const struct buffer *buffer)
{
	if (buffer->kind == BUFFER_DEVICELESS)
		return buffer->rm->client;
	return buffer->kind == BUFFER_DOORBELL ? buffer->rm->subdevice : buffer->rm->device;
}

int view_prepare(const struct buffer *buffer, struct view *view, size_t offset, size_t size,
		 NvU32 flags)
{
	bool on_gpu = buffer->kind == BUFFER_VIDEO || buffer->kind == BUFFER_DOORBELL;
	nv_ioctl_nvos33_parameters_with_fd args = {
		.params = {
			.hClient = buffer->rm->client,
			.hDevice = mapping_device(buffer),
			.hMemory = buffer->memory,
			.offset = offset,
			.length = size,
			.flags = flags,
		},
		.fd = on_gpu ? rm_open_gpu(buffer->rm->minor) : rm_open_ctl(),
	};
	int status;

	if (args.fd < 0)
		return args.fd;
	status = rm_escape(buffer->rm->ctl, NV_ESC_RM_MAP_MEMORY, &args, sizeof(args)) ?:
		 args.params.status;
	*view = (struct view){ NULL, offset, size, args.fd, args.params.pLinearAddress };
	if (status)
		close(args.fd);
	return status;
}

int view_retire(const struct buffer *buffer, const struct view *view)
{
	NVOS34_PARAMETERS args = {
		.hClient = buffer->rm->client,
		.hDevice = mapping_device(buffer),
		.hMemory = buffer->memory,
		.pLinearAddress = view->token,
	};

	return rm_escape(buffer->rm->ctl, NV_ESC_RM_UNMAP_MEMORY, &args, sizeof(args)) ?:
	       args.status;
}

int view_open_part(const struct buffer *buffer, struct view *view, size_t offset, size_t size)
{
	int status = view_prepare(buffer, view, offset, size, 0);

	if (status)
		return status;
	view->at = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, view->fd, 0);
	if (view->at == MAP_FAILED) {
		status = -errno;
		view_retire(buffer, view);
		close(view->fd);
	}
	return status;
}

int view_open(const struct buffer *buffer, struct view *view)
{
	if (!buffer_is_uvm(buffer->kind))
		return view_open_part(buffer, view, 0, buffer->size);

	*view = (struct view){
		.at = uvm_map(buffer->uvm, buffer->address, buffer->size),
		.size = buffer->size,
		.fd = -1,
	};
	return view->at ? 0 : -errno;
}

int view_close(const struct buffer *buffer, struct view *view)
{
	if (munmap(view->at, view->size))
		return -errno;
	if (buffer_is_uvm(buffer->kind))
		return 0;
	close(view->fd);
	return view_retire(buffer, view);
}
