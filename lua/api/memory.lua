-- Aligned memory, for the libraries that hand it out.

-- Prints @allocate() and @release().
---@param file File
return function(file)
    file:include("api/memory.h")
end
