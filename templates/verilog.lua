-- A fully parallel pipeline in Verilog-2005: one fixed-point transform each clock, with the bits of
-- the C code that the same options give.
local amqft = require "amqft"
local bench = require "verilog.bench"
local datapath = require "verilog.datapath"
local netlist = require "verilog.netlist"
local text = require "text"

local LARGEST = 1025

-- Most tools read a file as SystemVerilog, so its keywords count too, and so do the three that
-- Icarus Verilog adds.
local keywords = text.set [[
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
    before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle
    checker class clocking cmos config const constraint context continue cover covergroup coverpoint
    cross deassign default defparam design disable dist do edge else end endcase endchecker endclass
    endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage
    endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event
    eventually expect export extends extern final first_match for force foreach forever fork
    forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins
    implements implies import incdir include initial inout input inside instance int integer
    interconnect interface intersect join join_any join_none large let liblist library local
    localparam logic longint macromodule matches medium modport module nand negedge nettype new
    nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos
    posedge primitive priority program property protected pull0 pull1 pulldown pullup
    pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime
    ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always
    s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled
    signed small soft solve specify specparam static string strong strong0 strong1 struct super
    supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time
    timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union
    unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait
    wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor
    bool wone wreal
]]

local verilog = {
    api = 1,
    description = "a Verilog pipeline that does one fixed-point transform each clock",
    supports = text.split [[q15 q31 split kernel loop table sizes out-of-place 2d mdct block buffer
                            floored]],
    hint = "this pipeline is fully parallel; add --loop for narrower words and a quarter less text",
    options = { bench = { default = false, help = "print the test bench instead of the module" } },
}

---@param name string
---@return boolean
function verilog:reserves(name)
    return keywords[name] or false
end

local PORTS = [[
module @NAME (
    input wire clk,
    input wire rst, // synchronous; it clears only the valid signal
    input wire in_valid,
    input wire [@IN:0] in_data,
    output wire out_valid,@EXPONENT
    output wire [@OUT:0] out_data
);]]

-- The opening comment, with the facts of a circuit in place of those of a function.
---@param job Job
---@param fn Function
---@param latency integer
---@return string
local function describe(job, fn, latency)
    local bits, facts = fn.program.fixed.element_bits, {}
    for _, fact in ipairs(fn.facts) do
        facts[#facts + 1] = fact.label ~= "Work area" and fact.label ~= "Sums" and fact or nil
    end
    facts[#facts + 1] = {
        label = "Buses",
        text = ("element i%s is in_data[%d*i +: %d], and likewise in out_data"):format(
            fn.layout == "split" and " of re followed by im" or "", bits, bits),
    }
    if fn.norm == "block" then
        facts[#facts + 1] = { label = "Port", text = "e is out_exponent" }
    end
    facts[#facts + 1] = {
        label = "Latency",
        text = ("%d clock%s; a new transform may enter on every clock"):format(latency,
            latency == 1 and "" or "s"),
    }
    fn.facts = facts
    return text.comment(text.describe(job, fn), "//")
end

---@param out Writer
---@param fn Function
---@param net Netlist
---@param circuit Circuit
local function print_module(out, fn, net, circuit)
    local bits, latency = fn.program.fixed.element_bits, circuit.latency
    local outputs = {}
    for index, signal in ipairs(circuit) do
        outputs[index] = ("assign out_data[%d +: %d] = %s;"):format((index - 1) * bits, bits,
            net:read(signal, latency, bits))
    end
    local exponent = circuit.exponent
    if exponent then
        outputs[#outputs + 1] = ("assign out_exponent = %s;"):format(
            net:read(exponent, latency, exponent.bits))
    end
    out:line((PORTS:gsub("@(%u+)", {
        NAME = fn.name,
        IN = circuit.inputs * bits - 1,
        OUT = #circuit * bits - 1,
        EXPONENT = exponent
            and ("\n    output wire signed [%d:0] out_exponent,"):format(exponent.bits - 1) or "",
    })))
    out:indent()
    out:printf("reg [%d:0] valid;", latency - 1)
    out:printf("always @(posedge clk) valid <= rst ? %d'b0 : %s;", latency,
        latency == 1 and "in_valid" or ("{valid[%d:0], in_valid}"):format(latency - 2))
    out:printf("assign out_valid = valid[%d];\n", latency - 1)
    out:line(table.concat(net.lines, "\n"), "\n")
    out:line(table.concat(outputs, "\n"))
    local unused = net:partly_unused()
    if #unused > 0 then
        out:line("\n// Some bits of these are dropped on purpose.")
        out:line("wire unused = &{\n    ", table.concat(text.fill(unused, 92, ","), "\n    "), "};")
    end
    out:dedent()
    out:line("endmodule")
end

---@param job Job
---@param out Writer
function verilog:render(job, out)
    for index, fn in ipairs(job.functions) do
        if fn.size > LARGEST then
            amqft.refuse("--template verilog is fully parallel, and stops at 1024 points; "
                .. "use a smaller -N")
        end
        local net = netlist.new()
        local circuit = datapath.build(net, fn.program)
        out:write(index > 1 and "\n" or "")
        out:line(describe(job, fn, circuit.latency), "\n")
        if job.options.bench then
            out:line(bench.text(fn, circuit.latency, circuit.exponent))
        else
            print_module(out, fn, net, circuit)
        end
    end
end

return verilog
