--- Puts a chart of bounds on axes, from back to front.
local astrophysics = require("alpaca.observables.astrophysics")
local axes = require("alpaca.plotting.axes")
local check = require("alpaca.support.check")
local edges = require("alpaca.plotting.bounds.edges")
local effective = require("alpaca.observables.effective")
local geometry = require("alpaca.plotting.geometry")
local native = require("alpaca.native")
local palette = require("alpaca.plotting.bounds.palette")
local parts = require("alpaca.statistics.parts")
local regions = require("alpaca.plotting.regions")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local picture = {}

local LEGEND_TYPE <const>, SMALL_NAME <const> = 8, 8 -- points
local BAND <const> = {
  fill = style.colour("#fff08a"),
  line = { colour = style.colour("#e6bb00"), width = 0.7, dashes = {} },
  text = "QCD axion",
  ink = style.BLACK,
  largest = 10,
  lowest_f = 1, -- GeV: its formulas need f far above f_π
  points = 40, -- along an edge, which a linear axis bends
}
local VEIL <const> = {
  fill = style.colour("w", 0.75),
  line = { colour = style.colour("0.3"), width = 0.5, dashes = {} },
  hatch = { colour = style.colour("0.55"), width = 0.4, dashes = {} },
  text = "EFT invalid",
}
local TIERS <const> = { full = "Full", summary = "Summary", mixed = "Full and summary" }

-- Lines as the coordinates of one item, each closed.
local function joined(lines)
  local xs, ys = {}, {}
  for _, line in ipairs(lines) do
    tables.extend(xs, line.x)
    tables.extend(ys, line.y)
    tables.extend(xs, { line.x[1], 0 / 0 })
    tables.extend(ys, { line.y[1], 0 / 0 })
  end
  return { x = xs, y = ys }
end

local function placed(view, rings)
  return tables.map(rings, function(ring)
    return view:place(ring)
  end)
end

local function add(panel, item)
  item.spans, item.layer = {}, item.layer or "map"
  table.insert(panel.items, item)
  return item
end

-- `shape` has the `outlines` and the `pieces` to fill, the styles, and the fields of a Shape.
local function add_shape(panel, shape, labels)
  if shape.fill then
    local fill = { kind = "fill", style = { colour = shape.fill } }
    add(panel, tables.merged(fill, joined(shape.pieces), { belongs_to_next = true }))
  end
  if shape.hatch then
    local hatch = { kind = "line", style = shape.hatch, hatches = true }
    add(panel, tables.merged(hatch, joined(shape.pieces)))
  end
  shape.item = tables.merged(
    { kind = "line", style = shape.line, area = shape.fill, name = shape.name },
    joined(shape.outlines)
  )
  add(panel, shape.item)
  shape.cover =
    tables.merged(joined(shape.is_outline and shape.outlines or shape.pieces), { spans = {} })
  shape.text = labels and axes.checked_label(shape.text) or nil
  shape.in_legend = labels == "legend" and not shape.is_optional
  table.insert(panel.shapes, shape)
end

-- As it is on the axes.
local function area_of(piece, view)
  local path = {}
  for n, x in ipairs(piece.x) do
    path[2 * n - 1] = view.x.logarithmic and math.log(x) or x
    path[2 * n] = view.y.logarithmic and math.log(piece.y[n]) or piece.y[n]
  end
  return geometry.area(path)
end

local function shape_of(bound, view, rank)
  local colour, area = palette.colour(bound), 0
  local pieces = placed(view, regions.pieces(bound.rings))
  for _, piece in ipairs(pieces) do
    area = area + area_of(piece, view)
  end
  return {
    bound = bound,
    name = bound.name,
    text = bound.tex .. (bound.unchecked and "$^\\dagger$" or ""),
    pieces = pieces,
    outlines = placed(view, bound.rings),
    area = area,
    fill = not bound.projection and colour or nil,
    line = palette.line(bound, rank),
    ink = bound.projection and colour or palette.ink(colour),
    is_outline = bound.projection,
    largest = bound.projection and SMALL_NAME or nil,
  }
end

--- The larger behind the smaller.
---@param panel alpaca.Panel
---@param list alpaca.Found[]
---@param view alpaca.View
---@param labels "inside"|"legend"|false
function picture.add_bounds(panel, list, view, labels)
  local ranks = {}
  local shapes = tables.map(list, function(bound)
    ranks[bound.family] = (ranks[bound.family] or 0) + 1
    return shape_of(bound, view, ranks[bound.family])
  end)
  for _, n in
    ipairs(tables.order(tables.map(shapes, function(shape)
      return -shape.area
    end)))
  do
    add_shape(panel, shapes[n], labels)
  end
end

-- Where a map of the plane reaches 1.
local function rings_of(map)
  local rows, columns = native.outline(map, 1, math.huge)
  return edges.rings(rows, columns)
end

