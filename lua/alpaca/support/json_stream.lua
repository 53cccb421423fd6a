--- JSON that is too large to be one string first. It is written piece by piece, and atomically.
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local stream = {}

local PIECE_BYTES <const> = 3 << 16 -- a multiple of three, so that Base64 needs no padding between
local FLUSH_BYTES <const> = 1 << 18
local READABLE_BYTES <const> = 512 << 20

local Base64, List = { __name = "Base64" }, { __name = "List" }

--- A value that is written as a string of Base64.
---@param content string|number|alpaca.Array bytes, or numbers to be written as little-endian doubles
---@return table
function stream.base64(content)
  return setmetatable({ content = content }, Base64)
end

--- A list whose items are made while it is written, so that they are never all in memory.
---@param produce fun(add: fun(item: any))
---@return table
function stream.list(produce)
  return setmetatable({ produce = produce }, List)
end

local function put_base64(put, content)
  local bytes = type(content) == "string" and content or native.pack(content)
  put('"')
  for first = 1, #bytes, PIECE_BYTES do
    put(native.to_base64(bytes:sub(first, first + PIECE_BYTES - 1)))
  end
  put('"')
end

local function put_value(put, value)
  if getmetatable(value) == Base64 then
    return put_base64(put, value.content)
  elseif getmetatable(value) == List then
    local separator = ""
    put("[")
    value.produce(function(item)
      put(separator)
      put_value(put, item)
      separator = ","
    end)
    return put("]")
  elseif not check.is_plain(value) then
    return put(native.json_encode(value))
  end
  local keys = tables.keys(value)
  local is_list = #keys == #value
  put(is_list and "[" or "{")
  for n, key in ipairs(keys) do
    put((n > 1 and "," or "") .. (is_list and "" or native.json_encode(key) .. ":"))
    put_value(put, value[key])
  end
  put(is_list and "]" or "}")
end

--- Writes what json.encode would, and the values of `base64` and `list`.
---@param value table
---@param path string
function stream.write(value, path)
  local output <close> = native.open_output(path)
  local pieces, written, size = {}, 0, 0
  local function flush()
    output:write(table.concat(pieces))
    pieces, written = {}, size
  end
  local function put(text)
    pieces[#pieces + 1], size = text, size + #text
    if size - written >= FLUSH_BYTES then
      flush()
    end
  end
  put_value(put, value)
  put("\n")
  flush()
  output:finish()
  if size >= READABLE_BYTES then
    check.warn("'%s' exceeds %d MiB, so alpaca cannot read it back", path, READABLE_BYTES >> 20)
  end
end

return stream
