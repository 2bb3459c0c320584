// SPDX-License-Identifier: GPL-2.0
/*
 * The worker: an address space, a descriptor table and some threads, for
 * nvbroker.ko to call the NVIDIA driver from. It decides nothing and sees no
 * guest input. Its threads park in an ioctl, and come out only to do what a
 * module cannot: start a thread, exit, or let closed files be released.
 */
#include <asm/unistd.h>
#include <linux/prctl.h>
#include <linux/sched.h>

#include "../../host/worker/abi.h"

#define THREAD_FLAGS \
	(CLONE_VM | CLONE_FS | CLONE_FILES | CLONE_SIGHAND | CLONE_THREAD | CLONE_SYSVSEM)

static void call(long number, long a, long b, long c)
{
	register long r10 __asm__("r10") = 0;
	register long r8 __asm__("r8") = 0;

	__asm__ volatile("syscall"
			 : "+a"(number)
			 : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8)
			 : "rcx", "r11", "memory");
}

/*
 * In assembly, so that it certainly uses no stack: then threads need none, and
 * the module can unmap the first one.
 */
static void loop(void)
{
	__asm__ volatile("	xor	%%edx, %%edx\n"
			 "1:	mov	%[ioctl], %%eax\n"
			 "	mov	%[fd], %%edi\n"
			 "	mov	%[serve], %%esi\n"
			 "	syscall\n"
			 "	mov	%[back], %%edx\n"
			 "	cmp	%[again], %%rax\n"
			 "	je	1b\n"
			 "	cmp	%[spawn], %%rax\n"
			 "	jne	2f\n"
			 "	mov	%[clone], %%eax\n"
			 "	mov	%[flags], %%edi\n"
			 "	xor	%%esi, %%esi\n"
			 "	syscall\n"
			 "	mov	%%rax, %%rdx\n"
			 "	jmp	1b\n"
			 "2:	xor	%%edi, %%edi\n"
			 "	cmp	%[retire], %%rax\n"
			 "	mov	%[exit], %%eax\n"
			 "	je	3f\n"
			 "	mov	%[exit_group], %%eax\n"
			 "	inc	%%edi\n"
			 "3:	syscall\n"
			 :
			 : [ioctl] "i"(__NR_ioctl), [clone] "i"(__NR_clone), [exit] "i"(__NR_exit),
			   [exit_group] "i"(__NR_exit_group), [flags] "i"(THREAD_FLAGS),
			   [fd] "i"(NVB_WORKER_FD), [serve] "i"(NVB_WORKER_SERVE),
			   [back] "i"(NVB_WORKER_BACK), [again] "i"(NVB_WORKER_AGAIN),
			   [spawn] "i"(NVB_WORKER_SPAWN), [retire] "i"(NVB_WORKER_RETIRE)
			 : "rax", "rcx", "rdx", "rdi", "rsi", "r11", "memory");
}

void _start(void);

/* The module checks what came of these calls, and serves no worker that is privileged. */
void _start(void)
{
	unsigned int id = 0;

	call(__NR_ioctl, NVB_WORKER_FD, NVB_WORKER_GET_ID, (long)&id);
	call(__NR_setresgid, id, id, id);
	call(__NR_setresuid, id, id, id);
	/* Nobody else with the VM's uid may trace it, and it may gain nothing. */
	call(__NR_prctl, PR_SET_DUMPABLE, 0, 0);
	call(__NR_prctl, PR_SET_NO_NEW_PRIVS, 1, 0);
	loop();
}
