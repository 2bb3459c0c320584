// SPDX-License-Identifier: GPL-2.0
/* One connection from a guest: reads its socket, and clears up when it ends. */
#include "../module.h"

#include <linux/slab.h>

#include "../core/message.h"
#include "../request.h"
#include "../vm.h"
#include "../worker/worker.h"
#include "connection.h"

#define PROBE_INTERVAL	(HZ / 10)

void nvb_connection_enter(struct nvb_connection *connection)
{
	atomic_inc(&connection->activity);
}

/* The connection may be gone when this returns. */
void nvb_connection_leave(struct nvb_connection *connection)
{
	if (atomic_dec_and_test(&connection->activity))
		wake_up_var(&connection->activity);
}

static void shut_down(struct work_struct *work)
{
	nvb_stream_shutdown(&container_of(work, struct nvb_connection, abort_work)->stream);
}

/* Makes the connection end soon. It does not sleep. */
void nvb_connection_abort(struct nvb_connection *connection)
{
	WRITE_ONCE(connection->aborted, true);
	nvb_vm_wake(connection->vm);
	queue_work(nvb_wq, &connection->abort_work);
}

void nvb_connection_violated(struct nvb_connection *connection, const char *what)
{
	if (!READ_ONCE(connection->aborted))
		nvb_vm_warn(connection->vm, "disconnected the guest: %s\n", what);
	nvb_connection_abort(connection);
}

static void ring_doorbell(struct nvb_connection *connection, u32 process)
{
	struct nvb_worker *worker = nvb_worker_find(connection, process);

	atomic64_inc(&connection->vm->doorbells);
	if (worker) {
		wake_up(&worker->wait);
		nvb_worker_put(worker);
	}
}

/* When the budget is spent we stop reading, and the socket holds the guest back. */
static int wait_for_budget(struct nvb_connection *connection, u32 size)
{
	struct nvb_vm *vm = connection->vm;
	bool taken;

	wait_event_idle(vm->wait, (taken = nvb_budget_take(connection, false, size)) ||
				  READ_ONCE(connection->aborted));
	return taken ? 0 : -ECONNRESET;
}

static int receive(struct nvb_connection *connection)
{
	struct nvb_unchecked unchecked;
	struct nvb_request *request;
	struct nvb_header header;
	int err;

	err = nvb_stream_read(&connection->stream, &unchecked, sizeof(unchecked));
	if (err)
		return err;
	if (nvb_message_check(&unchecked, &header) || header.type == NVB_MSG_HELLO) {
		nvb_connection_violated(connection, "it sent a malformed message");
		return -EPROTO;
	}
	if (header.type == NVB_MSG_GOODBYE)
		return -ECONNRESET;
	if (header.type == NVB_MSG_DOORBELL) {
		ring_doorbell(connection, header.process);
		nvb_share_pace(&connection->vm->share, NVB_COST_NOTICE);
		return 0;
	}

	err = wait_for_budget(connection, header.size);
	if (err)
		return err;
	request = nvb_request_create(connection, &header, NULL, 0);
	if (!request)
		return -ENOMEM;
	err = nvb_stream_read(&connection->stream, request->payload, header.size);
	if (err)
		nvb_request_free(request);
	else
		nvb_request_dispatch(request);
	return err;
}

static void wait_until_idle(struct nvb_connection *connection)
{
	/* Interruptible only so that a hung driver call is not also a hung task. */
	while (wait_var_event_interruptible(&connection->activity,
					    !atomic_read(&connection->activity)))
		;
}

static void kill_workers(struct nvb_connection *connection)
{
	struct nvb_worker *worker;
	unsigned long id;

	xa_lock(&connection->workers);
	xa_for_each(&connection->workers, id, worker)
		nvb_worker_kill(worker);
	xa_unlock(&connection->workers);
}

/*
 * The order matters. No driver call may be under way when its client goes; the
 * guest must lose its mappings before the driver frees them; and the next
 * connection may have the windows only when nothing of this one is in them.
 *
 * A guest that has only stopped sending is @listening: it is told of its pins,
 * and knows by the socket's end that the GPU has let go of its RAM.
 */
