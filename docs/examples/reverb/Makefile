AMQFT_GEN ?= amqft-gen
CFLAGS ?= -O2 -march=native

# The longest impulse response: three seconds at 48 kHz.
TAPS ?= 144000

reverb: reverb.c ../common/wav.c room.c room.h
	$(CC) $(CFLAGS) -o $@ $(filter %.c,$^) -lm

room.c room.h &: Makefile
	$(AMQFT_GEN) -N 1024 -t rfir --taps $(TAPS) --type float -O speed --name room \
	    -o room.c --header room.h
