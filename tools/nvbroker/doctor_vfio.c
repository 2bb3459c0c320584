// SPDX-License-Identifier: GPL-2.0
/* What must be true of a host that passes a GPU through. On any other, a fault is a warning. */
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "doctor.h"
#include "host.h"
#include "rebind.h"
#include "size.h"

/* No guest that drives a GPU has less RAM. */
#define SMALLEST_GUEST	GIB

#define is_lacking(patient, ...) \
	finding((patient)->passes_through ? VERDICT_FAILED : VERDICT_WARNING, __VA_ARGS__)

static bool file_has(const char *path, const char *wanted)
{
	__autofree char *text = read_text(path);

	return text && strstr(text, wanted);
}

static bool cpu_has(const char *flag)
{
	__autofree char *inside = format(" %s ", flag);
	__autofree char *last = format(" %s\n", flag);

	return file_has("/proc/cpuinfo", inside) || file_has("/proc/cpuinfo", last);
}

static struct finding examine_cpu(struct patient *patient)
{
	bool intel = cpu_has("vmx");

	if (!intel && !cpu_has("svm"))
		return is_lacking(patient,
				  format("turn on VT-x or AMD-V in the firmware, or nesting"),
				  "it has neither vmx nor svm");
	if (!cpu_has(intel ? "ept" : "npt"))
		return is_doubtful(format("use a CPU with nested paging, or pass that to this VM"),
				   "it has no %s, so guests will be slow", intel ? "ept" : "npt");
	return is_well("%s", intel ? "vmx and ept" : "svm and npt");
}

static struct finding examine_iommu(struct patient *patient)
{
	size_t groups = count_matches("/sys/kernel/iommu_groups/*");
	const char *remedy = "turn on VT-d or AMD-Vi in the firmware";

	if (exists("/sys/firmware/acpi/tables/DMAR"))
		remedy = "boot with intel_iommu=on, and without iommu=off";
	else if (exists("/sys/firmware/acpi/tables/IVRS"))
		remedy = "boot without amd_iommu=off and iommu=off";
	if (!groups)
		return is_lacking(patient, format("%s", remedy),
				  "there is none, so GPUs can be shared but not passed through");
	for_each_gpu(gpu, &patient->gpus)
		if (gpu->iommu_group < 0)
			return is_lacking(patient, format("see 'dmesg | grep -i iommu'"),
					  "%s is in no IOMMU group", gpu->address);
	return is_well("%zu groups", groups);
}

/* The name of an interrupt's controller starts so when it is remapped. */
static struct finding examine_interrupts(struct patient *patient)
{
	if (file_has("/proc/interrupts", " IR-"))
		return is_well("yes");
	if (file_has("/sys/module/vfio_iommu_type1/parameters/allow_unsafe_interrupts", "Y"))
		return is_doubtful(format("turn on interrupt remapping in the firmware"),
				   "no, and allow_unsafe_interrupts lets a guest forge the host's");
	return is_lacking(patient,
			  format("turn it on in the firmware, and boot without intremap=off"),
			  "no, so VFIO will refuse every VMM");
}

static bool is_available(const char *module, const char *sign)
{
	return exists(sign) || module_is_installed(module);
}

static struct finding examine_modules(struct patient *patient)
{
	if (!is_available(PLAIN_DRIVER, "/sys/bus/pci/drivers/" PLAIN_DRIVER))
		return is_lacking(patient, format("boot a kernel with CONFIG_VFIO_PCI"),
				  PLAIN_DRIVER " is not installed for this kernel");
	if (!is_available("vfio_iommu_type1", "/sys/module/vfio_iommu_type1") &&
	    !is_available("iommufd", "/sys/module/iommufd"))
		return is_lacking(patient, format("boot a kernel with CONFIG_VFIO_IOMMU_TYPE1"),
				  "vfio_iommu_type1 is not installed for this kernel");
	if (!is_available(VARIANT_DRIVER, "/sys/bus/pci/drivers/" VARIANT_DRIVER))
		return is_doubtful(format(INSTALL_BROKER),
				   "%s is not installed, so a guest may wait 30 s for LTR",
				   VARIANT_DRIVER);
	return is_well(PLAIN_DRIVER " and " VARIANT_DRIVER);
}

