# SPDX-License-Identifier: GPL-2.0
# The benchmark's part of ../Makefile.

bench_objects := $(patsubst %.c,build/%.o,$(wildcard bench/*.c))
objects += $(bench_objects)

all: build/benchmark

build/benchmark: $(bench_objects) build/libselftests.a
	$(CC) -pthread $(LDFLAGS) -o $@ $^ -ldl -ljson-c
