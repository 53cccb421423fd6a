-- The names, warnings, sectors and citations of the family "colliders".
local physics = require("physics")
local t = require("harness")

local TOP = physics.uv({ cuR = alpaca.diag({ 0, 0, 1 }), cB = 30 })

local function ratio(transition)
  return alpaca.branching_ratio(transition, 20, TOP, 1000)
end

t.test("names as physicists type them", function()
  for usual, others in pairs({
    ["Z -> gamma a"] = { "Z -> γ a", "Z0 → a photon", "Z→γa" },
    ["h -> a a"] = { "H -> a a", "higgs -> alp alp" },
    ["h -> mu mu b b"] = { "h → μ⁺μ⁻ b bbar" },
    ["t -> c a"] = { "top -> charm a", "tbar -> cbar a" },
  }) do
    for _, name in ipairs(others) do
      t.equal(ratio(name), ratio(usual), name)
    end
  end
end)

t.test("counted and joined particles get a suggestion", function()
  for typed, meant in pairs({
    ["h -> 4 mu"] = "h -> mu mu mu mu",
    ["H → 4γ"] = "h -> gamma gamma gamma gamma",
    ["h -> 2mu2b"] = "h -> mu mu b b",
    ["h -> aa"] = "h -> a a",
    ["h -> Za"] = "h -> Z a",
    ["a -> 3pi0"] = "a -> pi0 pi0 pi0",
  }) do
    t.raises(function()
      ratio(typed)
    end, typed, ("did you mean '%s'?"):format(meant))
  end
  for _, typed in ipairs({ "h -> 0 mu", "h -> 99999999999999999999 mu", "h -> 4", "h -> 3 mu" }) do
    t.raises(function()
      ratio(typed)
    end, typed, "unknown particle")
  end
end)

t.test("a chain of decays is told how to be written", function()
  for _, typed in ipairs({
    "h -> a a -> mu mu mu mu",
    "Z → γa → 3γ",
    "B+ -> K+ a, a -> mu mu",
    "B0 -> K0 (a -> mu mu)",
    "h -> a a ->",
  }) do
    t.raises(function()
      ratio(typed)
    end, typed, "one arrow", "all final particles")
  end
end)

t.test("the label of a cross section gives its energy", function()
  local chi2 = alpaca.statistics.get_chi2("lep_photons", 20, TOP, 1000)
  local label = [[$e^+ e^- \to \gamma \gamma \gamma$ at $\sqrt{s} = %s\ \mathrm{GeV}$]]
  local observables = chi2:split_observables()
  t.equal({ observables[1].tex, observables[2].tex }, { label:format(91.188), label:format(196) })
  t.equal(chi2:split_measurements()[4].tex, label:format(196) .. " (OPAL)")
end)

