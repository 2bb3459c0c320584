// SPDX-License-Identifier: GPL-2.0
/*
 * Puts the driver into a container: the chosen GPUs' nodes, and the libraries in such a way
 * that no search finds the image's own.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "container.h"

#define MODIFY_NODES	"ModifyDeviceFiles: "

static void add_nodes(struct layout *layout, const struct grant *grant)
{
	__autowords struct words nodes = { };

	for_each_word(node, &grant->nvidia.nodes)
		words_add(&nodes, *node);
	if (!grant->partial)
		words_glob(&nodes, "/dev/dri/[cr]*[0-9]");
	for_each_in(gpu, grant->nvidia.gpus, grant->nvidia.nr_gpus) {
		words_add(&nodes, gpu->node);
		for_each_word(node, &gpu->dri_nodes)
			words_split(&nodes, *node, "");
	}
	for_each_word(node, &nodes)
		layout_bind(layout, "--dev-bind", *node, *node);
}

static void add_proc(struct layout *layout, const struct grant *grant)
{
	__autofree char *parameters = read_text(NVIDIA_PROC "/params");
	char *modify = parameters ? strstr(parameters, MODIFY_NODES "1") : NULL;

	layout_bind(layout, "--ro-bind", "/proc/driver", "/proc/driver");
	/* The libraries think that they are root, and would try to make the missing nodes. */
	if (modify) {
		modify[strlen(MODIFY_NODES)] = '0';
		append(&parameters, "\n");
		layout_text(layout, parameters, NVIDIA_PROC "/params");
	}
	if (!grant->partial)
		return;
	layout_new(layout, "--tmpfs", NVIDIA_PROC "/gpus");
	for_each_in(gpu, grant->nvidia.gpus, grant->nvidia.nr_gpus) {
		__autofree char *path = format(NVIDIA_PROC "/gpus/%s", gpu->address);

		layout_bind(layout, "--ro-bind", path, path);
	}
}

static bool root_has(const struct layout *layout, const char *path, mode_t type)
{
	__autofree char *outside = layout_in_root(layout, path);
	struct stat st;

	return outside && !lstat(outside, &st) && (st.st_mode & S_IFMT) == type;
}

/* The driver's file of which @path is by its name another copy, or NULL. */
static const char *original_of(const struct nvidia *nvidia, const char *path)
{
	const struct nvidia_library *library = nvidia_library_like(nvidia, basename(path));

	if (library)
		return library->path;
	return strcmp(basename(path), "nvidia-smi") ? NULL : nvidia->smi;
}

/* A link may lead nowhere, or to a file with other uses, as from nvidia-smi to /bin/true. */
static void redirect_link(struct layout *layout, const struct nvidia *nvidia, const char *path)
{
	const struct nvidia_library *library = nvidia_library_like(nvidia, basename(path));
	__autofree char *end = layout_in_root(layout, path);
	__autofree char *target = NULL;
	__autofree char *link = NULL;

	if (!end || root_has(layout, path, S_IFDIR) ||
	    (root_has(layout, path, S_IFREG) &&
	     original_of(nvidia, end) == original_of(nvidia, path)))
		return;
	target = format("%s/%s", library ? DRIVER_LIBRARIES : DRIVER_PROGRAMS,
			library ? library->stem : "nvidia-smi");
	link = layout_remove_link(layout, path);
	if (link && symlink(target, link))
		layout->status = failed_to("create", link);
}

/* An RPATH, ld.so.cache or a full path would get past LD_LIBRARY_PATH. */
static void cover_copies(struct layout *layout, const struct container *container)
{
	const struct nvidia *nvidia = &container->grant.nvidia;

	for_each_word(path, &container->root.image.driver_files) {
		const char *ours = original_of(nvidia, *path);

		if (ours)
			redirect_link(layout, nvidia, *path);
		if (ours && root_has(layout, *path, S_IFREG))
			layout_bind(layout, "--ro-bind", ours, *path);
	}
}

/* Links to @path from @directory in the root, for programs that reset their search paths. */
static void link_from(struct layout *layout, const char *directory, const char *path)
{
	__autofree char *outside = layout_in_root(layout, directory);
	__autofree char *link = outside ? format("%s/%s", outside, basename(path)) : NULL;

	/* Without it the search paths still serve, as they must in a root that is read-only. */
	if (link && symlink(path, link) && errno == ENOSPC)
		layout->status = failed_to("create", link);
}

/* Debian's family has the first and the second, but its loader looks only in the first. */
static const char *default_library_directory(const struct layout *layout)
{
	static const char *const directories[] = { "/usr/lib/x86_64-linux-gnu", "/usr/lib64" };

	for_each_in(directory, directories, ARRAY_SIZE(directories))
		if (root_has(layout, *directory, S_IFDIR))
			return *directory;
	return "/usr/lib";
}

static void add_library(struct layout *layout, const struct nvidia_library *library)
{
	const char *directory = default_library_directory(layout);
	__autowords struct words names = { };

	words_split(&names, library->file, "");
	words_split(&names, library->soname, "");
	words_split(&names, library->stem, "");
	for_each_word(name, &names) {
		__autofree char *path = format(DRIVER_LIBRARIES "/%s", *name);

		if (name == names.word)
			layout_bind(layout, "--ro-bind", library->path, path);
		else
			layout_link(layout, library->file, path);
		link_from(layout, directory, path);
	}
}

void add_driver(struct layout *layout, const struct container *container)
{
	const struct nvidia *nvidia = &container->grant.nvidia;

	if (!nvidia->nr_gpus)
		return;
	add_nodes(layout, &container->grant);
	add_proc(layout, &container->grant);
	cover_copies(layout, container);
	for_each_in(library, nvidia->libraries, nvidia->nr_libraries)
		add_library(layout, library);
	if (nvidia->smi) {
		layout_bind(layout, "--ro-bind", nvidia->smi, DRIVER_PROGRAMS "/nvidia-smi");
		link_from(layout, "/usr/bin", DRIVER_PROGRAMS "/nvidia-smi");
	}
}
