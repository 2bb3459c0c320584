// SPDX-License-Identifier: GPL-2.0
/*
 * A worker's threads.
 *
 * The thread that takes a request is the one that calls the driver. There is
 * always one more than are busy, so a call that blocks holds up no other.
 *
 * The first thread, the leader, takes no requests. It starts the others, and it
 * allocates every client, because the driver lists a process under the id of
 * the thread that did so.
 */
#include "../module.h"

#include <linux/mman.h>
#include <linux/sched/clock.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "../request.h"
#include "../vm.h"
#include "abi.h"
#include "worker.h"

#define MAX_THREADS		(NVB_MAX_IN_FLIGHT + 1)
#define MAX_IDLE_THREADS	4
/* Of one VM, which can keep each of them polling with a call every few milliseconds. */
#define MAX_POLLERS		8

struct errand {
	struct list_head node;
	long (*function)(void *argument);
	void *argument;
	long result;
	struct completion done;
};

struct sleeper {
	struct wait_queue_entry wait;
	struct nvb_share *share;
	bool counted;		/* as awake again; the wait queue's lock */
};

/* Gives fresh zeroes, in place of whatever was there. */
int nvb_map_scratch(unsigned long address, size_t size)
{
	unsigned long result = vm_mmap(NULL, address, size, PROT_READ | PROT_WRITE,
				       MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_NORESERVE, 0);

	return IS_ERR_VALUE(result) ? result : 0;
}

/* Gives back the memory that the calling thread has kept from one call for the next. */
void nvb_thread_trim(struct nvb_thread *thread)
{
	kvfree(thread->spare);
	thread->spare = NULL;
	if (thread->scratch_grown)
		nvb_map_scratch(thread->scratch, NVB_SCRATCH_SIZE);
	thread->scratch_grown = false;
}

/* Returns -EINTR, and does not run @function, if the worker is killed first. */
long nvb_on_leader(struct nvb_worker *worker, long (*function)(void *), void *argument)
{
	struct errand errand = { .function = function, .argument = argument };
	bool waiting;

	init_completion(&errand.done);
	spin_lock(&worker->lock);
	list_add_tail(&errand.node, &worker->errands);
	spin_unlock(&worker->lock);
	wake_up(&worker->leader_wait);
	if (!wait_for_completion_killable(&errand.done))
		return errand.result;

	spin_lock(&worker->lock);
	waiting = !list_empty(&errand.node);
	list_del_init(&errand.node);
	spin_unlock(&worker->lock);
	if (waiting)
		return -EINTR;
	wait_for_completion(&errand.done);
	return errand.result;
}

static bool needs_thread(const struct nvb_worker *worker)
{
	return worker->open && !worker->starting && worker->nr_busy == worker->nr_threads &&
	       worker->nr_threads < MAX_THREADS;
}

/* These two need the worker's lock. At the VM's limit, requests wait for a thread. */
static bool charge_thread(struct nvb_worker *worker)
{
	if (!worker->nr_threads)
		return true;
	if (!nvb_charge(&worker->vm->state, NVB_RES_THREADS, 1))
		return false;
	worker->nr_charged++;
	return true;
}

static void uncharge_thread(struct nvb_worker *worker)
{
	if (worker->nr_charged) {
		worker->nr_charged--;
		nvb_uncharge(&worker->vm->state, NVB_RES_THREADS, 1);
	}
}

/* Finds the leader something to do: an errand, or else a thread to start. */
static bool find_duty(struct nvb_worker *worker, struct errand **errand)
{
	bool found;

	spin_lock(&worker->lock);
	*errand = NULL;
	found = needs_thread(worker) && charge_thread(worker);
	if (found) {
		worker->starting = true;
	} else if (!list_empty(&worker->errands)) {
		*errand = list_first_entry(&worker->errands, struct errand, node);
		list_del_init(&(*errand)->node);
		found = true;
	}
	spin_unlock(&worker->lock);
	return found;
}

/* Those that exist will do, unless there are none. Returns false then. */
static bool start_failed(struct nvb_worker *worker, long err)
{
	bool others;

	nvb_vm_warn(worker->vm, "cannot start a worker's thread: %pe\n", ERR_PTR(err));
	schedule_timeout_interruptible(HZ / 10);
	spin_lock(&worker->lock);
	worker->starting = false;
	uncharge_thread(worker);
	others = worker->nr_threads;
	spin_unlock(&worker->lock);
	wake_up(&worker->leader_wait);
	return others;
}

