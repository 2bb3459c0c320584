# SPDX-License-Identifier: GPL-2.0
# Builds nvbroker, the operator's command, from every C file in this folder, the
# policy core, and gpu-run's search for the driver's files.

TOP := ../..
include $(TOP)/tools/core/core.mk

PKG_CONFIG ?= pkg-config
LIBRARIES := json-c smartcols libkmod libpci libxml-2.0 zlib
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wformat=2
OBJECTS := $(patsubst %.c,%.o,$(sort $(wildcard *.c)))
CORE_OBJECTS := $(CORE_SOURCES:%.c=build/%.o) build/tools/abi/parse.o
DISCOVERY_OBJECTS := $(addprefix build/gpu-run/,nvidia.o nvidia_files.o words.o)

all: nvbroker

nvbroker: $(OBJECTS) $(CORE_OBJECTS) $(DISCOVERY_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $$($(PKG_CONFIG) --libs $(LIBRARIES)) -ldl

%.o: %.c Makefile | libraries
	$(CC) -std=gnu11 -D_GNU_SOURCE -MMD -MP $(WARNINGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) \
		$$($(PKG_CONFIG) --cflags $(LIBRARIES)) -c -o $@ $<

# These stand in for some of the kernel's headers, so only the core's users get them.
$(filter record.o replay.o check%.o profile%.o,$(OBJECTS)): INCLUDES := $(CORE_INCLUDES)

build/%.o: $(TOP)/%.c | libraries
	@mkdir -p $(@D)
	$(CC) $(CORE_FLAGS) -fno-strict-overflow $(CPPFLAGS) $(CFLAGS) \
		$$($(PKG_CONFIG) --cflags zlib) -c -o $@ $<

build/gpu-run/%.o: ../gpu-run/%.c Makefile
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -D_GNU_SOURCE -MMD -MP $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

libraries:
	@$(PKG_CONFIG) --exists $(LIBRARIES) || { \
		echo "nvbroker needs the libraries $(LIBRARIES). On Debian:"; \
		echo "  apt install pkgconf libjson-c-dev libsmartcols-dev libkmod-dev" \
			"libpci-dev libxml2-dev zlib1g-dev"; \
		exit 1; } >&2

clean:
	$(RM) -r nvbroker *.o *.d build

-include $(OBJECTS:.o=.d) $(CORE_OBJECTS:.o=.d) $(DISCOVERY_OBJECTS:.o=.d)

.PHONY: all libraries clean
