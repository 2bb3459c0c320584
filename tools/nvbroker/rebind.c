// SPDX-License-Identifier: GPL-2.0
/*
 * Moves a function between drivers through sysfs.
 *
 * The kernel holds a device's lock while a driver takes it or leaves it, and nothing interrupts
 * that. So a child makes each access, and is left behind if it takes too long. It is not killed:
 * NVIDIA's driver would wait just the same, but spin.
 *
 * The link to the driver changes before the driver is called, so after a time-out it says only
 * what the kernel has begun. A write to "bind" or "unbind" waits for the lock, and does nothing
 * that is done already. Once such a write has returned, the link is the truth.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

#include "child.h"
#include "host.h"
#include "rebind.h"

#define PCI_BUS		"/sys/bus/pci"
#define PATIENCE_MS	5000

struct answer {
	unsigned int number;
	int error;
	char text[DRIVER_NAME_SIZE];
};

void function_init(struct function *function, const char *address, bool dry_run)
{
	*function = (struct function){ .dry_run = dry_run, .answers = { -1, -1 } };
	SET_TEXT(function->address, address);
}

void function_close(struct function *function)
{
	for_each_in(fd, function->answers, ARRAY_SIZE(function->answers))
		if (*fd >= 0)
			close(*fd);
}

static __noreturn void access_and_answer(struct function *function, const char *path,
					 const char *line)
{
	struct answer answer = { .number = function->asked + 1 };
	int to = child_detach(function->answers[1]);
	int fd = open(path, line ? O_WRONLY : O_RDONLY);

	if (fd < 0 || (line ? write(fd, line, strlen(line)) :
			      read(fd, answer.text, sizeof(answer.text) - 1)) < 0)
		answer.error = errno;
	_exit(write(to, &answer, sizeof(answer)) < 0);
}

static bool take_answer(struct function *function, int timeout_ms, struct answer *answer)
{
	struct pollfd ready = { .fd = function->answers[0], .events = POLLIN };

	if (poll(&ready, 1, timeout_ms) <= 0 ||
	    read(ready.fd, answer, sizeof(*answer)) != sizeof(*answer))
		return false;
	function->answered = MAX(function->answered, answer->number);
	return true;
}

/* Writes @line, or reads if that is NULL. The error is ETIME if the kernel does not answer. */
static struct answer ask(struct function *function, const char *path, const char *line)
{
	struct answer answer;
	pid_t pid;

	if (function->answers[0] < 0 && pipe2(function->answers, O_CLOEXEC))
		return (struct answer){ .error = errno };
	pid = fork();
	if (pid < 0)
		return (struct answer){ .error = errno };
	if (!pid)
		access_and_answer(function, path, line);
	function->asked++;
	do {
		if (!take_answer(function, PATIENCE_MS, &answer))
			return (struct answer){ .error = ETIME };
	} while (answer.number != function->asked);
	waitpid(pid, NULL, 0);
	return answer;
}

bool function_is_stuck(struct function *function)
{
	struct answer late;

	while (function->answered < function->asked)
		if (!take_answer(function, 0, &late))
			return true;
	return false;
}

pid_t function_fork_when_free(struct function *function)
{
	struct answer late;
	pid_t pid = fork();
	int from;

	if (pid)
		return pid;
	/* The pipe ends when the caller and every access have. */
	from = child_detach(function->answers[0]);
	while (read(from, &late, sizeof(late)) > 0)
		;
	return 0;
}

/* Returns 0 or an errno. */
static __printf(3, 4) int put(struct function *function, const char *text, const char *fmt, ...)
{
	__autofree char *line = format("%s\n", text);
	__autofree char *path = NULL;
	va_list ap;

	va_start(ap, fmt);
	path = vformat(fmt, ap);
	va_end(ap);
	if (!function->dry_run)
		return ask(function, path, line).error;
	printf("echo %s%s>%s\n", text, *text ? " " : "", path);
	return 0;
}

static enum status step_failed(const struct function *function, const char *step,
			       const char *driver, int error)
{
	return fail(STATUS_FAILED, "%s: cannot %s%s: %s; see 'dmesg'", function->address, step,
		    driver, error == ETIME ? "the kernel gave no answer in 5 s" : explain(error));
}

bool is_vfio_driver(const char *driver)
{
	return strstr(driver, "vfio");
}

bool driver_load(const char *driver, const char *module, bool dry_run)
{
	__autofree char *path = format(PCI_BUS "/drivers/%s", driver);
	const char *const modprobe[] = { "modprobe", "-q", module, NULL };

	if (!access(path, F_OK))
		return true;
	if (!*module)
		return false;
	if (!dry_run)
		return child_run(modprobe, NULL) && !access(path, F_OK);
	if (!module_is_installed(module))
		return false;
	printf("modprobe %s\n", module);
	return true;
}

