// SPDX-License-Identifier: GPL-2.0
/* Looks images up in the cache, and adds them. cache.h describes its layout. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cache.h"

#define CACHE_VERSION		"v1"
#define SETTINGS_VERSION	1

static char *cache;

enum status cache_open(bool create)
{
	__autofree char *base = NULL;
	__autofree char *path = NULL;
	static const char *const parts[] = { "images", "names", "scratch" };
	const char *named = getenv("GPU_RUN_CACHE");
	struct stat st;

	base = named && *named ? must(strdup(named)) : user_directory("XDG_CACHE_HOME", ".cache");
	if (!base)
		return STATUS_FAILED;
	path = format("%s/" CACHE_VERSION, base);
	for (size_t i = 0; create && i < ARRAY_SIZE(parts); i++) {
		__autofree char *part = format("%s/%s", path, parts[i]);

		if (make_directories(part))
			return STATUS_FAILED;
	}

	cache = absolute_path(path);
	if (strchr(cache, ':'))
		return fail(STATUS_FAILED,
			    "skopeo and umoci cannot work in %s, which has a colon; set GPU_RUN_CACHE",
			    cache);
	/* Its owner could change what we run, and could not remove what we add. */
	if (!stat(cache, &st) && st.st_uid != geteuid())
		return fail(STATUS_FAILED, "the cache %s is another user's; set GPU_RUN_CACHE",
			    cache);
	return STATUS_OK;
}

const char *cache_directory(void)
{
	return cache;
}

char *cache_image_path(const char *digest, const char *file)
{
	return format("%s/images/%s%s", cache, digest + strlen(DIGEST_PREFIX), file);
}

/* FNV-1a. Two names that collide only displace each other, since a record holds its name. */
char *cache_hashed_path(const char *part, const char *name)
{
	uint64_t hash = 0xcbf29ce484222325;

	for (; *name; name++)
		hash = (hash ^ (unsigned char)*name) * 0x100000001b3;
	return format("%s/%s/%016" PRIx64, cache, part, hash);
}

void cache_entries(const char *part, struct words *paths)
{
	__autofree char *directory = format("%s/%s", cache, part);
	struct dirent **entries = NULL;
	int count = scandir(directory, &entries, NULL, alphasort);

	for (int i = 0; i < count; i++) {
		__autofree char *path = format("%s/%s", directory, entries[i]->d_name);

		if (*entries[i]->d_name != '.')
			words_add(paths, path);
		free(entries[i]);
	}
	free(entries);
}

int lock_file(const char *path, int flags, int operation)
{
	for (;;) {
		int fd = open(path, O_RDWR | O_CLOEXEC | flags, 0600);
		struct stat held, named;

		if (fd < 0)
			return -1;
		if (flock(fd, operation) || fstat(fd, &held)) {
			close(fd);
			return -1;
		}
		/* The last holder may have removed it while we waited. */
		if (!stat(path, &named) && named.st_ino == held.st_ino)
			return fd;
		close(fd);
	}
}

char *cache_recall(const char *name, const char *stamp)
{
	__autoput struct json_object *record = NULL;
	__autofree char *path = cache_hashed_path("names", name);
	const char *digest;

	record = json_load(path);
	digest = json_text(record, "digest") ?: "";
	if (!is_digest(digest) || strcmp(json_text(record, "name") ?: "", name) ||
	    strcmp(json_text(record, "stamp") ?: "", stamp))
		return NULL;
	return must(strdup(digest));
}

enum status cache_remember(const struct scratch *scratch, const char *name, const char *stamp,
			   const char *digest)
{
	__autoput struct json_object *record = must(json_object_new_object());
	__autofree char *draft = format("%s/name", scratch->path);
	__autofree char *path = cache_hashed_path("names", name);

	json_set_text(record, "name", name);
	json_set_text(record, "stamp", stamp);
	json_set_text(record, "digest", digest);
	if (json_store(draft, record))
		return STATUS_FAILED;
	return rename(draft, path) ? failed_to("write", path) : STATUS_OK;
}

struct json_object *image_to_json(const struct image *image)
{
	struct json_object *json = must(json_object_new_object());

	json_set_number(json, "version", SETTINGS_VERSION);
	json_set_words(json, "variables", &image->variables);
	json_set_text(json, "directory", image->directory);
	return json;
}

bool image_from_json(struct image *image, struct json_object *json)
{
	const char *directory = json_text(json, "directory");

	if (json_object_get_int(json_field(json, "version", json_type_int)) != SETTINGS_VERSION)
		return false;
	json_words(json, "variables", &image->variables);
	image->directory = directory ? must(strdup(directory)) : NULL;
	return true;
}

bool cache_hold(const char *digest, struct image *image)
{
	__autofree char *path = cache_image_path(digest, "/image.json");
	__autofree char *root = cache_image_path(digest, "/rootfs");
	int lock = lock_file(path, 0, LOCK_SH);
	__autoput struct json_object *json = NULL;

	if (lock < 0)
		return false;
	/* Where flock() is made of POSIX locks, closing another descriptor would unlock it. */
	json = json_object_from_fd(lock);
	if (access(root, F_OK) || !image_from_json(image, json)) {
		close(lock);
		return false;
	}
	json_words(json, "driver_files", &image->driver_files);
	image->root = must(strdup(root));
	return true;
}

enum status cache_add(const char *digest, const char *directory, struct image *image)
{
	__autoput struct json_object *json = image_to_json(image);
	__autofree char *settings = format("%s/image.json", directory);
	__autofree char *root = format("%s/rootfs", directory);
	__autofree char *path = cache_image_path(digest, "");
	int lock;

	json_set_number(json, "size", survey_root(root, &image->driver_files));
	json_set_words(json, "driver_files", &image->driver_files);
	json_set_number(json, "pulled", time(NULL));
	if (json_store(settings, json))
		return STATUS_FAILED;
	/* The lock is never given up. A crash must not leave the name without the files. */
	lock = lock_file(settings, 0, LOCK_SH);
	if (lock < 0 || syncfs(lock))
		return failed_to("write", directory);
	if (!rename(directory, path)) {
		image->root = cache_image_path(digest, "/rootfs");
		return STATUS_OK;
	}
	if (errno != ENOTEMPTY && errno != EEXIST)
		return failed_to("create", path);

	/* Another run was quicker, by another name. */
	close(lock);
	*image = (struct image){ };
	if (cache_hold(digest, image))
		return STATUS_OK;
	return fail(STATUS_FAILED, "%s is damaged; remove it with 'gpu-run --prune %s'",
		    path, digest);
}
