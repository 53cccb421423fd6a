--- The ranges of `alpaca exclude` that the user leaves open.
local View = require("alpaca.plotting.bounds.view")
local alpaca = require("alpaca")
local couplings = require("alpaca.couplings")
local numbers = require("alpaca.support.numbers")
local subject = require("alpaca.commands.subject")
local tables = require("alpaca.support.tables")

local ranges = {}

ranges.POINTS = 300

-- Each model's coupling, from strong to weak: the `usual` range of the manual's plot, the `widest` of
-- the bounds plot, and the value up to which that reaches `at_least`.
-- stylua: ignore
local COUPLINGS <const> = {
  BC9 =   { name = "g_agg", usual = { 1e-1, 1e-8 },  widest = { 1, 1e-16 },    at_least = 1e-1 },
  BC10 =  { name = "gY",    usual = { 1, 1e-7 },     widest = { 1e2, 1e-14 },  at_least = 1 },
  BC11 =  { name = "fG",    usual = { 1e1, 1e9 },    widest = { 1, 1e16 },     at_least = 1e2 },
  g_agg = { name = "g_agg", usual = { 1e-1, 1e-12 }, widest = { 1, 1e-16 },    at_least = 1e-1 },
  g_ae =  { name = "g_ae",  usual = { 1e-2, 1e-14 }, widest = { 1e-1, 1e-18 }, at_least = 1e-3 },
  g_amu = { name = "g_amu", usual = { 1e-1, 1e-12 }, widest = { 1, 1e-16 },    at_least = 1e-2 },
  g_ap =  { name = "g_ap",  usual = { 1e-2, 1e-12 }, widest = { 1e-1, 1e-16 }, at_least = 1e-3 },
  g_an =  { name = "g_an",  usual = { 1e-2, 1e-12 }, widest = { 1e-1, 1e-16 }, at_least = 1e-3 },
}
local DECAY_CONSTANT <const> =
  { name = "fa", usual = { 1e3, 1e9 }, widest = { 1, 1e16 }, at_least = 1e3 }

local USUAL_MASSES <const>, WIDEST_MASSES <const> = { 0.01, 10 }, { 1e-6, 100 }
local LIGHTEST_WITHOUT_STARS <const> = 1e-3 -- GeV: no laboratory bound changes below it
local TRIALS_PER_DECADE <const>, OTHER_TRIALS <const> = 3, 20
local MARGIN <const> = 3 -- the least factor of white beyond a bound

local function axis(a, b, count)
  return alpaca.geomspace(math.min(a, b), math.max(a, b), count or ranges.POINTS)
end

local function count_ranges(variables)
  return #tables.map(tables.keys(variables), function(name)
    return type(variables[name]) ~= "number"
  end)
end

-- The coupling that is to be an axis and has no range yet, if any.
local function open_coupling(variables, model_name)
  local coupling = COUPLINGS[model_name] or DECAY_CONSTANT
  local others = count_ranges(variables) + (variables.ma and 0 or 1)
  return not variables[coupling.name] and others < 2 and coupling or nil
end

--- Fills in the ranges of the manual's plot, and tells whether that of f_a is one of them.
---@param variables table<string, number|alpaca.Array>
---@param model_name string
---@return boolean
function ranges.add_usual(variables, model_name)
  local coupling = open_coupling(variables, model_name)
  variables.ma = variables.ma or axis(table.unpack(USUAL_MASSES))
  if coupling then
    variables[coupling.name] = axis(table.unpack(coupling.usual))
  end
  return coupling == DECAY_CONSTANT
end

local function trial_axis(ends)
  local decades = math.abs(math.log(ends[2] / ends[1], 10))
  return axis(ends[1], ends[2], 1 + math.floor(TRIALS_PER_DECADE * decades + 0.5))
end

