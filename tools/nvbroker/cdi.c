// SPDX-License-Identifier: GPL-2.0
/* nvbroker cdi: describes the GPUs to container engines, from what gpu-run would bind. */
#include <string.h>

#include "../gpu-run/nvidia.h"
#include "disk.h"
#include "output.h"
#include "value.h"

/* The first that allows a device named "0", and the last that Debian 12's Podman takes. */
#define CDI_VERSION	"0.5.0"
#define CDI_KIND	"nvidia.com/gpu"

/*
 * Where the loader looks unasked in Debian's family and in Red Hat's, and where CUDA's images
 * tell it to look first. So no hook need run ldconfig, and LD_LIBRARY_PATH stays the image's.
 */
static const char *const library_directories[] = {
	"/usr/lib/x86_64-linux-gnu", "/usr/lib64", "/usr/local/nvidia/lib64"
};

static struct json_object *add_edits(struct json_object *object)
{
	struct json_object *edits = must(json_object_new_object());

	json_object_object_add(object, "containerEdits", edits);
	return edits;
}

/* With no numbers, the engine looks them up at each start. UVM's change from boot to boot. */
static void add_nodes(struct json_object *nodes, char *const *paths, size_t count)
{
	for_each_in(path, paths, count)
		json_set_text(json_append_object(nodes), "path", *path);
}

static void add_device(struct json_object *devices, const char *name,
		       const struct nvidia_gpu *gpus, size_t count)
{
	struct json_object *nodes, *device = json_append_object(devices);

	json_set_text(device, "name", name);
	nodes = json_set_array(add_edits(device), "deviceNodes");
	for_each_in(gpu, gpus, count) {
		add_nodes(nodes, &gpu->node, 1);
		add_nodes(nodes, gpu->dri_nodes.word, gpu->dri_nodes.count);
	}
}

static void add_mount(struct json_object *mounts, const char *source, const char *directory,
		      const char *name)
{
	__autofree char *path = format("%s/%s", directory, name);
	static const char *const flags[] = { "ro", "nosuid", "nodev", "bind" };
	struct json_object *options, *mount = json_append_object(mounts);

	json_set_text(mount, "hostPath", source);
	json_set_text(mount, "containerPath", path);
	options = json_set_array(mount, "options");
	for_each_in(flag, flags, ARRAY_SIZE(flags))
		json_append_text(options, *flag);
}

static void add_driver(struct json_object *edits, const struct nvidia *nvidia)
{
	struct json_object *mounts;

	/* CUDA's images say "all", on which NVIDIA's own runtime would add every GPU. */
	json_append_text(json_set_array(edits, "env"), "NVIDIA_VISIBLE_DEVICES=void");
	add_nodes(json_set_array(edits, "deviceNodes"), nvidia->nodes.word, nvidia->nodes.count);
	mounts = json_set_array(edits, "mounts");
	if (nvidia->smi)
		add_mount(mounts, nvidia->smi, "/usr/bin", "nvidia-smi");
	for_each_in(directory, library_directories, ARRAY_SIZE(library_directories)) {
		for_each_in(library, nvidia->libraries, nvidia->nr_libraries) {
			add_mount(mounts, library->path, *directory, library->soname);
			/* Programs link against these two, and some open them by that name. */
			if (!strcmp(library->stem, "libcuda.so") ||
			    !strcmp(library->stem, "libnvidia-ml.so"))
				add_mount(mounts, library->path, *directory, library->stem);
		}
	}
}

static enum status describe(struct json_object *spec, const struct nvidia *nvidia)
{
	struct json_object *devices;

	json_set_text(spec, "cdiVersion", CDI_VERSION);
	json_set_text(spec, "kind", CDI_KIND);
	devices = json_set_array(spec, "devices");
	for_each_in(gpu, nvidia->gpus, nvidia->nr_gpus) {
		__autofree char *index = format("%td", gpu - nvidia->gpus);

		if (nvidia_check_gpu(gpu))
			return STATUS_FAILED;
		add_device(devices, index, gpu, 1);
		if (gpu->uuid)
			add_device(devices, gpu->uuid, gpu, 1);
	}
	add_device(devices, "all", nvidia->gpus, nvidia->nr_gpus);
	add_driver(add_edits(spec), nvidia);
	return STATUS_OK;
}

static enum status cdi(const struct arguments *args)
{
	__autoput struct json_object *spec = must(json_object_new_object());
	int flags = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_NOSLASHESCAPE;
	const char *path = argument(args, "output");
	__autofree char *text = NULL;
	static struct nvidia nvidia;
	enum status status = nvidia_discover(&nvidia) ?: describe(spec, &nvidia);

	if (status)
		return status;
	if (!path) {
		print_json(spec);
		return STATUS_OK;
	}
	text = format("%s\n", json_object_to_json_string_ext(spec, flags));
	return disk_replace(path, text);
}

static const struct cli_option cdi_options[] = {
	{ .name = "output", .value = "FILE", .parse = value_path,
	  .help = "replace FILE with it, in one step" },
	{ }
};

static const struct command cdi_command = {
	.name = "cdi",
	.synopsis = "[--output FILE]",
	.summary = "Print a Container Device Interface file for the GPUs",
	.details = "With it in /etc/cdi, Podman, Docker and Kubernetes can give a container\n"
		   "the device " CDI_KIND "=all, or one GPU by its index or UUID. It works in\n"
		   "a guest and on a host. Make it again when the driver or the GPUs change.\n",
	.example = "nvbroker cdi --output /etc/cdi/nvidia.json",
	.options = { cdi_options },
	.run = cdi,
};
ADD_COMMAND(cdi_command);
