/* SPDX-License-Identifier: GPL-2.0 */
/* The thread that does one GPU's work. */
#ifndef NVSIM_ENGINE_H
#define NVSIM_ENGINE_H

#include <linux/idr.h>
#include <linux/mutex.h>

struct nvsim_channel;
struct nvsim_gpu;

struct nvsim_engine {
	struct task_struct *thread;
	struct ida channel_ids;
	struct mutex lock;		/* held while any channel runs */
	struct list_head channels;
};

int nvsim_engine_start(struct nvsim_gpu *gpu);
void nvsim_engine_stop(struct nvsim_gpu *gpu);
bool nvsim_engine_halt(struct nvsim_gpu *gpu);
void nvsim_engine_add(struct nvsim_channel *channel);
void nvsim_engine_remove(struct nvsim_channel *channel);

#endif
