# SPDX-License-Identifier: GPL-2.0
# What builds the policy core in user space, from the module's own sources.
# Set TOP to the top of the tree first. CORE_SOURCES are relative to it.

CORE_SOURCES := $(patsubst $(TOP)/%,%,$(wildcard $(TOP)/host/core/*.c $(TOP)/tools/core/*.c)) \
	common/profile.c common/walk.c
CORE_INCLUDES := -I$(TOP)/tools/core
# The kernel's dialect of C.
CORE_FLAGS := -std=gnu11 -D_GNU_SOURCE -fno-strict-aliasing -Wall -MMD -MP $(CORE_INCLUDES)
