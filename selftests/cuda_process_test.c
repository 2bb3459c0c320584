// SPDX-License-Identifier: GPL-2.0
/*
 * NVIDIA's libcuda in several processes: side by side, killed, sharing memory,
 * and as nvidia-smi lists them. libcuda does not survive fork(), so each test
 * forks first.
 */
#include <sched.h>
#include <signal.h>
#include <sys/mount.h>
#include <sys/socket.h>

#include "lib/cuda_harness.h"

#define PROCESSES	4
#define SHARED_SIZE	(2 * MIB)

struct peer {
	pid_t pid;
	int socket;
};

/* Runs @body in a child that has a context. Its assertions count for the test. */
static struct peer start_peer(struct __test_metadata *_metadata,
			      void (*body)(struct __test_metadata *, int socket))
{
	int pair[2];
	void *ctx;
	pid_t pid;

	REQUIRE_CUDA_GPU();
	ASSERT_EQ(0, socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair));
	pid = fork();
	ASSERT_GE(pid, 0);
	if (!pid) {
		close(pair[0]);
		start_context(_metadata, &ctx, 0);
		body(_metadata, pair[1]);
		_exit(_metadata->exit_code);
	}
	close(pair[1]);
	return (struct peer){ pid, pair[0] };
}

static void copy_when_told(struct __test_metadata *_metadata, int socket)
{
	ASSERT_TRUE(tell(socket));
	ASSERT_TRUE(hear(socket));
	for (int i = 0; i < 8; i++)
		ASSERT_TRUE(context_works(MIB, getpid() * 8 + i));
}

static void copy_for_ever(struct __test_metadata *_metadata, int socket)
{
	const size_t size = 16 * MIB;
	uint64_t memory;
	void *pinned;

	ASSERT_CUDA(cu.mem_alloc(&memory, size));
	ASSERT_CUDA(cu.host_alloc(&pinned, size, 0));
	for (;;) {
		/* It speaks with copies queued, and never lets the queue run dry for long. */
		for (int i = 0; i < 8; i++) {
			ASSERT_CUDA(cu.to_device_async(memory, pinned, size, NULL));
			ASSERT_CUDA(cu.to_host_async(pinned, memory, size, NULL));
		}
		ASSERT_TRUE(tell(socket));
		ASSERT_CUDA(cu.ctx_synchronize());
	}
}

TEST(four_processes_copy_at_once)
{
	struct peer peers[PROCESSES];

	for (int i = 0; i < PROCESSES; i++)
		peers[i] = start_peer(_metadata, copy_when_told);
	for (int i = 0; i < PROCESSES; i++)
		ASSERT_TRUE(hear(peers[i].socket));
	for (int i = 0; i < PROCESSES; i++)
		ASSERT_TRUE(tell(peers[i].socket));
	for (int i = 0; i < PROCESSES; i++)
		EXPECT_EQ(0, reap(peers[i].pid));
}

TEST(a_process_killed_in_a_copy_harms_no_other_and_leaves_nothing)
{
	struct peer survivor = start_peer(_metadata, copy_when_told), victim;

	ASSERT_TRUE(hear(survivor.socket));
	victim = start_peer(_metadata, copy_for_ever);
	ASSERT_TRUE(hear(victim.socket));
	ASSERT_TRUE(tell(survivor.socket));
	kill(victim.pid, SIGKILL);
	EXPECT_EQ(128 + SIGKILL, reap(victim.pid));
	EXPECT_EQ(0, reap(survivor.pid));

	if (host_has_sim()) {
		EXPECT_TRUE(eventually(host_read("sim/objects") == 0));
		EXPECT_TRUE(eventually(host_read("sim/pinned_pages") == 0));
	}
}

/* Expects pattern 1 in the peer's memory, and leaves pattern 2 there. */
static void answer_in_memory(struct __test_metadata *_metadata, uint64_t memory)
{
	void *buffer = anon_map(SHARED_SIZE);

	ASSERT_CUDA(cu.to_host(buffer, memory, SHARED_SIZE));
	EXPECT_TRUE(pattern_holds(buffer, SHARED_SIZE, 1));
	EXPECT_TRUE(round_trip(memory, buffer, buffer, SHARED_SIZE, 2));
}

static void ask_in_memory(struct __test_metadata *_metadata, uint64_t memory)
{
	void *buffer = anon_map(SHARED_SIZE);

	ASSERT_TRUE(round_trip(memory, buffer, buffer, SHARED_SIZE, 1));
}

static void expect_answer(struct __test_metadata *_metadata, struct peer peer, uint64_t memory)
{
	void *buffer = anon_map(SHARED_SIZE);

	ASSERT_EQ(0, reap(peer.pid));
	ASSERT_CUDA(cu.to_host(buffer, memory, SHARED_SIZE));
	EXPECT_TRUE(pattern_holds(buffer, SHARED_SIZE, 2));
}

