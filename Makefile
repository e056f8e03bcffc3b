# make            build out/amqft-gen and out/amqft-tune
# make setup      install what the build, the demo and `make test` need (Debian and Ubuntu)
# make setup-all  the same for `make test-all`, `make lint` and the benchmarks
# make lint       check the format and run the linters; FILES="a.c b.lua" narrows it
#
# V=1 shows the commands, OUT=dir makes a second build, STRICT=1 turns warnings into errors, and
# SANITIZE=address,undefined adds sanitizers. Tests, benchmarks and examples bring their own targets
# in rules.mk files.

VERSION := 1.2.0
OUT ?= out
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PYTHON ?= /usr/bin/python3

# A long goal that stands alone gets every core, unless -j says otherwise.
GOALS := $(filter-out setup setup-all,$(MAKECMDGOALS))
ifeq ($(MAKELEVEL) $(words $(GOALS)) $(filter-out demo lint test test-all,$(GOALS)),0 1 )
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif
SETUP := $(filter setup setup-all,$(MAKECMDGOALS))

BUILD_PACKAGES := build-essential pkg-config liblua5.4-dev libmpfr-dev
TEST_PACKAGES := check python3
ALL_PACKAGES := clang clang-format clang-tidy lua-check

# These expand late, so that `make setup all` finds what it has just installed.
LUA_PACKAGE ?= $(or $(firstword $(foreach name,lua5.4 lua-5.4 lua54,\
    $(shell $(PKG_CONFIG) --exists $(name) && echo $(name)))),lua)
LIBRARY_CFLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(LUA_PACKAGE) mpfr))
LIBRARY_LIBS = $(shell $(PKG_CONFIG) --libs $(LUA_PACKAGE) mpfr gmp) -lm

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
    -Wmissing-prototypes -Wformat=2 -Wundef -Wvla -Wwrite-strings $(if $(STRICT),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all)

# Contraction is off so that every compiler builds a generator that prints the same bytes.
SOURCE_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -DAMQFT_VERSION='"$(VERSION)"' -Igenerator \
    $(LIBRARY_CFLAGS) -ffp-contract=off $(WARNINGS)
COMPILE = $(CC) $(SOURCE_FLAGS) $(SANITIZERS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(SANITIZERS) $(CFLAGS) $(LDFLAGS)

# $(call show,VERB,FILE) starts a recipe's line, and prints those two words in place of the command.
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
show = $(if $(filter 1,$(V)),,@$(if $(SILENT),,printf '  %-4s %s\n' $(1) $(2);))

find = $(sort $(shell find -H $(wildcard $(1)) /dev/null -type f -name '$(2)'))
TUNER_SOURCES := $(call find,generator/tune,*.c)
SOURCES := $(filter-out generator/main.c $(TUNER_SOURCES),$(call find,generator,*.c))
SCRIPTS := $(sort $(call find,lua templates,*.lua) $(call find,lua,*.[ch]))
OBJECTS := $(SOURCES:%.c=$(OUT)/%.o) $(OUT)/embedded.o
LIBRARY := $(OUT)/libamqft.a
GENERATOR := $(OUT)/amqft-gen
TUNER := $(OUT)/amqft-tune

.PHONY: all clean setup setup-all lint lint-format lint-c lint-lua FORCE
.DELETE_ON_ERROR:

all: $(GENERATOR) $(TUNER)

$(GENERATOR): $(OUT)/generator/main.o
$(TUNER): $(TUNER_SOURCES:%.c=$(OUT)/%.o)
$(GENERATOR) $(TUNER): $(LIBRARY)
	$(call show,LD,$@) $(LINK) -o $@ $(filter %.o,$^) $(LIBRARY) $(LIBRARY_LIBS) $(LDLIBS)

# Appending, not replacing: objects of two folders may share a name.
$(LIBRARY): $(OBJECTS) $(OUT)/sources.stamp
	@rm -f $@
	@$(AR) qcs $@ $(OBJECTS)

$(OUT)/generator/%.o: generator/%.c $(OUT)/flags.stamp
	@mkdir -p $(@D)
	$(call show,CC,$<) $(COMPILE) -MMD -MP -c -o $@ $<

$(OUT)/embedded.o: $(OUT)/embedded.c generator/render/embedded.h $(OUT)/flags.stamp
	$(call show,CC,$<) $(COMPILE) -c -o $@ $<

$(OUT)/embedded.c: generator/render/embed.sh $(SCRIPTS) $(OUT)/sources.stamp
	@sh $< $(SCRIPTS) > $@

# A stamp is rewritten only when its text changes.
quote = '$(subst ','\'',$(1))'
stamp = mkdir -p $(@D); text=$(call quote,$(1)); \
    [ "$$text" = "$$(cat $@ 2> /dev/null)" ] || printf '%s\n' "$$text" > $@

