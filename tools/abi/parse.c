// SPDX-License-Identifier: GPL-2.0
/*
 * The parser of text profiles, whose grammar is in Documentation/profiles.md.
 * It keeps no global state, prints nothing and never exits.
 */
#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "keywords.h"
#include "parse.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "profiles are little-endian");

#define MAX_BASES	8
#define MAX_LINE	1024
#define MAX_NAME	96
#define MAX_VERSIONS	64
#define MAX_RULES	(NVB_PROFILE_MAX_SIZE / sizeof(struct nvb_rule))
#define MAX_FIELDS	(NVB_PROFILE_MAX_SIZE / sizeof(struct nvb_field))
#define MAX_ESCAPE_SIZE	16384	/* the driver's own limit */
#define BLANKS		" \t\f\v"

struct draft_rule {
	struct nvb_rule rule;	/* first_field indexes the draft's fields */
	char name[MAX_NAME];
	unsigned int order;	/* of appearance, which orders variants */
	unsigned int depth;	/* of its file: 0, or how many bases down */
	unsigned int line;
	bool dropped;		/* replaced or removed by a later file */
};

/* The profile so far, over all its files. */
struct draft {
	nvb_profile_reader *read;
	void *context;
	struct nvb_compiled *out;
	unsigned int nr_versions, nr_rules, nr_fields;
	struct nvb_version versions[MAX_VERSIONS];
	struct draft_rule rules[MAX_RULES];
	struct nvb_field fields[MAX_FIELDS];
};

/* One file, while it is read. */
struct source {
	struct draft *draft;
	const char *path;
	unsigned int depth;
	unsigned int line;
	enum { WANT_FORMAT, WANT_VERSIONS, WANT_BASE, WANT_RULES } stage;
	char text[MAX_LINE + 1];	/* of the line */
	char *rest;			/* of the text */
	struct draft_rule *open;	/* the rule that takes the next field */
};

/* A KEY=VALUE word. Exactly one of @number and @match is set. */
struct option {
	const char *key;
	__u32 *number;
	const char *const *names;	/* the number is given by name */
	bool set;			/* as a list of names, one for each bit */
	struct nvb_match *match;
	bool required;
	bool seen;
};

static int parse_file(struct source *src, struct source *parent);

static int fail(struct source *src, const char *format, ...)
{
	struct nvb_compiled *out = src->draft->out;
	size_t used;
	va_list args;

	if (src->line)
		snprintf(out->error, sizeof(out->error), "%s:%u: ", src->path, src->line);
	else
		snprintf(out->error, sizeof(out->error), "%s: ", src->path);
	used = strlen(out->error);
	va_start(args, format);
	vsnprintf(out->error + used, sizeof(out->error) - used, format, args);
	va_end(args);
	return -1;
}

/* Cuts the text at @rest at the first of @separators, and returns what came before. */
static char *cut(char **rest, const char *separators)
{
	char *word = *rest;

	*rest += strcspn(word, separators);
	if (**rest)
		*(*rest)++ = '\0';
	return word;
}

/* Returns "" at the end of the line. */
static char *next_word(struct source *src)
{
	src->rest += strspn(src->rest, BLANKS);
	return cut(&src->rest, BLANKS);
}

static int end_of_line(struct source *src)
{
	const char *word = next_word(src);

	return *word ? fail(src, "unexpected \"%s\"", word) : 0;
}

static int lookup(const char *const *names, const char *word)
{
	int i;

	for (i = 0; *word && names[i]; i++)
		if (!strcmp(names[i], word))
			return i;
	return -1;
}

