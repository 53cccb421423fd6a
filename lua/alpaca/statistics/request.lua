--- From the `transitions` of get_chi2 to groups of measurements.
local Criterion = require("alpaca.statistics.criterion")
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local groups = require("alpaca.statistics.groups")
local native = require("alpaca.native")
local registry = require("alpaca.sectors.registry")
local results = require("alpaca.statistics.results")
local selection = require("alpaca.sectors.selection")
local tables = require("alpaca.support.tables")

require("alpaca.sectors") -- the methods of the sectors that are handed out

local request = {}

--- The keywords of get_chi2 after its own parameters.
request.KEYWORDS = tables.joined(
  { "exclude_projections", "include_superseded" },
  call.EVALUATION,
  { "unchecked", "statistic", "cl" }
)

--- Those of whatever calls get_chi2 for the user, and gives it the point itself.
request.OPTIONS = tables.joined({ "min_probability" }, request.KEYWORDS)

--- A sector, the name of a default one, an observable, or a list of these.
---@alias alpaca.Transitions alpaca.Sector|alpaca.ObservableName|(alpaca.Sector|alpaca.ObservableName)[]

---@class alpaca.Chi2Options: alpaca.EvaluationOptions
---@field exclude_projections? boolean true by default
---@field include_superseded? boolean false by default
---@field unchecked? boolean false leaves out the entries whose `validation` is "unchecked"
---@field statistic? "chi2"|"ratio"|"likelihood" what decides about exclusion; "chi2" unless `cl` is given
---@field cl? number|"published" the confidence level of the ratio; 0.95 by default

-- One word that is no observable may be a misspelt sector.
local function check_not_misspelt(name)
  if not name:find("[%s>]") and not pcall(native.observable, name, "any") then
    check.unknown(
      "sector or observable",
      name,
      tables.joined(registry.default_names(), tables.map(catalogue.entries(), catalogue.text_of))
    )
  end
end

local function item_of(transition, filter)
  local sector = registry.is_sector(transition) and transition or registry.default(transition)
  if sector then
    return { description = registry.description(sector), group = registry.group(sector, filter) }
  end
  check.that(
    catalogue.is_name(transition),
    transition,
    "each of the transitions",
    "a sector or an observable"
  )
  local selected = catalogue.parse(transition)
  check_not_misspelt(selected.observable)
  local description = results.description_of(catalogue.require_entries(selected)[1])
  local group = selection.group({ selected }, filter)
  if #group == 0 then
    check.warn(
      "'%s' has only projected, superseded or unchecked measurements, which are left out",
      description.name
    )
  end
  return { description = description, group = group }
end

--- Takes the filter and the criterion out of `options`, which then holds only what changes a
--- measurement's numbers.
---@param transitions alpaca.Transitions
---@param options table
---@return { description: table, group: alpaca.Members }[] items
---@return alpaca.Members all
---@return alpaca.Criterion
function request.resolve(transitions, options)
  local filter = catalogue.filter(options)
  for _, keyword in ipairs(catalogue.FILTER) do
    options[keyword] = nil
  end
  local criterion = Criterion.read(options.statistic, options.cl)
  options.statistic, options.cl = nil, nil
  if transitions == registry.defaults then
    transitions = registry.default_names()
  end
  local single = not check.is_plain(transitions) or catalogue.is_name(transitions)
  local items, all = {}, nil
  for i, transition in
    ipairs(single and { transitions } or check.list(transitions, "the transitions"))
  do
    items[i] = item_of(transition, filter)
    all = all and catalogue.union(all, items[i].group) or items[i].group
    items[i].group = groups.of_catalogue(items[i].group)
  end
  if not all then
    check.fail("the list of transitions is empty")
  end
  return items, groups.of_catalogue(all), criterion
end

return request
