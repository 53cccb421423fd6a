--- How `exclude` and `point` judge: their options, and what is excluded today apart from what future
--- experiments can reach.
local Criterion = require("alpaca.statistics.criterion")
local arguments = require("alpaca.commands.arguments")
local maps = require("alpaca.statistics.maps")
local parts = require("alpaca.statistics.parts")
local results = require("alpaca.statistics.results")
local subject = require("alpaca.commands.subject")
local tables = require("alpaca.support.tables")

local verdict = {}

verdict.OPTIONS = {
  ["--sectors"] = "list",
  ["--measurements"] = "list",
  ["--statistic"] = "value",
  ["--cl"] = "value",
  ["--projections"] = "flag",
  ["--no-unchecked"] = "flag",
  ["--hadronic-model"] = "value",
  ["--conventions"] = "value",
}

verdict.HELP = [[
  --sectors NAME...  sectors, sector files or observables; all by default
  --measurements FILE...
                     JSON files of your own searches or experiments, which then count too
  --statistic NAME   ratio (the default): does any one search exclude it? likelihood: do all data
                     prefer the Standard Model, by 2σ? chi2: ALPaca's goodness of fit, at 2σ
  --cl X             the confidence level of the ratio: 0.95 by default, or published
  --projections      also show what future experiments can reach
  --no-unchecked     leave out the entries that were never compared with their source (†)
]]

--- The keywords of get_chi2 for existing searches.
---@param read alpaca.Words
---@return table options
---@return alpaca.Criterion
function verdict.options(read)
  local statistic, cl = read.options["--statistic"] or "ratio", read.options["--cl"]
  cl = cl and (cl == "published" and cl or arguments.number(cl, "--cl"))
  local criterion = arguments.checked(Criterion.read, statistic, cl)
  local options = { statistic = statistic, cl = cl, unchecked = not read.options["--no-unchecked"] }
  return tables.merged(subject.theory(read), options), criterion
end

---@param options table
---@return table
function verdict.with_projections(options)
  return tables.merged(options, { exclude_projections = false })
end

--- The result for its projections alone; an empty list if it has none.
---@param chi2 alpaca.ChiSquaredList
---@return alpaca.ChiSquaredList
function verdict.projections_in(chi2)
  return results.transformed(chi2, function(own)
    return parts.filtered(own, function(entry)
      return entry.projection
    end)
  end)
end

--- r, or a number of standard deviations.
---@param chi2 alpaca.ChiSquaredList
---@return number|alpaca.Array
function verdict.strength(chi2)
  return maps.strength(results.parts(chi2), results.criterion(chi2))
end

return verdict