static int parse_number(struct source *src, const char *word, __u32 *number)
{
	bool hex = word[0] == '0' && tolower(word[1]) == 'x';
	const char *digits = word + 2 * hex;
	unsigned long long value = strtoull(digits, NULL, hex ? 16 : 10);

	if (!*digits || digits[strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789")] ||
	    value > UINT32_MAX)
		return fail(src, "\"%s\" is not a 32-bit number", word);
	*number = value;
	return 0;
}

static int parse_match(struct source *src, char *text, struct nvb_match *match)
{
	const char *offset = cut(&text, "&");
	const char *mask = cut(&text, "=");

	if (*text++ != '=')
		return fail(src, "a condition is written OFFSET&MASK==VALUE");
	if (parse_number(src, offset, &match->offset) || parse_number(src, mask, &match->mask) ||
	    parse_number(src, text, &match->value))
		return -1;
	if (!match->mask || match->value & ~match->mask)
		return fail(src, "the condition's mask must be set, and cover its value");
	return 0;
}

static int parse_value(struct source *src, const struct option *option, char *text)
{
	if (option->match)
		return parse_match(src, text, option->match);
	if (!option->names)
		return parse_number(src, text, option->number);
	do {
		const char *word = cut(&text, option->set ? "," : "");
		int index = lookup(option->names, word);

		if (index < 0)
			return fail(src, "unknown %s \"%s\"", option->key, word);
		*option->number = option->set ? *option->number | 1U << index : (__u32)index;
	} while (*text);
	return 0;
}

static int parse_options(struct source *src, struct option *options, int count)
{
	char *word;
	int i;

	while (*(word = next_word(src))) {
		const char *key = cut(&word, "=");

		for (i = 0; i < count && strcmp(options[i].key, key); i++)
			;
		if (i == count)
			return fail(src, "unknown option \"%s\"", key);
		if (options[i].seen)
			return fail(src, "%s= is given twice", key);
		options[i].seen = true;
		if (parse_value(src, &options[i], word))
			return -1;
	}
	for (i = 0; i < count; i++)
		if (options[i].required && !options[i].seen)
			return fail(src, "%s= is missing", options[i].key);
	return 0;
}

/* Whether @size bytes at @offset lie in the rule's structure. */
static bool inside(const struct nvb_rule *rule, uint64_t offset, uint64_t size)
{
	return offset <= rule->size && size <= rule->size - offset;
}

static int check_pointer(struct source *src, const struct nvb_rule *rule,
			 const struct nvb_field *field)
{
	if (field->type == NVB_FIELD_BUFFER) {
		uint64_t count = field->count;

		if (field->flags & NVB_FIELD_SQUARED)
			count *= count;
		if (count > NVB_MAX_BUFFER_SIZE / field->size)
			return fail(src, "a buffer is limited to %d bytes", NVB_MAX_BUFFER_SIZE);
		return 0;
	}
	if (rule->table != NVB_TABLE_ESCAPE)
		return fail(src, "only an escape can have a %s field", types[field->type]);
	if (field->size != 8 || field->count != 1)
		return fail(src, "a %s field is one pointer of 8 bytes", types[field->type]);
	if (field->type == NVB_FIELD_PARAMS) {
		if (field->value != NVB_TABLE_CONTROL && field->value != NVB_TABLE_CLASS)
			return fail(src, "params needs table=control or table=class");
		return 0;
	}
	if (!inside(rule, field->link, 8) || !inside(rule, field->stride, 4))
		return fail(src, "pin needs its limit and its flags inside the structure");
	return 0;
}

static int check_gpu(struct source *src, const struct nvb_field *field)
{
	bool uuid = field->value == NVB_GPU_UUID, out = field->flags & NVB_FIELD_OUT;

	if (field->value >= NVB_GPU_COUNT)
		return fail(src, "gpu takes as=, not value=");
	if (field->value == NVB_GPU_PEER && (!out || field->size != NVB_PEER_SIZE))
		return fail(src, "a GPU's peer has 48 bytes, and must be out");
	if (field->value != NVB_GPU_PEER && field->size != (uuid ? NVB_UUID_SIZE : 4))
		return fail(src, "a GPU's UUID has 16 bytes, and its other names have 4");
	if (out ? uuid : field->value == NVB_GPU_MASK)
		return fail(src, "a mask of GPUs must be out, and a UUID cannot be");
	return 0;
}

static int check_field(struct source *src, const struct nvb_rule *rule,
		       const struct nvb_field *field)
{
	unsigned int type = field->type;
	bool pointer = type >= NVB_FIELD_BUFFER && type <= NVB_FIELD_PIN;
	bool word = (type >= NVB_FIELD_STATUS && type <= NVB_FIELD_PID) || type == NVB_FIELD_FORCE;
	bool single = type == NVB_FIELD_STATUS || type == NVB_FIELD_OWNER || type == NVB_FIELD_FD;
	bool conditional = type == NVB_FIELD_CLIENT || type == NVB_FIELD_OBJECT ||
			   type >= NVB_FIELD_NULL;
	uint64_t span = pointer ? 8 : (uint64_t)(field->count - 1) * field->stride + field->size;

	if (!field->size || !field->count)
		return fail(src, "size= and count= cannot be 0");
	if (!inside(rule, field->offset, span))
		return fail(src, "the field ends outside the structure's %u bytes", rule->size);
	if (field->link != NVB_NO_LINK && !inside(rule, field->link, 4))
		return fail(src, "link= is outside the structure's %u bytes", rule->size);
	if (field->when.mask && !conditional)
		return fail(src, "a %s field cannot have a condition", types[type]);
	if (field->when.mask && !inside(rule, field->when.offset, 4))
		return fail(src, "when= is outside the structure's %u bytes", rule->size);
	if (rule->flags & NVB_RULE_ARRAY && type != NVB_FIELD_VALUE && type < NVB_FIELD_NULL)
		return fail(src, "an array escape cannot have a %s field", types[type]);
	if (pointer)
		return check_pointer(src, rule, field);
	if (field->role && field->size < 4)
		return fail(src, "a field with a role has at least 4 bytes");
	if (word && field->size != 4)
		return fail(src, "a %s field has 4 bytes", types[type]);
	if (single && field->count > 1)
		return fail(src, "a %s field cannot be an array", types[type]);
	if (field->count > 1 && field->stride < field->size)
		return fail(src, "stride= is less than size=");
	if (type == NVB_FIELD_PID && field->flags & NVB_FIELD_OUT &&
	    !inside(rule, field->offset, (uint64_t)field->count * field->stride))
		return fail(src, "the list's last element ends outside the structure");
	if (type == NVB_FIELD_STATUS && rule->table > NVB_TABLE_UVM)
		return fail(src, "only an escape or a UVM call has a status");
	if (type == NVB_FIELD_FORCE && (!field->mask || field->value & ~field->mask))
		return fail(src, "force needs a mask= that covers its value=");
	if (type == NVB_FIELD_CLAMP &&
	    ((field->size != 4 && field->size != 8) || field->mask > field->value))
		return fail(src, "clamp needs 4 or 8 bytes, and a min= that is not above its max=");
	if (type == NVB_FIELD_CHARGE && (field->size != 8 || field->value >= NVB_MEMORY_COUNT ||
					 !field->mask || field->mask & (field->mask - 1)))
		return fail(src, "charge needs 8 bytes, memory=, and a power of two as granule=");
	return type == NVB_FIELD_GPU ? check_gpu(src, field) : 0;
}

static int add_field(struct source *src, struct nvb_rule *rule, const struct nvb_field *field)
{
	struct draft *draft = src->draft;

	if (check_field(src, rule, field))
		return -1;
	if (rule->nr_fields == UINT8_MAX)
		return fail(src, "a rule is limited to %d fields", UINT8_MAX);
	if (draft->nr_fields == MAX_FIELDS)
		return fail(src, "a profile is limited to %zu fields", MAX_FIELDS);
	draft->fields[draft->nr_fields++] = *field;
	rule->nr_fields++;
	return 0;
}

static int parse_field(struct source *src, int type)
{
	struct nvb_field field = { .type = type, .count = 1, .link = NVB_NO_LINK };
	__u32 role = 0, flags = 0;
	struct option options[] = {
		{ .key = "at", .number = &field.offset, .required = true },
		{ .key = "size", .number = &field.size, .required = true },
		{ .key = "count", .number = &field.count },
		{ .key = "stride", .number = &field.stride },
		{ .key = "link", .number = &field.link },
		{ .key = "mask", .number = &field.mask },
		{ .key = "value", .number = &field.value },
		{ .key = "table", .number = &field.value, .names = tables },
		{ .key = "min", .number = &field.mask },
		{ .key = "max", .number = &field.value },
		{ .key = "granule", .number = &field.mask },
		{ .key = "memory", .number = &field.value, .names = memories },
		{ .key = "as", .number = &field.value, .names = gpu_names },
		{ .key = "role", .number = &role, .names = roles },
		{ .key = "flags", .number = &flags, .names = field_flags, .set = true },
		{ .key = "when", .match = &field.when },
	};
	const char *member = next_word(src);

	if (!src->open)
		return fail(src, "a field must follow a rule that allows a call");
	if (!*member || strchr(member, '='))
		return fail(src, "the field needs the name of its member");
	if (parse_options(src, options, LENGTH_OF(options)))
		return -1;
	field.role = role;
	field.flags = flags;
	return add_field(src, &src->open->rule, &field);
}

static bool needs_owner(unsigned int handler)
{
	if (handler == NVB_HANDLER_OS_EVENT || handler == NVB_HANDLER_FREE_OS_EVENT)
		return true;
	return needed_roles[handler] & ROLE(OBJECT) && handler != NVB_HANDLER_ALLOC_CLIENT;
}

/* The checks that need all of a rule's fields. They report the rule's own line. */
static int close_rule(struct source *src)
{
	unsigned int of_type[NVB_FIELD_TYPE_COUNT] = { 0 }, i;
	unsigned int present = 0, params_need = 0, missing;	/* sets of roles */
	struct source at = *src;
	const struct nvb_rule *rule;

	if (!src->open)
		return 0;
	rule = &src->open->rule;
	at.line = src->open->line;
	src->open = NULL;

	for (i = 0; i < rule->nr_fields; i++) {
		const struct nvb_field *field = &src->draft->fields[rule->first_field + i];

		if (field->role && present & 1U << field->role)
			return fail(&at, "two fields have role=%s", roles[field->role]);
		present |= 1U << field->role;
		if (field->type == NVB_FIELD_PARAMS)
			params_need = ROLE(KEY) |
				      (field->value == NVB_TABLE_CONTROL ? ROLE(LENGTH) : 0);
		of_type[field->type]++;
	}
	if (of_type[NVB_FIELD_BUFFER] + of_type[NVB_FIELD_PARAMS] > NVB_MAX_NESTED)
		return fail(&at, "a rule is limited to %d buffers", NVB_MAX_NESTED);
	if (of_type[NVB_FIELD_FD] > NVB_MAX_RULE_FDS)
		return fail(&at, "a rule is limited to %d descriptors", NVB_MAX_RULE_FDS);
	if (of_type[NVB_FIELD_PARAMS] > 1 || of_type[NVB_FIELD_PIN] > 1 ||
	    of_type[NVB_FIELD_OWNER] > 1)
		return fail(&at, "a rule is limited to one owner, one params and one pin field");
	if (params_need & ~present)
		return fail(&at, "params needs a field with role=%s",
			    roles[__builtin_ctz(params_need & ~present)]);
	if (rule->table != NVB_TABLE_CLASS && rule->flags & NVB_RULE_OPAQUE && rule->nr_fields)
		return fail(&at, "an opaque control cannot have fields");

	missing = needed_roles[rule->handler] & ~present;
	if (missing)
		return fail(&at, "handler=%s needs a field with role=%s", handlers[rule->handler],
			    roles[__builtin_ctz(missing)]);
	if (needs_owner(rule->handler) && !of_type[NVB_FIELD_OWNER] && rule->table <= NVB_TABLE_UVM)
		return fail(&at, "handler=%s needs an owner field", handlers[rule->handler]);
	return 0;
}

static bool same_call(const struct draft_rule *old, const struct nvb_rule *rule)
{
	return !old->dropped && old->rule.table == rule->table && old->rule.number == rule->number;
}

/* Drops all that the bases say about a call, and tells whether they said anything. */
static bool drop_inherited(struct source *src, const struct nvb_rule *rule)
{
	struct draft *draft = src->draft;
	struct draft_rule *old;
	bool found = false;

	for (old = draft->rules; old < draft->rules + draft->nr_rules; old++) {
		if (same_call(old, rule) && old->depth > src->depth) {
			old->dropped = true;
			found = true;
		}
	}
	return found;
}

/* Whether every call that @later matches would be taken by @first. */
static bool shadows(const struct nvb_rule *first, const struct nvb_rule *later)
{
	if (first->table == NVB_TABLE_ESCAPE && first->size != later->size &&
	    !((first->flags | later->flags) & NVB_RULE_DENIED))
		return false;
	return !first->when.mask || !memcmp(&first->when, &later->when, sizeof(first->when));
}

static struct draft_rule *add_rule(struct source *src, const struct nvb_rule *rule,
				   const char *name)
{
	struct draft *draft = src->draft;
	struct draft_rule *entry;

	drop_inherited(src, rule);
	for (entry = draft->rules; entry < draft->rules + draft->nr_rules; entry++) {
		if (same_call(entry, rule) && shadows(&entry->rule, rule)) {
			fail(src, "the rule on line %u already covers this call", entry->line);
			return NULL;
		}
	}
	if (draft->nr_rules == MAX_RULES) {
		fail(src, "a profile is limited to %zu rules", MAX_RULES);
		return NULL;
	}
	entry->rule = *rule;
	entry->rule.first_field = draft->nr_fields;
	snprintf(entry->name, sizeof(entry->name), "%s", name);
	entry->order = draft->nr_rules++;
	entry->depth = src->depth;
	entry->line = src->line;
	return entry;
}

static int parse_call(struct source *src, const char *table, struct nvb_rule *rule)
{
	int index = lookup(tables, table);

	if (index < 0)
		return fail(src, "unknown table \"%s\"", table);
	rule->table = index;
	if (parse_number(src, next_word(src), &rule->number))
		return -1;
	if (index == NVB_TABLE_ESCAPE && rule->number > UINT8_MAX)
		return fail(src, "an escape's number is at most 0xff");
	return 0;
}

/* Names reach the kernel's log, so they are identifiers and nothing else. */
static const char *parse_name(struct source *src)
{
	const char *name = next_word(src);
	size_t length = 0;

	while (isalnum(name[length]) || name[length] == '_')
		length++;
	if (length && length < MAX_NAME && !name[length])
		return name;
	fail(src, "the call needs a name of up to %d letters, digits and underscores",
	     MAX_NAME - 1);
	return NULL;
}

static int check_rule(struct source *src, const struct nvb_rule *rule)
{
	__u32 limit = rule->table == NVB_TABLE_ESCAPE ? MAX_ESCAPE_SIZE : NVB_MAX_BUFFER_SIZE;

	if (rule->size > limit)
		return fail(src, "size= is limited to %u", limit);
	if (rule->table != NVB_TABLE_OPAQUE && rule->when.mask &&
	    !inside(rule, rule->when.offset, 4))
		return fail(src, "when= is outside the structure's %u bytes", rule->size);
	if (rule->flags & NVB_RULE_ARRAY && (rule->table != NVB_TABLE_ESCAPE || !rule->size))
		return fail(src, "only an escape with a size can be an array");
	if (rule->table == NVB_TABLE_OPAQUE && !(rule->flags & (NVB_RULE_OPAQUE | NVB_RULE_DENIED)))
		return fail(src, "a family needs flags=opaque");
	if (rule->table == NVB_TABLE_CONTROL && rule->flags & NVB_RULE_OPAQUE && rule->when.mask)
		return fail(src, "an opaque control cannot have a condition");
	if (rule->flags & NVB_RULE_MAPPABLE && rule->table != NVB_TABLE_CLASS)
		return fail(src, "only a class can be mappable");
	return 0;
}

static int parse_rule(struct source *src, int table)
{
	struct nvb_rule rule = { 0 };
	__u32 node_set = 0, cap_set = 0, handler = 0, flags = 0;
	struct option options[] = {
		{ .key = "size", .number = &rule.size, .required = true },
		{ .key = "nodes", .number = &node_set, .names = nodes, .set = true,
		  .required = table != NVB_TABLE_CONTROL && table != NVB_TABLE_OPAQUE },
		{ .key = "caps", .number = &cap_set, .names = caps, .set = true, .required = true },
		{ .key = "handler", .number = &handler, .names = handlers },
		{ .key = "flags", .number = &flags, .names = rule_flags, .set = true },
		{ .key = "when", .match = &rule.when, .required = table == NVB_TABLE_OPAQUE },
	};
	const char *name;

	if (parse_call(src, tables[table], &rule))
		return -1;
	name = parse_name(src);
	if (!name || parse_options(src, options, LENGTH_OF(options)))
		return -1;
	rule.nodes = node_set;
	rule.caps = cap_set;
	rule.handler = handler;
	rule.flags = flags;
	if (check_rule(src, &rule))
		return -1;
	src->open = add_rule(src, &rule, name);
	return src->open ? 0 : -1;
}

static int parse_denial(struct source *src)
{
	struct nvb_field status = {
		.type = NVB_FIELD_STATUS, .size = 4, .count = 1, .link = NVB_NO_LINK,
	};
	struct nvb_rule rule = { .flags = NVB_RULE_DENIED };
	struct option options[] = {
		{ .key = "status", .number = &status.offset },
		{ .key = "size", .number = &rule.size },
	};
	struct draft_rule *entry;
	const char *name;

	if (parse_call(src, next_word(src), &rule))
		return -1;
	name = parse_name(src);
	if (!name || parse_options(src, options, LENGTH_OF(options)) || check_rule(src, &rule))
		return -1;
	entry = add_rule(src, &rule, name);
	if (!entry)
		return -1;
	return options[0].seen ? add_field(src, &entry->rule, &status) : 0;
}

static int parse_removal(struct source *src)
{
	struct nvb_rule rule = { 0 };

	if (parse_call(src, next_word(src), &rule) || end_of_line(src))
		return -1;
	if (!drop_inherited(src, &rule))
		return fail(src, "no base has %s %#x", tables[rule.table], rule.number);
	return 0;
}

static int parse_format(struct source *src)
{
	__u32 format = 0;

	if (parse_number(src, next_word(src), &format))
		return -1;
	if (format != NVB_PROFILE_FORMAT)
		return fail(src, "format %u is not supported; this build reads format %d", format,
			    NVB_PROFILE_FORMAT);
	return end_of_line(src);
}

static int parse_versions(struct source *src)
{
	struct draft *draft = src->draft;
	const char *word = next_word(src);
	unsigned int i;

	do {
		if (!isdigit(*word) || word[strspn(word, "0123456789.")] ||
		    strlen(word) >= sizeof(draft->versions->text))
			return fail(src, "\"%s\" is not an exact driver version", word);
		/* A base was checked against its own versions, not against ours. */
		if (src->depth)
			continue;
		for (i = 0; i < draft->nr_versions; i++)
			if (!strcmp(draft->versions[i].text, word))
				return fail(src, "version %s is listed twice", word);
		if (i == MAX_VERSIONS)
			return fail(src, "a profile is limited to %d versions", MAX_VERSIONS);
		memcpy(draft->versions[draft->nr_versions++].text, word, strlen(word));
	} while (*(word = next_word(src)));
	return 0;
}

static int parse_base(struct source *src)
{
	struct source base = { .draft = src->draft, .depth = src->depth + 1 };
	const char *name = next_word(src), *slash = strrchr(src->path, '/');
	int directory = slash ? slash + 1 - src->path : 0;
	char path[4096];

	if (!*name || strchr(name, '/'))
		return fail(src, "base needs the name of a file in the same directory");
	if (end_of_line(src))
		return -1;
	if (base.depth > MAX_BASES)
		return fail(src, "more than %d bases in a row; is one its own base?", MAX_BASES);
	if (snprintf(path, sizeof(path), "%.*s%s", directory, src->path, name) >= LENGTH_OF(path))
		return fail(src, "the base's path is too long");
	base.path = path;
	return parse_file(&base, src);
}

static int parse_line(struct source *src)
{
	const char *word = next_word(src);
	int index;

	if (!*word)
		return 0;

	switch (src->stage) {
	case WANT_FORMAT:
		src->stage = WANT_VERSIONS;
		if (strcmp(word, "format"))
			return fail(src, "a profile starts with \"format %d\"", NVB_PROFILE_FORMAT);
		return parse_format(src);
	case WANT_VERSIONS:
		src->stage = WANT_BASE;
		if (strcmp(word, "versions"))
			return fail(src, "\"versions\" must follow \"format\"");
		return parse_versions(src);
	case WANT_BASE:
		src->stage = WANT_RULES;
		if (!strcmp(word, "base"))
			return parse_base(src);
		break;
	case WANT_RULES:
		break;
	}

	index = lookup(types, word);
	if (index >= 0)
		return parse_field(src, index);
	if (close_rule(src))
		return -1;
	index = lookup(tables, word);
	if (index >= 0)
		return parse_rule(src, index);
	if (!strcmp(word, "deny"))
		return parse_denial(src);
	if (!strcmp(word, "remove"))
		return parse_removal(src);
	if (!strcmp(word, "format") || !strcmp(word, "versions") || !strcmp(word, "base"))
		return fail(src, "\"%s\" comes once, before the rules", word);
	return fail(src, "unknown keyword \"%s\"", word);
}

/* Copies a line without its comment. What is left is ASCII, and safe to quote in an error. */
static int copy_line(struct source *src, const char *text, size_t length)
{
	size_t i;

	for (i = 0; i < length && text[i] != '#'; i++) {
		unsigned char c = text[i];

		if (i == MAX_LINE)
			return fail(src, "a line is limited to %d characters", MAX_LINE);
		if ((c < ' ' || c > '~') && (!c || !strchr(BLANKS, c)))
			return fail(src, "byte %#04x is not ASCII text", c);
		src->text[i] = c;
	}
	src->text[i] = '\0';
	src->rest = src->text;
	return 0;
}

static int parse_text(struct source *src, const char *text, size_t size)
{
	size_t at = size >= 3 && !memcmp(text, "\xef\xbb\xbf", 3) ? 3 : 0;

	if (size >= 2 && (!memcmp(text, "\xff\xfe", 2) || !memcmp(text, "\xfe\xff", 2))) {
		src->line = 1;
		return fail(src, "the file is in UTF-16; save it as UTF-8");
	}
	while (at < size) {
		size_t end = at;

		while (end < size && text[end] != '\n' && text[end] != '\r')
			end++;
		src->line++;
		if (copy_line(src, text + at, end - at) || parse_line(src))
			return -1;
		at = end + 1 + (end + 1 < size && !memcmp(text + end, "\r\n", 2));
	}
	if (src->stage < WANT_BASE)
		return fail(src, "the file ends before its \"%s\" line",
			    src->stage == WANT_FORMAT ? "format" : "versions");
	return close_rule(src);
}

static int parse_file(struct source *src, struct source *parent)
{
	struct draft *draft = src->draft;
	size_t size;
	char *text;
	int err;

	err = draft->read(draft->context, src->path, &text, &size);
	if (err && parent)
		return fail(parent, "base %s: %s", src->path, strerror(-err));
	if (err)
		return fail(src, "%s", strerror(-err));
	err = parse_text(src, text, size);
	free(text);
	return err;
}

/* Dropped rules go last. */
static int compare_rules(const void *left, const void *right)
{
	const struct draft_rule *a = left, *b = right;

	if (a->dropped != b->dropped)
		return a->dropped - b->dropped;
	if (a->rule.table != b->rule.table)
		return a->rule.table - b->rule.table;
	if (a->rule.number != b->rule.number)
		return a->rule.number < b->rule.number ? -1 : 1;
	return (int)a->order - (int)b->order;
}

static int pack(struct source *src)
{
	struct draft *draft = src->draft;
	struct nvb_profile_header header = {
		.magic = NVB_PROFILE_MAGIC,
		.format = NVB_PROFILE_FORMAT,
		.nr_versions = draft->nr_versions,
	};
	size_t versions_size = header.nr_versions * sizeof(struct nvb_version), size;
	__u32 i, next_field = 0, next_name = 0;
	struct nvb_field *fields;
	struct nvb_rule *rules;
	char *blob, *names;

	qsort(draft->rules, draft->nr_rules, sizeof(*draft->rules), compare_rules);
	for (i = 0; i < draft->nr_rules && !draft->rules[i].dropped; i++) {
		header.nr_rules++;
		header.nr_fields += draft->rules[i].rule.nr_fields;
		header.names_size += strlen(draft->rules[i].name) + 1;
	}
	size = sizeof(header) + versions_size + header.nr_rules * sizeof(*rules) +
	       header.nr_fields * sizeof(*fields) + header.names_size;

	src->line = 0;
	if (!header.nr_rules)
		return fail(src, "the profile has no rules");
	if (size > NVB_PROFILE_MAX_SIZE)
		return fail(src, "the profile takes %zu bytes, and is limited to %d", size,
			    NVB_PROFILE_MAX_SIZE);
	blob = malloc(size);
	if (!blob)
		return fail(src, "%s", strerror(ENOMEM));

	memcpy(blob, &header, sizeof(header));
	memcpy(blob + sizeof(header), draft->versions, versions_size);
	rules = (void *)(blob + sizeof(header) + versions_size);
	fields = (void *)(rules + header.nr_rules);
	names = (void *)(fields + header.nr_fields);
	for (i = 0; i < header.nr_rules; i++) {
		const struct draft_rule *entry = &draft->rules[i];
		size_t name_size = strlen(entry->name) + 1;

		rules[i] = entry->rule;
		rules[i].first_field = next_field;
		rules[i].name = next_name;
		memcpy(fields + next_field, draft->fields + entry->rule.first_field,
		       entry->rule.nr_fields * sizeof(*fields));
		memcpy(names + next_name, entry->name, name_size);
		next_field += entry->rule.nr_fields;
		next_name += name_size;
	}
	draft->out->data = blob;
	draft->out->size = size;
	return 0;
}

int nvb_profile_compile(const char *path, nvb_profile_reader *read, void *context,
			struct nvb_compiled *out)
{
	struct source src = { .draft = calloc(1, sizeof(struct draft)), .path = path };
	int err;

	memset(out, 0, sizeof(*out));
	if (!src.draft) {
		snprintf(out->error, sizeof(out->error), "%s: %s", path, strerror(ENOMEM));
		return -1;
	}
	src.draft->read = read;
	src.draft->context = context;
	src.draft->out = out;
	err = parse_file(&src, NULL) ? -1 : pack(&src);
	free(src.draft);
	return err;
}

int nvb_profile_read_file(void *context, const char *path, char **text, size_t *size)
{
	FILE *file = fopen(path, "rb");
	int err = -ENOMEM;

	(void)context;
	if (!file)
		return -errno;
	*text = malloc(NVB_PROFILE_MAX_TEXT + 1);
	if (*text) {
		*size = fread(*text, 1, NVB_PROFILE_MAX_TEXT + 1, file);
		if (ferror(file))
			err = -errno;
		else
			err = *size > NVB_PROFILE_MAX_TEXT ? -EFBIG : 0;
	}
	if (err)
		free(*text);
	fclose(file);
	return err;
}
