/* SPDX-License-Identifier: GPL-2.0 */
/* Builds small profiles, for what the built-in ones do not hold. */
#ifndef NVB_KUNIT_BLOB_H
#define NVB_KUNIT_BLOB_H

#include "fixture.h"

struct draft {
	struct nvb_rule rules[20];
	struct nvb_field fields[24];
	u32 nr_rules, nr_fields;
};

struct blob {
	struct nvb_profile_header *header;
	size_t size;
};

struct draft *draft_new(struct kunit *test);
struct nvb_rule *add_rule(struct draft *draft, enum nvb_table table, u32 number, u32 size);
struct nvb_field *add_field(struct draft *draft, enum nvb_field_type type, u32 offset, u32 size);
struct nvb_rule *add_params_escape(struct draft *draft, u32 number, enum nvb_table table);
struct blob draft_blob(struct kunit *test, const struct draft *draft);
struct nvb_profile *draft_open(struct kunit *test, const struct draft *draft);

#endif /* NVB_KUNIT_BLOB_H */
