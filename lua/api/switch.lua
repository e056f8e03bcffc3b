-- --switch: one more function, which calls the generated one for the size that it is given.
local amqft = require "amqft"
local text = require "text"

---@param dialect Dialect that of any of the functions
---@param name string
---@return string
local function prototype(dialect, name)
    return ("int %s(size_t n, %s)"):format(name, dialect:parameters(dialect.fn.batch))
end

---@param template CTemplate
---@param job Job
---@param name string
---@return string
local function description(template, job, name)
    local names = {}
    for index, fn in ipairs(job.functions) do
        names[index] = fn.name
    end
    return template:comment(text.fill(text.split(("%s: the function for the size n, which is one "
        .. "of %s. It returns 0, or -1 without touching an array if there is none for n.")
        :format(name, table.concat(names, ", "))), 88))
end

-- Lengths that are enough for every size.
---@param job Job
---@param name string
---@param out Writer
local function macros(job, name, out)
    local most = {}
    ---@param key string
    ---@param length integer|false
    local function note(key, length)
        most[key] = length and math.max(most[key] or 0, length) or nil
    end
    for _, fn in ipairs(job.functions[1].prepares and {} or job.functions) do
        note("LENGTH", fn.length)
        note("IN_LENGTH", fn.in_length)
        note("OUT_LENGTH", fn.out_length)
        note("WORK_LENGTH", fn.work and fn.work_length)
        for _, argument in ipairs(fn.arguments) do
            note(argument.role:upper() .. "_LENGTH", argument.length)
        end
    end
    for _, key in ipairs { "", "IN_", "OUT_", "KERNEL_", "STATE_", "WORK_" } do
        if most[key .. "LENGTH"] then
            out:printf("#define %s_%sLENGTH %d", name:upper(), key, most[key .. "LENGTH"])
        end
    end
end

---@param dialect Dialect
---@param name string
local function declare(dialect, name)
    dialect.out:printf('#ifdef __cplusplus\nextern "C"\n#endif\n%s;\n', prototype(dialect, name))
end

---@param template CTemplate
---@param job Job
---@param name string
---@param out Writer
local function define(template, job, name, out)
    local dialect, inline = template:dialects(job, out)[1], job.options.inline
    out:line("\n", description(template, job, name), "\n")
    if inline then
        out:printf("#ifndef AMQFT_DEFINED_%s\n#define AMQFT_DEFINED_%s\n", name, name)
    end
    out:line("#include <stddef.h>\n")
    if inline then
        macros(job, name, out)
        out:line()
    elseif template:linkage(job) == "" then
        declare(dialect, name)
    end
    out:line(text.phrase(template:attributes(job), template:linkage(job), prototype(dialect, name)),
        " {\n    switch (n) {")
    for _, fn in ipairs(job.functions) do
        out:printf("    case %d:\n        %s\n        return 0;", fn.size,
            dialect:call(fn.name, dialect:arguments()))
    end
    out:line("    default:\n        return -1;\n    }\n}", inline and "\n\n#endif" or "")
end

-- Makes an open template print the switch after the functions.
---@param open OpenTemplate
---@param name string
---@param first integer the first of the job's functions that it chooses among
---@param last integer
return function(open, name, first, last)
    open:admit({ "switch" }, { name }, {})
    local base = open.template
    if not base.dialects then
        amqft.fail("%s: a template that supports 'switch' must extend the template c", open.name)
    end
    -- The functions that each switch chooses among. Convolutions have a second, for _prepare.
    ---@param job Job
    ---@param print fun(part: Job, name: string)
    local function each_switch(job, print)
        local functions, preparations = table.move(job.functions, first, last, 1, {}), {}
        for index, fn in ipairs(functions) do
            preparations[index] = fn.preparation or nil
        end
        print(setmetatable({ functions = functions }, { __index = job }), name)
        if #preparations > 0 then
            print(setmetatable({ functions = preparations }, { __index = job }), name .. "_prepare")
        end
    end
    local template = setmetatable({}, { __index = base })
    function template.render(_, job, out)
        base:render(job, out)
        each_switch(job, function(part, own_name)
            define(base, part, own_name, out)
        end)
    end
    function template.header(_, job, out)
        base:header(job, out)
        each_switch(job, function(part, own_name)
            out:printf("\n#ifndef AMQFT_SWITCH_%s\n#define AMQFT_SWITCH_%s\n", own_name, own_name)
            out:line("#include <stddef.h>\n\n", description(base, part, own_name))
            declare(base:dialects(part, out)[1], own_name)
            macros(part, own_name, out)
            out:line("\n#endif")
        end)
    end
    open.template = template
end
