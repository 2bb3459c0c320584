// SPDX-License-Identifier: GPL-2.0
/* Reads, replaces and locks stored files. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "command.h"
#include "disk.h"
#include "size.h"

#define MAX_FILE_SIZE	(64 << 10)
/* Not in the config directory: there can be several of those, and they share the GPUs. */
#define HOST_LOCK	"/run/nvbroker.lock"

static char *directory_of(const char *path)
{
	__autofree char *copy = must(strdup(path));

	return must(strdup(dirname(copy)));
}

enum status disk_read(const char *path, char **text, size_t *len)
{
	const char *why = NULL;
	struct stat st;
	FILE *file;

	*text = NULL;
	if (lstat(path, &st) && errno == ENOENT)
		return STATUS_OK;
	if (!stat(path, &st) && !S_ISREG(st.st_mode))
		return fail(STATUS_FAILED, "cannot read %s: it is not a regular file", path);
	file = fopen(path, "re");
	if (!file)
		return fail(STATUS_FAILED, "cannot read %s: %s", path, explain(errno));

	*text = must(calloc(1, MAX_FILE_SIZE + 2));
	*len = fread(*text, 1, MAX_FILE_SIZE + 1, file);
	if (ferror(file))
		why = explain(errno);
	fclose(file);
	if (why)
		return fail(STATUS_FAILED, "cannot read %s: %s", path, why);
	if (*len > MAX_FILE_SIZE)
		return fail(STATUS_FAILED, "cannot read %s: it is larger than %s", path,
			    size_format(MAX_FILE_SIZE).text);
	return STATUS_OK;
}

/* The change is made by now, so a file system that cannot do this fails nothing. */
static void sync_directory_of(const char *path)
{
	__autofree char *directory = directory_of(path);
	int fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
}

/* Listings need no root, whatever the umask of the first to store something. */
static enum status make_directory(const char *path)
{
	__autofree char *parent = directory_of(path);

	if (!access(path, F_OK))
		return STATUS_OK;
	if (errno == ENOENT && strcmp(parent, path) && make_directory(parent))
		return STATUS_FAILED;
	if (mkdir(path, 0755) ? errno != EEXIST : chmod(path, 0755))
		return fail(STATUS_FAILED, "cannot make %s: %s", path, explain(errno));
	sync_directory_of(path);
	return STATUS_OK;
}

/* Returns 0 or an errno. */
static int write_draft(const char *draft, const char *path, const char *text)
{
	struct stat old = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };
	int error = 0;
	FILE *file;

	stat(path, &old);
	/* One may be left from a crash. */
	unlink(draft);
	file = fopen(draft, "wxe");
	if (!file)
		return errno;
	if ((fchown(fileno(file), old.st_uid, old.st_gid) && errno != EPERM) ||
	    fchmod(fileno(file), old.st_mode & 0777) || fputs(text, file) < 0 || fflush(file) ||
	    fsync(fileno(file)))
		error = errno;
	return fclose(file) && !error ? errno : error;
}

enum status disk_replace(const char *name, const char *text)
{
	__autofree char *path = realpath(name, NULL) ?: must(strdup(name));
	__autofree char *directory = directory_of(path);
	__autofree char *draft = format("%s/.%s.new", directory, strrchr(path, '/') + 1);
	sigset_t all, before;
	int error;

	if (strlen(text) > MAX_FILE_SIZE)
		return fail(STATUS_FAILED, "cannot write %s: it would be larger than %s", name,
			    size_format(MAX_FILE_SIZE).text);
	if (make_directory(directory))
		return STATUS_FAILED;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	error = write_draft(draft, path, text);
	if (!error && rename(draft, path))
		error = errno;
	if (error)
		unlink(draft);
	else
		sync_directory_of(path);
	sigprocmask(SIG_SETMASK, &before, NULL);

	if (error)
		return fail(STATUS_FAILED, "cannot write %s: %s", name, explain(error));
	return STATUS_OK;
}

enum status disk_remove(const char *path)
{
	if (unlink(path))
		return fail(STATUS_FAILED, "cannot remove %s: %s", path, explain(errno));
	sync_directory_of(path);
	return STATUS_OK;
}

void unlock(int *lock)
{
	if (*lock >= 0)
		close(*lock);
	*lock = -1;
}

/* The file is private, since anyone who could open it could hold up every start. */
static enum status take_lock(const char *path, int *lock)
{
	*lock = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (*lock < 0 || flock(*lock, LOCK_EX))
		return fail(STATUS_FAILED, "cannot lock %s: %s", path, explain(errno));
	return STATUS_OK;
}

enum status lock_config(int *lock)
{
	__autofree char *path = format("%s/.lock", config_dir());

	/* Nobody can change those files, and their VMs must still start. */
	if (access(config_dir(), W_OK) && errno == EROFS)
		return STATUS_OK;
	return make_directory(config_dir()) ?: take_lock(path, lock);
}

enum status lock_host(int *lock)
{
	return take_lock(HOST_LOCK, lock);
}
