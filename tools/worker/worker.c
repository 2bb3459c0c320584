// SPDX-License-Identifier: GPL-2.0
/*
 * The worker: an address space, a descriptor table and some threads, for
 * nvbroker.ko to call the NVIDIA driver from. It decides nothing and sees no
 * guest input. Its threads park in an ioctl, and come out only to do what a
 * module cannot: start a thread, exit, or let closed files be released.
 */
#include <asm/unistd.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/prctl.h>
#include <linux/sched.h>
#include <linux/seccomp.h>

#include "../../host/worker/abi.h"

#define THREAD_FLAGS \
	(CLONE_VM | CLONE_FS | CLONE_FILES | CLONE_SIGHAND | CLONE_THREAD | CLONE_SYSVSEM)

#define LOAD(member) \
	BPF_STMT(BPF_LD | BPF_W | BPF_ABS, __builtin_offsetof(struct seccomp_data, member))
/* Skips @then or @otherwise instructions. */
#define IF(value, then, otherwise)	BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, then, otherwise)

/* The four calls of loop(). The kernel reads only 32 bits of these arguments. */
static struct sock_filter filter[] = {
	LOAD(arch),
	IF(AUDIT_ARCH_X86_64, 0, 12),
	LOAD(nr),
	IF(__NR_ioctl, 0, 4),
	LOAD(args[0]),
	IF(NVB_WORKER_FD, 0, 8),
	LOAD(args[1]),
	IF(NVB_WORKER_SERVE, 5, 6),
	IF(__NR_clone, 0, 2),
	LOAD(args[0]),
	IF(THREAD_FLAGS, 2, 3),
	IF(__NR_exit, 1, 0),
	IF(__NR_exit_group, 0, 1),
	BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
};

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
	struct sock_fprog program = { sizeof(filter) / sizeof(*filter), filter };
	unsigned int id = 0;

	call(__NR_ioctl, NVB_WORKER_FD, NVB_WORKER_GET_ID, (long)&id);
	call(__NR_setresgid, id, id, id);
	call(__NR_setresuid, id, id, id);
	/* Nobody else with the VM's uid may trace it, and it may gain nothing. */
	call(__NR_prctl, PR_SET_DUMPABLE, 0, 0);
	call(__NR_prctl, PR_SET_NO_NEW_PRIVS, 1, 0);
	call(__NR_seccomp, SECCOMP_SET_MODE_FILTER, 0, (long)&program);
	loop();
}
