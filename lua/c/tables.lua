-- How tables are declared and read in C. These are methods of c.scalar.
local flash = require "c.flash"
local text = require "text"

---@class CTables
local tables = {}

local phrase = text.phrase

-- Whether tables are to stay in an AVR's flash. Fixed point sees to that itself.
---@return boolean
function tables:uses_flash()
    return self.fn.goal == "size" and not self.fn.simd and not self.fn.fixed
end

-- What stands before the type of a table.
---@return string
function tables:table_storage()
    local piece = self.template.table_attributes
    return phrase(piece and piece(self.template, self.job) or "", "static const",
        self:uses_flash() and flash.STORAGE or "")
end

-- A read of a table's entry, which some cores do in a way of their own.
---@param place string
---@param type string the entry's
---@return string
function tables:entry(place, type)
    return self:uses_flash() and flash.entry(place, type) or place
end

-- What follows the digits of a constant.
---@return string
function tables:literal_suffix()
    return self.fn.type == "float" and "f" or ""
end

---@param cursor Cursor
---@return string
function tables:offsets_type(cursor)
    local largest = 0
    for _, offset in ipairs(cursor.offsets) do
        if offset < 0 then
            return "int32_t"
        end
        largest = math.max(largest, offset)
    end
    return largest < 1 << 8 and "uint8_t" or largest < 1 << 16 and "uint16_t" or "uint32_t"
end

-- All that stands before a table's name.
---@param about Table
---@return string
function tables:table_type(about)
    local array = about.array
    return array and phrase(self:alignment(array), self:table_storage(), self:element_type(array))
        or phrase(self:table_storage(), self:offsets_type(about.cursor))
end

-- Two versions share tables only if the preprocessor keeps or drops them together.
---@param about Table
---@return string
function tables:table_scope(about)
    local fn, conditions = self.fn, {}
    for index, version in ipairs(#fn.versions > 1 and fn.versions or {}) do
        conditions[index] = fn.simd .. (version == self.version and " this " or " ")
            .. (version.bits > 0 and self:dialect_of(version):condition() or "")
    end
    return self:table_type(about) .. table.concat(conditions, "\n")
end

---@param about Table
---@return string up to its opening brace
function tables:table_head(about)
    return ("%s %s[%d] = {"):format(self:table_type(about), about.name, about.length)
end

---@param about Table
function tables:define_table(about)
    self:list(self:table_head(about), about, "};", self:literal_suffix())
end

return tables
