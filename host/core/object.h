/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The driver's clients and their trees of objects, with the mappings and the
 * pins that depend on each. The caller holds the state's lock.
 */
#ifndef NVB_CORE_OBJECT_H
#define NVB_CORE_OBJECT_H

#include "quota.h"

/* A client handle as a guest knows it, and as the driver does. */
struct nvb_virtual { u32 value; };
struct nvb_real { u32 value; };

struct nvb_object {
	struct nvb_entry entry;		/* in its client, by the driver's handle */
	struct nvb_object *parent;
	struct list_head children, sibling;
	u32 class;			/* 0 for memory that was made without one */
	u16 flags;			/* of its class's rule */
	u8 gpu;				/* or NVB_NO_GPU */
	struct nvb_debit *debit;	/* of the memory that was allocated with it */
	struct list_head mappings;	/* of it */
	struct list_head contexts;	/* mappings that name it as their device */
	struct list_head holds;
};

struct nvb_client {
	struct nvb_entry entry;		/* in the state, by virtual handle */
	struct nvb_real real;
	bool live;			/* calls may name it */
	bool busy;			/* see nvb_call.exclusive */
	unsigned int users;		/* calls in flight that name it */
	unsigned int controls;		/* those of them that are its own controls */
	bool sealed;			/* new controls wait; implies @busy */
	struct nvb_file *file;		/* its owner */
	struct list_head sibling;
	struct nvb_process *process;
	struct nvb_object root;		/* the client itself */
	struct rb_root objects;		/* all the others */
	struct rb_root os_events;
};

/* A CPU mapping, as the driver has recorded it. */
struct nvb_mapping {
	struct list_head object_node;	/* also its place in the garbage */
	struct list_head context_node;
	struct list_head revoke_node;	/* in the call that is about to end it */
	u32 process_id;			/* who made it */
	u8 gpu;
	long bar_bytes;			/* charged on that GPU */
	u64 token;			/* the guest's key for it */
	u64 address;			/* the driver's key: a physical address */
	struct nvb_extent *extent;	/* the caller's; the core only carries it */
};

/* An entry in the driver's list of OS events, which the whole host shares. */
struct nvb_os_event {
	struct nvb_entry entry;		/* in its client, by the guest's key */
	struct nvb_client *client;	/* NULL until it is linked */
	struct list_head file_node;	/* in the file that receives it */
};

/* A reference to a pin or to a debit, from whatever keeps that memory in use. */
struct nvb_hold {
	struct list_head node;
	struct nvb_pin *pin;
	struct nvb_debit *debit;
};

static inline struct nvb_virtual nvb_client_handle(const struct nvb_client *client)
{
	return (struct nvb_virtual){ client->entry.key };
}

/*
 * A client is also an object, under its own handle. Exchanging its two handles
 * translates that one, and keeps any other from being mistaken for it. The same
 * exchange translates back.
 */
static inline u32 nvb_object_handle(const struct nvb_client *client, u32 handle)
{
	if (handle == nvb_client_handle(client).value)
		return client->real.value;
	return handle == client->real.value ? nvb_client_handle(client).value : handle;
}

void *nvb_record_create(struct nvb_state *state, enum nvb_resource resource, size_t size);

struct nvb_client *nvb_client_create(struct nvb_state *state, struct nvb_file *file,
				     struct nvb_process *process);
struct nvb_client *nvb_client_find(struct nvb_peer *peer, struct nvb_virtual handle);
void nvb_client_destroy(struct nvb_state *state, struct nvb_client *client,
			struct nvb_garbage *garbage);

struct nvb_object *nvb_object_create(struct nvb_state *state, u32 class, u16 flags);
struct nvb_object *nvb_object_find(struct nvb_client *client, u32 handle);
void nvb_object_link(struct nvb_state *state, struct nvb_client *client, u32 parent,
		     struct nvb_object *object, u32 handle, struct nvb_garbage *garbage);
void nvb_object_discard(struct nvb_state *state, struct nvb_object *object,
			struct nvb_garbage *garbage);
void nvb_object_destroy(struct nvb_state *state, struct nvb_client *client,
			struct nvb_object *top, struct nvb_garbage *garbage);
void nvb_object_list_mappings(struct nvb_object *top, struct list_head *list);

struct nvb_mapping *nvb_mapping_create(struct nvb_state *state);
void nvb_mapping_destroy(struct nvb_state *state, struct nvb_mapping *mapping,
			 struct nvb_garbage *garbage);
void nvb_mapping_free(struct nvb_mapping *mapping);

struct nvb_os_event *nvb_os_event_create(struct nvb_state *state);
void nvb_os_event_link(struct nvb_state *state, struct nvb_client *client, u32 key,
		       struct nvb_os_event *event, struct nvb_file *file);
void nvb_os_event_destroy(struct nvb_state *state, struct nvb_os_event *event);
void nvb_os_event_forget(struct nvb_state *state, struct nvb_client *client, u32 key);

bool nvb_hold_add(struct nvb_state *state, struct list_head *holds, struct nvb_pin *pin,
		  struct nvb_debit *debit);
bool nvb_holds_copy(struct nvb_state *state, struct list_head *to, const struct list_head *from);
void nvb_holds_drop(struct nvb_state *state, struct list_head *holds,
		    struct nvb_garbage *garbage);

#endif /* NVB_CORE_OBJECT_H */
