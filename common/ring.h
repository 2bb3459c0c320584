/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The ring: a pair of single-producer single-consumer queues in a page that a
 * guest and the host share. A request's entry is the offset of its message in
 * the memory window; a reply's entry is the request's id.
 *
 * Neither side trusts the page. Each keeps its own index privately, only
 * publishes it, and checks the other's against it.
 *
 * Ordering: the producer fills the message and the entry, then releases @head;
 * the consumer acquires @head, reads the entry, then releases @tail. A consumer
 * that wants to sleep sets @wake and then looks at @head again; a producer
 * moves @head and then looks at @wake. With a full barrier between the two
 * steps on both sides, at least one of them sees the other.
 */
#ifndef NVB_RING_H
#define NVB_RING_H

#include <linux/atomic.h>
#include <linux/errno.h>

#include "protocol.h"

#define NVB_QUEUE_ENTRIES	NVB_MAX_IN_FLIGHT

/* Lines are 128 bytes apart, since CPUs fetch them in pairs. */
struct nvb_queue {
	u32 head __aligned(128);
	u32 tail __aligned(128);
	u32 wake __aligned(128);
	u32 entries[NVB_QUEUE_ENTRIES] __aligned(128);
};

struct nvb_ring {
	struct nvb_queue requests;
	struct nvb_queue replies;
};

NVB_ASSERT_OFFSET(nvb_queue, tail, 128);
NVB_ASSERT_OFFSET(nvb_queue, wake, 256);
NVB_ASSERT_OFFSET(nvb_queue, entries, 384);
NVB_ASSERT_OFFSET(nvb_ring, replies, 1408);
NVB_ASSERT_SIZE(nvb_ring, 2816);

/* One side's view of a queue. Its owner serialises its use. */
struct nvb_queue_end {
	struct nvb_queue *queue;
	u32 index;
};

/* Returns 0, -ENOSPC, or -EPROTO if the consumer's index is impossible. */
static inline int nvb_queue_push(struct nvb_queue_end *end, u32 entry)
{
	/* Pairs with the release in nvb_queue_pop(). */
	u32 used = end->index - virt_load_acquire(&end->queue->tail);

	if (used >= NVB_QUEUE_ENTRIES)
		return used == NVB_QUEUE_ENTRIES ? -ENOSPC : -EPROTO;
	WRITE_ONCE(end->queue->entries[end->index % NVB_QUEUE_ENTRIES], entry);
	/* Pairs with the acquire in nvb_queue_pop(). */
	virt_store_release(&end->queue->head, ++end->index);
	return 0;
}

/* Returns 0, -EAGAIN, or -EPROTO if the producer's index is impossible. */
static inline int nvb_queue_pop(struct nvb_queue_end *end, u32 *entry)
{
	/* Pairs with the release in nvb_queue_push(). */
	u32 used = virt_load_acquire(&end->queue->head) - end->index;

	if (!used)
		return -EAGAIN;
	if (used > NVB_QUEUE_ENTRIES)
		return -EPROTO;
	*entry = READ_ONCE(end->queue->entries[end->index % NVB_QUEUE_ENTRIES]);
	WRITE_ONCE(end->index, end->index + 1);
	/* Pairs with the acquire in nvb_queue_push(). */
	virt_store_release(&end->queue->tail, end->index);
	return 0;
}

/* For the consumer; it needs no lock. */
static inline bool nvb_queue_pending(const struct nvb_queue_end *end)
{
	return READ_ONCE(end->queue->head) != READ_ONCE(end->index);
}

/* For the producer: has the entry that it pushed at @index been taken? */
static inline bool nvb_queue_taken(const struct nvb_queue_end *end, u32 index)
{
	return (s32)(READ_ONCE(end->queue->tail) - index) > 0;
}

/* For the consumer, which must then look at the queue again before it sleeps. */
static inline void nvb_queue_want_wake(struct nvb_queue_end *end)
{
	WRITE_ONCE(end->queue->wake, 1);
	/* Pairs with nvb_queue_must_wake(). Another kernel is on the other side. */
	virt_mb();
}

static inline void nvb_queue_awake(struct nvb_queue_end *end)
{
	if (READ_ONCE(end->queue->wake))
		WRITE_ONCE(end->queue->wake, 0);
}

/* For the producer, after a push. */
static inline bool nvb_queue_must_wake(const struct nvb_queue_end *end)
{
	/* Pairs with nvb_queue_want_wake(). */
	virt_mb();
	return READ_ONCE(end->queue->wake);
}

#endif /* NVB_RING_H */
