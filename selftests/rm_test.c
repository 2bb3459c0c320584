// SPDX-License-Identifier: GPL-2.0
/*
 * Plain driver calls, right and wrong, that must give the same natively and in
 * a guest. The "client" tests run on the real driver with no GPU.
 */
#include "lib/rm_harness.h"

#include <ctrl/ctrl2080/ctrl2080gr.h>

#define BAD_POINTER ((void *)PAGE)

FIXTURE(client) {
	struct rm rm;
};

FIXTURE_SETUP(client)
{
	start_client(_metadata, &self->rm);
}

FIXTURE_TEARDOWN(client)
{
	rm_close(&self->rm);
}

static int check_version(int fd, nv_ioctl_rm_api_version_t *version, NvU32 mode)
{
	version->cmd = mode;
	version->reply = NV_RM_API_VERSION_REPLY_UNRECOGNIZED;
	return rm_escape(fd, NV_ESC_CHECK_VERSION_STR, version, sizeof(*version));
}

TEST_F(client, the_version_is_told_and_checked)
{
	nv_ioctl_rm_api_version_t ours = {}, other;
	int fd = self->rm.ctl;

	ASSERT_OK(check_version(fd, &ours, NV_RM_API_VERSION_CMD_QUERY));
	ASSERT_NE(NULL, strchr(ours.versionString, '.'));
	observe("version %s, reply %u", ours.versionString, ours.reply);
	EXPECT_OK(check_version(fd, &ours, NV_RM_API_VERSION_CMD_STRICT));
	EXPECT_EQ(NV_RM_API_VERSION_REPLY_RECOGNIZED, ours.reply);

	other = ours;
	sprintf(strchr(other.versionString, '.'), ".0.0");
	EXPECT_OK(check_version(fd, &other, NV_RM_API_VERSION_CMD_RELAXED));
	EXPECT_EQ(-EINVAL, check_version(fd, &other, NV_RM_API_VERSION_CMD_STRICT));
	observe("after a mismatch: %s, reply %u", other.versionString, other.reply);
	sprintf(other.versionString, "1.0");
	EXPECT_EQ(-EINVAL, check_version(fd, &other, NV_RM_API_VERSION_CMD_RELAXED));
}

TEST_F(client, the_gpus_are_listed)
{
	NV0000_CTRL_GPU_GET_PROBED_IDS_PARAMS probed = {};
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];
	int count = rm_cards(cards);

	ASSERT_GE(count, 0);
	ASSERT_OK(rm_control(&self->rm, self->rm.client, NV0000_CTRL_CMD_GPU_GET_PROBED_IDS,
			     &probed, sizeof(probed)));
	observe("%d GPUs", count);
	for (int i = 0; i < count; i++) {
		const nv_pci_info_t *pci = &cards[i].pci_info;

		observe("GPU %#x: minor %u, %04x:%04x at %x:%x:%x", cards[i].gpu_id,
			cards[i].minor_number, pci->vendor_id, pci->device_id, pci->domain,
			pci->bus, pci->slot);
		EXPECT_NE(NULL, memmem(probed.gpuIds, sizeof(probed.gpuIds), &cards[i].gpu_id, 4));
	}
	EXPECT_EQ(NV0000_CTRL_GPU_INVALID_ID, probed.gpuIds[count]);
}

TEST_F(client, clients_come_and_go)
{
	struct rm many[32];

	for (size_t i = 0; i < ARRAY_SIZE(many); i++) {
		many[i] = (struct rm){ .ctl = self->rm.ctl };
		ASSERT_OK(rm_new_client(many[i].ctl, &many[i].client));
		for (size_t j = 0; j < i; j++)
			ASSERT_NE(many[j].client, many[i].client);
	}
	for (size_t i = 0; i < ARRAY_SIZE(many); i += 2)
		ASSERT_OK(rm_free(&many[i], many[i].client));
	for (size_t i = 0; i < ARRAY_SIZE(many); i++)
		EXPECT_EQ(i % 2 ? NV_OK : NV_ERR_INVALID_CLIENT, rm_ping(&many[i]));
}

TEST_F(client, every_root_class_makes_a_client)
{
	static const NvU32 classes[] = { NV01_ROOT, NV01_ROOT_NON_PRIV, NV01_ROOT_CLIENT };

	for (size_t i = 0; i < ARRAY_SIZE(classes); i++) {
		NvHandle echo = 0;
		NVOS64_PARAMETERS args = { .hClass = classes[i], .pAllocParms = &echo };
		struct rm rm = { .ctl = self->rm.ctl };

		ASSERT_OK(rm_escape(rm.ctl, NV_ESC_RM_ALLOC, &args, sizeof(args)));
		ASSERT_OK(args.status);
		EXPECT_EQ(&echo, args.pAllocParms);
		observe("class %#x comes back as %#x; its parameter is %s", classes[i], args.hClass,
			echo == args.hObjectNew ? "the client" : echo ? "junk" : "zero");
		rm.client = args.hObjectNew;
		EXPECT_OK(rm_ping(&rm));
	}
}

