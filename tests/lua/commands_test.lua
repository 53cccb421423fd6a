-- The commands exclude, decays, point and list.
local t = require("harness")

local SMALL = " --ma 0.02:5:30 --fa 1e3:1e9:30 "
local MODEL_FILE = t.quote(t.root .. "/examples/models/lepton_specific.lua")

local function command(words)
  return t.succeeds('"$alpaca" ' .. words)
end

local function dfsz(fa)
  return alpaca.uvmodels.QED_DFSZ:get_couplings({ beta = math.pi / 4 }, 4 * math.pi * fa)
end

local function csv_rows(path)
  local rows = {}
  for line in t.read(path):gmatch("[^\n]+") do
    rows[#rows + 1] = line:find("^[^#]") and line or nil
  end
  return rows
end

local function in_all(exclude_projections)
  return #alpaca.sectors.default_sectors.all:get_measurements(exclude_projections)
end

t.test("the README's first command", function()
  local words = t.read(t.root .. "/README.md"):match("```sh\n%./run ([^\n#]*)")
  t.equal(words:match("^(.-)%s*$"), "exclude e_DFSZ -o bounds.pdf")
  t.contains(
    command(words),
    "ma from 1e-06 to 100",
    in_all() .. " measurements",
    "Excluded at 95% CL",
    "SN_deposition",
    "Wrote"
  )
  t.needs("pdftotext")
  t.contains(
    t.succeeds("pdftotext bounds.pdf -"),
    "e-DFSZ",
    "Proton dumps",
    "GeV",
    "95% CL, each search on its own"
  )
end)

t.test("exclude writes every kind of file at once", function()
  command("exclude QED_DFSZ beta=pi/4" .. SMALL .. "-o a.png a.svg -o a.html a.csv")
  t.contains(t.read("a.png"):sub(1, 8), "PNG")
  t.contains(t.read("a.svg"), "<svg")
  t.contains(t.read("a.html"), "<script")
  local scan = alpaca.Scan {
    model = alpaca.uvmodels.QED_DFSZ,
    x = { "ma", alpaca.geomspace(0.02, 5, 30) },
    y = { "fa", alpaca.geomspace(1e3, 1e9, 30) },
    beta = math.pi / 4,
  }
  alpaca.export.csv(scan:limit("all", { statistic = "ratio" }), "script.csv")
  t.equal(csv_rows("a.csv"), csv_rows("script.csv"))
  assert(#csv_rows("a.csv") > 30)
end)

t.test("exclude takes a model file, couplings and a benchmark", function()
  t.top_philic():save("top.json")
  t.contains(
    command("exclude " .. MODEL_FILE .. " X=1" .. SMALL .. "-o a.csv"),
    "lepton-specific, X = 1"
  )
  t.contains(
    command("exclude top.json" .. SMALL .. "--sectors Kpiinv 'B+ -> K+ a' -o a.csv"),
    "7 measurements"
  )
  t.contains(command("exclude BC10 --ma 0.02:5:20 gY=1e-7:1:20 -o a.csv"), "gY from 1e-07 to 1")
end)

t.test("exclude takes any two axes, and sector files", function()
  alpaca.sectors.default_sectors.BKinv:save("sector.json")
  t.contains(
    command(
      "exclude QED_DFSZ beta=0.1:1.5:20 --ma 0.5 --fa 1e3:1e9:20 --sectors sector.json -o a.png"
    ),
    "beta from 0.1"
  )
  t.contains(
    command("exclude u_DFSZ --ma 8:9:3 --fa 1e12:1e13:3 -o a.png a.csv"),
    "Nothing is excluded"
  )
end)

t.test("exclude widens its default range where the largest fa is excluded", function()
  t.contains(
    command("exclude flaxion_benchmark eps=0.2 --ma 0.02:0.05:2 --sectors Kpiinv -o a.csv"),
    "fa from 1000 to 1e+12"
  )
end)

t.test("decays prints a table, or writes a plot or all the ratios", function()
  local ratio = alpaca.branching_ratio("a -> mu mu", 0.5, dfsz(1e6), 1e6)
  t.contains(
    command("decays QED_DFSZ beta=pi/4 --ma 0.5:2:3"),
    "ctau",
    ("muon muon %.1f%%"):format(100 * ratio)
  )
  command("decays QED_DFSZ beta=pi/4 --ma 0.5:2:30 -o d.csv d.svg")
  t.equal(#csv_rows("d.csv"), 31)
  t.contains(csv_rows("d.csv")[1], "a -> muon muon")
  t.contains(t.read("d.svg"), "<svg")
end)

t.test("decays shows the spread of the lifetime, and sums the charge states", function()
  local low, high = alpaca.hadronic_spread(function(model)
    return alpaca.decay_length(1.45, dfsz(1e6), 1e6, { hadronic_model = model })
  end, { "chiral", "resonant" })
  local text = command("decays QED_DFSZ beta=pi/4 --ma 1.45:2:2")
  t.contains(text, ("%.3g to %.3g"):format(low, high), "kaon kaon pion", "Hadronic model: chiral")
  t.lacks(text, "K+")

  command("decays QED_DFSZ beta=pi/4 --ma 1:3:20 --hadronic-model resonant -o d.html d.csv")
  t.contains(t.read("d.html"), "chiral to resonant", "[cm]", "K* K*")
  t.lacks(t.read("d.html"), "K*0")
  t.contains(t.read("d.csv"), "# hadronic model: resonant\n")
end)

t.test("decays and point name ALPaca's conventions beside the hadronic model", function()
  for _, words in ipairs({
    "decays QED_DFSZ beta=1 --ma 1:2:2",
    "point QED_DFSZ beta=1 --ma 1 --fa 1e6 --sectors BKinv",
  }) do
    t.contains(command(words .. " --conventions alpaca-1.1"), "alpaca with conventions alpaca-1.1")
    t.lacks(command(words .. " --hadronic-model alpaca"), "conventions")
  end
end)

t.test("point says when the other hadronic model would change its verdict", function()
  local words = "point QED_DFSZ beta=1 --ma 1.45 --sectors 'B+ -> K+ mu mu' --fa "
  local scan = alpaca.Scan {
    model = alpaca.uvmodels.QED_DFSZ,
    beta = 1,
    ma = 1.45,
    x = { "fa", alpaca.geomspace(1e5, 1e8, 40) },
  }
  local chiral = scan:get_chi2("B+ -> K+ mu mu"):ratio()
  local resonant = scan:get_chi2("B+ -> K+ mu mu", { hadronic_model = "resonant" }):ratio()
  local fa
  for n = 1, #scan.x do
    fa = chiral[n] > 1 and resonant[n] < 1 and ("%.17g"):format(scan.x[n]) or fa
  end
  t.contains(
    command(words .. fa),
    "excluded at 95% CL by",
    "under resonant the point is not excluded"
  )
  t.contains(
    command(words .. fa .. " --hadronic-model resonant"),
    "under chiral the point is excluded"
  )
  t.lacks(command(words .. "1e10"), "depends on the hadronic model")
  local report = alpaca.json.decode((command(words .. fa .. " --json")))
  local other = report.other_hadronic_models
  t.equal(
    { report.hadronic_model, #other, other[1].hadronic_model, other[1].excluded },
    { "chiral", 1, "resonant", false }
  )
end)

t.test("exclude takes the hadronic model, and records it", function()
  t.contains(
    command("exclude QED_DFSZ beta=1" .. SMALL .. "--hadronic-model alpaca -o h.csv"),
    "hadronic model alpaca"
  )
  t.contains(t.read("h.csv"), "# hadronic model: alpaca\n")
end)

t.test("point gives the lifetime, the decays, the verdict and its reasons", function()
  local text = command("point QED_DFSZ beta=pi/4 --ma 0.5 --fa 1e6")
  local first = alpaca.statistics.explain("all", 0.5, dfsz(1e6), 1e6, { statistic = "ratio" })[1]
  t.contains(
    text,
    ("%.4g cm"):format(alpaca.decay_length(0.5, dfsz(1e6), 1e6)),
    "muon muon",
    "excluded at 95% CL by",
    first.experiment
  )
  t.contains(command("point QED_DFSZ beta=pi/4 --ma 0.5 --fa 1e13"), "not excluded")
end)

t.test("point --json is strict JSON with the numbers of the interface", function()
  local text = command("point --json QED_DFSZ 'beta=atan(1)' br_dark=1/4 --ma=0.5 --fa 10^6")
  local report, chi2 =
    alpaca.json.decode(text), alpaca.statistics.get_chi2("all", 0.5, dfsz(1e6), 1e6, 0, 0.25)
  t.lacks(text, "NaN")
  t.equal({
    report.ctau,
    report.chi2,
    report.dof,
    report.significance,
    report.excluded,
    #report.measurements,
  }, {
    alpaca.decay_length(0.5, dfsz(1e6), 1e6, 0.25),
    chi2:chi2_tot(),
    chi2:dof(),
    chi2:significance(),
    true,
    in_all(),
  })
  t.equal(report.branching_ratios["a -> dark"], 0.25)
end)

t.test("list shows the models, the sectors and the whole catalogue", function()
  assert(command("list models"):find("nonuniversal_DFSZ +beta +8/3"))
  assert(command("list sectors"):find("\nall +" .. in_all() .. " "))
  t.equal(
    select(2, command("list measurements"):gsub("\n", "")),
    1 + #require("alpaca.experimental_data.catalogue").entries()
  )
end)

t.test("every listed process can be computed, by the function that the list names", function()
  local count, c = 0, dfsz(1e6)
  for name, functions in command("list processes"):gmatch("\n([^\n]-)  +([^\n]+)") do
    for measure in functions:gmatch("[%w_]+") do
      local s = measure == "cross_section" and 100 or nil
      local subject = measure == "event_count"
          and next(alpaca.experimental_data.get_measurements(name))
        or name
      t.equal(
        math.type(alpaca[measure] { subject, ma = 0.1, couplings = c, fa = 1e6, s = s }),
        "float",
        name
      )
    end
    count = count + 1
  end
  assert(count > 100)
end)

t.test("each command has --help", function()
  for _, name in ipairs({ "exclude", "decays", "point", "list", "data" }) do
    t.contains(command(name .. " --help"), "usage: alpaca " .. name)
  end
end)

for _, row in ipairs({
  { "exclude -o a.pdf", "MODEL" },
  { "exclude QED_DFZS -o a.pdf", "'QED_DFZS'", "'QED_DFSZ'" },
  { "exclude QED_DFSZ -o a.pdf", "'beta'" },
  { "exclude QED_DFSZ beta=1", "-o" },
  { "exclude QED_DFSZ beta=1 -o a.jpg", "a.jpg", ".pdf" },
  { "exclude QED_DFSZ beta=1 bta=1 -o a.pdf", "'bta'" },
  { "exclude QED_DFSZ 'beta=os.exit(0)' -o a.pdf", "os.exit(0)" },
  { "exclude QED_DFSZ beta=1 --ma 1:2 -o a.pdf", "A:B:N", "1:2" },
  { "exclude QED_DFSZ beta=1 --maa 1 -o a.pdf", "'--maa'", "'--ma'" },
  { "exclude QED_DFSZ beta=1 --sectors BKin -o a.pdf", "'BKin'", "'BKinv'" },
  { "decays QED_DFSZ beta=1 --ma 1", "range" },
  { "decays QED_DFSZ beta=1 --hadronic-model chirl", "did you mean 'chiral'" },
  { "point QED_DFSZ beta=1 --fa 1e6", "--ma" },
  { "point QED_DFSZ beta=1 --ma 1", "fa" },
  { "point QED_DFSZ beta=1 --ma -1 --fa 1e6", "-1" },
  { "point QED_DFSZ beta=1 --ma 1:2:3 --fa 1e6", "one number" },
  { "point QED_DFSZ beta=1 --ma 1 --fa 1e6 --statistic ration", "did you mean 'ratio'" },
  { "point QED_DFSZ beta=1 --ma 1 --fa 1e6 --cl 95", "cl must be", "95" },
  { "point QED_DFSZ beta=1 --ma 1 --fa 1e6 --cl high", "--cl", "'high'" },
  { "exclude QED_DFSZ beta=1 --statistic chi2 --cl 0.9 -o a.pdf", "cl belongs", "'chi2'" },
  { "list model", "'models'" },
}) do
  t.test("wrong usage: " .. row[1], function()
    local output, errors, status = t.shell('"$alpaca" ' .. row[1])
    t.equal({ output, status, t.exists("a.pdf") }, { "", 2, false })
    t.contains(errors, table.unpack(row, 2))
  end)
end

t.test("a failure has status 1", function()
  for words, named in pairs({
    ["point absent.json --ma 1 --fa 1e6"] = "absent.json",
    ["point u_DFSZ --ma 200 --fa 1e6"] = "200",
    ["decays u_DFSZ --ma 1:2:3 -o absent/d.csv"] = "absent/d.csv",
  }) do
    local _, errors, status = t.shell('"$alpaca" ' .. words)
    t.equal(status, 1, words)
    t.contains(errors, named)
  end
end)

t.test("x and y are variables like any other", function()
  t.write("x.lua", 'return alpaca.uvmodels.ModelBase("x", { cB = alpaca.symbol("x") })')
  local report = alpaca.json.decode((command("point x.lua x=3 --ma 1 --fa 1e6 --json")))
  local c = alpaca.ALPcouplings({ cB = 3 }, 4e6 * math.pi, "derivative_above")
  t.near(report.ctau, alpaca.decay_length(1, c, 1e6), 1e-12)
  local _, errors, status = t.shell('"$alpaca" point x.lua x=3 y=2 --ma 1 --fa 1e6')
  t.equal(status, 2)
  t.contains(errors, "nothing uses the variable 'y'")
end)

t.done()
