-- How each transform of -N any is defined, and what it calls in the executor. In the C here, n is
-- the size, and `gain` the factor of --norm.

---@class AnyTransform one of -t
---@field name string
---@field transform string
---@field inverse boolean
---@field layout string
---@field norm string
---@field first integer its first listed function in the job
---@field count integer how many it has

---@class Recipe
---@field title string
---@field definition string
---@field plan string the call that plans it
---@field round_trip string the gain of the transform and its inverse
---@field cells string[] the lengths of its input and its output
---@field lines string[] the statements that run it
---@field smallest? integer
---@field even? boolean

local ROOT, HALF_ROOT = "($T)1.41421356237309504880", "($T)0.70710678118654752440"
local ARRAYS = "in, out, work"

local sums = {
    dct1 = "cos(pi j k / (n - 1))", dct2 = "cos(pi (j + 1/2) k / n)",
    dct3 = "cos(pi j (k + 1/2) / n)", dct4 = "cos(pi (j + 1/2) (k + 1/2) / n)",
    dst1 = "sin(pi (j + 1) (k + 1) / (n + 1))", dst2 = "sin(pi (j + 1/2) (k + 1) / n)",
    dst3 = "sin(pi (j + 1) (k + 1/2) / n)", dst4 = "sin(pi (j + 1/2) (k + 1/2) / n)",
}
local halved = { dct1 = "first and last", dct3 = "first", dst3 = "last" }
local inverses = { dct2 = "dct3", dct3 = "dct2", dst2 = "dst3", dst3 = "dst2" }
local numerals = { "I", "II", "III", "IV" }

local layouts = {
    packed = "R0 Rh R1 I1 R2 I2 ..., or for an odd n R0 R1 I1 ... Rh Ih",
    padded = "R0 0 R1 I1 ... Rh Ih",
    halfcomplex = "R0 R1 ... Rh ... I2 I1",
}

local makers = {}

---@param t AnyTransform
---@param scaled boolean
---@return Recipe
function makers.cdft(t, scaled)
    return { title = "complex DFT", plan = "complex(&plan->any, arena, n)", round_trip = "n",
        definition = ("out(k) = sum of in(j) exp(%s2 pi i j k / n), each number as re and im")
            :format(t.inverse and "+" or "-"),
        cells = { "2 * n", "2 * n" },
        lines = { ("@any_complex(any, %d, %s);"):format(t.inverse and 1 or 0, ARRAYS),
            scaled and "@any_scale(out, 2 * any->n, gain);" or nil } }
end

---@param t AnyTransform
---@param scaled boolean
---@return Recipe
function makers.rdft(t, scaled)
    local bins, half = t.layout == "padded" and "n / 2 * 2 + 2" or "n", t.layout == "halfcomplex"
    local cells = t.inverse and { bins, "n" } or { "n", bins }
    local call = half and (t.inverse and "hc2r(any, " or "r2hc(any, ")
        or ("%s(any, @any_%s, "):format(t.inverse and "c2r" or "r2c", t.layout)
    return { title = "real DFT", round_trip = "n", cells = cells,
        plan = (half and "halfcomplex" or "real") .. "(&plan->any, arena, n)",
        definition = (t.inverse and "x(j) = sum of X(k) exp(+2 pi i j k / n) over all n bins, with "
            .. "X(n - k) = conj X(k)" or "X(k) = sum of x(j) exp(-2 pi i j k / n)")
            .. ". With X(k) = Rk + i Ik and h = n / 2, the bins lie as " .. layouts[t.layout],
        lines = { "@any_" .. call .. ARRAYS .. ");",
            scaled and ("@any_scale(out, %s, gain);"):format(cells[2]:gsub("n", "any->n")) or nil },
    }
end

