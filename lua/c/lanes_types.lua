---@meta
-- What the Helium version of a function, and every version of a fixed-point one with --simd, has
-- besides its linear instructions. generator/lanes/step.h defines each step.

---@class LaneProgram: Program `lanes` of a Program. Its tables have `integers` in fixed point.
---@field exponent integer with --norm block, the function returns this plus the gain,
---                         or 0 for silence

---@class LaneStage: Stage
---@field scans boolean it only finds the peak for the next tier
---@field opens_tier boolean the shift is set before it
---@field rise integer then the gain grows by this, less the shift
---@field room integer with --norm block, the shift is at most the gain plus this

---@class LanePart: Part
---@field lane_steps LaneStep[]

---@alias LaneOp "load"|"store"|"zero"|"shuffle"|"add"|"mul"|"rotate"|"sign"|"shift"|"peak"|
---| "enter"|"leave"

---@class LaneStep
---@field op LaneOp
---@field a integer|false the index of the step that gives this operand
---@field b integer|false
---@field live integer a bit for each lane of the result that matters
---@field turn integer a sum is a + i^turn b
---@field squares boolean a store of a^2 + b^2; with `turn`, b's lane is the other of its pair
---@field halving "up"|"down"|false how a sum that is halved rounds
---@field amount integer of a shift
---@field pattern integer[]|false
---@field literal Number|integer|false a constant that is the same in every lane and round
---@field cursor Cursor|false of a load or store, or of any other constant
---@field at integer[]|false each lane's offset from the cursor
---@field mask integer|false a bit for each lane that is touched
