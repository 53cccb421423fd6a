--- Numbers, cells and headers of exported text files.
local native = require("alpaca.native")
local provenance = require("alpaca.support.provenance")
local tables = require("alpaca.support.tables")

local text = {}

local PROJECTIONS <const> = "projections are counted: this is within reach, not excluded today"
local UNCHECKED <const> =
  "† unchecked, that is never compared with its source, but sets an edge: "
local RECOMPUTED <const> =
  "recomputed = true: what that file lacks comes from this version and its data"

--- With the digits to read back exactly; complex numbers as NumPy writes them.
---@param x number|alpaca.Complex
---@return string
function text.number(x)
  if type(x) ~= "number" then
    local im = text.number(native.elementary.imag(x))
    return ("%s%s%sj"):format(
      text.number(native.elementary.real(x)),
      im:find("^%-") and "" or "+",
      im
    )
  elseif x ~= x then
    return "nan"
  end
  local short = ("%.15g"):format(x)
  return tonumber(short) == x and short or ("%.17g"):format(x)
end

-- A spreadsheet would run a cell that begins like a formula, and "#" would begin a comment.
local function cell(value)
  if type(value) ~= "string" then
    return type(value) == "boolean" and tostring(value) or text.number(value)
  end
  value = value:gsub("^[=+@\t\r-]", "'%0")
  return value:find('[,"#\r\n]') and '"' .. value:gsub('"', '""') .. '"' or value
end

--- One line of CSV.
---@param values (number|string|boolean)[]
---@return string
function text.row(values)
  local cells = {}
  for n = 1, #values do
    cells[n] = cell(values[n])
  end
  return table.concat(cells, ",") .. "\n"
end

--- The lines of a header that give the hadronic model, the other options, the measurements and
--- how they are judged.
---@param facts alpaca.Provenance
---@return string[]
function text.settings(facts)
  local hadronic_model = provenance.hadronic_model(facts)
  local given = tables.map(tables.keys(facts.options or {}), function(key)
    local value = facts.options[key]
    return key ~= "callback"
      and key ~= "hadronic_model"
      and ("%s = %s"):format(key, key == "sources" and table.concat(value, " + ") or value)
  end)
  return tables.joined(
    { hadronic_model and "hadronic model: " .. hadronic_model },
    { #given > 0 and "options: " .. table.concat(given, ", ") or nil },
    { facts.measurements and "measurements: " .. facts.measurements },
    { facts.statistic and "statistic: " .. facts.statistic },
    { facts.projections and PROJECTIONS or nil },
    { facts.unchecked and UNCHECKED .. table.concat(facts.unchecked, "; ") },
    { facts.saved_from and "read from a file; computed by " .. facts.saved_from },
    { facts.recomputed and RECOMPUTED }
  )
end

--- Comment lines with the version, the model, the data tier and the settings, and then `lines`.
---@param facts alpaca.Provenance
---@param lines string[]
---@return string
function text.header(facts, lines)
  return table.concat(tables.map(
    tables.joined({
      "written by alpaca " .. native.version,
      "model: " .. (facts.model or "not named"),
      "data tier: "
        .. (facts.tier or require("alpaca.experimental_data.catalogue").tier() .. " (of this run)"),
    }, text.settings(facts), lines),
    function(line)
      return "# " .. line:gsub("%c", " ") .. "\n"
    end
  ))
end

return text
