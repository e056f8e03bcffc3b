-- Tables in the program memory of an AVR. Its compilers copy any other constant into RAM.
local flash = {}

-- What stands among a table's qualifiers.
flash.STORAGE = "AMQFT_FLASH"

local GUARD = [[
#ifndef AMQFT_FLASH
#if defined(__AVR__) && defined(__GNUC__) && !defined(AMQFT_TABLES_IN_RAM)
#include <avr/pgmspace.h>
#define AMQFT_FLASH PROGMEM
#define AMQFT_ENTRY(type, entry) __extension__({ \
    type e_; \
    if (sizeof e_ == 1) e_ = (type)pgm_read_byte(&(entry)); \
    else if (sizeof e_ == 2) e_ = (type)pgm_read_word(&(entry)); \
    else memcpy_P(&e_, &(entry), sizeof e_); \
    e_; })
#else
#define AMQFT_FLASH
#define AMQFT_ENTRY(type, entry) (entry)
#endif
#endif
]]

-- Prints the macros, unless the file has them.
---@param dialect Dialect
function flash.print(dialect)
    dialect:share("flash", "/* On AVR, tables stay in flash. */\n" .. GUARD)
end

-- Reads an entry of a table.
---@param text string
---@param type string
---@return string
function flash.entry(text, type)
    return ("AMQFT_ENTRY(%s, %s)"):format(type, text)
end

return flash
