// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a recording through the policy core. Each step's inputs go to the entry
 * point that made it, with a journal that compares the steps it is given with
 * those in the file. So all that a recording holds is checked.
 *
 * The core trusts its caller, and a file may hold anything. A step that no
 * caller could have taken is refused here, before the core sees it.
 */
#include <stdlib.h>

#include <linux/slab.h>

#include "../../host/core/journal.h"
#include "compare.h"
#include "player.h"

/* An item's kind is an enum nvb_thing, or one of these. */
enum { ITEM_PEER = NVB_THING_COUNT, ITEM_CALL };

/* Whatever the core's caller would have allocated. */
struct item {
	struct rb_node node;
	u64 ref;
	u32 kind, id;
	u64 references;		/* to a thing: those that the caller has taken */
	union {
		struct nvb_process process;
		struct nvb_file file;
		struct nvb_pin pin;
		struct nvb_peer peer;
		struct nvb_call call;
	};
};

struct player {
	struct reader *reader;
	struct playback *playback;
	struct nvb_state state;
	struct nvb_journal journal;
	struct nvb_garbage garbage;
	struct rb_root items;
	bool unchecked;		/* the core has not yet repeated the reader's step */
};

static int compare_key(const void *key, const struct rb_node *node)
{
	const struct item *a = key, *b = rb_entry(node, struct item, node);

	if (a->ref != b->ref)
		return a->ref < b->ref ? -1 : 1;
	if (a->kind != b->kind)
		return a->kind < b->kind ? -1 : 1;
	return a->id < b->id ? -1 : a->id > b->id;
}

static int compare_nodes(struct rb_node *a, const struct rb_node *b)
{
	return compare_key(rb_entry(a, struct item, node), b);
}

static bool impossible(struct player *player, const char *why)
{
	return reader_fail(player->reader, "%s cannot have happened: %s",
			   step_name(player->reader).text, why);
}

static struct item *find_item(struct player *player, u64 ref, u32 kind, u32 id)
{
	struct item key, *item;

	key.ref = ref;
	key.kind = kind;
	key.id = id;
	item = rb_entry_safe(rb_find(&key, &player->items, compare_key), struct item, node);
	if (!item)
		impossible(player, "what it names does not exist");
	return item;
}

/* @room bytes follow the item. */
static struct item *add_item(struct player *player, u64 ref, u32 kind, u32 id, size_t room)
{
	struct item *item = calloc(1, sizeof(*item) + room);

	if (!item) {
		reader_fail(player->reader, "out of memory");
		return NULL;
	}
	item->ref = ref;
	item->kind = kind;
	item->id = id;
	if (!rb_find_add(&item->node, &player->items, compare_nodes))
		return item;
	free(item);
	impossible(player, "its id is in use");
	return NULL;
}

static void remove_item(struct player *player, struct item *item)
{
	rb_erase(&item->node, &player->items);
	free(item);
}

static void dispose(struct player *player)
{
	struct nvb_garbage *garbage = &player->garbage;
	struct nvb_mapping *mapping, *next_mapping;
	struct item *item, *next;

	list_for_each_entry_safe(mapping, next_mapping, &garbage->mappings, object_node)
		nvb_mapping_free(mapping);
	list_for_each_entry_safe(item, next, &garbage->files, file.garbage) {
		nvb_file_destroy(&item->file);
		remove_item(player, item);
	}
	list_for_each_entry_safe(item, next, &garbage->pins, pin.garbage)
		remove_item(player, item);
	list_for_each_entry_safe(item, next, &garbage->processes, process.garbage)
		remove_item(player, item);
	nvb_garbage_init(garbage);
}

/* Moves on to the next step. Returns false at the end, too. */
static bool advance(struct player *player)
{
	struct reader *reader = player->reader;

	if (reader->error[0] || reader->step.type == NVB_STEP_END || !reader_next(reader))
		return false;
	player->unchecked = reader->step.type != NVB_STEP_END;
	return player->unchecked;
}

static bool check_step(struct nvb_journal *journal, struct nvb_step *step, const void *payload)
{
	struct player *player = container_of(journal, struct player, journal);
	struct reader *reader = player->reader;
	struct text difference;

	/* It was read from the file, and the reader has moved on. */
	if (step->type == NVB_STEP_PROFILE)
		return true;
	/* The opening names the limits that this core has, and the file those of its own. */
	if (step->type == NVB_STEP_LIMIT && reader->step.type == NVB_STEP_SETTINGS)
		return true;
	if (!player->unchecked && !advance(player)) {
		if (!reader->error[0] && reader->step.kind != NVB_END_OVERFLOW)
			impossible(player, "the step before it is not finished");
		return false;
	}
	player->unchecked = false;
	difference = step_difference(&reader->step, reader->payload, step, payload);
	if (!difference.text[0])
		return true;
	player->playback->diverged = true;
	return reader_fail(reader, "the recording and its replay part at %s: %s",
			   step_name(reader).text, difference.text);
}