local function add_ground(panel, view)
  local everywhere = native.broadcast(1.0, view.plane.evaluation.shape)
  local ground = joined(placed(view, rings_of(everywhere)))
  ground.kind, ground.layer, ground.style = "fill", "ground", { colour = style.WHITE }
  ground.extent = { x = view.x.range, y = view.y.range }
  add(panel, ground)
end

local function add_veil(panel, view)
  local evaluation = view.plane.evaluation
  local over_cutoff = evaluation.inputs.ma / (4 * math.pi * evaluation.inputs.fa)
  local rings = rings_of(native.broadcast(over_cutoff, evaluation.shape))
  if #rings > 0 then
    add_shape(
      panel,
      tables.merged(VEIL, {
        pieces = placed(view, regions.pieces(rings)),
        outlines = placed(view, rings),
        ink = style.BLACK,
        is_optional = true,
        largest = SMALL_NAME,
      }),
      "inside"
    )
  end
  return #rings > 0
end

-- Its lower edge from left to right, and its upper edge back; nil beyond the heaviest QCD axion.
local function band_of(view)
  local lightest = view.x.range[1]
  local heaviest = math.min(view.x.range[2], view.per_GeV * effective.QCD_MASS / BAND.lowest_f)
  local band, count = { x = {}, y = {} }, BAND.points
  for n = 1, lightest < heaviest and count or 0 do
    local mass, back = lightest * (heaviest / lightest) ^ ((n - 1) / (count - 1)), 2 * count + 1 - n
    band.x[n], band.x[back] = mass, mass
    band.y[n], band.y[back] = astrophysics.qcd_axion_band(view.y.name, mass / view.per_GeV)
  end
  return band.x[1] and band
end

local function wanted_band(view, wanted)
  if wanted == false then
    return nil
  elseif view.x.name == "ma" and tables.set(effective.NAMES)[view.y.name] then
    local band, range = band_of(view), view.y.range
    return band
      and (wanted or (band.y[1] < range[2] and band.y[BAND.points + 1] > range[1]))
      and band
  elseif wanted then
    check.fail(
      "the QCD axion has no band in %s and %s; it needs ma, and for y one of %s",
      view.x.name,
      view.y.name,
      table.concat(effective.NAMES, ", ")
    )
  end
end

-- The band lies behind the regions, and only its edge goes on across them.
local function add_band_edge(panel, band)
  local edge = { outlines = band.pieces, line = BAND.line, is_outline = true }
  add_shape(panel, edge, false)
  edge.item.part_of = band.item
end

local function add_small_print(panel, chart, is_veiled)
  local plane = chart.plane
  local own = { { evaluation = plane.evaluation, group = chart.all } }
  axes.add_note(
    panel,
    ("%s. %s tables, hadronic model %s, alpaca %s. Cosmology is not included."):format(
      plane.criterion:text():gsub("^%l", string.upper),
      TIERS[parts.tier(own)],
      parts.hadronic_model(own, true),
      native.version
    )
  )
  local marks = {}
  for _, bound in ipairs(tables.joined(chart.today, chart.future)) do
    marks[1] = bound.unchecked and "† Rests on unchecked figures." or marks[1]
  end
  marks[#marks + 1] = #chart.future > 0 and "Dashed: within reach, not what is excluded today."
    or nil
  marks[#marks + 1] = is_veiled and "Dark hatching: EFT invalid, mₐ > 4π fₐ." or nil
  marks[#marks + 1] = chart.view.y.has_gaps and "Light hatching: not scanned." or nil
  for first = 1, #marks, 2 do
    axes.add_note(panel, table.concat(marks, " ", first, math.min(first + 1, #marks)))
  end
end

---@param ax alpaca.Axes
---@param chart alpaca.Chart whose bounds have their rings
---@param keywords { qcd_band: boolean?, labels: string|false|nil }
function picture.draw(ax, chart, keywords)
  local panel, view, labels = axes.panel(ax), chart.view, keywords.labels
  local band = wanted_band(view, keywords.qcd_band)
  labels = labels ~= false and (labels or "inside")
  panel.shapes, panel.per_GeV = panel.shapes or {}, view.x.name == "ma" and view.per_GeV or nil
  add_ground(panel, view)
  if band then
    band = tables.merged(BAND, { pieces = { band }, outlines = {} })
    add_shape(panel, band, labels)
  end
  picture.add_bounds(panel, chart.future, view, labels)
  picture.add_bounds(panel, chart.today, view, labels)
  if band then
    add_band_edge(panel, band)
  end
  add_small_print(panel, chart, add_veil(panel, view))
  for _, key in ipairs({ "x", "y" }) do
    panel[key].label = panel[key].label or view[key].label
    panel[key].scale = panel[key].scale or (view[key].logarithmic and "log" or "linear")
  end
  panel.legend = panel.legend or { size = LEGEND_TYPE }
  panel.chart = chart
end

return picture
