/* SPDX-License-Identifier: GPL-2.0 */
/* From an image's name to its root. */
#ifndef GPU_RUN_PULL_H
#define GPU_RUN_PULL_H

#include "cache.h"
#include "options.h"

/* Holds the image in the cache, after pulling it if the options call for that. */
enum status image_get(const struct options *options, const struct reference *reference,
		      struct image *image);

#endif