static long lead(struct nvb_worker *worker, long argument)
{
	struct errand *errand;

	if (argument < 0 && !start_failed(worker, argument))
		return argument;
	while (!wait_event_interruptible(worker->leader_wait, find_duty(worker, &errand))) {
		if (!errand)
			return NVB_WORKER_SPAWN;
		errand->result = errand->function(errand->argument);
		complete(&errand->done);
	}
	return NVB_WORKER_AGAIN;
}

bool nvb_worker_post(struct nvb_worker *worker, struct nvb_request *request)
{
	bool alive;

	spin_lock(&worker->lock);
	alive = !worker->dead;
	if (alive)
		list_add_tail(&request->node, &worker->inbox);
	spin_unlock(&worker->lock);
	wake_up(&worker->wait);
	return alive;
}

static bool ring_pending(const struct nvb_worker *worker)
{
	return worker->ring.offset && nvb_queue_pending(&worker->ring.requests) &&
	       !READ_ONCE(worker->connection->aborted);
}

static bool has_work(const struct nvb_worker *worker)
{
	return !list_empty(&worker->inbox) || ring_pending(worker);
}

static struct nvb_request *take_request(struct nvb_thread *thread)
{
	struct nvb_worker *worker = thread->worker;
	struct nvb_request *request = NULL;

	if (!list_empty(&worker->inbox)) {
		spin_lock(&worker->lock);
		request = list_first_entry_or_null(&worker->inbox, struct nvb_request, node);
		if (request)
			list_del(&request->node);
		spin_unlock(&worker->lock);
	}
	if (!request)
		return ring_pending(worker) ? nvb_ring_take(thread) : NULL;
	nvb_thread_trim(thread);
	request->thread = thread;
	return request;
}

/*
 * To stop polling here would not do: what wants this CPU is often the work item
 * that wakes the guest, whose next request would then find us asleep in turn.
 */
static void step_aside(struct nvb_host_ring *ring)
{
	nvb_queue_want_wake(&ring->requests);
	cond_resched();
	nvb_queue_awake(&ring->requests);
}

/* One thread at a time spins. When it gives up, it asks the guest for doorbells. */
static void poll_ring(struct nvb_worker *worker)
{
	struct nvb_host_ring *ring = &worker->ring;
	bool allowed, found;
	u64 end;

	if (!ring->offset || has_work(worker) || test_and_set_bit_lock(0, &worker->polling))
		return;
	allowed = atomic_read(&worker->vm->share.awake) <= MAX_POLLERS;
	end = allowed ? local_clock() + nvb_spin_ns(&ring->spin, READ_ONCE(nvb_spin_us)) : 0;
	while (!(found = has_work(worker)) && local_clock() < end && !signal_pending(current)) {
		if (need_resched())
			step_aside(ring);
		cpu_relax();
	}
	if (found) {
		nvb_spin_hit(&ring->spin);
	} else {
		if (allowed)
			nvb_spin_miss(&ring->spin);
		nvb_queue_want_wake(&ring->requests);
	}
	clear_bit_unlock(0, &worker->polling);
}

static void set_busy(struct nvb_worker *worker, bool busy)
{
	bool short_handed;

	spin_lock(&worker->lock);
	worker->nr_busy += busy ? 1 : -1;
	short_handed = needs_thread(worker);
	spin_unlock(&worker->lock);
	if (short_handed)
		wake_up(&worker->leader_wait);
}

static void finish(struct nvb_thread *thread, struct nvb_request *request)
{
	struct nvb_worker *worker = thread->worker;

	/* Before the reply, so that the guest's next request finds it so. */
	if (worker->ring.offset)
		nvb_queue_awake(&worker->ring.requests);
	set_busy(worker, false);
	nvb_request_finish(request);
}

static bool retire(struct nvb_thread *thread)
{
	struct nvb_worker *worker = thread->worker;
	bool surplus;

	spin_lock(&worker->lock);
	surplus = worker->nr_threads - worker->nr_busy > MAX_IDLE_THREADS;
	if (surplus) {
		worker->nr_threads--;
		uncharge_thread(worker);
		list_del(&thread->node);
	}
	spin_unlock(&worker->lock);
	if (!surplus)
		return false;
	vm_munmap(thread->scratch, NVB_SCRATCH_SIZE);
	ida_free(&worker->slots, (thread->scratch - NVB_AREA_SCRATCH) / NVB_SCRATCH_STRIDE);
	kfree(thread);
	return true;
}

/* A thread counts as awake from when it is woken, since it then competes for a CPU. */
static int wake_sleeper(struct wait_queue_entry *wait, unsigned int mode, int flags, void *key)
{
	struct sleeper *sleeper = container_of(wait, struct sleeper, wait);

	if (!sleeper->counted)
		atomic_inc(&sleeper->share->awake);
	sleeper->counted = true;
	return autoremove_wake_function(wait, mode, flags, key);
}

