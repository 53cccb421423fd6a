--- A band of a map as polygons. Its holes are real, so that what lies beneath shows through them.
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local regions = {}

local NUDGE <const> = 1e-6 -- cells
local NO_AREA <const> = 1e-9 -- cells

local function new_loop(rows, columns, first, last, step)
  local loop = { rows = {}, columns = {}, area = 0, left = 1, holes = {} }
  for n = first, last, step do
    local k = #loop.rows + 1
    loop.rows[k], loop.columns[k] = rows[n], columns[n]
    loop.left = columns[n] < loop.columns[loop.left] and k or loop.left
    if n ~= last then
      loop.area = loop.area + (columns[n] * rows[n + step] - columns[n + step] * rows[n]) / 2
    end
  end
  return loop
end

-- The band is on the left of each loop, so an outline has a positive area and a hole a negative one.
local function add_loops(loops, height, level, reversed)
  local rows, columns
  if type(height) == "function" then
    rows, columns = height(level, true)
  else
    rows, columns = native.contour(height, level, true)
  end
  local first = 1
  for n = 1, #rows + 1 do
    if rows[n] ~= rows[n] or (n > #rows and n > first) then
      loops[#loops + 1] = reversed and new_loop(rows, columns, n - 1, first, -1)
        or new_loop(rows, columns, first, n - 1, 1)
      loops[#loops].serial, first = #loops, n + 1
    end
  end
end

-- Just inside a hole, and so on no outline, although the two may share edges.
local function point_in(hole)
  local rows, columns, best, longest = hole.rows, hole.columns, 1, 0
  for n = 1, #rows - 1 do
    local length = (rows[n + 1] - rows[n]) ^ 2 + (columns[n + 1] - columns[n]) ^ 2
    if length > longest then
      best, longest = n, length
    end
  end
  local up, across = rows[best + 1] - rows[best], columns[best + 1] - columns[best]
  return rows[best] + up / 2 - NUDGE * across, columns[best] + across / 2 + NUDGE * up
end

local function encloses(loop, row, column)
  local rows, columns, inside = loop.rows, loop.columns, false
  for n = 1, columns[loop.left] < column and #rows - 1 or 0 do
    if (rows[n] > row) ~= (rows[n + 1] > row) then
      local slope = (columns[n + 1] - columns[n]) / (rows[n + 1] - rows[n])
      inside = inside ~= (columns[n] + (row - rows[n]) * slope < column)
    end
  end
  return inside
end

-- The smallest of the outlines, which are sorted by size, that goes around a hole.
local function owner_of(hole, outlines)
  local row, column = point_in(hole)
  for _, outline in ipairs(outlines) do
    if outline.area + hole.area > -NUDGE and encloses(outline, row, column) then
      return outline
    end
  end
end

-- PLplot fills one closed path, so the path makes a detour of no width around each hole.
local function splice(outline, hole)
  local rows, columns, row, column =
    outline.rows, outline.columns, hole.rows[hole.left], hole.columns[hole.left]
  local door, least = 1, math.huge
  for n = 1, #rows do
    local distance = (rows[n] - row) ^ 2 + (columns[n] - column) ^ 2
    if distance < least and columns[n] <= column then
      door, least = n, distance
    end
  end
  for path, around in pairs({ [rows] = hole.rows, [columns] = hole.columns }) do
    local count = #around
    table.move(path, door, #path, door + count + 1)
    table.move(around, hole.left, count - 1, door + 1, path)
    table.move(around, 1, hole.left, door + 1 + count - hole.left, path)
  end
  outline.area = outline.area + hole.area
end

local function sorted(loops, wanted, measure)
  local chosen = {}
  for _, loop in ipairs(loops) do
    chosen[#chosen + 1] = wanted * loop.area > NO_AREA and loop or nil
  end
  table.sort(chosen, function(a, b)
    return measure(a) < measure(b) or (measure(a) == measure(b) and a.serial < b.serial)
  end)
  return chosen
end

-- The outlines, each with its holes cut in.
local function pieces_of(loops)
  local outlines = sorted(loops, 1, function(loop)
    return loop.area
  end)
  local holes = sorted(loops, -1, function(loop)
    return loop.columns[loop.left]
  end)
  for _, hole in ipairs(holes) do
    table.insert((owner_of(hole, outlines) or hole).holes, hole)
  end
  return tables.map(outlines, function(outline)
    for _, hole in ipairs(outline.holes) do
      splice(outline, hole)
    end
    return outline.area > NUDGE and outline
  end)
end

--- One line for each piece of what these rings enclose, with its holes cut in.
---@param rings alpaca.Ring[]
---@return alpaca.Ring[]
function regions.pieces(rings)
  return pieces_of(tables.map(rings, function(ring, n)
    local loop = new_loop(ring.rows, ring.columns, 1, #ring.rows, 1)
    loop.serial = n
    return loop
  end))
end

--- Where low ≤ height < high. NaN stands between two polygons.
---@param mesh alpaca.Mesh
---@param height alpaca.Array|function the map, or what `maps.tracer` gives for it
---@param low number
---@param high? number by default there is no upper end
---@return number[] x
---@return number[] y
function regions.between(mesh, height, low, high)
  local loops = {}
  add_loops(loops, height, low, false)
  if high then
    add_loops(loops, height, high, true)
  end
  local rows, columns = {}, {}
  for _, piece in ipairs(pieces_of(loops)) do
    tables.extend(rows, piece.rows)
    tables.extend(columns, piece.columns)
    rows[#rows + 1], columns[#columns + 1] = 0 / 0, 0 / 0
  end
  return mesh:place(rows, columns)
end

return regions
