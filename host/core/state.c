// SPDX-License-Identifier: GPL-2.0
/* A VM's limits, and the processes, files and pins of its connections. */
#include <linux/slab.h>

#include "../../common/protocol.h"
#include "journal.h"

/* Where the driver's own client handles start, so that ours look familiar. */
#define FIRST_HANDLE	0xc1d00000

/* The caller knows better what suits those that have none here. */
static const long default_limits[NVB_RES_COUNT] = {
	[NVB_RES_CONNECTIONS]	= 64,
	[NVB_RES_PROCESSES]	= 1024,
	[NVB_RES_THREADS]	= 4096,
	[NVB_RES_FILES]		= 65536,
	[NVB_RES_EXTENTS]	= 65536,
	[NVB_RES_PINS]		= 65536,
	[NVB_RES_CLIENTS]	= 4096,
	[NVB_RES_OBJECTS]	= 262144,
	[NVB_RES_CHANNELS]	= 1024,
	[NVB_RES_MAPPINGS]	= 65536,
	[NVB_RES_OS_EVENTS]	= 8192,
	[NVB_RES_QUEUED_EVENTS]	= 65536,
};

long nvb_default_limit(enum nvb_resource resource)
{
	return default_limits[resource] ?: NVB_NO_LIMIT;
}

void nvb_state_init(struct nvb_state *state)
{
	int i;

	memset(state, 0, sizeof(*state));
	mutex_init(&state->lock);
	state->caps = NVB_CAP_COMPUTE | NVB_CAP_UTILITY;
	state->last_handle = FIRST_HANDLE;
	for (i = 0; i < NVB_RES_COUNT; i++)
		state->limit[i] = nvb_default_limit(i);
}

/* A VM that holds more keeps it, and gets nothing new until it is below @limit. */
void nvb_set_limit(struct nvb_state *state, enum nvb_resource resource, long limit)
{
	mutex_lock(&state->lock);
	WRITE_ONCE(state->limit[resource], limit);
	nvb_note(state, NULL, .type = NVB_STEP_LIMIT, .kind = resource, .arg = limit);
	mutex_unlock(&state->lock);
}

/* For a mapping of a UVM file, which makes managed memory with no call. */
bool nvb_managed_charge(struct nvb_state *state, u64 bytes)
{
	bool room;

	mutex_lock(&state->lock);
	room = nvb_charge_bytes(state, NVB_RES_MANAGED, NVB_NO_GPU, bytes);
	nvb_note(state, NULL, .type = NVB_STEP_CHARGE, .kind = NVB_RES_MANAGED, .arg = bytes,
		 .result = room);
	mutex_unlock(&state->lock);
	return room;
}

void nvb_managed_uncharge(struct nvb_state *state, u64 bytes)
{
	mutex_lock(&state->lock);
	nvb_uncharge_bytes(state, NVB_RES_MANAGED, NVB_NO_GPU, bytes);
	nvb_note(state, NULL, .type = NVB_STEP_UNCHARGE, .kind = NVB_RES_MANAGED, .arg = bytes);
	mutex_unlock(&state->lock);
}

/* Only for the resources that are counted, not those in bytes. */
bool nvb_charge(struct nvb_state *state, enum nvb_resource resource, long amount)
{
	long held = nvb_held(state, resource);

	do {
		if (amount < 0 || amount > READ_ONCE(state->limit[resource]) - held)
			return false;
	} while (!atomic_long_try_cmpxchg(&state->held[resource], &held, held + amount));
	return true;
}

void nvb_uncharge(struct nvb_state *state, enum nvb_resource resource, long amount)
{
	atomic_long_sub(amount, &state->held[resource]);
}

long nvb_held(const struct nvb_state *state, enum nvb_resource resource)
{
	return atomic_long_read(&state->held[resource]);
}

