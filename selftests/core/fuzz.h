/* SPDX-License-Identifier: GPL-2.0 */
/* What a libFuzzer target defines, and what the targets share. */
#ifndef SELFTESTS_FUZZ_H
#define SELFTESTS_FUZZ_H

#include "../../common/protocol.h"
#include "../../host/core/call.h"
#include "dice.h"

int LLVMFuzzerTestOneInput(const u8 *input, size_t size);

/* A copy in memory of its own: aligned, and with ASan watching both ends. */
static inline void *copy_of(const void *data, size_t size)
{
	void *copy = malloc(size);

	CHECK(copy);
	return memcpy(copy, data, size);
}

/* Does with a profile that has opened all that its users do with no further check. */
void use_profile(const struct nvb_profile *profile);

#endif
