-- What a matplotlib user reaches for, and what a figure must not lose on the way.
local picture = require("picture")
local t = require("harness")

local plotting, WHITE, BLACK = alpaca.plotting, picture.WHITE, picture.BLACK
local RED, BLUE = { 255, 0, 0 }, { 0, 0, 255 }
local TEN = { 0, 10, linear = true }
local panel_of = require("alpaca.plotting.axes").panel
local x, y = alpaca.meshgrid(alpaca.linspace(0, 10, 21), alpaca.linspace(0, 10, 21))

alpaca.experimental_data.tables("summary")
local scan = picture.scan(12)
local chi2 = scan:get_chi2({ "BKinv", "Kpiinv" })

local function blank()
  return plotting.figure():gca():set_xlim(0, 10):set_ylim(0, 10)
end

t.test(
  "a second contourf leaves the first, also in its holes, and alpha lets it through",
  function()
    local radius = ((x - 5) ^ 2 + (y - 5) ^ 2) ^ 0.5
    local ax = blank()
      :contourf(x, y, y, { 4, 6 }, { "red" })
      :contourf(x, y, x, { 0, 1 }, { "blue" })
    ax:contourf(x, y, radius, { 1.5, 2.5, 3.5 }, { "b", "k" }, { alpha = 0.5 })
    ax:contourf(x, y, x, { 9, 11 }, { "#ff000030" })
    for _, format in ipairs({ "pdf", "png" }) do
      local page = picture.of(ax, format):expect(TEN, TEN)
      t.equal(
        { page:at(5, 5), page:at(0.5, 8), page:at(2, 9), page:at(1.2, 5) },
        { RED, BLUE, WHITE, RED }
      )
      t.near(
        { page:at(5, 7), page:at(5, 8), page:at(3, 5), page:at(9.5, 2) },
        { { 127, 127, 255 }, { 127, 127, 127 }, { 127, 0, 127 }, { 255, 207, 207 } },
        0,
        2
      )
    end
  end
)

t.test("the bands of a rough map with gaps cover it once", function()
  local rough = x:map(function()
    return ({ 0 / 0, math.huge })[math.random(20)] or math.random()
  end)
  local mesh = require("alpaca.support.mesh").new(x, y, rough)
  local function area(low, high)
    local xs, ys = require("alpaca.plotting.regions").between(mesh, rough, low, high)
    local sum = 0
    for n = 2, #xs do
      local twice = xs[n - 1] * ys[n] - xs[n] * ys[n - 1]
      sum = sum + (twice == twice and twice / 2 or 0)
    end
    return sum
  end
  t.near(area(0.2, 0.5) + area(0.5, 0.7) + area(0.7), area(0.2), 1e-9)
  assert(area(0.2, 0.5) > 10 and area(0.2) < 100)
end)

t.test("pcolormesh colours each cell, by centres or by edges, and leaves NaN blank", function()
  local z, options =
    { { 1, 100 }, { 0 / 0, 10 } }, { cmap = { "r", "b" }, norm = "log", label = "Z" }
  for _, places in ipairs({ { 2.5, 7.5 }, { 0, 5, 10 } }) do
    local page =
      picture.of(plotting.figure():gca():pcolormesh(places, places, z, options)):expect(TEN, TEN)
    t.near(
      { page:at(4.5, 1), page:at(5.5, 4.5), page:at(2, 7), page:at(7, 7) },
      { RED, BLUE, WHITE, { 127, 0, 127 } },
      0,
      2
    )
    assert(page:word("Z").x > page.box.right)
  end
  t.raises(function()
    blank():pcolormesh(x, y, x, { cmap = "jet" })
  end, "viridis")
end)

