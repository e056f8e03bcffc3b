# make test      the Check suites and the end-to-end tests
# make test-all  the slow ones too, which need cross compilers, emulators and other large tools
#
# TESTS holds arguments for tests/run.py: files or folders, `-k TEXT`, `--slow`, `-v`.

TEST_PACKAGES += libfftw3-dev python3-numpy

SUITES := $(patsubst %.c,$(OUT)/%,$(wildcard tests/*/check_*.c))
CHECK_CFLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags check))
RUN_TESTS = AMQFT_GEN=$(GENERATOR) $(PYTHON) tests/run.py $(TESTS)

.PHONY: test test-all

test: all $(SUITES)
	@$(RUN_TESTS)

test-all: all $(SUITES)
	@$(RUN_TESTS) --all

# Check's macros pass an argument that their format does not use.
$(SUITES): $(OUT)/%: %.c $(LIBRARY)
	@mkdir -p $(@D)
	$(call show,CC,$<) $(COMPILE) -Itests $(CHECK_CFLAGS) -Wno-format-extra-args -MMD -MP \
	    $(LDFLAGS) -o $@ $< $(LIBRARY) $(LIBRARY_LIBS) \
	    $(shell $(PKG_CONFIG) --libs check) $(LDLIBS)

-include $(SUITES:=.d)
