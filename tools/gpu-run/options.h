/* SPDX-License-Identifier: GPL-2.0 */
/* gpu-run's command line, checked. */
#ifndef GPU_RUN_OPTIONS_H
#define GPU_RUN_OPTIONS_H

#include "choice.h"
#include "words.h"

enum action { ACTION_RUN, ACTION_LIST, ACTION_PRUNE, ACTION_HELP };
enum pull_policy { PULL_MISSING, PULL_ALWAYS, PULL_NEVER };

struct volume {
	char *source;		/* absolute, with no links */
	char *target;
	bool read_only;
};

/* 0 is no limit. */
struct limits {
	uint64_t memory;
	uint64_t cpu_usec;	/* in each second */
};

struct options {
	enum action action;
	struct words operands;	/* the command, or the images to prune */
	const char *image;
	struct choice gpus;
	struct volume *volumes;
	size_t nr_volumes;
	struct words variables;	/* NAME=VALUE, or NAME to unset it */
	const char *directory;
	bool no_network;
	struct limits limits;
	enum pull_policy pull;
	bool quiet;
	bool json;
	const char *root;	/* GPU_RUN_ROOTFS */
	bool keep_root;		/* GPU_RUN_KEEP_ROOTFS */
};

enum status options_parse(struct options *options, int argc, char **argv);
void options_help(void);

#endif