static void clear_up(struct nvb_connection *connection, bool listening)
{
	struct nvb_vm *vm = connection->vm;
	struct nvb_garbage garbage;

	WRITE_ONCE(connection->aborted, true);
	if (!listening)
		nvb_stream_shutdown(&connection->stream);
	kill_workers(connection);
	wait_until_idle(connection);

	nvb_garbage_init(&garbage);
	nvb_peer_close(&connection->peer, &garbage);
	nvb_dispose(&garbage);
	nvb_stream_flush(&connection->stream);

	spin_lock(&vm->lock);
	list_del(&connection->node);
	if (vm->window_owner == connection)
		vm->window_owner = NULL;
	spin_unlock(&vm->lock);
	nvb_backlog_stop(connection);
	cancel_work_sync(&connection->abort_work);
	nvb_stream_destroy(&connection->stream);
	xa_destroy(&connection->workers);
	kfree(connection);

	nvb_uncharge(&vm->state, NVB_RES_CONNECTIONS, 1);
	nvb_vm_wake(vm);
	nvb_vm_put(vm);
}

static void run(struct work_struct *work)
{
	struct nvb_connection *connection = container_of(work, struct nvb_connection, work);
	struct mem_cgroup *old = set_active_memcg(connection->vm->share.memcg);
	int err;

	nvb_backlog_start(connection);
	nvb_share_pace(&connection->vm->share, NVB_COST_CONNECTION);
	err = nvb_connection_greet(connection);
	while (!err && !READ_ONCE(connection->aborted)) {
		err = receive(connection);
		cond_resched();
	}
	set_active_memcg(old);
	clear_up(connection, err == -ECONNRESET);
}

/*
 * vsock does not tell us when a guest is reset. Its next kernel resets any old
 * connection that is written to, so each gets a doorbell for no process.
 */
static void probe_all(struct nvb_vm *vm)
{
	struct nvb_connection *old;
	u64 now = get_jiffies_64();

	spin_lock(&vm->lock);
	list_for_each_entry(old, &vm->connections, node) {
		if (!READ_ONCE(old->greeted) || now < old->next_probe)
			continue;
		old->next_probe = now + PROBE_INTERVAL;
		nvb_stream_notify(&old->stream, &old->probe,
				  &(struct nvb_header){ .type = NVB_MSG_DOORBELL });
	}
	spin_unlock(&vm->lock);
}

/* Returns true if it has taken @socket over. */
bool nvb_connection_start(struct nvb_vm *vm, struct socket *socket)
{
	struct nvb_connection *connection;
	bool enabled;

	/* First, because the old ones may be all that the VM is allowed. */
	if (vm->config.cid)
		probe_all(vm);
	if (!nvb_charge(&vm->state, NVB_RES_CONNECTIONS, 1)) {
		nvb_vm_warn(vm, "refused a connection: the VM is at its max_connections\n");
		return false;
	}
	connection = kzalloc(sizeof(*connection), GFP_KERNEL);
	if (!connection)
		goto uncharge;
	connection->vm = vm;
	nvb_stream_init(&connection->stream, socket, vm->wq);
	nvb_peer_init(&connection->peer, &vm->state);
	nvb_packet_init(&connection->probe, NULL);
	INIT_WORK(&connection->work, run);
	INIT_WORK(&connection->abort_work, shut_down);
	xa_init(&connection->workers);

	spin_lock(&vm->lock);
	enabled = vm->enabled;
	if (enabled) {
		kref_get(&vm->kref);
		list_add_tail(&connection->node, &vm->connections);
		queue_work(vm->wq, &connection->work);
	}
	spin_unlock(&vm->lock);
	if (enabled)
		return true;
	kfree(connection);
uncharge:
	nvb_uncharge(&vm->state, NVB_RES_CONNECTIONS, 1);
	return false;
}
