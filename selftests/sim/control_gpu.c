// SPDX-License-Identifier: GPL-2.0
/* Controls on a device or a subdevice that describe the GPU: a small member of the GA102 family. */
#include <linux/ktime.h>

#include "control.h"
#include "debugfs.h"
#include "gpu.h"

/* ctrl2080gsp.h has a field of this name. */
#undef current

#include <class/cl2080.h>
#include <ctrl/ctrl0073/ctrl0073system.h>
#include <ctrl/ctrl0080/ctrl0080fb.h>
#include <ctrl/ctrl0080/ctrl0080gpu.h>
#include <ctrl/ctrl0080/ctrl0080host.h>
#include <ctrl/ctrl2080/ctrl2080bios.h>
#include <ctrl/ctrl2080/ctrl2080bus.h>
#include <ctrl/ctrl2080/ctrl2080ce.h>
#include <ctrl/ctrl2080/ctrl2080fb.h>
#include <ctrl/ctrl2080/ctrl2080gpu.h>
#include <ctrl/ctrl2080/ctrl2080gr.h>
#include <ctrl/ctrl2080/ctrl2080grmgr.h>
#include <ctrl/ctrl2080/ctrl2080gsp.h>
#include <ctrl/ctrl2080/ctrl2080mc.h>
#include <ctrl/ctrl2080/ctrl2080perf.h>
#include <ctrl/ctrl2080/ctrl2080rc.h>
#include <ctrl/ctrl2080/ctrl2080tmr.h>

#define GPC_COUNT	2
#define TPCS_PER_GPC	6
#define SMS_PER_TPC	2
#define TPC_COUNT	(GPC_COUNT * TPCS_PER_GPC)
#define SM_COUNT	(TPC_COUNT * SMS_PER_TPC)
#define FBP_COUNT	6
#define COPY_ENGINES	4
#define REVISION	0xa1

/* The driver has these two in its tables, but in no header. */
#define CMD_GPU_ACQUIRE_COMPUTE_MODE_RESERVATION	0x20800145
#define CMD_GPU_RELEASE_COMPUTE_MODE_RESERVATION	0x20800146

#define LINK_CAPS	0x00453d04	/* 16 GT/s, 16 lanes */
#define LINK_STATUS	0x11040000	/* and running so */

static u32 gpu_info(struct nvsim_gpu *gpu, u32 index)
{
	return index == NV2080_CTRL_GPU_INFO_INDEX_SYSMEM_ACCESS ||
	       index == NV2080_CTRL_GPU_INFO_INDEX_GPU_DEBUGGING_CAPABILITY;
}

static u32 fb_info(struct nvsim_gpu *gpu, u32 index)
{
	switch (index) {
	case NV2080_CTRL_FB_INFO_INDEX_RAM_SIZE:
	case NV2080_CTRL_FB_INFO_INDEX_TOTAL_RAM_SIZE:
	case NV2080_CTRL_FB_INFO_INDEX_USABLE_RAM_SIZE:
		return (gpu->video_size + NVSIM_REGISTERS_SIZE) / SZ_1K;
	case NV2080_CTRL_FB_INFO_INDEX_HEAP_SIZE:
	case NV2080_CTRL_FB_INFO_INDEX_MAPPABLE_HEAP_SIZE:
	case NV2080_CTRL_FB_INFO_INDEX_BAR1_SIZE:
		return gpu->video_size / SZ_1K;
	case NV2080_CTRL_FB_INFO_INDEX_HEAP_FREE:
	case NV2080_CTRL_FB_INFO_INDEX_LARGEST_FREE_REGION_SIZE_KB:
	case NV2080_CTRL_FB_INFO_INDEX_BAR1_AVAIL_SIZE:
	case NV2080_CTRL_FB_INFO_INDEX_BAR1_MAX_CONTIGUOUS_AVAIL_SIZE:
		return nvsim_video_available(gpu) / SZ_1K;
	case NV2080_CTRL_FB_INFO_INDEX_PARTITION_COUNT:
	case NV2080_CTRL_FB_INFO_INDEX_FBP_COUNT:
		return FBP_COUNT;
	case NV2080_CTRL_FB_INFO_INDEX_PARTITION_MASK:
	case NV2080_CTRL_FB_INFO_INDEX_FBP_MASK:
		return BIT(FBP_COUNT) - 1;
	case NV2080_CTRL_FB_INFO_INDEX_BUS_WIDTH:
		return 64 * FBP_COUNT;
	case NV2080_CTRL_FB_INFO_INDEX_RAM_TYPE:
		return NV2080_CTRL_FB_INFO_RAM_TYPE_GDDR6X;
	case NV2080_CTRL_FB_INFO_INDEX_L2CACHE_SIZE:
		return SZ_1M * FBP_COUNT;
	case NV2080_CTRL_FB_INFO_INDEX_LTC_COUNT:
		return 2 * FBP_COUNT;
	case NV2080_CTRL_FB_INFO_INDEX_LTC_MASK:
		return BIT(2 * FBP_COUNT) - 1;
	case NV2080_CTRL_FB_INFO_INDEX_LTS_COUNT:
		return 8 * FBP_COUNT;
	default:
		return 0;
	}
}

