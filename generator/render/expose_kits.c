#include "render/expose_kits.h"

#include "base/pool.h"
#include "render/sandbox.h"

static void push_kit(lua_State *L, const Function *frame, const Kit *kit) {
    expose_record(L, "kit");
    expose_integer(L, "lanes", kit->lanes);
    lua_createtable(L, kit->count, 0);
    for (int i = 0; i < kit->count; i++) {
        const Pass *pass = &kit->passes[i];
        expose_record(L, "pass");
        expose_string(L, "kind", pass_words[pass->kind]);
        expose_integer(L, "radix", pass->radix);
        expose_boolean(L, "inverse", pass->inverse);
        expose_integer(L, "cost", pass->cost);
        expose_program(L, frame, &pass->program);
        lua_setfield(L, -2, "program");
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "passes");
}

static long long instruction_count(const Kits *kits) {
    long long count = 0;
    for (int i = 0; i < kits->version_count; i++)
        for (int j = 0; j < kits->versions[i].kit_count; j++) {
            const Kit *kit = &kits->versions[i].kits[j];
            for (int k = 0; k < kit->count; k++)
                count += kit->passes[k].program.stages->parts->instruction_count;
        }
    return count;
}

void expose_kits(lua_State *L, const Kits *kits) {
    const Settings *settings = &kits->spec.settings;
    /* A program's numbers are rounded to the type of its function. */
    Function *frame = NEW(Function, 1);
    frame->spec.problem.type = kits->spec.problem.type;
    frame->field = kits->field;
    number_use_field(kits->field);
    sandbox_allow(instruction_count(kits));
    lua_newtable(L);
    expose_string(L, "type", type_words[kits->spec.problem.type]);
    expose_string(L, "simd",
                  settings->simd == SIMD_AUTO ? "auto"
                  : settings->simd            ? simd_words[settings->simd]
                                              : NULL);
    expose_boolean(L, "dispatch", settings->dispatch);
    expose_boolean(L, "fma", settings->fma);
    expose_integer(L, "pitch", PASS_PITCH);
    lua_newtable(L);
    for (int i = 0; i < kits->version_count; i++) {
        const KitVersion *version = &kits->versions[i];
        lua_newtable(L);
        expose_integer(L, "bits", version->bits);
        lua_newtable(L);
        for (int j = 0; j < version->kit_count; j++) {
            push_kit(L, frame, &version->kits[j]);
            lua_rawseti(L, -2, j + 1);
        }
        lua_setfield(L, -2, "kits");
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "versions");
}
