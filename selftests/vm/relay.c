// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a command at the other end of a byte stream, with the caller's
 * directory, environment and standard streams, and brings back its status.
 *
 *   relay listen               serve each connection to our vsock port
 *   relay serve                serve one command on descriptors 3 and 4
 *   relay call CID|- COMMAND   run COMMAND behind a CID, or descriptors 3 and 4
 *   relay call /PATH COMMAND   likewise, behind the Unix socket of a vsock daemon
 */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/pidfd.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include <linux/vm_sockets.h>

#define RIG_FAILED	125
/* Below those from which the shim picks its own. */
#define PORT		511
/* The kernel's limit for one argument, so that each fits in a frame. */
#define MAX_DATA	(128 * 1024)
/* vhost-device-vsock drops a packet that a guest has scattered, as it does from near 32 KiB. */
#define MAX_WRITE	(28 * 1024)

/* A call is DIRECTORY, its VARIABLEs and ARGUMENTs, and START. An empty INPUT is the end of it. */
enum kind { INPUT, OUTPUT, ERROR, DIRECTORY, VARIABLE, ARGUMENT, START, STATUS };

struct header {
	uint32_t kind;
	uint32_t size;
};

struct frame {
	struct header header;
	char data[MAX_DATA + 1];
};

static int from_peer = 3, to_peer = 4;

static bool read_all(int fd, void *data, size_t size)
{
	for (ssize_t n; size; data += n, size -= n) {
		n = read(fd, data, size);
		if (n <= 0)
			return false;
	}
	return true;
}

static bool write_all(int fd, const void *data, size_t size)
{
	struct pollfd room = { .fd = fd, .events = POLLOUT };

	while (size) {
		ssize_t n = write(fd, data, size < MAX_WRITE ? size : MAX_WRITE);

		if (n < 0 && (errno != EAGAIN || poll(&room, 1, -1) < 0))
			return false;
		if (n > 0) {
			data += n;
			size -= n;
		}
	}
	return true;
}

static bool receive(struct frame *frame)
{
	if (!read_all(from_peer, &frame->header, sizeof(frame->header)) ||
	    frame->header.size > MAX_DATA)
		return false;
	frame->data[frame->header.size] = '\0';
	return read_all(from_peer, frame->data, frame->header.size);
}

/* A peer that has gone is noticed by the side that reads. */
static void send_frame(struct frame *frame, enum kind kind, size_t size)
{
	frame->header = (struct header){ kind, size };
	write_all(to_peer, frame, sizeof(frame->header) + size);
}

/* Sends up to @limit bytes from @fd. Returns how many, or 0 at its end. */
static size_t forward(int fd, enum kind kind, size_t limit)
{
	struct pollfd ready = { .fd = fd, .events = POLLIN };
	static struct frame frame;
	ssize_t n;

	do {
		n = read(fd, frame.data, limit < MAX_DATA ? limit : MAX_DATA);
	} while (n < 0 && errno == EAGAIN && poll(&ready, 1, -1) > 0);
	if (n < 0)
		n = 0;
	send_frame(&frame, kind, n);
	return n;
}

static void start_thread(void *(*function)(void *), void *argument)
{
	pthread_t thread;

	errno = pthread_create(&thread, NULL, function, argument);
	if (errno)
		err(RIG_FAILED, "cannot start a thread");
}

struct command {
	char *directory;
	char **argv;
	int pipes[3][2];
};

static char *copy(const char *text)
{
	char *copied = strdup(text);

	if (!copied)
		err(RIG_FAILED, "cannot hold the command");
	return copied;
}

static void receive_command(struct command *command)
{
	static struct frame frame;
	size_t argc = 0;

	clearenv();
	while (receive(&frame)) {
		if (frame.header.kind == DIRECTORY) {
			command->directory = copy(frame.data);
		} else if (frame.header.kind == VARIABLE) {
			putenv(copy(frame.data));
		} else if (frame.header.kind == ARGUMENT) {
			command->argv = reallocarray(command->argv, argc + 2, sizeof(char *));
			if (!command->argv)
				err(RIG_FAILED, "cannot hold the command");
			command->argv[argc++] = copy(frame.data);
			command->argv[argc] = NULL;
		} else if (frame.header.kind == START && argc && command->directory) {
			return;
		}
	}
	exit(RIG_FAILED);
}

