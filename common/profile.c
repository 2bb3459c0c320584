// SPDX-License-Identifier: GPL-2.0
/*
 * Checks an ABI profile, and looks things up in it. Once a profile is open,
 * every offset in it lies inside the structure that it describes, so its users
 * check none.
 */
#include <linux/errno.h>
#include <linux/kernel.h>

#include "profile.h"

static bool fits(const struct nvb_rule *rule, u64 offset, u64 size)
{
	return offset + size <= rule->size;
}

static bool match_valid(const struct nvb_rule *rule, const struct nvb_match *match)
{
	return !match->mask || fits(rule, match->offset, 4);
}

static bool link_valid(const struct nvb_rule *rule, const struct nvb_field *field)
{
	return field->link == NVB_NO_LINK || fits(rule, field->link, 4);
}

static bool elements_valid(const struct nvb_rule *rule, const struct nvb_field *field)
{
	if (!field->count || !field->size || (field->count > 1 && field->stride < field->size))
		return false;
	return (u64)(field->count - 1) * field->stride <= rule->size &&
	       fits(rule, field->offset + (u64)(field->count - 1) * field->stride, field->size);
}

static bool words_valid(const struct nvb_rule *rule, const struct nvb_field *field)
{
	return field->size == 4 && elements_valid(rule, field) && link_valid(rule, field);
}

static bool pointer_valid(const struct nvb_profile *profile, const struct nvb_rule *rule,
			  const struct nvb_field *field)
{
	const struct nvb_field *key, *length;

	if (!fits(rule, field->offset, 8))
		return false;
	if (field->type == NVB_FIELD_BUFFER)
		return field->size && link_valid(rule, field);
	if (rule->table != NVB_TABLE_ESCAPE)
		return false;
	if (field->type == NVB_FIELD_PIN)
		return fits(rule, field->link, 8) && fits(rule, field->stride, 4);

	key = nvb_field_by_role(profile, rule, NVB_ROLE_KEY);
	length = nvb_field_by_role(profile, rule, NVB_ROLE_LENGTH);
	if (!key || !fits(rule, key->offset, 4) || !link_valid(rule, field))
		return false;
	if (field->value == NVB_TABLE_CONTROL)
		return length && fits(rule, length->offset, 4);
	return field->value == NVB_TABLE_CLASS;
}

static bool gpu_valid(const struct nvb_rule *rule, const struct nvb_field *field)
{
	bool out = field->flags & NVB_FIELD_OUT;

	if (field->value == NVB_GPU_UUID)
		return !out && field->size == NVB_UUID_SIZE && elements_valid(rule, field);
	if (field->value == NVB_GPU_PEER)
		return out && field->size == NVB_PEER_SIZE && elements_valid(rule, field);
	return (out || field->value != NVB_GPU_MASK) && words_valid(rule, field);
}

static bool field_valid(const struct nvb_profile *profile, const struct nvb_rule *rule,
			const struct nvb_field *field)
{
	bool conditional = field->type == NVB_FIELD_CLIENT || field->type == NVB_FIELD_OBJECT ||
			   field->type >= NVB_FIELD_NULL;
	bool plain = field->type == NVB_FIELD_VALUE || field->type >= NVB_FIELD_NULL;

	if (!match_valid(rule, &field->when) || (field->when.mask && !conditional))
		return false;
	if ((rule->flags & NVB_RULE_ARRAY) && !plain)
		return false;
	if (field->type == NVB_FIELD_NULL && field->mask && field->size != 4)
		return false;

	switch (field->type) {
	case NVB_FIELD_BUFFER:
	case NVB_FIELD_PARAMS:
	case NVB_FIELD_PIN:
		return pointer_valid(profile, rule, field);
	case NVB_FIELD_STATUS:
	case NVB_FIELD_OWNER:
	case NVB_FIELD_FD:
		return field->count == 1 && words_valid(rule, field);
	case NVB_FIELD_PID:
		/* A list moves by whole elements. */
		if ((field->flags & NVB_FIELD_OUT) &&
		    !fits(rule, field->offset, (u64)field->count * field->stride))
			return false;
		return words_valid(rule, field);
	case NVB_FIELD_CLIENT:
	case NVB_FIELD_OBJECT:
	case NVB_FIELD_FORCE:
		return words_valid(rule, field);
	case NVB_FIELD_CLAMP:
		return (field->size == 4 || field->size == 8) && field->mask <= field->value &&
		       elements_valid(rule, field);
	case NVB_FIELD_CHARGE:
		return field->size == 8 && field->mask && !(field->mask & (field->mask - 1)) &&
		       elements_valid(rule, field);
	case NVB_FIELD_GPU:
		return field->value >= NVB_GPU_COUNT || gpu_valid(rule, field);
	default:
		return field->type >= NVB_FIELD_TYPE_COUNT ||
		       (elements_valid(rule, field) && link_valid(rule, field));
	}
}

