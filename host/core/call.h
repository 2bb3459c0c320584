/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The policy core's two steps around a driver call.
 *
 *	verdict = nvb_prepare(call);
 *	NVB_WAIT:    wait until the state's generation is not call->generation,
 *		     and prepare again. The call holds nothing.
 *	NVB_FORWARD: wait for nvb_call_ready(); revoke call->revoke; fill in
 *		     call->fds and call->pin; give call->data to the driver.
 *	nvb_complete(call);		after any verdict but NVB_WAIT
 *
 * No lock is held in between, but all that the call names stays in place.
 */
#ifndef NVB_CORE_CALL_H
#define NVB_CORE_CALL_H

#include "../../common/walk.h"
#include "object.h"

/* The most that a structure names is 64, in FIFO_DISABLE_CHANNELS. */
#define NVB_MAX_CALL_CLIENTS	68

enum nvb_verdict {
	NVB_FORWARD,
	NVB_ANSWER,		/* the core answers it */
	NVB_REFUSE,
	NVB_WAIT,
};

struct nvb_call {
	/* Set before nvb_prepare(). */
	struct nvb_peer *peer;
	struct nvb_garbage *garbage;
	u32 process_id, file_id;
	u32 number, argument_size;
	const void *request;	/* the guest's payload, in the host's own memory */
	u32 size;
	void *data;		/* @size bytes: for the driver, then for the guest */
	u64 base;		/* the address at which the driver will see @data */

	/* Set by nvb_prepare(). */
	struct_group(prepared,
		enum nvb_verdict verdict;
		const char *reason;		/* for a refusal */
		unsigned long generation;
		struct nvb_walk walk;
		struct nvb_process *process;
		struct nvb_file *file;
		/* Where in @data a descriptor of each file is to be written. */
		struct {
			struct nvb_file *file;
			u32 offset;
		} fds[NVB_MAX_FDS];
		unsigned int nr_fds;
		/* Likewise for the address of @pin_size bytes of pinned pages. */
		struct nvb_pin *pin;
		u32 pin_offset;
		u64 pin_size;
		struct list_head revoke;	/* of nvb_mapping.revoke_node */
		bool starts_events;		/* if it succeeds */
		bool takes_event;

		/* Set by the caller if it forwards; then the reply's. */
		bool called;			/* the driver was entered */
		int result;			/* 0 or a negative errno */
		bool took_event;

		/* Set by nvb_complete(): the first client that it named or made, if any. */
		struct nvb_virtual handle;
		struct nvb_real real;

		/* The core's own. */
		u64 step;			/* nvb_state.steps, at its request */
		const struct nvb_handler_ops *handler;
		const struct nvb_part *handled;	/* the part that named it */
		u32 status;			/* for a refusal */
		struct nvb_client *owner;
		struct nvb_client *clients[NVB_MAX_CALL_CLIENTS];
		unsigned int nr_clients;
		/*
		 * A call that changes the trees has the clients and the files
		 * that it names to itself, among such calls. So they complete
		 * in the order in which the driver ran them.
		 */
		bool exclusive;
		bool frees_owner;
		bool seals_owner;		/* it makes an opaque object */
		bool is_control;		/* counted in owner->controls */
		struct nvb_client *new_client;
		struct list_head new_objects;
		struct list_head new_holds;
		struct list_head new_spans;
		struct nvb_debit *debit;
		u8 gpu;				/* that it names by its instance */
		bool names_stranger;		/* the driver's reply is about another GPU */
		struct nvb_os_event *new_os_event;
		struct nvb_object *object, *context;
		struct nvb_mapping *mapping, *new_mapping;
		struct nvb_file *map_file;
		u64 map_size;
	);
};

bool nvb_core_accepts(const struct nvb_profile *profile);
enum nvb_verdict nvb_prepare(struct nvb_call *call);
bool nvb_call_ready(const struct nvb_call *call);
bool nvb_call_succeeded(const struct nvb_call *call);
u32 nvb_get_status(const struct nvb_call *call);
u64 nvb_call_mapped(const struct nvb_call *call);
void nvb_complete(struct nvb_call *call);

#endif /* NVB_CORE_CALL_H */
