// SPDX-License-Identifier: GPL-2.0
/* Where a guest differs from the host on purpose: refusals and scrubbed replies. */
#include <fcntl.h>
#include <sys/socket.h>

#include <linux/vm_sockets.h>

#include "lib/rm_harness.h"

#include "lib/peer.h"

#include <class/cl0071.h>
#include <class/cl5080.h>
#include <ctrl/ctrl0000/ctrl0000gpuacct.h>
#include <ctrl/ctrl2080/ctrl2080bus.h>

FIXTURE(guest) {
	struct rm rm;
	long refusals;
	long calls;
};

static void start_counting(FIXTURE_DATA(guest) * self)
{
	self->refusals = host_read("vm/refusals");
	self->calls = host_read("sim/ioctls");
}

/* As far as the host can be seen: it counted @count refusals, and the driver saw no call. */
static void expect_refusals(struct __test_metadata *_metadata, FIXTURE_DATA(guest) * self,
			    int count)
{
	if (self->refusals >= 0)
		EXPECT_EQ(count, host_read("vm/refusals") - self->refusals);
	EXPECT_EQ(self->calls, host_read("sim/ioctls"));
}

static void attach(struct __test_metadata *_metadata, FIXTURE_DATA(guest) * self)
{
	REQUIRE(rm_has_gpu(), "there is no GPU");
	ASSERT_OK(rm_attach(&self->rm));
	start_counting(self);
}

FIXTURE_SETUP(guest)
{
	REQUIRE_GUEST();
	start_client(_metadata, &self->rm);
	start_counting(self);
}

FIXTURE_TEARDOWN(guest)
{
	EXPECT_OK(rm_ping(&self->rm));
}

TEST_F(guest, is_refused_a_denied_control)
{
	static NV0000_CTRL_GPUACCT_GET_ACCOUNTING_PIDS_PARAMS pids;

	EXPECT_EQ(NV_ERR_NOT_SUPPORTED,
		  rm_control(&self->rm, self->rm.client,
			     NV0000_CTRL_CMD_GPUACCT_GET_ACCOUNTING_PIDS, &pids, sizeof(pids)));
	expect_refusals(_metadata, self, 1);
}

TEST_F(guest, is_refused_an_unknown_class)
{
	EXPECT_EQ(NV_ERR_INVALID_CLASS, rm_alloc(&self->rm, self->rm.client, 1, 0xfffe, NULL));
	expect_refusals(_metadata, self, 1);
}

TEST_F(guest, is_refused_unknown_and_denied_escapes)
{
	NVOS38_PARAMETERS registry = { .hClient = self->rm.client, .hObject = self->rm.client };
	nv_ioctl_export_to_dma_buf_fd_t export = { .fd = -1, .hClient = self->rm.client };
	int fd = self->rm.ctl;

	EXPECT_EQ(-EINVAL, rm_escape(fd, 0x7f, &registry, sizeof(registry)));
	EXPECT_EQ(NV_ERR_NOT_SUPPORTED,
		  rm_escape(fd, NV_ESC_RM_ACCESS_REGISTRY, &registry, sizeof(registry)) ?:
		  registry.status);
	EXPECT_EQ(-EINVAL, rm_escape(fd, NV_ESC_EXPORT_TO_DMABUF_FD, &export, sizeof(export)));
	expect_refusals(_metadata, self, 3);
}

TEST_F(guest, is_refused_a_client_that_is_not_its_own)
{
	struct rm stranger = self->rm;

	stranger.client = RM_NO_HANDLE;
	EXPECT_EQ(NV_ERR_INVALID_CLIENT, rm_ping(&stranger));
	EXPECT_EQ(NV_ERR_INVALID_CLIENT, rm_os_event(stranger.ctl, NV_ESC_ALLOC_OS_EVENT,
						     stranger.client));
	EXPECT_EQ(NV_ERR_INVALID_CLIENT, rm_dup(&self->rm, self->rm.client, 1, stranger.client, 1));
	expect_refusals(_metadata, self, 3);
}

