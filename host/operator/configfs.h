/* SPDX-License-Identifier: GPL-2.0 */
/* The operator's interface. */
#ifndef NVB_CONFIGFS_H
#define NVB_CONFIGFS_H

int nvb_configfs_init(void);
void nvb_configfs_exit(void);

#endif /* NVB_CONFIGFS_H */
