--- The methods of ChiSquared and ChiSquaredList.
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local provenance = require("alpaca.support.provenance")
local results = require("alpaca.statistics.results")
local selection = require("alpaca.sectors.selection")
local tables = require("alpaca.support.tables")

--- The χ² of one sector at every point. `chi2[i]` is row i. A ChiSquaredList has the same methods,
--- for all its sectors together; a measurement that two of them share counts once.
---@class alpaca.ChiSquared
---@field name string
---@field tex string
---@field description? string
---@field color? string
---@field lw? number
---@field ls? string
---@field tier "full"|"summary" the data that it used
---@field shape integer[]
local ChiSquared = {}

---@class alpaca.ChiSquaredList: alpaca.ChiSquared
---@field [integer] alpaca.ChiSquared

-- A copy, so that the caller cannot change what the result keeps.
local function handed_out(values, own, quantity, unit)
  if type(values) == "number" then
    return values
  end
  return provenance.note(native.values(values, quantity), parts.facts(own, quantity, unit))
end

--- The sum of χ² over the measurements.
---@return number|alpaca.Array
---@usage chi2:chi2_tot()
function ChiSquared:chi2_tot()
  local own = results.parts(self)
  return handed_out(parts.sums(own).chi2, own, "chi2", "1")
end

--- The degrees of freedom: the measurements that apply, and the limits that are exceeded.
---@return integer|alpaca.Array
---@usage chi2:dof()
function ChiSquared:dof()
  local own = results.parts(self)
  local dof = parts.sums(own).dof
  return type(dof) == "number" and math.tointeger(dof) or handed_out(dof, own, "dof", "1")
end

--- At how many standard deviations each point is excluded, from χ² and dof.
---@return number|alpaca.Array
---@usage chi2:significance():max()
function ChiSquared:significance()
  local own = results.parts(self)
  return handed_out(parts.significance(own), own, "significance", "sigma")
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
    tex = tex == nil and require("alpaca.support.tex").escape(name) or check.string(tex, "tex"),
    description = description ~= nil and check.string(description, "description") or nil,
  }, results.parts(self))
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
  return results.split(self, false)
end

--- One item for each measurement.
---@return alpaca.ChiSquaredList
---@usage chi2:split_measurements()
function ChiSquared:split_measurements()
  return results.split(self, true)
end

local function restricted(result, read, names, wanted)
  local selections = read(names, entries_of(result))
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

--- The result with only these observables.
---@param observables alpaca.ObservableName|alpaca.ObservableName[]
---@return alpaca.ChiSquared?
---@usage chi2:extract_observables { "K+ -> pi+ a" }
function ChiSquared:extract_observables(observables)
  return restricted(self, selection.of_observables, observables, true)
end

--- The result with only these measurements.
---@param measurements table a pair `{ observable, experiment }`, or a list of them
---@return alpaca.ChiSquared?
---@usage chi2:extract_measurements { { "K+ -> pi+ a", "NA62" } }
function ChiSquared:extract_measurements(measurements)
  return restricted(self, selection.of_measurements, measurements, true)
end

local function constraining(result, mode, by_measurement)
  mode = check.choice(mode == nil and "y-inverted" or mode, "mode", { "y-inverted", "y", "grid" })
  local evaluation = parts.only_evaluation(results.parts(result), "finding the constraining bounds")
  local items = results.split(result, by_measurement)
  local wins = evaluation
    and evaluation:run(
      native.chi2_winners,
      tables.map(items, function(item)
        return results.parts(item)[1].group
      end),
      mode
    )
  return results.new_list(tables.map(items, function(item, i)
    return wins[i] and item
  end))
end

--- The observables that somewhere give the strongest exclusion, of at least 2σ. Mode "grid" looks
--- at every point; "y" only at the first excluded row of each column, and "y-inverted" at the last.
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

--- The lines of constant significance, one after the other with NaN between them. On a
--- logarithmic axis they are interpolated in the logarithm.
---@param x alpaca.Numbers an axis or a mesh
---@param y alpaca.Numbers an axis or a mesh
---@param sigma? number 2 by default
---@return alpaca.Array x
---@return alpaca.Array y
---@usage chi2:contour(scan.x, scan.y, 2)
function ChiSquared:contour(x, y, sigma)
  local own = results.parts(self)
  local height = parts.significance(own)
  local mesh = require("alpaca.support.mesh").new(x, y, height, own[1] and own[1].evaluation.origin)
  local xs, ys =
    mesh:place(native.contour(height, check.positive(sigma == nil and 2 or sigma, "sigma")))
  return native.values(xs, "x"), (native.values(ys, "y"))
