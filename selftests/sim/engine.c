// SPDX-License-Identifier: GPL-2.0
/*
 * Watches the doorbell, fetches pushbuffers, and splits them into methods.
 *
 * The doorbell is a word of RAM, so a write to it cannot trap and must be polled for. The thread
 * polls less often the longer it has had no work, and not at all while the GPU has no channel.
 * One write can hide another, so any write makes it read GPPut of every channel. It never reads
 * GPPut otherwise: work that is submitted through a broken doorbell mapping does not run.
 */
#include <linux/delay.h>
#include <linux/kthread.h>

#include "channel.h"
#include "debugfs.h"
#include "event.h"
#include "gpu.h"
#include "memory.h"
#include "space.h"

#include <class/clc361.h>
#include <class/clc56f.h>
#include <nverror.h>

#define DOORBELL	(NVSIM_USERMODE_OFFSET + NVC361_NOTIFY_CHANNEL_PENDING)
#define NO_TOKEN	U32_MAX

#define MIN_POLL_NS	(100 * NSEC_PER_USEC)
#define MAX_POLL_NS	(50 * NSEC_PER_MSEC)
#define IDLE_PER_POLL	8	/* so polling adds an eighth to the time that was idle */
#define TURN_NS		(2 * NSEC_PER_MSEC)

static u32 *userd_word(struct nvsim_channel *channel, size_t offset)
{
	return nvsim_memory_access(channel->userd, channel->userd_offset + offset, true);
}

static void answer_doorbell(struct nvsim_gpu *gpu)
{
	struct nvsim_channel *channel;

	if (readl(gpu->registers + DOORBELL) == NO_TOKEN)
		return;
	writel(NO_TOKEN, gpu->registers + DOORBELL);
	/* A ring that this overwrote came after its GPPut, which must be read after it. */
	mb();
	list_for_each_entry(channel, &gpu->engine.channels, link)
		channel->put = READ_ONCE(*userd_word(channel, offsetof(Nvc56fControl, GPPut))) &
			       (channel->ring_entries - 1);
}

static int next_pushbuffer(struct nvsim_channel *channel)
{
	u32 entry[2];
	int err;

	err = nvsim_gpu_read(channel, channel->ring + (u64)channel->get * sizeof(entry), entry,
			     sizeof(entry));
	if (err)
		return err;
	channel->pushbuffer = (u64)DRF_VAL(C56F, _GP_ENTRY1, _GET_HI, entry[1]) << 32 |
			      (entry[0] & DRF_SHIFTMASK(NVC56F_GP_ENTRY0_GET));
	channel->words_left = DRF_VAL(C56F, _GP_ENTRY1, _LENGTH, entry[1]);
	channel->get = (channel->get + 1) & (channel->ring_entries - 1);
	WRITE_ONCE(*userd_word(channel, offsetof(Nvc56fControl, GPGet)), channel->get);
	return 0;
}

static int run_header(struct nvsim_channel *channel, u32 header)
{
	channel->header = header;
	channel->method = DRF_VAL(C56F, _DMA, _METHOD_ADDRESS, header) * sizeof(u32);

	switch (DRF_VAL(C56F, _DMA, _SEC_OP, header)) {
	case NVC56F_DMA_SEC_OP_INC_METHOD:
	case NVC56F_DMA_SEC_OP_NON_INC_METHOD:
	case NVC56F_DMA_SEC_OP_ONE_INC:
		channel->arguments_left = DRF_VAL(C56F, _DMA, _METHOD_COUNT, header);
		return 0;
	case NVC56F_DMA_SEC_OP_IMMD_DATA_METHOD:
		return nvsim_method(channel, DRF_VAL(C56F, _DMA, _METHOD_SUBCHANNEL, header),
				    channel->method, DRF_VAL(C56F, _DMA, _IMMD_DATA, header));
	case NVC56F_DMA_SEC_OP_END_PB_SEGMENT:
		channel->words_left = 1;
		return 0;
	default:
		return header == NVC56F_DMA_NOP ? 0 : -EINVAL;
	}
}

static int run_argument(struct nvsim_channel *channel, u32 value)
{
	u32 header = channel->header, operation = DRF_VAL(C56F, _DMA, _SEC_OP, header);
	int err;

	err = nvsim_method(channel, DRF_VAL(C56F, _DMA, _METHOD_SUBCHANNEL, header),
			   channel->method, value);
	if (err)
		return err;
	if (operation == NVC56F_DMA_SEC_OP_INC_METHOD ||
	    (operation == NVC56F_DMA_SEC_OP_ONE_INC &&
	     channel->arguments_left == DRF_VAL(C56F, _DMA, _METHOD_COUNT, header)))
		channel->method += sizeof(u32);
	channel->arguments_left--;
	return 0;
}

/* A word that must wait for a semaphore gives -EAGAIN, and is run again on a later turn. */
static int run_words(struct nvsim_channel *channel, bool *progress)
{
	u32 words[64], count = min_t(u32, channel->words_left, ARRAY_SIZE(words)), i;
	int err = nvsim_gpu_read(channel, channel->pushbuffer, words, count * sizeof(u32));

	for (i = 0; !err && i < count && channel->words_left; i++) {
		err = channel->arguments_left ? run_argument(channel, words[i]) :
						run_header(channel, words[i]);
		if (err)
			break;
		channel->pushbuffer += sizeof(u32);
		channel->words_left--;
		*progress = true;
	}
	return err;
}

