# SPDX-License-Identifier: GPL-2.0
# Links the suites with the sources and the profiles that nvbroker.ko is built from.

obj-$(CONFIG_NVBROKER_KUNIT_TEST) += nvbroker-kunit.o

core := $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(src)/../host/core/*.c)))

nvbroker-kunit-y := ../common/profile.o ../common/walk.o $(core) profiles.o
nvbroker-kunit-y += blob.o calls.o fixture.o model.o
nvbroker-kunit-y += ring_test.o spin_test.o runs_test.o message_test.o profile_test.o walk_test.o
nvbroker-kunit-y += state_test.o fields_test.o handles_test.o overlap_test.o memory_test.o
nvbroker-kunit-y += local_test.o os_event_test.o gpus_test.o quota_test.o rules_test.o sequence_test.o
nvbroker-kunit-y += ../host/vfio/mask.o vfio_mask_test.o

ccflags-y := -Werror
CFLAGS_profiles.o := -I$(src)/../host

hostprogs := compile
compile-objs := ../tools/abi/compile.o ../tools/abi/parse.o

profiles := $(sort $(wildcard $(src)/../common/abi/*.profile))

quiet_cmd_profiles = PROFILE $@
      cmd_profiles = $(obj)/compile $(profiles) > $@

$(obj)/profiles.c: $(obj)/compile $(profiles) FORCE
	$(call if_changed,profiles)

targets += profiles.c