static void open_ipc_handle(struct __test_metadata *_metadata, int socket)
{
	struct cu_ipc_handle handle;
	uint64_t memory;

	ASSERT_EQ(sizeof(handle), recv(socket, &handle, sizeof(handle), MSG_WAITALL));
	ASSERT_CUDA(cu.ipc_open(&memory, handle, CU_IPC_LAZY_PEER_ACCESS));
	answer_in_memory(_metadata, memory);
	ASSERT_CUDA(cu.ipc_close(memory));
}

TEST(two_processes_share_memory_by_an_ipc_handle)
{
	struct peer peer = start_peer(_metadata, open_ipc_handle);
	struct cu_ipc_handle handle;
	uint64_t memory;
	void *ctx;

	start_context(_metadata, &ctx, 0);
	ASSERT_CUDA(cu.mem_alloc(&memory, SHARED_SIZE));
	ask_in_memory(_metadata, memory);
	ASSERT_CUDA(cu.ipc_get(&handle, memory));
	ASSERT_EQ(sizeof(handle), send(peer.socket, &handle, sizeof(handle), 0));
	expect_answer(_metadata, peer, memory);
}

static uint64_t map_allocation(struct __test_metadata *_metadata, uint64_t handle)
{
	const struct cu_access access = { { CU_MEM_LOCATION_DEVICE }, CU_MEM_ACCESS_READWRITE };
	uint64_t memory;

	ASSERT_CUDA(cu.address_reserve(&memory, SHARED_SIZE, 0, 0, 0));
	ASSERT_CUDA(cu.mem_map(memory, SHARED_SIZE, 0, handle, 0));
	ASSERT_CUDA(cu.mem_set_access(memory, SHARED_SIZE, &access, 1));
	return memory;
}

static void import_descriptor(struct __test_metadata *_metadata, int socket)
{
	int fd = receive_fd(socket);
	uint64_t handle;

	ASSERT_GE(fd, 0);
	ASSERT_CUDA(cu.mem_import(&handle, fd, CU_MEM_HANDLE_POSIX_FD));
	answer_in_memory(_metadata, map_allocation(_metadata, handle));
}

TEST(two_processes_share_memory_by_a_descriptor)
{
	const struct cu_allocation_prop prop = {
		.type = CU_MEM_ALLOCATION_PINNED,
		.handle_types = CU_MEM_HANDLE_POSIX_FD,
		.location.type = CU_MEM_LOCATION_DEVICE,
	};
	struct peer peer = start_peer(_metadata, import_descriptor);
	uint64_t handle, memory;
	void *ctx;
	int fd;

	start_context(_metadata, &ctx, 0);
	ASSERT_CUDA(cu.mem_create(&handle, SHARED_SIZE, &prop, 0));
	memory = map_allocation(_metadata, handle);
	ask_in_memory(_metadata, memory);
	ASSERT_CUDA(cu.mem_export(&fd, handle, CU_MEM_HANDLE_POSIX_FD, 0));
	ASSERT_TRUE(send_fd(peer.socket, fd));
	expect_answer(_metadata, peer, memory);
}

/* How many compute processes nvidia-smi lists, or -1 if @pid is not among them. */
static int listed_with(pid_t pid)
{
	FILE *smi = popen("nvidia-smi --query-compute-apps=pid --format=csv,noheader", "re");
	bool found = false;
	char line[128];
	int count = 0;

	if (!smi)
		return -1;
	for (; fgets(line, sizeof(line), smi); count++)
		found |= atoi(line) == pid;
	return !pclose(smi) && found ? count : -1;
}

/* The first process of a pid namespace: it must see itself, as 1, and no other. */
static int list_as_init(void)
{
	void *ctx;

	if (mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) ||
	    mount("proc", "/proc", "proc", 0, NULL) || cuda_start() || cuda_context(&ctx, 0, 0))
		return 2;
	return listed_with(1) != 1;
}

static int list_in_a_namespace(void)
{
	return unshare(CLONE_NEWPID | CLONE_NEWNS) ? 2 : reap(spawn(list_as_init()));
}

TEST(nvidia_smi_lists_processes_by_the_callers_pids)
{
	struct peer peer = start_peer(_metadata, copy_when_told);
	int listed;

	ASSERT_TRUE(hear(peer.socket));
	listed = listed_with(peer.pid);
	EXPECT_GE(listed, 1);
	if (in_guest())
		EXPECT_EQ(1, listed);
	if (!geteuid())
		EXPECT_EQ(0, reap(spawn(list_in_a_namespace())));
	ASSERT_TRUE(tell(peer.socket));
	EXPECT_EQ(0, reap(peer.pid));
}

TEST_HARNESS_MAIN
