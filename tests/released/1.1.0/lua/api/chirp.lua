-- Bluestein's method at run time, on the listed powers of two of a kind named "forward" that works
-- out of place. Every DFT, DCT and DST is a sum of this form.
local hints = require "c.hints"

local chirp = {}

-- Whether the method needs a function, which is then made whatever -t says.
---@param kind Kind
---@param size Size
---@return boolean
function chirp.needs(kind, size)
    return kind.name == "forward" and size.rows == 0 and size.n & (size.n - 1) == 0
end

local CODE = [[
/* out[k] = sum of in[j] exp(sign 2 pi i (2j + a)(2k + b) / 4 period), for complex numbers. Since
   2uv = u^2 + v^2 - (v - u)^2, that is a convolution between two multiplications. */
typedef struct {
    @function *transform;
    ptrdiff_t length, inputs, outputs;
    $T *before, *filter, *after;
} @chirp;

/* The shortest listed power of two from `least`, or NULL. */
private const @entry *@power_from(ptrdiff_t least) {
    const @entry *entry = NULL;
    for (ptrdiff_t length = 1; length <= $LONGEST && !entry; length *= 2)
        if (length >= least)
            entry = @find(@forward, 0, length);
    return entry;
}

/* Returns the cells that its tables take, or -1 if the list has no room for the size n. */
private ptrdiff_t @chirp_choose(@chirp *chirp, ptrdiff_t n,
        ptrdiff_t inputs, ptrdiff_t outputs) {
    if (n > ($LONGEST + 1) / 2)
        return -1;
    const @entry *entry = @power_from(inputs + outputs - 1);
    if (!entry)
        return -1;
    chirp->transform = entry->apart;
    chirp->length = (ptrdiff_t)entry->n;
    chirp->inputs = inputs;
    chirp->outputs = outputs;
    return 2 * (chirp->length + inputs + outputs);
}

/* gain exp(2 pi i k / period). Whole quarter turns are taken out exactly. */
private void @turn($T *to, long long k, long long period, double gain) {
    k = (k % period + period) % period;
    long long quarters = (8 * k + period) / (2 * period);
    double angle = 1.5707963267948966 * (double)(4 * k - quarters * period) / (double)period;
    double re = gain * cos(angle), im = gain * sin(angle);
    for (; quarters > 0; quarters--) {
        double old = re;
        re = -im;
        im = old;
    }
    to[0] = ($T)re;
    to[1] = ($T)im;
}

private void @chirp_fill(@chirp *chirp, $T *tables, long long period,
        int a, int b, int sign, double gain) {
    ptrdiff_t length = chirp->length;
    chirp->filter = tables;
    chirp->before = chirp->filter + 2 * length;
    chirp->after = chirp->before + 2 * chirp->inputs;
    for (long long j = 0; j < chirp->inputs; j++)
        @turn(chirp->before + 2 * j, sign * (2 * j + a) * (2 * j + a), 8 * period, 1);
    for (long long k = 0; k < chirp->outputs; k++)
        @turn(chirp->after + 2 * k, sign * (2 * k + b) * (2 * k + b), 8 * period, gain);
    @scratch scratch;
    $T *response = @borrow(&scratch, 2 * length);
    memset(response, 0, 2 * (size_t)length * sizeof($T));
    for (long long lag = 1 - chirp->inputs; lag < chirp->outputs; lag++)
        @turn(response + 2 * ((lag + length) % length),
            -sign * (2 * lag + b - a) * (2 * lag + b - a), 8 * period, 1 / (double)length);
    chirp->transform(response, chirp->filter);
    @give_back(&scratch);
    for (ptrdiff_t k = 0; k < length; k++)
        chirp->filter[2 * k + 1] = -chirp->filter[2 * k + 1];
}

$PRODUCT
$CONJUGATE
/* `cells` has 4 * length cells. `in` may lie in its second half, and `out` in its first. The
   transform of the conjugate stands for the inverse one. */
private void @chirp_run(const @chirp *chirp, const $T *in, $T *out,
        $T *cells) {
    ptrdiff_t length = chirp->length;
    $T *spectrum = cells + 2 * length;
    @product(cells, in, chirp->before, chirp->inputs);
    memset(cells + 2 * chirp->inputs, 0, 2 * (size_t)(length - chirp->inputs) * sizeof($T));
    chirp->transform(cells, spectrum);
    @conjugate_product(cells, spectrum, chirp->filter, length);
    chirp->transform(cells, spectrum);
    @conjugate_product(out, spectrum, chirp->after, chirp->outputs);
}
]]

-- At -O2, GCC makes vector code only of a loop whose count it knows to fill whole vectors.
local PRODUCT = [[
private AMQFT_NOINLINE void @$NAME($T *AMQFT_RESTRICT to, const $T *x,
        const $T *w, ptrdiff_t points) {
    size_t most = (size_t)points / 16 * 16;
    for (size_t k = 0; k < most; k++) {
$BODY
    }
    for (size_t k = most; k < (size_t)points; k++) {
$BODY
    }
}
]]

local STEP = [[
        to[2 * k] = w[2 * k] * x[2 * k] %s w[2 * k + 1] * x[2 * k + 1];
        to[2 * k + 1] = w[2 * k + 1] * x[2 * k] %s w[2 * k] * x[2 * k + 1];]]

-- Prints @chirp and its functions, after the table.
---@param file File
function chirp.print(file)
    local longest = 0
    for _, entry in ipairs(file.entries) do
        if chirp.needs(entry.kind, entry.size) then
            longest = math.max(longest, entry.size.n)
        end
    end
    file:scratch()
    file:once(hints.AMQFT_NOINLINE)
    file:once(hints.AMQFT_RESTRICT)
    file:print("#include <math.h>\n#include <string.h>\n")
    file:print(CODE, {
        LONGEST = longest,
        PRODUCT = file:expand(PRODUCT, { NAME = "product", BODY = STEP:format("-", "+") }),
        CONJUGATE = file:expand(PRODUCT,
            { NAME = "conjugate_product", BODY = STEP:format("+", "-") }),
    })
end

return chirp
