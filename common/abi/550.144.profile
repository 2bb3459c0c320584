# SPDX-License-Identifier: GPL-2.0
# Written by tools/abi/generate.py from the driver's source and the overlay.
# Change the overlay, not this file: see Documentation/profiles.md.
format 1
versions 550.144.03
base 550.profile

remove control 0x208001e7
remove control 0x2080123b
control 0x20803400 NV2080_CTRL_CMD_ECC_GET_CLIENT_EXPOSED_COUNTERS size=40 caps=utility # NV2080_CTRL_ECC_GET_CLIENT_EXPOSED_COUNTERS_PARAMS
control 0x20803402 NV2080_CTRL_CMD_ECC_GET_VOLATILE_COUNTS size=40 caps=utility # NV2080_CTRL_ECC_GET_VOLATILE_COUNTS_PARAMS

deny control 0x20803401 NV2080_CTRL_CMD_ECC_GET_ECI_COUNTERS
