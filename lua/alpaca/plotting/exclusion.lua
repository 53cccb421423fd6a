--- The recipe of the exclusion plot (manual, section 8).
local Mesh = require("alpaca.support.mesh")
local axes = require("alpaca.plotting.axes")
local check = require("alpaca.support.check")
local colour_bar = require("alpaca.plotting.colour_bar")
local entries = require("alpaca.statistics.entries")
local maps = require("alpaca.statistics.maps")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local results = require("alpaca.statistics.results")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")
local variables = require("alpaca.scan.variables")

local exclusion = {}

local HIGHEST_SIGMA <const>, BANDS <const> = 5, 10
local EXCLUDED <const> = style.colour("0.87")
local BAR_LABELS <const> = {
  chi2 = "Exclusion significance [$\\sigma$]",
  likelihood = "Significance against the SM [$\\sigma$]",
}

local SUMMARY_NOTE <const> = "Summary tables stand in for the full experimental tables."
local REACH_NOTE <const> = "Projections show what is within reach, not what is excluded today."
local UNCHECKED_SHADING_NOTE <const> = "† Part of the shaded region rests on unchecked figures."
local RECOMPUTED_NOTE <const> = "Partly recomputed, not as stored in its file."

local function add_shading(ax, mesh, criterion, tracer)
  if criterion.statistic == "ratio" then
    return axes.add_bands(ax, mesh, tracer, { criterion:threshold() }, { EXCLUDED })
  end
  local levels, colours = {}, {}
  for n = 1, BANDS do
    levels[n], colours[n] = n * HIGHEST_SIGMA / BANDS, style.shade((n - 1) / (BANDS - 1))
  end
  local panel = axes.panel(ax)
  if not panel.shading then
    panel.shading =
      { highest = HIGHEST_SIGMA, colours = colours, label = BAR_LABELS[criterion.statistic] }
    colour_bar.show(ax.figure, panel.shading, true)
  end
  -- The last band has no upper end, so nothing that is excluded stays blank.
  axes.add_bands(
    ax,
    mesh,
    tracer,
    table.move(levels, 1, BANDS - 1, 1, {}),
    table.move(colours, 2, BANDS, 1, {})
  )
end

