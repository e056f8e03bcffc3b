#include "any/kits.h"

#include "base/bits.h"
#include "base/pool.h"

enum { LARGEST_RADIX = PASS_PITCH / 2 };

/* The radices of each kind of pass, ended by 0. A first radix of 1 only moves the points. */
typedef struct {
    int radices[PASS_LEAN + 1][LARGEST_RADIX];
} Choice;

static const Choice fast = {{
    [PASS_FIRST] = {1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14,
                    15, 16, 17, 18, 19, 20, 23, 24, 25, 28, 29, 30, 31, 32},
    [PASS_ACROSS] = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16},
    [PASS_NEXT] = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16},
    [PASS_LEAN] = {2, 3, 4, 5, 6, 7, 8, 10, 16},
}};

/* Scalar code: any small size in one pass, and few passes more. */
static const Choice scalar = {{
    [PASS_FIRST] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19},
    [PASS_NEXT] = {2, 3, 4, 5, 7, 8, 11, 13},
}};

/* For the sizes that cannot fill the vectors of `fast`: in four points, and in one. */
static const Choice halved = {{
    [PASS_FIRST] = {4, 5, 6, 7, 8},
    [PASS_NEXT] = {2, 3, 4, 5, 7},
}};

static const Choice single = {{
    [PASS_FIRST] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17, 19},
    [PASS_NEXT] = {2, 3, 5, 7},
}};

static const Choice small = {{
    [PASS_FIRST] = {1, 2, 3, 4, 5, 8},
    [PASS_ACROSS] = {2, 3, 4, 5, 7},
    [PASS_NEXT] = {2, 3, 4, 5, 7, 11, 13},
}};

void kit_need(KitNeeds *needs, const Problem *problem) {
    Transform transform = problem->transform;
    bool second = transform == DCT2 || transform == DST2;
    bool third = transform == DCT3 || transform == DST3;
    bool turns = transform == CDFT || transform == RDFT || second || third;
    needs->directions[turns && problem->inverse != third] = true;
    needs->real |= transform != CDFT && transform != DCT4 && transform != DST4 && transform != MDCT;
}

static bool has_radix(const Choice *choice, PassKind kind, int radix) {
    const int *listed = choice->radices[kind];
    while (*listed && *listed != radix)
        listed++;
    return *listed;
}

static void add_pass(Kit *kit, const Spec *spec, KitNeeds needs, const Target *target,
                     PassKind kind, int radix) {
    /* The executor makes these inverse by a change of order. */
    bool forward = kind < PASS_NEXT || (!spec->settings.simd && kind != PASS_UNTANGLE);
    for (int inverse = 0; inverse < 2; inverse++) {
        if (forward ? inverse : !needs.directions[inverse])
            continue;
        Pass *pass = APPEND(kit->passes, kit->count);
        *pass = (Pass){.kind = kind, .radix = radix, .lanes = kit->lanes, .inverse = inverse};
        pass_build(pass, spec, target);
    }
}

/* --kernel bounds the radices, but Bluestein's method needs those to 5 and a whole vector's. */
static Kit build_kit(const Spec *spec, KitNeeds needs, const Target *target, int lanes,
                     const Choice *choice) {
    Kit kit = {.lanes = lanes};
    int points = (lanes + 1) / 2;
    int bound = spec->settings.kernel ? spec->settings.kernel : LARGEST_RADIX;
    for (int radix = min_of(LARGEST_RADIX, max_of(bound, max_of(5, points))); radix >= 1; radix--)
        for (PassKind kind = PASS_FIRST; kind <= PASS_LEAN; kind++)
            if (has_radix(choice, kind, radix) && (kind != PASS_FIRST || radix >= points) &&
                (kind != PASS_ACROSS || (needs.columns && lanes > 1)))
                add_pass(&kit, spec, needs, target, kind, radix);
    add_pass(&kit, spec, needs, target, PASS_PRODUCT, 1);
    add_pass(&kit, spec, needs, target, PASS_CONJUGATE, 1);
    if (needs.real)
        add_pass(&kit, spec, needs, target, PASS_UNTANGLE, 2);
    return kit;
}

static KitVersion build_version(const Spec *spec, KitNeeds needs, const Target *target) {
    const Settings *settings = &spec->settings;
    int bits = problem_element_bits(&spec->problem), lanes = max_of(1, target->bits / bits);
    bool speed = settings->goal == GOAL_SPEED || (settings->simd && settings->goal == GOAL_NONE);
    KitVersion version = {.bits = target->bits};
    Kit *kit = version.kits;
    *kit++ = build_kit(spec, needs, target, lanes, !speed ? &small : lanes > 1 ? &fast : &scalar);
    needs.columns = false;
    if (speed && lanes > 8)
        *kit++ = build_kit(spec, needs, target, 8, &halved);
    if (lanes > 2)
        *kit++ = build_kit(spec, needs, target, BLOCK_BITS == 2 * bits ? 2 : 1,
                           speed ? &single : &small);
    version.kit_count = (int)(kit - version.kits);
    return version;
}

static bool has_version(Simd simd, const Target *target) {
    static const int widths[] = {
        [SIMD_128] = 128, [SIMD_256] = 256, [SIMD_512] = 512, [SIMD_AARCH64] = 128};
    return !target->helium && !target->aarch64 &&
           (simd == SIMD_AUTO || simd == SIMD_DISPATCH || target->bits == widths[simd]);
}

Kits *kits_build(const Spec *spec, KitNeeds needs) {
    Kits *kits = NEW(Kits, 1);
    uint64_t order = 1;
    for (int radix = 1; radix <= LARGEST_RADIX; radix++)
        order = has_radix(&fast, PASS_FIRST, radix) ? lcm_of(order, (uint64_t)radix) : order;
    kits->spec = *spec;
    kits->field = number_field(order);
    ENSURE(kits->field >= 0);
    number_use_field(kits->field);
    for (const Target *target = targets; target < targets + target_count; target++)
        if (has_version(spec->settings.simd, target))
            kits->versions[kits->version_count++] = build_version(spec, needs, target);
    return kits;
}
