-- The frame that all dialects of C share: a function's versions and programs, and what stands
-- round them in the file. These are methods of c.scalar.
local hints = require "c.hints"
local names = require "c.names"
local text = require "text"
local versions = require "c.versions"

---@class Structure
local structure = {}

local phrase = text.phrase

-- Programs and versions.

---@param array Array
---@return string
function structure:work_declaration(array)
    return phrase(self:alignment(array), self:element_type(array), array.name)
        .. "[" .. array.length .. "]"
end

-- WebAssembly's stack has 64 KiB by default, and code that overflows it does not trap.
structure.WASM_STACK_WORK = 8192

---@param array Array
---@return boolean
function structure:is_large(array)
    local type = self:element_type(array)
    local bits = tonumber(type:match("%d+")) or self.fn.type == "float" and 32 or 64
    return array.length * bits // 8 > self.WASM_STACK_WORK
end

---@param array Array
function structure:declare_work(array)
    if self:is_large(array) then
        self.out:line("#ifdef __wasm__ /* whose stack is small, and overflows without a trap */")
        self.out:line("static __thread\n#endif")
    end
    self.out:line(self:work_declaration(array), ";")
end

---@param name string
function structure:define_program(name)
    self:constant_tables()
    for _, stage in ipairs(self.program.stages) do
        self.stage = stage
        self:stage_definitions()
    end
    self:open(name, self:parameters(false, self:restrict()), nil, self:result_type())
    local used, uses_work = self:used_arrays(), false
    for _, array in ipairs(self.program.arrays) do
        if array.argument then
            uses_work = used[array]
        elseif array.kind == "data" and not used[array] then
            self.out:printf("(void)%s;", array.name)
        end
    end
    if self.fn.work and not uses_work then
        self.out:line("(void)work;")
    end
    self:work_arrays()
    self:locals()
    self:run_stages()
    self:finish()
    self:close()
end

-- Each program takes as many whole groups as are left. Where a transform's cells end before the
-- next one starts, a pointer that moved on after the last would leave its array.
---@param name string
---@param prefix string
function structure:define_batch(name, prefix)
    local out, fn = self.out, self.fn
    for _, program in ipairs(self.version.programs) do
        self.program, self.prefix = program, prefix .. "_by" .. program.transforms
        self:define_program(self.prefix)
        out:line()
    end
    local arguments = {}
    for index, argument in ipairs(fn.arguments) do
        arguments[index] = argument.name
            .. (argument.distance > 0 and " + done * " .. argument.distance or "")
    end
    arguments[#arguments + 1] = fn.work and "work" or nil
    self:open(name, self:parameters(true))
    out:line("size_t done = 0;")
    for _, program in ipairs(self.version.programs) do
        local group = program.transforms
        out:line(group == 1 and "for (; done < count; done++)"
            or ("for (; count - done >= %d; done += %d)"):format(group, group))
        out:line("    ", self:call(prefix .. "_by" .. group, table.concat(arguments, ", ")))
    end
    self:close()
end

-- The dialect that prints one of the function's versions.
---@param version Version
---@return Structure
function structure:dialect_of(version)
    return self.template:dialect(self.fn, version):new(self, self.fn, version)
end

-- Prints a version in its own dialect, as a function with the public one's parameters.
---@param version Version
---@param name string
function structure:define(version, name)
    local fn, dialect = self.fn, self:dialect_of(version)
    dialect.program = version.programs[1]
    dialect.prefix = #fn.versions == 1 and fn.name or fn.name .. versions.suffix(version)
    dialect:prologue()
    if fn.batch then
        dialect:define_batch(name, dialect.prefix)
    else
        dialect:define_program(name)
    end
    dialect:epilogue()
end

-- The preprocessor's test for whether the version can be compiled.
---@return string
function structure:condition()
    return versions.condition(self.fn, self.version)
end

-- What the version needs of an x86-64 processor beyond what all of them have, if anything.
---@return string[]?
function structure:features()
    return versions.features(self.version)
end

-- The rest is asked of the widest version's dialect only.

---@return string[]
function structure:includes()
    local counts, indexes = self.fn.batch, self:takes_integers()
    for _, version in ipairs(self.fn.versions) do
        for _, program in ipairs(version.programs) do
            for _, stage in ipairs(program.stages) do
                counts = counts or #stage.loops > 0
                for _, cursor in ipairs(stage.cursors) do
                    indexes = indexes or cursor.offsets
                end
            end
        end
    end
    local headers = { counts and "<stddef.h>" or nil }
    headers[#headers + 1] = indexes and "<stdint.h>" or nil
    return headers
end

---@param headers string[]
function structure:include(headers)
    local any = false
    names.check(self.fn, headers)
    for _, header in ipairs(headers) do
        if self:once(header) then
            self.out:line("#include ", header)
            any = true
        end
    end
    self.out:write(any and "\n" or "")
end

-- Prints a macro of c.hints. With one version it is sure to be used.
---@param name string
function structure:hint(name)
    if #self.fn.versions > 1 then
        self:share(name, hints[name])
    elseif self:once(name) then
        self.out:line(hints[name])
    end
end

function structure:preamble()
    if self:restrict() ~= "" then
        self:hint("AMQFT_RESTRICT")
    end
    for _, version in ipairs(self.fn.versions) do
        local dialect = self:dialect_of(version)
        for _, program in ipairs(version.programs) do
            for _, stage in ipairs(program.stages) do
                dialect.program, dialect.stage = program, stage
                for _, part in ipairs(stage.parts) do
                    for _, name in ipairs(dialect:inlines(part) and {} or dialect:part_hints()) do
                        self:hint(name)
                    end
                end
            end
        end
        dialect:helpers()
    end
end

-- Prints every version, and the public function.
function structure:definitions()
    if self.fn.simd then
        versions.define(self)
    else
        self:define(self.fn.versions[1], self.fn.name)
    end
end

-- The preamble and the definitions, between the pragmas that they need.
function structure:code()
    local fn = self.fn
    local frames = { self:casts() and hints.casts or nil }
    frames[#frames + 1] = (fn.simd or fn.fma) and not fn.fixed and hints.no_fusing or nil
    for _, frame in ipairs(frames) do
        self.out:line(frame[1])
    end
    self:preamble()
    self:definitions()
    for index = #frames, 1, -1 do
        self.out:write("\n", frames[index][2])
    end
    self:mention_macros()
end

return structure
