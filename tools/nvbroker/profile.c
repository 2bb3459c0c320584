// SPDX-License-Identifier: GPL-2.0
/* Finds and compiles ABI profiles: those that come with this program, and the operator's own. */
#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../host/core/call.h"
#include "command.h"
#include "profile.h"

#define INSTALLED_DIR	"../share/nvbroker/abi"

/* Both are relative to this program's directory. */
static char *find_companion(const char *installed, const char *in_checkout)
{
	__autofree char *self = realpath("/proc/self/exe", NULL);
	const char *directory = self ? dirname(self) : "/usr/bin";
	__autofree char *first = format("%s/%s", directory, installed);
	__autofree char *second = format("%s/%s", directory, in_checkout);

	return realpath(first, NULL) ?: realpath(second, NULL);
}

char *profile_data_dir(void)
{
	return find_companion(INSTALLED_DIR, "../../common/abi");
}

char *profile_generator(void)
{
	return find_companion(INSTALLED_DIR "/adopt.py", "../abi/adopt.py");
}

static int stops_glob(const char *path, int error)
{
	(void)path;
	return error != ENOENT;
}

static enum status list_profiles(const char *directory, glob_t *files)
{
	__autofree char *pattern = NULL;

	for (const char *c = directory; *c; c++)
		append(&pattern, "%s%c", strchr("*?[\\", *c) ? "\\" : "", *c);
	append(&pattern, "/*.profile");
	if (glob(pattern, 0, stops_glob, files) == GLOB_ABORTED)
		return fail(STATUS_FAILED, "cannot read %s: %s", directory, explain(errno));
	return STATUS_OK;
}

enum status profile_shipped_files(glob_t *files)
{
	__autofree char *directory = profile_data_dir();

	*files = (glob_t){ };
	if (!directory)
		return fail(STATUS_FAILED,
			    "share/nvbroker/abi is missing from this installation; install nvbroker again");
	return list_profiles(directory, files);
}

enum status profile_stored_files(glob_t *files)
{
	__autofree char *directory = format("%s/profiles", config_dir());

	return list_profiles(directory, files);
}

/* The file has been read once, and may be a pipe. */
struct first_file {
	char *text;
	size_t size;
};

static int read_profile(void *context, const char *path, char **text, size_t *size)
{
	struct first_file *first = context;
	__autofree char *directory = NULL, *shipped = NULL;
	const char *slash = strrchr(path, '/');
	int error;

	if (first->text) {
		*text = first->text;
		*size = first->size;
		first->text = NULL;
		return 0;
	}
	error = nvb_profile_read_file(NULL, path, text, size);
	directory = error == -ENOENT ? profile_data_dir() : NULL;
	if (!directory)
		return error;
	shipped = format("%s/%s", directory, slash ? slash + 1 : path);
	return nvb_profile_read_file(NULL, shipped, text, size);
}

enum status profile_compile(const char *path, struct nvb_compiled *out)
{
	const uint32_t magic = NVB_PROFILE_MAGIC;
	struct first_file first;
	int error = nvb_profile_read_file(NULL, path, &first.text, &first.size);

	*out = (struct nvb_compiled){ };
	if (error)
		return fail(STATUS_FAILED, "%s: %s", path, explain(-error));
	if (first.size >= sizeof(magic) && !memcmp(first.text, &magic, sizeof(magic))) {
		out->data = first.text;
		out->size = first.size;
		return STATUS_OK;
	}
	error = nvb_profile_compile(path, read_profile, &first, out);
	free(first.text);
	return error ? fail(STATUS_FAILED, "%s", out->error) : STATUS_OK;
}

/* Nobody may have checked a binary profile yet. */
const char *profile_version(const struct nvb_compiled *profile, unsigned int n)
{
	const struct nvb_profile_header *header = profile->data;
	const struct nvb_version *version = (const struct nvb_version *)(header + 1) + n;

	if (profile->size < sizeof(*header) + (n + 1) * sizeof(*version) ||
	    n >= header->nr_versions || version->text[sizeof(version->text) - 1] ||
	    !*version->text || version->text[strspn(version->text, "0123456789.")])
		return NULL;
	return version->text;
}

static void discard(struct nvb_compiled *profile)
{
	free(profile->data);
	*profile = (struct nvb_compiled){ };
}

enum status profile_compile_checked(const char *path, struct nvb_compiled *out)
{
	enum status status = profile_compile(path, out);
	struct nvb_profile profile;
	unsigned int count = 0;

	if (status)
		return status;
	while (profile_version(out, count))
		count++;
	if (count && !nvb_profile_open(&profile, out->data, out->size) &&
	    count == profile.header->nr_versions && nvb_core_accepts(&profile))
		return STATUS_OK;
	discard(out);
	return fail(STATUS_FAILED, "%s: the broker would not accept this profile", path);
}

/* The last file counts, as it does when they are loaded in order. */
static enum status search(enum status (*list)(glob_t *files), const char *version,
			  struct nvb_compiled *out)
{
	glob_t files;
	enum status status = list(&files);

	for (size_t i = files.gl_pathc; i-- && !out->data;) {
		const char *listed;
		unsigned int n = 0;

		status = profile_compile_checked(files.gl_pathv[i], out) ?: status;
		while ((listed = profile_version(out, n++)) && strcmp(listed, version))
			;
		if (!listed)
			discard(out);
	}
	globfree(&files);
	return status;
}

enum status profile_find(const char *version, struct nvb_compiled *out)
{
	enum status status;

	*out = (struct nvb_compiled){ };
	status = search(profile_stored_files, version, out);
	return search(profile_shipped_files, version, out) ?: status;
}
