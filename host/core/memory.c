// SPDX-License-Identifier: GPL-2.0
/* Handlers for the calls that map memory, or export it. */
#include "../../common/protocol.h"
#include "handler.h"

#define IN_PAGE_MASK	(BIT_ULL(NVB_PAGE_SHIFT) - 1)
/* Tokens are no address in any process, so they never meet an updated key. */
#define TOKEN_BASE	BIT_ULL(60)

/* Adds to @holds the memory behind the objects that the call takes as its input. */
bool nvb_hold_named_objects(struct nvb_call *call, struct list_head *holds)
{
	struct nvb_state *state = nvb_state_of(call);
	const struct nvb_field *field;
	const struct nvb_part *part;
	u32 i;

	nvb_for_each_part(part, &call->walk) {
		nvb_for_each_field(field, call->walk.profile, part->rule) {
			struct nvb_client *client;

			if (field->type != NVB_FIELD_OBJECT ||
			    (field->role && field->role != NVB_ROLE_SOURCE))
				continue;
			client = nvb_client_of(call, part, field);
			for (i = 0; client && i < field->count; i++) {
				u32 handle = nvb_load32(call->data + part->offset +
							nvb_element(field, i));
				const struct nvb_object *object = nvb_object_find(client, handle);

				if (object && (!nvb_hold_add(state, holds, NULL, object->debit) ||
					       !nvb_holds_copy(state, holds, &object->holds)))
					return false;
			}
		}
	}
	return true;
}

static enum nvb_verdict prepare_mapping(struct nvb_call *call, u64 size)
{
	struct nvb_mapping *mapping = nvb_mapping_create(nvb_state_of(call));
	u64 bytes = nvb_bar_bytes(call->object, nvb_get64(call, NVB_ROLE_KEY), size);

	if (!mapping)
		return nvb_over_limit(call);
	call->new_mapping = mapping;
	call->map_file = nvb_named_file(call);
	/* The driver maps a BAR through that GPU's node, and through no other file. */
	if (call->map_file && call->map_file->minor < NVB_MAX_GPUS) {
		mapping->gpu = call->map_file->minor;
		if (!nvb_charge_bytes(nvb_state_of(call), NVB_RES_BAR, mapping->gpu, bytes))
			return nvb_refuse(call, NV_ERR_NO_MEMORY,
					  "it does not fit in the VM's max_bar");
		mapping->bar_bytes = bytes;
	}
	call->map_size = size;
	nvb_set64(call, NVB_ROLE_ADDRESS, 0);
	return NVB_FORWARD;
}

/*
 * Between the driver's return and nvb_complete(): the number of bytes that the
 * driver is now ready to map through call->map_file, or 0. The caller maps them
 * at once, while nothing can free them, and sets call->new_mapping->extent.
 */
u64 nvb_call_mapped(const struct nvb_call *call)
{
	if (!call->map_file || !nvb_call_succeeded(call))
		return 0;
	return ALIGN((nvb_get64(call, NVB_ROLE_ADDRESS) & IN_PAGE_MASK) + call->map_size,
		     IN_PAGE_MASK + 1);
}

static void digest_mapping(struct nvb_call *call, const struct nvb_mapping *mapping)
{
	nvb_digest(nvb_state_of(call), NVB_RECORD_MAPPING, mapping->token, mapping->address);
}

/* The driver's key is a host physical address. The guest gets a token instead. */
static void complete_map(struct nvb_call *call)
{
	struct nvb_mapping *mapping = call->new_mapping;

	if (nvb_call_succeeded(call)) {
		mapping->address = nvb_get64(call, NVB_ROLE_ADDRESS);
		mapping->token = TOKEN_BASE | ++nvb_state_of(call)->last_token << NVB_PAGE_SHIFT |
				 (mapping->address & IN_PAGE_MASK);
		mapping->process_id = call->process_id;
		digest_mapping(call, mapping);
		if (call->map_file)
			call->map_file->spent = true;
		list_add(&mapping->object_node, &call->object->mappings);
		if (call->context)
			list_add(&mapping->context_node, &call->context->contexts);
		call->new_mapping = NULL;
	}
	nvb_set64(call, NVB_ROLE_ADDRESS, mapping->token);
}

static enum nvb_verdict prepare_map(struct nvb_call *call)
{
	call->object = nvb_object_find(call->owner, nvb_get32(call, NVB_ROLE_OBJECT));
	call->context = nvb_object_find(call->owner, nvb_get32(call, NVB_ROLE_PARENT));
	if (!call->object || !call->context)
		return nvb_refuse(call, NV_ERR_OBJECT_NOT_FOUND,
				  "it names an object that does not exist");
	if (!(call->object->flags & NVB_RULE_MAPPABLE))
		return nvb_refuse(call, NV_ERR_NOT_SUPPORTED,
				  "objects of this class are not mapped");
	return prepare_mapping(call, nvb_get64(call, NVB_ROLE_LENGTH));
}

