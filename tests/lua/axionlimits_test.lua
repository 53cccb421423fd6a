-- Limits in the couplings that the AxionLimits collection plots.
local t = require("harness")
local native = require("alpaca.native")

local export, uv = alpaca.export, alpaca.uvmodels
local MASSES = { 1e-9, 1e-8 }

local function limits_of(model, y, constants)
  local definition = constants or {}
  definition.model, definition.x, definition.y = model, { "ma", MASSES }, y
  return alpaca.Scan(definition):limit("red_giants", { cl = 0.95, hadronic_model = "alpaca" })
end

-- The text, and the couplings of the first mass at the weak and the strong edge.
local function written(value, coupling)
  export.axionlimits(value, "limit.txt", { coupling = coupling })
  local text, column = t.read("limit.txt"), {}
  for g in text:gmatch("\n%d%S*  (%S+)") do
    column[#column + 1] = tonumber(g)
  end
  return text, column[1], column[4]
end

local FA = { "fa", alpaca.geomspace(1e6, 1e12, 13) }
local dfsz = limits_of(uv.u_DFSZ, FA, { scale = 1e3 })

t.test("1/fa stays ours, and the header gives the factor to theirs", function()
  local text, weak = written(dfsz)
  t.contains(text, "# mass [eV]  1/fa [GeV^-1]\n", "2|cG|/fa, which is 6 times this column")
  t.near(weak, 1 / dfsz[1][1].high, 1e-9)
  t.contains(written(limits_of(uv.QED_DFSZ, FA, { beta = 1 })), "cG = 0")
  local fG = { "fG", alpaca.geomspace(1e2, 1e10, 9) }
  t.contains(written(limits_of(alpaca.benchmarks.BC11, fG)), "1/fG [GeV^-1]", "which is 70.8")
end)

t.test("the QCD axion's 1/f_a", function()
  local text, weak, strong = written(dfsz, "qcd")
  t.contains(text, "# mass [eV]  1/fa [GeV^-1]\n", "of the QCD axion")
  t.near({ weak, strong }, { 6 / dfsz[1][1].high, 6e-6 }, 1e-9)
end)

t.test("each effective coupling, with its unit and the options of the limit", function()
  local couplings = uv.u_DFSZ:get_couplings({}, 1e3)
  local at_edge =
    alpaca.effective_couplings(MASSES[1], couplings, dfsz[1][1].high, { hadronic_model = "alpaca" })
  for name, g in pairs(at_edge) do
    local text, weak = written(dfsz, name)
    t.contains(text, ("# mass [eV]  %s [%s]\n"):format(name, name == "g_agg" and "GeV^-1" or "1"))
    t.near(weak, math.abs(g), 1e-9, 0, name)
  end
  t.near(math.abs(at_edge.g_ae), 1.3e-13, 0.01)
end)

t.test("a single coupling is its own column, and a curve gets the name", function()
  local g = { "g_ae", alpaca.geomspace(1e-14, 1e-10, 5) }
  local limits = limits_of(alpaca.benchmarks.single("g_ae"), g)
  for _, coupling in ipairs({ false, "g_ae" }) do
    local text, weak, strong = written(limits, coupling or nil)
    t.contains(text, "g_ae [1]")
    t.near({ weak, strong }, { limits[1][1].low, 1e-10 }, 1e-9)
  end
  t.contains(written({ ma = { 1e-9 }, g = { 1e-13 } }, "g_ae"), "g_ae [1]\n1.000000000e+00  1.0")
end)

t.test("a coupling that does not follow the axis gets its whole range, with a warning", function()
  local _, errors = t.run([[
    local function model(point)
      return alpaca.benchmarks.single("g_ae", 1e-12 * (2 - point.x ^ 2), 1)
    end
    local scan = alpaca.Scan { model = model, fa = 1, x = { "ma", { 1e-9, 1e-8 } }, y = { "x", { -1, 0, 1 } } }
    alpaca.export.axionlimits(scan:limit("red_giants"), "hump.txt", { coupling = "g_ae" })
  ]])
  t.contains(errors, "neither rises nor falls steadily with x")
  t.contains(t.read("hump.txt"), "1.000000000e-12", "2.000000000e-12")
end)

t.test("a coupling that the model lacks, or that is unknown, writes nothing", function()
  local leptonic = limits_of(uv.QED_DFSZ, FA, { beta = 1 })
  t.raises(function()
    export.axionlimits(leptonic, "none.txt", { coupling = "qcd" })
  end, "this model has cG = 0")
  local g = { "g_ap", alpaca.geomspace(1e-10, 1e-7, 9) }
  local protons =
    alpaca.Scan({ model = alpaca.benchmarks.single("g_ap"), x = { "ma", MASSES }, y = g })
  t.raises(function()
    export.axionlimits(protons:limit("neutron_stars"), "none.txt", { coupling = "g_an" })
  end, "this model has g_an = 0")
  t.raises(function()
    export.axionlimits(dfsz, "none.txt", { coupling = "g_aee" })
  end, "did you mean 'g_ae'")
  t.equal(native.file_kind("none.txt"), nil)
end)

t.done()