-- Types I to IV. With --norm ortho the matrix is orthogonal, which takes weights at the ends.
---@param t AnyTransform
---@return Recipe
local function wave(t)
    local sum = t.inverse and inverses[t.transform] or t.transform
    local number, sine, ortho = tonumber(sum:sub(4)), sum:find("s") ~= nil, t.norm == "ortho"
    local call = number == 1 and sum .. "(any, " or ("type%d(any, %d, "):format(number,
        sine and -1 or 1)
    local lines = { ("@any_%s%s, gain%s);"):format(call, ARRAYS,
        halved[sum] and ", " .. (ortho and ROOT or "1") or "") }
    for _, cell in ipairs(ortho and ({ dct1 = { "0", "any->n - 1" }, dct2 = { "0" },
            dst2 = { "any->n - 1" } })[sum] or {}) do
        lines[#lines + 1] = ("out[%s] *= %s;"):format(cell, HALF_ROOT)
    end
    return { title = t.transform:sub(1, 3):upper() .. "-" .. numerals[tonumber(t.transform:sub(4))],
        plan = (number == 1 and sum or number == 4 and "type4" or "type2")
            .. "(&plan->any, arena, "
            .. ((number == 1 or number == 4) and "" or sine and "-1, " or "1, ") .. "n)",
        definition = "out(k) = 2 sum of in(j) " .. sums[sum]
            .. (halved[sum] and ", in which the " .. halved[sum] .. " term counts half" or "")
            .. (ortho and "; the ends are weighted to make the matrix orthogonal" or ""),
        round_trip = ({ dct1 = "2 * (n - 1)", dst1 = "2 * (n + 1)" })[sum] or "2 * n",
        cells = { "n", "n" }, smallest = sum == "dct1" and 2 or nil, lines = lines }
end

for name in pairs(sums) do
    makers[name] = wave
end

-- The sums of type I, halved. With --norm ortho the two are the same.
---@param t AnyTransform
---@return Recipe
function makers.dct0(t)
    local ortho = t.norm == "ortho"
    local weight = ortho and HALF_ROOT or t.inverse and "($T)0.5" or nil
    return { title = "DCT-0", plan = "dct1(&plan->any, arena, n / 2 + 1)", round_trip = "n / 4",
        definition = "out(k) = sum of in(j) cos(2 pi j k / n), for j and k from 0 to n / 2"
            .. (weight and (", with the first and last element times %s before and after")
                :format(ortho and "1 / sqrt(2)" or "1 / 2") or ""),
        cells = { "n / 2 + 1", "n / 2 + 1" }, even = true,
        lines = { ("@any_dct1(any, %s, gain / 2, %s);"):format(ARRAYS,
            ortho and ROOT or t.inverse and "1" or "2"), weight and "out[0] *= " .. weight .. ";",
            weight and "out[any->n - 1] *= " .. weight .. ";" } }
end

---@return Recipe
function makers.dst0()
    return { title = "DST-0", plan = "dst1(&plan->any, arena, n / 2 - 1)", round_trip = "n / 4",
        definition = "out(k - 1) = sum of in(j - 1) sin(2 pi j k / n), for j and k from 1 to "
            .. "n / 2 - 1", cells = { "n / 2 - 1", "n / 2 - 1" }, even = true, smallest = 4,
        lines = { "@any_dst1(any, " .. ARRAYS .. ", gain / 2);" } }
end

---@param t AnyTransform
---@return Recipe
function makers.mdct(t)
    return { title = "MDCT", plan = "even4(&plan->any, arena, n)", round_trip = "n / 2",
        definition = (t.inverse and "out(j) = sum of in(k)" or "out(k) = sum of in(j)")
            .. " cos(pi (j + 1/2 + n/2) (k + 1/2) / n), for j below 2n and k below n",
        cells = t.inverse and { "n", "2 * n" } or { "2 * n", "n" }, even = true,
        lines = { ("@any_%smdct(any, %s, gain);"):format(t.inverse and "i" or "", ARRAYS) } }
end

---@param t AnyTransform
---@return Recipe
---@return boolean scaled whether --norm gives it a factor
return function(t)
    local scaled = t.norm == "ortho" or t.norm == (t.inverse and "backward" or "forward")
    return makers[t.transform](t, scaled), scaled
end
