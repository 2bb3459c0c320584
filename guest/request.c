// SPDX-License-Identifier: GPL-2.0
/*
 * Requests to the broker, over the ring or the socket.
 *
 * A request that was sent cannot be called back, and is never sent twice. So
 * only a fatal signal ends the wait for it. It is then abandoned: it keeps its
 * slot until the reply comes, and whatever it made on the host is given back.
 */
#include "shim.h"

#include <linux/sched/clock.h>
#include <linux/slab.h>

#include "device.h"
#include "process.h"
#include "request.h"
#include "window.h"

#define MAX_SPARES		64
/* A process that is exiting cannot be killed, so its closes must not wait for ever. */
#define GIVE_BACK_TIMEOUT	(10 * HZ)

#define DOORBELL_OF(p)	(&(struct nvb_header){ .type = NVB_MSG_DOORBELL, .process = (p)->id })

/* The request that undoes another, given the target and the arg of its reply. */
static const u16 undo[NVB_MSG_REQUEST_END] = {
	[NVB_MSG_START]	= NVB_MSG_END,
	[NVB_MSG_OPEN]	= NVB_MSG_CLOSE,
	[NVB_MSG_MMAP]	= NVB_MSG_RELEASE,
	[NVB_MSG_PIN]	= NVB_MSG_UNPIN,
};

/* These must reach the host whatever becomes of their caller or of its worker. */
static bool gives_back(const struct shim_request *request)
{
	u16 type = request->packet.header.type;

	return type == NVB_MSG_END || type == NVB_MSG_CLOSE || type == NVB_MSG_MUNMAP ||
	       type == NVB_MSG_RELEASE || type == NVB_MSG_UNPIN;
}

static void free_payload(struct shim_request *request)
{
	if (request->slot)
		shim_pool_free(request->slot, sizeof(*request->slot) + request->capacity);
	else
		kvfree(request->payload);
	request->slot = NULL;
	request->payload = NULL;
}

/* A spare request keeps a single slot, so that most calls allocate nothing. */
static void release(struct kref *kref)
{
	struct shim_request *request = container_of(kref, struct shim_request, kref);
	struct shim_process *process = request->process;
	struct shim_link *link = request->link;
	bool kept;

	if (!request->slot || request->capacity != SHIM_SLOT_CAPACITY)
		free_payload(request);
	spin_lock(&link->lock);
	kept = link->nr_spares < MAX_SPARES;
	if (kept) {
		list_add(&request->node, &link->spares);
		link->nr_spares++;
	}
	spin_unlock(&link->lock);
	if (!kept) {
		free_payload(request);
		kfree(request);
	}
	if (process)
		shim_process_put(process);
	else
		shim_link_put(link);
}

/* For a link that is being released. */
void shim_requests_free(struct shim_link *link)
{
	struct shim_request *request, *next;

	list_for_each_entry_safe(request, next, &link->spares, node) {
		free_payload(request);
		kfree(request);
	}
}

void shim_request_put(struct shim_request *request)
{
	kref_put(&request->kref, release);
}

static void packet_sent(struct nvb_packet *packet)
{
	shim_request_put(container_of(packet, struct shim_request, packet));
}

/* The rider in the reply to an ioctl, or NULL if it has had no effect. */
const struct nvb_rider *shim_request_rider(const struct shim_request *request)
{
	const struct nvb_header *sent = &request->packet.header;

	if (sent->type != NVB_MSG_IOCTL || !(sent->arg & NVB_IOCTL_RIDER) ||
	    request->reply.size != sent->size)
		return NULL;
	return request->payload + sent->size - sizeof(struct nvb_rider);
}

static void settle_abandoned(struct work_struct *work)
{
	struct shim_request *request = container_of(work, struct shim_request, work);
	const struct nvb_header *reply = &request->reply;
	const struct nvb_rider *rider = shim_request_rider(request);
	u16 type = undo[request->packet.header.type];

	if (rider && rider->opened)
		shim_give_back(request->link, NULL, &(struct nvb_header){ .type = NVB_MSG_CLOSE,
									  .target = rider->opened },
			       NULL, false);
	if (type && !reply->result)
		shim_give_back(request->link, NULL, &(struct nvb_header){
			.type = type,
			.target = reply->target,
			.arg = type == NVB_MSG_RELEASE ? reply->arg : 0,
		}, NULL, false);
	if (reply->flags & NVB_FLAG_TOOK_EVENT)
		shim_file_notice(request->link, reply);
	shim_request_put(request);
}

