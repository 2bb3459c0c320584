// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the driver's GPUs and device nodes. It asks the driver's files in /proc, since a
 * guest's GPUs are on no PCI bus.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../nvbroker/driver.h"
#include "nvidia.h"

#define CONTROL_NODE	"/dev/nvidiactl"
#define UVM_NODE	"/dev/nvidia-uvm"
#define UVM_REMEDY	"on a host run 'nvidia-modprobe -u -c 0'; in a guest see 'nvbroker doctor'"

static bool is_node(const char *path)
{
	struct stat st;

	return !stat(path, &st) && S_ISCHR(st.st_mode);
}

/* The rest of the line after @label, allocated; empty if there is none. */
static char *field(const char *text, const char *label)
{
	__autofree char *value = NULL;
	const char *start = strstr(text, label);

	start = start ? start + strlen(label) : "";
	value = must(strndup(start, strcspn(start, "\n")));
	return trimmed(value);
}

static void find_dri_nodes(struct nvidia_gpu *gpu)
{
	__autowords struct words entries = { };
	__autofree char *vendor_file = format("/sys/bus/pci/devices/%s/vendor", gpu->address);
	__autofree char *pattern = format("/sys/bus/pci/devices/%s/drm/*", gpu->address);
	__autofree char *vendor = read_text(vendor_file);

	/* A guest is told the host's address, and may have another device there. */
	if (!vendor || strcmp(vendor, "0x10de"))
		return;
	words_glob(&entries, pattern);
	for_each_word(entry, &entries) {
		__autofree char *node = format("/dev/dri/%s", basename(*entry));

		if (is_node(node))
			words_add(&gpu->dri_nodes, node);
	}
}

static void add_gpu(struct nvidia *nvidia, const char *directory)
{
	__autofree char *path = format("%s/information", directory);
	__autofree char *text = read_text(path);
	__autofree char *minor = field(text ?: "", "Device Minor:");
	__autofree char *excluded = field(text ?: "", "GPU Excluded:");
	__autofree char *uuid = field(text ?: "", "GPU UUID:");
	struct nvidia_gpu *gpu;

	if (!is_digits(minor) || !strcmp(excluded, "Yes"))
		return;
	gpu = grow(&nvidia->gpus, &nvidia->nr_gpus, sizeof(*gpu));
	gpu->address = must(strdup(basename(directory)));
	gpu->node = format("/dev/nvidia%s", minor);
	/* The driver prints question marks for a UUID that it does not know. */
	if (*uuid && !strchr(uuid, '?'))
		gpu->uuid = must(strdup(uuid));
	find_dri_nodes(gpu);
}

static enum status missing_node(const char *node)
{
	return fail(STATUS_FAILED, "%s is missing; 'nvidia-smi' makes it when root runs it", node);
}

enum status nvidia_check_gpu(const struct nvidia_gpu *gpu)
{
	return is_node(gpu->node) ? STATUS_OK : missing_node(gpu->node);
}

static enum status find_nodes(struct nvidia *nvidia)
{
	static const char *const nodes[] = {
		CONTROL_NODE, UVM_NODE, "/dev/nvidia-uvm-tools", "/dev/nvidia-modeset"
	};

	for_each_in(node, nodes, ARRAY_SIZE(nodes))
		if (is_node(*node))
			words_add(&nvidia->nodes, *node);
	if (!words_have(&nvidia->nodes, CONTROL_NODE))
		return missing_node(CONTROL_NODE);
	if (!words_have(&nvidia->nodes, UVM_NODE))
		notice("%s is missing, so CUDA will not start; %s", UVM_NODE, UVM_REMEDY);
	return STATUS_OK;
}

enum status nvidia_discover(struct nvidia *nvidia)
{
	__autowords struct words directories = { };

	*nvidia = (struct nvidia){ .version = driver_version() };
	if (!nvidia->version)
		return fail(STATUS_FAILED,
			    "no NVIDIA driver is running: there is no %s; see 'nvbroker doctor'",
			    DRIVER_VERSION_FILE);
	words_glob(&directories, NVIDIA_PROC "/gpus/*");
	for_each_word(directory, &directories)
		add_gpu(nvidia, *directory);
	if (!nvidia->nr_gpus)
		return fail(STATUS_NOT_FOUND, "driver %s has no GPU; see 'nvbroker doctor'",
			    nvidia->version);
	return find_nodes(nvidia) ?: nvidia_find_user_space(nvidia);
}
