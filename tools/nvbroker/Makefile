# SPDX-License-Identifier: GPL-2.0
# Builds nvbroker, the operator's command, from every C file in this folder and the
# policy core.

TOP := ../..
include $(TOP)/tools/core/core.mk

PKG_CONFIG ?= pkg-config
LIBRARIES := json-c smartcols libkmod libpci zlib
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wformat=2
OBJECTS := $(patsubst %.c,%.o,$(sort $(wildcard *.c)))
CORE_OBJECTS := $(CORE_SOURCES:%.c=build/%.o)

all: nvbroker

nvbroker: $(OBJECTS) $(CORE_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $$($(PKG_CONFIG) --libs $(LIBRARIES)) -ldl

%.o: %.c $(wildcard *.h) | libraries
	$(CC) -std=gnu11 -D_GNU_SOURCE $(WARNINGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) \
		$$($(PKG_CONFIG) --cflags $(LIBRARIES)) -c -o $@ $<

record.o replay.o: INCLUDES := $(CORE_INCLUDES)
record.o replay.o: $(wildcard $(TOP)/common/*.h $(TOP)/tools/core/*.h)

build/%.o: $(TOP)/%.c | libraries
	@mkdir -p $(@D)
	$(CC) $(CORE_FLAGS) -fno-strict-overflow $(CPPFLAGS) $(CFLAGS) \
		$$($(PKG_CONFIG) --cflags zlib) -c -o $@ $<

libraries:
	@$(PKG_CONFIG) --exists $(LIBRARIES) || { \
		echo "nvbroker needs the libraries $(LIBRARIES). On Debian:"; \
		echo "  apt install pkgconf libjson-c-dev libsmartcols-dev libkmod-dev" \
			"libpci-dev zlib1g-dev"; \
		exit 1; } >&2

clean:
	$(RM) -r nvbroker *.o build

-include $(CORE_OBJECTS:.o=.d)

.PHONY: all libraries clean
