-- The heaviest KSVZ and DFSZ axions that stars allow, and which star decides.
local uv, beta = alpaca.uvmodels, alpaca.symbol("beta")
local sin2, cos2 = alpaca.sin(beta) ^ 2, alpaca.cos(beta) ^ 2
local DFSZ = uv.PQChargedModel("DFSZ", { uR = sin2 / 3, dR = cos2 / 3, eR = cos2 / 3 })

-- KSVZ runs from its heavy quark, and DFSZ from its heavy Higgs bosons.
local axions = { { "KSVZ", uv.Q_KSVZ:get_couplings({ KSVZ_charge = 1 }, 1e9) } }
for _, tan_beta in ipairs({ 0.3, 1, 10 }) do
  local couplings = DFSZ:get_couplings({ beta = math.atan(tan_beta) }, 1e3)
  table.insert(axions, { ("DFSZ, tan(beta) = %g"):format(tan_beta), couplings })
end

for _, axion in ipairs(axions) do
  local name, couplings = table.unpack(axion)
  local scan = alpaca.Scan {
    model = couplings,
    x = { "br_dark", { 0 } },
    y = { "fa", alpaca.geomspace(1e7, 1e11, 20) },
    ma = function(point)
      return alpaca.qcd_axion_mass(couplings, point.fa)
    end,
  }
  local excluded = scan:limit("astrophysics", { cl = 0.95 })[1]
  local edge = excluded[#excluded]
  local meV = 1e12 * alpaca.qcd_axion_mass(couplings, edge.high)
  print(("%-22s ma < %4.1f meV, by %s (%s)"):format(name, meV, table.unpack(edge.high_by)))
end
print("Cosmology and axion searches by conversion are not included.")
