-- The reference cases of the beam dumps. They have a process of their own, since some add entries.
local t = require("harness")
local tables = require("alpaca.support.tables")

local reference = alpaca.json.load(t.root .. "/tests/reference/beam-dumps.json")

local function keywords(case)
  return tables.merged(case.options, { br_dark = case.br_dark })
end

local calls = {}

function calls.event_count(case, c)
  local experiment = reference.entries[case.experiment] or case.experiment
  local N = alpaca.event_count(experiment, case.ma, c, case.fa, keywords(case))
  t.near(N, case.expect, case.rtol, case.atol)
end

function calls.verdict(case, c)
  local chi2 = alpaca.statistics.get_chi2(case.sector, case.ma, c, case.fa, keywords(case))
  t.near({ chi2:ratio(), chi2:chi2_tot() }, { case.expect.ratio, case.expect.chi2 }, case.rtol)
  t.equal({ chi2:strongest()[2], chi2:dof() }, { case.expect.strongest, case.expect.dof })
end

function calls.rejected(case)
  t.raises(function()
    alpaca.experimental_data.add(case.entry)
  end, case.word)
end

function calls.limit(case, c)
  local entry = reference.entries[case.experiment]
  alpaca.experimental_data.add(entry)
  local names = { proton = "proton_dump", electron = "electron_dump", LHC = "forward_detector" }
  local sector = alpaca.sectors.Sector {
    name = "own",
    tex = "own",
    obs_measurements = { [names[entry.dump.beam]] = { case.experiment } },
  }
  local scan = alpaca.Scan {
    model = c,
    x = { "ma", { case.ma } },
    y = { "fa", alpaca.geomspace(1e-2, 1e10, 121) },
    br_dark = case.br_dark,
  }
  local options = tables.merged(case.options, { cl = 0.95, exclude_projections = false })
  local intervals = scan:limit(sector, options)[1]
  t.equal(#intervals, 1)
  t.near({ intervals[1].low, intervals[1].high }, case.expect, case.rtol)
end

for _, call in ipairs({ "event_count", "verdict", "rejected", "limit" }) do
  for number, case in ipairs(reference.cases) do
    if case.call == call then
      t.test(("%d: %s %s"):format(number, call, case.experiment or case.sector or ""), function()
        local given = reference.couplings[case.couplings]
        calls[call](case, given and alpaca.ALPcouplings.from_dict(given))
      end)
    end
  end
end

t.done()