$(OUT)/sources.stamp: FORCE
	@$(call stamp,$(SOURCES) $(SCRIPTS))

$(OUT)/flags.stamp: FORCE | $(SETUP)
	@$(PKG_CONFIG) --exists '$(LUA_PACKAGE) >= 5.4' mpfr || \
	    { echo "Lua 5.4 and MPFR were not found with $(PKG_CONFIG): run 'make setup'" >&2; exit 1; }
	@$(call stamp,$(COMPILE) $(LDFLAGS))

clean:
	rm -rf $(filter-out $(OUT)/samples,$(wildcard $(OUT)/*))

setup:
	@sh generator/packaging/setup.sh $(sort $(BUILD_PACKAGES) $(TEST_PACKAGES))

setup-all:
	@sh generator/packaging/setup.sh $(sort $(BUILD_PACKAGES) $(TEST_PACKAGES) $(ALL_PACKAGES))

# A rules.mk adds to TIDY_FLAGS what its C files need to compile, and to TIDY_SKIP those that
# compile only beside a test's generated code or for another machine.
FILES ?= $(foreach pattern,*.c *.h *.cpp *.lua,$(call find,generator lua templates tests docs,$(pattern)))
TIDY_FLAGS := -Itests -Ilua
TIDY_SKIP :=
on_files = $(if $(strip $(2)),$(1) $(2) $(3))

lint: lint-format lint-lua lint-c

lint-format: | $(SETUP)
	@$(call on_files,clang-format --dry-run --Werror,$(filter %.c %.h %.cpp,$(FILES)))

lint-lua: | $(SETUP)
	@$(call on_files,luacheck --quiet,$(filter %.lua,$(FILES)))

include $(sort $(wildcard generator/*/rules.mk tests/*/rules.mk tests/bench/*/rules.mk \
    docs/examples/*/rules.mk))

# One file to a run: the analyzer's va_list check carries state from one file to the next. A file
# that passed is left alone until it, a header or the checks change. All are tried before a failure.
TIDIED := $(patsubst %,$(OUT)/tidy/%.passed,$(filter-out $(TIDY_SKIP),$(filter %.c,$(FILES))))

lint-c: $(TIDIED)
	@for mark in $^; do [ -e $$mark ] || exit 1; done

$(TIDIED): $(OUT)/tidy/%.passed: % .clang-tidy $(OUT)/tidy/flags.stamp
	@mkdir -p $(@D) && rm -f $@
	@if report=$$($(CC) $(SOURCE_FLAGS) $(TIDY_FLAGS) -MM -MP -MT $@ -MF $@.d $< 2>&1 && \
	    clang-tidy --quiet $< -- $(SOURCE_FLAGS) $(TIDY_FLAGS) 2>&1); \
	then touch $@; else printf '%s\n' "$$report"; fi

$(OUT)/tidy/flags.stamp: FORCE | $(SETUP)
	@$(call stamp,$(SOURCE_FLAGS) $(TIDY_FLAGS) $(shell clang-tidy --version))

-include $(TIDIED:=.d)
-include $(OBJECTS:.o=.d) $(OUT)/generator/main.d $(TUNER_SOURCES:%.c=$(OUT)/%.d)
