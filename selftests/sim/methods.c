// SPDX-License-Identifier: GPL-2.0
/*
 * What the GPU does: semaphores, linear copies and fills, inline data, and interrupts. A kernel
 * launch is counted and reported complete, but none of its code runs. Any other method only sets
 * state that nothing here reads.
 */
#include <linux/ktime.h>

#include "channel.h"
#include "debugfs.h"
#include "event.h"
#include "space.h"

#include <class/cl2080.h>
#include <class/clc56f.h>
#include <class/clc7b5.h>
#include <class/clc7c0.h>

#define COPY_SUBCHANNEL		4

/* A launch descriptor (QMD), version 3.0, in words. The driver's tree has no header for it. */
#define QMD_WORDS		64
#define QMD_ADDRESS_SHIFT	8
#define QMD_SCHEDULING		4
#define QMD_WAITS		BIT(12)	/* to store it does not launch it */
#define QMD_DEPENDENT_POINTER	15
#define QMD_DEPENDENT_CONTROL	16
#define QMD_DEPENDENT_MASK	0xf
#define QMD_DEPENDENT_SCHEDULE	0x3	/* enabled, and the action is to schedule */
#define QMD_RELEASE0		24
#define QMD_RELEASE1		28
#define QMD_MAX_CHAIN		65536
/* In the second of a release's four words. */
#define RELEASE_ADDRESS_UPPER	GENMASK(7, 0)
#define RELEASE_OPERATION	GENMASK(22, 20)	/* of a reduction; zero adds */
#define RELEASE_ENABLE		BIT(23)
#define RELEASE_REDUCES		BIT(26)
#define RELEASE_TRAP		GENMASK(28, 27)
#define RELEASE_PAYLOAD64	BIT(29)
#define RELEASE_STRUCTURE	GENMASK(31, 30)	/* zero for four words */

#define HOST(channel, name)	((channel)->registers.host[NVC56F_##name / sizeof(u32)])
#define COPY(channel, name)	((channel)->registers.copy[NVC7B5_##name / sizeof(u32)])
#define COMPUTE(channel, name)	((channel)->registers.compute[NVC7C0_##name / sizeof(u32)])

static u64 join(u32 upper, u32 lower)
{
	return (u64)upper << 32 | lower;
}

/* Shortens *@size to what lies in the same page. */
static void *translate(struct nvsim_channel *channel, u64 address, size_t *size, bool write)
{
	void *bytes = nvsim_space_access(channel->space, channel->gpu, address, write);

	if (!bytes)
		nvsim_trace("channel %u: nothing at %#llx", channel->id, address);
	*size = min_t(size_t, *size, PAGE_SIZE - offset_in_page(address));
	return bytes;
}

int nvsim_gpu_read(struct nvsim_channel *channel, u64 address, void *to, size_t size)
{
	size_t done, part;
	const void *from;

	for (done = 0; done < size; done += part) {
		part = size - done;
		from = translate(channel, address + done, &part, false);
		if (!from)
			return -EFAULT;
		memcpy(to + done, from, part);
	}
	return 0;
}

static int gpu_write(struct nvsim_channel *channel, u64 address, const void *from, size_t size)
{
	size_t done, part;
	void *to;

	for (done = 0; done < size; done += part) {
		part = size - done;
		to = translate(channel, address + done, &part, true);
		if (!to)
			return -EFAULT;
		memcpy(to, from + done, part);
	}
	return 0;
}

static int release(struct nvsim_channel *channel, u64 address, u64 payload, bool wide,
		   bool timestamp)
{
	size_t size = timestamp ? 2 * sizeof(u64) : wide ? sizeof(u64) : sizeof(u32);
	u64 *semaphore;

	if (!IS_ALIGNED(address, size))
		return -EINVAL;
	semaphore = translate(channel, address, &size, true);
	if (!semaphore)
		return -EFAULT;
	if (timestamp)
		semaphore[1] = ktime_get_real_ns();
	/* Whoever sees the payload must see the work before it, write-combined or not. */
	wmb();
	if (wide || timestamp)
		WRITE_ONCE(*semaphore, wide ? payload : (u32)payload);
	else
		WRITE_ONCE(*(u32 *)semaphore, payload);
	return 0;
}

