-- Customising figures, and other people's limits on them.
local picture = require("picture")
local t = require("harness")

local plotting, WHITE, BLACK = alpaca.plotting, picture.WHITE, picture.BLACK
local RED, BLUE, LIME, DARKEST = { 255, 0, 0 }, { 0, 0, 255 }, { 0, 255, 0 }, { 168, 176, 194 }
local TEN = { 0, 10, linear = true }

alpaca.experimental_data.tables("summary")
local scan = picture.scan(30)
local chi2 = scan:get_chi2({ "BKinv", "Kpiinv" })

local function blank()
  return plotting.figure():gca():set_xlim(0, 10):set_ylim({ 0, 10 })
end

local function exclusion(ax)
  return plotting.exclusionplot(scan.x, 1 / scan.y, chi2, { ax = ax })
end

t.test("lines, markers, bands and text stand at their coordinates", function()
  local ax = blank()
  ax:plot({ 1, 3, 0 / 0, 5, 50 }, { 1, 3, 0 / 0, 5, 5 }, "r"):plot(2, 8, "b*")
  ax:axvline(4, { c = "lime", linewidth = 2 }):axhline(9, { color = "b" })
  ax:axvspan(6, 7, { color = "b", alpha = 1 }):axhspan(6, 7, { color = "#ff0000", alpha = 0.5 })
  ax:fill({ 8, 9.5, 9.5 }, { 1, 1, 3 }, { color = "lime", alpha = 1 })
  ax:fill_between({ 1, 3 }, 4, { 5, 5.5 }, { color = "0", alpha = 1 })
  ax:text(8.5, 8, "Centred", { ha = "center", va = "center" })
    :text(0.5, 0.05, "Fraction", { transform = "axes" })
  local page = picture.of(ax):expect(TEN, TEN)
  assert(page:shows(RED, 2, 2) and page:shows(RED, 9, 5) and not page:shows(RED, 4.5, 4.5))
  assert(not page:shows(RED, 10.12, 5), "a line leaves the axes")
  assert(page:shows(LIME, 4, 1) and page:shows(BLUE, 1, 9))
  t.equal(
    { page:at(2, 8), page:at(6.5, 2), page:at(9.2, 1.5), page:at(8.3, 2.5), page:at(2, 4.6) },
    { BLUE, BLUE, LIME, WHITE, BLACK }
  )
  t.near({ page:at(2, 6.5), page:at(6.5, 6.5) }, { { 255, 127, 127 }, { 127, 0, 127 } }, 0, 2)
  t.near({ page:word("Centred").x, page:word("Centred").y }, { page:place(8.5, 8) }, 0, 2)
  t.near(page:word("Fraction").left, (page:place(5, 0)), 0, 0.5)
end)

t.test("tick labels stand at their values, on linear, logarithmic and reversed axes", function()
  local ax = blank():set_xlim(50, 10):set_yscale("log"):set_ylim(0.15, 7)
  local page = picture.of(ax):expect({ 50, 10, linear = true }, { 0.15, 7 })
  for _, value in ipairs({ 20, 30, 40 }) do
    t.near(page:word(tostring(value)).x, (page:place(value, 1)), 0, 0.5)
  end
  for _, value in ipairs({ 0.2, 0.5, 2, 5 }) do
    t.near(page:word(tostring(value)).y, select(2, page:place(10, value)), 0, 2)
  end
  page = picture.of(plotting.figure():gca():loglog({ 1e-2, 1e2 }, { 1, 1e3 }):set_xlim(1e-2, 1e2))
  t.contains(page:text(), "10−210−1100101102100101102103")
end)

t.test("an exclusion plot follows new scales and limits", function()
  local page = picture.of(
    exclusion(select(2, plotting.subplots(1, 1)))
      :set_xscale("linear")
      :set_xlim(0.01, 1)
      :set_ylim(nil, 1e-5)
  )
  page:expect({ 0.01, 1, linear = true }, { 1e-8, 1e-5 })
  t.near(page:at(0.05, 6e-7), DARKEST, 0, 1)
  assert(page:at(0.5, 6e-7)[1] > 230)
  t.near(page:word("0.6").x, (page:place(0.6, 1)), 0, 0.5)
end)

