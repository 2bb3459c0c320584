// SPDX-License-Identifier: GPL-2.0
/* The files by which NVIDIA's user space and container tools find the driver in a guest. */
#include <glob.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "lib/rm_harness.h"

#define NVIDIA_MAJOR 195

FIXTURE(nodes) {
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];
	int count;
	char text[8192];
};

FIXTURE_SETUP(nodes)
{
	REQUIRE_GUEST();
	self->count = rm_cards(self->cards);
	ASSERT_GE(self->count, 0);
}

FIXTURE_TEARDOWN(nodes)
{
}

static void expect_node(struct __test_metadata *_metadata, const char *path, dev_t number)
{
	struct stat node;

	ASSERT_EQ(0, stat(path, &node));
	EXPECT_EQ(S_IFCHR | 0666, node.st_mode);
	EXPECT_EQ(number, node.st_rdev);
}

static size_t count_matches(const char *pattern)
{
	glob_t found = {};

	glob(pattern, 0, NULL, &found);
	return found.gl_pathc;
}

static int listed_major(const char *name)
{
	FILE *devices = fopen("/proc/devices", "r");
	char line[128], listed[64];
	int major;

	while (devices && fgets(line, sizeof(line), devices))
		if (sscanf(line, "%d %63s", &major, listed) == 2 && !strcmp(listed, name))
			return major;
	return -1;
}

TEST_F(nodes, exist_for_each_gpu_and_no_other)
{
	char path[32];

	expect_node(_metadata, "/dev/nvidiactl", makedev(NVIDIA_MAJOR, 255));
	for (int i = 0; i < self->count; i++) {
		snprintf(path, sizeof(path), "/dev/nvidia%u", self->cards[i].minor_number);
		expect_node(_metadata, path, makedev(NVIDIA_MAJOR, self->cards[i].minor_number));
	}
	EXPECT_EQ(self->count, count_matches("/dev/nvidia[0-9]*"));
}

TEST_F(nodes, include_uvm_on_its_listed_major)
{
	ASSERT_GT(listed_major("nvidia-uvm"), 0);
	expect_node(_metadata, "/dev/nvidia-uvm", makedev(listed_major("nvidia-uvm"), 0));
}

TEST_F(nodes, made_by_hand_for_another_gpu_do_not_open)
{
	REQUIRE(!geteuid(), "needs root");
	ASSERT_EQ(0, mknod("/dev/nvidia200", S_IFCHR | 0600, makedev(NVIDIA_MAJOR, 200)));
	EXPECT_EQ(-ENODEV, rm_open_gpu(200));
	unlink("/dev/nvidia200");
}

TEST_F(nodes, are_left_alone_by_user_space)
{
	EXPECT_EQ(0, read_field("/proc/driver/nvidia/params", "ModifyDeviceFiles:"));
	EXPECT_EQ(0666, read_field("/proc/driver/nvidia/params", "DeviceFileMode:"));
}

TEST_F(nodes, come_with_the_hosts_version_in_proc)
{
	nv_ioctl_rm_api_version_t version = { .cmd = NV_RM_API_VERSION_CMD_QUERY };

	ASSERT_OK(rm_escape(rm_open_ctl(), NV_ESC_CHECK_VERSION_STR, &version, sizeof(version)));
	ASSERT_TRUE(read_text("/proc/driver/nvidia/version", self->text, sizeof(self->text)));
	EXPECT_EQ(0, strncmp(self->text, "NVRM version: ", 14));
	EXPECT_NE(NULL, strstr(self->text, version.versionString));
}

TEST_F(nodes, come_with_each_gpus_description_in_proc)
{
	char path[128];

	for (int i = 0; i < self->count; i++) {
		const nv_pci_info_t *pci = &self->cards[i].pci_info;

		snprintf(path, sizeof(path), "/proc/driver/nvidia/gpus/%04x:%02x:%02x.%x/%s",
			 pci->domain, pci->bus, pci->slot, pci->function, "information");
		ASSERT_TRUE(read_text(path, self->text, sizeof(self->text)));
		EXPECT_NE(NULL, strstr(self->text, "GPU UUID:"));
		EXPECT_EQ(self->cards[i].minor_number, read_field(path, "Device Minor:"));
	}
	EXPECT_EQ(self->count, count_matches("/proc/driver/nvidia/gpus/*"));
}

TEST_HARNESS_MAIN
