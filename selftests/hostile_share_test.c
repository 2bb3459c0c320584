// SPDX-License-Identifier: GPL-2.0
/*
 * A VM that floods the broker, for more than its share of the host's log and CPU
 * time. Each test has a VM of its own, whose rations are full. They compare
 * counts and charged times, so a slow machine cannot fail them.
 */
#include <fcntl.h>
#include <glob.h>
#include <pthread.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "lib/stage_harness.h"

#include <ctrl/ctrl0000/ctrl0000client.h>

#include "lib/visit.h"

#define LOG_RATE	"/sys/module/nvbroker/parameters/log_rate"
#define BURST_LINES	500
#define NO_OBJECT	0x7e000001

#define CGROUPS		"/run/selftest-cgroups"
#define FLOODERS	32
#define FLOOD_SIZE	(256 * KIB)
#define HOG_MS		400

static bool write_file(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	bool written = write(fd, value, strlen(value)) == strlen(value);

	return !close(fd) && written;
}

FIXTURE(log) {
	struct rogue_vm vm;
	struct visit visits[3];
	char rate[16];
	int kmsg;
	long start, lines;
};

FIXTURE_VARIANT(log) {};
FIXTURE_VARIANT_ADD(log, socket) {};

FIXTURE_SETUP(log)
{
	REQUIRE(stage && stage->vm, "needs root, on a host with nvbroker loaded");
	ASSERT_TRUE(read_text(LOG_RATE, self->rate, sizeof(self->rate)));
	ASSERT_TRUE(write_file(LOG_RATE, "1"));
	ASSERT_TRUE(rogue_vm_add(&self->vm, "log", NULL, NULL));
	for (size_t i = 0; i < ARRAY_SIZE(self->visits); i++)
		ASSERT_OK(visit_begin(&self->visits[i], self->vm.vm.socket));
	self->kmsg = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	ASSERT_EQ(0, lseek(self->kmsg, 0, SEEK_END));
	self->start = now_ms();
}

/* The VM goes at once, although its calls still wait. */
FIXTURE_TEARDOWN_PARENT(log)
{
	if (!self->rate[0])
		return;
	EXPECT_TRUE(rogue_vm_remove(&self->vm));
	EXPECT_TRUE(write_file(LOG_RATE, self->rate));
	EXPECT_TRUE(stage_is_clear());
}

/* The driver fails both calls, and logs an assertion for the first alone. */
static int fail_loudly(struct visit *visit)
{
	NV0000_CTRL_CLIENT_GET_ADDR_SPACE_TYPE_PARAMS params = { .hObject = NO_OBJECT };

	return visit_control(visit, visit->client, NV0000_CTRL_CMD_CLIENT_GET_ADDR_SPACE_TYPE,
			     &params, sizeof(params));
}

static int fail_quietly(struct visit *visit)
{
	NV0000_CTRL_CLIENT_GET_HANDLE_INFO_PARAMS params = {
		.hObject = NO_OBJECT,
		.index = NV0000_CTRL_CMD_CLIENT_GET_HANDLE_INFO_INDEX_CLASSID,
	};

	return visit_control(visit, visit->client, NV0000_CTRL_CMD_CLIENT_GET_HANDLE_INFO, &params,
			     sizeof(params));
}

static void *keep_logging(void *visit)
{
	while (fail_loudly(visit) == NV_ERR_OBJECT_NOT_FOUND)
		;
	return NULL;
}

/* Neither process is ever the one that wrote the last line. */
static void *take_turns(void *visits)
{
	for (int i = 0; fail_loudly((struct visit *)visits + i) == NV_ERR_OBJECT_NOT_FOUND; i ^= 1)
		;
	return NULL;
}

static long driver_lines(FIXTURE_DATA(log) * self)
{
	char record[8 * KIB];
	ssize_t length;

	while ((length = read(self->kmsg, record, sizeof(record))) > 0)
		self->lines += !memmem(record, length, ";nvbroker: ", strlen(";nvbroker: "));
	return self->lines;
}

