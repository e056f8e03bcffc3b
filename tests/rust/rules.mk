# make bench-rust  the rust template against C

ALL_PACKAGES += cargo rust-clippy rust-src rustc

.PHONY: bench-rust

bench-rust: $(GENERATOR)
	@AMQFT_GEN=$(GENERATOR) $(PYTHON) tests/rust/speed.py
