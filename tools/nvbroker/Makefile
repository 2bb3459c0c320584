# SPDX-License-Identifier: GPL-2.0
# Builds nvbroker, the operator's command, from every C file in this folder.

PKG_CONFIG ?= pkg-config
LIBRARIES := json-c smartcols libkmod
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wformat=2
OBJECTS := $(patsubst %.c,%.o,$(wildcard *.c))

all: nvbroker

nvbroker: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $$($(PKG_CONFIG) --libs $(LIBRARIES))

%.o: %.c $(wildcard *.h) | libraries
	$(CC) -std=gnu11 -D_GNU_SOURCE $(WARNINGS) $(CPPFLAGS) $(CFLAGS) \
		$$($(PKG_CONFIG) --cflags $(LIBRARIES)) -c -o $@ $<

libraries:
	@$(PKG_CONFIG) --exists $(LIBRARIES) || { \
		echo "nvbroker needs the libraries $(LIBRARIES). On Debian:"; \
		echo "  apt install pkgconf libjson-c-dev libsmartcols-dev libkmod-dev"; \
		exit 1; } >&2

clean:
	$(RM) nvbroker *.o

.PHONY: all libraries clean
