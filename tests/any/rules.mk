# make bench-any  -N any beside FFTW and fixed sizes; FFTW=prefix as for bench, and BENCH=--help

.PHONY: bench-any

bench-any: $(GENERATOR)
	@cd tests && AMQFT_GEN=$(abspath $(GENERATOR)) $(PYTHON) -B -m any.bench \
	    $(if $(FFTW),--fftw $(abspath $(FFTW))) $(BENCH)
