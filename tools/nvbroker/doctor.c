// SPDX-License-Identifier: GPL-2.0
/* nvbroker doctor: runs the checks of a host and its VMs, or those of a guest, and prints them. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "doctor.h"
#include "loan.h"
#include "output.h"
#include "rebind.h"
#include "stored.h"
#include "vm.h"

static const struct {
	const char *json, *shown;
} verdicts[VERDICT_COUNT] = {
	[VERDICT_OK]		= { "ok", "ok" },
	[VERDICT_WARNING]	= { "warning", "WARN" },
	[VERDICT_FAILED]	= { "failed", "FAIL" },
	[VERDICT_SKIPPED]	= { "skipped", "skip" },
};

struct examination {
	struct patient patient;
	struct json_object *checks;	/* NULL unless JSON is wanted */
	unsigned int counts[VERDICT_COUNT];
};

struct finding finding(enum verdict verdict, char *remedy, const char *fmt, ...)
{
	struct finding found = { .verdict = verdict, .remedy = remedy };
	va_list ap;

	va_start(ap, fmt);
	found.detail = vformat(fmt, ap);
	va_end(ap);
	return found;
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

size_t count_matches(const char *pattern)
{
	size_t count;
	glob_t found;

	if (glob(pattern, GLOB_NOSORT, NULL, &found))
		return 0;
	count = found.gl_pathc;
	globfree(&found);
	return count;
}

char *module_parameter(const char *module, const char *name)
{
	__autofree char *path = format("%s/parameters/%s", module, name);

	return read_text(path) ?: must(strdup(""));
}

/* A path must not be able to forge a line or steer the terminal. */
static void print_line(const char *text)
{
	for (const unsigned char *c = (const unsigned char *)text; *c; c++)
		printf(*c < ' ' || *c == 0x7f ? "\\x%02x" : "%c", *c);
	putchar('\n');
}

static void tell(struct examination *exam, const struct doctor_check *check,
		 const struct finding *found)
{
	struct json_object *row;

	exam->counts[found->verdict]++;
	if (!exam->checks) {
		printf("  %-6s%s: ", verdicts[found->verdict].shown, check->requirement);
		print_line(found->detail);
		if (found->remedy) {
			printf("        To mend it: ");
			print_line(found->remedy);
		}
		return;
	}
	row = json_append_object(exam->checks);
	json_set_text(row, "check", check->name);
	json_set_text(row, "vm", vm_text(exam->patient.vm, "name"));
	json_set_text(row, "requirement", check->requirement);
	json_set_text(row, "verdict", verdicts[found->verdict].json);
	json_set_text(row, "detail", found->detail);
	json_set_text(row, "remedy", found->remedy);
}

static void run_checks(struct examination *exam, const char *title,
		       const struct doctor_check *table)
{
	__autoput struct json_object *well = must(json_object_new_object());

	if (!exam->checks)
		puts(title);
	for (const struct doctor_check *check = table; check->name; check++) {
		struct finding found;

		if (check->needs && !vm_number(well, check->needs))
			found = cannot_tell("it depends on a line above");
		else
			found = check->run(&exam->patient);
		json_set_flag(well, check->name, found.verdict == VERDICT_OK);
		if (found.verdict != VERDICT_IRRELEVANT)
			tell(exam, check, &found);
		free(found.detail);
		free(found.remedy);
	}
}

static enum status examine_host(struct examination *exam, const char *only)
{
	struct patient *patient = &exam->patient;
	enum status status = STATUS_OK;
	struct json_object *vm;

	/* A check says so if configfs is missing. */
	if (exists(BROKER_DIR))
		status = vm_read_all(&patient->vms);
	if (!patient->vms)
		patient->vms = must(json_object_new_array());
	vmms_scan(&patient->vmms);
	gpus_scan(&patient->gpus);
	for_each_gpu(gpu, &patient->gpus)
		patient->passes_through |= is_vfio_driver(gpu->driver);

	run_checks(exam, "This host", host_checks);
	run_checks(exam, "Passthrough", vfio_checks);
	for_each_json(vm, patient->vms) {
		__autofree char *title = format("VM %s", vm_text(vm, "name"));

		if (only && strcmp(only, vm_text(vm, "name")))
			continue;
		patient->vm = vm;
		patient->vmm = vmm_of(&patient->vmms, vm);
		run_checks(exam, title, vm_checks);
	}
	gpus_free(&patient->gpus);
	vmms_free(&patient->vmms);
	json_object_put(patient->vms);
	return status;
}

/* It must guess right when things are missing. A host may itself be a VM. */
static bool seems_a_guest(void)
{
	struct gpus gpus = {};
	bool has_gpu;

	if (exists(BROKER_MODULE))
		return false;
	has_gpu = !gpus_scan(&gpus) && gpus.count;
	gpus_free(&gpus);
	if (exists(SHIM_MODULE))
		return !has_gpu || has_vsock_device() || exists("/proc/driver/nvidia/gpus");
	return !has_gpu && !exists("/proc/driver/nvidia") &&
	       (has_vsock_device() ||
		(count_matches("/sys/bus/virtio/devices/*") && !exists("/dev/kvm")));
}

static enum status doctor(const struct arguments *args)
{
	__autoput struct json_object *report = must(json_object_new_object());
	bool host = argument(args, "host") || args->operand, guest = argument(args, "guest");
	const char *name = args->operand;
	struct examination exam = {};
	enum status status;

	if (host && guest)
		return fail(STATUS_USAGE, "--guest goes with neither --host nor a VM's name");
	/* After a start that failed, it is the host that can tell why. */
	status = name && !(is_name(name) && stored_exists(name)) ? vm_find(name) : STATUS_OK;
	if (status)
		return status;
	guest = guest || (!host && seems_a_guest());
	json_set_text(report, "side", guest ? "guest" : "host");
	if (argument(args, "json"))
		exam.checks = json_set_array(report, "checks");

	log_open(&exam.patient.log, guest ? "nvidia-shim: " : "nvbroker: ");
	if (guest)
		run_checks(&exam, "This guest", guest_checks);
	else
		status = examine_host(&exam, name);
	log_close(&exam.patient.log);

	if (!status && name && !vm_has_passthrough(name))
		status = vm_find(name);
	status = status ?: exam.counts[VERDICT_FAILED] ? STATUS_FAILED : STATUS_OK;
	json_set_flag(report, "ok", !status);
	if (exam.checks)
		print_json(report);
	else
		printf("%u ok, %u failed, %u with a warning, %u skipped\n", exam.counts[VERDICT_OK],
		       exam.counts[VERDICT_FAILED], exam.counts[VERDICT_WARNING],
		       exam.counts[VERDICT_SKIPPED]);
	return status;
}

static const struct cli_option options[] = {
	{ .name = "host", .help = "take this machine for a host" },
	{ .name = "guest", .help = "take it for a guest" },
	{ }
};

static const struct command doctor_command = {
	.name = "doctor",
	.operand = "[NAME]",
	.synopsis = "[OPTION]...",
	.summary = "Say what is wrong on a host or in a guest, and how to mend it",
	.details = "On a host it also examines every VM, or the one named. It mends nothing.\n"
		   "Without root it skips what it cannot see. The exit status is 1 if a check\n"
		   "fails; a warning does not count.\n",
	.example = "nvbroker doctor web1",
	.options = { options, output_options },
	.uses_config_dir = true,
	.run = doctor,
};
ADD_COMMAND(doctor_command);
