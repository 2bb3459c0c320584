/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Tells a listener each step that the core takes; see common/recording.h. While
 * a VM has none, each hook costs the test of one pointer.
 *
 * All that a verdict or a reply depends on must come in through a step, or a
 * recording will not replay.
 */
#ifndef NVB_CORE_JOURNAL_H
#define NVB_CORE_JOURNAL_H

#include "../../common/recording.h"
#include "call.h"

/* Zeroed, but for @write, before nvb_journal_start(). */
struct nvb_journal {
	/* Called under the state's lock. Returns false to hear no more. */
	bool (*write)(struct nvb_journal *journal, struct nvb_step *step, const void *payload);

	u64 origin;		/* nvb_state.steps, when it started */
	u64 digest;		/* see nvb_digest() */
	/* How many the call in nvb_prepare() has made, and which of them failed. */
	u32 allocations, failed_allocation;
};

enum nvb_record {
	NVB_RECORD_THING,
	NVB_RECORD_CLIENT,
	NVB_RECORD_OBJECT,
	NVB_RECORD_MAPPING,
	NVB_RECORD_OS_EVENT,
};

int nvb_journal_start(struct nvb_state *state, struct nvb_journal *journal);
void nvb_journal_stop(struct nvb_state *state, struct nvb_journal *journal);

/* For the rest of the core, which holds the lock. */
void *nvb_zalloc(struct nvb_state *state, size_t size);

/* And these only if the state has a journal. */
void nvb_journal_step(struct nvb_state *state, struct nvb_step *step, const void *payload);
u64 nvb_journal_peer(struct nvb_peer *peer);
void nvb_journal_digest(struct nvb_journal *journal, enum nvb_record record, u64 a, u64 b);
void nvb_journal_prepared(struct nvb_call *call);
void nvb_journal_returned(const struct nvb_call *call);
void nvb_journal_completed(const struct nvb_call *call);

static inline bool nvb_journaling(const struct nvb_state *state)
{
	return unlikely(state->journal);
}

/* The arguments after @payload initialise a struct nvb_step. */
#define nvb_note(state, payload, ...)							\
	do {										\
		if (nvb_journaling(state))						\
			nvb_journal_step(state, &(struct nvb_step){ __VA_ARGS__ }, payload); \
	} while (0)

/*
 * Adds a record to the state's hash, or takes it out again: the digest is the
 * exclusive or of all that exist, so no step has to visit them.
 */
static inline void nvb_digest(struct nvb_state *state, enum nvb_record record, u64 a, u64 b)
{
	if (nvb_journaling(state))
		nvb_journal_digest(state->journal, record, a, b);
}

static inline u64 nvb_pair(u32 high, u32 low)
{
	return (u64)high << 32 | low;
}

#endif /* NVB_CORE_JOURNAL_H */