/* A few more than the ration allows: the calls that were under way, and others' lines. */
static long allowed_lines(FIXTURE_DATA(log) * self, long burst)
{
	return burst + (now_ms() - self->start) / 1000 + 10;
}

TEST_F(log, slows_the_process_that_writes_it_and_no_call_that_fails_quietly)
{
	pthread_t thread;
	long lines;

	pthread_create(&thread, NULL, keep_logging, &self->visits[0]);
	ASSERT_TRUE(eventually(driver_lines(self) > BURST_LINES));
	/* These would take most of an hour, if they had to wait their turn. */
	for (int i = 0; i < 3000; i++)
		ASSERT_EQ(NV_ERR_OBJECT_NOT_FOUND, fail_quietly(&self->visits[1]));
	lines = driver_lines(self);
	EXPECT_LE(lines, allowed_lines(self, BURST_LINES));
}

TEST_F(log, slows_a_vm_whose_processes_take_turns_and_no_other_vm)
{
	pthread_t thread;
	long lines;

	pthread_create(&thread, NULL, take_turns, self->visits);
	ASSERT_TRUE(eventually(driver_lines(self) > 2 * BURST_LINES));
	for (int i = 0; i < 500; i++)
		ASSERT_OK(rogue_ping(&stage->neighbour));
	lines = driver_lines(self);
	EXPECT_LE(lines, allowed_lines(self, 2 * BURST_LINES));
}

/* A flood of many processes, and one ordinary process, the hog, all want the same CPU. */
FIXTURE(cpu) {
	struct rogue_vm vm;
	struct peer peers[FLOODERS];
	pid_t workers[FLOODERS], hog;
	cpu_set_t contested;
};

FIXTURE_VARIANT(cpu) {
	const char *cgroup;
	long most;		/* times the hog's CPU time; unchecked, the flood takes FLOODERS */
};

FIXTURE_VARIANT_ADD(cpu, cgroup) { CGROUPS "/vm", 2 };
FIXTURE_VARIANT_ADD(cpu, plain) { NULL, 8 };

static int spin_on(const cpu_set_t *cpu)
{
	if (sched_setaffinity(0, sizeof(*cpu), cpu) ||
	    !write_file(CGROUPS "/hog/cgroup.procs", "0"))
		return 1;
	for (;;)
		;
}

FIXTURE_SETUP(cpu)
{
	cpu_set_t others;
	int last = CPU_SETSIZE;

	REQUIRE(stage && stage->vm, "needs root, on a host with nvbroker loaded");
	REQUIRE_SIM();
	ASSERT_EQ(0, sched_getaffinity(0, sizeof(others), &others));
	REQUIRE(CPU_COUNT(&others) > 1, "needs two CPUs");
	while (!CPU_ISSET(--last, &others))
		;
	CPU_CLR(last, &others);
	CPU_SET(last, &self->contested);
	ASSERT_EQ(0, sched_setaffinity(0, sizeof(others), &others));

	ASSERT_EQ(0, mkdir(CGROUPS, 0755) ?: mount("none", CGROUPS, "cgroup2", 0, NULL));
	ASSERT_TRUE(write_file(CGROUPS "/cgroup.subtree_control", "+cpu"));
	ASSERT_EQ(0, mkdir(CGROUPS "/vm", 0755) ?: mkdir(CGROUPS "/hog", 0755));
	ASSERT_TRUE(rogue_vm_add(&self->vm, "cpu", variant->cgroup ? "cgroup" : NULL,
				 variant->cgroup));
}

FIXTURE_TEARDOWN_PARENT(cpu)
{
	if (_metadata->exit_code == KSFT_SKIP)
		return;
	if (self->hog > 0)
		kill(self->hog, SIGKILL);
	EXPECT_TRUE(rogue_vm_remove(&self->vm));
	EXPECT_TRUE(eventually(!rmdir(CGROUPS "/vm")) && eventually(!rmdir(CGROUPS "/hog")));
	EXPECT_TRUE(write_file(CGROUPS "/cgroup.subtree_control", "-cpu"));
	EXPECT_EQ(0, umount2(CGROUPS, MNT_DETACH) ?: rmdir(CGROUPS));
}

