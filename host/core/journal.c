// SPDX-License-Identifier: GPL-2.0
/* Turns what the core does into the steps of a recording; see journal.h. */
#include <linux/slab.h>

#include "journal.h"

/* Part of the format, so not one of the kernel's hashes, which may change. */
static u64 mix(u64 hash, u64 value)
{
	hash = (hash ^ value) * 0x9e3779b97f4a7c15ULL + 1;
	return hash ^ hash >> 29;
}

void nvb_journal_digest(struct nvb_journal *journal, enum nvb_record record, u64 a, u64 b)
{
	journal->digest ^= mix(mix(mix(mix(0, record), a), b), 0);
}

/* Counts of zero are left out, so that a new resource changes no old hash. */
static u64 state_hash(const struct nvb_state *state)
{
	u64 hash = mix(mix(state->journal->digest, state->last_handle), state->last_token);
	unsigned int i;

	for (i = NVB_RES_CLIENTS; i < NVB_RES_COUNT; i++)
		if (nvb_held(state, i))
			hash = mix(mix(hash, i), nvb_held(state, i));
	for (i = 0; i < state->nr_gpus; i++)
		hash = mix(mix(hash, state->use[i].video), state->use[i].bar);
	return hash;
}

/* The listener may have left at the step before. */
static void write_input(struct nvb_state *state, struct nvb_step *step, const void *payload)
{
	if (!state->journal)
		return;
	state->steps++;
	if (!state->journal->write(state->journal, step, payload))
		state->journal = NULL;
}

void nvb_journal_step(struct nvb_state *state, struct nvb_step *step, const void *payload)
{
	if (state->journal)
		step->hash = state_hash(state);
	write_input(state, step, payload);
}

/* The number in this recording of what was step @steps; 0 if that came before it. */
static u64 number_of(const struct nvb_state *state, u64 steps)
{
	const struct nvb_journal *journal = state->journal;

	return journal && steps > journal->origin ? steps - journal->origin : 0;
}

/* Introduces a peer when it first acts, and returns the number of that step. */
u64 nvb_journal_peer(struct nvb_peer *peer)
{
	struct nvb_state *state = peer->state;

	if (!number_of(state, peer->step)) {
		write_input(state, &(struct nvb_step){ .type = NVB_STEP_PEER, .id = peer->last_id },
			    NULL);
		peer->step = state->steps;
	}
	return number_of(state, peer->step);
}

/* Whether it fails is the one thing that a verdict takes from outside the core. */
void *nvb_zalloc(struct nvb_state *state, size_t size)
{
	void *memory = kzalloc(size, GFP_KERNEL_ACCOUNT);

	if (nvb_journaling(state)) {
		state->journal->allocations++;
		if (!memory)
			state->journal->failed_allocation = state->journal->allocations;
	}
	return memory;
}

/* That of its control or class if the profile has one, and else that of the call. */
static u32 rule_number(const struct nvb_walk *walk)
{
	const struct nvb_rule *rule = walk->parts[NVB_PART_PARAMS].rule ?:
				      walk->parts[NVB_PART_CALL].rule;

	return rule ? rule - walk->profile->rules + 1 : 0;
}

static struct nvb_step call_step(const struct nvb_call *call, enum nvb_step_type type)
{
	return (struct nvb_step){
		.type = type,
		.size = call->size,
		.result = call->result,
		.rule = rule_number(&call->walk),
		.ref = number_of(call->peer->state, call->step),
	};
}

/* What the caller is told to do around the driver call. */
static u64 orders_hash(const struct nvb_call *call)
{
	const struct nvb_mapping *mapping;
	u64 hash = call->pin_offset;
	unsigned int i;

	for (i = 0; i < call->nr_fds; i++)
		hash = mix(hash, nvb_pair(call->fds[i].file->entry.key, call->fds[i].offset));
	list_for_each_entry(mapping, &call->revoke, revoke_node)
		hash += mix(0, mapping->token);
	return hash;
}

