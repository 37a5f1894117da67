# Tests, lint, benchmarks and fuzzers. Included by the Makefile.

UNITS    := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/*.c))
SUPPORT  := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))

.PHONY: units

units: $(UNITS)

$(BUILD)/obj/tests/%.o: WARNINGS := -Wall -Wextra -Itests/support

$(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(SUPPORT) $(BUILD)/obj/internal.a
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ -lcmocka -lflint-arb -lflint $(LIBS)