static long cpu_ms_of(pid_t pid)
{
	struct timespec used = {};
	clockid_t clock;

	if (!clock_getcpuclockid(pid, &clock))
		clock_gettime(clock, &used);
	return used.tv_sec * 1000 + used.tv_nsec / 1000000;
}

/* Finds the VM's workers, and moves all their threads. Returns how many it found. */
static int confine_workers(FIXTURE_DATA(cpu) * self)
{
	long uid = rogue_vm_get(&self->vm, "uid");
	glob_t threads;
	int found = 0;

	if (glob("/proc/[0-9]*/task/*/status", 0, NULL, &threads))
		return 0;
	for (char **path = threads.gl_pathv; *path; path++) {
		pid_t pid, tid;

		if (read_field(*path, "Uid:") != uid ||
		    sscanf(*path, "/proc/%d/task/%d", &pid, &tid) != 2)
			continue;
		sched_setaffinity(tid, sizeof(self->contested), &self->contested);
		if (pid == tid && found < FLOODERS)
			self->workers[found++] = pid;
	}
	globfree(&threads);
	return found;
}

/* Gives each idle process a refused call, which costs its worker several long copies. */
static void feed(struct __test_metadata *_metadata, struct peer *peers)
{
	for (int i = 0; i < FLOODERS; i++) {
		struct peer *peer = &peers[i];
		__u32 place = PEER_POOL_START + i * FLOOD_SIZE;

		if (peek(&peer->ring->replies.head) != peer->pushed)
			continue;
		poke(&peer->ring->replies.tail, peer->pushed);
		*(struct nvb_header *)(peer->window + place) = (struct nvb_header){
			NVB_MSG_IOCTL, .size = FLOOD_SIZE - PAGE, .process = peer->process,
			.target = NVB_FOREIGN_FILE,
		};
		ASSERT_EQ(0, peer_push(peer, place));
	}
	usleep(500);
}

static long flood_ms(FIXTURE_DATA(cpu) * self)
{
	long sum = 0;

	for (int i = 0; i < FLOODERS; i++)
		sum += cpu_ms_of(self->workers[i]);
	return sum;
}

TEST_F(cpu, time_of_a_flood_is_its_share)
{
	char *window = rogue_vm_map(&self->vm, NVB_WINDOW_MEMORY, 0, PEER_POOL_END);
	struct nvb_hello hello = rogue_hello(&self->vm);
	long flooded, hogged;
	struct peer peer;

	ASSERT_EQ(0, peer_connect(&peer, &self->vm.vm) ?: peer_greet(&peer, &hello));
	for (int i = 0; i < FLOODERS; i++) {
		self->peers[i] = peer;
		ASSERT_EQ(0, peer_start_ring(&self->peers[i], window));
		poke(&self->peers[i].ring->replies.wake, 0);
	}
	ASSERT_EQ(FLOODERS, confine_workers(self));
	while (self->peers[FLOODERS - 1].pushed < 3)
		feed(_metadata, self->peers);
	self->hog = spawn(spin_on(&self->contested));

	flooded = -flood_ms(self);
	do {
		feed(_metadata, self->peers);
		hogged = cpu_ms_of(self->hog);
	} while (hogged < HOG_MS && flooded + flood_ms(self) < 2 * variant->most * HOG_MS);
	flooded += flood_ms(self);
	TH_LOG("the flood had %ld ms, and the hog %ld", flooded, hogged);
	EXPECT_LE(flooded, variant->most * hogged);
	EXPECT_GE(flooded, hogged / 4);
}

int main(int argc, char **argv)
{
	return run_on_stage(argc, argv);
}