static int compare_key(const void *key, const struct rb_node *node)
{
	u32 a = *(const u32 *)key, b = rb_entry(node, struct nvb_entry, node)->key;

	return a < b ? -1 : a > b;
}

static int compare_nodes(struct rb_node *a, const struct rb_node *b)
{
	return compare_key(&rb_entry(a, struct nvb_entry, node)->key, b);
}

struct nvb_entry *nvb_entry_find(const struct rb_root *tree, u32 key)
{
	return rb_entry_safe(rb_find(&key, tree, compare_key), struct nvb_entry, node);
}

/* Returns false if the key is taken. */
bool nvb_entry_insert(struct rb_root *tree, struct nvb_entry *entry)
{
	RB_CLEAR_NODE(&entry->node);
	return !rb_find_add(&entry->node, tree, compare_nodes);
}

void nvb_entry_erase(struct rb_root *tree, struct nvb_entry *entry)
{
	if (!RB_EMPTY_NODE(&entry->node))
		rb_erase(&entry->node, tree);
	RB_CLEAR_NODE(&entry->node);
}

static enum nvb_thing thing_in(const struct nvb_peer *peer, const struct rb_root *tree)
{
	if (tree == &peer->processes)
		return NVB_THING_PROCESS;
	return tree == &peer->files ? NVB_THING_FILE : NVB_THING_PIN;
}

static void note(struct nvb_peer *peer, enum nvb_step_type type, enum nvb_thing thing, u32 id,
		 int result)
{
	nvb_note(peer->state, NULL, .type = type, .kind = thing, .ref = nvb_journal_peer(peer),
		 .id = id, .result = result);
}

/* Ids are positive, so that they can stand for descriptors, and are reused late. */
static u32 add_entry(struct nvb_peer *peer, struct rb_root *tree, struct nvb_entry *entry,
		     u32 arg, u32 extra)
{
	u64 ref;
	u32 id;

	mutex_lock(&peer->state->lock);
	ref = nvb_journaling(peer->state) ? nvb_journal_peer(peer) : 0;
	do {
		id = peer->last_id % (NVB_FOREIGN_FILE - 1) + 1;
		peer->last_id = id;
		entry->key = id;
	} while (!nvb_entry_insert(tree, entry));
	nvb_digest(peer->state, NVB_RECORD_THING, ref, id);
	nvb_note(peer->state, NULL, .type = NVB_STEP_ADD, .kind = thing_in(peer, tree), .ref = ref,
		 .id = id, .arg = arg, .extra = extra);
	mutex_unlock(&peer->state->lock);
	return id;
}

void nvb_garbage_init(struct nvb_garbage *garbage)
{
	INIT_LIST_HEAD(&garbage->mappings);
	INIT_LIST_HEAD(&garbage->files);
	INIT_LIST_HEAD(&garbage->pins);
	INIT_LIST_HEAD(&garbage->processes);
}

/* The caller has set the pids. Returns the new id. */
u32 nvb_process_add(struct nvb_peer *peer, struct nvb_process *process)
{
	process->refs = 1;
	return add_entry(peer, &peer->processes, &process->entry, process->guest_pid,
			 process->host_pid);
}

struct nvb_process *nvb_process_get(struct nvb_peer *peer, u32 id)
{
	struct nvb_process *process;

	mutex_lock(&peer->state->lock);
	process = nvb_find(&peer->processes, id, struct nvb_process);
	if (process)
		process->refs++;
	note(peer, NVB_STEP_GET, NVB_THING_PROCESS, id, process ? 0 : -EBADF);
	mutex_unlock(&peer->state->lock);
	return process;
}

/* Takes one more reference. */
void nvb_process_hold(struct nvb_peer *peer, struct nvb_process *process)
{
	mutex_lock(&peer->state->lock);
	process->refs++;
	note(peer, NVB_STEP_HOLD, NVB_THING_PROCESS, process->entry.key, 0);
	mutex_unlock(&peer->state->lock);
}

