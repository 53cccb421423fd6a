--- Runs inside the separate Lua state of a model file, and decides what the file can see.
---
--- The cap on instructions does not reach into C functions, error handlers or finalisers. So there
--- is no xpcall, no metatable function and no coroutine, and the string functions that could run for
--- long without allocating are bounded here.
local alpaca = require("alpaca")
local base = require("alpaca.uvmodels.base")
local check = require("alpaca.check")
local files = require("alpaca.files")
local native = require("alpaca.native")
local tables = require("alpaca.tables")
local transfer = require("alpaca.uvmodels.transfer")

local MAX_MATCH_STEPS <const> = 1e9
local MAX_REPEATS <const> = 1 << 24
local MAX_MESSAGE <const> = 900

local find, gsub, rep = string.find, string.gsub, string.rep

-- An upper bound: each repetition can try every length, and each option doubles the paths.
local function worst_case_steps(text, pattern)
  local _, repetitions = gsub(pattern, "[*+%-b]", "")
  local _, options = gsub(pattern, "%?", "")
  return (#pattern + 1) * (#text + 1) ^ (repetitions + 1) * 2 ^ options
end

local function bounded(name, search)
  return native.pin(function(text, pattern, ...)
    if worst_case_steps(tostring(text), tostring(pattern)) > MAX_MATCH_STEPS then
      check.fail("string.%s: the text and the pattern are too large for a model file", name)
    end
    return search(text, pattern, ...)
  end)
end

-- The methods of every string are these, so the library itself is changed.
local function bound_string_functions(library)
  for _, name in ipairs({ "find", "match", "gmatch", "gsub" }) do
    library[name] = bounded(name, library[name])
  end
  function library.rep(text, count, separator)
    if not (tonumber(count) and tonumber(count) <= MAX_REPEATS) then
      check.fail("string.rep: a model file's memory limit allows at most %d repeats", MAX_REPEATS)
    end
    return rep(text, count, separator)
  end
  library.dump = nil
end

local function pick(source, names)
  local picked = {}
  for _, name in ipairs(names) do
    picked[name] = source[name]
  end
  return picked
end

local function environment()
  local visible = pick(_G, {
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
  visible.table = pick(table, { "concat", "insert", "pack", "remove", "sort", "unpack" })
  visible.alpaca =
    tables.merged(require("alpaca.arrays"), pick(alpaca, { "symbol", "rational", "version" }))
  visible.alpaca.uvmodels = tables.merged(alpaca.uvmodels)
  visible.alpaca.uvmodels.load = nil
  visible._G = visible
  function visible.print(...) -- standard output is for results
    local pieces = table.pack(...)
    for i = 1, pieces.n do
      pieces[i] = tostring(pieces[i])
    end
    io.stderr:write(table.concat(pieces, "\t"):sub(1, MAX_MESSAGE), "\n")
  end
  return visible
end

local function run(text, path)
  local model = files.compile(text, "@" .. path, environment())()
  if not base.is_model(model) then
    error(("a model file must return a model, not %s"):format(native.describe(model)), 0)
  elseif model.get_couplings ~= base.ModelBase.get_couplings then
    error("a model file cannot replace get_couplings: only the model's couplings leave the file", 0)
  end
  return native.json_encode(transfer.to_data(model))
end

---@param text string
---@param path string
---@return string json
return function(text, path)
  bound_string_functions(string)
  local done, result = pcall(run, text, path)
  if done then
    return result
  elseif result == "not enough memory" then
    error(result, 0) -- Lua raises this message as a memory error again
  end
  local message = (type(result) == "string" and result or native.describe(result)):sub(
    1,
    MAX_MESSAGE
  )
  error(find(message, path:sub(-40), 1, true) and message or path .. ": " .. message, 0)
end
