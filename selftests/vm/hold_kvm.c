// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: hold_kvm PROGRAM
 *
 * The test host's first process: makes two VMs that never run, then starts
 * PROGRAM and reaps orphans.
 *
 * KVM patches the kernel's text when its first VM comes and its last one goes,
 * and as local APICs are switched on and off. QEMU 7.2's emulator can go on
 * running the patch's temporary breakpoint on another CPU, which is an oops.
 * These VMs keep every one of those static keys as it is.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/kvm.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define MSR_APIC_BASE	0x1b
#define APIC_OFF	0xfee00000

static int must(int result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

static int add_cpu(int vm, int number)
{
	return must(ioctl(vm, KVM_CREATE_VCPU, number), "KVM_CREATE_VCPU");
}

static void make_vms(void)
{
	int kvm = must(open("/dev/kvm", O_RDWR | O_CLOEXEC), "/dev/kvm");
	int without_apic = must(ioctl(kvm, KVM_CREATE_VM, 0), "KVM_CREATE_VM");
	int with_apic = must(ioctl(kvm, KVM_CREATE_VM, 0), "KVM_CREATE_VM");
	struct {
		struct kvm_msrs header;
		struct kvm_msr_entry entry;
	} msrs = { { .nmsrs = 1 }, { .index = MSR_APIC_BASE, .data = APIC_OFF } };

	add_cpu(without_apic, 0);
	must(ioctl(with_apic, KVM_CREATE_IRQCHIP, 0), "KVM_CREATE_IRQCHIP");
	/* An APIC starts disabled by software. The second is disabled by hardware too. */
	add_cpu(with_apic, 0);
	must(ioctl(add_cpu(with_apic, 1), KVM_SET_MSRS, &msrs), "KVM_SET_MSRS");
}

int main(int argc, char **argv)
{
	if (argc < 2)
		errx(2, "usage: hold_kvm PROGRAM");
	make_vms();
	if (!must(fork(), "fork"))
		must(execv(argv[1], argv + 1), argv[1]);
	while (wait(NULL) > 0)
		;
	return 1;
}