static void interrupt(struct nvsim_channel *channel)
{
	u32 type = channel->engine_type;

	nvsim_interrupt(channel->gpu, NV2080_ENGINE_TYPE_IS_COPY(type) ?
			NV2080_NOTIFIERS_CE(NV2080_ENGINE_TYPE_COPY_IDX(type)) :
			NV2080_NOTIFIERS_GR0);
}

static int acquire(struct nvsim_channel *channel, u64 address, u64 payload, bool wide,
		   u32 operation)
{
	u64 mask = wide ? U64_MAX : U32_MAX, value = 0;
	int err = nvsim_gpu_read(channel, address, &value, wide ? sizeof(u64) : sizeof(u32));
	bool ready;

	payload &= mask;
	switch (operation) {
	case NVC56F_SEM_EXECUTE_OPERATION_ACQUIRE:
		ready = value == payload;
		break;
	case NVC56F_SEM_EXECUTE_OPERATION_ACQ_STRICT_GEQ:
		ready = value >= payload;
		break;
	case NVC56F_SEM_EXECUTE_OPERATION_ACQ_CIRC_GEQ:
		ready = ((value - payload) & mask) <= mask / 2;
		break;
	case NVC56F_SEM_EXECUTE_OPERATION_ACQ_AND:
		ready = value & payload;
		break;
	case NVC56F_SEM_EXECUTE_OPERATION_ACQ_NOR:
		ready = (value | payload) != mask;
		break;
	default:
		return -EINVAL;
	}
	return err ?: ready ? 0 : -EAGAIN;
}

static int host_semaphore(struct nvsim_channel *channel, u32 flags)
{
	u64 address = join(HOST(channel, SEM_ADDR_HI), HOST(channel, SEM_ADDR_LO));
	u64 payload = join(HOST(channel, SEM_PAYLOAD_HI), HOST(channel, SEM_PAYLOAD_LO));
	u32 operation = DRF_VAL(C56F, _SEM_EXECUTE, _OPERATION, flags);
	bool wide = DRF_VAL(C56F, _SEM_EXECUTE, _PAYLOAD_SIZE, flags);

	if (operation != NVC56F_SEM_EXECUTE_OPERATION_RELEASE)
		return acquire(channel, address, payload, wide, operation);
	return release(channel, address, payload, wide,
		       DRF_VAL(C56F, _SEM_EXECUTE, _RELEASE_TIMESTAMP, flags));
}

static int host_method(struct nvsim_channel *channel, u32 method, u32 value)
{
	channel->registers.host[method / sizeof(u32)] = value;
	switch (method) {
	case NVC56F_SEM_EXECUTE:
		return host_semaphore(channel, value);
	case NVC56F_NON_STALL_INTERRUPT:
		interrupt(channel);
		return 0;
	case NVC56F_SEMAPHORED:
	case NVC56F_ILLEGAL:
		return -EINVAL;
	default:
		return 0;
	}
}

static int copy_line(struct nvsim_channel *channel, u64 to, u64 from, u64 size)
{
	const void *source;
	void *target;
	size_t part;

	for (; size; to += part, from += part, size -= part) {
		part = size;
		source = translate(channel, from, &part, false);
		target = translate(channel, to, &part, true);
		if (!source || !target)
			return -EFAULT;
		memmove(target, source, part);
		cond_resched();
	}
	return 0;
}

/* Of all remappings only this one is done: each component of an element is a constant. */
static int fill_line(struct nvsim_channel *channel, u64 to, u64 elements)
{
	u32 remap = COPY(channel, SET_REMAP_COMPONENTS);
	u32 width = DRF_VAL(C7B5, _SET_REMAP_COMPONENTS, _COMPONENT_SIZE, remap) + 1;
	u32 components = DRF_VAL(C7B5, _SET_REMAP_COMPONENTS, _NUM_DST_COMPONENTS, remap) + 1;
	u64 size = elements * components * width;
	u8 pattern[576];	/* a multiple of every element's size */
	size_t i, part;
	int err = 0;

	for (i = 0; i < sizeof(pattern) / width; i++) {
		u32 source = DRF_VAL(C7B5, _SET_REMAP_COMPONENTS, _DST_X,
				     remap >> 4 * (i % components));

		if (source == NVC7B5_SET_REMAP_COMPONENTS_DST_X_CONST_A)
			memcpy(pattern + i * width, &COPY(channel, SET_REMAP_CONST_A), width);
		else if (source == NVC7B5_SET_REMAP_COMPONENTS_DST_X_CONST_B)
			memcpy(pattern + i * width, &COPY(channel, SET_REMAP_CONST_B), width);
		else
			return -EINVAL;
	}
	for (; !err && size; to += part, size -= part) {
		part = min_t(u64, size, sizeof(pattern));
		err = gpu_write(channel, to, pattern, part);
		cond_resched();
	}
	return err;
}

