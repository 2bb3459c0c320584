// SPDX-License-Identifier: GPL-2.0
/*
 * An OS event ties a client handle and a number to the file that asked for it; neither is checked.
 * An event object then ties a notifier of some object to an OS event.
 */
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "control.h"
#include "debugfs.h"
#include "event.h"

#include <class/cl0005.h>
#include <ctrl/ctrl2080/ctrl2080event.h>

struct os_event {
	struct list_head link;
	NvHandle client;
	u32 key;
	struct nvsim_event_queue *queue;
};

struct nvsim_event {
	struct list_head link;
	struct os_event *target;	/* NULL once that has been freed */
	struct nvsim_gpu *gpu;
	NvHandle handle, source_client, source;
	u32 index;
	u32 flags;
};

struct record {
	struct list_head link;
	NvUnixEvent data;
};

static DEFINE_SPINLOCK(event_lock);
static LIST_HEAD(os_events);
static LIST_HEAD(events);

static struct os_event *find_os_event(NvHandle client, u32 key)
{
	struct os_event *os_event;

	list_for_each_entry(os_event, &os_events, link)
		if (os_event->client == client && os_event->key == key)
			return os_event;
	return NULL;
}

static void free_os_event(struct os_event *os_event)
{
	struct nvsim_event *event;

	list_for_each_entry(event, &events, link)
		if (event->target == os_event)
			event->target = NULL;
	list_del(&os_event->link);
	kfree(os_event);
	nvsim_count(NVSIM_OS_EVENTS, -1);
}

NV_STATUS nvsim_os_event_alloc(struct nvsim_event_queue *queue, NvHandle client, u32 key)
{
	struct os_event *os_event = kmalloc(sizeof(*os_event), GFP_KERNEL);
	NV_STATUS status = NV_OK;

	if (!os_event)
		return NV_ERR_INSUFFICIENT_RESOURCES;
	*os_event = (struct os_event){ .client = client, .key = key, .queue = queue };

	spin_lock(&event_lock);
	if (find_os_event(client, key)) {
		kfree(os_event);
		status = NV_ERR_INSUFFICIENT_RESOURCES;
	} else {
		list_add(&os_event->link, &os_events);
		nvsim_count(NVSIM_OS_EVENTS, 1);
	}
	spin_unlock(&event_lock);
	return status;
}

NV_STATUS nvsim_os_event_free(NvHandle client, u32 key)
{
	NV_STATUS status = NV_ERR_INVALID_EVENT;
	struct os_event *os_event;

	spin_lock(&event_lock);
	os_event = find_os_event(client, key);
	if (os_event) {
		free_os_event(os_event);
		status = NV_OK;
	}
	spin_unlock(&event_lock);
	return status;
}

void nvsim_os_events_free_client(NvHandle client)
{
	struct os_event *os_event, *next;

	spin_lock(&event_lock);
	list_for_each_entry_safe(os_event, next, &os_events, link)
		if (os_event->client == client)
			free_os_event(os_event);
	spin_unlock(&event_lock);
}

void nvsim_event_queue_init(struct nvsim_event_queue *queue)
{
	init_waitqueue_head(&queue->wait);
	INIT_LIST_HEAD(&queue->records);
}

static void free_record(struct record *record)
{
	list_del(&record->link);
	kfree(record);
	nvsim_count(NVSIM_QUEUED_EVENTS, -1);
}

void nvsim_event_queue_destroy(struct nvsim_event_queue *queue)
{
	struct os_event *os_event, *next_os_event;
	struct record *record, *next_record;

	spin_lock(&event_lock);
	list_for_each_entry_safe(os_event, next_os_event, &os_events, link)
		if (os_event->queue == queue)
			free_os_event(os_event);
	list_for_each_entry_safe(record, next_record, &queue->records, link)
		free_record(record);
	spin_unlock(&event_lock);
}

