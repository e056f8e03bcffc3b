-- A self-checking test bench. Its examples come from the generator's own run of the integer steps.
local bench = {}

local BENCH = [[
// Prints PASS, or stops with an error. +vectors=FILE adds examples of your own: on each line an
// in_data and its @RESULT, in hexadecimal.
module @NAME_bench;
    localparam IN = @IN, OUT = @OUT, LATENCY = @LATENCY;
    reg clk = 0, rst = 1, in_valid = 0;
    reg [IN-1:0] in_data, next_in;
    reg [OUT-1:0] next_out;
    wire out_valid;
    wire [OUT-1:0] out_data;
    @NAME transform (.clk(clk), .rst(rst), .in_valid(in_valid), .in_data(in_data),
        .out_valid(out_valid), @PORTS);

    // What is in the pipeline, by the clock of its entry.
    reg due_valid [0:LATENCY-1];
    reg [OUT-1:0] due_data [0:LATENCY-1];
    reg [8*1024-1:0] path;
    integer now = 0, passed = 0, file, i;

    task tick(input valid, input [IN-1:0] data, input [OUT-1:0] result);
        begin
            in_valid = valid;
            in_data = data;
            due_valid[now] = valid;
            due_data[now] = result;
            now = (now + 1) % LATENCY;
            #1 clk = 1;
            #1 clk = 0;
            if (out_valid !== due_valid[now] || out_valid && out_data !== due_data[now])
                $fatal(1, "FAIL after %0d transforms", passed);
            passed = passed + out_valid;
        end
    endtask

    initial begin
        for (i = 0; i < LATENCY; i = i + 1)
            due_valid[i] = 0;
        tick(0, 0, 0);
        rst = 0;
@EXAMPLES
        tick(0, 0, 0);
        if ($value$plusargs("vectors=%s", path)) begin
            file = $fopen(path, "r");
            if (file == 0)
                $fatal(1, "cannot read %0s", path);
            while ($fscanf(file, "%h %h", next_in, next_out) == 2)
                tick(1, next_in, next_out);
        end
        repeat (LATENCY) tick(0, 0, 0);
        $display("PASS: %0d transforms", passed);
        $finish;
    end
endmodule]]

local BITS_IN_LINE = 320

-- The cells as one constant, the last first.
---@param cells integer[]
---@param bits integer
---@return string
local function bus(cells, bits)
    local lines, form = {}, "%0" .. bits // 4 .. "x"
    for last = #cells, 1, -BITS_IN_LINE // bits do
        local digits = {}
        for index = last, math.max(1, last - BITS_IN_LINE // bits + 1), -1 do
            digits[#digits + 1] = form:format(cells[index] & (1 << bits) - 1)
        end
        lines[#lines + 1] = ("%d'h%s"):format(#digits * bits, table.concat(digits))
    end
    return "{" .. table.concat(lines, ",\n             ") .. "}"
end

---@param fn Function
---@param latency integer
---@param exponent? Signal|false what `out_exponent` carries
---@return string
function bench.text(fn, latency, exponent)
    local bits, runs, examples = fn.program.fixed.element_bits, fn.program.fixed.examples, {}
    local width, more = bits * #runs[1].output, exponent and exponent.bits
    for index, example in ipairs(runs) do
        local result = bus(example.output, bits)
        if more then
            result = ("{%s, %s}"):format(bus({ example.exponent }, more), result)
        end
        examples[index] = ("        tick(1,\n            %s,\n            %s);"):format(
            bus(example.input, bits), result)
    end
    return (BENCH:gsub("@(%u+)", {
        NAME = fn.name,
        IN = bits * #runs[1].input,
        OUT = width + (more or 0),
        RESULT = more and "{out_exponent, out_data}" or "out_data",
        PORTS = more and (".out_exponent(out_data[OUT-1:%d]), .out_data(out_data[%d:0])"):format(
            width, width - 1) or ".out_data(out_data)",
        LATENCY = latency,
        EXAMPLES = table.concat(examples, "\n"),
    }))
end

return bench
