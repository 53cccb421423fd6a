--- What ranks exchange and checkpoints hold: a sequence of records (doc/clusters.md).
local tables = require("alpaca.support.tables")

local records = {}

--- The number of a record that holds a citation key. That of a result is its item's.
records.CITATION = 0

local HEAD_SIZE <const>, CHECKSUM_SIZE <const> = 12, 8
local FNV_OFFSET <const>, FNV_PRIME <const> = 0xcbf29ce484222325, 0x100000001b3

-- After FNV-1a, but by words, which Lua does fast enough. The shift lets high bits reach low ones.
local function checksum(bytes)
  local sum, padded = FNV_OFFSET, bytes .. "\0\0\0\0\0\0\0"
  for place = 1, #bytes, 8 do
    sum = (sum ~ string.unpack("<i8", padded, place)) * FNV_PRIME
    sum = sum ~ (sum >> 32)
  end
  return sum
end

---@param number integer
---@param content string
---@return string
function records.one(number, content)
  local framed = string.pack("<i8s4", number, content)
  return framed .. string.pack("<i8", checksum(framed))
end

---@class alpaca.Finished
---@field results table<integer, string> encoded, by item
---@field keys table<string, true> what the items cite

---@return alpaca.Finished
function records.none()
  return { results = {}, keys = {} }
end

--- Adds the sound records to `finished`. A last one that was cut off is passed over.
---@param bytes string
---@param finished alpaca.Finished
---@return boolean sound whether all whole records were
function records.read(bytes, finished)
  local place, sound = 1, true
  while place + HEAD_SIZE <= #bytes do
    local number, length = string.unpack("<i8I4", bytes, place)
    local after = place + HEAD_SIZE + length
    if after + CHECKSUM_SIZE - 1 > #bytes then
      break
    elseif checksum(bytes:sub(place, after - 1)) ~= string.unpack("<i8", bytes, after) then
      sound = false
    elseif number == records.CITATION then
      finished.keys[bytes:sub(place + HEAD_SIZE, after - 1)] = true
    else
      finished.results[number] = bytes:sub(place + HEAD_SIZE, after - 1)
    end
    place = after + CHECKSUM_SIZE
  end
  return sound
end

--- The keys and then the results, in order.
---@param finished alpaca.Finished
---@param n integer the number of items
---@return string
function records.all(finished, n)
  local parts = tables.map(tables.keys(finished.keys), function(key)
    return records.one(records.CITATION, key)
  end)
  for item = 1, n do
    parts[#parts + 1] = finished.results[item] and records.one(item, finished.results[item])
  end
  return table.concat(parts)
end

return records
