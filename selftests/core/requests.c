// SPDX-License-Identifier: GPL-2.0
/*
 * Makes a guest's calls from the rules of a profile, so that they reach every
 * handler. Most are well formed, and name what the guest has; some are not.
 */
#include "../../common/nvidia.h"
#include "world.h"

#define MAX_POOL	4096
#define USUAL_SIZE	4096	/* larger structures are chosen seldom */
#define NR_ELEMENTS	3	/* of an array, that get a value */

struct pool {
	const struct nvb_rule *rules[MAX_POOL];
	u32 count;
};

/* The allowed rules of one profile, sorted for choosing. */
struct catalogue {
	const struct nvb_profile *profile;
	struct pool handlers[NVB_HANDLER_COUNT];	/* NONE: any other that has fields */
	struct pool tables[NVB_TABLE_COUNT];
	struct pool carriers[NVB_TABLE_COUNT];		/* escapes with such parameters */
	struct pool flagged_classes;
};

struct draft {
	struct world *world;
	struct dice *dice;
	struct guest *guest;
	struct model_client *client;	/* one of the guest's, if it has any */
	enum nvb_handler handler;
	struct nvb_walk walk;
	u32 filled;			/* bytes of the payload */
};

static u8 payload[2 * NVB_MAX_PAYLOAD];

/* Beyond one share for each handler. */
static const u8 favourites[] = {
	NVB_HANDLER_ALLOC, NVB_HANDLER_ALLOC, NVB_HANDLER_ALLOC, NVB_HANDLER_ALLOC,
	NVB_HANDLER_ALLOC, NVB_HANDLER_ALLOC, NVB_HANDLER_ALLOC, NVB_HANDLER_ALLOC,
	NVB_HANDLER_ALLOC_CLIENT, NVB_HANDLER_FREE, NVB_HANDLER_DUP, NVB_HANDLER_MAP,
	NVB_HANDLER_CONTROL, NVB_HANDLER_NONE, NVB_HANDLER_NONE, NVB_HANDLER_NONE,
};

static void add(struct pool *pool, const struct nvb_rule *rule)
{
	CHECK(pool->count < MAX_POOL);
	pool->rules[pool->count++] = rule;
}

static const struct catalogue *catalogue_of(const struct nvb_profile *profile)
{
	static struct catalogue catalogues[2];
	struct catalogue *catalogue = &catalogues[profile == small_profile()];

	for (u32 i = 0; !catalogue->profile && i < profile->header->nr_rules; i++) {
		const struct nvb_rule *rule = &profile->rules[i];
		const struct nvb_field *params = nvb_field_by_type(profile, rule, NVB_FIELD_PARAMS);

		if ((rule->flags & NVB_RULE_DENIED) || rule->size > USUAL_SIZE)
			continue;
		add(&catalogue->tables[rule->table], rule);
		if (rule->handler || rule->nr_fields || rule->flags)
			add(&catalogue->handlers[rule->handler], rule);
		if (params && !rule->when.mask)
			add(&catalogue->carriers[params->value], rule);
		if (rule->table == NVB_TABLE_CLASS && (rule->flags || rule->nr_fields))
			add(&catalogue->flagged_classes, rule);
	}
	catalogue->profile = profile;
	return catalogue;
}

static const struct nvb_rule *pick(struct draft *draft, const struct pool *pool)
{
	const struct nvb_profile *profile = draft->world->profile;

	if (!pool->count)
		return &profile->rules[roll(draft->dice, profile->header->nr_rules)];
	return pool->rules[roll(draft->dice, pool->count)];
}

/* One that has been told its handle; @guest's, or anybody's if that is NULL. */
static struct model_client *pick_client(struct draft *draft, const struct guest *guest)
{
	struct model_client *client, *found[MODEL_CLIENTS];
	u32 count = 0;

	for_each_client(client, draft->world)
		if (client->guest && client->virtual && (!guest || client->guest == guest))
			found[count++] = client;
	return count ? found[roll(draft->dice, count)] : NULL;
}

static u32 client_handle(struct draft *draft, bool owner)
{
	u32 choice = roll(draft->dice, 32);
	struct model_client *client = draft->client;

	if (choice >= 30)
		client = pick_client(draft, NULL);
	else if (choice >= 20 && !owner)
		client = pick_client(draft, draft->guest);
	if (!client || choice == 29)
		return choice % 2 ? 0 : FIRST_CLIENT;
	return choice == 31 ? real_handle(draft->world, client) : client->virtual;
}

