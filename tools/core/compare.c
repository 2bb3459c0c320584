// SPDX-License-Identifier: GPL-2.0
/* Says what a step is, and how steps and recordings differ. */
#include <stdarg.h>
#include <stdlib.h>

#include "../../host/core/call.h"
#include "compare.h"

/* What each type of step is called, and its members. NULL takes a general word. */
static const struct {
	const char *name, *kind, *id, *arg, *extra;
} words[NVB_STEP_TYPE_COUNT] = {
	[NVB_STEP_PROFILE]	= { "the profile" },
	[NVB_STEP_SETTINGS]	= { "the settings" },
	[NVB_STEP_END]		= { "the end", "reason" },
	[NVB_STEP_PEER]		= { "a new connection", NULL, "last id" },
	[NVB_STEP_CLOSE]	= { "the end of a connection" },
	[NVB_STEP_ADD]		= { "the start of", NULL, NULL, "guest pid or node", "host pid" },
	[NVB_STEP_GET]		= { "a look-up of" },
	[NVB_STEP_HOLD]		= { "a hold on" },
	[NVB_STEP_PUT]		= { "a release of" },
	[NVB_STEP_REMOVE]	= { "the removal of" },
	[NVB_STEP_CHARGE]	= { "a charge", "resource", NULL, "amount" },
	[NVB_STEP_UNCHARGE]	= { "a refund", "resource", NULL, "amount" },
	[NVB_STEP_LIMIT]	= { "a new limit", "resource", NULL, "amount" },
	[NVB_STEP_EVENT]	= { "an event", NULL, "file" },
	[NVB_STEP_REQUEST]	= { "the request for", NULL, "file",
				    "size and number", "buffer's address" },
	[NVB_STEP_VERDICT]	= { "the verdict on", "verdict", "pin", "pinned size",
				    "hash of its descriptors and revoked mappings" },
	[NVB_STEP_RETURN]	= { "the driver's answer to", "number of driver calls" },
	[NVB_STEP_REPLY]	= { "the reply to", "verdict", "status", "number of events taken" },
};

static const char *const things[NVB_THING_COUNT] = {
	[NVB_THING_PROCESS]	= "process",
	[NVB_THING_FILE]	= "file",
	[NVB_THING_PIN]		= "pin",
};

static const char *const verdicts[] = {
	[NVB_FORWARD]	= "forwarded",
	[NVB_ANSWER]	= "answered",
	[NVB_REFUSE]	= "refused",
	[NVB_WAIT]	= "delayed",
};

static __printf(1, 2) struct text say(const char *format, ...)
{
	struct text text;
	va_list args;

	va_start(args, format);
	vsnprintf(text.text, sizeof(text.text), format, args);
	va_end(args);
	return text;
}

static const char *verdict_name(u16 verdict)
{
	return verdict < ARRAY_SIZE(verdicts) ? verdicts[verdict] : "unknown";
}

/* The name comes from the file, and must not be able to steer a terminal. */
static struct text call_name(const struct reader *reader)
{
	const struct nvb_profile *profile = &reader->profile;
	u32 index = reader->step.rule - 1;
	struct text name;

	if (index >= profile->header->nr_rules)
		return say("an unknown call");
	name = say("%.100s", nvb_rule_name(profile, &profile->rules[index]));
	for (char *c = name.text; *c; c++)
		if (*c < ' ' || *c > '~')
			*c = '?';
	return name;
}

struct text step_name(const struct reader *reader)
{
	const struct nvb_step *step = &reader->step;
	const char *name = words[step->type].name;

	if (step->type >= NVB_STEP_REQUEST && step->type <= NVB_STEP_REPLY)
		return say("step %llu (%s %s)", reader->number, name, call_name(reader).text);
	if (step->type >= NVB_STEP_ADD && step->type <= NVB_STEP_REMOVE)
		return say("step %llu (%s %s %u)", reader->number, name,
			   step->kind < NVB_THING_COUNT ? things[step->kind] : "thing", step->id);
	return say("step %llu (%s)", reader->number, name);
}

static const char *setting_at(u32 offset)
{
	if (offset < offsetof(struct nvb_settings, identity))
		return "the driver's version";
	if (offset < offsetof(struct nvb_settings, nr_gpus))
		return "one of handles, opaque and caps";
	if (offset < offsetof(struct nvb_settings, last_handle) ||
	    offset >= offsetof(struct nvb_settings, gpus))
		return "the list of GPUs";
	return "the number of clients or mappings that the VM had made before";
}

