// SPDX-License-Identifier: GPL-2.0
/* Tests which profiles open, which the core accepts, and look-ups in them. */
#include "../host/profiles.h"
#include "blob.h"

#define NO	NVB_NO_LINK

static int open_blob(struct blob blob)
{
	struct nvb_profile profile;

	return nvb_profile_open(&profile, blob.header, blob.size);
}

static void the_built_in_profiles_are_accepted(struct kunit *test)
{
	struct nvb_profile profile;
	unsigned int i;

	KUNIT_EXPECT_GT(test, nvb_nr_builtin_profiles, 0);
	for (i = 0; i < nvb_nr_builtin_profiles; i++) {
		const struct nvb_profile_blob *blob = &nvb_builtin_profiles[i];
		const struct nvb_rule *rule, *found;

		KUNIT_ASSERT_EQ(test, nvb_profile_open(&profile, blob->data, blob->size), 0);
		KUNIT_EXPECT_TRUE(test, nvb_core_accepts(&profile));
		for_each_rule(rule, &profile) {
			found = nvb_rule_first(&profile, rule->table, rule->number);
			while (found && found != rule)
				found = nvb_rule_next(&profile, found);
			KUNIT_ASSERT_PTR_EQ(test, found, rule);
		}
	}
}

static void a_damaged_header_is_refused(struct kunit *test)
{
	struct draft *draft = draft_new(test);
	struct blob blob;

	add_params_escape(draft, 1, NVB_TABLE_CONTROL);
	KUNIT_EXPECT_EQ(test, open_blob(draft_blob(test, draft)), 0);

	blob = draft_blob(test, draft);
	blob.header->magic++;
	KUNIT_EXPECT_EQ(test, open_blob(blob), -EINVAL);
	blob = draft_blob(test, draft);
	blob.header->format++;
	KUNIT_EXPECT_EQ(test, open_blob(blob), -EPROTONOSUPPORT);
	/* The sum is still right in 32 bits. */
	blob = draft_blob(test, draft);
	blob.header->nr_rules += BIT(30);
	KUNIT_EXPECT_EQ(test, open_blob(blob), -EINVAL);
	blob = draft_blob(test, draft);
	memset(blob.header + 1, '5', sizeof(struct nvb_version));
	KUNIT_EXPECT_EQ(test, open_blob(blob), -EINVAL);
	blob = draft_blob(test, draft);
	((char *)blob.header)[blob.size - 1] = 'd';
	KUNIT_EXPECT_EQ(test, open_blob(blob), -EINVAL);
}

static void a_blob_of_any_other_size_is_refused(struct kunit *test)
{
	struct draft *draft = draft_new(test);
	struct blob whole, other;

	add_params_escape(draft, 1, NVB_TABLE_CONTROL);
	whole = draft_blob(test, draft);
	for (other.size = 1; other.size < whole.size + 8; other.size++) {
		other.header = test_alloc(test, other.size);
		memcpy(other.header, whole.header, min(other.size, whole.size));
		KUNIT_EXPECT_EQ(test, open_blob(other), other.size == whole.size ? 0 : -EINVAL);
	}
}