void nvb_journal_prepared(struct nvb_call *call)
{
	struct nvb_state *state = call->peer->state;
	struct nvb_step step = {
		.type = NVB_STEP_REQUEST,
		.size = call->size,
		.process = call->process_id,
		.id = call->file_id,
		.rule = rule_number(&call->walk),
		.arg = NVB_IOCTL_ARG(call->number, call->argument_size),
		.extra = call->base,
		.result = state->journal->failed_allocation,
	};

	state->journal->allocations = 0;
	state->journal->failed_allocation = 0;
	step.ref = nvb_journal_peer(call->peer);
	write_input(state, &step, call->request);
	call->step = state->steps;

	step = call_step(call, NVB_STEP_VERDICT);
	step.kind = call->verdict;
	if (call->verdict == NVB_FORWARD) {
		step.id = call->pin ? call->pin->entry.key : 0;
		step.arg = call->pin_size;
		step.extra = orders_hash(call);
	} else {
		step.size = 0;
	}
	nvb_journal_step(state, &step, call->data);
}

/* A call that was prepared before the recording holds nothing, and is left out. */
void nvb_journal_returned(const struct nvb_call *call)
{
	struct nvb_step step = call_step(call, NVB_STEP_RETURN);

	step.kind = call->called;
	if (step.ref && call->verdict == NVB_FORWARD)
		write_input(call->peer->state, &step, call->data);
}

void nvb_journal_completed(const struct nvb_call *call)
{
	struct nvb_step step = call_step(call, NVB_STEP_REPLY);

	step.kind = call->verdict;
	step.id = nvb_get_status(call);
	step.arg = call->took_event;
	if (step.ref)
		nvb_journal_step(call->peer->state, &step, call->data);
}

static void write_opening(struct nvb_state *state)
{
	struct nvb_step step = { .type = NVB_STEP_PROFILE, .size = state->profile->size };
	struct nvb_settings settings = {
		.identity = state->identity,
		.listed_only = state->listed_only,
		.caps = state->caps,
		.nr_gpus = state->nr_gpus,
		.last_handle = state->last_handle,
		.last_token = state->last_token,
	};
	unsigned int i;

	memcpy(settings.driver_version, state->driver_version, strlen(state->driver_version));
	for (i = 0; i < state->nr_gpus; i++) {
		settings.gpus[i].id = state->gpus[i].id;
		settings.gpus[i].instance = state->gpus[i].instance;
		memcpy(settings.gpus[i].uuid, state->gpus[i].uuid, NVB_UUID_SIZE);
	}
	write_input(state, &step, state->profile->header);
	step = (struct nvb_step){ .type = NVB_STEP_SETTINGS, .size = sizeof(settings) };
	write_input(state, &step, &settings);
}

/**
 * nvb_journal_start() - Start to tell a listener the steps of a VM.
 * @state: the VM's
 * @journal: the listener
 *
 * No step can describe objects that exist already, so the VM must hold nothing
 * but connections.
 *
 * Return: 0, -EBUSY if it holds more, or -EALREADY if it has a listener.
 */
int nvb_journal_start(struct nvb_state *state, struct nvb_journal *journal)
{
	unsigned int i;
	int err;

	mutex_lock(&state->lock);
	err = state->journal ? -EALREADY : 0;
	for (i = 0; !err && i < NVB_RES_COUNT; i++)
		if (i != NVB_RES_CONNECTIONS && nvb_held(state, i))
			err = -EBUSY;
	if (!err) {
		journal->origin = state->steps;
		state->journal = journal;
		write_opening(state);
		for (i = NVB_RES_CLIENTS; i < NVB_RES_COUNT; i++)
			nvb_note(state, NULL, .type = NVB_STEP_LIMIT, .kind = i,
				 .arg = state->limit[i]);
	}
	mutex_unlock(&state->lock);
	return err;
}

/* @journal hears nothing after this returns. It may have left already. */
void nvb_journal_stop(struct nvb_state *state, struct nvb_journal *journal)
{
	mutex_lock(&state->lock);
	if (state->journal == journal)
		state->journal = NULL;
	mutex_unlock(&state->lock);
}
