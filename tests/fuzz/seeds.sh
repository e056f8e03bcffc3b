#!/bin/sh
# Writes the fuzzers' first inputs into a folder for each: command.c and parsers.c give their form.
set -eu
mkdir -p "$1/command" "$1/parsers"

count=0
for line in \
    '-N 8..64,256 -t rfft --inverse --norm ortho --layout padded --name=f -o a --header b' \
    '--size=9 --transform DCT1 --type q15 --inputs 0..3 --bins 2 --constants table --verify' \
    '-N64 --simd=dispatch --kernel 8 --loop --batch --fma --no-simplify --depfile d -o c' \
    '-N 8 -v 1..8 -a all,qft --count=json --accuracy' \
    '-N 8 --template cpp -D namespace=a::b -Dcomments -D banner=*/' \
    '-N 4x6 -t dct2 --window hann -O speed --out-of-place --stride 2 --work --verify' \
    '-N 6 -t mdct --window vorbis --type q31 --norm block -O size --dump candidates' \
    '-N 4x6 --window kaiser:8.6:symmetric,kbd:4 --fma --type float --verify' \
    '-N 10 -t rfft --batch --distance 3 --out-of-place --type f32 --simd=128 --verify' \
    '-N 3,4 --switch --header h' '-N 4 --api kiss -t cdft,rdft --header h -o c' \
    '-N 16 --simd=256 --factors flat256:stockham8x2' \
    '-N 60 --loop --factors loop:swap12x5' \
    '-N 30 -t rfft --simd=128 --loop --factors flat128:stockham15x2' \
    '-N 47 --loop --factors loop:bluestein96:cooley12x8:cooley12x8' \
    '-N 12 -t dct2 --loop --factors flat:cosine:split3:direct:direct:direct' \
    '-N 12 -t mdct --factors flat:fold:quarter:split2:direct:direct' \
    '-N 4x6 --loop --factors loop:rows:direct:direct' \
    '--help=man' '--list-templates' '--print-template octave' '--version'; do
    count=$((count + 1))
    echo "$line" > "$1/command/line$count"
    echo "${line##*--factors }" > "$1/parsers/line$count"
done

seed() {
    count=$((count + 1))
    printf '%s\n%b' "$2" "$3" > "$1/parsers/file$count"
    printf -- '-N 4 --verify --window @\n%b' "$3" > "$1/command/file$count"
}
seed "$1" 8..256,480,3 '0.5\n1\n1e-3\n-.25\n'
seed "$1" 32x48,8x8 '\0357\0273\0277weight\r\n# note\r\n0,5;1;0,25;2\r\n\r\n'
seed "$1" 4 ',0\n0,2621\n1,8297\n2,-5\n3,0x10\ndtype: int64\n'
seed "$1" 4 '/* w */ const float w[4] = {0.5f, (q15_t)1, 2D0,\n 3}; // end'
seed "$1" 2x2 '{"n": [4], "w": {"0": 0.5, "1": 1, "2": 1, "3": 0.5}}'
seed "$1" 2x2 'w = array([[1+2j, 3. -4.j], ...\n [np.float64(5), 6]], dtype=float32)'
seed "$1" 512=loop512:half:stockham8x15x4,helium=flat:direct,0=loop:split4 '"0.5", 1, 2\t3'

{ echo '-N 2 --template @'; cat docs/examples/common/house.lua; } > "$1/command/extending"
cat > "$1/command/whole" << 'END'
-N 4 --kernel 2 --loop -D n=3 -D s=b --template @
local flat, text, amqft = require "flat", require "text", require "amqft"
return { api = 1, description = "d", supports = { "double", "kernel", "loop", "header" },
  options = { n = { default = 1, help = "" }, s = { default = "a", help = "", values = { "b" } } },
  reserves = function(_, name) return name == "x" end, header = amqft.warn,
  render = function(_, job, out)
    local fn = job.functions[1]
    out:indent() out:line(text.block_comment(text.describe(job, fn)), #fn.inputs) out:dedent()
    for i in flat.instructions(fn.program) do out:printf("%s %s", i.op, i.constant or 0) end
    for key in pairs(fn.diagrams) do out:write(text.quote(key), job.options.n) end
    table.sort({ (next(job.options)), tostring(0.1), table.concat({ 1.5, 2 }), ("%s"):format(1e9) })
    pcall(error, setmetatable({}, { __index = fn.program.stages[1].parts[1] }))
  end }
END
