--- alpaca point: everything about one point.
local alpaca = require("alpaca")
local arguments = require("alpaca.commands.arguments")
local check = require("alpaca.support.check")
local entries = require("alpaca.statistics.entries")
local light = require("alpaca.commands.light")
local maps = require("alpaca.statistics.maps")
local provenance = require("alpaca.support.provenance")
local ranked = require("alpaca.commands.decays").ranked
local results = require("alpaca.statistics.results")
local subject = require("alpaca.commands.subject")
local tables = require("alpaca.support.tables")
local verdict = require("alpaca.commands.verdict")

local point = {
  options = tables.merged(
    verdict.OPTIONS,
    { ["--ma"] = "value", ["--fa"] = "value", ["--json"] = "flag" }
  ),
}

point.help = [[
usage: alpaca point MODEL --ma X --fa X [--sectors NAME...] [NAME=VALUE...] [--json]

Is this point excluded, and why? Prints the lifetime, the main decays, the verdict and the
strongest measurements. It says so if the verdict depends on the hadronic model. Below 1 GeV it
also prints g_agg, g_ae, g_amu, g_ap and g_an, beside those of the QCD axion.

  --ma X             the mass
  --fa X             the decay constant
]] .. verdict.HELP .. [[
  --json             print all of it as JSON, with every measurement

example: alpaca point QED_DFSZ beta=pi/4 --ma 0.5 --fa 1e6
]]

local SHOWN_ROWS <const>, SMALLEST_PRINTED <const>, LARGEST_SIGMA <const> = 8, 1e-3, 10

-- JSON has no NaN and no infinity.
local function strict(value)
  if type(value) == "number" and not check.is_finite(value) then
    return alpaca.json.null
  elseif type(value) ~= "table" then
    return value
  end
  local copy = {}
  for key, item in pairs(value) do
    copy[key] = strict(item)
  end
  return copy
end

-- Two digits, or as many as tell it from 1.
local function ratio_text(ratio)
  for digits = 2, 10 do
    local rounded = tonumber(("%." .. digits .. "g"):format(ratio))
    if rounded ~= 1 then
      return (rounded < 1e4 and "%.10g" or "%.2g"):format(rounded)
    end
  end
  return "1"
end

-- Far in the tail, the number says more of the approximations than of the data.
local function sigma_text(sigma)
  return sigma > LARGEST_SIGMA and ("more than %d σ"):format(LARGEST_SIGMA)
    or ("%.3g σ"):format(sigma)
end

local function is_excluded(chi2)
  return results.criterion(chi2):excludes(verdict.strength(chi2))
end

local function strongest_entry(chi2)
  return maps.strongest(results.parts(chi2), chi2.cl)[1]
end

local function ratio_verdict(chi2)
  local level, entry = results.criterion(chi2):level(), strongest_entry(chi2)
  if not entry then
    return ("not excluded at %s; no search sees a signal"):format(level)
  end
  local wording = is_excluded(chi2) and "excluded at %s by %s: the signal is %s times the limit"
    or "not excluded at %s; closest is %s, at %s of its limit"
  return wording:format(level, entries.marked_text(entry), ratio_text(chi2:ratio()))
end

local function sigma_verdict(chi2)
  local sigma = verdict.strength(chi2)
  local unchecked = maps.rests_on_unchecked(results.parts(chi2), results.criterion(chi2), sigma)
  return ("%s%s: %s (%s, %s tables)"):format(
    is_excluded(chi2) and "excluded" or "allowed",
    unchecked and " †" or "",
    sigma_text(sigma),
    chi2.statistic == "chi2"
        and ("χ² = %.4g for %d degrees of freedom"):format(chi2:chi2_tot(), chi2:dof())
      or ("likelihood ratio to the SM, q = %.4g"):format(chi2:likelihood_ratio()),
    chi2.tier
  )
end

local function reach_text(future)
  local entry = strongest_entry(future)
  if not entry then
    return "no future experiment sees a signal"
  end
  local wording = future:ratio() >= 1
      and "within reach of %s: the signal is %s times its projected limit"
    or "out of reach; closest is %s, at %s of its projected limit"
  return wording:format(entries.marked_text(entry), ratio_text(future:ratio()))
end

local function caution(model, chi2)
  local by_ratio = chi2.statistic == "ratio"
  return ("the verdict depends on the hadronic model: under %s the point is %s (%s)"):format(
    model,
    is_excluded(chi2) and "excluded" or (by_ratio and "not excluded" or "allowed"),
    by_ratio and ratio_text(chi2:ratio()) .. " times the limit"
      or sigma_text(verdict.strength(chi2))
  )
end

