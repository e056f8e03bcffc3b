#include "render/expose_rounding.h"

#include "base/bits.h"
#include "base/pool.h"

static const char *figure(double error) {
    return pool_format("%.*f", error < 10 ? 2 : 0, error);
}

void expose_rounding(lua_State *L, const Problem *problem, const Noise *noise, int sum_bits,
                     bool follows) {
    expose_fact(
        L, "Overflow",
        pool_format(
            "no input can overflow an intermediate value;%s sums have %d bits, and results %s",
            follows ? " the scaling adapts to the data," : "", sum_bits,
            problem->norm == NORM_BLOCK ? "always fit" : "saturate"));
    const char *usual =
        noise->worst < 1.08 * noise->error
            ? ""
            : pool_format(" at worst, unless results saturate; %s for uniform noise within +-%.0f",
                          figure(noise->error), noise->amplitude);
    expose_fact(L, "Noise",
                pool_format("%s LSB RMS%s%s; rounding the exact result would give 0.29",
                            figure(noise->worst), problem->power ? " in each bin" : "", usual));
}

void expose_exponents(lua_State *L, int least, int most) {
    expose_fact(L, "Exponent",
                pool_format("e is from %d to %d, and 0 for silence", least, max_of(most, 0)));
}