/* As after a real fault, the channel stays dead and its owner is told. */
static void kill_channel(struct nvsim_channel *channel, u32 xid)
{
	NvNotification *notifier = NULL;

	channel->faulted = true;
	nvsim_count(NVSIM_GPU_FAULTS, 1);
	pr_info_ratelimited("GPU %u: Xid %u on channel %u, at method %#x of command %#x\n",
			    channel->gpu->index, xid, channel->id, channel->method,
			    channel->header);
	if (channel->error_notifier)
		notifier = nvsim_memory_access(channel->error_notifier, 0, true);
	if (notifier) {
		notifier->info32 = xid;
		notifier->info16 = channel->engine_type;
		notifier->status = U16_MAX;
	}
	nvsim_interrupt(channel->gpu, NV2080_NOTIFIERS_GR0);
}

static bool has_work(const struct nvsim_channel *channel)
{
	return channel->space && channel->scheduled && !channel->faulted &&
	       (channel->words_left || channel->get != channel->put);
}

static void take_turn(struct nvsim_channel *channel, bool *progress)
{
	u64 end = ktime_get_ns() + TURN_NS;
	int err;

	mutex_lock(&channel->space->lock);
	do {
		err = channel->words_left ? run_words(channel, progress) : next_pushbuffer(channel);
	} while (!err && has_work(channel) && ktime_get_ns() < end);
	mutex_unlock(&channel->space->lock);

	if (err && err != -EAGAIN)
		kill_channel(channel, err == -EFAULT ? ROBUST_CHANNEL_FIFO_ERROR_MMU_ERR_FLT :
						       ROBUST_CHANNEL_PBDMA_ERROR);
}

static bool run_channels(struct nvsim_gpu *gpu)
{
	struct nvsim_channel *channel;
	bool progress = false;

	mutex_lock(&gpu->engine.lock);
	answer_doorbell(gpu);
	list_for_each_entry(channel, &gpu->engine.channels, link)
		if (has_work(channel))
			take_turn(channel, &progress);
	mutex_unlock(&gpu->engine.lock);
	return progress;
}

static void rest(struct nvsim_engine *engine, u64 idle_ns)
{
	ktime_t delay = clamp_t(u64, idle_ns / IDLE_PER_POLL, MIN_POLL_NS, MAX_POLL_NS);

	set_current_state(TASK_IDLE);
	if (kthread_should_stop())
		__set_current_state(TASK_RUNNING);
	else
		schedule_hrtimeout(list_empty(&engine->channels) ? NULL : &delay, HRTIMER_MODE_REL);
}

static int engine_thread(void *data)
{
	struct nvsim_gpu *gpu = data;
	u64 last_work = 0;

	/* libcuda spins while it waits for this thread. */
	set_user_nice(current, MIN_NICE);
	while (!kthread_should_stop()) {
		if (!READ_ONCE(nvsim_paused) && run_channels(gpu)) {
			last_work = ktime_get_ns();
			cond_resched();
		} else {
			rest(&gpu->engine, ktime_get_ns() - last_work);
		}
	}
	return 0;
}

/* Kills every channel of a GPU that is lost. Returns whether it had any. */
bool nvsim_engine_halt(struct nvsim_gpu *gpu)
{
	struct nvsim_channel *channel;
	bool any;

	mutex_lock(&gpu->engine.lock);
	any = !list_empty(&gpu->engine.channels);
	list_for_each_entry(channel, &gpu->engine.channels, link)
		kill_channel(channel, ROBUST_CHANNEL_GPU_HAS_FALLEN_OFF_THE_BUS);
	mutex_unlock(&gpu->engine.lock);
	return any;
}

void nvsim_engine_add(struct nvsim_channel *channel)
{
	struct nvsim_engine *engine = &channel->gpu->engine;

	*userd_word(channel, offsetof(Nvc56fControl, GPGet)) = 0;
	*userd_word(channel, offsetof(Nvc56fControl, GPPut)) = 0;
	mutex_lock(&engine->lock);
	list_add_tail(&channel->link, &engine->channels);
	mutex_unlock(&engine->lock);
	wake_up_process(engine->thread);
}

void nvsim_engine_remove(struct nvsim_channel *channel)
{
	mutex_lock(&channel->gpu->engine.lock);
	list_del(&channel->link);
	mutex_unlock(&channel->gpu->engine.lock);
}

int nvsim_engine_start(struct nvsim_gpu *gpu)
{
	struct nvsim_engine *engine = &gpu->engine;

	ida_init(&engine->channel_ids);
	mutex_init(&engine->lock);
	INIT_LIST_HEAD(&engine->channels);
	engine->thread = kthread_run(engine_thread, gpu, "nvsim/%u", gpu->index);
	return PTR_ERR_OR_ZERO(engine->thread);
}

void nvsim_engine_stop(struct nvsim_gpu *gpu)
{
	kthread_stop(gpu->engine.thread);
	ida_destroy(&gpu->engine.channel_ids);
}
