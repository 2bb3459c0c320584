// SPDX-License-Identifier: GPL-2.0
/* The checks that a host and a guest have in common. */
#include <dlfcn.h>
#include <glob.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>

#include "../../common/nvidia.h"
#include "../../common/protocol.h"
#include "doctor.h"
#include "driver.h"
#include "host.h"

#define INSTALL_USER_SPACE \
	"apt-get install --no-install-recommends {nvidia-smi,libnvidia-ml1,libcuda1}='%s-*'  # or: sh NVIDIA-Linux-x86_64-%s.run --no-kernel-modules"

/* For a module that is not loaded. @install is the command that installs it. */
struct finding examine_module(const char *name, const char *install)
{
	__autofree char *lockdown = read_text("/sys/kernel/security/lockdown");

	if (!module_is_installed(name))
		return is_wrong(format("%s", install), "%s is not installed for this kernel", name);
	return is_wrong(format("modprobe %s", name), "%s is installed, but not loaded%s", name,
			lockdown && !strstr(lockdown, "[none]") ?
			"; this kernel is locked down, and loads only signed modules" : "");
}

static void check_node(const char *path, long major, long minor, char **faults, char **remedy)
{
	const char *fault = "is not the driver's device";
	struct stat st;

	if (stat(path, &st))
		fault = "is missing";
	else if (S_ISCHR(st.st_mode) && st.st_rdev == makedev(major, minor))
		return;
	append(faults, "%s%s %s", *faults ? ", " : "", path, fault);
	append(remedy, "%srm -f %s && mknod -m 666 %s c %ld %ld", *remedy ? " && " : "", path, path,
	       major, minor);
}

struct finding examine_nodes(struct patient *patient)
{
	long uvm = char_major("nvidia-uvm");
	__autofree char *faults = NULL;
	char *remedy = NULL;
	glob_t gpus = {};

	(void)patient;
	check_node("/dev/nvidiactl", NV_MAJOR, NVB_MINOR_CTL, &faults, &remedy);
	if (uvm >= 0)
		check_node("/dev/nvidia-uvm", uvm, 0, &faults, &remedy);
	glob("/proc/driver/nvidia/gpus/*/information", 0, NULL, &gpus);
	for (size_t i = 0; i < gpus.gl_pathc; i++) {
		long minor = labelled_number(gpus.gl_pathv[i], "Device Minor:", -1);
		__autofree char *path = format("/dev/nvidia%ld", minor);

		if (minor >= 0)
			check_node(path, NV_MAJOR, minor, &faults, &remedy);
	}
	globfree(&gpus);
	return faults ? is_wrong(remedy, "%s", faults) : is_well("/dev/nvidia*");
}

/* The file that a program would get, by the loader's own rules; or NULL. */
static char *find_library(const char *name)
{
	void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
	struct link_map *map;

	/* It stays loaded: NVIDIA's libraries are not made to be closed. */
	if (!library || dlinfo(library, RTLD_DI_LINKMAP, &map))
		return NULL;
	return realpath(map->l_name, NULL);
}

/* NVIDIA names each library for its release, as libcuda.so.535.261.03. */
static const char *version_in(const char *path)
{
	const char *suffix = strstr(strrchr(path, '/'), ".so.");

	return suffix && strchr(suffix + strlen(".so."), '.') ? suffix + strlen(".so.") : NULL;
}

struct finding examine_user_space(enum verdict verdict)
{
	static const char *const libraries[] = { "libnvidia-ml.so.1", "libcuda.so.1" };
	__autofree char *version = driver_version();
	__autofree char *faults = NULL;
	__autofree char *missing = NULL;
	const char *unnamed = NULL;

	if (!version)
		return cannot_tell("there is no %s", DRIVER_VERSION_FILE);
	for_each_in(name, libraries, ARRAY_SIZE(libraries)) {
		__autofree char *path = find_library(*name);
		const char *theirs = path ? version_in(path) : NULL;

		if (!path)
			append(&missing, "%s%s", missing ? " or " : "", *name);
		else if (!theirs)
			unnamed = *name;
		else if (strcmp(theirs, version))
			append(&faults, ", but %s is of %s (%s)", *name, theirs, path);
	}
	if (faults || missing) {
		char *remedy = format(INSTALL_USER_SPACE, version, version);

		return faults ? finding(verdict, remedy, "the driver is %s%s", version, faults) :
				is_doubtful(remedy, "there is no %s", missing);
	}
	if (unnamed)
		return cannot_tell("the file of %s is not named for its version", unnamed);
	return is_well("%s", version);
}