TEST_F(client, a_client_may_pick_its_handle)
{
	const NvHandle wanted = 0xc1d0beef;
	struct rm rm = { .ctl = self->rm.ctl, .client = wanted };
	NvHandle again = wanted;

	ASSERT_OK(rm_new_client(rm.ctl, &rm.client));
	EXPECT_EQ(wanted, rm.client);
	EXPECT_OK(rm_ping(&rm));
	EXPECT_FAILS_ALIKE("the same handle again", rm_new_client(rm.ctl, &again));
	EXPECT_OK(rm_free(&rm, rm.client));
}

TEST_F(client, a_client_belongs_to_its_file)
{
	struct rm other = self->rm;

	other.ctl = rm_open_ctl();
	ASSERT_GE(other.ctl, 0);
	EXPECT_EQ(NV_ERR_INVALID_CLIENT, rm_ping(&other));
	EXPECT_EQ(NV_ERR_INVALID_CLIENT, rm_alloc_deviceless(&other, 1, PAGE, 0, 0));
	EXPECT_EQ(NV_ERR_INVALID_CLIENT, rm_free(&other, other.client));
	EXPECT_OK(rm_ping(&self->rm));
}

static int build_version(struct rm *rm, NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS *params)
{
	return rm_control(rm, rm->client, NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION, params,
			  sizeof(*params));
}

TEST_F(client, nested_strings_are_filled_and_no_more)
{
	NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS params = {};
	nv_ioctl_rm_api_version_t version = {};
	char strings[3][512];
	NvU32 size;

	ASSERT_OK(build_version(&self->rm, &params));
	size = params.sizeOfStrings;
	ASSERT_GT(size, 0);
	ASSERT_LT(size, sizeof(strings[0]));
	EXPECT_EQ(NULL, params.pTitleBuffer);

	memset(strings, '~', sizeof(strings));
	params.pDriverVersionBuffer = strings[0];
	params.pVersionBuffer = strings[1];
	params.pTitleBuffer = strings[2];
	ASSERT_OK(build_version(&self->rm, &params));
	EXPECT_EQ(&strings[0][0], params.pDriverVersionBuffer);
	EXPECT_EQ(&strings[1][0], params.pVersionBuffer);
	EXPECT_EQ(&strings[2][0], params.pTitleBuffer);
	for (int i = 0; i < 3; i++) {
		ASSERT_LT(strnlen(strings[i], size), size);
		EXPECT_TRUE(all_bytes_are(strings[i] + size, sizeof(strings[i]) - size, '~'));
		observe("string %d of %u bytes: %s", i, size, strings[i]);
	}
	observe("change %u, %u", params.changelistNumber, params.officialChangelistNumber);
	ASSERT_OK(check_version(self->rm.ctl, &version, NV_RM_API_VERSION_CMD_QUERY));
	EXPECT_STREQ(version.versionString, strings[0]);

	params.sizeOfStrings = 2;
	EXPECT_FAILS_ALIKE("short strings", build_version(&self->rm, &params));
	params.sizeOfStrings = size;
	params.pTitleBuffer = BAD_POINTER;

	/* This one control has a status of its own for that, and the broker has one for all. */
	EXPECT_EQ(in_guest() ? NV_ERR_INVALID_ADDRESS : NV_ERR_INVALID_PARAM_STRUCT,
		  build_version(&self->rm, &params));
}

TEST_F(client, a_nested_list_is_sized_by_its_count)
{
	NV0000_CTRL_SYSTEM_GET_P2P_CAPS_PARAMS params = {};
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];
	int count = rm_cards(cards), status, failure;
	NvU32 peers[8];

	/* Without two GPUs the call fails, and leaves the list alone. */
	memset(peers, '~', sizeof(peers));
	params.gpuCount = 2;
	params.busPeerIds = peers;
	for (int i = 0; i < count && i < 2; i++)
		params.gpuIds[i] = cards[i].gpu_id;
	status = rm_control(&self->rm, self->rm.client, NV0000_CTRL_CMD_SYSTEM_GET_P2P_CAPS,
			    &params, sizeof(params));
	observe("status %#x, peers %#x %#x %#x %#x", status, peers[0], peers[1], peers[2],
		peers[3]);
	EXPECT_GE(status, 0);
	EXPECT_EQ(&peers[0], params.busPeerIds);
	EXPECT_TRUE(all_bytes_are(peers + 4, 4 * sizeof(*peers), '~'));

	params.busPeerIds = BAD_POINTER;
	failure = rm_control(&self->rm, self->rm.client, NV0000_CTRL_CMD_SYSTEM_GET_P2P_CAPS,
			     &params, sizeof(params));
	EXPECT_NE(NV_OK, failure);
	/* Of two faults, the driver meets the pointer last, and the broker first. */
	if (status == NV_OK)
		observe("an unmapped list: status %#x", failure);
}

