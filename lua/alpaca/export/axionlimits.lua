--- Limits in the form of the AxionLimits collection: the mass in eV, and a coupling.
local arrays = require("alpaca.arrays")
local astrophysics = require("alpaca.observables.astrophysics")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local effective = require("alpaca.observables.effective")
local native = require("alpaca.native")
local points = require("alpaca.scan.points")
local tables = require("alpaca.support.tables")
local text = require("alpaca.export.text")
local variables = require("alpaca.scan.variables")

local axionlimits = {}

local EV_PER_GEV <const> = 1e9

-- The part of `a` that `b` covers too, at the mass of `a`.
local function overlap(a, b)
  local low, high = math.max(a.low, b.low), math.min(a.high, b.high)
  return low <= high and { low = low, high = high, mass = a.mass }
end

-- Joins the intervals at one mass to those that they overlap at the mass before. A strip holds one
-- interval for each mass, so where a region forks or merges, the further branches get a strip that
-- begins or ends in their overlap with the trunk.
local function extend(strips, before, now)
  for _, here in ipairs(now) do
    for _, previous in ipairs(before) do
      if overlap(previous, here) then
        local strip = previous.strip
        if previous.continued then
          strip = { overlap(previous, here) }
          strips[#strips + 1] = strip
        end
        strip[#strip + 1] = here.strip and overlap(here, previous) or here
        here.strip, previous.continued = here.strip or strip, true
      end
    end
    if not here.strip then
      here.strip = { here }
      strips[#strips + 1] = here.strip
    end
  end
end

local function strips_of(found, masses)
  local strips, before = {}, {}
  for _, n in ipairs(tables.order(masses)) do
    local now = tables.map(found[n], function(interval)
      return { low = interval.low, high = interval.high, mass = masses[n] }
    end)
    extend(strips, before, now)
    before = now
  end
  return strips
end

local function two_columns(facts, lines, column, rows)
  return text.header(facts, tables.joined(lines, { "mass [eV]  " .. column }))
    .. table.concat(tables.map(rows, function(row)
      return row[1] and ("%.9e  %.9e\n"):format(row[1] * EV_PER_GEV, row[2]) or "nan  nan\n"
    end))
end

local function column_of(coupling)
  check.choice(coupling, "coupling", tables.joined({ "qcd" }, effective.NAMES))
  return coupling == "qcd" and "1/fa [GeV^-1]"
    or ("%s [%s]"):format(coupling, variables.unit(coupling))
end

-- The modulus of a coupling at the scan's points (masses[n], ys[n]).
local function coupling_at(coupling, facts, masses, ys)
  local inputs = points.of_lists(facts.definition, { ma = masses, [facts.axes[2].name] = ys })
  local values
  if coupling == "qcd" then
    values = effective.inverse_qcd_constant(inputs.couplings, inputs.fa)
  else
    local options = tables.picked(facts.options or {}, call.EVALUATION)
    options.callback = nil
    values =
      astrophysics.effective_couplings(inputs.ma, inputs.couplings, inputs.fa, options)[coupling]
  end
  return native.broadcast(native.elementary.abs(values), { #ys }):totable()
end

local function intervals_of(strips)
  local distinct, seen = {}, {}
  for _, strip in ipairs(strips) do
    for _, interval in ipairs(strip) do
      distinct[#distinct + 1], seen[interval] = not seen[interval] and interval or nil, true
    end
  end
  return distinct
end

-- The coupling along each interval: at its edges, and at the scan's own values of y between them.
local function profiles(intervals, coupling, facts)
  local grid, masses, ys, ends = facts.axes[2].values:totable(), {}, {}, { [0] = 0 }
  table.sort(grid)
  for n, interval in ipairs(intervals) do
    local inside = tables.map(grid, function(y)
      return y > interval.low and y < interval.high and y
    end)
    for _, y in ipairs(tables.joined({ interval.low }, inside, { interval.high })) do
      masses[#ys + 1], ys[#ys + 1] = interval.mass, y
    end
    ends[n] = #ys
  end
  local values = #ys > 0 and coupling_at(coupling, facts, masses, ys)
  return tables.map(intervals, function(_, n)
    return table.move(values, ends[n - 1] + 1, ends[n], 1, {})
  end)
end

-- Turns each interval of y into the range that the coupling covers on it.
local function convert(intervals, coupling, facts)
  local y = facts.axes[2].name
  for n, profile in ipairs(profiles(intervals, coupling, facts)) do
    local interval, first, last = intervals[n], profile[1], profile[#profile]
    table.sort(profile)
    interval.low, interval.high = profile[1], profile[#profile]
    if interval.high == 0 then
      check.fail(
        "this model has %s = 0 at ma = %g GeV, so its limit cannot be written in that coupling",
        coupling == "qcd" and "cG" or coupling,
        interval.mass
      )
    elseif interval.low < math.min(first, last) or interval.high > math.max(first, last) then
      check.warn(
        "the coupling '%s' neither rises nor falls steadily with %s; the file has the whole range "
          .. "that it covers where the model is excluded",
        coupling,
        y
      )
    end
  end
end

local function invert(intervals)
  for _, interval in ipairs(intervals) do
    interval.low, interval.high = 1 / interval.high, 1 / interval.low
  end
end

-- How the collection's 1/f_a compares with the inverse of the axis, at the edges of the intervals.
local function normalisation(intervals, facts)
  local masses, ys, least, most = {}, {}, math.huge, 0
  for n, interval in ipairs(intervals) do
    masses[2 * n - 1], ys[2 * n - 1] = interval.mass, interval.low
    masses[2 * n], ys[2 * n] = interval.mass, interval.high
  end
  local line = "the 1/f_a of AxionLimits is 2|cG|/fa"
  if #ys == 0 then
    return line
  end
  for n, inverse_f in ipairs(coupling_at("qcd", facts, masses, ys)) do
    least, most = math.min(least, inverse_f * ys[n]), math.max(most, inverse_f * ys[n])
  end
  if most == 0 then
    return line .. ", and this model has cG = 0: it does not belong on their plot of 1/f_a"
  end
  least, most = ("%.6g"):format(least), ("%.6g"):format(most)
  return ('%s, which is %s times this column; coupling = "qcd" writes theirs'):format(
    line,
    least == most and most or ("%s to %s"):format(least, most)
  )
end

local function polygons(strips)
  local rows = {}
  for _, strip in ipairs(strips) do
    rows[#rows + 1] = #rows > 0 and {} or nil
    local first = #rows + 1
    for n = 1, 2 * #strip do
      local at = strip[n <= #strip and n or 2 * #strip + 1 - n]
      rows[#rows + 1] = { at.mass, n <= #strip and at.low or at.high }
    end
    rows[#rows + 1] = rows[first]
  end
  return rows
end

--- Closed polygons, with a row of NaN between two. Without a coupling they are in the y axis, or in
--- its inverse if that is a decay constant.
---@param found alpaca.Interval[][]
---@param facts alpaca.Provenance
---@param coupling? "qcd"|alpaca.EffectiveName
---@return string
function axionlimits.regions(found, facts, coupling)
  local x, y = facts.axes[1], facts.axes[2]
  if x.name ~= "ma" then
    check.fail("AxionLimits needs the mass on the x axis, not '%s'", x.name)
  end
  local strips = strips_of(found, x.values:totable())
  local intervals = intervals_of(strips)
  local column, remark
  if coupling ~= nil then
    column = column_of(coupling)
    remark = coupling == "qcd" and "this is the 1/f_a of the QCD axion and of AxionLimits: 2|cG|/fa"
      or ("the modulus of %s, as effective_couplings gives it at each point"):format(coupling)
    convert(intervals, coupling, facts)
  elseif variables.is_decay_constant(y.name) then
    column = ("1/%s [%s]"):format(y.name, variables.unit(y.name, true))
    remark = normalisation(intervals, facts)
    invert(intervals)
  else
    column = ("%s [%s]"):format(y.name, variables.unit(y.name))
  end
  local what = ", as closed polygons within the scanned range, with a row of nan between two"
  return two_columns(facts, { facts.quantity .. what, remark }, column, polygons(strips))
end

--- One curve of the user's, as it is.
---@param curve { ma: alpaca.Numbers, g: alpaca.Numbers }
---@param facts alpaca.Provenance
---@param coupling? "qcd"|alpaca.EffectiveName what its g is
---@return string
function axionlimits.curve(curve, facts, coupling)
  local ma, g = arrays.array(curve.ma), arrays.array(curve.g)
  if
    type(ma) == "number"
    or type(g) == "number"
    or #ma.shape ~= 1
    or #g.shape ~= 1
    or #ma ~= #g
  then
    check.fail("a curve needs as many couplings g as masses ma")
  end
  return two_columns(
    facts,
    { "a limit curve" },
    coupling == nil and "g [GeV^-1]" or column_of(coupling),
    tables.map(ma:totable(), function(mass, n)
      return mass == mass and { check.number(mass, "a mass"), check.number(g[n], "a coupling") }
        or {}
    end)
  )
end

return axionlimits