t.test("scatter sizes and colours each point", function()
  local ax = blank():scatter({ 2, 8 }, { 2, 8 }, { 16, 900 }, { 0, 1 }, { cmap = { "r", "b" } })
  local page =
    picture.of(ax:scatter(5, 2, { c = "k", label = "Fit" }):legend() and ax):expect(TEN, TEN)
  t.equal(
    { page:at(2, 2), page:at(2.25, 2), page:at(8.25, 8), page:at(5, 2) },
    { RED, WHITE, BLUE, BLACK }
  )
  t.contains(page:text(), "Fit")
  t.raises(function()
    blank():scatter(1, 1, { vmin = 0 })
  end, "no effect")
end)

t.test("ticks, their labels, reversed axes and type sizes", function()
  local ax = blank():semilogy({ 1, 2 }, { 1, 2 }):set_ylim(1, 100):invert_xaxis()
  ax:set_xticks({ 3, 7 }, { "low", "high" }):set_yticks({ 30 })
  ax:set_xlabel("Big", { fontsize = 28 })
    :set_title("Usual")
    :tick_params({ axis = "y", labelsize = 7 })
  local page = picture.of(ax):expect({ 10, 0, linear = true }, { 1, 100 })
  t.near({ page:word("low").x, page:word("30").y }, { page:place(3, 30) }, 0, 2)
  t.equal(#page:words(), 5)
  local function height(word)
    return page:word(word).top - page:word(word).bottom
  end
  t.near({ height("Big"), height("30") }, { 2 * height("Usual"), height("Usual") / 2 }, 0.05)
  assert(page:word("Big").bottom > 0 and not picture.overlap(page:word("Big"), page:word("low")))
  t.raises(function()
    ax:set_xticks({ 1, 2 }, { "a" })
  end, "2 ticks, but 1 labels")
end)

t.test("shared axes have one range and scale, and are numbered once", function()
  local figure, panels = plotting.subplots(1, 2, { sharey = true })
  panels[1]:plot({ 0, 10 }, { 1, 1 }, "r"):set_xlim(0, 10):set_yticks({ 77 })
  panels[2]:semilogy({ 0, 10 }, { 1e4, 1e4 }, "b"):set_xlim(0, 10)
  local page, range = picture.of(figure), { 10 ^ -0.16, 10 ^ 4.16 }
  assert(
    page:expect(TEN, range, 1):shows(RED, 5, 1) and page:expect(TEN, range, 2):shows(BLUE, 5, 1e4)
  )
  assert(page:word("77").x < page.boxes[1].left)
end)

t.test("negative geometric values get an axis that is logarithmic in their modulus", function()
  local page = picture.of(plotting.exclusionplot(-scan.x, -scan.y, chi2):plot(-0.1, -1e7, "ro"))
  t.equal(page:expect({ -4, -0.01 }, { -1e8, -1e3 }):at(-0.1, -1e7), RED)
  t.contains(page:text(), "−107", "−10−1")
  local line_x, line_y = chi2:contour(scan.x, scan.y)
  t.near({ chi2:contour(-scan.x, -scan.y) }, { -line_x, -line_y }, 1e-12)
end)

local function styles_of(ax)
  local styles = {}
  for _, item in ipairs(panel_of(ax).items) do
    styles[#styles + 1] = item.kind == "line" and item.style or nil
  end
  return styles
end

local function differ(a, b)
  return not pcall(t.equal, a.colour, b.colour)
end

t.test("a measurement has one style in a figure; two models on one panel have two", function()
  local _, panels = plotting.subplots(1, 3)
  for n, items in ipairs({ { chi2[1] }, { chi2[2], chi2[1] }, { chi2[2], chi2[2] } }) do
    plotting.exclusionplot(scan.x, scan.y, items, { ax = panels[n], global_chi2 = false })
  end
  local first, second, third = styles_of(panels[1]), styles_of(panels[2]), styles_of(panels[3])
  t.equal({ second[2], third[1] }, { first[1], second[1] })
  assert(differ(first[1], second[1]) and differ(third[1], third[2]) and differ(first[1], third[2]))
end)

t.test("overlays differ from each other, and keep their colours in the next panel", function()
  local _, panels = plotting.subplots(1, 2)
  local path = t.write("limit.txt", "1 1\n1 0.1\n3 0.2\n3 1\n")
  for n = 1, 3 do
    panels[1]:overlay(path, { label = "Search " .. n })
    panels[2]:overlay(path, { label = "Search " .. 4 - n })
  end
  local left, right = styles_of(panels[1]), styles_of(panels[2])
  assert(differ(left[1], left[2]) and differ(left[2], left[3]) and differ(left[1], left[3]))
  t.equal(right, { left[3], left[2], left[1] })
end)

t.test("the legend lists what is in view, what covers the view, and entries made for it", function()
  local ax = blank()
    :plot({ 20, 30 }, { 1, 1 }, { label = "Outside" })
    :plot({}, {}, { label = "Proxy" })
  ax:plot({ -5, 30 }, { 1, 1 }, { label = "Crossing" })
    :axvspan(-5, 30, { label = "Covering" })
    :legend()
  local text = picture.of(ax):text()
  t.contains(text, "Proxy", "Crossing", "Covering")
  t.lacks(text, "Outside")
  local zone = chi2[1]:combine("Zone")
  ax = plotting.exclusionplot(scan.x, scan.y, zone, { global_chi2 = false }):set_xlim(0.02, 0.03)
  t.contains(picture.of(ax:set_ylim(1e4, 2e4)):text(), "Zone")
  t.lacks(picture.of(ax:set_ylim(8e7, 9e7)):text(), "Zone")
end)

t.test("what is extracted from a sector is labelled by what it holds", function()
  local pair = { "K+ -> pi+ a", "NA62" }
  local one = chi2[2]:extract_measurements(pair)
  t.equal({ one.name, one.tex }, { "Kpiinv", one:split_measurements()[1].tex })
  t.contains(chi2:extract_observables("K+ -> pi+ a")[1].tex, "K^+", "NA62")
  t.equal(chi2[2]:extract_measurements(chi2[2]:get_measurements()).tex, chi2[2].tex)
end)

t.test("a label whose backslashes were eaten gives a warning, wherever it is given", function()
  local _, errors, status = t.run([[
local ax = alpaca.plotting.figure():gca():set_xlabel("$\tan\beta$"):set_ylabel([=[$\tan\beta$]=])
ax:plot(1, 1, { label = "$\nu$" })
alpaca.symbol("a", "\alpha")
alpaca.sectors.Sector("s", "$\rho$")]])
  t.equal({ status, select(2, errors:gsub("warning", "")) }, { 0, 4 })
  t.contains(
    errors,
    [[lua:1: warning: the label '$\tan\beta$']],
    "lua:2:",
    "lua:3:",
    "lua:4:",
    "[[...]]"
  )
end)

t.test("other names of matplotlib say what to use", function()
  local ax = blank()
  t.raises(function()
    ax:imshow(x)
  end, "ax:pcolormesh")
  t.raises(function()
    ax:xlabel("x")
  end, "ax:set_xlabel")
  t.raises(function()
    ax.figure:add_subplot(111)
  end, "plotting.subplots")
  t.raises(function()
    ax:plot(1, 1, { zorder = 2 })
  end, "order of the calls")
  t.raises(function()
    plotting.plot(1, 1)
  end, "ax:plot")
  for kind, object in pairs({ axes = ax, figure = ax.figure }) do
    for name in pairs(require("alpaca.support.instead")[kind]) do
      assert(not rawget(getmetatable(object).__index, name), name .. " is here after all")
    end
  end
end)

t.test("the table of decays names the f_a that it assumed", function()
  t.contains(t.succeeds('"$alpaca" decays BC9 g_agg=1e-4 --ma 0.01:0.1:2'), "fa = 1e+06 GeV")
end)

t.test("panels[row][column] gives a warning, since nil as `ax` would draw elsewhere", function()
  local _, errors = t.run("local _, panels = alpaca.plotting.subplots(2, 2)\nprint(panels[1][2])")
  t.contains(errors, "lua:2: warning", "flat list")
end)

t.done()
