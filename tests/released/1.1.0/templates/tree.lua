-- The decomposition tree: each leaf of a diagram is replaced by the diagram of the function that
-- takes over there, until the recursion ends. AM-QFT does the power of two in N, and that is drawn.
local amqft = require "amqft"
local dot = require "dot"

local MAX_SIGNALS = 2000

---@param tree {functions: Recursion[], signals: integer}
---@param diagram Diagram
---@param base integer the period of the function that the diagram belongs to
---@return Twig
local function expand(tree, diagram, base)
    local period = base // diagram.divisor
    local callee = diagram.callee and tree.functions[diagram.callee]
    if callee and period > callee.base_period then
        return expand(tree, callee.diagram, period)
    end
    tree.signals = tree.signals + 1
    if tree.signals > MAX_SIGNALS then
        amqft.refuse("--template tree draws up to %d signals; use a smaller -N", MAX_SIGNALS)
    end
    local children = {}
    for index, child in ipairs(diagram.children) do
        children[index] = expand(tree, child, base)
    end
    return {
        label = dot.signal(diagram.signal, period),
        elaboration = diagram.elaboration,
        children = children,
        boxed = callee ~= nil,
    }
end

---@param job Job
---@param out Writer
local function render(_, job, out)
    local fn = job.functions[1]
    local tree = { functions = dot.diagrams(fn, "tree"), signals = 0 }
    local call = { signal = fn.signal, divisor = 1, callee = 1, children = {} }
    local period = fn.period & -fn.period
    local rest = period == fn.period and ""
        or (": the power of two, without the factor %d"):format(fn.period // period)
    dot.open(job, out, ("Decomposition tree of the %s, N = %d, AM-QFT variant %d%s"):format(
        fn.transform, fn.size, fn.variant, rest), "nodesep=0.25, ranksep=0.15")
    dot.branch(out, expand(tree, call, period), "s")
    dot.close(out)
end

return {
    api = 1,
    description = "Graphviz: the decomposition tree for N",
    supports = { "double", "float", "split", "stages", "out-of-place", "work", "stride", "mdct" },
    render = render,
}
