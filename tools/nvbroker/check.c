// SPDX-License-Identifier: GPL-2.0
/* nvbroker check: runs a workload natively, and reports what the broker would refuse. */
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../host/core/call.h"
#include "check_judge.h"
#include "driver.h"
#include "gpu.h"
#include "output.h"
#include "profile.h"
#include "value.h"
#include "version.h"
#include "vm.h"

#define REPORT_FORMAT	1

static const char *const caps_names[] = {
	[NVB_CAP_COMPUTE]			= "compute",
	[NVB_CAP_UTILITY]			= "utility",
	[NVB_CAP_COMPUTE | NVB_CAP_UTILITY]	= "compute,utility",
};

static enum status unknown_capability(const char *word)
{
	struct suggestion guess = { .typed = word };

	suggest(&guess, caps_names[NVB_CAP_COMPUTE]);
	suggest(&guess, caps_names[NVB_CAP_UTILITY]);
	return fail(STATUS_USAGE, "--caps: '%s' is neither compute nor utility%s", word,
		    guess.text);
}

static enum status choose_caps(const struct arguments *args, u8 *caps)
{
	u8 chosen = 0;

	for_each_in(given, args->given, args->count) {
		__autofree char *list = must(strdup(given->value));
		char *rest = strcmp(given->option->name, "caps") ? NULL : list, *word;

		while ((word = strsep(&rest, ", \t"))) {
			if (!strcasecmp(word, "all"))
				chosen |= NVB_CAP_COMPUTE | NVB_CAP_UTILITY;
			else if (!strcasecmp(word, caps_names[NVB_CAP_COMPUTE]))
				chosen |= NVB_CAP_COMPUTE;
			else if (!strcasecmp(word, caps_names[NVB_CAP_UTILITY]))
				chosen |= NVB_CAP_UTILITY;
			else if (*word)
				return unknown_capability(word);
		}
	}
	if (argument(args, "caps") && !chosen)
		return fail(STATUS_USAGE, "--caps: name compute, utility or both");
	*caps = chosen ?: *caps;
	return STATUS_OK;
}

static enum status choose_profile(const char *path, const char *version,
				  struct nvb_compiled *compiled, struct nvb_profile *profile)
{
	enum status status = path ? profile_compile_checked(path, compiled) :
				    profile_find(version, compiled);

	if (status)
		return status;
	if (!compiled->data)
		return fail(STATUS_FAILED,
			    "driver %s has no ABI profile, so the broker would refuse every VM; see 'nvbroker profile generate --help'",
			    version);
	/* It has been opened once already, to check it. */
	nvb_profile_open(profile, compiled->data, compiled->size);
	if (!nvb_profile_covers(profile, version))
		notice("%s does not list driver %s, so the broker would not use it here", path,
		       version);
	return STATUS_OK;
}

static void add_machine(struct json_object *report)
{
	struct json_object *models = json_set_array(report, "gpus");
	struct gpus gpus = {};
	struct utsname system;

	json_set_text(report, "kernel", uname(&system) ? NULL : system.release);
	if (gpus_scan(&gpus))
		return;
	for_each_gpu(gpu, &gpus) {
		__autofree char *text = format("%s [%s]", gpu->model, gpu->pci_id);

		if (gpu->minor >= 0)
			json_append_text(models, text);
	}
	gpus_free(&gpus);
}

static struct json_object *make_report(const struct arguments *args, const struct judge *judge,
				       int ending)
{
	struct json_object *report = must(json_object_new_object()), *command;
	const struct nvb_state *state = &judge->workload.state;

	json_set_number(report, "format", REPORT_FORMAT);
	command = json_set_array(report, "command");
	for (size_t i = 0; args->rest[i]; i++)
		json_append_text(command, args->rest[i]);
	json_set_known(report, "exit_status", WIFEXITED(ending), WEXITSTATUS(ending));
	json_set_known(report, "signal", WIFSIGNALED(ending), WTERMSIG(ending));
	json_set_text(report, "nvbroker_version", NVBROKER_VERSION);
	json_set_text(report, "driver_version", state->driver_version);
	add_machine(report);
	json_set_text(report, "profile", argument(args, "profile"));
	json_set_text(report, "caps", caps_names[state->caps]);
	json_set_text(report, "opaque", state->listed_only ? "listed" : "all");
	json_set_number(report, "calls", judge->calls);
	json_set_number(report, "unseen", judge->unseen);
	json_set_number(report, "refusals", judge->refusals);
	json_object_object_add(report, "refused_calls", json_object_get(judge->refused));
	return report;
}

