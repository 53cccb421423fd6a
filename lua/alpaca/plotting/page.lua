--- A figure as one HTML page that needs no network. Everything that the user wrote reaches the page
--- as JSON data, which page.js only ever sets as text.
local Scale = require("alpaca.plotting.scale")
local colour_bar = require("alpaca.plotting.colour_bar")
local entries = require("alpaca.statistics.entries")
local geometry = require("alpaca.plotting.geometry")
local label = require("alpaca.plotting.label")
local legend = require("alpaca.plotting.legend")
local maps = require("alpaca.statistics.maps")
local native = require("alpaca.native")
local painting = require("alpaca.plotting.painting")
local parts = require("alpaca.statistics.parts")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")

local page = {}

local UNITS <const> = 10000 -- across the axes, in the paths: fine enough to zoom in
local AXES <const> = { left = 0, bottom = 0, right = UNITS, top = UNITS }

local function css(colour)
  return ("rgba(%.0f,%.0f,%.0f,%.2f)"):format(
    255 * colour[1],
    255 * colour[2],
    255 * colour[3],
    colour[4]
  )
end

local function pieces(text)
  return text and label.parse(text)
end

local function svg_path(item, x, y)
  local commands = {}
  for _, path in ipairs(painting.paths(item, x, y, AXES)) do
    commands[#commands + 1] = "M"
      .. table.concat(
        tables.map(path, function(coordinate, n)
          return ("%.1f"):format(n % 2 == 1 and coordinate or UNITS - coordinate)
        end),
        " "
      )
  end
  return table.concat(commands)
end

local function doubles(list)
  return native.to_base64(native.pack(list))
end

local function describe_item(item, x, y, key, text)
  local described = {
    kind = item.kind,
    key = key,
    colour = css(item.style.colour),
    area = item.area and css(item.area),
    marker = item.marker and geometry.marker(item.marker, 0, 0, 4 / 3 * (item.radius or 3)),
    tiles = item.tiles,
    table = item.tabulated
        and { x = doubles(item.x), y = doubles(item.y), quantity = pieces(item.quantity) }
      or nil,
    width = item.style.width,
    dashes = item.style.dashes,
    label = pieces(text or item.label),
    outOfView = legend.is_out_of_view(item),
    text = pieces(item.text),
    size = item.size,
    rotation = item.rotation,
    ha = item.ha,
    va = item.va,
    name = item.name and utf8.len(tostring(item.name)) and tostring(item.name) or nil,
  }
  if item.kind == "line" or item.kind == "fill" then
    described.path = svg_path(item, x, y)
  else
    described.points = tables.joined(table.unpack(Scale.paths(item, x, y)))
  end
  return described
end

local function packed(format, map)
  local rows = {}
  for i = 1, #map do
    rows[i] = table.concat(tables.map(map[i]:totable(), function(value)
      return string.pack(format, math.min(value, 1e38))
    end))
  end
  return native.to_base64(table.concat(rows))
end

local PROBE_WORDING <const> = {
  chi2 = { quantity = "significance", unit = " σ", leader = "largest χ²" },
  ratio = { quantity = "signal / limit", unit = "", leader = "strongest" },
  likelihood = { quantity = "significance against the SM", unit = " σ", leader = "largest q" },
}

-- The leading measurement is known if all were evaluated together.
local function describe_probe(probe)
  local described = {
    rows = probe.mesh.rows,
    columns = probe.mesh.columns,
    x = probe.mesh.x.values,
    y = probe.mesh.y.values,
  }
  described.wording = PROBE_WORDING[probe.criterion.statistic]
  described.strength = probe.parts and packed("<f", maps.strength(probe.parts, probe.criterion))
  if probe.parts and #probe.parts == 1 then
    local each = results.bundles(probe.parts, true)
    described.leader = packed("<I2", maps.rank(probe.parts, native.leaders, each, probe.criterion))
    described.measurements = tables.map(parts.entries(probe.parts), function(entry)
      return entries.text(entry)
        .. (entry.projection and ", a projection" or "")
        .. (entry.validation == "unchecked" and " † unchecked" or "")
    end)
  end
  return described
end

local function labelled(ticks)
  return tables.map(ticks, function(tick)
    return tick.label and { fraction = tick.fraction, label = pieces(tick.label) }
  end)
end

local function describe_axis(axis, scale)
  return {
    label = pieces(axis.label),
    labelSize = axis.label_size,
    tickSize = axis.tick_size,
    unnumbered = axis.unnumbered,
    fixed = scale.fixed and labelled(scale:ticks(0)),
    sign = scale.sign,
    logarithmic = scale.logarithmic,
    start = scale.start,
    length = scale.length,
  }
end

local function probe_of(panel)
  if panel.chart then
    local probe = require("alpaca.plotting.bounds.page").probe(panel.chart)
    probe.wording = PROBE_WORDING[panel.chart.plane.criterion.statistic]
    return probe
  end
  return panel.probe and describe_probe(panel.probe)
end

-- `size` is that of the axes on paper, for which the names of regions were placed.
local function describe_panel(panel, size)
  panel = panel.chart and require("alpaca.plotting.bounds.page").with_covered(panel) or panel
  local texts = {}
  for _, shape in ipairs(panel.shapes or {}) do
    texts[shape.item] = not shape.is_optional and shape.text or nil
  end
  local x, y, keys = Scale.new(panel.x, panel.items, "x"), Scale.new(panel.y, panel.items, "y"), {}
  for n = #panel.items, 1, -1 do
    keys[panel.items[n]] = panel.items[n].belongs_to_next and keys[panel.items[n + 1]] or n
  end
  legend.look(panel, x, y)
  local shading = panel.shading and not panel.shading.hidden and panel.shading
  return {
    title = pieces(panel.title),
    titleSize = panel.title_size,
    x = describe_axis(panel.x, x),
    y = describe_axis(panel.y, y),
    legend = panel.legend ~= nil,
    removed = panel.removed,
    facecolor = panel.facecolor and css(panel.facecolor),
    hatched = painting.is_hatched(panel, x, y),
    items = tables.map(painting.order(panel), function(item)
      return describe_item(item, x, y, keys[item.part_of or item], texts[item])
    end),
    shading = shading and {
      label = pieces(shading.label),
      colours = tables.map(shading.colours, css),
      ticks = labelled(colour_bar.ticks(shading)),
    } or nil,
    probe = probe_of(panel),
    size = panel.chart and size,
    note = panel.notes and table.concat(panel.notes, "\n"),
  }
end

---@param sheet alpaca.Sheet
---@return string html
function page.render(sheet)
  local size
  for _, panel in ipairs(sheet.panels) do
    size = size or (panel.chart and { require("alpaca.plotting.canvas").lay_out(sheet) })
  end
  local figure = {
    title = pieces(sheet.title),
    titleSize = sheet.title_size,
    columns = sheet.columns,
    panels = tables.map(sheet.panels, function(panel)
      return describe_panel(panel, size)
    end),
  }
  local folder = native.lua_folder .. "/alpaca/plotting/"
  local insertions = {
    DATA = native
      .json_encode(figure)
      :gsub("[<>&]", { ["<"] = "\\u003c", [">"] = "\\u003e", ["&"] = "\\u0026" }),
    SCRIPT = native.read_text(folder .. "page.js"),
    VERSION = native.version,
  }
  return (native.read_text(folder .. "page.html"):gsub("@(%u+)@", insertions))
end

return page