/* Each is the one field of an escape of 32 bytes. */
static const struct {
	bool valid;
	u8 type;
	u32 offset, size, count, stride, link;
	u16 flags;
	struct nvb_match when;
} lone_fields[] = {
	{ true,  NVB_FIELD_VALUE,	24, 8, 1, 0, NO },
	{ false, NVB_FIELD_VALUE,	25, 8, 1, 0, NO },
	{ false, NVB_FIELD_VALUE,	U32_MAX, 8, 1, 0, NO },
	{ false, NVB_FIELD_VALUE,	0, 0, 1, 0, NO },
	{ false, NVB_FIELD_VALUE,	0, 4, 0, 0, NO },
	{ false, NVB_FIELD_VALUE,	0, 4, 1, 0, 29 },
	{ false, NVB_FIELD_VALUE,	0, 4, 1, 0, NO, 0, { 0, 1, 1 } },
	{ true,  NVB_FIELD_SCRUB,	4, 4, 4, 8, NO },
	{ false, NVB_FIELD_SCRUB,	5, 4, 4, 8, NO },
	{ false, NVB_FIELD_SCRUB,	0, 4, 2, 3, NO },
	{ false, NVB_FIELD_SCRUB,	0, 4, 3, BIT(31), NO },
	{ true,  NVB_FIELD_HIDE,	0, 4, 1, 0, NO, 0, { 28, 1, 1 } },
	{ false, NVB_FIELD_HIDE,	0, 4, 1, 0, NO, 0, { 29, 1, 1 } },
	{ true,  NVB_FIELD_CLIENT,	0, 4, 7, 4, 28 },
	{ false, NVB_FIELD_CLIENT,	0, 4, 7, 4, 29 },
	{ false, NVB_FIELD_CLIENT,	30, 2, 1, 0, NO },
	{ false, NVB_FIELD_FORCE,	31, 1, 1, 0, NO },
	{ true,  NVB_FIELD_FD,		28, 4, 1, 0, NO },
	{ false, NVB_FIELD_FD,		0, 4, 2, 4, NO },
	{ false, NVB_FIELD_OWNER,	0, 4, 1, 0, NO, 0, { 0, 1, 1 } },
	{ true,  NVB_FIELD_PID,		4, 4, 4, 8, 0 },
	{ false, NVB_FIELD_PID,		4, 4, 4, 8, 0, NVB_FIELD_OUT },
	{ true,  NVB_FIELD_BUFFER,	24, 1, 100, 0, 0 },
	{ false, NVB_FIELD_BUFFER,	28, 1, 100, 0, 0 },
	{ false, NVB_FIELD_BUFFER,	24, 0, 100, 0, 0 },
	{ false, NVB_FIELD_BUFFER,	24, 1, 100, 0, 32 },
	{ true,  NVB_FIELD_PIN,		0, 8, 1, 28, 24 },
	{ false, NVB_FIELD_PIN,		0, 8, 1, 28, 28 },
	{ false, NVB_FIELD_PIN,		0, 8, 1, 29, 24 },
	{ false, NVB_FIELD_PARAMS,	0, 8, 1, 0, NO },
	/* A guest must open a newer host's profile. */
	{ true,  NVB_FIELD_TYPE_COUNT,	99, 99, 0, 0, 99 },
};

static void a_field_must_lie_inside_its_structure(struct kunit *test)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lone_fields); i++) {
		const typeof(lone_fields[0]) *lone = &lone_fields[i];
		struct draft *draft = draft_new(test);
		struct nvb_field *field;

		add_rule(draft, NVB_TABLE_ESCAPE, 1, 32);
		field = add_field(draft, lone->type, lone->offset, lone->size);
		field->count = lone->count;
		field->stride = lone->stride;
		field->link = lone->link;
		field->flags = lone->flags;
		field->when = lone->when;
		KUNIT_EXPECT_EQ_MSG(test, !!draft_open(test, draft), lone->valid, "row %u", i);
	}
}

/* Expects that a draft opens, and that it does not once @lvalue is @value. */
#define EXPECT_SPOILT(draft, lvalue, value) do {		\
	struct draft *spoilt = (draft);				\
	typeof(lvalue) *at = &(lvalue), was = *at;		\
								\
	KUNIT_EXPECT_NOT_NULL(test, draft_open(test, spoilt));	\
	*at = (value);						\
	KUNIT_EXPECT_NULL(test, draft_open(test, spoilt));	\
	*at = was;						\
} while (0)

static void a_rule_must_be_consistent(struct kunit *test)
{
	struct draft *draft = draft_new(test);
	struct nvb_rule *escape, *array, *control, *family;

	escape = add_params_escape(draft, 1, NVB_TABLE_CONTROL);
	array = add_rule(draft, NVB_TABLE_ESCAPE, 2, 8);
	array->flags = NVB_RULE_ARRAY;
	add_field(draft, NVB_FIELD_SCRUB, 0, 4);
	control = add_rule(draft, NVB_TABLE_CONTROL, 1, 8);
	control->when = (struct nvb_match){ 4, 1, 1 };
	add_field(draft, NVB_FIELD_HIDE, 0, 4);
	family = add_rule(draft, NVB_TABLE_OPAQUE, 1, 8);
	family->flags = NVB_RULE_OPAQUE;
	family->first_field = control->first_field;

	EXPECT_SPOILT(draft, escape->number, 3);
	EXPECT_SPOILT(draft, escape->name, 4);
	EXPECT_SPOILT(draft, escape->size, NVB_MAX_BUFFER_SIZE + 1);
	EXPECT_SPOILT(draft, control->nr_fields, 2);
	EXPECT_SPOILT(draft, control->first_field, U32_MAX);
	EXPECT_SPOILT(draft, control->when.offset, 5);
	EXPECT_SPOILT(draft, control->flags, NVB_RULE_ARRAY);
	EXPECT_SPOILT(draft, control->flags, NVB_RULE_OPAQUE);
	EXPECT_SPOILT(draft, family->nr_fields, 1);
	EXPECT_SPOILT(draft, family->flags, 0);
	EXPECT_SPOILT(draft, draft->fields[0].role, NVB_ROLE_NONE);
	EXPECT_SPOILT(draft, draft->fields[1].role, NVB_ROLE_NONE);
	EXPECT_SPOILT(draft, draft->fields[2].value, NVB_TABLE_ESCAPE);
	EXPECT_SPOILT(draft, draft->fields[2].link, 32);
	EXPECT_SPOILT(draft, draft->fields[array->first_field].type, NVB_FIELD_FD);
	/* A key is read as a word, whatever its field says. */
	draft->fields[0].size = 1;
	EXPECT_SPOILT(draft, draft->fields[0].offset, 31);
	draft->nr_rules = 1;
	EXPECT_SPOILT(draft, escape->table, NVB_TABLE_CONTROL);
}

