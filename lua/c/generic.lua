-- The dialect of the cpp template: every function is a constexpr template over T, the type of the
-- data, and Real, the type that constants take before they multiply it.
local scalar = require "c.scalar"

---@class Generic: Scalar
local generic = scalar:extend()

local HEAD = "template <typename T, typename Real = T>"

---@return string
function generic:variable_type()
    return "T"
end

---@param array Array
---@return string
function generic:element_type(array)
    return array.kind == "table" and self.type or "T"
end

---@return string
function generic:pointer_type()
    return "T *"
end

---@return string
function generic:table_storage()
    return "inline constexpr"
end

---@return boolean
function generic:uses_flash()
    return false
end

-- Integers would lose all of a constant.
function generic:locals()
    if self:has_constant(function(value) return value % 1 ~= 0 end) then
        self.out:line("static_assert(!std::is_integral_v<T> && !std::is_integral_v<Real>,")
        self.out:printf('              "%s has fractions among its constants: use no integers");',
            self.fn.name)
    end
end

---@return string[]
function generic:includes()
    local headers = scalar.includes(self)
    headers[#headers + 1] = "<type_traits>"
    return headers
end

-- T's operators may return expressions that are only good until they are stored in a T.
---@return boolean
function generic:compacts()
    return false
end

---@return string[]
function generic:part_hints()
    return { "AMQFT_NOINLINE" }
end

-- Before C++20 a constant expression cannot leave a variable without a value.
---@param array Array
---@return string
function generic:work_declaration(array)
    return scalar.work_declaration(self, array) .. "{}"
end

-- A constant expression cannot use the thread's memory, so that is for what would not fit.
generic.WASM_STACK_WORK = 48 * 1024

-- A constexpr function may have no static variable, but a lambda within it may.
---@param array Array
function generic:declare_work(array)
    local declaration, large = self:work_declaration(array), self:is_large(array)
    if large then
        self.out:line("#ifdef __wasm__ // whose stack is small, and overflows without a trap")
        self.out:printf("auto &%s = []() -> auto & { static thread_local %s; return %s; }();",
            array.name, declaration, array.name)
        self.out:line("#else")
    end
    self.out:line(declaration, large and ";\n#endif" or ";")
end

---@param factor Factor
---@return string
function generic:factor(factor)
    return "Real(" .. scalar.factor(self, factor) .. ")"
end

---@param instruction Instruction
---@return string
function generic:expression(instruction)
    return instruction.op == "zero" and "T{}" or scalar.expression(self, instruction)
end

---@param name string
---@param parameters string
---@param hint? string
function generic:open(name, parameters, hint)
    self.out:line(HEAD)
    self.out:printf("%sconstexpr void %s(%s) {", hint and hint .. " " or "", name, parameters)
    self.out:indent()
end

---@param name string
---@param arguments string
---@return string
function generic:call(name, arguments)
    return name .. "<T, Real>(" .. arguments .. ");"
end

return generic
