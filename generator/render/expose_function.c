/* A function for Lua: its options, its description and its versions. */
#include "audit/count.h"
#include "base/bits.h"
#include "render/describe.h"
#include "render/expose.h"
#include "render/expose_lanes.h"

static const char *word_or_null(const char *word) {
    return *word ? word : NULL;
}

static void set_optional_integer(lua_State *L, const char *key, int value) {
    if (value)
        expose_integer(L, key, value);
    else
        expose_boolean(L, key, false);
}

static void set_band(lua_State *L, const char *key, Band band) {
    if (band.given) {
        expose_record(L, "band");
        expose_integer(L, "first", band.first);
        expose_integer(L, "last", band.last);
    } else {
        lua_pushboolean(L, false);
    }
    lua_setfield(L, -2, key);
}

static void set_ends(lua_State *L, const Problem *problem) {
    if (problem->samples[0])
        expose_integers(L, "samples", problem->samples, problem_rank(problem));
    else
        expose_boolean(L, "samples", false);
    expose_boolean(L, "shift", problem->shift);
    expose_boolean(L, "power", problem->power);
    expose_boolean(L, "accumulate", problem->accumulate);
    set_optional_integer(L, "out_stride", problem->out_stride);
}

/* expose_preparation() links the two functions. */
static void set_convolution(lua_State *L, const Problem *problem) {
    if (problem->taps[0])
        expose_integers(L, "taps", problem->taps, problem_rank(problem));
    else
        expose_boolean(L, "taps", false);
    expose_boolean(L, "correlate", problem->correlate);
    expose_boolean(L, "filter", transform_filters(problem->transform) && !problem->preparing);
    expose_boolean(L, "preparation", false);
    expose_boolean(L, "prepares", false);
}

static void set_options(lua_State *L, const Spec *spec) {
    expose_integer(L, "size", spec->problem.size);
    int sizes[MAX_RANK];
    for (int i = 0; i < problem_rank(&spec->problem); i++)
        sizes[i] = problem_length(&spec->problem, i);
    expose_integers(L, "sizes", sizes, problem_rank(&spec->problem));
    expose_string(L, "transform", transform_words[spec->problem.transform]);
    expose_string(L, "algorithm", algorithm_words[spec->settings.algorithm]);
    set_optional_integer(L, "variant",
                         spec->settings.algorithm == AMQFT ? spec->settings.variant : 0);
    expose_string(L, "type", type_words[spec->problem.type]);
    expose_boolean(L, "fixed", problem_is_fixed(&spec->problem));
    expose_boolean(L, "inverse", spec->problem.inverse);
    expose_string(L, "norm", word_or_null(norm_words[spec->problem.norm]));
    expose_string(L, "layout", word_or_null(layout_words[spec->problem.layout]));
    set_band(L, "input_band", spec->problem.inputs);
    set_band(L, "output_band", spec->problem.bins);
    expose_string(L, "simd",
                  spec->settings.simd == SIMD_AUTO ? "auto"
                                                   : word_or_null(simd_words[spec->settings.simd]));
    expose_boolean(L, "dispatch", spec->settings.dispatch);
    set_optional_integer(L, "kernel", spec->settings.kernel);
    expose_boolean(L, "loop", spec->settings.loop);
    expose_boolean(L, "batch", spec->problem.batch);
    expose_boolean(L, "fma", spec->settings.fma);
    expose_boolean(L, "simplify", !spec->settings.no_simplify);
    expose_string(L, "constants", constants_words[spec->settings.constants]);
    expose_boolean(L, "out_of_place", spec->problem.out_of_place);
    expose_boolean(L, "work", spec->settings.work);
    if (spec->settings.stack_given)
        expose_integer(L, "stack", spec->settings.stack);
    else
        expose_boolean(L, "stack", false);
    expose_boolean(L, "window", spec->problem.window != NULL);
    set_optional_integer(L, "stride", spec->problem.stride);
    set_optional_integer(L, "distance", spec->problem.distance);
    set_ends(L, &spec->problem);
    set_convolution(L, &spec->problem);
    expose_string(L, "goal", word_or_null(goal_words[spec->settings.goal]));
}

/* Made on demand, as the depth takes a run of the whole program. */
static void push_counts(lua_State *L, const Scope *scope) {
    Counts counts = count_function(scope->function);
    expose_record(L, "counts");
    expose_integer(L, "additions", counts.additions);
    expose_integer(L, "multiplications", counts.multiplications);
    expose_integer(L, "halvings", counts.halvings);
    expose_integer(L, "fmas", counts.fmas);
    expose_integer(L, "negations", counts.negations);
    expose_integer(L, "flops", counts.flops);
    expose_integer(L, "loads", counts.loads);
    expose_integer(L, "stores", counts.stores);
    expose_integer(L, "constants", counts.constants);
    expose_integer(L, "depth", counts.depth);
}

static const char *data_name(const Function *function, int index) {
    return expose_array_name(function, function->versions[0].programs, index);
}

/* Where the outputs start among the caller's arrays. */
static int first_output(const Function *function) {
    const Problem *problem = &function->spec.problem;
    return problem->out_of_place ? problem_side_arrays(problem, false) : 0;
}

static void push_elements(lua_State *L, const Function *function, const Side *side, int array) {
    lua_newtable(L);
    int arrays = problem_side_arrays(&function->spec.problem, side == &function->shape.out);
    for (int i = 0; i < arrays * side->length; i++) {
        Element element = side_element(side, i);
        expose_record(L, "element");
        expose_integer(L, "index", element.index);
        expose_integer(L, "point", element.point);
        expose_string(L, "array", data_name(function, array + i / side->length));
        expose_integer(L, "cell", side_cell(side, i));
        expose_boolean(L, "imaginary", element.imaginary);
        expose_boolean(L, "used", element.used);
        expose_boolean(L, "zero", element.zero);
        expose_number(L, function, element.weight);
        lua_setfield(L, -2, "weight");
        lua_rawseti(L, -2, i + 1);
    }
}

