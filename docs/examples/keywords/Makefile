# make run WAV=file prints the features of a recording, computed on an emulated Cortex-M.
AMQFT_GEN ?= amqft-gen
CFLAGS ?= -O2
CORE ?= m4

# Each board has one memory that is large enough for the recording.
BOARD_m4 := mps2-an386
MEMORY_m4 := 0x21000000
BOARD_m55 := mps3-an547
MEMORY_m55 := 0x60000000
VECTORS_m55 := --simd

keywords-$(CORE).elf: main.c start.c front_end.c front_end.h ../common/wav.c $(CORE)/spectrum.c
	arm-none-eabi-gcc -mcpu=cortex-$(CORE) -mthumb -mfloat-abi=hard $(CFLAGS) -I$(CORE) \
	    --specs=rdimon.specs -Wl,--section-start=.vectors=0,--defsym=heap=$(MEMORY_$(CORE)) \
	    -o $@ $(filter %.c,$^) -lm

# 30 ms at 16 kHz in 512 points. The function returns e, and each power is its element times 4^e.
$(CORE)/spectrum.c $(CORE)/spectrum.h &: Makefile
	mkdir -p $(CORE)
	$(AMQFT_GEN) -N 512 -t rfft --type q15 --samples 480 --window hann --norm block --power \
	    -O size $(VECTORS_$(CORE)) --name spectrum -o $(CORE)/spectrum.c --header $(CORE)/spectrum.h

.PHONY: run
run: keywords-$(CORE).elf
	@qemu-system-arm -M $(BOARD_$(CORE)) -display none -serial none -monitor none -semihosting \
	    -kernel $< -append '$(WAV)'