const struct nvb_handler_ops nvb_map_ops = {
	.prepare	= prepare_map,
	.complete	= complete_map,
	.words		= ROLE(PARENT) | ROLE(OBJECT) | ROLE(FILE),
	.quads		= ROLE(ADDRESS) | ROLE(LENGTH),
	.needs_owner	= true,
	.exclusive	= true,
};

static enum nvb_verdict prepare_alloc_map(struct nvb_call *call)
{
	enum nvb_verdict verdict = nvb_prepare_alloc(call);

	if (verdict != NVB_FORWARD)
		return verdict;
	/* With a bad file the driver would fail the call, and yet keep the object. */
	call->map_file = nvb_named_file(call);
	if (!call->map_file || call->map_file->minor != NVB_MINOR_CTL || call->map_file->spent)
		return nvb_fail(call, -EINVAL, "it names no fresh control file to map through");
	/* So that only the driver can have put NV_OK there. */
	nvb_set_status(call, NV_ERR_INVALID_ARGUMENT);
	return prepare_mapping(call, nvb_get64(call, NVB_ROLE_LIMIT) + 1);
}

static void complete_alloc_map(struct nvb_call *call)
{
	/* If only the mapping fails, the ioctl does, but the object stays. */
	if (call->called && nvb_get_status(call) == NV_OK)
		nvb_record_alloc(call);
	complete_map(call);
}

const struct nvb_handler_ops nvb_alloc_map_ops = {
	.prepare	= prepare_alloc_map,
	.complete	= complete_alloc_map,
	.words		= ROLE(PARENT) | ROLE(OBJECT) | ROLE(FILE),
	.quads		= ROLE(ADDRESS) | ROLE(LIMIT),
	.needs_owner	= true,
	.exclusive	= true,
};

/* As in the driver, a key means something only to the process that got it. */
static enum nvb_verdict find_mapping(struct nvb_call *call, enum nvb_verdict verdict)
{
	struct nvb_object *object = nvb_object_find(call->owner, nvb_get32(call, NVB_ROLE_OBJECT));
	u64 token = nvb_get64(call, NVB_ROLE_ADDRESS);
	struct nvb_mapping *mapping;

	if (object) {
		list_for_each_entry(mapping, &object->mappings, object_node) {
			if (mapping->token == token && mapping->process_id == call->process_id) {
				call->mapping = mapping;
				return verdict;
			}
		}
	}
	return nvb_refuse(call, NV_ERR_OBJECT_NOT_FOUND, "it names a mapping that does not exist");
}

static enum nvb_verdict prepare_unmap(struct nvb_call *call)
{
	if (find_mapping(call, NVB_FORWARD) != NVB_FORWARD)
		return NVB_REFUSE;
	list_add(&call->mapping->revoke_node, &call->revoke);
	nvb_set64(call, NVB_ROLE_ADDRESS, call->mapping->address);
	return NVB_FORWARD;
}

static void complete_unmap(struct nvb_call *call)
{
	nvb_set64(call, NVB_ROLE_ADDRESS, call->mapping->token);
	if (nvb_call_succeeded(call))
		nvb_mapping_destroy(nvb_state_of(call), call->mapping, call->garbage);
}

const struct nvb_handler_ops nvb_unmap_ops = {
	.prepare	= prepare_unmap,
	.complete	= complete_unmap,
	.words		= ROLE(OBJECT),
	.quads		= ROLE(ADDRESS),
	.needs_owner	= true,
	.exclusive	= true,
};

static enum nvb_verdict prepare_update_map(struct nvb_call *call)
{
	return find_mapping(call, NVB_ANSWER);
}

static void complete_update_map(struct nvb_call *call)
{
	digest_mapping(call, call->mapping);
	call->mapping->token = nvb_get64(call, NVB_ROLE_RESULT);
	digest_mapping(call, call->mapping);
	nvb_set_status(call, NV_OK);
}

const struct nvb_handler_ops nvb_update_map_ops = {
	.prepare	= prepare_update_map,
	.complete	= complete_update_map,
	.words		= ROLE(OBJECT),
	.quads		= ROLE(ADDRESS) | ROLE(RESULT),
	.needs_owner	= true,
	.exclusive	= true,
};

static enum nvb_verdict prepare_export(struct nvb_call *call)
{
	return nvb_hold_named_objects(call, &call->new_holds) ? NVB_FORWARD : nvb_over_limit(call);
}

/* An export that fails half way keeps what it had exported by then. */
static void complete_export(struct nvb_call *call)
{
	struct nvb_file *file = nvb_named_file(call);

	if (file && call->called) {
		file->spent = true;
		list_splice_init(&call->new_holds, &file->holds);
	}
}

const struct nvb_handler_ops nvb_export_ops = {
	.prepare	= prepare_export,
	.complete	= complete_export,
	.words		= ROLE(FILE) | ROLE(SOURCE),
	.needs_owner	= true,
	.exclusive	= true,
};
