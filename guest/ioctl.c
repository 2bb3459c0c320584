// SPDX-License-Identifier: GPL-2.0
/*
 * Flattens an ioctl as the host's profile says, and scatters the reply. It
 * decides nothing: a call that the profile denies is sent as far as it could be
 * gathered, so that the host refuses it and logs it.
 */
#include "shim.h"

#include <linux/file.h>
#include <linux/pid_namespace.h>
#include <linux/uaccess.h>

#include "../common/nvidia.h"
#include "../common/walk.h"
#include "device.h"
#include "pin.h"
#include "process.h"
#include "request.h"
#include "version.h"

struct call {
	struct shim_file *file;
	struct shim_process *process;
	u32 number, size;
	u64 address;
	struct shim_request *request;
	struct nvb_walk walk;
	enum nvb_fault fault;
	u32 needed;		/* the capacity that the walk ran out of */
	u32 pin;		/* until the host has unpinned it */
	bool names_file;
	struct file *unopened;	/* a file whose open is to ride with the call; held */
	u32 place;		/* where its id goes */
};

/* NV_ESC_IOCTL_XFER_CMD's argument: another escape, wrapped. */
struct nv_xfer {
	u32 number;
	u32 size;
	u64 address;
};

static int decode(struct call *call, unsigned int cmd, unsigned long argument)
{
	struct nv_xfer xfer;

	call->address = argument;
	if (call->file->minor == NVB_MINOR_UVM) {
		call->number = cmd;
		return 0;
	}
	call->number = _IOC_NR(cmd);
	call->size = _IOC_SIZE(cmd);
	if (call->number != NV_ESC_IOCTL_XFER_CMD)
		return 0;
	if (call->size != sizeof(xfer))
		return -EINVAL;
	if (copy_from_user(&xfer, u64_to_user_ptr(call->address), sizeof(xfer)))
		return -EFAULT;
	call->number = xfer.number;
	call->size = xfer.size;
	call->address = xfer.address;
	return xfer.size > _IOC_SIZEMASK ? -EINVAL : 0;
}

/*
 * This bounds each buffer, so it and scatter() skip the hardened copy's own check.
 * For a slot, that would search all of vmalloc's areas under a lock.
 */
static bool fetch(struct nvb_walk *walk, const struct nvb_buffer *buffer)
{
	struct call *call = container_of(walk, struct call, walk);
	void *to = call->request->payload + buffer->offset;
	u32 padded = ALIGN(buffer->size, 8);
	u32 needed = min_t(u32, buffer->offset + padded + sizeof(struct nvb_rider),
			   NVB_MAX_PAYLOAD);

	if (needed > call->request->capacity) {
		call->needed = needed;
		return false;
	}
	/* Parameters that the caller left out, and for which zeroes stand. */
	if (!buffer->address && buffer->read_only) {
		memset(to, 0, padded);
		return true;
	}
	memset(to + buffer->size, 0, padded - buffer->size);
	return !_copy_from_user(to, u64_to_user_ptr(buffer->address), buffer->size);
}

/* Nearly every call fits one slot. The rest are walked again, with more room. */
static int gather(struct call *call)
{
	u32 capacity = SHIM_SLOT_CAPACITY;

	call->walk.profile = &call->file->link->profile;
	call->walk.fetch = fetch;
	for (;;) {
		call->request = shim_request_create(call->file->link, call->process, capacity,
						    GFP_KERNEL_ACCOUNT);
		if (!call->request)
			return -ENOMEM;
		call->walk.payload = call->request->payload;
		call->needed = 0;
		call->fault = nvb_walk(&call->walk, nvb_node_of(call->file->minor), call->number,
				       call->size, call->address);
		if (!call->needed)
			break;
		shim_request_put(call->request);
		capacity = min_t(u32, max(call->needed, 2 * capacity), NVB_MAX_PAYLOAD);
	}
	return call->fault == NVB_FAULT_UNREADABLE && !call->walk.nr_buffers ? -EFAULT : 0;
}

static void set_file(struct call *call, u32 place, u32 id)
{
	if (place == NVB_PLACE_TARGET)
		call->request->packet.header.target = id;
	else
		nvb_store32(call->request->payload + place, id);
}

static bool has_room_for_rider(const struct call *call)
{
	return call->walk.size + sizeof(struct nvb_rider) <= call->request->capacity;
}

