/* Constants on the fly for Lua: program.series and part.recipes. */
#include "lower/recipe.h"
#include "render/decimal.h"
#include "render/expose.h"

static void set_terms(lua_State *L, const char *key, const double *terms, int count, Type type) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        char text[DECIMAL_BYTES];
        decimal_print(text, terms[i], type);
        lua_pushstring(L, text);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, key);
}

static void push_recipe(lua_State *L, const Scope *scope, Constant constant) {
    Recipe recipe = recipe_of(scope->program, scope->stage, constant);
    expose_record(L, "recipe");
    expose_number(L, scope->function, recipe.multiple);
    lua_setfield(L, -2, "multiple");
    expose_integer(L, "power", recipe.power);
    expose_integer(L, "angle", recipe.angle);
    expose_integers(L, "steps", recipe.steps, scope->stage->loop_count);
}

/* One for each instruction with a factor, in their order. */
static void push_recipes(lua_State *L, const Scope *scope) {
    lua_newtable(L);
    for (int i = 0, count = 0; i < scope->part->instruction_count; i++)
        if (instruction_has_factor(&scope->part->instructions[i])) {
            push_recipe(L, scope, scope->part->instructions[i].factor.constant);
            lua_rawseti(L, -2, ++count);
        }
}

void expose_recipe_program(lua_State *L, const Function *function, const Program *program) {
    const Recipes *recipes = program->recipes;
    if (!recipes) {
        expose_boolean(L, "series", false);
        return;
    }
    expose_record(L, "series");
    expose_integer(L, "period", recipes->period);
    set_terms(L, "cosine", recipes->cosine, recipes->terms, function->spec.problem.type);
    set_terms(L, "sine", recipes->sine, recipes->terms, function->spec.problem.type);
    lua_setfield(L, -2, "series");
}

void expose_recipe_part(lua_State *L, const Scope *scope) {
    if (scope->program->recipes)
        expose_lazy(L, "recipes", push_recipes, *scope);
    else
        expose_boolean(L, "recipes", false);
}
