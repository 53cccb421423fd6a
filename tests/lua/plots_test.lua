-- Exclusion plots, channel plots and their files.
local picture = require("picture")
local style = require("alpaca.plotting.style")
local t = require("harness")

local plotting, WHITE = alpaca.plotting, picture.WHITE
local ORANGE, BLUE, RED = { 213, 94, 0 }, { 0, 114, 178 }, { 255, 0, 0 }
local DARKEST = { 168, 176, 194 }
local MA, INVERSE_FA = { 0.01, 4 }, { 1e-8, 1e-3 }

alpaca.experimental_data.tables("summary")
local POINTS = 60
local scan = picture.scan(POINTS)
local chi2 = scan:get_chi2({ "BKinv", "Kpiinv", "lepton_lfv" })

local function plot(results, options)
  return plotting.exclusionplot(scan.x, 1 / scan.y, results, options)
end

local function seen(ax, format)
  return picture.of(ax, format):expect(MA, INVERSE_FA)
end

-- What the colour bar shows for a significance.
local function bar_colour(page, sigma)
  local box = page.box
  return page:colour(box.right + 13, box.bottom + math.min(sigma, 4.9) / 5 * (box.top - box.bottom))
end

-- Visits the grid points clear of the ticks whose neighbours all lie in their band of half a sigma.
local function each_plain_point(significance, visit)
  local rows = significance:totable()
  local function band(i, j)
    return math.min(rows[i][j] // 0.5, 9)
  end
  for i = 4, POINTS - 3 do
    for j = 4, POINTS - 3 do
      local own = band(i, j)
      if
        own == band(i - 1, j)
        and own == band(i + 1, j)
        and own == band(i, j - 1)
        and own == band(i, j + 1)
      then
        visit(scan.x[i][j], 1 / scan.y[i][j], own / 2 + 0.25)
      end
    end
  end
end

for _, format in ipairs({ "pdf", "png" }) do
  t.test("the shading of a " .. format .. " reads on the colour bar as the significance", function()
    local page, excluded, allowed = seen(plot({}, { global_chi2 = chi2 }), format), 0, 0
    each_plain_point(chi2:significance(), function(x, y, sigma)
      t.near(page:at(x, y), bar_colour(page, sigma), 0, 1, ("the colour at %g, %g"):format(x, y))
      excluded, allowed = excluded + (sigma > 2 and 1 or 0), allowed + (sigma < 2 and 1 or 0)
    end)
    assert(excluded > 300 and allowed > 300)
    t.near(bar_colour(page, 0.25), WHITE, 0, 1)
    t.near(bar_colour(page, 5), DARKEST, 0, 1)
    for sigma = 0.75, 4.75, 0.5 do
      assert(bar_colour(page, sigma)[2] < bar_colour(page, sigma - 0.5)[2] - 5)
    end
  end)
end

t.test("each sector that excludes something has its 2 sigma line and a legend entry", function()
  local page = seen(plot(chi2))
  for n, colour in ipairs({ ORANGE, BLUE }) do
    local xs, ys = chi2[n]:contour(scan.x, 1 / scan.y, 2)
    local checked = 0
    for k = 1, #xs do
      if xs[k] > 0.012 and xs[k] < 0.08 and ys[k] < 1e-4 then
        assert(page:shows(colour, xs[k], ys[k]) and not page:shows(colour, xs[k], 2 * ys[k]))
        checked = checked + 1
      end
    end
    assert(checked > 10)
  end
  t.contains(page:text(), "B→K(*)+inv.K→π+inv.", "Exclusionsignificance[σ]", "01234≥5")
  t.equal(chi2[3]:significance():max() < 2, true)
  t.lacks(page:text(), "ℓ")
end)

t.test("an excluded region is not blank, however high its significance", function()
  assert(chi2:significance():max() > 1e3)
  t.near(seen(plot(chi2)):at(0.02, 3e-4), DARKEST, 0, 1)

  local corner = alpaca.Scan({
    model = t.top_philic(),
    x = { "ma", { 0.01, 0.03 } },
    y = { "fa", { 1e4, 1e5 } },
  })
  local everywhere = corner:get_chi2("Kpiinv")
  for _, global in ipairs({ true, false }) do
    local page =
      picture.of(plotting.exclusionplot(corner.x, corner.y, everywhere, { global_chi2 = global }))
    assert(page:expect({ 0.01, 0.03 }, { 1e4, 1e5 }):at(0.02, 3e4)[3] < 220)
    t.contains(page:text(), "K→π+inv.")
  end
end)

t.test(
  "holes in a map, islands in them and infinite heights are painted in the right order",
  function()
    local axis = alpaca.linspace(-4, 4, 41)
    local x, y = alpaca.meshgrid(axis, axis)
    local rings = (x * x + y * y):map(function(r2)
      return (r2 < 1 or (r2 > 4 and r2 < 9)) and 1.5 or (r2 > 16 and math.huge or 0)
    end)
    local ax = plotting.figure():gca():contourf(x, y, rings, { 1, 2 }, { "r" })
    local page = picture.of(ax):expect({ -4, 4, linear = true }, { -4, 4, linear = true })
    t.equal(
      { page:at(0, 0), page:at(1.5, 0), page:at(2.5, 0), page:at(3.5, 0), page:at(3.5, 3.5) },
      { RED, WHITE, RED, WHITE, WHITE }
    )
  end
)

t.test("what was not scanned is hatched, unless the axes have a face colour", function()
  local function white_share(page, x, y)
    x, y = page:expect({ 0.01, 100 }, INVERSE_FA):place(x, y)
    return page:share(WHITE, x - 7, y - 7, x + 7, y + 7)
  end
  local ax = plot(chi2):set_xlim(0.01, 100)
  local page = picture.of(ax)
  assert(white_share(page, 20, 1e-6) < 0.95)
  t.equal(white_share(page, 0.03, 2.5e-8), 1)
  t.equal(white_share(picture.of(ax:set_facecolor("w")), 20, 1e-6), 1)
end)

t.test("global_chi2 sets what is shaded, or that nothing is", function()
  local x, y = 0.03, 6e-7 -- excluded by the kaons alone
  t.near(seen(plot(chi2[1])):at(x, y), WHITE, 0, 12)
  t.near(seen(plot(chi2[1], { global_chi2 = chi2 })):at(x, y), DARKEST, 0, 1)
  local page = seen(plot(chi2, { global_chi2 = false }))
  t.equal(page:at(x, y), WHITE)
  t.lacks(page:text(), "significance")
  t.contains(page:text(), "K→π+inv.")
end)

t.test("a sector's own colour, width and dashes are used", function()
  local function ink(result)
    local page = seen(plot(result))
    local xs, ys = result:contour(scan.x, 1 / scan.y, 2)
    for k = 1, #xs do
      if xs[k] > 0.02 and xs[k] < 0.03 then
        local x, y = page:place(xs[k], ys[k])
        return 10 * page:share(RED, x - 20, y - 5, x + 20, y + 4.5) -- points of width
      end
    end
  end
  local own = scan:get_chi2(
    alpaca.sectors.Sector({
      name = "own",
      tex = "Own",
      observables = { "B+ -> K+ a" },
      color = "#ff0000",
      lw = 4,
      ls = "-",
    }),
    { hadronic_model = "alpaca" }
  )
  t.near(ink(own), 4, 0, 0.6)
  own:set_plot_style({ ls = ":" })
  t.near(ink(own), 4 / 2.3, 0, 0.7)
end)

for _, case in ipairs({ { 1 }, { 30 }, { 30, figsize = { 10, 6.25 } }, { 30, loc = "beside" } }) do
  local name = ("%d entries, %s, %s"):format(
    case[1],
    case.loc or "below",
    case.figsize and "fixed size" or "free size"
  )
  t.test("a legend hides no data and stays on the page: " .. name, function()
    local sectors = {}
    for n = 1, case[1] do
      local label = ([[Search%d of $B^+ \to K^+ a$ End%d]]):format(n, n)
      sectors[n] =
        alpaca.sectors.Sector({ name = "s" .. n, tex = label, observables = { "B+ -> K+ a" } })
    end
    local ax = plot(scan:get_chi2(sectors), { ax = plotting.figure(case.figsize):gca() })
    ax:legend(case.loc)
    local page = seen(ax)
    local taken = {
      { left = 0, bottom = page.box.bottom - 40, right = page.box.right + 55, top = page.height },
    }
    for n = 1, case[1] do
      local first, last = page:word("Search" .. n), page:word("End" .. n)
      assert(first.top - first.bottom >= 8, "too small to read")
      local entry =
        { left = first.left - 30, right = last.right, bottom = first.bottom, top = first.top }
      assert(
        entry.left > 0 and entry.right < page.width and entry.bottom > 0 and entry.top < page.height
      )
      for _, other in ipairs(taken) do
        assert(not picture.overlap(entry, other), "entry " .. n .. " covers something")
      end
      taken[#taken + 1] = entry
    end
    assert(page.box.top - page.box.bottom > 200 and page.box.right - page.box.left > 300)
  end)
end

-- Machado, Oliveira and Fernandes, IEEE Trans. Vis. Comput. Graph. 15 (2009) 1291; on linear RGB.
local VISIONS = {
  normal = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
  protanopia = { { 0.152, 1.053, -0.205 }, { 0.115, 0.786, 0.099 }, { -0.004, -0.048, 1.052 } },
  deuteranopia = { { 0.367, 0.861, -0.228 }, { 0.280, 0.673, 0.047 }, { -0.012, 0.043, 0.969 } },
  tritanopia = { { 1.256, -0.077, -0.179 }, { -0.078, 0.931, 0.148 }, { 0.005, 0.691, 0.304 } },
}
local LUMINANCE, GAMMA = { 0.2126, 0.7152, 0.0722 }, 2.2

local function light(weights, colour)
  local sum = 0
  for n, weight in ipairs(weights) do
    sum = sum + weight * colour[n] ^ GAMMA
  end
  return math.max(sum, 0)
end

t.test("default lines differ with any colour vision, and show on the shading in grey", function()
  for a = 1, 30 do
    local line = style.nth(a)
    assert((light(LUMINANCE, style.shade(1)) + 0.05) / (light(LUMINANCE, line.colour) + 0.05) > 1.5)
    for b = 1, a - 1 do
      local other = style.nth(b)
      local same_dashes = table.concat(line.dashes, " ") == table.concat(other.dashes, " ")
      assert(not same_dashes or a - b >= 6, "six lines in a row must differ without colour")
      for vision, matrix in pairs((same_dashes or a <= 7) and VISIONS or {}) do
        local distance = 0
        for _, row in ipairs(matrix) do
          distance = distance
            + (light(row, line.colour) ^ (1 / GAMMA) - light(row, other.colour) ^ (1 / GAMMA)) ^ 2
        end
        assert(
          math.sqrt(distance) > 0.1,
          ("lines %d and %d look alike with %s"):format(a, b, vision)
        )
      end
    end
  end
end)

t.test("the axes of a Scan label themselves, and only they", function()
  t.contains(seen(plot(chi2)):text(), "ma[GeV]1/fa[GeV−1]")
  t.contains(seen(plotting.exclusionplot(scan.y, scan.x, chi2)):text(), "fa[GeV]ma[GeV]")
  local text = seen(plotting.exclusionplot(scan.x, 2 / scan.y, chi2, "Mass", nil, "Title")):text()
  t.contains(text, "MassTitle")
  t.lacks(text, "GeV")
end)

t.test("small print says when summaries stood in for the tables", function()
  t.contains(seen(plot(chi2)):text(), "Summarytablesstandin")
  t.full_tables()
  local full = scan:get_chi2("Kpiinv")
  alpaca.experimental_data.tables("summary")
  t.lacks(seen(plot(full)):text(), "Summary")
end)

t.test("coordinates and results that do not fit are errors", function()
  t.raises(function()
    plotting.exclusionplot({ 1, 2 }, scan.y, chi2)
  end, "x must be a real axis of 60 values")
  t.raises(function()
    plot(chi2, { global_chi2 = picture.scan(3):get_chi2("BKinv") })
  end, "one grid")
  t.raises(function()
    plot(chi2:slicing(1, ":"))
  end, "two-dimensional grid")
  t.raises(function()
    plot(chi2, { xlable = "x" })
  end, "did you mean 'xlabel'")
  t.raises(function()
    plot(chi2, { ax = plotting.figure() })
  end, "axes from subplots")
end)

local masses = alpaca.geomspace(0.01, 4, 60)
local ratios = alpaca.alp_channels_branching_ratios(masses, t.top_philic(), 1e4)

t.test("a channel plot draws each channel at its values, above ymin", function()
  local given = {
    ["a -> e e"] = 1e-3 * masses,
    ["a -> mu mu"] = 0 * masses + 0.5,
    ["a -> tau tau"] = 1e-7 * masses,
  }
  local page = picture.of(plotting.alp_channels_plot(masses, given, "Mass", "Ratio", 1e-6, "Title"))
  page:expect(MA, { 1e-6, 1 })
  assert(
    page:shows(ORANGE, 0.1, 1e-4) and page:shows(ORANGE, 2, 2e-3) and page:shows(BLUE, 0.3, 0.5)
  )
  t.contains(page:text(), "MassRatioTitle", "a→e+e−a→μ+μ−")
  t.lacks(page:text(), "τ")
  t.contains(picture.of(plotting.alp_channels_plot(masses, given)):text(), "a→τ+τ−")
  t.raises(function()
    plotting.alp_channels_plot(masses, given, { ymin = 1 })
  end, "no channel is above 1")
  t.raises(function()
    plotting.alp_channels_plot(masses, given, { ymin = 0 })
  end, "ymin must be a positive")
end)

t.test("no sum stands beside its parts, and the curves shown add up to one", function()
  local ax = plotting.alp_channels_plot(masses, ratios)
  local text = picture.of(ax):text()
  t.contains(text, "ma[GeV]Branchingratio", "a→πππ", "a→gg", "a→γγ")
  for _, absent in ipairs({ "hadrons", "π0", "γπ+", "ηπ+", "K+", "dark" }) do
    t.lacks(text, absent)
  end
  local sum = 0
  for _, item in ipairs(require("alpaca.plotting.axes").panel(ax).items) do
    sum = sum + alpaca.array(item.y)
  end
  t.near(sum, 0 * masses + 1, 1e-12)

  local chosen = { ["a -> hadrons"] = ratios["a -> hadrons"], ["a -> e e"] = ratios["a -> e e"] }
  t.contains(picture.of(plotting.alp_channels_plot(masses, chosen)):text(), "a→hadrons")
end)

t.test("a plot of widths labels itself", function()
  local widths = alpaca.alp_channels_decay_widths(masses, t.top_philic(), 1e4)
  t.contains(picture.of(plotting.alp_channels_plot(masses, widths)):text(), "ma[GeV]Γ[GeV]")
end)

t.test("PDF, SVG and PNG are written without a display or input, and in silence", function()
  local output, errors, status = picture.run([[
    local ax = alpaca.plotting.figure { figsize = { 5, 4 }, dpi = 30 }:gca():plot({ 1, 2 }, { 1, 2 }, "r")
    ax:save("100%n.pdf"):save("a.svg"):save("a.PNG")]])
  t.equal({ output, errors, status }, { "", "", 0 })
  t.contains(t.read("100%n.pdf"), "%PDF-", "%%EOF")
  t.contains(t.read("a.svg"), 'viewBox="0 0 360 288"', "rgb(100%", "</svg>")
  t.equal({ string.unpack(">I4I4", t.read("a.PNG"), 17) }, { 150, 120, 25 })
end)

t.test(
  "an unwritable path or an unknown ending is an error, after which saving still works",
  function()
    local ax = plotting.figure():gca():set_title("Intact")
    t.succeeds("mkdir folder.pdf")
    for _, path in ipairs({
      "absent/a.pdf",
      "absent/a.png",
      "absent/a.svg",
      "absent/a.html",
      "folder.pdf",
    }) do
      t.raises(function()
        ax:save(path, 20)
      end, path)
    end
    for _, path in ipairs({ "a.jpg", "a", "" }) do
      t.raises(function()
        ax:save(path)
      end, ".pdf, .svg, .png or .html")
    end
    t.write("kept.pdf", "old")
    t.raises(function()
      plotting.figure():gca():set_xlim(1, 1):save("kept.pdf")
    end, "cannot run from 1 to 1")
    t.equal(t.read("kept.pdf"), "old")
    t.contains(picture.of(ax):text(), "Intact")
  end
)

t.test("a map of 1000 x 1000 points stays under 2 MB as PDF", function()
  local large = picture.scan(1000)
  local page =
    seen(plotting.exclusionplot(large.x, 1 / large.y, large:get_chi2({ "BKinv", "Kpiinv" })))
  assert(#t.read(page.path) < 2e6)
  t.near(page:at(0.02, 3e-4), DARKEST, 0, 1)
end)

t.done()
