# SPDX-License-Identifier: GPL-2.0
# Builds gpu-run from the C files in this folder and a few of nvbroker's.

PKG_CONFIG ?= pkg-config
LIBRARIES := json-c smartcols
CFLAGS ?= -O2 -g
FLAGS := -std=gnu11 -D_GNU_SOURCE -MMD -MP -Wall -Wextra -Wshadow -Wmissing-prototypes -Wformat=2
BORROWED := driver.c output.c size.c util.c
OBJECTS := $(patsubst %.c,build/%.o,$(filter-out init.c,$(sort $(wildcard *.c))) $(BORROWED))

vpath %.c ../nvbroker

all: gpu-run

# The linker drops the part of output.c that needs nvbroker's command line.
gpu-run: $(OBJECTS) build/init_image.o
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--gc-sections -o $@ $^ $$($(PKG_CONFIG) --libs $(LIBRARIES))

build/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(FLAGS) -DPROGRAM='"gpu-run"' -ffunction-sections $(CPPFLAGS) $(CFLAGS) \
		$$($(PKG_CONFIG) --cflags $(LIBRARIES)) -c -o $@ $<

# Static, since it runs among an image's libraries, or none.
build/init: init.c Makefile
	@mkdir -p $(@D)
	$(CC) $(FLAGS) -O2 -static -s -o $@ $<

build/init_image.o: init_image.S build/init
	$(CC) -c -o $@ $<

clean:
	$(RM) -r gpu-run build

-include $(OBJECTS:.o=.d) build/init.d

.PHONY: all clean