static int transfer(struct nvsim_channel *channel, u32 flags)
{
	u64 from = join(COPY(channel, OFFSET_IN_UPPER), COPY(channel, OFFSET_IN_LOWER));
	u64 to = join(COPY(channel, OFFSET_OUT_UPPER), COPY(channel, OFFSET_OUT_LOWER));
	u32 lines = DRF_VAL(C7B5, _LAUNCH_DMA, _MULTI_LINE_ENABLE, flags) ?
		    COPY(channel, LINE_COUNT) : 1;
	bool fill = DRF_VAL(C7B5, _LAUNCH_DMA, _REMAP_ENABLE, flags);
	u32 length = COPY(channel, LINE_LENGTH_IN);
	int err = 0;

	if (!FLD_TEST_DRF(C7B5, _LAUNCH_DMA, _DST_MEMORY_LAYOUT, _PITCH, flags) ||
	    (!fill && !FLD_TEST_DRF(C7B5, _LAUNCH_DMA, _SRC_MEMORY_LAYOUT, _PITCH, flags)))
		return -EINVAL;
	while (!err && length && lines--) {
		err = fill ? fill_line(channel, to, length) : copy_line(channel, to, from, length);
		from += (s32)COPY(channel, PITCH_IN);
		to += (s32)COPY(channel, PITCH_OUT);
	}
	return err;
}

static int launch_copy(struct nvsim_channel *channel, u32 flags)
{
	u32 semaphore = DRF_VAL(C7B5, _LAUNCH_DMA, _SEMAPHORE_TYPE, flags);
	int err = 0;

	if (DRF_VAL(C7B5, _LAUNCH_DMA, _DATA_TRANSFER_TYPE, flags))
		err = transfer(channel, flags);
	if (!err && semaphore)
		err = release(channel,
			      join(COPY(channel, SET_SEMAPHORE_A), COPY(channel, SET_SEMAPHORE_B)),
			      join(COPY(channel, SET_SEMAPHORE_PAYLOAD_UPPER),
				   COPY(channel, SET_SEMAPHORE_PAYLOAD)),
			      DRF_VAL(C7B5, _LAUNCH_DMA, _SEMAPHORE_PAYLOAD_SIZE, flags),
			      FLD_TEST_DRF(C7B5, _LAUNCH_DMA, _SEMAPHORE_TYPE,
					   _RELEASE_FOUR_WORD_SEMAPHORE, flags));
	if (!err && DRF_VAL(C7B5, _LAUNCH_DMA, _INTERRUPT_TYPE, flags))
		interrupt(channel);
	return err;
}

static int copy_method(struct nvsim_channel *channel, u32 method, u32 value)
{
	if (method < sizeof(channel->registers.copy))
		channel->registers.copy[method / sizeof(u32)] = value;
	return method == NVC7B5_LAUNCH_DMA ? launch_copy(channel, value) : 0;
}

static int finish_inline(struct nvsim_channel *channel)
{
	u32 flags = COMPUTE(channel, LAUNCH_DMA);
	int err = 0;

	if (FLD_TEST_DRF(C7C0, _LAUNCH_DMA, _COMPLETION_TYPE, _RELEASE_SEMAPHORE, flags))
		err = release(channel, join(COMPUTE(channel, SET_I2M_SEMAPHORE_A),
					    COMPUTE(channel, SET_I2M_SEMAPHORE_B)),
			      COMPUTE(channel, SET_I2M_SEMAPHORE_C), false,
			      !DRF_VAL(C7C0, _LAUNCH_DMA, _SEMAPHORE_STRUCT_SIZE, flags));
	if (DRF_VAL(C7C0, _LAUNCH_DMA, _INTERRUPT_TYPE, flags))
		interrupt(channel);
	return err;
}

