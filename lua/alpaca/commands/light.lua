--- What `alpaca point` adds for a light ALP: the couplings that the axion literature plots.
local alpaca = require("alpaca")
local effective = require("alpaca.observables.effective")

local light = {}

local HEAVIEST <const> = 1 -- GeV

--- The further keys of the report; none for a heavy ALP.
---@param scan alpaca.Scan of one point
---@param theory table keywords
---@param excluded boolean
---@return table
function light.facts(scan, theory, excluded)
  local inputs = require("alpaca.scan").state(scan).inputs
  local ma = inputs.ma[1]
  if ma >= HEAVIEST then
    return {}
  end
  local facts = {
    effective_couplings = alpaca.effective_couplings(ma, inputs.couplings, inputs.fa, theory),
    qcd_axion_mass = alpaca.qcd_axion_mass(inputs.couplings, inputs.fa),
    qcd_axion_band = {},
    caveat = not excluded and "cosmology and axion searches by conversion are not included" or nil,
  }
  for _, name in ipairs(effective.NAMES) do
    facts.qcd_axion_band[name] = { alpaca.qcd_axion_band(name, ma) }
  end
  return facts
end

--- Prints them, if the report has them.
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
