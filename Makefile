# make            build/gridcon and build/gridcond
# make run        the heat-wave drill
# make test       unit, command-line and screen tests
# make lint       layout, static checks and types
# make conformance DATA=DIR, make bench DATA=DIR      against the public data in DIR
# make install    into PREFIX

BUILD ?= build
PREFIX ?= /usr/local
PYTHON ?= /usr/bin/python3
CFLAGS ?= -O2 -g
ifeq ($(origin CC),default)
CC = gcc
endif
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc)
endif

# Contraction is off so that a replay on another processor rounds the same way.
LANGUAGE = -std=c11 -D_GNU_SOURCE -I. -ffp-contract=off
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
           -Wno-missing-field-initializers
CONSOLE_LIBS = -lncursesw -ltinfo -lcurl -lcjson -lcsv -lm
BACKEND_LIBS = -lClp -lklu -lsqlite3 -lmicrohttpd -linih -lzip -lexpat -lsodium -lcjson -lcsv -lm -pthread

objects = $(patsubst %.c,$(BUILD)/%.o,$(filter-out %/main.c,$(wildcard $(1))))
COMMON = $(call objects,common/*.c common/*/*.c)
CONSOLE = $(call objects,tui/*.c tui/*/*.c views/*.c)
BACKEND = $(call objects,backend/*.c backend/*/*.c)
UNIT = $(call objects,tests/unit/*.c tests/unit/*/*.c)
SOURCES = $(shell find common backend tui views tests -name '*.[ch]')

.PHONY: all run test lint format conformance bench install clean
all: $(BUILD)/gridcon $(BUILD)/gridcond

$(BUILD)/gridcon: $(BUILD)/tui/main.o $(CONSOLE) $(COMMON)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(CONSOLE_LIBS)

$(BUILD)/gridcond: $(BUILD)/backend/main.o $(BACKEND) $(COMMON)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(BACKEND_LIBS)

$(BUILD)/unit-tests: $(BUILD)/tests/unit/main.o $(BUILD)/tests/bench/full_model.o $(UNIT) $(CONSOLE) $(BACKEND) $(COMMON)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(CONSOLE_LIBS) $(BACKEND_LIBS) $$(pkg-config --libs check)

$(BUILD)/stock-clp: $(BUILD)/tests/bench/stock_clp.o $(BUILD)/tests/bench/full_model.o $(BACKEND) $(COMMON)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(BACKEND_LIBS)

$(BUILD)/%.o: %.c | packages-build
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/tui/input/keymap_files.o: $(wildcard keymaps/*)
$(UNIT) $(BUILD)/tests/unit/main.o: | packages-test
.SILENT: $(BUILD)/gridcon $(BUILD)/gridcond

# One install at a time, as apt allows.
.PHONY: packages-build packages-test packages-lint packages-bench
packages-build:
	@scripts/install-packages build
packages-test packages-lint packages-bench: packages-build
	@flock scripts/install-packages scripts/install-packages $(@:packages-%=%)

run: all
	@$(BUILD)/gridcon --drill heat-wave

test: all $(BUILD)/unit-tests
	@BUILD=$(BUILD) $(PYTHON) -B -m tests.run

conformance: all | packages-bench
	@BUILD=$(BUILD) $(PYTHON) -B -m tests.bench.conformance $(DATA)

bench: all $(BUILD)/stock-clp | packages-bench
	@BUILD=$(BUILD) $(PYTHON) -B -m tests.bench.bench $(DATA)

lint: | packages-lint packages-test
	@clang-format --dry-run --Werror $(SOURCES)
	@printf '%s\n' $(filter %.c,$(SOURCES)) | xargs -P $$(nproc) -I{} clang-tidy --quiet {} -- $(LANGUAGE) \
	    -fno-caret-diagnostics
	shellcheck .ci/run scripts/*
	mandoc -T lint -W warning man/*
	mypy --strict --explicit-package-bases --cache-dir $(BUILD)/mypy tests/*.py tests/bench

format: | packages-lint
	@clang-format -i $(SOURCES)

install: all
	install -D -t $(DESTDIR)$(PREFIX)/bin $(BUILD)/gridcon $(BUILD)/gridcond
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/share/man/man1 man/*.1
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/share/man/man5 man/*.5
	install -d $(DESTDIR)$(PREFIX)/share/gridcon
	cp -R cases keymaps $(DESTDIR)$(PREFIX)/share/gridcon

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
