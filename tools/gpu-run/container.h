/* SPDX-License-Identifier: GPL-2.0 */
/* One run: what goes into its container, and the steps that start and watch it. */
#ifndef GPU_RUN_CONTAINER_H
#define GPU_RUN_CONTAINER_H

#include "layout.h"
#include "root.h"

/* In the container. They are on its /run, so a kept root gets none of their files. */
#define DRIVER_LIBRARIES	"/run/nvidia/lib"
#define DRIVER_PROGRAMS		"/run/nvidia/bin"

/* See init_image.S. */
extern const char init_image[], init_image_end[];

struct container {
	struct options options;
	struct grant grant;
	struct root root;
};

/* Runs it to its end, and returns the command's status as waitpid() gives it. */
int container_supervise(const struct container *container);
/* In the child: becomes bubblewrap, and returns only after saying why not. See init.h. */
void container_start(const struct container *container, int socket, const char *mode);

/* These add to bubblewrap's arguments. */
void add_driver(struct layout *layout, const struct container *container);
void add_environment(struct words *arguments, const struct container *container);

#endif
