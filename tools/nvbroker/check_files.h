/* SPDX-License-Identifier: GPL-2.0 */
/* A workload's processes and its open files of the driver's, as the policy core knows them. */
#ifndef NVBROKER_CHECK_FILES_H
#define NVBROKER_CHECK_FILES_H

#include <sys/types.h>

#include "../../host/core/state.h"

/* The workload stands in for one guest. */
struct workload {
	struct nvb_state state;
	struct nvb_peer peer;
	struct nvb_garbage garbage;

	struct list_head processes, files, nodes;
	size_t nr_files, sweep_at;
	off_t next_mark;
	long uvm_major;
};

void workload_init(struct workload *workload);
void workload_destroy(struct workload *workload);

/* The thread's process, or NULL if it has gone. */
struct nvb_process *workload_process(struct workload *workload, pid_t thread);
void workload_end_process(struct workload *workload, pid_t pid);

/*
 * The file behind one of the thread's descriptors. If it returns NULL, errno is ENOTTY
 * for a file that no guest would have from the shim, and ENOENT if it is not open.
 */
struct nvb_file *workload_file(struct workload *workload, pid_t thread, int fd);

/* Tells the core of the files that have been closed since the last time. */
void workload_sweep(struct workload *workload);
/* Frees what the core has let go of. Pins are the caller's, from malloc(). */
void workload_dispose(struct workload *workload);

#endif
