-- TeX in labels.
local label = require("alpaca.plotting.label")
local native = require("alpaca.native")
local picture = require("picture")
local t = require("harness")
local tables = require("alpaca.support.tables")
local tex = require("alpaca.support.tex")

-- Pieces as one string: italics between slashes, bold between stars, and a dot for any space.
local function outline(pieces)
  return table.concat(tables.map(pieces, function(piece)
    if piece.text then
      local mark = (piece.italic and "/" or "") .. (piece.bold and "*" or "")
      return mark .. piece.text .. mark
    end
    local shown = piece.space and "·" or ""
    for _, key in ipairs({ "sub", "sup", "over", "numerator", "denominator" }) do
      shown = shown .. (piece[key] and ("%s(%s)"):format(key, outline(piece[key])) or "")
    end
    return shown
  end))
end

local function sheet(labels)
  local ax = alpaca.plotting.figure({ 14, 12 }):gca()
  for n, text in ipairs(labels) do
    ax:text(0.02 + (n - 1) // 45 * 0.16, 0.97 - (n - 1) % 45 * 0.021, text, { fontsize = 12 })
  end
  return picture.of(ax)
end

for _, case in ipairs({
  { [[$\gamma\Gamma$]], "/γ/Γ" },
  { [[$m_a$ [GeV$^{-1}]$]], "/m/sub(/a/) [GeVsup(−1)]" },
  { [[$c_{u_R}^{33}$]], "/c/sub(/u/sub(/R/))sup(33)" },
  { [[$\mathrm{BR}_\mathrm{inv} x$]], "BRsub(inv)/x/" },
  { [[${\rm a} b \mathbf{c}$ \textit{d}]], "a/b/*c* /d/" },
  { [[$\mathcal{B}\mathcal{X}$]], "ℬ𝒳" },
  { [[$\nu\bar\nu \overline{K}^0$]], "/ν/over(/ν/)over(/K/)sup(0)" },
  { [[$a\to b$]], "/a/·→·/b/" },
  { [[$\eta' \eta^\prime \eta^{\prime}$]], "/η/′/η/′/η/′" },
  { [[$a\,b\quad c\ d$]], "/a/·/b/·/c/·/d/" },
  { [[$-1 - x$]], "−1·−·/x/" },
  { [[$\frac{1}{2}m$]], "numerator(1)denominator(2)/m/" },
  { [[$\log_{10} x$ $\sin(x)$]], "logsub(10)·/x/ sin(/x/)" },
  { [[$\left. x \right|$]], "/x/|" },
  { [[90\% #1 <b>&_^ \$]], "90% #1 <b>&_^ $" },
}) do
  t.test("the label " .. case[1], function()
    t.equal(
      picture.warnings(function()
        t.equal(outline(label.parse(case[1])), case[2])
      end),
      {}
    )
  end)
end

t.test("escaped text comes out as it was", function()
  local text = [[a_b^c {d} $e$ \f ~ 50% #1 <g> & |]]
  t.equal(outline(label.parse(tex.escape(text))), text)
  t.contains(
    sheet({ tex.escape(text), "#fi#u#[0x41]" }):text(),
    (text:gsub(" ", "")),
    "#fi#u#[0x41]"
  )
end)

t.test("scripts are smaller, raised and lowered, and a bar is above its letter", function()
  local page = sheet({
    [[$\mathrm{X}^{\mathrm{u}}_{\mathrm{d}}$]],
    [[$\bar{\mathrm{W}}$]],
    [[$\bar\nu$]],
    [[$\bar\theta$]],
  })
  local runs, bars = {}, {}
  for _, stroke in ipairs(page.strokes) do
    runs[stroke.text or ""] = stroke
    bars[#bars + 1] = stroke.width == 0.045 * 12 and stroke.path or nil
  end
  assert(runs.u.y > runs.X.y + 3 and runs.d.y < runs.X.y - 2 and runs.u.size < 0.8 * runs.X.size)
  t.near(runs.u.x, runs.d.x, 0, 0.5)
  t.equal(#bars, 3)
  for n, letter in ipairs({ "W", "ν", "θ" }) do
    local left, y, right = table.unpack(bars[n])
    assert(page:share(picture.WHITE, left, y - 0.25, right, y + 0.25) < 0.7, "no bar on " .. letter)
    t.equal(
      page:share(picture.WHITE, left, y + 0.9, right, y + 1.5),
      1,
      "the room above the bar of " .. letter
    )
    assert(page:share(picture.WHITE, left, y - 4, right, y - 2) < 0.9, "no letter " .. letter)
  end
end)

local function default_labels()
  local labels = {}
  for _, name in ipairs(tables.keys(alpaca.sectors.default_sectors)) do
    labels[#labels + 1] = alpaca.sectors.default_sectors[name].tex
  end
  local all =
    alpaca.statistics.get_chi2("all", 1, t.top_philic(), 1e6, { exclude_projections = false })
  for _, observable in ipairs(all:split_observables()) do
    labels[#labels + 1] = observable.tex
  end
  for _, channel in ipairs(native.channels()) do
    labels[#labels + 1] = "$" .. select(2, native.observable(channel.name, "any")) .. "$"
  end
  for _, name in ipairs({
    "ma",
    "fa",
    "scale",
    "br_dark",
    "eps",
    "KSVZ_charge",
    "g_agg",
    "gY",
    "fG",
    "tan_beta",
    "beta",
    "X_e",
  }) do
    labels[#labels + 1] = require("alpaca.scan.variables").label(name)
  end
  return labels, all:split_measurements()
end

t.test("every default sector, observable, channel and variable is set without a warning", function()
  local labels, measurements = default_labels()
  local page
  t.equal(
    picture.warnings(function()
      page = sheet(labels)
      for _, measurement in ipairs(measurements) do
        label.parse(measurement.tex)
      end
    end),
    {}
  )
  assert(#labels > 150 and #measurements > 150)
  t.equal(page:text():match("[\\{}$^_]"), nil)
  t.equal(select(2, page:text():gsub("→", "")), select(2, table.concat(labels):gsub("\\to", "")))
  t.contains(
    page:text(),
    "B0→K*0μ+μ−",
    "KL→π0a",
    "J/ψ→γa",
    "ϒ(3S)→γ+hadrons",
    "ℓ→ℓ′a",
    "a→η′π+π−",
    "𝒜SL(Bs)"
  )

  t.needs("the font FreeSerif", "fc-list FreeSerif | grep -q .")
  for font in t.succeeds("pdffonts " .. page.path):gmatch("%u+%+(%S+)") do
    t.contains(font, "FreeSerif") -- no letter had to come from another font
  end
end)

t.test("an unknown command warns once, at the user's line, and stays readable", function()
  t.needs("pdftotext")
  local _, errors, status = picture.run([[
    local ax = alpaca.plotting.figure():gca()
    ax:set_title("$m \\wobble{x} \\to y$ and \\so on")
    ax:save("unknown.pdf")]])
  t.equal(status, 0)
  t.contains(errors, "snippet.lua:2:", [[unknown TeX command \wobble]], [[unknown TeX command \so]])
  t.equal(select(2, errors:gsub("\n", "")), 2)
  t.contains(t.succeeds("pdftotext unknown.pdf -"), "m wobble x", "and so on")
end)

t.test("broken labels are still drawn", function()
  local page
  local found = picture.warnings(function()
    page = sheet({
      "$open",
      "{brace",
      "bad\255byte\0end",
      "$x^$",
      "tail\\",
      "\\" .. ("z"):rep(200),
      "$\\frac$",
    })
  end)
  t.contains(table.concat(found), "a closing $ is missing", "a closing } is missing")
  t.contains(page:text(), "open", "brace", "bad?byteend", "tail\\", ("z"):rep(40))
  t.raises(function()
    sheet({ ("{"):rep(100) })
  end, "nested")
  t.raises(function()
    sheet({ 5 })
  end, "a label must be a string")
end)

t.test("small type keeps the spacing of large type in a PDF", function()
  local ax = alpaca.plotting.figure():gca()
  ax:text(0.1, 0.8, "illimitability A", { fontsize = 7 })
    :text(0.1, 0.2, "illimitability B", { fontsize = 42 })
  local page = picture.of(ax)
  local start = page:expect({ 0, 1, linear = true }, { 0, 1, linear = true }):place(0.1, 0)
  t.near(6 * (page:word("A").left - start), page:word("B").left - start, 0.005)
end)

t.test("a long title shrinks to the width of its axes", function()
  local page = picture.of(
    alpaca.plotting.figure():gca():set_title("First " .. ("and so on "):rep(10) .. "Last")
  )
  t.near(
    { page:word("First").left, page:word("Last").right },
    { page.boxes[1].left, page.boxes[1].right },
    0,
    4
  )
end)

t.done()
