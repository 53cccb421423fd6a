--- The connection file, and messages as Lua tables. Frames and signatures are src/modules/jupyter.c's.
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")
local zmq = require("alpaca_zmq")

local wire = {}

local CHANNELS <const> = { "shell", "control", "stdin", "iopub", "hb" }
local LIST <const> = {}

---@class alpaca.Request
---@field channel "shell"|"control"
---@field route string[]
---@field header string as it came
---@field id string
---@field type string
---@field content table
---@field unreadable? string why the content is not known

--- Marks a table as a JSON list, which an empty one does not show.
---@generic T: table
---@param items T
---@return T
function wire.list(items)
  return setmetatable(items, LIST)
end

-- Unlike alpaca.json, it has empty objects, and takes any bytes as text.
local function encode(value)
  if type(value) == "string" then
    return '"' .. zmq.quote(value) .. '"'
  elseif type(value) ~= "table" then
    return tostring(value)
  elseif getmetatable(value) == LIST then
    return "[" .. table.concat(tables.map(value, encode), ",") .. "]"
  end
  local members = tables.map(tables.keys(value), function(key)
    return encode(key) .. ":" .. encode(value[key])
  end)
  return "{" .. table.concat(members, ",") .. "}"
end

local function decode_object(text)
  local done, value = pcall(native.json_decode, text)
  if done and type(value) == "table" and text:find("^%s*{") then
    return value
  end
  return nil, done and "it is not an object" or check.cause(value)
end

local function addresses_in(file)
  local transport = check.choice(file.transport or "tcp", "transport", { "tcp", "ipc" })
  local host = check.string(file.ip, "ip")
  check.that(host ~= "", host, "ip", "an address")
  if transport == "tcp" then
    host = host == "localhost" and "127.0.0.1" or host:gsub("^[%x:]*:[%w:.%%]*$", "[%0]")
  end
  local addresses = {}
  for _, channel in ipairs(CHANNELS) do
    local port = check.integer(file[channel .. "_port"], channel .. "_port", 1, 65535)
    addresses[channel] = (transport == "tcp" and "tcp://%s:%d" or "ipc://%s-%d"):format(host, port)
  end
  return addresses
end

local function listen_as(file)
  check.choice(file.signature_scheme or "hmac-sha256", "signature_scheme", { "hmac-sha256" })
  return zmq.listen(
    addresses_in(file),
    check.string(file.key, "key"),
    ("%016x%016x"):format(math.random(0), math.random(0)),
    os.getenv("JPY_PARENT_PID") ~= nil
  )
end

---@class alpaca.Connection
---@field server userdata
local Connection = {}
Connection.__index = Connection

function Connection:__close()
  local _ <close> = self.server
end

--- Listens where the file says. Standard output and error then go to the notebook.
---@param path string
---@return alpaca.Connection
function wire.listen(path)
  local file = check.table(native.json_decode(native.read_text(path), path), path)
  return setmetatable({ server = check.within(path, listen_as, file) }, Connection)
end

local function request_of(channel, route, header, parent, metadata, content)
  local fields = decode_object(header) or {}
  local request = { channel = channel, route = route, header = header, type = fields.msg_type }
  request.id = fields.msg_id
  request.content, request.unreadable = decode_object(content)
  -- JSON can spell characters that we cannot read, such as \u0000. Their sender is told.
  request.content = request.content or decode_object((content:gsub("\\u%x%x%x%x", "?")))
  return type(request.type) == "string"
    and type(request.id) == "string"
    and decode_object(parent)
    and decode_object(metadata)
    and request.content
    and request
end

--- The next request that is signed and well formed.
---@param patience? number seconds; for ever by default
---@return alpaca.Request?
function Connection:receive(patience)
  while true do
    local parts = { self.server:receive(patience and math.ceil(1000 * patience)) }
    local request = parts[1] and request_of(table.unpack(parts))
    if request or not parts[1] then
      return request
    end
    self.server:log_drop("it is malformed")
  end
end

---@param request alpaca.Request
---@param content table
function Connection:reply(request, content)
  local kind = request.type:gsub("_request$", "_reply")
  self.server:reply(request.channel, request.route, kind, request.header, encode(content))
end

--- Tells every client, after the output so far.
---@param request alpaca.Request? its cause
---@param kind string
---@param content table
function Connection:publish(request, kind, content)
  self.server:publish(kind, request and request.header or "{}", encode(content))
end

return wire
