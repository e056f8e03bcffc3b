/* The exact check of -N any must fail when one instruction of a pass is changed. */
#include "audit/passes.h"
#include "pipeline.h"
#include "support/suite.h"

/* Checks a kit of that one pass, with each instruction changed in turn. */
static void expect_changes_caught(Kits kits, Pass *pass) {
    kits.version_count = 1;
    kits.versions[0] = (KitVersion){.kits = {{pass->lanes, pass, 1}}, .kit_count = 1};
    ck_assert_pstr_eq(verify_kits(&kits), NULL);
    const Part *part = pass->program.stages->parts;
    for (Instruction *at = part->instructions; at < part->instructions + part->instruction_count;
         at++) {
        Instruction right = *at;
        if (at->op == OP_LOAD || at->op == OP_STORE)
            at->place.offset += 2;
        else if (at->op == OP_ADD || at->op == OP_PRODUCT_ADD)
            at->op = at->op == OP_ADD ? OP_SUB : OP_PRODUCT_SUB;
        else
            continue;
        ck_assert_ptr_nonnull(verify_kits(&kits));
        *at = right;
    }
}

START_TEST(a_changed_address_or_sign_is_caught_in_every_kind_of_pass) {
    Spec spec = {.problem.size = 4, .settings = {.simd = SIMD_256, .kernel = 4}};
    spec_resolve(&spec, true);
    const Kits *kits = kits_build(&spec, (KitNeeds){{true, true}, true, true});
    unsigned kinds = 0;
    for (int i = 0; i < kits->versions->kit_count; i++) {
        const Kit *kit = &kits->versions->kits[i];
        for (Pass *pass = kit->passes; pass < kit->passes + kit->count; pass++) {
            expect_changes_caught(*kits, pass);
            kinds |= 1U << pass->kind;
        }
    }
    ck_assert_uint_eq(kinds, (1U << PASS_KINDS) - 1);
}
END_TEST

SUITE("passes", a_changed_address_or_sign_is_caught_in_every_kind_of_pass)
