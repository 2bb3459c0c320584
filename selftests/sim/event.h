/* SPDX-License-Identifier: GPL-2.0 */
/* Events: from a GPU's notifiers and interrupts to the poller of a file. */
#ifndef NVSIM_EVENT_H
#define NVSIM_EVENT_H

#include <linux/poll.h>

#include "object.h"

struct nvsim_event_queue {
	wait_queue_head_t wait;
	struct list_head records;	/* event_lock; it has no limit */
	bool dataless;			/* event_lock */
};

void nvsim_event_queue_init(struct nvsim_event_queue *queue);
void nvsim_event_queue_destroy(struct nvsim_event_queue *queue);
bool nvsim_event_queue_poll(struct nvsim_event_queue *queue);
NV_STATUS nvsim_event_queue_pop(struct nvsim_event_queue *queue, void __user *to, NvV32 *more);

NV_STATUS nvsim_os_event_alloc(struct nvsim_event_queue *queue, NvHandle client, u32 key);
NV_STATUS nvsim_os_event_free(NvHandle client, u32 key);
void nvsim_os_events_free_client(NvHandle client);

bool nvsim_is_event_class(u32 class);
NV_STATUS nvsim_event_resolve(void *params, NvHandle client, NvHandle *parent, u32 *class);
NV_STATUS nvsim_event_construct(struct nvsim_object *object, void *params);
void nvsim_event_destruct(struct nvsim_object *object);

void nvsim_notify(struct nvsim_gpu *gpu, u32 index, u32 info);
void nvsim_interrupt(struct nvsim_gpu *gpu, u32 index);

#endif