static void read_link_name(const char *address, const char *link, char name[DRIVER_NAME_SIZE])
{
	__autofree char *path = format(PCI_DEVICES "/%s/%s", address, link);
	char target[PATH_MAX] = "";

	set_text(name, DRIVER_NAME_SIZE,
		 readlink(path, target, sizeof(target) - 1) < 0 ? "" : basename(target));
}

bool binding_read(const char *address, struct binding *binding)
{
	__autofree char *path = format(PCI_DEVICES "/%s", address);

	*binding = (struct binding){ };
	read_link_name(address, "driver", binding->driver);
	read_link_name(address, "driver/module", binding->module);
	return !access(path, F_OK);
}

enum status binding_read_override(struct function *function, struct binding *binding)
{
	__autofree char *path = format(PCI_DEVICES "/%s/driver_override", function->address);
	struct answer answer = ask(function, path, NULL);

	if (answer.error)
		return step_failed(function, "read its driver_override", "", answer.error);
	answer.text[strcspn(answer.text, "\n")] = '\0';
	SET_TEXT(binding->override, strcmp(answer.text, "(null)") ? answer.text : "");
	return STATUS_OK;
}

static enum status set_override(struct function *function, const char *driver)
{
	int error = put(function, driver, PCI_DEVICES "/%s/driver_override", function->address);
	struct binding now;

	if (error == ETIME && binding_read_override(function, &now))
		return STATUS_FAILED;
	if (!error || (error == ETIME && !strcmp(now.override, driver)))
		return STATUS_OK;
	return step_failed(function, "set its driver_override", "", error);
}

static bool has_driver(const struct function *function, const char *driver)
{
	struct binding now;

	binding_read(function->address, &now);
	return !strcmp(now.driver, driver);
}

static int tell(struct function *function, const char *driver, const char *verb)
{
	return put(function, function->address, PCI_BUS "/drivers/%s/%s", driver, verb);
}

/* From here on it is the state that counts, and not what a write returns. */
static bool has_settled(const struct function *function, const char *driver, int error)
{
	return function->dry_run || (error != ETIME && has_driver(function, driver));
}

static enum status leave(struct function *function, const char *driver)
{
	int error = tell(function, driver, "unbind");

	if (error == ETIME && has_driver(function, ""))
		error = tell(function, driver, "unbind");
	if (has_settled(function, "", error))
		return STATUS_OK;
	return step_failed(function, "take it from ", driver, error ?: EBUSY);
}

static enum status join(struct function *function, const struct binding *to)
{
	int error;

	/* Only now, since NVIDIA's driver loads only if there is a GPU for it. */
	if (!driver_load(to->driver, to->module, function->dry_run) && !function->dry_run)
		return fail(STATUS_FAILED, "%s: its driver %s is not loaded; see 'modprobe -v %s'",
			    function->address, to->driver, *to->module ? to->module : to->driver);
	error = put(function, function->address, PCI_BUS "/drivers_probe");
	if (error != ETIME && !has_settled(function, to->driver, error))
		error = tell(function, to->driver, "bind");
	if (error == ETIME)
		error = tell(function, to->driver, "bind");
	if (has_settled(function, to->driver, error))
		return STATUS_OK;
	return step_failed(function, "give it to ", to->driver, error ?: ENODEV);
}

static enum status join_any(struct function *function)
{
	int error = put(function, function->address, PCI_BUS "/drivers_probe");
	struct binding now;

	binding_read(function->address, &now);
	if (error == ETIME && *now.driver) {
		error = tell(function, now.driver, "bind");
		binding_read(function->address, &now);
	}
	if (!function->dry_run && is_vfio_driver(now.driver))
		return fail(STATUS_FAILED,
			    "%s: the kernel gives it to %s again; take it out of that module's 'ids'",
			    function->address, now.driver);
	if (error == ETIME || (error && !*now.driver))
		return step_failed(function, "find a driver for it", "", error);
	return STATUS_OK;
}

enum status rebind(struct function *function, const struct binding *to)
{
	bool any = !strcmp(to->driver, ANY_DRIVER);
	const char *steering = any ? "" : to->driver;
	struct binding now;
	enum status status;

	binding_read(function->address, &now);
	if (!strcmp(now.driver, to->driver))
		return set_override(function, to->override);
	status = set_override(function, steering) ?:
		 (*now.driver ? leave(function, now.driver) : STATUS_OK) ?:
		 (any ? join_any(function) : *to->driver ? join(function, to) : STATUS_OK);
	if (status || !strcmp(steering, to->override))
		return status;
	return set_override(function, to->override);
}
