--- The inputs of one call of get_chi2, and the sums worked out from them so far. Any other sum is
--- evaluated when it is asked for, so a result does not cost memory for every measurement.
local catalogue = require("alpaca.experimental_data.catalogue")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")
local usage = require("alpaca.biblio.usage")

---@class alpaca.Evaluation
---@field ma number|alpaca.Array
---@field couplings alpaca.Couplings|alpaca.Array
---@field fa number|alpaca.Array
---@field br_dark number|alpaca.Array
---@field options table without the callback
---@field tier "full"|"summary"
---@field shape integer[]
---@field sums table<alpaca.Group, { chi2: any, dof: any, significance: any }>
---@field origin? alpaca.Provenance
---@field cited? table what a Scan used to build the couplings
---@field saved_by? string the version of the program that saved it
local Evaluation = {}
Evaluation.__index = Evaluation

Evaluation.INPUTS = { "ma", "couplings", "fa", "br_dark" }

local MAX_KEPT_BYTES <const> = 64 << 20 -- for sums that nobody has asked for yet
local BYTES_PER_POINT <const> = 16

local function snapshot(value, name)
  return type(value) == "number" and value or (native.values(value, name))
end

--- Takes copies, so that the caller may go on changing the inputs.
---@param ma alpaca.Numbers
---@param couplings any
---@param fa alpaca.Numbers
---@param br_dark alpaca.Numbers
---@param options table
---@param tier string
---@return alpaca.Evaluation
function Evaluation.new(ma, couplings, fa, br_dark, options, tier)
  return setmetatable({
    ma = snapshot(ma, "ma"),
    couplings = snapshot(couplings, "couplings"),
    fa = snapshot(fa, "fa"),
    br_dark = snapshot(br_dark, "br_dark"),
    options = options,
    tier = tier,
    sums = {},
  }, Evaluation)
end

--- Calls a native χ² function, and gives its results after the findings.
---@param native_function function
---@param groups alpaca.Group[]
---@param mode? string
---@return any
---@return integer[]? shape
function Evaluation:run(native_function, groups, mode)
  if self.saved_by and self.saved_by ~= native.version then
    native.warn(
      ("a result saved by alpaca %s is being evaluated anew, by version %s"):format(
        self.saved_by,
        native.version
      )
    )
  end
  local lightest, heaviest, from_above, results, shape = native_function(
    self.ma,
    self.couplings,
    self.fa,
    self.br_dark,
    self.options,
    self.tier,
    groups,
    mode
  )
  self.lightest, self.heaviest, self.from_above = lightest, heaviest, from_above
  for _, group in ipairs(groups) do
    catalogue.tier_used(group, self.tier)
    self:note_use(group)
  end
  return results, shape
end

---@param group alpaca.Group
function Evaluation:note_use(group)
  usage.evaluation(group, self.lightest, self.heaviest, self.from_above)
  if self.cited then
    usage.replay(self.cited)
  end
  if group.has_tables and self.tier == "summary" then
    catalogue.announce_summaries()
  end
end

--- Evaluates, in one pass, those of the groups whose sums are not known.
---@param groups alpaca.Group[]
function Evaluation:prepare(groups)
  local missing, listed = {}, {}
  for _, group in ipairs(groups) do
    if not self.sums[group] and not listed[group] then
      missing[#missing + 1], listed[group] = group, true
    end
  end
  if #missing > 0 then
    local results, shape = self:run(native.chi2_totals, missing)
    self.shape = shape
    for i, group in ipairs(missing) do
      self.sums[group] = { chi2 = results[i], dof = results[#missing + i] }
    end
  end
end

--- How many groups' sums may be worked out ahead of need.
---@return integer
function Evaluation:affordable()
  local shape = self.shape
    or native.grid_shape(self.ma, self.couplings, self.fa, self.br_dark, self.options)
  return MAX_KEPT_BYTES // (BYTES_PER_POINT * math.max(tables.product(shape), 1))
end

---@param group alpaca.Group
---@return { chi2: any, dof: any, significance: any }
function Evaluation:sum(group)
  if self.sums[group] then
    self:note_use(group)
  else
    self:prepare({ group })
  end
  return self.sums[group]
end

local alike = tables.weak()

local function is_alike(a, b)
  if
    a.tier ~= b.tier
    or table.concat(a.shape, " ") ~= table.concat(b.shape, " ")
    or (a.options.min_probability or 0) ~= (b.options.min_probability or 0)
    or not native.same_theory(a.options, b.options)
  then
    return false
  end
  for _, name in ipairs(Evaluation.INPUTS) do
    local x, y = native.broadcast(a[name], a.shape), native.broadcast(b[name], b.shape)
    if native.compact(x) ~= native.compact(y) and x ~= y then
      return false
    end
  end
  return true
end

--- Whether both give the same χ² for every measurement.
---@param other alpaca.Evaluation
---@return boolean
function Evaluation:matches(other)
  if self == other then
    return true
  end
  alike[self] = alike[self] or tables.weak()
  if alike[self][other] == nil then
    alike[self][other] = is_alike(self, other)
  end
  return alike[self][other]
end

--- The same at fewer points.
---@param cut fun(array: alpaca.Array): any applied to each array of the grid's shape
---@return alpaca.Evaluation
function Evaluation:sliced(cut)
  local function part(value)
    return cut(native.broadcast(value, self.shape))
  end
  local slice = Evaluation.new(
    part(self.ma),
    part(self.couplings),
    part(self.fa),
    part(self.br_dark),
    self.options,
    self.tier
  )
  slice.shape = select(2, native.values(slice.ma, "ma"))
  slice.lightest, slice.heaviest, slice.from_above = self.lightest, self.heaviest, self.from_above
  slice.saved_by, slice.origin = self.saved_by, self.origin and { model = self.origin.model }
  slice.cited = self.cited
  for group, sums in pairs(self.sums) do
    slice.sums[group] = { chi2 = part(sums.chi2), dof = part(sums.dof) }
  end
  return slice
end

return Evaluation
