/* SPDX-License-Identifier: GPL-2.0 */
/* The profiles of common/abi/, which the build compiles into profiles.c. */
#ifndef NVB_PROFILES_H
#define NVB_PROFILES_H

#include <linux/types.h>

struct nvb_profile_blob {
	const void *data;	/* aligned to 8 bytes */
	size_t size;
};

extern const struct nvb_profile_blob nvb_builtin_profiles[];
extern const unsigned int nvb_nr_builtin_profiles;

#endif /* NVB_PROFILES_H */
