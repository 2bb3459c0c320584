// SPDX-License-Identifier: GPL-2.0
/* Tests the profile's interpreter, on a profile that has each kind of rule. */
#include "blob.h"

enum { CONTROL = 1, ALLOC, ARRAY, SIZES, BANNED };
enum { LISTS = 1, VARIANTS, HUGE, REFUSED, FIRMWARE };

struct walker {
	struct nvb_walk walk;
	u32 payload[64];
	u32 readable;		/* bytes of payload; no walk here reads the rest */
};

static bool fetch(struct nvb_walk *walk, const struct nvb_buffer *buffer)
{
	return buffer->offset + buffer->size <= container_of(walk, struct walker, walk)->readable;
}

static void add_list(struct draft *draft, u32 offset, u32 size, u32 count, u16 flags)
{
	struct nvb_field *field = add_field(draft, NVB_FIELD_BUFFER, offset, size);

	field->link = 0;
	field->count = count;
	field->flags = flags;
}

static void add_family(struct draft *draft, u32 value, u16 flags)
{
	struct nvb_rule *rule = add_rule(draft, NVB_TABLE_OPAQUE, 0x8000, 0);

	rule->when = (struct nvb_match){ 0, 0xc000, value };
	rule->flags = flags;
}

static int walk_init(struct kunit *test)
{
	struct walker *walker = test_alloc(test, sizeof(*walker));
	struct draft *draft = draft_new(test);

	add_params_escape(draft, CONTROL, NVB_TABLE_CONTROL);
	add_field(draft, NVB_FIELD_BUFFER, 16, 4);
	add_params_escape(draft, ALLOC, NVB_TABLE_CLASS)->nodes |= NVB_NODE_GPU;
	add_rule(draft, NVB_TABLE_ESCAPE, ARRAY, 12)->flags = NVB_RULE_ARRAY;
	add_rule(draft, NVB_TABLE_ESCAPE, SIZES, 8);
	add_rule(draft, NVB_TABLE_ESCAPE, SIZES, 16);
	add_rule(draft, NVB_TABLE_ESCAPE, BANNED, 0)->flags = NVB_RULE_DENIED;
	add_rule(draft, NVB_TABLE_UVM, SIZES, 20);
	add_rule(draft, NVB_TABLE_CONTROL, LISTS, 24);
	add_list(draft, 8, 3, 10, NVB_FIELD_IN);
	add_list(draft, 16, 4, 10, NVB_FIELD_SQUARED);
	add_rule(draft, NVB_TABLE_CONTROL, VARIANTS, 4)->when = (struct nvb_match){ 0, 0xf, 1 };
	add_rule(draft, NVB_TABLE_CONTROL, VARIANTS, 4)->when = (struct nvb_match){ 0, 0xf, 2 };
	add_rule(draft, NVB_TABLE_CONTROL, HUGE, 24);
	add_list(draft, 8, 4, U32_MAX, 0);
	add_list(draft, 16, 1, U32_MAX, NVB_FIELD_SQUARED);
	add_rule(draft, NVB_TABLE_CONTROL, REFUSED, 0)->flags = NVB_RULE_DENIED;
	add_rule(draft, NVB_TABLE_CONTROL, FIRMWARE, 8)->flags = NVB_RULE_OPAQUE;
	add_rule(draft, NVB_TABLE_CLASS, 1, 12);
	add_field(draft, NVB_FIELD_BUFFER, 0, 4);
	add_rule(draft, NVB_TABLE_CLASS, 2, 4)->when = (struct nvb_match){ 0, 1, 0 };
	add_family(draft, 0xc000, NVB_RULE_DENIED);
	add_family(draft, 0x8000, NVB_RULE_OPAQUE);

	walker->walk.profile = draft_open(test, draft);
	walker->walk.payload = walker->payload;
	walker->walk.fetch = fetch;
	walker->readable = U32_MAX;
	test->priv = walker;
	return walker->walk.profile ? 0 : -EINVAL;
}

static enum nvb_fault escape(struct walker *w, u32 number, u32 size)
{
	return nvb_walk(&w->walk, NVB_NODE_CTL, number, size, 0xa000);
}

/* The parameters start at payload[8]. */
static enum nvb_fault with_params(struct walker *w, u32 number, u32 key, u32 size, u32 pointer)
{
	w->payload[0] = key;
	w->payload[1] = size;
	w->payload[2] = pointer;
	return escape(w, number, 32);
}

