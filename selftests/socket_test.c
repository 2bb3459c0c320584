// SPDX-License-Identifier: GPL-2.0
/*
 * The broker as Firecracker and Cloud Hypervisor meet it: a Unix socket that
 * carries the wire protocol, and window files to map. It runs on the host.
 */
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include "lib/rm_harness.h"

#include "lib/peer.h"

#define RAM_SIZE	(16 * MIB)
#define WINDOW_SIZE	(64 * MIB)

/* The broker uses a guest's pointer only to see whether there is a buffer. */
#define PRESENT		((void *)1)

FIXTURE(socket) {
	struct peer_vm vm;
	struct peer_vm other;
	struct peer peer;
	__u32 file;
	NvHandle client;
};

FIXTURE_SETUP(socket)
{
	REQUIRE(!access(PEER_VMS, W_OK), "needs root, on a host with nvbroker loaded");
	ASSERT_TRUE(peer_vm_define(&self->vm, "a"));
	EXPECT_TRUE(peer_vm_set(&self->vm, "window_size", "64M"));
	EXPECT_TRUE(peer_vm_set(&self->vm, "enable", "1"));
	EXPECT_EQ(0, peer_connect(&self->peer, &self->vm));
	if (_metadata->exit_code)
		peer_vm_remove(&self->vm);
}

FIXTURE_TEARDOWN_PARENT(socket)
{
	peer_vm_remove(&self->vm);
	peer_vm_remove(&self->other);
	EXPECT_NE(0, access(self->vm.socket, F_OK));
	EXPECT_TRUE(nothing_is_held());
}

static int new_client(struct peer *peer, __u32 file, NvHandle *client)
{
	NVOS21_PARAMETERS args = { .hClass = NV01_ROOT };
	int status = peer_escape(peer, file, NV_ESC_RM_ALLOC, sizeof(args), &args, sizeof(args));

	*client = args.hObjectNew;
	return status ?: args.status;
}

static void log_in(struct __test_metadata *_metadata, FIXTURE_DATA(socket) * self,
		   struct nvb_hello hello)
{
	ASSERT_EQ(0, peer_greet(&self->peer, &hello));
	ASSERT_EQ(0, peer_start(&self->peer));
	ASSERT_EQ(0, peer_open(&self->peer, NVB_MINOR_CTL, &self->file));
	ASSERT_OK(new_client(&self->peer, self->file, &self->client));
}

struct version_call {
	NVOS54_PARAMETERS args;
	NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS params;
	char strings[3][256];
};

static struct version_call version_call(NvHandle client)
{
	return (struct version_call){
		.args = {
			.hClient = client,
			.hObject = client,
			.cmd = NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION,
			.params = PRESENT,
			.paramsSize = sizeof(NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS),
		},
		.params = { 256, PRESENT, PRESENT, PRESENT },
	};
}

static int ask_version(struct peer *peer, __u32 file, struct version_call *call, size_t size)
{
	return peer_escape(peer, file, NV_ESC_RM_CONTROL, sizeof(call->args), call, size) ?:
	       call->args.status;
}

static int ping(struct peer *peer, __u32 file, NvHandle client)
{
	struct version_call call = version_call(client);

	return ask_version(peer, file, &call, sizeof(call));
}

static const char *native_version(struct __test_metadata *_metadata)
{
	static nv_ioctl_rm_api_version_t version = { .cmd = NV_RM_API_VERSION_CMD_QUERY };

	ASSERT_OK(rm_escape(rm_open_ctl(), NV_ESC_CHECK_VERSION_STR, &version, sizeof(version)));
	return version.versionString;
}

TEST_F(socket, welcomes_its_vm)
{
	struct nvb_welcome *welcome = (void *)self->peer.payload;
	nv_ioctl_card_info_t cards[RM_MAX_GPUS];
	struct nvb_hello hello = peer_hello();

	/* A newer guest settles for what the host has. */
	hello.max_version += 5;
	ASSERT_EQ(0, peer_greet(&self->peer, &hello));
	EXPECT_EQ(NVB_PROTOCOL_MAGIC, welcome->magic);
	EXPECT_EQ(NVB_PROTOCOL_VERSION, welcome->version);
	EXPECT_EQ(peer_vm_get(&self->vm, "id"), welcome->vm_id);
	EXPECT_EQ(0, welcome->windows);
	EXPECT_EQ(rm_cards(cards), welcome->nr_gpus);
	EXPECT_STREQ(native_version(_metadata), welcome->driver_version);
	EXPECT_GT(welcome->profile_size, 0);
	EXPECT_EQ(welcome->size + welcome->nr_gpus * welcome->gpu_size + welcome->profile_size,
		  self->peer.reply.size);
}

