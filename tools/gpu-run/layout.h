/* SPDX-License-Identifier: GPL-2.0 */
/* What is mounted where in a container, as arguments for bubblewrap. */
#ifndef GPU_RUN_LAYOUT_H
#define GPU_RUN_LAYOUT_H

#include "words.h"

struct place {
	char *path;		/* in the container, with no links */
	char *source;		/* NULL if it is a new file system */
	bool opaque;		/* it has links that cannot be read from outside */
};

struct layout {
	const char *root;
	struct place *places;
	size_t count;
	struct words arguments;
	/* Set by the first step that fails, which has said why. */
	enum status status;
};

/* @option is bubblewrap's: --bind, --ro-bind or --dev-bind. */
void layout_bind(struct layout *layout, const char *option, const char *source, const char *path);
/* @option is --tmpfs, --proc or --dev. */
void layout_new(struct layout *layout, const char *option, const char *path);
/* A read-only file. */
void layout_text(struct layout *layout, const char *text, const char *path);
void layout_link(struct layout *layout, const char *target, const char *path);
/* Removes a link at @path if nothing can be mounted where it leads. */
void layout_make_way(const struct layout *layout, const char *path);
/* These make it if it is missing. */
void layout_directory(struct layout *layout, const char *path);
void layout_start_in(struct layout *layout, const char *path);

/* Whether @path is now on the mount that was added last. */
bool layout_last_covers(const struct layout *layout, const char *path);
/* Where @path lies on this machine, allocated; NULL unless that is in the root itself. */
char *layout_in_root(const struct layout *layout, const char *path);
/* If @path is a link in the root, removes it and returns where it lay on this machine. */
char *layout_remove_link(const struct layout *layout, const char *path);

#endif