static void buffers_follow_each_other_padded(struct kunit *test)
{
	static const struct nvb_buffer expected[] = {
		{ 0xa000, 0, 0, 32 }, { 0xb000, 8, 32, 24 }, { 0xc000, 40, 56, 9, true },
		{ 0xd000, 48, 72, 36 }, { 0xe000, 16, 112, 4 },
	};
	struct walker *w = test->priv;
	unsigned int i;

	w->payload[4] = 0xe000;
	w->payload[8] = 3;
	w->payload[10] = 0xc000;
	w->payload[12] = 0xd000;
	KUNIT_ASSERT_EQ(test, with_params(w, CONTROL, LISTS, 24, 0xb000), NVB_FAULT_NONE);
	KUNIT_ASSERT_EQ(test, w->walk.nr_buffers, ARRAY_SIZE(expected));
	KUNIT_EXPECT_EQ(test, w->walk.size, 120);
	for (i = 0; i < ARRAY_SIZE(expected); i++) {
		const struct nvb_buffer *buffer = &w->walk.buffers[i];

		KUNIT_EXPECT_EQ(test, buffer->address, expected[i].address);
		KUNIT_EXPECT_EQ(test, buffer->pointer, expected[i].pointer);
		KUNIT_EXPECT_EQ(test, buffer->offset, expected[i].offset);
		KUNIT_EXPECT_EQ(test, buffer->size, expected[i].size);
		KUNIT_EXPECT_EQ(test, buffer->read_only, expected[i].read_only);
	}

	w->readable = 71;
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, LISTS, 24, 0xb000), NVB_FAULT_UNREADABLE);
	KUNIT_EXPECT_EQ(test, w->walk.nr_buffers, 3);
	KUNIT_EXPECT_EQ(test, w->walk.size, 72);
}

static void a_count_is_bounded_even_with_no_buffer_unless_that_is_optional(struct kunit *test)
{
	struct walker *w = test->priv;
	const struct nvb_field *field;

	w->payload[8] = 11;
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, LISTS, 24, 1), NVB_FAULT_ARGUMENT);
	nvb_for_each_field(field, w->walk.profile,
			   nvb_rule_first(w->walk.profile, NVB_TABLE_CONTROL, LISTS))
		((struct nvb_field *)field)->flags |= NVB_FIELD_OPTIONAL;
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, LISTS, 24, 1), NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, w->walk.nr_buffers, 2);
	w->payload[11] = 1;
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, LISTS, 24, 1), NVB_FAULT_ARGUMENT);
	w->payload[8] = 10;
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, LISTS, 24, 1), NVB_FAULT_NONE);
}

static void sizes_neither_overflow_nor_pass_the_limits(struct kunit *test)
{
	static const struct { u32 count, list, square, fault; } rows[] = {
		{ NVB_MAX_BUFFER_SIZE / 4,	1, 0, NVB_FAULT_NONE },
		{ NVB_MAX_BUFFER_SIZE / 4 + 1,	1, 0, NVB_FAULT_ARGUMENT },
		{ BIT(30),			1, 0, NVB_FAULT_ARGUMENT },
		{ 1024,				1, 1, NVB_FAULT_NONE },
		{ 1025,				0, 1, NVB_FAULT_ARGUMENT },
		{ BIT(16),			0, 1, NVB_FAULT_ARGUMENT },
	};
	struct walker *w = test->priv;
	struct nvb_field *fields = (struct nvb_field *)w->walk.profile->fields;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		w->payload[8] = rows[i].count;
		w->payload[10] = rows[i].list;
		w->payload[12] = rows[i].square;
		KUNIT_EXPECT_EQ_MSG(test, with_params(w, CONTROL, HUGE, 24, 1), rows[i].fault,
				    "row %u", i);
	}

	/* Each buffer is allowed, but not both. */
	fields[w->walk.profile->header->nr_fields - 2].flags &= ~NVB_FIELD_SQUARED;
	w->payload[8] = NVB_MAX_BUFFER_SIZE / 4;
	w->payload[10] = 1;
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, HUGE, 24, 1), NVB_FAULT_UNREADABLE);
}

static void an_escape_is_chosen_by_size_and_node(struct kunit *test)
{
	struct walker *w = test->priv;

	KUNIT_EXPECT_EQ(test, escape(w, SIZES, 16), NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, w->walk.parts[0].rule->size, 16);
	KUNIT_EXPECT_EQ(test, escape(w, SIZES, 12), NVB_FAULT_SIZE);
	KUNIT_EXPECT_EQ(test, escape(w, 99, 8), NVB_FAULT_UNKNOWN);
	KUNIT_EXPECT_EQ(test, escape(w, BANNED, 8), NVB_FAULT_DENIED);
	KUNIT_EXPECT_EQ(test, nvb_walk(&w->walk, nvb_node_of(0), SIZES, 8, 0), NVB_FAULT_NODE);

	/* The same number on the UVM file is another call, whose size is its rule's. */
	KUNIT_EXPECT_EQ(test, nvb_walk(&w->walk, nvb_node_of(NVB_MINOR_UVM), SIZES, 8, 0),
			NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, w->walk.buffers[0].size, 20);
}

