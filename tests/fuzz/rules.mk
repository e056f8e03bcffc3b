# make fuzz  libFuzzer, for FUZZ_SECONDS each: fuzz-command takes whole command lines and templates,
#            and fuzz-parsers sizes, plans and window files. `make -j2 fuzz` runs both at once.

ALL_PACKAGES += libclang-rt-dev

FUZZ := $(OUT)/fuzz
FUZZERS := command parsers
FUZZ_SECONDS ?= 600

.PHONY: fuzz fuzzers $(FUZZERS:%=fuzz-%)

fuzz: $(FUZZERS:%=fuzz-%)

fuzzers:
	@$(MAKE) --no-print-directory $(FUZZERS:%=$(FUZZ)/%-fuzzer) OUT=$(FUZZ) CC=clang \
	    CFLAGS='-O1 -g' SANITIZE=fuzzer-no-link,address,undefined
	@sh tests/fuzz/seeds.sh $(FUZZ)

$(FUZZERS:%=fuzz-%): fuzz-%: fuzzers
	$(FUZZ)/$*-fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=60 -close_fd_mask=2 \
	    -artifact_prefix=$(FUZZ)/$*- $(FUZZ)/$*

$(OUT)/%-fuzzer: tests/fuzz/%.c tests/fuzz/harness.c tests/fuzz/harness.h generator/main.c $(LIBRARY)
	$(call show,CC,$<) $(COMPILE) -Itests -fsanitize=fuzzer $(LDFLAGS) -o $@ $< \
	    tests/fuzz/harness.c $(LIBRARY) $(LIBRARY_LIBS) $(LDLIBS)
