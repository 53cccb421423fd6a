-- All families together: the verdict of the sector `all`, with every default.
local t = require("harness")
local tables = require("alpaca.support.tables")

local reference = alpaca.json.load(t.root .. "/tests/reference/everything.json")
local FAMILIES = { "flavour", "beam_dumps", "astrophysics", "colliders", "precision" }

local function model_of(case)
  return alpaca.uvmodels[case.model or ""]
    or alpaca.benchmarks[case.benchmark or ""]
    or alpaca.ALPcouplings.from_dict(reference.couplings[case.couplings])
end

local function couplings_of(case)
  local model = model_of(case)
  if case.benchmark then
    return model(select(2, next(case.parameters)), case.fa)
  elseif case.model then
    return model:get_couplings(
      case.parameters,
      math.min(math.max(4 * math.pi * case.fa, 100), 1e19)
    )
  end
  return model
end

local function scan_of(case)
  local definition =
    { model = model_of(case), x = { "ma", { case.ma } }, fa = case.fa, br_dark = case.br_dark }
  return alpaca.Scan(tables.merged(definition, case.parameters))
end

for number, case in ipairs(reference.cases) do
  local subject = case.model or case.benchmark or case.couplings
  t.test(("everything %d: %s at %g GeV"):format(number, subject, case.ma), function()
    t.tables_of(case)
    local couplings = couplings_of(case)
    local function at_point(sector)
      return alpaca.statistics.get_chi2(
        sector,
        case.ma,
        couplings,
        case.fa,
        nil,
        case.br_dark,
        case.options
      )
    end
    local all, largest = at_point("all"), 0
    t.equal(#all:get_measurements(), case.entries, "the number of entries")
    t.near(all:ratio(), case.expect.ratio, case.rtol)
    t.equal(all:strongest(), case.expect.strongest)

    for _, family in ipairs(FAMILIES) do
      local ratio, expected = at_point(family):ratio(), case.families[family]
      largest = math.max(largest, ratio)
      if expected then
        t.near(ratio, expected[1], expected[2], 0, family)
      end
    end
    t.equal(all:ratio(), largest, "the largest of the families")

    local scanned = scan_of(case):get_chi2("all", case.options)
    t.equal(
      { scanned:ratio()[1], scanned:strongest()[1] },
      { all:ratio(), all:strongest() },
      "the scan"
    )
  end)
end

t.test("the families make up the whole catalogue", function()
  local function count(sector, options)
    local zero = alpaca.ALPcouplings({}, 1, "RL_below")
    return #alpaca.statistics.get_chi2(sector, 1, zero, 1e3, options):get_measurements()
  end
  local counts = {}
  for i, family in ipairs(FAMILIES) do
    counts[i] = { count(family), count(family, { exclude_projections = false }) }
  end
  t.equal(counts, { { 151, 190 }, { 10, 14 }, { 8, 8 }, { 37, 37 }, { 28, 32 } })
  t.equal(
    { count("all", { exclude_projections = false }), count("all", { unchecked = false }) },
    { 281, 188 }
  )

  local sectors = 0
  for _ in pairs(alpaca.sectors.default_sectors) do
    sectors = sectors + 1
  end
  t.equal(sectors, 47)
end)

t.done()
