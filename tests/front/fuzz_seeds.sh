#!/bin/sh
# Writes the fuzzer's first inputs into a folder: see fuzz.c for their form.
set -eu
mkdir -p "$1"

count=0
for line in \
    '-N 8..64,256 -t rfft --inverse --norm ortho --layout padded --name=f -o a --header b' \
    '--size=9 --transform DCT1 --type q15 --inputs 0..3 --bins 2 --constants table --verify' \
    '-N64 --simd=dispatch --kernel 8 --loop --batch --fma --no-simplify --depfile d -o c' \
    '-N 8 -v 1..8 -a all,qft --count=json --accuracy' \
    '-N 8 --template cpp -D namespace=a::b -Dcomments -D banner=*/' \
    '--help=man' '--list-templates' '--print-template octave' '--version'; do
    count=$((count + 1))
    echo "$line" > "$1/line$count"
done

{ echo '-N 2'; cat docs/examples/common/house.lua; } > "$1/extending"
cat > "$1/whole" << 'END'
-N 4 --kernel 2 --loop -D n=3 -D s=b
local flat, text, amqft = require "flat", require "text", require "amqft"
return { api = 1, description = "d", supports = { "double", "kernel", "loop", "header" },
  options = { n = { default = 1, help = "" }, s = { default = "a", help = "", values = { "b" } } },
  reserves = function(_, name) return name == "x" end, header = amqft.warn,
  render = function(_, job, out)
    local fn = job.functions[1]
    out:indent() out:line(text.block_comment(text.describe(job, fn)), #fn.inputs) out:dedent()
    for i in flat.instructions(fn.program) do out:printf("%s %s", i.op, i.constant or 0) end
    for key in pairs(fn.diagrams) do out:write(text.quote(key), job.options.n) end
    pcall(error, setmetatable({}, { __index = fn.program.stages[1].parts[1] }))
  end }
END
