--- Other people's limits, from files of curves, bins or two edges.
local axes = require("alpaca.plotting.axes")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local overlay = {}

local READING <const> = { "column", "columns", "block", "mass_unit", "limit_unit", "y_factor" }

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

-- Bins become steps, with a row of NaN where they leave a gap.
local function as_steps(curve)
  local steps = { mass = {}, limit = {}, upper = curve.upper and {} }
  local function add(mass, row)
    local n = #steps.mass + 1
    steps.mass[n], steps.limit[n] = mass, curve.limit[row]
    if steps.upper then
      steps.upper[n] = curve.upper[row]
    end
  end
  for _, row in ipairs(tables.order(curve.mass)) do
    if curve.mass[row] > (steps.mass[#steps.mass] or math.huge) * (1 + 1e-6) then
      add(0 / 0, row)
    end
    add(curve.mass[row], row)
    add(curve.mass_high[row], row)
  end
  return steps
end

-- Out along the lower edge and back along the upper, for each stretch in which they enclose
-- anything. DarkCast fills both with one large number where there is no limit.
local function as_outlines(curve)
  local mass, lower, upper = curve.mass, curve.limit, curve.upper
  local function is_open(n)
    return lower[n] and lower[n] < upper[n] and mass[n] == mass[n]
  end
  local function is_tip(n, beside)
    return lower[n] == upper[n]
      and is_open(beside)
      and lower[n] <= 10 * upper[beside]
      and lower[n] >= lower[beside] / 10
  end
  local x, y, first = {}, {}, 1
  local function add(at, value)
    x[#x + 1], y[#y + 1] = at, value
  end
  for n = 1, #mass + 1 do
    if n > #mass or not (is_open(n) or is_tip(n, n - 1) or is_tip(n, n + 1)) then
      for row = first, n - 1 do
        add(mass[row], lower[row])
      end
      for row = n - 1, first, -1 do
        add(mass[row], upper[row])
      end
      add(0 / 0, 0 / 0)
      first = n + 1
    end
  end
  return x, y
end

-- The masses in GeV and the couplings, in the order in which they are drawn, and whether they are
-- steps.
local function read(path, options)
  local keywords = tables.picked(options, READING)
  keywords.y_factor = keywords.y_factor and check.number(keywords.y_factor, "y_factor") or nil
  keywords.mass_unit = keywords.mass_unit or nil
  local curve = native.read_curve(path, keywords)
  local drawn = curve.mass_high and as_steps(curve) or curve
  if not drawn.upper then
    return drawn.mass, drawn.limit, drawn ~= curve
  end
  local x, y = as_outlines(drawn)
  if #pieces_of(x, y) == 0 then
    check.warn("in '%s' the lower edge is nowhere below the upper; 'columns' names each", path)
  end
  return x, y, false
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
  tables.extend(path.x, x)
  tables.extend(path.y, y)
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

-- A figure's first overlay is grey, as a backdrop. The others must differ from it and from each other.
local function pen_for(ax, path, options)
  local chosen, dealt = tables.merged({ lw = 1 }, options, { alpha = 1 }), axes.panel(ax).dealt
  if options.color == nil then
    local subject = axes.new_subject(ax, ("%s: %s"):format(path, options.label))
    dealt.grey = dealt.grey or subject
    if dealt.grey ~= subject then
      return axes.style_of(ax, subject, chosen)
    end
  end
  return style.line(chosen, { colour = style.GREY, dashes = {} })
end

---@param ax alpaca.Axes
---@param path string
---@param options table those of Axes:overlay
function overlay.draw(ax, path, options)
  if options.fill ~= nil and type(options.fill) ~= "boolean" then
    check.choice(options.fill, "fill", { "inside", "above", "below" })
  end
  local x, y, is_steps = read(path, options)
  local fill, axis_per_GeV = options.fill, axes.panel(ax).per_GeV or 1
  for n = 1, #x do
    x[n] = x[n] * axis_per_GeV
  end
  if is_steps and type(fill) ~= "string" then -- a single step would pass for an outline
    fill = fill and "above" or false
  end
  local line, area = paths_of(pieces_of(x, y), fill)
  local pen = pen_for(ax, path, options)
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
