// SPDX-License-Identifier: GPL-2.0
/*
 * Follows an image's links as the container will. bubblewrap makes its mount points while
 * this machine's files are still in view, and takes an absolute link to start from there.
 * So it is given only paths that have no links.
 */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files.h"
#include "layout.h"

#define MAX_LINKS	40

/* The mount that @path is on, or NULL for the root. */
static const struct place *place_of(const struct layout *layout, const char *path)
{
	for (size_t i = layout->count; i--;)
		if (path_below(path, layout->places[i].path))
			return &layout->places[i];
	return NULL;
}

static bool read_link(const struct layout *layout, const char *path, char target[PATH_MAX])
{
	__autofree char *outside = NULL;
	const struct place *place = place_of(layout, path);
	ssize_t len;

	if (place && !place->source)
		return false;
	outside = place ? format("%s%s", place->source, path_below(path, place->path)) :
			  format("%s%s", layout->root, path);
	len = readlink(outside, target, PATH_MAX - 1);
	if (len > 0)
		target[len] = '\0';
	return len > 0;
}

/* Adds @path to *@done, which is empty for the root. No part of it need exist. */
static bool walk(const struct layout *layout, char **done, const char *path, unsigned int *links)
{
	__autofree char *copy = must(strdup(path));
	char *rest = copy, *name, target[PATH_MAX];

	if (*path == '/')
		**done = '\0';
	while ((name = strsep(&rest, "/"))) {
		if (!strcmp(name, "..") && **done)
			*strrchr(*done, '/') = '\0';
		if (!*name || !strcmp(name, ".") || !strcmp(name, ".."))
			continue;
		append(done, "/%s", name);
		if (!read_link(layout, *done, target))
			continue;
		*strrchr(*done, '/') = '\0';
		if (++*links > MAX_LINKS || !walk(layout, done, target, links))
			return false;
	}
	return true;
}

/* NULL if the links loop, or lead to where we cannot follow them. */
static char *resolve(const struct layout *layout, const char *path)
{
	char *done = must(strdup(""));
	const struct place *place;
	unsigned int links = 0;

	if (walk(layout, &done, path, &links)) {
		place = place_of(layout, done);
		if (!links || !place || !place->opaque)
			return done;
	}
	free(done);
	return NULL;
}

bool layout_last_covers(const struct layout *layout, const char *path)
{
	__autofree char *resolved = layout->status ? NULL : resolve(layout, path);

	return resolved && place_of(layout, resolved) == &layout->places[layout->count - 1];
}

char *layout_in_root(const struct layout *layout, const char *path)
{
	__autofree char *resolved = resolve(layout, path);

	if (!resolved || place_of(layout, resolved))
		return NULL;
	return format("%s%s", layout->root, resolved);
}

char *layout_remove_link(const struct layout *layout, const char *path)
{
	__autofree char *parent = must(strndup(path, basename(path) - path));
	__autofree char *outside = layout_in_root(layout, parent);
	__autofree char *link = outside ? format("%s/%s", outside, basename(path)) : NULL;
	struct stat st;

	if (!link || lstat(link, &st) || !S_ISLNK(st.st_mode) || unlink(link))
		return NULL;
	return must(strdup(link));
}

static char *resolve_or_fail(struct layout *layout, const char *path)
{
	char *resolved = layout->status ? NULL : resolve(layout, path);

	if (!resolved && !layout->status)
		layout->status = fail(STATUS_FAILED,
				      "cannot use %s in the image: its links loop, or lead into /proc or /dev",
				      path);
	return resolved;
}

static void add(struct layout *layout, const char *option, const char *operand,
		const char *path, struct place place)
{
	place.path = resolve_or_fail(layout, path);
	if (!place.path)
		return;
	if (!*place.path) {
		layout->status = fail(STATUS_FAILED, "cannot mount on %s, which is the root", path);
		return;
	}
	words_add(&layout->arguments, option, operand);
	words_add(&layout->arguments, place.path);
	*(struct place *)grow(&layout->places, &layout->count, sizeof(place)) = place;
}

void layout_bind(struct layout *layout, const char *option, const char *source, const char *path)
{
	char *real = absolute_path(source);

	add(layout, option, real, path, (struct place){ .source = real });
}

void layout_new(struct layout *layout, const char *option, const char *path)
{
	add(layout, option, NULL, path, (struct place){ .opaque = strcmp(option, "--tmpfs") });
}

void layout_text(struct layout *layout, const char *text, const char *path)
{
	int fd = memory_file(text, strlen(text));
	__autofree char *number = format("%d", fd);

	if (fd < 0)
		layout->status = STATUS_FAILED;
	add(layout, "--ro-bind-data", number, path, (struct place){ });
}

void layout_link(struct layout *layout, const char *target, const char *path)
{
	add(layout, "--symlink", target, path, (struct place){ .opaque = true });
}

void layout_directory(struct layout *layout, const char *path)
{
	__autofree char *resolved = resolve_or_fail(layout, path);

	if (resolved && *resolved)
		words_add(&layout->arguments, "--dir", resolved);
}

void layout_make_way(const struct layout *layout, const char *path)
{
	__autofree char *resolved = resolve(layout, path);

	if (!resolved)
		free(layout_remove_link(layout, path));
}

void layout_start_in(struct layout *layout, const char *path)
{
	__autofree char *resolved = resolve_or_fail(layout, path);

	layout_directory(layout, path);
	words_add(&layout->arguments, "--chdir", resolved && *resolved ? resolved : "/");
}