-- Once around the grid.
local function border_of(mesh)
  local rows, columns, row, column = { 1 }, { 1 }, 1, 1
  for _, step in ipairs({ { 0, 1 }, { 1, 0 }, { 0, -1 }, { -1, 0 } }) do
    for _ = 2, step[1] == 0 and mesh.columns or mesh.rows do
      row, column = row + step[1], column + step[2]
      rows[#rows + 1], columns[#columns + 1] = row, column
    end
  end
  return mesh:place(rows, columns)
end

-- The manual's plot, that of χ², has no such mark.
local function is_unchecked(own, criterion, strength)
  return criterion.statistic ~= "chi2" and maps.rests_on_unchecked(own, criterion, strength)
end

local function label_of(panel, item, criterion, strength)
  local own, marks = results.parts(item), ""
  if parts.projections(own) > 0 then
    marks = parts.projections(own) == #parts.entries(own) and " (projection)"
      or " (with projections)"
  end
  if is_unchecked(own, criterion, strength) then
    marks = marks .. " †"
    axes.add_note(panel, entries.UNCHECKED_NOTE)
  end
  return type(item.tex) == "string" and item.tex .. marks or item.tex
end

local function add_line(ax, mesh, item, line_style, criterion, strength, is_shaded)
  local line = { kind = "line", name = item.name, style = line_style }
  line.label = label_of(axes.panel(ax), item, criterion, strength)
  local threshold = criterion:threshold()
  if strength:min() < threshold then
    local trace = maps.tracer(results.parts(item), criterion, strength)
    line.x, line.y = mesh:place(trace(threshold))
    line.enclosed = {}
    line.enclosed.x, line.enclosed.y = mesh:place(trace(threshold, true))
  else -- All is excluded, and without a line to show it that must not look like nothing.
    line.x, line.y = border_of(mesh)
    line.area = not is_shaded and style.line({ alpha = 0.2 }, line.style).colour or nil
  end
  line.enclosed = line.enclosed or { x = line.x, y = line.y }
  if line.area then
    axes.add(ax, {
      kind = "fill",
      x = line.x,
      y = line.y,
      style = { colour = line.area },
      belongs_to_next = true,
    })
  end
  axes.add(ax, line)
end

-- The sum of the items, unless they are results for different inputs, such as two models.
local function sum_if_any(items)
  local all = results.all_parts(items)
  for _, part in ipairs(all) do
    if not part.evaluation:matches(all[1].evaluation) then
      return {}
    end
  end
  return results.parts(items)
end

-- The label of a Scan's axis, if these coordinates are its values or their inverses.
local function default_label(coordinate, origin)
  local given = native.reshape(coordinate.values, { #coordinate.values * #coordinate.values[1] })
  for _, axis in ipairs(origin and origin.axes or {}) do
    if Mesh.is_axis(given, axis) then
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

local function mesh_of(x, y, chi2, all)
  local shape = all[1] and all[1].evaluation.shape
  for _, part in ipairs(all) do
    check.that(
      tables.equal(part.evaluation.shape, shape),
      chi2,
      "chi2 and global_chi2",
      "results on one grid"
    )
  end
  -- Where nothing is constraining the list is empty, and the grid is that of the coordinates.
  local x_shape, y_shape = select(2, native.values(x, "x")), select(2, native.values(y, "y"))
  local origin = all[1] and all[1].evaluation.provenance
  return Mesh.new(x, y, { shape = shape or { y_shape[1], x_shape[#x_shape] } }, origin), origin
end

local function add_remarks(panel, all, shaded)
  axes.note_hadronic_model(panel, parts.hadronic_model(all, true))
  if parts.projections(all) > 0 then
    axes.add_note(panel, parts.projections(shaded) > 0 and entries.PROJECTIONS_NOTE or REACH_NOTE)
  end
  if parts.recomputed(all) then
    axes.add_note(panel, RECOMPUTED_NOTE)
  end
  if select(2, parts.tier(all)) then
    axes.add_note(panel, SUMMARY_NOTE)
  end
end

---@param ax alpaca.Axes
---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param chi2 any
---@param global any a result, false for none, or nil for the sum of `chi2`
function exclusion.draw(ax, x, y, chi2, global)
  local items, panel = results.items(chi2), axes.panel(ax)
  local whole = (global == nil or global == true) and chi2 or global
  local shaded = whole and results.parts(whole) or {}
  local criterion = results.criterion(#items == 0 and whole or chi2)
  local of_shading = #shaded > 0 and results.criterion(whole) or criterion
  local all = tables.joined(shaded, results.all_parts(items))
  local mesh, origin = mesh_of(x, y, chi2, all)

  local ground = { kind = "fill", layer = "ground", style = { colour = style.WHITE } }
  ground.extent, ground.x, ground.y = axes.extent_of(mesh), border_of(mesh)
  axes.add(ax, ground)
  axes.add_note(panel, criterion:text())
  axes.add_note(panel, of_shading:text())
  if #shaded > 0 then
    local strength = maps.strength(shaded, of_shading)
    add_shading(ax, mesh, of_shading, maps.tracer(shaded, of_shading, strength))
    if is_unchecked(shaded, of_shading, strength) then
      axes.add_note(panel, UNCHECKED_SHADING_NOTE)
    end
  end
  maps.each_strength(tables.map(items, results.parts), criterion, function(n, strength)
    local item = items[n]
    local subject = axes.new_subject(ax, tostring(item.tex or item.name))
    if strength:max() >= criterion:threshold() then
      add_line(ax, mesh, item, axes.style_of(ax, subject, item), criterion, strength, #shaded > 0)
    end
  end)
  add_remarks(panel, all, shaded)
  if #shaded > 0 or not panel.probe then
    local probed = #shaded > 0 and shaded or sum_if_any(items)
    panel.probe = { mesh = mesh, parts = #probed > 0 and probed or nil, criterion = of_shading }
  end
  arrange(panel, mesh, origin)
end

return exclusion