/* All but its payload is zero. */
static struct shim_request *allocate(struct shim_link *link, gfp_t gfp)
{
	struct shim_request *request;

	spin_lock(&link->lock);
	request = list_first_entry_or_null(&link->spares, struct shim_request, node);
	if (request) {
		list_del(&request->node);
		link->nr_spares--;
	}
	spin_unlock(&link->lock);
	if (!request)
		return kzalloc(sizeof(*request), gfp);
	memset_after(request, 0, capacity);
	return request;
}

/* If the pool is full, the socket will do. */
static bool find_payload(struct shim_request *request, bool ring, u32 capacity, gfp_t gfp)
{
	if (request->slot && ring && capacity <= request->capacity)
		return true;
	free_payload(request);
	request->capacity = ring ? max(capacity, SHIM_SLOT_CAPACITY) : capacity;
	if (ring)
		request->slot = shim_pool_alloc(sizeof(*request->slot) + request->capacity);
	request->payload = request->slot ? request->slot + 1 : kvmalloc(request->capacity, gfp);
	return request->payload;
}

/* The caller fills in the payload, and the type, size, target and arg of the header. */
struct shim_request *shim_request_create(struct shim_link *link, struct shim_process *process,
					 u32 capacity, gfp_t gfp)
{
	struct shim_request *request = allocate(link, gfp);

	if (!request)
		return NULL;
	if (!find_payload(request, process && process->requests.queue, capacity, gfp)) {
		kfree(request);
		return NULL;
	}
	kref_init(&request->kref);
	/* A process holds its link. */
	kref_get(process ? &process->kref : &link->kref);
	request->link = link;
	request->process = process;
	nvb_packet_init(&request->packet, packet_sent);
	init_completion(&request->completion);
	INIT_WORK(&request->work, settle_abandoned);
	INIT_LIST_HEAD(&request->node);
	return request;
}

/* From here to the next such comment, the caller holds the link's lock. */

static void ring_doorbell(struct shim_request *request)
{
	request->rung = true;
	nvb_stream_notify(&request->link->stream, &request->process->doorbell,
			  DOORBELL_OF(request->process));
}

static void finish(struct shim_request *request, int error)
{
	bool sleeping = request->sleeping, abandoned = request->abandoned;

	if (error)
		request->reply = (struct nvb_header){ .result = error };
	if (sleeping && request->slot && !--request->process->sleepers && !request->link->dead)
		nvb_queue_awake(&request->process->replies);
	/* Pairs with is_done(). A caller that polls may free the request at once. */
	smp_store_release(&request->done, true);
	if (abandoned)
		queue_work(shim_wq, &request->work);
	else if (sleeping)
		complete(&request->completion);
}

static void send_on_socket(struct shim_request *request)
{
	request->on_ring = false;
	request->packet.payload = request->payload;
	kref_get(&request->kref);
	nvb_stream_send(&request->link->stream, &request->packet);
}

static void send_on_ring(struct shim_request *request)
{
	struct nvb_queue_end *queue = &request->process->requests;

	*request->slot = request->packet.header;
	request->on_ring = true;
	request->ring_index = queue->index;
	request->behind = queue->index != request->process->replies.index;
	/* There is room for every slot, so this fails only if the window was taken away. */
	if (nvb_queue_push(queue, shim_pool_offset(request->slot)))
		queue_work(shim_wq, &request->link->abort_work);
	else if (request->backlogged)
		ring_doorbell(request);
	else
		request->rung = nvb_queue_must_wake(queue);
}

/* Returns false if there is no free slot. */
static bool try_send(struct shim_request *request)
{
	struct nvb_header *header = &request->packet.header;
	struct shim_process *process = request->process;
	struct shim_link *link = request->link;
	unsigned int slot;

	if (process && process->gone && gives_back(request))
		process = NULL;
	if (link->dead || (process && process->gone)) {
		finish(request, -ECONNRESET);
		return true;
	}
	slot = find_first_zero_bit(link->used, NVB_MAX_IN_FLIGHT);
	if (slot == NVB_MAX_IN_FLIGHT)
		return false;
	__set_bit(slot, link->used);
	link->slots[slot] = request;
	header->id = ++link->sequence * NVB_MAX_IN_FLIGHT + slot;
	WRITE_ONCE(link->last_id, header->id);
	header->process = process ? process->id : 0;
	if (process && request->slot)
		send_on_ring(request);
	else
		send_on_socket(request);
	return true;
}

