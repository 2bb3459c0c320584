/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A recording: all that went into one VM's policy core and all that came out,
 * in the order in which the core's lock was taken. It is a header, then steps,
 * each followed by its payload. All is little-endian, with no padding.
 * Documentation/recording.md says what each type of step holds.
 */
#ifndef NVB_RECORDING_H
#define NVB_RECORDING_H

#include <linux/crc32.h>
#include <linux/types.h>

#include "protocol.h"

#define NVB_RECORDING_FORMAT	1
#define NVB_RECORDING_HEADER \
	{ { 'N', 'V', 'B', 'R', 'E', 'C', '\r', '\n' }, NVB_RECORDING_FORMAT }

#define NVB_RECORDER_NAME		"nvbroker-record"
#define NVB_RECORDER_MIN_BUFFER		(1U << 20)	/* room for any profile */
#define NVB_RECORDER_DEFAULT_BUFFER	(1U << 24)
#define NVB_RECORDER_MAX_BUFFER		(1U << 30)

struct nvb_recording_header {
	u8 magic[8];
	u32 format;
	u32 reserved;
};

enum nvb_step_type {
	NVB_STEP_PROFILE = 1,
	NVB_STEP_SETTINGS,
	NVB_STEP_END,
	NVB_STEP_LIMIT,
	NVB_STEP_CHARGE,
	NVB_STEP_UNCHARGE,
	NVB_STEP_PEER,
	NVB_STEP_CLOSE,
	NVB_STEP_ADD,
	NVB_STEP_GET,
	NVB_STEP_HOLD,
	NVB_STEP_PUT,
	NVB_STEP_REMOVE,
	NVB_STEP_EVENT,
	NVB_STEP_REQUEST,
	NVB_STEP_VERDICT,
	NVB_STEP_RETURN,
	NVB_STEP_REPLY,
	NVB_STEP_TYPE_COUNT
};

/* The kind of the steps from NVB_STEP_ADD to NVB_STEP_EVENT. */
enum nvb_thing {
	NVB_THING_PROCESS,
	NVB_THING_FILE,
	NVB_THING_PIN,
	NVB_THING_COUNT
};

/* The kind of NVB_STEP_END. */
enum nvb_end {
	NVB_END_STOPPED,
	NVB_END_VM_GONE,
	NVB_END_OVERFLOW,
	NVB_END_COUNT
};

/* Steps are numbered from 1. */
struct nvb_step {
	u16 type;
	u16 kind;
	u32 size;		/* of the payload */
	s32 result;
	u32 process;
	u32 id;
	u32 rule;		/* of a call: 1 + its index in the profile, or 0 */
	u64 ref;		/* the number of its NVB_STEP_PEER or NVB_STEP_REQUEST */
	u64 arg;
	u64 extra;
	u64 hash;		/* of the state after it; 0 if it is only an input */
	u32 payload_crc;
	u32 crc;		/* of the above, continued from the step before */
};

/* The payload of NVB_STEP_SETTINGS. */
struct nvb_settings {
	char driver_version[32];
	u8 identity;
	u8 listed_only;
	u8 caps;
	u8 nr_gpus;
	u32 last_handle;
	u64 last_token;
	struct {
		u32 id, instance;
		u8 uuid[16];
	} gpus[32];
};

NVB_ASSERT_SIZE(nvb_recording_header, 16);
NVB_ASSERT_SIZE(nvb_step, 64);
NVB_ASSERT_OFFSET(nvb_step, ref, 24);
NVB_ASSERT_OFFSET(nvb_step, crc, 60);
NVB_ASSERT_SIZE(nvb_settings, 816);
NVB_ASSERT_OFFSET(nvb_settings, gpus, 48);

/* The CRC-32 of zlib and gzip. */
static inline u32 nvb_crc(u32 crc, const void *data, size_t size)
{
	return ~crc32_le(~crc, data, size);
}

static inline u32 nvb_step_crc(const struct nvb_step *step, u32 previous)
{
	return nvb_crc(previous, step, offsetof(struct nvb_step, crc));
}

/* Sets a step's checksums. *@crc is 0 before the first step. */
static inline void nvb_step_seal(struct nvb_step *step, const void *payload, u32 *crc)
{
	step->payload_crc = nvb_crc(0, payload, step->size);
	step->crc = nvb_step_crc(step, *crc);
	*crc = step->crc;
}

#endif /* NVB_RECORDING_H */