static char *number_cell(struct json_object *row, const char *key)
{
	return strcmp(vm_text(row, "kind"), "device") ? format("%#" PRIx64, vm_number(row, key)) :
							NULL;
}

static char *answer_cell(struct json_object *row, const char *key)
{
	struct json_object *answer = json_object_object_get(row, key);
	int error = -json_object_get_int(json_object_object_get(answer, "result"));

	if (!answer)
		return NULL;
	if (error)
		return format("%s", strerrorname_np(error) ?: "error");
	return vm_number(answer, "status") ? format("%#" PRIx64, vm_number(answer, "status")) :
					     format("ok");
}

static const struct listing_column columns[] = {
	{ "COUNT",	"count",	NULL,		SCOLS_FL_RIGHT },
	{ "KIND",	"kind",		NULL,		0 },
	{ "NUMBER",	"number",	number_cell,	0 },
	{ "NAME",	"name",		NULL,		0 },
	{ "SIZE",	"size",		NULL,		SCOLS_FL_RIGHT },
	{ "PROGRAM",	"program",	NULL,		0 },
	{ "DRIVER",	"driver",	answer_cell,	0 },
	{ "BROKER",	"broker",	answer_cell,	0 },
	{ "WHY",	"reason",	NULL,		0 },
	{ }
};

static enum status print_report(const struct arguments *args, const struct judge *judge,
				struct json_object *report)
{
	__autofree char *gpus = words_cell(report, "gpus");

	if (argument(args, "json")) {
		print_json(report);
		return STATUS_OK;
	}
	if (!judge->calls) {
		puts("The command made no call to the NVIDIA driver, so nothing was checked.");
		return STATUS_OK;
	}
	if (!judge->refusals) {
		printf("The broker would allow all %llu driver calls.\n", judge->calls);
		return STATUS_OK;
	}
	printf("Command: ");
	print_shell_words(json_object_object_get(report, "command"));
	printf("Host:    driver %s, Linux %s, nvbroker %s, %s\nVM:      --caps %s --opaque %s\n",
	       vm_text(report, "driver_version"), vm_text(report, "kernel"), NVBROKER_VERSION,
	       gpus ?: "no GPU", vm_text(report, "caps"), vm_text(report, "opaque"));
	printf("The broker would refuse %llu of %llu driver calls:\n", judge->refusals,
	       judge->calls);
	return print_listing(args, columns, judge->refused);
}

struct destination {
	int fd;
	bool is_stream;		/* one of our standard ones, which others write to as well */
	bool is_new;
};

