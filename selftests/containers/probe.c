// SPDX-License-Identifier: GPL-2.0
/*
 * What a shell in a test image cannot do. With ORIGIN defined it is instead a library that
 * stands in for one of NVIDIA's, and only tells where it came from.
 */
#include <dlfcn.h>
#include <err.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#ifdef ORIGIN
const char origin[] = ORIGIN;
#else
static void load(char **names)
{
	for (; *names; names++) {
		void *library = dlopen(*names, RTLD_NOW);

		if (!library)
			errx(1, "%s", dlerror());
		puts(dlsym(library, "origin"));
		dlclose(library);
	}
}

/* Real-time signals do not merge, so one that comes twice counts twice. The next ends it. */
static void count_signals(void)
{
	int count = 0;
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGRTMIN);
	sigaddset(&set, SIGRTMIN + 1);
	sigprocmask(SIG_BLOCK, &set, NULL);
	puts("ready");
	fflush(stdout);
	while (sigwaitinfo(&set, NULL) == SIGRTMIN)
		count++;
	printf("%d\n", count);
}

int main(int argc, char **argv)
{
	if (argc > 2 && !strcmp(argv[1], "load"))
		load(argv + 2);
	else if (argc == 2 && !strcmp(argv[1], "count"))
		count_signals();
	else if (argc != 2 || strcmp(argv[1], "type"))
		errx(2, "usage: probe load LIBRARY... | count | type");
	else if (ioctl(0, TIOCSTI, "x"))
		err(1, "TIOCSTI");
	return 0;
}
#endif