static void an_array_is_a_whole_number_of_structures(struct kunit *test)
{
	struct walker *w = test->priv;

	KUNIT_EXPECT_EQ(test, escape(w, ARRAY, 36), NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, escape(w, ARRAY, 30), NVB_FAULT_SIZE);
	KUNIT_EXPECT_EQ(test, escape(w, ARRAY, 0), NVB_FAULT_SIZE);
	KUNIT_EXPECT_EQ(test, escape(w, ARRAY, U32_MAX / 12 * 12), NVB_FAULT_SIZE);
}

static void a_control_needs_its_size_and_an_allowed_form(struct kunit *test)
{
	struct walker *w = test->priv;

	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, LISTS, 28, 1), NVB_FAULT_SIZE);
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, LISTS, 0, 0), NVB_FAULT_SIZE);
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, LISTS, 24, 0), NVB_FAULT_ARGUMENT);
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, LISTS, 0, 1), NVB_FAULT_ARGUMENT);
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, 99, 4, 1), NVB_FAULT_UNKNOWN);
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, REFUSED, 4, 1), NVB_FAULT_DENIED);

	w->payload[8] = 0x32;
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, VARIANTS, 4, 1), NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, w->walk.parts[NVB_PART_PARAMS].rule->when.value, 2);
	w->payload[8] = 0x33;
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, VARIANTS, 4, 1), NVB_FAULT_DENIED);
}

static void a_firmware_control_is_as_long_as_its_caller_says(struct kunit *test)
{
	struct walker *w = test->priv;

	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, FIRMWARE, 100, 1), NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, 0x8123, 100, 1), NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, w->walk.size, 32 + 104);
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, 0x8123, NVB_MAX_BUFFER_SIZE + 1, 1),
			NVB_FAULT_ARGUMENT);
	KUNIT_EXPECT_EQ(test, with_params(w, CONTROL, 0xc123, 100, 1), NVB_FAULT_DENIED);
}

static void a_class_has_the_size_of_its_rule(struct kunit *test)
{
	struct walker *w = test->priv;

	KUNIT_EXPECT_EQ(test, with_params(w, ALLOC, 1, 999, 1), NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, w->walk.buffers[1].size, 12);
	KUNIT_EXPECT_EQ(test, nvb_walk(&w->walk, NVB_NODE_GPU, ALLOC, 32, 0), NVB_FAULT_NODE);
	/* What follows the escape is then not taken for parameters. */
	w->payload[8] = 0xbad0;
	KUNIT_EXPECT_EQ(test, with_params(w, ALLOC, 1, 12, 0), NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, w->walk.nr_buffers, 1);
	KUNIT_EXPECT_FALSE(test, w->walk.parts[NVB_PART_PARAMS].present);
	KUNIT_EXPECT_EQ(test, with_params(w, ALLOC, 0x8123, 0, 0), NVB_FAULT_UNKNOWN);

	/* Leaving the parameters out does not get round a condition on them. */
	KUNIT_EXPECT_EQ(test, with_params(w, ALLOC, 2, 4, 1), NVB_FAULT_NONE);
	KUNIT_EXPECT_EQ(test, with_params(w, ALLOC, 2, 4, 0), NVB_FAULT_DENIED);
}

static u32 halve_even(void *context, u32 pid)
{
	return pid % 2 ? 0 : pid / 2;
}

static void a_pid_list_drops_whole_elements(struct kunit *test)
{
	const struct nvb_field field = { .offset = 4, .size = 4, .count = 4, .stride = 8 };
	static const u32 expected[] = { 2, 10, 0xb, 20, 0xd, 0, 0, 0, 0, 0xee };
	u32 list[] = { 999, 11, 0xa, 20, 0xb, 31, 0xc, 40, 0xd, 0xee };

	nvb_pids_filter(list, &field, halve_even, NULL);
	KUNIT_EXPECT_EQ(test, memcmp(list, expected, sizeof(list)), 0);
}

static struct kunit_case walk_cases[] = {
	KUNIT_CASE(buffers_follow_each_other_padded),
	KUNIT_CASE(a_count_is_bounded_even_with_no_buffer_unless_that_is_optional),
	KUNIT_CASE(sizes_neither_overflow_nor_pass_the_limits),
	KUNIT_CASE(an_escape_is_chosen_by_size_and_node),
	KUNIT_CASE(an_array_is_a_whole_number_of_structures),
	KUNIT_CASE(a_control_needs_its_size_and_an_allowed_form),
	KUNIT_CASE(a_firmware_control_is_as_long_as_its_caller_says),
	KUNIT_CASE(a_class_has_the_size_of_its_rule),
	KUNIT_CASE(a_pid_list_drops_whole_elements),
	{}
};

static struct kunit_suite walk_suite = {
	.name = "nvbroker-walk",
	.init = walk_init,
	.test_cases = walk_cases,
};

kunit_test_suite(walk_suite);