static bool play_settings(struct player *player, const struct nvb_step *step)
{
	const struct nvb_settings *settings = player->reader->payload;
	struct nvb_state *state = &player->state;

	if (step->size != sizeof(*settings) || settings->nr_gpus > NVB_MAX_GPUS ||
	    !memchr(settings->driver_version, '\0', sizeof(settings->driver_version)))
		return impossible(player, "they are malformed");
	if (!nvb_core_accepts(&player->reader->profile))
		return reader_fail(player->reader, "its profile needs a newer nvbroker");
	state->profile = &player->reader->profile;
	memcpy(state->driver_version, settings->driver_version, sizeof(state->driver_version));
	state->identity = settings->identity;
	state->listed_only = settings->listed_only;
	state->caps = settings->caps;
	state->nr_gpus = settings->nr_gpus;
	state->last_handle = settings->last_handle;
	state->last_token = settings->last_token;
	for (unsigned int i = 0; i < state->nr_gpus; i++) {
		state->gpus[i].id = settings->gpus[i].id;
		state->gpus[i].instance = settings->gpus[i].instance;
		memcpy(state->gpus[i].uuid, settings->gpus[i].uuid, NVB_UUID_SIZE);
	}
	nvb_journal_start(state, &player->journal);
	/* Without the limits that check_step() has passed over. */
	state->steps = player->reader->number;
	return true;
}

static bool play_limit(struct player *player, const struct nvb_step *step)
{
	if (step->kind >= NVB_RES_COUNT || step->arg > NVB_NO_LIMIT)
		return impossible(player, "there is no such limit");
	nvb_set_limit(&player->state, step->kind, step->arg);
	return true;
}

static bool play_charge(struct player *player, const struct nvb_step *step)
{
	nvb_managed_charge(&player->state, step->arg);
	return true;
}

static bool play_uncharge(struct player *player, const struct nvb_step *step)
{
	if (step->arg > (u64)nvb_held(&player->state, NVB_RES_MANAGED))
		return impossible(player, "it gives back more than was charged");
	nvb_managed_uncharge(&player->state, step->arg);
	return true;
}

static bool play_peer(struct player *player, const struct nvb_step *step)
{
	struct item *item = add_item(player, player->reader->number, ITEM_PEER, 0, 0);

	if (!item)
		return false;
	nvb_peer_init(&item->peer, &player->state);
	item->peer.last_id = step->id;
	nvb_journal_peer(&item->peer);
	return true;
}

static struct nvb_peer *peer_of(struct player *player, u64 ref)
{
	struct item *item = find_item(player, ref, ITEM_PEER, 0);

	return item ? &item->peer : NULL;
}

static bool play_close(struct player *player, const struct nvb_step *step)
{
	struct nvb_peer *peer = peer_of(player, step->ref);

	if (peer)
		nvb_peer_close(peer, &player->garbage);
	return peer;
}

static bool add_thing(struct player *player, struct nvb_peer *peer, const struct nvb_step *step)
{
	struct item *item = add_item(player, step->ref, step->kind, step->id, 0);

	if (!item)
		return false;
	if (step->kind == NVB_THING_PROCESS) {
		item->process.guest_pid = step->arg;
		item->process.host_pid = step->extra;
		nvb_process_add(peer, &item->process);
	} else if (step->kind == NVB_THING_FILE) {
		nvb_file_add(peer, &item->file, step->arg);
	} else {
		nvb_pin_add(peer, &item->pin);
	}
	return true;
}

static void get_thing(struct nvb_peer *peer, const struct nvb_step *step)
{
	void *thing;

	if (step->kind == NVB_THING_PROCESS)
		thing = nvb_process_get(peer, step->id);
	else if (step->kind == NVB_THING_FILE)
		thing = nvb_file_get(peer, step->id);
	else
		thing = nvb_pin_get(peer, step->id);
	/* All three lie at the same place in an item. */
	if (thing)
		container_of(thing, struct item, file)->references++;
}

static void put_thing(struct player *player, struct nvb_peer *peer, struct item *item)
{
	item->references--;
	if (item->kind == NVB_THING_PROCESS)
		nvb_process_put(peer, &item->process, &player->garbage);
	else if (item->kind == NVB_THING_FILE)
		nvb_file_put(&item->file, &player->garbage);
	else
		nvb_pin_put(peer, &item->pin, &player->garbage);
}

static bool use_thing(struct player *player, struct nvb_peer *peer, const struct nvb_step *step)
{
	struct item *item = find_item(player, step->ref, step->kind, step->id);

	if (!item)
		return false;
	if (step->type == NVB_STEP_PUT && item->references) {
		put_thing(player, peer, item);
	} else if (step->type == NVB_STEP_HOLD && step->kind == NVB_THING_PROCESS) {
		item->references++;
		nvb_process_hold(peer, &item->process);
	} else if (step->type == NVB_STEP_EVENT && step->kind == NVB_THING_FILE &&
		   step->size == NVB_EVENT_SIZE) {
		nvb_file_post_event(&item->file, player->reader->payload);
	} else {
		return impossible(player, "what it names does not allow it");
	}
	return true;
}