/* Puts the id of one of our files at @place. One open can be left to the rider. */
static int name_file(struct call *call, struct file *filp, u32 place)
{
	struct shim_file *file = filp->private_data;
	int err = 0;

	if (!shim_file_id(file) && !call->unopened && has_room_for_rider(call)) {
		call->unopened = get_file(filp);
		call->place = place;
	} else {
		err = shim_open_now(file, call->process);
	}
	set_file(call, place, shim_file_id(file));
	return err;
}

static int name_descriptor(struct call *call, void *at)
{
	struct file *filp = fget(nvb_load32(at));
	const struct shim_file *file;
	int err = 0;

	nvb_store32(at, NVB_FOREIGN_FILE);
	if (!filp)
		return 0;
	call->names_file = true;
	file = shim_file_of(filp);
	if (file && file->link == call->file->link)
		err = name_file(call, filp, at - call->request->payload);
	fput(filp);
	return err;
}

/* The host knows processes by their ids in the guest's first pid namespace. */
static u32 global_pid(u32 pid)
{
	rcu_read_lock();
	pid = pid_nr(find_vpid(pid));
	rcu_read_unlock();
	return pid;
}

static u32 local_pid(void *unused, u32 pid)
{
	rcu_read_lock();
	pid = pid_vnr(find_pid_ns(pid, &init_pid_ns));
	rcu_read_unlock();
	return pid;
}

/* Returns one of the driver's statuses, or an errno. */
static int field_in(struct call *call, const struct nvb_field *field, void *data)
{
	void *at = data + field->offset;
	int status = NV_OK;
	u32 i;

	if (field->type == NVB_FIELD_FD && (s32)nvb_load32(at) >= 0) {
		status = name_descriptor(call, at);
	} else if (field->type == NVB_FIELD_PID && !(field->flags & NVB_FIELD_OUT)) {
		for (i = 0; i < field->count; i++, at += field->stride)
			nvb_store32(at, global_pid(nvb_load32(at)));
	} else if (field->type == NVB_FIELD_PIN) {
		bool read_only = field->value &&
				 (nvb_load32(data + field->stride) & field->mask) == field->value;

		status = shim_pin(call->process, nvb_load64(at), nvb_load64(data + field->link),
				  !read_only, &call->pin);
		nvb_store64(at, call->pin);
	}
	return status;
}

/* What field_in() replaced is still in the caller's memory. */
static int field_out(const struct nvb_field *field, void *data, const void __user *original)
{
	u32 i, count = 1, size = 4;

	if (field->type == NVB_FIELD_PID && (field->flags & NVB_FIELD_OUT)) {
		nvb_pids_filter(data, field, local_pid, NULL);
		return 0;
	}
	if (field->type == NVB_FIELD_PID)
		count = field->count;
	else if (field->type == NVB_FIELD_PIN)
		size = 8;
	else if (field->type != NVB_FIELD_FD)
		return 0;
	for (i = 0; i < count; i++)
		if (copy_from_user(data + nvb_element(field, i), original + nvb_element(field, i),
				   size))
			return -EFAULT;
	return 0;
}

static int translate_in(struct call *call)
{
	const struct nvb_field *field;
	const struct nvb_part *part;
	int status = NV_OK;

	nvb_for_each_part(part, &call->walk)
		nvb_for_each_field(field, call->walk.profile, part->rule)
			status = status ?: field_in(call, field,
						    call->request->payload + part->offset);
	return status;
}

static int translate_out(struct call *call)
{
	const struct nvb_field *field;
	const struct nvb_part *part;
	int err = 0;

	nvb_for_each_part(part, &call->walk) {
		/* The parts are the first buffers. */
		u64 address = call->walk.buffers[part - call->walk.parts].address;

		if (!address)
			continue;
		nvb_for_each_field(field, call->walk.profile, part->rule)
			err = err ?: field_out(field, call->request->payload + part->offset,
					       u64_to_user_ptr(address));
	}
	return err;
}

/* Like the driver, report the first failure only. */
static void set_status(struct call *call, u32 status, bool first)
{
	const struct nvb_field *field;
	void *at;

	field = nvb_field_by_type(call->walk.profile, call->walk.parts[NVB_PART_CALL].rule,
				  NVB_FIELD_STATUS);
	if (!field)
		return;
	at = call->request->payload + field->offset;
	if (first || nvb_load32(at) == NV_OK)
		nvb_store32(at, status);
}

