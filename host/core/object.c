// SPDX-License-Identifier: GPL-2.0
/*
 * The driver's clients and their trees of objects, with the mappings and the
 * pins that depend on each.
 *
 * Records are made and charged before the driver is called, and only linked
 * after it, so that nothing can fail once the driver has acted.
 */
#include <linux/slab.h>

#include "journal.h"

/* Charges one of @resource, and allocates its record. */
void *nvb_record_create(struct nvb_state *state, enum nvb_resource resource, size_t size)
{
	void *record;

	if (!nvb_charge(state, resource, 1))
		return NULL;
	record = nvb_zalloc(state, size);
	if (!record)
		nvb_uncharge(state, resource, 1);
	return record;
}

static void release(struct nvb_state *state, enum nvb_resource resource, void *record)
{
	kfree(record);
	nvb_uncharge(state, resource, 1);
}

bool nvb_hold_add(struct nvb_state *state, struct list_head *holds, struct nvb_pin *pin,
		  struct nvb_debit *debit)
{
	struct nvb_hold *hold;

	if (!pin && !debit)
		return true;
	hold = nvb_record_create(state, NVB_RES_OBJECTS, sizeof(*hold));
	if (!hold)
		return false;
	hold->pin = pin;
	hold->debit = debit;
	if (pin)
		pin->refs++;
	if (debit)
		debit->refs++;
	list_add_tail(&hold->node, holds);
	return true;
}

bool nvb_holds_copy(struct nvb_state *state, struct list_head *to, const struct list_head *from)
{
	const struct nvb_hold *hold;

	list_for_each_entry(hold, from, node)
		if (!nvb_hold_add(state, to, hold->pin, hold->debit))
			return false;
	return true;
}

void nvb_holds_drop(struct nvb_state *state, struct list_head *holds, struct nvb_garbage *garbage)
{
	struct nvb_hold *hold, *next;

	list_for_each_entry_safe(hold, next, holds, node) {
		if (hold->pin)
			__nvb_pin_put(hold->pin, garbage);
		nvb_debit_put(state, hold->debit);
		release(state, NVB_RES_OBJECTS, hold);
	}
	INIT_LIST_HEAD(holds);
}

struct nvb_mapping *nvb_mapping_create(struct nvb_state *state)
{
	struct nvb_mapping *mapping = nvb_record_create(state, NVB_RES_MAPPINGS, sizeof(*mapping));

	if (mapping) {
		INIT_LIST_HEAD(&mapping->object_node);
		INIT_LIST_HEAD(&mapping->context_node);
		INIT_LIST_HEAD(&mapping->revoke_node);
	}
	return mapping;
}

void nvb_mapping_destroy(struct nvb_state *state, struct nvb_mapping *mapping,
			 struct nvb_garbage *garbage)
{
	if (mapping->process_id)
		nvb_digest(state, NVB_RECORD_MAPPING, mapping->token, mapping->address);
	nvb_uncharge(state, NVB_RES_MAPPINGS, 1);
	nvb_uncharge_bytes(state, NVB_RES_BAR, mapping->gpu, mapping->bar_bytes);
	list_del(&mapping->context_node);
	list_del(&mapping->revoke_node);
	list_move_tail(&mapping->object_node, &garbage->mappings);
}

/* For a mapping that is garbage. It needs no lock. */
void nvb_mapping_free(struct nvb_mapping *mapping)
{
	list_del(&mapping->object_node);
	kfree(mapping);
}

struct nvb_os_event *nvb_os_event_create(struct nvb_state *state)
{
	return nvb_record_create(state, NVB_RES_OS_EVENTS, sizeof(struct nvb_os_event));
}

void nvb_os_event_destroy(struct nvb_state *state, struct nvb_os_event *event)
{
	if (event->client) {
		nvb_digest(state, NVB_RECORD_OS_EVENT, event->client->real.value, event->entry.key);
		nvb_entry_erase(&event->client->os_events, &event->entry);
		list_del(&event->file_node);
	}
	release(state, NVB_RES_OS_EVENTS, event);
}

void nvb_os_event_forget(struct nvb_state *state, struct nvb_client *client, u32 key)
{
	struct nvb_os_event *event = nvb_find(&client->os_events, key, struct nvb_os_event);

	if (event)
		nvb_os_event_destroy(state, event);
}

/* Records that the driver has listed @key for @client, and sends its events to @file. */
void nvb_os_event_link(struct nvb_state *state, struct nvb_client *client, u32 key,
		       struct nvb_os_event *event, struct nvb_file *file)
{
	/* The driver refuses a pair that it has, so any record of this one is stale. */
	nvb_os_event_forget(state, client, key);
	event->client = client;
	event->entry.key = key;
	nvb_digest(state, NVB_RECORD_OS_EVENT, client->real.value, key);
	nvb_entry_insert(&client->os_events, &event->entry);
	list_add_tail(&event->file_node, &file->os_events);
}

static void object_init(struct nvb_object *object)
{
	object->gpu = NVB_NO_GPU;
	INIT_LIST_HEAD(&object->children);
	INIT_LIST_HEAD(&object->sibling);
	INIT_LIST_HEAD(&object->mappings);
	INIT_LIST_HEAD(&object->contexts);
	INIT_LIST_HEAD(&object->holds);
}

struct nvb_object *nvb_object_create(struct nvb_state *state, u32 class, u16 flags)
{
	struct nvb_object *object = nvb_record_create(state, NVB_RES_OBJECTS, sizeof(*object));