local function print_verdict(report, chi2, others, future)
  local lines = {
    ("Data:     %d measurements, %s tables"):format(#chi2:get_measurements(), chi2.tier),
    "Verdict:  " .. (chi2.statistic == "ratio" and ratio_verdict or sigma_verdict)(chi2),
  }
  for _, other in ipairs(others) do
    if is_excluded(other.chi2) ~= report.excluded then
      lines[#lines + 1] = "Caution:  " .. caution(other.model, other.chi2)
    end
  end
  lines[#lines + 1] = future and "Reach:    " .. reach_text(future)
  for _, note in ipairs(light.notes(report)) do
    lines[#lines + 1] = "Note:     " .. note
  end
  local rows = report.measurements
  local first = table.move(rows, 1, math.min(#rows, SHOWN_ROWS), 1, {})
  local text = table.concat(lines, "\n")
    .. "\n\n"
    .. tostring(setmetatable(first, getmetatable(rows)))
  local unexplained = text:find("†") and not text:find(entries.UNCHECKED_NOTE, 1, true)
  print(text .. (unexplained and "\n" .. entries.UNCHECKED_NOTE or ""))
end

local function print_decays(report, decays)
  print(("%s at ma = %g GeV, fa = %g GeV\n"):format(report.model, report.ma, report.fa))
  print(
    ("Lifetime: ctau = %.4g cm (total width %.4g GeV, hadronic model %s)"):format(
      report.ctau,
      report.width,
      provenance.theory_text(report)
    )
  )
  for n, decay in ipairs(decays) do
    print(("%-10s%6.2f%%  %s"):format(n == 1 and "Decays:" or "", 100 * decay.ratio, decay.name))
  end
end

local function numbers_of(chi2)
  return {
    chi2 = chi2:chi2_tot(),
    dof = chi2:dof(),
    significance = chi2:significance(),
    ratio = chi2:ratio(),
    strongest = chi2:strongest() or alpaca.json.null,
    likelihood_ratio = chi2:likelihood_ratio(),
    excluded = is_excluded(chi2),
  }
end

-- Under the hadronic models that measure the uncertainty, but for the one in use. ALPaca's
-- conventions allow no other.
local function other_results(scan, sectors, options)
  if options.conventions == "alpaca-1.1" then
    return {}
  end
  return tables.map(subject.COMPARED_MODELS, function(model)
    local changed = tables.merged(options, { hadronic_model = model })
    return model ~= options.hadronic_model
      and { model = model, chi2 = scan:get_chi2(sectors, changed):slicing(1) }
  end)
end

--- Runs the command.
---@param read alpaca.Words
function point.run(read)
  local model, name, variables = subject.read(read)
  subject.add_measurements(read)
  for variable, value in pairs(variables) do
    if type(value) ~= "number" then
      arguments.fail("%s must be one number here, not a range", variable)
    end
  end
  if not variables.ma then
    arguments.fail("--ma is missing")
  end
  local theory, sectors = subject.theory(read), subject.sectors(read)
  local options, criterion = verdict.options(read)
  local scan =
    subject.scan(model, tables.merged(variables, { ma = alpaca.array({ variables.ma }) }), 1)
  local inputs, ratios =
    require("alpaca.scan").state(scan).inputs, scan:alp_channels_branching_ratios(theory)
  local chi2 = scan:get_chi2(sectors, options):slicing(1)
  local others = other_results(scan, sectors, options)
  local explained = read.options["--projections"] and verdict.with_projections(options) or options
  local future = explained ~= options
      and verdict.projections_in(scan:get_chi2(sectors, explained)):slicing(1)
    or nil
  local report = tables.merged(numbers_of(chi2), {
    version = alpaca.version,
    tables = chi2.tier,
    model = name,
    hadronic_model = theory.hadronic_model,
    conventions = theory.conventions or "default",
    parameters = variables,
    ma = variables.ma,
    fa = inputs.fa,
    ctau = scan:decay_length(theory)[1],
    width = scan:decay_width("a", theory)[1],
    branching_ratios = {},
    statistic = criterion.statistic,
    cl = criterion.cl,
    reach = future and tables.picked(numbers_of(future), { "ratio", "strongest" }),
    other_hadronic_models = tables.map(others, function(other)
      return tables.merged(numbers_of(other.chi2), { hadronic_model = other.model })
    end),
    measurements = alpaca.statistics.explain(tables.merged({ sectors }, inputs, explained)),
  })
  report = tables.merged(report, light.facts(scan, theory, report))
  for _, decay in ipairs(ranked(ratios, 1, -1)) do
    report.branching_ratios[decay.name] = decay.ratio
  end
  if read.options["--json"] then
    print(alpaca.json.encode(strict(report)))
  else
    print_decays(report, ranked(ratios, 1, SMALLEST_PRINTED))
    light.print_couplings(report)
    print_verdict(report, chi2, others, future)
  end
end

return point
