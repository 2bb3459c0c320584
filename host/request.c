// SPDX-License-Identifier: GPL-2.0
/*
 * A guest's request, from its arrival to its reply. It is served by a thread of
 * the worker that it names, or on the VM's workqueue if it names none.
 */
#include "module.h"

#include <linux/slab.h>

#include "core/message.h"
#include "file.h"
#include "memory/extent.h"
#include "memory/pin.h"
#include "request.h"
#include "trace.h"
#include "vm.h"
#include "worker/worker.h"

/* For each transport. One guest kernel uses at most half of either. */
#define BUDGET_REQUESTS		(2 * NVB_MAX_IN_FLIGHT)
#define BUDGET_BYTES		SZ_64M

#define LEAST_ROOM		((u32)(SZ_8K - sizeof(struct nvb_request)))

/* Each returns the reply's result, and may set the rest of the reply. */
static int (*const handlers[NVB_MSG_REQUEST_END])(struct nvb_request *request) = {
	[NVB_MSG_START]		= nvb_serve_start,
	[NVB_MSG_END]		= nvb_serve_end,
	[NVB_MSG_OPEN]		= nvb_serve_open,
	[NVB_MSG_CLOSE]		= nvb_serve_close,
	[NVB_MSG_IOCTL]		= nvb_serve_ioctl,
	[NVB_MSG_MMAP]		= nvb_serve_mmap,
	[NVB_MSG_MUNMAP]	= nvb_serve_munmap,
	[NVB_MSG_RELEASE]	= nvb_serve_munmap,
	[NVB_MSG_RAM]		= nvb_serve_ram,
	[NVB_MSG_PIN]		= nvb_serve_pin,
	[NVB_MSG_PIN_PAGES]	= nvb_serve_pin_pages,
	[NVB_MSG_UNPIN]		= nvb_serve_unpin,
};

static struct nvb_budget *budget_of(const struct nvb_connection *connection, bool ring)
{
	struct nvb_vm *vm = connection->vm;

	if (ring)
		return &vm->ring_budget;
	return connection->windows ? &vm->owner_budget : &vm->shared_budget;
}

bool nvb_budget_take(struct nvb_connection *connection, bool ring, size_t size)
{
	struct nvb_budget *budget = budget_of(connection, ring);
	bool room;

	spin_lock(&budget->lock);
	room = budget->requests < BUDGET_REQUESTS && budget->bytes + size <= BUDGET_BYTES;
	if (room) {
		budget->requests++;
		budget->bytes += size;
	}
	spin_unlock(&budget->lock);
	return room;
}

static void give_back(struct nvb_connection *connection, bool ring, size_t size)
{
	struct nvb_budget *budget = budget_of(connection, ring);

	spin_lock(&budget->lock);
	budget->requests--;
	budget->bytes -= size;
	spin_unlock(&budget->lock);
	nvb_vm_wake(connection->vm);
}

/* One from a ring stays with its thread, for the next. */
void nvb_request_free(struct nvb_request *request)
{
	struct nvb_connection *connection = request->connection;

	give_back(connection, request->ring_offset, request->header.size);
	if (request->ring_offset) {
		request->thread->spare = request;
	} else {
		kvfree(request);
		nvb_connection_leave(connection);
	}
}

static void reply_sent(struct nvb_packet *packet)
{
	nvb_request_free(container_of(packet, struct nvb_request, reply));
}

static void init(struct nvb_request *request, struct nvb_connection *connection,
		 const struct nvb_header *header, struct nvb_thread *thread)
{
	request->connection = connection;
	request->header = *header;
	request->ring_offset = 0;
	request->thread = thread;
	request->call = NULL;
	request->reason = NULL;
	nvb_packet_init(&request->reply, reply_sent);
	request->reply.header = *header;
	request->reply.header.flags = NVB_FLAG_REPLY;
	request->reply.header.size = 0;
	nvb_garbage_init(&request->garbage);
}

static struct nvb_request *allocate(u32 room)
{
	struct nvb_request *request = kvmalloc(struct_size(request, payload, room),
					       GFP_KERNEL_ACCOUNT);

	if (request)
		request->room = room;
	return request;
}

/* The budget counts what a request needs, so a spare one may not be much larger. */
static struct nvb_request *reuse(struct nvb_thread *thread, u32 room)
{
	struct nvb_request *spare = thread->spare;

	if (!spare || spare->room < room || spare->room > max(2 * room, NVB_KEPT_SIZE)) {
		nvb_thread_trim(thread);
		return allocate(max(room, LEAST_ROOM));
	}
	thread->spare = NULL;
	return spare;
}

/*
 * The caller has taken from the transport's budget; that is given back in any
 * case. @thread and @ring_offset are for a request from a ring, which does not
 * outlive its worker.
 */