	if (object) {
		object_init(object);
		object->class = class;
		object->flags = flags;
	}
	return object;
}

/* @handle is the driver's. */
struct nvb_object *nvb_object_find(struct nvb_client *client, u32 handle)
{
	if (handle == client->real.value)
		return &client->root;
	return nvb_find(&client->objects, handle, struct nvb_object);
}

static void drop_dependants(struct nvb_state *state, struct nvb_object *object,
			    struct nvb_garbage *garbage)
{
	struct nvb_mapping *mapping, *next;

	list_for_each_entry_safe(mapping, next, &object->mappings, object_node)
		nvb_mapping_destroy(state, mapping, garbage);
	list_for_each_entry_safe(mapping, next, &object->contexts, context_node)
		nvb_mapping_destroy(state, mapping, garbage);
	nvb_holds_drop(state, &object->holds, garbage);
}

/* Frees an object that has no children and is in no client's tree. */
void nvb_object_discard(struct nvb_state *state, struct nvb_object *object,
			struct nvb_garbage *garbage)
{
	drop_dependants(state, object, garbage);
	nvb_debit_put(state, object->debit);
	list_del(&object->sibling);
	release(state, NVB_RES_OBJECTS, object);
}

/* A guest chooses how deep its tree is, so the walks are loops: children first. */
static struct nvb_object *first_leaf(struct nvb_object *object)
{
	while (!list_empty(&object->children))
		object = list_first_entry(&object->children, struct nvb_object, sibling);
	return object;
}

static struct nvb_object *next_below(struct nvb_object *top, struct nvb_object *object)
{
	if (object == top)
		return NULL;
	if (list_is_last(&object->sibling, &object->parent->children))
		return object->parent;
	return first_leaf(list_next_entry(object, sibling));
}

static void digest_object(struct nvb_state *state, const struct nvb_client *client,
			  const struct nvb_object *object)
{
	nvb_digest(state, NVB_RECORD_OBJECT, nvb_pair(client->real.value, object->entry.key),
		   nvb_pair(object->parent->entry.key, object->class));
}

/* Frees @top and all below it. A client's root is emptied, and stays. */
void nvb_object_destroy(struct nvb_state *state, struct nvb_client *client,
			struct nvb_object *top, struct nvb_garbage *garbage)
{
	struct nvb_object *object, *next;

	for (object = first_leaf(top); object; object = next) {
		next = next_below(top, object);
		if (object == &client->root) {
			drop_dependants(state, object, garbage);
		} else {
			digest_object(state, client, object);
			nvb_entry_erase(&client->objects, &object->entry);
			nvb_object_discard(state, object, garbage);
		}
	}
}

/* Lists the mappings that the driver would drop along with @top. */
void nvb_object_list_mappings(struct nvb_object *top, struct list_head *list)
{
	struct nvb_mapping *mapping;
	struct nvb_object *object;

	for (object = first_leaf(top); object; object = next_below(top, object)) {
		list_for_each_entry(mapping, &object->mappings, object_node)
			list_move_tail(&mapping->revoke_node, list);
		list_for_each_entry(mapping, &object->contexts, context_node)
			list_move_tail(&mapping->revoke_node, list);
	}
}

/* Records that the driver has made @object, with @handle, under handle @parent. */
void nvb_object_link(struct nvb_state *state, struct nvb_client *client, u32 parent,
		     struct nvb_object *object, u32 handle, struct nvb_garbage *garbage)
{
	struct nvb_object *stale = nvb_find(&client->objects, handle, struct nvb_object);

	/* The driver frees some objects along with others that are not their parents. */
	if (stale)
		nvb_object_destroy(state, client, stale, garbage);
	object->parent = nvb_object_find(client, parent) ?: &client->root;
	if (object->gpu == NVB_NO_GPU)
		object->gpu = object->parent->gpu;
	list_move_tail(&object->sibling, &object->parent->children);
	object->entry.key = handle;
	nvb_entry_insert(&client->objects, &object->entry);
	digest_object(state, client, object);
}

/* The new client has no handle yet, and is not live. */
struct nvb_client *nvb_client_create(struct nvb_state *state, struct nvb_file *file,
				     struct nvb_process *process)
{
	struct nvb_client *client = nvb_record_create(state, NVB_RES_CLIENTS, sizeof(*client));

	if (client) {
		RB_CLEAR_NODE(&client->entry.node);
		object_init(&client->root);
		client->file = file;
		list_add_tail(&client->sibling, &file->clients);
		client->process = process;
		process->refs++;
	}
	return client;
}

struct nvb_client *nvb_client_find(struct nvb_peer *peer, struct nvb_virtual handle)
{
	struct nvb_client *client = nvb_find(&peer->state->clients, handle.value,
					     struct nvb_client);

	return client && client->live && client->file->peer == peer ? client : NULL;
}

void nvb_client_destroy(struct nvb_state *state, struct nvb_client *client,
			struct nvb_garbage *garbage)
{
	if (client->real.value)
		nvb_digest(state, NVB_RECORD_CLIENT, client->entry.key, client->real.value);
	nvb_entry_erase(&state->clients, &client->entry);
	nvb_object_destroy(state, client, &client->root, garbage);
	while (!RB_EMPTY_ROOT(&client->os_events))
		nvb_os_event_destroy(state, rb_entry(client->os_events.rb_node,
						     struct nvb_os_event, entry.node));
	list_del(&client->sibling);
	__nvb_process_put(client->process, garbage);
	release(state, NVB_RES_CLIENTS, client);
}
