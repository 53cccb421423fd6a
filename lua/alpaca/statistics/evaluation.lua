--- The inputs of one call of get_chi2, and the maps worked out from them so far. Any other map is
--- evaluated when it is asked for, so a result does not cost memory for every measurement.
local Criterion = require("alpaca.statistics.criterion")
local catalogue = require("alpaca.experimental_data.catalogue")
local native = require("alpaca.native")
local progress = require("alpaca.support.progress")
local tables = require("alpaca.support.tables")
local usage = require("alpaca.biblio.usage")

---@alias alpaca.Inputs { ma: any, couplings: any, fa: any, br_dark: any }
---@alias alpaca.Quantity "chi2"|"dof"|"ratio"|"strongest"|"likelihood_ratio"|"applies"

---@class alpaca.Evaluation
---@field inputs alpaca.Inputs
---@field options table without the callback
---@field tier "full"|"summary" that was selected
---@field shape integer[]
---@field origin { program: string, physics: integer, data: string }
---@field findings? { lightest: number, heaviest: number, from_above: boolean } for the citations
---@field provenance? alpaca.Provenance
---@field cited? table what a Scan used to build the couplings
---@field definition? alpaca.Definition of that Scan, for points between its nodes
---@field saved? alpaca.Saved if it comes from a file
---@field places? number|alpaca.Array of a slice of a saved one, among the file's points
---@field recomputed? boolean whether it has given numbers that must not pass for the file's
local Evaluation = {}
native.evaluation_metatable.__methods = Evaluation

Evaluation.INPUTS = { "ma", "couplings", "fa", "br_dark" }

local MAX_KEPT_BYTES <const> = 64 << 20 -- for maps that nobody has asked for yet
local DEFAULT_CL <const> = Criterion.DEFAULT_CL

-- What is worked out in the same pass at no cost.
local TOGETHER <const> = {
  chi2 = { "chi2", "dof" },
  dof = { "chi2", "dof" },
  strongest = { "ratio", "strongest" },
}

--- Takes copies, so that the caller may go on changing the inputs.
---@param inputs alpaca.Inputs
---@param options table
---@param tier string
---@return alpaca.Evaluation
function Evaluation.new(inputs, options, tier)
  local evaluation =
    native.new_evaluation(inputs.ma, inputs.couplings, inputs.fa, inputs.br_dark, options, tier)
  evaluation.options, evaluation.tier = options, tier
  return evaluation
end

--- With the same options and tier, at a list of points of a scan.
---@param definition alpaca.Definition
---@param lists table<string, number[]> of equal length, for each axis
---@return alpaca.Evaluation
function Evaluation:at_points(definition, lists)
  local inputs = require("alpaca.scan.points").of_lists(definition, lists)
  return Evaluation.new(inputs, self.options, self.tier)
end

--- Gives it what another knows besides numbers.
---@param other alpaca.Evaluation
---@return alpaca.Evaluation self
function Evaluation:described_as(other)
  self.findings, self.provenance, self.cited = other.findings, other.provenance, other.cited
  return self
end

