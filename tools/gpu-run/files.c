// SPDX-License-Identifier: GPL-2.0
/* What gpu-run does with files. An image's links are never followed here. */
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <fts.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files.h"

#ifndef MFD_EXEC
#define MFD_EXEC	0x10
#endif

#define DRIVER_FILES	"@(nvidia-smi|lib@(cuda|cudadebugger|nvcuvid|nvoptix|*nvidia*).so*)"

enum status failed_to(const char *verb, const char *path)
{
	return fail(STATUS_FAILED, "cannot %s %s: %s", verb, path, strerror(errno));
}

char *absolute_path(const char *path)
{
	__autofree char *copy = must(strdup(path));
	char *done = realpath(*path == '/' ? "/" : ".", NULL);
	char *rest = copy, *name;

	if (!done)
		return must(strdup(path));
	while ((name = strsep(&rest, "/"))) {
		__autofree char *parent = done;
		__autofree char *next = format("%s/%s", parent[1] ? parent : "", name);

		if (!*name || !strcmp(name, "."))
			done = must(strdup(parent));
		else if (!strcmp(name, ".."))
			done = must(strndup(parent, strrchr(parent, '/') - parent ?: 1));
		else
			done = realpath(next, NULL) ?: must(strdup(next));
	}
	return done;
}

const char *path_below(const char *path, const char *directory)
{
	size_t len = strlen(directory);

	return starts_with(path, directory) && (!path[len] || path[len] == '/') ? path + len : NULL;
}

char *user_directory(const char *variable, const char *otherwise)
{
	const char *base = getenv(variable), *home = getenv("HOME");
	const struct passwd *user;

	if (base && *base == '/')
		return format("%s/gpu-run", base);
	if (!home || !*home) {
		user = getpwuid(geteuid());
		home = user ? user->pw_dir : NULL;
	}
	if (home)
		return format("%s/%s/gpu-run", home, otherwise);
	fail(STATUS_FAILED, "you have no home directory; set HOME or %s", variable);
	return NULL;
}

enum status make_directories(const char *path)
{
	const char *end = path;

	if (!access(path, F_OK))
		return STATUS_OK;
	while (*end) {
		__autofree char *part = NULL;

		end = strchrnul(end + 1, '/');
		part = must(strndup(path, end - path));
		if (mkdir(part, 0700) && errno != EEXIST)
			return failed_to("create", part);
	}
	return STATUS_OK;
}

/* A walk changes directory until it is closed, so that it reaches deeper than PATH_MAX. */
static FTS *open_tree(const char *path)
{
	char *const paths[] = { (char *)path, NULL };

	return must(fts_open(paths, FTS_PHYSICAL | FTS_XDEV, NULL));
}

enum status remove_tree(const char *path)
{
	FTS *tree = open_tree(path);
	enum status status = STATUS_OK;
	FTSENT *entry;

	while ((entry = fts_read(tree))) {
		if (entry->fts_info == FTS_D)
			chmod(entry->fts_accpath, 0700);
		else if (remove(entry->fts_accpath) && errno != ENOENT && !status)
			status = failed_to("remove", entry->fts_path);
	}
	fts_close(tree);
	return status;
}

/* The container's root can enter a directory that its owner cannot, so we must look there too. */
static void unseal_while_inside(const FTSENT *directory)
{
	mode_t mode = directory->fts_statp->st_mode, needed = 0500;

	if (~mode & needed)
		chmod(directory->fts_accpath, directory->fts_info == FTS_D ? mode | needed : mode);
}

uint64_t survey_root(const char *root, struct words *driver_files)
{
	FTS *tree = open_tree(root);
	uint64_t size = 0;
	FTSENT *entry;

	while ((entry = fts_read(tree))) {
		if (entry->fts_info == FTS_D || entry->fts_info == FTS_DP)
			unseal_while_inside(entry);
		if (entry->fts_info != FTS_F && entry->fts_info != FTS_SL)
			continue;
		size += entry->fts_statp->st_blocks * 512 / (entry->fts_statp->st_nlink ?: 1);
		if (!fnmatch(DRIVER_FILES, entry->fts_name, FNM_EXTMATCH))
			words_add(driver_files, entry->fts_path + strlen(root));
	}
	fts_close(tree);
	return size;
}

static int write_all(int fd, const char *data, size_t size)
{
	while (size) {
		ssize_t written = write(fd, data, size);

		if (written < 0)
			return -1;
		data += written;
		size -= written;
	}
	return 0;
}

int write_file(const char *path, int flags, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC | flags, 0600), result;

	if (fd < 0)
		return -1;
	result = write_all(fd, text, strlen(text));
	return close(fd) ?: result;
}

int memory_file(const void *data, size_t size)
{
	/* init is run from one. Since Linux 6.3 that may need the flag, and before it must not. */
	int fd = memfd_create("data", MFD_EXEC);

	if (fd < 0)
		fd = memfd_create("data", 0);
	if (fd >= 0 && !write_all(fd, data, size) && !lseek(fd, 0, SEEK_SET))
		return fd;
	failed_to("create", "a file in memory");
	return -1;
}

struct json_object *json_load(const char *path)
{
	int fd = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
	struct json_object *json;

	if (fd < 0)
		return NULL;
	json = json_object_from_fd(fd);
	close(fd);
	if (json_object_is_type(json, json_type_object))
		return json;
	json_object_put(json);
	return NULL;
}

enum status json_store(const char *path, struct json_object *json)
{
	__autofree char *text = format("%s\n", json_object_to_json_string(json));

	return write_file(path, O_CREAT | O_EXCL, text) ? failed_to("write", path) : STATUS_OK;
}

struct json_object *json_field(struct json_object *object, const char *key, enum json_type type)
{
	struct json_object *field = json_object_object_get(object, key);

	return json_object_is_type(field, type) ? field : NULL;
}

const char *json_text(struct json_object *object, const char *key)
{
	return json_object_get_string(json_field(object, key, json_type_string));
}

void json_words(struct json_object *object, const char *key, struct words *words)
{
	struct json_object *word, *array = json_field(object, key, json_type_array);

	if (!array)
		return;
	for_each_json(word, array)
		words_add(words, json_object_get_string(word));
}

void json_set_words(struct json_object *object, const char *key, const struct words *words)
{
	struct json_object *array = json_set_array(object, key);

	for_each_word(word, words)
		json_append_text(array, *word);
}
