// SPDX-License-Identifier: GPL-2.0
/*
 * Uses a window as a VMM does, for cli.sh. It opens the file named by its
 * argument, then answers each line of standard input with one line.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../common/protocol.h"

static char *window;
static int fd;

static void answer(long long result)
{
	if (result < 0)
		puts(strerrorname_np(errno));
	else
		printf("%lld\n", result);
}

static long long stat_size(void)
{
	struct stat st;

	return fstat(fd, &st) ? -1 : st.st_size;
}

static int map(int flags)
{
	window = mmap(NULL, stat_size(), PROT_READ | PROT_WRITE, flags | MAP_NORESERVE, fd, 0);
	return window == MAP_FAILED ? -1 : 0;
}

static void print_header(void)
{
	const struct nvb_window_header *header = (void *)window;

	if (header->magic != NVB_WINDOW_MAGIC)
		puts("none");
	else
		printf("%s %u %llu\n", header->kind == NVB_WINDOW_IO ? "io" : "memory",
		       header->vm_id, header->size);
}

static void serve(const char *line)
{
	unsigned long long offset;
	unsigned char byte;

	if (!strcmp(line, "fstat\n"))
		answer(stat_size());
	else if (!strcmp(line, "lseek\n"))
		answer(lseek(fd, 0, SEEK_END));
	else if (!strcmp(line, "fsync\n"))
		answer(fsync(fd));
	else if (!strcmp(line, "close\n"))
		answer(close(fd));
	else if (!strcmp(line, "map shared\n"))
		answer(map(MAP_SHARED));
	else if (!strcmp(line, "map private\n"))
		answer(map(MAP_PRIVATE));
	else if (!strcmp(line, "header\n"))
		print_header();
	else if (sscanf(line, "read %llu", &offset) == 1)
		answer((unsigned char)window[offset]);
	else if (sscanf(line, "write %llu %hhu", &offset, &byte) == 2)
		answer((unsigned char)(window[offset] = byte));
	else
		puts("unknown request");
}

int main(int argc, char **argv)
{
	char line[80];

	if (argc != 2) {
		fprintf(stderr, "usage: %s WINDOW\n", argv[0]);
		return 2;
	}
	fd = open(argv[1], O_RDWR);
	if (fd < 0) {
		perror(argv[1]);
		return 1;
	}
	setlinebuf(stdout);
	while (fgets(line, sizeof(line), stdin))
		serve(line);
	return 0;
}
