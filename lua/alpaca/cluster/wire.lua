--- Lua values as bytes, exactly: what ranks exchange and checkpoints hold (doc/clusters.md).
local check = require("alpaca.support.check")
local native = require("alpaca.native")

local wire = {}

local MAX_DEPTH <const> = 100

local function encode_reals(values, shape)
  return string.pack("<B" .. ("i8"):rep(#shape), #shape, table.unpack(shape))
    .. string.pack("<s4", native.pack(values))
end

local function encode_values(value)
  local values, shape, element = native.values(value, "a result")
  if element == "couplings" then
    return string.pack("<c1s4", "j", native.json_encode(values))
  elseif element == "real" then
    return "a" .. encode_reals(values, shape)
  end
  return "z"
    .. encode_reals(native.elementary.real(values), shape)
    .. encode_reals(native.elementary.imag(values), shape)
end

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
    out[#out + 1] = encode_values(value)
  elseif not check.is_plain(value) then
    check.fail(
      "a result must consist of numbers, strings, tables, arrays and couplings, not %s",
      native.describe(value)
    )
  elseif depth > MAX_DEPTH then
    check.fail("a result is nested more than %d levels deep, or contains itself", MAX_DEPTH)
  else
    out[#out + 1] = "{"
    for key, member in pairs(value) do
      encode(key, out, depth + 1)
      encode(member, out, depth + 1)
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

local FORMATS <const> = { i = "<i8", d = "<d", s = "<s4" }

local function decode_reals(bytes, place)
  local shape = { string.unpack(("<i8"):rep(bytes:byte(place)), bytes, place + 1) }
  local packed, after = string.unpack("<s4", bytes, table.remove(shape))
  return native.unpack(packed, shape), after
end

local function decode(bytes, place, depth)
  local tag = bytes:sub(place, place)
  if tag == "n" then
    return nil, place + 1
  elseif tag == "t" or tag == "f" then
    return tag == "t", place + 1
  elseif FORMATS[tag] then
    return string.unpack(FORMATS[tag], bytes, place + 1)
  elseif tag == "a" then
    return decode_reals(bytes, place + 1)
  elseif tag == "z" then
    local re, between = decode_reals(bytes, place + 1)
    local im, after = decode_reals(bytes, between)
    return native.complex(re, im), after
  elseif tag == "j" then
    local text, after = string.unpack("<s4", bytes, place + 1)
    return native.values(native.json_decode(text), "a result"), after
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

return wire
