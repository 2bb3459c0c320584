# SPDX-License-Identifier: GPL-2.0
# Builds the test programs into build/. "make run_tests" runs them against the
# driver of the machine that it is on: a test host, a guest, or one with a GPU.
#
# NVIDIA_SOURCE and KERNEL_SOURCE name source trees to take headers from, in
# place of the packaged ones. NVIDIA_SOURCE should be the running driver's.

CFLAGS ?= -O2 -g

# Asked for once, and only if they are needed.
NVIDIA_SOURCE ?= $(eval NVIDIA_SOURCE := $$(shell vm/provide nvidia-source))$(NVIDIA_SOURCE)
KERNEL_SOURCE ?= $(eval KERNEL_SOURCE := $$(shell vm/provide kernel-source))$(KERNEL_SOURCE)

nvidia_headers := src/common/sdk/nvidia/inc src/common/inc kernel-open/common/inc \
	kernel-open/nvidia-uvm src/nvidia/arch/nvalloc/unix/include
includes = -isystem $(KERNEL_SOURCE)/tools/testing/selftests \
	$(addprefix -isystem $(NVIDIA_SOURCE)/,$(nvidia_headers))

programs := $(patsubst %.c,build/%,$(wildcard *.c))
library := $(patsubst %.c,build/%.o,$(wildcard lib/*.c))
objects := $(programs:=.o) $(library)

all: $(programs)

-include bench/bench.mk

# It changes when other headers are chosen, so that all is compiled again.
build/nvidia-source: FORCE
	@mkdir -p $(@D)
	@echo '$(NVIDIA_SOURCE)' | cmp -s - $@ || echo '$(NVIDIA_SOURCE)' >$@

$(objects): build/%.o: %.c Makefile build/nvidia-source
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -D_GNU_SOURCE= -Wall -pthread -MMD -MP $(includes) $(CPPFLAGS) $(CFLAGS) \
		-c -o $@ $<

# The name by which UVM knows the CPU.
build/cpu_uuid.o: build/nvidia-source | $(library)
	$(CC) $(includes) $(CFLAGS) -c -o $@ $(NVIDIA_SOURCE)/kernel-open/nvidia-uvm/nvCpuUuid.c

# After a failed assertion the harness's longjmp() loses a variable that is in a register.
build/%_test.o: override CFLAGS += -O0

build/libselftests.a: $(library) build/cpu_uuid.o
	$(RM) $@
	$(AR) rcs $@ $^

$(programs): %: %.o build/libselftests.a
	$(CC) -pthread $(LDFLAGS) -o $@ $^ -ldl

run_tests: all
	@suites/local.sh

clean:
	$(RM) -r build

-include $(objects:.o=.d)

.PHONY: all run_tests clean FORCE
