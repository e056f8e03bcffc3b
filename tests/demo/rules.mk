TEST_PACKAGES += libpng-dev python3-pil

# For its recording of a voice.
ALL_PACKAGES += alsa-utils

# The linter reads each example beside the headers that its own build generates.
EXAMPLES := $(OUT)/examples
TIDY_FLAGS += -isystem $(DEMO) -isystem $(EXAMPLES) -DSTFT_HOP=120
EXAMPLE_HEADERS := $(addprefix $(EXAMPLES)/,stft.h analyse.h synthesise.h)

$(OUT)/tidy/docs/examples/demo/demo.c.passed: | $(DEMO_CODE)
$(OUT)/tidy/docs/examples/spectrogram/spectrogram.c.passed: | $(EXAMPLES)/stft.h
$(OUT)/tidy/docs/examples/mdct/rebuild.c.passed: | $(EXAMPLES)/analyse.h $(EXAMPLES)/synthesise.h

$(EXAMPLES)/stft.h: docs/examples/spectrogram/Makefile
$(EXAMPLES)/analyse.h $(EXAMPLES)/synthesise.h: docs/examples/mdct/Makefile
$(EXAMPLE_HEADERS): $(GENERATOR)
	@mkdir -p $(@D)
	@$(MAKE) -sB -C $(@D) -f $(abspath $(filter %/Makefile,$^)) -o Makefile \
	    AMQFT_GEN=$(abspath $(GENERATOR)) $(@F)