static void send_backlog(struct shim_link *link)
{
	while (!list_empty(&link->backlog)) {
		struct shim_request *next = list_first_entry(&link->backlog, struct shim_request,
							     node);

		list_del_init(&next->node);
		if (!try_send(next)) {
			list_add(&next->node, &link->backlog);
			break;
		}
	}
}

static void finish_sent(struct shim_request *request, int error)
{
	unsigned int slot = request->packet.header.id % NVB_MAX_IN_FLIGHT;
	struct shim_link *link = request->link;

	link->slots[slot] = NULL;
	__clear_bit(slot, link->used);
	finish(request, error);
}

static struct shim_request *find_sent(struct shim_link *link, u32 id, bool on_ring)
{
	struct shim_request *request = link->slots[id % NVB_MAX_IN_FLIGHT];

	if (!request || request->packet.header.id != id || request->on_ring != on_ring)
		return NULL;
	return request;
}

static bool reply_fits(const struct shim_request *request, const struct nvb_header *reply)
{
	const struct nvb_header *sent = &request->packet.header;

	return (reply->flags & NVB_FLAG_REPLY) && reply->type == sent->type &&
	       reply->id == sent->id && reply->size <= sent->size;
}

/* Whoever looks at a ring finishes all that it finds there, its own or not. */
static void collect(struct shim_process *process)
{
	struct shim_link *link = process->link;
	struct shim_request *request;
	int err = -EAGAIN;
	u32 id;

	while (!link->dead && !(err = nvb_queue_pop(&process->replies, &id))) {
		request = find_sent(link, id, true);
		if (!request)
			break;
		request->reply = *request->slot;
		if (!reply_fits(request, &request->reply))
			break;
		finish_sent(request, 0);
	}
	if (err != -EAGAIN)
		queue_work(shim_wq, &link->abort_work);
	send_backlog(link);
}

/*
 * The thread that would have taken the request may be blocked in another call,
 * without having asked for doorbells. One wakes a thread to take over.
 */
static void stop_polling(struct shim_request *request)
{
	struct shim_process *process = request->process;

	request->sleeping = true;
	if (!request->slot)
		return;
	process->sleepers++;
	nvb_queue_want_wake(&process->replies);
	if (request->on_ring && !request->rung &&
	    !nvb_queue_taken(&process->requests, request->ring_index))
		ring_doorbell(request);
	collect(process);
}

/* From here on, the functions take the lock themselves. */

static bool is_done(const struct shim_request *request)
{
	/* Pairs with finish(). */
	return smp_load_acquire(&request->done);
}

/* The caller rings the doorbell itself, so that it need not give up its CPU for that. */
static void submit(struct shim_request *request)
{
	struct shim_link *link = request->link;
	bool ring;

	spin_lock(&link->lock);
	request->backlogged = !try_send(request);
	if (request->backlogged)
		list_add_tail(&request->node, &link->backlog);
	ring = request->rung;
	spin_unlock(&link->lock);
	if (ring)
		nvb_stream_notify_now(&link->stream, &request->process->doorbell,
				      DOORBELL_OF(request->process));
}

/* Is the thread that would take it still busy with an earlier request? */
static bool is_held_up(const struct shim_request *request)
{
	return request->behind &&
	       !nvb_queue_taken(&request->process->requests, request->ring_index);
}

/*
 * There is no cpu_relax() here: a hypervisor takes a loop of PAUSE instructions
 * for a contended lock, and leaves the guest every few microseconds.
 */
static void poll(struct shim_request *request)
{
	struct shim_process *process = request->process;
	u64 start = local_clock(), most = nvb_spin_ns(&process->spin, READ_ONCE(shim_spin_us));

	while (!is_done(request)) {
		u64 spent;

		if (nvb_queue_pending(&process->replies)) {
			shim_requests_collect(process, false);
			if (is_done(request))
				break;
		}
		/* This must end too if the ring is broken, and so stays pending. */
		spent = local_clock() - start;
		if (spent >= most || fatal_signal_pending(current)) {
			nvb_spin_miss(&process->spin);
			return;
		}
		if (spent >= most / NVB_SHORT_SPIN && is_held_up(request))
			return;
		cond_resched();
	}
	nvb_spin_hit(&process->spin);
}

/* Returns false if it is done already. */
static bool go_to_sleep(struct shim_request *request)
{
	bool pending;

	spin_lock(&request->link->lock);
	pending = !request->done;
	if (pending)
		stop_polling(request);
	spin_unlock(&request->link->lock);
	return pending;
}