static struct text payload_difference(u16 type, const u8 *a, const u8 *b)
{
	u32 i = 0;

	while (a[i] == b[i])
		i++;
	if (type == NVB_STEP_SETTINGS)
		return say("%s differs", setting_at(i));
	return say("byte %u of the payload is 0x%02x against 0x%02x", i, a[i], b[i]);
}

struct text step_difference(const struct nvb_step *a, const void *payload_a,
			    const struct nvb_step *b, const void *payload_b)
{
	const struct {
		const char *name;
		u64 a, b;
	} members[] = {
		{ words[a->type].kind ?: "kind", a->kind, b->kind },
		{ "rule", a->rule, b->rule },
		{ "step that it refers to", a->ref, b->ref },
		{ "process", a->process, b->process },
		{ words[a->type].id ?: "id", a->id, b->id },
		{ words[a->type].arg ?: "argument", a->arg, b->arg },
		{ words[a->type].extra ?: "second argument", a->extra, b->extra },
		{ "payload's size", a->size, b->size },
	};

	if (a->type != b->type)
		return say("the steps are of different types");
	if (a->kind != b->kind && (a->type == NVB_STEP_VERDICT || a->type == NVB_STEP_REPLY))
		return say("the call is %s against %s", verdict_name(a->kind),
			   verdict_name(b->kind));
	if (a->result != b->result)
		return say("the result is %d against %d", a->result, b->result);
	for (size_t i = 0; i < ARRAY_SIZE(members); i++)
		if (members[i].a != members[i].b)
			return say("the %s is %#llx against %#llx", members[i].name, members[i].a,
				   members[i].b);
	if (a->size && memcmp(payload_a, payload_b, a->size))
		return payload_difference(a->type, payload_a, payload_b);
	if (a->hash != b->hash)
		return say("the hash of the state is %016llx against %016llx", a->hash, b->hash);
	return (struct text){};
}

static bool ended(const struct reader *reader)
{
	return reader->step.type == NVB_STEP_END;
}

static void compare_steps(const struct reader *a, const struct reader *b, bool hashes,
			  struct text *first)
{
	struct nvb_step step_b = b->step;
	struct text how, name_a, name_b;

	if (first->text[0])
		return;
	if (!hashes)
		step_b.hash = a->step.hash;
	how = step_difference(&a->step, a->payload, &step_b, b->payload);
	if (!how.text[0])
		return;
	name_a = step_name(a);
	name_b = step_name(b);
	if (strcmp(name_a.text, name_b.text))
		*first = say("%s against %s", name_a.text, name_b.text);
	else
		*first = say("%s: %s", name_a.text, how.text);
}

/* How a call ended, without anything that depends on pids or addresses. */
static struct text outcome(const struct reader *reader)
{
	const struct nvb_step *step = &reader->step;

	if (ended(reader))
		return say("the end");
	return say("%s, %s, result %d, status %#x", call_name(reader).text,
		   verdict_name(step->kind), step->result, step->id);
}

static bool at_outcome(const struct reader *reader)
{
	return ended(reader) || reader->step.type == NVB_STEP_REPLY;
}

static bool skip_to_outcome(struct reader *reader)
{
	while (!at_outcome(reader))
		if (!reader_next(reader))
			return false;
	return true;
}

static void compare_calls(const struct reader *a, const struct reader *b,
			  struct comparison *result)
{
	if (result->call.text[0])
		return;
	if (strcmp(outcome(a).text, outcome(b).text))
		result->call = say("step %llu (%s) against step %llu (%s)", a->number,
				   outcome(a).text, b->number, outcome(b).text);
	else if (!ended(a))
		result->calls++;
}

bool compare_recordings(struct reader *a, struct reader *b, struct comparison *result)
{
	*result = (struct comparison){};
	compare_steps(a, b, true, &result->profile);
	if (!reader_next(a) || !reader_next(b))
		return false;
	compare_steps(a, b, true, &result->settings);

	while (!ended(a) || !ended(b)) {
		if ((!ended(a) && !reader_next(a)) || (!ended(b) && !reader_next(b)))
			return false;
		/* From different starts, every hash would differ. */
		compare_steps(a, b, !result->settings.text[0], &result->step);
		/* Once they have parted, they go on call by call. */
		if (result->step.text[0] && (!skip_to_outcome(a) || !skip_to_outcome(b)))
			return false;
		if (at_outcome(a))
			compare_calls(a, b, result);
	}
	return true;
}