struct nvb_request *nvb_request_create(struct nvb_connection *connection,
				       const struct nvb_header *header, struct nvb_thread *thread,
				       u32 ring_offset)
{
	u32 room = header->type == NVB_MSG_IOCTL ? 2 * header->size : header->size;
	struct nvb_request *request = thread ? reuse(thread, room) : allocate(room);

	if (!request) {
		give_back(connection, ring_offset, header->size);
		return NULL;
	}
	init(request, connection, header, thread);
	request->ring_offset = ring_offset;
	if (!thread)
		nvb_connection_enter(connection);
	atomic64_inc(&connection->vm->requests);
	return request;
}

/* Returns true if it closed a file. */
static bool dispose_files(struct nvb_garbage *garbage)
{
	struct nvb_mapping *mapping, *next_mapping;
	struct nvb_file *file, *next_file;
	bool closed = !list_empty(&garbage->files);

	list_for_each_entry_safe(mapping, next_mapping, &garbage->mappings, object_node) {
		if (mapping->extent) {
			nvb_extent_revoke(mapping->extent);
			nvb_extent_put(mapping->extent);
		}
		nvb_mapping_free(mapping);
		cond_resched();
	}
	list_for_each_entry_safe(file, next_file, &garbage->files, garbage) {
		nvb_file_close(file, garbage);
		cond_resched();
	}
	INIT_LIST_HEAD(&garbage->files);
	return closed;
}

static void dispose_rest(struct nvb_garbage *garbage)
{
	struct nvb_process *process, *next_process;
	struct nvb_pin *pin, *next_pin;

	list_for_each_entry_safe(pin, next_pin, &garbage->pins, garbage)
		nvb_pin_release(pin);
	list_for_each_entry_safe(process, next_process, &garbage->processes, garbage)
		nvb_worker_end(process);
}

/* Only for a kernel thread, whose closes finish at once. */
void nvb_dispose(struct nvb_garbage *garbage)
{
	dispose_files(garbage);
	dispose_rest(garbage);
}

/* What only gives something back needs no worker, and never waits for the log's ration. */
static bool may_serve(const struct nvb_request *request)
{
	struct nvb_vm *vm = request->connection->vm;

	if (request->thread && !nvb_log_owes(&vm->log))
		return true;
	return !nvb_message_needs_worker(&request->header) ||
	       (request->thread && !nvb_log_pace(vm));
}

/*
 * Does what the request asks. Returns true if it closed a file, its own or not:
 * a worker's thread must then pass through user mode, where the close finishes,
 * before nvb_request_finish() tells the guest so.
 */
bool nvb_request_serve(struct nvb_request *request)
{
	struct nvb_vm *vm = request->connection->vm;
	bool allowed = may_serve(request);
	u64 start = ktime_get_ns(), ns;

	if (allowed)
		request->reply.header.result = handlers[request->header.type](request);
	else
		request->reply.header.result = -ECONNRESET;
	ns = ktime_get_ns() - start;
	if (request->call) {
		atomic64_inc(&vm->calls);
		atomic64_add(ns, &vm->call_ns);
	}
	if (request->reason)
		nvb_audit_failure(request);
	if (trace_nvbroker_call_enabled())
		nvb_audit_request(request, ns);
	return dispose_files(&request->garbage) || test_thread_flag(TIF_NOTIFY_RESUME);
}

/* Serves in @part what rides with @request, as if it had been a request of its own. */
int nvb_request_serve_part(struct nvb_request *request, struct nvb_request *part,
			   const struct nvb_header *header)
{
	init(part, request->connection, header, request->thread);
	part->header.process = request->header.process;
	nvb_request_serve(part);
	list_splice(&part->garbage.pins, &request->garbage.pins);
	list_splice(&part->garbage.processes, &request->garbage.processes);
	return part->reply.header.result;
}

void nvb_request_finish(struct nvb_request *request)
{
	dispose_rest(&request->garbage);
	if (request->ring_offset) {
		nvb_ring_reply(request->thread->worker, request);
		nvb_request_free(request);
	} else {
		nvb_stream_send(&request->connection->stream, &request->reply);
	}
}

static void serve_on_workqueue(struct work_struct *work)
{
	struct nvb_request *request = container_of(work, struct nvb_request, work);
	struct mem_cgroup *old = set_active_memcg(request->connection->vm->share.memcg);

	nvb_request_serve(request);
	set_active_memcg(old);
	nvb_request_finish(request);
}

/* For a request from the socket that has no worker to go to. */
void nvb_request_orphan(struct nvb_request *request)
{
	INIT_WORK(&request->work, serve_on_workqueue);
	queue_work(request->connection->vm->wq, &request->work);
}

/* For a request from the socket. */
void nvb_request_dispatch(struct nvb_request *request)
{
	struct nvb_worker *worker = nvb_worker_find(request->connection, request->header.process);

	if (!worker || !nvb_worker_post(worker, request)) {
		nvb_share_pace(&request->connection->vm->share,
			       request->header.type == NVB_MSG_START ? NVB_COST_PROCESS :
								       NVB_COST_REQUEST);
		nvb_request_orphan(request);
	}
	if (worker)
		nvb_worker_put(worker);
}