static void execute(struct command *command)
{
	setsid();
	/* Shells start us with some of these ignored, and exec would keep that. */
	for (int number = 1; number < NSIG; number++)
		signal(number, SIG_DFL);
	for (int fd = 0; fd < 3; fd++)
		dup2(command->pipes[fd][fd != STDIN_FILENO], fd);
	closefrom(3);
	if (chdir(command->directory))
		err(RIG_FAILED, "cannot enter %s", command->directory);
	execvp(command->argv[0], command->argv);
	err(errno == ENOENT ? 127 : 126, "%s", command->argv[0]);
}

/* A thread of its own, since the command may write much before it reads. */
static void *feed_input(void *argument)
{
	static struct frame frame;
	int fd = *(int *)argument;

	while (receive(&frame) && frame.header.size && write_all(fd, frame.data, frame.header.size))
		;
	close(fd);
	return NULL;
}

/* What the command left running may hold its pipes open, so their end is not awaited. */
static void drain(int fd, enum kind kind)
{
	int left = 0;

	ioctl(fd, FIONREAD, &left);
	while (left > 0)
		left -= forward(fd, kind, left) ?: left;
}

static int supervise(struct command *command, pid_t pid)
{
	struct pollfd fds[] = {
		{ .fd = from_peer, .events = POLLRDHUP },
		[OUTPUT] = { .fd = command->pipes[OUTPUT][0], .events = POLLIN },
		[ERROR] = { .fd = command->pipes[ERROR][0], .events = POLLIN },
		{ .fd = pidfd_open(pid, 0), .events = POLLIN },
	};
	int status;

	while (!fds[3].revents) {
		if (fds[3].fd < 0 || poll(fds, 4, -1) < 0 || fds[0].revents) {
			kill(-pid, SIGKILL);
			exit(RIG_FAILED);
		}
		for (enum kind kind = OUTPUT; kind <= ERROR; kind++)
			if (fds[kind].revents && !forward(fds[kind].fd, kind, MAX_DATA))
				fds[kind].fd = -1;
	}
	drain(command->pipes[OUTPUT][0], OUTPUT);
	drain(command->pipes[ERROR][0], ERROR);
	waitpid(pid, &status, 0);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static int serve(void)
{
	static struct command command;
	static struct frame frame;
	struct pollfd gone = { .fd = from_peer, .events = POLLRDHUP };
	pid_t pid;

	signal(SIGCHLD, SIG_DFL);
	signal(SIGPIPE, SIG_IGN);
	receive_command(&command);
	for (int fd = 0; fd < 3; fd++)
		if (pipe(command.pipes[fd]))
			err(RIG_FAILED, "cannot make a pipe");
	pid = fork();
	if (pid < 0)
		err(RIG_FAILED, "cannot fork");
	if (!pid)
		execute(&command);
	for (int fd = 0; fd < 3; fd++)
		close(command.pipes[fd][fd != STDIN_FILENO]);
	start_thread(feed_input, &command.pipes[INPUT][1]);

	frame.data[0] = supervise(&command, pid);
	send_frame(&frame, STATUS, 1);
	/* Closing first could discard what the caller has yet to read. */
	poll(&gone, 1, -1);
	return 0;
}

static int listen_and_serve(void)
{
	struct sockaddr_vm address = {
		.svm_family = AF_VSOCK, .svm_cid = VMADDR_CID_ANY, .svm_port = PORT
	};
	int fd = socket(AF_VSOCK, SOCK_STREAM, 0);

	if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof(address)) || listen(fd, 256))
		err(RIG_FAILED, "cannot listen on vsock port %d", PORT);
	if (daemon(0, 1))
		err(RIG_FAILED, "cannot fork");
	signal(SIGCHLD, SIG_IGN);
	for (;;) {
		from_peer = accept(fd, NULL, NULL);
		if (from_peer < 0)
			err(RIG_FAILED, "cannot accept a connection");
		to_peer = from_peer;
		if (!fork())
			return serve();
		close(from_peer);
	}
}

