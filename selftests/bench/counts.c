// SPDX-License-Identifier: GPL-2.0
/*
 * Counts what an operation costs, and what an idle VM does. Tracepoints slow the kernel, so
 * nothing is timed while they are on.
 */
#include <math.h>
#include <stdlib.h>

#include "result.h"

#define MOST_PASSES	5
/* A call over vsock is slow, and its counts are far from zero. */
#define MOST_OVER_VSOCK	128

#define SPARE_VMS	8
#define CROWD		32
#define SETTLE_MS	1000
#define IDLE_MS		2000

/* All but the exits for a host's interrupt, an interrupt window and Intel's preemption timer. */
#define UNTIMED_EXITS							\
	"(isa == 2 && exit_reason != 0x60 && exit_reason != 0x64) || "	\
	"(isa == 1 && exit_reason != 1 && exit_reason != 7 && exit_reason != 52)"
/* A guest's tick also ends its interrupt, and sets its timer in one of two ways. */
#define TICK_APIC_WRITES	"rw == 1 && (reg == 0xb0 || reg == 0x380)"
#define TICK_MSR_WRITES		"write == 1 && ecx == 0x6e0"
/* A task that sleeps must be woken; one that is preempted need not. */
#define SLEEPS			"prev_state & 3"
#define VSOCK_DATA		5

enum count {
	/* From tracepoints. */
	EXITS, ALL_EXITS, TICK_EXITS, WAKEUPS, WORKER_ALLOCATIONS, TO_HOST, TO_GUEST,
	/* From configfs. */
	REQUESTS, DOORBELLS, WINDOW_FAULTS,
	/* From the agent. */
	ALLOCATIONS, IOCTLS,
	/* Derived. */
	ROUND_TRIPS, BROKER_ALLOCATIONS,
	NR_COUNTS
};

#define NR_TRACED REQUESTS

static const char *const names[NR_COUNTS] = {
	[EXITS] = "exits", [ALL_EXITS] = "all_exits", [WAKEUPS] = "wakeups",
	[WORKER_ALLOCATIONS] = "worker_allocations", [TO_HOST] = "packets_to_host",
	[TO_GUEST] = "packets_to_guest", [REQUESTS] = "requests", [DOORBELLS] = "doorbells",
	[WINDOW_FAULTS] = "window_faults", [ALLOCATIONS] = "allocations", [IOCTLS] = "ioctls",
	[ROUND_TRIPS] = "round_trips", [BROKER_ALLOCATIONS] = "broker_allocations",
};

static void watch_socket(struct counter *to_host, struct counter *to_guest,
			 const struct place *place)
{
	long port = read_field("/sys/module/nvbroker/parameters/port", "");
	char filter[96];

	snprintf(filter, sizeof(filter), "src_cid == %lu && dst_port == %ld && op == %d",
		 place->cid, port, VSOCK_DATA);
	counter_add(to_host, NULL, "vsock/virtio_transport_recv_pkt", filter);
	snprintf(filter, sizeof(filter), "dst_cid == %lu && src_port == %ld && op == %d",
		 place->cid, port, VSOCK_DATA);
	counter_add(to_guest, NULL, "vsock/virtio_transport_alloc_pkt", filter);
}

static void watch(struct counter *counters, const struct measure *measure,
		  const struct place *place)
{
	struct series tasks = {};

	watch_socket(&counters[TO_HOST], &counters[TO_GUEST], place);
	/* The agent is told of each event, and that would drown the event's own exits. */
	if (measure->method != METHOD_EVENT) {
		tasks_of_process(&tasks, place->vmm);
		counter_add(&counters[EXITS], &tasks, "kvm/kvm_exit", UNTIMED_EXITS);
		counter_add(&counters[ALL_EXITS], &tasks, "kvm/kvm_exit", NULL);
		counter_add(&counters[TICK_EXITS], &tasks, "kvm/kvm_apic", TICK_APIC_WRITES);
		counter_add(&counters[TICK_EXITS], &tasks, "kvm/kvm_msr", TICK_MSR_WRITES);
		series_clear(&tasks);
	}
	/* A fresh process has no worker yet. */
	if (!measure->fresh) {
		tasks_of_user(&tasks, place_read(place, "uid"));
		counter_add(&counters[WAKEUPS], &tasks, "sched/sched_switch", SLEEPS);
		counter_add_allocations(&counters[WORKER_ALLOCATIONS], &tasks);
		series_clear(&tasks);
	}
}

