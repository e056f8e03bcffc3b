TEST_PACKAGES += libpng-dev python3-pil

# For its recording of a voice.
ALL_PACKAGES += alsa-utils

# It is for a Cortex-M alone.
TIDY_SKIP += docs/examples/keywords/start.c

# The linter reads each example beside the headers that its own build generates.
EXAMPLES := $(OUT)/examples
TIDY_FLAGS += -isystem $(DEMO) -isystem $(EXAMPLES) -isystem $(EXAMPLES)/m4 -DSTFT_HOP=120
EXAMPLE_HEADERS := $(addprefix $(EXAMPLES)/,stft.h analyse.h synthesise.h m4/spectrum.h room.h)

$(OUT)/tidy/docs/examples/demo/demo.c.passed: | $(DEMO_CODE)
$(OUT)/tidy/docs/examples/spectrogram/spectrogram.c.passed: | $(EXAMPLES)/stft.h
$(OUT)/tidy/docs/examples/mdct/rebuild.c.passed: | $(EXAMPLES)/analyse.h $(EXAMPLES)/synthesise.h
$(OUT)/tidy/docs/examples/keywords/front_end.c.passed: | $(EXAMPLES)/m4/spectrum.h
$(OUT)/tidy/docs/examples/reverb/reverb.c.passed: | $(EXAMPLES)/room.h

$(EXAMPLES)/room.h: docs/examples/reverb/Makefile
$(EXAMPLES)/m4/spectrum.h: docs/examples/keywords/Makefile
$(EXAMPLES)/stft.h: docs/examples/spectrogram/Makefile
$(EXAMPLES)/analyse.h $(EXAMPLES)/synthesise.h: docs/examples/mdct/Makefile
$(EXAMPLE_HEADERS): $(GENERATOR)
	@mkdir -p $(EXAMPLES)
	@$(MAKE) -sB -C $(EXAMPLES) -f $(abspath $(filter %/Makefile,$^)) -o Makefile \
	    AMQFT_GEN=$(abspath $(GENERATOR)) $(@:$(EXAMPLES)/%=%)