TEST_F(client, wrong_controls_fail)
{
	NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS info = { .gpuId = RM_NO_HANDLE };
	const size_t size = sizeof(NV0000_CTRL_GPU_GET_ATTACHED_IDS_PARAMS);
	struct rm *rm = &self->rm;
	char ids[2 * size];

	EXPECT_FAILS_ALIKE("too short", rm_control(rm, rm->client, RM_PING, ids, size - 4));
	EXPECT_FAILS_ALIKE("too long", rm_control(rm, rm->client, RM_PING, ids, size + 4));
	EXPECT_FAILS_ALIKE("no pointer", rm_control(rm, rm->client, RM_PING, NULL, size));
	EXPECT_FAILS_ALIKE("no size", rm_control(rm, rm->client, RM_PING, ids, 0));
	EXPECT_FAILS_ALIKE("unmapped", rm_control(rm, rm->client, RM_PING, BAD_POINTER, size));
	EXPECT_FAILS_ALIKE("no object", rm_control(rm, RM_NO_HANDLE, RM_PING, ids, size));
	EXPECT_FAILS_ALIKE("no such control", rm_control(rm, rm->client, 0x1fe, ids, size));
	EXPECT_FAILS_ALIKE("no such GPU",
			   rm_control(rm, rm->client, NV0000_CTRL_CMD_GPU_GET_ID_INFO_V2, &info,
				      sizeof(info)));
	EXPECT_OK(rm_ping(rm));
}

TEST_F(client, wrong_escapes_fail)
{
	NVOS00_PARAMETERS args[2] = {};
	int fd = self->rm.ctl;

	EXPECT_EQ(-EINVAL, rm_escape(fd, 0x7f, args, sizeof(*args)));
	EXPECT_EQ(-EINVAL, rm_escape(fd, NV_ESC_RM_FREE, args, sizeof(*args) - 4));
	EXPECT_EQ(-EINVAL, rm_escape(fd, NV_ESC_RM_FREE, args, sizeof(*args) + 4));
	EXPECT_EQ(-EINVAL, rm_escape(fd, NV_ESC_RM_FREE, args, 0));
	EXPECT_EQ(-EFAULT, rm_escape(fd, NV_ESC_RM_FREE, BAD_POINTER, sizeof(*args)));
	EXPECT_OK(rm_ping(&self->rm));
}

TEST_F(client, wrong_allocations_fail)
{
	NV0080_ALLOC_PARAMETERS device = { .deviceId = RM_MAX_GPUS - 1 };
	struct rm *rm = &self->rm;
	NvHandle taken = rm_handle(rm), new = rm_handle(rm);

	device.hClientShare = rm->client;
	ASSERT_OK(rm_alloc_deviceless(rm, taken, PAGE, 0, 0));
	EXPECT_FAILS_ALIKE("a handle in use", rm_alloc_deviceless(rm, taken, PAGE, 0, 0));
	EXPECT_FAILS_ALIKE("no such class", rm_alloc(rm, rm->client, new, 0xfffe, NULL));
	EXPECT_FAILS_ALIKE("no such GPU", rm_alloc(rm, rm->client, new, NV01_DEVICE_0, &device));
	EXPECT_FAILS_ALIKE("no such parent",
			   rm_alloc(rm, RM_NO_HANDLE, new, NV01_DEVICE_0, &device));
	EXPECT_FAILS_ALIKE("a wrong parent", rm_alloc(rm, taken, new, NV01_DEVICE_0, &device));
	EXPECT_FAILS_ALIKE("no parameters",
			   rm_alloc(rm, rm->client, new, NV01_MEMORY_DEVICELESS, NULL));
	EXPECT_FAILS_ALIKE("unmapped parameters",
			   rm_alloc(rm, rm->client, new, NV01_MEMORY_DEVICELESS, BAD_POINTER));

	/* None of that took the new handle, or lost the old. */
	EXPECT_OK(rm_alloc_deviceless(rm, new, PAGE, 0, 0));
	EXPECT_OK(rm_free(rm, taken));
	observe("a second free: %#x", rm_free(rm, taken));
	EXPECT_OK(rm_alloc_deviceless(rm, taken, PAGE, 0, 0));
}

