// SPDX-License-Identifier: GPL-2.0
/*
 * Controls that the real driver passes to the GPU's firmware. No header describes them: the
 * numbers, sizes and offsets are those that NVML and libcuda were seen to accept, and the names
 * are guesses from what the programs then printed. The readings are constant, and differ by GPU.
 */
#include "control.h"
#include "gpu.h"

#include <ctrl/ctrl0080/ctrl0080perf.h>
#include <ctrl/ctrl2080/ctrl2080perf.h>

#define POWER_LIMIT_MW		350000
#define PERFORMANCE_STATE	8

enum thermal_opcode {
	THERMAL_SENSOR_COUNT = 0x100,
	THERMAL_SENSOR_TYPE = 0x101,
	THERMAL_TARGET_COUNT = 0x500,
	THERMAL_SENSOR_RANGE = 0x540,
	THERMAL_READING = 0x1500,
};

struct thermal_program {
	u32 unknown[4];
	u32 executed;
	u32 count;
	struct thermal_instruction {
		u32 result;
		u32 executed;
		u32 opcode;
		u32 operands[8];
	} instructions[32];
};

static NV_STATUS put(struct nvsim_call *call, size_t offset, u32 value)
{
	*(u32 *)(call->params + offset) = value;
	return NV_OK;
}

static NV_STATUS thermal(struct nvsim_call *call)
{
	struct thermal_program *program = call->params;
	struct thermal_instruction *step;

	if (program->count > ARRAY_SIZE(program->instructions))
		return NV_ERR_INVALID_ARGUMENT;
	for (step = program->instructions; step < program->instructions + program->count; step++) {
		step->result = NV_OK;
		step->executed = 1;
		if (step->opcode == THERMAL_SENSOR_COUNT || step->opcode == THERMAL_TARGET_COUNT)
			step->operands[0] = 1;
		else if (step->opcode == THERMAL_SENSOR_TYPE)
			step->operands[1] = 1;
		else if (step->opcode == THERMAL_SENSOR_RANGE)
			step->operands[2] = 127;
		else if (step->opcode == THERMAL_READING)
			step->operands[1] = 41 + call->object->gpu->index;
	}
	program->executed = program->count;
	return NV_OK;
}

static NV_STATUS performance_state(struct nvsim_call *call)
{
	return put(call, 0, BIT(PERFORMANCE_STATE));
}

static NV_STATUS fan_present(struct nvsim_call *call)
{
	return put(call, 8, 1);
}

/* A 16.16 fraction. */
static NV_STATUS fan_speed(struct nvsim_call *call)
{
	return put(call, 24, DIV_ROUND_UP((30 + call->object->gpu->index) << 16, 100));
}

static NV_STATUS power_present(struct nvsim_call *call)
{
	return put(call, 0, 1);
}

static NV_STATUS power_draw(struct nvsim_call *call)
{
	return put(call, 36, 1000 * (25 + call->object->gpu->index));
}

static NV_STATUS power_limit_present(struct nvsim_call *call)
{
	return put(call, 0, 1) ?: put(call, 4, 1);
}

static NV_STATUS power_limit(struct nvsim_call *call)
{
	return put(call, 4, POWER_LIMIT_MW);
}

static NV_STATUS utilization_present(struct nvsim_call *call)
{
	return put(call, 4, 0xf);
}

/* Percentages, of the GPU and of its memory. */
static NV_STATUS utilization(struct nvsim_call *call)
{
	return put(call, 8, 7 + call->object->gpu->index) ?: put(call, 24, 3);
}

const struct nvsim_control nvsim_firmware_controls[] = {
#if NVSIM_550
	/* These two have become public. */
	{ NV0080_CTRL_CMD_PERF_CUDA_LIMIT_SET_CONTROL, 1 },
	{ NVSIM_CONTROL(2080, PERF_GET_CURRENT_PSTATE), performance_state },
#else
	{ 0x00809909, 1 },		/* limits clocks while a CUDA context exists */
	{ 0x2080a068, 4, performance_state },
#endif
	{ 0x20808159, 332 },		/* needed by cuInit */
	{ 0x20808513, sizeof(struct thermal_program), thermal },
	{ 0x2080852e, 528, fan_present },
	{ 0x2080852f, 776, fan_speed },
	{ 0x20809009, 8, utilization_present },
	{ 0x20809064, 520 },		/* needed before utilization */
	{ 0x2080a097, 1168, utilization },
	{ 0x2080a612, 3608, power_present },
	{ 0x2080a613, NVSIM_550 ? 15124 : 3092, power_draw },
	{ 0x2080a618, NVSIM_550 ? 6952 : 6944, power_limit_present },
	{ 0x2080a61d, 12, power_limit },
	{ 0x2080a61f, 8, power_limit },
	{}
};
