// SPDX-License-Identifier: GPL-2.0
/* Fuzzes the check of a binary profile, which a guest and a replay both get from outside. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *input, size_t size)
{
	void *blob = copy_of(input, size);
	struct nvb_profile profile;

	if (!nvb_profile_open(&profile, blob, size))
		use_profile(&profile);
	free(blob);
	return 0;
}
