/* What the opening comment says of any fixed-point function. */
#ifndef AMQFT_RENDER_EXPOSE_ROUNDING_H
#define AMQFT_RENDER_EXPOSE_ROUNDING_H

#include "fixed/noise.h"
#include "render/expose.h"

/* Adds the facts on overflow and noise. `follows` says that the scaling follows the data. */
void expose_rounding(lua_State *L, const Problem *problem, const Noise *noise, int sum_bits,
                     bool follows);

/* Adds the range of what --norm block returns. */
void expose_exponents(lua_State *L, int least, int most);

#endif
