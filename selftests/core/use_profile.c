// SPDX-License-Identifier: GPL-2.0
/* Makes each call of a profile once, so that the sanitizers see any offset that is not safe. */
#include "fuzz.h"

#define MAX_CALLS	64
#define MAX_SIZE	65536

struct gather {
	struct nvb_walk walk;
	u8 payload[MAX_SIZE];
};

static bool fetch(struct nvb_walk *walk, const struct nvb_buffer *buffer)
{
	return (u64)buffer->offset + buffer->size <= MAX_SIZE - 8;
}

static void match(const struct nvb_rule *rule, void *data)
{
	if (rule->when.mask && rule->table != NVB_TABLE_OPAQUE)
		nvb_store32(data + rule->when.offset, rule->when.value);
}

/* Every word is 1, which is a handle, a count, a pointer and the number of a rule. */
static void fill(struct gather *gather, u32 size)
{
	for (u32 i = 0; i < min_t(u32, size + 1024, MAX_SIZE); i += 4)
		nvb_store32(gather->payload + i, 1);
}

static void call_core(struct nvb_peer *peer, const struct nvb_file *file, u32 process,
		      const struct nvb_rule *rule, const struct gather *gather,
		      struct nvb_garbage *garbage)
{
	struct nvb_call call = {
		.peer = peer,
		.garbage = garbage,
		.process_id = process,
		.file_id = file->entry.key,
		.number = rule->number,
		.argument_size = rule->size,
		.request = copy_of(gather->payload, gather->walk.size),
		.size = gather->walk.size,
		.data = copy_of(gather->payload, gather->walk.size),
	};

	CHECK(nvb_prepare(&call) != NVB_WAIT);
	if (call.verdict == NVB_FORWARD) {
		const struct nvb_part *part = &call.walk.parts[NVB_PART_CALL];
		const struct nvb_field *field;

		call.called = true;
		nvb_for_each_field(field, call.walk.profile, part->rule)
			if (field->type == NVB_FIELD_STATUS)
				nvb_store32(call.data + field->offset, 0);
	}
	nvb_complete(&call);
	free((void *)call.request);
	free(call.data);
}

void use_profile(const struct nvb_profile *profile)
{
	static struct gather gather;
	bool accepted = nvb_core_accepts(profile);
	struct nvb_mapping *mapping, *next;
	struct nvb_process process = {};
	struct nvb_garbage garbage;
	struct nvb_file ctl, uvm;
	struct nvb_state state;
	struct nvb_peer peer;

	nvb_profile_covers(profile, "1.0");
	nvb_state_init(&state);
	state.profile = profile;
	nvb_garbage_init(&garbage);
	nvb_peer_init(&peer, &state);
	nvb_file_add(&peer, &ctl, NVB_MINOR_CTL);
	nvb_file_add(&peer, &uvm, NVB_MINOR_UVM);
	nvb_process_add(&peer, &process);

	for (u32 i = 0; i < min_t(u32, profile->header->nr_rules, MAX_CALLS); i++) {
		const struct nvb_rule *rule = &profile->rules[i];
		struct nvb_file *file = rule->table == NVB_TABLE_UVM ? &uvm : &ctl;

		CHECK(strlen(nvb_rule_name(profile, rule)) < profile->header->names_size);
		CHECK(nvb_rule_first(profile, rule->table, rule->number) <= rule);
		if (rule->table > NVB_TABLE_UVM || rule->size > MAX_SIZE)
			continue;
		fill(&gather, rule->size);
		match(rule, gather.payload);
		gather.walk = (struct nvb_walk){ .profile = profile, .payload = gather.payload,
						 .fetch = fetch };
		nvb_walk(&gather.walk, nvb_node_of(file->minor), rule->number, rule->size, 1);
		if (accepted)
			call_core(&peer, file, process.entry.key, rule, &gather, &garbage);
		memset(gather.payload, 0, min_t(u32, rule->size + 1024, MAX_SIZE));
	}

	nvb_peer_close(&peer, &garbage);
	list_for_each_entry_safe(mapping, next, &garbage.mappings, object_node)
		nvb_mapping_free(mapping);
	nvb_file_destroy(&ctl);
	nvb_file_destroy(&uvm);
	for (unsigned int i = 0; i < NVB_RES_COUNT; i++)
		CHECK(!nvb_held(&state, i));
}