/* Mostly one that exists, or for a new object one that does not. */
static u32 object_handle(struct draft *draft, bool fresh)
{
	const struct model_client *client = draft->client;
	u32 choice = roll(draft->dice, 32);

	if (!client || choice >= 29)
		return choice % 2 ? 0 : roll(draft->dice, MODEL_OBJECTS + 1);
	if (choice == 28)
		return real_handle(draft->world, client);
	for (u32 i = 0; choice < 24 && i < MODEL_OBJECTS; i++) {
		u32 handle = (choice + i) % MODEL_OBJECTS;

		if (handle && !client->objects[handle].parent == fresh)
			return handle;
	}
	return client->virtual;
}

static bool is_fresh(const struct draft *draft, const struct nvb_field *field)
{
	if (draft->handler == NVB_HANDLER_IMPORT)
		return field->role == NVB_ROLE_RESULT;
	return field->role == NVB_ROLE_OBJECT &&
	       (draft->handler == NVB_HANDLER_ALLOC || draft->handler == NVB_HANDLER_ALLOC_MAP ||
		draft->handler == NVB_HANDLER_DUP);
}

static bool names_a_mapping(const struct draft *draft)
{
	return draft->handler == NVB_HANDLER_UNMAP || draft->handler == NVB_HANDLER_UPDATE_MAP;
}

static u64 some_size(struct draft *draft, unsigned int shift)
{
	u64 choice = roll(draft->dice, 10);

	return choice == 9 ? -(u64)roll(draft->dice, 3) : choice << shift;
}

static void fill_gpu(struct draft *draft, enum nvb_gpu_name kind, void *at)
{
	u32 index = roll(draft->dice, NR_HOST_GPUS + 1);

	if (kind == NVB_GPU_UUID)
		memcpy(at, host_gpu(index).uuid, NVB_UUID_SIZE);
	else
		nvb_store32(at, kind == NVB_GPU_ID ? host_gpu(index).id : index * index / 3);
}

/* Small numbers, which serve as the indices of a list. */
static void fill_words(struct draft *draft, void *at, u32 size)
{
	for (u32 i = 0; i + 4 <= min(size, 24U); i += 4)
		nvb_store32(at + i, roll(draft->dice, 64));
}

static void fill_value(struct draft *draft, const struct nvb_field *field, void *at)
{
	const char *version = draft->world->profile->versions->text;

	if (draft->handler == NVB_HANDLER_VERSION && field->role == NVB_ROLE_DATA)
		memcpy(at, version, min(roll(draft->dice, 16), field->size));
	else if (draft->handler == NVB_HANDLER_VERSION && field->role == NVB_ROLE_KEY)
		nvb_store32(at, '0' + roll(draft->dice, 3));
	else if (field->role == NVB_ROLE_DATA && field->size == NVB_UUID_SIZE)
		fill_gpu(draft, NVB_GPU_UUID, at);
	else if (field->role == NVB_ROLE_DATA)
		fill_words(draft, at, field->size);
	else if (field->role == NVB_ROLE_ADDRESS && names_a_mapping(draft))
		nvb_store64(at, draft->guest->mapped.token);
	else if (field->size >= 8 && field->role != NVB_ROLE_LIMIT)
		nvb_store64(at, some_size(draft, 16));
	else if (field->size >= 4)
		nvb_store32(at, roll(draft->dice, 4));
}

static void fill_element(struct draft *draft, const struct nvb_field *field, void *at)
{
	struct guest *guest = draft->guest;
	struct dice *dice = draft->dice;
	u32 choice;

	switch (field->type) {
	case NVB_FIELD_VALUE:
		fill_value(draft, field, at);
		break;
	case NVB_FIELD_OWNER:
	case NVB_FIELD_CLIENT:
		nvb_store32(at, client_handle(draft, field->type == NVB_FIELD_OWNER ||
							     (field->flags & NVB_FIELD_SELF)));
		break;
	case NVB_FIELD_OBJECT:
		if (field->role == NVB_ROLE_OBJECT && names_a_mapping(draft))
			nvb_store32(at, guest->mapped.object);
		else
			nvb_store32(at, object_handle(draft, is_fresh(draft, field)));
		break;
	case NVB_FIELD_FD:
		choice = roll(dice, 12);
		nvb_store32(at, choice < 10 ? guest->files[min_t(u32, choice, SLOT_SPARE)] :
					      10 - choice);
		break;
	case NVB_FIELD_PID:
		nvb_store32(at, 100 * roll(dice, 2) + guest->first_pid + roll(dice, 3));
		break;
	case NVB_FIELD_CHARGE:
		nvb_store64(at, some_size(draft, 19));
		break;
	case NVB_FIELD_GPU:
		fill_gpu(draft, field->value, at);
		break;
	case NVB_FIELD_HIDE:
		if (field->role == NVB_ROLE_SOURCE && one_in(dice, 3))
			nvb_store32(at, client_handle(draft, false) + roll(dice, 2));
		break;
	case NVB_FIELD_NULL:
		if (field->mask)
			nvb_store32(at, nvb_load32(at) | field->value);
		break;
	case NVB_FIELD_CLAMP:
		nvb_store32(at, some_size(draft, 9));
		break;
	}
}

