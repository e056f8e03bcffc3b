# In a cross build, CC is the target's compiler and AMQFT_GEN stays the host's generator.
AMQFT_GEN ?= amqft-gen
CFLAGS ?= -O2

tone: ../common/main.c spectrum.c spectrum.h
	$(CC) $(CFLAGS) -I. -o $@ $(filter %.c,$^) -lm

# "&:" says that one run makes both files (GNU Make 4.3).
spectrum.c spectrum.h &: Makefile
	$(AMQFT_GEN) -N 64 -t rfft --layout padded --template ../common/house.lua \
	    -o spectrum.c --header spectrum.h --depfile spectrum.d

-include spectrum.d
