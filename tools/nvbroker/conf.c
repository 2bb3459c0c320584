// SPDX-License-Identifier: GPL-2.0
/* Reads and edits stored files, as any editor on any system may have saved them. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "conf.h"
#include "disk.h"
#include "suggest.h"
#include "value.h"

#define FORMAT_VERSION	"1"
#define BLANKS		" \t"
#define COMMENT_MARKS	"#;"
#define QUOTES		"\"'"
#define UTF8_BOM	"\xef\xbb\xbf"
#define NO_BREAK_SPACE	"\xc2\xa0"

enum status conf_fail(const struct conf *conf, unsigned int line, const char *fmt, ...)
{
	__autofree char *cause = NULL;
	va_list ap;

	va_start(ap, fmt);
	cause = vformat(fmt, ap);
	va_end(ap);
	return fail(STATUS_FAILED, "%s:%u: %s", conf->path, line, cause);
}

static const char *skip_blanks(const char *text)
{
	return text + strspn(text, BLANKS);
}

static bool is_comment_or_blank(const char *text)
{
	return strchr(COMMENT_MARKS, *skip_blanks(text));
}

/* In lower case, with "-" for "_" and one space for each run of blanks. */
static char *plain_name(const char *text, size_t len)
{
	__autofree char *part = must(strndup(text, len));
	char *name = trimmed(part), *to = name;

	for (const char *from = name; *from; from++) {
		if (!isblank((unsigned char)*from))
			*to++ = *from == '_' ? '-' : tolower((unsigned char)*from);
		else if (!isblank((unsigned char)from[1]))
			*to++ = ' ';
	}
	*to = '\0';
	return name;
}

/* These three return NULL, or what is wrong. */
static const char *parse_heading(struct conf_line *line, const char *text)
{
	const char *end = strchr(text, ']');

	if (!end || !is_comment_or_blank(end + 1))
		return "a heading must end with ]";
	free(line->section);
	line->section = plain_name(text + 1, end - text - 1);
	line->heading = true;
	return *line->section ? NULL : "the heading is empty";
}

static const char *parse_quoted(struct conf_line *line, const char *text)
{
	char quote = *text++, *to = must(calloc(1, strlen(text) + 1));

	for (line->value = to; *text != quote; *to++ = *text++) {
		if (quote == '"' && *text == '\\' && (text[1] == '"' || text[1] == '\\'))
			text++;
		if (!*text)
			return "the value has no closing quote";
	}
	return is_comment_or_blank(text + 1) ? NULL : "there is text after the closing quote";
}

static const char *parse_setting(struct conf_line *line, const char *text)
{
	const char *equals = strchr(text, '='), *end;
	__autofree char *value = NULL;

	if (!equals || equals == text)
		return "this is not 'key = value', a [heading] or a # comment";
	line->key = plain_name(text, equals - text);
	text = skip_blanks(equals + 1);
	if (strspn(text, QUOTES))
		return parse_quoted(line, text);

	for (end = text; *end && !(strchr(COMMENT_MARKS, *end) && isblank((unsigned char)end[-1]));)
		end++;
	value = must(strndup(text, end - text));
	/* Pasted from a web page, it would become an unseen part of a path. */
	if (strstr(value, NO_BREAK_SPACE) || strstr(line->key, NO_BREAK_SPACE))
		return "there is a no-break space (U+00A0) here; use a plain one, or quotes";
	line->value = trimmed(value);
	return NULL;
}

static const char *insert_line(struct conf *conf, size_t at, const char *text, unsigned int number)
{
	struct conf_line *line;

	grow(&conf->lines, &conf->count, sizeof(*line));
	line = conf->lines + at;
	memmove(line + 1, line, (conf->count - 1 - at) * sizeof(*line));
	*line = (struct conf_line){
		.text = must(strdup(text)),
		.number = number,
		.section = must(strdup(at ? line[-1].section : "")),
	};
	text = skip_blanks(text);
	if (is_comment_or_blank(text))
		return NULL;
	return *text == '[' ? parse_heading(line, text) : parse_setting(line, text);
}

