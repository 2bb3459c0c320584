/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the policy core knows of a VM: its connections, and their processes,
 * files and pins.
 *
 * The core does no I/O, and reads no clock and no current. So it releases
 * nothing outside itself either: what has died is handed back as garbage, for
 * the caller to dispose of.
 *
 * One mutex, nvb_state.lock, guards all that is reachable from a state unless a
 * comment says otherwise. The functions declared here take it themselves.
 */
#ifndef NVB_CORE_STATE_H
#define NVB_CORE_STATE_H

#include <linux/atomic.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/rbtree.h>

#include "../../common/profile.h"

#define NVB_EVENT_QUEUE		256
#define NVB_EVENT_SIZE		16

#define NVB_MAX_GPUS		32	/* the driver's own limit */
#define NVB_NO_GPU		NVB_MAX_GPUS

#define NVB_NO_LIMIT		LONG_MAX
#define NVB_MAX_BYTES		(1L << 48)	/* in one charge */

enum nvb_resource {
	/* The caller charges these, with no lock. No verdict depends on them. */
	NVB_RES_CONNECTIONS,
	NVB_RES_PROCESSES,
	NVB_RES_THREADS,	/* beyond the first of each process */
	NVB_RES_FILES,
	NVB_RES_EXTENTS,
	NVB_RES_PINS,
	NVB_RES_PINNED_PAGES,
	/* The core charges the rest, under its lock. */
	NVB_RES_CLIENTS,
	NVB_RES_OBJECTS,	/* and what keeps their memory in use */
	NVB_RES_CHANNELS,	/* and groups of them */
	NVB_RES_MAPPINGS,
	NVB_RES_OS_EVENTS,
	NVB_RES_QUEUED_EVENTS,
	/* In bytes. The limits of the first two hold for each GPU. */
	NVB_RES_VIDEO,
	NVB_RES_BAR,
	NVB_RES_SYSTEM,
	NVB_RES_MANAGED,
	NVB_RES_COUNT
};

/* What the driver calls one of a VM's GPUs. */
struct nvb_gpu_names {
	u32 id, instance;
	u8 uuid[NVB_UUID_SIZE];
};

/* A member of a tree that is keyed by a handle or an id. */
struct nvb_entry {
	struct rb_node node;
	u32 key;
};

struct nvb_state {
	struct mutex lock;	/* see the top of this file */
	/* Fixed before the first connection: */
	const struct nvb_profile *profile;
	char driver_version[sizeof(struct nvb_version)];
	bool identity;		/* guests see the driver's client handles */
	bool listed_only;	/* firmware controls must be in the profile */
	u8 caps;		/* NVB_CAP_* */
	u8 nr_gpus;
	struct nvb_gpu_names gpus[NVB_MAX_GPUS];	/* by the guest's minor */

	struct rb_root clients;	/* by virtual handle */
	u32 last_handle;
	u64 last_token;
	unsigned long generation;	/* moves when a waiting call may go on */
	struct {
		long video, bar;
	} use[NVB_NO_GPU + 1];
	struct nvb_journal *journal;	/* while the VM is being recorded */
	u64 steps;			/* that its journals have had */

	/* These may be read with no lock. */
	atomic_long_t held[NVB_RES_COUNT];
	long limit[NVB_RES_COUNT];
};

/* One connection's share of the state. It can name nothing of another's. */
struct nvb_peer {
	struct nvb_state *state;
	struct rb_root processes, files, pins;
	u32 last_id;
	u64 step;		/* see nvb_journal_peer() */
};

/*
 * The next three are allocated and charged by the caller. Each has a reference
 * for its place in the peer's tree, and becomes garbage with its last one.
 */

/* Its clients refer to it, since the driver knows them by its worker's pid. */
struct nvb_process {
	struct nvb_entry entry;
	unsigned long refs;
	u32 guest_pid, host_pid;
	struct list_head garbage;
};