TEST_F(socket, carries_calls_to_the_driver)
{
	struct version_call call;

	log_in(_metadata, self, peer_hello());
	EXPECT_EQ(0xc1d00001, self->client);
	call = version_call(self->client);
	ASSERT_OK(ask_version(&self->peer, self->file, &call, sizeof(call)));
	EXPECT_STREQ(native_version(_metadata), call.strings[0]);
	EXPECT_EQ(PRESENT, call.args.params);
	EXPECT_EQ(PRESENT, call.params.pTitleBuffer);
	EXPECT_EQ(1, peer_vm_get(&self->vm, "clients"));
}

TEST_F(socket, frees_all_when_its_client_hangs_up)
{
	struct nvb_header unfinished = { NVB_MSG_START, .size = sizeof(struct nvb_start) };

	log_in(_metadata, self, peer_hello());
	ASSERT_EQ(0, peer_send(&self->peer, &unfinished, NULL));
	close(self->peer.fd);
	EXPECT_TRUE(eventually(peer_vm_get(&self->vm, "connections") == 0));
	EXPECT_TRUE(eventually(peer_vm_get(&self->vm, "clients") == 0));
	EXPECT_TRUE(eventually(peer_vm_get(&self->vm, "processes") == 0));

	ASSERT_EQ(0, peer_connect(&self->peer, &self->vm));
	log_in(_metadata, self, peer_hello());
}

TEST_F(socket, answers_out_of_order)
{
	struct {
		NVOS54_PARAMETERS args;
		NV0000_CTRL_GPU_GET_PROBED_IDS_PARAMS ids;
	} call = { .args = { .cmd = RM_SLOW, .params = PRESENT, .paramsSize = sizeof(call.ids) } };
	struct nvb_header slow = {
		.type = NVB_MSG_IOCTL,
		.size = sizeof(call),
		.arg = NVB_IOCTL_ARG(NV_ESC_RM_CONTROL, sizeof(call.args)),
	};

	if (!host_has_sim())
		SKIP(return, "needs the simulated driver's controls");
	log_in(_metadata, self, peer_hello());
	call.args.hClient = self->client;
	call.args.hObject = self->client;
	slow.process = self->peer.process;
	slow.target = self->file;

	ASSERT_TRUE(host_write("sim/hold_control", "%u", RM_SLOW));
	EXPECT_EQ(0, peer_send(&self->peer, &slow, &call));
	EXPECT_OK(ping(&self->peer, self->file, self->client));
	ASSERT_TRUE(host_write("sim/hold_control", "0"));
	ASSERT_EQ(0, peer_receive(&self->peer));
	EXPECT_EQ(slow.id, self->peer.reply.id);
}

static void expect_turned_away(struct __test_metadata *_metadata, FIXTURE_DATA(socket) * self,
			       struct nvb_hello hello, const char *word)
{
	ASSERT_EQ(0, peer_connect(&self->peer, &self->vm));
	EXPECT_LT(peer_greet(&self->peer, &hello), 0);
	EXPECT_NE(NULL, strstr(self->peer.payload, word))
		TH_LOG("the reason given: %s", self->peer.payload);
	EXPECT_EQ(-ECONNRESET, peer_start(&self->peer));
	close(self->peer.fd);
}

TEST_F(socket, turns_a_wrong_greeting_away_and_says_why)
{
	struct nvb_hello hello = peer_hello();

	EXPECT_LT(peer_start(&self->peer), 0);
	close(self->peer.fd);

	hello.magic++;
	expect_turned_away(_metadata, self, hello, "");
	hello = peer_hello();
	hello.min_version = hello.max_version = NVB_PROTOCOL_VERSION + 1;
	expect_turned_away(_metadata, self, hello, "version");
	hello = peer_hello();
	hello.vm_id = peer_vm_get(&self->vm, "id") + 1;
	expect_turned_away(_metadata, self, hello, "client_id");
}