end

--- Writes `contour` as two columns under a header line.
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
  native.write_file(filename, table.concat(lines))
end

local function cut(array, axis, slice)
  if slice == nil or slice == ":" then
    return array
  elseif type(slice) == "number" then
    return native.slice(array, axis, slice)
  end
  check.that(check.is_plain(slice), slice, "a slice", 'an index, { first, last, step } or ":"')
  for key in pairs(slice) do
    check.that(key == 1 or key == 2 or key == 3, key, "a key of a slice", "1, 2 or 3")
  end
  local extent = array.shape[axis]
  local step =
    check.integer(slice[3] or 1, "the step of a slice", math.mininteger + 1, math.maxinteger)
  check.that(step ~= 0, step, "the step of a slice", "another number than 0")
  local first =
    check.integer(slice[1] or (step > 0 and 1 or extent), "the start of a slice", 1, extent)
  local last =
    check.integer(slice[2] or (step > 0 and extent or 1), "the end of a slice", 1, extent)
  if (last - first) // step < 0 then
    check.fail("the slice from %d to %d in steps of %d is empty", first, last, step)
  end
  return native.slice(
    array,
    axis,
    first,
    (last - first) // step + 1,
    math.max(math.min(step, extent), -extent)
  )
end

--- The result on part of the grid. Give one slice for each axis, rows first: an index,
--- `{ first, last, step }` with `last` included, or ":" for all.
---@param ... integer|integer[]|string
---@return alpaca.ChiSquared
---@usage chi2:slicing(3, { 1, 15 })
function ChiSquared:slicing(...)
  local slices, sliced = table.pack(...), {}
  local function cut_all(array)
    for axis = slices.n, 1, -1 do
      array = cut(array, axis, slices[axis])
    end
    return array
  end
  return results.transformed(self, function(own)
    return tables.map(own, function(part)
      if slices.n > #part.evaluation.shape then
        check.fail(
          "%d slices are too many for a result with %d axes",
          slices.n,
          #part.evaluation.shape
        )
      end
      sliced[part.evaluation] = sliced[part.evaluation] or part.evaluation:sliced(cut_all)
      return { evaluation = sliced[part.evaluation], group = part.group }
    end)
  end)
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

--- Keeps the result in a JSON file, with its inputs, options, data tier and program version.
---@param filename string
---@usage chi2:save("chi2.json")
function ChiSquared:save(filename)
  require("alpaca.statistics.storage").save(self, filename)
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

local function member(result, key)
  if key == "tier" then
    return (parts.tier(results.all_parts(result)))
  elseif key == "shape" then
    local first = results.all_parts(result)[1]
    return tables.joined(first and first.evaluation.shape or {})
  end
  return ChiSquared[key]
end

results.list.__index = member

function results.single.__index(result, key)
  if type(key) ~= "number" then
    return member(result, key)
  elseif key ~= (result.shape[1] or 0) + 1 then -- where ipairs stops
    return result:slicing(key)
  end
end

local function as_table(result)
  local printing = require("alpaca.support.printing")
  local shape = result.shape
  local rows = {
    {
      "",
      "sector",
      "measurements",
      table.unpack(#shape == 0 and { "chi2", "dof", "sigma" } or {}),
    },
  }
  for i, item in ipairs(results.items(result)) do
    local row = { tostring(i), tostring(item.name), tostring(#entries_of(item)) }
    if #shape == 0 and #item.shape == 0 then
      row[4], row[5], row[6] =
        printing.number(item:chi2_tot(), 4),
        tostring(item:dof()),
        printing.number(item:significance(), 3)
    end
    rows[i + 1] = row
  end
  return ("%s %s, %s tables\n%s"):format(
    getmetatable(result).__name,
    #shape == 0 and "at one point" or ("of shape (%s)"):format(table.concat(shape, ", ")),
    result.tier or "no",
    printing.table(rows, { true, false, true, true, true, true })
  )
end

for _, metatable in ipairs({ results.single, results.list }) do
  metatable.__tostring = as_table
  metatable.__members = tables.joined(tables.keys(ChiSquared), { "shape", "tier" })
end

return ChiSquared
