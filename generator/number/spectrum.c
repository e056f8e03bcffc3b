/* A textbook FFT on residues and values side by side. Only its results become Numbers, since a
   Number lasts for good. */
#include "number/spectrum.h"

#include "base/bits.h"
#include "base/pool.h"

/* MPFR is quickest below two full words. */
enum { BITS = 127, LARGEST_RADIX = 13 };

typedef struct {
    Residue residue;
    mpfr_t value;
    mp_limb_t digits[BITS / GMP_NUMB_BITS + 1];
} Real;

typedef struct {
    Real re, im;
} Pair;

typedef struct {
    const Phasor *samples;
    int size;
    Pair *scratch; /* a root, a term, and the inputs of one butterfly */
} Job;

Phasor phasor_multiply(Phasor a, Phasor b) {
    if (a.re == NUMBER_ONE && a.im == NUMBER_ZERO)
        return b;
    return (Phasor){
        number_add(number_multiply(a.re, b.re), number_negate(number_multiply(a.im, b.im))),
        number_add(number_multiply(a.re, b.im), number_multiply(a.im, b.re))};
}

static Pair *pairs_new(int count) {
    Pair *pairs = NEW(Pair, count);
    for (int i = 0; i < 2 * count; i++) {
        Real *part = i % 2 ? &pairs[i / 2].im : &pairs[i / 2].re;
        (mpfr_custom_init_set)(part->value, MPFR_ZERO_KIND, 0, BITS, part->digits);
    }
    return pairs;
}

static void set_real(Real *to, Residue residue, mpfr_srcptr value) {
    to->residue = residue;
    (mpfr_set)(to->value, value, MPFR_RNDN);
}

static void set_phasor(Pair *to, Phasor from) {
    set_real(&to->re, number_residue(from.re), number_value(from.re));
    set_real(&to->im, number_residue(from.im), number_value(from.im));
}

static void add(Real *sum, const Real *a, const Real *b, bool subtract) {
    sum->residue = (subtract ? residue_subtract : residue_add)(a->residue, b->residue);
    (subtract ? mpfr_sub : mpfr_add)(sum->value, a->value, b->value, MPFR_RNDN);
}

static void add_pairs(Pair *sum, const Pair *a, const Pair *b, bool subtract) {
    add(&sum->re, &a->re, &b->re, subtract);
    add(&sum->im, &a->im, &b->im, subtract);
}

static void multiply(Real *product, const Real *a, const Real *b) {
    product->residue = residue_multiply(a->residue, b->residue);
    mpfr_mul(product->value, a->value, b->value, MPFR_RNDN);
}

/* product = a e^(-2 pi i k / size), where the two are apart. */
static void turn(const Job *job, Pair *product, const Pair *a, int k) {
    Pair *root = &job->scratch[0];
    Real *term = &job->scratch[1].re;
    set_phasor(root, phasor_of(k, job->size));
    multiply(&product->re, &a->re, &root->re);
    multiply(term, &a->im, &root->im);
    add(&product->re, &product->re, term, true);
    multiply(&product->im, &a->re, &root->im);
    multiply(term, &a->im, &root->re);
    add(&product->im, &product->im, term, false);
}

static void butterfly(const Job *job, Pair *x, int radix, int span, int angle) {
    Pair *term = &job->scratch[2];
    Pair *in = &job->scratch[3];
    if (radix == 2) {
        turn(job, term, &x[span], angle);
        add_pairs(&x[span], x, term, true);
        add_pairs(x, x, term, false);
        return;
    }
    for (int n = 0; n < radix; n++) {
        turn(job, &in[n], &x[(size_t)n * (size_t)span], n * angle);
        set_phasor(&x[(size_t)n * (size_t)span], (Phasor){NUMBER_ZERO, NUMBER_ZERO});
    }
    for (int k = 0; k < radix; k++)
        for (int n = 0; n < radix; n++) {
            Pair *sum = &x[(size_t)k * (size_t)span];
            turn(job, term, &in[n], job->size / radix * (n * k % radix));
            add_pairs(sum, sum, term, false);
        }
}

/* Of `count` samples, evenly spaced from `first`. */
static void transform(const Job *job, int first, int count, Pair *x) {
    if (count == 1) {
        set_phasor(x, job->samples[first]);
        return;
    }
    int radix = least_factor(count);
    int span = count / radix;
    int step = job->size / count;
    ENSURE(radix <= LARGEST_RADIX);
    for (int n = 0; n < radix; n++)
        transform(job, first + n * step, span, &x[(size_t)n * (size_t)span]);
    for (int k = 0; k < span; k++)
        butterfly(job, &x[k], radix, span, k * step);
}

static Number share_of(Real *sum, int size) {
    mpfr_div_si(sum->value, sum->value, size, MPFR_RNDN);
    Residue share = number_residue(number_divide(NUMBER_ONE, number_integer(size)));
    return number_make(residue_multiply(sum->residue, share), sum->value);
}

void spectrum_transform(Phasor *x, int size) {
    Job job = {x, size, pairs_new(3 + LARGEST_RADIX)};
    Pair *sums = pairs_new(size);
    transform(&job, 0, size, sums);
    for (int k = 0; k < size; k++) {
        x[k].re = share_of(&sums[k].re, size);
        x[k].im = share_of(&sums[k].im, size);
    }
    pool_free(sums);
    pool_free(job.scratch);
}
