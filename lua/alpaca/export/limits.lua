--- The result of scan:limit as text.
local catalogue = require("alpaca.catalogue")
local check = require("alpaca.check")
local tables = require("alpaca.tables")
local text = require("alpaca.export.text")
local variables = require("alpaca.variables")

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

-- Chains each interval to one that it overlaps at the mass before. Where a region forks or merges,
-- the branch begins or ends in its overlap with the trunk, so that the strips leave no gap.
local function strips_of(found, masses)
  local order, strips, open = tables.keys(masses), {}, {}
  table.sort(order, function(a, b)
    return masses[a] < masses[b]
  end)
  local function overlap(a, b)
    local low, high = math.max(a.low, b.low), math.min(a.high, b.high)
    return low <= high and { low = low, high = high, mass = a.mass }
  end
  for _, n in ipairs(order) do
    local continued, now = {}, {}
    for _, interval in ipairs(found[n]) do
      local here, own, fork =
        { low = interval.low, high = interval.high, mass = masses[n] }, nil, nil
      for _, strip in ipairs(open) do
        local shared = overlap(strip.before, here)
        if shared and not own and not continued[strip] then
          own, continued[strip] = strip, true
        elseif shared and not continued[strip] then
          strip[#strip + 1], continued[strip] = overlap(here, strip.before), true
        end
        fork = fork or shared
      end
      strips[#strips + 1] = not own and { fork or nil } or nil
      own = own or strips[#strips]
      own[#own + 1], now[#now + 1] = here, own
    end
    for _, strip in ipairs(now) do
      strip.before = strip[#strip]
    end
    open = now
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
    facts.quantity .. ", as closed polygons with a row of nan between two",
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
