ALL_PACKAGES += clang gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm qemu-user \
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
TIDY_SKIP += tests/lanes/driver.c