t.test("contour draws the level of a map", function()
  local x, y = alpaca.meshgrid(alpaca.linspace(0, 10, 21), alpaca.linspace(0, 10, 11))
  local page =
    picture.of(blank():contour(x, y, x + 2 * y, { 8, 20 }, { color = "r" })):expect(TEN, TEN)
  assert(page:shows(RED, 4, 2) and page:shows(RED, 6, 7) and not page:shows(RED, 2, 4))
end)

t.test("the manual's two-panel figure, call by call", function()
  local figure, panels =
    plotting.subplots({ nrows = 1, ncols = 2, figsize = { 10, 6.25 }, dpi = 400 })
  for n, ax in ipairs(panels) do
    ax:axvline(n == 1 and 0.351 or 4.79, { c = "k", ls = ":", lw = 2, label = "Kinematic" .. n })
    local shown = n == 1 and chi2[2] or chi2[1]:split_observables()
    t.equal(
      plotting.exclusionplot(
        scan.x,
        1 / scan.y,
        shown,
        "$m_a$ [GeV]",
        "$1/f_a$ [GeV$^{-1}]$",
        "Panel" .. n,
        { ax = ax }
      ) == ax,
      true
    )
  end
  panels[1]:get_legend():remove()
  local legend = panels[2]:get_legend()
  legend:set_loc("lower left")
  legend:set_bbox_to_anchor({ 0.1, 0.3 })
  legend.borderaxespad = 0
  t.equal(#figure.axes, 4)
  figure.axes[3]:remove()
  figure:tight_layout():savefig("manual.pdf", { bbox_inches = "tight" })
  t.equal(panels[1]:get_legend(), nil)

  local page = picture.of(figure)
  local left, right = table.unpack(page.boxes)
  t.contains(t.succeeds("pdfinfo manual.pdf"), "720 x 450 pts")
  t.near(
    { left.right - left.left, left.top, left.bottom },
    { right.right - right.left, right.top, right.bottom },
    1e-12
  )
  t.near(page:word("Panel1").x, (left.left + left.right) / 2, 0, 1)
  assert(page:word("Exclusion").left > right.right, "only the second colour bar stays")
  t.lacks(page:text(), "Kinematic1")
  t.contains(page:text(), "Kinematic2B+→K+a")
  local entry = page:word("Kinematic2")
  t.near(entry.left, right.left + 0.1 * (right.right - right.left) + 3.5 * 11, 0, 1)
  t.near(entry.y, right.bottom + 0.3 * (right.top - right.bottom) + 58, 0, 18)
  -- The axes widen by 4 % beyond a line that lies outside the map.
  assert(page:expect({ 0.01, 4.79 * 400 ^ 0.04 }, { 1e-8, 1e-3 }, 2):shows(BLACK, 4.79, 3e-6))
end)

t.test("a grid of panels is filled row by row, under one title", function()
  local figure, panels = plotting.subplots(2, 2)
  for n, ax in ipairs(panels) do
    ax:set_title("Panel" .. n)
  end
  panels[3]:set_ylabel("Wider")
  panels[4]:remove()
  local page = picture.of(figure:suptitle("Above"))
  local one, two, three = page:word("Panel1"), page:word("Panel2"), page:word("Panel3")
  t.near({ one.x, one.y }, { three.x, two.y }, 0, 0.5)
  assert(one.x < two.x and three.y < one.y and page:word("Above").bottom > one.top)
  t.lacks(page:text(), "Panel4")
end)

t.test("the legend moves into each corner and out of the axes, and goes", function()
  local ax = blank():plot({ 1, 2 }, { 1, 2 }, { label = "Entry" })
  t.lacks(picture.of(ax):text(), "Entry")
  for loc, near in pairs({
    ["upper left"] = { 1, 9.5 },
    ["lower right"] = { 9.5, 0.5 },
    center = { 5, 5 },
  }) do
    ax:legend(loc)
    local page = picture.of(ax):expect(TEN, TEN)
    t.near(
      { page:word("Entry").x, page:word("Entry").y },
      { page:place(table.unpack(near)) },
      0,
      22,
      loc
    )
  end
  ax:legend({ loc = "upper left", bbox_to_anchor = { 1.02, 1 }, fontsize = 20 })
  local page = picture.of(ax)
  local entry = page:word("Entry")
  assert(
    entry.left > page.boxes[1].right + 50
      and entry.right < page.width
      and entry.top - entry.bottom > 18
  )
  ax:legend(false)
  t.lacks(picture.of(ax):text(), "Entry")
end)

t.test("the colour bar moves to the top, takes a label, and goes", function()
  local ax = exclusion()
  ax:colorbar({ location = "top", label = "Sigmas" })
  local page = picture.of(ax)
  local box = page.boxes[1]
  assert(page:word("Sigmas").bottom > box.top and box.right > page.width - 20)
  t.near(page:colour(box.right - 10, box.top + 14), DARKEST, 0, 1)
  ax:colorbar():remove()
  page = picture.of(ax)
  t.lacks(page:text(), "Sigmas")
  t.near(page:expect({ 0.01, 4 }, { 1e-8, 1e-3 }):at(0.02, 3e-4), DARKEST, 0, 1)
end)

t.test("a figure for one column has its size, and type between 7 and 10 pt", function()
  t.needs("pdfinfo")
  exclusion(plotting.figure({ 3.375, 3 }):gca()):save("column.pdf")
  t.contains(t.succeeds("pdfinfo column.pdf"), "243 x 216 pts")
  local top, bottom = t.succeeds("pdftotext -bbox column.pdf -")
    :match('yMin="([%d.]+)"[^>]*yMax="([%d.]+)">≥5<')
  t.near(bottom - top, 8.5, 0, 1.5)
end)

t.test("settings that cannot be drawn are errors", function()
  for _, case in ipairs({
    { "unknown colour 'rde'", "plot", 1, 1, { color = "rde" } },
    { "line style", "axvline", 1, { ls = "wavy" } },
    { "lw must be between", "axhline", 1, { lw = -1 } },
    { "alpha must be between 0 and 1", "axvspan", 1, 2, { alpha = 2 } },
    { "the format", "plot", 1, 1, "rq" },
    { "broadcast", "plot", { 1, 2 }, { 1, 2, 3 } },
    { "did you mean 'linear'", "set_xscale", "lineer" },
    { "finite", "set_ylim", 0, math.huge },
    { "did you mean 'upper left'", "legend", "uper left" },
    { "no shading", "colorbar" },
    { "dpi must be between", "save", "a.png", 1e6 },
  }) do
    local ax = blank()
    t.raises(function()
      ax[case[2]](ax, table.unpack(case, 3))
    end, case[1])
  end
  t.raises(function()
    blank():set_xscale("log"):save("a.pdf")
  end, "from 0 to 10 on a logarithmic scale")
  t.raises(function()
    exclusion():set_xlim(5):save("a.pdf")
  end, "cannot run from 5 to 4")
  t.raises(function()
    plotting.subplots(10, 10, { 2, 2 }):save("a.pdf")
  end, "too small")
  t.raises(function()
    blank():legend().loc = "center"
  end, "field of a legend")
end)

local function overlaid(text, options)
  local ax = plotting.figure():gca():set_xlim(0.01, 100):set_ylim(1e-8, 1e-2)
  options.color, options.alpha = "r", 0.5
  ax:overlay(t.write("limit.txt", text), options):legend()
  return picture.of(ax):expect({ 0.01, 100 }, { 1e-8, 1e-2 })
end

local function assert_filled(page, inside, outside)
  for colour, points in pairs({ [{ 255, 127, 127 }] = inside, [WHITE] = outside }) do
    for _, point in ipairs(points) do
      t.near(
        page:at(point[1], point[2]),
        colour,
        0,
        2,
        ("the colour at %g, %g"):format(point[1], point[2])
      )
    end
  end
end

t.test("an AxionLimits file: the mass in eV, repeated masses, closed above the plot", function()
  local rows = "1e8 1\n1e8 1e-6\n1e9 1e-6\n1e9 1e-4\n1e10 1e-4\n1e10 1\n"
  for _, page in ipairs({
    overlaid("# mass [eV]  g [GeV^-1]\n" .. rows, { label = "Theirs" }),
    overlaid(rows, { mass_unit = "eV", label = "Theirs" }),
  }) do
    assert_filled(
      page,
      { { 0.3, 1e-5 }, { 3, 1e-3 } },
      { { 3, 1e-5 }, { 0.05, 1e-3 }, { 20, 1e-3 } }
    )
    assert(page:shows(RED, 1, 1e-5))
    t.contains(page:text(), "Theirs")
  end
end)

t.test("polygons that turn back are closed, each on its own", function()
  local page = overlaid(
    "100 1\n1000 1\n1000 10\n100 10\nnan nan\n3e3 1\n3e4 1\n3e4 10\n3e3 10\n3e3 1\n",
    { mass_unit = "MeV", y_factor = 1e-5 }
  )
  assert_filled(page, { { 0.3, 3e-5 }, { 10, 3e-5 } }, { { 1.7, 3e-5 }, { 0.3, 1e-3 } })
  assert(page:shows(RED, 0.1, 3e-5))
end)

t.test("a curve is filled only on the side that is asked for", function()
  local curve, over, under = "0.1 1e-4\n1 1e-6\n10 1e-5\n", { 1, 1e-5 }, { 1, 1e-7 }
  assert_filled(overlaid(curve, {}), {}, { over, under })
  assert_filled(overlaid(curve, { fill = "above" }), { over, { 1, 3e-3 } }, { under, { 30, 1e-3 } })
  assert_filled(overlaid(curve, { fill = "below" }), { under }, { over })
end)

t.test("DarkCast's two edges enclose an area, except where it has no limit", function()
  local page = overlaid(
    "# mass lower limit upper limit\n0.1 1e-6 1e-3\n0.5 1e-6 1e-4\n1 1e5 1e5\n2 1e-7 1e-5\n20 1e-6 1e-6\n",
    {}
  )
  assert_filled(page, { { 0.2, 1e-5 }, { 4, 1e-6 } }, { { 0.2, 3e-3 }, { 1, 1e-5 }, { 4, 1e-4 } })
end)

t.test("bins are drawn as steps with their gaps, from the column that is chosen", function()
  local text = "m_low [MeV],m_high [MeV],expected,observed\n100,500,1,1e-6\n2e3,2e4,1,1e-4\n"
  assert_filled(
    overlaid(text, { column = "observed", fill = true }),
    { { 0.2, 1e-5 }, { 5, 1e-3 } },
    { { 1, 1e-3 }, { 5, 1e-5 } }
  )
end)

t.test("our own exported limit covers the region that it came from", function()
  alpaca.export.axionlimits(scan:limit("Kpiinv"), "ours.txt")
  assert_filled(
    overlaid(t.read("ours.txt"), {}),
    { { 0.03, 1e-5 } },
    { { 0.03, 3e-8 }, { 1, 1e-5 } }
  )
end)

t.test("a limit in the wrong unit gives a warning, and a bad file an error", function()
  local found = picture.warnings(function()
    overlaid("1e8 1e-5\n1e9 1e-5\n", {})
  end)
  t.contains(found[1], "limit.txt", "mass_unit")
  t.raises(function()
    blank():overlay("absent.txt")
  end, "absent.txt")
  t.raises(function()
    overlaid("1 2\n3 x\n", {})
  end, "limit.txt", "line 2")
  t.raises(function()
    overlaid("1 2\n3 4\n", { mass_unit = "ev" })
  end, "did you mean 'eV'")
end)

t.test("a size or a range with a third item is refused", function()
  local figure = alpaca.plotting.figure()
  t.raises(function()
    figure:set_size_inches { 5, 4, 3 }
  end, "two items")
  t.raises(function()
    figure:set_size_inches({ 5, 4 }, 3)
  end, "a figure's size")
  t.raises(function()
    figure:gca():set_xlim({ 1, 2, 3 })
  end, "two items")
end)

t.done()