/* With this flag the driver would read the parameters as a stream, past every check. */
TEST_F(guest, is_refused_serialised_parameters)
{
	NV0000_CTRL_GPU_GET_ATTACHED_IDS_PARAMS ids = {};
	NVOS54_PARAMETERS args = {
		.hClient = self->rm.client,
		.hObject = self->rm.client,
		.cmd = RM_PING,
		.flags = NVOS54_FLAGS_FINN_SERIALIZED,
		.params = &ids,
		.paramsSize = sizeof(ids),
	};

	EXPECT_NE(NV_OK, rm_escape(self->rm.ctl, NV_ESC_RM_CONTROL, &args, sizeof(args)) ?:
			 args.status);
	expect_refusals(_metadata, self, 1);
}

TEST_F(guest, is_refused_sharing_beyond_its_vm)
{
	static const NvU16 types[] = {
		RS_SHARE_TYPE_SMC_PARTITION, RS_SHARE_TYPE_GPU, RS_SHARE_TYPE_FM_CLIENT,
		RS_SHARE_TYPE_CLIENT,
	};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		EXPECT_NE(NV_OK, rm_share(&self->rm, self->rm.client, types[i], RM_NO_HANDLE));
	expect_refusals(_metadata, self, ARRAY_SIZE(types));
}

TEST_F(guest, is_refused_classes_that_trust_their_caller)
{
	NV_OS_DESC_MEMORY_ALLOCATION_PARAMS memory = { .descriptor = &memory, .limit = PAGE - 1 };
	NV0005_ALLOC_PARAMETERS event = {
		.hParentClient = self->rm.client,
		.hClass = NV01_EVENT_KERNEL_CALLBACK_EX,
	};
	struct rm *rm = &self->rm;

	EXPECT_NE(NV_OK, rm_alloc(rm, rm->client, 1, NV01_MEMORY_SYSTEM_OS_DESCRIPTOR, &memory));
	EXPECT_NE(NV_OK, rm_alloc(rm, rm->client, 1, NV01_EVENT_KERNEL_CALLBACK_EX, &event));
	EXPECT_NE(NV_OK, rm_alloc(rm, rm->client, 1, NV01_EVENT, &event));
	EXPECT_NE(NV_OK, rm_alloc(rm, rm->client, 1, NV50_DEFERRED_API_CLASS, NULL));
	expect_refusals(_metadata, self, 4);
}

TEST_F(guest, is_refused_the_uvm_calls_that_read_the_worker)
{
	UVM_TOOLS_READ_PROCESS_MEMORY_PARAMS params = { .buffer = (uintptr_t)&params, .size = 8 };
	int uvm = uvm_open();

	ASSERT_GE(uvm, 0);
	start_counting(self);
	EXPECT_NE(NV_OK, uvm_call(uvm, UVM_TOOLS_READ_PROCESS_MEMORY, &params));
	expect_refusals(_metadata, self, 1);
}

TEST_F(guest, cannot_give_the_gpu_the_workers_memory)
{
	int uvm = open("/dev/nvidia-uvm", O_RDWR), second = open("/dev/nvidia-uvm", O_RDWR);
	UVM_INITIALIZE_PARAMS init = { .flags = 0 };
	UVM_MM_INITIALIZE_PARAMS mm = { .uvmFd = uvm };
	UVM_PAGEABLE_MEM_ACCESS_PARAMS pageable = { .pageableMemAccess = true };

	ASSERT_OK(uvm_call(uvm, UVM_INITIALIZE, &init));
	EXPECT_EQ(NV_WARN_NOTHING_TO_DO, uvm_call(second, UVM_MM_INITIALIZE, &mm));
	EXPECT_EQ(uvm, mm.uvmFd);
	ASSERT_OK(uvm_call(uvm, UVM_PAGEABLE_MEM_ACCESS, &pageable));
	EXPECT_FALSE(pageable.pageableMemAccess);
}

