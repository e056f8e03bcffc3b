# make fuzz  libFuzzer on the option parser and the template loader, for FUZZ_SECONDS

ALL_PACKAGES += cmake git groff-base libclang-rt-dev lintian locales meson ninja-build \
    octave tcc gcc-aarch64-linux-gnu libc6-dev-arm64-cross
TIDY_SKIP += docs/examples/common/main.c

FUZZ := $(OUT)/fuzz
FUZZ_SECONDS ?= 600

.PHONY: fuzz

fuzz:
	$(MAKE) $(FUZZ)/fuzzer OUT=$(FUZZ) CC=clang CFLAGS='-O1 -g' \
	    SANITIZE=fuzzer-no-link,address,undefined
	@sh tests/front/fuzz_seeds.sh $(FUZZ)/corpus
	$(FUZZ)/fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -artifact_prefix=$(FUZZ)/ \
	    $(FUZZ)/corpus

$(OUT)/fuzzer: tests/front/fuzz.c $(LIBRARY)
	$(COMPILE) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LIBRARY_LIBS) $(LDLIBS)