static void make_match(const struct nvb_match *match, void *data)
{
	if (match->mask)
		nvb_store32(data + match->offset,
			    (nvb_load32(data + match->offset) & ~match->mask) | match->value);
}

static void fill(struct draft *draft, const struct nvb_rule *rule, void *data)
{
	const struct nvb_field *field;
	struct dice *dice = draft->dice;

	nvb_for_each_field(field, draft->world->profile, rule) {
		bool counted = field->link != NVB_NO_LINK && field->type != NVB_FIELD_OBJECT;
		void *at = data + field->offset;

		if (field->type == NVB_FIELD_PIN) {
			nvb_store64(at, draft->guest->pins[roll(dice, 2)] + one_in(dice, 16));
			continue;
		}
		if (field->type == NVB_FIELD_BUFFER || field->type == NVB_FIELD_PARAMS)
			nvb_store64(at, one_in(dice, 16) ? 0 : 0x1000);
		else
			for (u32 i = 0; i < min_t(u32, field->count, NR_ELEMENTS); i++)
				fill_element(draft, field, data + nvb_element(field, i));
		if (counted && field->type != NVB_FIELD_PARAMS)
			nvb_store32(data + field->link, one_in(dice, 32) ? field->count + 1 :
							roll(dice, NR_ELEMENTS + 1));
		if (field->when.mask && one_in(dice, 8))
			make_match(&field->when, data);
	}
	if (rule->table != NVB_TABLE_OPAQUE)
		make_match(&rule->when, data);
}

static void set_role(struct draft *draft, const struct nvb_rule *escape, enum nvb_role role,
		     u32 value)
{
	const struct nvb_field *field = nvb_field_by_role(draft->world->profile, escape, role);

	if (field)
		nvb_store32(payload + field->offset, value);
}

/* They are the first buffer after the escape. */
static void fill_params(struct draft *draft, const struct nvb_rule *escape,
			const struct nvb_rule *params)
{
	u32 size = params->size ?: params->flags & NVB_RULE_OPAQUE ? 8 : 0;
	const struct nvb_field *pointer;

	pointer = nvb_field_by_type(draft->world->profile, escape, NVB_FIELD_PARAMS);
	set_role(draft, escape, NVB_ROLE_KEY, params->number);
	if (params->table != NVB_TABLE_CLASS)
		set_role(draft, escape, NVB_ROLE_LENGTH, size);
	if (!size)
		nvb_store64(payload + pointer->offset, 0);
	fill(draft, params, payload + draft->filled);
	draft->filled += ALIGN(size, 8);
}

static bool fetch(struct nvb_walk *walk, const struct nvb_buffer *buffer)
{
	struct draft *draft = container_of(walk, struct draft, walk);

	if (buffer->offset >= draft->filled) {
		fill_words(draft, payload + buffer->offset, buffer->size);
		draft->filled = buffer->offset + buffer->size;
	}
	return true;
}

static u32 pick_file(struct draft *draft, u8 nodes, u8 *node)
{
	enum slot slot = roll(draft->dice, 2);

	if (one_in(draft->dice, 64))
		slot = roll(draft->dice, NR_SLOTS);
	else if (nodes & NVB_NODE_UVM)
		slot = SLOT_UVM;
	else if (!(nodes & NVB_NODE_CTL) || draft->handler == NVB_HANDLER_REGISTER_FD)
		slot = SLOT_GPU;
	*node = slot == SLOT_UVM ? NVB_NODE_UVM : slot == SLOT_GPU ? NVB_NODE_GPU : NVB_NODE_CTL;
	if (slot <= SLOT_CTL2 && draft->client && !one_in(draft->dice, 16))
		return draft->client->file->core.entry.key;
	return draft->guest->files[slot];
}

