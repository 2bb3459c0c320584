/* SPDX-License-Identifier: GPL-2.0 */
/* The ABI profiles that the module knows: its own, and those that the operator has loaded. */
#ifndef NVB_LOADER_H
#define NVB_LOADER_H

#include "../common/profile.h"

int nvb_profiles_init(void);
void nvb_profiles_exit(void);

const struct nvb_profile *nvb_profile_get(const char *version);
void nvb_profile_put(const struct nvb_profile *profile);

int nvb_profile_load(const char *path);
int nvb_profile_unload(const char *version);

int nvb_profiles_print(char *text, size_t size, const char *separator);
int nvb_profiles_describe(char *text, size_t size);

#endif /* NVB_LOADER_H */
