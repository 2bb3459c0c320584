/* SPDX-License-Identifier: GPL-2.0 */
/* A container's root: a cached image under a layer that is thrown away, or a kept copy. */
#ifndef GPU_RUN_ROOT_H
#define GPU_RUN_ROOT_H

#include "cache.h"
#include "options.h"

struct root {
	struct image image;
	struct scratch layer;	/* not held for a kept root, which is written directly */
};

/* Whether it succeeds or not, root_release() must follow. */
enum status root_prepare(const struct options *options, const struct reference *reference,
			 struct root *root);
/* After enter_namespaces(). Makes the cache read-only, and returns the root's path or NULL. */
char *root_mount(const struct root *root);
void root_release(struct root *root);

#endif