TEST_F(socket, hangs_up_on_a_malformed_header)
{
	static const struct nvb_header malformed[] = {
		{ 0 },
		{ NVB_MSG_REQUEST_END },
		{ NVB_MSG_EVENT },
		{ NVB_MSG_END, .flags = NVB_FLAG_REPLY },
		{ NVB_MSG_END, .result = -1 },
		{ NVB_MSG_END, .arg = 1 },
		{ NVB_MSG_IOCTL, .process = 1, .size = NVB_MAX_PAYLOAD + 8 },
		{ NVB_MSG_IOCTL, .process = 1, .size = -8 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(malformed); i++) {
		log_in(_metadata, self, peer_hello());
		EXPECT_EQ(-ECONNRESET, peer_call(&self->peer, malformed[i], NULL))
			TH_LOG("header %zu", i);
		close(self->peer.fd);
		ASSERT_EQ(0, peer_connect(&self->peer, &self->vm));
	}
}

TEST_F(socket, refuses_a_payload_that_does_not_match_its_call)
{
	struct version_call call[2];
	long calls;

	log_in(_metadata, self, peer_hello());
	calls = host_read("sim/ioctls");
	for (size_t size = 0; size < sizeof(call); size += 8) {
		call[0] = version_call(self->client);
		if (size != sizeof(*call))
			ASSERT_NE(NV_OK, ask_version(&self->peer, self->file, call, size))
				TH_LOG("%zu bytes", size);
	}
	EXPECT_EQ(calls, host_read("sim/ioctls"));
	EXPECT_OK(ping(&self->peer, self->file, self->client));
}

TEST_F(socket, of_another_vm_reaches_nothing_of_this_one)
{
	struct nvb_hello hello = peer_hello();
	struct peer stranger;
	__u32 file;

	log_in(_metadata, self, peer_hello());
	ASSERT_TRUE(peer_vm_define(&self->other, "b"));
	ASSERT_TRUE(peer_vm_set(&self->other, "enable", "1"));
	ASSERT_EQ(0, peer_connect(&stranger, &self->other));
	ASSERT_EQ(0, peer_greet(&stranger, &hello));

	stranger.process = self->peer.process;
	EXPECT_LT(ping(&stranger, self->file, self->client), 0);
	ASSERT_EQ(0, peer_start(&stranger));
	EXPECT_EQ(-EBADF, ping(&stranger, self->file, self->client));
	ASSERT_EQ(0, peer_open(&stranger, NVB_MINOR_CTL, &file));
	EXPECT_EQ(NV_ERR_INVALID_CLIENT, ping(&stranger, file, self->client));
	EXPECT_EQ(-ENODEV, peer_open(&stranger, 200, &file));
	EXPECT_OK(ping(&self->peer, self->file, self->client));
}

static char *map_window(struct __test_metadata *_metadata, struct peer_vm *vm, const char *file)
{
	int fd = peer_vm_open_window(vm, file);
	char *window;

	ASSERT_GE(fd, 0);
	EXPECT_EQ(WINDOW_SIZE, lseek(fd, 0, SEEK_END));
	EXPECT_EQ(0, fsync(fd));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, WINDOW_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE, fd, 0));
	window = mmap(NULL, WINDOW_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	ASSERT_NE(MAP_FAILED, window);
	close(fd);
	return window;
}

/* Shows the window's key, as a guest's kernel does. Returns the window. */
static char *log_in_with_window(struct __test_metadata *_metadata, FIXTURE_DATA(socket) * self)
{
	char *window = map_window(_metadata, &self->vm, "memory_window");
	struct nvb_hello hello = peer_hello();

	hello.windows = 1 << NVB_WINDOW_MEMORY;
	memcpy(hello.key, ((struct nvb_window_header *)window)->key, sizeof(hello.key));
	log_in(_metadata, self, hello);
	return window;
}

static int pin_page(struct peer *peer, __u64 page)
{
	struct nvb_header pages = { NVB_MSG_PIN_PAGES, .size = sizeof(page) };
	int result = peer_call(peer, (struct nvb_header){ NVB_MSG_PIN, .arg = 1 }, NULL);

	pages.target = peer->reply.target;
	return result ?: peer_call(peer, pages, &page);
}

