// SPDX-License-Identifier: GPL-2.0
/* The host's end of a process's ring. Each message is copied out once, then checked. */
#include "../module.h"

#include "../core/message.h"
#include "../memory/window.h"
#include "../request.h"
#include "../vm.h"
#include "../worker/worker.h"

static struct nvb_window *window_of(const struct nvb_worker *worker)
{
	return worker->vm->windows[NVB_WINDOW_MEMORY];
}

/* Before any of the worker's threads can look at the ring. */
int nvb_ring_open(struct nvb_worker *worker)
{
	int index = ida_alloc_range(&worker->vm->rings, 1, NVB_POOL_OFFSET / PAGE_SIZE - 1,
				    GFP_KERNEL);
	struct nvb_ring *shared;
	struct page *page;

	if (index < 0)
		return index;
	page = nvb_window_page(window_of(worker), index);
	if (!page) {
		ida_free(&worker->vm->rings, index);
		return -ENOMEM;
	}
	shared = page_address(page);
	memset(shared, 0, sizeof(*shared));
	worker->ring.requests.queue = &shared->requests;
	worker->ring.replies.queue = &shared->replies;
	worker->ring.offset = index * PAGE_SIZE;
	nvb_queue_want_wake(&worker->ring.requests);
	return 0;
}

/* Once the worker has exited and the guest has ended its process. */
void nvb_ring_close(struct nvb_worker *worker)
{
	if (worker->ring.offset)
		ida_free(&worker->vm->rings, worker->ring.offset / PAGE_SIZE);
}

static bool in_pool(u32 offset, u32 size)
{
	return offset >= NVB_POOL_OFFSET && (u64)offset + size <= NVB_WINDOW_RESERVED;
}

static struct nvb_request *read_request(struct nvb_thread *thread, u32 offset)
{
	struct nvb_worker *worker = thread->worker;
	struct nvb_connection *connection = worker->connection;
	const char *fault = "the host is out of memory";
	struct nvb_unchecked unchecked;
	struct nvb_request *request;
	struct nvb_header header;

	if (!in_pool(offset, sizeof(unchecked)) ||
	    nvb_window_read(window_of(worker), offset, &unchecked, sizeof(unchecked)) ||
	    nvb_message_check(&unchecked, &header) || header.type >= NVB_MSG_REQUEST_END ||
	    header.process != worker->process.entry.key ||
	    !in_pool(offset, sizeof(header) + header.size)) {
		fault = "it put a malformed message in a ring";
	} else if (!nvb_budget_take(connection, true, header.size)) {
		fault = "it has too many requests in flight";
	} else {
		request = nvb_request_create(connection, &header, thread, offset);
		if (request && !nvb_window_read(window_of(worker), offset + sizeof(header),
						request->payload, header.size))
			return request;
		if (request)
			nvb_request_free(request);
	}
	nvb_connection_violated(connection, fault);
	return NULL;
}

/* The next request, if there is one. */
struct nvb_request *nvb_ring_take(struct nvb_thread *thread)
{
	struct nvb_worker *worker = thread->worker;
	struct nvb_host_ring *ring = &worker->ring;
	u32 offset;
	int err;

	spin_lock(&ring->lock);
	err = nvb_queue_pop(&ring->requests, &offset);
	spin_unlock(&ring->lock);
	if (err == -EPROTO)
		nvb_connection_violated(worker->connection, "it corrupted a ring");
	return err ? NULL : read_request(thread, offset);
}

/* The reply takes the request's place, and is never the longer of the two. */
void nvb_ring_reply(struct nvb_worker *worker, const struct nvb_request *request)
{
	const struct nvb_header *header = &request->reply.header;
	struct nvb_host_ring *ring = &worker->ring;
	int err;

	err = nvb_window_write(window_of(worker), request->ring_offset + sizeof(*header),
			       request->reply.payload, header->size) ?:
	      nvb_window_write(window_of(worker), request->ring_offset, header, sizeof(*header));
	if (!err) {
		spin_lock(&ring->lock);
		err = nvb_queue_push(&ring->replies, header->id);
		spin_unlock(&ring->lock);
	}
	if (err) {
		nvb_connection_violated(worker->connection, "a ring cannot take its reply");
	} else if (nvb_queue_must_wake(&ring->replies)) {
		atomic64_inc(&worker->vm->doorbells);
		nvb_stream_notify(&worker->connection->stream, &ring->doorbell,
				  &(struct nvb_header){ .type = NVB_MSG_DOORBELL,
							.process = header->process });
	}
}
