-- The verdicts of `point` and `exclude`: their wording, their JSON and their files.
local t = require("harness")

local function command(words)
  return (t.succeeds('"$alpaca" ' .. words))
end

local c = t.top_philic()
c:save("top.json")

local function point(ma, fa, words)
  return command(("point top.json --ma %.17g --fa %.17g %s"):format(ma, fa, words))
end

local function line(text, label)
  return text:match("\n" .. label .. ": +([^\n]*)")
end

-- A stable ALP's r falls as 1/fa², so this is where the sector has the given ratio.
local function fa_for(ratio, sector, ma)
  return 1e9
    * math.sqrt(alpaca.statistics.get_chi2(sector, ma, c, 1e9, { br_dark = 1 }):ratio() / ratio)
end

t.test("the three verdicts of the ratio", function()
  local by = alpaca.statistics.get_chi2("Kpiinv", 0.05, c, 1e9, { br_dark = 1 }):strongest()
  for ratio, expected in pairs({
    [12.3] = "excluded at 95%% CL by %s (%s): the signal is 12 times the limit",
    [1230] = "excluded at 95%% CL by %s (%s): the signal is 1200 times the limit",
    [0.0312] = "not excluded at 95%% CL; closest is %s (%s), at 0.031 of its limit",
    [0.9992] = "not excluded at 95%% CL; closest is %s (%s), at 0.999 of its limit",
  }) do
    local text = point(0.05, fa_for(ratio, "Kpiinv", 0.05), "br_dark=1 --sectors Kpiinv")
    t.equal(line(text, "Verdict"), expected:format(table.unpack(by)))
  end
  t.equal(
    line(point(1, 1e6, "--sectors Kpiinv --cl 0.9"), "Verdict"),
    "not excluded at 90% CL; no search sees a signal"
  )
end)

t.test("the other statistics give standard deviations, but no more than ten", function()
  for _, statistic in ipairs({ "chi2", "likelihood" }) do
    local words = "br_dark=1 --sectors Kpiinv --statistic " .. statistic
    t.contains(line(point(0.05, 1e5, words), "Verdict"), "excluded: more than 10 σ (")
    t.contains(line(point(1, 1e5, words), "Verdict"), "allowed: 0 σ (")
  end
end)

t.test("--json has every statistic, and `excluded` follows the chosen one", function()
  local fa, verdicts = fa_for(1.01, "K+ -> pi+ a", 0.05), {}
  local chi2 = alpaca.statistics.get_chi2("K+ -> pi+ a", 0.05, c, fa, { br_dark = 1 })
  for statistic, words in pairs({ ratio = "", chi2 = "--statistic chi2" }) do
    local report =
      alpaca.json.decode(point(0.05, fa, "br_dark=1 --sectors 'K+ -> pi+ a' --json " .. words))
    t.equal(
      {
        report.statistic,
        report.cl,
        report.ratio,
        report.strongest,
        report.likelihood_ratio,
        report.chi2,
      },
      { statistic, 0.95, chi2:ratio(), chi2:strongest(), chi2:likelihood_ratio(), chi2:chi2_tot() }
    )
    t.equal({ report.reach, report.measurements[1].projection }, { nil, false })
    verdicts[statistic] = report.excluded
  end
  t.equal(verdicts, { ratio = true, chi2 = chi2:significance() > 2 })
  t.contains(
    point(1, 1e6, "--sectors Kpiinv --json --cl published"),
    '"strongest":null',
    '"cl":"published"'
  )
end)

t.test("a projection never excludes a point", function()
  local words = "point BC10 gY=3e-5 --ma 1 --sectors flavour "
  for _, statistic in ipairs({ "--statistic ratio ", "--statistic chi2 " }) do
    local text = command(words .. statistic .. "--projections")
    t.equal(line(text, "Verdict"), line(command(words .. statistic), "Verdict"))
    t.contains(line(text, "Reach"), "within reach of B+ -> K+ mu mu (SHiP)")
    t.contains(text, "SHiP [projection]")
  end
  local report, today =
    alpaca.json.decode(command(words .. "--projections --json")),
    alpaca.json.decode(command(words .. "--json"))
  t.equal(
    { report.excluded, report.ratio, report.strongest },
    { false, today.ratio, today.strongest }
  )
  t.equal(
    { report.reach.ratio, report.reach.strongest[2] },
    { report.measurements[1].ratio, "SHiP" }
  )
  t.equal(
    line(point(1, 1e6, "--sectors epsK --projections"), "Reach"),
    "no future experiment sees a signal"
  )
end)

local SMALL = "exclude BC10 --ma 0.3:3:12 gY=1e-6:1e-2:20 --sectors 'B+ -> K+ mu mu' "