TEST_F(guest, cannot_set_the_hosts_memory_block_size)
{
	for (NvU64 size = 128 * MIB; size <= 256 * MIB; size *= 2)
		EXPECT_OK(rm_escape(self->rm.ctl, NV_ESC_SYS_PARAMS, &size, sizeof(size)));
	expect_refusals(_metadata, self, 0);
}

TEST_F(guest, is_refused_privileged_firmware_controls)
{
	char params[RM_FIRMWARE_SIZE] = {};

	attach(_metadata, self);
	EXPECT_EQ(NV_ERR_NOT_SUPPORTED, rm_control(&self->rm, self->rm.subdevice,
						   RM_FIRMWARE | 0x4000, params, sizeof(params)));
	expect_refusals(_metadata, self, 1);
}

/* Such a process could otherwise name any page of the guest's RAM for the GPU to write. */
TEST_F(guest, lets_no_ordinary_process_speak_to_the_broker)
{
	struct sockaddr_vm broker = {
		.svm_family = AF_VSOCK,
		.svm_cid = VMADDR_CID_HOST,
		.svm_port = read_field("/sys/module/nvidia_shim/parameters/broker_port", ""),
	};
	struct peer peer = { socket(AF_VSOCK, SOCK_STREAM, 0), .payload = malloc(NVB_MAX_PAYLOAD) };
	struct nvb_hello hello = peer_hello();

	REQUIRE_VM();
	if (connect(peer.fd, (struct sockaddr *)&broker, sizeof(broker)))
		ASSERT_EQ(ECONNRESET, errno);
	EXPECT_EQ(-ECONNRESET, peer_greet(&peer, &hello));
}

TEST_F(guest, learns_no_address_of_a_gpu)
{
	NV2080_CTRL_BUS_GET_PCI_BAR_INFO_PARAMS bars = {};
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];

	attach(_metadata, self);
	for (int i = rm_cards(cards) - 1; i >= 0; i--) {
		EXPECT_EQ(0, cards[i].reg_address);
		EXPECT_EQ(0, cards[i].fb_address);
		EXPECT_NE(0, cards[i].fb_size);
	}
	ASSERT_OK(rm_control(&self->rm, self->rm.subdevice, NV2080_CTRL_CMD_BUS_GET_PCI_BAR_INFO,
			     &bars, sizeof(bars)));
	for (int i = 0; i < NV2080_CTRL_BUS_MAX_PCI_BARS; i++)
		EXPECT_EQ(0, bars.pciBarInfo[i].barOffset);
}

TEST_F(guest, learns_no_address_of_its_memory)
{
	NVOS32_PARAMETERS args = {
		.function = NVOS32_FUNCTION_ALLOC_SIZE,
		.data.AllocSize = { .owner = 1, .size = 2 * MIB },
	};
	struct buffer buffer = { &self->rm, BUFFER_VIDEO, 2 * MIB };
	struct view one, two;

	/* The first allocation may truly be at 0. */
	attach(_metadata, self);
	ASSERT_OK(buffer_alloc(&buffer));
	args.hRoot = self->rm.client;
	args.hObjectParent = self->rm.device;
	ASSERT_OK(rm_escape(self->rm.ctl, NV_ESC_RM_VID_HEAP_CONTROL, &args, sizeof(args)));
	ASSERT_OK(args.status);
	EXPECT_EQ(0, args.data.AllocSize.offset);
	EXPECT_EQ(NULL, args.data.AllocSize.address);

	/* Natively both tokens are the memory's physical address. */
	buffer.kind = BUFFER_DEVICELESS;
	ASSERT_OK(buffer_alloc(&buffer));
	ASSERT_OK(view_open(&buffer, &one));
	ASSERT_OK(view_open(&buffer, &two));
	EXPECT_NE(one.token, two.token);
}

TEST_HARNESS_MAIN
