# make            build/gridcon and build/gridcond
# make run        the heat-wave drill
# make test       unit, command-line and screen tests; with TESTS=WORDS, those that have one of them in their name
# make races      the threaded tests, with the backend under ThreadSanitizer
# make lint       layout, static checks and types
# make conformance DATA=DIR, make bench DATA=DIR      against the public data in DIR
# make soak       kill the backend 1,000 times
# make fuzz       each reader under libFuzzer, for FUZZ_SECONDS
# make install    into DESTDIR and PREFIX
# make deb, make dist       a Debian package and a source archive, in build/

BUILD ?= build
PREFIX ?= /usr/local
ZSH_FOLDER ?= $(if $(filter /usr,$(PREFIX)),vendor-completions,site-functions)
PYTHON ?= /usr/bin/python3
CFLAGS ?= -O2 -g
FUZZ_SECONDS ?= 60
KILLS ?= 1000
VERSION = $(shell cut -s -d'"' -f2 common/version.h)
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
BACKEND_LIBS = -lClp -lklu -lsqlite3 -lmicrohttpd -linih -lzip -lexpat -lsodium -lcurl -lcjson -lcsv -lm -pthread

objects = $(patsubst %.c,$(BUILD)/%.o,$(filter-out %/main.c,$(wildcard $(1))))
COMMON = $(call objects,common/*.c common/*/*.c)
CONSOLE = $(call objects,tui/*.c tui/*/*.c views/*.c)
BACKEND = $(call objects,backend/*.c backend/*/*.c backend/*/*/*.c)
UNIT = $(call objects,tests/unit/*.c tests/unit/*/*.c)
SOURCES = $(shell find common backend tui views tests -name '*.[ch]')

.PHONY: all run test races lint format conformance bench soak fuzz install deb dist clean
all: $(BUILD)/gridcon $(BUILD)/gridcond

$(BUILD)/gridcon: $(BUILD)/tui/main.o $(CONSOLE) $(COMMON)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(CONSOLE_LIBS)

$(BUILD)/gridcond: $(BUILD)/backend/main.o $(BACKEND) $(COMMON)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(BACKEND_LIBS)

$(BUILD)/unit-tests: $(BUILD)/tests/unit/main.o $(BUILD)/tests/bench/full_model.o $(BUILD)/tests/fuzz/readers.o $(UNIT) $(CONSOLE) $(BACKEND) $(COMMON)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(CONSOLE_LIBS) $(BACKEND_LIBS) $$(pkg-config --libs check)

$(BUILD)/stock-clp: $(BUILD)/tests/bench/stock_clp.o $(BUILD)/tests/bench/full_model.o $(BACKEND) $(COMMON)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(BACKEND_LIBS)

$(BUILD)/warm-flow: $(BUILD)/tests/bench/warm_flow.o $(BACKEND) $(COMMON)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(BACKEND_LIBS)

$(BUILD)/fuzz-reader: $(BUILD)/tests/fuzz/target.o $(BUILD)/tests/fuzz/readers.o $(CONSOLE) $(BACKEND) $(COMMON)
	@$(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(CONSOLE_LIBS) $(BACKEND_LIBS)

$(BUILD)/wall-clock.so: tests/wall_clock.c | packages-build
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) -O2 -shared -fPIC -o $@ $<

$(BUILD)/%.o: %.c | packages-build
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/tui/input/keymap_files.o: $(wildcard keymaps/*)
$(UNIT) $(BUILD)/tests/unit/main.o: | packages-test
.SILENT: $(BUILD)/gridcon $(BUILD)/gridcond

# One install at a time, as apt allows.
.PHONY: packages-build packages-test packages-lint packages-bench packages-fuzz packages-deb
packages-build:
	@scripts/install-packages build
packages-test packages-lint packages-bench packages-fuzz packages-deb: packages-build
	@flock scripts/install-packages scripts/install-packages $(@:packages-%=%)

run: all
	@$(BUILD)/gridcon --drill heat-wave

test: all $(BUILD)/unit-tests $(BUILD)/wall-clock.so
	@BUILD=$(BUILD) $(PYTHON) -B -m tests.run $(TESTS)

# The tests in which the backend's threads meet: the clock, requests, previews, the inbox and the OASIS follower.
THREADED_TESTS = racing_clock pause_overtakes kills_at_random api_test live_test desks_test cli.study_test oasis_test.Follow \
                 cli.contingencies_test drill_has_the_same_columns

# ThreadSanitizer cannot start where addresses are very random, so they are fixed where the system allows it.
races: all $(BUILD)/wall-clock.so | packages-test
	@$(MAKE) --no-print-directory BUILD=build/threads CFLAGS='-O1 -g1 -fsanitize=thread' build/threads/gridcond
	@BUILD=$(BUILD) GRIDCOND=build/threads/gridcond $$(setarch -R echo setarch -R 2>/dev/null) \
	    $(PYTHON) -B -m tests.run $(THREADED_TESTS)

conformance: all | packages-bench
	@BUILD=$(BUILD) $(PYTHON) -B -m tests.bench.conformance $(DATA)

bench: all $(BUILD)/stock-clp $(BUILD)/warm-flow | packages-bench
	@BUILD=$(BUILD) $(PYTHON) -B -m tests.bench.bench $(DATA)

soak: all | packages-test
	@BUILD=$(BUILD) $(PYTHON) -B -m tests.soak $(KILLS)

fuzz: | packages-fuzz
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang WARNINGS=-w $(BUILD)/fuzz/fuzz-reader \
	    CFLAGS='-O1 -g -D__SANITIZE_ADDRESS__ -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all'
	@scripts/fuzz $(BUILD)/fuzz $(FUZZ_SECONDS) $(READERS)

lint: | packages-lint packages-test
	@clang-format --dry-run --Werror $(SOURCES)
	@printf '%s\n' $(filter %.c,$(SOURCES)) | xargs -P $$(nproc) -I{} clang-tidy --quiet {} -- $(LANGUAGE) \
	    -fno-caret-diagnostics $(ANALYZER_STEPS:%=-Xclang -analyzer-config -Xclang max-nodes=%)
	shellcheck .ci/run scripts/* packaging/completion.bash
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
	chmod -R u=rwX,go=rX $(DESTDIR)$(PREFIX)/share/gridcon
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/share/doc/gridcon README.md docs/*
	install -D -m 644 packaging/completion.bash $(DESTDIR)$(PREFIX)/share/bash-completion/completions/gridcon
	ln -sf gridcon $(DESTDIR)$(PREFIX)/share/bash-completion/completions/gridcond
	install -D -m 644 packaging/completion.zsh $(DESTDIR)$(PREFIX)/share/zsh/$(ZSH_FOLDER)/_gridcon
	install -D -m 644 packaging/sysusers.conf $(DESTDIR)$(PREFIX)/lib/sysusers.d/gridcon.conf
	sed 's|@PREFIX@|$(PREFIX)|' packaging/gridcond.service.in | \
	    install -D -m 644 /dev/stdin $(DESTDIR)$(PREFIX)/lib/systemd/system/gridcond.service

deb: all | packages-deb
	rm -rf $(BUILD)/deb
	$(MAKE) --no-print-directory install DESTDIR=$(BUILD)/deb/debian/gridcon PREFIX=/usr
	scripts/build-deb $(BUILD) $(VERSION)

dist:
	@mkdir -p $(BUILD)
	git archive --prefix=gridcon-$(VERSION)/ -o $(BUILD)/gridcon-$(VERSION).tar.gz HEAD

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -type f -name '*.d' 2>/dev/null)
