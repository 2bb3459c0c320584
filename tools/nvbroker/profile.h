/* SPDX-License-Identifier: GPL-2.0 */
/* ABI profiles as files: those that come with this program, and the operator's own. */
#ifndef NVBROKER_PROFILE_H
#define NVBROKER_PROFILE_H

#include <glob.h>

#include "../abi/parse.h"
#include "util.h"

/* The module's versions: on each line, one and its origin. */
#define ORIGINS_FILE	BROKER_DIR "/profile_origins"

/* These two return an allocated path, in an installation or a checkout. NULL if there is none. */
char *profile_data_dir(void);
char *profile_generator(void);

/* The caller frees these with globfree(), whatever they return. */
enum status profile_shipped_files(glob_t *files);
enum status profile_stored_files(glob_t *files);

/* A base that is not beside @path may be a shipped one. A binary profile is read as it is. */
enum status profile_compile(const char *path, struct nvb_compiled *out);
/* The same, but it fails unless the module would take the profile. */
enum status profile_compile_checked(const char *path, struct nvb_compiled *out);
/* Its @n-th driver version; NULL after the last. */
const char *profile_version(const struct nvb_compiled *profile, unsigned int n);
/*
 * A stored profile for @version, or else a shipped one. @out->data is NULL if there is none.
 * A broken file makes it fail, but the search goes on: the caller frees @out->data either way.
 */
enum status profile_find(const char *version, struct nvb_compiled *out);

#endif
