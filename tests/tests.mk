# Tests, lint, benchmarks and fuzzers. Included by the Makefile.

UNIT_TESTS := $(wildcard $(patsubst lib/%/,tests/%/*.c,$(wildcard lib/*/)))
PIPELINE  := $(wildcard tests/pipeline/*.bats)
UNITS     := $(patsubst %.c,$(BUILD)/tests/%,$(notdir $(UNIT_TESTS)))
SUPPORT   := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))
FUZZERS   := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))
SOURCES    = $(shell find cmd lib tests examples -name '*.[ch]')
SCRIPTS    = .ci/run .ci/install-packages cmd/make-deb tests/run tests/soak tests/check-layers tests/fuzz/run \
             $(wildcard cmd/*.bash examples/*.sh)
SANITIZE  := -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# Debian's name for Arb, which from FLINT 3 on is part of FLINT. Elsewhere it may be ARB=-larb.
ARB       ?= $(if $(filter /%,$(shell $(CC) -print-file-name=libflint-arb.so)),-lflint-arb)
SOAK      ?= 100000
PIPELINES ?= 20000
FUZZ      ?= -max_total_time=60

.PHONY: test check units fuzzers fuzz soak bench lint format

test:
	@.ci/install-packages test
	@$(MAKE) -s -j$(JOBS) all units
	@tests/run $(abspath $(BUILD)) $(PIPELINE) $(UNIT_TESTS)

check:
	@.ci/install-packages test check
	@$(MAKE) -s -j$(JOBS) BUILD=$(BUILD)/sanitized CFLAGS=-O1 EXTRA='$(SANITIZE)' programs units $(BUILD)/sanitized/examples/slab.so \
		$(BUILD)/sanitized/examples/matrix.so
	@SANITIZED=yes WINDING_CASES=300 tests/run $(abspath $(BUILD))/sanitized tests/packaging/*.bats $(PIPELINE) $(UNIT_TESTS)
	@$(MAKE) -s fuzz FUZZ='-seed=1 -runs=20000'

units: $(UNITS)

$(BUILD)/obj/tests/%.o: WARNINGS := -Wall -Wextra -Wno-missing-field-initializers -Itests/support

$(foreach source,$(UNIT_TESTS),$(eval $(BUILD)/tests/$(notdir $(source:.c=)): $(BUILD)/obj/$(source:.c=.o)))

$(UNITS): $(SUPPORT) $(BUILD)/obj/internal.a
	@mkdir -p $(@D)
	$(LINK) -o $@ $(filter %.o,$^) $(filter %.a,$^) -lcmocka $(ARB) -lflint $(LIBS)

soak:
	@.ci/install-packages test
	@$(MAKE) -s -j$(JOBS) programs units
	@tests/soak $(abspath $(BUILD)) $(SOAK) $(PIPELINES)

fuzz:
	@.ci/install-packages check
	@$(MAKE) -s -j$(JOBS) BUILD=$(BUILD)/fuzz CC=clang CFLAGS=-O1 EXTRA='$(SANITIZE) -fsanitize=fuzzer-no-link -DMOST_BITS=1024' fuzzers
	@for fuzzer in $(FUZZERS); do tests/fuzz/run $(BUILD)/fuzz $$fuzzer $(FUZZ) || exit; done

fuzzers: $(FUZZERS:%=$(BUILD)/fuzz-%)

$(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/obj/internal.a
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

# NumPy and SciPy are needed. The other peers are left out of the table if they cannot be installed.
# Everything runs on one core, where a second thread of BLAS would only slow a peer down.
bench:
	@.ci/install-packages bench
	@$(MAKE) -s -j$(JOBS) programs
	@[ -d $(BUILD)/peers ] || python3 -m venv $(BUILD)/peers
	@$(BUILD)/peers/bin/pip -q install numpy scipy sympy
	@for peer in cxroots skzeros PyFiberModes pyMMF PyMoosh femwell; do $(BUILD)/peers/bin/pip -q install $$peer || true; done
	OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 PATH="$(abspath $(BUILD))/bin:$$PATH" \
		$(BUILD)/peers/bin/python tests/bench/bench.py $(PARTS)

lint:
	@.ci/install-packages lint
	@echo clang-format; clang-format --dry-run --Werror $(SOURCES)
	@$(MAKE) -s -j$(JOBS) BUILD=$(BUILD)/strict EXTRA=-Werror all
	tests/check-layers $(BUILD)/strict/obj $(FOLDERS)
	@echo clang-tidy; printf '%s\n' $(filter %.c,$(SOURCES)) | \
		xargs -P$(JOBS) -I{} clang-tidy --quiet {} -- $(LANGUAGE) -Itests/support -fno-caret-diagnostics
	shellcheck $(SCRIPTS) tests/pipeline/*.bash tests/*/*.bats
	mandoc -Tlint -Wwarning man/*.[1357]
	mypy --strict --cache-dir=$(BUILD)/mypy examples/*.py
	mypy --disallow-untyped-defs --ignore-missing-imports --cache-dir=$(BUILD)/mypy tests/bench/*.py

format:
	clang-format -i $(SOURCES)
