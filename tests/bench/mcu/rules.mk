# make bench-mcu  instructions executed, flash and stack on Cortex-M0, M4, M55 and RV32IMC, under QEMU
#
# BENCH holds arguments for tests/bench/mcu/bench.py, such as `-N 1024` or `--help`.

ALL_PACKAGES += gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm gcc-avr avr-libc simavr \
    gcc-riscv64-unknown-elf clang-19 qemu-user
TIDY_SKIP += tests/bench/mcu/driver.c

.PHONY: bench-mcu

bench-mcu: $(GENERATOR)
	@AMQFT_GEN=$(GENERATOR) $(PYTHON) tests/bench/mcu/bench.py $(BENCH)
