--- HTTP with time-outs and a few retries. Nothing here runs unless the user asks for the network.
local check = require("alpaca.check")
local native = require("alpaca.native")

local http = {}

local ATTEMPTS <const> = 4
local FIRST_PAUSE <const> = 0.25 -- seconds; doubled each time
local LONGEST_PAUSE <const> = 60
local TOO_MANY_REQUESTS <const> = 429

local function patience()
  local given = os.getenv("ALPACA_TIMEOUT")
  return given and check.integer(tonumber(given) or given, "ALPACA_TIMEOUT", 1, 3600) or 8
end

--- Percent-encodes all but the slashes of a path.
---@param path string
---@return string
function http.encode_path(path)
  return (
    path:gsub("[^%w/._~-]", function(character)
      return ("%%%02X"):format(character:byte())
    end)
  )
end

---@class alpaca.HttpOptions
---@field file_name? string with `content`, makes it a multipart POST
---@field content? string
---@field rate_pause? number the least wait after a 429
---@field verify? fun(body: string): string? what is wrong with a body; it is then fetched again

--- The body of an answer with status 200.
---@param url string
---@param options alpaca.HttpOptions
---@return string? body
---@return string? cause
---@return integer? status of the last answer, if there was one
function http.fetch(url, options)
  local request = require("alpaca_http").request
  local cause, status
  for attempt = 1, ATTEMPTS do
    local body, detail
    status, body, detail = request(url, patience(), options.file_name, options.content)
    local fault = status == 200 and options.verify and options.verify(body)
    if status == 200 and not fault then
      return body
    end
    cause = fault or (status and ("the server answered %d"):format(status)) or body
    local may_pass = fault
      or (status and (status >= 500 or status == 408 or status == TOO_MANY_REQUESTS))
      or detail == true
    if not may_pass or attempt == ATTEMPTS then
      break
    end
    local asked =
      math.max(status and detail or 0, status == TOO_MANY_REQUESTS and options.rate_pause or 0)
    native.sleep(math.min(math.max(FIRST_PAUSE * 2 ^ (attempt - 1), asked), LONGEST_PAUSE))
  end
  return nil, cause, status
end

return http
