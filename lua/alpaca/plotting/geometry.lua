--- Paths on the page, as flat lists { x1, y1, x2, y2, ... } in points.
local tables = require("alpaca.support.tables")

local geometry = {}

---@class alpaca.Box
---@field left number
---@field bottom number
---@field right number
---@field top number

local STRAIGHT <const> = 0.04 -- points: a smaller bend cannot be seen

---@param box alpaca.Box
---@return number[]
function geometry.rectangle(box)
  return { box.left, box.bottom, box.right, box.bottom, box.right, box.top, box.left, box.top }
end

---@param polygon number[]
---@return number
function geometry.area(polygon)
  local twice = 0
  for n = 1, #polygon, 2 do
    local after = (n + 1) % #polygon + 1
    twice = twice + polygon[n] * polygon[after + 1] - polygon[after] * polygon[n + 1]
  end
  return math.abs(twice) / 2
end

local function sides_of(box)
  -- Which coordinate, its bound, and the sign of the inside.
  return { { 0, box.left, 1 }, { 0, box.right, -1 }, { 1, box.bottom, 1 }, { 1, box.top, -1 } }
end

local function is_within(path, side)
  local bound, sign = side[2], side[3]
  for n = 1 + side[1], #path, 2 do
    local is_inside = sign * (path[n] - bound) >= 0
    if not is_inside then
      return false
    end
  end
  return #path > 0
end

-- The parts of a path on the inner side of one bound. A polygon stays in one piece.
local function cut(path, side, is_polygon)
  local pieces, piece, count = {}, {}, #path
  local function depth(n)
    return side[3] * (path[n + side[1]] - side[2])
  end
  for n = 1, count, 2 do
    local before = n > 1 and n - 2 or (is_polygon and count - 1)
    if before and (depth(before) >= 0) ~= (depth(n) >= 0) then
      local t = depth(before) / (depth(before) - depth(n))
      piece[#piece + 1] = path[before] + t * (path[n] - path[before])
      piece[#piece + 1] = path[before + 1] + t * (path[n + 1] - path[before + 1])
      if depth(n) < 0 and not is_polygon then
        pieces[#pieces + 1], piece = piece, {}
      end
    end
    if depth(n) >= 0 then
      piece[#piece + 1] = path[n]
      piece[#piece + 1] = path[n + 1]
    end
  end
  pieces[#pieces + 1] = #piece > 0 and piece or nil
  return pieces
end

--- What lies inside the box.
---@param path number[]
---@param box alpaca.Box
---@param is_polygon? boolean
---@return number[][]
function geometry.clip(path, box, is_polygon)
  local pieces, slack = { path }, 1e-6 -- a line along the frame is inside
  for _, side in
    ipairs(sides_of({
      left = box.left - slack,
      right = box.right + slack,
      bottom = box.bottom - slack,
      top = box.top + slack,
    }))
  do
    local kept = {}
    for _, piece in ipairs(pieces) do
      tables.extend(kept, is_within(piece, side) and { piece } or cut(piece, side, is_polygon))
    end
    pieces = kept
  end
  return pieces
end

--- The parts inside a polygon of lines that rise at 45°.
---@param polygon number[]
---@param spacing number along x
---@return number[][]
function geometry.hatching(polygon, spacing)
  local cuts, lines = {}, {} -- cuts[k] has the heights at which x − y = k · spacing
  for n = 1, #polygon, 2 do
    local after = (n + 1) % #polygon + 1
    local y, dy = polygon[n + 1], polygon[after + 1] - polygon[n + 1]
    local from, to = (polygon[n] - y) / spacing, (polygon[after] - polygon[after + 1]) / spacing
    for k = math.floor(math.min(from, to)) + 1, math.floor(math.max(from, to)) do
      cuts[k] = cuts[k] or {}
      table.insert(cuts[k], y + dy * (k - from) / (to - from))
    end
  end
  for _, k in ipairs(tables.keys(cuts)) do
    local ys = cuts[k]
    table.sort(ys)
    for n = 1, #ys, 2 do
      lines[#lines + 1] = { ys[n] + k * spacing, ys[n], ys[n + 1] + k * spacing, ys[n + 1] }
    end
  end
  return lines
end

local function farthest(path, first, last)
  local x, y, dx, dy =
    path[first], path[first + 1], path[last] - path[first], path[last + 1] - path[first + 1]
  local length2, found, largest = dx * dx + dy * dy, nil, STRAIGHT ^ 2
  for n = first + 2, last - 2, 2 do
    local px, py = path[n] - x, path[n + 1] - y
    local t = length2 > 0 and math.min(math.max((px * dx + py * dy) / length2, 0), 1) or 0
    local distance2 = (px - t * dx) ^ 2 + (py - t * dy) ^ 2
    if distance2 > largest then
      found, largest = n, distance2
    end
  end
  return found
end

--- Without the points that make no visible difference (Douglas and Peucker).
---@param path number[]
---@return number[]
function geometry.simplified(path)
  local kept, first, ends = { path[1], path[2] }, 1, {}
  for last = #path - 1, 3, -256 do -- in stretches, which bounds the work
    ends[#ends + 1] = last
  end
  while #ends > 0 do
    local corner = farthest(path, first, ends[#ends])
    if corner then
      ends[#ends + 1] = corner
    else
      first = table.remove(ends)
      kept[#kept + 1] = path[first]
      kept[#kept + 1] = path[first + 1]
    end
  end
  return kept
end

--- The dashes of a line.
---@param path number[]
---@param line alpaca.LineStyle
---@return number[][]
function geometry.dashed(path, line)
  if #line.dashes == 0 then
    return { path }
  end
  local unit = math.max(line.width, 0.8)
  local function length_of(phase) -- PLplot's round caps lengthen each dash by the line's width
    return math.max(line.dashes[phase] * unit + (phase % 2 == 1 and -line.width or line.width), 0.1)
  end
  local dashes, dash, phase, left = {}, { path[1], path[2] }, 1, length_of(1)
  for n = 3, #path, 2 do
    local x, y, dx, dy = path[n - 2], path[n - 1], path[n] - path[n - 2], path[n + 1] - path[n - 1]
    local length, gone = math.sqrt(dx * dx + dy * dy), 0
    while gone + left < length do
      gone = gone + left
      local px, py = x + dx * gone / length, y + dy * gone / length
      table.move({ px, py }, 1, 2, #dash + 1, dash)
      dashes[#dashes + 1], dash = phase % 2 == 1 and dash or nil, { px, py }
      phase = phase % #line.dashes + 1
      left = length_of(phase)
    end
    left = left - (length - gone)
    table.move(path, n, n + 1, #dash + 1, dash)
  end
  dashes[#dashes + 1] = phase % 2 == 1 and dash or nil
  return dashes
end

--- The outline of a marker: "o", ".", "s", "D", "^" or "*".
---@param marker string
---@param x number
---@param y number
---@param radius number
---@return number[]
function geometry.marker(marker, x, y, radius)
  local corners = ({ s = 4, D = 4, ["^"] = 3, ["*"] = 10 })[marker] or 20
  local outline = {}
  for n = 0, corners - 1 do
    local angle = 2 * math.pi * (n + (marker == "s" and 0.5 or 0)) / corners
    local reach = radius
      * (marker == "*" and (n % 2 == 0 and 1.8 or 0.7) or ({ o = 1, ["."] = 0.4 })[marker] or 1.3)
    table.move(
      { x + reach * math.sin(angle), y + reach * math.cos(angle) },
      1,
      2,
      2 * n + 1,
      outline
    )
  end
  return outline
end

return geometry