void __nvb_process_put(struct nvb_process *process, struct nvb_garbage *garbage)
{
	if (!--process->refs)
		list_add_tail(&process->garbage, &garbage->processes);
}

void nvb_process_put(struct nvb_peer *peer, struct nvb_process *process,
		     struct nvb_garbage *garbage)
{
	mutex_lock(&peer->state->lock);
	__nvb_process_put(process, garbage);
	note(peer, NVB_STEP_PUT, NVB_THING_PROCESS, process->entry.key, 0);
	mutex_unlock(&peer->state->lock);
}

u32 nvb_file_add(struct nvb_peer *peer, struct nvb_file *file, u32 minor)
{
	*file = (struct nvb_file){ .refs = 1, .peer = peer, .minor = minor };
	INIT_LIST_HEAD(&file->clients);
	INIT_LIST_HEAD(&file->holds);
	INIT_LIST_HEAD(&file->os_events);
	return add_entry(peer, &peer->files, &file->entry, minor, 0);
}

struct nvb_file *nvb_file_get(struct nvb_peer *peer, u32 id)
{
	struct nvb_file *file;

	mutex_lock(&peer->state->lock);
	file = nvb_find(&peer->files, id, struct nvb_file);
	if (file)
		file->refs++;
	note(peer, NVB_STEP_GET, NVB_THING_FILE, id, file ? 0 : -EBADF);
	mutex_unlock(&peer->state->lock);
	return file;
}

/*
 * The driver frees a file's clients when it is closed, and then gives their
 * handles to others. So they are forgotten first, here.
 */
void __nvb_file_put(struct nvb_file *file, struct nvb_garbage *garbage)
{
	for (; file && !--file->refs; file = file->control) {
		struct nvb_state *state = file->peer->state;
		struct nvb_os_event *event, *next_event;
		struct nvb_client *client, *next;

		list_for_each_entry_safe(event, next_event, &file->os_events, file_node)
			nvb_os_event_destroy(state, event);
		list_for_each_entry_safe(client, next, &file->clients, sibling)
			nvb_client_destroy(state, client, garbage);
		nvb_holds_drop(state, &file->holds, garbage);
		nvb_spans_drop(file, garbage);
		nvb_uncharge(state, NVB_RES_QUEUED_EVENTS,
			     file->events_queued - file->events_taken);
		list_add_tail(&file->garbage, &garbage->files);
	}
}

void nvb_file_put(struct nvb_file *file, struct nvb_garbage *garbage)
{
	struct nvb_state *state = file->peer->state;

	mutex_lock(&state->lock);
	__nvb_file_put(file, garbage);
	note(file->peer, NVB_STEP_PUT, NVB_THING_FILE, file->entry.key, 0);
	mutex_unlock(&state->lock);
}

/* Queues an event that the driver gave. Returns false if it had to be dropped. */
bool nvb_file_post_event(struct nvb_file *file, const void *event)
{
	bool room;

	mutex_lock(&file->peer->state->lock);
	room = file->refs && file->events &&
	       file->events_queued - file->events_taken < NVB_EVENT_QUEUE &&
	       nvb_charge(file->peer->state, NVB_RES_QUEUED_EVENTS, 1);
	if (room)
		memcpy(file->events[file->events_queued++ % NVB_EVENT_QUEUE], event,
		       NVB_EVENT_SIZE);
	if (file->refs)
		nvb_note(file->peer->state, event, .type = NVB_STEP_EVENT, .kind = NVB_THING_FILE,
			 .size = NVB_EVENT_SIZE, .ref = nvb_journal_peer(file->peer),
			 .id = file->entry.key, .result = room);
	mutex_unlock(&file->peer->state->lock);
	return room;
}

/* For a file that is garbage, and to which nobody posts events any more. */
void nvb_file_destroy(struct nvb_file *file)
{
	kfree(file->events);
}