static bool names_stream(const char *path, int fd)
{
	struct stat named, ours;

	return !stat(path, &named) && !fstat(fd, &ours) && named.st_dev == ours.st_dev &&
	       named.st_ino == ours.st_ino && (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

/* It is opened first, so that no run is made in vain. */
static enum status open_report(const struct arguments *args, struct destination *to)
{
	const char *path = argument(args, "output");
	struct stat st;

	*to = (struct destination){ .is_stream = true };
	if (path ? names_stream(path, STDOUT_FILENO) : !!argument(args, "json")) {
		to->fd = STDOUT_FILENO;
	} else if (!path || names_stream(path, STDERR_FILENO)) {
		to->fd = STDERR_FILENO;
	} else {
		*to = (struct destination){ .is_new = lstat(path, &st) };
		to->fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
	}
	if (to->fd < 0)
		return fail(STATUS_FAILED, "cannot write %s: %s", path, strerror(errno));
	return STATUS_OK;
}

static enum status conclude(const char *name, const struct judge *judge, int ending)
{
	enum status status = STATUS_OK;

	if (WIFSIGNALED(ending))
		status = fail(STATUS_FAILED, "%s was killed by signal %d (%s)", name,
			      WTERMSIG(ending), strsignal(WTERMSIG(ending)));
	else if (WEXITSTATUS(ending))
		status = fail(STATUS_FAILED, "%s exited with status %d", name, WEXITSTATUS(ending));
	if (judge->unseen)
		status = fail(STATUS_FAILED,
			      "%llu ioctls could not be looked at, and may have been driver calls: %s",
			      judge->unseen, explain(judge->unseen_error));
	return judge->refusals ? STATUS_REFUSED : status;
}

static enum status run_workload(const struct arguments *args, struct judge *judge)
{
	__autoput struct json_object *report = NULL;
	bool json_alone = argument(args, "json") && !argument(args, "output");
	struct destination to;
	enum status status = open_report(args, &to);
	int ending;

	if (status)
		return status;
	status = watch_command(args->rest, json_alone ? STDERR_FILENO : STDOUT_FILENO,
			       &judge->watcher, &ending);
	if (status && to.is_new)
		unlink(argument(args, "output"));
	if (status)
		return status;
	/* An earlier report is kept until there is a new one. A pipe cannot be truncated. */
	if ((!to.is_stream && ftruncate(to.fd, 0) && errno != EINVAL) ||
	    dup2(to.fd, STDOUT_FILENO) < 0)
		return fail(STATUS_FAILED, "cannot write the report: %s", strerror(errno));
	report = make_report(args, judge, ending);
	status = print_report(args, judge, report);
	fflush(stdout);
	return status ?: conclude(args->rest[0], judge, ending);
}

static enum status check(const struct arguments *args)
{
	__autofree char *version = driver_version();
	struct nvb_compiled compiled = {};
	struct nvb_profile profile;
	struct nvb_state *state;
	struct judge judge;
	enum status status;

	judge_init(&judge);
	state = &judge.workload.state;
	state->profile = &profile;
	state->listed_only = !strcmp(argument(args, "opaque") ?: "all", "listed");
	status = choose_caps(args, &state->caps);
	if (!status && !version)
		status = fail(STATUS_FAILED,
			      "NVIDIA's driver is not loaded: there is no %s; run this on a GPU host, after 'nvidia-smi' works",
			      DRIVER_VERSION_FILE);
	if (!status) {
		SET_TEXT(state->driver_version, version);
		status = choose_profile(argument(args, "profile"), version, &compiled, &profile) ?:
			 run_workload(args, &judge);
	}
	judge_destroy(&judge);
	free(compiled.data);
	return status;
}

static const struct cli_option options[] = {
	{ .name = "caps", .value = "LIST", .help = "as for 'vm add': compute, utility or both" },
	{ .name = "opaque", .value = "all|listed", .parse = value_choice,
	  .help = "as for 'vm add': which firmware controls pass" },
	{ .name = "profile", .value = "FILE", .help = "judge by this ABI profile" },
	{ .name = "output", .value = "FILE", .help = "write the report to FILE" },
	{ }
};

static const struct command check_command = {
	.name = "check",
	.synopsis = "[OPTION]... --",
	.rest = "COMMAND [ARG]...",
	.summary = "Run a workload natively, and list the calls that the broker would refuse",
	.details = "It needs NVIDIA's driver, but no module of ours and no root. Every call still\n"
		   "reaches the driver. The report follows on standard error. With --json it goes\n"
		   "to standard output, and the command's output to standard error, unless\n"
		   "--output is given. The exit status is 8 if a call would be refused, and else\n"
		   "1 if the command failed.\n",
	.example = "nvbroker check -- python3 train.py --epochs 1",
	.options = { options, output_options },
	.uses_config_dir = true,
	.run = check,
};
ADD_COMMAND(check_command);
