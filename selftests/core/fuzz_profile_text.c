// SPDX-License-Identifier: GPL-2.0
/* Fuzzes the parser of text profiles. What follows a form feed in the input is every base. */
#include "../../tools/abi/parse.h"
#include "fuzz.h"

struct files {
	const u8 *input, *end;
};

static int read_file(void *context, const char *path, char **text, size_t *size)
{
	const struct files *files = context;
	const u8 *feed = memchr(files->input, '\f', files->end - files->input);
	bool top = !strcmp(path, "top");

	if (!top && !feed)
		return -ENOENT;
	*size = top ? (feed ?: files->end) - files->input : files->end - feed - 1;
	*text = copy_of(top ? files->input : feed + 1, *size);
	return 0;
}

int LLVMFuzzerTestOneInput(const u8 *input, size_t size)
{
	struct nvb_compiled compiled;
	struct nvb_profile profile;

	if (nvb_profile_compile("top", read_file, &(struct files){ input, input + size },
				&compiled)) {
		CHECK(compiled.error[0] && !compiled.data);
		return 0;
	}
	if (!nvb_profile_open(&profile, compiled.data, compiled.size))
		use_profile(&profile);
	free(compiled.data);
	return 0;
}