static u32 bus_info(struct nvsim_gpu *gpu, u32 index)
{
	switch (index) {
	case NV2080_CTRL_BUS_INFO_INDEX_TYPE:
		return NV2080_CTRL_BUS_INFO_TYPE_PCI_EXPRESS;
	case NV2080_CTRL_BUS_INFO_INDEX_DOMAIN_NUMBER:
		return pci_domain_nr(gpu->pdev->bus);
	case NV2080_CTRL_BUS_INFO_INDEX_BUS_NUMBER:
		return gpu->pdev->bus->number;
	case NV2080_CTRL_BUS_INFO_INDEX_DEVICE_NUMBER:
		return PCI_SLOT(gpu->pdev->devfn);
	case NV2080_CTRL_BUS_INFO_INDEX_COHERENT_DMA_FLAGS:
		return DRF_DEF(2080, _CTRL_BUS_INFO_COHERENT_DMA_FLAGS, _CTXDMA, _TRUE) |
		       DRF_DEF(2080, _CTRL_BUS_INFO_COHERENT_DMA_FLAGS, _GPUGART, _TRUE);
	case NV2080_CTRL_BUS_INFO_INDEX_PCIE_GPU_LINK_CAPS:
	case NV2080_CTRL_BUS_INFO_INDEX_PCIE_ROOT_LINK_CAPS:
		return LINK_CAPS;
	case NV2080_CTRL_BUS_INFO_INDEX_PCIE_GPU_LINK_CTRL_STATUS:
	case NV2080_CTRL_BUS_INFO_INDEX_PCIE_ROOT_LINK_CTRL_STATUS:
		return LINK_STATUS;
	case NV2080_CTRL_BUS_INFO_INDEX_PCIE_GEN_INFO:
		return DRF_DEF(2080, _CTRL_BUS_INFO_PCIE_LINK_CAP, _GEN, _GEN4) |
		       DRF_DEF(2080, _CTRL_BUS_INFO_PCIE_LINK_CAP, _CURR_LEVEL, _GEN4) |
		       DRF_DEF(2080, _CTRL_BUS_INFO_PCIE_LINK_CAP, _GPU_GEN, _GEN4);
	default:
		return 0;
	}
}

static u32 bios_info(struct nvsim_gpu *gpu, u32 index)
{
	return index == NV2080_CTRL_BIOS_INFO_INDEX_REVISION ? 0x94020000 : 1;
}

#define GR(name)	NV2080_CTRL_GR_INFO_INDEX_##name

