// SPDX-License-Identifier: GPL-2.0
/* nvidia-shim.ko: NVIDIA's device files in a guest, served by the host's broker. */
#include "shim.h"

#include <linux/module.h>
#include <uapi/linux/vm_sockets.h>

#include "device.h"
#include "link.h"
#include "pin.h"
#include "proc.h"
#include "window.h"

unsigned int shim_broker_cid = VMADDR_CID_HOST;
module_param_named(broker_cid, shim_broker_cid, uint, 0444);
MODULE_PARM_DESC(broker_cid, "The broker's vsock address");

unsigned int shim_broker_port = NVB_DEFAULT_PORT;
module_param_named(broker_port, shim_broker_port, uint, 0444);
MODULE_PARM_DESC(broker_port, "The broker's vsock port");

unsigned int shim_client_id;
module_param_named(client_id, shim_client_id, uint, 0444);
MODULE_PARM_DESC(client_id, "The id that the host gave this VM, to be checked; 0 for any");

unsigned int shim_spin_us = NVB_DEFAULT_SPIN_US;
module_param_named(spin_us, shim_spin_us, uint, 0644);
MODULE_PARM_DESC(spin_us, "The most microseconds that a caller polls its ring before it sleeps");

bool shim_use_ring = true;
module_param_named(ring, shim_use_ring, bool, 0444);
MODULE_PARM_DESC(ring, "Send calls through the memory window; otherwise over vsock");

struct workqueue_struct *shim_wq;

static int __init shim_init(void)
{
	int err;

	shim_wq = alloc_workqueue("nvidia-shim", WQ_UNBOUND, 0);
	if (!shim_wq)
		return -ENOMEM;
	/* First, so that on a host nothing that NVIDIA's driver needs is taken even briefly. */
	err = shim_windows_init();
	if (err)
		goto out_wq;
	err = shim_devices_init();
	if (err)
		goto out_windows;
	err = shim_proc_init();
	if (err)
		goto out_devices;
	shim_pins_init();
	/* Last of what can fail, since a module that fails is freed even if it is in use. */
	err = shim_devices_publish();
	if (err)
		goto out_pins;
	shim_link_init();
	return 0;

out_pins:
	shim_pins_exit();
	shim_proc_exit();
out_devices:
	shim_devices_exit();
out_windows:
	shim_windows_exit();
out_wq:
	destroy_workqueue(shim_wq);
	return err;
}

static void __exit shim_exit(void)
{
	shim_link_exit();
	drain_workqueue(shim_wq);
	shim_pins_exit();
	shim_proc_exit();
	shim_devices_exit();
	shim_windows_exit();
	destroy_workqueue(shim_wq);
}

module_init(shim_init);
module_exit(shim_exit);
MODULE_DESCRIPTION("NVIDIA's device files in a guest, served by the host's nvbroker");
MODULE_LICENSE("GPL");
/* NVIDIA's programs run modprobe for these. */
MODULE_ALIAS("nvidia");
MODULE_ALIAS("nvidia-uvm");
MODULE_SOFTDEP("pre: virtio_pci vmw_vsock_virtio_transport");
