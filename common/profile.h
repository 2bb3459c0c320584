/* SPDX-License-Identifier: GPL-2.0 */
/* Checks an ABI profile, and looks things up in it. */
#ifndef NVB_PROFILE_H
#define NVB_PROFILE_H

#include <linux/string.h>

#include "profile_format.h"

/* A checked view of a blob, which must outlive it. */
struct nvb_profile {
	const struct nvb_profile_header *header;
	size_t size;
	const struct nvb_version *versions;
	const struct nvb_rule *rules;
	const struct nvb_field *fields;
	const char *names;
};

int nvb_profile_open(struct nvb_profile *profile, const void *blob, size_t size);
bool nvb_profile_covers(const struct nvb_profile *profile, const char *version);
const struct nvb_rule *nvb_rule_first(const struct nvb_profile *profile,
				      enum nvb_table table, u32 number);
const struct nvb_rule *nvb_rule_next(const struct nvb_profile *profile,
				     const struct nvb_rule *rule);
const struct nvb_rule *nvb_rule_opaque(const struct nvb_profile *profile, u32 number);

#define nvb_for_each_variant(rule, profile, first) \
	for (rule = (first); rule; rule = nvb_rule_next(profile, rule))

#define nvb_for_each_field(field, profile, rule)				\
	for (field = (profile)->fields + (rule)->first_field;			\
	     field < (profile)->fields + (rule)->first_field + (rule)->nr_fields; \
	     field++)

static inline const struct nvb_field *
nvb_field_by_role(const struct nvb_profile *profile, const struct nvb_rule *rule,
		  enum nvb_role role)
{
	const struct nvb_field *field;

	nvb_for_each_field(field, profile, rule)
		if (field->role == role)
			return field;
	return NULL;
}

static inline const struct nvb_field *
nvb_field_by_type(const struct nvb_profile *profile, const struct nvb_rule *rule,
		  enum nvb_field_type type)
{
	const struct nvb_field *field;

	nvb_for_each_field(field, profile, rule)
		if (field->type == type)
			return field;
	return NULL;
}

static inline const char *nvb_rule_name(const struct nvb_profile *profile,
					const struct nvb_rule *rule)
{
	return profile->names + rule->name;
}

/* The driver's structures may be packed, so nothing is assumed to be aligned. */
static inline u32 nvb_load32(const void *at)
{
	u32 value;

	memcpy(&value, at, sizeof(value));
	return value;
}

static inline u64 nvb_load64(const void *at)
{
	u64 value;

	memcpy(&value, at, sizeof(value));
	return value;
}

static inline void nvb_store32(void *at, u32 value)
{
	memcpy(at, &value, sizeof(value));
}

static inline void nvb_store64(void *at, u64 value)
{
	memcpy(at, &value, sizeof(value));
}

static inline bool nvb_matches(const struct nvb_match *match, const void *data)
{
	return !match->mask || (nvb_load32(data + match->offset) & match->mask) == match->value;
}

/* The offset of element @i of a field that is not a pointer. */
static inline u32 nvb_element(const struct nvb_field *field, u32 i)
{
	return field->offset + i * field->stride;
}

#endif /* NVB_PROFILE_H */
