/* SPDX-License-Identifier: GPL-2.0 */
/* The name of an image, in a registry or in files. */
#ifndef GPU_RUN_REFERENCE_H
#define GPU_RUN_REFERENCE_H

#include "../nvbroker/util.h"

#define DIGEST_PREFIX	"sha256:"

struct reference {
	char *name;		/* what the cache knows it by, from any directory */
	char *source;		/* for skopeo */
	/* In a registry: */
	char *repository;	/* @source without its tag or digest */
	char *digest;		/* NULL if it has a tag */
	bool on_loopback;
	/* In files: */
	char *file;		/* the one that changes when the image does */
};

enum status reference_parse(struct reference *reference, const char *text);
/* Changes whenever @file does, and is empty in a registry. NULL, with errno, on failure. */
char *reference_stamp(const struct reference *reference);

bool looks_like_reference(const char *word);
bool is_digest(const char *text);

#endif
