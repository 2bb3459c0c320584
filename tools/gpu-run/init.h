/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What gpu-run and a container's first process say to each other on a socket. To init goes
 * a struct order. Back comes an int, a status from waitpid().
 *
 * Its command line is: init SOCKET IMAGE MODE COMMAND
 * All but MODE are descriptors. IMAGE is init's own program. COMMAND holds the command and its
 * arguments, each with its NUL, since bubblewrap takes no more than 9000 on its command line.
 */
#ifndef GPU_RUN_INIT_H
#define GPU_RUN_INIT_H

/* The command gets a process group of its own, and the terminal; its stops are reported. */
#define MODE_JOB	"job"
/* The command stays in gpu-run's process group. */
#define MODE_PLAIN	"plain"

#define RESUME_IN_FOREGROUND	(-1)
#define RESUME_IN_BACKGROUND	(-2)

struct order {
	int what;		/* a signal's number, or one of the two above */
	int sender;		/* the signal's, as the kernel names it to gpu-run */
};

/* As Docker's. */
#define EXIT_NOT_STARTED	125
#define EXIT_CANNOT_RUN		126
#define EXIT_NOT_FOUND		127

#endif