t.test(
  "exclude keeps the reach of projections apart, in its summary, its figure and its rows",
  function()
    local today, text =
      command(SMALL .. "-o today.csv"), command(SMALL .. "--projections -o a.csv a.html")
    t.contains(
      text,
      today:match("\nExcluded at 95%% CL: [^\n]*"),
      "\nWithin reach of the projections at 95% CL: "
    )
    t.contains(line(text, "Beyond today"), "(SHiP)")
    t.contains(t.read("a.html"), "SHiP", "within reach, not what is excluded today")
    t.equal(t.read("a.csv"):gsub("# reach: [^\n]*\n", ""), t.read("today.csv"))
    t.contains(t.succeeds("sed -n 's/^# reach: //p' a.csv"), "intervals within reach", ",SHiP")
    t.contains(
      command("exclude BC10 --ma 1:2:3 gY=1e-7:1e-6:3 --sectors epsK --projections -o a.csv a.svg"),
      "Nothing is within reach"
    )
  end
)

t.test("exclude goes by the statistic and the level", function()
  for words, stated in pairs({
    ["--cl 0.9"] = { "Excluded at 90% CL", "90% CL, each search on its own" },
    ["--statistic likelihood"] = { "Excluded at 2σ", "likelihood ratio to the SM, 2σ" },
    ["--statistic chi2"] = { "Excluded at 2σ", "goodness of fit, 2σ" },
  }) do
    t.contains(command(SMALL .. words .. " -o a.csv a.html"), table.unpack(stated))
    t.contains(t.read("a.csv"), stated[2])
    t.contains(t.read("a.html"), stated[2])
  end
end)

t.test("an unchecked entry that decides has a †, and --no-unchecked leaves it out", function()
  local program = require("processes").copy_of_program("doubtful")
  local path = "doubtful/data/measurements.json"
  local file = alpaca.json.load(path)
  for _, entry in ipairs(file.measurements) do
    entry.validation = entry.observable == "B+ -> K+ a" and "unchecked" or nil
  end
  alpaca.json.dump(file, path)
  for _, words in ipairs({
    "point top.json --ma 1 --fa 1e5",
    "point top.json --ma 1 --fa 1e5 --statistic likelihood",
    "exclude top.json --ma 0.5:2:3 --fa 1e4:1e8:20 -o u.html",
  }) do
    local whole = ("%s %s br_dark=1 --sectors 'B+ -> K+ a' 'Bs -> mu mu'"):format(program, words)
    local text = t.succeeds(whole)
    t.contains(line(text, "Verdict") or line(text, "Strongest bounds"), " †")
    t.equal(select(2, text:gsub("\n† unchecked: ", "")), 1)
    t.lacks(t.succeeds(whole .. " --no-unchecked"), "†")
  end
end)

t.test("the commands take ALPaca's conventions", function()
  local words = "--sectors flavour --conventions alpaca-1.1"
  local function ratio(options)
    return alpaca.statistics.get_chi2("flavour", 1.2, c, 1e6, options):ratio()
  end
  local report = alpaca.json.decode(point(1.2, 1e6, words .. " --json"))
  t.equal({ report.conventions, report.hadronic_model }, { "alpaca-1.1", "alpaca" })
  t.near(report.ratio, ratio({ conventions = "alpaca-1.1" }), 1e-12)
  assert(math.abs(report.ratio / ratio({ hadronic_model = "alpaca" }) - 1) > 1e-6)
  command("exclude top.json --ma 0.5:2:3 --fa 1e5:1e8:4 -o old.csv " .. words)
  t.contains(t.read("old.csv"), "conventions = alpaca-1.1")
  command("decays top.json --ma 0.5:2:3 --conventions alpaca-1.1 -o widths.csv")
  t.contains(t.read("widths.csv"), "conventions = alpaca-1.1")
end)

t.test("a map of the significance widens fa to hold the bound, and names the reach", function()
  local words = "exclude top.json --ma 0.01:0.1:5 --statistic likelihood -o map.svg --sectors "
  t.contains(command(words .. "BKinv"), "fa from 1000 to 1e+09")
  t.write(
    "kaon.lua",
    'return alpaca.uvmodels.ModelBase("s-d", { cdR = { { 0, 1, 0 }, { 1, 0, 0 }, { 0, 0, 0 } } })'
  )
  local text = command(words:gsub("top.json", "kaon.lua") .. "Kpiinv")
  t.contains(text, "fa from 1000 to 1e+12")
  t.contains(
    command(words .. "proton_dumps --projections"),
    "Within reach of the projections",
    "Beyond today:"
  )
end)

t.done()
