--- Errors as users see them, in a script, at the prompt and in a notebook.
local native = require("alpaca.native")

local errors = {}

local SHOWN_CALLERS <const> = 8

local function user_places()
  local places = {}
  for level = 2, 200 do
    local frame = debug.getinfo(level, "Sl")
    if not frame then
      break
    elseif
      frame.currentline > 0
      and frame.source:sub(2, #native.lua_folder + 2) ~= native.lua_folder .. "/"
    then
      local source = frame.source:sub(1, 1) == "@" and frame.source:sub(2) or frame.short_src
      places[#places + 1] = ("%s:%d"):format(source, frame.currentline)
    end
  end
  return places
end

--- A message handler. Every message names the user's line, and then the lines that led there.
---@param problem any
---@return string
function errors.explain(problem)
  local printable = type(problem) == "string"
    or type(problem) == "number"
    or (getmetatable(problem) or {}).__tostring
  local message = printable and tostring(problem) or ("error: " .. native.describe(problem))
  message = require("alpaca.support.python").explain_error(message)
  local places = user_places()
  if places[1] and not message:find(places[1]:sub(-40) .. ":", 1, true) then
    message = places[1] .. ": " .. message
  end
  for i = 2, math.min(#places, SHOWN_CALLERS + 1) do
    message = message .. "\n  called from " .. places[i]
  end
  return message
end

return errors
