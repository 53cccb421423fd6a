--- The methods of ChiSquared and ChiSquaredList.
local Criterion = require("alpaca.statistics.criterion")
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local maps = require("alpaca.statistics.maps")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local provenance = require("alpaca.support.provenance")
local results = require("alpaca.statistics.results")
local selection = require("alpaca.sectors.selection")
local slicing = require("alpaca.statistics.slicing")
local tables = require("alpaca.support.tables")
local typesetting = require("alpaca.support.tex")

--- The χ² of one sector at every point. `chi2[i]` is row i. A ChiSquaredList has the same methods,
--- for all its sectors together; a measurement that two of them share counts once.
---@class alpaca.ChiSquared
---@field name string
---@field tex string
---@field description? string
---@field color? string
---@field lw? number
---@field ls? string
---@field statistic "chi2"|"ratio"|"likelihood" what its contours, bounds, plots and exports go by
---@field cl number|"published" the confidence level of its ratio
---@field tier "full"|"summary"|"mixed" the data that it used
---@field hadronic_model string the one that it used; "alpaca" for a saved result that names none
---@field recomputed? boolean true once a loaded result has given numbers that may differ from its file's
---@field shape integer[]
local ChiSquared = {}

---@class alpaca.ChiSquaredList: alpaca.ChiSquared
---@field [integer] alpaca.ChiSquared

local function handed_out(values, own, quantity, unit, statistic, cl)
  if type(values) == "number" then
    return values
  end
  local facts = parts.facts(own, quantity, unit)
  facts.statistic = Criterion.of(statistic or "chi2", cl or Criterion.DEFAULT_CL):text()
  return provenance.note(native.values(values, quantity), facts)
end

--- The sum of χ² over the measurements.
---@return number|alpaca.Array
---@usage chi2:chi2_tot()
function ChiSquared:chi2_tot()
  local own = results.parts(self)
  return handed_out(maps.sum(own, "chi2"), own, "chi2", "1")
end

--- The degrees of freedom: the measurements that apply, and the limits that are exceeded.
---@return integer|alpaca.Array
---@usage chi2:dof()
function ChiSquared:dof()
  local own = results.parts(self)
  local dof = maps.sum(own, "dof")
  return type(dof) == "number" and math.tointeger(dof) or handed_out(dof, own, "dof", "1")
end

--- At how many standard deviations each point is excluded, from χ² and dof.
---@return number|alpaca.Array
---@usage chi2:significance():max()
function ChiSquared:significance()
  local own = results.parts(self)
  return handed_out(maps.significance(own), own, "significance", "sigma")
end

local function level_of(result, cl)
  return cl == nil and results.required(result, "cl") or Criterion.checked_cl(cl)
end

--- r, the largest signal over its limit among the measurements. A point is excluded where r ≥ 1.
---@param cl? number|"published" the result's own by default
---@return number|alpaca.Array
---@usage chi2:ratio():max()
function ChiSquared:ratio(cl)
  local own, level = results.parts(self), level_of(self, cl)
  return handed_out(maps.ratio(own, level), own, "ratio", "1", "ratio", level)
end

local function nested(next_item, shape, axis)
  if axis > #shape then
    return next_item()
  end
  local list = {}
  for i = 1, shape[axis] do
    list[i] = nested(next_item, shape, axis + 1)
  end
  return list
end

--- The measurement that has that ratio, as `{ observable, experiment }`, or false where no search
--- sees a signal. For a grid, nested lists of these.
---@param cl? number|"published" the result's own by default
---@return table|false
---@usage chi2:strongest()[1][1]
function ChiSquared:strongest(cl)
  local own = results.parts(self)
  local found, pair_of, taken = maps.strongest(own, level_of(self, cl)), { [false] = false }, 0
  for _, entry in ipairs(parts.entries(own)) do
    pair_of[entry] = catalogue.pairs_of({ entry })[1]
  end
  return nested(function()
    taken = taken + 1
    return pair_of[found[taken]]
  end, own[1] and own[1].evaluation.shape or {}, 1)
end

--- q = −2 ln(L/L_SM) of all measurements together. It is negative where they prefer the ALP.
---@return number|alpaca.Array
---@usage chi2:likelihood_ratio():min()
function ChiSquared:likelihood_ratio()
  local own = results.parts(self)
  return handed_out(maps.likelihood_ratio(own), own, "likelihood ratio", "1", "likelihood")
end

--- All sectors as one.
---@param name string
---@param tex? string the name by default
---@param description? string
---@return alpaca.ChiSquared
---@usage chi2:combine("invisible", "Missing energy")
function ChiSquared:combine(name, tex, description)
  return results.new({
    name = check.string(name, "name"),
    tex = tex == nil and typesetting.escape(name)
      or typesetting.warn_if_eaten(check.string(tex, "tex")),
    description = check.optional_string(description, "description"),
  }, results.parts(self), results.criterion(self))
end

local function entries_of(result)
  return parts.entries(results.all_parts(result))
end

