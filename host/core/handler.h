/* SPDX-License-Identifier: GPL-2.0 */
/* What the files that prepare and complete a call share. All hold the lock. */
#ifndef NVB_CORE_HANDLER_H
#define NVB_CORE_HANDLER_H

#include "../../common/nvidia.h"
#include "journal.h"

#define ROLE(name)	BIT(NVB_ROLE_##name)

struct nvb_handler_ops {
	/* Runs on the translated call, and returns its verdict. */
	enum nvb_verdict (*prepare)(struct nvb_call *call);
	/* Runs unless the call was refused, before it is translated back. */
	void (*complete)(struct nvb_call *call);
	u16 words;		/* roles that it needs, of at least 4 bytes */
	u16 quads;		/* and of 8 */
	bool needs_owner;
	bool exclusive;		/* see nvb_call.exclusive */
	bool exclusive_file;	/* for the calling file too */
};

/* handles.c */
extern const struct nvb_handler_ops nvb_register_fd_ops, nvb_alloc_client_ops, nvb_alloc_ops,
	nvb_free_ops, nvb_free_object_ops, nvb_dup_ops, nvb_control_ops, nvb_import_ops;
enum nvb_verdict nvb_check_control(struct nvb_call *call);
enum nvb_verdict nvb_prepare_control(struct nvb_call *call);
enum nvb_verdict nvb_prepare_alloc(struct nvb_call *call);
void nvb_record_alloc(struct nvb_call *call);

/* memory.c */
extern const struct nvb_handler_ops nvb_map_ops, nvb_alloc_map_ops, nvb_unmap_ops,
	nvb_update_map_ops, nvb_export_ops;
bool nvb_hold_named_objects(struct nvb_call *call, struct list_head *holds);

/* uvm.c */
extern const struct nvb_handler_ops nvb_uvm_make_ops, nvb_uvm_free_ops, nvb_uvm_map_ops,
	nvb_uvm_unmap_ops;
void nvb_spans_discard(struct nvb_call *call);

/* quota.c */
extern const struct nvb_handler_ops nvb_memory_info_ops, nvb_heap_info_ops;
enum nvb_verdict nvb_reserve(struct nvb_call *call, u8 gpu, u16 class_flags);
u64 nvb_bar_bytes(const struct nvb_object *object, u64 offset, u64 size);
struct nvb_debit *nvb_settle(struct nvb_call *call);

/* gpus.c */
extern const struct nvb_handler_ops nvb_card_info_ops;
u8 nvb_gpu_by_uuid(const struct nvb_state *state, const void *uuid);
void nvb_gpus_in(struct nvb_call *call, const struct nvb_field *field, void *data);
bool nvb_gpus_out(const struct nvb_state *state, const struct nvb_field *field, void *data);

/* local.c */
extern const struct nvb_handler_ops nvb_version_ops, nvb_ignore_ops, nvb_os_event_ops,
	nvb_free_os_event_ops, nvb_event_data_ops;

/* fields.c */
enum nvb_verdict nvb_take_owner(struct nvb_call *call);
enum nvb_verdict nvb_translate_in(struct nvb_call *call);
void nvb_translate_out(struct nvb_call *call);
struct nvb_client *nvb_client_of(const struct nvb_call *call, const struct nvb_part *part,
				 const struct nvb_field *field);

/* call.c */
const struct nvb_field *nvb_role(const struct nvb_call *call, enum nvb_role role, u32 *offset);
u32 nvb_get32(const struct nvb_call *call, enum nvb_role role);
u64 nvb_get64(const struct nvb_call *call, enum nvb_role role);
void nvb_set32(struct nvb_call *call, enum nvb_role role, u32 value);
void nvb_set64(struct nvb_call *call, enum nvb_role role, u64 value);
struct nvb_file *nvb_named_file(const struct nvb_call *call);
void nvb_set_status(struct nvb_call *call, u32 status);
enum nvb_verdict nvb_refuse(struct nvb_call *call, u32 status, const char *reason);
enum nvb_verdict nvb_fail(struct nvb_call *call, int error, const char *reason);
enum nvb_verdict nvb_over_limit(struct nvb_call *call);

static inline struct nvb_state *nvb_state_of(const struct nvb_call *call)
{
	return call->peer->state;
}

/* The file whose clients @file may use. */
static inline struct nvb_file *nvb_acting_file(struct nvb_file *file)
{
	return file->control ?: file;
}

#endif /* NVB_CORE_HANDLER_H */