-- The points of a coarse scan that are excluded, each by the names of its variables.
local function excluded_points(model, variables, open, chart_of)
  local coarse = tables.merged(variables)
  for name, values in pairs(variables) do
    if type(values) ~= "number" and #values > OTHER_TRIALS then
      coarse[name] = axis(values[1], values[#values], OTHER_TRIALS)
    end
  end
  for name, ends in pairs(open) do
    coarse[name] = trial_axis(ends)
  end
  local chart, found, has_stars = chart_of((subject.scan(model, coarse, 2))), {}, false
  local x, y = chart.plane.x, chart.plane.y
  for _, bound in ipairs(chart.found) do
    has_stars = has_stars or bound.family == "astrophysics"
    for row, strengths in ipairs(bound.strength:totable()) do
      for column, strength in ipairs(strengths) do
        if strength >= chart.plane.level then
          found[#found + 1] = { [x.name] = x.nodes[column], [y.name] = y.nodes[row], at = column }
        end
      end
    end
  end
  return found, has_stars, chart.plane
end

-- The power of ten at or beyond a value; `side` is 1 for above and −1 for below.
local function decade_beyond(value, side)
  return 10.0 ^ (side * math.ceil(side * math.log(value, 10) - 1e-9))
end

-- From beyond the weakest of the limits at any mass to beyond the strongest.
local function coupling_range(coupling, found)
  local strong, weak = table.unpack(coupling.widest)
  local side, limits = weak > strong and 1 or -1, {}
  for _, point in ipairs(found) do
    limits[point.at] = math.max(limits[point.at] or -math.huge, side * point[coupling.name])
  end
  local weakest, strongest = math.huge, -math.huge
  for _, limit in pairs(limits) do
    weakest, strongest = math.min(weakest, limit), math.max(strongest, limit)
  end
  local margin = (MARGIN * 10 ^ (1 / TRIALS_PER_DECADE)) ^ side
  local first = decade_beyond(side * weakest / MARGIN ^ side, -side)
  return numbers.within(first, strong, coupling.at_least),
    math.sqrt(decade_beyond((side * strongest * margin) ^ 2, side))
end

-- No mass may exceed the electroweak scale, which a parameter or a set of couplings may lower.
local function widest_masses(model, variables)
  local ew_scale = couplings.is(model) and model.ew_scale or variables.ew_scale
  local heaviest = math.min(WIDEST_MASSES[2], type(ew_scale) == "number" and ew_scale or math.huge)
  return { WIDEST_MASSES[1], heaviest }
end

local function mass_range(found, has_stars, widest)
  local lightest, heaviest = math.huge, 0
  for _, point in ipairs(found) do
    lightest, heaviest = math.min(lightest, point.ma), math.max(heaviest, point.ma)
  end
  local step, least = 10 ^ (1 / TRIALS_PER_DECADE), widest[1]
  if not has_stars and heaviest > 10 * LIGHTEST_WITHOUT_STARS then
    least = LIGHTEST_WITHOUT_STARS
  end
  return math.max(decade_beyond(lightest / step, -1), least),
    math.min(decade_beyond(heaviest * step, 1), widest[2])
end

--- Fills in ranges that hold every bound, at round values. A coarse scan finds them.
---@param variables table<string, number|alpaca.Array>
---@param model_name string
---@param model any
---@param chart_of fun(scan: alpaca.Scan): alpaca.Chart
---@param y? string what the y axis is to show
function ranges.add_fitting(variables, model_name, model, chart_of, y)
  local coupling = open_coupling(variables, model_name)
  local open = { ma = not variables.ma and widest_masses(model, variables) or nil }
  if coupling then
    open[coupling.name] = coupling.widest
  elseif not open.ma then
    return
  end
  local found, has_stars, plane = excluded_points(model, variables, open, chart_of)
  if #found == 0 then
    ranges.add_usual(variables, model_name)
    return
  end
  variables.ma = variables.ma or axis(mass_range(found, has_stars, open.ma))
  if coupling then
    local strong, weak = coupling_range(coupling, found)
    -- A coupling that comes from the running dies out as the scale nears the electroweak one.
    variables[coupling.name] = axis(View.is_unfit(plane, y) and coupling.at_least or strong, weak)
  end
end

return ranges
