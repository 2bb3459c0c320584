// SPDX-License-Identifier: GPL-2.0
/* gpu-run: runs a command in an OCI image with the GPU, with no daemon and no root. */
#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "container.h"
#include "init.h"
#include "process.h"

/* What can be refused is refused before a pull that may take minutes. */
static int run(struct container *container)
{
	const struct options *options = &container->options;
	int status = W_EXITCODE(EXIT_NOT_STARTED, 0);
	static struct reference reference;

	if (reference_parse(&reference, options->image) ||
	    choice_grant(&options->gpus, &container->grant) || cache_open(true))
		return EXIT_NOT_STARTED;

	catch_interruptions();
	if (!root_prepare(options, &reference, &container->root))
		status = container_supervise(container);
	root_release(&container->root);

	/* A shell ends a loop only if its command died of the Ctrl-C. */
	if (interruption() || WIFSIGNALED(status))
		die_of(interruption() ?: WTERMSIG(status));
	return WEXITSTATUS(status);
}

/* Otherwise a lock could take the number of a closed stream, and be written to. */
static void fill_standard_streams(void)
{
	int fd;

	do {
		fd = open("/dev/null", O_RDWR);
	} while (fd >= 0 && fd <= STDERR_FILENO);
	close(fd);
}

int main(int argc, char **argv)
{
	static struct container container;
	struct options *options = &container.options;
	enum status status = STATUS_OK;

	fill_standard_streams();
	setlocale(LC_CTYPE, "");
	setlinebuf(stderr);
	signal(SIGCHLD, SIG_DFL);
	if (options_parse(options, argc, argv))
		return EXIT_NOT_STARTED;

	switch (options->action) {
	case ACTION_RUN:
		return run(&container);
	case ACTION_LIST:
		status = cache_open(false) ?: cache_list(options->json);
		break;
	case ACTION_PRUNE:
		status = cache_open(false) ?: cache_prune(&options->operands, options->quiet);
		break;
	case ACTION_HELP:
		options_help();
		break;
	}
	if (fflush(stdout) || ferror(stdout))
		status = failed_to("write", "the output");
	return status ? EXIT_NOT_STARTED : 0;
}
