--- The result of scan:limit as text.
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local tables = require("alpaca.support.tables")
local text = require("alpaca.export.text")
local variables = require("alpaca.scan.variables")

local limits = {}

local EV_PER_GEV <const> = 1e9

--- A row for each excluded interval.
---@param found alpaca.Interval[][]
---@param facts alpaca.Provenance
---@return string
function limits.csv(found, facts)
  local x, y = facts.axes[1], facts.axes[2]
  local lines = {
    text.header(facts, {
      ("%s of %s; an open end is the end of the scanned axis"):format(facts.quantity, y.name),
      ("units: %s [%s], low and high [%s]"):format(
        x.name,
        variables.unit(x.name),
        variables.unit(y.name)
      ),
    }),
    text.row({
      x.name,
      "low",
      "high",
      "low_open",
      "high_open",
      "low_observable",
      "low_experiment",
      "high_observable",
      "high_experiment",
    }),
  }
  for n, intervals in ipairs(found) do
    for _, i in ipairs(intervals) do
      lines[#lines + 1] = text.row({
        x.values[n],
        i.low,
        i.high,
        i.low_open,
        i.high_open,
        catalogue.text_of(catalogue.parse(i.low_by[1])),
        i.low_by[2],
        catalogue.text_of(catalogue.parse(i.high_by[1])),
        i.high_by[2],
      })
    end
  end
  return table.concat(lines)
end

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

local function two_columns(facts, what, coupling, rows)
  return text.header(facts, { what, ("mass [eV]  %s"):format(coupling) })
    .. table.concat(tables.map(rows, function(row)
      return row[1] and ("%.9e  %.9e\n"):format(row[1] * EV_PER_GEV, row[2]) or "nan  nan\n"
    end))
end

--- Closed polygons, with a row of NaN between two. An axis in f_a becomes 1/f_a.
---@param found alpaca.Interval[][]
---@param facts alpaca.Provenance
---@return string
function limits.axionlimits(found, facts)
  local x, y = facts.axes[1], facts.axes[2]
  if x.name ~= "ma" then
    check.fail("AxionLimits needs the mass on the x axis, not '%s'", x.name)
  end
  local inverse, rows = y.name == "fa" or y.name == "fG", {}
  for _, strip in ipairs(strips_of(found, x.values:totable())) do
    rows[#rows + 1] = #rows > 0 and {} or nil
    local first = #rows + 1
    for n = 1, 2 * #strip do
      local at = strip[n <= #strip and n or 2 * #strip + 1 - n]
      local edge = (n <= #strip) ~= inverse and at.low or at.high
      rows[#rows + 1] = { at.mass, inverse and 1 / edge or edge }
    end
    rows[#rows + 1] = rows[first]
  end
  return two_columns(
    facts,
    facts.quantity .. ", as closed polygons within the scanned range, with a row of nan between two",
    ("%s%s [%s]"):format(inverse and "1/" or "", y.name, variables.unit(y.name, inverse)),
    rows
  )
end

--- One curve of the user's, as it is.
---@param curve { ma: alpaca.Numbers, g: alpaca.Numbers }
---@param facts alpaca.Provenance
---@return string
function limits.curve(curve, facts)
  local ma, g = require("alpaca.arrays").array(curve.ma), require("alpaca.arrays").array(curve.g)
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
    "a limit curve",
    "g [GeV^-1]",
    tables.map(ma:totable(), function(mass, n)
      return mass == mass and { check.number(mass, "a mass"), check.number(g[n], "a coupling") }
        or {}
    end)
  )
end

return limits
