--- The generated parts of doc/validation.md. Each stands between `<!-- begin NAME -->` and
--- `<!-- end -->`; the rest of the page is written by hand.
local catalogue = require("alpaca.experimental_data.catalogue")
local tables = require("alpaca.support.tables")

local page = {}

local BAD = 1.3 -- a ratio beyond this factor is bold
local NOISE = 3e-4 -- what a compiler or a root finder may change, relatively
local STANDINGS = { "independent", "calibrated", "input" }
local COLUMNS = { "What", "Ours", "Published", "Ratio", "Source" }

local function escaped(text)
  return (text:gsub("[|*<]", "\\%0"))
end

local function line(cells)
  return "| " .. table.concat(cells, " | ") .. " |"
end

local function markdown(header, rows)
  local lines = { line(header), ("|---"):rep(#header) .. "|" }
  return table.concat(tables.joined(lines, tables.map(rows, line)), "\n") .. "\n"
end

local function listed(items, text_of)
  return table.concat(tables.map(items, text_of), "; ")
end

-- Comparisons

local function short_exponent(text)
  return (text:gsub("e%+?(%-?)0?", "e%1"))
end

local function rounded(value, digits)
  local size = math.abs(value)
  if size == 0 then
    return "0"
  end
  local plain = size >= 0.01 and size < 999
  local format = plain and "%#." .. digits .. "g" or "%." .. digits - 1 .. "e"
  return (short_exponent(format:format(value)):gsub("%.$", ""))
end

local function bold_if_bad(text)
  local ratio = tonumber(text)
  return (ratio <= BAD and ratio >= 1 / BAD) and text or "**" .. text .. "**"
end

local function ratio_text(value, published)
  if published.value == 0 then
    return "none"
  end
  local ratio = value / published.value
  local rough = published.inferred and published.digits < 3 or ratio < 0.1 or ratio >= 10
  return bold_if_bad(rough and rounded(ratio, 2) or ("%.2f"):format(ratio))
end

-- Shares, counts and tolerances are not ratios, and stay as they are.
local function quoted_text(text)
  local plain = text:find("[%%/]") or text:find("±")
  return "*quoted* " .. (plain and text or text:gsub("%d[%d.]*", bold_if_bad))
end

local function cells(row, factor)
  local ours, ratios = {}, {}
  for n, value in ipairs(row.ours or {}) do
    ours[n], ratios[n] = rounded(factor * value, 3), ratio_text(factor * value, row.published[n])
  end
  local what = row.what:gsub("{}", function()
    return listed(row.each, function(ma)
      return ma < 1e-3 and short_exponent(("%e"):format(ma):gsub("%.?0*e", "e"))
        or ("%g"):format(ma)
    end)
  end)
  return {
    escaped(what),
    table.concat(ours, "; "),
    listed(row.published, function(figure)
      return figure.text .. (figure.inferred and "‡" or "")
    end),
    row.quoted and quoted_text(row.quoted) or table.concat(ratios, "; "),
    row.source .. (row.from_memory and " †" or ""),
  }
end

-- The table of a family, and its row in the summary.
local function comparison(family, factor)
  local body, heading = {}, nil
  local count = { independent = 0, bad = 0, calibrated = 0, input = 0, quoted = 0 }
  for _, standing in ipairs(STANDINGS) do
    for _, row in ipairs(family.rows) do
      assert(tables.set(STANDINGS)[row.standing], "unknown standing in " .. row.what)
      if row.standing == standing then
        local own = standing:upper() .. (row.topic and ": " .. row.topic or "")
        if own ~= heading then
          body[#body + 1], heading = { "*" .. own .. "*", "", "", "", "" }, own
        end
        local shown = cells(row, factor)
        local bad = standing == "independent" and shown[4]:find("**", 1, true)
        body[#body + 1], count[standing] = shown, count[standing] + 1
        count.bad = count.bad + (bad and 1 or 0)
        count.quoted = count.quoted + (row.quoted and 1 or 0)
      end
    end
  end
  return markdown(COLUMNS, body),
    {
      ("[%s](#%s)"):format(family.title, (family.title:lower():gsub(" ", "-"))),
      ("%d (%d)"):format(count.independent, count.bad),
      count.calibrated,
      count.input,
      ("%d of %d"):format(count.quoted, #family.rows),
    }
end

-- Unchecked entries

-- Lists of the items that share a key, in the order of their first.
local function grouped(items, key_of)
  local groups, group_of = {}, {}
  for _, item in ipairs(items) do
    local key = key_of(item)
    if not group_of[key] then
      group_of[key] = {}
      groups[#groups + 1] = group_of[key]
    end
    table.insert(group_of[key], item)
  end
  return groups
end

local function field(name)
  return function(entry)
    return entry[name] or ""
  end
end

local function marked(entries, mark)
  return tables.map(entries, function(entry)
    return entry.validation == mark and entry
  end)
end

local function bullet(entries)
  local names = listed(grouped(entries, field("experiment")), function(own)
    local observables = table.concat(tables.map(own, catalogue.text_of), "`, `")
    return ("%s `%s`"):format(own[1].experiment, observables)
  end)
  return ("- %s. %s\n"):format(names, escaped(entries[1].note or ""))
end

local function unchecked()
  local in_use = tables.map(catalogue.entries(), function(entry)
    return not (entry.retired or entry.superseded or entry.definition) and entry
  end)
  local parts = tables.map(grouped(in_use, field("family")), function(entries)
    local counts = tables.map({ "unchecked", "checked", "calibrated", "unmarked" }, function(mark)
      local count = #marked(entries, mark ~= "unmarked" and mark or nil)
      return count > 0 and count .. " " .. mark
    end)
    local bullets = tables.map(grouped(marked(entries, "unchecked"), field("note")), bullet)
    return ("**`%s`**: %s.\n\n"):format(entries[1].family, table.concat(counts, ", "))
      .. table.concat(bullets)
  end)
  return table.concat(parts, "\n")
end

--- The page with its generated parts renewed.
---@param text string
---@param families table[] from `compute` of figures.lua
---@param factor? number multiplies our figures
---@return string
function page.renewed(text, families, factor)
  local blocks, summary = { unchecked = unchecked() }, {}
  for n, family in ipairs(families) do
    blocks[family.title], summary[n] = comparison(family, factor or 1)
  end
  blocks.summary = markdown(
    { "Rows", "Independent (with a bold ratio)", "Calibrated", "Input", "Quoted" },
    summary
  )
  text = text:gsub("(<!%-%- begin (.-) %-%->\n).-(<!%-%- end %-%->)", function(start, name, stop)
    local block = assert(blocks[name], "unknown or repeated part " .. name)
    blocks[name] = nil
    return start .. "\n" .. block .. "\n" .. stop
  end)
  assert(not next(blocks), ("the page has no place for the part %s"):format(next(blocks)))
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
---@param families table[] from `compute` of figures.lua
---@return string? found
---@return string? expected
function page.stale_line(text, families)
  local found = split(text, "\n")
  local versions = tables.map({ 1, 1 - NOISE, 1 + NOISE }, function(factor)
    return split(page.renewed(text, families, factor), "\n")
  end)
  for n = 1, math.max(#found, #versions[1]) do
    local own = split(found[n] or "", " ")
    local allowed = tables.map(versions, function(lines)
      return split(lines[n] or "", " ")
    end)
    for i = 1, math.max(#own, #allowed[1]) do
      if own[i] ~= allowed[1][i] and own[i] ~= allowed[2][i] and own[i] ~= allowed[3][i] then
        return found[n] or "", versions[1][n] or ""
      end
    end
  end
end

return page
