// SPDX-License-Identifier: GPL-2.0
/* Makes a guest's driver call on a worker's thread, as the core says to. */
#include "module.h"

#include <linux/fdtable.h>
#include <linux/file.h>
#include <linux/uaccess.h>

#include "../common/nvidia.h"
#include "file.h"
#include "memory/extent.h"
#include "memory/pin.h"
#include "request.h"
#include "vm.h"
#include "worker/worker.h"

static long enter_driver(void *argument)
{
	struct nvb_call *call = argument;
	struct file *file = nvb_open_file(call->file)->file;
	void __user *scratch = u64_to_user_ptr(call->base);
	unsigned int cmd = call->number;
	long result;

	if (call->file->minor != NVB_MINOR_UVM)
		cmd = NV_ESCAPE(call->number, call->argument_size);
	if (copy_to_user(scratch, call->data, call->size))
		return -EFAULT;
	call->called = true;
	result = file->f_op->unlocked_ioctl(file, cmd, call->base);
	if (copy_from_user(call->data, scratch, call->size))
		return -EFAULT;
	/* A guest knows no codes of the kernel's own, and must not restart the call. */
	return result <= -ERESTARTSYS ? -EINTR : min(result, 0L);
}

/* The files are in the worker's table only for the call, so ours is their last reference. */
static int call_with_fds(struct nvb_worker *worker, struct nvb_call *call)
{
	int fds[NVB_MAX_FDS], result = 0;
	unsigned int n;

	for (n = 0; n < call->nr_fds; n++) {
		fds[n] = get_unused_fd_flags(0);
		if (fds[n] < 0) {
			result = fds[n];
			break;
		}
		fd_install(fds[n], get_file(nvb_open_file(call->fds[n].file)->file));
		nvb_store32(call->data + call->fds[n].offset, fds[n]);
	}
	if (!result)
		result = call->new_client ? nvb_on_leader(worker, enter_driver, call) :
					    enter_driver(call);
	while (n--)
		close_fd(fds[n]);
	return result;
}

static int call_with_pin(struct nvb_worker *worker, struct nvb_call *call)
{
	struct nvb_staging staging;
	int result;

	if (!call->pin)
		return call_with_fds(worker, call);
	result = nvb_pin_stage(&staging, worker, call->pin, call->pin_size);
	if (result)
		return result;
	nvb_store64(call->data + call->pin_offset, staging.address);
	result = call_with_fds(worker, call);
	nvb_pin_unstage(&staging);
	return result;
}

static void forward(struct nvb_worker *worker, struct nvb_call *call, struct nvb_rider *rider)
{
	struct nvb_mapping *mapping;
	u64 mapped;

	if (wait_event_killable(worker->vm->wait, nvb_call_ready(call))) {
		call->result = -EINTR;
		return;
	}
	/* The driver leaves video memory mapped when it frees it. */
	list_for_each_entry(mapping, &call->revoke, revoke_node)
		if (mapping->extent)
			nvb_extent_revoke(mapping->extent);
	nvb_worker_allow_gpu(worker, call->file->minor);

	call->result = call_with_pin(worker, call);

	mapped = nvb_call_mapped(call);
	if (mapped) {
		struct nvb_extent *extent = nvb_extent_map(worker, nvb_open_file(call->map_file),
							   mapped);

		call->new_mapping->extent = extent;
		if (extent && rider) {
			rider->mapped = call->map_file->entry.key;
			rider->offset = nvb_extent_describe(extent, &rider->map);
			rider->map.range.size = extent->size;
		}
	}
	if (call->starts_events && nvb_call_succeeded(call))
		nvb_watch_start(nvb_open_file(call->file));
}

/* Unless it fails with no payload in the reply, the core has completed the call. */
int nvb_serve_call(struct nvb_request *request, struct nvb_rider *rider)
{
	struct nvb_worker *worker = request->thread->worker;
	struct nvb_call *call = &request->thread->call;
	struct nvb_vm *vm = worker->vm;

	call->peer = &request->connection->peer;
	call->garbage = &request->garbage;
	call->process_id = request->header.process;
	call->file_id = request->header.target;
	call->number = lower_32_bits(request->header.arg);
	call->argument_size = upper_32_bits(request->header.arg & ~NVB_IOCTL_RIDER);
	call->request = request->payload;
	call->size = request->header.size - (rider ? sizeof(*rider) : 0);
	call->data = request->payload + request->header.size;
	call->base = request->thread->scratch;
	if (call->argument_size > _IOC_SIZEMASK)
		return -EINVAL;

	if (call->size > NVB_KEPT_SIZE)
		request->thread->scratch_grown = true;

	while (nvb_prepare(call) == NVB_WAIT)
		if (wait_event_killable(vm->wait,
					READ_ONCE(vm->state.generation) != call->generation))
			return -ECONNRESET;

	if (call->verdict == NVB_FORWARD)
		forward(worker, call, rider);
	else if (call->verdict == NVB_REFUSE)
		nvb_audit_refusal(vm, call);
	else if (call->takes_event)
		nvb_watch_flush(nvb_open_file(call->file));
	nvb_complete(call);
	nvb_vm_wake(vm);

	request->call = call;
	request->reply.payload = call->data;
	request->reply.header.size = call->size;
	if (call->took_event)
		request->reply.header.flags |= NVB_FLAG_TOOK_EVENT;
	return fatal_signal_pending(current) && call->result ? -ECONNRESET : call->result;
}
