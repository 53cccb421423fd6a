--- What `alpaca point` adds for a light ALP: the couplings that the axion literature plots.
local alpaca = require("alpaca")
local effective = require("alpaca.observables.effective")
local prediction = require("alpaca.observables.prediction")
local tables = require("alpaca.support.tables")

local light = {}

local HEAVIEST <const> = 1 -- GeV

-- The measured signals that are 0 because a coupling is beyond their ceiling, and so say nothing.
local function not_judged(ma, couplings, measurements)
  local measured = tables.set(tables.map(measurements, function(row)
    return row.observable
  end))
  return tables.map(effective.SIGNALS, function(signal)
    if measured[signal.observable] and ma >= signal.mass[1] and ma <= signal.mass[2] then
      local beyond = tables.map(tables.keys(signal.ceiling), function(name)
        return math.abs(couplings[name]) > signal.ceiling[name] and name
      end)
      return #beyond > 0 and { observable = signal.observable, couplings = beyond }
    end
  end)
end

--- The further keys of the report; none for a heavy ALP.
---@param scan alpaca.Scan of one point
---@param theory table keywords
---@param report table with the keys `excluded` and `measurements`
---@return table
function light.facts(scan, theory, report)
  local inputs = require("alpaca.scan").state(scan).inputs
  local ma = inputs.ma[1]
  if ma >= HEAVIEST then
    return {}
  end
  local facts = {
    effective_couplings = alpaca.effective_couplings(ma, inputs.couplings, inputs.fa, theory),
    qcd_axion_mass = alpaca.qcd_axion_mass(inputs.couplings, inputs.fa),
    qcd_axion_band = {},
    caveat = not report.excluded and "cosmology and axion searches by conversion are not included"
      or nil,
  }
  local g_sd =
    prediction.named("effective_couplings", "g_sd", nil, ma, inputs.couplings, inputs.fa, 0, theory)
  facts.not_judged =
    not_judged(ma, tables.merged(facts.effective_couplings, { g_sd = g_sd }), report.measurements)
  for _, name in ipairs(effective.NAMES) do
    facts.qcd_axion_band[name] = { alpaca.qcd_axion_band(name, ma) }
  end
  return facts
end

--- What a point that is not excluded was not tested against.
---@param report table
---@return string[]
function light.notes(report)
  if not report.caveat then
    return {}
  end
  local notes = tables.map(report.not_judged, function(signal)
    return ("%s cannot judge this point, which is beyond its ceiling on %s"):format(
      signal.observable,
      table.concat(signal.couplings, ", ")
    )
  end)
  return tables.joined(notes, { report.caveat })
end

--- Prints the couplings, if the report has them.
---@param report table
function light.print_couplings(report)
  if not report.effective_couplings then
    return
  end
  for n, name in ipairs(effective.NAMES) do
    local band, unit = report.qcd_axion_band[name], effective.row(name).unit:sub(2)
    print(
      ("%-10s%-5s = %-15s (QCD axion of this mass: %.2g to %.2g%s)"):format(
        n == 1 and "Coupling:" or "",
        name,
        ("%.4g%s"):format(report.effective_couplings[name], unit),
        band[1],
        band[2],
        unit
      )
    )
  end
  if report.qcd_axion_mass > 0 then
    print(("QCD mass: %.4g GeV, for this cG and fa"):format(report.qcd_axion_mass))
  end
end

return light
