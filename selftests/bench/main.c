// SPDX-License-Identifier: GPL-2.0
/* The benchmark's command line, and the steps that each measure goes through. */
#include <cpuid.h>
#include <err.h>
#include <fnmatch.h>
#include <getopt.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/utsname.h>

#include "../lib/rm.h"
#include "result.h"

#define SPIN_FILE	"/sys/module/nvbroker/parameters/spin_us"
#define HYPERVISOR_BIT	(1U << 31)
#define HYPERVISOR_LEAF	0x40000000

static const char usage[] =
	"Usage: benchmark run [OPTION]... [MEASURE]...\n"
	"       benchmark list [OPTION]... [MEASURE]...\n"
	"       benchmark report [--json] FILE...\n"
	"\n"
	"run measures on this host, and starts guests with the rig's \"guest\". list names\n"
	"measures, and says which need a GPU. report joins the JSON of several runs.\n"
	"A MEASURE is a name, a pattern such as 'map*', or a family such as threads.\n"
	"\n"
	"  --json               print JSON, not tables\n"
	"  --rounds N           rounds in each place (15); counts are taken up to 5 times\n"
	"  --round-ms MS        the length of a round (100)\n"
	"  --only times|counts  leave out the other\n"
	"  --no-vsock           leave out the guest that has no ring\n"
	"  --spin US            spin_us of both modules\n"
	"  --shim 'PARAMETERS'  more parameters of nvidia-shim.ko\n"
	"  --vm 'ARGS'          more arguments for \"guest start\"\n";

struct options options = {
	.rounds = 15, .round_ms = 100, .spin_us = -1, .vm = "", .shim = "",
	.times = true, .counts = true, .vsock = true,
};

static bool json;
static long old_spin_us;

static long parse_number(const char *option, long least, long most)
{
	char *end;
	long value = strtol(optarg, &end, 10);

	if (end == optarg || *end || value < least || value > most)
		errx(2, "%s: '%s' is not a number from %ld to %ld", option, optarg, least, most);
	return value;
}

