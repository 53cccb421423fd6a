--- Runs inside the separate process and Lua state of a model file, and decides what the file can see.
local alpaca = require("alpaca")
local base = require("alpaca.uvmodels.base")
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local source = require("alpaca.support.source")
local tables = require("alpaca.support.tables")
local transfer = require("alpaca.uvmodels.transfer")
local undefined = require("alpaca.support.undefined")

local MAX_MESSAGE <const> = 900
local MAX_PRINTS <const> = 1000

local GET_COUPLINGS <const> = base.ModelBase.get_couplings

-- stylua: ignore
local HARMLESS <const> = tables.set({
  "broadcast", "broadcast_shape", "compact", "complex", "coupling_slots", "couplings_from_table",
  "couplings_to_table", "describe", "fail", "fill_couplings", "json_decode", "json_encode", "linspace",
  "match_run", "nearest", "new_couplings", "pin", "reshape", "running_sources", "slice", "values", "warn",
  "zero_couplings",
})

-- Objects lead to further methods, such as couplings:save. So files are cut off where all of those
-- end, and not only in what the model file sees by name.
local function cut_off_files()
  local read_text = native.read_text
  local function refuse()
    check.fail("a model file cannot use files")
  end
  for name, value in pairs(native) do
    if type(value) == "function" and not HARMLESS[name] then
      native[name] = refuse
    end
  end
  function files.data(name)
    return native.json_decode(read_text(native.data_folder .. "/" .. name))
  end
  _G.io, _G.os = { stderr = io.stderr, type = io.type }, nil
  rawset(string, "dump", nil)
end

-- Short, and without the control characters that would command a terminal.
local function shown(text)
  return (text:sub(1, MAX_MESSAGE):gsub("[\0-\8\11-\31\127]", "?"))
end

-- A name that is nil by mistake would make a charge zero.
local function warn_of_undefined_names(visible)
  local function withheld(owner)
    return function(name)
      return rawget(owner, name) ~= nil and "; a model file cannot use it" or nil
    end
  end
  undefined.watch_all(visible, "", withheld(tables.merged(_G, { os = true })))
  for _, name in ipairs({ "alpaca", "math", "string", "table" }) do
    undefined.watch_all(visible[name], name .. ".")
  end
  undefined.watch_all(visible.alpaca.uvmodels, "alpaca.uvmodels.", withheld(alpaca.uvmodels))
end

local function environment()
  local visible = tables.picked(_G, {
    "assert",
    "error",
    "ipairs",
    "next",
    "pairs",
    "pcall",
    "rawequal",
    "rawlen",
    "select",
    "tonumber",
    "tostring",
    "type",
    "_VERSION",
  })
  visible.string, visible.math = tables.merged(string), tables.merged(math)
  visible.table = tables.picked(table, { "concat", "insert", "pack", "remove", "sort", "unpack" })
  visible.alpaca = tables.merged(
    require("alpaca.arrays"),
    tables.picked(alpaca, { "symbol", "rational", "version", "constants", "particles" })
  )
  visible.alpaca.uvmodels = tables.merged(alpaca.uvmodels)
  visible.alpaca.uvmodels.load = nil
  visible._G = visible
  local prints = 0
  function visible.print(...) -- standard output is for results
    prints = prints + 1
    if prints > MAX_PRINTS then
      check.fail("a model file may print at most %d lines", MAX_PRINTS)
    end
    local pieces = table.pack(...)
    for i = 1, pieces.n do
      pieces[i] = tostring(pieces[i])
    end
    io.stderr:write(shown(table.concat(pieces, "\t")), "\n")
  end
  warn_of_undefined_names(visible)
  return visible
end

local function run(text, path)
  local model = source.compile(text, "@" .. path, environment())()
  if not base.is_model(model) then
    error(("a model file must return a model, not %s"):format(native.describe(model)), 0)
  elseif model.get_couplings ~= GET_COUPLINGS then
    error("a model file cannot replace get_couplings: only the model's couplings leave the file", 0)
  end
  return native.json_encode(transfer.to_data(model))
end

---@param text string
---@param path string
---@return string json
return function(text, path)
  cut_off_files()
  local done, result = pcall(run, text, path)
  if done then
    return result
  elseif result == "not enough memory" then
    error(result, 0) -- Lua raises this message as a memory error again
  end
  local message = shown(type(result) == "string" and result or native.describe(result))
  error(message:find(path:sub(-40), 1, true) and message or path .. ": " .. message, 0)
end
