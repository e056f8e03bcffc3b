/* The elaboration diagrams as Lua sees them, read from the tables that drive the tree walk.

   The result lists the functions that the transform's recursion can reach, its own first. Each is
   {name, base_period, diagram}. A diagram is {signal, divisor, elaboration, children, callee}: the
   signal's period is the function's over `divisor`, and a leaf has no elaboration but the position
   of its callee in the list. */
#include "base/pool.h"
#include "kernel/diagram.h"
#include "render/expose.h"

/* Any period will do that no diagram can halve away. */
enum { PERIOD = 1024 };

typedef struct {
    const Variant *variant;
    SignalType *functions;
    int function_count;
} Listing;

/* Counts from 1, and lists the function if it is new. */
static int position_of(Listing *listing, SignalType type) {
    for (int i = 0; i < listing->function_count; i++)
        if (listing->functions[i].context == type.context &&
            listing->functions[i].parities == type.parities)
            return i + 1;
    type.period = PERIOD;
    *APPEND(listing->functions, listing->function_count) = type;
    return listing->function_count;
}

static void push_diagram(lua_State *L, Listing *listing, const Diagram *diagram, SignalType type) {
    luaL_checkstack(L, 4, NULL);
    lua_newtable(L);
    expose_string(L, "signal", signal_name(type));
    expose_integer(L, "divisor", PERIOD / type.period);
    if (diagram->elaboration == CALL)
        expose_integer(L, "callee", position_of(listing, type));
    else
        expose_string(L, "elaboration", elaboration_name(diagram->elaboration, listing->variant));

    SignalType children[2];
    int count = elaboration_children(diagram->elaboration, listing->variant, type, children);
    lua_newtable(L);
    for (int i = 0; i < count; i++) {
        push_diagram(L, listing, diagram->children[i], children[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "children");
}

/* The other algorithms have no diagrams. */
void expose_diagram(lua_State *L, const Function *function) {
    lua_newtable(L);
    if (function->spec.settings.algorithm != AMQFT)
        return;
    Listing listing = {.variant = variant_numbered(function->spec.settings.variant)};
    position_of(&listing, function->shape.signal);
    for (int i = 0; i < listing.function_count; i++) {
        SignalType type = listing.functions[i];
        lua_newtable(L);
        expose_string(L, "name", function_name(type));
        expose_integer(L, "base_period", function_base_period(type));
        push_diagram(L, &listing, function_diagram(listing.variant, type), type);
        lua_setfield(L, -2, "diagram");
        lua_rawseti(L, -2, i + 1);
    }
}
