// SPDX-License-Identifier: GPL-2.0
/* nvbroker profile load and unload: give the running module ABI profiles, and take them back. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "command.h"
#include "host.h"
#include "profile.h"
#include "vm.h"

/* Returns 0 or an errno. */
static int tell_module(const char *file, const char *text)
{
	__autofree char *path = format(BROKER_DIR "/%s", file), *line = format("%s\n", text);
	int fd = open(path, O_WRONLY | O_CLOEXEC), error;

	if (fd < 0)
		return errno;
	error = write(fd, line, strlen(line)) < 0 ? errno : 0;
	close(fd);
	return error;
}

static const char *objection(int error)
{
	switch (error) {
	case EBADMSG:
		return "the module finds it malformed";
	case EPROTONOSUPPORT:
		return "its format is not the module's";
	case EOPNOTSUPP:
		return "it has a rule that the module cannot carry out";
	case EFBIG:
		return "it is larger than the module takes";
	case ENOSPC:
		return "there is room for 32 driver versions; see 'nvbroker profile unload'";
	case ENOENT:
		return "the running module takes no profiles; unload it, and load the current one";
	default:
		return explain(error);
	}
}

static enum status hand_over(const char *name, const struct nvb_compiled *profile)
{
	int fd = memfd_create("profile", MFD_CLOEXEC), error;
	__autofree char *path = format("/proc/self/fd/%d", fd), *versions = NULL;
	const char *version;

	errno = ENOMEM;
	if (fd < 0 || write(fd, profile->data, profile->size) != (ssize_t)profile->size)
		error = errno;
	else
		error = tell_module("load_profile", path);
	if (fd >= 0)
		close(fd);
	if (error)
		return fail(STATUS_FAILED, "cannot load %s: %s", name, objection(error));

	for (unsigned int n = 0; (version = profile_version(profile, n)); n++)
		append(&versions, "%s%s", n ? ", " : "", version);
	printf("Loaded the profile for %s\n", versions);
	return STATUS_OK;
}

/* A mistake that @compile finds in any file loads none of them. */
static enum status load_files(const char *const *paths, size_t count,
			      enum status (*compile)(const char *path, struct nvb_compiled *out))
{
	__autofree struct nvb_compiled *profiles = must(calloc(count + 1, sizeof(*profiles)));
	enum status status = STATUS_OK;

	for (size_t i = 0; i < count && !status; i++)
		status = compile(paths[i], &profiles[i]);
	if (!status && count && access(BROKER_DIR, F_OK))
		status = host_prepare();
	for (size_t i = 0; i < count; i++) {
		status = status ?: hand_over(paths[i], &profiles[i]);
		free(profiles[i].data);
	}
	return status;
}

static enum status profile_load(const struct arguments *args)
{
	enum status status;
	glob_t files;

	/* One file cannot be left half loaded, and the module says best what is wrong with it. */
	if (args->operand)
		return load_files(&args->operand, 1, profile_compile);
	status = profile_stored_files(&files) ?:
		 load_files((const char *const *)files.gl_pathv, files.gl_pathc,
			    profile_compile_checked);
	globfree(&files);
	return status;
}

static const struct command profile_load_command = {
	.name = "profile load",
	.operand = "[FILE]",
	.summary = "Give the running module an ABI profile",
	.details = "VMs that start from now on use it for the driver versions that it lists. It\n"
		   "lasts until the module is unloaded. With no FILE, every\n"
		   "/etc/nvbroker/profiles/*.profile is loaded, as it is at boot.\n",
	.example = "nvbroker profile load 610.43.02.profile",
	.uses_config_dir = true,
	.run = profile_load,
};
ADD_COMMAND(profile_load_command);

static enum status not_loaded(const char *version)
{
	__autofree char *origins = read_text(ORIGINS_FILE);
	struct suggestion guess = { .typed = version };
	char *rest = origins, *line;

	while ((line = strsep(&rest, "\n"))) {
		const char *other = strsep(&line, " ");

		if (line && !strcmp(line, "loaded"))
			suggest(&guess, other);
	}
	return fail(STATUS_NOT_FOUND, "no profile has been loaded for '%s'%s", version,
		    suggestion_or(&guess, "; see 'nvbroker profile list'"));
}

static enum status profile_unload(const struct arguments *args)
{
	int error = tell_module("unload_profile", args->operand);

	if (error == ENOENT)
		return not_loaded(args->operand);
	if (error)
		return fail(STATUS_FAILED, "cannot unload the profile: %s", explain(error));
	return STATUS_OK;
}

static const struct command profile_unload_command = {
	.name = "profile unload",
	.operand = "VERSION",
	.summary = "Drop the loaded profile of a driver version",
	.details = "VMs that use it keep it until they stop. Its file stays.\n",
	.example = "nvbroker profile unload 610.43.02",
	.run = profile_unload,
};
ADD_COMMAND(profile_unload_command);
