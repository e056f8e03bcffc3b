#include "number/residue.h"

#include <gmp.h>

#include "base/bits.h"
#include "base/message.h"

/* The root is 3 to the power (prime - 1) / order. */
#define FOR_POWERS_OF_TWO \
    { UINT64_C(0x1fffffffff000001), 1 << 24, UINT64_C(1036769025740450767) }

Modulus residue_modulus = FOR_POWERS_OF_TWO;

/* GMP's test has no exception below 2^64. */
static bool is_prime(uint64_t n) {
    mpz_t number;
    mpz_init(number);
    mpz_import(number, 1, 1, sizeof n, 0, 0, &n);
    bool prime = mpz_probab_prime_p(number, 25) > 0;
    mpz_clear(number);
    return prime;
}

/* Orders are products of small primes. */
static bool has_order(Residue root, uint64_t order) {
    for (uint64_t factor = 2, rest = order; rest > 1; factor++) {
        if (rest % factor == 0 && residue_power(root, order / factor) == 1)
            return false;
        while (rest % factor == 0)
            rest /= factor;
    }
    return true;
}

static Residue find_root(Modulus modulus) {
    Modulus in_use = residue_modulus;
    residue_modulus = modulus;
    Residue root = 1;
    for (Residue base = 2; !has_order(root, modulus.order); base++)
        root = residue_power(base, (modulus.prime - 1) / modulus.order);
    residue_modulus = in_use;
    return root;
}

Modulus residue_find_modulus(uint64_t order) {
    Modulus modulus = FOR_POWERS_OF_TWO;
    if (order && modulus.order % order == 0)
        return modulus;
    order = lcm_of(order, 8);
    for (uint64_t k = order ? (UINT64_C(1) << 62) / order : 0; k * order >> 60; k--)
        if (is_prime(k * order + 1)) {
            modulus = (Modulus){k * order + 1, order, 0};
            modulus.root = find_root(modulus);
            return modulus;
        }
    return (Modulus){0};
}

Residue residue_root(int order) {
    ENSURE(residue_modulus.order % (uint64_t)order == 0);
    return residue_power(residue_modulus.root, residue_modulus.order / (uint64_t)order);
}
