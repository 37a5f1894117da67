# make            the programs in build/bin and the library in build/lib; installs nothing
# make demo       the paper's example
# make test       the unit and pipeline tests
# make check, lint, format, bench, soak, fuzz, install, uninstall, dist, deb, clean: see winding-develop(7)

VERSION := $(shell sed -n 's/^\#define WINDING_VERSION "\(.*\)"/\1/p' lib/winding.h)
SONAME  := libwinding.so.0
PREFIX  ?= /usr/local
LIBDIR  ?= $(PREFIX)/lib
BUILD   ?= build
OBJCOPY ?= objcopy
CFLAGS  ?= -O2
JOBS    ?= $(shell nproc)

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes \
            -Wwrite-strings -Wundef -Wvla
LANGUAGE := -std=c11 -D_POSIX_C_SOURCE=200809L -Ilib
COMPILE   = $(CC) $(LANGUAGE) $(WARNINGS) -fPIC -fvisibility=hidden -fno-math-errno -pthread $(CPPFLAGS) $(CFLAGS) \
            $(EXTRA) -MMD -MP
LINK      = $(CC) -pthread $(CFLAGS) $(EXTRA) $(LDFLAGS)

# Loading the libraries takes longer than solving dozens of fibers, so the programs link them statically
# wherever the archives are installed. `make STATIC=` turns that off.
ARCHIVES := lapacke lapack blas gfortran gsl gslcblas csv yaml
# On Debian, libblas.a and liblapack.a may be OpenBLAS, which is slow to start. The reference ones are in folders of their own.
archive   = $(firstword $(filter /%,$(foreach folder,$(1)/ ./,$(shell $(CC) -print-file-name=$(folder:./=)lib$(1).a 2>/dev/null))))
found     = $(foreach name,$(1),$(call archive,$(name)))
STATIC   ?= $(filter $(words $(ARCHIVES)),$(words $(call found,$(ARCHIVES))))
SHARED_LIBS := -llapacke -lgsl -lgslcblas -lcsv -lyaml -lm
STATIC_LIBS  = $(call found,$(ARCHIVES) quadmath) -static-libgcc -lm
PRIVATE_LIBS = $(if $(STATIC),$(patsubst lib%.a,-l%,$(notdir $(call found,$(ARCHIVES) quadmath))) -lm,$(SHARED_LIBS)) -ldl
LIBS         = -Wl,--as-needed $(if $(STATIC),$(STATIC_LIBS),$(SHARED_LIBS)) -ldl

