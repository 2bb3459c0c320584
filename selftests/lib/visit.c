// SPDX-License-Identifier: GPL-2.0
/* A well-behaved guest process, spoken for over the wire protocol. */
#include <errno.h>

#include "visit.h"

int visit_connect(struct visit *visit, const char *address)
{
	struct peer_vm vm = {};

	if (!strcmp(address, "vsock"))
		return peer_connect(&visit->peer, NULL);
	snprintf(vm.socket, sizeof(vm.socket), "%s", address);
	return peer_connect(&visit->peer, &vm);
}

int visit_open(struct visit *visit)
{
	NVOS21_PARAMETERS args = { .hClass = NV01_ROOT };
	int status = peer_open(&visit->peer, NVB_MINOR_CTL, &visit->ctl) ?:
		     peer_escape(&visit->peer, visit->ctl, NV_ESC_RM_ALLOC, sizeof(args), &args,
				 sizeof(args));

	visit->client = args.hObjectNew;
	return status ?: args.status;
}

int visit_begin(struct visit *visit, const char *address)
{
	struct nvb_hello hello = peer_hello();

	return visit_connect(visit, address) ?: peer_greet(&visit->peer, &hello) ?:
	       peer_start(&visit->peer) ?: visit_open(visit);
}

void visit_end(struct visit *visit)
{
	close(visit->peer.fd);
	free(visit->peer.payload);
}

/* @args_size is a multiple of 8. */
static int escape_with(struct visit *visit, __u32 file, unsigned int number, void *args,
		       size_t args_size, void *params, size_t size)
{
	size_t total = args_size + NV_ALIGN_UP(size, 8);
	char *buffers = calloc(1, total);
	int result;

	if (!buffers)
		return -ENOMEM;
	memcpy(buffers, args, args_size);
	if (size)
		memcpy(buffers + args_size, params, size);
	result = peer_escape(&visit->peer, file, number, args_size, buffers, total);
	memcpy(args, buffers, args_size);
	if (size)
		memcpy(params, buffers + args_size, size);
	free(buffers);
	return result;
}

int visit_alloc(struct visit *visit, __u32 file, NvHandle parent, NvHandle object, NvU32 class,
		void *params, size_t size)
{
	NVOS21_PARAMETERS args = {
		.hRoot = visit->client,
		.hObjectParent = parent,
		.hObjectNew = object,
		.hClass = class,
		.pAllocParms = size ? VISIT_PRESENT : NULL,
	};

	return escape_with(visit, file, NV_ESC_RM_ALLOC, &args, sizeof(args), params, size) ?:
	       args.status;
}

int visit_control(struct visit *visit, NvHandle object, NvU32 command, void *params, size_t size)
{
	NVOS54_PARAMETERS args = {
		.hClient = visit->client,
		.hObject = object,
		.cmd = command,
		.params = size ? VISIT_PRESENT : NULL,
		.paramsSize = size,
	};

	return escape_with(visit, visit->ctl, NV_ESC_RM_CONTROL, &args, sizeof(args), params,
			   size) ?: args.status;
}

int visit_alloc_page(struct visit *visit, NvHandle memory)
{
	NV_MEMORY_ALLOCATION_PARAMS params = { .owner = 1, .size = PAGE };

	return visit_alloc(visit, visit->ctl, visit->client, memory, NV01_MEMORY_DEVICELESS,
			   &params, sizeof(params));
}

int visit_free(struct visit *visit, NvHandle object)
{
	NVOS00_PARAMETERS args = { .hRoot = visit->client, .hObjectOld = object };

	return escape_with(visit, visit->ctl, NV_ESC_RM_FREE, &args, sizeof(args), NULL, 0) ?:
	       args.status;
}

int visit_ping(struct visit *visit)
{
	NV0000_CTRL_GPU_GET_ATTACHED_IDS_PARAMS ids = {};

	return visit_control(visit, visit->client, RM_PING, &ids, sizeof(ids));
}
