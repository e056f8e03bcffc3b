# make demo  generate the 256-point transform, plain and with --simd, and run both
#
# WAV=file takes a recording in place of the built-in signal.

DEMO := $(OUT)/demo
DEMO_CFLAGS ?= -O2 -march=native

# For the recording that the demo's test reads.
ALL_PACKAGES += alsa-utils

.PHONY: demo

# The path goes through the environment, so that spaces and quotes in it are safe.
demo: export RECORDING := $(value WAV)
demo: $(DEMO)/demo
	@$< $${RECORDING:+"$$RECORDING"}

$(DEMO)/fft256.c: $(GENERATOR)
	@mkdir -p $(@D)
	$(GENERATOR) -N 256 -o $@

$(DEMO)/fft256_simd.c: $(GENERATOR)
	@mkdir -p $(@D)
	$(GENERATOR) -N 256 --simd --name fft256_simd -o $@

$(DEMO)/demo: $(wildcard docs/examples/demo/*.[ch]) $(DEMO)/fft256.c $(DEMO)/fft256_simd.c \
    $(DEMO)/flags.stamp
	$(CC) $(DEMO_CFLAGS) -o $@ $(filter %.c,$^) -lm

$(DEMO)/flags.stamp: FORCE
	@$(call stamp,$(CC) $(DEMO_CFLAGS))