static bool rule_valid(const struct nvb_profile *profile, const struct nvb_rule *rule)
{
	unsigned int count[NVB_FIELD_TYPE_COUNT] = {};
	const struct nvb_field *field;

	if (rule->name >= profile->header->names_size || rule->size > NVB_MAX_BUFFER_SIZE ||
	    (u64)rule->first_field + rule->nr_fields > profile->header->nr_fields)
		return false;
	if ((rule->flags & NVB_RULE_ARRAY) && (rule->table != NVB_TABLE_ESCAPE || !rule->size))
		return false;

	/* A firmware control is as long as its caller says, so no offset is safe in it. */
	if (rule->table == NVB_TABLE_OPAQUE)
		return !rule->nr_fields && (rule->flags & (NVB_RULE_OPAQUE | NVB_RULE_DENIED));
	if (rule->table == NVB_TABLE_CONTROL && (rule->flags & NVB_RULE_OPAQUE))
		return !rule->nr_fields && !rule->when.mask;

	nvb_for_each_field(field, profile, rule) {
		if (!field_valid(profile, rule, field))
			return false;
		if (field->type < NVB_FIELD_TYPE_COUNT)
			count[field->type]++;
	}
	return match_valid(rule, &rule->when) &&
	       count[NVB_FIELD_BUFFER] + count[NVB_FIELD_PARAMS] <= NVB_MAX_NESTED &&
	       count[NVB_FIELD_FD] <= NVB_MAX_RULE_FDS && count[NVB_FIELD_PARAMS] <= 1 &&
	       count[NVB_FIELD_PIN] <= 1 && count[NVB_FIELD_OWNER] <= 1;
}

static u64 rule_key(const struct nvb_rule *rule)
{
	return (u64)rule->table << 32 | rule->number;
}

/**
 * nvb_profile_open() - Check a blob and make a view of it.
 * @profile: the view to fill
 * @blob: aligned to 4 bytes
 * @size: its size
 *
 * Return: 0, -EPROTONOSUPPORT for another format version, or -EINVAL.
 */
int nvb_profile_open(struct nvb_profile *profile, const void *blob, size_t size)
{
	const struct nvb_profile_header *header = blob;
	u32 i;

	if (size < sizeof(*header) || size > NVB_PROFILE_MAX_SIZE ||
	    header->magic != NVB_PROFILE_MAGIC)
		return -EINVAL;
	if (header->format != NVB_PROFILE_FORMAT)
		return -EPROTONOSUPPORT;
	if (size != sizeof(*header) + (u64)header->nr_versions * sizeof(struct nvb_version) +
		    (u64)header->nr_rules * sizeof(struct nvb_rule) +
		    (u64)header->nr_fields * sizeof(struct nvb_field) + header->names_size)
		return -EINVAL;

	profile->header = header;
	profile->size = size;
	profile->versions = (const void *)(header + 1);
	profile->rules = (const void *)(profile->versions + header->nr_versions);
	profile->fields = (const void *)(profile->rules + header->nr_rules);
	profile->names = (const void *)(profile->fields + header->nr_fields);

	if (!header->names_size || profile->names[header->names_size - 1])
		return -EINVAL;
	for (i = 0; i < header->nr_versions; i++)
		if (profile->versions[i].text[sizeof(struct nvb_version) - 1])
			return -EINVAL;
	for (i = 0; i < header->nr_rules; i++) {
		const struct nvb_rule *rule = &profile->rules[i];

		if (!rule_valid(profile, rule) || (i && rule_key(rule - 1) > rule_key(rule)))
			return -EINVAL;
	}
	return 0;
}

bool nvb_profile_covers(const struct nvb_profile *profile, const char *version)
{
	u32 i;

	for (i = 0; i < profile->header->nr_versions; i++)
		if (!strcmp(profile->versions[i].text, version))
			return true;
	return false;
}

static const struct nvb_rule *rules_end(const struct nvb_profile *profile)
{
	return profile->rules + profile->header->nr_rules;
}

/* bsearch() would find any of a call's variants, not the first. */
static const struct nvb_rule *lower_bound(const struct nvb_profile *profile, u64 key)
{
	const struct nvb_rule *low = profile->rules, *high = rules_end(profile);

	while (low < high) {
		const struct nvb_rule *middle = low + (high - low) / 2;

		if (rule_key(middle) < key)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

const struct nvb_rule *nvb_rule_first(const struct nvb_profile *profile,
				      enum nvb_table table, u32 number)
{
	u64 key = (u64)table << 32 | number;
	const struct nvb_rule *rule = lower_bound(profile, key);

	return rule < rules_end(profile) && rule_key(rule) == key ? rule : NULL;
}

/* The next variant of the same call. */
const struct nvb_rule *nvb_rule_next(const struct nvb_profile *profile,
				     const struct nvb_rule *rule)
{
	const struct nvb_rule *next = rule + 1;

	return next < rules_end(profile) && rule_key(next) == rule_key(rule) ? next : NULL;
}

/* The family of firmware controls that control @number belongs to. */
const struct nvb_rule *nvb_rule_opaque(const struct nvb_profile *profile, u32 number)
{
	const struct nvb_rule *rule = lower_bound(profile, (u64)NVB_TABLE_OPAQUE << 32);

	for (; rule < rules_end(profile) && rule->table == NVB_TABLE_OPAQUE; rule++)
		if ((number & rule->when.mask) == rule->when.value)
			return rule;
	return NULL;
}
