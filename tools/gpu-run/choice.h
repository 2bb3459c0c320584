/* SPDX-License-Identifier: GPL-2.0 */
/* Which GPUs a container gets. */
#ifndef GPU_RUN_CHOICE_H
#define GPU_RUN_CHOICE_H

#include "nvidia.h"

/* With no @none, @count or @devices, it means all. */
struct choice {
	const char *given;	/* by which option or variable, if any */
	bool none;
	size_t count;
	struct words devices;
	struct words capabilities;
};

/* Takes the value of --gpus. */
enum status choice_parse(struct choice *choice, const char *text);
/* Without --gpus, an NVIDIA_VISIBLE_DEVICES among @variables chooses. */
enum status choice_infer(struct choice *choice, const struct words *variables);

/* The driver, with only the chosen GPUs. It is all zeroes if none was wanted. */
struct grant {
	struct nvidia nvidia;
	bool partial;		/* the driver has more */
	char *visible;		/* for NVIDIA_VISIBLE_DEVICES */
};

enum status choice_grant(const struct choice *choice, struct grant *grant);

#endif
