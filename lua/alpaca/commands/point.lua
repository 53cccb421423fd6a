--- alpaca point: everything about one point.
local alpaca = require("alpaca")
local arguments = require("alpaca.commands.arguments")
local check = require("alpaca.support.check")
local ranked = require("alpaca.commands.decays").ranked
local subject = require("alpaca.commands.subject")
local tables = require("alpaca.support.tables")

local point = {
  options = {
    ["--ma"] = "value",
    ["--fa"] = "value",
    ["--sectors"] = "list",
    ["--projections"] = "flag",
    ["--hadronic-model"] = "value",
    ["--json"] = "flag",
  },
}

point.help = [[
usage: alpaca point MODEL --ma X --fa X [--sectors NAME...] [NAME=VALUE...] [--json]

Is this point excluded, and why? Prints the lifetime, the main decays, the verdict and the
measurements with the largest χ². It says so if the verdict depends on the hadronic model.

  --ma X             the mass
  --fa X             the decay constant
  --sectors NAME...  sectors, sector files or observables; all by default
  --projections      include future experiments
  --json             print all of it as JSON, with every measurement

example: alpaca point QED_DFSZ beta=pi/4 --ma 0.5 --fa 1e6
]]

local SIGMA <const>, SHOWN_ROWS <const>, SMALLEST_PRINTED <const> = 2, 8, 1e-3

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

-- The verdicts of the hadronic models that measure the uncertainty, but for the one in use.
local function other_verdicts(scan, sectors, options)
  return tables.map(subject.COMPARED_MODELS, function(model)
    if model ~= options.hadronic_model then
      local chi2 = scan:get_chi2(sectors, tables.merged(options, { hadronic_model = model }))
      local significance = chi2:slicing(1):significance()
      return { hadronic_model = model, significance = significance, excluded = significance > SIGMA }
    end
  end)
end

local function print_dissent(report)
  for _, other in ipairs(report.other_hadronic_models) do
    if other.excluded ~= report.excluded then
      print(
        ("Caution:  the verdict depends on the hadronic model: under %s the point is %s (%.3g σ)"):format(
          other.hadronic_model,
          other.excluded and "excluded" or "allowed",
          other.significance
        )
      )
    end
  end
end

local function print_report(report, decays)
  print(("%s at ma = %g GeV, fa = %g GeV\n"):format(report.model, report.ma, report.fa))
  print(
    ("Lifetime: ctau = %.4g cm (total width %.4g GeV, hadronic model %s)"):format(
      report.ctau,
      report.width,
      report.hadronic_model
    )
  )
  for n, decay in ipairs(decays) do
    print(("%-10s%6.2f%%  %s"):format(n == 1 and "Decays:" or "", 100 * decay.ratio, decay.name))
  end
  print(
    ("Verdict:  %s: %.3g σ (χ² = %.4g for %d degrees of freedom, %s tables)"):format(
      report.excluded and "excluded" or "allowed",
      report.significance,
      report.chi2,
      report.dof,
      report.tables
    )
  )
  print_dissent(report)
  print()
  local rows = report.measurements
  print(setmetatable(table.move(rows, 1, math.min(#rows, SHOWN_ROWS), 1, {}), getmetatable(rows)))
end

--- Runs the command.
---@param read alpaca.Words
function point.run(read)
  local model, name, variables = subject.read(read)
  for variable, value in pairs(variables) do
    if type(value) ~= "number" then
      arguments.fail("%s must be one number here, not a range", variable)
    end
  end
  if not variables.ma then
    arguments.fail("--ma is missing")
  end
  local theory = subject.theory(read)
  local sectors, options =
    subject.sectors(read),
    tables.merged(theory, { exclude_projections = not read.options["--projections"] })
  local scan =
    subject.scan(model, tables.merged(variables, { ma = alpaca.array({ variables.ma }) }), 1)
  local inputs, ratios =
    require("alpaca.scan").state(scan).inputs, scan:alp_channels_branching_ratios(theory)
  local chi2 = scan:get_chi2(sectors, options):slicing(1)
  local report = {
    version = alpaca.version,
    tables = chi2.tier,
    model = name,
    hadronic_model = theory.hadronic_model,
    parameters = variables,
    ma = variables.ma,
    fa = inputs.fa,
    ctau = scan:decay_length(theory)[1],
    width = scan:decay_width("a", theory)[1],
    branching_ratios = {},
    chi2 = chi2:chi2_tot(),
    dof = chi2:dof(),
    significance = chi2:significance(),
    excluded = chi2:significance() > SIGMA,
    other_hadronic_models = other_verdicts(scan, sectors, options),
    measurements = alpaca.statistics.explain(tables.merged({ sectors }, inputs, options)),
  }
  for _, decay in ipairs(ranked(ratios, 1, -1)) do
    report.branching_ratios[decay.name] = decay.ratio
  end
  if read.options["--json"] then
    print(alpaca.json.encode(strict(report)))
  else
    print_report(report, ranked(ratios, 1, SMALLEST_PRINTED))
  end
end

return point
