-- Every reference case that the Lua interface can reach; tests/c has the internal ones.
local t = require("harness")
local tables = require("alpaca.support.tables")

local ROTATIONS = { "VuL", "VdL", "VuR", "VdR", "VeL", "VeR" }

local function couplings_from(entry)
  local dict = {
    values = entry.values,
    scale = entry.scale,
    basis = entry.basis,
    ew_scale = entry.ew_scale,
    yukawas = entry.yukawas,
  }
  local rotations = { ew_scale = entry.ew_scale }
  for _, name in ipairs(ROTATIONS) do
    if entry[name .. "_Re"] then
      rotations[name] = alpaca.complex(entry[name .. "_Re"], entry[name .. "_Im"])
      dict.yukawas = alpaca.ALPcouplings({}, entry.scale, entry.basis, rotations):to_dict().yukawas
    end
  end
  return alpaca.ALPcouplings.from_dict(dict)
end

local function keywords(case)
  return tables.merged({ br_dark = case.br_dark }, case.options)
end

local function measurement(case)
  local name = case.s and { case.transition, case.s } or case.transition
  return alpaca.experimental_data.get_measurements(name, false, true)[case.experiment]
end

local NAN = 0 / 0
local calls = {}

function calls.match_run(case, c)
  return c:match_run(case.scale_out, case.basis, case.options):to_dict().values
end

function calls.get_couplings(case)
  local p = case.parameters
  local c = alpaca.benchmarks[case.model]
      and alpaca.benchmarks[case.model](p.g_agg or p.gY or p.fG, p.fa)
    or alpaca.uvmodels[case.model]:get_couplings(p, case.scale)
  t.equal(c.scale, case.scale)
  t.near(case.expect_yukawas and c:to_dict().yukawas, case.expect_yukawas, case.rtol)
  return c:to_dict().values
end

for _, name in ipairs({
  "decay_width",
  "branching_ratio",
  "meson_mixing",
  "lepton_observable",
  "production_strength",
}) do
  calls[name] = function(case, c)
    return alpaca[name](case.transition, case.ma, c, case.fa, keywords(case))
  end
end

function calls.cross_section(case, c)
  return alpaca.cross_section(case.transition, case.ma, c, case.s, case.fa, keywords(case))
end

function calls.decay_length(case, c)
  return alpaca.decay_length(case.ma, c, case.fa, keywords(case))
end

function calls.channels(case, c)
  case.expect["a -> photon Z"] = 0 -- all these masses are below 10 GeV
  return alpaca.alp_channels_decay_widths(case.ma, c, case.fa, keywords(case))
end

function calls.mixing_angles(case, c)
  return alpaca.mixing_angles(case.ma, c, case.fa, keywords(case))
end

function calls.spread(case, c)
  return {
    alpaca.hadronic_spread(function(model)
      local options = keywords(case)
      options.hadronic_model = model
      return alpaca.decay_width("a", case.ma, c, case.fa, options)
    end),
  }
end

function calls.ratio(case, c, sets)
  return calls.decay_width(case, c) / calls.decay_width(case, couplings_from(sets[case.over]))
end

function calls.as_meson(case, c)
  return calls.decay_width(case, c) / calls.mixing_angles(case, c)[case.meson] ^ 2
end

function calls.refused(case, c)
  t.raises(function()
    calls.decay_width(case, c)
  end, "hadronic_model")
  return case.expect
end

function calls.get_values(case)
  case.expect = case.expect or { NAN, NAN, NAN }
  return { measurement(case):get_values(case.ma, case.ctau) }
end

function calls.decay_probability(case)
  return measurement(case):decay_probability(case.ctau, case.ma, case.br_dark, case.options)
end

function calls.significance(case)
  return alpaca.statistics.significance(case.chi2, case.dof)
end

function calls.get_chi2(case, c)
  local chi2 = alpaca.statistics.get_chi2(case.sector, case.ma, c, case.fa, keywords(case))
  t.equal(chi2:dof(), case.expect[2], "dof")
  return { chi2:chi2_tot(), chi2:dof() }
end

function calls.verdict(case, c)
  local sector = case.sector
    or alpaca.sectors.Sector({
      name = "one",
      tex = "one",
      obs_measurements = { [case.transition] = { case.experiment } },
    })
  local chi2 = alpaca.statistics.get_chi2(sector, case.ma, c, case.fa, keywords(case))
  return { ratio = chi2:ratio(), chi2 = chi2:chi2_tot(), dof = chi2:dof() }
end

function calls.signal(case, c)
  local name = case.s and { case.transition, case.s } or case.transition
  for _, row in ipairs(alpaca.statistics.explain({ name }, case.ma, c, case.fa, keywords(case))) do
    if row.experiment == case.experiment then
      return row.prediction * row.probability / row.value
    end
  end
end

function calls.members(case, c)
  return #alpaca.statistics.get_chi2(case.sector, 1, c, 1e3):get_measurements()
end

local IN_C =
  { alp_matrix = true, amplitude = true, width_before_crossover = true, form_factor = true }

for _, part in ipairs({
  "running",
  "decays",
  "hadrons",
  "production",
  "measurements",
  "analysis",
  "colliders",
  "precision",
}) do
  local reference = alpaca.json.load(("%s/tests/reference/%s.json"):format(t.root, part))
  for number, case in ipairs(reference.cases) do
    if not IN_C[case.call] then
      local subject = case.transition or case.sector or case.model or case.couplings or ""
      t.test(("%s %d: %s %s"):format(part, number, case.call, subject), function()
        t.tables_of(case)
        local got = calls[case.call](
          case,
          case.couplings and couplings_from(reference.couplings[case.couplings]),
          reference.couplings
        )
        t.near(got, case.expect or NAN, case.rtol, case.atol)
      end)
    end
  end
end

t.done()
