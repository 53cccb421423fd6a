--- The generated tables of doc/validation.md. Each stands between `<!-- table NAME -->` and
--- `<!-- end -->`; the rest of the page is written by hand.
local catalogue = require("alpaca.experimental_data.catalogue")
local tables = require("alpaca.support.tables")

local page = {}

local BAD = 1.3 -- a ratio beyond this factor is bold
local MOVED = 1.05 -- beyond this factor, our figure is not the one of a quoted ratio
local NOISE = 3e-4 -- what a compiler or a root finder may change, relatively
local STANDINGS = { "independent", "calibrated", "input" }
local HEADINGS = {
  independent = "*Independent*",
  calibrated = "*Calibrated: agreement proves nothing*",
  input = "*Input: tests only the implementation*",
}

local function line(cells)
  return "| " .. table.concat(cells, " | ") .. " |"
end

local function markdown(header, rows)
  local lines = { line(header), ("|---"):rep(#header) .. "|" }
  return table.concat(tables.joined(lines, tables.map(rows, line)), "\n") .. "\n"
end

local function three_digits(value)
  local plain = math.abs(value) >= 0.01 and math.abs(value) < 99.9
  return ((plain and "%#.3g" or "%.2e"):format(value):gsub("e%+?(%-?)0?", "e%1"))
end

local function beyond(ratio, factor)
  return not (ratio <= factor and ratio >= 1 / factor)
end

local function bold_if_bad(text)
  return beyond(tonumber(text), BAD) and "**" .. text .. "**" or text
end

local function cells(row, value)
  local source = row.source .. (row.from_memory and " †" or "")
  if row.quoted_ratio then
    local moved = beyond(value / tonumber(row.ours_then), MOVED) and " ‡" or ""
    local ratio = bold_if_bad(row.quoted_ratio) .. moved
    return { row.what, three_digits(value), row.ours_then, ratio, source }
  end
  local ratio = value / tonumber((row.published:gsub("%b()", "")))
  return {
    row.what,
    three_digits(value),
    row.published,
    bold_if_bad(("%.2f"):format(ratio)),
    source,
  }
end

local function comparison(rows, factor)
  local body = {}
  for _, standing in ipairs(STANDINGS) do
    local heading = { HEADINGS[standing], "", "", "", "" }
    for _, row in ipairs(rows) do
      if row.standing == standing then
        body[#body + 1], heading = heading, nil
        body[#body + 1] = cells(row, factor * row.value)
      end
    end
  end
  return markdown(
    rows[1].quoted_ratio and { "What", "Ours", "Ours then", "Quoted ratio", "Source" }
      or { "What", "Ours", "Published", "Ratio", "Source" },
    body
  )
end

local function entries_in_use()
  return tables.map(catalogue.entries(), function(entry)
    return not (entry.retired or entry.superseded) and entry
  end)
end

local function census()
  local marks, rows, row_of = { "checked", "calibrated", "unchecked", "no mark" }, {}, {}
  local column = {}
  for n, mark in ipairs(marks) do
    column[mark] = n + 1
  end
  for _, entry in ipairs(entries_in_use()) do
    if not row_of[entry.family] then
      row_of[entry.family] = { "`" .. entry.family .. "`", 0, 0, 0, 0 }
      rows[#rows + 1] = row_of[entry.family]
    end
    local row, n = row_of[entry.family], column[entry.validation or "no mark"]
    row[n] = row[n] + 1
  end
  return markdown(tables.joined({ "Family" }, marks), rows)
end

local function unchecked()
  local rows = tables.map(entries_in_use(), function(entry)
    return entry.validation == "unchecked"
      and {
        "`" .. entry.family .. "`",
        "`" .. catalogue.text_of(entry) .. "`",
        entry.experiment,
        ((entry.note or ""):gsub("[|*<]", "\\%0")),
      }
  end)
  return markdown({ "Family", "Observable", "Experiment", "Note" }, rows)
end

--- The rows of published.json, by table, each with our figure as its `value`.
---@param folder string the one that holds this file
---@return table<string, table[]>
function page.compute(folder)
  alpaca.experimental_data.tables("summary") -- the page must not depend on what is installed
  local ours, results = dofile(folder .. "/ours.lua"), {}
  for name, groups in pairs(alpaca.json.load(folder .. "/published.json").tables) do
    results[name] = {}
    for _, group in ipairs(groups) do
      for _, own in ipairs(group.rows) do
        local row = tables.merged(group, own)
        assert(HEADINGS[row.standing] and ours[row.call], "unknown standing or call: " .. row.what)
        row.value = ours[row.call](table.unpack(row.args))
        table.insert(results[name], row)
      end
    end
  end
  return results
end

--- The page with its tables renewed.
---@param text string
---@param results table<string, table[]> from `compute`
---@param factor? number multiplies our figures
---@return string
function page.renewed(text, results, factor)
  local blocks = { census = census(), unchecked = unchecked() }
  for name, rows in pairs(results) do
    blocks[name] = comparison(rows, factor or 1)
  end
  text = text:gsub("(<!%-%- table (%S+) %-%->\n).-(<!%-%- end %-%->)", function(start, name, stop)
    local block = assert(blocks[name], "unknown or repeated table " .. name)
    blocks[name] = nil
    return start .. "\n" .. block .. "\n" .. stop
  end)
  assert(not next(blocks), ("the page has no place for the table %s"):format(next(blocks)))
  return text
end

local function split(text, separator)
  local pieces = {}
  for piece in (text .. separator):gmatch("(.-)" .. separator) do
    pieces[#pieces + 1] = piece
  end
  return pieces
end

--- The first stale line and what it should be, or nothing. Our figures may round either way
--- within NOISE; all else must be exact.
---@param text string
---@param results table<string, table[]> from `compute`
---@return string? found
---@return string? expected
function page.stale_line(text, results)
  local found = split(text, "\n")
  local versions = tables.map({ 1, 1 - NOISE, 1 + NOISE }, function(factor)
    return split(page.renewed(text, results, factor), "\n")
  end)
  for n = 1, math.max(#found, #versions[1]) do
    local own = split(found[n] or "", "|")
    local allowed = tables.map(versions, function(lines)
      return split(lines[n] or "", "|")
    end)
    for i = 1, math.max(#own, #allowed[1]) do
      if own[i] ~= allowed[1][i] and own[i] ~= allowed[2][i] and own[i] ~= allowed[3][i] then
        return found[n] or "", versions[1][n] or ""
      end
    end
  end
end

return page
