# make bench-lanes  fixed point in SSE2 and AVX2 against scalar code

ALL_PACKAGES += clang gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm qemu-user \
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
TIDY_SKIP += tests/lanes/driver.c tests/lanes/speed.c

.PHONY: bench-lanes

bench-lanes: $(GENERATOR)
	@AMQFT_GEN=$(GENERATOR) $(PYTHON) tests/lanes/speed.py