static bool play_thing(struct player *player, const struct nvb_step *step)
{
	static int (*const remove[])(struct nvb_peer *peer, u32 id, struct nvb_garbage *garbage) = {
		[NVB_THING_PROCESS]	= nvb_process_remove,
		[NVB_THING_FILE]	= nvb_file_remove,
		[NVB_THING_PIN]		= nvb_pin_remove,
	};
	struct nvb_peer *peer = peer_of(player, step->ref);

	if (!peer)
		return false;
	if (step->kind >= NVB_THING_COUNT)
		return impossible(player, "its kind is unknown");
	if (step->type == NVB_STEP_ADD)
		return add_thing(player, peer, step);
	if (step->type == NVB_STEP_GET)
		get_thing(peer, step);
	else if (step->type == NVB_STEP_REMOVE)
		remove[step->kind](peer, step->id, &player->garbage);
	else
		return use_thing(player, peer, step);
	return true;
}

static bool play_request(struct player *player, const struct nvb_step *step)
{
	struct nvb_peer *peer = peer_of(player, step->ref);
	struct item *item;
	void *request;

	if (!peer)
		return false;
	item = add_item(player, player->reader->number, ITEM_CALL, 0, 2 * step->size);
	if (!item)
		return false;
	request = memcpy(item + 1, player->reader->payload, step->size);
	item->call = (struct nvb_call){
		.peer = peer,
		.garbage = &player->garbage,
		.process_id = step->process,
		.file_id = step->id,
		.number = lower_32_bits(step->arg),
		.argument_size = upper_32_bits(step->arg),
		.request = request,
		.size = step->size,
		.data = request + step->size,
		.base = step->extra,
	};
	slab.fail_in = step->result;
	if (nvb_prepare(&item->call) == NVB_WAIT)
		remove_item(player, item);
	slab.fail_in = 0;
	return true;
}

/* A call that was not forwarded has no NVB_STEP_RETURN. */
static bool play_completion(struct player *player, const struct nvb_step *step)
{
	struct item *item = find_item(player, step->ref, ITEM_CALL, 0);
	struct nvb_call *call;

	if (!item)
		return false;
	call = &item->call;
	if ((step->type == NVB_STEP_RETURN) != (call->verdict == NVB_FORWARD))
		return impossible(player, "it does not suit the call's verdict");
	if (step->type == NVB_STEP_RETURN) {
		if (step->size != call->size || (step->kind && !nvb_call_ready(call)))
			return impossible(player, "the driver was not given that call");
		memcpy(call->data, player->reader->payload, call->size);
		call->called = step->kind;
		call->result = step->result;
	}
	nvb_complete(call);
	player->playback->calls++;
	player->playback->refusals += call->verdict == NVB_REFUSE;
	remove_item(player, item);
	return true;
}

static bool play_verdict(struct player *player, const struct nvb_step *step)
{
	return impossible(player, "no request comes before it");
}

static bool (*const players[NVB_STEP_TYPE_COUNT])(struct player *, const struct nvb_step *) = {
	[NVB_STEP_SETTINGS]	= play_settings,
	[NVB_STEP_LIMIT]	= play_limit,
	[NVB_STEP_CHARGE]	= play_charge,
	[NVB_STEP_UNCHARGE]	= play_uncharge,
	[NVB_STEP_PEER]		= play_peer,
	[NVB_STEP_CLOSE]	= play_close,
	[NVB_STEP_ADD]		= play_thing,
	[NVB_STEP_GET]		= play_thing,
	[NVB_STEP_HOLD]		= play_thing,
	[NVB_STEP_PUT]		= play_thing,
	[NVB_STEP_REMOVE]	= play_thing,
	[NVB_STEP_EVENT]	= play_thing,
	[NVB_STEP_REQUEST]	= play_request,
	[NVB_STEP_VERDICT]	= play_verdict,
	[NVB_STEP_RETURN]	= play_completion,
	[NVB_STEP_REPLY]	= play_completion,
};

/* A recording may end with calls in flight, and with anything still held. */
static void clear_up(struct player *player)
{
	struct rb_node *node;

	nvb_journal_stop(&player->state, &player->journal);
	for (node = rb_first(&player->items); node; node = rb_next(node)) {
		struct item *item = rb_entry(node, struct item, node);

		if (item->kind == ITEM_CALL)
			nvb_complete(&item->call);
		else if (item->kind == ITEM_PEER)
			nvb_peer_close(&item->peer, &player->garbage);
		while (item->references)
			put_thing(player, peer_of(player, item->ref), item);
	}
	dispose(player);
	while (!RB_EMPTY_ROOT(&player->items))
		remove_item(player, rb_entry(player->items.rb_node, struct item, node));
}

bool play(struct reader *reader, struct playback *playback)
{
	struct player player = {
		.reader = reader,
		.playback = playback,
		.journal.write = check_step,
	};

	*playback = (struct playback){};
	nvb_state_init(&player.state);
	nvb_garbage_init(&player.garbage);
	while (advance(&player)) {
		/* The reader's own changes as the core takes further steps. */
		struct nvb_step step = reader->step;

		if (players[step.type](&player, &step) && player.unchecked)
			impossible(&player, "the core takes no such step");
		dispose(&player);
	}
	clear_up(&player);
	return !reader->error[0];
}