u32 nvb_pin_add(struct nvb_peer *peer, struct nvb_pin *pin)
{
	pin->refs = 1;
	return add_entry(peer, &peer->pins, &pin->entry, 0, 0);
}

struct nvb_pin *nvb_pin_get(struct nvb_peer *peer, u32 id)
{
	struct nvb_pin *pin;

	mutex_lock(&peer->state->lock);
	pin = nvb_find(&peer->pins, id, struct nvb_pin);
	if (pin)
		pin->refs++;
	note(peer, NVB_STEP_GET, NVB_THING_PIN, id, pin ? 0 : -EBADF);
	mutex_unlock(&peer->state->lock);
	return pin;
}

void __nvb_pin_put(struct nvb_pin *pin, struct nvb_garbage *garbage)
{
	if (!--pin->refs)
		list_add_tail(&pin->garbage, &garbage->pins);
}

void nvb_pin_put(struct nvb_peer *peer, struct nvb_pin *pin, struct nvb_garbage *garbage)
{
	mutex_lock(&peer->state->lock);
	__nvb_pin_put(pin, garbage);
	note(peer, NVB_STEP_PUT, NVB_THING_PIN, pin->entry.key, 0);
	mutex_unlock(&peer->state->lock);
}

/* Takes an entry out of one of @peer's trees, with the tree's reference. */
static void drop_entry(struct nvb_peer *peer, struct rb_root *tree, struct nvb_entry *entry,
		       struct nvb_garbage *garbage)
{
	nvb_entry_erase(tree, entry);
	if (nvb_journaling(peer->state))
		nvb_digest(peer->state, NVB_RECORD_THING, nvb_journal_peer(peer), entry->key);
	if (tree == &peer->processes)
		__nvb_process_put(container_of(entry, struct nvb_process, entry), garbage);
	else if (tree == &peer->files)
		__nvb_file_put(container_of(entry, struct nvb_file, entry), garbage);
	else
		__nvb_pin_put(container_of(entry, struct nvb_pin, entry), garbage);
}

static int remove_id(struct nvb_peer *peer, struct rb_root *tree, u32 id,
		     struct nvb_garbage *garbage)
{
	struct nvb_entry *entry;

	mutex_lock(&peer->state->lock);
	entry = nvb_entry_find(tree, id);
	if (entry)
		drop_entry(peer, tree, entry, garbage);
	note(peer, NVB_STEP_REMOVE, thing_in(peer, tree), id, entry ? 0 : -EBADF);
	mutex_unlock(&peer->state->lock);
	return entry ? 0 : -EBADF;
}

int nvb_process_remove(struct nvb_peer *peer, u32 id, struct nvb_garbage *garbage)
{
	return remove_id(peer, &peer->processes, id, garbage);
}

int nvb_file_remove(struct nvb_peer *peer, u32 id, struct nvb_garbage *garbage)
{
	return remove_id(peer, &peer->files, id, garbage);
}

int nvb_pin_remove(struct nvb_peer *peer, u32 id, struct nvb_garbage *garbage)
{
	return remove_id(peer, &peer->pins, id, garbage);
}

void nvb_peer_init(struct nvb_peer *peer, struct nvb_state *state)
{
	*peer = (struct nvb_peer){ .state = state };
}

/* Removes all that the peer has. */
void nvb_peer_close(struct nvb_peer *peer, struct nvb_garbage *garbage)
{
	struct rb_root *trees[] = { &peer->files, &peer->pins, &peer->processes };
	unsigned int i;

	mutex_lock(&peer->state->lock);
	for (i = 0; i < ARRAY_SIZE(trees); i++)
		while (!RB_EMPTY_ROOT(trees[i]))
			drop_entry(peer, trees[i],
				   rb_entry(trees[i]->rb_node, struct nvb_entry, node), garbage);
	nvb_note(peer->state, NULL, .type = NVB_STEP_CLOSE, .ref = nvb_journal_peer(peer));
	mutex_unlock(&peer->state->lock);
}