/* Returns false if it is done after all. */
static bool abandon(struct shim_request *request)
{
	bool pending;

	spin_lock(&request->link->lock);
	pending = !request->done;
	if (pending && !list_empty(&request->node) && !gives_back(request)) {
		list_del_init(&request->node);
		finish(request, -EINTR);
	} else if (pending) {
		kref_get(&request->kref);
		request->abandoned = true;
	}
	spin_unlock(&request->link->lock);
	return pending;
}

static int run(struct shim_request *request, long timeout)
{
	submit(request);
	if (request->slot && timeout)
		poll(request);
	if (!is_done(request) && go_to_sleep(request) &&
	    wait_for_completion_killable_timeout(&request->completion, timeout) <= 0 &&
	    abandon(request))
		return -EINTR;
	return 0;
}

/* Returns 0 once request->reply is there, or -EINTR if the caller was killed. */
int shim_request_run(struct shim_request *request)
{
	return run(request, MAX_SCHEDULE_TIMEOUT);
}

static struct shim_request *create_copy(struct shim_link *link, struct shim_process *process,
					const struct nvb_header *header, const void *payload,
					gfp_t gfp)
{
	struct shim_request *request = shim_request_create(link, process, header->size, gfp);

	if (request) {
		request->packet.header = *header;
		if (header->size)
			memcpy(request->payload, payload, header->size);
	}
	return request;
}

/* Makes a request, and puts its reply in the place of @header and @payload. */
int shim_call(struct shim_link *link, struct shim_process *process, struct nvb_header *header,
	      void *payload)
{
	struct shim_request *request = create_copy(link, process, header, payload, GFP_KERNEL);
	int err;

	if (!request)
		return -ENOMEM;
	err = shim_request_run(request) ?: shim_errno(request->reply.result);
	if (!err) {
		*header = request->reply;
		if (header->size)
			memcpy(payload, request->payload, header->size);
	}
	shim_request_put(request);
	return err;
}

/* Makes a request that gives something back to the host. It cannot fail. */
void shim_give_back(struct shim_link *link, struct shim_process *process,
		    const struct nvb_header *header, const void *payload, bool wait)
{
	struct shim_request *request = create_copy(link, process, header, payload,
						   GFP_KERNEL | __GFP_NOFAIL);

	run(request, wait ? GIVE_BACK_TIMEOUT : 0);
	shim_request_put(request);
}

/* Reads the rest of a reply from the socket. Only the reader ends such requests. */
int shim_request_receive(struct shim_link *link, const struct nvb_header *header)
{
	struct shim_request *request;
	int err;

	spin_lock(&link->lock);
	request = find_sent(link, header->id, false);
	spin_unlock(&link->lock);
	if (!request || !reply_fits(request, header))
		return -EPROTO;
	err = nvb_stream_read(&link->stream, request->payload, header->size);
	if (err)
		return err;

	request->reply = *header;
	spin_lock(&link->lock);
	finish_sent(request, 0);
	send_backlog(link);
	spin_unlock(&link->lock);
	return 0;
}

/* Its worker will never take what is left in its ring, and giving back twice is harmless. */
static void clear_ring(struct shim_process *process)
{
	struct shim_link *link = process->link;
	unsigned int slot;

	for_each_set_bit(slot, link->used, NVB_MAX_IN_FLIGHT) {
		struct shim_request *request = link->slots[slot];

		if (request->process != process || !request->on_ring)
			continue;
		if (gives_back(request)) {
			request->packet.header.process = 0;
			send_on_socket(request);
		} else {
			finish_sent(request, -ECONNRESET);
		}
	}
	send_backlog(link);
}

/* Takes the replies in a process's ring. @gone says that no more will come. */
void shim_requests_collect(struct shim_process *process, bool gone)
{
	spin_lock(&process->link->lock);
	if (process->replies.queue)
		collect(process);
	if (gone) {
		WRITE_ONCE(process->gone, true);
		clear_ring(process);
	}
	spin_unlock(&process->link->lock);
}

void shim_requests_fail(struct shim_link *link)
{
	unsigned int slot;

	spin_lock(&link->lock);
	WRITE_ONCE(link->dead, true);
	for_each_set_bit(slot, link->used, NVB_MAX_IN_FLIGHT)
		finish_sent(link->slots[slot], -ECONNRESET);
	send_backlog(link);
	spin_unlock(&link->lock);
}