struct nvb_file {
	struct nvb_entry entry;
	unsigned long refs;
	struct nvb_peer *peer;
	u32 minor;
	bool busy;			/* see nvb_call.exclusive */
	bool spent;			/* it has served for a mapping or an export */
	struct nvb_file *control;	/* it acts as this file, and refers to it */
	struct list_head clients;
	struct list_head holds;		/* of exported memory */
	struct rb_root spans;		/* see uvm.c */
	struct list_head os_events;	/* that it receives */
	u8 (*events)[NVB_EVENT_SIZE];	/* NVB_EVENT_QUEUE of them, once armed */
	u32 events_queued, events_taken;
	struct list_head garbage;
};

/* Guest pages that the driver may have pinned. */
struct nvb_pin {
	struct nvb_entry entry;
	unsigned long refs;
	struct list_head garbage;
};

/* To be disposed of in this order. */
struct nvb_garbage {
	struct list_head mappings;	/* revoke, then nvb_mapping_free() */
	struct list_head files;		/* close, after nvb_file_destroy() */
	struct list_head pins;		/* once those closes have finished */
	struct list_head processes;
};

void nvb_state_init(struct nvb_state *state);
bool nvb_charge(struct nvb_state *state, enum nvb_resource resource, long amount);
void nvb_uncharge(struct nvb_state *state, enum nvb_resource resource, long amount);
long nvb_held(const struct nvb_state *state, enum nvb_resource resource);
long nvb_default_limit(enum nvb_resource resource);
void nvb_set_limit(struct nvb_state *state, enum nvb_resource resource, long limit);
bool nvb_managed_charge(struct nvb_state *state, u64 bytes);
void nvb_managed_uncharge(struct nvb_state *state, u64 bytes);

void nvb_garbage_init(struct nvb_garbage *garbage);
void nvb_peer_init(struct nvb_peer *peer, struct nvb_state *state);
void nvb_peer_close(struct nvb_peer *peer, struct nvb_garbage *garbage);

u32 nvb_process_add(struct nvb_peer *peer, struct nvb_process *process);
struct nvb_process *nvb_process_get(struct nvb_peer *peer, u32 id);
void nvb_process_hold(struct nvb_peer *peer, struct nvb_process *process);
void nvb_process_put(struct nvb_peer *peer, struct nvb_process *process,
		     struct nvb_garbage *garbage);
int nvb_process_remove(struct nvb_peer *peer, u32 id, struct nvb_garbage *garbage);

u32 nvb_file_add(struct nvb_peer *peer, struct nvb_file *file, u32 minor);
struct nvb_file *nvb_file_get(struct nvb_peer *peer, u32 id);
void nvb_file_put(struct nvb_file *file, struct nvb_garbage *garbage);
int nvb_file_remove(struct nvb_peer *peer, u32 id, struct nvb_garbage *garbage);
bool nvb_file_post_event(struct nvb_file *file, const void *event);
void nvb_file_destroy(struct nvb_file *file);

u32 nvb_pin_add(struct nvb_peer *peer, struct nvb_pin *pin);
struct nvb_pin *nvb_pin_get(struct nvb_peer *peer, u32 id);
void nvb_pin_put(struct nvb_peer *peer, struct nvb_pin *pin, struct nvb_garbage *garbage);
int nvb_pin_remove(struct nvb_peer *peer, u32 id, struct nvb_garbage *garbage);

/* For the rest of the core, which holds the lock. */
struct nvb_entry *nvb_entry_find(const struct rb_root *tree, u32 key);
bool nvb_entry_insert(struct rb_root *tree, struct nvb_entry *entry);
void nvb_entry_erase(struct rb_root *tree, struct nvb_entry *entry);
void __nvb_process_put(struct nvb_process *process, struct nvb_garbage *garbage);
void __nvb_file_put(struct nvb_file *file, struct nvb_garbage *garbage);
void __nvb_pin_put(struct nvb_pin *pin, struct nvb_garbage *garbage);
void nvb_spans_drop(struct nvb_file *file, struct nvb_garbage *garbage);

#define nvb_find(tree, key, type) \
	rb_entry_safe((struct rb_node *)nvb_entry_find(tree, key), type, entry.node)

#endif /* NVB_CORE_STATE_H */
