# amqft-tune holds the text of the program that it builds round each candidate.

$(TUNER): $(OUT)/timer_text.o

$(OUT)/timer_text.c: generator/tune/timer.c.in
	@mkdir -p $(@D)
	@{ echo '#include "tune/trial.h"'; echo 'const char timer_text[] = {'; \
	    od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } > $@

$(OUT)/timer_text.o: $(OUT)/timer_text.c $(OUT)/flags.stamp
	$(call show,CC,$<) $(COMPILE) -c -o $@ $<

-include $(TUNER_SOURCES:%.c=$(OUT)/%.d)