---@param group alpaca.Members
function Evaluation:note_use(group)
  local findings, context = self.findings, usage.contexts[#usage.contexts]
  if findings.noted == group.cited and findings.context == context then -- saves a sampler a tenth
    return
  end
  findings.noted, findings.context = group.cited, context
  local cited = self.cited
  local subject = usage.in_hadronic_model(group.cited, self.options)
  usage.evaluation(subject, findings.lightest, findings.heaviest, findings.from_above)
  if cited then
    usage.replay(cited)
  end
  if self.tier == "summary" and group.has_tables then
    catalogue.announce_summaries()
  end
end

--- Calls a native function of bindings/statistics.c on this very evaluation, and gives its result.
---@param native_function function
---@param groups alpaca.Members[]
---@param what any
---@param cl number|"published"
---@param mode? string|boolean
---@return any
function Evaluation:run(native_function, groups, what, cl, mode)
  local _ <close> = progress.follow(self.options)
  local lightest, heaviest, from_above, result =
    native_function(self, groups, what, cl, self.options, mode)
  if lightest then
    self.findings = { lightest = lightest, heaviest = heaviest, from_above = from_above }
  end
  for _, group in ipairs(groups) do
    if lightest then
      catalogue.tier_used(group.listed, self.tier)
    end
    self:note_use(group)
  end
  return result
end

--- The evaluation that can work out these quantities, and what it calls the groups: itself, unless
--- it comes from a file that lacks their terms.
---@param groups alpaca.Members[]
---@param quantities alpaca.Quantity[]
---@param cl number|"published"
---@return alpaca.Evaluation
---@return alpaca.Members[]
function Evaluation:source(groups, quantities, cl)
  if self.saved then
    return require("alpaca.statistics.recomputation").source(self, groups, quantities, cl)
  end
  return self, groups
end

---@param group alpaca.Members
---@param quantities alpaca.Quantity[]
---@param cl number|"published"
---@return boolean
function Evaluation:has(group, quantities, cl)
  for _, quantity in ipairs(quantities) do
    if not native.kept_map(self, group, quantity, cl) then
      return false
    end
  end
  return true
end

--- Evaluates, in one pass, those of the groups whose maps are not known.
---@param groups alpaca.Members[]
---@param quantities alpaca.Quantity[]
---@param cl number|"published"
---@param joint? boolean whether they may share a buffer: faster, but each then holds the memory of all
function Evaluation:prepare(groups, quantities, cl, joint)
  local missing, listed = {}, {}
  for _, group in ipairs(groups) do
    if not listed[group] and not self:has(group, quantities, cl) then
      missing[#missing + 1], listed[group] = group, true
    end
  end
  if #missing == 0 then
    return
  end
  local source, its_groups = self:source(missing, quantities, cl)
  if source ~= self then
    return source:prepare(its_groups, quantities, cl)
  end
  self:run(native.prepare, missing, quantities, cl, joint)
end

--- Frees maps that `prepare` has made.
---@param group alpaca.Members
---@param quantities alpaca.Quantity[]
---@param cl number|"published"
function Evaluation:forget(group, quantities, cl)
  local source, its_groups = self:source({ group }, quantities, cl)
  for _, quantity in ipairs(tables.joined(quantities, { "significance" })) do
    native.keep_map(source, its_groups[1], quantity, cl, nil)
  end
end

--- A map of a group. Changing it does not change what is kept.
---@param group alpaca.Members
---@param quantity alpaca.Quantity
---@param cl? number|"published"
---@return number|alpaca.Array values
---@return alpaca.Entry[]? counted the entries that "strongest" counts, if not those of the group
function Evaluation:map(group, quantity, cl)
  cl = cl or DEFAULT_CL
  local values = native.kept_map(self, group, quantity, cl)
  if values then
    self:note_use(group)
    return values
  end
  local quantities = TOGETHER[quantity] or { quantity }
  local source, its_groups = self:source({ group }, quantities, cl)
  source:prepare(its_groups, quantities, cl)
  return source:map(its_groups[1], quantity, cl), source ~= self and its_groups[1].entries or nil
end

---@param group alpaca.Members
---@return number|alpaca.Array
function Evaluation:significance(group)
  local chi2 = self:map(group, "chi2")
  local values = native.kept_map(self, group, "significance", DEFAULT_CL)
  if not values then
    values = native.significance(chi2, (self:map(group, "dof")))
    if self:has(group, TOGETHER.chi2, DEFAULT_CL) then
      native.keep_map(self, group, "significance", DEFAULT_CL, values)
    end
  end
  return values
end

--- How many groups' maps may be worked out ahead of need.
---@param maps integer of each group
---@return integer
function Evaluation:affordable(maps)
  return MAX_KEPT_BYTES // (8 * maps * math.max(tables.product(self.shape), 1))
end

local alike = tables.weak()

local function is_alike(a, b)
  local shape = a.shape
  if
    a.tier ~= b.tier
    or not native.same_origin(a, b)
    or not tables.equal(shape, b.shape)
    or (a.options.min_probability or 0) ~= (b.options.min_probability or 0)
    or not native.same_theory(a.options, b.options)
  then
    return false
  end
  local others = b.inputs
  for name, values in pairs(a.inputs) do
    local x, y = native.broadcast(values, shape), native.broadcast(others[name], shape)
    if native.compact(x) ~= native.compact(y) and x ~= y then
      return false
    end
  end
  return true
end

--- Whether both give the same numbers for every measurement.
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

local function all_places(shape)
  local count = tables.product(shape)
  return native.reshape(count > 0 and native.linspace(0, count - 1, count) or {}, shape)
end

--- The same at fewer points.
---@param cut fun(array: alpaca.Array): any applied to each array of the grid's shape
---@return alpaca.Evaluation
function Evaluation:sliced(cut)
  local shape, inputs, slice = self.shape, {}
  local function part(value)
    return cut(native.broadcast(value, shape))
  end
  for name, value in pairs(self.inputs) do
    inputs[name] = part(value)
  end
  if self.saved then
    self.places = self.places or all_places(shape)
    local places, its_shape = native.values(part(self.places), "the places")
    slice = native.saved_evaluation(its_shape, self.origin, places)
    slice.inputs, slice.options, slice.tier = inputs, self.options, self.tier
    slice.saved, slice.places, slice.recomputed = self.saved, places, self.recomputed
  else
    slice = Evaluation.new(inputs, self.options, self.tier)
  end
  slice:described_as(self).provenance = self.provenance and { model = self.provenance.model }
  for _, map in ipairs(native.kept_maps(self)) do
    native.keep_map(slice, map.group, map.kind, map.cl, part(map.values))
  end
  return slice
end

return Evaluation