static void parse_options(int argc, char **argv)
{
	static const struct option known[] = {
		{ "json", no_argument, NULL, 'j' },
		{ "rounds", required_argument, NULL, 'r' },
		{ "round-ms", required_argument, NULL, 'm' },
		{ "only", required_argument, NULL, 'o' },
		{ "no-vsock", no_argument, NULL, 'n' },
		{ "spin", required_argument, NULL, 's' },
		{ "shim", required_argument, NULL, 'p' },
		{ "vm", required_argument, NULL, 'v' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};

	for (;;) {
		switch (getopt_long(argc, argv, "h", known, NULL)) {
		case -1:
			return;
		case 'j':
			json = true;
			break;
		case 'r':
			options.rounds = parse_number("--rounds", 1, 10000);
			break;
		case 'm':
			options.round_ms = parse_number("--round-ms", 1, 60000);
			break;
		case 'o':
			options.times = !strcmp(optarg, "times");
			options.counts = !strcmp(optarg, "counts");
			if (!options.times && !options.counts)
				errx(2, "--only: '%s' is neither times nor counts", optarg);
			break;
		case 'n':
			options.vsock = false;
			break;
		case 's':
			options.spin_us = parse_number("--spin", 0, 10000);
			break;
		case 'p':
			if (strlen(optarg) > 200 || strchr(optarg, '\n'))
				errx(2, "--shim takes one line of up to 200 characters");
			options.shim = optarg;
			break;
		case 'v':
			options.vm = optarg;
			break;
		case 'h':
			fputs(usage, stdout);
			exit(0);
		default:
			errx(2, "see --help");
		}
	}
}

static bool matches(const struct measure *measure, const char *word)
{
	size_t length = strlen(word);

	return !fnmatch(word, measure->name, 0) ||
	       (!measure_find(word) && !strncmp(measure->name, word, length) &&
		measure->name[length] == '-');
}

static bool is_chosen(const struct measure *measure, char **words)
{
	bool chosen = !*words;

	while (*words)
		chosen |= matches(measure, *words++);
	return chosen;
}

static void check_words(char **words)
{
	for (; *words; words++) {
		bool known = false;

		for_each_measure(measure)
			known |= matches(measure, *words);
		if (!known)
			errx(2, "there is no measure '%s'; \"list\" names them", *words);
	}
}

static void set_spin(long us)
{
	FILE *file = fopen(SPIN_FILE, "we");

	if (!file || fprintf(file, "%ld\n", us) < 0 || fclose(file))
		err(1, SPIN_FILE);
}

static void restore_spin(void)
{
	set_spin(old_spin_us);
}

/* Ratios under an emulator mean less, so the results say what they ran on. */
static const char *platform(void)
{
	unsigned int words[5] = {};

	__cpuid(1, words[0], words[1], words[2], words[3]);
	if (!(words[2] & HYPERVISOR_BIT))
		return "hardware";
	__cpuid(HYPERVISOR_LEAF, words[0], words[1], words[2], words[3]);
	return strcmp((char *)&words[1], "TCGTCGTCGTCG") ? "a virtual machine" : "emulated";
}

/* Returns the rig's name for the driver. */
static const char *describe_machine(json_object *results, bool has_gpu)
{
	bool simulated = !access("/sys/module/nvsim", F_OK);
	const char *driver = simulated ? "sim" : has_gpu ? "host" : "real";
	json_object *machine = json_object_new_object();
	struct utsname system;
	cpu_set_t cpus;

	uname(&system);
	sched_getaffinity(0, sizeof(cpus), &cpus);
	put_text(machine, "driver", driver);
	put_text(machine, "driver_is", simulated ? "the simulated driver" :
		 has_gpu ? "NVIDIA's driver with a GPU" : "NVIDIA's driver with no GPU");
	put_text(machine, "kernel", system.release);
	put_text(machine, "platform", platform());
	put_number(machine, "cpus", CPU_COUNT(&cpus));
	put_number(machine, "spin_us", read_field(SPIN_FILE, ""));
	put_number(machine, "round_ms", options.round_ms);
	put_text(machine, "vm", options.vm);
	put_text(machine, "shim", options.shim);
	json_object_array_add(json_object_object_get(results, "machines"), machine);
	return driver;
}

static void compare_places(const struct measure *measure, json_object *row)
{
	struct column columns[MAX_COLUMNS];
	unsigned int count = 0;
	double refusals;

	if (!measure->no_native)
		columns[count++] = (struct column){ place_native(), put_object(row, "native") };
	columns[count++] = (struct column){ place_ring(), put_object(row, "ring") };
	if (options.vsock && !measure->no_vsock)
		columns[count++] = (struct column){ place_vsock(), put_object(row, "vsock") };

	refusals = place_read(place_ring(), "refusals");
	for (unsigned int i = 0; i < count && !measure->fresh; i++)
		place_ask(columns[i].place, "start %s", measure->name);
	if (options.times)
		take_times(measure, columns, count);
	if (options.counts)
		take_counts(measure, columns, count);
	for (unsigned int i = 0; i < count && !measure->fresh; i++)
		place_stop(columns[i].place);
	/* A refusal is quick, and can have the status of the driver's own. libcuda earns some. */
	if (!measure->fresh && place_read(place_ring(), "refusals") != refusals)
		fail("the broker refused some of its calls");
}

static void take(const struct measure *measure, json_object *row)
{
	int status;

	switch (measure->method) {
	case METHOD_PLAIN:
		compare_places(measure, row);
		break;
	case METHOD_EVENT:
		status = event_prepare();
		if (status)
			fail("cannot open the GPU to fire events: status %#x", status);
		else
			compare_places(measure, row);
		event_finish();
		break;
	case METHOD_FLOOD:
		take_flood(measure, row);
		break;
	case METHOD_IDLE:
		take_idle(measure, row);
		break;
	}
}

static const char *why_not(const struct measure *measure, bool has_gpu)
{
	if (measure->needs_gpu && !has_gpu)
		return "it needs a GPU, or the simulated driver";
	if (measure->method == METHOD_FLOOD && !options.times)
		return "it has no counts";
	if (measure->method == METHOD_IDLE && !options.counts)
		return "it has no times";
	return NULL;
}

static json_object *new_row(const struct measure *measure, const char *driver)
{
	json_object *row = json_object_new_object();

	put_text(row, "name", measure->name);
	put_text(row, "what", measure->what);
	put_text(row, "driver", driver);
	if (measure->goal)
		put_number(row, "goal", measure->goal);
	return row;
}

static void prepare_host(void)
{
	struct rlimit files;

	if (access(SPIN_FILE, W_OK) || !getenv("NVB_MODULES"))
		errx(1, "this needs root, nvbroker.ko and the rig; selftests/bench/run has those");
	signal(SIGPIPE, SIG_IGN);
	/* Each counter takes a descriptor for each thread or CPU. */
	if (!getrlimit(RLIMIT_NOFILE, &files)) {
		files.rlim_cur = files.rlim_max;
		setrlimit(RLIMIT_NOFILE, &files);
	}
	if (options.spin_us >= 0) {
		old_spin_us = read_field(SPIN_FILE, "");
		set_spin(options.spin_us);
		atexit(restore_spin);
	}
}

static int run(char **words)
{
	json_object *results = results_create();
	bool has_gpu, failed = false;
	const char *driver;

	prepare_host();
	has_gpu = rm_has_gpu();
	driver = describe_machine(results, has_gpu);
	for_each_measure(measure) {
		long start = now_ms();
		json_object *row;

		if (!is_chosen(measure, words))
			continue;
		row = new_row(measure, driver);
		if (why_not(measure, has_gpu))
			put_text(row, "skipped", why_not(measure, has_gpu));
		else
			take(measure, row);
		if (*failure) {
			/* None of its figures can be trusted. */
			json_object_put(row);
			row = new_row(measure, driver);
			put_text(row, "error", failure);
			failed = true;
		}
		json_object_array_add(json_object_object_get(results, "measures"), row);
		warnx("%s: %s (%ld s)", measure->name, *failure ? failure : "done",
		      (now_ms() - start + 500) / 1000);
		*failure = '\0';
	}
	results_print(results, json);
	return fflush(stdout) || failed;
}

static int list(char **words)
{
	for_each_measure(measure)
		if (is_chosen(measure, words))
			printf("%-14s %-6s %s\n", measure->name,
			       measure->needs_gpu ? "gpu" : "no-gpu", measure->what);
	return 0;
}

static int report(char **paths)
{
	json_object *results = results_create();

	while (*paths)
		results_merge(results, *paths++);
	results_print(results, json);
	return !!fflush(stdout);
}

int main(int argc, char **argv)
{
	const char *command;
	char **words;

	parse_options(argc, argv);
	command = argv[optind] ?: "";
	words = argv + optind + 1;
	if (!strcmp(command, "agent"))
		return agent_main();
	if (!strcmp(command, "report") && *words)
		return report(words);
	if (strcmp(command, "run") && strcmp(command, "list")) {
		fputs(usage, stderr);
		return 2;
	}
	check_words(words);
	return strcmp(command, "run") ? list(words) : run(words);
}