static void a_rule_has_no_more_than_a_call_has_room_for(struct kunit *test)
{
	static const struct { u8 type, size, most; } limits[] = {
		{ NVB_FIELD_BUFFER, 1, NVB_MAX_NESTED },
		{ NVB_FIELD_FD, 4, NVB_MAX_RULE_FDS },
		{ NVB_FIELD_OWNER, 4, 1 },
		{ NVB_FIELD_PIN, 8, 1 },
	};
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		struct draft *draft = draft_new(test);

		add_rule(draft, NVB_TABLE_ESCAPE, 1, 64);
		for (n = 1; n <= limits[i].most + 1; n++) {
			add_field(draft, limits[i].type, n * 8, limits[i].size)->link = 0;
			KUNIT_EXPECT_EQ(test, !!draft_open(test, draft), n <= limits[i].most);
		}
	}
}

static bool accepted(struct kunit *test, const struct draft *draft)
{
	const struct nvb_profile *profile = draft_open(test, draft);

	KUNIT_ASSERT_NOT_NULL(test, profile);
	return nvb_core_accepts(profile);
}

static void the_core_refuses_what_it_cannot_carry_out(struct kunit *test)
{
	struct draft *good = draft_new(test), *bad = draft_new(test);
	unsigned int i;

	add_rule(good, NVB_TABLE_ESCAPE, 1, 32)->handler = NVB_HANDLER_UNMAP;
	add_field(good, NVB_FIELD_OWNER, 0, 4);
	add_field(good, NVB_FIELD_VALUE, 4, 4)->role = NVB_ROLE_OBJECT;
	add_field(good, NVB_FIELD_VALUE, 8, 8)->role = NVB_ROLE_ADDRESS;
	add_field(good, NVB_FIELD_HIDE, 16, 8);
	KUNIT_EXPECT_TRUE(test, accepted(test, good));

	for (i = 0; i < 9; i++) {
		const struct { u8 *at, value; } changes[] = {
			{ &bad->rules[0].handler, NVB_HANDLER_COUNT },
			{ &bad->rules[0].table, NVB_TABLE_COUNT },
			/* An owner in parameters would not be translated. */
			{ &bad->rules[0].table, NVB_TABLE_CONTROL },
			{ &bad->fields[0].type, NVB_FIELD_VALUE },
			{ &bad->fields[1].role, NVB_ROLE_NONE },
			{ (u8 *)&bad->fields[1].size, 2 },
			{ (u8 *)&bad->fields[2].size, 4 },
			{ &bad->fields[3].type, NVB_FIELD_TYPE_COUNT },
			{ &bad->fields[3].role, NVB_ROLE_COUNT },
		};

		*bad = *good;
		*changes[i].at = changes[i].value;
		KUNIT_EXPECT_FALSE_MSG(test, accepted(test, bad), "change %u", i);
	}
}

static void a_profile_covers_exact_versions(struct kunit *test)
{
	const struct nvb_profile *profile = draft_open(test, draft_new(test));

	KUNIT_ASSERT_NOT_NULL(test, profile);
	KUNIT_EXPECT_TRUE(test, nvb_profile_covers(profile, "1.2"));
	KUNIT_EXPECT_FALSE(test, nvb_profile_covers(profile, "1.2.3"));
	KUNIT_EXPECT_FALSE(test, nvb_profile_covers(profile, "1"));
	KUNIT_EXPECT_NULL(test, nvb_rule_first(profile, NVB_TABLE_ESCAPE, 0));
	KUNIT_EXPECT_NULL(test, nvb_rule_opaque(profile, 0));
}