static void read_host(double *values, const struct counter *counters, const struct place *place)
{
	for (int i = 0; i < NR_COUNTS; i++)
		values[i] = i < NR_TRACED ? counter_read(&counters[i]) : NAN;
	for (int i = REQUESTS; place->vmm && i <= WINDOW_FAULTS; i++)
		values[i] = place_read(place, names[i]);
}

/* Fills in what @count operations added to each count, and returns how many there were. */
static long operate(double *values, const struct counter *counters, const struct measure *measure,
		    struct place *place, long count)
{
	double before[NR_COUNTS], allocations = NAN, ioctls = NAN;
	struct series unused = {};
	char *at;

	read_host(before, counters, place);
	if (measure->method == METHOD_EVENT) {
		time_events(place, count, &unused);
		series_clear(&unused);
	} else {
		at = place_ask(place, "count %ld", count);
		count = strtol(at, &at, 10);
		allocations = strtod(at, &at);
		ioctls = strtod(at, &at);
	}
	/* What does not wait for a reply may still be on its way. */
	sleep_ms(ASLEEP_MS);
	read_host(values, counters, place);
	for (int i = 0; i < NR_COUNTS; i++)
		values[i] -= before[i];
	values[EXITS] -= values[TICK_EXITS];
	values[ALLOCATIONS] = allocations;
	values[IOCTLS] = ioctls;
	return count;
}

/* To ask the agent costs exits and more, so what it costs to ask for nothing is taken off. */
static void count_pass(double *values, const struct counter *counters,
		       const struct measure *measure, struct place *place, long count)
{
	double asking[NR_COUNTS];

	if (measure->fresh)
		place_ask(place, "start %s", measure->name);
	/* The first time, the agent opens its counters. */
	operate(asking, counters, measure, place, 0);
	operate(asking, counters, measure, place, 0);
	count = operate(values, counters, measure, place, count);
	if (measure->fresh)
		place_stop(place);
	for (int i = 0; i < NR_COUNTS; i++)
		values[i] = values[i] < asking[i] ? 0 : (values[i] - asking[i]) / count;
	values[ROUND_TRIPS] = values[REQUESTS] + measure->handshakes;
}

/* A worker's allocations are the broker's and the driver's, and @driver is the latter's share. */
static double count_column(const struct measure *measure, const struct column *column,
			   double driver)
{
	long passes = options.rounds < MOST_PASSES ? options.rounds : MOST_PASSES;
	json_object *median = put_object(column->json, "counts");
	json_object *least = put_object(column->json, "least_counts");
	struct counter counters[NR_TRACED] = {};
	struct series seen[NR_COUNTS] = {};
	struct place *place = column->place;
	long count = measure->counted;
	double values[NR_COUNTS];

	if (measure->most_rounds)
		passes = 1;
	if (place->vmm && place != place_ring() && count > MOST_OVER_VSOCK)
		count = MOST_OVER_VSOCK;
	if (!measure->fresh)
		place_ask(place, "run 1");
	if (place->vmm)
		watch(counters, measure, place);
	while (passes-- && !*failure) {
		count_pass(values, counters, measure, place, count);
		values[BROKER_ALLOCATIONS] = values[WORKER_ALLOCATIONS] < driver ? 0 :
					     values[WORKER_ALLOCATIONS] - driver;
		for (int i = 0; i < NR_COUNTS; i++)
			if (names[i] && !isnan(values[i]))
				series_add(&seen[i], values[i]);
	}
	driver = series_quantile(&seen[ALLOCATIONS], 0.5);
	for (int i = 0; i < NR_COUNTS; i++) {
		put_number(median, names[i], series_quantile(&seen[i], 0.5));
		put_number(least, names[i], series_quantile(&seen[i], 0));
		series_clear(&seen[i]);
	}
	for (int i = 0; i < NR_TRACED; i++)
		counter_close(&counters[i]);
	return driver;
}