static void remove_line(struct conf *conf, size_t at)
{
	struct conf_line *line = conf->lines + at;

	free(line->text);
	free(line->section);
	free(line->key);
	free(line->value);
	memmove(line, line + 1, (--conf->count - at) * sizeof(*line));
}

static bool sets(const struct conf_line *line, const char *section, const char *key)
{
	return line->key && !strcmp(line->section, section) && (!key || !strcmp(line->key, key));
}

static bool is_version(const struct conf_line *line)
{
	return sets(line, "", "version");
}

static enum status check_line(const struct conf *conf, const struct conf_line *line)
{
	if (is_version(line) && strcmp(line->value, FORMAT_VERSION))
		return conf_fail(conf, line->number,
				 "this nvbroker reads version %s of the format, not '%s'",
				 FORMAT_VERSION, line->value);
	for (const struct conf_line *other = conf->lines; line->heading && other < line; other++)
		if (other->heading && !strcmp(other->section, line->section))
			return conf_fail(conf, line->number, "[%s] is already on line %u",
					 line->section, other->number);
	return STATUS_OK;
}

static enum status parse_lines(struct conf *conf, char *text, const char *end)
{
	bool has_version = false;

	for (unsigned int number = 1; text < end; number++) {
		size_t len = strcspn(text, "\r\n");
		char *next = text + len + 1 + starts_with(text + len, "\r\n");
		const char *why;

		if (!text[len] && text + len < end)
			return conf_fail(conf, number, "there is a NUL byte; save this as UTF-8");
		text[len] = '\0';
		why = insert_line(conf, conf->count, text, number);
		if (why)
			return conf_fail(conf, number, "%s", why);
		if (check_line(conf, conf->lines + conf->count - 1))
			return STATUS_FAILED;
		has_version |= is_version(conf->lines + conf->count - 1);
		text = next;
	}
	if (!has_version)
		return conf_fail(conf, 1, "the file must start with 'version = %s'",
				 FORMAT_VERSION);
	return STATUS_OK;
}

void conf_create(struct conf *conf, const char *name, const char *comment)
{
	*conf = (struct conf){ .path = format("%s/%s", config_dir(), name) };
	if (comment)
		insert_line(conf, 0, comment, 0);
	conf_set(conf, "", "version", FORMAT_VERSION, NULL);
}

enum status conf_read(struct conf *conf, const char *name)
{
	__autofree char *path = format("%s/%s", config_dir(), name);
	__autofree char *text = NULL;
	enum status status;
	size_t len;

	*conf = (struct conf){ };
	status = disk_read(path, &text, &len);
	if (status)
		return status;
	if (!text) {
		conf_create(conf, name, NULL);
		return STATUS_OK;
	}

	conf->path = must(strdup(path));
	if (starts_with(text, "\xff\xfe") || starts_with(text, "\xfe\xff"))
		return conf_fail(conf, 1, "the file is in UTF-16; save it as UTF-8");
	return parse_lines(conf, text + (starts_with(text, UTF8_BOM) ? strlen(UTF8_BOM) : 0),
			   text + len);
}

void conf_free(struct conf *conf)
{
	while (conf->count)
		remove_line(conf, conf->count - 1);
	free(conf->lines);
	free(conf->path);
	*conf = (struct conf){ };
}

static enum status unknown_key(const struct conf *conf, const struct conf_line *line,
			       const struct cli_option *const *keys)
{
	struct suggestion guess = { .typed = line->key };

	for (; *keys; keys++)
		for (const struct cli_option *option = *keys; option->name; option++)
			suggest(&guess, option->name);
	if (!*line->section)
		return conf_fail(conf, line->number, "unknown key '%s'%s", line->key, guess.text);
	return conf_fail(conf, line->number, "unknown key '%s' under [%s]%s", line->key,
			 line->section, guess.text);
}