t.test("an array of masses and of sets from every stage gives what its points give", function()
  local masses = { 0.01, 0.214, 10, 10.5, 62.5, 91.188 }
  local sets = { TOP, physics.low({ cgamma = 1 }), TOP:match_run(150, "massbasis_ew") }
  for _, br_dark in ipairs({ 0, 1 - 1e-12, 1 }) do
    local function found(ma, c)
      return alpaca.statistics.get_chi2("colliders", ma, c, 300, 0, br_dark):ratio()
    end
    local grid = found(alpaca.array(masses):reshape({ #masses, 1 }), sets)
    for i, ma in ipairs(masses) do
      for j, c in ipairs(sets) do
        t.near(grid[i][j], found(ma, c), 1e-12, 0, ("set %d at %g GeV"):format(j, ma))
      end
    end
  end
end)

t.test("what is no process is refused", function()
  for _, name in ipairs({ "h -> a mu mu", "Z -> gamma gamma Z", "B+ -> K+ gamma Z" }) do
    t.raises(function()
      ratio(name)
    end, "unknown process", name)
  end
  t.raises(function()
    ratio("gluon gluon -> a")
  end, "use production_strength")
  t.raises(function()
    alpaca.experimental_data.get_measurements({ "t t -> a", 1e8 })
  end, "takes no s")
end)

t.test("a Scan gives strengths, and keeps the couplings to the top and the Z", function()
  local scan = alpaca.Scan({ model = TOP, x = { "ma", { 2, 20 } }, y = { "fa", { 1e3, 1e4 } } })
  t.equal(
    scan:production_strength("t t -> mu mu")[2][1],
    alpaca.production_strength("t t -> mu mu", 2, TOP, 1e4)
  )
  t.equal(scan:branching_ratio("h -> a a")[1][2], ratio("h -> a a"))
  local model =
    alpaca.Scan({ model = alpaca.uvmodels.QED_DFSZ, x = { "ma", { 2 } }, fa = 1e3, beta = 1 })
  assert(model:branching_ratio("Z -> gamma a")[1] > 0)
end)

t.test("the commands keep them too", function()
  TOP:save("top.json")
  local output, errors = t.shell("$alpaca point top.json --ma 20 --fa 300 --sectors higgs_decays")
  t.contains(output, "excluded", "h")
  t.lacks(output, "not excluded")
  t.lacks(errors, "match_run")
end)

local function warnings(code)
  local _, errors, status = t.run([[
    uv = alpaca.ALPcouplings({ cB = 1, cqL = 1 }, 1e4, "derivative_above")
    low, given = uv:match_run(10, "VA_below"), alpaca.ALPcouplings({ cgamma = 1 }, 10, "VA_below")
    function Z(c) return alpaca.branching_ratio("Z -> gamma a", 1, c, 1e6) end
  ]] .. code)
  t.equal(status, 0, errors)
  return select(2, errors:gsub("lost their Z, Higgs and top bounds", ""))
end

t.test("couplings that were run below the electroweak scale warn once", function()
  for _, code in ipairs({
    "assert(Z(low) == 0); Z(low)",
    "alpaca.decay_width('h', 1, low:copy(), 1e6)",
    "alpaca.cross_section('e e -> gamma a', 1, low, 91 ^ 2, 1e6)",
    "alpaca.production_strength('t t -> a', 1, low:match_run(2, 'RL_below'), 1e6)",
    "alpaca.statistics.get_chi2('all', 1, low, 1e6)",
    "alpaca.statistics.explain('Z_decays', 1, low, 1e6)",
    "Z({ given, low })",
    "Z(given + 2 * low)",
    "Z(given + alpaca.array({ 1, 2 }) * low)",
    "local sets = alpaca.array({ 1, 2 }) * given; sets[2] = low; Z(sets[2])",
    [[alpaca.Scan { model = function(p) return p.k * low end, x = { "k", { 1, 2 } }, ma = 1, fa = 1e6 }
      :decay_width("t")]],
    "Z(alpaca.uvmodels.QED_DFSZ:symbolic_couplings(1e4):match_run(2, 'VA_below'):subs({ beta = 1 }))",
  }) do
    t.equal(warnings(code), 1, code)
  end
end)

t.test("other couplings and other processes do not", function()
  local code = [[
    Z(uv); Z(given); Z(uv:match_run(100, "massbasis_ew"))
    low:save("low.json")
    assert(alpaca.ALPcouplings.load("low.json") == low)
    Z(alpaca.ALPcouplings.load("low.json"))
    alpaca.statistics.get_chi2("flavour", { 1, 20 }, low, 1e6)
    alpaca.statistics.get_chi2({ "four_muons", "heavy_ions" }, 6, low, 1e6)
    alpaca.cross_section("e e -> gamma a", 1, low, 112, 1e6)
  ]]
  t.equal(warnings(code), 0)
end)

t.test("a mass above that of two W bosons warns once", function()
  local code = [[
    local c = alpaca.ALPcouplings({ cW = 1 }, 1e4, "derivative_above", { ew_scale = 300 })
    for _, ma in ipairs({ %s }) do alpaca.decay_width("a", ma, c, 1e3) end
  ]]
  for masses, count in pairs({ ["100, 160"] = 0, ["161, 200"] = 1 }) do
    local _, errors = t.run(code:format(masses))
    t.equal(select(2, errors:gsub("a → WW", "")), count, masses)
  end
end)

t.test("the sector has 37 entries, each in one smaller sector, and is part of all", function()
  local sectors, seen, count = alpaca.sectors.default_sectors, {}, 0
  for _, file in ipairs(physics.data("colliders").sectors) do
    count = count + (file.name == "colliders" and 0 or #sectors[file.name]:get_measurements())
  end
  t.equal({ count, #sectors.colliders:get_measurements() }, { 37, 37 })
  for _, pair in ipairs(sectors.all:get_measurements()) do
    seen[alpaca.json.encode(pair)] = true
  end
  for _, pair in ipairs(sectors.colliders:get_measurements()) do
    assert(seen[alpaca.json.encode(pair)], pair[2])
  end
end)

t.test("a user's entry may limit a strength", function()
  alpaca.experimental_data.add({
    observable = "gluon gluon -> tau tau",
    experiment = "Mine",
    signature = "prompt",
    kind = "limit",
    cl = 0.95,
    value = 1e-9,
    detector = { r_min = 1, momentum = 50 },
  })
  local row = alpaca.statistics.explain("gluon gluon -> tau tau", 20, TOP, 1000)[1]
  t.equal(row.prediction, alpaca.production_strength("gluon gluon -> tau tau", 20, TOP, 1000))
  t.equal(row.probability, 1)
end)

t.test("each calculation cites its sources", function()
  local function cited(f, transition, ma, ...)
    return t.cited(alpaca[f], transition, ma, TOP, ...)
  end
  t.contains(cited("branching_ratio", "Z -> gamma a", 1, 1e3), "Bonilla:2021ufe")
  t.contains(cited("decay_width", "h", 1, 1e3), "Bauer:2016zfj", "LHCHiggsCrossSection")
  t.contains(cited("branching_ratio", "t -> c b b", 20, 1e3), "Carmona:2022jid")
  t.contains(cited("cross_section", "e e -> gamma a", 1, 401, 1e3), "Bauer:2018uxu")
  t.lacks(cited("cross_section", "e e -> gamma a", 1, 400, 1e3), "Bauer:2018uxu")
  t.contains(cited("production_strength", "t t -> a", 1, 1e3), "Bauer:2017ris")
  for _, channel in ipairs({ "a", "a -> gamma gamma", "a -> gluon gluon", "a -> gamma Z" }) do
    t.contains(cited("decay_width", channel, 11, 1e3), "Bonilla:2021ufe")
    t.lacks(cited("decay_width", channel, 10, 1e3), "Bonilla:2021ufe")
  end
end)

t.done()
