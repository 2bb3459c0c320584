# SPDX-License-Identifier: GPL-2.0

obj-m += host/nvbroker.o guest/nvidia-shim.o
ifdef CONFIG_VFIO_PCI_CORE
obj-m += host/vfio/nvbroker-vfio-pci.o
endif

# Kbuild links an object into one module only, so each gets its own build of these.
common := profile walk stream

host/nvbroker-y := $(addprefix host/, \
	main.o vm.o driver.o gpus.o loader.o profiles.o share.o log.o audit.o \
	$(addprefix operator/, configfs.o settings.o limits.o status.o) \
	$(addprefix core/, call.o fields.o gpus.o handles.o journal.o local.o memory.o message.o object.o \
		quota.o state.o uvm.o) \
	$(addprefix transport/, listener.o connection.o hello.o ring.o backlog.o) \
	$(addprefix worker/, worker.o thread.o borrow.o) \
	$(addprefix memory/, window.o fault.o extent.o pin.o) \
	request.o file.o ioctl.o rider.o events.o record.o \
	$(common:%=common-%.o))

guest/nvidia-shim-y := $(addprefix guest/, \
	main.o device.o proc.o discover.o window.o link.o request.o process.o \
	file.o open.o ioctl.o mmap.o pin.o version.o \
	$(common:%=common-%.o))

host/vfio/nvbroker-vfio-pci-y := host/vfio/main.o host/vfio/mask.o

ccflags-y += -I$(obj)
# For the tracepoint's header.
CFLAGS_host/audit.o := -I$(src)

$(obj)/host/common-%.o: $(src)/common/%.c FORCE
	$(call if_changed_rule,cc_o_c)
$(obj)/guest/common-%.o: $(src)/common/%.c FORCE
	$(call if_changed_rule,cc_o_c)

$(addprefix $(obj)/, $(host/nvbroker-y) $(guest/nvidia-shim-y)): $(obj)/nvb-features.h

# The kernel's directory is in the command, so that another kernel is probed anew.
quiet_cmd_probe = PROBE   $@
      cmd_probe = : $(CURDIR) $(KERNELRELEASE); $(CONFIG_SHELL) $(src)/common/probe.sh $< $(CC) \
		  $(NOSTDINC_FLAGS) $(LINUXINCLUDE) -include $(srctree)/include/linux/compiler_types.h \
		  $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) -DMODULE -DKBUILD_MODNAME='"probe"' >$@

$(obj)/nvb-features.h: $(src)/common/probes.c $(src)/common/probe.sh FORCE
	$(call if_changed,probe)

$(obj)/host/vfio/main.o: $(obj)/host/vfio/features.h
$(obj)/host/vfio/features.h: $(src)/host/vfio/probes.c $(src)/common/probe.sh FORCE
	$(call if_changed,probe)

hostprogs += tools/abi/compile-profiles
tools/abi/compile-profiles-objs := tools/abi/compile.o tools/abi/parse.o
profiles := $(sort $(wildcard $(src)/common/abi/*.profile))

quiet_cmd_profiles = PROFILE $@
      cmd_profiles = $< $(profiles) >$@

$(obj)/host/profiles.c: $(obj)/tools/abi/compile-profiles $(profiles) FORCE
	$(call if_changed,profiles)

targets += nvb-features.h host/vfio/features.h host/profiles.c