static enum status take_setting(const struct conf *conf, const struct conf_line *line,
				const struct cli_option *option, struct arguments *settings)
{
	const struct given_option *before = argument_given(settings, option->name);
	__autofree char *value = NULL;
	enum status status = STATUS_OK;

	if (before && option->parse != value_list)
		return conf_fail(conf, line->number, "%s is already set on line %u", line->key,
				 before->line);
	if (option->parse == value_path && *line->value != '/')
		return conf_fail(conf, line->number, "%s: '%s' is not an absolute path", line->key,
				 line->value);
	if (option->parse) {
		fail_in_file(conf->path, line->number);
		status = option->parse(option, line->value, &value);
		fail_in_file(NULL, 0);
	}
	if (status)
		return STATUS_FAILED;
	argument_add(settings, option, value ?: line->value)->line = line->number;
	return STATUS_OK;
}

enum status conf_settings(const struct conf *conf, const char *section,
			  const struct cli_option *const *keys, struct arguments *settings)
{
	for_each_conf_line(line, conf) {
		const struct cli_option *option = NULL;

		if (!sets(line, section, NULL) || is_version(line))
			continue;
		for (size_t i = 0; keys[i] && !option; i++)
			option = option_named(keys[i], line->key);
		if (!option)
			return unknown_key(conf, line, keys);
		if (take_setting(conf, line, option, settings))
			return STATUS_FAILED;
	}
	return STATUS_OK;
}

enum status conf_only_sections(const struct conf *conf)
{
	for_each_conf_line(line, conf)
		if (sets(line, "", NULL) && !is_version(line))
			return conf_fail(conf, line->number, "'%s' needs a [heading] above it",
					 line->key);
	return STATUS_OK;
}

static char *setting_text(const char *key, const char *value, const char *comment)
{
	bool quoted = strpbrk(value, COMMENT_MARKS QUOTES) || strstr(value, NO_BREAK_SPACE);
	char *text = format("%s = %s", key, quoted ? "\"" : "");

	for (; *value; value++)
		append(&text, "%s%c", quoted && strchr("\"\\", *value) ? "\\" : "", *value);
	if (quoted)
		append(&text, "\"");
	if (comment && *comment)
		append(&text, "  # %s", comment);
	return text;
}

/* Where a new key goes: after the section's last, and so before the next one's comments. */
static size_t end_of_section(struct conf *conf, const char *section)
{
	__autofree char *heading = format("[%s]", section);

	for (size_t i = conf->count; i--;)
		if (!strcmp(conf->lines[i].section, section) &&
		    !is_comment_or_blank(conf->lines[i].text))
			return i + 1;
	if (*section) {
		insert_line(conf, conf->count, "", 0);
		insert_line(conf, conf->count, heading, 0);
	}
	return conf->count;
}

void conf_set(struct conf *conf, const char *section, const char *key, const char *value,
	      const char *comment)
{
	__autofree char *text = value ? setting_text(key, value, comment) : NULL;
	size_t at = SIZE_MAX;
	bool kept = false;

	for (size_t i = conf->count; i--;) {
		if (!sets(conf->lines + i, section, key))
			continue;
		if (!kept && value && !strcmp(conf->lines[i].value, value)) {
			kept = true;
			continue;
		}
		remove_line(conf, i);
		at = i;
	}
	if (text && !kept)
		insert_line(conf, at == SIZE_MAX ? end_of_section(conf, section) : at, text, 0);
}

void conf_set_option(struct conf *conf, const char *section, const struct cli_option *option,
		     const char *value)
{
	__autofree char *text = value ? value_as_typed(option, value) : NULL;

	conf_set(conf, section, option->name, text, NULL);
}

bool conf_has_keys(const struct conf *conf, const char *section)
{
	for_each_conf_line(line, conf)
		if (sets(line, section, NULL))
			return true;
	return false;
}

/* Comments stay: one that follows a section's keys may be about the next. */
void conf_drop_section(struct conf *conf, const char *section)
{
	for (size_t i = conf->count; i--;) {
		bool heading = conf->lines[i].heading;

		if (strcmp(conf->lines[i].section, section) ||
		    is_comment_or_blank(conf->lines[i].text))
			continue;
		remove_line(conf, i);
		if (heading && i && !*skip_blanks(conf->lines[i - 1].text))
			remove_line(conf, --i);
	}
}

enum status conf_save(const struct conf *conf)
{
	__autofree char *text = NULL;

	for_each_conf_line(line, conf)
		append(&text, "%s\n", line->text);
	return disk_replace(conf->path, text);
}
