--- What the page of a bounds plot has beyond its picture.
local catalogue = require("alpaca.experimental_data.catalogue")
local edges = require("alpaca.plotting.bounds.edges")
local entries = require("alpaca.statistics.entries")
local groups = require("alpaca.statistics.groups")
local native = require("alpaca.native")
local picture = require("alpaca.plotting.bounds.picture")
local tables = require("alpaca.support.tables")

local page = {}

local function rounded(value)
  return tonumber(("%.5g"):format(value))
end

-- As the `values` of a Mesh's coordinate.
local function nodes_of(axis, rows, columns)
  local values = {}
  for row = 1, rows do
    values[row] = {}
    for column = 1, columns do
      values[row][column] = rounded(axis.at(row, column))
    end
  end
  return values
end

--- The strongest searches at each node, for the read-out.
---@param chart alpaca.Chart
---@return table
function page.probe(chart)
  local plane, view, podiums = chart.plane, chart.view, nil
  local rows, columns = #plane.y.nodes, #plane.x.nodes
  plane:each_map(groups.singles(chart.all.entries), function(n, strength)
    podiums = native.podiums(podiums, strength, n)
  end)
  return {
    rows = rows,
    columns = columns,
    x = nodes_of(view.x, 1, columns),
    y = nodes_of(view.y, rows, view.y.is_bent and columns or 1),
    podiums = podiums and native.to_base64(native.podium_bytes(podiums)),
    searches = tables.map(chart.all.entries, function(entry)
      return {
        name = entries.marked_text(entry) .. (entry.projection and ", a projection" or ""),
        references = table.concat(catalogue.keys_of(entry), ", "),
      }
    end),
  }
end

--- The panel with the regions that others cover, for a reader who hides those in front.
---@param panel alpaca.Panel
---@return alpaca.Panel
function page.with_covered(panel)
  local chart = panel.chart
  local drawn = tables.set(chart.today)
  local covered = tables.map(chart.found, function(bound)
    return not (drawn[bound] or bound.projection) and bound
  end)
  edges.find(chart.plane, covered)
  local behind = { items = {}, shapes = {} }
  picture.add_bounds(behind, covered, chart.view, "legend")
  return tables.merged(panel, {
    items = tables.joined(behind.items, panel.items),
    shapes = tables.joined(behind.shapes, panel.shapes),
  })
end

return page
