--- The recipe of the exclusion plot (manual, section 8).
local Mesh = require("alpaca.mesh")
local axes = require("alpaca.plotting.axes")
local check = require("alpaca.check")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local results = require("alpaca.statistics.results")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.tables")
local variables = require("alpaca.variables")

local exclusion = {}

local LINE_SIGMA <const> = 2
local HIGHEST_SIGMA <const>, BANDS <const> = 5, 10

local function add_shading(ax, mesh, significance)
  local levels, colours = {}, {}
  for n = 1, BANDS do
    levels[n], colours[n] = n * HIGHEST_SIGMA / BANDS, style.shade((n - 1) / (BANDS - 1))
  end
  axes.panel(ax).shading =
    { levels = levels, colours = colours, label = "Exclusion significance [$\\sigma$]" }
  -- The last band has no upper end, so nothing that is excluded stays blank.
  axes.add_bands(ax, mesh, significance, table.move(levels, 1, BANDS - 1, 1, {}), colours)
end

-- The label of a Scan's axis, if these coordinates are its values or their inverses.
local function default_label(coordinate, origin)
  local given = native.reshape(coordinate.values, { #coordinate.values * #coordinate.values[1] })
  for _, axis in ipairs(origin and origin.axes or {}) do
    if given == axis.values or given == 1 / axis.values then
      return variables.label(axis.name, given ~= axis.values)
    end
  end
end

local function arrange(panel, mesh, origin)
  for key, coordinate in pairs({ x = mesh.x, y = mesh.y }) do
    panel[key].scale = panel[key].scale or (coordinate.logarithmic and "log" or "linear")
    local own = origin and origin.axes and { axes = { origin.axes[key == "x" and 1 or 2] } }
    panel[key].label = panel[key].label
      or default_label(coordinate, own)
      or default_label(coordinate, origin)
  end
  panel.legend = panel.legend or {}
end

---@param ax alpaca.Axes
---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param chi2 any
---@param global any a result, false for none, or nil for the sum of `chi2`
function exclusion.draw(ax, x, y, chi2, global)
  local items = results.items(chi2)
  local shaded = global ~= false and results.parts(global == nil and items or global) or {}
  local all = tables.joined(shaded, results.all_parts(items))
  local shape = all[1] and all[1].evaluation.shape
  for _, part in ipairs(all) do
    check.that(
      table.concat(part.evaluation.shape, " ") == table.concat(shape, " "),
      chi2,
      "chi2 and global_chi2",
      "results on one grid"
    )
  end
  -- Where nothing is constraining the list is empty, and the grid is that of the coordinates.
  local x_shape, y_shape = select(2, native.values(x, "x")), select(2, native.values(y, "y"))
  local mesh = Mesh.new(x, y, { shape = shape or { y_shape[1], x_shape[#x_shape] } })

  local panel = axes.panel(ax)
  axes.add(
    ax,
    {
      kind = "fill",
      x = {},
      y = {},
      style = { colour = style.WHITE },
      extent = axes.extent_of(mesh),
    }
  )
  if #shaded > 0 then
    add_shading(ax, mesh, parts.significance(shaded))
  end
  parts.each_significance(tables.map(items, results.parts), function(n, significance)
    if significance:max() >= LINE_SIGMA then
      local line_x, line_y = mesh:place(native.contour(significance, LINE_SIGMA))
      axes.add(
        ax,
        {
          kind = "line",
          x = line_x,
          y = line_y,
          label = items[n].tex,
          name = items[n].name,
          style = axes.next_style(ax, items[n], true),
        }
      )
    end
  end)
  panel.summarised = panel.summarised or select(2, parts.tier(all))
  panel.probe = #shaded > 0 and { mesh = mesh, parts = shaded } or { mesh = mesh }
  arrange(panel, mesh, all[1] and all[1].evaluation.origin)
end

return exclusion
