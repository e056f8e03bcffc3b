# make samples  bring out/samples/ up to date

ALL_PACKAGES += gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user python3-scipy octave

.PHONY: samples

samples: $(GENERATOR)
	@cd tests && AMQFT_GEN=$(abspath $(GENERATOR)) $(PYTHON) -B -m transforms.test_samples
