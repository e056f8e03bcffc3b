---@meta
-- What a template declares and what it is given: version 1 of the API. Lists start at 1.
-- Variables, offsets and lanes count from 0. A field that does not apply is false, and reading one
-- that is not here is an error.

---@class Template
---@field api integer
---@field description? string one line for --list-templates
---@field extends? string|Template a built-in template's name, or what require gave
---@field supports? string[]
---@field options? table<string, Option>
---@field compiled? boolean whether long output is slow to compile, and deserves a hint
---@field render fun(self: Template, job: Job, out: Writer)
---@field header? fun(self: Template, job: Job, out: Writer) prints the file for --header
---@field reserves? fun(self: Template, name: string): boolean whether no function can be so named

---@class Option
---@field default boolean|integer|string its type is the option's
---@field help string
---@field values? (integer|string)[] the only ones allowed

---@class Writer
---@field write fun(self: Writer, ...: string|number)
---@field line fun(self: Writer, ...: string|number) ends the line too
---@field printf fun(self: Writer, format: string, ...: string|number) a line by string.format
---@field indent fun(self: Writer) later lines get four more spaces
---@field dedent fun(self: Writer)

---@class Job
---@field functions Function[] one for each size
---@field options table<string, boolean|integer|string> from -D, or their defaults
---@field command string the command that makes the file again
---@field version string the generator's
---@field header boolean whether --header was given

---@class Function
---@field name string
---@field size integer
---@field transform string
---@field algorithm string
---@field variant integer|false
---@field type "double"|"float"|"q15"|"q31"
---@field fixed boolean whether the type is fixed point
---@field inverse boolean
---@field norm string|false
---@field layout string|false
---@field input_band Band|false --inputs
---@field output_band Band|false --bins
---@field simd "auto"|"128"|"256"|"512"|"dispatch"|false
---@field kernel integer|false
---@field loop boolean
---@field batch boolean
---@field fma boolean
---@field simplify boolean
---@field constants "literal"|"table"|"on-the-fly"
---@field arrays string[] the names of the caller's arrays
---@field length integer the elements in each
---@field signal string the signal type, such as "cx_tt"
---@field period integer
---@field scale Number with the weights of the elements, it defines the transform
---@field norm_scale Number how the results differ from those of --norm none
---@field inputs Element[] what each element holds on entry, array after array
---@field outputs Element[] and on return
---@field counts Counts
---@field summary string
---@field facts Fact[] for the opening comment
---@field versions Version[] one for each vector width, widest first
---@field program Program the last version's last: the only one without --simd and --batch
---@field diagrams table the elaboration diagrams of the variant

---@class Band
---@field first integer
---@field last integer

---@class Element
---@field index integer the sample or harmonic
---@field imaginary boolean
---@field used boolean
---@field zero boolean an imaginary part that is always zero
---@field weight Number

---@class Counts
---@field additions integer
---@field multiplications integer
---@field halvings integer
---@field fmas integer
---@field negations integer
---@field flops integer
---@field loads integer
---@field stores integer
---@field constants integer
---@field depth integer

---@class Fact
---@field label string
---@field text string

---@class Version
---@field bits integer the vector unit that it is for; 0 for scalar code
---@field programs Program[] largest group first; the last does one transform

---@class Program
---@field transforms integer how many it does at once
---@field method string|false how N was factored
---@field arrays Array[] the caller's first
---@field stages Stage[] they run in turn
---@field fixed FixedFormat|false this and the next are in lua/c/fixed_types.lua
---@field series Series|false

---@class Array
---@field index integer
---@field kind "data"|"work"|"table"
---@field name string
---@field length integer
---@field numbers Number[]|false a table's

---@class Stage
---@field index integer
---@field purpose string|false
---@field lanes integer of every variable
---@field paired boolean scalar code that does each operation on two neighbours in turn
---@field loops integer[] the rounds of each, outermost first
---@field rounds integer their product
---@field cursors Cursor[]
---@field parts Part[] they run in turn, once in each round

---@class Cursor
---@field index integer
---@field array Array
---@field start integer
---@field strides integer[] how far it moves with each loop
---@field offsets integer[]|false instead, where it stands in each round
---@field moves boolean

---@class Part
---@field stage Stage
---@field cursors Cursor[] those that it uses
---@field variable_count integer
---@field instruction_count integer
---@field instructions Instruction[] made when read: keep it in a local
---@field steps Step[]|false its integer form, in fixed point
---@field recipes Recipe[]|false with --constants on-the-fly

---@class Instruction
---@field op "load"|"store"|"zero"|"neg"|"add"|"sub"|"mul"|"fma"|"fms"|"shuffle"
---@field result integer|false
---@field a integer|false
---@field b integer|false
---@field cursor Cursor|false lane i of a load or store is at offset + i * stride from it
---@field offset integer|false
---@field stride integer|false
---@field mask integer|false a bit for each lane that is touched
---@field factor Factor|false
---@field pattern integer[]|false the lane of a and b, end to end, that each lane takes
---@field origin Origin|false

---@class Factor
---@field negated boolean whether the negative of what follows is meant
---@field period integer after how many lanes its numbers repeat
---@field numbers Number[]|false a literal's
---@field cursor Cursor|false or else they stand in a table, at offset from this
---@field offset integer|false
---@field number Number|false if it is the same in every lane and round
---@field text string|false that number, with `negated` applied

---@class Number
---@field id integer equal for equal numbers
---@field text string rounded once to the function's type, with a point or an exponent
---@field value number
---@field negative boolean

---@class Origin
---@field id integer one for each use of a step
---@field step string such as "D_k"
---@field signal string
---@field period integer
---@field phase "forward"|"backward"|false