PROGRAMS := $(patsubst cmd/%.c,%,$(wildcard cmd/*.c))
objects   = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(1:%=lib/%/*.c)))
# The folders of lib, each of which uses only those before it. The library ends at api.
ROOTS    := $(addprefix roots/,function contour moments count polish domain matrix truncated) roots
LAYERED  := $(addprefix guide/layered/,stack engine relation modes)
HOLEY    := $(addprefix guide/holey/,structure relation modes)
LIBRARY  := base base/csv special special/ball $(ROOTS) $(addprefix formula/,value parse cuts) formula \
            $(addprefix guide/,medium material mode) $(LAYERED) $(HOLEY) operand api
FOLDERS  := $(LIBRARY) $(addprefix pipeline/,filter track plot)
ISAS     := $(if $(findstring x86_64,$(shell $(CC) -dumpmachine 2>/dev/null)),avx2 avx512)
ENGINE   := lib/guide/layered/engine
ENGINES  := $(foreach isa,$(ISAS),$(patsubst $(ENGINE)/%.c,$(BUILD)/obj/$(isa)/%.o,$(wildcard $(ENGINE)/*.c)))
INTERNAL := $(call objects,$(FOLDERS)) $(ENGINES)
PUBLIC   := $(call objects,$(LIBRARY)) $(ENGINES)

.PHONY: all programs demo install uninstall dist deb clean
.SECONDARY:
.DELETE_ON_ERROR:

all: programs $(BUILD)/lib/libwinding.a $(BUILD)/lib/libwinding.so $(BUILD)/examples/slab.so $(BUILD)/examples/matrix.so
programs: $(PROGRAMS:%=$(BUILD)/bin/%)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(BUILD)/obj/avx2/%.o: $(ENGINE)/%.c
	@mkdir -p $(@D)
	$(COMPILE) -mavx2 -mfma -ffp-contract=fast -DISA=avx2 -c -o $@ $<

$(BUILD)/obj/avx512/%.o: $(ENGINE)/%.c
	@mkdir -p $(@D)
	$(COMPILE) -mavx512f -mavx512dq -mfma -mprefer-vector-width=512 -ffp-contract=fast -DISA=avx512 -c -o $@ $<

$(BUILD)/obj/internal.a: $(INTERNAL)
	rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(BUILD)/obj/internal.a
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

# Each of the two objects holds what its calls need, so a program without winding_solve needs neither libcsv nor libyaml.
# Internal names are made local, so that they cannot collide with a user's.
$(BUILD)/obj/public/%.o: $(BUILD)/obj/lib/api/%.o $(BUILD)/obj/internal.a
	@mkdir -p $(@D)
	$(LD) -r -o $@ $^
	$(OBJCOPY) --localize-hidden $@

$(BUILD)/lib/libwinding.a: $(BUILD)/obj/public/winding.o $(BUILD)/obj/public/solve_operands.o
	@mkdir -p $(@D)
	rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/lib/libwinding.so: $(PUBLIC)
	@mkdir -p $(@D)
	$(LINK) -shared -Wl,-soname,$(SONAME) -o $(@D)/$(SONAME) $^ $(SHARED_LIBS) -ldl
	ln -sf $(SONAME) $@

$(BUILD)/examples/%.so: examples/%.c lib/winding.h
	@mkdir -p $(@D)
	$(COMPILE) -shared -o $@ $< -lm

demo:
	@.ci/install-packages build
	@$(MAKE) -s -j$(JOBS) programs
	@echo 'singularities | contours | apm | polish'
	@PATH="$(abspath $(BUILD))/bin:$$PATH" bash -o pipefail -c 'singularities | contours | apm | polish'

BIN         = $(DESTDIR)$(PREFIX)/bin
LIB         = $(DESTDIR)$(LIBDIR)
MAN         = $(DESTDIR)$(PREFIX)/share/man
DOC         = $(DESTDIR)$(PREFIX)/share/doc/winding
COMPLETIONS = $(DESTDIR)$(PREFIX)/share/bash-completion/completions
PAGES      := $(notdir $(wildcard man/*.[1357]))
CALLS      := winding_roots winding_roots_with winding_modes winding_solve winding_result_free winding_version

install: all
	install -D -t "$(BIN)" $(PROGRAMS:%=$(BUILD)/bin/%)
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include" lib/winding.h
	install -D -m 644 -t "$(LIB)" $(BUILD)/lib/libwinding.a $(BUILD)/lib/$(SONAME)
	ln -sf $(SONAME) "$(LIB)/libwinding.so"
	{ printf 'prefix=%s\nlibdir=%s\n' "$(PREFIX)" "$(LIBDIR)" | sed "s/[ #']/\\\\&/g"; \
		sed 's|@VERSION@|$(VERSION)|; s|@PRIVATE@|$(PRIVATE_LIBS)|' lib/api/winding.pc.in; } | \
		install -D -m 644 /dev/stdin "$(LIB)/pkgconfig/winding.pc"
	for page in $(PAGES); do install -D -m 644 -t "$(MAN)/man$${page##*.}" man/$$page || exit; done
	for call in $(CALLS); do ln -sf winding.3 "$(MAN)/man3/$$call.3" || exit; done
	for program in $(PROGRAMS); do install -D -m 644 cmd/completion.bash "$(COMPLETIONS)/$$program" || exit; done
	install -D -m 644 -t "$(DOC)" README.md cmd/copyright
	install -D -m 644 -t "$(DOC)/examples" $(wildcard examples/*.c examples/*.csv examples/*.png)
	install -t "$(DOC)/examples" $(wildcard examples/*.sh examples/*.py)

uninstall:
	for program in $(PROGRAMS); do rm -f "$(BIN)/$$program" "$(COMPLETIONS)/$$program"; done
	for file in libwinding.a libwinding.so $(SONAME) pkgconfig/winding.pc; do rm -f "$(LIB)/$$file"; done
	for page in $(PAGES) $(CALLS:%=%.3); do rm -f "$(MAN)/man$${page##*.}/$$page"; done
	rm -f "$(DESTDIR)$(PREFIX)/include/winding.h"
	rm -rf "$(DOC)"

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/winding-$(VERSION).tar.gz --transform 'flags=r;s|^|winding-$(VERSION)/|' --sort=name --owner=0 \
		--group=0 --exclude=__pycache__ Makefile README.md cmd lib man tests examples .ci .clang-* .gitignore

deb: all
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR=$(abspath $(BUILD))/deb PREFIX=/usr LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	cmd/make-deb $(BUILD)/deb $(VERSION) $(BUILD) $(if $(STATIC),$(call found,$(ARCHIVES) quadmath))

clean:
	rm -rf $(BUILD)

include tests/tests.mk

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