/* Each line of inline data starts on a new word. */
static int load_inline(struct nvsim_channel *channel, u32 word)
{
	struct nvsim_registers *state = &channel->registers;
	u32 left = COMPUTE(channel, LINE_LENGTH_IN) - state->inline_offset;
	u64 to = join(COMPUTE(channel, OFFSET_OUT_UPPER), COMPUTE(channel, OFFSET_OUT)) +
		 (u64)state->inline_line * COMPUTE(channel, PITCH_OUT) + state->inline_offset;
	int err;

	if (state->inline_line >= COMPUTE(channel, LINE_COUNT))
		return -EINVAL;
	err = gpu_write(channel, to, &word, min_t(u32, left, sizeof(word)));
	state->inline_offset += sizeof(word);
	if (err || left > sizeof(word))
		return err;
	state->inline_offset = 0;
	return ++state->inline_line == COMPUTE(channel, LINE_COUNT) ? finish_inline(channel) : 0;
}

static int release_for_launch(struct nvsim_channel *channel, const u32 *words)
{
	u64 address = join(words[1] & RELEASE_ADDRESS_UPPER, words[0]), old = 0;
	bool wide = words[1] & RELEASE_PAYLOAD64;
	int err = 0;

	if (!(words[1] & RELEASE_ENABLE))
		return 0;
	if (words[1] & RELEASE_REDUCES)
		err = words[1] & RELEASE_OPERATION ? -EINVAL :
		      nvsim_gpu_read(channel, address, &old, wide ? sizeof(u64) : sizeof(u32));
	err = err ?: release(channel, address, old + join(words[3], words[2]), wide,
			     !(words[1] & RELEASE_STRUCTURE));
	if (words[1] & RELEASE_TRAP)
		interrupt(channel);
	return err;
}

/* Completes the kernel at @address, and those that are chained behind it. */
static int launch_kernel(struct nvsim_channel *channel, u64 address)
{
	u32 qmd[QMD_WORDS], i;
	int err;

	for (i = 0; i < QMD_MAX_CHAIN; i++) {
		err = nvsim_gpu_read(channel, address, qmd, sizeof(qmd));
		if (err)
			return err;
		nvsim_count(NVSIM_LAUNCHES, 1);
		err = release_for_launch(channel, qmd + QMD_RELEASE0) ?:
		      release_for_launch(channel, qmd + QMD_RELEASE1);
		if (err ||
		    (qmd[QMD_DEPENDENT_CONTROL] & QMD_DEPENDENT_MASK) != QMD_DEPENDENT_SCHEDULE)
			return err;
		address = (u64)qmd[QMD_DEPENDENT_POINTER] << QMD_ADDRESS_SHIFT;
	}
	return -EINVAL;
}

/* A descriptor that comes in the pushbuffer is stored, and its last word launches it. */
static int load_descriptor(struct nvsim_channel *channel, u32 offset, u32 word)
{
	u64 address = join(COMPUTE(channel, SET_INLINE_QMD_ADDRESS_A),
			   COMPUTE(channel, SET_INLINE_QMD_ADDRESS_B)) << QMD_ADDRESS_SHIFT;
	int err = gpu_write(channel, address + offset, &word, sizeof(word));

	if (err || offset / sizeof(word) < QMD_WORDS - 1 ||
	    COMPUTE(channel, LOAD_INLINE_QMD_DATA(QMD_SCHEDULING)) & QMD_WAITS)
		return err;
	return launch_kernel(channel, address);
}

static bool schedules_launch(u32 method, u32 value)
{
	if (method == NVC7C0_SEND_SIGNALING_PCAS_B)
		return DRF_VAL(C7C0, _SEND_SIGNALING_PCAS_B, _SCHEDULE, value);

	switch (DRF_VAL(C7C0, _SEND_SIGNALING_PCAS2_B, _PCAS_ACTION, value)) {
	case NVC7C0_SEND_SIGNALING_PCAS2_B_PCAS_ACTION_SCHEDULE:
	case NVC7C0_SEND_SIGNALING_PCAS2_B_PCAS_ACTION_INVALIDATE_COPY_SCHEDULE:
	case NVC7C0_SEND_SIGNALING_PCAS2_B_PCAS_ACTION_PREFETCH_SCHEDULE:
	case NVC7C0_SEND_SIGNALING_PCAS2_B_PCAS_ACTION_INVALIDATE_PREFETCH_COPY_SCHEDULE:
		return true;
	default:
		return false;
	}
}