--- The observables, in the catalogue's spelling and order.
---@return alpaca.ObservableName[]
---@usage chi2:get_observables()
function ChiSquared:get_observables()
  return tables.map(results.by_observable(entries_of(self)), function(bundle)
    return catalogue.name_of(bundle[1])
  end)
end

--- The measurements as `{ observable, experiment }`, in the catalogue's spelling and order.
---@return table[]
---@usage chi2:get_measurements()
function ChiSquared:get_measurements()
  return catalogue.pairs_of(entries_of(self))
end

--- One item for each observable, with all its experiments.
---@return alpaca.ChiSquaredList
---@usage chi2:split_observables()
function ChiSquared:split_observables()
  return results.split(self, results.bundles(results.parts(self), false), false)
end

--- One item for each measurement.
---@return alpaca.ChiSquaredList
---@usage chi2:split_measurements()
function ChiSquared:split_measurements()
  return results.split(self, results.bundles(results.parts(self), true), true)
end

-- What is not there would otherwise pass for a χ² of zero.
local function warn_of_absent(selections, present)
  for _, selected in ipairs(selections) do
    local covered = tables.map(present, function(entry)
      return selection.covers({ selected }, entry)
    end)
    if #covered == 0 then
      check.warn("the result has no measurement of %s to extract", selection.text(selected))
    end
  end
end

local function restricted(result, read, names, wanted)
  local present = entries_of(result)
  local selections = read(names, present)
  if wanted then
    warn_of_absent(selections, present)
  end
  return results.transformed(result, function(own)
    return parts.filtered(own, function(entry)
      return selection.covers(selections, entry) == wanted
    end)
  end)
end

--- The result without these observables. A sector left empty drops out, or gives nil.
---@param observables alpaca.ObservableName|alpaca.ObservableName[]
---@return alpaca.ChiSquared?
---@usage chi2:exclude_observables { "K+ -> pi+ a" }
function ChiSquared:exclude_observables(observables)
  return restricted(self, selection.of_observables, observables, false)
end

--- The result without these measurements.
---@param measurements table a pair `{ observable, experiment }`, or a list of them
---@return alpaca.ChiSquared?
---@usage chi2:exclude_measurements { { "B+ -> K+ a", "Belle II" } }
function ChiSquared:exclude_measurements(measurements)
  return restricted(self, selection.of_measurements, measurements, false)
end

-- The label of the whole sector would be untrue of a part.
local function extracted(result, read, names)
  local kept, sizes = restricted(result, read, names, true), {}
  for _, item in ipairs(results.items(result)) do
    sizes[item.tex or false] = #entries_of(item)
  end
  for _, item in ipairs(kept and results.items(kept) or {}) do
    local own = entries_of(item)
    if #own ~= sizes[item.tex or false] then
      item.tex = results.label_of(own, item.tex)
    end
  end
  return kept
end

--- The result with only these observables. A sector that loses any keeps its `name`, and its label
--- `tex` then says what is left.
---@param observables alpaca.ObservableName|alpaca.ObservableName[]
---@return alpaca.ChiSquared?
---@usage chi2:extract_observables { "K+ -> pi+ a" }
function ChiSquared:extract_observables(observables)
  return extracted(self, selection.of_observables, observables)
end

--- The result with only these measurements, labelled likewise.
---@param measurements table a pair `{ observable, experiment }`, or a list of them
---@return alpaca.ChiSquared?
---@usage chi2:extract_measurements { { "K+ -> pi+ a", "NA62" } }
function ChiSquared:extract_measurements(measurements)
  return extracted(self, selection.of_measurements, measurements)
end

local function constraining(result, mode, by_measurement)
  mode = check.choice(mode == nil and "y-inverted" or mode, "mode", { "y-inverted", "y", "grid" })
  local own, criterion = results.parts(result), results.criterion(result)
  local bundles = results.bundles(own, by_measurement)
  local wins = own[1] and maps.rank(own, native.winners, bundles, criterion, mode)
  local winners = tables.map(bundles, function(bundle, i)
    return wins[i] and bundle
  end)
  return results.split(result, winners, by_measurement)
end

--- The observables that somewhere give the strongest exclusion, of at least 2σ or r = 1. Mode "grid"
--- looks at every point; "y" only at the first excluded row of each column, and "y-inverted" at the last.
---@param mode? "y-inverted"|"y"|"grid" "y-inverted" by default
---@return alpaca.ChiSquaredList
---@usage chi2:constraining_observables()
function ChiSquared:constraining_observables(mode)
  return constraining(self, mode, false)
end

--- The same, measurement by measurement.
---@param mode? "y-inverted"|"y"|"grid"
---@return alpaca.ChiSquaredList
---@usage chi2:constraining_measurements("grid")
function ChiSquared:constraining_measurements(mode)
  return constraining(self, mode, true)
end

