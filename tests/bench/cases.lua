-- One piece of work for run.lua to time: alpaca cases.lua NAME. The last line printed is the peak
-- memory in kB, after the seconds per unit of work if the case times itself.
local now = require("alpaca.native").now

-- To time 1.0.0, set this to "all": it had nothing but flavour.
local FLAVOUR = os.getenv("FLAVOUR_SECTOR") or "flavour"

local TOP = { cuR = alpaca.diag { 0, 0, 1 } }

local function top_philic_map(masses, constants)
  return alpaca.Scan {
    model = alpaca.uvmodels.ModelBase("top-philic", TOP),
    x = { "ma", alpaca.geomspace(0.01, 10, masses) },
    y = { "fa", alpaca.geomspace(1e3, 1e8, constants or masses) },
  }
end

local function dfsz_map(masses, constants)
  return alpaca.Scan {
    model = alpaca.uvmodels.e_DFSZ,
    x = { "ma", alpaca.geomspace(1e-4, 30, masses) },
    y = { "fa", alpaca.geomspace(1e2, 1e11, constants or masses) },
  }
end

-- The seconds for each of these points, given one at a time.
local function per_call(sector, masses, constants)
  local couplings = alpaca.ALPcouplings(TOP, 1e6, "derivative_above")
  alpaca.statistics.get_chi2(sector, 1, couplings, 1e5)
  local started = now()
  for _, ma in ipairs(masses) do
    for _, fa in ipairs(constants) do
      alpaca.statistics.get_chi2(sector, ma, couplings, fa):chi2_tot()
    end
  end
  return (now() - started) / (#masses * #constants)
end

local cases = {}

function cases.start() end

function cases.ratios()
  local low =
    alpaca.ALPcouplings({ cqL = 1 }, 4e3 * math.pi, "derivative_above"):match_run(5.279, "VA_below")
  for _, transition in ipairs({ "a -> eta pi+ pi-", "B0 -> K*0 a", "B+ -> K+ e e" }) do
    alpaca.branching_ratio(transition, 1.2, low, 1000)
  end
end

function cases.runs()
  for _, fa in ipairs(alpaca.geomspace(1e3, 1e8, 1000)) do
    alpaca.ALPcouplings(TOP, 4 * math.pi * fa, "derivative_above"):match_run(10, "VA_below")
  end
end

function cases.map(masses, constants)
  top_philic_map(tonumber(masses), tonumber(constants)):get_chi2(FLAVOUR):significance()
end

function cases.ratio_map(masses, constants)
  dfsz_map(tonumber(masses), tonumber(constants)):get_chi2("all", { statistic = "ratio" }):ratio()
end

function cases.plane(side)
  local function direction(name)
    return alpaca.ALPcouplings({ [name] = 1 }, 1e6, "derivative_above")
  end
  local values = alpaca.geomspace(1e-3, 10, tonumber(side))
  local x, y = alpaca.meshgrid(values, values)
  alpaca.statistics
    .get_chi2(FLAVOUR, 0.3, x * direction("cuR") + y * direction("clL"), 1e5)
    :significance()
end

function cases.parameter()
  alpaca
    .Scan({
      model = alpaca.uvmodels.QED_DFSZ,
      ma = 0.5,
      x = { "beta", alpaca.linspace(0.1, 1.4, 1000) },
      y = { "fa", alpaca.geomspace(1e4, 1e8, 1000) },
    })
    :get_chi2(FLAVOUR)
    :significance()
end

function cases.same_mass(sector)
  return per_call(sector or FLAVOUR, { 1 }, alpaca.geomspace(1e3, 1e8, 10000):totable())
end

function cases.new_mass(sector)
  return per_call(sector or FLAVOUR, alpaca.geomspace(0.01, 10, 1000):totable(), { 1e5 })
end

function cases.new_heavy_mass(sector)
  return per_call(sector or FLAVOUR, alpaca.linspace(2, 8, 300):totable(), { 1e5 })
end

-- Just below 3.5 GeV every channel of mesons is open, and the Dalitz plots are largest.
function cases.dearest_mass()
  local couplings, masses =
    alpaca.ALPcouplings({ cG = 1 }, 10, "RL_below"), alpaca.linspace(3.4, 3.499, 300)
  alpaca.alp_channels_decay_widths(1, couplings, 1e5)
  local started = now()
  alpaca.alp_channels_decay_widths(masses, couplings, 1e5)
  return (now() - started) / #masses
end

local RANGES = {
  beam_dumps = { ma = { 0.002, 3 }, fa = { 1e2, 1e9 } },
  astrophysics = { ma = { 1e-6, 1e-5 }, fa = { 1e7, 1e12 } }, -- where every star is open
  colliders = { ma = { 15, 30 }, fa = { 1e1, 1e5 } }, -- where the most searches apply
  precision = { ma = { 1e-3, 0.1 }, fa = { 1e8, 1e12 } }, -- where the hadrons can decay
}

-- What the χ² of a sector adds to the ALP's widths, with every source coupled. Each is the
-- best of three, in processor time.
local function sector_cost(sector, masses, constants)
  local values = { cuR = 1, cdR = 1, ceR = 1, cqL = -1, clL = -1, cG = 1, cB = 1 }
  if sector == "precision" then -- all flavours mix, so no loop is skipped
    values.ceR = { { 1, 1, 1 }, { 1, 1, 1 }, { 1, 1, 1 } }
  end
  local couplings = alpaca.ALPcouplings(values, 1e4, "derivative_above")
  local range = RANGES[sector]
  local function seconds(f, subject)
    local best = math.huge
    for _ = 1, 3 do
      local shift = 1 + math.random() / 100 -- masses that are in no cache
      local ma, fa = alpaca.meshgrid(
        shift * alpaca.geomspace(range.ma[1], range.ma[2], masses),
        alpaca.geomspace(range.fa[1], range.fa[2], constants)
      )
      local started = os.clock()
      f(subject, ma, couplings, fa)
      best = math.min(best, os.clock() - started)
    end
    return best
  end
  return seconds(alpaca.statistics.get_chi2, sector) - seconds(alpaca.decay_width, "a")
end

function cases.per_mass(sector)
  return sector_cost(sector, 200, 8) / 200
end

function cases.per_point(sector)
  return sector_cost(sector, 20, 100000) / (20 * 100000)
end

function cases.constraining()
  top_philic_map(1000):get_chi2(FLAVOUR):constraining_observables()
end

function cases.limits(sector)
  top_philic_map(200):limit(sector or FLAVOUR)
end

function cases.figure(...)
  local exclude, path = require("alpaca.commands.exclude"), os.tmpname()
  local words = { "-o=" .. path .. ".pdf", ... }
  exclude.run(require("alpaca.commands.arguments").parse(words, exclude.options))
  os.remove(path .. ".pdf")
  os.remove(path)
end

local seconds = cases[arg[1]](table.unpack(arg, 2))
local status <close> = assert(io.open("/proc/self/status"))
print(seconds or "", status:read("a"):match("VmHWM:%s*(%d+)"))
