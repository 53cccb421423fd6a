--- Collects the strokes of a page, and sets labels with the font's real widths.
local geometry = require("alpaca.plotting.geometry")
local label = require("alpaca.plotting.label")
local style = require("alpaca.plotting.style")

---@class alpaca.Pen
---@field strokes table[] each `{ path, colour, width }`, without a width if filled, or a letter
local Pen = {}
Pen.__index = Pen

local SCRIPT <const>, RAISE <const>, DROP <const> = 0.72, 0.4, 0.2 -- of the type size
local SLANT <const> = 0.07 -- the overhang of an italic letter
local SHIFT_TO <const> = { baseline = 0, bottom = 0.25, center = -0.27, top = -0.78 }
local SHARE_LEFT <const> = { left = 0, center = 0.5, right = 1 }

local LONGEST_LETTER <const> = 32 -- bytes, with its accents

---@param measure fun(text: string, italic: boolean?, bold: boolean?): number the width in em
---@return alpaca.Pen
function Pen.new(measure)
  return setmetatable({ strokes = {}, measure = measure, widths = {} }, Pen)
end

---@private
function Pen:em_width(text, font)
  local key = (font.italic and "i" or "-") .. (font.bold and "b" or "-") .. text
  self.widths[key] = self.widths[key] or self.measure(text, font.italic, font.bold)
  return self.widths[key]
end

local function letters_of(text)
  local letters = {}
  for _, code in utf8.codes(text) do
    local is_accent = (code >= 0x300 and code <= 0x36F) or (code >= 0x20D0 and code <= 0x20FF)
    if is_accent and letters[1] and #letters[#letters] < LONGEST_LETTER then
      letters[#letters] = letters[#letters] .. utf8.char(code)
    else
      letters[#letters + 1] = utf8.char(code)
    end
  end
  return letters
end

local SHORT_LETTERS <const> = "acegmnopqrsuvwxyzαγϵεηικμνπρστυφχω"

local function is_tall(pieces)
  local text = #pieces == 1 and pieces[1].text
  return not (text and utf8.len(text) == 1 and SHORT_LETTERS:find(text, 1, true))
end

local function shift(marks, by, onto)
  for _, mark in ipairs(marks) do
    mark.x, onto[#onto + 1] = mark.x and mark.x + by, mark
    for n = 1, #(mark.rule or {}), 2 do
      mark.rule[n] = mark.rule[n] + by
    end
  end
end

-- Each of these appends the runs and rules of a piece from (x, y) on, and gives the x of its end.

---@private
function Pen:set_text(piece, size, x, y, marks)
  if piece.text == label.ASTERISK then -- the text asterisk, brought down to the height of a sign
    piece, y, size = { text = "*" }, y - 0.3 * size, 1.15 * size
  elseif piece.italic and piece.text:find("^[fj]") then -- these reach back under what stands before
    x = x + SLANT * size
  end
  -- Letter by letter, since the driver would round each one's width to a whole point.
  local letters = letters_of(piece.text)
  for n, letter in ipairs(letters) do
    marks[#marks + 1] =
      { text = letter, italic = piece.italic, bold = piece.bold, size = size, x = x, y = y }
    local after = letters[n + 1] or ""
    x = x + size * (self:em_width(letter .. after, piece) - self:em_width(after, piece))
  end
  return x
end

---@private
function Pen:set_bar(piece, size, x, y, marks)
  local slant = piece.over[1] and piece.over[1].italic and 2 * SLANT * size or 0
  local height = y + size * ((piece.root or is_tall(piece.over)) and 0.8 or 0.58)
  local rule = { x + slant, height }
  if piece.root then
    rule = { x + 0.05 * size, y + 0.3 * size, x + 0.15 * size, y + 0.36 * size }
    table.move({ x + 0.3 * size, y - 0.12 * size, x + 0.55 * size, height }, 1, 4, 5, rule)
    x = x + 0.58 * size
  end
  x = self:set(piece.over, size, x, y, marks)
  marks[#marks + 1] =
    { rule = table.move({ x + slant / 2, height }, 1, 2, #rule + 1, rule), size = size }
  return x
end

---@private
function Pen:set_fraction(piece, size, x, y, marks)
  local small, above, below = math.max(SCRIPT * size, 1), {}, {}
  local upper = self:set(piece.numerator, small, 0, y + 0.52 * size, above)
  local lower = self:set(piece.denominator, small, 0, y - 0.36 * size, below)
  local width, axis = math.max(upper, lower) + 0.3 * size, y + 0.25 * size
  shift(above, x + (width - upper) / 2, marks)
  shift(below, x + (width - lower) / 2, marks)
  marks[#marks + 1] = { rule = { x + 0.1 * size, axis, x + width - 0.1 * size, axis }, size = size }
  return x + width
end

---@private
function Pen:set(pieces, size, x, y, marks)
  for n, piece in ipairs(pieces) do
    local overhang = n > 1 and pieces[n - 1].italic and SLANT * size or 0
    if piece.text then
      x = self:set_text(piece, size, x + (piece.italic and 0 or overhang / 2), y, marks)
    elseif piece.space then
      x = x + piece.space * size
    elseif piece.over then
      x = self:set_bar(piece, size, x, y, marks)
    elseif piece.numerator then
      x = self:set_fraction(piece, size, x, y, marks)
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
    if mark.text then
      mark.rotation, mark.colour, mark.x, mark.y = rotation, colour, placed(mark.x, mark.y)
    else
      for n = 1, #mark.rule, 2 do
        mark.rule[n], mark.rule[n + 1] = placed(mark.rule[n], mark.rule[n + 1])
      end
      mark = { path = mark.rule, colour = colour, width = 0.045 * mark.size }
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
