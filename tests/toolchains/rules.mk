ALL_PACKAGES += clang-19 lld-19 llvm-19 nodejs qemu-user wine wine64 gcc-mingw-w64-x86-64-win32 \
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross \
    gcc-i686-linux-gnu libc6-dev-i386-cross gcc-arm-none-eabi
