--- Collects the strokes of a page, and sets labels with the font's real widths.
local geometry = require("alpaca.plotting.geometry")
local label = require("alpaca.plotting.label")
local style = require("alpaca.plotting.style")

---@class alpaca.Pen
---@field strokes table[] each `{ path, colour, width }`, without a width if filled, or a run of text
local Pen = {}
Pen.__index = Pen

local SCRIPT <const>, RAISE <const>, DROP <const> = 0.72, 0.4, 0.2 -- of the type size
local SLANT <const> = 0.07 -- the overhang of an italic letter
local SHIFT_TO <const> = { baseline = 0, bottom = 0.25, center = -0.27, top = -0.78 }
local SHARE_LEFT <const> = { left = 0, center = 0.5, right = 1 }

---@param measure fun(text: string, size: number, italic: boolean?, bold: boolean?): number
---@return alpaca.Pen
function Pen.new(measure)
  return setmetatable({ strokes = {}, measure = measure, widths = {} }, Pen)
end

function Pen:width_of(piece, size)
  local key = ("%s %s %s %s"):format(size, piece.italic, piece.bold, piece.text)
  self.widths[key] = self.widths[key] or self.measure(piece.text, size, piece.italic, piece.bold)
  return self.widths[key]
end

local function is_tall(pieces)
  return #pieces ~= 1
    or not pieces[1].text
    or not (
      pieces[1].text:find("^[acegmnopqrsuvwxyz]$")
      or pieces[1].text:find("^\xCE") and pieces[1].italic
    )
end

-- Appends the runs and bars of some pieces, from (x, y) on, and gives the x at which they end.
function Pen:set(pieces, size, x, y, marks)
  for n, piece in ipairs(pieces) do
    local before = pieces[n - 1]
    local overhang = before and before.italic and SLANT * size or 0
    if piece.text then
      x = x + (piece.italic and 0 or overhang / 2)
      marks[#marks + 1] =
        { text = piece.text, italic = piece.italic, bold = piece.bold, size = size, x = x, y = y }
      x = x + self:width_of(piece, size)
    elseif piece.space then
      x = x + piece.space * size
    elseif piece.over then
      local start, slant = x, piece.over[1] and piece.over[1].italic and 2 * SLANT * size or 0
      x = self:set(piece.over, size, x, y, marks)
      marks[#marks + 1] = {
        x = start + slant,
        to = x + slant / 2,
        y = y + size * (is_tall(piece.over) and 0.8 or 0.58),
        size = size,
      }
    else
      local small = math.max(SCRIPT * size, 1)
      x = math.max(
        self:set(piece.sup or {}, small, x + overhang + 0.02 * size, y + RAISE * size, marks),
        self:set(piece.sub or {}, small, x, y - DROP * size * (piece.sup and 1.2 or 1), marks)
      ) + 0.05 * size
    end
  end
  return x
end

---@param text string
---@param size number
---@return number
function Pen:width(text, size)
  return self:set(label.parse(text), size, 0, 0, {})
end

---@param text string
---@param x number
---@param y number
---@param options { size: number, ha: string?, va: string?, rotation: number?, colour: alpaca.Colour?, room: number? }
function Pen:text(text, x, y, options)
  local size, marks, colour = options.size, {}, options.colour or style.BLACK
  if options.room then -- a label that is too long is set smaller
    size = math.max(size * math.min(options.room / math.max(self:width(text, size), 1), 1), 2)
  end
  local width =
    self:set(label.parse(text), size, 0, SHIFT_TO[options.va or "baseline"] * size, marks)
  local rotation = options.rotation or 0
  local cos, sin = math.cos(math.rad(rotation)), math.sin(math.rad(rotation))
  local function placed(along, above)
    along = along - SHARE_LEFT[options.ha or "left"] * width
    return x + along * cos - above * sin, y + along * sin + above * cos
  end
  for _, mark in ipairs(marks) do
    local start_x, start_y = placed(mark.x, mark.y)
    if mark.text then
      mark.x, mark.y, mark.rotation, mark.colour = start_x, start_y, rotation, colour
    else
      mark = {
        path = { start_x, start_y, placed(mark.to, mark.y) },
        colour = colour,
        width = 0.045 * mark.size,
      }
    end
    self.strokes[#self.strokes + 1] = mark
  end
end

---@param path number[]
---@param line alpaca.LineStyle
function Pen:line(path, line)
  for _, dash in ipairs(geometry.dashed(path, line)) do
    self.strokes[#self.strokes + 1] = { path = dash, colour = line.colour, width = line.width }
  end
end

---@param path number[]
---@param colour alpaca.Colour
function Pen:fill(path, colour)
  self.strokes[#self.strokes + 1] = { path = path, colour = colour }
end

---@param box alpaca.Box
---@param colour alpaca.Colour
---@param width number
function Pen:outline(box, colour, width)
  local line, half = { colour = colour, width = width, dashes = {} }, width / 2
  for _, side in ipairs({ box.bottom, box.top }) do
    self:line({ box.left - half, side, box.right + half, side }, line)
  end
  for _, side in ipairs({ box.left, box.right }) do
    self:line({ side, box.bottom, side, box.top }, line)
  end
end

return Pen