static u32 gr_info(struct nvsim_gpu *gpu, u32 index)
{
	static const u32 values[] = {
		[GR(VPE_COUNT)] = GPC_COUNT,
		[GR(SHADER_PIPE_COUNT)] = GPC_COUNT,
		[GR(SHADER_PIPE_SUB_COUNT)] = TPC_COUNT,
		[GR(THREAD_STACK_SCALING_FACTOR)] = SM_COUNT,
		[GR(SM_REG_BANK_COUNT)] = 4,
		[GR(SM_REG_BANK_REG_COUNT)] = 512,
		[GR(SM_VERSION)] = NV2080_CTRL_GR_INFO_SM_VERSION_8_06,
		[GR(MAX_WARPS_PER_SM)] = 48,
		[GR(MAX_THREADS_PER_WARP)] = 32,
		[GR(FB_MEMORY_REQUEST_GRANULARITY)] = 32,
		[GR(HOST_MEMORY_REQUEST_GRANULARITY)] = 32,
		[GR(MAX_SP_PER_SM)] = 4,
		[GR(GPU_CORE_COUNT)] = 128 * SM_COUNT,
		[GR(RT_CORE_COUNT)] = SM_COUNT,
		[GR(TENSOR_CORE_COUNT)] = 4 * SM_COUNT,
		[GR(LITTER_NUM_GRS)] = 1,
		[GR(LITTER_NUM_GPCS)] = GPC_COUNT,
		[GR(LITTER_NUM_TPC_PER_GPC)] = TPCS_PER_GPC,
		[GR(FAMILY_MAX_TPC_PER_GPC)] = TPCS_PER_GPC,
		[GR(LITTER_NUM_SM_PER_TPC)] = SMS_PER_TPC,
		[GR(LITTER_NUM_PES_PER_GPC)] = 3,
		[GR(LITTER_NUM_TPCS_PER_PES)] = 2,
		[GR(LITTER_NUM_FBPS)] = FBP_COUNT,
		[GR(LITTER_NUM_FBPAS)] = FBP_COUNT,
		[GR(LITTER_NUM_LTCS)] = 2 * FBP_COUNT,
		[GR(LITTER_NUM_LTC_SLICES)] = 8 * FBP_COUNT,
		[GR(TIMESLICE_ENABLED)] = 1,
		[GR(MAX_SUBCONTEXT_COUNT)] = 64,
		[GR(MAX_LEGACY_SUBCONTEXT_COUNT)] = 2,
		[GR(MAX_PER_ENGINE_SUBCONTEXT_COUNT)] = 64,
		[GR(GFX_CAPABILITIES)] = 0xf,
	};

	return index < ARRAY_SIZE(values) ? values[index] : 0;
}

static NV_STATUS fill_list(struct nvsim_call *call, struct NVXXXX_CTRL_XXX_INFO *list, u32 count,
			   u32 room, u32 (*value)(struct nvsim_gpu *gpu, u32 index))
{
	if (!count || count > room)
		return NV_ERR_INVALID_ARGUMENT;
	while (count--)
		list[count].data = value(call->object->gpu, list[count].index);
	return NV_OK;
}

