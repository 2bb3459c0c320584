// SPDX-License-Identifier: GPL-2.0
/*
 * Readies the host for a VM. NVIDIA's driver makes no device nodes, and leaves
 * loading nvidia-uvm to its user space, which a broker's host may never run.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libkmod.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "host.h"
#include "vm.h"

#define NVIDIA_MAJOR		195
#define NVIDIA_CTL_MINOR	255
#define NVIDIA_PROC		"/proc/driver/nvidia"

/*
 * Debian loads NVIDIA's modules through install commands in modprobe.d. Left to
 * itself, libkmod reports one that fails as EINVAL.
 */
static int run_install(struct kmod_module *module, const char *command, void *data)
{
	(void)module;
	(void)data;
	return system(command) ? -ECANCELED : 0;
}

static int insert_module(struct kmod_module *module)
{
	return kmod_module_probe_insert_module(module, 0, NULL, run_install, NULL, NULL);
}

static int accept_module(struct kmod_module *module)
{
	(void)module;
	return 0;
}

/* The guest's module has the driver's names, and DKMS installs it here too. */
static bool is_impostor(struct kmod_module *module, const char *name)
{
	return !strcmp(kmod_module_get_name(module), "nvidia_shim") && !strstr(name, "shim");
}

/* Tries each module of that name. Returns 0 or a negative errno: -ENOPKG if there is none. */
static int with_module(const char *name, int (*action)(struct kmod_module *module))
{
	struct kmod_ctx *ctx = must(kmod_new(NULL, NULL));
	struct kmod_list *modules = NULL, *entry;
	int error;

	kmod_set_log_fn(ctx, NULL, NULL);
	if (kmod_module_new_from_lookup(ctx, name, &modules) || !modules) {
		kmod_unref(ctx);
		return -ENOPKG;
	}
	for (entry = modules, error = -ENOPKG; entry; entry = kmod_list_next(modules, entry)) {
		struct kmod_module *module = kmod_module_get_module(entry);

		if (error && !is_impostor(module, name))
			error = action(module);
		kmod_module_unref(module);
	}
	kmod_module_unref_list(modules);
	kmod_unref(ctx);
	return error;
}

bool module_is_installed(const char *name)
{
	return !with_module(name, accept_module);
}

static enum status load_module(const char *name, const char *if_absent)
{
	int error = with_module(name, insert_module);

	if (error == -ENOPKG)
		return fail(STATUS_FAILED,
			    "cannot load %s: it is not installed for this kernel; %s", name,
			    if_absent);
	if (error && geteuid())
		return fail(STATUS_FAILED, "cannot load %s: %s", name, explain(EPERM));
	if (error)
		return fail(STATUS_FAILED, "cannot load %s: %s; see 'modprobe -v %s' and 'dmesg'",
			    name,
			    error == -ECANCELED ? "its install command failed" : strerror(-error),
			    name);
	return STATUS_OK;
}

static enum status prepare_broker(void)
{
	enum status status = STATUS_OK;

	if (access(BROKER_MODULE, F_OK))
		status = load_module("nvbroker", "install it, or run 'insmod host/nvbroker.ko'");
	if (status || !access(BROKER_DIR, F_OK))
		return status;

	/* EBUSY: someone else has just mounted it. */
	if (mount("configfs", CONFIGFS_DIR, "configfs", MS_NOSUID | MS_NODEV | MS_NOEXEC, NULL) &&
	    errno != EBUSY)
		return fail(STATUS_FAILED, "cannot mount configfs on %s: %s", CONFIGFS_DIR,
			    explain(errno));
	return STATUS_OK;
}

long char_major(const char *name)
{
	__autofree char *text = read_text("/proc/devices");
	char *rest = text, *line;

	/* An empty line ends the character devices. */
	while ((line = strsep(&rest, "\n")) && *line) {
		long major = strtol(line, &line, 10);

		if (*line == ' ' && !strcmp(line + 1, name))
			return major;
	}
	return -1;
}

long labelled_number(const char *path, const char *label, long fallback)
{
	__autofree char *text = read_text(path);
	char *rest = text, *line;

	while ((line = strsep(&rest, "\n")))
		if (starts_with(line, label))
			return strtol(line + strlen(label), NULL, 10);
	return fallback;
}

static enum status make_node(const char *path, dev_t number)
{
	struct stat st;
	mode_t mode;

	if (!stat(path, &st)) {
		if (!S_ISCHR(st.st_mode))
			return fail(STATUS_FAILED, "%s is not a device node; remove it", path);
		if (st.st_rdev == number)
			return STATUS_OK;
		/* nvidia-uvm can get another major each time that it is loaded. */
		if (unlink(path) && errno != ENOENT)
			return fail(STATUS_FAILED, "cannot replace the stale %s: %s", path,
				    explain(errno));
	}

	/* The administrator sets these through the driver's parameters. */
	mode = labelled_number(NVIDIA_PROC "/params", "DeviceFileMode:", 0666) & 0777;
	st.st_uid = labelled_number(NVIDIA_PROC "/params", "DeviceFileUID:", 0);
	st.st_gid = labelled_number(NVIDIA_PROC "/params", "DeviceFileGID:", 0);

	if (mknod(path, S_IFCHR | (mode & 0700), number)) {
		if (errno == EEXIST)
			return STATUS_OK;
	} else if (!chown(path, st.st_uid, st.st_gid) && !chmod(path, mode)) {
		return STATUS_OK;
	}
	return fail(STATUS_FAILED, "cannot make %s: %s", path, explain(errno));
}

static enum status make_gpu_node(const char *information)
{
	long minor = labelled_number(information, "Device Minor:", -1);
	__autofree char *path = format("/dev/nvidia%ld", minor);

	if (minor < 0 || minor >= NVIDIA_CTL_MINOR)
		return fail(STATUS_FAILED, "%s gives no device minor; see 'dmesg' about that GPU",
			    information);
	return make_node(path, makedev(NVIDIA_MAJOR, minor));
}

static enum status make_gpu_nodes(void)
{
	enum status status = STATUS_OK;
	glob_t gpus;

	/* The driver can run with no GPU. */
	if (glob(NVIDIA_PROC "/gpus/*/information", 0, NULL, &gpus))
		return STATUS_OK;
	for (size_t i = 0; i < gpus.gl_pathc && !status; i++)
		status = make_gpu_node(gpus.gl_pathv[i]);
	globfree(&gpus);
	return status;
}

static enum status prepare_driver(void)
{
	long uvm = char_major("nvidia-uvm");

	if (uvm < 0) {
		/* This loads nvidia.ko too. */
		enum status status = load_module("nvidia-uvm", "install NVIDIA's driver");

		if (status)
			return status;
		uvm = char_major("nvidia-uvm");
	}
	if (uvm < 0)
		return fail(STATUS_FAILED,
			    "nvidia-uvm is not in /proc/devices after loading it; see 'modprobe -v nvidia-uvm'");

	return make_node("/dev/nvidiactl", makedev(NVIDIA_MAJOR, NVIDIA_CTL_MINOR)) ?:
	       make_node("/dev/nvidia-uvm", makedev(uvm, 0)) ?:
	       make_gpu_nodes();
}

enum status host_prepare(void)
{
	return prepare_broker() ?: prepare_driver();
}
