// SPDX-License-Identifier: GPL-2.0
/*
 * A VM that has one of the host's GPUs can neither see nor reach another. The
 * suite gives that one's id in NVB_OTHER_ID, and its UUID in NVB_OTHER_UUID.
 */
#include "lib/rm_harness.h"

#define ASK(command, params) \
	rm_control(&self->rm, self->rm.client, NV0000_CTRL_CMD_GPU_##command, &(params), \
		   sizeof(params))

FIXTURE(one_gpu) {
	struct rm rm;
	NvU32 own, other;
};

FIXTURE_SETUP(one_gpu)
{
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];

	REQUIRE(getenv("NVB_OTHER_ID"), "needs a VM that has one of two GPUs");
	self->other = strtoul(getenv("NVB_OTHER_ID"), NULL, 0);
	start_device(_metadata, &self->rm);
	ASSERT_EQ(1, rm_cards(cards));
	ASSERT_EQ(0, cards[0].minor_number);
	self->own = cards[0].gpu_id;
	ASSERT_NE(self->own, self->other);
}

FIXTURE_TEARDOWN(one_gpu)
{
	rm_close(&self->rm);
}

TEST_F(one_gpu, is_alone_and_first_in_every_list)
{
	NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS info = { .gpuId = self->own };
	NV0000_CTRL_GPU_GET_ATTACHED_IDS_PARAMS attached;
	NV0000_CTRL_GPU_GET_PROBED_IDS_PARAMS probed;
	NV0000_CTRL_GPU_GET_DEVICE_IDS_PARAMS devices;

	ASSERT_OK(ASK(GET_PROBED_IDS, probed));
	EXPECT_EQ(self->own, probed.gpuIds[0]);
	EXPECT_EQ(NV0000_CTRL_GPU_INVALID_ID, probed.gpuIds[1]);
	ASSERT_OK(ASK(GET_ATTACHED_IDS, attached));
	EXPECT_EQ(self->own, attached.gpuIds[0]);
	EXPECT_EQ(NV0000_CTRL_GPU_INVALID_ID, attached.gpuIds[1]);
	ASSERT_OK(ASK(GET_DEVICE_IDS, devices));
	EXPECT_EQ(1, devices.deviceIds);
	ASSERT_OK(ASK(GET_ID_INFO_V2, info));
	EXPECT_EQ(0, info.deviceInstance);
}

TEST_F(one_gpu, cannot_reach_the_other_by_its_id)
{
	NV0000_CTRL_GPU_ATTACH_IDS_PARAMS attach = { { self->other, NV0000_CTRL_GPU_INVALID_ID } };
	NV0000_CTRL_GPU_GET_UUID_FROM_GPU_ID_PARAMS uuid = { .gpuId = self->other };
	NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS info = { .gpuId = self->other };
	NV0000_CTRL_GPU_GET_PCI_INFO_PARAMS pci = { .gpuId = self->other };

	EXPECT_EQ(NV_ERR_INVALID_ARGUMENT, ASK(ATTACH_IDS, attach));
	EXPECT_EQ(NV_ERR_INVALID_ARGUMENT, ASK(GET_ID_INFO_V2, info));
	EXPECT_EQ(NV_ERR_OBJECT_NOT_FOUND, ASK(GET_UUID_FROM_GPU_ID, uuid));
	EXPECT_EQ(NV_ERR_OBJECT_NOT_FOUND, ASK(GET_PCI_INFO, pci));
	EXPECT_EQ(-EINVAL, rm_escape(rm_open_ctl(), NV_ESC_ATTACH_GPUS_TO_FD, &self->other, 4));
	EXPECT_OK(rm_escape(rm_open_ctl(), NV_ESC_ATTACH_GPUS_TO_FD, &self->own, 4));
}

TEST_F(one_gpu, cannot_reach_the_other_by_its_uuid_or_its_instance)
{
	NV0080_ALLOC_PARAMETERS device = { .deviceId = 1, .hClientShare = self->rm.client };
	NV0000_CTRL_GPU_GET_UUID_INFO_PARAMS info = {};

	snprintf((char *)info.gpuUuid, sizeof(info.gpuUuid), "%s", getenv("NVB_OTHER_UUID"));
	EXPECT_EQ(NV_ERR_OBJECT_NOT_FOUND, ASK(GET_UUID_INFO, info));
	EXPECT_EQ(0, info.gpuId);
	EXPECT_NE(NV_OK, rm_alloc(&self->rm, self->rm.client, rm_handle(&self->rm), NV01_DEVICE_0,
				  &device));
}

TEST_HARNESS_MAIN
