/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A stored file: "key = value" lines, some under "[section]" headings. It is kept line by
 * line, so that a command can change one and leave the operator's comments as they are.
 */
#ifndef NVBROKER_CONF_H
#define NVBROKER_CONF_H

#include "command.h"

struct conf_line {
	char *text;		/* as in the file, without its line end */
	unsigned int number;	/* 0 if it is new */
	char *section;		/* in lower case; "" before the first heading */
	bool heading;
	char *key, *value;	/* NULL for a heading, a comment or a blank line */
};

struct conf {
	char *path;
	struct conf_line *lines;
	size_t count;
};

#define for_each_conf_line(line, conf)	for_each_in(line, (conf)->lines, (conf)->count)

/* @name is relative to config_dir(). A file that is not there reads as a new one. */
enum status conf_read(struct conf *conf, const char *name);
/* Starts a file afresh, whatever is there now. */
void conf_create(struct conf *conf, const char *name, const char *comment);
void conf_free(struct conf *conf);

/* Prints an error that starts with the file and the line. */
__printf(3, 4) enum status conf_fail(const struct conf *conf, unsigned int line, const char *fmt,
				     ...);
/* Adds a section's keys to @settings, each checked as the option of that name. NULL ends @keys. */
enum status conf_settings(const struct conf *conf, const char *section,
			  const struct cli_option *const *keys, struct arguments *settings);
/* For a file that has nothing but its version before the first heading. */
enum status conf_only_sections(const struct conf *conf);

/* Makes the section if need be. A NULL @value removes the key. @comment may be NULL. */
void conf_set(struct conf *conf, const char *section, const char *key, const char *value,
	      const char *comment);
/* The same for an option's checked value, in the form that a person would type. */
void conf_set_option(struct conf *conf, const char *section, const struct cli_option *option,
		     const char *value);
bool conf_has_keys(const struct conf *conf, const char *section);
void conf_drop_section(struct conf *conf, const char *section);

/* Replaces the file whole, or not at all. The caller holds lock_config(). */
enum status conf_save(const struct conf *conf);

#endif
