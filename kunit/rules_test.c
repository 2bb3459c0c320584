// SPDX-License-Identifier: GPL-2.0
/*
 * Takes every rule of the built-in profile through the core, and then seeded
 * mutations of those rules. A call is gathered as a guest does it, by a walk.
 */
#include <linux/prandom.h>

#include "calls.h"

#define NR_MUTATIONS	3000
#define MAX_PAYLOAD	(128 * 1024)

struct source {
	struct nvb_walk walk;
	struct rnd_state random;
	bool noisy;			/* or else all that can be zero is */
	struct guest *guest;
	struct client client;
	u32 gpu, uvm, export, pin;
	const struct nvb_rule *rule;	/* the one to reach */
	const struct nvb_rule *escape;	/* the call that leads to it */
	u8 payload[MAX_PAYLOAD];
};

static u32 below(struct source *s, u32 bound)
{
	return prandom_u32_state(&s->random) % bound;
}

static u32 any_word(struct source *s)
{
	const u32 words[] = {
		0, 1, 2, 4, 8, DEVICE, MEMORY, OTHER, s->client.handle, s->client.real, s->export,
		s->pin, BIT(31), U32_MAX, U32_MAX - 3, prandom_u32_state(&s->random),
	};

	return words[below(s, ARRAY_SIZE(words))];
}

static u32 suitable_word(struct source *s, const struct nvb_field *field)
{
	switch (field->type) {
	case NVB_FIELD_OWNER:
	case NVB_FIELD_CLIENT:
		return s->client.handle;
	case NVB_FIELD_OBJECT:
		if (field->role == NVB_ROLE_PARENT)
			return DEVICE;
		return field->role == NVB_ROLE_RESULT ? 0 : MEMORY;
	case NVB_FIELD_FD:
		return s->export;
	case NVB_FIELD_PIN:
		return s->pin;
	case NVB_FIELD_PARAMS:
		return s->rule != s->escape && s->rule->size;
	case NVB_FIELD_BUFFER:
		return s->noisy;
	case NVB_FIELD_NULL:
		return field->value;
	default:
		if (s->rule != s->escape && field->role == NVB_ROLE_KEY)
			return s->rule->number;
		return s->rule != s->escape && field->role == NVB_ROLE_LENGTH ? s->rule->size : 0;
	}
}

static void fill(struct source *s, const struct nvb_rule *rule, void *data, u32 size)
{
	const struct nvb_field *field;
	u32 i;

	if (size < rule->size || rule->table == NVB_TABLE_OPAQUE)
		return;
	nvb_for_each_field(field, s->walk.profile, rule)
		if (field->offset + 4 <= size)
			nvb_store32(data + field->offset, suitable_word(s, field));
	if (rule->when.mask)
		nvb_store32(data + rule->when.offset, rule->when.value);
	for (i = 0; s->noisy && size >= 4 && i < 2; i++) {
		field = s->walk.profile->fields + rule->first_field;
		if (below(s, 4) == 0)
			nvb_store32(data + 4 * below(s, size / 4), any_word(s));
		else if (rule->nr_fields && field->link <= size - 4)
			nvb_store32(data + field->link, below(s, 4));
	}
}

static bool fetch(struct nvb_walk *walk, const struct nvb_buffer *buffer)
{
	struct source *s = container_of(walk, struct source, walk);
	void *data = s->payload + buffer->offset;

	if (buffer->offset + ALIGN(buffer->size, 8) > MAX_PAYLOAD)
		return false;
	memset(data, 0, ALIGN(buffer->size, 8));
	if (walk->nr_buffers == 0)
		fill(s, s->escape, data, buffer->size);
	else if (walk->nr_buffers == 1 && s->rule != s->escape)
		fill(s, s->rule, data, buffer->size);
	return true;
}

/* The variant of an escape that carries a control or a class. */
static const struct nvb_rule *escape_for(const struct nvb_profile *profile,
					 const struct nvb_rule *params)
{
	u32 number = params->table == NVB_TABLE_CLASS ? ESC_ALLOC : ESC_CONTROL;
	const struct nvb_rule *rule;

	nvb_for_each_variant(rule, profile, nvb_rule_first(profile, NVB_TABLE_ESCAPE, number))
		if (!rule->when.mask || rule->when.value == params->number)
			break;
	return rule;
}

