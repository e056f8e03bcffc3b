/* Decimation in time by the least prime factor. A large prime is a convolution, after Bluestein. */
#include "audit/fourier.h"

#include "base/bits.h"
#include "base/pool.h"

enum { LARGEST_PLAIN_PRIME = 31 };

struct Fourier {
    const Algebra *algebra;
    int length, prime;
    const Fourier *rest; /* of length / prime; NULL if that is 1 */
    Roots roots;
    Pair *column; /* the prime's inputs */

    /* For a small prime its roots of unity, and for a large one the chirp w^(n^2 / 2). */
    Pair *powers;
    const Fourier *convolver; /* of a power of two; NULL for a small prime */
    Pair *filter, *padded, *spectrum;
};

/* nk = (n^2 + k^2 - (k - n)^2) / 2, and halving modulo an odd prime is a multiplication. */
static void prepare_convolution(Fourier *fourier) {
    const Algebra *algebra = fourier->algebra;
    int prime = fourier->prime;
    int length = 4 << log2_of(prime);
    Real share = algebra->ratio(1, length);
    fourier->convolver = fourier_new(algebra, length);
    fourier->filter = NEW(Pair, length);
    fourier->padded = NEW(Pair, length);
    fourier->spectrum = NEW(Pair, length);
    for (long long n = 0; n < prime; n++) {
        long long angle =
            n * n % prime * ((prime + 1) / 2) % prime * (fourier->roots.period / prime);
        fourier->powers[n] = roots_at(&fourier->roots, angle);
        fourier->padded[n] = pair_scale(algebra, roots_at(&fourier->roots, -angle), share);
        fourier->padded[(length - n) % length] = fourier->padded[n];
    }
    fourier_run(fourier->convolver, fourier->padded, fourier->filter);
}

static Fourier *plan(Roots roots, int length) {
    int prime = least_factor(length);
    Fourier *fourier = NEW(Fourier, 1);
    *fourier = (Fourier){.algebra = roots.algebra,
                         .length = length,
                         .prime = prime,
                         .rest = length > prime ? plan(roots, length / prime) : NULL,
                         .roots = roots,
                         .column = NEW(Pair, prime),
                         .powers = NEW(Pair, prime)};
    if (prime > LARGEST_PLAIN_PRIME)
        prepare_convolution(fourier);
    for (int n = 0; n < prime && !fourier->convolver; n++)
        fourier->powers[n] = roots.algebra->root(n, prime);
    return fourier;
}

Fourier *fourier_new(const Algebra *algebra, int length) {
    return plan(roots_new(algebra, length), length);
}

static void convolve(const Fourier *fourier, Pair *out, int stride) {
    const Algebra *algebra = fourier->algebra;
    int length = fourier->convolver->length;
    for (int n = 0; n < length; n++)
        fourier->padded[n] = n < fourier->prime
                                 ? pair_multiply(algebra, fourier->column[n], fourier->powers[n])
                                 : (Pair){0};
    fourier_run(fourier->convolver, fourier->padded, fourier->spectrum);
    for (int k = 0; k < length; k++)
        fourier->spectrum[k] = pair_multiply(algebra, fourier->spectrum[k], fourier->filter[k]);
    /* A second transform is the inverse, read backwards. */
    fourier_run(fourier->convolver, fourier->spectrum, fourier->padded);
    for (int k = 0; k < fourier->prime; k++, out += stride)
        *out = pair_multiply(algebra, fourier->padded[(length - k) % length], fourier->powers[k]);
}

static void sum_plainly(const Fourier *fourier, Pair *out, int stride) {
    const Algebra *algebra = fourier->algebra;
    for (int k = 0; k < fourier->prime; k++, out += stride) {
        *out = fourier->column[0];
        for (int n = 1; n < fourier->prime; n++) {
            Pair term = fourier->column[n];
            if (k)
                term = pair_multiply(algebra, term, fourier->powers[n * k % fourier->prime]);
            *out = pair_add(algebra, *out, term);
        }
    }
}

/* The inputs lie as far apart as the roots of this length do in the table of the whole. */
static void run(const Fourier *fourier, const Pair *in, Pair *out) {
    long long step = fourier->roots.period / fourier->length;
    int rest = fourier->length / fourier->prime;
    for (long long n = 0; n < fourier->prime; n++) {
        if (fourier->rest)
            run(fourier->rest, in + n * step, out + n * rest);
        else
            out[n] = in[n * step];
    }
    for (int k = 0; k < rest; k++) {
        for (int n = 0; n < fourier->prime; n++) {
            Pair term = out[n * rest + k];
            fourier->column[n] = n && k ? pair_multiply(fourier->algebra, term,
                                                        roots_at(&fourier->roots, step * n * k))
                                        : term;
        }
        (fourier->convolver ? convolve : sum_plainly)(fourier, out + k, rest);
    }
}

void fourier_run(const Fourier *fourier, const Pair *in, Pair *out) {
    run(fourier, in, out);
}
