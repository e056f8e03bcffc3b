std = "lua54"
max_line_length = 100

-- What the sandbox takes away from templates.
not_globals = { "io", "os", "debug", "package", "coroutine", "dofile", "loadfile", "load" }

-- Methods that a template overrides keep their whole signature.
self = false
ignore = { "212/_.*" }

files["lua/sandbox.lua"] = { globals = { "_G" }, ignore = { "121", "122" } }
