/* SPDX-License-Identifier: GPL-2.0 */
/* Files that outlast a crash whole, and the locks that keep two commands apart. */
#ifndef NVBROKER_DISK_H
#define NVBROKER_DISK_H

#include "util.h"

/* Leaves *@text NULL, and succeeds, if there is no such file. A NUL follows the @len bytes. */
enum status disk_read(const char *path, char **text, size_t *len);
/* Readers see the old text or the new. The file keeps its owner and mode, and a link stays one. */
enum status disk_replace(const char *path, const char *text);
enum status disk_remove(const char *path);

/* A lock is a descriptor, or -1. It is held to the end of its scope, or of the process. */
#define __autounlock	__cleanup(unlock)
void unlock(int *lock);

/* Held to change a stored file, or to act on one. It makes config_dir() if need be. */
enum status lock_config(int *lock);
/* Held from counting the GPUs' room to taking or freeing it. It comes after lock_config(). */
enum status lock_host(int *lock);

#endif
