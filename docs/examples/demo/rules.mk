# make demo  generate a transform with -O size and with -O speed, and run both
#
# N=480 sets its size, and WAV=file takes a recording in place of the built-in signal.

N := 256
DEMO := $(OUT)/demo
DEMO_CFLAGS ?= -O2 -march=native
DEMO_CODE = $(DEMO)/fft_size.c $(DEMO)/fft_speed.c

.PHONY: demo

# The path goes through the environment, so that spaces and quotes in it are safe.
demo: export RECORDING := $(value WAV)
demo: $(DEMO)/demo
	@$< $${RECORDING:+"$$RECORDING"}

# With --work, no size is too large for the stack.
$(DEMO_CODE): $(DEMO)/fft_%.c: $(GENERATOR) $(DEMO)/size.stamp
	$(call show,GEN,$@) $(GENERATOR) -N $(N) -O $* --work --name fft_$* -o $@ --header $(@:.c=.h)

$(DEMO)/demo: docs/examples/demo/demo.c $(wildcard docs/examples/common/wav.[ch]) $(DEMO_CODE) \
    $(DEMO)/flags.stamp
	$(call show,CC,$@) $(CC) $(DEMO_CFLAGS) -I$(DEMO) -o $@ $(filter %.c,$^) -lm

$(DEMO)/size.stamp: FORCE
	@case $(call quote,$(N)) in '' | *[!0-9]*) \
	    echo "demo: N is one whole number, as in N=480" >&2; exit 1; esac
	@$(call stamp,$(N))

$(DEMO)/flags.stamp: FORCE
	@$(call stamp,$(CC) $(DEMO_CFLAGS))
