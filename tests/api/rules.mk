# make bench-api  what --api costs beside the direct call and KISS FFT; BENCH=--help lists options

TEST_PACKAGES += libfftw3-dev libkissfft-dev python3-numpy
ALL_PACKAGES += minimodem octave sndfile-tools python3-pil

.PHONY: bench-api

bench-api: $(GENERATOR)
	@cd tests && AMQFT_GEN=$(abspath $(GENERATOR)) $(PYTHON) -B -m api.bench $(BENCH)
