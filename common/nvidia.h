/* SPDX-License-Identifier: GPL-2.0 */
/* The few numbers of NVIDIA's interface that are the same in every driver. */
#ifndef NVB_NVIDIA_H
#define NVB_NVIDIA_H

#include <linux/ioctl.h>

#define NV_MAJOR			195
#define NV_ESCAPE(number, size)		_IOC(_IOC_READ | _IOC_WRITE, 'F', number, size)

#define NV_ESC_RM_FREE			0x29
#define NV_ESC_RM_CONTROL		0x2a
#define NV_ESC_RM_ALLOC			0x2b
#define NV_ESC_CARD_INFO		0xc8
#define NV_ESC_REGISTER_FD		0xc9
#define NV_ESC_CHECK_VERSION_STR	0xd2
#define NV_ESC_IOCTL_XFER_CMD		0xd3

#define UVM_DEINITIALIZE		0x30000002

#define NV_VERSION_RELAXED		'1'
#define NV_VERSION_QUERY		'2'
#define NV_VERSION_RECOGNIZED		1

#define NV_GPU_ID_ALL			0x0000ffff
#define NV_GPU_ID_INVALID		0xffffffff

/* What FB_GET_INFO can be asked, in KiB. */
#define NV_FB_RAM_SIZE			0x07
#define NV_FB_TOTAL_RAM_SIZE		0x08
#define NV_FB_HEAP_SIZE			0x09
#define NV_FB_MAPPABLE_HEAP_SIZE	0x0a
#define NV_FB_TAX_SIZE			0x10
#define NV_FB_LARGEST_FREE_SIZE		0x12
#define NV_FB_LARGEST_FREE_BASE		0x13
#define NV_FB_RESERVED_HEAP_SIZE	0x15
#define NV_FB_HEAP_FREE			0x16
#define NV_FB_USABLE_RAM_SIZE		0x20
#define NV_FB_OFFLINE_SIZE		0x27
#define NV_FB_PROTECTED_TOTAL		0x33
#define NV_FB_PROTECTED_FREE		0x34

#define NV_OK				0x00
#define NV_ERR_INSERT_DUPLICATE_NAME	0x19
#define NV_ERR_INSUFFICIENT_RESOURCES	0x1a
#define NV_ERR_INVALID_ADDRESS		0x1e
#define NV_ERR_INVALID_ARGUMENT		0x1f
#define NV_ERR_INVALID_CLASS		0x22
#define NV_ERR_INVALID_CLIENT		0x23
#define NV_ERR_INVALID_EVENT		0x28
#define NV_ERR_INVALID_LIMIT		0x2e
#define NV_ERR_NO_MEMORY		0x51
#define NV_ERR_NOT_SUPPORTED		0x56
#define NV_ERR_OBJECT_NOT_FOUND		0x57
#define NV_ERR_OPERATING_SYSTEM		0x59

#endif /* NVB_NVIDIA_H */
