// SPDX-License-Identifier: GPL-2.0
/*
 * Passes the driver's events on to the guest.
 *
 * A poll of the driver's file clears the flag of an event without data, so only
 * one work item polls it. The driver's queue has no bound, so that item also
 * drains it into the core's. The guest is sent running counts, and so one
 * notice can replace another without a wake-up being lost.
 */
#include "module.h"

#include "../common/nvidia.h"
#include "file.h"
#include "vm.h"
#include "worker/worker.h"

/* The escape's structure, then the record that it points to. */
#define ARGUMENT_ROOM	64

static const struct nvb_rule *event_data_rule(const struct nvb_profile *profile)
{
	const struct nvb_rule *rule;

	for (rule = profile->rules; rule < profile->rules + profile->header->nr_rules &&
				    rule->table == NVB_TABLE_ESCAPE; rule++)
		if (rule->handler == NVB_HANDLER_EVENT_DATA && rule->size <= ARGUMENT_ROOM &&
		    nvb_field_by_type(profile, rule, NVB_FIELD_STATUS))
			return rule;
	return NULL;
}

/* Moves one event from the driver's queue to the core's. Returns false if there is none. */
static bool move_event(struct nvb_open_file *file, const struct nvb_rule *rule)
{
	u8 data[ARGUMENT_ROOM + NVB_EVENT_SIZE] = {};
	struct nvb_vm *vm = file->connection->vm;
	const struct nvb_profile *profile = vm->driver.profile;

	nvb_store64(data + nvb_field_by_role(profile, rule, NVB_ROLE_DATA)->offset,
		    NVB_AREA_SCRATCH + ARGUMENT_ROOM);
	if (nvb_driver_call(&vm->driver, file->file, NV_ESCAPE(rule->number, rule->size), data,
			    sizeof(data)) ||
	    nvb_load32(data + nvb_field_by_type(profile, rule, NVB_FIELD_STATUS)->offset))
		return false;
	if (nvb_file_post_event(&file->core, data + ARGUMENT_ROOM))
		file->watch.queued++;
	else
		nvb_vm_warn(vm, "dropped an event: the guest has left too many unread\n");
	return true;
}

static void collect(struct work_struct *work)
{
	struct nvb_open_file *file = container_of(work, struct nvb_open_file, watch.work);
	struct nvb_connection *connection = file->connection;
	__poll_t ready = vfs_poll(file->file, NULL);
	struct nvb_watch *watch = &file->watch;

	if (!(ready & (EPOLLIN | EPOLLHUP)))
		return;
	if (ready & EPOLLIN) {
		unsigned int moved = 0;

		while (watch->rule && moved < NVB_EVENT_QUEUE && move_event(file, watch->rule))
			moved++;
		if (!moved)
			watch->pulses++;
		else if (moved == NVB_EVENT_QUEUE)
			queue_work(connection->vm->wq, work);
	}
	atomic64_inc(&connection->vm->doorbells);
	nvb_stream_notify(&connection->stream, &watch->notice, &(struct nvb_header){
		.type = NVB_MSG_EVENT,
		.flags = ready & EPOLLHUP ? NVB_FLAG_HANGUP : 0,
		.target = file->core.entry.key,
		.arg = NVB_EVENT_ARG(watch->pulses, watch->queued),
	});
	nvb_share_pace(&connection->vm->share, NVB_COST_NOTICE);
}

/* The driver calls this from its interrupt handler too. */
static int woken(struct wait_queue_entry *wait, unsigned int mode, int flags, void *key)
{
	struct nvb_open_file *file = container_of(wait, struct nvb_open_file, watch.wait);

	queue_work(file->connection->vm->wq, &file->watch.work);
	return 0;
}

static void add_waiter(struct file *unused, wait_queue_head_t *head, poll_table *table)
{
	struct nvb_watch *watch = container_of(table, struct nvb_watch, table);

	if (!watch->head) {
		watch->head = head;
		add_wait_queue(head, &watch->wait);
	}
}

void nvb_watch_init(struct nvb_watch *watch)
{
	init_poll_funcptr(&watch->table, add_waiter);
	init_waitqueue_func_entry(&watch->wait, woken);
	INIT_WORK(&watch->work, collect);
	nvb_packet_init(&watch->notice, NULL);
}

/* Before the call that asked for events is answered, so before any can be posted. */
void nvb_watch_start(struct nvb_open_file *file)
{
	mutex_lock(&file->lock);
	if (!file->watch.head) {
		file->watch.started = true;
		file->watch.rule = event_data_rule(file->connection->vm->driver.profile);
		if (vfs_poll(file->file, &file->watch.table))
			queue_work(file->connection->vm->wq, &file->watch.work);
	}
	mutex_unlock(&file->lock);
}

/* Waits for the events that the driver has posted so far to be in the core's queue. */
void nvb_watch_flush(struct nvb_open_file *file)
{
	flush_work(&file->watch.work);
}

void nvb_watch_stop(struct nvb_open_file *file)
{
	if (!file->watch.started)
		return;
	if (file->watch.head)
		remove_wait_queue(file->watch.head, &file->watch.wait);
	cancel_work_sync(&file->watch.work);
	nvb_stream_cancel(&file->connection->stream, &file->watch.notice);
}
