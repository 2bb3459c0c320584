// SPDX-License-Identifier: GPL-2.0
/* Directories in the cache for unfinished work. Whatever nobody has locked is rubbish. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cache.h"

#define LOCK_SUFFIX	".lock"

enum status scratch_take(struct scratch *scratch, const char *name, bool quiet)
{
	__autofree char *path = cache_hashed_path("scratch", name);
	__autofree char *lock = format("%s" LOCK_SUFFIX, path);

	scratch->lock = lock_file(lock, O_CREAT, LOCK_EX | LOCK_NB);
	if (scratch->lock < 0 && errno == EWOULDBLOCK) {
		if (!quiet)
			notice("waiting for another pull of %s", name);
		scratch->lock = lock_file(lock, O_CREAT, LOCK_EX);
	}
	if (scratch->lock < 0)
		return errno == EINTR ? STATUS_FAILED : failed_to("lock", lock);
	scratch->path = must(strdup(path));
	if (remove_tree(path))
		return STATUS_FAILED;
	/* It may inherit set-group-ID, and an overlay cannot use the files of another group. */
	return mkdir(path, 0700) || chmod(path, 0700) ? failed_to("create", path) : STATUS_OK;
}

void scratch_drop(struct scratch *scratch)
{
	__autofree char *path = scratch->path;
	__autofree char *lock = NULL;

	if (!path)
		return;
	lock = format("%s" LOCK_SUFFIX, path);
	if (!remove_tree(path))
		unlink(lock);
	close(scratch->lock);
	scratch->path = NULL;
}

void scratch_sweep(void)
{
	__autowords struct words paths = { };

	cache_entries("scratch", &paths);
	for_each_word(path, &paths) {
		const char *suffix = strstr(basename(*path), LOCK_SUFFIX);
		struct scratch scratch = { };

		if (!suffix)
			continue;
		scratch.lock = lock_file(*path, 0, LOCK_EX | LOCK_NB);
		if (scratch.lock >= 0)
			scratch.path = must(strndup(*path, suffix - *path));
		scratch_drop(&scratch);
	}
}
