/* SPDX-License-Identifier: GPL-2.0 */
/* Turns a text profile into the binary form of common/profile_format.h. */
#ifndef NVB_ABI_PARSE_H
#define NVB_ABI_PARSE_H

#include <stddef.h>

#define NVB_PROFILE_MAX_TEXT	(8 << 20)

struct nvb_compiled {
	void *data;		/* the caller frees it */
	size_t size;
	char error[1024];	/* "FILE:LINE: cause" */
};

/*
 * Gives the text of the profile @path in memory from malloc(), which the parser
 * frees. Returns 0 or a negative errno.
 */
typedef int nvb_profile_reader(void *context, const char *path, char **text, size_t *size);

/* The reader for files. It needs no context. */
int nvb_profile_read_file(void *context, const char *path, char **text, size_t *size);

/* Compiles @path over its bases. Returns 0, or -1 with only @out->error set. */
int nvb_profile_compile(const char *path, nvb_profile_reader *read, void *context,
			struct nvb_compiled *out);

#endif /* NVB_ABI_PARSE_H */