static int report(struct nvsim_channel *channel, u32 flags)
{
	bool trap = FLD_TEST_DRF(C7C0, _SET_REPORT_SEMAPHORE_D, _OPERATION, _TRAP, flags);
	int err = 0;

	if (DRF_VAL(C7C0, _SET_REPORT_SEMAPHORE_D, _REDUCTION_ENABLE, flags))
		return -EINVAL;
	if (!trap)
		err = release(channel, join(COMPUTE(channel, SET_REPORT_SEMAPHORE_A),
					    COMPUTE(channel, SET_REPORT_SEMAPHORE_B)),
			      COMPUTE(channel, SET_REPORT_SEMAPHORE_C), false,
			      !DRF_VAL(C7C0, _SET_REPORT_SEMAPHORE_D, _STRUCTURE_SIZE, flags));
	if (trap || DRF_VAL(C7C0, _SET_REPORT_SEMAPHORE_D, _AWAKEN_ENABLE, flags))
		interrupt(channel);
	return err;
}

static int report_wide(struct nvsim_channel *channel, u32 flags)
{
	int err;

	if (!FLD_TEST_DRF(C7C0, _REPORT_SEMAPHORE_EXECUTE, _OPERATION, _RELEASE, flags) ||
	    DRF_VAL(C7C0, _REPORT_SEMAPHORE_EXECUTE, _REDUCTION_ENABLE, flags))
		return -EINVAL;
	err = release(channel, join(COMPUTE(channel, SET_REPORT_SEMAPHORE_ADDRESS_UPPER),
				    COMPUTE(channel, SET_REPORT_SEMAPHORE_ADDRESS_LOWER)),
		      join(COMPUTE(channel, SET_REPORT_SEMAPHORE_PAYLOAD_UPPER),
			   COMPUTE(channel, SET_REPORT_SEMAPHORE_PAYLOAD_LOWER)),
		      DRF_VAL(C7C0, _REPORT_SEMAPHORE_EXECUTE, _PAYLOAD_SIZE64, flags),
		      !DRF_VAL(C7C0, _REPORT_SEMAPHORE_EXECUTE, _STRUCTURE_SIZE, flags));
	if (DRF_VAL(C7C0, _REPORT_SEMAPHORE_EXECUTE, _AWAKEN_ENABLE, flags) ||
	    DRF_VAL(C7C0, _REPORT_SEMAPHORE_EXECUTE, _TRAP_TYPE, flags))
		interrupt(channel);
	return err;
}

static int compute_method(struct nvsim_channel *channel, u32 method, u32 value)
{
	if (method < sizeof(channel->registers.compute))
		channel->registers.compute[method / sizeof(u32)] = value;

	switch (method) {
	case NVC7C0_LAUNCH_DMA:
		channel->registers.inline_line = 0;
		channel->registers.inline_offset = 0;
		return FLD_TEST_DRF(C7C0, _LAUNCH_DMA, _DST_MEMORY_LAYOUT, _PITCH, value) ?
		       0 : -EINVAL;
	case NVC7C0_LOAD_INLINE_DATA:
		return load_inline(channel, value);
	case NVC7C0_SET_REPORT_SEMAPHORE_D:
		return report(channel, value);
	case NVC7C0_REPORT_SEMAPHORE_EXECUTE:
		return report_wide(channel, value);
	case NVC7C0_SEND_SIGNALING_PCAS_B:
	case NVC7C0_SEND_SIGNALING_PCAS2_B:
		if (!schedules_launch(method, value))
			return 0;
		return launch_kernel(channel,
				     (u64)COMPUTE(channel, SEND_PCAS_A) << QMD_ADDRESS_SHIFT);
	case NVC7C0_LOAD_INLINE_QMD_DATA(0) ... NVC7C0_LOAD_INLINE_QMD_DATA(QMD_WORDS - 1):
		return load_descriptor(channel, method - NVC7C0_LOAD_INLINE_QMD_DATA(0), value);
	default:
		return 0;
	}
}

int nvsim_method(struct nvsim_channel *channel, u32 subchannel, u32 method, u32 value)
{
	if (method < sizeof(channel->registers.host))
		return host_method(channel, method, value);
	if (subchannel == COPY_SUBCHANNEL || NV2080_ENGINE_TYPE_IS_COPY(channel->engine_type))
		return copy_method(channel, method, value);
	return compute_method(channel, method, value);
}