static void connect_to(const char *cid)
{
	struct sockaddr_vm address = {
		.svm_family = AF_VSOCK, .svm_cid = strtoul(cid, NULL, 10), .svm_port = PORT
	};
	/* The default of 2 s is too little for a busy guest under emulation. */
	struct timeval patience = { .tv_sec = 60 };
	int fd = socket(AF_VSOCK, SOCK_STREAM, 0);

	if (fd < 0 ||
	    setsockopt(fd, AF_VSOCK, SO_VM_SOCKETS_CONNECT_TIMEOUT, &patience, sizeof(patience)) ||
	    connect(fd, (struct sockaddr *)&address, sizeof(address)))
		err(RIG_FAILED, "cannot reach the guest at CID %s", cid);
	from_peer = fd;
	to_peer = fd;
}

/* The daemon answers with one line, "OK PORT", or hangs up. */
static void connect_through(const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_STREAM, 0);
	char byte = 0;

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", path);
	if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof(address)) ||
	    dprintf(fd, "CONNECT %d\n", PORT) < 0)
		err(RIG_FAILED, "cannot reach the vsock daemon at %s", path);
	while (byte != '\n')
		if (!read_all(fd, &byte, 1))
			errx(RIG_FAILED, "no guest answers behind %s", path);
	from_peer = fd;
	to_peer = fd;
}

static void put_text(FILE *stream, enum kind kind, const char *text)
{
	struct header header = { kind, strlen(text) };

	fwrite(&header, sizeof(header), 1, stream);
	fputs(text, stream);
}

/* Buffered, as each write to a guest costs a millisecond. */
static void send_command(char **argv)
{
	FILE *stream = fdopen(dup(to_peer), "w");
	char *directory = getcwd(NULL, 0);

	if (!stream || !directory)
		err(RIG_FAILED, "cannot send the command and its directory");
	put_text(stream, DIRECTORY, directory);
	for (char **variable = environ; *variable; variable++)
		put_text(stream, VARIABLE, *variable);
	while (*argv)
		put_text(stream, ARGUMENT, *argv++);
	put_text(stream, START, "");
	fclose(stream);
	free(directory);
}

/* With SIGTTIN blocked, a background job finds its terminal empty and is not stopped. */
static void *send_input(void *unused)
{
	sigset_t blocked;

	sigemptyset(&blocked);
	sigaddset(&blocked, SIGPIPE);
	sigaddset(&blocked, SIGTTIN);
	pthread_sigmask(SIG_BLOCK, &blocked, NULL);
	while (forward(STDIN_FILENO, INPUT, MAX_DATA))
		;
	return NULL;
}

static int call(const char *peer, char **argv)
{
	static struct frame frame;

	/* A closed stream's number must not go to the connection. */
	for (int fd = 0; fd < 3; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) != fd)
			return RIG_FAILED;
	if (*peer == '/')
		connect_through(peer);
	else if (strcmp(peer, "-"))
		connect_to(peer);
	send_command(argv);
	start_thread(send_input, NULL);
	while (receive(&frame)) {
		if (frame.header.kind == STATUS)
			return (unsigned char)frame.data[0];
		if (!write_all(frame.header.kind == OUTPUT ? STDOUT_FILENO : STDERR_FILENO,
			       frame.data, frame.header.size))
			err(RIG_FAILED, "cannot write the command's output");
	}
	errx(RIG_FAILED, "the VM went away before the command ended");
}

int main(int argc, char **argv)
{
	if (argc == 2 && !strcmp(argv[1], "listen"))
		return listen_and_serve();
	if (argc == 2 && !strcmp(argv[1], "serve"))
		return serve();
	if (argc > 3 && !strcmp(argv[1], "call"))
		return call(argv[2], argv + 3);
	errx(RIG_FAILED, "usage: relay listen | serve | call CID|/PATH|- COMMAND [ARG]...");
}
