// SPDX-License-Identifier: GPL-2.0
/* Gives a container a root that it can write, and no way to write the cache. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "process.h"
#include "pull.h"
#include "root.h"

/* In a kept root: its image's name and settings, so that it outlasts the image. */
#define SETTINGS_FILE	"/.gpu-run.json"

static bool is_vacant(const char *path)
{
	DIR *directory = opendir(path);
	unsigned int entries = 0;

	if (!directory)
		return errno == ENOENT;
	while (entries <= 2 && readdir(directory))
		entries++;
	closedir(directory);
	return entries <= 2;
}

static enum status copy_image(const struct image *image, const char *name, const char *path)
{
	__autofree char *settings = format("%s" SETTINGS_FILE, path);

	__autoput struct json_object *json = image_to_json(image);
	const struct tool cp = {
		.argv = WORDS("cp", "-aT", "--reflink=auto", image->root, path),
		.as_owner = true,
	};

	if (run_tool(&cp, "copy", name))
		return STATUS_FAILED;
	/* The image's set-user-ID programs are now the user's, so nobody else may reach them. */
	if (chmod(path, 0700))
		return failed_to("protect", path);
	json_set_text(json, "name", name);
	return remove_tree(settings) ?: json_store(settings, json);
}

/* Half a root would pass for a whole one next time, so it is made beside its place. */
static enum status fill(const struct image *image, const char *name, const char *path)
{
	__autofree char *copy = must(strdup(path));
	const char *parent = dirname(copy);
	__autofree char *draft = format("%s/.gpu-run-XXXXXX", parent);
	enum status status;
	struct statx st;

	if (!statx(AT_FDCWD, path, 0, 0, &st) && st.stx_attributes & STATX_ATTR_MOUNT_ROOT)
		return fail(STATUS_USAGE,
			    "GPU_RUN_ROOTFS: %s is an empty mount point; name a directory in it",
			    path);
	if (make_directories(parent))
		return STATUS_FAILED;
	if (!mkdtemp(draft))
		return failed_to("create a directory in", parent);
	status = copy_image(image, name, draft);
	/* If another run has filled it meanwhile, that will do. */
	if (!status && rename(draft, path) && errno != ENOTEMPTY && errno != EEXIST)
		status = failed_to("create", path);
	remove_tree(draft);
	return status;
}

static enum status keep_new(struct image *image, const char *name)
{
	__autofree char *parent = user_directory("XDG_DATA_HOME", ".local/share");
	__autofree char *path = NULL;

	if (!parent || make_directories(parent))
		return STATUS_FAILED;
	path = format("%s/root-XXXXXX", parent);
	if (!mkdtemp(path))
		return failed_to("create a directory in", parent);
	if (copy_image(image, name, path)) {
		remove_tree(path);
		return STATUS_FAILED;
	}
	image->root = absolute_path(path);
	notice("the root is kept; to use it again, set GPU_RUN_ROOTFS=%s", image->root);
	return STATUS_OK;
}

static enum status reuse(const struct options *options, const struct reference *reference,
			 struct image *image)
{
	__autofree char *path = absolute_path(options->root);
	__autofree char *settings = format("%s" SETTINGS_FILE, path);
	__autoput struct json_object *json = json_load(settings);
	const char *name = json_text(json, "name");
	struct stat st;

	if (path_below(path, cache_directory()) || !strcmp(path, "/"))
		return fail(STATUS_USAGE,
			    "GPU_RUN_ROOTFS: a run must not change %s; name a directory of its own",
			    path);
	if (!stat(path, &st) && !S_ISDIR(st.st_mode))
		return fail(STATUS_USAGE, "GPU_RUN_ROOTFS: %s is not a directory", path);

	if (name && image_from_json(image, json)) {
		if (strcmp(name, reference->name))
			return fail(STATUS_USAGE,
				    "GPU_RUN_ROOTFS: %s was made from %s, and not from %s",
				    path, name, reference->name);
	} else if (image_get(options, reference, image) ||
		   (is_vacant(path) && fill(image, reference->name, path))) {
		return STATUS_FAILED;
	}
	image->root = must(strdup(path));
	words_free(&image->driver_files);
	survey_root(image->root, &image->driver_files);
	return STATUS_OK;
}

enum status root_prepare(const struct options *options, const struct reference *reference,
			 struct root *root)
{
	__autofree char *run = NULL;
	uintmax_t number;

	if (options->root)
		return reuse(options, reference, &root->image);
	if (image_get(options, reference, &root->image))
		return STATUS_FAILED;
	if (options->keep_root)
		return keep_new(&root->image, reference->name);

	/* A process id would not do: machines and containers can share a home directory. */
	if (getrandom(&number, sizeof(number), GRND_INSECURE) != sizeof(number))
		return failed_to("get", "a random number");
	run = format("run %jx", number);
	return scratch_take(&root->layer, run, true);
}

/* Returns -1 and errno. It works in the layer's directory, since options cannot hold any path. */
static int mount_overlay(const struct root *root)
{
	if (chdir(root->layer.path) || symlink(root->image.root, "lower") || mkdir("upper", 0700) ||
	    chmod("upper", 0755) || mkdir("work", 0700) || mkdir("root", 0700))
		return -1;
	/* With "volatile", the end of a run does not wait for the whole disk to be written. */
	return mount("overlay", "root", "overlay", 0,
		     "lowerdir=lower,upperdir=upper,workdir=work,userxattr,volatile");
}

static enum status mount_layer(const struct root *root)
{
	/* NFS, for one, cannot hold the upper layer. Memory can. */
	if (mount_overlay(root) &&
	    (mount("tmpfs", root->layer.path, "tmpfs", 0, "mode=700") || mount_overlay(root)))
		return fail(STATUS_FAILED,
			    "cannot mount an overlay on %s: %s; with GPU_RUN_ROOTFS none is needed",
			    root->image.root, strerror(errno));
	return STATUS_OK;
}

char *root_mount(const struct root *root)
{
	struct mount_attr read_only = { .attr_set = MOUNT_ATTR_RDONLY };
	const char *cache = cache_directory();

	if (root->layer.path && mount_layer(root))
		return NULL;
	/* A volume may hold the cache, as the home directory does, or be a part of it. */
	if (mount(cache, cache, NULL, MS_BIND | MS_REC, NULL) ||
	    mount_setattr(AT_FDCWD, cache, 0, &read_only, sizeof(read_only)) || chdir("/")) {
		failed_to("protect", cache);
		return NULL;
	}
	return root->layer.path ? format("%s/root", root->layer.path) : root->image.root;
}

void root_release(struct root *root)
{
	scratch_drop(&root->layer);
}