static void push_inputs(lua_State *L, const Scope *scope) {
    push_elements(L, scope->function, &scope->function->shape.in, 0);
}

/* What a kernel holds is private. */
static void push_outputs(lua_State *L, const Scope *scope) {
    if (scope->function->prepared) {
        lua_newtable(L);
        return;
    }
    push_elements(L, scope->function, &scope->function->shape.out, first_output(scope->function));
}

static void set_names(lua_State *L, const char *key, const Function *function, int first,
                      int count) {
    lua_newtable(L);
    for (int i = 0; i < count; i++) {
        lua_pushstring(L, data_name(function, first + i));
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, key);
}

static void push_argument(lua_State *L, const Function *function, int index) {
    const Array *array = &function->versions[0].programs[0].arrays[index];
    Role role = array->argument.role;
    int length = function_argument_length(function, index);
    const Side *side = role == ROLE_OUTPUT ? &function->shape.out : &function->shape.in;
    expose_record(L, "argument");
    expose_string(L, "name", array->argument.name);
    expose_role(L, function, array);
    expose_integer(L, "length", length);
    expose_integer(L, "distance",
                   role == ROLE_KERNEL  ? 0
                   : role == ROLE_STATE ? length
                                        : side->distance);
}

/* The caller's arrays in the order of their roles, and their names. */
static void set_arguments(lua_State *L, const Function *function) {
    const Program *program = function->versions[0].programs;
    lua_newtable(L);
    lua_newtable(L);
    for (int role = 0, count = 0; role < ROLE_COUNT; role++)
        for (int i = 0; i < program->array_count && program->arrays[i].kind == ARRAY_DATA; i++) {
            if (program->arrays[i].argument.role != (Role)role)
                continue;
            push_argument(L, function, i);
            lua_rawseti(L, -3, ++count);
            lua_pushstring(L, data_name(function, i));
            lua_rawseti(L, -2, count);
        }
    lua_setfield(L, -3, "arrays");
    lua_setfield(L, -2, "arguments");
}

static void set_shape(lua_State *L, const Function *function) {
    const Shape *shape = &function->shape;
    expose_string(L, "signal", signal_name(shape->signal));
    expose_integer(L, "period", shape->signal.period);
    expose_lazy(L, "inputs", push_inputs, (Scope){.function = function});
    expose_lazy(L, "outputs", push_outputs, (Scope){.function = function});
    int out = function->prepared ? function_argument_length(function, 1) : shape->out.span;
    expose_integer(L, "length", max_of(shape->in.span, out));
    expose_integer(L, "in_length", shape->in.span);
    expose_integer(L, "out_length", out);
    expose_integer(L, "in_distance", shape->in.distance);
    expose_integer(L, "out_distance", shape->out.distance);
    expose_integer(L, "work_length", expose_work_length(function));
    expose_number(L, function, shape->scale);
    lua_setfield(L, -2, "scale");
    expose_number(L, function, describe_scale(function));
    lua_setfield(L, -2, "norm_scale");
    set_arguments(L, function);
    const Problem *problem = &function->spec.problem;
    set_names(L, "input_arrays", function, 0, problem_side_arrays(problem, false));
    set_names(L, "output_arrays", function, first_output(function),
              problem_side_arrays(problem, true));
}

/* Also sets fn.program, to the last one. */
static void set_versions(lua_State *L, const Function *function) {
    int record = lua_gettop(L);
    lua_newtable(L);
    for (int i = 0; i < function->version_count; i++) {
        const Version *version = &function->versions[i];
        expose_record(L, "version");
        expose_integer(L, "bits", version->bits);
        expose_boolean(L, "helium", version->helium);
        expose_boolean(L, "aarch64", version->aarch64);
        lua_newtable(L);
        for (int j = 0; j < version->program_count; j++) {
            expose_program(L, function, &version->programs[j]);
            lua_pushvalue(L, -1);
            lua_setfield(L, record, "program");
            lua_rawseti(L, -2, j + 1);
        }
        lua_setfield(L, -2, "programs");
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, record, "versions");
}

void expose_fact(lua_State *L, const char *label, const char *text) {
    lua_getfield(L, -1, "facts");
    expose_record(L, "fact");
    expose_string(L, "label", label);
    expose_string(L, "text", text);
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
    lua_pop(L, 1);
}

static void push_diagrams(lua_State *L, const Scope *scope) {
    expose_diagram(L, scope->function);
}

void expose_function(lua_State *L, const Function *function, const char *name) {
    number_use_field(function->field);
    Counts counts = count_operations(function);
    Description description = describe(function, &counts);
    expose_record(L, "function");
    expose_string(L, "name", name);
    set_options(L, &function->spec);
    set_shape(L, function);
    expose_lazy(L, "counts", push_counts, (Scope){.function = function});
    expose_string(L, "summary", description.summary);
    lua_newtable(L);
    lua_setfield(L, -2, "facts");
    for (int i = 0; i < description.fact_count; i++)
        expose_fact(L, description.facts[i].label, description.facts[i].text);
    set_versions(L, function);
    expose_lazy(L, "diagrams", push_diagrams, (Scope){.function = function});
    expose_fixed_function(L, function);
    expose_lanes_function(L, function);
}

void expose_preparation(lua_State *L, const Function *function, const char *name) {
    expose_function(L, function->preparation, name);
    lua_pushvalue(L, -2);
    lua_setfield(L, -2, "prepares");
    lua_pushvalue(L, -1);
    lua_setfield(L, -3, "preparation");
    lua_remove(L, -2);
}
