-- api/fftw_services.h, for a module that prints the functions itself: the private code, and a
-- prototype and a body for each public function.
local Source = require "source"

local services = { functions = {} }

services.helpers = Source.read("api/fftw_services.h"):gsub(Source.FUNCTION, function(head, body)
    if head:find("^public ") then
        table.insert(services.functions, { (head:sub(8):gsub("%s+", " ")),
            body ~= "" and ("\n" .. body):gsub("\n    ", "\n"):sub(2, -2) or nil })
        return ""
    end
    return nil
end):gsub("\n\n\n+", "\n\n")

return services