--- The lines of constant significance, or under the statistic "ratio" those where r = 1, one after
--- the other with NaN between them. On a logarithmic axis they are interpolated in the logarithm.
---@param x alpaca.Numbers an axis or a mesh
---@param y alpaca.Numbers an axis or a mesh
---@param sigma? number 2 by default
---@return alpaca.Array x
---@return alpaca.Array y
---@usage chi2:contour(scan.x, scan.y, 2)
function ChiSquared:contour(x, y, sigma)
  local own, criterion = results.parts(self), results.criterion(self)
  local threshold, strength = criterion:threshold(sigma), maps.strength(own, criterion)
  local mesh =
    require("alpaca.support.mesh").new(x, y, strength, own[1] and own[1].evaluation.provenance)
  local xs, ys = mesh:place(maps.tracer(own, criterion, strength)(threshold))
  return native.values(xs, "x"), (native.values(ys, "y"))
end

--- Writes `contour` as two columns under a header line. Comments before it give the statistic,
--- unless that is "chi2" and the numbers are neither recomputed nor of projections.
---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param filename string
---@param sigma? number 2 by default
---@param xlabel? string "x" by default
---@param ylabel? string "y" by default
---@usage chi2:contour_to_csv(scan.x, scan.y, "contour.csv", 2, "ma", "fa")
function ChiSquared:contour_to_csv(x, y, filename, sigma, xlabel, ylabel)
  local csv = require("alpaca.export.text")
  local xs, ys = self:contour(x, y, sigma)
  local lines =
    { csv.row({ check.string(xlabel or "x", "xlabel"), check.string(ylabel or "y", "ylabel") }) }
  for i = 1, #xs do
    lines[i + 1] = csv.row({ xs[i], ys[i] })
  end
  local criterion, facts = results.criterion(self), parts.facts(results.parts(self))
  facts.statistic = criterion:text(criterion:threshold(sigma))
  local is_plain = criterion.statistic == "chi2" and not facts.recomputed and not facts.projections
  native.write_file(filename, (is_plain and "" or csv.header(facts, {})) .. table.concat(lines))
end

--- The result on part of the grid. Give one slice for each axis, rows first: an index,
--- `{ first, last, step }` with `last` included, or ":" for all.
---@param ... integer|integer[]|string
---@return alpaca.ChiSquared
---@usage chi2:slicing(3, { 1, 15 })
function ChiSquared:slicing(...)
  return slicing.of(self, ...)
end

--- Sets the style of the line in exclusion plots; in a list, of every item.
---@param color? string
---@param lw? number points
---@param ls? string "-", "--", "-." or ":"
---@return alpaca.ChiSquared self
---@usage chi2[1]:set_plot_style { color = "#0072b2", ls = "--" }
function ChiSquared:set_plot_style(color, lw, ls)
  require("alpaca.plotting.style").line({ color = color, lw = lw, ls = ls })
  for _, item in ipairs(results.items(self)) do
    item.color, item.lw, item.ls = color or item.color, lw or item.lw, ls or item.ls
  end
  return self
end

--- Keeps the result in a JSON file, with its inputs, its options and what computed it.
---@param filename string
---@param parts? boolean false leaves out the numbers of the single measurements, for a smaller file
---@usage chi2:save("chi2.json")
function ChiSquared:save(filename, parts) -- luacheck: ignore 431
  require("alpaca.statistics.storage").save(self, filename, check.flag(parts, "parts", true))
end

--- The same measurements at the same points with today's physics and data, for a loaded result.
---@return alpaca.ChiSquared
---@usage chi2:recompute()
function ChiSquared:recompute()
  local recomputation = require("alpaca.statistics.recomputation")
  return results.transformed(self, function(own)
    return parts.merged(tables.map(own, function(part)
      local group = part.evaluation.saved and recomputation.group(part.group) or part.group
      return { evaluation = recomputation.twin(part.evaluation), group = group }
    end))
  end)
end

--- Writes NAME.tex and NAME.bib: the measurements that were used, with their references.
--- It asks INSPIRE-HEP for the entries that are not in the cache.
---@param filename string without an ending
---@return boolean complete whether every reference could be had
---@usage chi2:citation_report("report")
function ChiSquared:citation_report(filename)
  return require("alpaca.biblio.report").write(entries_of(self), check.string(filename, "filename"))
end

call.publish_methods(ChiSquared, results.is, {
  chi2_tot = {},
  dof = {},
  significance = {},
  ratio = {},
  strongest = {},
  likelihood_ratio = {},
  recompute = {},
  get_observables = {},
  get_measurements = {},
  split_observables = {},
  split_measurements = {},
  constraining_observables = {},
  constraining_measurements = {},
  set_plot_style = {},
  combine = { required = 1 },
  exclude_observables = { required = 1 },
  exclude_measurements = { required = 1 },
  extract_observables = { required = 1 },
  extract_measurements = { required = 1 },
  contour = { required = 2 },
  contour_to_csv = { required = 3 },
  slicing = { plain = true },
  save = { required = 1 },
  citation_report = { required = 1 },
})

for _, metatable in ipairs({ results.single, results.list }) do
  metatable.__methods = ChiSquared
  metatable.__members =
    tables.joined(tables.keys(ChiSquared), require("alpaca.statistics.fields").NAMES)
end

return ChiSquared
