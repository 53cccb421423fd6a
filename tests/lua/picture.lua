--- Figures as a reader gets them: the pixels and the words of a saved file.
local canvas = require("alpaca.plotting.canvas")
local check = require("alpaca.support.check")
local figures = require("alpaca.plotting.figure")
local t = require("harness")

local picture = {}

local Picture = {}
Picture.__index = Picture

picture.WHITE, picture.BLACK = { 255, 255, 255 }, { 0, 0, 0 }

local PIXELS_PER_POINT <const> = 2

--- A top-philic ALP for masses from 0.01 to 4 GeV and f_a from 1e3 to 1e8 GeV.
function picture.scan(points)
  return alpaca.Scan({
    model = t.top_philic(),
    x = { "ma", alpaca.geomspace(0.01, 4, points) },
    y = { "fa", alpaca.geomspace(1e3, 1e8, points) },
  })
end

--- The warnings that `body` gives.
function picture.warnings(body)
  local warn, found = check.warn, {}
  check.warn = function(format, ...)
    found[#found + 1] = format:format(...)
  end
  local succeeded, problem = pcall(body)
  check.warn = warn
  assert(succeeded, problem)
  return found
end

--- Runs a script as t.run does, without a display.
function picture.run(code)
  return t.run(code, "env -u DISPLAY -u WAYLAND_DISPLAY")
end

local function paeth(left, up, corner)
  local a, b, c = math.abs(up - corner), math.abs(left - corner), math.abs(left + up - 2 * corner)
  return a <= b and a <= c and left or (b <= c and up or corner)
end

local function unfiltered(bytes, width, height, depth)
  local rows, above, length = {}, {}, width * depth
  for r = 1, height do
    local start = (r - 1) * (length + 1) + 1
    local filter, row = bytes:byte(start), { bytes:byte(start + 1, start + length) }
    for n = 1, length do
      local left, up = row[n - depth] or 0, above[n] or 0
      local guess = filter == 4 and paeth(left, up, above[n - depth] or 0)
        or (filter == 3 and (left + up) // 2 or filter == 2 and up or filter == 1 and left or 0)
      row[n] = (row[n] + guess) % 256
    end
    rows[r], above = string.char(table.unpack(row)), row
  end
  return table.concat(rows)
end

local function read_png(path)
  local file, packed, place = t.read(path), {}, 9
  local width, height, _, kind = string.unpack(">I4I4BB", file, 17)
  while place < #file do
    local length, name = string.unpack(">I4c4", file, place)
    packed[#packed + 1] = name == "IDAT" and file:sub(place + 8, place + 7 + length) or nil
    place = place + 12 + length
  end
  -- gzip inflates the stream behind a header of its own, and only then misses its checksum.
  t.write("pixels.gz", "\31\139\8\0\0\0\0\0\0\3" .. table.concat(packed):sub(3) .. "\0\0\0\0")
  local depth = kind == 6 and 4 or 3
  local bytes = unfiltered(t.shell("gzip -dc pixels.gz"), width, height, depth)
  return { bytes = bytes, width = width, height = height, depth = depth }
end

local function read_pdf(path)
  local ppm = t.succeeds(("pdftoppm -r %d %s"):format(72 * PIXELS_PER_POINT, path))
  local width, height, start = ppm:match("^P6%s(%d+) (%d+)%s255%s()")
  return { bytes = ppm:sub(start), width = tonumber(width), height = tonumber(height), depth = 3 }
end

local saved = 0

--- Saves a figure, or that of some axes, as "pdf" or "png".
function picture.of(figure, format)
  if saved == 0 then
    t.needs("pdftoppm")
  end
  local self = setmetatable({ figure = figure.figure or figure, format = format or "pdf" }, Picture)
  saved = saved + 1
  self.path = ("figure-%d.%s"):format(saved, self.format)
  self.figure:save(self.path, { dpi = 72 })
  self.strokes, self.width, self.height, self.boxes = canvas.strokes(figures.sheet(self.figure))
  return self
end

--- The colour at a point of the page, in points from its lower left corner.
function Picture:colour(x, y)
  self.image = self.image or (self.format == "png" and read_png or read_pdf)(self.path)
  local image = self.image
  local column = math.floor(x / self.width * image.width)
  local row = math.floor((1 - y / self.height) * image.height)
  local first = (row * image.width + column) * image.depth + 1
  return { image.bytes:byte(first, first + 2) }
end

--- States what a panel's axes should be: each `{ from, to }`, logarithmic unless `linear` is set.
function Picture:expect(x, y, panel)
  self.x, self.y, self.box = x, y, self.boxes[panel or 1]
  return self
end

local function fraction(axis, value)
  if axis.linear then
    return (value - axis[1]) / (axis[2] - axis[1])
  end
  return math.log(value / axis[1]) / math.log(axis[2] / axis[1])
end

--- Where a point of the data belongs on the page.
function Picture:place(x, y)
  local box = self.box
  return box.left + fraction(self.x, x) * (box.right - box.left),
    box.bottom + fraction(self.y, y) * (box.top - box.bottom)
end

function Picture:at(x, y)
  return self:colour(self:place(x, y))
end

--- The share of a part of the page that has this colour.
function Picture:share(colour, left, bottom, right, top)
  local found, all = 0, 0
  for x = left, right, 1 / PIXELS_PER_POINT do
    for y = bottom, top, 1 / PIXELS_PER_POINT do
      local seen = self:colour(x, y)
      local off = math.max(
        math.abs(seen[1] - colour[1]),
        math.abs(seen[2] - colour[2]),
        math.abs(seen[3] - colour[3])
      )
      found, all = found + (off <= 12 and 1 or 0), all + 1
    end
  end
  return found / all
end

--- Whether the colour shows within three points of a point of the data.
function Picture:shows(colour, x, y)
  x, y = self:place(x, y)
  return self:share(colour, x - 3, y - 3, x + 3, y + 3) > 0
end

--- All text, in the order of drawing and without spaces.
function Picture:text()
  self.letters = self.letters
    or t.succeeds(("pdftotext -raw %s -"):format(self.path)):gsub("%s", "")
  return self.letters
end

--- Each word with its box.
function Picture:words()
  if not self.found then
    self.found = {}
    local listing = t.succeeds(("pdftotext -bbox %s -"):format(self.path))
    for left, top, right, bottom, text in
      listing:gmatch('<word xMin="(.-)" yMin="(.-)" xMax="(.-)" yMax="(.-)">(.-)</word>')
    do
      local word = { text = text, left = tonumber(left), right = tonumber(right) }
      word.bottom, word.top = self.height - tonumber(bottom), self.height - tonumber(top)
      word.x, word.y = (word.left + word.right) / 2, (word.bottom + word.top) / 2
      self.found[#self.found + 1] = word
    end
  end
  return self.found
end

--- The box of a word that stands on the page exactly once.
function Picture:word(text)
  local matches = {}
  for _, word in ipairs(self:words()) do
    matches[#matches + 1] = word.text == text and word or nil
  end
  t.equal(#matches, 1, ("the count of '%s'"):format(text))
  return matches[1]
end

function picture.overlap(a, b)
  return a.left < b.right and b.left < a.right and a.bottom < b.top and b.bottom < a.top
end

return picture