/* The argument itself goes last, so that it can tell of a buffer that could not be written. */
static int scatter(struct call *call)
{
	unsigned int i = call->walk.nr_buffers;

	if (!call->fault && translate_out(call))
		return -EFAULT;
	while (i--) {
		const struct nvb_buffer *buffer = &call->walk.buffers[i];

		if (buffer->read_only ||
		    !_copy_to_user(u64_to_user_ptr(buffer->address),
				   call->request->payload + buffer->offset, buffer->size))
			continue;
		if (!i)
			return -EFAULT;
		set_status(call, NV_ERR_INVALID_ADDRESS, false);
	}
	return 0;
}

/* Returns one of the driver's statuses, or an errno. */
static int prepare(struct call *call, struct file *filp)
{
	struct nvb_header *header = &call->request->packet.header;

	header->type = NVB_MSG_IOCTL;
	header->size = call->walk.size;
	header->arg = NVB_IOCTL_ARG(call->number, call->size);
	return name_file(call, filp, NVB_PLACE_TARGET) ?: call->fault ? NV_OK : translate_in(call);
}

/* A call that names a file may make it ready to map. */
static void add_rider(struct call *call, const struct shim_file *unopened)
{
	struct nvb_header *header = &call->request->packet.header;
	struct nvb_rider *rider = call->request->payload + header->size;
	u32 gpus = atomic_read(&call->process->gpus_opened) &
		   ~atomic_read(&call->process->gpus_told);

	if (!(unopened || call->pin || call->names_file || gpus) || !has_room_for_rider(call))
		return;
	*rider = (struct nvb_rider){ .pin = call->pin, .gpus = gpus };
	if (unopened) {
		shim_open_ride(unopened, rider);
		rider->place = call->place;
	}
	header->size += sizeof(*rider);
	header->arg |= NVB_IOCTL_RIDER;
}

static int take_rider(struct call *call, struct shim_file *unopened)
{
	const struct nvb_rider *rider = shim_request_rider(call->request);
	int err = 0;

	if (!rider)
		return 0;
	call->pin = 0;
	if (rider->gpus)
		atomic_or(rider->gpus, &call->process->gpus_told);
	if (unopened && rider->opened)
		err = shim_open_finish(unopened, rider->opened);
	if (rider->mapped)
		shim_mmap_prepare(call->file->link, rider, call->request->packet.header.id);
	return err;
}

/*
 * Whoever else needs a file waits for the call that opens it. Its lock nests
 * inside mmap_lock, so no memory of the caller's is touched here.
 */
static int run(struct call *call)
{
	struct shim_file *unopened = call->unopened ? call->unopened->private_data : NULL;
	int err;

	if (unopened && mutex_lock_killable(&unopened->lock))
		return -EINTR;
	if (unopened && unopened->id) {
		set_file(call, call->place, unopened->id);
		mutex_unlock(&unopened->lock);
		unopened = NULL;
	}
	add_rider(call, unopened);
	err = shim_request_run(call->request) ?: take_rider(call, unopened);
	if (unopened)
		mutex_unlock(&unopened->lock);
	return err;
}

static bool is_deferred(struct call *call)
{
	return unlikely(call->number == NV_ESC_REGISTER_FD) && !call->fault &&
	       shim_open_take_registration(call->file, nvb_load32(call->request->payload));
}

static int exchange(struct call *call, struct file *filp)
{
	struct shim_request *request = call->request;
	int status, err;

	if (is_deferred(call))
		return scatter(call);
	status = prepare(call, filp);
	if (status < 0)
		return status;
	if (status) {
		set_status(call, status, true);
		return scatter(call);
	}
	err = run(call);
	if (err)
		return err;
	if (request->reply.flags & NVB_FLAG_TOOK_EVENT)
		shim_file_notice(call->file->link, &request->reply);
	if (unlikely(request->reply.result == -EINVAL) && call->number == NV_ESC_CHECK_VERSION_STR)
		shim_version_refused(call->file->link, u64_to_user_ptr(call->address), call->size);
	if (request->reply.size == request->packet.header.size)
		err = scatter(call);
	return err ?: shim_errno(request->reply.result);
}

long shim_ioctl(struct file *file, unsigned int cmd, unsigned long argument)
{
	struct call call = { .file = file->private_data };
	int err;

	if (READ_ONCE(call.file->link->dead))
		return -ECONNRESET;
	call.process = shim_file_process(call.file);
	if (IS_ERR(call.process))
		return PTR_ERR(call.process);
	err = decode(&call, cmd, argument) ?: gather(&call) ?: exchange(&call, file);
	if (call.request)
		shim_request_put(call.request);
	if (call.unopened)
		fput(call.unopened);
	if (call.pin)
		shim_unpin(call.process, call.pin);
	return err;
}
