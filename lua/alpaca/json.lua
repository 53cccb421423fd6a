--- JSON for any nesting of tables, arrays and couplings. ALPaca reads and writes the same files.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")

---@class alpaca.Json
---@field null lightuserdata stands for a null inside a list
local json = { null = native.json_null }

--- The value as JSON text. Arrays become nested lists; numbers read back exactly.
---@param value any
---@return string
---@usage alpaca.json.encode { masses = alpaca.linspace(1, 2, 3) }
function json.encode(value)
  return native.json_encode(value)
end

--- The value in JSON text. An object tagged "ALPcouplings" becomes couplings, at any depth.
---@param text string
---@return any
---@usage alpaca.json.decode('{"fa": 1000}').fa
function json.decode(text)
  return native.json_decode(native.decode_text(check.string(text, "the JSON text")))
end

--- Writes the value as a JSON file.
---@param value any
---@param path string|file*
---@usage alpaca.json.dump({ 1, 2, 3 }, "list.json")
function json.dump(value, path)
  files.write(path, native.json_encode(value) .. "\n")
end

--- Reads a JSON file.
---@param path string|file*
---@return any
---@usage alpaca.json.dump({ 1, 2, 3 }, "list.json"); print(#alpaca.json.load("list.json"))
function json.load(path)
  return native.json_decode(files.read(path))
end

for _, name in ipairs({ "encode", "decode", "dump", "load" }) do
  call.publish_plain(json, name)
end

return json
