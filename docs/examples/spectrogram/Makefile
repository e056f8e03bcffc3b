AMQFT_GEN ?= amqft-gen
CFLAGS ?= -O2 -march=native

# Frames of 20 ms, 2.5 ms apart, at 48 kHz. With the scale, a full-scale sine has the power 1.
SIZE := 960
HOP := 120

spectrogram: spectrogram.c mel.c mel.h ../common/wav.c stft.c stft.h
	$(CC) $(CFLAGS) -DSTFT_HOP=$(HOP) -o $@ $(filter %.c,$^) -lpng -lm

stft.c stft.h &: Makefile
	$(AMQFT_GEN) -N $(SIZE) -t rfft --type float --window hann --scale 4/$(SIZE) --power \
	    -O speed --batch --distance $(HOP) --name stft -o stft.c --header stft.h