TEST_F(client, the_driver_may_pick_an_objects_handle)
{
	NV_MEMORY_ALLOCATION_PARAMS params = { .size = PAGE };
	NVOS21_PARAMETERS args = {
		.hRoot = self->rm.client,
		.hObjectParent = self->rm.client,
		.hClass = NV01_MEMORY_DEVICELESS,
		.pAllocParms = &params,
	};

	ASSERT_OK(rm_escape(self->rm.ctl, NV_ESC_RM_ALLOC, &args, sizeof(args)));
	ASSERT_OK(args.status);
	ASSERT_NE(0, args.hObjectNew);
	EXPECT_EQ(self->rm.client, args.hRoot);
	EXPECT_EQ(self->rm.client, args.hObjectParent);
	EXPECT_NE(NV_OK, rm_alloc_deviceless(&self->rm, args.hObjectNew, PAGE, 0, 0));
	EXPECT_OK(rm_free(&self->rm, args.hObjectNew));
}

TEST_F(client, an_escape_may_come_wrapped)
{
	NVOS21_PARAMETERS args = { .hClass = NV01_ROOT };
	nv_ioctl_xfer_t wrapper = { NV_ESC_RM_ALLOC, sizeof(args), &args };
	struct rm rm = { .ctl = self->rm.ctl };

	ASSERT_OK(rm_escape(rm.ctl, NV_ESC_IOCTL_XFER_CMD, &wrapper, sizeof(wrapper)));
	ASSERT_OK(args.status);
	rm.client = args.hObjectNew;
	EXPECT_OK(rm_ping(&rm));

	wrapper.size = MIB;
	EXPECT_EQ(-EINVAL, rm_escape(rm.ctl, NV_ESC_IOCTL_XFER_CMD, &wrapper, sizeof(wrapper)));
}

FIXTURE(device) {
	struct rm rm;
};

FIXTURE_SETUP(device)
{
	start_device(_metadata, &self->rm);
}

FIXTURE_TEARDOWN(device)
{
	rm_close(&self->rm);
}

static int gpu_name(struct rm *rm, NV2080_CTRL_GPU_GET_NAME_STRING_PARAMS *name)
{
	return rm_control(rm, rm->subdevice, NV2080_CTRL_CMD_GPU_GET_NAME_STRING, name,
			  sizeof(*name));
}

TEST_F(device, a_nested_list_goes_in_and_comes_back)
{
	NV2080_CTRL_GR_INFO list[] = {
		{ NV2080_CTRL_GR_INFO_INDEX_SHADER_PIPE_SUB_COUNT, 0 },
		{ RM_NO_HANDLE, RM_NO_HANDLE },
	};
	NV2080_CTRL_GR_GET_INFO_PARAMS params = { .grInfoListSize = 1, .grInfoList = list };

	ASSERT_OK(rm_control(&self->rm, self->rm.subdevice, NV2080_CTRL_CMD_GR_GET_INFO, &params,
			     sizeof(params)));
	EXPECT_EQ(&list[0], params.grInfoList);
	EXPECT_GT(list[0].data, 0);
	EXPECT_EQ(RM_NO_HANDLE, list[1].data);
	observe("%u texture clusters", list[0].data);

	/* Times the size of an entry, this wraps around in 32 bits. */
	params.grInfoListSize = 0x20000001;
	EXPECT_FAILS_ALIKE("a huge list", rm_control(&self->rm, self->rm.subdevice,
						     NV2080_CTRL_CMD_GR_GET_INFO, &params,
						     sizeof(params)));
}

TEST_F(device, freeing_a_parent_frees_its_children)
{
	NV2080_CTRL_GPU_GET_NAME_STRING_PARAMS name = {};
	struct rm *rm = &self->rm;

	ASSERT_OK(gpu_name(rm, &name));
	observe("name %s", name.gpuNameString.ascii);
	ASSERT_OK(rm_free(rm, rm->device));
	EXPECT_FAILS_ALIKE("the subdevice afterwards", gpu_name(rm, &name));
	EXPECT_OK(rm_alloc_deviceless(rm, rm->subdevice, PAGE, 0, 0));
}

TEST_F(device, an_escape_needs_the_right_node)
{
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];
	struct rm swapped = self->rm;

	swapped.ctl = self->rm.gpu;
	swapped.gpu = self->rm.ctl;
	EXPECT_EQ(-EINVAL, rm_ping(&swapped));
	EXPECT_EQ(-EINVAL, rm_escape(self->rm.gpu, NV_ESC_CARD_INFO, cards, sizeof(cards)));
	EXPECT_EQ(-EINVAL, rm_pin(&swapped, rm_handle(&swapped), anon_map(PAGE), PAGE, 0));
}

TEST_HARNESS_MAIN
