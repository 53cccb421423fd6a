--- Other people's limits, from two-column text files.
local axes = require("alpaca.plotting.axes")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local overlay = {}

local PER_GEV <const> = { eV = 1e9, keV = 1e6, MeV = 1e3, GeV = 1 }

-- The masses in GeV, in the order of the file.
local function read(path, mass_unit, y_factor)
  local x, y, unit_in_header = native.read_curve(path)
  mass_unit = mass_unit or unit_in_header or "GeV"
  local per_GeV = PER_GEV[check.choice(mass_unit, "mass_unit", tables.keys(PER_GEV))]
  y_factor = check.number(y_factor or 1, "y_factor")
  for n = 1, #x do
    x[n], y[n] = x[n] / per_GeV, y[n] * y_factor
  end
  return x, y
end

-- The stretches between rows of NaN.
local function pieces_of(x, y)
  local pieces, first = {}, 1
  for n = 1, #x + 1 do
    if n > #x or x[n] ~= x[n] or y[n] ~= y[n] then
      if n > first then
        pieces[#pieces + 1] =
          { x = table.move(x, first, n - 1, 1, {}), y = table.move(y, first, n - 1, 1, {}) }
      end
      first = n + 1
    end
  end
  return pieces
end

-- An outline turns back in mass, or begins and ends at its highest coupling, as AxionLimits closes
-- a region above the plot. Anything else is a curve, which does not tell the excluded side.
local function is_outline(piece)
  local x, y, rises, falls, highest = piece.x, piece.y, false, false, piece.y[1]
  for n = 2, #x do
    rises, falls = rises or x[n] > x[n - 1], falls or x[n] < x[n - 1]
    highest = math.max(highest, y[n])
  end
  return (rises and falls) or (#x > 2 and y[1] == highest and y[#y] == highest)
end

local function append(path, x, y)
  table.move(x, 1, #x, #path.x + 1, path.x)
  table.move(y, 1, #y, #path.y + 1, path.y)
end

local BEYOND <const> = { above = math.huge, below = -math.huge }

-- The line, and the polygons to fill.
local function paths_of(pieces, fill)
  local line, area = { x = {}, y = {} }, { x = {}, y = {} }
  for _, piece in ipairs(pieces) do
    local x, y, side = piece.x, piece.y, fill
    if fill == nil or fill == true then
      side = is_outline(piece) and "inside" or (fill and "above")
    end
    append(line, x, y)
    if side == "inside" then
      append(line, { x[1] }, { y[1] })
    end
    append(line, { 0 / 0 }, { 0 / 0 })
    if side then
      append(area, x, y)
      append(area, { x[#x], x[1], 0 / 0 }, { BEYOND[side] or y[#y], BEYOND[side] or y[1], 0 / 0 })
    end
  end
  return line, area
end

---@param ax alpaca.Axes
---@param path string
---@param options table those of Axes:overlay
function overlay.draw(ax, path, options)
  if options.fill ~= nil and type(options.fill) ~= "boolean" then
    check.choice(options.fill, "fill", { "inside", "above", "below" })
  end
  local pieces = pieces_of(read(path, options.mass_unit, options.y_factor))
  local line, area = paths_of(pieces, options.fill)
  local pen =
    style.line(tables.merged({ color = "0.35", lw = 1, ls = "-" }, options, { alpha = 1 }))
  local tint = #area.x > 0 and style.line({ alpha = options.alpha or 0.25 }, pen).colour or nil
  if tint then
    axes.add(
      ax,
      tables.merged(area, { kind = "fill", style = { colour = tint }, belongs_to_next = true })
    )
  elseif options.alpha then
    pen = style.line({ alpha = options.alpha }, pen)
  end
  axes.add(
    ax,
    tables.merged(
      line,
      { kind = "line", style = pen, label = options.label, area = tint, source = path }
    )
  )
  local panel = axes.panel(ax)
  panel.x.scale, panel.y.scale = panel.x.scale or "log", panel.y.scale or "log"
end

return overlay