/* Each kind of list has an old control that points to it, and a new one that contains it. */
#define DEFINE_INFO_CONTROLS(unit, UNIT)						\
static NV_STATUS unit##_info_v1(struct nvsim_call *call)				\
{											\
	typeof(NV2080_CTRL_##UNIT##_GET_INFO_PARAMS) *p = call->params;			\
											\
	return fill_list(call, call->nested[0], p->unit##InfoListSize, U32_MAX,		\
			 unit##_info);							\
}											\
											\
static NV_STATUS unit##_info_v2(struct nvsim_call *call)				\
{											\
	typeof(NV2080_CTRL_##UNIT##_GET_INFO_V2_PARAMS) *p = call->params;		\
											\
	return fill_list(call, p->unit##InfoList, p->unit##InfoListSize,		\
			 ARRAY_SIZE(p->unit##InfoList), unit##_info);			\
}

#define INFO_LIST(unit, UNIT) \
	{ NVSIM_NESTED(NV2080_CTRL_##UNIT##_GET_INFO_PARAMS, unit##InfoList, unit##InfoListSize, \
		       NVXXXX_CTRL_XXX_INFO) }

DEFINE_INFO_CONTROLS(gpu, GPU)
DEFINE_INFO_CONTROLS(fb, FB)
DEFINE_INFO_CONTROLS(bus, BUS)
DEFINE_INFO_CONTROLS(bios, BIOS)
DEFINE_INFO_CONTROLS(gr, GR)

static NV_STATUS class_list(struct nvsim_call *call)
{
	NV0080_CTRL_GPU_GET_CLASSLIST_PARAMS *p = call->params;
	u32 room = p->numClasses;

	p->numClasses = nvsim_list_classes(call->nested[0], room);
	return room && room < p->numClasses ? NV_ERR_INVALID_PARAM_STRUCT : NV_OK;
}

static NV_STATUS class_list_v2(struct nvsim_call *call)
{
	NV0080_CTRL_GPU_GET_CLASSLIST_V2_PARAMS *p = call->params;

	p->numClasses = nvsim_list_classes(p->classList, ARRAY_SIZE(p->classList));
	return NV_OK;
}

static const u32 engines[] = {
	NV2080_ENGINE_TYPE_GRAPHICS, NV2080_ENGINE_TYPE_COPY0, NV2080_ENGINE_TYPE_COPY1,
	NV2080_ENGINE_TYPE_COPY2, NV2080_ENGINE_TYPE_COPY3, NV2080_ENGINE_TYPE_SW,
};

static NV_STATUS engine_list(struct nvsim_call *call)
{
	NV2080_CTRL_GPU_GET_ENGINES_PARAMS *p = call->params;

	if (call->nested[0]) {
		if (p->engineCount < ARRAY_SIZE(engines))
			return NV_ERR_BUFFER_TOO_SMALL;
		memcpy(call->nested[0], engines, sizeof(engines));
	}
	p->engineCount = ARRAY_SIZE(engines);
	return NV_OK;
}

static NV_STATUS engine_list_v2(struct nvsim_call *call)
{
	NV2080_CTRL_GPU_GET_ENGINES_V2_PARAMS *p = call->params;

	memcpy(p->engineList, engines, sizeof(engines));
	p->engineCount = ARRAY_SIZE(engines);
	return NV_OK;
}

static NV_STATUS subdevice_count(struct nvsim_call *call)
{
	NV0080_CTRL_GPU_GET_NUM_SUBDEVICES_PARAMS *p = call->params;

	p->numSubDevices = 1;
	return NV_OK;
}

static NV_STATUS persistence(struct nvsim_call *call)
{
	NV0080_CTRL_GPU_QUERY_SW_STATE_PERSISTENCE_PARAMS *p = call->params;

	p->swStatePersistence = NV0080_CTRL_GPU_SW_STATE_PERSISTENCE_DISABLED;
	return NV_OK;
}

static NV_STATUS name(struct nvsim_call *call)
{
	NV2080_CTRL_GPU_GET_NAME_STRING_PARAMS *p = call->params;
	size_t i;

	memset(&p->gpuNameString, 0, sizeof(p->gpuNameString));
	for (i = 0; NVSIM_GPU_NAME[i]; i++) {
		if (p->gpuNameStringFlags == NV2080_CTRL_GPU_GET_NAME_STRING_FLAGS_TYPE_UNICODE)
			p->gpuNameString.unicode[i] = NVSIM_GPU_NAME[i];
		else
			p->gpuNameString.ascii[i] = NVSIM_GPU_NAME[i];
	}
	return NV_OK;
}

static NV_STATUS short_name(struct nvsim_call *call)
{
	NV2080_CTRL_GPU_GET_SHORT_NAME_STRING_PARAMS *p = call->params;

	strscpy(p->gpuShortNameString, "GA102-A", sizeof(p->gpuShortNameString));
	return NV_OK;
}

static NV_STATUS uuid(struct nvsim_call *call)
{
	NV2080_CTRL_GPU_GET_GID_INFO_PARAMS *p = call->params;
	bool binary = FLD_TEST_DRF(2080_GPU_CMD, _GPU_GET_GID_FLAGS, _FORMAT, _BINARY, p->flags);

	p->length = nvsim_gpu_format_uuid(call->object->gpu, binary, p->data, sizeof(p->data));
	return NV_OK;
}

static NV_STATUS architecture(struct nvsim_call *call)
{
	NV2080_CTRL_MC_GET_ARCH_INFO_PARAMS *p = call->params;

	p->architecture = NV2080_CTRL_MC_ARCH_INFO_ARCHITECTURE_GA100;
	p->implementation = NV2080_CTRL_MC_ARCH_INFO_IMPLEMENTATION_GA102;
	p->revision = REVISION;
	return NV_OK;
}

static NV_STATUS pci_ids(struct nvsim_call *call)
{
	NV2080_CTRL_BUS_GET_PCI_INFO_PARAMS *p = call->params;

	p->pciDeviceId = NVSIM_PCI_DEVICE << 16 | PCI_VENDOR_ID_NVIDIA;
	p->pciSubSystemId = p->pciDeviceId;
	p->pciRevisionId = REVISION;
	p->pciExtDeviceId = NVSIM_PCI_DEVICE;
	return NV_OK;
}

/* These are host physical addresses. */
static NV_STATUS pci_bars(struct nvsim_call *call)
{
	NV2080_CTRL_BUS_GET_PCI_BAR_INFO_PARAMS *p = call->params;
	struct nvsim_gpu *gpu = call->object->gpu;

	p->pciBarInfo[0].barOffset = gpu->registers_base;
	p->pciBarInfo[0].barSizeBytes = NVSIM_REGISTERS_SIZE;
	p->pciBarInfo[0].barSize = NVSIM_REGISTERS_SIZE / SZ_1M;
	p->pciBarInfo[1].barOffset = gpu->video_base;
	p->pciBarInfo[1].barSizeBytes = gpu->video_size;
	p->pciBarInfo[1].barSize = gpu->video_size / SZ_1M;
	p->pciBarCount = 2;
	return NV_OK;
}

static NV_STATUS gpc_mask(struct nvsim_call *call)
{
	NV2080_CTRL_GR_GET_GPC_MASK_PARAMS *p = call->params;

	p->gpcMask = BIT(GPC_COUNT) - 1;
	return NV_OK;
}

static NV_STATUS tpc_mask(struct nvsim_call *call)
{
	NV2080_CTRL_GR_GET_TPC_MASK_PARAMS *p = call->params;

	p->tpcMask = p->gpcId < GPC_COUNT ? BIT(TPCS_PER_GPC) - 1 : 0;
	return NV_OK;
}

/* Neighbouring TPCs are in different GPCs. */
static NV_STATUS sm_order(struct nvsim_call *call)
{
	NV2080_CTRL_GR_GET_GLOBAL_SM_ORDER_PARAMS *p = call->params;
	unsigned int sm;

	p->numSm = SM_COUNT;
	p->numTpc = TPC_COUNT;
	for (sm = 0; sm < SM_COUNT; sm++) {
		unsigned int tpc = sm / SMS_PER_TPC;

		p->globalSmId[sm] = (typeof(p->globalSmId[0])){
			.gpcId = tpc % GPC_COUNT,
			.virtualGpcId = tpc % GPC_COUNT,
			.localTpcId = tpc / GPC_COUNT,
			.migratableTpcId = tpc / GPC_COUNT,
			.localSmId = sm % SMS_PER_TPC,
			.globalTpcId = tpc,
		};
	}
	return NV_OK;
}

static NV_STATUS floorsweeping(struct nvsim_call *call)
{
	NV2080_CTRL_GRMGR_GET_GR_FS_INFO_PARAMS *p = call->params;
	NV2080_CTRL_GRMGR_GR_FS_INFO_QUERY_PARAMS *query;

	if (p->numQueries > ARRAY_SIZE(p->queries))
		return NV_ERR_INVALID_ARGUMENT;
	for (query = p->queries; query < p->queries + p->numQueries; query++) {
		query->status = NV_OK;
		if (query->queryType == NV2080_CTRL_GRMGR_GR_FS_INFO_QUERY_CHIPLET_GPC_MAP)
			query->queryData.chipletGpcMapData.chipletGpcMap =
				query->queryData.chipletGpcMapData.gpcId;
		else
			query->status = NV_ERR_NOT_SUPPORTED;
	}
	return NV_OK;
}

/* The first two copy engines belong to the graphics engine. */
static NV_STATUS copy_engine_caps(struct nvsim_call *call)
{
	NV2080_CTRL_CE_GET_ALL_CAPS_PARAMS *p = call->params;
	unsigned int i;

	memset(p, 0, sizeof(*p));
	for (i = 0; i < COPY_ENGINES; i++) {
		p->capsTbl[i][0] = i < 2 ? 0xe3 : 0xe2;
		p->capsTbl[i][1] = 0x03;
	}
	p->present = BIT(COPY_ENGINES) - 1;
	return NV_OK;
}

static NV_STATUS firmware_features(struct nvsim_call *call)
{
	NV2080_CTRL_GSP_GET_FEATURES_PARAMS *p = call->params;

	BUILD_BUG_ON(sizeof(p->firmwareVersion) < NV_RM_API_VERSION_STRING_LENGTH);
	p->gspFeatures = DRF_DEF(2080, _CTRL_GSP_GET_FEATURES, _UVM_ENABLED, _TRUE);
	p->bValid = NV_TRUE;
	p->bDefaultGspRmGpu = NV_TRUE;
	nvsim_version(p->firmwareVersion);
	return NV_OK;
}

static NV_STATUS gpu_time(struct nvsim_call *call)
{
	NV2080_CTRL_TIMER_GET_TIME_PARAMS *p = call->params;

	p->time_nsec = ktime_get_real_ns();
	return NV_OK;
}

static NV_STATUS time_correlation(struct nvsim_call *call)
{
	NV2080_CTRL_TIMER_GET_GPU_CPU_TIME_CORRELATION_INFO_PARAMS *p = call->params;
	unsigned int i;

	if (!p->sampleCount || p->sampleCount > ARRAY_SIZE(p->samples))
		return NV_ERR_INVALID_ARGUMENT;
	for (i = 0; i < p->sampleCount; i++) {
		p->samples[i].gpuTime = ktime_get_real_ns();
		p->samples[i].cpuTime = p->samples[i].gpuTime / NSEC_PER_USEC;
	}
	return NV_OK;
}

static NV_STATUS no_heads(struct nvsim_call *call)
{
	NV0073_CTRL_SYSTEM_GET_NUM_HEADS_PARAMS *p = call->params;

	p->numHeads = 0;
	return NV_OK;
}

static NV_STATUS no_displays(struct nvsim_call *call)
{
	NV0073_CTRL_SYSTEM_GET_SUPPORTED_PARAMS *p = call->params;

	p->displayMask = 0;
	p->displayMaskDDC = 0;
	return NV_OK;
}

static NV_STATUS none_connected(struct nvsim_call *call)
{
	NV0073_CTRL_SYSTEM_GET_CONNECT_STATE_PARAMS *p = call->params;

	p->displayMask = 0;
	p->retryTimeMs = 0;
	return NV_OK;
}

static NV_STATUS boost(struct nvsim_call *call)
{
	NV2080_CTRL_PERF_BOOST_PARAMS *p = call->params;

	nvsim_note(NVSIM_BOOST_SECONDS, p->duration);
	return NV_OK;
}

static NV_STATUS disable_watchdog(struct nvsim_call *call)
{
	nvsim_count(NVSIM_WATCHDOG_DISABLES, 1);
	return NV_OK;
}

const struct nvsim_control nvsim_gpu_controls[] = {
	{ NVSIM_CONTROL(0073, SYSTEM_GET_NUM_HEADS), no_heads },
	{ NVSIM_CONTROL(0073, SYSTEM_GET_SUPPORTED), no_displays },
	{ NVSIM_CONTROL(0073, SYSTEM_GET_CONNECT_STATE), none_connected },

	{ NVSIM_CONTROL(0080, GPU_GET_CLASSLIST), class_list, 0,
	  { NVSIM_NESTED(NV0080_CTRL_GPU_GET_CLASSLIST_PARAMS, classList, numClasses, NvU32) } },
	{ NVSIM_CONTROL(0080, GPU_GET_CLASSLIST_V2), class_list_v2 },
	{ NVSIM_CONTROL(0080, GPU_GET_NUM_SUBDEVICES), subdevice_count, NVSIM_CACHEABLE },
	{ NVSIM_CONTROL(0080, GPU_QUERY_SW_STATE_PERSISTENCE), persistence },
	{ NVSIM_CONTROL(0080, GPU_MODIFY_SW_STATE_PERSISTENCE), nvsim_not_supported,
	  NVSIM_PRIVILEGED },
	{ NVSIM_CONTROL(0080, GPU_GET_VIRTUALIZATION_MODE), nvsim_all_zero },
	{ NVSIM_CONTROL(0080, GPU_GET_VGX_CAPS), nvsim_all_zero },
	{ NVSIM_CONTROL(0080, GPU_GET_BRAND_CAPS), nvsim_all_zero },
	{ NVSIM_CONTROL(0080, FB_GET_CAPS_V2), nvsim_all_zero, NVSIM_CACHEABLE },
	{ NVSIM_CONTROL(0080, HOST_GET_CAPS_V2), nvsim_all_zero, NVSIM_CACHEABLE },

	{ NVSIM_CONTROL(2080, GPU_GET_INFO), gpu_info_v1, 0, INFO_LIST(gpu, GPU) },
	{ NVSIM_CONTROL(2080, GPU_GET_INFO_V2), gpu_info_v2 },
	{ NVSIM_CONTROL(2080, FB_GET_INFO), fb_info_v1, 0, INFO_LIST(fb, FB) },
	{ NVSIM_CONTROL(2080, FB_GET_INFO_V2), fb_info_v2 },
	{ NVSIM_CONTROL(2080, BUS_GET_INFO), bus_info_v1, 0, INFO_LIST(bus, BUS) },
	{ NVSIM_CONTROL(2080, BUS_GET_INFO_V2), bus_info_v2 },
	{ NVSIM_CONTROL(2080, BIOS_GET_INFO), bios_info_v1, 0, INFO_LIST(bios, BIOS) },
	{ NVSIM_CONTROL(2080, BIOS_GET_INFO_V2), bios_info_v2 },
	{ NVSIM_CONTROL(2080, GR_GET_INFO), gr_info_v1, 0, INFO_LIST(gr, GR) },
	{ NVSIM_CONTROL(2080, GR_GET_INFO_V2), gr_info_v2 },
	{ NVSIM_CONTROL(2080, GPU_GET_ENGINES), engine_list, 0,
	  { NVSIM_NESTED(NV2080_CTRL_GPU_GET_ENGINES_PARAMS, engineList, engineCount, NvU32) } },
	{ NVSIM_CONTROL(2080, GPU_GET_ENGINES_V2), engine_list_v2 },
	{ NVSIM_CONTROL(2080, GPU_GET_NAME_STRING), name },
	{ NVSIM_CONTROL(2080, GPU_GET_SHORT_NAME_STRING), short_name, NVSIM_CACHEABLE },
	{ NVSIM_CONTROL(2080, GPU_GET_GID_INFO), uuid },
	{ NVSIM_CONTROL(2080, GPU_GET_SIMULATION_INFO), nvsim_all_zero, NVSIM_CACHEABLE },
	{ NVSIM_CONTROL(2080, GPU_QUERY_COMPUTE_MODE_RULES), nvsim_all_zero },
	{ NVSIM_CONTROL(2080, GPU_SET_COMPUTE_MODE_RULES), nvsim_not_supported, NVSIM_PRIVILEGED },
	{ CMD_GPU_ACQUIRE_COMPUTE_MODE_RESERVATION },
	{ CMD_GPU_RELEASE_COMPUTE_MODE_RESERVATION },
	{ NVSIM_CONTROL(2080, MC_GET_ARCH_INFO), architecture, NVSIM_CACHEABLE },
	{ NVSIM_CONTROL(2080, MC_SERVICE_INTERRUPTS) },
	{ NVSIM_CONTROL(2080, BUS_GET_PCI_INFO), pci_ids, NVSIM_CACHEABLE },
	{ NVSIM_CONTROL(2080, BUS_GET_PCI_BAR_INFO), pci_bars, NVSIM_CACHEABLE },
	{ NV2080_CTRL_CMD_BUS_GET_C2C_INFO, sizeof(NV2080_CTRL_CMD_BUS_GET_C2C_INFO_PARAMS),
	  nvsim_all_zero },
	{ NVSIM_CONTROL(2080, GR_GET_GPC_MASK), gpc_mask },
	{ NVSIM_CONTROL(2080, GR_GET_TPC_MASK), tpc_mask },
	{ NVSIM_CONTROL(2080, GR_GET_GLOBAL_SM_ORDER), sm_order },
	{ NVSIM_CONTROL(2080, GR_GET_CAPS_V2), nvsim_all_zero },
	{ NVSIM_CONTROL(2080, GRMGR_GET_GR_FS_INFO), floorsweeping },
	{ NVSIM_CONTROL(2080, CE_GET_ALL_CAPS), copy_engine_caps },
	{ NVSIM_CONTROL(2080, GSP_GET_FEATURES), firmware_features, NVSIM_CACHEABLE },
	{ NVSIM_CONTROL(2080, TIMER_GET_TIME), gpu_time },
	{ NVSIM_CONTROL(2080, TIMER_GET_GPU_CPU_TIME_CORRELATION_INFO), time_correlation },
	{ NVSIM_CONTROL(2080, PERF_BOOST), boost },
	{ NV2080_CTRL_CMD_RC_RELEASE_WATCHDOG_REQUESTS },
	{ NV2080_CTRL_CMD_RC_SOFT_DISABLE_WATCHDOG, 0, disable_watchdog },
	{}
};
