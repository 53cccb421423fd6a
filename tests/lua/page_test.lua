-- The HTML page, in headless Chromium.
local picture = require("picture")
local t = require("harness")

local ODD_NAME = "</script><b>&"
local POINTS = 41

alpaca.experimental_data.tables("summary")
local scan = picture.scan(POINTS)
local odd = alpaca.sectors.Sector({
  name = ODD_NAME,
  tex = ODD_NAME,
  observables = { "B+ -> K+ a" },
  color = "#ff0000",
})
local sectors = { odd, "Kpiinv" }
local chi2 = scan:get_chi2(sectors)

local figure, panels = alpaca.plotting.subplots(1, 3)
alpaca.plotting.exclusionplot(
  scan.x,
  1 / scan.y,
  chi2,
  { ax = panels[1], title = "<!-- @SCRIPT@ %1" }
)
alpaca.plotting.exclusionplot(scan.x, scan.y, chi2, { ax = panels[2], global_chi2 = false })
panels[2]:set_xlim(0.01, 1600) -- the scan is its left half
local ratios = { ["a -> e e"] = { 0.5, 0.25, 0 }, ["a -> mu mu"] = { 0.5, 0.75, 1 } }
alpaca.plotting.alp_channels_plot({ 1, 10, 100 }, ratios, { ax = panels[3], xlabel = "m" })
figure:save("page.html")

local NODES = { { 19, 6 }, { 17, 25 }, { 38, 6 } } -- rows and columns: kaons lead, B mesons, nothing is excluded
local places = {}
for n, node in ipairs(NODES) do
  places[n] = { 1, (node[2] - 1) / (POINTS - 1), 1 - (node[1] - 1) / (POINTS - 1) }
end
places[4], places[5] = { 2, places[1][2] / 2, 1 - places[1][3] }, { 2, 0.8, 0.5 }

places[6], places[7] = { 3, 0.45, 0.2 }, { 3, 0.9, 0.2 }

local FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
  .. '--disable-component-update --disable-sync --user-data-dir="$PWD/profile" --window-size=2250,1000 '
  .. '$(test "$(id -u)" = 0 && echo --no-sandbox)'

-- What page_visit.js sees of a page, with these constants.
local function visit(path, constants)
  t.needs("chromium")
  local script = ("<script>%s\n%s</script>"):format(
    t.read(t.root .. "/tests/lua/page_visit.js"),
    constants
  )
  local before, after = t.read(path):match("^(.-<body>)(.*)$")
  t.write("visited.html", before .. script .. after)
  local dom = t.succeeds(
    ('XDG_CONFIG_HOME="$PWD" chromium %s --dump-dom "file://$PWD/visited.html"'):format(FLAGS)
  )
  return alpaca.json.decode((dom:match('data%-seen="(.-)"'):gsub("%%(%x%x)", function(hex)
    return string.char(tonumber(hex, 16))
  end)))
end

local report

-- From one start of the browser.
local function seen()
  report = report or visit("page.html", ("const PLACES = %s;"):format(alpaca.json.encode(places)))
  t.equal(report.problems, {})
  return report
end

local function numbers(readout)
  local x, y, sigma = readout:gsub("−", "-"):match("= (%S+)\n.-= (%S+)\nsignificance: (%S+) σ")
  return tonumber(x), tonumber(y), tonumber(sigma)
end

t.test("hovering shows the coordinates, the significance and the leading measurement", function()
  local leaders = {}
  for n, node in ipairs(NODES) do
    local readout, ma, fa = seen().hovers[n], scan.x[node[1]][node[2]], scan.y[node[1]][node[2]]
    local x, y, sigma = numbers(readout)
    t.near({ x, y }, { ma, 1 / fa }, 0.03) -- a pixel
    t.near(sigma, chi2:significance()[node[1]][node[2]], 5e-3, 1e-30) -- three digits
    local leader = alpaca.statistics.explain(sectors, ma, t.top_philic(), fa)[1]
    t.contains(
      readout,
      "ma [GeV] = ",
      ("largest χ²: %s (%s)"):format(leader.observable, leader.experiment)
    )
    leaders[n] = leader.observable
  end
  assert(leaders[1] ~= leaders[2])
end)

t.test("a panel without shading has the same read-out, and none beyond the scan", function()
  t.equal(
    seen().hovers[4]:match("significance.*"),
    (assert(seen().hovers[1]:match("significance.*")))
  )
  t.contains(seen().hovers[5], "not scanned")
end)

t.test("on a plot of decays, hovering shows the open channels at the nearest mass", function()
  t.equal(seen().hovers[6], "m = 10\na→μ+μ− = 0.75\na→e+e− = 0.25\n")
  t.equal(seen().hovers[7], "m = 100\na→μ+μ− = 1\n")
end)

t.test("clicking the legend hides a curve, and clicking again shows it", function()
  local red, blue = "rgb(255, 0, 0)", "rgb(0, 114, 178)"
  t.equal(seen().curves, { { red, blue }, { blue }, { red, blue } })
end)

t.test("the wheel zooms, dragging moves, and a double click resets", function()
  local whole, zoomed, factor = seen().whole, seen().zoomed, 0.8 ^ 5
  local function span(view)
    return math.log(numbers(view.edge) / numbers(view.centre))
  end
  t.near(numbers(zoomed.centre), numbers(whole.centre), 0.02)
  t.near(span(zoomed), factor * span(whole), 0.01)
  t.near(zoomed.curveWidth, whole.curveWidth / factor, 0.01)
  t.equal({ whole.ticks, zoomed.ticks }, { { "10−2", "10−1", "100" }, { "0.1", "0.2", "0.5" } })
  t.near(numbers(seen().dragged.centre), numbers(zoomed.edge), 0.02)
  t.equal(seen().reset, whole)
end)

t.test("names and labels stay text", function()
  t.equal(seen().legend, { ODD_NAME, "K→π+inv." })
  t.equal(seen().names, { ODD_NAME, "Kpiinv" })
  t.equal({ seen().boldElements, seen().title }, { 0, "<!-- @SCRIPT@ %1" })
end)

t.test("the page names no address, and forbids itself the network", function()
  local html = t.read("page.html")
  t.contains(html, "default-src 'none'")
  t.lacks(html:gsub("http://www.w3.org/2000/svg", ""), "://")
  t.lacks(html, ODD_NAME)
end)

t.test("the page asks for nothing", function()
  t.equal(seen().requests, {})
end)

t.test("a bounds plot names the strongest searches, and a click shows what lies behind", function()
  local row, column = 13, 6
  alpaca.plotting.boundsplot(scan, "flavour"):save("bounds.html")
  local place = { (column - 1) / (POINTS - 1), 1 - (row - 1) / (POINTS - 1) }
  local found = visit("bounds.html", ("const PLACE = %s;"):format(alpaca.json.encode(place)))
  t.equal(found.problems, {})

  local ma, fa = scan.x[row][column], scan.y[row][column]
  local rows = alpaca.statistics.explain("flavour", ma, t.top_philic(), fa, { statistic = "ratio" })
  local n = 0
  for ratio, rest in found.hover:gmatch("([^\n]+)\t([^\n]+)") do
    n = n + 1
    t.near(tonumber((ratio:gsub("−", "-"))), rows[n].ratio, 0.06)
    t.contains(rest, rows[n].observable, rows[n].experiment, rows[n].cite[1])
  end
  t.equal(n, 3)

  local front, behind, again = table.unpack(found.fills)
  assert(front ~= behind and behind ~= "rgb(255, 255, 255)", behind)
  t.equal(again, front)
end)

t.done()
