-- The elaboration diagram of each function that a variant's recursion uses.
local dot = require "dot"

---@param diagram Diagram
---@return Twig
local function twig_of(diagram)
    local period = diagram.divisor == 1 and "N" or "N/" .. diagram.divisor
    local children = {}
    for index, child in ipairs(diagram.children) do
        children[index] = twig_of(child)
    end
    return {
        label = dot.signal(diagram.signal, period),
        elaboration = diagram.elaboration,
        children = children,
        boxed = diagram.callee ~= nil,
    }
end

---@param job Job
---@param out Writer
local function render(_, job, out)
    local fn = job.functions[1]
    local functions = dot.diagrams(fn, "diagrams")
    dot.open(job, out, ("The functions of AM-QFT variant %d"):format(fn.variant),
        "nodesep=0.2, ranksep=0.2")
    -- Graphviz stacks clusters from the bottom.
    for index = #functions, 1, -1 do
        local entry = functions[index]
        out:printf("subgraph cluster_%s {", entry.name)
        out:indent()
        out:printf('graph [label="%s, for N > %d", labeljust=l, fontsize=14, color="#b0b0b0"]',
            entry.name, entry.base_period)
        dot.branch(out, twig_of(entry.diagram), entry.name)
        dot.close(out)
    end
    dot.close(out)
end

return {
    api = 1,
    description = "Graphviz: the elaboration diagram of each function of the variant",
    supports = { "double", "float", "split", "stages", "out-of-place", "work", "stride", "2d", "4d",
        "mdct" },
    render = render,
}