/* An event with no data is reported once, to whoever polls first. */
bool nvsim_event_queue_poll(struct nvsim_event_queue *queue)
{
	bool ready;

	spin_lock(&event_lock);
	ready = queue->dataless || !list_empty(&queue->records);
	queue->dataless = false;
	spin_unlock(&event_lock);
	return ready;
}

/* The record is gone even if it cannot be delivered. */
NV_STATUS nvsim_event_queue_pop(struct nvsim_event_queue *queue, void __user *to, NvV32 *more)
{
	struct record *record;
	NvUnixEvent data;

	spin_lock(&event_lock);
	record = list_first_entry_or_null(&queue->records, struct record, link);
	if (!record) {
		spin_unlock(&event_lock);
		return NV_ERR_OPERATING_SYSTEM;
	}
	memcpy(&data, &record->data, sizeof(data));
	free_record(record);
	*more = !list_empty(&queue->records);
	spin_unlock(&event_lock);
	return copy_to_user(to, &data, sizeof(data)) ? NV_ERR_OPERATING_SYSTEM : NV_OK;
}

static void post(const struct nvsim_event *event, u32 info)
{
	struct nvsim_event_queue *queue;
	struct record *record;

	if (!event->target)
		return;
	queue = event->target->queue;
	if (event->flags & NV01_EVENT_WITHOUT_EVENT_DATA) {
		queue->dataless = true;
	} else {
		record = kzalloc(sizeof(*record), GFP_ATOMIC | __GFP_NOWARN);
		if (!record)
			return;
		record->data.hObject = event->handle;
		record->data.NotifyIndex = event->index;
		record->data.info32 = info;
		list_add_tail(&record->link, &queue->records);
		nvsim_count(NVSIM_QUEUED_EVENTS, 1);
	}
	wake_up_interruptible(&queue->wait);
}

static void notify_subdevice(struct nvsim_object *subdevice, u32 index, u32 info)
{
	u8 *action = &subdevice->notifier_actions[index];
	struct nvsim_event *event;

	if (*action == NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_DISABLE)
		return;
	if (*action == NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_SINGLE)
		*action = NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_DISABLE;

	spin_lock(&event_lock);
	list_for_each_entry(event, &events, link)
		if (event->source_client == subdevice->client->root.handle &&
		    event->source == subdevice->handle && event->index == index)
			post(event, info);
	spin_unlock(&event_lock);
}

/* Fires notifier @index on each subdevice of @gpu that has armed it. */
void nvsim_notify(struct nvsim_gpu *gpu, u32 index, u32 info)
{
	unsigned long client_handle, handle;
	struct nvsim_client *client;
	struct nvsim_object *object;

	mutex_lock(&nvsim_lock);
	xa_for_each(&nvsim_clients, client_handle, client)
		xa_for_each(&client->objects, handle, object)
			if (object->gpu == gpu && object->class->kind == NVSIM_SUBDEVICE)
				notify_subdevice(object, index, info);
	mutex_unlock(&nvsim_lock);
}

/* An engine's non-stalling interrupt needs no arming, and reaches every client that listens. */
void nvsim_interrupt(struct nvsim_gpu *gpu, u32 index)
{
	struct nvsim_event *event;

	spin_lock(&event_lock);
	list_for_each_entry(event, &events, link)
		if (event->gpu == gpu && event->flags & NV01_EVENT_NONSTALL_INTR &&
		    (event->index == index || event->index == NV2080_NOTIFIERS_FIFO_EVENT_MTHD))
			post(event, 0);
	spin_unlock(&event_lock);
}

bool nvsim_is_event_class(u32 class)
{
	const struct nvsim_class *found = nvsim_class(class);

	return found && found->kind == NVSIM_EVENT;
}

/* The parent that the caller names is the event's source, and may be in any client. */
NV_STATUS nvsim_event_resolve(void *params, NvHandle client, NvHandle *parent, u32 *class)
{
	NV0005_ALLOC_PARAMETERS *p = params;

	if (*class == NV01_EVENT)
		*class = p->hClass;
	p->hSrcResource = *parent;
	if (p->hParentClient != client)
		*parent = client;
	return nvsim_is_event_class(*class) ? NV_OK : NV_ERR_INVALID_CLASS;
}