static struct op *op_for(struct source *s, const struct nvb_rule *rule)
{
	const struct nvb_profile *profile = s->walk.profile;
	const struct nvb_field *status;
	u32 file = s->guest->ctl;
	u8 node = NVB_NODE_CTL;
	struct op *op;

	s->rule = rule;
	s->escape = rule;
	if (rule->table >= NVB_TABLE_CONTROL)
		s->escape = escape_for(profile, rule);
	else if (rule->table == NVB_TABLE_ESCAPE && rule->number == ESC_CONTROL)
		s->rule = nvb_rule_first(profile, NVB_TABLE_CONTROL, CTRL_ACCESS_RIGHTS);
	else if (rule->table == NVB_TABLE_ESCAPE && rule->number == ESC_ALLOC && !rule->when.mask)
		s->rule = nvb_rule_first(profile, NVB_TABLE_CLASS, CLASS_SUBDEVICE);
	if (rule->table == NVB_TABLE_UVM) {
		node = NVB_NODE_UVM;
		file = s->uvm;
	} else if (s->escape->nodes == NVB_NODE_GPU) {
		node = NVB_NODE_GPU;
		file = s->gpu;
	}
	nvb_walk(&s->walk, node, s->escape->number, s->escape->size, GUEST_POINTER);

	status = nvb_field_by_type(profile, s->escape, NVB_FIELD_STATUS);
	op = op_new(s->guest, s->escape->number, s->escape->size, s->walk.size,
		    status && s->walk.size >= s->escape->size ? status->offset : -1);
	memcpy(op->request, s->payload, s->walk.size);
	return on_file(op, file);
}

/* Gives the source a new connection, with something of each kind to name. */
static void connect(struct kunit *test, struct source *s)
{
	struct guest *g = guest_new(test, first_guest(test)->vm);

	if (s->guest)
		guest_close(s->guest);
	s->guest = g;
	s->client = make_client(g);
	s->gpu = gpu_file(g);
	s->uvm = file_open(g, NVB_MINOR_UVM);
	s->export = file_open(g, NVB_MINOR_CTL);
	s->pin = pin_make(g);
	must_run(op_alloc_pinned(g, s->client.handle, MEMORY, s->pin));
}

static struct source *source_new(struct kunit *test)
{
	struct source *s = test_alloc(test, sizeof(*s));

	s->walk.profile = &fixture_of(test)->profile;
	s->walk.payload = s->payload;
	s->walk.fetch = fetch;
	prandom_seed_state(&s->random, 1);
	connect(test, s);
	return s;
}

static void a_rule_is_refused_just_if_it_is_denied(struct kunit *test)
{
	struct source *s = source_new(test);
	const struct nvb_rule *rule;

	for_each_rule(rule, s->walk.profile) {
		struct op *op;

		/* These need the key of a mapping. */
		if (rule->handler == NVB_HANDLER_UNMAP || rule->handler == NVB_HANDLER_UPDATE_MAP)
			continue;
		op = op_for(s, rule);
		KUNIT_EXPECT_EQ_MSG(test, op_prepare(op) == NVB_REFUSE,
				    !!(rule->flags & NVB_RULE_DENIED), "%s: %s",
				    nvb_rule_name(s->walk.profile, rule), op->call.reason);
		op_complete(op);
		op_delete(op);
	}
}

static void no_rule_lets_another_vms_client_through(struct kunit *test)
{
	struct client theirs = bare_client(guest_new(test, vm_new(test, true)));
	struct source *s = source_new(test);
	const struct nvb_field *field;
	const struct nvb_rule *rule;
	unsigned int tried = 0;

	for_each_rule(rule, s->walk.profile) {
		nvb_for_each_field(field, s->walk.profile, rule) {
			struct op *op;
			u32 at;

			if (field->type != NVB_FIELD_OWNER && field->type != NVB_FIELD_CLIENT)
				continue;
			op = op_for(s, rule);
			at = s->walk.parts[rule != s->escape].offset;
			SENT(op, at + field->offset) = theirs.real;
			if (field->link != NVB_NO_LINK)
				SENT(op, at + field->link) = 1;
			KUNIT_EXPECT_EQ_MSG(test, op_run(op), NV_ERR_INVALID_CLIENT, "%s",
					    nvb_rule_name(s->walk.profile, rule));
			tried++;
		}
	}
	KUNIT_EXPECT_GT(test, tried, 30);
}