/* Returns the address of the GPU, or of what goes with it, that VFIO has in that group; or NULL. */
static const char *with_vfio_in(const struct gpu *gpu, int group)
{
	if (group == gpu->iommu_group)
		return gpu->address;
	for_each_in(function, gpu->functions, gpu->nr_functions)
		if (is_vfio_driver(function->driver) && pci_iommu_group(function->address) == group)
			return function->address;
	return NULL;
}

/* VFIO opens a group only if no other driver could make one of its devices do DMA. */
static struct finding examine_groups(struct patient *patient)
{
	bool bound = false;

	for_each_gpu(gpu, &patient->gpus) {
		if (!is_vfio_driver(gpu->driver))
			continue;
		bound = true;
		for_each_in(function, gpu->functions, gpu->nr_functions) {
			const char *blocked = with_vfio_in(gpu, pci_iommu_group(function->address));

			if (blocked && *function->driver && !is_vfio_driver(function->driver) &&
			    strcmp(function->driver, "pci-stub"))
				return is_wrong(format("nvbroker vfio bind %s", gpu->address),
						"%s is with VFIO, but %s in its group has %s",
						blocked, function->address, function->driver);
		}
	}
	return is_well("%s", bound ? "those that are with VFIO" : "no GPU is with VFIO");
}

/* The groups are the kernel's own verdict on ACS, and count its quirks too. */
static struct finding examine_acs(struct patient *patient)
{
	const struct gpu *bare = NULL;

	if (file_has("/proc/cmdline", "pcie_acs_override"))
		return is_doubtful(format("boot without pcie_acs_override"),
				   "pcie_acs_override makes groups of devices that can reach each other");
	for_each_gpu(gpu, &patient->gpus) {
		__autofree char *others = NULL;

		for_each_in(function, gpu->functions, gpu->nr_functions)
			if (!in_same_slot(function->address, gpu->address))
				append(&others, "%s%s", others ? ", " : "", function->address);
		if (others)
			return is_doubtful(format("turn on ACS in the firmware, or move a card"),
					   "%s has no ACS, so the host loses %s along with %s",
					   *gpu->bridge ? gpu->bridge : "its bus", others,
					   gpu->address);
		if (*gpu->bridge)
			bare = gpu;
	}
	if (bare)
		return is_well("%s has no ACS, but only %s's card is behind it", bare->bridge,
			       bare->address);
	return is_well("no card shares a group");
}

/* VFIO pins all of a guest's RAM, and charges that to the VMM unless it has CAP_IPC_LOCK. */
static struct finding examine_memlock(struct patient *patient)
{
	struct rlimit limit = { };
	char *remedy;

	getrlimit(RLIMIT_MEMLOCK, &limit);
	if (limit.rlim_cur == RLIM_INFINITY)
		return is_well("there is no limit");
	if (!geteuid() && !patient->has_owned_vmm)
		return is_well("the limit of %s does not bind a VMM that is root",
			       size_format(limit.rlim_cur).text);
	remedy = format("give the VMM LimitMEMLOCK=infinity, or set memlock in limits.conf");
	return finding(geteuid() && patient->passes_through && limit.rlim_cur < SMALLEST_GUEST ?
		       VERDICT_FAILED : VERDICT_WARNING, remedy,
		       "the limit here is %s, and a VMM that is not root needs more than its guest's RAM",
		       size_format(limit.rlim_cur).text);
}

const struct doctor_check vfio_checks[] = {
	{ "vfio-cpu",	     "The CPU can run guests",	 examine_cpu,		NULL },
	{ "vfio-iommu",	     "The IOMMU is on",		 examine_iommu,		NULL },
	{ "vfio-interrupts", "It remaps interrupts",	 examine_interrupts,	"vfio-iommu" },
	{ "vfio-groups",     "GPUs' groups are viable",	 examine_groups,	"vfio-iommu" },
	{ "vfio-acs",	     "ACS keeps GPUs apart",	 examine_acs,		"vfio-iommu" },
	{ "vfio-modules",    "VFIO's modules are there", examine_modules,	NULL },
	{ "vfio-memlock",    "A VMM can lock its RAM",	 examine_memlock,	NULL },
	{ }
};
