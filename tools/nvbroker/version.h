/* SPDX-License-Identifier: GPL-2.0 */
/* The release. A test holds it equal to that in dkms.conf, which the packages take. */
#ifndef NVBROKER_VERSION_H
#define NVBROKER_VERSION_H

#define NVBROKER_VERSION	"0.1.0"

#endif
