// SPDX-License-Identifier: GPL-2.0
/* nvbroker.ko: lets virtual machines share the host's NVIDIA driver. */
#include "module.h"

#include <linux/module.h>

#include "../common/spin.h"
#include "loader.h"
#include "memory/window.h"
#include "operator/configfs.h"
#include "record.h"
#include "transport/listener.h"
#include "vm.h"

unsigned int nvb_port = NVB_DEFAULT_PORT;
module_param_named(port, nvb_port, uint, 0444);
MODULE_PARM_DESC(port, "The vsock port to listen on");

unsigned int nvb_uid_base = 0x70000000;
module_param_named(uid_base, nvb_uid_base, uint, 0444);
MODULE_PARM_DESC(uid_base, "A VM's default uid is this plus its id");

unsigned int nvb_spin_us = NVB_DEFAULT_SPIN_US;
module_param_named(spin_us, nvb_spin_us, uint, 0644);
MODULE_PARM_DESC(spin_us, "The most microseconds for which a worker polls its ring before it sleeps");

char *nvb_worker_path = "/usr/libexec/nvbroker/nvbroker-worker";
module_param_named(worker, nvb_worker_path, charp, 0444);
MODULE_PARM_DESC(worker, "The path of the worker program");

struct workqueue_struct *nvb_wq;

static int __init nvb_init(void)
{
	int err;

	if (nvb_uid_base >= U32_MAX - NVB_MAX_VMS) {
		pr_err("uid_base %u leaves no room for %u uids\n", nvb_uid_base, NVB_MAX_VMS);
		return -EINVAL;
	}
	err = nvb_profiles_init();
	if (err)
		return err;
	nvb_wq = alloc_workqueue("nvbroker", WQ_UNBOUND, 0);
	if (!nvb_wq) {
		err = -ENOMEM;
		goto out_profiles;
	}
	err = nvb_windows_init();
	if (err)
		goto out_wq;
	err = nvb_vsock_init();
	if (err)
		goto out_windows;
	err = nvb_record_init();
	if (err)
		goto out_vsock;
	err = nvb_configfs_init();
	if (err)
		goto out_record;
	return 0;

out_record:
	nvb_record_exit();
out_vsock:
	nvb_vsock_exit();
out_windows:
	nvb_windows_exit();
out_wq:
	destroy_workqueue(nvb_wq);
out_profiles:
	nvb_profiles_exit();
	return err;
}

/* Every VM holds the module, so none is left. */
static void __exit nvb_exit(void)
{
	nvb_configfs_exit();
	nvb_record_exit();
	nvb_vsock_exit();
	nvb_windows_exit();
	destroy_workqueue(nvb_wq);
	nvb_profiles_exit();
}

module_init(nvb_init);
module_exit(nvb_exit);
MODULE_DESCRIPTION("Shares the host's NVIDIA GPUs with virtual machines");
MODULE_LICENSE("GPL");
MODULE_SOFTDEP("pre: vhost_vsock");