TEST_F(socket, pins_only_pages_of_the_vms_ram)
{
	int ram = memfd_create("ram", 0);
	char path[64];

	log_in_with_window(_metadata, self);
	EXPECT_LT(pin_page(&self->peer, 0), 0);

	ASSERT_EQ(0, ftruncate(ram, RAM_SIZE));
	snprintf(path, sizeof(path), "/proc/%d/fd/%d", getpid(), ram);
	ASSERT_TRUE(peer_vm_set(&self->vm, "ram", path));
	ASSERT_EQ(0, peer_call(&self->peer, (struct nvb_header){ NVB_MSG_RAM }, NULL));
	EXPECT_EQ(RAM_SIZE, self->peer.reply.arg);

	EXPECT_EQ(0, pin_page(&self->peer, RAM_SIZE / PAGE - 1));
	EXPECT_LT(pin_page(&self->peer, RAM_SIZE / PAGE), 0);
	EXPECT_LT(pin_page(&self->peer, 1ULL << 32), 0);
	EXPECT_LT(pin_page(&self->peer, 1ULL << 52), 0);
	EXPECT_LT(pin_page(&self->peer, -1), 0);
	EXPECT_LT(peer_call(&self->peer, (struct nvb_header){ NVB_MSG_PIN, .arg = -1 }, NULL), 0);
	EXPECT_OK(ping(&self->peer, self->file, self->client));

	/* Whoever cannot see the windows is not the guest's kernel. */
	ASSERT_EQ(0, peer_connect(&self->peer, &self->vm));
	log_in(_metadata, self, peer_hello());
	EXPECT_EQ(-EPERM, pin_page(&self->peer, 0));
}

TEST_F(socket, comes_with_windows_that_any_vmm_can_map)
{
	static const char * const files[] = { "memory_window", "io_window" };

	for (int kind = 0; kind < NVB_WINDOW_COUNT; kind++) {
		char *window = map_window(_metadata, &self->vm, files[kind]);
		struct nvb_window_header *header = (void *)window;

		EXPECT_EQ(NVB_WINDOW_MAGIC, header->magic);
		EXPECT_EQ(kind, header->kind);
		EXPECT_EQ(peer_vm_get(&self->vm, "id"), header->vm_id);
		EXPECT_EQ(WINDOW_SIZE, header->size);

		/* A failed fault would stop a VM. */
		EXPECT_EQ(0, signal_on_write(window + WINDOW_SIZE - PAGE));
	}
}

static long module_users(void)
{
	return read_field("/sys/module/nvbroker/refcnt", "");
}

TEST_F(socket, leaves_scratch_pages_in_a_window_when_the_vm_is_removed)
{
	char *window = log_in_with_window(_metadata, self), *at;
	struct nvb_mmap map = { .range = { UVM_TEST_BASE, MIB } };
	UVM_INITIALIZE_PARAMS init = {};
	struct nvb_header request = { NVB_MSG_MMAP, .size = sizeof(map) };
	long users;

	ASSERT_EQ(0, peer_open(&self->peer, NVB_MINOR_UVM, &request.target));
	ASSERT_EQ(0, peer_escape(&self->peer, request.target, UVM_INITIALIZE, 0, &init,
				 sizeof(init)));
	request.process = self->peer.process;
	ASSERT_EQ(0, peer_call(&self->peer, request, &map));
	at = window + self->peer.reply.arg;
	pattern_fill(at, MIB, 1);
	ASSERT_TRUE(pattern_holds(at, MIB, 1));

	ASSERT_TRUE(peer_vm_remove(&self->vm));
	EXPECT_FALSE(pattern_lingers(at, MIB, 1));
	EXPECT_EQ(0, signal_on_write(at));
	EXPECT_EQ(-ECONNRESET, ping(&self->peer, self->file, self->client));

	sleep_ms(QUIET_MS);
	users = module_users();
	EXPECT_GT(users, 0);
	ASSERT_EQ(0, munmap(window, WINDOW_SIZE));
	EXPECT_TRUE(eventually(module_users() < users));
}

TEST_HARNESS_MAIN
