/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The user's cache of unpacked images. Under a directory that names the format's version:
 *
 *   images/DIGEST/rootfs/     never changed once it is there
 *   images/DIGEST/image.json  its settings; each run holds a shared lock on this file
 *   names/HASH                which digest a name had when it was last pulled
 *   scratch/KEY/              work in progress, for as long as scratch/KEY.lock is locked
 *
 * Images and names come and go by rename() alone, so a reader sees all of one or none.
 */
#ifndef GPU_RUN_CACHE_H
#define GPU_RUN_CACHE_H

#include "files.h"
#include "reference.h"

struct image {
	char *root;
	struct words variables;
	char *directory;		/* NULL if it names none */
	struct words driver_files;	/* see survey_root() */
};

struct scratch {
	char *path;		/* NULL if it is not held */
	int lock;
};

/* Finds the cache. Only with @create does it make one. */
enum status cache_open(bool create);
const char *cache_directory(void);

/* The digest that the name had when its stamp was @stamp, allocated; or NULL. */
char *cache_recall(const char *name, const char *stamp);
enum status cache_remember(const struct scratch *scratch, const char *name, const char *stamp,
			   const char *digest);

/* Returns false if it is not there. Otherwise it stays there until gpu-run ends. */
bool cache_hold(const char *digest, struct image *image);
/* Moves @directory, which has a rootfs/, into the cache. @image gives its settings. */
enum status cache_add(const char *digest, const char *directory, struct image *image);

/* An image's settings, as a kept root has them too. */
struct json_object *image_to_json(const struct image *image);
bool image_from_json(struct image *image, struct json_object *json);

/* Gives an empty directory. Those who ask for the same @name take turns. */
enum status scratch_take(struct scratch *scratch, const char *name, bool quiet);
void scratch_drop(struct scratch *scratch);
/* Removes what killed processes have left. */
void scratch_sweep(void);

enum status cache_list(bool json);
/* @images are names, or starts of digests. With none, it removes all that no run uses. */
enum status cache_prune(const struct words *images, bool quiet);

/* For the files that implement this. */
char *cache_image_path(const char *digest, const char *file);
char *cache_hashed_path(const char *part, const char *name);
/* Adds the path of each entry of images/, names/ or scratch/. */
void cache_entries(const char *part, struct words *paths);
/* Returns a descriptor of the file that is at @path once the lock is held, or -1 and errno. */
int lock_file(const char *path, int flags, int operation);

#endif