static NV_STATUS find_source(struct nvsim_object *object, const NV0005_ALLOC_PARAMETERS *p,
			     struct nvsim_object **source)
{
	const unsigned int notifiers = BIT(NVSIM_ROOT) | BIT(NVSIM_SUBDEVICE) | BIT(NVSIM_CHANNEL) |
				       BIT(NVSIM_ENGINE) | BIT(NVSIM_DISPLAY) | BIT(NVSIM_DEBUGGER);
	NV_STATUS status;

	status = nvsim_find(p->hParentClient ?: object->client->root.handle, p->hSrcResource,
			    source);
	if (status)
		return status == NV_ERR_OBJECT_NOT_FOUND ? NV_ERR_INVALID_OBJECT : status;
	if (!(notifiers & BIT((*source)->class->kind)))
		return NV_ERR_INVALID_OBJECT;
	if (p->notifyIndex & NV01_EVENT_NONSTALL_INTR && (*source)->class->kind != NVSIM_SUBDEVICE)
		return NV_ERR_INVALID_ARGUMENT;
	return NV_OK;
}

NV_STATUS nvsim_event_construct(struct nvsim_object *object, void *params)
{
	NV0005_ALLOC_PARAMETERS *p = params;
	struct nvsim_object *source;
	struct nvsim_event *event;
	NV_STATUS status;

	if (object->class->id != NV01_EVENT_OS_EVENT)
		return object->class->id == NV01_EVENT ? NV_ERR_INVALID_CLASS :
							 NV_ERR_ILLEGAL_ACTION;
	status = find_source(object, p, &source);
	if (status)
		return status;

	event = kmalloc(sizeof(*event), GFP_KERNEL);
	if (!event)
		return NV_ERR_NO_MEMORY;
	event->gpu = source->gpu;
	event->handle = object->handle;
	event->source_client = source->client->root.handle;
	event->source = source->handle;
	event->index = DRF_VAL(0005, _NOTIFY_INDEX, _INDEX, p->notifyIndex);
	event->flags = p->notifyIndex;

	spin_lock(&event_lock);
	event->target = find_os_event(object->client->root.handle, (unsigned long)p->data);
	if (event->target) {
		list_add_tail(&event->link, &events);
		object->event = event;
		/* A kernel address, which the real driver gives away too. */
		p->data = event->target;
	} else {
		kfree(event);
		status = NV_ERR_OBJECT_NOT_FOUND;
	}
	spin_unlock(&event_lock);
	return status;
}

void nvsim_event_destruct(struct nvsim_object *object)
{
	spin_lock(&event_lock);
	list_del(&object->event->link);
	spin_unlock(&event_lock);
	kfree(object->event);
}

static bool has_listener(const struct nvsim_object *source)
{
	struct nvsim_event *event;
	bool found = false;

	spin_lock(&event_lock);
	list_for_each_entry(event, &events, link)
		found |= event->source_client == source->client->root.handle &&
			 event->source == source->handle;
	spin_unlock(&event_lock);
	return found;
}

static NV_STATUS set_notification(struct nvsim_call *call)
{
	NV2080_CTRL_EVENT_SET_NOTIFICATION_PARAMS *p = call->params;
	u8 *actions = call->object->notifier_actions;

	if (!has_listener(call->object))
		return NV_ERR_INVALID_STATE;
	if (p->event >= NV2080_NOTIFIERS_MAXCOUNT || p->event == NV2080_NOTIFIERS_TIMER ||
	    p->action > NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_REPEAT)
		return NV_ERR_INVALID_ARGUMENT;
	if (p->action != NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_DISABLE &&
	    actions[p->event] != NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_DISABLE)
		return NV_ERR_INVALID_STATE;
	actions[p->event] = p->action;
	return NV_OK;
}

const struct nvsim_control nvsim_event_controls[] = {
	{ NVSIM_CONTROL(2080, EVENT_SET_NOTIFICATION), set_notification },
	{}
};
