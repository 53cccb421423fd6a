--- A map as filled outlines.
local native = require("alpaca.native")

local regions = {}

local function each_loop(rows, columns, visit)
  local first = 1
  for n = 1, #rows + 1 do
    if rows[n] ~= rows[n] or (n > #rows and n > first) then
      local area = 0
      for k = first, n - 2 do
        area = area + columns[k] * rows[k + 1] - columns[k + 1] * rows[k]
      end
      visit(table.move(rows, first, n - 1, 1, {}), table.move(columns, first, n - 1, 1, {}), area)
      first = n + 1
    end
  end
end

--- Polygons to be painted in order. Contours never cross, so if the larger are painted first, and
--- a hole in the colour of the band below, no polygon needs holes of its own.
---@param mesh alpaca.Mesh
---@param height alpaca.Array
---@param levels number[] ascending
---@param colours alpaca.Colour[] of the bands: below the first level, and above each
---@return { x: number[], y: number[], colour: alpaca.Colour }[]
function regions.of(mesh, height, levels, colours)
  local polygons = {}
  for n, level in ipairs(levels) do
    local rows, columns = native.contour(height, level, true)
    each_loop(rows, columns, function(loop_rows, loop_columns, area)
      local x, y = mesh:place(loop_rows, loop_columns)
      local is_hole = area < 0
      polygons[#polygons + 1] = {
        x = x,
        y = y,
        colour = colours[is_hole and n or n + 1],
        size = math.floor(math.abs(area) * 1e6 + 0.5),
        depth = is_hole and 2 * #levels - n + 1 or n,
        serial = #polygons,
      }
    end)
  end
  table.sort(polygons, function(a, b)
    if a.size ~= b.size then
      return a.size > b.size
    end
    return a.depth < b.depth or (a.depth == b.depth and a.serial < b.serial)
  end)
  return polygons
end

return regions