void take_counts(const struct measure *measure, struct column *columns, unsigned int count)
{
	double driver = NAN;

	for (unsigned int i = 0; i < count; i++) {
		double allocations = count_column(measure, &columns[i], driver);

		if (!columns[i].place->vmm)
			driver = allocations;
	}
}

/* MemFree leaves out the free pages that each CPU keeps. */
static long kept_by_cpus_kib(void)
{
	FILE *file = fopen("/proc/zoneinfo", "re");
	long sum = 0, pages;
	char line[128];

	while (file && fgets(line, sizeof(line), file))
		if (sscanf(line, " count: %ld", &pages) == 1)
			sum += pages * PAGE / KIB;
	if (file)
		fclose(file);
	return sum;
}

/* The host's memory that is not free, a cache, a guest's RAM, or the VMM's or KVM's own. */
static double in_use_kib(const struct place *place)
{
	static const char *const others[] = {
		"MemFree:", "KReclaimable:", "Active(file):", "Inactive(file):", "Shmem:",
		"SecPageTables:",
	};
	long used = read_field("/proc/meminfo", "MemTotal:");
	char path[64];

	sleep_ms(SETTLE_MS);
	used -= kept_by_cpus_kib();
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		used -= read_field("/proc/meminfo", others[i]);
	snprintf(path, sizeof(path), "/proc/%d/status", place->vmm);
	return used - read_field(path, "RssAnon:") - read_field(path, "VmPTE:");
}

/* @timers has counted since before the processes started, which shows that it can. */
static void watch_idle(struct place *place, const struct counter *timers, json_object *figures)
{
	struct counter cpu = {}, wakeups = {}, packets = {};
	double starting = counter_read(timers);
	struct series tasks = {};

	tasks_of_user(&tasks, place_read(place, "uid"));
	counter_add(&cpu, &tasks, CPU_TIME, NULL);
	counter_add(&wakeups, &tasks, "sched/sched_switch", SLEEPS);
	watch_socket(&packets, &packets, place);
	put_number(figures, "watched_ms", IDLE_MS);
	put_number(figures, "guest_timers", strtod(place_ask(place, "idle %d", IDLE_MS), NULL));
	put_number(figures, "host_timers", counter_read(timers) - starting);
	put_number(figures, "host_timers_while_starting", starting);
	put_number(figures, "worker_threads", tasks.count);
	put_number(figures, "worker_cpu_ns", counter_read(&cpu));
	put_number(figures, "worker_wakeups", counter_read(&wakeups));
	put_number(figures, "packets", counter_read(&packets));
	counter_close(&cpu);
	counter_close(&wakeups);
	counter_close(&packets);
	series_clear(&tasks);
}

/* A VM's memory is what it takes to define it, and what stays after its guest has made calls. */
void take_idle(const struct measure *measure, json_object *row)
{
	json_object *figures = put_object(row, "figures");
	struct place *place = place_without_shim();
	double bare = in_use_kib(place), defined, used;
	struct counter timers = {};

	for (unsigned int i = 0; i < SPARE_VMS; i++)
		shell("nvbroker vm add %s-%u --cid %lu >/dev/null", place->vm, i, spare_cid(i));
	defined = in_use_kib(place);
	place_ring();
	place_ask(place, "start %s", measure->name);
	place_ask(place, "run %ld", options.round_ms);
	place_stop(place);
	used = in_use_kib(place);
	put_number(figures, "vm_kib", (defined - bare) / SPARE_VMS + used - defined);

	counter_add_module(&timers, "nvbroker");
	place_ask(place, "start %s", measure->name);
	place_ask(place, "crowd %d", CROWD - 1);
	put_number(figures, "processes", CROWD);
	put_number(figures, "process_kib", (in_use_kib(place) - used) / CROWD);
	watch_idle(place, &timers, figures);
	counter_close(&timers);
	place_stop(place);
	for (unsigned int i = 0; i < SPARE_VMS; i++)
		shell("nvbroker vm rm %s-%u >/dev/null", place->vm, i);
}
