ALL_PACKAGES += cmake git groff-base lintian locales meson ninja-build octave tcc \
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross
TIDY_SKIP += docs/examples/common/main.c
