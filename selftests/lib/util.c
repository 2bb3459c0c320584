// SPDX-License-Identifier: GPL-2.0
/* Small things that all the test programs need: patterns, waits and child processes. */
#include <errno.h>
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "util.h"

static long clock_ms(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

long now_ms(void)
{
	return clock_ms(CLOCK_MONOTONIC);
}

long cpu_ms(void)
{
	return clock_ms(CLOCK_PROCESS_CPUTIME_ID);
}

void sleep_ms(long ms)
{
	struct timespec left = { ms / 1000, ms % 1000 * 1000000 };

	while (nanosleep(&left, &left) && errno == EINTR)
		;
}

bool in_guest(void)
{
	return !access("/sys/module/nvidia_shim", F_OK);
}

void observe(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fputs("# = ", stdout);
	vprintf(format, args);
	putchar('\n');
	fflush(stdout);
	va_end(args);
}

static uint64_t pattern_word(size_t index, uint64_t seed)
{
	return ((seed << 40) + index + 1) * 0x9e3779b97f4a7c15;
}

void pattern_fill(void *buffer, size_t size, uint64_t seed)
{
	uint64_t *words = buffer;

	for (size_t i = 0; i < size / 8; i++)
		words[i] = pattern_word(i, seed);
}

bool pattern_holds(const void *buffer, size_t size, uint64_t seed)
{
	const uint64_t *words = buffer;

	for (size_t i = 0; i < size / 8; i++) {
		if (words[i] != pattern_word(i, seed)) {
			fprintf(stderr, "# byte %#zx of %#zx holds %#lx, not %#lx\n", i * 8, size,
				words[i], pattern_word(i, seed));
			return false;
		}
	}
	return true;
}

bool pattern_lingers(const void *buffer, size_t size, uint64_t seed)
{
	const uint64_t *words = buffer;

	for (size_t i = 0; i < size / 8; i += PAGE / 8)
		if (words[i] == pattern_word(i, seed))
			return true;
	return false;
}

bool all_bytes_are(const void *buffer, size_t size, uint8_t value)
{
	const uint8_t *bytes = buffer;

	return !size || (bytes[0] == value && !memcmp(bytes, bytes + 1, size - 1));
}

void *anon_map(size_t size)
{
	void *buffer = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (buffer == MAP_FAILED)
		return NULL;
	madvise(buffer, size, MADV_NOHUGEPAGE);
	return buffer;
}

static sigjmp_buf faulted;

static void on_fault(int signal)
{
	siglongjmp(faulted, signal);
}

static int signal_on_access(uint32_t *address, bool write)
{
	struct sigaction catch = { .sa_handler = on_fault }, segv, bus;
	int signal;

	sigaction(SIGSEGV, &catch, &segv);
	sigaction(SIGBUS, &catch, &bus);
	signal = sigsetjmp(faulted, 1);
	if (!signal) {
		if (write)
			poke(address, 0);
		else
			peek(address);
	}
	sigaction(SIGSEGV, &segv, NULL);
	sigaction(SIGBUS, &bus, NULL);
	return signal;
}

int signal_on_read(const void *address)
{
	return signal_on_access((uint32_t *)address, false);
}

int signal_on_write(void *address)
{
	return signal_on_access(address, true);
}

int reap(pid_t pid)
{
	int status;

	if (pid < 0 || TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)) != pid)
		return -1;
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool tell(int fd)
{
	return write(fd, "", 1) == 1;
}

bool hear(int fd)
{
	char byte;

	return TEMP_FAILURE_RETRY(read(fd, &byte, 1)) == 1;
}

struct fd_message {
	struct msghdr header;
	struct iovec data;
	char byte;
	size_t control[CMSG_SPACE(sizeof(int)) / sizeof(size_t)];
};

static struct cmsghdr *fd_message_init(struct fd_message *message)
{
	*message = (struct fd_message){
		.header.msg_iov = &message->data,
		.header.msg_iovlen = 1,
		.header.msg_control = message->control,
		.header.msg_controllen = sizeof(message->control),
		.data = { &message->byte, 1 },
	};
	return (struct cmsghdr *)message->control;
}

bool send_fd(int socket, int fd)
{
	struct fd_message message;
	struct cmsghdr *rights = fd_message_init(&message);

	rights->cmsg_level = SOL_SOCKET;
	rights->cmsg_type = SCM_RIGHTS;
	rights->cmsg_len = CMSG_LEN(sizeof(fd));
	memcpy(CMSG_DATA(rights), &fd, sizeof(fd));
	return sendmsg(socket, &message.header, 0) == 1;
}

int receive_fd(int socket)
{
	struct fd_message message;
	struct cmsghdr *rights = fd_message_init(&message);
	int fd;

	if (recvmsg(socket, &message.header, 0) != 1 || rights->cmsg_type != SCM_RIGHTS)
		return -1;
	memcpy(&fd, CMSG_DATA(rights), sizeof(fd));
	return fd;
}

bool read_text(const char *path, char *text, size_t size)
{
	FILE *file = fopen(path, "re");
	bool ok;

	if (!file)
		return false;
	text[fread(text, 1, size - 1, file)] = '\0';
	ok = !ferror(file);
	fclose(file);
	return ok;
}

long read_field(const char *path, const char *key)
{
	FILE *file = fopen(path, "re");
	char line[256];
	long value = -1;

	if (!file)
		return -1;
	while (value < 0 && fgets(line, sizeof(line), file))
		if (!strncmp(line, key, strlen(key)))
			value = strtol(line + strlen(key), NULL, 10);
	fclose(file);
	return value;
}
