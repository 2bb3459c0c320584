// SPDX-License-Identifier: GPL-2.0
/*
 * What a VFIO driver must supply on newer kernels. See common/probes.c; these are apart
 * because only a kernel with VFIO needs them.
 */
#include <linux/vfio_pci_core.h>

int probe(struct vfio_device_ops *ops);

int probe(struct vfio_device_ops *ops)
{
#if defined(PROBE_BASELINE)
	return !ops->open_device;
#elif defined(PROBE_VFIO_IOMMUFD)
	return !ops->bind_iommufd;
#elif defined(PROBE_VFIO_DETACH_IOAS)
	return !ops->detach_ioas;
#elif defined(PROBE_VFIO_PASID)
	return !ops->pasid_attach_ioas;
#elif defined(PROBE_VFIO_TOKEN_UUID)
	return !ops->match_token_uuid;
#elif defined(PROBE_VFIO_REGION_INFO)
	return !ops->get_region_info_caps;
#elif defined(PROBE_VFIO_DMABUF)
	return !sizeof(struct vfio_pci_device_ops);
#endif
}
