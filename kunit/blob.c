// SPDX-License-Identifier: GPL-2.0
/* Builds small profiles, for what the built-in ones do not hold. */
#include "blob.h"

struct draft *draft_new(struct kunit *test)
{
	return test_alloc(test, sizeof(struct draft));
}

struct nvb_rule *add_rule(struct draft *draft, enum nvb_table table, u32 number, u32 size)
{
	struct nvb_rule *rule = &draft->rules[draft->nr_rules++];

	*rule = (struct nvb_rule){
		.number = number, .size = size, .first_field = draft->nr_fields, .table = table,
		.nodes = table == NVB_TABLE_UVM ? NVB_NODE_UVM : NVB_NODE_CTL,
		.caps = NVB_CAP_COMPUTE,
	};
	return rule;
}

/* To the last rule. */
struct nvb_field *add_field(struct draft *draft, enum nvb_field_type type, u32 offset, u32 size)
{
	struct nvb_field *field = &draft->fields[draft->nr_fields++];

	draft->rules[draft->nr_rules - 1].nr_fields++;
	*field = (struct nvb_field){
		.type = type, .offset = offset, .size = size, .count = 1, .link = NVB_NO_LINK,
	};
	return field;
}

/* An escape of 32 bytes: a key at 0, a length at 4, and the pointer at 8. */
struct nvb_rule *add_params_escape(struct draft *draft, u32 number, enum nvb_table table)
{
	struct nvb_rule *rule = add_rule(draft, NVB_TABLE_ESCAPE, number, 32);

	add_field(draft, NVB_FIELD_VALUE, 0, 4)->role = NVB_ROLE_KEY;
	add_field(draft, NVB_FIELD_VALUE, 4, 4)->role = NVB_ROLE_LENGTH;
	add_field(draft, NVB_FIELD_PARAMS, 8, 8)->value = table;
	return rule;
}

/* It is for version "1.2", and every rule's name is "abc". */
struct blob draft_blob(struct kunit *test, const struct draft *draft)
{
	size_t rules = draft->nr_rules * sizeof(struct nvb_rule);
	size_t fields = draft->nr_fields * sizeof(struct nvb_field);
	struct blob blob;
	void *at;

	blob.size = sizeof(*blob.header) + sizeof(struct nvb_version) + rules + fields + 4;
	blob.header = test_alloc(test, blob.size);
	*blob.header = (struct nvb_profile_header){
		NVB_PROFILE_MAGIC, NVB_PROFILE_FORMAT, 1, draft->nr_rules, draft->nr_fields, 4,
	};
	at = blob.header + 1;
	memcpy(at, "1.2", 4);
	at += sizeof(struct nvb_version);
	memcpy(at, draft->rules, rules);
	memcpy(at + rules, draft->fields, fields);
	memcpy(at + rules + fields, "abc", 4);
	return blob;
}

/* Returns NULL if the profile is invalid. */
struct nvb_profile *draft_open(struct kunit *test, const struct draft *draft)
{
	struct nvb_profile *profile = test_alloc(test, sizeof(*profile));
	struct blob blob = draft_blob(test, draft);

	return nvb_profile_open(profile, blob.header, blob.size) ? NULL : profile;
}
