AMQFT_GEN ?= amqft-gen
CFLAGS ?= -O2 -march=native

# With this window and scaling, overlapping and adding the inverse's results gives the signal back.
TRANSFORM := -N 480 -t mdct --type float --window sine --norm ortho --out-of-place -O speed

rebuild: rebuild.c ../common/wav.c analyse.c analyse.h synthesise.c synthesise.h
	$(CC) $(CFLAGS) -o $@ $(filter %.c,$^) -lm

analyse.c analyse.h &: Makefile
	$(AMQFT_GEN) $(TRANSFORM) --name analyse -o analyse.c --header analyse.h

synthesise.c synthesise.h &: Makefile
	$(AMQFT_GEN) $(TRANSFORM) --inverse --name synthesise -o synthesise.c --header synthesise.h
