--- Warns of names that Lua silently reads as nil, so that an option or a charge would vanish.
--- They stay nil: a script that ran before gives the same results.
local native = require("alpaca.native")

local undefined = {}

local PYTHON <const> = { True = "true", False = "false", None = "nil" }
local MOST_WARNINGS <const> = 100
local READER <const> = 3 -- the level of the user's function, seen from a helper of __index

local warned, count = {}, 0

-- Once for each line, so that a loop does not repeat it and a second slip is not hidden.
local function warn(name, advice)
  local _, text = pcall(
    native.fail, -- which puts the user's line first
    ("warning: '%s' is not defined, so it counts as nil%s"):format(name, advice)
  )
  if not warned[text] and count < MOST_WARNINGS then
    warned[text], count = true, count + 1
    io.stderr:write("alpaca: ", text, "\n")
  end
end

local function python_advice(name)
  return PYTHON[name] and "; in Lua, write " .. PYTHON[name]
end

--- Warns again of what has been warned of. At the prompt, every statement begins at line 1.
function undefined.forget()
  warned, count = {}, 0
end

--- Warns where True, False or None is read from these globals.
---@param globals table
function undefined.watch_python(globals)
  setmetatable(globals, {
    __index = function(_, name)
      if PYTHON[name] then
        warn(name, python_advice(name))
      end
    end,
  })
end

local function local_names()
  local names = {}
  for i = 1, math.huge do
    local name = debug.getinfo(READER, "l") and debug.getlocal(READER, i)
    if not name then
      return names
    end
    names[#names + 1] = name:match("^[%a_][%w_]*$")
  end
end

-- A suggestion is of use only if it is the same name but for capitals or one slip.
local function advice_among(name, known)
  local nearest = native.nearest(name, known)
  local close = nearest
    and (nearest:lower() == name:lower() or (#name > 3 and math.abs(#nearest - #name) <= 1))
  return close and ("; did you mean '%s'?"):format(nearest) or ""
end

--- Warns where any name that a table lacks is read from it.
---@param names table
---@param prefix string what stands before a name, such as "math."; empty for globals
---@param advise? fun(name: string): string? a better advice than the nearest name
function undefined.watch_all(names, prefix, advise)
  setmetatable(names, {
    __index = function(_, name)
      if type(name) == "string" and name:find("^[%a_][%w_]*$") then
        name = name:sub(1, 60)
        local known = prefix == "" and local_names() or {}
        for key in next, names do
          known[#known + 1] = type(key) == "string" and key:match("^[%w_]+$") or nil
        end
        table.sort(known)
        local advice = python_advice(name) or (advise and advise(name))
        warn(prefix .. name, advice or advice_among(name, known))
      end
    end,
  })
end

return undefined