static void a_look_up_finds_the_first_variant_in_its_own_table(struct kunit *test)
{
	struct draft *draft = draft_new(test);
	const struct nvb_profile *profile;
	unsigned int i;

	add_rule(draft, NVB_TABLE_ESCAPE, 4, 0);
	for (i = 0; i < 3; i++)
		add_rule(draft, NVB_TABLE_ESCAPE, 5, i);
	add_rule(draft, NVB_TABLE_UVM, 5, 0);
	profile = draft_open(test, draft);
	KUNIT_ASSERT_NOT_NULL(test, profile);

	KUNIT_EXPECT_PTR_EQ(test, nvb_rule_first(profile, NVB_TABLE_ESCAPE, 5), profile->rules + 1);
	KUNIT_EXPECT_PTR_EQ(test, nvb_rule_next(profile, profile->rules + 2), profile->rules + 3);
	KUNIT_EXPECT_NULL(test, nvb_rule_next(profile, profile->rules + 3));
	KUNIT_EXPECT_NULL(test, nvb_rule_next(profile, profile->rules + 4));
	KUNIT_EXPECT_NULL(test, nvb_rule_first(profile, NVB_TABLE_UVM, 4));
	KUNIT_EXPECT_NULL(test, nvb_rule_first(profile, NVB_TABLE_CLASS, 5));
	KUNIT_EXPECT_STREQ(test, nvb_rule_name(profile, profile->rules), "abc");
}

static void a_blob_has_names_and_a_bounded_size(struct kunit *test)
{
	struct blob blob = { test_alloc(test, NVB_PROFILE_MAX_SIZE + 1), sizeof(*blob.header) };

	blob.header->magic = NVB_PROFILE_MAGIC;
	blob.header->format = NVB_PROFILE_FORMAT;
	KUNIT_EXPECT_EQ(test, open_blob(blob), -EINVAL);
	blob.size = NVB_PROFILE_MAX_SIZE;
	blob.header->names_size = blob.size - sizeof(*blob.header);
	KUNIT_EXPECT_EQ(test, open_blob(blob), 0);
	blob.size++;
	blob.header->names_size++;
	KUNIT_EXPECT_EQ(test, open_blob(blob), -EINVAL);
}

static void a_role_is_as_wide_as_its_first_field(struct kunit *test)
{
	struct draft *draft = draft_new(test);

	add_rule(draft, NVB_TABLE_UVM, 1, 16)->handler = NVB_HANDLER_EVENT_DATA;
	add_field(draft, NVB_FIELD_VALUE, 0, 4)->role = NVB_ROLE_DATA;
	add_field(draft, NVB_FIELD_VALUE, 8, 8)->role = NVB_ROLE_DATA;
	add_field(draft, NVB_FIELD_VALUE, 4, 4)->role = NVB_ROLE_RESULT;
	KUNIT_EXPECT_FALSE(test, accepted(test, draft));
	draft->fields[0].type = NVB_FIELD_BUFFER;
	KUNIT_EXPECT_TRUE(test, accepted(test, draft));
}

static struct kunit_case profile_cases[] = {
	KUNIT_CASE(the_built_in_profiles_are_accepted),
	KUNIT_CASE(a_damaged_header_is_refused),
	KUNIT_CASE(a_blob_of_any_other_size_is_refused),
	KUNIT_CASE(a_field_must_lie_inside_its_structure),
	KUNIT_CASE(a_rule_must_be_consistent),
	KUNIT_CASE(a_rule_has_no_more_than_a_call_has_room_for),
	KUNIT_CASE(the_core_refuses_what_it_cannot_carry_out),
	KUNIT_CASE(a_profile_covers_exact_versions),
	KUNIT_CASE(a_look_up_finds_the_first_variant_in_its_own_table),
	KUNIT_CASE(a_blob_has_names_and_a_bounded_size),
	KUNIT_CASE(a_role_is_as_wide_as_its_first_field),
	{}
};

static struct kunit_suite profile_suite = {
	.name = "nvbroker-profile",
	.test_cases = profile_cases,
};

kunit_test_suite(profile_suite);
