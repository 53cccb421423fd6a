--- The methods of axes that show a third quantity, under matplotlib's names.
local Mesh = require("alpaca.support.mesh")
local axes = require("alpaca.plotting.axes")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local colour_map = require("alpaca.plotting.colour_map")
local native = require("alpaca.native")
local numbers = require("alpaca.support.numbers")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

---@class alpaca.Axes
local Axes = axes.methods

--- The lines at which a map crosses the given levels.
---@param x alpaca.Numbers an axis or a mesh
---@param y alpaca.Numbers
---@param z alpaca.Array|table of shape (#y, #x)
---@param levels alpaca.Numbers
---@param options? alpaca.LineOptions
---@return alpaca.Axes self
---@usage ax:contour(scan.x, 1 / scan.y, scan:decay_length(), { 1, 100 }, { color = "gray" })
function Axes:contour(x, y, z, levels, options)
  z = native.values(z, "z")
  local mesh, xs, ys = Mesh.new(x, y, z), {}, {}
  for _, level in ipairs(axes.coordinates(levels)) do
    local line_x, line_y = mesh:place(native.contour(z, check.number(level, "a level")))
    xs, ys = tables.joined(xs, line_x, { 0 / 0 }), tables.joined(ys, line_y, { 0 / 0 })
  end
  local line = axes.next_style(self, options)
  return axes.add(self, {
    kind = "line",
    x = xs,
    y = ys,
    style = line,
    label = options.label,
    extent = axes.extent_of(mesh),
  })
end

--- Fills the bands of a map between ascending levels, behind all lines. The rest of it is not painted.
---@param x alpaca.Numbers an axis or a mesh
---@param y alpaca.Numbers
---@param z alpaca.Array|table of shape (#y, #x)
---@param levels alpaca.Numbers
---@param colors? string[] one for each band
---@param labels? string[] one for each band, for the legend
---@param alpha? number the opacity; by default that of each colour
---@return alpaca.Axes self
---@usage ax:contourf(scan.x, 1 / scan.y, scan:decay_length(), { 1, 100 }, { "gold" }, { alpha = 0.4 })
function Axes:contourf(x, y, z, levels, colors, labels, alpha)
  z, levels = native.values(z, "z"), axes.coordinates(levels)
  check.that(
    #levels >= 2,
    levels,
    "levels",
    "a list of at least two, such as alpaca.linspace(0, 1, 6)"
  )
  for name, list in pairs({ colors = colors, labels = labels }) do
    check.that(#check.list(list, name) == #levels - 1, list, name, "one fewer than the levels")
  end
  local mesh, colours = Mesh.new(x, y, z), {}
  for n = 1, #levels - 1 do
    check.that(levels[n] < levels[n + 1], levels[n + 1], "each level", "above the one before")
    local shade = { colour = style.shade(n / (#levels - 1)) }
    colours[n] = style.line({ color = colors and colors[n], alpha = alpha }, shade).colour
  end
  axes.add_bands(self, mesh, z, levels, colours, labels)
  return self
end

-- The edges of the cells around these centres. A single value stands for a whole row or column.
local function edges_of(centres, logarithmic)
  local count, edges = #centres, {}
  if count == 1 then
    return centres
  end
  for n = 2, count do
    edges[n] = numbers.interpolate(centres[n - 1], centres[n], 0.5, logarithmic)
  end
  edges[1] = numbers.interpolate(centres[1], centres[2], -0.5, logarithmic)
  edges[count + 1] = numbers.interpolate(centres[count], centres[count - 1], -0.5, logarithmic)
  return edges
end

local function transposed(rows)
  return tables.map(rows[1], function(_, j)
    return tables.map(rows, function(row)
      return row[j]
    end)
  end)
end

local function corners_of(centres)
  local values = centres.values
  for _ = 1, 2 do
    values = transposed(tables.map(values, function(row)
      return edges_of(row, centres.logarithmic)
    end))
  end
  local all = native.values(values, "the corners")
  return { values = values, logarithmic = centres.logarithmic, low = all:min(), high = all:max() }
end

-- As in matplotlib, coordinates with one more value than the map are the edges of its cells.
local function mesh_of_corners(x, y, z)
  local x_shape, shape = select(2, native.values(x, "x")), select(2, native.values(z, "z"))
  if #shape == 2 and x_shape[#x_shape] == shape[2] + 1 then
    return Mesh.new(x, y, { shape = { shape[1] + 1, shape[2] + 1 } })
  end
  local mesh = Mesh.new(x, y, z)
  return { x = corners_of(mesh.x), y = corners_of(mesh.y) }
end

-- The cells of a row from the column `first` to `last`, as one polygon.
local function add_run(item, mesh, row, first, last)
  for _, corner in ipairs({ { 0, first }, { 0, last + 1 }, { 1, last + 1 }, { 1, first } }) do
    item.x[#item.x + 1] = Mesh.node(mesh.x, row + corner[1], corner[2])
    item.y[#item.y + 1] = Mesh.node(mesh.y, row + corner[1], corner[2])
  end
  item.x[#item.x + 1], item.y[#item.y + 1] = 0 / 0, 0 / 0
end

--- A map with one coloured cell for each point, and a colour bar. NaN is left blank. An axis is
--- logarithmic if its values are spaced so.
---@param x alpaca.Numbers an axis or a mesh: the centres of the cells, or their edges
---@param y alpaca.Numbers
---@param z alpaca.Array|table of shape (#y, #x)
---@param options? table cmap ("viridis", "coolwarm", "Blues", "Reds", "Greys" or "gray", with "_r" to
---  reverse it, or a list of colours), vmin, vmax, norm ("linear" or "log"), alpha, and the bar's label
---@return alpaca.Axes self
---@usage alpaca.plotting.figure():gca():pcolormesh(scan.x, scan.y, scan:decay_length(), { norm = "log" })
function Axes:pcolormesh(x, y, z, options)
  check.choice(options.shading or "auto", "shading", { "auto", "nearest", "flat" })
  z = native.values(z, "z")
  local mesh, panel = mesh_of_corners(x, y, z), axes.panel(self)
  local values = axes.coordinates(native.reshape(z, { tables.product(z.shape) }))
  local colour_of, columns = colour_map.attach(self, values, options), z.shape[2]
  local is_straight = #mesh.x.values == 1 and #mesh.y.values[1] == 1
  local by_colour, first = {}, 1
  for n, value in ipairs(values) do
    local colour, row, column = colour_of(value), (n - 1) // columns + 1, (n - 1) % columns + 1
    if not (is_straight and column < columns and colour == colour_of(values[n + 1])) then
      if colour and not by_colour[colour] then
        by_colour[colour] = { kind = "fill", layer = "map", tiles = true, x = {}, y = {} }
        by_colour[colour].style, by_colour[colour].extent =
          { colour = colour }, axes.extent_of(mesh)
        axes.add(self, by_colour[colour])
      end
      if colour then
        add_run(by_colour[colour], mesh, row, first, column)
      end
      first = column % columns + 1
    end
  end
  for _, key in ipairs({ "x", "y" }) do
    panel[key].scale = panel[key].scale or (mesh[key].logarithmic and "log" or nil)
  end
  panel.shading.label = axes.checked_label(options.label) or panel.shading.label
  return self
end

-- The colour of each point: one for all, one each, or by a number.
local function colours_of(ax, x, c, options)
  if c ~= nil and options.color ~= nil then
    check.fail("scatter: 'c' and 'color' are both given")
  end
  local names = check.is_plain(c) and type(c[1]) == "string" and check.list(c, "c")
  if c ~= nil and type(c) ~= "string" and not names then
    local _, values = axes.coordinates(x, c)
    check.that(#values == #x, c, "c", "a colour, or one number for each point")
    local colour_of = colour_map.attach(ax, values, options)
    return function(n)
      return colour_of(values[n])
    end
  end
  for _, keyword in ipairs(colour_map.KEYWORDS) do
    if options[keyword] ~= nil then
      check.fail("scatter: '%s' has no effect unless c has numbers", keyword)
    end
  end
  check.that(not names or #names == #x, c, "c", "one colour for each point")
  local color = not names and c or options.color
  local own = axes.next_style(ax, { color = color, alpha = options.alpha }).colour
  return function(n)
    return names and style.colour(names[n], options.alpha) or own
  end
end

--- A marker at each point.
---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param s? alpaca.Numbers the square of each marker's size in points; 36 by default
---@param c? string|string[]|alpaca.Numbers a colour, one for each point, or numbers for a colour bar
---@param options? table marker, color, alpha, label; and for numbers cmap, vmin, vmax and norm, as
---  in pcolormesh
---@return alpaca.Axes self
---@usage ax:scatter({ 0.1, 1 }, { 1e-6, 1e-5 }, { c = "k", marker = "*", label = "Best fits" })
function Axes:scatter(x, y, s, c, options)
  x, y, s = axes.coordinates(x, y, s == nil and 36 or s)
  local marker = check.choice(options.marker or "o", "marker", style.MARKERS)
  local colour_of, items = colours_of(self, x, c, options), {}
  for n = 1, #x do
    check.between(s[n], "s", 0, 1e4)
    local colour, radius, last = colour_of(n), math.sqrt(s[n]) / 2, items[#items]
    if colour and not (last and last.style.colour == colour and last.radius == radius) then
      last = { kind = "marker", marker = marker, radius = radius, x = {}, y = {} }
      last.style, items[#items + 1] = { colour = colour }, last
    end
    if colour then
      last.x[#last.x + 1], last.y[#last.y + 1] = x[n], y[n]
    end
  end
  for n, item in ipairs(items) do
    item.belongs_to_next, item.label = n < #items, n == #items and options.label or nil
    axes.add(self, item)
  end
  return self
end

call.publish_methods(Axes, axes.panel, {
  contour = { required = 4, keywords = style.LINE_KEYWORDS, aliases = style.ALIASES },
  contourf = { required = 4 },
  pcolormesh = {
    required = 3,
    keywords = tables.joined(colour_map.KEYWORDS, { "alpha", "label", "shading" }),
  },
  scatter = {
    required = 2,
    keywords = tables.joined({ "marker", "color", "alpha", "label" }, colour_map.KEYWORDS),
  },
})
