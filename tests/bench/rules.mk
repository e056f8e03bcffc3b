# make bench  generated code beside FFTW, av_tx and KISS FFT
# make fit    the cost model's weights for BITS=256 or 512, from times on this machine
#
# FFTW=prefix races another build of FFTW, and MKL=prefix adds MKL. BENCH holds arguments for
# tests/bench/bench.py, such as `all`, or `--help` for the other suites. The figures go to
# $(OUT)/bench/results.csv, from which tests/bench/chart.py draws the chart.

TEST_PACKAGES += libavutil-dev libkissfft-dev time
ALL_PACKAGES += libzita-convolver-dev
TIDY_FLAGS += $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --silence-errors --cflags kissfft-float))
TIDY_SKIP += tests/bench/peak.c tests/bench/mkl.c

.PHONY: bench fit

bench: $(GENERATOR) $(TUNER)
	@mkdir -p $(OUT)/bench
	@AMQFT_GEN=$(GENERATOR) $(PYTHON) tests/bench/bench.py --csv $(OUT)/bench/results.csv \
	    $(if $(FFTW),--fftw $(abspath $(FFTW))) $(if $(MKL),--mkl $(abspath $(MKL))) $(BENCH)

fit: $(GENERATOR)
	@AMQFT_GEN=$(GENERATOR) $(PYTHON) tests/bench/fit.py $(or $(BITS),256) --make "$(MAKE) -s $(GENERATOR)"