/* Changes a member of a rule, or of one of its fields. */
static void mutate(struct source *s, struct nvb_rule *rule, struct nvb_field *field)
{
	u32 *words[] = {
		&rule->size, &rule->first_field, &rule->when.offset, &field->offset, &field->size,
		&field->count, &field->stride, &field->link, &field->mask, &field->value,
		&field->when.offset, &field->when.mask,
	};
	u32 *word = words[below(s, ARRAY_SIZE(words))];

	switch (below(s, 10)) {
	case 0 ... 1:
		field->type = below(s, NVB_FIELD_TYPE_COUNT + 1);
		break;
	case 2:
		field->role = below(s, NVB_ROLE_COUNT + 1);
		break;
	case 3:
		rule->handler = below(s, NVB_HANDLER_COUNT + 1);
		break;
	case 4:
		*(below(s, 2) ? &rule->flags : &field->flags) ^= BIT(below(s, 5));
		break;
	case 5 ... 6:
		*word = rule->size - below(s, 9);
		break;
	case 7:
		*word += below(s, 9) - 4;
		break;
	default:
		*word = any_word(s);
	}
}

/* Returns whether the call reached the driver, which writes where it likes. */
static bool try_rule(struct source *s, const struct nvb_rule *rule)
{
	struct op *op = op_for(s, rule);
	enum nvb_verdict verdict = op_prepare(op);

	KUNIT_ASSERT_NE(s->guest->test, verdict, NVB_WAIT);
	if (verdict == NVB_FORWARD) {
		if (op->call.size)
			DATA(op, 4 * below(s, op->call.size / 4)) = any_word(s);
		op_answer(op, below(s, 8) ? NV_OK : NV_ERR_NO_MEMORY);
	}
	op_complete(op);
	op_delete(op);
	return verdict == NVB_FORWARD;
}

/* KASAN judges the accesses, and the fixture what is left at the end. */
static void a_mutated_profile_is_refused_or_safe(struct kunit *test)
{
	struct nvb_profile *profile = &fixture_of(test)->profile;
	unsigned int i, n, accepted = 0, forwarded = 0;
	void *blob = test_alloc(test, profile->size);
	struct source *s = source_new(test);

	memcpy(blob, profile->header, profile->size);
	KUNIT_ASSERT_EQ(test, nvb_profile_open(profile, blob, profile->size), 0);
	s->noisy = true;
	for (i = 0; i < NR_MUTATIONS; i++) {
		struct nvb_field *field, old_field;
		struct nvb_rule *rule, old_rule;

		if (i % 10 == 0)
			connect(test, s);
		do
			rule = (struct nvb_rule *)profile->rules +
			       below(s, profile->header->nr_rules);
		while (!rule->nr_fields || (!rule->handler && below(s, 4)));
		field = (struct nvb_field *)profile->fields + rule->first_field +
			below(s, rule->nr_fields);

		old_rule = *rule;
		old_field = *field;
		for (n = 1 + below(s, 2); n; n--)
			mutate(s, rule, field);
		if (!nvb_profile_open(profile, blob, profile->size) && nvb_core_accepts(profile)) {
			accepted++;
			for (n = 0; n < 4; n++)
				forwarded += try_rule(s, rule);
		}
		*rule = old_rule;
		*field = old_field;
	}
	KUNIT_EXPECT_GT(test, accepted, NR_MUTATIONS / 4);
	KUNIT_EXPECT_LT(test, accepted, NR_MUTATIONS * 3 / 4);
	KUNIT_EXPECT_GT(test, forwarded, accepted);
}

static struct kunit_case rules_cases[] = {
	KUNIT_CASE(a_rule_is_refused_just_if_it_is_denied),
	KUNIT_CASE(no_rule_lets_another_vms_client_through),
	KUNIT_CASE(a_mutated_profile_is_refused_or_safe),
	{}
};

static struct kunit_suite rules_suite = {
	.name = "nvbroker-rules",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = rules_cases,
};

kunit_test_suite(rules_suite);
