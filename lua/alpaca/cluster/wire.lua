--- Lua values as bytes, exactly: what ranks exchange and checkpoints hold (doc/formats.md).
local check = require("alpaca.check")
local native = require("alpaca.native")
local tables = require("alpaca.tables")

local wire = {}

local MAX_DEPTH <const> = 100

local function encode(value, out, depth)
  local kind, metatable = math.type(value) or type(value), getmetatable(value)
  if kind == "nil" or kind == "boolean" then
    out[#out + 1] = value == nil and "n" or (value and "t" or "f")
  elseif kind == "integer" or kind == "float" then
    out[#out + 1] = kind == "integer" and string.pack("<c1i8", "i", value)
      or string.pack("<c1d", "d", value)
  elseif kind == "string" then
    out[#out + 1] = string.pack("<c1s4", "s", value)
  elseif
    metatable == native.array_metatable
    or metatable == native.complex_metatable
    or metatable == native.couplings_metatable
  then
    out[#out + 1] = string.pack(
      "<c1s4",
      metatable == native.array_metatable and "a" or "j",
      native.json_encode(value)
    )
  elseif not check.is_plain(value) then
    check.fail(
      "a result must consist of numbers, strings, tables, arrays and couplings, not %s",
      native.describe(value)
    )
  elseif depth > MAX_DEPTH then
    check.fail("a result is nested more than %d levels deep, or contains itself", MAX_DEPTH)
  else
    out[#out + 1] = "{"
    for _, key in ipairs(tables.keys(value)) do
      encode(key, out, depth + 1)
      encode(value[key], out, depth + 1)
    end
    out[#out + 1] = "n"
  end
  return out
end

---@param value any
---@return string
function wire.encode(value)
  return table.concat(encode(value, {}, 0))
end

local FORMATS <const> = { i = "<i8", d = "<d", s = "<s4", a = "<s4", j = "<s4" }

local function decode(bytes, place, depth)
  local tag = bytes:sub(place, place)
  if tag == "n" then
    return nil, place + 1
  elseif tag == "t" or tag == "f" then
    return tag == "t", place + 1
  elseif FORMATS[tag] then
    local value, after = string.unpack(FORMATS[tag], bytes, place + 1)
    if tag == "a" or tag == "j" then
      value = native.values(native.json_decode(value), "a result")
    end
    return value, after
  elseif tag ~= "{" or depth > MAX_DEPTH + 1 then
    check.fail("a stored result is damaged")
  end
  local decoded, key = {}
  key, place = decode(bytes, place + 1, depth + 1)
  while key ~= nil do
    decoded[key], place = decode(bytes, place, depth + 1)
    key, place = decode(bytes, place, depth + 1)
  end
  return decoded, place
end

---@param bytes string
---@return any
function wire.decode(bytes)
  return (decode(bytes, 1, 0))
end

--- An item's number and its encoded result, framed so that a torn one can be told.
---@param index integer
---@param encoded string
---@return string
function wire.record(index, encoded)
  return string.pack("<i8s4c1", index, encoded, "\n")
end

--- Reads whole records into `found`, by item, and stops at a torn one.
---@param bytes string
---@param found table<integer, string>
---@return table<integer, string> found
function wire.read_records(bytes, found)
  local place = 1
  while place <= #bytes do
    local whole, index, encoded, ending, after = pcall(string.unpack, "<i8s4c1", bytes, place)
    if not whole or ending ~= "\n" then
      break
    end
    found[index], place = encoded, after
  end
  return found
end

---@param found table<integer, string>
---@return string
function wire.records(found)
  return table.concat(tables.map(tables.keys(found), function(index)
    return wire.record(index, found[index])
  end))
end

return wire