/* Chooses a call, and fills in the structures that have fields. */
static const struct nvb_rule *fill_call(struct draft *draft)
{
	const struct catalogue *catalogue = catalogue_of(draft->world->profile);
	u32 choice = roll(draft->dice, NVB_HANDLER_COUNT + ARRAY_SIZE(favourites) + 1);
	const struct nvb_rule *rule, *params = NULL;
	static const struct pool any;
	const struct nvb_field *field;

	if (!draft->client && !one_in(draft->dice, 2))
		rule = pick(draft, &catalogue->handlers[NVB_HANDLER_ALLOC_CLIENT]);
	else if (choice < ARRAY_SIZE(favourites))
		rule = pick(draft, &catalogue->handlers[favourites[choice]]);
	else if (choice - ARRAY_SIZE(favourites) < NVB_HANDLER_COUNT)
		rule = pick(draft, &catalogue->handlers[choice - ARRAY_SIZE(favourites)]);
	else
		rule = pick(draft, &any);
	draft->handler = rule->handler;

	field = nvb_field_by_type(draft->world->profile, rule, NVB_FIELD_PARAMS);
	if (rule->table != NVB_TABLE_ESCAPE && rule->table != NVB_TABLE_UVM) {
		params = rule;
		rule = pick(draft, &catalogue->carriers[rule->table == NVB_TABLE_CLASS ?
							NVB_TABLE_CLASS : NVB_TABLE_CONTROL]);
		draft->handler = params->handler ?: rule->handler;
	} else if (field && !rule->when.mask) {
		bool flagged = field->value == NVB_TABLE_CLASS && !one_in(draft->dice, 4);

		params = pick(draft, flagged ? &catalogue->flagged_classes :
					       &catalogue->tables[field->value]);
	}
	if (names_a_mapping(draft))
		draft->client = model_find(draft->world, draft->guest->mapped.real) ?:
				draft->client;

	fill(draft, rule, payload);
	draft->filled = ALIGN(rule->size, 8);
	if (params)
		fill_params(draft, rule, params);
	return rule;
}

/* What a guest that does not follow the profile could send. */
static void spoil(struct draft *draft, struct nvb_call *call)
{
	struct dice *dice = draft->dice;

	switch (roll(dice, 8)) {
	case 0:
		call->size = call->size ? call->size - 8 : 8;
		break;
	case 1:
		call->size += 8;
		break;
	case 2:
		call->argument_size = roll(dice, 256);
		break;
	case 3:
		call->number = roll(dice, 256);
		break;
	case 4:
		*(one_in(dice, 2) ? &call->process_id : &call->file_id) = roll(dice, 256);
		break;
	default:
		for (u32 count = 1 + roll(dice, 4); count && call->size; count--)
			payload[roll(dice, call->size)] = roll(dice, 256);
	}
}

void make_request(struct world *world, struct flight *flight)
{
	struct draft draft = { .world = world, .dice = &world->dice, .guest = flight->guest };
	struct nvb_call *call = &flight->call;
	struct guest *guest = flight->guest;
	const struct nvb_rule *rule;
	void *request;
	u8 node;

	draft.client = pick_client(&draft, guest);
	rule = fill_call(&draft);
	call->peer = &guest->peer;
	call->garbage = &world->garbage;
	call->base = CALL_BASE;
	call->process_id = names_a_mapping(&draft) && guest->mapped.process ?
			   guest->mapped.process : guest->processes[roll(draft.dice, 2)];
	call->file_id = pick_file(&draft, rule->nodes, &node);
	call->number = rule->number;
	call->argument_size = rule->table == NVB_TABLE_UVM ? 0 : rule->size;
	if (rule->flags & NVB_RULE_ARRAY)
		call->argument_size *= 1 + roll(draft.dice, 3);

	draft.walk = (struct nvb_walk){ .profile = world->profile, .payload = payload,
					.fetch = fetch };
	nvb_walk(&draft.walk, node, call->number, call->argument_size, 0x1000);
	call->size = draft.walk.size;
	if (one_in(draft.dice, 12))
		spoil(&draft, call);

	/* Apart, and no longer than they are said to be, so that ASan sees any overrun. */
	request = malloc(call->size);
	call->data = malloc(call->size);
	CHECK(request && call->data);
	call->request = memcpy(request, payload, call->size);
	memset(payload, 0, max(call->size, max(draft.filled, draft.walk.size)));
}
