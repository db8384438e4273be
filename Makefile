# SPDX-License-Identifier: GPL-2.0-only

# Yocto says KERNEL_SRC, most others say KDIR.
KERNEL_SRC ?= /lib/modules/$(shell uname -r)/build
KDIR ?= $(KERNEL_SRC)

# ARCH, CROSS_COMPILE, INSTALL_MOD_PATH and the like reach Kbuild by themselves.
kbuild = $(MAKE) -C "$(KDIR)" M="$(CURDIR)"
have_headers = $(shell test -f "$(KDIR)/Makefile" && echo yes)
need_headers = $(if $(have_headers),,$(error no kernel headers in $(KDIR); \
	install them, or set KDIR))

# Kbuild skips depmod where there is no System.map, as in Debian's headers, and
# then nothing finds the module. Who sets DEPMOD or MODLIB runs it themselves.
release = $(shell sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' \
	"$(KDIR)/include/generated/utsrelease.h" 2>/dev/null)
depmod_was_skipped = $(if $(DEPMOD)$(MODLIB)$(wildcard $(KDIR)/System.map),,$(release))
depmod = PATH="$$PATH:/sbin" depmod -b "$(INSTALL_MOD_PATH)/" "$(release)"

.PHONY: all modules modules_install tools install-tools clean help
.PHONY: demo test matrix lint coverage mutants soak bench deb patches

all: modules

modules:
	$(need_headers)
	+$(kbuild) $@

modules_install:
	$(need_headers)
	+$(kbuild) $@
	$(if $(depmod_was_skipped),$(depmod))

tools:
	+$(MAKE) -C tools

install-tools:
	+$(MAKE) -C tools install

# Not Kbuild's clean, which needs headers and would walk through build/.
clean:
	rm -rf build
	rm -f $(foreach dir,. filters,$(addprefix $(dir)/,*.o *.ko *.mod \
		*.mod.c .*.o .*.cmd .*.d Module.symvers modules.order)) \
		.checkpatch-camelcase.*

demo test lint coverage soak bench:
	@scripts/$@

matrix:
	@scripts/test --tier matrix

mutants:
	@scripts/mutants $(if $(SEED),--seed "$$SEED") $(if $(COUNT),--count "$$COUNT")

deb patches:
	@packaging/make-$@

help:
	@echo 'With kernel headers alone (KDIR, ARCH, CROSS_COMPILE):'
	@echo '  make                  build max9526.ko'
	@echo '  make modules_install  install it (INSTALL_MOD_PATH)'
	@echo '  make clean            remove what was built in this directory'
	@echo
	@echo 'With a C compiler alone (CC, CROSS_COMPILE):'
	@echo '  make tools            build max9526-ctl, in build/tools/'
	@echo '  make install-tools    install it, max9526-check and the header (DESTDIR, PREFIX)'
	@echo
	@echo 'On Debian 12; each installs and builds what it lacks:'
	@echo '  make demo             capture PNG files on the emulated board'
	@echo '  make test             run the linters and the tests'
	@echo '  make matrix           run the tests of the drivers under the sanitizers, on three kernels'
	@echo '  make lint             run the linters'
	@echo '  make coverage         measure how much of the driver the tests run'
	@echo '  make mutants          list small faults that no test notices (SEED, COUNT)'
	@echo '  make soak             run the long form of the race tests'
	@echo '  make bench            measure times and bus traffic'
	@echo '  make deb              build the Debian packages'
	@echo '  make patches          write the patch series for mainline'