static void sleep_until_woken(struct nvb_worker *worker)
{
	struct sleeper sleeper = { .share = &worker->vm->share };

	init_wait(&sleeper.wait);
	sleeper.wait.func = wake_sleeper;
	atomic_dec(&sleeper.share->awake);
	prepare_to_wait_exclusive(&worker->wait, &sleeper.wait, TASK_INTERRUPTIBLE);
	if (!has_work(worker))
		schedule();
	finish_wait(&worker->wait, &sleeper.wait);
	if (!sleeper.counted)
		atomic_inc(&sleeper.share->awake);
}

static long serve_requests(struct nvb_thread *thread)
{
	struct nvb_worker *worker = thread->worker;
	struct nvb_request *request = thread->unfinished;

	thread->unfinished = NULL;
	if (request)
		finish(thread, request);

	while (!signal_pending(current)) {
		poll_ring(worker);
		request = take_request(thread);
		if (!request) {
			nvb_thread_trim(thread);
			if (!has_work(worker) && retire(thread))
				return NVB_WORKER_RETIRE;
			do
				sleep_until_woken(worker);
			while (!has_work(worker) && !signal_pending(current));
			continue;
		}
		nvb_share_weigh(&worker->vm->share);
		set_busy(worker, true);
		if (has_work(worker))
			wake_up(&worker->wait);

		if (nvb_request_serve(request)) {
			thread->unfinished = request;
			break;
		}
		finish(thread, request);
		cond_resched();
	}
	return NVB_WORKER_AGAIN;
}

static long serve(struct nvb_thread *thread)
{
	struct nvb_share *share = &thread->worker->vm->share;
	long result;

	atomic_inc(&share->awake);
	result = serve_requests(thread);
	atomic_dec(&share->awake);
	return result;
}

static struct nvb_thread *add_thread(struct nvb_worker *worker)
{
	struct nvb_thread *thread = kzalloc(sizeof(*thread), GFP_KERNEL_ACCOUNT);
	int slot = ida_alloc(&worker->slots, GFP_KERNEL);
	u32 minor;

	if (!thread || slot < 0)
		goto fail;
	thread->worker = worker;
	thread->task = current;
	thread->scratch = NVB_AREA_SCRATCH + (unsigned long)slot * NVB_SCRATCH_STRIDE;
	if (nvb_map_scratch(thread->scratch, NVB_SCRATCH_SIZE))
		goto fail;
	for (minor = 0; minor < NVB_MINOR_CTL; minor++)
		if (worker->inherited_gpus[minor / 64] & BIT_ULL(minor % 64))
			nvb_worker_allow_gpu(worker, minor);

	spin_lock(&worker->lock);
	list_add(&thread->node, &worker->threads);
	worker->nr_threads++;
	worker->starting = false;
	spin_unlock(&worker->lock);
	return thread;

fail:
	if (slot >= 0)
		ida_free(&worker->slots, slot);
	kfree(thread);
	return NULL;
}

static struct nvb_thread *find_thread(struct nvb_worker *worker)
{
	struct nvb_thread *thread, *found = NULL;

	spin_lock(&worker->lock);
	list_for_each_entry(thread, &worker->threads, node)
		if (thread->task == current)
			found = thread;
	spin_unlock(&worker->lock);
	return found;
}

/* NVB_WORKER_SERVE; see abi.h. */
long nvb_thread_enter(struct nvb_worker *worker, long argument)
{
	struct nvb_thread *thread;

	if (thread_group_leader(current))
		return lead(worker, argument);
	if (!READ_ONCE(worker->open))
		return -EINVAL;
	thread = argument ? find_thread(worker) : add_thread(worker);
	if (thread)
		return serve(thread);
	return !argument && start_failed(worker, -ENOMEM) ? NVB_WORKER_RETIRE : -ENOMEM;
}

/* After the worker has exited: settles what it left unanswered. */
void nvb_threads_release(struct nvb_worker *worker)
{
	struct nvb_request *request, *next_request;
	struct nvb_thread *thread, *next_thread;

	spin_lock(&worker->lock);
	worker->dead = true;
	while (worker->nr_charged)
		uncharge_thread(worker);
	spin_unlock(&worker->lock);

	list_for_each_entry_safe(thread, next_thread, &worker->threads, node) {
		if (thread->unfinished)
			nvb_request_finish(thread->unfinished);
		kvfree(thread->spare);
		kfree(thread);
	}
	list_for_each_entry_safe(request, next_request, &worker->inbox, node)
		nvb_request_orphan(request);
}
